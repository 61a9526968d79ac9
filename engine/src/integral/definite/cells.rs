//! Cutting an interval into open cells, on each of which a function is continuous.
//!
//! A function can only jump, or leave the real line, where a *subject* is zero: a divisor, a radicand, the argument of a
//! logarithm or of `sign`. Between the zeros of all of them each keeps its sign, so one sample decides a cell.

use crate::algebra::decide::{self, Guard};
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::{Error, Reason, Result};
use crate::expr::{Constant, Expr, Func, Signs, Token, View, formula};
use crate::hash::IndexSet;
use crate::integral::proof::on_side;
use crate::rewrite::Context;
use crate::series::Extended;
use crate::solve::{self, Domain, SolveOptions};

pub(super) type Cell = [Extended; 2];

pub(super) struct Cutter<'a> {
    pub context: &'a Context,
    pub name: &'a str,
    /// Otherwise a subject whose zeros have no exact form is passed over.
    pub is_strict: bool,
}

/// Of the second end less the first.
pub(super) fn signs_of_gap(context: &Context, ends: &Cell) -> Result<Signs> {
    match ends {
        [a, b] if a == b => Ok(Signs::ZERO),
        [Extended::Finite(a), Extended::Finite(b)] => decide::signs(context, &(b - a)),
        [Extended::NegativeInfinity, _] | [_, Extended::Infinity] => Ok(Signs::POSITIVE),
        _ => Ok(Signs::NEGATIVE),
    }
}

fn sample(cell: &Cell) -> Expr {
    match cell.each_ref().map(Extended::finite) {
        [Some(low), Some(high)] => (low + high) / 2,
        [Some(low), None] => low + 1,
        [None, Some(high)] => high - 1,
        [None, None] => 0.into(),
    }
}

fn depends_on(what: String) -> Error {
    Error::unsupported(format!("the integral depends on {what}; settle that")).because(Reason::UnknownSign)
}

