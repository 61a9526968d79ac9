//! Calls of the functions whose names give way: the columns of their rows, and their special points.

use super::Builder;
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::function::Class;
use crate::expr::{Constant, Func, Signs};
use crate::number::Number;
use crate::rewrite::parts::{Head, Id, Item};
use crate::rewrite::rule::Rule;

/// Up to this, `loggamma` of a whole number is the logarithm of one.
const LONGEST_LOGARITHM: i64 = 20;

impl Builder {
    #[inline(never)]
    pub(super) fn later_call(&mut self, function: Func) -> Result<()> {
        let arguments = self.pop_parts(function.arity().into())?;
        if function.row().is_real_only && arguments.iter().any(|&argument| self.signs(argument) == Signs::NOT_REAL) {
            return Err(Error::undefined(format!("`{}` takes real arguments only", function.name())));
        }
        if self.push_simpler(function, &arguments)? {
            self.fired.add(Rule::ExactValue);
        } else {
            let items: smallvec::SmallVec<[_; 4]> = arguments.iter().copied().map(Item::plain).collect();
            let call = self.parts.intern(Head::Call(function), &items);
            self.push(call);
        }
        self.charge(arguments.len())
    }

    /// Pushes the value of a call, if it has a simpler one.
    fn push_simpler(&mut self, function: Func, arguments: &[Id]) -> Result<bool> {
        let row = function.row();
        let [u, v] = [arguments[0], arguments[arguments.len() - 1]];
        let numbers = self.parts.number(u).zip(self.parts.number(v));
        match (row.class, numbers) {
            (Class::Lazy, _) => return self.choose(function, arguments),
            (Class::OverRange, _)
                if function == Func::Sum && self.parts.number(u).is_some_and(|term| term.is_zero()) =>
            {
                self.push(u)
            }
            (Class::OverRange, _) => return Ok(false),
            (Class::Comparison, _) => match self.compare(function, u, v)? {
                Some(holds) => self.number(i64::from(holds).into()),
                None => return Ok(false),
            },
            (Class::Choice(comparison), _) => {
                match (self.compare(comparison, v, u)?, self.compare(comparison, u, v)?) {
                    (Some(false), _) => self.push(u),
                    (_, Some(false)) => self.push(v),
                    _ => return Ok(false),
                }
            }
            // A longer list folds, and then holds a root.
            (_, numbers) if row.unfolds && (numbers.is_some() || (row.folds && self.are_surds([u, v]))) => {
                let depth = self.depth();
                self.run(row.definition, [u, v])?;
                self.multiply(self.depth() - depth)?;
            }
            (_, Some((first, last))) if self.at_numbers(function, &first, &last)? => {}
            _ => return self.by_form(function, u, v),
        }
        Ok(true)
    }

