//! Where a statement about one real unknown holds.
//!
//! The line is cut, from the innermost part of the statement out, at the zeros of each divisor, radicand, argument of `abs`
//! and difference of two sides. Between cuts such a *subject* is analytic and not zero, so one sample gives its sign. That
//! picks a branch of the call around it, or shows that there is no value. In the end the statement is 1 or 0 in each cell.

use super::cell::Cell;
use super::questions::{Question, next_question};
use super::search::tails;
use super::zeros::Zeros;
use crate::algebra::decide;
use crate::cost;
use crate::error::{Error, ErrorKind, Reason, Result};
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::hash::IndexMap;
use crate::numeric::{Curve, Outline, Regularity};
use crate::rewrite::Context;
use crate::solve::SolveOptions;
use crate::solve::place::{self, Place, power_of_two};

/// A cell, and what is left of the statement in it.
#[derive(Clone)]
pub(super) struct Case {
    pub cell: Cell,
    pub statement: Expr,
    /// The kind of value that each subject has all through the cell.
    pub known: IndexMap<Expr, Signs>,
    /// Whether a part of an equation is not real here.
    pub is_off_line: bool,
}

pub(super) struct Sweep<'a> {
    pub context: &'a Context,
    pub name: &'a str,
    pub zeros: Zeros<'a>,
    /// From the right to the left.
    pending: Vec<Case>,
    /// From the left, each with whether the statement holds in it.
    pub decided: Vec<(Cell, bool)>,
    /// Why a cell was left out, in which a part of an equation is not real.
    pub gap: Option<Error>,
    /// Whether the equation holds all through such a cell.
    pub holds_off_line: bool,
    /// Whether a cell was dropped for a power with the unknown in its exponent, which may be real at single points.
    pub skips_powers: bool,
}

impl Case {
    pub fn with_cell(&self, cell: Cell) -> Self {
        Self { cell, statement: self.statement.clone(), known: self.known.clone(), ..*self }
    }

    pub fn replace(&mut self, head: usize, value: &Expr) {
        self.statement = self.statement.replace(|view| (view.index() == head).then(|| value.clone()));
    }

    /// The innermost comparison around a token.
    fn comparison_around(&self, head: usize) -> Option<View<'_>> {
        self.statement.tokens().skip(head).find(|view| view.token().is_comparison() && view.left_bound() <= head)
    }
}

impl<'a> Sweep<'a> {
    /// Just one of the `cells` is open.
    pub fn run(
        context: &'a Context,
        statement: &Expr,
        name: &'a str,
        options: &'a SolveOptions,
        cells: Vec<Cell>,
    ) -> Result<Self> {
        let case = |cell| Case { cell, statement: statement.clone(), known: IndexMap::default(), is_off_line: false };
        let open = cells.iter().find_map(|cell| if let Cell::Open(ends) = cell { Some(ends) } else { None });
        let zeros = Zeros::new(context, name, options, open.unwrap_or(&[None, None]))?;
        let pending = cells.into_iter().rev().map(case).collect();
        let mut sweep = Self {
            context,
            name,
            zeros,
            pending,
            decided: Vec::new(),
            gap: None,
            holds_off_line: false,
            skips_powers: false,
        };
        while let Some(case) = sweep.pending.pop() {
            context.budget.spend(cost::REWRITE + cost::LOOKUP * case.statement.len() as u64)?;
            context.budget.tokens(100 * sweep.decided.len() + sweep.pending.len() * (100 + 8 * statement.len()))?;
            let (cell, is_off_line) = (case.cell.clone(), case.is_off_line);
            match context.tentatively(|| sweep.advance(case)) {
                Ok(Ok(())) => {}
                Ok(Err(refusal)) if is_off_line => {
                    sweep.gap = Some(refusal);
                    sweep.decided.push((cell, false));
                }
                Err(error) if error.kind() == ErrorKind::Undefined => sweep.decided.push((cell, false)),
                Ok(Err(error)) | Err(error) => return Err(error),
            }
        }
        Ok(sweep)
    }

