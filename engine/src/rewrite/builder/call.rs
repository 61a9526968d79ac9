//! Calls of built-in functions: symmetry, exact values, and the arguments at which there is no value.

use super::Builder;
use crate::error::{Error, Result};
use crate::expr::function::Parity;
use crate::expr::{Constant, Func, Signs, Token};
use crate::number::{IBig, Number, integer, primes};
use crate::rewrite::rule::Rule;

/// The tokens of `I`.
pub(super) const IMAGINARY: [Token; 3] = [Token::int(-1), Token::Small(2, 1), Token::Pow];

impl Builder {
    /// Applies a function to its usual number of arguments, all but the last of them settled.
    pub fn call(&mut self, function: Func) -> Result<()> {
        let parity = function.row().parity;
        let flips = parity != Parity::Neither && self.coefficient().is_negative();
        if flips {
            self.fired.add(Rule::Signs);
            self.negate();
        }
        match function {
            Func::Sqrt => self.raise(&Number::HALF)?,
            Func::Cbrt => self.root_of_degree(&3i64.into())?,
            Func::Root => self.root()?,
            Func::Exp => self.exp()?,
            Func::Log | Func::Ln => self.log()?,
            Func::Log2 | Func::Log10 => {
                self.log()?;
                self.number(if function == Func::Log2 { 2i64 } else { 10 }.into());
                self.divide_by_log()?;
            }
            Func::Abs | Func::Sign => self.abs_or_sign(function)?,
            Func::Binomial => self.binomial()?,
            Func::Atan2 => self.atan2()?,
            Func::RootSum if self.peek_number().is_some_and(Number::is_zero) => self.keep_top(self.depth() - 3)?,
            _ if self.exact_value(function)? => self.fired.add(Rule::ExactValue),
            _ => self.wrap(Token::Call(function, function.arity()))?,
        }
        if flips && parity == Parity::Odd {
            self.negate();
        }
        Ok(())
    }

    pub(super) fn body_is(&self, tokens: &[Token]) -> bool {
        self.code.tokens()[self.body(self.depth() - 1)] == *tokens
    }

    fn replace_top(&mut self, value: Number) {
        self.pop();
        self.number(value);
    }

    /// Replaces the argument by the function's value, if that is a simple one.
    fn exact_value(&mut self, function: Func) -> Result<bool> {
        use Func::*;
        let inner = self.head_token().filter(|_| self.coefficient().is_one());
        if matches!(inner, Some(Token::Call(inner, _)) if inner.undone_by() == Some(function)) {
            self.unwrap_head();
            return Ok(true);
        }
        // On the real line, these three are undone by their inverses too.
        if matches!(function, Asinh | Atanh | Acosh)
            && inner == function.undone_by().map(|inner| Token::Call(inner, 1))
            && self.is_real(self.code.len() - 2)
        {
            self.unwrap_head();
            return if function == Acosh { self.call(Abs) } else { Ok(()) }.map(|()| true);
        }
        let Some(argument) = self.peek_number().cloned() else { return self.circular_value(function) };
        let value = match (function, argument.to_i64()) {
            (Coth | Csch | Acot | Asec | Acsc | Acoth | Asech | Acsch, Some(0)) | (Atanh | Acoth, Some(1)) => None,
            (Factorial, _) if argument.is_integer() && argument.is_negative() => None,
            (Sinh | Tanh | Asinh | Atanh, Some(0)) | (Acosh | Asech, Some(1)) => Some(Number::ZERO),
            (Cosh | Sech, Some(0)) => Some(Number::ONE),
            (Factorial, _) if argument.is_integer() => {
                Some(integer::factorial(&argument.numerator(), &self.budget)?.into())
            }
            _ => return self.circular_value(function),
        };
        self.replace_top(
            value.ok_or_else(|| Error::undefined(format!("{}({argument}) is undefined", function.name())))?,
        );
        Ok(true)
    }

    fn exp(&mut self) -> Result<()> {
        let times = self.coefficient().clone();
        let [minus_one, half, pow] = IMAGINARY;
        if times.is_zero() {
            self.fired.add(Rule::ExactValue);
            self.replace_top(Number::ONE);
            return Ok(());
        } else if self.body_is(&[minus_one, half, pow, Token::Constant(Constant::Pi), Token::Product(2)]) {
            self.replace_top(Number::MINUS_ONE);
        } else if self.head_token() == Some(Token::Call(Func::Log, 1)) {
            self.top().coefficient = Number::ONE;
            self.unwrap_head();
        } else {
            return self.wrap(Token::Call(Func::Exp, 1));
        }
        self.fired.add(Rule::ExpLog);
        if times.is_one() { Ok(()) } else { self.raise(&times) }
    }

    fn log(&mut self) -> Result<()> {
        match (self.head(), self.coefficient().to_i64()) {
            (None, Some(0)) => return Err(Error::undefined("log(0) is undefined")),
            (None, Some(1)) => self.replace_top(Number::ZERO),
            (None, Some(-1)) => {
                self.pop();
                self.constant(Constant::I)?;
                self.constant(Constant::Pi)?;
                self.multiply(2)?;
            }
            (Some(head), Some(1)) if self.code.token(head) == Token::Call(Func::Exp, 1) && self.is_real(head - 1) => {
                self.fired.add(Rule::ExpLog);
                self.unwrap_head();
                return Ok(());
            }
            _ => return self.wrap(Token::Call(Func::Log, 1)),
        }
        self.fired.add(Rule::ExactValue);
        Ok(())
    }

