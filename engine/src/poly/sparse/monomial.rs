//! A product of powers, as a list of only the variables that it has, ascending.

use smallvec::SmallVec;

/// A variable to a positive exponent. It is packed so that lists of them compare as rows of all the exponents would.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Power(u64);

pub(crate) type Monomial = SmallVec<[Power; 6]>;

impl Power {
    #[inline]
    pub fn new(variable: usize, exponent: u32) -> Self {
        Self(u64::from(!(variable as u32)) << 32 | u64::from(exponent))
    }

    #[inline]
    pub fn variable(self) -> usize {
        !((self.0 >> 32) as u32) as usize
    }

    #[inline]
    pub fn exponent(self) -> u32 {
        self.0 as u32
    }
}

/// Where a variable stands, or would stand.
#[inline]
pub(super) fn place(row: &[Power], variable: usize) -> Result<usize, usize> {
    row.binary_search_by_key(&variable, |power| power.variable())
}

#[inline]
pub fn exponent(row: &[Power], variable: usize) -> u32 {
    place(row, variable).map_or(0, |at| row[at].exponent())
}

pub fn degree(row: &[Power]) -> u64 {
    row.iter().map(|power| u64::from(power.exponent())).sum()
}

/// From the exponents of the first variables.
pub fn of_exponents(exponents: &[u32]) -> Monomial {
    exponents.iter().enumerate().filter(|entry| *entry.1 > 0).map(|(at, &exponent)| Power::new(at, exponent)).collect()
}

/// With another exponent for one variable.
pub fn with(row: &[Power], variable: usize, exponent: u32) -> Monomial {
    let (before, after) = place(row, variable).map_or_else(|at| (at, at), |at| (at, at + 1));
    let mut changed = Monomial::from_slice(&row[..before]);
    changed.extend((exponent > 0).then(|| Power::new(variable, exponent)));
    changed.extend_from_slice(&row[after..]);
    changed
}

/// Merges two lists, with `both` for the exponents of a variable that each has.
#[inline]
pub fn merged(mut a: &[Power], mut b: &[Power], both: impl Fn(u32, u32) -> u32) -> Monomial {
    let mut all = Monomial::new();
    while let (Some(&first), Some(&second)) = (a.first(), b.first()) {
        let order = first.variable().cmp(&second.variable());
        let is_shared = order.is_eq();
        all.push(if is_shared {
            Power::new(first.variable(), both(first.exponent(), second.exponent()))
        } else {
            first.max(second)
        });
        (a, b) = (&a[usize::from(order.is_le())..], &b[usize::from(order.is_ge())..]);
    }
    all.extend(a.iter().chain(b).copied());
    all
}

#[inline]
pub fn product(a: &[Power], b: &[Power]) -> Monomial {
    merged(a, b, |a, b| a + b)
}

pub fn divides(divisor: &[Power], row: &[Power]) -> bool {
    divisor.iter().all(|power| power.exponent() <= exponent(row, power.variable()))
}

pub fn quotient(row: &[Power], divisor: &[Power]) -> Option<Monomial> {
    divides(divisor, row).then(|| changed(row, |power| power.exponent() - exponent(divisor, power.variable())))
}

pub fn gcd(a: &[Power], b: &[Power]) -> Monomial {
    changed(a, |power| power.exponent().min(exponent(b, power.variable())))
}

/// With a new exponent for each variable that it has.
pub fn changed(row: &[Power], exponent: impl Fn(Power) -> u32) -> Monomial {
    row.iter()
        .map(|&power| Power::new(power.variable(), exponent(power)))
        .filter(|power| power.exponent() > 0)
        .collect()
}
