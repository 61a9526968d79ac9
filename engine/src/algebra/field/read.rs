//! From an expression to a rational function of its atoms.

use arrayvec::ArrayVec;

use super::{Field, Order, Scalar};
use crate::algebra::decide;
use crate::cost;
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::number::{IBig, Number};
use crate::poly::{Monomial, Poly, Power};

/// A root of a number of a higher order than this is an atom with no relation.
const HIGHEST_ORDER: i64 = 1 << 16;

/// A part of more tokens than this is not read from within the reading of another.
pub(super) const SHORT: usize = 64;

/// The first few calls and variables that a reading met, with their values. They tend to come again.
type Known<'a> = ArrayVec<(View<'a>, Scalar), 12>;

enum Task<'a> {
    /// Pushes a subexpression to a whole power.
    Visit(View<'a>, i64),
    Sum(usize),
    Product(usize),
    Power(i64),
    Negate,
    /// Replaces the value of a radicand by its principal root of this order.
    Root(View<'a>, u32),
    /// Replaces the value of the argument of `abs` or `cbrt` by the call.
    Algebraic(View<'a>),
}

impl Field<'_> {
    pub fn read(&self, expr: &Expr) -> Result<Scalar> {
        match expr.view().number() {
            Some(number) => Ok(number.into()),
            None => self.shortened(self.read_normal(self.context.normal(expr)?.view())?),
        }
    }

    pub fn read_normal(&self, whole: View<'_>) -> Result<Scalar> {
        self.survey(whole)?;
        let mut tasks = vec![Task::Visit(whole, 1)];
        let mut values = Vec::<Scalar>::new();
        let mut known = Known::new();
        while let Some(task) = tasks.pop() {
            let top = values.len().saturating_sub(1);
            match task {
                Task::Visit(view, power) => values.extend(self.visit(view, power, &mut tasks, &mut known)?),
                Task::Sum(count) => {
                    let terms = values.split_off(values.len() - count);
                    values.push(self.sum(terms)?);
                }
                Task::Product(count) => {
                    let factors = values.split_off(values.len() - count);
                    values.push(self.product(factors)?);
                }
                Task::Power(1) => {}
                Task::Power(power) => values[top] = self.read_power(&values[top], power)?,
                Task::Negate => values[top] = -&values[top],
                Task::Root(radicand, order) => values[top] = self.root(radicand, &values[top], order)?,
                Task::Algebraic(call) => {
                    let is_abs = call.token() == Token::Call(Func::Abs, 1);
                    let relation = if is_abs { (2, self.pow(&values[top], 2)?) } else { (3, values[top].clone()) };
                    values[top] = Scalar::atom(self.intern(call.copied(), Some(relation))?);
                }
            }
        }
        Ok(values.swap_remove(0))
    }

    /// Gives the value of `view` to a power, or plans it.
    fn visit<'v>(
        &self,
        view: View<'v>,
        power: i64,
        tasks: &mut Vec<Task<'v>>,
        known: &mut Known<'v>,
    ) -> Result<Option<Scalar>> {
        let (token, planned) = (view.token(), tasks.len());
        let exponent = if token == Token::Pow { view.last().number() } else { None };
        if let Some(number) = view.number() {
            return self.pow(&number.into(), power).map(Some);
        }
        match (token, exponent) {
            (Token::Add | Token::Sub | Token::Neg, _) => {
                let (mut terms, mut monomials) = (view.terms(), Vec::new());
                terms.retain(|&mut (term, subtracted)| {
                    self.monomial(term, subtracted).map(|found| monomials.push(found)).is_none()
                });
                self.budget.spend(monomials.len() as u64 * cost::ALLOCATION)?;
                tasks.extend([Task::Power(power), Task::Sum(terms.len() + 1)]);
                for (term, subtracted) in terms.into_iter().rev() {
                    tasks.extend(subtracted.then_some(Task::Negate).into_iter().chain([Task::Visit(term, 1)]));
                }
                return self.polynomial(Poly::from_terms(monomials)).map(Some);
            }
            (Token::Mul | Token::Div, _) => {
                let factors = view.factors();
                tasks.push(Task::Product(factors.len()));
                tasks.extend(
                    factors
                        .into_iter()
                        .rev()
                        .map(|(factor, divides)| Task::Visit(factor, if divides { -power } else { power })),
                );
            }
            (Token::Pow, Some(exponent))
                if self.root_order(&exponent).is_none() && view.sides().0.number().is_none() =>
            {
                return self.pow(&self.fractional_power(view.sides().0, &exponent)?, power).map(Some);
            }
            (Token::Pow, Some(Number::Small(times, order)))
                if order <= HIGHEST_ORDER && times.abs() < 1 << 31 && power.abs() == 1 =>
            {
                let base = view.sides().0;
                if order > 1 {
                    tasks.extend([Task::Power(times * power), Task::Root(base, order as u32), Task::Visit(base, 1)]);
                } else {
                    tasks.push(Task::Visit(base, times * power));
                }
            }
            (Token::Pow, Some(whole))
                if whole.is_integer() && matches!(view.sides().0.token(), Token::Add | Token::Sub) =>
            {
                self.budget.tokens(usize::MAX)?;
            }
            (Token::Call(Func::Sqrt, 1), _) => {
                tasks.extend([Task::Power(power), Task::Root(view.last(), 2), Task::Visit(view.last(), 1)])
            }
            (Token::Call(function, _), _)
                if function.is_algebraic()
                    && view.grasp() < SHORT
                    && decide::quick_signs(self.context, &view.last().copied())?.is(Signs::REAL) =>
            {
                tasks.extend([Task::Power(power), Task::Algebraic(view), Task::Visit(view.last(), 1)]);
            }
            _ => {}
        }
        if tasks.len() > planned {
            return Ok(None);
        } else if let Some((_, value)) = known.iter().find(|entry| entry.0.is_same(view)) {
            return self.pow(value, power).map(Some);
        }
        let value = self.read_atom(view)?;
        let raised = self.pow(&value, power)?;
        if !known.is_full() {
            known.push((view, value));
        }
        Ok(Some(raised))
    }

    /// A whole number times powers of variables. Most terms are such, and need no arithmetic.
    fn monomial(&self, term: View<'_>, subtracted: bool) -> Option<(Monomial, IBig)> {
        let (mut row, mut coefficient, mut rest) = (Monomial::new(), IBig::ONE, Some(term));
        while let Some(product) = rest.take() {
            let mut factor = product;
            if product.token() == Token::Mul {
                (rest, factor) = (Some(product.sides().0), product.last());
            }
            let (base, exponent) = match factor.token() {
                Token::Pow => (factor.sides().0, u16::try_from(factor.last().number()?.to_i64()?).ok()?),
                _ => (factor, 1),
            };
            match base.symbol() {
                Some(name) => {
                    let known = self.atoms.borrow().keys().take(8).position(|atom| atom.view().symbol() == Some(name));
                    let index = known.or_else(|| self.variable(name).ok())?;
                    row.push(Power::new(index, exponent.into()));
                }
                None => coefficient *= factor.number()?.to_integer()?,
            }
        }
        // A normal form has each variable once, and to no power 0.
        row.sort_unstable_by_key(|power| power.variable());
        let is_normal = row.iter().all(|power| power.exponent() > 0)
            && row.windows(2).all(|pair| pair[0].variable() != pair[1].variable());
        is_normal.then(|| (row, if subtracted { -coefficient } else { coefficient }))
    }

    fn read_power(&self, base: &Scalar, power: i64) -> Result<Scalar> {
        if power < 0 && self.identities.opaque_reciprocals && base.numerator().len() > 1 && !self.is_sum_of_surds(base)
        {
            return self.pow(&Scalar::atom(self.intern(1 / self.expanded(base, Order::Descending)?, None)?), -power);
        }
        self.pow(base, power)
    }

    /// Reads a short expression, and takes a long one as an atom, which bounds the recursion through this.
    pub(super) fn plainly(&self, normal: &Expr) -> Result<Scalar> {
        if normal.len() <= SHORT { self.read_normal(normal.view()) } else { self.opaque(normal.clone()) }
    }
}
