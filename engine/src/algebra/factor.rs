//! Factoring an expression. High powers are never multiplied out further than the terms of a sum differ in them.

use super::field::is_symbolic_power;
use super::{Field, Identities, Order, Scalar, decide};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Token, View};
use crate::hash::IndexMap;
use crate::poly::{Factored, Poly};
use crate::rewrite::Context;

/// A lower power of a sum is multiplied out.
const HIGH: i64 = 8;

/// A value times powers of irreducible polynomials.
struct Product {
    rest: Scalar,
    powers: IndexMap<Poly, i64>,
}

enum Task<'a> {
    Visit(View<'a>),
    Negate,
    Raise(i64),
    Multiply(usize),
    Add(usize),
}

pub(crate) fn factor(context: &Context, expr: &Expr) -> Result<Expr> {
    decide::check_defined(context, expr, &[], false)?;
    factor_normal(context, &context.normal(expr)?)
}

/// The same for an expression in normal form.
pub(super) fn factor_normal(context: &Context, normal: &Expr) -> Result<Expr> {
    let is_power_of_number =
        |view: &View<'_>| view.token() == Token::Pow && view.sides().0.number().is_some() && !view.is_constant();
    // That identity would split the logarithms as well.
    let logarithms = normal.tokens().any(|view| is_power_of_number(&view))
        && !normal.has(|token| matches!(token, Token::Call(Func::Log, _)));
    if logarithms || normal.tokens().any(is_symbolic_power) {
        let identities = Identities { powers: true, logarithms, ..Identities::default() };
        let product = with_powers_collected(context, &factor_with(context, normal, identities)?)?;
        // `x^(a - 1) + 1` is not to be divided by `x`.
        let divisors =
            |expr: &Expr| expr.tokens().filter(|view| view.token() == Token::Div && !view.last().is_constant()).count();
        if divisors(&product) <= divisors(normal) {
            return Ok(product);
        }
    }
    factor_with(context, normal, Identities::default())
}

fn factor_with(context: &Context, normal: &Expr, identities: Identities) -> Result<Expr> {
    let field = Field::formal(context, identities);
    field.survey(normal.view())?;
    let Product { rest, powers } = read(&field, normal)?;
    if rest.is_zero() {
        return Ok(Expr::default());
    }
    let side = |content: &Poly, sign: i64| {
        let factor =
            |(factor, power): (&Poly, &i64)| Ok((factor.clone(), u32::try_from(power * sign).map_err(|_| too_high())?));
        let factors = powers.iter().filter(|entry| entry.1 * sign > 0).map(factor).collect::<Result<_>>()?;
        field.write_product(Factored { content: content.lead(), factors }, Order::Descending)
    };
    Ok(Expr::tidy_product([side(&rest.numerator(), 1)? / side(&rest.denominator(), -1)?]))
}

/// `x^a/x^2` is `x^(a - 2)`. The sums keep their order.
fn with_powers_collected(context: &Context, product: &Expr) -> Result<Expr> {
    let factors = product.view().factors();
    let bases = Vec::from_iter(
        factors
            .iter()
            .map(|factor| factor.0.unsigned().0)
            .filter(|&factor| is_symbolic_power(factor))
            .map(|power| power.sides().0),
    );
    let has_base = |factor: View<'_>| {
        bases.iter().any(|base| base.is_same(factor) || factor.token() == Token::Pow && base.is_same(factor.sides().0))
    };
    let (powers, others): (Vec<_>, Vec<_>) =
        factors.iter().partition(|factor| has_base(factor.0.unsigned().0) || factor.0.is_constant());
    let written = |&(factor, divides): &(View<'_>, bool)| if divides { 1 / factor.copied() } else { factor.copied() };
    let collected = context.normal(&powers.into_iter().map(written).product())?;
    Ok(Expr::tidy_product([collected].into_iter().chain(others.into_iter().map(written))))
}

fn too_high() -> Error {
    Error::unsupported("a multiplicity is 2^32 or more")
}

fn as_whole_power(view: View<'_>) -> Option<(View<'_>, i64)> {
    let power = (view.token() == Token::Pow).then(|| view.last().number()?.to_i64())??;
    (power < 1 << 31).then(|| (view.sides().0, power))
}

