//! The builder with all that feeds it and reads it: from expressions to parts, through derivatives, and back.

use super::builder::Builder;
use super::claim;
use super::derivative::{Differentiator, Entry};
use super::feed::{Brackets, Feed};
use super::normalize::Normalizer;
use super::parts::{Head, Id, Parts, Walk};
use super::present::{Piece, Presenter};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Draft, Expr, Token};
use crate::hash::HashMap;
use crate::model::{Model, NamedPart, Sharing, Source, fresh_names};
use crate::parse::{Parser, Scope};

/// Takes the formula of a named part with its name, or a result with none.
pub(crate) type StatementSink<'a> = &'a mut dyn FnMut(Option<&str>, &Expr) -> Result<()>;

const CONSTANTS: [&str; 3] = ["pi", "e", "I"];

#[derive(Debug, Default)]
pub(super) struct Machine {
    pub builder: Builder,
    pub normalizer: Normalizer,
    brackets: Brackets,
    pub differentiator: Differentiator,
    pub writer: Writer,
    /// The results in hand.
    pub roots: Vec<Id>,
    /// For each named part of the source, its value, and the number of parts that there were after it.
    named: Vec<(Id, usize)>,
    variables: Vec<Option<Id>>,
}

/// The buffers for writing parts out.
#[derive(Debug, Default)]
pub(super) struct Writer {
    walk: Walk,
    tokens: Presenter<Token>,
    text: Presenter<u8>,
    draft: Draft,
}

impl Machine {
    pub fn clear(&mut self) {
        self.builder.clear();
        self.normalizer.clear_values();
        self.differentiator.doubtful.clear();
        self.roots.clear();
        self.named.clear();
    }

    #[inline]
    pub fn part_of(&mut self, expr: &Expr) -> Result<Id> {
        self.normalizer.run(expr, &mut self.builder, None)?;
        self.builder.pop_part()
    }

    /// The same, but if the value `may_go_unused`, that it is undefined is a fault only where it is used.
    fn part_or_undefined(&mut self, expr: &Expr, may_go_unused: bool) -> Result<Id> {
        match self.part_of(expr) {
            Err(error) if may_go_unused && error.kind() == ErrorKind::Undefined => {
                self.builder.unwind(0, 0);
                Ok(self.builder.undefined())
            }
            outcome => outcome,
        }
    }

