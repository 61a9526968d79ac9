//! Which relations a field looks for among its atoms.

use crate::expr::{Expr, Func, Token, View};
use crate::rewrite::rule::Rule;

/// Roots of one radicand, and exponentials of one exponent, are related in every field. These rewrite more, at the
/// price of the spelling that was typed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Identities {
    /// Writes `sin^2` by `cos^2`, and so for the other Pythagorean pairs; `Some(false)` is the other way round.
    pub pythagoras: Option<bool>,
    /// Writes the other circular and hyperbolic functions by sines and cosines.
    pub quotients: bool,
    /// Writes sines and cosines of sums and multiples by those of base angles.
    pub angles: bool,
    /// The base angles have no whole factor, so even `sin(4*x)` alone is taken apart.
    pub bare_angles: bool,
    /// Writes hyperbolic functions by `exp`, and `exp(I*u)` by a cosine and a sine.
    pub exponentials: bool,
    /// Splits logarithms of positive factors, and logarithms and powers of numbers over a coprime base.
    pub logarithms: bool,
    /// Writes a power of any base to a sum or a multiple by powers to its parts.
    pub powers: bool,
    /// Writes factorials that are a whole number apart by the least of them.
    pub factorials: bool,
    /// Relates atoms even if one is a high power of the other.
    pub any_degree: bool,
    /// Keeps the reciprocal of a sum as an atom, so that nothing is put over a common denominator.
    pub opaque_reciprocals: bool,
    /// Drops the relations of roots of anything but numbers.
    pub free_roots: bool,
    /// Keeps `exp(u + v)` as one atom, unless it is constant. Either factor alone may grow far faster than both.
    pub whole_exponents: bool,
}

/// A class of atoms among which an identity may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kin {
    Circular,
    Hyperbolic,
    Exponential,
    PowerOfNumber,
    Logarithm,
    Factorial,
}

impl Kin {
    pub fn of(view: View<'_>) -> Option<Self> {
        use Func::*;
        match view.token() {
            Token::Call(function, _) if function.is_circular() => Some(Self::Circular),
            Token::Call(function, _) if function.is_hyperbolic() => Some(Self::Hyperbolic),
            Token::Call(Exp, _) | Token::Constant(crate::expr::Constant::E) => Some(Self::Exponential),
            Token::Call(Log, _) => Some(Self::Logarithm),
            Token::Call(Factorial, _) => Some(Self::Factorial),
            Token::Pow if view.sides().0.number().is_some() && view.last().number().is_none() => {
                Some(Self::PowerOfNumber)
            }
            _ => None,
        }
    }
}

impl Identities {
    /// Those that leave the atoms as nearly independent as they can be made.
    pub const ALL: Self = Self {
        pythagoras: Some(true),
        quotients: true,
        angles: true,
        bare_angles: false,
        exponentials: true,
        logarithms: true,
        powers: false,
        factorials: true,
        any_degree: true,
        opaque_reciprocals: false,
        free_roots: false,
        whole_exponents: false,
    };

    /// The sets that could make a difference to a normal form, the plainest first, each with the rule that it stands for.
    pub fn relevant_to(normal: &Expr) -> Vec<(Self, Option<Rule>)> {
        let members = |kin| normal.tokens().filter(move |&view| Kin::of(view) == Some(kin));
        let has = |kin| members(kin).next().is_some();
        let waves = || members(Kin::Circular).chain(members(Kin::Hyperbolic));
        let is_sine_or_cosine =
            |view: View<'_>| matches!(view.token(), Token::Call(Func::Sin | Func::Cos | Func::Sinh | Func::Cosh, _));
        let plain = Self::default();
        let mut all = vec![(plain, None)];
        let mut either_way = |identities: Self, rule| {
            all.extend([true, false].map(|way| (Self { pythagoras: Some(way), ..identities }, Some(rule))));
        };
        if let Some(first) = waves().next() {
            either_way(plain, Rule::Pythagoras);
            if !waves().all(is_sine_or_cosine) {
                either_way(Self { quotients: true, ..plain }, Rule::Pythagoras);
            }
            if waves().any(|other| !other.last().is_same(first.last())) {
                either_way(Self { quotients: true, angles: true, ..plain }, Rule::Angles);
            }
        }
        if has(Kin::Exponential) && (waves().next().is_some() || normal.is_complex_by_form()) {
            let identities = Self { pythagoras: Some(true), quotients: true, exponentials: true, ..plain };
            all.push((identities, Some(Rule::ExpLog)));
        }
        if has(Kin::Logarithm) || has(Kin::PowerOfNumber) {
            all.push((Self { logarithms: true, ..plain }, Some(Rule::ExpLog)));
        }
        if normal.tokens().filter(|&view| is_symbolic_power(view)).nth(1).is_some() {
            all.push((Self { powers: true, ..plain }, Some(Rule::PowerLaws)));
        }
        if members(Kin::Factorial).nth(1).is_some() {
            all.push((Self { factorials: true, ..plain }, Some(Rule::Factorials)));
        }
        all
    }
}

/// Whether it is a power in which neither side is a number.
pub(crate) fn is_symbolic_power(view: View<'_>) -> bool {
    view.token() == Token::Pow && view.sides().0.number().is_none() && view.last().number().is_none()
}
