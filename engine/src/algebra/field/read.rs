//! From an expression to a rational function of its atoms.

use super::{Field, Order, Scalar};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::number::{IBig, Number, primes};
use crate::poly::Poly;
use crate::rewrite::builder::Known;

/// A root of a higher order than this is an atom with no relation.
const HIGHEST_ORDER: i64 = 1 << 16;

/// `f^2 = a + b*g^2`, as `f, g, a, b`.
const PYTHAGORAS: [(Func, Func, i64, i64); 6] = [
    (Func::Sin, Func::Cos, 1, -1),
    (Func::Tan, Func::Sec, -1, 1),
    (Func::Cot, Func::Csc, -1, 1),
    (Func::Sinh, Func::Cosh, -1, 1),
    (Func::Tanh, Func::Sech, 1, -1),
    (Func::Coth, Func::Csch, 1, 1),
];

/// A function, and the powers of the sine and the cosine of its kind that make it up.
const QUOTIENTS: [(Func, [(Func, i64); 2]); 8] = [
    (Func::Tan, [(Func::Sin, 1), (Func::Cos, -1)]),
    (Func::Cot, [(Func::Sin, -1), (Func::Cos, 1)]),
    (Func::Sec, [(Func::Sin, 0), (Func::Cos, -1)]),
    (Func::Csc, [(Func::Sin, -1), (Func::Cos, 0)]),
    (Func::Tanh, [(Func::Sinh, 1), (Func::Cosh, -1)]),
    (Func::Coth, [(Func::Sinh, -1), (Func::Cosh, 1)]),
    (Func::Sech, [(Func::Sinh, 0), (Func::Cosh, -1)]),
    (Func::Csch, [(Func::Sinh, -1), (Func::Cosh, 0)]),
];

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
            None => self.read_normal(self.context.normal(expr)?.view()),
        }
    }

    pub fn read_normal(&self, whole: View<'_>) -> Result<Scalar> {
        let (mut tasks, mut values) = (vec![Task::Visit(whole, 1)], Vec::<Scalar>::new());
        while let Some(task) = tasks.pop() {
            let top = values.len().saturating_sub(1);
            match task {
                Task::Visit(view, power) => values.extend(self.visit(view, power, &mut tasks)?),
                Task::Sum(count) => {
                    let terms = values.split_off(values.len() - count);
                    values.push(self.sum(terms)?);
                }
                Task::Product(count) => {
                    let product = values
                        .drain(values.len() - count..)
                        .try_fold(Scalar::ONE, |all, factor| self.mul(&all, &factor))?;
                    values.push(product);
                }
                Task::Power(power) => values[top] = self.read_power(&values[top], power)?,
                Task::Negate => values[top] = -&values[top],
                Task::Root(radicand, order) => values[top] = self.root(radicand, &values[top], order)?,
                Task::Algebraic(call) => {
                    let is_abs = call.token() == Token::Call(Func::Abs, 1);
                    let relation = if is_abs { (2, self.pow(&values[top], 2)?) } else { (3, values[top].clone()) };
                    values[top] = Scalar::atom(self.intern(call.to_expr(), Some(relation))?);
                }
            }
        }
        Ok(values.swap_remove(0))
    }

    /// Gives the value of `view` to a power, or plans it.
    fn visit<'v>(&self, view: View<'v>, power: i64, tasks: &mut Vec<Task<'v>>) -> Result<Option<Scalar>> {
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
                let width = monomials.iter().map(|(row, _)| row.len()).max().unwrap_or(0);
                self.budget.tokens(width * monomials.len() / 2)?;
                self.budget.spend((monomials.len() * (200 + 10 * width)) as u64)?;
                tasks.extend([Task::Power(power), Task::Sum(terms.len() + 1)]);
                for (term, subtracted) in terms.into_iter().rev() {
                    tasks.extend(subtracted.then_some(Task::Negate).into_iter().chain([Task::Visit(term, 1)]));
                }
                return self.polynomial(Poly::from_terms(width, monomials)).map(Some);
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
            (Token::Call(Func::Abs | Func::Cbrt, _), _)
                if view.grasp() < 64 && self.context.known(&view.last().to_expr())? >= Known::Real =>
            {
                tasks.extend([Task::Power(power), Task::Algebraic(view), Task::Visit(view.last(), 1)]);
            }
            _ => {}
        }
        if tasks.len() > planned { Ok(None) } else { self.pow(&self.read_atom(view)?, power).map(Some) }
    }

    /// A whole number times powers of variables. Most terms are such, and need no arithmetic.
    fn monomial(&self, term: View<'_>, subtracted: bool) -> Option<(smallvec::SmallVec<[u32; 8]>, IBig)> {
        let (mut row, mut coefficient, mut rest) = (smallvec::SmallVec::new(), IBig::ONE, Some(term));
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
                    row.resize(row.len().max(index + 1), 0);
                    row[index] += u32::from(exponent);
                }
                None => coefficient *= factor.number()?.to_integer()?,
            }
        }
        Some((row, if subtracted { -coefficient } else { coefficient }))
    }

    fn read_power(&self, base: &Scalar, power: i64) -> Result<Scalar> {
        if power < 0 && self.identities.opaque_reciprocals && base.numerator().len() > 1 && !self.is_sum_of_surds(base)
        {
            return self.pow(&Scalar::atom(self.intern(1 / self.expanded(base, Order::Descending)?, None)?), -power);
        }
        self.pow(base, power)
    }

    /// The principal root. Roots of one radicand form a tower, in which each is a power of the next.
    fn root(&self, radicand: View<'_>, value: &Scalar, order: u32) -> Result<Scalar> {
        if let Some(number) = value.as_number() {
            return self.root_of_number(number, order);
        }
        if order == 2
            && let Some(root) = self.denested_root(value)?
        {
            return Ok(root);
        }
        self.tower(&radicand.to_expr(), value.clone(), order)
    }

    fn tower(&self, radicand: &Expr, mut below: Scalar, order: u32) -> Result<Scalar> {
        let mut reached = 1;
        for step in primes::factor_word(order.into())
            .into_iter()
            .rev()
            .flat_map(|(prime, times)| (0..times).map(move |_| prime))
        {
            reached *= step;
            let root = if reached == 2 {
                radicand.clone().through(Func::Sqrt)
            } else {
                radicand.clone().pow(Expr::from(1) / reached)
            };
            below = Scalar::atom(self.intern(root, Some((step as u32, below)))?);
        }
        Ok(below)
    }

    pub(super) fn root_of_number(&self, number: &Number, order: u32) -> Result<Scalar> {
        let mut root = match (number.is_negative(), order) {
            _ if number.is_zero() => return Ok(Scalar::ZERO),
            (false, _) => Scalar::ONE,
            (true, 2) => self.imaginary_unit()?,
            (true, 3 | 4 | 6 | 12) => {
                let part = |function| self.read(&(Expr::constant(Constant::Pi) / order).through(function));
                self.add(&part(Func::Cos)?, &self.mul(&part(Func::Sin)?, &self.imaginary_unit()?)?)?
            }
            (true, _) => self.tower(&Expr::from(-1), (-1i64).into(), order)?,
        };
        for (part, sign) in [(number.abs().numerator(), 1), (number.denominator(), -1)] {
            for (prime, times) in self.coprime_factors(&part)? {
                let (prime, times) = (Number::from(prime), sign * times as i64);
                root = self.mul(&root, &self.pow(&prime.clone().into(), times.div_euclid(order.into()))?)?;
                if times % i64::from(order) != 0 {
                    let atom = self.tower(&Expr::number(&prime), prime.into(), order)?;
                    root = self.mul(&root, &self.pow(&atom, times.rem_euclid(order.into()))?)?;
                }
            }
        }
        Ok(root)
    }

    pub fn imaginary_unit(&self) -> Result<Scalar> {
        self.intern(Expr::constant(Constant::I), Some((2, (-1i64).into()))).map(Scalar::atom)
    }

    fn opaque(&self, expr: Expr) -> Result<Scalar> {
        self.intern(expr, None).map(Scalar::atom)
    }

    fn read_atom(&self, view: View<'_>) -> Result<Scalar> {
        match view.token() {
            Token::Constant(Constant::I) => self.imaginary_unit(),
            Token::Call(Func::Exp, _) => self.exponential(&Expr::constant(Constant::E), view.last()),
            Token::Pow if view.last().number().is_none() => match view.sides().0.number().filter(Number::is_positive) {
                Some(base) if self.identities.logarithms => {
                    self.fold_primes(&base, Scalar::ONE, |all, prime, times| {
                        self.mul(&all, &self.pow(&self.exponential(&prime, view.last())?, times)?)
                    })
                }
                Some(base) => self.exponential(&Expr::number(&base), view.last()),
                None => self.opaque(view.to_expr()),
            },
            Token::Call(Func::Binomial, _) => match view.last().token() {
                Token::Small(_, count @ ..=32) if view.grasp() < 64 => {
                    let top = self.plainly(&view.sides().0.to_expr())?;
                    (0..i64::from(count)).try_fold(Scalar::ONE, |all, k| {
                        self.mul(&all, &self.div(&self.sub(&top, &k.into())?, &(k + 1).into())?)
                    })
                }
                _ => self.opaque(view.to_expr()),
            },
            Token::Call(Func::Log, 1) if self.identities.logarithms => self.logarithm(view.last()),
            Token::Call(function, 1) => {
                match QUOTIENTS.iter().find(|entry| self.identities.quotients && entry.0 == function) {
                    Some((_, parts)) => parts.iter().try_fold(Scalar::ONE, |all, &(part, power)| {
                        self.mul(&all, &self.pow(&self.circular(part, view.last())?, power)?)
                    }),
                    None => self.circular(function, view.last()),
                }
            }
            _ => self.opaque(view.to_expr()),
        }
    }

    /// A call of one argument, with its Pythagorean relation if it has one.
    fn circular(&self, function: Func, argument: View<'_>) -> Result<Scalar> {
        let call = |function| argument.to_expr().through(function);
        let identity = PYTHAGORAS.iter().find_map(|&(f, g, a, b)| match self.identities.pythagoras? {
            true => (f == function).then_some((g, a, b)),
            false => (g == function).then_some((f, -a * b, b)),
        });
        let Some((partner, a, b)) = identity else { return self.opaque(call(function)) };
        let partner = self.context.normal(&call(partner))?;
        let partner = if matches!(partner.view().token(), Token::Call(..)) {
            self.opaque(partner)?
        } else {
            self.plainly(&partner)?
        };
        let square = self.add(&a.into(), &self.mul(&b.into(), &self.pow(&partner, 2)?)?)?;
        self.intern(call(function), Some((2, square))).map(Scalar::atom)
    }

    fn fold_primes(
        &self,
        number: &Number,
        first: Scalar,
        step: impl Fn(Scalar, Expr, i64) -> Result<Scalar>,
    ) -> Result<Scalar> {
        let mut all = first;
        for (part, sign) in [(number.numerator(), 1), (number.denominator(), -1)] {
            for (prime, times) in primes::factor(&part, self.budget)? {
                all = step(all, Expr::number(&prime.into()), sign * times as i64)?;
            }
        }
        Ok(all)
    }

    /// A positive base to the power `2*x + y` is `(base^x)^2*base^y`.
    fn exponential(&self, base: &Expr, exponent: View<'_>) -> Result<Scalar> {
        exponent.terms().into_iter().try_fold(Scalar::ONE, |all, (term, subtracted)| {
            let first = term.first_factor();
            let magnitude = if first.token() == Token::Neg { first.last() } else { first };
            let times = magnitude
                .number()
                .and_then(|number| number.to_i64())
                .filter(|&times| times <= HIGHEST_ORDER)
                .unwrap_or(1);
            let times = if first.token() == Token::Neg { -times } else { times };
            let unit = self.context.normal(&base.clone().pow(term.to_expr() / times))?;
            // Anything else has come out simpler, as `exp(log(x))` does, and is read afresh.
            let is_atom = match unit.view().token() {
                Token::Pow => unit.view().last().number().is_none(),
                token => token == Token::Call(Func::Exp, 1),
            };
            let unit = if is_atom { self.opaque(unit)? } else { self.plainly(&unit)? };
            self.mul(&all, &self.pow(&unit, if subtracted { -times } else { times })?)
        })
    }

    /// Positive factors leave a logarithm, and so do real exponents of a positive base.
    fn logarithm(&self, argument: View<'_>) -> Result<Scalar> {
        let log = |inside: Expr| {
            let call = self.context.normal(&inside.through(Func::Log))?;
            if call.view().token() == Token::Call(Func::Log, 1) { self.opaque(call) } else { self.plainly(&call) }
        };
        let (mut sum, mut rest) = (Scalar::ZERO, Expr::from(1));
        for (factor, divides) in argument.factors() {
            let (base, exponent) = match factor.token() {
                Token::Pow => (factor.sides().0.to_expr(), factor.last().to_expr()),
                Token::Call(Func::Sqrt, 1) => (factor.last().to_expr(), Expr::number(&Number::HALF)),
                _ => (factor.to_expr(), 1.into()),
            };
            if self.context.known(&base)? < Known::NotNegative || self.context.known(&exponent)? < Known::Real {
                rest = if divides { rest / factor.to_expr() } else { rest * factor.to_expr() };
                continue;
            }
            let of_base = match base.view().number() {
                Some(number) => self.fold_primes(&number, Scalar::ZERO, |all, prime, times| {
                    self.add(&all, &self.mul(&log(prime)?, &times.into())?)
                })?,
                None => log(base)?,
            };
            let term = self.mul(&of_base, &self.plainly(&exponent)?)?;
            sum = if divides { self.sub(&sum, &term)? } else { self.add(&sum, &term)? };
        }
        self.add(&sum, &log(rest)?)
    }

    /// Reads a short expression, and takes a long one as an atom, which bounds the recursion through this.
    fn plainly(&self, normal: &Expr) -> Result<Scalar> {
        if normal.len() <= 64 { self.read_normal(normal.view()) } else { self.opaque(normal.clone()) }
    }
}
