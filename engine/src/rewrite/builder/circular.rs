//! The circular functions and their inverses at the usual angles.

use super::Builder;
use crate::error::{Error, Result};
use crate::expr::{Constant, Func};
use crate::number::Number;
use crate::rewrite::parts::{Head, Id, Item, Ratio};
use crate::rewrite::rule::Rule;

/// An angle in degrees, and the value there as `(a*sqrt(p) + b*sqrt(q))/d`, in the order `a, p, b, q, d`.
type Value = (i64, [i64; 5]);

#[rustfmt::skip]
const SINES: &[Value] = &[
    (0, [0, 1, 0, 1, 1]), (15, [1, 6, -1, 2, 4]), (18, [1, 5, -1, 1, 4]), (30, [1, 1, 0, 1, 2]), (45, [1, 2, 0, 1, 2]),
    (54, [1, 5, 1, 1, 4]), (60, [1, 3, 0, 1, 2]), (75, [1, 6, 1, 2, 4]), (90, [1, 1, 0, 1, 1]),
];
#[rustfmt::skip]
const COSECANTS: &[Value] = &[
    (15, [1, 6, 1, 2, 1]), (18, [1, 5, 1, 1, 1]), (30, [2, 1, 0, 1, 1]), (45, [1, 2, 0, 1, 1]),
    (54, [1, 5, -1, 1, 1]), (60, [2, 3, 0, 1, 3]), (75, [1, 6, -1, 2, 1]), (90, [1, 1, 0, 1, 1]),
];
#[rustfmt::skip]
const TANGENTS: &[Value] = &[
    (0, [0, 1, 0, 1, 1]), (15, [2, 1, -1, 3, 1]), (30, [1, 3, 0, 1, 3]), (45, [1, 1, 0, 1, 1]), (60, [1, 3, 0, 1, 1]),
    (75, [2, 1, 1, 3, 1]),
];

impl Builder {
    /// Replaces the argument by the function's value, if the tables have it.
    pub(super) fn circular_value(&mut self, function: Func) -> Result<bool> {
        let (table, complement, inverse) = match function {
            Func::Sin | Func::Cos => (SINES, function == Func::Cos, false),
            Func::Csc | Func::Sec => (COSECANTS, function == Func::Sec, false),
            Func::Tan | Func::Cot => (TANGENTS, function == Func::Cot, false),
            Func::Asin | Func::Acos => (SINES, function == Func::Acos, true),
            Func::Acsc | Func::Asec => (COSECANTS, function == Func::Asec, true),
            Func::Atan | Func::Acot => (TANGENTS, function == Func::Acot, true),
            _ => return Ok(false),
        };
        if inverse {
            return self.inverse_value(function, table, complement);
        }
        if !self.coefficient().is_zero() && self.lone() != Some(Id::PI) {
            return self.drop_quarter_turns(function);
        }
        let Some(degrees) = self.coefficient().mul(&180i64.into(), &self.budget)?.to_integer() else {
            return self.fold_to_acute(function);
        };
        let degrees = i64::from(degrees % 360i16);
        let degrees = (if complement { 90 - degrees } else { degrees }).rem_euclid(360);
        let acute = 90 - (degrees % 180 - 90).abs();
        let Some(&(_, [a, p, b, q, d])) = table.iter().find(|value| value.0 == acute) else {
            let pole = || Error::undefined(format!("{} has a pole at this multiple of pi/2", function.name()));
            return if acute % 90 == 0 { Err(pole()) } else { self.fold_to_acute(function) };
        };
        let negative = if table == TANGENTS { degrees % 180 > 90 } else { degrees > 180 };
        let fired = self.fired;
        self.pop();
        for (times, radicand) in [(a, p), (b, q)] {
            self.number(Number::from(radicand * times * times));
            self.raise(&Number::HALF)?;
            self.scale(&times.signum().into())?;
        }
        self.add(2)?;
        self.fired = fired;
        self.scale(&Number::ratio(if negative { -1 } else { 1 }, d)).map(|()| true)
    }

