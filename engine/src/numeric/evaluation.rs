//! The value of a constant expression in written form, by one scan with a stack.

use super::arithmetic::in_range;
use super::monomial::Monomial;
use super::separation::Tower;
use super::value::{Form, Operation, Value};
use super::{Arithmetic, Complex};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Constant, Func, Signs, Token, View};
use crate::hash::HashMap;
use crate::model::Source;
use crate::number::Number;

/// Rational arithmetic is exact up to this length, where it costs little beside the balls.
const EXACT_BITS: u64 = 256;

/// The surroundings of one scan.
#[derive(Clone, Copy)]
pub(super) struct Scope<'s> {
    /// The bound variables that have values, the innermost last.
    pub variables: &'s [(Token, Value)],
    /// The values of the named parts.
    pub parts: Option<&'s HashMap<&'s str, Value>>,
    /// The number of binders around, each of which is a level of recursion.
    pub depth: usize,
    /// The length up to which rational arithmetic is exact.
    pub exact_bits: u64,
}

impl Scope<'_> {
    const OUTERMOST: Self = Self { variables: &[], parts: None, depth: 0, exact_bits: EXACT_BITS };
}

impl Arithmetic<'_> {
    /// A ball that holds the value. An algebraic value, or a part of one, that is proved to be zero is the exact zero.
    pub fn enclose(&self, view: View<'_>) -> Result<Complex> {
        Ok(self.scan(view, Scope::OUTERMOST)?.ball)
    }

    /// The same for the one result of a source, in which each part is enclosed once.
    pub fn enclose_source(&self, source: Source<'_>) -> Result<Complex> {
        let has_branches = source.exprs().any(|expr| expr.has(Token::is_lazy));
        let mut parts = HashMap::default();
        for (index, part) in source.parts.iter().enumerate() {
            let value = self.scan(part.expr.view(), Scope { parts: Some(&parts), ..Scope::OUTERMOST });
            let value = value.map_err(|error| source.blame(index, error));
            let value = if has_branches { Value::deferred(value)? } else { value? };
            // The measure of an algebraic number refers to the radicals of its own scan.
            let form = value.monomial().cloned().map_or(Form::Unknown, Form::Exact);
            parts.insert(&*part.name, Value { fault: value.fault, ..Value::constant(value.ball, form) });
            self.check_memory(index)?;
        }
        let value = self.scan(source.only_result()?.view(), Scope { parts: Some(&parts), ..Scope::OUTERMOST });
        Ok(value.map_err(|error| source.blame(usize::MAX, error))?.ball)
    }

    pub(super) fn scan(&self, whole: View<'_>, scope: Scope<'_>) -> Result<Value> {
        let mut binders = outermost_binders(whole);
        let mut tower = Tower::default();
        let mut stack = Vec::new();
        let mut at = whole.left_bound();
        loop {
            self.budget.spend(cost::LOOKUP)?;
            let binder = binders.pop_if(|binder| binder.left_bound() == at);
            let view = binder.unwrap_or(whole.expr().at(at));
            let below = stack.len() - if binder.is_some() { 0 } else { view.token().arity() };
            let mut value = Value::deferred(match &stack[below..] {
                [] if binder.is_some() => self.binder(view, scope, &mut tower),
                [] => self.leaf(view, scope),
                operands if view.token().is_lazy() => self.lazy_call(view.token(), operands),
                operands => self.operate(view, operands, scope, &mut tower),
            })?;
            if let Form::Algebraic(measure) = value.form {
                tower.settle(&mut value.ball, measure);
            }
            if value.monomial().is_none() {
                value.form = Monomial::of_ball(&value.ball).map_or(value.form, Form::Exact);
            }
            if view.index() == whole.index() {
                return value.fault.take().map_or(Ok(value), Err);
            }
            stack.truncate(below);
            self.check_memory(below)?;
            stack.push(value);
            at = view.index() + 1;
        }
    }

    fn leaf(&self, view: View<'_>, scope: Scope<'_>) -> Result<Value> {
        let monomial = match view.token() {
            Token::Constant(Constant::Pi) => Monomial::PI,
            Token::Constant(Constant::I) => Monomial::I,
            Token::Constant(Constant::E) => return Ok(Value::constant(self.exp(&Complex::ONE)?, Form::Unknown)),
            Token::Decimal(_) => Monomial::rational(Number::from_decimal(&view.spelling(), self.budget)?),
            Token::Symbol(_) => {
                return scope
                    .parts
                    .and_then(|parts| parts.get(&*view.spelling()))
                    .cloned()
                    .ok_or_else(|| no_value(view));
            }
            token @ Token::Bound(_) => {
                return match scope.variables.iter().rfind(|variable| variable.0 == token) {
                    Some((_, value)) => Ok(value.clone()),
                    None if scope.depth == 0 => Err(no_value(view)),
                    None => {
                        Err(Error::unsupported("cannot approximate the roots of a polynomial that depends on a root"))
                    }
                };
            }
            _ => Monomial::rational(view.number().ok_or_else(|| no_value(view))?),
        };
        Ok(Value::constant(monomial.enclose(self)?, Form::Exact(monomial)))
    }

    fn operate<'e>(
        &self,
        view: View<'e>,
        operands: &[Value],
        scope: Scope<'_>,
        tower: &mut Tower<'e>,
    ) -> Result<Value> {
        operands.iter().try_for_each(|operand| operand.needed().map(drop))?;
        if let (Token::Call(function, _), [first, rest @ ..]) = (view.token(), operands)
            && function.row().folds
        {
            let ball = rest.iter().try_fold(first.ball.clone(), |all, next| self.call(function, &all, &next.ball))?;
            return Ok(Value { is_mirrored: false, ..Value::constant(ball, Form::Unknown) });
        }
        let call = |function: Func| Token::Call(function, function.arity());
        let (operation, first) = match (view.token(), operands) {
            (Token::Apply(..) | Token::Pair, _) => return Err(no_value(view)),
            (Token::Bang, [u]) => (Operation { token: call(Func::Factorial), u, v: u }, view.last()),
            (Token::Call(Func::Sqrt, _), [v, u]) => (Operation { token: call(Func::Root), u, v }, view.last()),
            (Token::Pow, [_, u]) if view.sides().0.token() == Token::Constant(Constant::E) => {
                (Operation { token: call(Func::Exp), u, v: u }, view.last())
            }
            (token, [u]) => (Operation { token, u, v: u }, view.last()),
            (token, [u, v]) => (Operation { token, u, v }, view.sides().0),
            _ => return Err(no_value(view)),
        };
        let exact = match (operation.token, operation.u.monomial(), operation.v.monomial()) {
            (Token::Neg, Some(u), _) => Some(u.neg()),
            (Token::Call(function, _), ..) if function.yields() => {
                self.of_rationals(function, operation)?.map(Monomial::rational)
            }
            (token, Some(u), Some(v)) => u.combine(token, v, scope.exact_bits, self.budget)?,
            _ => None,
        };
        let (ball, form) = match exact {
            Some(monomial) => (monomial.enclose(self)?, Form::Exact(monomial)),
            None => {
                let ball = in_range(self.apply(operation)?)?;
                (ball, operation.measure(first, tower).map_or(Form::Unknown, Form::Algebraic))
            }
        };
        Ok(Value { is_mirrored: scope.depth > 0 && operation.is_mirrored(&ball), ball, form, fault: None })
    }

    /// `if`, `and` or `or`. Where a condition is not clear, the ball holds both outcomes.
    fn lazy_call(&self, token: Token, operands: &[Value]) -> Result<Value> {
        let truth =
            |value: &Value| (value.ball.is_exact_zero() || !value.ball.holds_zero()).then(|| !value.ball.holds_zero());
        let of_ball = |ball| Ok(Value { is_mirrored: false, ..Value::constant(ball, Form::Unknown) });
        if let (Token::Call(Func::If, _), [condition, first, second]) = (token, operands) {
            return match truth(condition.needed()?) {
                Some(holds) => if holds { first } else { second }
                    .needed()
                    .map(|value| Value { is_mirrored: false, ..value.clone() }),
                None if condition.ball.is_finite() => of_ball(self.hull(&first.ball, &second.ball)),
                None => of_ball(Complex::INFINITE),
            };
        }
        let decisive = matches!(token, Token::Call(Func::Or, _));
        for operand in operands {
            match truth(operand.needed()?) {
                Some(holds) if holds == decisive => return of_ball(Complex::whole(decisive.into())),
                Some(_) => {}
                None => return of_ball(Complex::INFINITE),
            }
        }
        of_ball(Complex::whole((!decisive).into()))
    }

    /// A ball of a fraction cannot tell a tie, which a sum over a range meets all the time, as in `mod(k, 3) == 0`.
    fn of_rationals(&self, function: Func, operation: Operation<'_>) -> Result<Option<Number>> {
        let Some((u, v)) = operation.u.rational().zip(operation.v.rational()) else { return Ok(None) };
        Ok(match function {
            Func::Floor => Some(u.floor()),
            Func::Ceil => Some(-&(-u).floor()),
            Func::Mod => Some(u.sub(&v.mul(&u.div(v, self.budget)?.floor(), self.budget)?, self.budget)?),
            _ if function.is_comparison() => {
                function.verdict(Signs::of(&u.sub(v, self.budget)?)).map(|holds| i64::from(holds).into())
            }
            _ => None,
        })
    }

    fn apply(&self, Operation { token, u, v }: Operation<'_>) -> Result<Complex> {
        if let Token::Call(function, _) = token
            && let Some(value) = self.at_exact_argument(function, u)?
        {
            return Ok(value);
        }
        let a = &u.ball;
        let b = &v.ball;
        self.spend_linear(1)?;
        match token {
            Token::Add => Ok(self.add(a, b)),
            Token::Sub => Ok(self.sub(a, b)),
            Token::Mul => self.spend_products(Self::product_cost(a, b)).map(|()| self.mul(a, b)),
            Token::Div => self.div(a, b),
            Token::Pow => v.rational().map_or_else(|| self.pow(a, b), |exponent| self.raise(a, exponent)),
            Token::Call(Func::Log, 2) => self.div(&self.call(Func::Log, a, a)?, &self.call(Func::Log, b, b)?),
            Token::Call(function, _) => self.call(function, a, b),
            Token::Neg => Ok(a.neg()),
            _ => Err(Error::invalid("only an expression in written form has a value")),
        }
    }

    /// The calls that gain from knowing their argument exactly: they find their zeros and poles, or are faster.
    fn at_exact_argument(&self, function: Func, u: &Value) -> Result<Option<Complex>> {
        use Func::*;
        let sin_cos = |half_turns: &Number| self.sin_cos_pi(&self.number(half_turns).re);
        match (function, u.half_turns(function == Exp), u.rational()) {
            (Sin | Cos | Tan | Cot | Sec | Csc, Some(angle), _) => {
                let (sin, cos) = sin_cos(angle)?;
                self.circular(function, (Complex::real(sin), Complex::real(cos))).map(Some)
            }
            (Exp, Some(angle), _) => sin_cos(angle).map(|(sin, cos)| Some(Complex::new(cos, sin))),
            (Factorial, _, Some(x)) => self.factorial_of_fraction(x),
            _ => Ok(None),
        }
    }
}

fn no_value(view: View<'_>) -> Error {
    Error::invalid(format!("`{}` has no value", view.spelling()))
}

/// The calls that bind a variable and lie in no other, from the last to the first.
fn outermost_binders(whole: View<'_>) -> Vec<View<'_>> {
    let mut binders = Vec::new();
    let mut end = whole.span().end;
    while end > whole.left_bound() {
        let view = whole.expr().at(end - 1);
        let binds = matches!(view.token(), Token::Call(function, _) if function.binds());
        binders.extend(binds.then_some(view));
        end = if binds { view.left_bound() } else { view.index() };
    }
    binders
}
