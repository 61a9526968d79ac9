//! Putting a candidate back into the equation.

use super::sides;
use crate::algebra::decide;
use crate::algebra::simplify::simplify;
use crate::caveat::Condition;
use crate::error::Result;
use crate::expr::{Expr, Signs};
use crate::print::document::{Explanation, Sentence, sentence};
use crate::rewrite::Context;

/// A longer value is not shown within a sentence.
const LONGEST: usize = 60;

pub struct Trial<'a> {
    pub equation: &'a Expr,
    pub name: &'a str,
    pub value: &'a Expr,
}

impl Trial<'_> {
    fn candidate(&self) -> Sentence {
        (Expr::symbol(self.name), self.value.clone()).into()
    }

    /// The values of the two sides, unless one is undefined.
    fn sides(&self, context: &Context) -> Result<Option<[Expr; 2]>> {
        let (left, right) = sides(self.equation);
        let at_value = |side: Expr| decide::evidence(simplify(context, &side.with_values(&[(self.name, self.value)])));
        Ok(at_value(left)?.zip(at_value(right)?).map(Into::into))
    }

    pub fn passed(&self, context: &Context, steps: &mut Explanation) -> Result<()> {
        if let Some([value, _]) = self.sides(context)?.filter(|[left, right]| left == right && left.len() < LONGEST) {
            steps.say(sentence!["At ", self.candidate(), " both sides are ", value, ", so it is a solution."]);
        }
        Ok(())
    }

    /// `assumed` are the assumptions on the unknown.
    pub fn failed(&self, context: &Context, steps: &mut Explanation, assumed: &[Condition]) -> Result<()> {
        for known in assumed {
            let at_value = Condition::new(known.expr().with_values(&[(self.name, self.value)]), known.relation());
            if decide::evidence(decide::needed(context, vec![at_value]))?.flatten().is_none() {
                steps.say(self.dropped(sentence!["it does not have ", known.in_words()]));
                return Ok(());
            }
        }
        let is_real = |value: &Expr| Ok::<_, crate::Error>(decide::signs(context, value)? != Signs::NOT_REAL);
        steps.say(self.dropped(match self.sides(context)? {
            Some([left, right]) if is_real(self.value)? && is_real(&left)? != is_real(&right)? => {
                format!("the {} side is then not real", if is_real(&left)? { "right" } else { "left" }).into()
            }
            None => "the equation is undefined there".into(),
            Some([left, right]) if left == right => "the equation is undefined there".into(),
            Some([left, right]) => sentence!["the left side is then ", left, ", and the right side ", right],
        }));
        Ok(())
    }

    pub fn dropped(&self, why: impl Into<Sentence>) -> Sentence {
        sentence!["The candidate ", self.candidate(), " is dropped, since ", why, "."]
    }
}
