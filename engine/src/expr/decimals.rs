//! Writing fractions as decimals, where that is exact.

use dashu_int::IBig;

use super::{Draft, Expr, Token, View};
use crate::budget::Budget;
use crate::number::Number;

/// A coefficient of more bits than this stays a fraction.
const MOST_BITS: u64 = 4096;

/// After more zeros than this, a number is written with an exponent.
const MOST_ZEROS: usize = 6;

/// What becomes of a token.
#[derive(Clone, Debug, Default)]
struct Change {
    /// An integer that has gone into the coefficient of its product.
    is_dropped: bool,
    /// The coefficients that start here, the innermost last.
    before: Vec<String>,
    /// Whether one of them is a factor of the subexpression that ends here.
    is_scaled: bool,
}

impl Expr {
    /// The same value, with the fraction in each product as a decimal if it has a finite one.
    ///
    /// ```
    /// let slope = "3.14*x^2 + x/3".parse::<grasp_engine::Expr>()?.diff("x")?;
    /// assert_eq!(slope.to_string(), "157*x/25 + 1/3");
    /// assert_eq!(slope.with_decimals().to_string(), "6.28*x + 1/3");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    #[must_use]
    pub fn with_decimals(&self) -> Self {
        let mut changes = vec![Change::default(); self.len()];
        let mut is_visited = vec![false; self.len()];
        for view in self.tokens().rev() {
            if matches!(view.token(), Token::Mul | Token::Div) && !is_visited[view.index()] {
                plan(view, &mut is_visited, &mut changes);
            }
        }
        let mut draft = Draft::default();
        // For each operand on the stack, whether anything is left of it.
        let mut is_kept: Vec<bool> = Vec::new();
        for (view, change) in self.tokens().zip(changes) {
            for spelling in &change.before {
                let name = draft.tables.intern(spelling);
                draft.push(Token::Decimal(name));
            }
            let mut operands = is_kept.drain(is_kept.len() - view.token().arity()..);
            let kept = operands.by_ref().filter(|&is_kept| is_kept).count();
            drop(operands);
            if !change.is_dropped && kept == view.token().arity() {
                draft.import(view.token(), self.tables());
            }
            if change.is_scaled && !change.is_dropped {
                draft.push(Token::Mul);
            }
            is_kept.push(change.is_scaled || kept > 0 || (view.grasp() == 0 && !change.is_dropped));
        }
        draft.seal()
    }
}

/// Gathers the integers of one product into a coefficient before its first factor. It does not look into a quotient
/// or a sign to the right of an operator, so no divisor and no sign can be left with nothing before or after it.
fn plan(product: View<'_>, is_visited: &mut [bool], changes: &mut [Change]) {
    let mut integers = Vec::new();
    let mut pending = Vec::new();
    let mut first = product;
    while let Token::Mul | Token::Div | Token::Neg = first.token() {
        is_visited[first.index()] = true;
        pending.extend((first.token() != Token::Neg).then(|| (first.last(), first.token() == Token::Div)));
        first = if first.token() == Token::Neg { first.last() } else { first.sides().0 };
    }
    pending.push((first, false));
    while let Some((factor, divides)) = pending.pop() {
        if factor.token() == Token::Mul {
            is_visited[factor.index()] = true;
            pending.extend([(factor.sides().0, divides), (factor.last(), divides)]);
        } else if let Some(value) = factor.expr().tables().number(factor.token()) {
            integers.push((factor.index(), value, divides));
        }
    }
    let coefficient = integers.iter().try_fold(Number::ONE, |product, (_, value, divides)| {
        let next =
            if *divides { product.div(value, &Budget::unlimited()) } else { product.mul(value, &Budget::unlimited()) };
        next.ok().filter(|next| next.bits() <= MOST_BITS)
    });
    if let Some(spelling) = coefficient.as_ref().and_then(decimal) {
        integers.iter().for_each(|integer| changes[integer.0].is_dropped = true);
        changes[first.left_bound()].before.push(spelling);
        changes[first.index()].is_scaled = true;
    }
}

/// The spelling of a positive fraction whose denominator has no prime but 2 and 5.
fn decimal(value: &Number) -> Option<String> {
    let denominator = value.denominator();
    // No prime divides it more often than it has bits.
    let places = crate::number::integer::bits(&denominator) as usize;
    let scale = IBig::from(10).pow(places);
    if value.is_integer() || !(&scale % &denominator).is_zero() {
        return None;
    }
    let digits = format!("{:0>1$}", (value.numerator() * (scale / denominator)).to_string(), places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let fraction = fraction.trim_end_matches('0');
    let significant = fraction.trim_start_matches('0');
    let zeros = fraction.len() - significant.len();
    Some(match significant.split_at(1) {
        _ if whole != "0" || zeros <= MOST_ZEROS => format!("{whole}.{fraction}"),
        (first, "") => format!("{first}e-{}", zeros + 1),
        (first, rest) => format!("{first}.{rest}e-{}", zeros + 1),
    })
}
