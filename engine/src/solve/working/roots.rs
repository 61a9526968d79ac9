//! The roots of one factor.

use super::forms::{Letter, polynomial};
use super::{is_zero, quadratic, spelled};
use crate::algebra::{Field, Scalar};
use crate::error::Result;
use crate::expr::Expr;
use crate::print::document::{Explanation, Formula, sentence};

pub struct Roots<'a> {
    pub field: &'a Field<'a>,
    /// Monic, in `unknown`, which may be a call.
    pub f: &'a [Scalar],
    pub unknown: &'a Expr,
    pub values: &'a [Expr],
    pub is_real: bool,
    pub counter: &'a str,
}

impl Roots<'_> {
    /// `method` is the solver's word for a formula above the second degree.
    pub fn explain(&self, steps: &mut Explanation, method: &str, letter: Option<&Letter>) -> Result<()> {
        let field = self.field;
        let shown = letter.and_then(|letter| letter.for_call(field, self.unknown)).unwrap_or(self.unknown.clone());
        let root = |value: &Expr| Ok(Formula::from((shown.clone(), spelled(field.context, value, self.counter)?)));
        let roots = self.values.iter().map(root).collect::<Result<Vec<_>>>()?;
        match self.f {
            [_, _] => steps.add(sentence!["Solve for ", &shown, ":"], roots),
            [_, _, _] => quadratic::explain(steps, field, self.f, &shown, self.is_real)?,
            _ => {
                let whole = polynomial(field, self.f, &shown)?.1;
                steps.advance("Now take", [is_zero(whole.clone())]);
                if let [c, odd, b, other, a] = self.f
                    && odd.is_zero()
                    && other.is_zero()
                    && !b.is_zero()
                {
                    let square = Expr::symbol(&Expr::fresh_letter(&["u", "t", "w"], [&whole]));
                    let outer = [c.clone(), b.clone(), a.clone()];
                    let substituted = is_zero(polynomial(field, &outer, &square)?.1);
                    steps.show(sentence!["Substitute ", (square.clone(), shown.clone().pow(2)), ":"], [substituted]);
                    quadratic::explain(steps, field, &outer, &square, false)?;
                    steps.advance("Take the square roots of each value:", roots);
                } else if roots.is_empty() {
                    steps.say("It has no real root.");
                } else {
                    steps.advance(method, roots);
                }
            }
        }
        Ok(())
    }
}
