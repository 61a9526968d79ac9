//! The quadratic formula, with its discriminant.

use super::forms::polynomial;
use crate::algebra::{Field, Scalar};
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::print::document::{Explanation, Formula, Sentence, sentence};
use crate::print::marks::Mark;

/// Shows the roots of the quadratic `f` in `unknown`. With `is_real`, it stops at a negative discriminant.
pub(crate) fn explain(
    steps: &mut Explanation,
    field: &Field<'_>,
    f: &[Scalar],
    unknown: &Expr,
    is_real: bool,
) -> Result<()> {
    let (coefficients, whole) = polynomial(field, f, unknown)?;
    let [c, b, a] = &coefficients[..] else { return Ok(()) };
    let value = |expr: &Expr| field.write(&field.read(expr)?);
    let root = |of: &Expr| field.write(&field.square_root(&field.read(of)?)?);
    if b.is_int(0) {
        let square = value(&(-c / a))?;
        steps.advance("Solve for the square:", [(unknown.clone().pow(2), square.clone())]);
        if is_real && square.view().number().is_some_and(|square| square.is_negative()) {
            steps.say("No real number has a negative square.");
        } else {
            steps.show(
                "Take the square roots:",
                [Formula::chain([unknown.clone(), both_signs(&0.into(), &root(&square)?)])],
            );
        }
        return Ok(());
    }
    let is_free = |letters: &[&str; 3], own: [&Expr; 3]| {
        letters.iter().zip(own).all(|(letter, own)| !whole.holds(letter) || own.view().symbol() == Some(letter))
    };
    let letters = [["a", "b", "c"], ["A", "B", "C"]].into_iter().find(|letters| is_free(letters, [a, b, c]));
    let [any_a, any_b, any_c] = letters.unwrap_or(["a_2", "a_1", "a_0"]).map(Expr::symbol);
    let delta = Expr::symbol(&Expr::fresh_letter(&["D", "Delta"], [&whole]));
    let formula = |a: &Expr, b: &Expr, c: &Expr| b.clone().pow(2) - 4 * a * c;
    let discriminant = value(&formula(a, b, c))?;
    let pairs = [(&any_a, a), (&any_b, b), (&any_c, c)].into_iter().filter(|pair| pair.0 != pair.1);
    let pairs = Vec::from_iter(pairs.map(|(letter, value)| (letter.clone(), value.clone())));
    let equation = Formula::from((whole, Expr::default()));
    let subject = if steps.ends_with(std::slice::from_ref(&equation)) {
        "This".into()
    } else {
        sentence!["The equation ", equation]
    };
    let having = if pairs.is_empty() { Sentence::default() } else { sentence![", with ", Sentence::listing(pairs)] };
    steps.show(
        sentence![subject, " is a quadratic", having, ". Its discriminant is"],
        [Formula::chain([delta.clone(), formula(&any_a, &any_b, &any_c), formula(a, b, c), discriminant.clone()])],
    );
    if is_real && discriminant.view().number().is_some_and(|value| value.is_negative()) {
        steps.say("That is negative, so the quadratic has no real root.");
        return Ok(());
    }
    let (middle, width) = (value(&-b)?, value(&(2 * a))?);
    let general = both_signs(&-any_b, &delta.through(Func::Sqrt)) / (2 * any_a);
    let mut forms =
        vec![unknown.clone(), general, both_signs(&middle, &discriminant.clone().through(Func::Sqrt)) / &width];
    let spread = root(&discriminant)?;
    forms.push(both_signs(&middle, &spread) / &width);
    let halved = [value(&(&middle / &width))?, value(&(&spread / &width))?];
    if halved.iter().all(|half| !half.has(|token| token == crate::expr::Token::Div)) {
        forms.push(both_signs(&halved[0], &halved[1]));
    }
    steps.show("By the quadratic formula:", [Formula::chain(forms)]);
    Ok(())
}

fn both_signs(middle: &Expr, spread: &Expr) -> Expr {
    let spread = if spread.is_negative() { spread.negated() } else { spread.clone() };
    if middle.is_int(0) { Mark::PlusMinus.on(&[&spread]) } else { Mark::PlusMinus.on(&[middle, &spread]) }
}