/// Factored to the end, so that the rest is a number. Each factor of the whole is factored alone.
fn read(field: &Field<'_>, normal: &Expr) -> Result<Product> {
    let is_high = |view: &View<'_>| {
        as_whole_power(*view)
            .is_some_and(|(base, power)| power >= HIGH && matches!(base.token(), Token::Add | Token::Sub))
    };
    let highs: Vec<usize> = normal.tokens().filter(is_high).map(View::index).collect();
    let has_high = |view: View<'_>| {
        highs.get(highs.partition_point(|&high| high < view.left_bound())).is_some_and(|&high| high <= view.index())
    };
    let mut tasks = Vec::new();
    let mut values = Vec::<Product>::new();
    plan_product(normal.view(), true, &mut tasks);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Visit(view) => match view.token() {
                Token::Add | Token::Sub if has_high(view) => plan_sum(view, &mut tasks),
                Token::Mul | Token::Div | Token::Neg if has_high(view) => plan_product(view, false, &mut tasks),
                Token::Pow if has_high(view) && as_whole_power(view).is_some() => plan_product(view, true, &mut tasks),
                _ => values.push(Product { rest: field.read_normal(view)?, powers: IndexMap::default() }),
            },
            Task::Negate => values.last_mut().into_iter().for_each(|top| top.rest = -&top.rest),
            Task::Raise(power) => values.last_mut().map_or(Ok(()), |top| top.raise(power, field))?,
            Task::Multiply(count) => {
                let factors = values.split_off(values.len() - count);
                values.push(Product::multiply(factors, field)?);
            }
            Task::Add(count) => {
                let terms = values.split_off(values.len() - count);
                values.push(Product::add(terms, field)?);
            }
        }
    }
    Ok(values.swap_remove(0))
}

fn plan_sum<'a>(sum: View<'a>, tasks: &mut Vec<Task<'a>>) {
    let terms = sum.terms();
    tasks.push(Task::Add(terms.len()));
    for (term, is_subtracted) in terms.into_iter().rev() {
        tasks.extend(is_subtracted.then_some(Task::Negate));
        tasks.push(Task::Visit(term));
    }
}

/// With `splits`, each factor is factored.
fn plan_product<'a>(product: View<'a>, splits: bool, tasks: &mut Vec<Task<'a>>) {
    let factors = product.factors();
    tasks.push(Task::Multiply(factors.len()));
    for (factor, divides) in factors.into_iter().rev() {
        let (factor, is_negated) = factor.unsigned();
        let (base, power) = as_whole_power(factor).filter(|_| splits || divides).unwrap_or((factor, 1));
        tasks.extend(is_negated.then_some(Task::Negate));
        tasks.extend((splits || divides).then_some(Task::Raise(if divides { -power } else { power })));
        tasks.push(Task::Visit(base));
    }
}

impl Product {
    /// Factors the rest first, which leaves a number of it.
    fn raise(&mut self, exponent: i64, field: &Field<'_>) -> Result<()> {
        let mut content = Scalar::ONE;
        for (part, sign) in [(self.rest.numerator(), 1), (self.rest.denominator(), -1)] {
            let factored = part.factor(field.budget)?;
            content = field.mul(&content, &field.pow(&factored.content.into(), sign)?)?;
            for (factor, times) in factored.factors {
                *self.powers.entry(factor).or_default() += sign * i64::from(times);
            }
        }
        self.rest = field.pow(&content, exponent)?;
        for power in self.powers.values_mut() {
            *power = power.checked_mul(exponent).filter(|power| power.abs() < 1 << 32).ok_or_else(too_high)?;
        }
        Ok(())
    }

    fn multiply(factors: Vec<Self>, field: &Field<'_>) -> Result<Self> {
        let mut all = Self { rest: Scalar::ONE, powers: IndexMap::default() };
        for Self { rest, powers } in factors {
            field.budget.spend(cost::LOOKUP * powers.len() as u64)?;
            all.rest = field.mul(&all.rest, &rest)?;
            powers.into_iter().for_each(|(factor, power)| *all.powers.entry(factor).or_default() += power);
        }
        Ok(all)
    }

    /// The least power of each polynomial stays outside.
    fn add(terms: Vec<Self>, field: &Field<'_>) -> Result<Self> {
        let power_in = |term: &Self, factor: &Poly| term.powers.get(factor).copied().unwrap_or(0);
        let mut least = IndexMap::<Poly, i64>::default();
        for factor in terms.iter().flat_map(|term| term.powers.keys()) {
            if !least.contains_key(factor) {
                field.budget.spend(cost::LOOKUP * terms.len() as u64)?;
                least.insert(factor.clone(), terms.iter().map(|term| power_in(term, factor)).min().unwrap_or(0));
            }
        }
        let inside = |term: &Self| {
            least.iter().try_fold(term.rest.clone(), |all, (factor, least)| match power_in(term, factor) - least {
                0 => Ok(all),
                excess => field.mul(&all, &field.pow(&field.polynomial(factor.clone())?, excess)?),
            })
        };
        let rest = field.sum(terms.iter().map(inside).collect::<Result<_>>()?)?;
        least.retain(|_, power| *power != 0);
        Ok(Self { rest, powers: least })
    }
}
