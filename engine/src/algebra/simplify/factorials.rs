//! Factorials, gamma functions and binomial coefficients whose arguments are whole numbers apart.

use super::candidates::Forms;
use super::products::powers;
use crate::algebra::{Field, Identities, Order, decide};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// All are written by the least factorials, and what is left takes in its neighbours again.
pub(super) fn cancelled(context: &Context, normal: &Expr) -> Result<Forms> {
    let calls = |function| Vec::from_iter(normal.tokens().filter(move |view| view.function() == Some(function)));
    let (factorials, gammas) = (calls(Func::Factorial), calls(Func::Gamma));
    let mut binomials = calls(Func::Binomial);
    binomials.retain(|call| call.last().number().is_none());
    if factorials.len() + gammas.len() + binomials.len() == 0 || normal.view().function().is_some() {
        return Ok(Vec::new());
    }
    let is_shift = |a: &Expr, b: &Expr| {
        Ok::<_, crate::Error>(context.normal(&(a - b))?.view().number().is_some_and(|gap| gap.is_integer()))
    };
    // Whether the input is undefined wherever this has a pole of its factorial.
    let is_guarded = |argument: &Expr| {
        let known = factorials
            .iter()
            .map(|call| call.last().copied())
            .chain(gammas.iter().map(|call| call.last().copied() - 1));
        let gaps = known.map(|known| Ok(context.normal(&(argument - known))?.view().number()));
        Ok::<_, crate::Error>(
            gaps.collect::<Result<Vec<_>>>()?.iter().flatten().any(|gap| gap.is_integer() && !gap.is_negative()),
        )
    };
    // At a negative whole `n`, only the identities that shift both arguments hold, and not the symmetry. That also makes
    // `binomial(n, n)` differ from 1 there.
    for call in &binomials {
        let (n, k) = (call.sides().0.copied(), call.last().copied());
        let is_alike = is_shift(&n, &binomials[0].sides().0.copied())? && is_shift(&k, &binomials[0].last().copied())?;
        let is_natural = || Ok::<_, crate::Error>(decide::signs(context, &n)?.is(Signs::NOT_NEGATIVE));
        if (!is_alike || is_shift(&n, &k)?) && !is_guarded(&n)? && !is_natural()? {
            return Ok(Vec::new());
        }
    }
    let factorial = |argument: Expr| argument.through(Func::Factorial);
    let rewritten = normal.replace(|view| match view.function()? {
        Func::Gamma => Some(factorial(view.last().copied() - 1)),
        Func::Binomial if view.last().number().is_none() => {
            let (n, k) = (view.sides().0.copied(), view.last().copied());
            Some(factorial(n.clone()) / (factorial(&n - &k) * factorial(k)))
        }
        _ => None,
    });
    let field = Field::formal(context, Identities { factorials: true, ..Identities::default() });
    let least = context.normal(&field.factored(&field.read(&rewritten)?, Order::Descending)?)?;
    let mut forms = vec![with_neighbours(context, least, true)?];
    for (top, [first, second]) in triples(&forms[0]) {
        let keeps_lower = binomials
            .first()
            .map_or(Ok(first.weight() <= second.weight()), |call| is_shift(&first, &call.last().copied()))?;
        if keeps_lower && context.normal(&(&top - &first - &second))?.is_int(0) {
            let unit =
                Expr::call(Func::Binomial, &[&top, &first]) * factorial(first) * factorial(second) / factorial(top);
            forms.push(context.normal(&(&forms[0] * unit))?);
        }
    }
    // A factorial that the input did not have could have a pole where that is defined.
    let mut kept = Forms::new();
    for form in forms {
        let mut is_safe = true;
        for call in form.tokens().filter(|view| view.function() == Some(Func::Factorial) && !binomials.is_empty()) {
            is_safe &= is_guarded(&call.last().copied())?;
        }
        let as_gamma = |view: View<'_>| {
            (view.function() == Some(Func::Factorial) && factorials.is_empty())
                .then(|| (view.last().copied() + 1).through(Func::Gamma))
        };
        kept.extend(is_safe.then(|| (Rule::Factorials, form.replace(as_gamma))));
    }
    Ok(kept)
}

/// A quotient of binomial coefficients can have a value where its rational form has a divisor that is zero.
pub(super) fn rely_on_new_divisors(context: &Context, input: &Expr, result: &Expr) -> Result<()> {
    let binomials = |expr: &Expr| {
        expr.tokens().filter(|view| view.function() == Some(Func::Binomial) && view.last().number().is_none()).count()
    };
    if binomials(result) < binomials(input) {
        let divisors = |expr: &Expr| {
            let mut guards = decide::guards(context, expr, false)?;
            guards.retain(|guard| guard.place.token() == Token::Div);
            decide::conditions_of(context, &guards)
        };
        let old = divisors(input)?;
        context.rely_on(divisors(result)?.into_iter().filter(|condition| !old.contains(condition)));
    }
    Ok(())
}

/// A product in normal form with `(u + 1)!` for `u!*(u + 1)`. That is defined wherever the product was.
pub(crate) fn with_higher_factorials(context: &Context, product: Expr) -> Result<Expr> {
    with_neighbours(context, product, false)
}

/// `u!*(u + 1)` is `(u + 1)!`, and `u!/u` is `(u - 1)!`, as long as that makes a product shorter.
fn with_neighbours(context: &Context, mut product: Expr, may_lower: bool) -> Result<Expr> {
    loop {
        let mut shorter = None;
        for (call, times) in powers(&product)
            .into_iter()
            .filter(|power| power.0.function() == Some(Func::Factorial) && power.1.is_integer())
        {
            let argument = call.last().copied();
            let above = (&argument + 1).through(Func::Factorial) / (&argument + 1);
            // Below the bar, a lower factorial would bring a pole where the quotient has a zero.
            let below =
                (may_lower && times.is_positive()).then(|| (&argument - 1).through(Func::Factorial) * &argument);
            for same in [above].into_iter().chain(below) {
                let field = Field::formal(context, Identities::default());
                let value = field.read(&(&product * (same / call.copied()).pow(Expr::number(&times))))?;
                let form = context.normal(&field.factored(&value, Order::Descending)?)?;
                shorter =
                    shorter.or(Some(form).filter(|form| form.view().factors().len() < product.view().factors().len()));
            }
        }
        let Some(shorter) = shorter else { return Ok(product) };
        product = shorter;
    }
}

/// The arguments of a factorial above the bar and of two below it, in each order.
fn triples(product: &Expr) -> Vec<(Expr, [Expr; 2])> {
    let mut sides = [Vec::new(), Vec::new()];
    for (call, times) in
        powers(product).into_iter().filter(|power| power.0.function() == Some(Func::Factorial) && power.1.is_integer())
    {
        let copies = if times.is_unit() { 1 } else { 2 };
        sides[usize::from(times.is_negative())].extend(std::iter::repeat_n(call.last().copied(), copies));
    }
    let [above, below] = &sides;
    let pairs = (0..below.len())
        .flat_map(|i| (0..below.len()).filter(move |&j| j != i).map(move |j| [below[i].clone(), below[j].clone()]));
    pairs.flat_map(|pair| above.iter().map(move |top| (top.clone(), pair.clone()))).collect()
}