    /// The normal form of an expression, with the values in place of their names.
    pub fn load(&mut self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<Id> {
        self.clear();
        let wanted = || bindings.iter().filter(|binding| expr.tables().find(binding.0).is_some());
        // No value may see another.
        for (_, value) in wanted() {
            let value = self.part_or_undefined(value, expr.has(Token::is_lazy))?;
            self.roots.push(value);
        }
        for (&(name, _), &value) in wanted().zip(&self.roots) {
            self.normalizer.bind(name, value, &mut self.builder);
        }
        self.part_of(expr)
    }

    /// Makes a formula the only root, straight from its text. See [`Feed`] for what it refuses.
    pub fn load_text(&mut self, text: &str, parser: &mut Parser, scope: &Scope, budget: &Budget) -> Result<()> {
        self.clear();
        // No byte makes more than two tokens, so the written form would be within the limit too.
        budget.tokens(2 * text.len())?;
        budget.spend(cost::LOOKUP + cost::TOKEN * text.len() as u64)?;
        let mut feed = Feed::new(&mut self.builder, &mut self.brackets);
        parser.feed(&mut feed, text, scope, budget)?;
        self.roots.push(feed.finish()?);
        Ok(())
    }

    /// Makes the results of a source the roots. Constants that have the name of one of `variables` are variables.
    pub fn load_source(&mut self, source: Source<'_>, variables: &[&str], sharing: Sharing) -> Result<()> {
        self.clear();
        self.builder.shares = sharing == Sharing::Named;
        source.check_free(variables.iter().copied())?;
        let claimed: arrayvec::ArrayVec<&str, 3> =
            CONSTANTS.into_iter().filter(|name| variables.contains(name)).collect();
        if self.builder.shares {
            self.builder.parts.reserve(source.len());
            // No new part may get the name of a variable, even of one that does not occur.
            for name in variables {
                self.builder.parts.tables.intern(name);
            }
        }
        for (index, part) in source.parts.iter().enumerate() {
            let loaded = self.normalizer.run(&claim(&part.expr, &claimed), &mut self.builder, None);
            loaded.map_err(|error| source.blame(index, error))?;
            if self.builder.shares {
                self.builder.hold()?;
            }
            let value = self.builder.pop_part()?;
            self.normalizer.bind(&part.name, value, &mut self.builder);
            self.named.push((value, self.builder.parts.len()));
        }
        for result in source.results {
            let root = self.part_of(&claim(result, &claimed)).map_err(|error| source.blame(usize::MAX, error))?;
            self.roots.push(root);
        }
        Ok(())
    }

    /// Gives the derivatives of the roots by `variables` that are not zero.
    pub fn sweep(&mut self, source: Source<'_>, variables: &[&str], is_symmetric: bool) -> Result<&[Entry]> {
        self.variables.clear();
        self.variables.extend(variables.iter().map(|name| self.builder.parts.find_symbol(name)));
        match self.differentiator.run(&mut self.builder, &self.roots, &self.variables, is_symmetric) {
            Ok(()) => Ok(&self.differentiator.entries),
            Err(error) => Err(self.blame(source, error)),
        }
    }

    /// Replaces each root by its derivative, and says whether any is left that is not zero.
    pub fn differentiate(&mut self, source: Source<'_>, variable: &str) -> Result<bool> {
        let count = self.sweep(source, &[variable], false)?.len();
        self.take_entries(self.roots.len(), |entry| entry.row);
        Ok(count > 0)
    }

    /// Makes the last sweep's entries the roots, each at its place among `count`, with zeros between.
    pub fn take_entries(&mut self, count: usize, place: impl Fn(&Entry) -> u32) {
        let entries = &self.differentiator.entries;
        let filler =
            if entries.len() < count { self.builder.parts.multiple(&Default::default(), Id::ONE) } else { Id::ONE };
        self.roots.clear();
        self.roots.resize(count, filler);
        entries.iter().for_each(|entry| self.roots[place(entry) as usize] = entry.value);
    }

    /// A part belongs to the first statement that had made it by its end.
    fn blame(&self, source: Source<'_>, error: Error) -> Error {
        match self.differentiator.current {
            Some(id) => source.blame(self.named.partition_point(|named| named.1 <= id.index()), error),
            None => error,
        }
    }

    /// The roots as a model.
    pub fn model(&mut self, source: Source<'_>) -> Result<Model> {
        let mut parts = Vec::new();
        let mut results = Vec::with_capacity(self.roots.len());
        self.for_each_statement(source, &mut |name, expr| {
            match name {
                Some(name) => parts.push(NamedPart { name: name.to_owned(), expr: expr.clone(), line: None }),
                None => results.push(expr.clone()),
            }
            Ok(())
        })?;
        Ok(Model::new(parts, results))
    }

    /// Writes each named part of the roots, and then each root, into one buffer in turn.
    pub fn for_each_statement(&mut self, source: Source<'_>, take: StatementSink<'_>) -> Result<()> {
        let Self { builder, writer, roots, .. } = self;
        writer.walk.run(&builder.parts, roots, |_| false);
        let names =
            if builder.shares { choose_names(builder, &writer.walk, source, &self.named) } else { HashMap::default() };
        if !builder.shares {
            charge_for_writing(builder, roots)?;
        }
        writer.tokens.lay_out(&mut builder.parts, &writer.walk, roots, |id| names.get(&id).copied());
        let mut total = 0;
        let mut expr = Expr::default();
        let named = writer.walk.order.iter().filter_map(|id| names.get(id)).enumerate();
        let definitions = named.map(|(rank, &name)| (Some(builder.parts.tables.name(name)), Piece::Definition(rank)));
        for (name, piece) in definitions.chain(roots.iter().map(|&root| (None, Piece::Result(root)))) {
            writer.tokens.write(piece, &builder.parts, &mut writer.draft);
            total += 20 + writer.draft.code.len();
            builder.budget.tokens(total)?;
            builder.budget.spend(cost::EXPRESSION + cost::COPY * writer.draft.code.len() as u64)?;
            writer.draft.seal_into(&mut expr);
            take(name, &expr)?;
        }
        Ok(())
    }
}

/// A name for each held part, and for each that is used twice and is longer than a name. A part of the source keeps its own.
fn choose_names(builder: &mut Builder, walk: &Walk, source: Source<'_>, named: &[(Id, usize)]) -> HashMap<Id, u32> {
    let parts = &mut builder.parts;
    let is_named = |&&id: &&Id| match parts[id].head {
        Head::Held => true,
        // A part with a bound variable must stay in its scope, and one with `I` is as well left alone.
        _ if walk.uses(id) < 2 || parts[id].is_complex || parts.number(id).is_some() => false,
        Head::Call(_) | Head::Apply(_) => parts.operand(id, 0) != Id::ONE,
        _ => parts[id].size > 2,
    };
    let chosen: Vec<Id> = walk.order.iter().filter(is_named).copied().collect();
    // The result may have a constant that the source did not spell, which no name may hide.
    let given = named.iter().zip(source.parts).rev().map(|(named, part)| (named.0, &*part.name));
    let given: HashMap<Id, &str> = given.filter(|(_, name)| !CONSTANTS.contains(name)).collect();
    let fresh: Vec<String> = fresh_names(|name| parts.tables.find(name).is_some()).take(chosen.len()).collect();
    let mut fresh = fresh.iter();
    let mut name = |id: Id| {
        parts.tables.intern(given.get(&id).copied().or_else(|| fresh.next().map(String::as_str)).unwrap_or_default())
    };
    chosen.into_iter().map(|id| (id, name(id))).collect()
}

/// Refuses results that are too long to write out, before the work starts.
pub(super) fn charge_for_writing(builder: &Builder, roots: &[Id]) -> Result<()> {
    let size = roots.iter().fold(0usize, |size, &root| size.saturating_add(builder.parts[root].size as usize));
    builder.budget.tokens(size)?;
    builder.budget.spend(cost::LOOKUP + cost::COPY * size as u64)
}

impl Writer {
    /// A part in written form.
    pub fn draft(&mut self, builder: &mut Builder, root: Id) -> Result<&mut Draft> {
        charge_for_writing(builder, &[root])?;
        let draft = self.prepaid_draft(&mut builder.parts, root);
        builder.budget.tokens(draft.code.len()).map(|()| draft)
    }

    pub fn prepaid_draft(&mut self, parts: &mut Parts, root: Id) -> &mut Draft {
        self.walk.run(parts, &[root], |_| false);
        self.tokens.lay_out(parts, &self.walk, &[root], |_| None);
        self.tokens.write(Piece::Result(root), parts, &mut self.draft);
        &mut self.draft
    }

    /// Appends the text of that form.
    pub fn text(&mut self, builder: &mut Builder, root: Id, out: &mut String) -> Result<()> {
        charge_for_writing(builder, &[root]).map(|()| self.prepaid_text(&mut builder.parts, root, out))
    }

    pub fn prepaid_text(&mut self, parts: &mut Parts, root: Id, out: &mut String) {
        self.walk.run(parts, &[root], |_| false);
        self.text.lay_out(parts, &self.walk, &[root], |_| None);
        self.text.write(Piece::Result(root), out);
    }
}
