//! The extended Euclidean algorithm, for words, integers and polynomials alike.

use std::convert::Infallible;

use dashu_int::ops::{DivRem, RemEuclid};

use super::IBig;

/// A remainder, and the factor by which the value is congruent to it.
#[derive(Clone, Debug)]
pub struct Remainder<T, C = T> {
    pub value: T,
    pub factor: C,
}

/// The first remainder of `modulus` and `value` that `is_last` accepts, which it must do for zero.
///
/// `reduce` takes from one remainder a multiple of the next, and as much of its factor. So each stays congruent to its
/// factor times `value`.
#[inline]
pub fn remainders<T, C, E>(
    [modulus, value]: [T; 2],
    [zero, one]: [C; 2],
    mut reduce: impl FnMut(Remainder<T, C>, &Remainder<T, C>) -> Result<Remainder<T, C>, E>,
    is_last: impl Fn(&Remainder<T, C>) -> bool,
) -> Result<Remainder<T, C>, E> {
    let mut earlier = Remainder { value: modulus, factor: zero };
    let mut later = Remainder { value, factor: one };
    while !is_last(&later) {
        let next = reduce(earlier, &later)?;
        earlier = std::mem::replace(&mut later, next);
    }
    Ok(later)
}

/// The same for a positive modulus and any integer.
pub fn of_integers(modulus: &IBig, value: &IBig, is_last: impl Fn(&Remainder<IBig>) -> bool) -> Remainder<IBig> {
    let reduce = |earlier: Remainder<IBig>, later: &Remainder<IBig>| {
        let (quotient, value) = earlier.value.div_rem(&later.value);
        Ok::<_, Infallible>(Remainder { value, factor: earlier.factor - quotient * &later.factor })
    };
    let start = [modulus.clone(), value.rem_euclid(modulus).into()];
    let Ok(last) = remainders(start, [IBig::ZERO, IBig::ONE], reduce, |next| next.value.is_zero() || is_last(next));
    last
}

/// The inverse modulo an integer above 1, if the two are coprime.
pub fn inverse(value: &IBig, modulus: &IBig) -> Option<IBig> {
    let last = of_integers(modulus, value, |next| next.value.is_one());
    last.value.is_one().then(|| last.factor.rem_euclid(modulus).into())
}
