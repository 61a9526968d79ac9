//! How a divisor with square roots is cleared by hand, for the worked steps.

use crate::algebra::{Field, Identities, Order};
use crate::error::Result;
use crate::expr::{Expr, Token};
use crate::print::document::{Sentence, sentence};
use crate::rewrite::Context;

/// Each conjugate takes one root out of the divisor. With more than so many, the steps would not be read.
const MOST_ROOTS: usize = 4;

/// The forms that a quotient of surds goes through until its divisor is rational. There are none if that is no sum.
pub(super) fn stages(context: &Context, quotient: &Expr) -> Result<Vec<(Sentence, Expr)>> {
    let mut stages = Vec::new();
    if quotient.view().token() != Token::Div {
        return Ok(stages);
    }
    let field = Field::formal(context, Identities::default());
    let (mut above, mut below) = (quotient.view().sides().0.copied(), quotient.view().last().copied());
    let mut divisor = field.read(&below)?;
    while divisor.numerator().len() > 1
        && divisor.numerator().variables().len() <= MOST_ROOTS
        && field.is_sum_of_surds(&divisor)
        && let Some(root) = field.last_square_root(&divisor.numerator())
    {
        let mirrored = field.fraction(divisor.numerator().reflected(root), divisor.denominator().into_owned())?;
        let conjugate = field.expanded(&mirrored, Order::Descending)?;
        let rule = sentence!["Multiply above and below by the conjugate ", &conjugate, ":"];
        above = Expr::tidy_product([above, conjugate.clone()]);
        stages.push((rule, &above / (&below * conjugate)));
        divisor = field.mul(&divisor, &mirrored)?;
        below = field.expanded(&divisor, Order::Descending)?;
        stages.push(("The divisor is a difference of two squares:".into(), &above / &below));
    }
    Ok(stages)
}
