//! Definite integrals, by the limits of an antiderivative on each cell on which it is continuous.

mod cells;
mod numeric;
mod oscillation;

use cells::{Cell, Cutter};

use super::steps;
use crate::algebra::decide;
use crate::algebra::simplify::simplify;
use crate::caveat::{Condition, Relation};
use crate::error::{Error, ErrorKind, Reason, Result};
use crate::expr::{Expr, Signs};
use crate::hash::HashMap;
use crate::print::document::{Explanation, Formula, Sentence, sentence};
use crate::rewrite::Context;
use crate::series::{self, Ending, Extended, Side};

pub(crate) struct Definite {
    /// In which nothing is assumed of the variable.
    context: Context,
    typed: Expr,
    normal: Expr,
    name: String,
    ends: Cell,
}

/// The parts of an integral that have been found.
#[derive(Default)]
struct Total {
    finite: Vec<Expr>,
    /// The infinite ones, each with its sign and the point that causes it.
    infinite: Vec<(bool, Extended)>,
}

impl Definite {
    pub fn new(outer: &Context, expr: &Expr, name: &str, [from, to]: [&Extended; 2]) -> Result<Self> {
        // In the ends, the name is that of another variable.
        let finite = Vec::from_iter([from, to].into_iter().filter_map(Extended::finite));
        let own = match finite.iter().any(|end| end.holds(name)) {
            true => Expr::fresh_letter(&["t", "u"], finite.into_iter().chain([expr])),
            false => name.to_owned(),
        };
        let expr = &expr.with_values(&[(name, &Expr::symbol(&own))]);
        let name = &*own;
        let context = outer.with_assumptions(outer.assumptions.with_new_variable(name, Signs::REAL));
        decide::check_defined(&context, expr, &[], false)?;
        let ends = [from.checked(&context, name)?, to.checked(&context, name)?];
        Ok(Self { normal: context.normal(expr)?, typed: expr.clone(), name: name.to_owned(), ends, context })
    }

    fn cutter<'a>(&'a self, context: &'a Context, is_strict: bool) -> Cutter<'a> {
        Cutter { context, name: &self.name, is_strict }
    }

    fn marked(&self, integrand: &Expr, cell: &Cell) -> Expr {
        steps::integral(integrand, &self.name, &cell.each_ref().map(Extended::written))
    }

    pub fn exact(&self, steps: &mut Explanation) -> Result<Extended> {
        steps::open(steps, &self.typed, &self.name, &self.ends.each_ref().map(Extended::written));
        let value = self.oriented(&self.context, steps).map_err(|error| match (error.kind(), error.reason()) {
            (ErrorKind::Unsupported, Some(Reason::UnknownSign)) => error,
            (ErrorKind::Unsupported, _) if self.is_numeric() && error.reason() != Some(Reason::NotReal) => {
                error.because(Reason::NoAntiderivative)
            }
            _ => error,
        })?;
        decide::prune(&self.context)?;
        steps.advance("So the integral is", [Formula::chain([self.marked(&self.typed, &self.ends), value.written()])]);
        Ok(value)
    }

    fn oriented(&self, context: &Context, steps: &mut Explanation) -> Result<Extended> {
        let [from, to] = self.ends.clone();
        let signs = cells::signs_of_gap(context, &self.ends)?;
        if signs == Signs::ZERO {
            return Ok(0.into());
        } else if signs.is(Signs::NOT_NEGATIVE) {
            return self.ascending(context, &self.ends, steps);
        } else if signs.is(Signs::NOT_POSITIVE) {
            steps.say("The ends are swapped, which changes the sign.");
            return self.ascending(context, &[to, from], steps)?.negated().checked(context, &self.name);
        }
        // The order of the ends does not matter if nothing happens anywhere on the line.
        if let Ok(Some(value)) = context.tentatively(|| self.on_smooth_line(context, steps))? {
            return Ok(value);
        }
        let order = Condition::new(context.normal(&(to.written() - from.written()))?, Relation::Positive);
        context.rely_on([order.clone()]);
        self.ascending(&decide::assuming(context, [&order])?, &self.ends, steps)
    }

    fn on_smooth_line(&self, context: &Context, steps: &mut Explanation) -> Result<Option<Extended>> {
        let line = [Extended::NegativeInfinity, Extended::Infinity];
        let cutter = self.cutter(context, true);
        let [(_, function)] = &cutter.pieces(&self.normal, &line)?[..] else { return Ok(None) };
        let mut own = steps.clone();
        let Some(antiderivative) = super::antiderivative(context, function, &self.name, &mut own)? else {
            return Ok(None);
        };
        if cutter.where_continuous(&antiderivative, &line)?.len() > 1 {
            return Ok(None);
        }
        *steps = own;
        let mut total = Total::default();
        self.add_change(context, [function, &antiderivative], &self.ends, &mut total, steps)?;
        total.value(context, &self.name).map(Some)
    }