    /// Divides a logarithm by the logarithm of the top operand.
    pub fn divide_by_log(&mut self) -> Result<()> {
        let below = self.body(self.depth() - 2);
        let power = match self.code.tokens()[below] {
            [number, Token::Call(Func::Log, _)] => self.tables.number(number).filter(Number::is_positive),
            _ => None,
        };
        if let (Some(power), Some(base)) = (power, self.peek_number().filter(|base| base.is_positive()))
            && let Some(exponent) = self.exact_logarithm(&power, base)?
        {
            self.fired.add(Rule::ExactValue);
            self.pop();
            self.replace_top(exponent);
            return Ok(());
        }
        self.log()?;
        self.invert().map_err(|_| Error::undefined("a logarithm to base 1 is undefined"))?;
        self.multiply(2)
    }

    /// The rational `t` with `base^t = power`, if there is one.
    fn exact_logarithm(&self, power: &Number, base: &Number) -> Result<Option<Number>> {
        let exponents = |value: &Number| -> Result<Vec<(IBig, i64)>> {
            let mut all = Vec::new();
            for (part, sign) in [(value.numerator(), 1), (value.denominator(), -1)] {
                all.extend(primes::factor(&part, &self.budget)?.into_iter().map(|(prime, n)| (prime, sign * n as i64)));
            }
            all.sort();
            Ok(all)
        };
        let (above, below) = (exponents(power)?, exponents(base)?);
        let mut ratios = above.iter().zip(&below).map(|(a, b)| (a.0 == b.0).then(|| Number::ratio(a.1, b.1)));
        let first = ratios.next().flatten();
        Ok(first.clone().filter(|_| above.len() == below.len() && ratios.all(|ratio| ratio == first)))
    }

    /// The coefficient is not negative.
    fn abs_or_sign(&mut self, function: Func) -> Result<()> {
        let size = std::mem::replace(&mut self.top().coefficient, Number::ONE);
        let mut signs = self.head().map_or(Signs::POSITIVE, |head| self.signs(head));
        let flips = signs.is(Signs::NOT_POSITIVE);
        if flips {
            signs = -signs;
        }
        let is_unit = self.body_is(&IMAGINARY);
        let unit = if flips { Number::MINUS_ONE } else { Number::ONE };
        match function {
            Func::Abs if is_unit => self.replace_top(Number::ONE),
            Func::Abs if signs.is(Signs::NOT_NEGATIVE) => self.scale(&unit)?,
            Func::Sign if is_unit => {}
            Func::Sign if size.is_zero() => self.replace_top(Number::ZERO),
            Func::Sign if signs == Signs::POSITIVE => self.replace_top(unit),
            _ => self.wrap(Token::Call(function, 1))?,
        }
        self.fired.add_if(signs.is(Signs::NOT_NEGATIVE) || !size.is_one(), Rule::KnownSign);
        if function == Func::Abs { self.scale(&size) } else { Ok(()) }
    }

    /// The argument below the top one, if it is a number.
    pub(super) fn first_of_two(&self) -> Option<Number> {
        self.number_at(self.body(self.depth() - 2).end - 1)
    }

    fn binomial(&mut self) -> Result<()> {
        let (n, k) = (self.first_of_two(), self.peek_number().and_then(Number::to_integer));
        let value = match (n, k) {
            (_, Some(k)) if k.is_zero() => Number::ONE,
            (_, Some(k)) if k.is_one() => {
                self.pop();
                self.unsettle();
                return Ok(());
            }
            (Some(n), Some(k)) => self.binomial_value(&n, &k)?,
            _ => return self.wrap(Token::Call(Func::Binomial, 2)),
        };
        self.fired.add(Rule::ExactValue);
        self.pop();
        self.replace_top(value);
        Ok(())
    }

    /// `n*(n - 1)*...*(n - k + 1)/k!`, and 0 for a negative `k`.
    fn binomial_value(&self, n: &Number, k: &IBig) -> Result<Number> {
        let (top, bottom, budget) = (n.numerator(), n.denominator(), &self.budget);
        if *k < IBig::ZERO || (n.is_integer() && !n.is_negative() && *k > top) {
            return Ok(Number::ZERO);
        } else if n.is_integer() && n.is_negative() {
            let sign = Number::MINUS_ONE.pow(&k.clone().into(), budget)?;
            return sign.mul(&integer::binomial(&(k - top - 1), k, budget)?.into(), budget);
        } else if n.is_integer() {
            return Ok(integer::binomial(&top, k, budget)?.into());
        }
        let divisor = Number::from(integer::factorial(k, budget)?);
        let divisor = divisor.mul(&Number::from(bottom.clone()).pow(&k.clone().into(), budget)?, budget)?;
        Number::from(integer::falling(&top, &bottom, u64::try_from(k).unwrap_or(u64::MAX), budget)?)
            .div(&divisor, budget)
    }
}