    fn advance(&mut self, mut case: Case) -> Result<()> {
        match next_question(self.context, &case, self.name)? {
            Question::Holds(holds) => {
                self.holds_off_line |= holds && case.is_off_line && matches!(case.cell, Cell::Open(_));
                self.decided.push((case.cell, holds));
                return Ok(());
            }
            Question::NoValue(head) => {
                let token = case.statement.at(head);
                self.skips_powers |= token.token() == Token::Pow
                    && token.last().holds(self.name)
                    && matches!(case.cell, Cell::Open(_))
                    && token.sides().0.number().is_none_or(|base| !base.is_zero());
                // Within `or`, the other parts may still hold.
                let is_part = |view: &View<'_>| {
                    view.span().contains(&head) && !matches!(view.function(), Some(Func::And | Func::Or))
                };
                let part = case.statement.tokens().rfind(is_part).map_or(head, View::index);
                case.replace(part, &Expr::default());
            }
            Question::OffLine => case.is_off_line = true,
            Question::Replace(head, value) => case.replace(head, &value),
            Question::Sign { head, subject, is_endless } => return self.split(case, head, *subject, is_endless),
        }
        self.pending.push(case);
        Ok(())
    }

    /// Learns the sign of a subject of the token at `head`. With `is_endless`, there is always a next subject.
    fn split(&mut self, mut case: Case, head: usize, subject: Expr, is_endless: bool) -> Result<()> {
        let context = self.context;
        let ends = match &case.cell {
            Cell::Open(ends) => ends.clone(),
            Cell::Point(place) => {
                let signs = place.sign_at(context, &subject, self.name)?;
                case.known.insert(subject, signs);
                self.pending.push(case);
                return Ok(());
            }
        };
        let is_bounded = ends.iter().all(Option::is_some);
        if is_endless && self.settles_by_intervals(&case, head, &ends)? {
            return Ok(());
        } else if is_endless && !is_bounded {
            return Err(
                Error::unsupported("there may be infinitely many steps to look at").because(Reason::NeedsInterval)
            );
        }
        match context.tentatively(|| self.pieces(&case, head, &subject, &ends))? {
            Ok(pieces) => self.pending.extend(pieces.into_iter().rev()),
            Err(refusal)
                if is_bounded || refusal.reason().is_none() || !self.settles_by_intervals(&case, head, &ends)? =>
            {
                return Err(refusal);
            }
            Err(_) => {}
        }
        Ok(())
    }

    /// Whether interval arithmetic decides the comparison around a token in all of a bounded cell, or far out in another.
    fn settles_by_intervals(&mut self, case: &Case, head: usize, ends: &[Option<Place>; 2]) -> Result<bool> {
        let (context, name) = (self.context, self.name);
        let Some(comparison) = case.comparison_around(head) else { return Ok(false) };
        let Some(relation) = comparison.function() else { return Ok(false) };
        let difference = context.normal(&(comparison.sides().0.copied() - comparison.last().copied()))?;
        let Some(curve) = decide::evidence(Curve::new(&difference, name))?.filter(|_| difference.variables() == [name])
        else {
            return Ok(false);
        };
        let is_whole_statement = comparison.index() + 1 == case.statement.len();
        // Where all guards are passed, only the ends of the cell can make an outline partial.
        let guards = decide::guards(context, &case.statement, true)?;
        let is_unguarded = case.is_off_line
            || guards
                .iter()
                .any(|guard| (head..comparison.index()).contains(&guard.place.index()) && guard.part().holds(name));
        let verdict = |outline: Outline| {
            let holds = if outline.signs == Signs::NONE { false } else { relation.verdict(outline.signs)? };
            let is_partial = is_unguarded && outline.regularity == Regularity::Partial;
            (!is_partial || !holds && is_whole_statement).then_some((holds, is_partial && relation == Func::Equal))
        };
        let settled = |cell: Cell, holds: bool| {
            let mut piece = case.with_cell(cell);
            piece.replace(comparison.index(), &i32::from(holds).into());
            piece
        };
        let Some(side) = ends.iter().position(Option::is_none) else {
            let [Some([low, _]), Some([_, high])] = ends.each_ref().map(|end| end.as_ref()?.bounds.as_ref()) else {
                return Ok(false);
            };
            let bits = 64 + low.bits().max(high.bits()) as usize;
            let found = verdict(place::outline(context, &curve, [low, high], bits)?).filter(|found| !found.1);
            self.pending.extend(found.map(|(holds, _)| settled(case.cell.clone(), holds)));
            return Ok(found.is_some());
        };
        let outward = if side == 0 { -1 } else { 1 };
        for tail in tails(context, &difference, name, &(outward * Expr::symbol(name)))? {
            let (bits, outline) = tail?;
            let Some((holds, is_partial)) = verdict(outline) else { continue };
            let cut = Place::exact(context, &(outward * Expr::number(&power_of_two(bits))))?;
            let lies_within = ends[1 - side]
                .as_ref()
                .map_or(Ok(true), |end| cut.compare(end, context).map(|order| order as i64 == outward))?;
            let cells = Cell::cut(ends.clone(), Vec::from_iter(lies_within.then_some(cut)));
            let far = side * (cells.len() - 1);
            let pieces = cells
                .into_iter()
                .enumerate()
                .map(|(at, cell)| if at == far { settled(cell, holds) } else { case.with_cell(cell) });
            self.pending.extend(pieces.rev());
            self.gap = is_partial.then(|| not_real(&difference)).or(self.gap.take());
            return Ok(true);
        }
        Ok(false)
    }
}

pub(super) fn not_real(function: &Expr) -> Error {
    Error::unsupported(format!("`{}` is not real", function.view().excerpt()))
}
