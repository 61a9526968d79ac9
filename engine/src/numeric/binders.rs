//! `rootof` and `rootsum`: reading the polynomial, and evaluating at its roots.

use std::sync::Arc;

use super::evaluation::Scope;
use super::memo::Known;
use super::monomial::Monomial;
use super::roots::{Polynomial, RealRoots, Roots};
use super::separation::{Measure, Tower};
use super::value::{Form, Value, tokens};
use super::{Arithmetic, Ball, Complex};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::function::Class;
use crate::expr::{Expr, Func, Token, View};
use crate::number::Number;

/// The bound on the recursion through binders within binders.
const DEEPEST: usize = 8;

/// Coefficients are kept exact up to this length.
const COEFFICIENT_BITS: u64 = 1 << 20;

/// The numbers that root finding keeps for each degree.
const NUMBERS_PER_ROOT: usize = 8;

impl Arithmetic<'_> {
    pub(super) fn binder<'e>(&self, call: View<'e>, scope: Scope<'_>, tower: &mut Tower<'e>) -> Result<Value> {
        if scope.depth == DEEPEST {
            return Err(Error::unsupported(format!(
                "cannot approximate more than {DEEPEST} nested calls that bind a variable"
            )));
        }
        if let Token::Call(function @ (Func::Sum | Func::Product), _) = call.token() {
            return self.over_range(call, function, scope);
        }
        let (variable, last) = call.sides();
        let polynomial = call.expr().at(variable.left_bound() - 1);
        let all_roots = || self.roots_of(polynomial, variable.token(), scope.depth);
        if matches!(call.token(), Token::Call(Func::RootSum, _)) {
            let ball = self.sum_over(&*all_roots()?, variable.token(), last, scope)?;
            let is_constant = scope.variables.last().is_none_or(|outer| !mentions(call, outer.0));
            return Ok(Value { is_mirrored: is_constant && ball.is_real(), ball, form: Form::Unknown, fault: None });
        }
        let place = last.number().and_then(|k| usize::try_from(k.to_i64()?).ok()?.checked_sub(1));
        // A root times the leading coefficient is an algebraic integer, whose conjugates come from the other roots.
        let mut algebraic = |place, degree: usize, leading_bits: Option<f64>, largest: i64| {
            let measure = leading_bits.and_then(|bits| Measure::new(bits + largest.max(0) as f64, bits, 1));
            let measure = measure.and_then(|measure| tower.root_of(measure, tokens(polynomial), place, degree as u64));
            measure.map_or(Form::Unknown, Form::Algebraic)
        };
        if let Some(real) = self.real_roots_of(polynomial, variable.token(), scope.depth)?
            && let Some(place) = place.filter(|&place| place < real.count())
        {
            let form = algebraic(place, real.degree(), Some(real.leading_bits), real.magnitude);
            return Ok(Value::constant(Complex::real(real.enclose(place, self)?), form));
        }
        let roots = all_roots()?;
        let degree = roots.balls.len();
        let place = place.filter(|&place| place < degree).ok_or_else(|| {
            Error::invalid(format!("the third argument of `rootof` must be a whole number from 1 to {degree}"))
        })?;
        let ball = roots.balls[place].rounded(self.precision);
        if place >= roots.proved {
            // The place may stand for another root the next time, so it cannot name a radical.
            self.memo.note_unproved_order();
            return Ok(Value::constant(ball, Form::Unknown));
        }
        let largest = roots.balls.iter().map(|root| root.upper().magnitude()).fold(0, i64::max);
        Ok(Value::constant(ball, algebraic(place, degree, roots.leading_bits, largest)))
    }

    /// How many roots of the polynomial of a `rootof` are real, if its coefficients are rational.
    pub fn count_real_roots(&self, call: View<'_>) -> Result<Option<usize>> {
        let variable = call.sides().0;
        let polynomial = call.expr().at(variable.left_bound() - 1);
        Ok(self.real_roots_of(polynomial, variable.token(), 0)?.map(|roots| roots.count()))
    }

    fn over_range(&self, call: View<'_>, function: Func, scope: Scope<'_>) -> Result<Value> {
        let operands: Vec<_> = call.operands().collect();
        let inner = Scope { depth: scope.depth + 1, ..scope };
        let limit = |view| {
            let whole = self.scan(view, inner)?.rational().and_then(Number::to_i64);
            whole.ok_or_else(|| Error::invalid(format!("the limits of `{}` must be whole numbers", call.excerpt())))
        };
        let (first, last) = (limit(operands[2])?, limit(operands[3])?);
        self.budget.foresee(cost::ALLOCATION as f64 * (last as f64 - first as f64))?;
        let work = self.guarded(last.abs_diff(first).max(1).ilog2() as usize);
        let mut variables = scope.variables.to_vec();
        let mut total = Complex::whole((function == Func::Product).into());
        for index in first..=last {
            variables.truncate(scope.variables.len());
            variables.push((
                operands[1].token(),
                Value::constant(Complex::whole(index), Form::Exact(Monomial::rational(index.into()))),
            ));
            let term = work.scan(operands[0], Scope { variables: &variables, ..inner })?.ball;
            work.spend_products(Self::product_cost(&total, &term))?;
            total = if function == Func::Sum { work.add(&total, &term) } else { work.mul(&total, &term) };
        }
        Ok(Value { is_mirrored: false, ..Value::constant(total, Form::Unknown) })
    }

    /// The sum is real if conjugation permutes the roots and commutes with the body at each.
    fn sum_over(&self, roots: &Roots, variable: Token, body: View<'_>, scope: Scope<'_>) -> Result<Complex> {
        let held = |(token, value): &(Token, Value)| (*token, Value::constant(value.ball.clone(), value.form.clone()));
        let mut variables: Vec<_> = scope.variables.iter().map(held).collect();
        let mut sum = Complex::ZERO;
        let mut is_real = roots.has_real_coefficients;
        for root in &roots.balls {
            self.spend_linear(4)?;
            variables.push((
                variable,
                Value { ball: root.rounded(self.precision), form: Form::Unknown, is_mirrored: true, fault: None },
            ));
            let term = self.scan(body, Scope { variables: &variables, depth: scope.depth + 1, ..scope })?;
            variables.pop();
            is_real &= term.is_mirrored;
            sum = self.add(&sum, &term.ball);
        }
        Ok(if is_real { Complex::new(sum.re, Ball::ZERO) } else { sum })
    }

    /// A polynomial as the memo's key, and what is there.
    fn recall(&self, polynomial: View<'_>, variable: Token) -> Result<(Expr, Option<Known>)> {
        self.budget.spend(cost::TOKEN * polynomial.span().len() as u64)?;
        let key = polynomial.to_expr();
        // The key does not say which variable is the unknown, but a polynomial with roots to keep has only that one.
        let known = self.memo.roots(&key).filter(|_| mentions(polynomial, variable));
        Ok((key, known))
    }

    /// The roots of an expanded polynomial in a bound variable. Those known at a lower precision are the start.
    pub(super) fn roots_of(&self, polynomial: View<'_>, variable: Token, depth: usize) -> Result<Arc<Roots>> {
        let (key, known) = self.recall(polynomial, variable)?;
        let Known { real, all } = known.unwrap_or_default();
        if let Some(all) = all.as_ref().filter(|all| all.precision >= self.precision) {
            return Ok(Arc::clone(all));
        }
        let read = |work: &Arithmetic<'_>| work.coefficients(polynomial, variable, depth);
        let roots = Arc::new(Roots::find(&read, all.as_deref(), self)?);
        self.memo.keep_roots(key, Known { real, all: Some(Arc::clone(&roots)) });
        Ok(roots)
    }

    /// The same for the real roots alone, if the coefficients are rational.
    fn real_roots_of(&self, polynomial: View<'_>, variable: Token, depth: usize) -> Result<Option<Arc<RealRoots>>> {
        let (key, known) = self.recall(polynomial, variable)?;
        let Known { mut real, all } = known.unwrap_or_default();
        if real.is_none() && all.as_ref().is_none_or(|all| all.leading_bits.is_some()) {
            real = RealRoots::isolate(&self.coefficients(polynomial, variable, depth)?, self)?.map(Arc::new);
            self.memo.keep_roots(key, Known { real: real.clone(), all });
        }
        Ok(real)
    }

    /// A term at 1 is its coefficient.
    fn coefficients(&self, polynomial: View<'_>, variable: Token, depth: usize) -> Result<Polynomial> {
        let one = [(variable, Value::constant(Complex::ONE, Form::Exact(Monomial::rational(Number::ONE))))];
        let scope = Scope { variables: &one, parts: None, depth: depth + 1, exact_bits: COEFFICIENT_BITS };
        let mut balls = Vec::new();
        let mut rationals = Some(Vec::new());
        for (term, is_subtracted) in polynomial.terms() {
            let degree = degree_of(term, variable)
                .ok_or_else(|| Error::invalid(format!("`{}` is not an expanded polynomial", polynomial.excerpt())))?;
            self.check_memory(degree.saturating_mul(NUMBERS_PER_ROOT))?;
            balls.resize(balls.len().max(degree + 1), Complex::ZERO);
            let value = self.scan(term, scope)?;
            balls[degree] =
                self.add(&balls[degree], &if is_subtracted { value.ball.neg() } else { value.ball.clone() });
            match (&mut rationals, value.rational()) {
                (Some(all), Some(value)) => {
                    all.resize(balls.len(), Number::ZERO);
                    all[degree] = all[degree].add(&if is_subtracted { -value } else { value.clone() }, self.budget)?;
                    balls[degree] = self.number(&all[degree]);
                }
                _ => rationals = None,
            }
        }
        while balls.pop_if(|coefficient| coefficient.is_exact_zero()).is_some() {}
        if let Some(all) = &mut rationals {
            all.truncate(balls.len());
        }
        Ok(Polynomial { balls, rationals })
    }
}

/// The degree of a product of constants and natural powers of the variable.
fn degree_of(term: View<'_>, variable: Token) -> Option<usize> {
    let mut varying = term.factors().into_iter().filter(|factor| mentions(factor.0, variable));
    varying.try_fold(0usize, |degree, (factor, divides)| {
        let factor = if factor.token() == Token::Neg { factor.last() } else { factor };
        degree.checked_add(match (factor.token(), factor.grasp(), divides) {
            (Token::Bound(_), _, false) => 1,
            (Token::Pow, 2, false) => factor.last().number()?.to_i64()?.try_into().ok()?,
            _ => return None,
        })
    })
}

/// Whether a bound variable occurs, other than in a binder that takes its name for itself.
pub(super) fn mentions(whole: View<'_>, variable: Token) -> bool {
    let mut end = whole.span().end;
    while end > whole.left_bound() {
        let view = whole.expr().at(end - 1);
        end = match view.token() {
            token if token == variable => return true,
            Token::Call(function, _)
                if function.row().class == Class::OverRoots && view.sides().0.token() == variable =>
            {
                view.left_bound()
            }
            _ => view.index(),
        };
    }
    false
}