    /// A function of one argument has it as both.
    fn at_numbers(&mut self, function: Func, u: &Number, v: &Number) -> Result<bool> {
        use Func::*;
        let is_pole = |x: &Number| x.is_integer() && !x.is_positive();
        let pole = |x: &Number| Err(Error::undefined(format!("`{}` has a pole at {x}", function.name())));
        match (function, function.value_at(u)) {
            (_, Some(value)) => self.number(value),
            (Floor, _) => self.number(u.floor()),
            (Gamma | LogGamma | Digamma | Polygamma, _) if is_pole(v) => return pole(v),
            (Harmonic | HarmonicOrder, _) if is_pole(u) && !u.is_zero() => return pole(u),
            (LambertBranch, _) if u.is_zero() && !v.is_zero() => return pole(u),
            (Gamma, _) if u.is_integer() => self.factorial_of(u.sub(&Number::ONE, &self.budget)?)?,
            (Gamma, _) if u.split().1 == 2i64.into() => self.gamma_of_half(&u.floor())?,
            (LogGamma, _) if u.to_i64().is_some_and(|n| n <= LONGEST_LOGARITHM) => {
                self.factorial_of(u.sub(&Number::ONE, &self.budget)?)?;
                self.call(Log)?;
            }
            (Polygamma, _) if u.is_one() && v.is_one() => {
                self.constant(Constant::Pi)?;
                self.raise(&2i64.into())?;
                self.scale(&Number::ratio(1, 6))?;
            }
            (Harmonic, _) if u.is_integer() => self.harmonic(u, &Number::ONE)?,
            (HarmonicOrder, _) if u.is_integer() && v.is_integer() => self.harmonic(u, v)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn by_form(&mut self, function: Func, u: Id, v: Id) -> Result<bool> {
        use Func::*;
        let is_whole = matches!(self.parts[u].head, Head::Call(Floor | Ceil | Round));
        match (function, self.parts.number(u), self.parts.number(v)) {
            (Floor | Ceil | Round, ..) if is_whole => self.push(u),
            (Re | Conj, ..) if self.is_real(u) => self.push(u),
            (Im, ..) if self.is_real(u) => self.number(Number::ZERO),
            (Arg, ..) => match self.signs(u) {
                Signs::ZERO => return Err(Error::undefined("arg(0) is undefined")),
                Signs::POSITIVE => self.number(Number::ZERO),
                Signs::NEGATIVE => self.constant(Constant::Pi)?,
                _ => return Ok(false),
            },
            (Mod, _, Some(divisor)) if divisor.is_zero() => return Err(Error::division_by_zero()),
            (Polygamma, Some(order), _) if order.is_zero() => self.call_on(Digamma, v)?,
            (Polygamma, Some(order), _) if order.is_negative() || !order.is_integer() => {
                return Err(Error::unsupported("the order of `polygamma` must be a whole number from 0 up"));
            }
            (HarmonicOrder, _, Some(order)) if order.is_one() => self.call_on(Harmonic, u)?,
            (LambertBranch, _, Some(branch)) if branch.is_zero() => self.call_on(LambertW, u)?,
            (LambertBranch, _, branch) if branch != Some(Number::MINUS_ONE) => {
                return Err(Error::unsupported("the branch of `lambertw` must be 0 or -1"));
            }
            (LambertW | LambertBranch, ..) => match self.own_exponent(u) {
                Some(w) if w == Number::MINUS_ONE || (w > Number::MINUS_ONE) == (function == LambertW) => {
                    self.number(w)
                }
                _ => return Ok(false),
            },
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether each is a rational number times roots of such.
    fn are_surds(&self, arguments: [Id; 2]) -> bool {
        let is_surd =
            |term: &Item| self.parts.factors(term.part).iter().all(|base| self.parts.number(base.part).is_some());
        arguments.iter().all(|&id| matches!(self.parts.terms(id), [term] if is_surd(term)))
    }

    fn call_on(&mut self, function: Func, argument: Id) -> Result<()> {
        self.push(argument);
        self.call(function)
    }

    /// The rational `w` of a part that is `w*exp(w)`.
    fn own_exponent(&self, id: Id) -> Option<Number> {
        let &[Item { part, number }] = self.parts.terms(id) else { return None };
        let exponent = (self.parts[part].head == Head::Call(Func::Exp)).then(|| self.parts.operand(part, 0))?;
        self.parts.number(exponent).filter(|w| *w == number.value(&self.parts.tables))
    }

    fn factorial_of(&mut self, n: Number) -> Result<()> {
        self.number(n);
        self.call(Func::Factorial)
    }

    /// `gamma(n + 1/2)` is `sqrt(pi)*(2n)!/(4^n*n!)`. For `-n`, the quotient is turned over and has the sign `(-1)^n`.
    fn gamma_of_half(&mut self, n: &Number) -> Result<()> {
        let budget = self.budget.clone();
        let size = n.abs();
        self.factorial_of(size.add(&size, &budget)?)?;
        let above = self.pop();
        self.factorial_of(size.clone())?;
        let base = Number::from(if n.is_negative() { -4i64 } else { 4 });
        let quotient = above.div(&self.pop().mul(&base.pow(&size, &budget)?, &budget)?, &budget)?;
        self.constant(Constant::Pi)?;
        self.raise(&Number::HALF)?;
        self.scale(&if n.is_negative() { quotient.recip()? } else { quotient })
    }

    fn harmonic(&mut self, count: &Number, order: &Number) -> Result<()> {
        // The denominator of the sum has about 1.44 bits for each term and each unit of the order.
        let bits = 1.5 * count.to_f64() * order.to_f64().max(0.0);
        self.budget.bits(bits as u64)?;
        self.budget.foresee(count.to_f64() * (cost::LOOKUP + cost::mul(bits as u64, 0)) as f64)?;
        let mut sum = Number::ZERO;
        for k in 1..=count.to_i64().unwrap_or(i64::MAX) {
            self.charge(1)?;
            sum = sum.add(&Number::from(k).pow(&-order, &self.budget)?, &self.budget)?;
        }
        self.number(sum);
        Ok(())
    }
}
