//! Written form to normal form, in two scans. The first, from the head back, finds what each token's parent does with
//! it. The second runs the tokens on the builder, and closes a chain of `+ -` or `* /` once, as a whole.

mod steer;

use std::ops::Range;

use super::builder::Builder;
use super::parts::{Head, Id, Ratio};
use super::rule::Rule;
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::number::Number;

/// What a token's parent does with its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Role {
    #[default]
    Plain,
    Negated,
    Divisor,
    /// The divisor of a divisor: it multiplies, but may not be zero.
    Nonzero,
    /// The parent reads it where it stands: a literal exponent, or the base `e`.
    Skipped,
}

impl Role {
    #[inline(always)]
    fn play(self, builder: &mut Builder) -> Result<()> {
        match self {
            Self::Plain | Self::Skipped => {}
            Self::Negated => builder.negate(),
            Self::Divisor => builder.invert()?,
            Self::Nonzero if builder.coefficient().is_zero() => return Err(Error::division_by_zero()),
            Self::Nonzero => builder.fired.add(Rule::NestFractions),
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    role: Role,
    /// Whether it is an operator of its parent's chain, to whose operands it passes its role on.
    is_link: bool,
}

/// Told of each closed subexpression, which is then the builder's top operand.
pub(super) type Observer<'a> = &'a mut dyn FnMut(View<'_>, &mut Builder) -> Result<()>;

/// The buffers of the scans, kept between runs.
#[derive(Debug, Default)]
pub(super) struct Normalizer {
    places: Vec<Place>,
    /// For each token, the builder's depth when it was reached.
    depths: Vec<u32>,
    /// For each name of the expression in hand, its variable or its value, once it has been met.
    slots: Vec<Option<Id>>,
    /// For each name of the builder, the value that takes its place.
    values: Vec<Option<Id>>,
    /// The bound variables in scope, by their names in the expression in hand, with a value while a range is run through.
    indices: Vec<(u32, Option<Number>)>,
}

impl Normalizer {
    pub fn clear_values(&mut self) {
        self.values.clear();
    }

    /// Gives a name a value in all later runs.
    pub fn bind(&mut self, name: &str, value: Id, builder: &mut Builder) {
        let name = builder.parts.tables.intern(name) as usize;
        self.values.resize(self.values.len().max(name + 1), None);
        self.values[name] = Some(value);
    }

    /// Pushes `expr` as one operand.
    pub fn run(&mut self, expr: &Expr, builder: &mut Builder, mut observer: Option<Observer<'_>>) -> Result<()> {
        builder
            .budget
            .spend(cost::TOKEN * expr.len() as u64 + cost::LOOKUP * (1 + expr.tables().name_count() as u64))?;
        self.find_places(expr);
        self.slots.clear();
        self.slots.resize(expr.tables().name_count(), None);
        self.depths.resize(self.depths.len().max(expr.len()), 0);
        self.indices.clear();
        if expr.has(|token| matches!(token, Token::Call(function, _) if function.steers())) {
            return self.steer(expr, builder, observer);
        }
        self.scan(expr, 0..expr.len(), builder, &mut observer)
    }

    /// Runs some tokens in turn.
    fn scan(
        &mut self,
        expr: &Expr,
        range: Range<usize>,
        builder: &mut Builder,
        observer: &mut Option<Observer<'_>>,
    ) -> Result<()> {
        for (at, &token) in range.clone().zip(&expr.code().tokens()[range]) {
            let Place { role, is_link } = self.places[at];
            self.depths[at] = builder.depth() as u32;
            if is_link || role == Role::Skipped {
                continue;
            }
            match token {
                Token::Small(_, value) => builder.number(Number::Small(value.into(), 1)),
                Token::Symbol(name) => self.push_variable(expr, name, builder)?,
                Token::Bound(name) if !self.indices.is_empty() => {
                    match self.indices.iter().rfind(|index| index.0 == name) {
                        Some((_, Some(value))) => builder.number(value.clone()),
                        _ => push_leaf(builder.parts.tables.import(token, expr.tables()), builder)?,
                    }
                }
                _ if expr.grasps()[at] == 0 => push_leaf(builder.parts.tables.import(token, expr.tables()), builder)?,
                _ => {
                    let view = expr.at(at);
                    let count = builder.depth() - self.depths[view.left_bound()] as usize;
                    if observer.is_some() && matches!(token, Token::Mul | Token::Div) {
                        builder.name_coefficient_rules(count);
                    }
                    close(view, count, builder)?;
                    if let Some(observer) = observer.as_mut().filter(|_| self.indices.is_empty()) {
                        observer(view, builder)?;
                    }
                }
            }
            role.play(builder)?;
        }
        Ok(())
    }

    fn find_places(&mut self, expr: &Expr) {
        let tokens = expr.code().tokens();
        let lefts = &expr.left_bounds()[..tokens.len()];
        self.places.clear();
        self.places.resize(tokens.len(), Place::default());
        let places = &mut self.places[..tokens.len()];
        for at in (1..tokens.len()).rev() {
            let Place { role, is_link } = places[at];
            let role = if is_link || role == Role::Skipped { role } else { Role::Plain };
            let left = || lefts[at - 1] as usize - 1;
            let (opposed, is_sum) = match (tokens[at], role) {
                (_, Role::Skipped) => continue,
                (Token::Add, _) => (role, true),
                (Token::Mul, _) => (role, false),
                (Token::Sub, Role::Negated) => (Role::Plain, true),
                (Token::Sub, _) => (Role::Negated, true),
                (Token::Div, Role::Divisor) => (Role::Nonzero, false),
                (Token::Div, _) => (Role::Divisor, false),
                (Token::Pow, _) => {
                    if literal_exponent(expr.at(at)).is_some() {
                        places[left() + 1..at].iter_mut().for_each(|place| place.role = Role::Skipped);
                    } else if tokens[left()] == Token::Constant(Constant::E) {
                        places[left()].role = Role::Skipped;
                    }
                    continue;
                }
                _ => continue,
            };
            let is_link = |operand: usize| match tokens[operand] {
                Token::Add | Token::Sub => is_sum,
                Token::Mul | Token::Div => !is_sum,
                _ => false,
            };
            places[left()] = Place { role, is_link: is_link(left()) };
            places[at - 1] = Place { role: opposed, is_link: is_link(at - 1) };
        }
    }

    #[inline(always)]
    fn push_variable(&mut self, expr: &Expr, name: u32, builder: &mut Builder) -> Result<()> {
        let id = *self.slots[name as usize].get_or_insert_with(|| {
            let name = builder.parts.tables.intern(expr.tables().name(name));
            self.values.get(name as usize).copied().flatten().unwrap_or_else(|| builder.parts.symbol(name))
        });
        if !self.values.is_empty() {
            return builder.push_needed(id);
        }
        builder.factor(id, Ratio::ONE);
        Ok(())
    }
}

#[inline(always)]
fn literal_exponent(power: View<'_>) -> Option<Number> {
    match power.last().token() {
        Token::Small(_, exponent) => Some(Number::Small(exponent.into(), 1)),
        Token::Neg | Token::Div => power.last().number().filter(|exponent| matches!(exponent, Number::Small(..))),
        _ => None,
    }
}

/// Pushes a leaf that is no free variable. The token refers to the builder's tables.
pub(super) fn push_leaf(token: Token, builder: &mut Builder) -> Result<()> {
    let tables = &builder.parts.tables;
    match token {
        Token::Constant(constant) => builder.constant(constant)?,
        Token::Decimal(spelling) => builder.number(Number::from_decimal(tables.name(spelling), &builder.budget)?),
        Token::Bound(name) => {
            let variable = builder.parts.intern(Head::Bound(name), &[]);
            builder.factor(variable, Ratio::ONE);
        }
        _ => builder.number(tables.number(token).unwrap_or_default()),
    }
    Ok(())
}

/// Applies the head of `view` to the top `count` operands.
#[inline(always)]
fn close(view: View<'_>, count: usize, builder: &mut Builder) -> Result<()> {
    match view.token() {
        Token::Add | Token::Sub => builder.add(count),
        Token::Mul | Token::Div => builder.multiply(count),
        Token::Pow if count == 1 => match literal_exponent(view) {
            Some(exponent) => builder.raise(&exponent),
            None => builder.call(Func::Exp),
        },
        token => apply(builder.parts.tables.import(token, view.expr().tables()), builder),
    }
}

/// Applies a call, or an operator that makes no chain. The token refers to the builder's tables.
#[inline]
pub(super) fn apply(token: Token, builder: &mut Builder) -> Result<()> {
    match token {
        Token::Neg => {
            builder.fired.add_if(builder.coefficient().is_negative(), Rule::Signs);
            builder.negate();
            Ok(())
        }
        Token::Pow => builder.power(),
        Token::Bang => builder.call(Func::Factorial),
        Token::Call(Func::Sqrt, 2) => builder.swap().and_then(|()| builder.call(Func::Root)),
        Token::Call(Func::Log, 2) => builder.log_to_base(),
        Token::Call(function, count @ 3..) if function.row().folds => {
            (1..count).try_for_each(|_| builder.call(function))
        }
        Token::Call(function, _) => builder.call(function),
        Token::Apply(count, name) => builder.wrap(Head::Apply(name), count.into()),
        _ => builder.wrap(Head::Pair, 2),
    }
}
