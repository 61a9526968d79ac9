//! Divide and conquer. Where the index is a multiple of a power of the divisor, the exponent obeys a recurrence of shifts.

use super::{Solver, gives, no_closed_form};
use crate::algebra::forms::expand;
use crate::algebra::simplify::simplify;
use crate::algebra::{Field, Identities, Order, Ring, decide};
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::hash::HashMap;
use crate::number::Number;
use crate::print::document::{Sentence, sentence};
use crate::recurrence::rule::read_rule;
use crate::recurrence::shape::{is_rounding, linear_index};
use crate::recurrence::table::Table;
use crate::recurrence::{Recurrence, is_term, shifted};
use crate::rewrite::Context;
use crate::sums::terms::linear_parts;

/// The indices `scale*ratio^m`.
struct Powers<'a> {
    context: &'a Context,
    scale: i64,
    ratio: i64,
    index: &'a str,
    exponent: String,
}

impl Solver<'_> {
    /// The formula, and where it holds as a note and in the words of a step.
    pub(super) fn of_divided(&mut self, recurrence: &Recurrence, ratio: i64) -> Result<(Expr, String, Sentence)> {
        let (context, index) = (self.context, &*recurrence.index);
        let mut table = Table::new(context, recurrence)?;
        let mut scale = recurrence.starts.range(1..).next().map_or(1, |start| *start.0);
        let mut first = 0;
        while scale % ratio == 0 {
            (scale, first) = (scale / ratio, first + 1);
        }
        let powers = Powers { context, scale, ratio, index, exponent: recurrence.fresh_letter(&["m", "k", "j"]) };
        let name = recurrence.fresh_letter(&["t", "u", "b"]);
        let (equation, order) = powers.of_exponent(recurrence, &table.equation, &name)?;

        // Each start value on the way is a base case, so the recurrence holds after the last.
        let chain = std::iter::successors(scale.checked_mul(ratio.pow(first as u32)), |at| at.checked_mul(ratio));
        let chain = Vec::from_iter(chain);
        let given = chain.iter().rposition(|at| recurrence.starts.contains_key(at)).map_or(0, |last| last + 1);
        let count = if recurrence.starts.is_empty() { 0 } else { given.max(order) };
        let terms = chain.iter().take(count).map(|&at| table.term(&at.into())).collect::<Result<Vec<_>>>()?;
        let plain = Recurrence::of_shifts(&name, &powers.exponent, equation);
        // The earlier terms may have cancelled.
        let skipped = count.saturating_sub(read_rule(&Field::new(context), &plain)?.order);
        let plain = plain.starting(first + skipped as i64, terms[skipped..].to_vec());
        let (m, n) = (Expr::symbol(&powers.exponent), Expr::symbol(index));
        let substitution = [(n.clone(), powers.at(&m)), (plain.term(&m), recurrence.term(&n))];
        self.steps.show(sentence!["Substitute ", Sentence::listing(substitution), ":"], plain.equations());
        let mut tail = self.of_shifts(&plain)?;
        self.steps.show("So", [(plain.term(&m), tail.value.clone())]);
        while let Some(term) = usize::try_from(tail.first - 1 - first).ok().and_then(|at| terms.get(at))
            && gives(context, &tail.value, (&powers.exponent, &(tail.first - 1).into()), term)?
        {
            tail.first -= 1;
        }
        let least = context.normal(&powers.at(&tail.first.into()))?;
        let kind = if scale == 1 { format!("a power of {ratio}") } else { format!("{scale} times a power of {ratio}") };
        let note = format!("holds for {index} >= {least}, where {index} is {kind}");
        Ok((powers.of_index(&tail.value)?, note, sentence!["each ", n, format!(" from {least} on that is {kind}")]))
    }
}