impl Cutter<'_> {
    /// The cells in ascending order, each with a form of the function that is smooth and real there.
    pub fn pieces(&self, normal: &Expr, whole: &Cell) -> Result<Vec<(Cell, Expr)>> {
        let mut done = Vec::new();
        let mut pending = vec![(whole.clone(), normal.clone())];
        while let Some((cell, function)) = pending.pop() {
            self.context.budget.spend(cost::EQUATION)?;
            // The condition of an `if` comes before its branches, which may be undefined where they are not taken.
            let corner =
                function.tokens().find(|view| view.function().is_some_and(Func::is_piecewise) && view.holds(self.name));
            match corner
                .map(|corner| self.context.tentatively(|| self.resolved(&function, corner, &cell)))
                .transpose()?
            {
                Some(Ok(pieces)) => pending.extend(pieces.into_iter().rev()),
                Some(Err(refusal)) if self.is_strict => return Err(refusal),
                _ => {
                    for cell in self.cut(&cell, self.subjects(&function)?)? {
                        if self.is_strict {
                            self.check_real(&function, &cell)?;
                        }
                        done.push((cell, function.clone()));
                    }
                }
            }
        }
        Ok(done)
    }

    /// With one call of a function in pieces replaced by the piece that holds.
    fn resolved(&self, function: &Expr, corner: View<'_>, cell: &Cell) -> Result<Vec<(Cell, Expr)>> {
        let context = self.context;
        let with = |value: Expr| function.replace(|view| view.is_same(corner).then(|| value.clone()));
        let operands = Vec::from_iter(corner.operands().map(View::copied));
        let kind = corner.function().unwrap_or(Func::Sign);
        let argument = &operands[0];
        let subject = match (kind, &operands[..]) {
            (Func::Abs | Func::Sign | Func::If, _) => argument.clone(),
            (Func::Floor, _) => (Expr::constant(Constant::Pi) * argument).through(Func::Sin),
            (_, [left, right]) if kind.is_comparison() => left - right,
            (Func::Max | Func::Min, [left, right, ..]) => left - right,
            (_, [first] | [first, _]) if !kind.row().definition.is_empty() => {
                let written = formula::written(kind.row().definition, [first, &operands[operands.len() - 1]]);
                return Ok(vec![(cell.clone(), context.normal(&with(written))?)]);
            }
            _ => return Err(Error::unsupported(format!("`{}` cannot be taken apart", corner.excerpt()))),
        };
        let strict = Cutter { is_strict: true, ..*self };
        let mut subjects = self.subjects(&subject)?;
        subjects.insert(context.normal(&subject)?);
        let mut pieces = Vec::new();
        for cell in strict.cut(cell, subjects)? {
            self.check_real(&subject, &cell)?;
            let at_sample = |expr: &Expr| context.substitute(expr, &[(self.name, &sample(&cell))]);
            let sign = match decide::signs(context, &at_sample(&subject)?)? {
                Signs::POSITIVE => 1,
                Signs::ZERO => 0,
                Signs::NEGATIVE => -1,
                _ => return Err(depends_on(format!("the sign of `{}`", subject.view().excerpt()))),
            };
            let piece = match kind {
                Func::Abs | Func::Sign => on_side(function, argument, sign),
                Func::Floor => with(at_sample(&corner.copied())?),
                Func::If => with(operands[if sign == 0 { 2 } else { 1 }].clone()),
                Func::Max | Func::Min => {
                    let kept = &operands[usize::from((sign > 0) != (kind == Func::Max))];
                    with(operands[2..].iter().fold(kept.clone(), |all, next| Expr::call(kind, &[&all, next])))
                }
                _ => with(Expr::call(kind, &[&sign.into(), &0.into()])),
            };
            pieces.push((cell, context.normal(&piece)?));
        }
        Ok(pieces)
    }

    /// The cells on which an antiderivative is continuous, within one on which its derivative is.
    pub fn where_continuous(&self, antiderivative: &Expr, cell: &Cell) -> Result<Vec<Cell>> {
        let cells = self.cut(cell, self.subjects(antiderivative)?)?;
        // A value that is not real might cross a branch cut unseen.
        for guard in self.guards(antiderivative)? {
            if guard.relation == Relation::NotNegative || guard.place.function() == Some(Func::Atan) {
                let argument = guard.part().operands().next().filter(|_| guard.part().index() == guard.place.index());
                let argument = argument.unwrap_or(guard.part()).copied();
                if argument.is_complex_by_form() {
                    return Err(Error::unsupported("the antiderivative is not real, and may jump anywhere"));
                }
                for cell in &cells {
                    self.check_real(&argument, cell).map_err(|error| match error.reason() {
                        Some(Reason::NotReal) => {
                            Error::unsupported("the antiderivative is not real there, and may jump")
                        }
                        _ => error,
                    })?;
                    self.check_real_constants(&argument)?;
                }
            }
        }
        Ok(cells)
    }

    /// Whether no subject is zero at a point, unless a root of it is all that is taken.
    pub fn is_regular_at(&self, function: &Expr, point: &Expr) -> Result<bool> {
        let poles = self.guards(function)?.into_iter().filter(|guard| guard.relation == Relation::NotZero);
        let signs = function.tokens().filter(|view| view.function() == Some(Func::Sign) && view.holds(self.name));
        for subject in poles.map(|guard| self.subject_of(&guard)).chain(signs.map(|sign| sign.last().copied())) {
            match decide::evidence(self.context.substitute(&subject, &[(self.name, point)]))? {
                Some(value) if decide::differs_from_zero(self.context, &value)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn guards<'e>(&self, function: &'e Expr) -> Result<Vec<Guard<'e>>> {
        let mut guards = decide::guards(self.context, function, true)?;
        guards.retain(|guard| guard.part().holds(self.name));
        guards.reverse();
        Ok(guards)
    }

    fn subject_of(&self, guard: &Guard<'_>) -> Expr {
        let is_power = matches!(guard.place.token(), Token::Pow | Token::Call(Func::Root, _));
        if is_power { guard.place.sides().0.copied() } else { guard.subject() }
    }

    /// Their factors that hold the variable, in normal form.
    fn subjects(&self, function: &Expr) -> Result<IndexSet<Expr>> {
        let mut all = Vec::from_iter(self.guards(function)?.iter().map(|guard| self.subject_of(guard)));
        for view in function.tokens().filter(|view| view.holds(self.name)) {
            match view.function() {
                Some(Func::Sign | Func::Abs | Func::Cbrt) => all.push(view.last().copied()),
                Some(Func::Atan2) => all.push(view.sides().0.copied()),
                _ => {}
            }
        }
        let mut subjects = IndexSet::default();
        for subject in all {
            for (factor, _) in self.context.normal(&subject)?.view().factors() {
                let mut base = factor.unsigned().0;
                while let Some(inner) =
                    base.as_power().map(|power| power.0).or((base.function() == Some(Func::Abs)).then(|| base.last()))
                {
                    base = inner;
                }
                subjects.extend(base.holds(self.name).then(|| base.copied()));
            }
        }
        Ok(subjects)
    }

    fn check_real(&self, function: &Expr, cell: &Cell) -> Result<()> {
        for guard in self.guards(function)?.into_iter().filter(|guard| guard.relation == Relation::NotNegative) {
            let subject = guard.subject();
            let signs =
                decide::signs(self.context, &self.context.substitute(&subject, &[(self.name, &sample(cell))])?)?;
            if signs.is(Signs::NOT_NEGATIVE) || decide::signs(&self.inside(cell)?, &subject)?.is(Signs::NOT_NEGATIVE) {
                continue;
            } else if signs.may_be(Signs::POSITIVE) {
                return Err(depends_on(format!("the sign of `{}`", subject.view().excerpt())));
            }
            let message = format!("`{}` is not real between {} and {}", guard.place.excerpt(), cell[0], cell[1]);
            return Err(Error::unsupported(message).because(Reason::NotReal));
        }
        Ok(())
    }

    fn check_real_constants(&self, function: &Expr) -> Result<()> {
        for guard in decide::guards(self.context, function, true)? {
            let is_constant_cut = guard.relation == Relation::NotNegative && !guard.part().holds(self.name);
            if is_constant_cut && !decide::signs(self.context, &guard.subject())?.is(Signs::NOT_NEGATIVE) {
                return Err(depends_on(format!("the sign of `{}`", guard.subject().view().excerpt())));
            }
        }
        Ok(())
    }

    fn inside(&self, cell: &Cell) -> Result<Context> {
        let sides = cell.iter().zip([Relation::Positive, Relation::Negative]);
        let conditions =
            sides.filter_map(|(end, relation)| Some(Condition::new(Expr::symbol(self.name) - end.finite()?, relation)));
        decide::assuming(self.context, &Vec::from_iter(conditions))
    }

    fn cut(&self, whole: &Cell, subjects: IndexSet<Expr>) -> Result<Vec<Cell>> {
        let mut points = whole.to_vec();
        for subject in subjects {
            let outcome = self.context.tentatively(|| {
                self.zeros(&subject, whole)?.into_iter().try_for_each(|zero| self.insert(&mut points, zero))
            })?;
            if self.is_strict {
                outcome?;
            }
        }
        Ok(points.windows(2).map(|ends| [ends[0].clone(), ends[1].clone()]).collect())
    }

    /// Into ascending points, unless it is one of them or lies outside.
    fn insert(&self, points: &mut Vec<Extended>, zero: Expr) -> Result<()> {
        let zero = Extended::from(zero);
        let signs_above = |point: &Extended| signs_of_gap(self.context, &[point.clone(), zero.clone()]);
        let last = points.len() - 1;
        if signs_above(&points[0])?.is(Signs::NOT_POSITIVE) || signs_above(&points[last])?.is(Signs::NOT_NEGATIVE) {
            return Ok(());
        }
        // Zeros mostly come in ascending order.
        for place in (0..=last).rev() {
            match signs_above(&points[place])? {
                Signs::ZERO => break,
                Signs::NEGATIVE => {}
                Signs::POSITIVE => {
                    points.insert(place + 1, zero);
                    break;
                }
                _ => return Err(depends_on(format!("whether {zero} is below {}", points[place]))),
            }
        }
        Ok(())
    }

    /// All within the cell, and perhaps others.
    fn zeros(&self, subject: &Expr, cell: &Cell) -> Result<Vec<Expr>> {
        let context = self.context;
        if !decide::signs(&self.inside(cell)?, subject)?.may_be(Signs::ZERO) {
            return Ok(Vec::new());
        }
        let outer_bound = |end: &Expr, side: usize| match end.view().is_constant() {
            true => Ok(Some(end.clone())),
            false => decide::range(context, end).map(|range| range.map(|range| Expr::number(&range[side]))),
        };
        let mut options = SolveOptions::default().within(Domain::Real);
        if let [Extended::Finite(low), Extended::Finite(high)] = cell
            && subject.variables().len() == 1
            && let (Some(low), Some(high)) = (outer_bound(low, 0)?, outer_bound(high, 1)?)
        {
            options = options.between(low, high);
        }
        let not_found =
            || Error::unsupported(format!("the zeros of `{}` were not found exactly", subject.view().excerpt()));
        let solution = context.tentatively(|| {
            context.quietly(|| solve::solve_all(context, std::slice::from_ref(subject), &[self.name], &options))
        })?;
        let solution = solution.map_err(|_| not_found())?;
        if solution.counter().is_some()
            || !solution.intervals().is_empty()
            || !solution.roots().iter().all(|root| root.is_exact())
        {
            return Err(not_found());
        }
        let mut zeros = Vec::new();
        for root in solution.roots() {
            let conditions = Vec::from_iter(root.conditions().iter().chain(solution.conditions()).cloned());
            let Some(conditions) = decide::needed(context, conditions)? else { continue };
            if let Some(special) = conditions.iter().find(|condition| condition.relation() == Relation::Zero) {
                context.rely_on([Condition::new(special.expr().clone(), Relation::NotZero)]);
            } else if let Some(open) = conditions.iter().find(|condition| condition.relation() != Relation::NotZero) {
                return Err(depends_on(format!("whether {open}")));
            } else {
                context.rely_on(conditions);
                zeros.push(root.value().clone());
            }
        }
        Ok(zeros)
    }
}