    /// Takes a rational multiple of `pi` that is not negative into the first quadrant, unless it is there.
    fn fold_to_acute(&mut self, function: Func) -> Result<bool> {
        if *self.coefficient() <= Number::HALF {
            return Ok(false);
        }
        let half_turns = self.coefficient().floor();
        let rest = self.coefficient().sub(&half_turns, &self.budget)?;
        let is_obtuse = rest > Number::HALF;
        let flips_by_turning = !half_turns.is_even() && !matches!(function, Func::Tan | Func::Cot);
        let flips_by_mirror = is_obtuse && !matches!(function, Func::Sin | Func::Csc);
        self.top().coefficient = if is_obtuse { Number::ONE.sub(&rest, &self.budget)? } else { rest };
        self.wrap(Head::Call(function), 1)?;
        if flips_by_turning != flips_by_mirror {
            self.negate();
        }
        Ok(true)
    }

    /// Takes a multiple of `pi/2` out of a sum. Each quarter turn trades a function for its cofunction.
    fn drop_quarter_turns(&mut self, mut function: Func) -> Result<bool> {
        let is_sum = |&id: &Id| self.parts[id].head == Head::Sum && self.coefficient().is_one();
        let quarters = |term: &Item| match (term.part, term.number.denominator) {
            (Id::PI, denominator @ (1 | 2)) => Some(2 * i64::from(term.number.numerator) / i64::from(denominator)),
            _ => None,
        };
        let Some(quarters) = self.lone().filter(is_sum).and_then(|sum| self.parts.items(sum).iter().find_map(quarters))
        else {
            return Ok(false);
        };
        self.multiple_of_pi(Number::ratio(-quarters, 2))?;
        self.add(2)?;
        let mut negative = false;
        for _ in 0..quarters.rem_euclid(4) {
            negative ^= !matches!(function, Func::Sin | Func::Csc);
            function = match function {
                Func::Sin => Func::Cos,
                Func::Cos => Func::Sin,
                Func::Tan => Func::Cot,
                Func::Cot => Func::Tan,
                Func::Sec => Func::Csc,
                _ => Func::Sec,
            };
        }
        self.call(function)?;
        self.scale(&if negative { Number::MINUS_ONE } else { Number::ONE }).map(|()| true)
    }

    /// Looks up an argument that is a rational multiple of a square root, by its square.
    fn inverse_value(&mut self, function: Func, table: &[Value], complement: bool) -> Result<bool> {
        if table == TANGENTS && self.coefficient().is_unit() && self.body() == [Item::IMAGINARY] {
            return Err(Error::undefined(format!("{}(I) is undefined", function.name())));
        }
        let radicand = match *self.body() {
            [] => Some(1),
            [Item { part, number: Ratio::HALF }] => self.parts.number(part).and_then(|radicand| radicand.to_i64()),
            _ => None,
        };
        let Some(radicand) = radicand else { return Ok(false) };
        let matches = |&&(_, [a, p, b, _, d]): &&Value| {
            b == 0 && p == radicand && self.coefficient().abs() == Number::ratio(a, d)
        };
        let Some(&(degrees, _)) = table.iter().find(matches) else { return Ok(false) };
        let degrees = if self.pop().is_negative() { -degrees } else { degrees };
        self.multiple_of_pi(Number::ratio(if complement { 90 - degrees } else { degrees }, 180)).map(|()| true)
    }

    fn multiple_of_pi(&mut self, times: Number) -> Result<()> {
        self.number(times);
        self.constant(Constant::Pi)?;
        self.multiply(2)
    }

    pub(super) fn atan2(&mut self) -> Result<()> {
        let (Some(y), Some(x)) = (self.first_of_two(), self.peek_number().cloned()) else {
            return self.wrap(Head::Call(Func::Atan2), 2);
        };
        self.fired.add(Rule::ExactValue);
        self.pop();
        self.pop();
        let side = if y.is_negative() { -1 } else { 1 };
        match x.is_zero() {
            true if y.is_zero() => Err(Error::undefined("atan2(0, 0) is undefined")),
            true => self.multiple_of_pi(Number::ratio(side, 2)),
            false => {
                self.number(y.div(&x, &self.budget)?);
                self.call(Func::Atan)?;
                self.multiple_of_pi((side * i64::from(x.is_negative())).into())?;
                self.add(2)
            }
        }
    }
}
