//! Calls of built-in functions: symmetry, exact values, and the arguments at which there is no value.

use super::Builder;
use crate::error::{Error, Result};
use crate::expr::function::Parity;
use crate::expr::{Constant, Func, Signs};
use crate::number::{IBig, Number, integer, primes};
use crate::rewrite::parts::{Head, Id, Item};
use crate::rewrite::rule::Rule;

impl Builder {
    /// Applies a function to its usual number of arguments.
    pub fn call(&mut self, function: Func) -> Result<()> {
        // A root is odd on the real line only, and sees to that itself.
        let parity = if function.row().odd_root.is_some() { Parity::Neither } else { function.row().parity };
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
            Func::RootSum if self.peek_number().is_some_and(Number::is_zero) => {
                (0..2).for_each(|_| drop(self.pop()));
                self.replace_top(Number::ZERO);
            }
            _ if function.yields() => self.later_call(function)?,
            _ if self.exact_value(function)? => self.fired.add(Rule::ExactValue),
            _ => self.wrap(Head::Call(function), function.arity().into())?,
        }
        if flips && parity == Parity::Odd {
            self.negate();
        }
        Ok(())
    }

    /// Replaces the argument by the function's value, if that is a simple one.
    fn exact_value(&mut self, function: Func) -> Result<bool> {
        use Func::*;
        if let Some(call) = self.lone().filter(|_| self.coefficient().is_one())
            && let Head::Call(inner) = self.parts[call].head
        {
            let argument = self.parts.operand(call, 0);
            // On the real line, three functions are undone by their inverses too.
            let is_inverse = matches!(function, Asinh | Atanh | Acosh) && function.undone_by() == Some(inner);
            if inner.undone_by() == Some(function) || (is_inverse && self.is_real(argument)) {
                self.become_part(argument);
                return if function == Acosh { self.call(Abs) } else { Ok(()) }.map(|()| true);
            }
        }
        let Some(argument) = self.peek_number().cloned() else { return self.circular_value(function) };
        let value = match (function, argument.to_i64()) {
            (Coth | Csch | Acot | Asec | Acsc | Acoth | Asech | Acsch, Some(0)) | (Atanh | Acoth, Some(1)) => None,
            (Factorial, _) if argument.is_integer() && argument.is_negative() => None,
            (Factorial, _) if argument.is_integer() => {
                Some(integer::factorial(&argument.numerator(), &self.budget)?.into())
            }
            _ => match function.value_at(&argument) {
                Some(value) => Some(value),
                None => return self.circular_value(function),
            },
        };
        self.replace_top(
            value.ok_or_else(|| Error::undefined(format!("{}({argument}) is undefined", function.name())))?,
        );
        Ok(true)
    }

    fn exp(&mut self) -> Result<()> {
        let times = self.coefficient().clone();
        if times.is_zero() {
            self.fired.add(Rule::ExactValue);
            self.replace_top(Number::ONE);
            return Ok(());
        } else if self.body() == [Item::plain(Id::PI), Item::IMAGINARY] {
            self.replace_top(Number::MINUS_ONE);
        } else if let Some(argument) = self.argument_of(Func::Log) {
            self.become_part(argument);
        } else {
            return self.wrap(Head::Call(Func::Exp), 1);
        }
        self.fired.add(Rule::ExpLog);
        if times.is_one() { Ok(()) } else { self.raise(&times) }
    }

    fn log(&mut self) -> Result<()> {
        match (self.body().is_empty(), self.coefficient().to_i64(), self.argument_of(Func::Exp)) {
            (true, Some(0), _) => return Err(Error::undefined("log(0) is undefined")),
            (true, Some(1), _) => self.replace_top(Number::ZERO),
            (true, Some(-1), _) => {
                self.pop();
                self.constant(Constant::I)?;
                self.constant(Constant::Pi)?;
                self.multiply(2)?;
            }
            (_, Some(1), Some(exponent)) if self.is_real(exponent) => {
                self.fired.add(Rule::ExpLog);
                self.become_part(exponent);
                return Ok(());
            }
            _ => return self.wrap(Head::Call(Func::Log), 1),
        }
        self.fired.add(Rule::ExactValue);
        Ok(())
    }

    /// The logarithm of the operand below the top one, to the top one as its base.
    pub fn log_to_base(&mut self) -> Result<()> {
        let base = self.pop_part()?;
        self.log()?;
        self.push(base);
        self.divide_by_log()
    }

    /// Divides a logarithm by the logarithm of the top operand.
    fn divide_by_log(&mut self) -> Result<()> {
        let below = self.depth() - 2;
        let power = match *self.body_of(below) {
            [call] if call == Item::plain(call.part) && self.parts[call.part].head == Head::Call(Func::Log) => {
                let is_bare = self.operands[below].coefficient.is_one();
                self.parts.number(self.parts.operand(call.part, 0)).filter(|power| is_bare && power.is_positive())
            }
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
        let mut signs = self.signs_of_body();
        let flips = signs.is(Signs::NOT_POSITIVE);
        if flips {
            signs = -signs;
        }
        let is_unit = self.body() == [Item::IMAGINARY];
        let unit = if flips { Number::MINUS_ONE } else { Number::ONE };
        match function {
            Func::Abs if is_unit => self.replace_top(Number::ONE),
            Func::Abs if signs.is(Signs::NOT_NEGATIVE) => self.scale(&unit)?,
            Func::Sign if is_unit => {}
            Func::Sign if size.is_zero() => self.replace_top(Number::ZERO),
            Func::Sign if signs == Signs::POSITIVE => self.replace_top(unit),
            _ => self.wrap(Head::Call(function), 1)?,
        }
        self.fired.add_if(signs.is(Signs::NOT_NEGATIVE) || !size.is_one(), Rule::KnownSign);
        if function == Func::Abs { self.scale(&size) } else { Ok(()) }
    }

    /// The argument below the top one, if it is a number.
    pub(super) fn first_of_two(&self) -> Option<Number> {
        self.body_of(self.depth() - 2).is_empty().then(|| self.operands[self.depth() - 2].coefficient.clone())
    }

    fn binomial(&mut self) -> Result<()> {
        let (n, k) = (self.first_of_two(), self.peek_number().and_then(Number::to_integer));
        let value = match (n, k) {
            (_, Some(k)) if k.is_zero() => Number::ONE,
            (_, Some(k)) if k.is_one() => {
                self.pop();
                return Ok(());
            }
            (Some(n), Some(k)) => self.binomial_value(&n, &k)?,
            _ => return self.wrap(Head::Call(Func::Binomial), 2),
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
