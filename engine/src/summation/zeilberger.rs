//! Zeilberger's algorithm, for a hypergeometric term `F(n, k)` that holds the variable `n` of its bounds.
//!
//! It finds weights for which `sum(weights[j]*F(n + j, k))` is a difference `G(n, k + 1) - G(n, k)`. Adding that over `k`
//! gives a recurrence for the sum. `G` may have poles next to the ends, so the terms there are added by themselves.

use super::finite::solved;
use super::{Summand, whole};
use crate::algebra::pass::bottom_up;
use crate::algebra::simplify::simplify;
use crate::algebra::{Order, Ring, Scalar, decide};
use crate::error::Result;
use crate::expr::{Expr, Func, View};
use crate::sums;
use crate::sums::gosper::{self, Ratio, Telescoped};
use crate::sums::terms::{self, linear_parts};

/// The highest order of a recurrence that is looked for.
const MOST_ORDER: i64 = 4;

/// The most by which a bound may grow with each step of `n`.
const STEEPEST: i64 = 8;

impl Summand<'_> {
    pub(super) fn by_recurrence(&self, first: &Expr, last: &Expr) -> Result<Option<Expr>> {
        let Some((n, least)) = self.size_variable(first, last)?.filter(|size| self.term.holds(&size.0)) else {
            return Ok(None);
        };
        let field = sums::field(self.context);
        let ring = Ring::new(&field, self.index)?;
        let mut sum = Vec::new();
        for class in terms::classes(ring, self.index, &field.read(&self.term)?)? {
            let part = self.with_term(&field.factored(&class, Order::Descending)?)?;
            let Some(value) = decide::evidence(part.of_one_class(&n, least, [first, last]))?.flatten() else {
                return Ok(None);
            };
            sum.push(value);
        }
        Ok(Some(sum.into_iter().sum()))
    }

    fn of_one_class(&self, n: &str, least: i64, ends: [&Expr; 2]) -> Result<Option<Expr>> {
        let field = sums::field(self.context);
        let [of_index, of_size] = [Ring::new(&field, self.index)?, Ring::new(&field, n)?];
        let term = field.read(&self.term)?;
        let (Some(along), Some(across)) =
            (terms::growth(of_index, self.index, &term)?, terms::growth(of_size, n, &term)?)
        else {
            return Ok(None);
        };
        if !field.is_rational_in(&across, self.index) || !field.is_rational_in(&along, n) {
            return Ok(None);
        }
        let mut factors = vec![Scalar::ONE];
        for order in 0..=MOST_ORDER {
            if let Some(found) = gosper::telescoped(of_index, &along, &factors)? {
                return self.solution(of_size, least, ends, &found);
            }
            factors.push(field.mul(&factors[factors.len() - 1], &terms::moved(of_size, &across, order)?)?);
        }
        Ok(None)
    }

    fn solution(
        &self,
        ring: Ring<'_>,
        least: i64,
        [first, last]: [&Expr; 2],
        found: &Telescoped,
    ) -> Result<Option<Expr>> {
        let field = ring.field;
        let size = field.atom(ring.variable);
        let n = &size.to_string();
        let order = found.weights.len() as i64 - 1;
        let (weights, common) = field.over_common_denominator(&found.weights)?;
        let written =
            weights.iter().map(|weight| field.write_poly(weight, Order::Descending)).collect::<Result<Vec<_>>>()?;
        let certificate =
            field.factored(&field.mul(&found.multiple, &field.polynomial(common)?)?, Order::Descending)? * &self.term;
        let Some(rest) = self.right_side(ring, &written, &certificate, [first, last])? else { return Ok(None) };
        if order == 0 {
            return Ok(Some(rest));
        }
        // It determines the terms beyond the roots of its first and last weights.
        let mut start = least;
        for weight in [&weights[0], &weights[weights.len() - 1]].into_iter().filter(|weight| !weight.is_zero()) {
            start = Ratio::new(ring, &field.polynomial(weight.clone())?)?
                .whole_roots()
                .fold(start, |start, root| start.max(root + 1));
        }
        let value = |at: i64| self.instance(&[(n, &at.into())], first, last);
        // The right side is that for large sizes, so the start is put off until it holds there and just after.
        for start in start..start + MOST_ORDER {
            let Some(values) = (start..start + order + 2).map(value).collect::<Result<Option<Vec<_>>>>()? else {
                continue;
            };
            let fails = |step: usize| {
                let left: Expr = written.iter().zip(&values[step..]).map(|(weight, value)| weight * value).sum();
                let gap =
                    decide::evidence(self.context.substitute(&(left - &rest), &[(n, &(start + step as i64).into())]))?;
                gap.map_or(Ok(true), |gap| decide::differs_from_zero(self.context, &gap))
            };
            if !fails(0)? && !fails(1)? {
                return solved(self.context, n, (&written, rest), start, values[..order as usize].to_vec());
            }
        }
        Ok(None)
    }

    /// What `sum(weights[j]*S(n + j))` is: the certificate's change over the inner range, and the terms outside that.
    fn right_side(
        &self,
        ring: Ring<'_>,
        weights: &[Expr],
        certificate: &Expr,
        [first, last]: [&Expr; 2],
    ) -> Result<Option<Expr>> {
        let context = self.context;
        let size = ring.field.atom(ring.variable);
        let n = &*size.to_string();
        let slope =
            |end: &Expr| Ok::<_, crate::Error>(whole(&context.slope(end, n)?).filter(|slope| slope.abs() <= STEEPEST));
        let (Some(of_first), Some(of_last)) = (slope(first)?, slope(last)?) else { return Ok(None) };
        let order = weights.len() as i64 - 1;
        let [head, tail] = [1 + order * of_first.max(0), 1 + order * (-of_last).max(0)];
        let at =
            |expr: &Expr, shift: i64, index: Expr| expr.with_values(&[(n, &(&size + shift)), (self.index, &index)]);
        let mut parts = vec![at(certificate, 0, last - tail + 1), -at(certificate, 0, first + head)];
        for (shift, weight) in (0i64..).zip(weights) {
            let before = (shift * of_first..head).map(|step| first + step);
            let after = (1 - tail..=shift * of_last).map(|step| last + step);
            parts.extend(before.chain(after).map(|index| weight * at(&self.term, shift, index)));
        }
        let is_binomial = |view: View<'_>, _| view.function() == Some(Func::Binomial);
        let sum = bottom_up(&parts.into_iter().sum(), &context.budget, is_binomial, |call, _| {
            for_large_sizes(ring, n, call)
        })?;
        let field = sums::field(context);
        // With symbols left in them, the coefficients are those of the gamma function.
        let by_factorials = sum.replace_from_within(
            |view| is_binomial(view, None),
            |call| {
                let (top, chosen) = (call.view().sides().0.copied(), call.view().last().copied());
                let [whole, part, rest] =
                    [top.clone(), chosen.clone(), top - chosen].map(|of| of.through(Func::Factorial));
                whole / (part * rest)
            },
        );
        if decide::evidence(field.read(&by_factorials))?.is_some_and(|value| value.is_zero()) {
            return Ok(Some(0.into()));
        }
        Ok(Some(simplify(context, &field.write(&field.read(&sum)?)?)?))
    }
}

/// A binomial coefficient of whole numbers is zero outside its triangle, and a polynomial along its sides.
fn for_large_sizes(ring: Ring<'_>, n: &str, call: Expr) -> Result<Expr> {
    let context = ring.field.context;
    let top = context.normal(&call.view().sides().0.copied())?;
    let chosen = context.normal(&call.view().last().copied())?;
    let left_out = ring.field.write(&ring.field.read(&(&top - &chosen))?)?;
    let is_negative = |expr: &Expr| {
        let parts = linear_parts(ring, n, expr)?.and_then(|[slope, constant]| whole(&constant).and(whole(&slope)));
        Ok::<_, crate::Error>(parts.or(whole(expr)).map(|lead| lead < 0))
    };
    Ok(match (is_negative(&top)?, is_negative(&chosen)?, is_negative(&left_out)?) {
        (Some(false), Some(true), _) | (Some(false), _, Some(true)) => 0.into(),
        (Some(false), ..) if whole(&left_out).is_some() => Expr::call(Func::Binomial, &[&top, &left_out]),
        _ => call,
    })
}