impl Powers<'_> {
    fn at(&self, exponent: &Expr) -> Expr {
        Expr::tidy_product([self.scale.into(), Expr::from(self.ratio).pow(exponent)])
    }

    /// The equation for the sequence `name` of the exponent, and its order.
    fn of_exponent(&self, recurrence: &Recurrence, equation: &Expr, name: &str) -> Result<((Expr, Expr), usize)> {
        let context = self.context;
        let unfit = || {
            no_closed_form(&format!(
                "an index is not the highest over a power of {}, even where that divides it",
                self.ratio
            ))
        };
        let level = |slope: &Number| {
            let divisor = slope.recip().ok()?.to_i64()?;
            (0..i64::BITS).find(|&level| self.ratio.checked_pow(level) == Some(divisor))
        };
        // The ratio divides the index, so rounding a multiple of the quotient rounds only what is added to it.
        let mut exact = HashMap::default();
        for call in equation.tokens().filter(|view| is_rounding(view.token())) {
            if let Some([slope, constant]) = linear_index(context, &call.last().copied(), self.index)?
                && let Some(function) =
                    call.function().filter(|_| level(&slope.split().1.recip().unwrap_or_default()).is_some())
                && let Some(whole) = slope.split().1.to_i64()
            {
                let rounded = context.normal(&Expr::number(&constant).through(function))?;
                exact.insert(call.index(), (Expr::number(&slope) * Expr::symbol(self.index) + rounded, whole));
            }
        }
        let deepest = exact.values().map(|entry| entry.1).max().unwrap_or(1);
        let equation = equation.replace(|view| exact.remove(&view.index()).map(|entry| entry.0));
        let mut terms = HashMap::default();
        let mut order = 0;
        for term in equation.tokens().filter(|&view| is_term(view, &recurrence.name)) {
            let [slope, _] = linear_index(context, &term.last().copied(), self.index)?
                .filter(|index| index[1].is_zero())
                .ok_or_else(unfit)?;
            let level = level(&slope).ok_or_else(unfit)?;
            order = order.max(level);
            terms.insert(term.index(), Expr::apply(name, &[&shifted(&self.exponent, -i64::from(level))]));
        }
        if self.ratio.checked_pow(order).is_some_and(|divisor| divisor < deepest) {
            return Err(unfit());
        }
        let equation = equation.replace(|view| terms.remove(&view.index()));
        let side = |side: View<'_>| {
            self.with_plain_calls(&side.copied().with_values(&[(self.index, &self.at(&Expr::symbol(&self.exponent)))]))
        };
        Ok(((side(equation.view().sides().0)?, side(equation.view().last())?), order as usize))
    }

    /// With logarithms and powers of powers of the ratio taken apart.
    fn with_plain_calls(&self, side: &Expr) -> Result<Expr> {
        let normal = self.context.normal(side)?;
        let mut plain = HashMap::default();
        for view in normal.tokens().filter(|view| view.holds(&self.exponent)) {
            if view.function() == Some(Func::Log) {
                let field = Field::with(self.context, Identities { logarithms: true, ..Identities::default() });
                plain.insert(view.index(), field.expanded(&field.read(&view.copied())?, Order::Descending)?);
            } else if view.token() == Token::Pow && view.sides().0.token() == Token::Pow {
                let (base, inner) = view.sides().0.sides();
                let is_positive = base.number().is_some_and(|base| base.is_positive());
                plain.extend(
                    is_positive.then(|| (view.index(), base.copied().pow(inner.copied() * view.last().copied()))),
                );
            }
        }
        self.context.normal(&normal.replace(|view| plain.remove(&view.index())))
    }

    /// A formula in the exponent as one in the index. A positive `c^m` is the power of the index to the logarithm of `c`.
    fn of_index(&self, formula: &Expr) -> Result<Expr> {
        let field = Field::new(self.context);
        let ring = Ring::new(&field, &self.exponent)?;
        let quotient = Expr::symbol(self.index) / self.scale;
        let logarithm = |of: Expr| Expr::call(Func::Log, &[&of, &self.ratio.into()]);
        let mut powers = HashMap::default();
        for power in formula.tokens().filter(|view| view.token() == Token::Pow && !view.is_loose()) {
            let base = power.sides().0.copied();
            if !base.holds(&self.exponent)
                && power.last().holds(&self.exponent)
                && decide::signs(self.context, &base)?.is(Signs::POSITIVE)
                && let Some([slope, constant]) = linear_parts(ring, &self.exponent, &power.last().copied())?
            {
                let exponent = simplify(self.context, &(slope * logarithm(base.clone())))?;
                powers.insert(power.index(), base.pow(constant) * quotient.clone().pow(exponent));
            }
        }
        let formula = formula.replace(|view| powers.remove(&view.index()));
        let positive = decide::assuming(self.context, &[Condition::new(Expr::symbol(self.index), Relation::Positive)])?;
        let value = positive.substitute(&formula, &[(&self.exponent, &logarithm(quotient))])?;
        let forms = [expand(&positive, &value)?, value];
        Ok(forms
            .into_iter()
            .min_by_key(|form| form.weight() * (2 + usize::from(form.view().terms().len() == 1)))
            .unwrap_or_default())
    }
}
