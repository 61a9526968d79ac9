//! Names for the parts of formulas that are too long for a line.
//!
//! A line can be broken only between the terms or the factors of a whole side. In a step that would not fit, the long parts
//! that repeat get names first. Then one scan from the innermost out names the widest operands of whatever is still too
//! wide. A definition is a whole side in its turn, so it can be broken.

use smallvec::SmallVec;

use super::width::{self, NAME, UNBROKEN};
use super::{Formula, Step};
use crate::expr::{Draft, Expr, Token, View};
use crate::hash::{HashMap, IndexSet};

/// A narrower part is as easy to read as a name would be.
const WORTH_A_NAME: f64 = 70.0;

/// Equal subexpressions have one number, in all the steps.
type Id = usize;

pub(super) struct Abbreviations {
    /// The spelling of a head, and its operands.
    parts: IndexSet<(String, SmallVec<[Id; 2]>)>,
    names: HashMap<Id, String>,
    taken: IndexSet<String>,
    must_fit: bool,
}

/// A displayed side, with the number of each subexpression.
struct Side<'a> {
    expr: &'a Expr,
    ids: Vec<Id>,
}

impl Abbreviations {
    /// For text, whose lines may be of any length.
    pub fn of_repeats(steps: &[Step]) -> Self {
        let sides = steps.iter().flat_map(Step::all_formulas).flat_map(Formula::displayed);
        let is_name = |view: &View<'_>| matches!(view.token(), Token::Symbol(_) | Token::Bound(_) | Token::Apply(..));
        let taken = sides.flat_map(Expr::tokens).filter(is_name).map(|view| view.spelling().into_owned()).collect();
        Self { parts: IndexSet::default(), names: HashMap::default(), taken, must_fit: false }
    }

    pub fn for_page(steps: &[Step]) -> Self {
        Self { must_fit: true, ..Self::of_repeats(steps) }
    }

    /// The step with names for its parts, and the definitions of those that are new.
    pub fn shorten(&mut self, step: &Step) -> (Step, Vec<Formula>) {
        let sides = Vec::from_iter(step.all_formulas().flat_map(Formula::displayed).map(|expr| self.side(expr)));
        let mut named = Vec::new();
        if sides.iter().any(|side| !self.scan(side, |_, _| false, None)) {
            let uses = self.uses(&sides);
            let is_repeated = |id, width| width >= WORTH_A_NAME && uses.get(&id).is_some_and(|&count| count > 1);
            for (at, side) in sides.iter().enumerate() {
                let mut heads = Vec::new();
                self.scan(side, is_repeated, Some(&mut heads));
                named.extend(heads.into_iter().map(|head| (at, head)));
            }
        }
        let define = |(at, head): (usize, usize)| {
            let side: &Side<'_> = &sides[at];
            Formula::chain([Expr::symbol(&self.names[&side.ids[head]]), self.with_names(side, head)])
        };
        let definitions = named.into_iter().map(define).collect();
        let mut shortened = sides.iter().map(|side| self.with_names(side, side.ids.len() - 1));
        let mut redress = |formula: Formula| {
            let count = formula.sides().len();
            formula.displayed_as(shortened.by_ref().take(count).collect())
        };
        let sentence = step.sentence.clone().map(&mut redress);
        (Step::new(sentence, step.formulas.iter().cloned().map(redress).collect()), definitions)
    }

    fn side<'a>(&mut self, expr: &'a Expr) -> Side<'a> {
        let mut ids = Vec::with_capacity(expr.len());
        for view in expr.tokens() {
            let operands = view.operands().map(|operand| ids[operand.index()]).collect();
            ids.push(self.parts.insert_full((view.spelling().into_owned(), operands)).0);
        }
        Side { expr, ids }
    }

    /// In how many distinct places each part stands. The start of a chain is no place.
    fn uses(&self, sides: &[Side<'_>]) -> HashMap<Id, usize> {
        let mut seen = IndexSet::default();
        let mut uses = HashMap::default();
        for (side, view) in sides.iter().flat_map(|side| side.expr.tokens().map(move |view| (side, view))) {
            if seen.insert(side.ids[view.index()]) {
                for operand in view.operands().filter(|&operand| !is_link(view, operand)) {
                    *uses.entry(side.ids[operand.index()]).or_default() += 1;
                }
            }
        }
        uses
    }

    /// Whether the side fits as it is. With a list for their heads, it also names the parts that `wanted` picks by number
    /// and width, and those that must go.
    fn scan(&mut self, side: &Side<'_>, wanted: impl Fn(Id, f64) -> bool, mut named: Option<&mut Vec<usize>>) -> bool {
        let mut widths = Vec::<f64>::with_capacity(side.ids.len());
        let mut fits = true;
        for view in side.expr.tokens() {
            let width = |widths: &[f64]| {
                width::of_head(view, &Vec::from_iter(view.operands().map(|operand| widths[operand.index()])))
            };
            let mut operands = Vec::from_iter(view.operands().filter(|&operand| !is_link(view, operand)));
            operands.sort_by(|a, b| widths[b.index()].total_cmp(&widths[a.index()]));
            let breaks = matches!(view.token(), Token::Add | Token::Sub | Token::Mul) || view.token().is_comparison();
            for operand in operands.into_iter().map(View::index) {
                let is_too_wide = if breaks { widths[operand] } else { width(&widths) } > UNBROKEN;
                fits &= !is_too_wide;
                let id = side.ids[operand];
                if let Some(named) = named.as_mut()
                    && (wanted(id, widths[operand]) && !side.expr.at(operand).is_loose()
                        || self.must_fit && is_too_wide && widths[operand] > NAME)
                {
                    named.extend(self.name(id).then_some(operand));
                    widths[operand] = NAME;
                }
            }
            widths.push(if self.names.contains_key(&side.ids[view.index()]) { NAME } else { width(&widths) });
        }
        fits
    }

    /// Whether the part had no name before.
    fn name(&mut self, id: Id) -> bool {
        if self.names.contains_key(&id) {
            return false;
        }
        let numbered = (self.names.len().saturating_sub(8).max(1)..).map(|number| format!("P{number}"));
        let mut choices = "PQRSTUVW".chars().map(String::from).chain(numbered);
        let name = choices.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        self.names.insert(id, name);
        true
    }

    /// The subexpression at `head`, with names for the parts below it.
    fn with_names(&self, side: &Side<'_>, head: usize) -> Expr {
        let mut kept = Vec::new();
        let mut end = head + 1;
        while end > side.expr.at(head).left_bound() {
            let view = side.expr.at(end - 1);
            let name = self.names.get(&side.ids[view.index()]).filter(|_| view.index() != head);
            end = if name.is_some() { view.left_bound() } else { end - 1 };
            kept.push((view.token(), name));
        }
        let mut draft = Draft::default();
        for (token, name) in kept.into_iter().rev() {
            match name {
                Some(name) => draft.append(Expr::symbol(name).view()),
                None => draft.import(token, side.expr.tables()),
            }
        }
        draft.pop()
    }
}

/// Whether an operand is the start of the same sum or product.
fn is_link(parent: View<'_>, operand: View<'_>) -> bool {
    operand.index() + 1 < parent.index()
        && matches!(
            (parent.token(), operand.token()),
            (Token::Add | Token::Sub, Token::Add | Token::Sub) | (Token::Mul, Token::Mul)
        )
}