    fn ascending(&self, context: &Context, whole: &Cell, steps: &mut Explanation) -> Result<Extended> {
        let cutter = self.cutter(context, true);
        let pieces = cutter.pieces(&self.normal, whole)?;
        if pieces.len() > 1 {
            let parts = pieces.iter().map(|(cell, function)| self.marked(function, cell));
            steps.show(
                "Cut the interval where the integrand is not smooth:",
                [Formula::chain([self.marked(&self.typed, whole), parts.sum()])],
            );
        }
        let mut total = Total::default();
        let mut known = HashMap::default();
        let mut refusal = None;
        for (cell, function) in &pieces {
            if !known.contains_key(function) {
                known.insert(function, super::antiderivative(context, function, &self.name, steps)?);
            }
            let outcome = context.tentatively(|| {
                let antiderivative = known[function].as_ref().ok_or_else(|| super::none_found(&self.typed))?;
                let cells = cutter.where_continuous(antiderivative, cell)?;
                if cells.len() > 1 {
                    let points = Sentence::listing(cells[1..].iter().map(|cell| cell[0].written()));
                    steps.say(sentence![
                        "The antiderivative may jump at ",
                        points,
                        ", so each side is taken by itself."
                    ]);
                }
                cells
                    .iter()
                    .try_for_each(|cell| self.add_change(context, [function, antiderivative], cell, &mut total, steps))
            })?;
            if let Err(error) = outcome {
                refusal = refusal.or(Some(error));
            }
        }
        let Some(refusal) = refusal else { return total.value(context, &self.name) };
        let value = self.by_comparison(context, &pieces)?.ok_or(refusal)?;
        steps.say("Near an end, the integrand is at least a multiple of the reciprocal of the distance, so the integral diverges.");
        Ok(value)
    }

    /// Adds the change of the antiderivative over a cell.
    fn add_change(
        &self,
        context: &Context,
        functions: [&Expr; 2],
        cell: &Cell,
        total: &mut Total,
        steps: &mut Explanation,
    ) -> Result<()> {
        let mut values = Vec::new();
        for (point, side, sign) in [(&cell[1], Side::Left, 1), (&cell[0], Side::Right, -1)] {
            let value = self.value_towards(context, functions, point, side)?;
            match &value {
                Extended::Finite(value) => total.finite.push(sign * value),
                infinity => total.infinite.push(((*infinity == Extended::Infinity) == (sign > 0), point.clone())),
            }
            values.push(value.written());
        }
        let sides = [self.marked(functions[0], cell), &values[0] - &values[1]];
        steps.show(
            "Take the antiderivative towards the upper end, less that towards the lower:",
            [Formula::chain(sides)],
        );
        Ok(())
    }

    fn value_towards(
        &self,
        context: &Context,
        [function, antiderivative]: [&Expr; 2],
        point: &Extended,
        side: Side,
    ) -> Result<Extended> {
        let cutter = self.cutter(context, true);
        if let Some(point) = point.finite()
            && cutter.is_regular_at(function, point)?
            && cutter.is_regular_at(antiderivative, point)?
        {
            return context.substitute(antiderivative, &[(&self.name, point)]).map(Extended::from);
        }
        match series::ending(context, antiderivative, &self.name, point, Some(side))? {
            Ending::Tends(value) => Ok(value),
            ending => {
                Err(Error::undefined(format!("the integral diverges: towards {} = {point}, {ending}", self.name)))
            }
        }
    }

    /// An infinite value, if comparison with powers settles each end of each piece, and one of them diverges.
    fn by_comparison(&self, context: &Context, pieces: &[(Cell, Expr)]) -> Result<Option<Extended>> {
        let x = Expr::symbol(&self.name);
        let mut total = Total::default();
        let mut is_settled = true;
        for (cell, function) in pieces {
            for (point, side, sign) in [(&cell[0], Side::Right, 1), (&cell[1], Side::Left, -1)] {
                let (distance, margin) = point.finite().map_or((-sign * &x, 1), |point| (sign * (&x - point), -1));
                let limit = |exponent: Expr| {
                    let weighted = function * distance.clone().pow(exponent);
                    let ending = decide::evidence(
                        context.quietly(|| series::ending(context, &weighted, &self.name, point, Some(side))),
                    )?;
                    Ok::<_, Error>(ending.and_then(Ending::value))
                };
                match limit(1.into())?.map(|limit| limit.signs(context)).transpose()? {
                    Some(Signs::POSITIVE) => total.infinite.push((true, point.clone())),
                    Some(Signs::NEGATIVE) => total.infinite.push((false, point.clone())),
                    _ => {
                        is_settled &= limit(1 + Expr::from(margin) / 64)?.is_some_and(|limit| limit.finite().is_some())
                    }
                }
            }
        }
        match total.infinite.first() {
            None => Ok(None),
            Some(_) if is_settled => total.value(context, &self.name).map(Some),
            Some((_, point)) => Err(Error::undefined(format!("the integral diverges at {} = {point}", self.name))),
        }
    }
}

impl Total {
    fn value(self, context: &Context, name: &str) -> Result<Extended> {
        let [rising, falling] = [true, false].map(|sign| self.infinite.iter().find(|part| part.0 == sign));
        Ok(match (rising, falling) {
            (Some((_, up)), Some((_, down))) => {
                let places = if up == down {
                    format!("on the two sides of {name} = {up}")
                } else {
                    format!("at {name} = {up} and at {name} = {down}")
                };
                return Err(Error::undefined(format!("the integral diverges: it has the parts inf and -inf {places}")));
            }
            (None, None) => simplify(context, &self.finite.into_iter().sum())?.into(),
            _ => Extended::infinite(rising.is_some()),
        })
    }
}
