//! Lenstra's method of elliptic curves, which finds a factor in a time that depends on its size and not on the number's.
//!
//! Modulo a prime factor `p`, a curve is a group of about `p` points. If that number has only small factors, a multiple
//! of any point by all small primes is the point at infinity modulo `p`, and so its `z` shares `p` with the number. Each
//! curve has another number of points. The curves are Montgomery's, chosen as by Suyama so that 12 divides it.

use dashu_int::ops::RemEuclid;

use super::{IBig, UBig, euclid, integer, primes};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;

/// The bounds on the small primes, each with the curves that get it: about what factors of 10, 15 and 20 digits need.
const LEVELS: [(usize, u64); 3] = [(300, 10), (2000, 30), (11_000, u64::MAX)];

/// One more prime is allowed, up to this multiple of the bound.
const REACH: usize = 100;

/// The giant step of the second stage.
const STRIDE: usize = 2 * 3 * 5 * 7 * 3;

/// Residues modulo an odd number, each held as some multiple by a unit.
trait Residues {
    type Value: Clone;

    fn of(&self, value: &IBig) -> Self::Value;
    /// An integer that has the same gcd with the modulus.
    fn associate(&self, a: &Self::Value) -> IBig;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
}

/// Montgomery's form in `N` words: a residue times `2^(64*N)`, so that a product needs no division.
struct Words<'a, const N: usize> {
    modulus: &'a IBig,
    words: [u64; N],
    /// The negative of the modulus's inverse modulo `2^64`.
    inverse: u64,
}

/// A point without its `y`, which its multiples do not need.
#[derive(Clone)]
struct Point<V> {
    x: V,
    z: V,
}

struct Curve<'a, R: Residues> {
    ring: &'a R,
    /// `(A + 2)/4`, for the curve `B*y^2 = x^3 + A*x^2 + x`.
    shape: R::Value,
}

/// A proper factor of a composite that has no small factor and is no perfect power. Only the budget ends the search.
pub fn proper_factor(n: &IBig, budget: &Budget) -> Result<IBig> {
    // The top bit stays free, so that no sum overflows.
    match integer::bits(n) / 64 + 1 {
        ..=2 => search(&Words::<2>::new(n), n, budget),
        3 => search(&Words::<3>::new(n), n, budget),
        4 => search(&Words::<4>::new(n), n, budget),
        5..=6 => search(&Words::<6>::new(n), n, budget),
        7..=8 => search(&Words::<8>::new(n), n, budget),
        _ => search(n, n, budget),
    }
}

fn search<R: Residues>(ring: &R, n: &IBig, budget: &Budget) -> Result<IBig> {
    let product = cost::residue(integer::bits(n));
    let mut seeds = (6u64..).map(IBig::from);
    for (bound, curves) in LEVELS {
        let primes: Vec<usize> = primes::up_to(REACH * bound).map(|prime| prime as usize).collect();
        let (small, large) = primes.split_at(primes.partition_point(|&prime| prime <= bound));
        let power = |&prime: &usize| UBig::from(prime.pow(bound.ilog(prime)));
        let multiplier: UBig = small.iter().map(power).product();
        for seed in seeds.by_ref().take(usize::try_from(curves).unwrap_or(usize::MAX)) {
            // The multiplier has 1.44 bits for each unit of the bound, and a bit takes ten products.
            budget.spend(product * (15 * bound + 2 * large.len()) as u64)?;
            let common = match Curve::new(ring, n, &seed) {
                Ok((curve, start)) => {
                    let [point, _] = curve.multiples(&start, &multiplier);
                    match integer::gcd(&ring.associate(&point.z), n, budget)? {
                        one if one.is_one() => ring.associate(&curve.second_stage(&point, large)),
                        common => common,
                    }
                }
                Err(shared) => shared,
            };
            let common = integer::gcd(&common, n, budget)?;
            if !common.is_one() && common != *n {
                return Ok(common);
            }
        }
    }
    unreachable!("the last level has no end")
}

impl<'a, R: Residues> Curve<'a, R> {
    /// Suyama's curve for a seed, with a point on it. It fails with a divisor that shares a factor with `n`.
    fn new(ring: &'a R, n: &IBig, seed: &IBig) -> std::result::Result<(Self, Point<R::Value>), IBig> {
        let u: IBig = seed * seed - 5;
        let v: IBig = seed * 4;
        let below: IBig = u.pow(3) * &v * 16;
        let inverse = euclid::inverse(&below, n).ok_or(below)?;
        let shape = ring.of(&((&v - &u).pow(3) * (&u * 3 + &v) * inverse));
        Ok((Self { ring, shape }, Point { x: ring.of(&u.pow(3)), z: ring.of(&v.pow(3)) }))
    }

    #[inline(always)]
    fn double(&self, p: &Point<R::Value>) -> Point<R::Value> {
        let ring = self.ring;
        let [sum, difference] = [ring.add(&p.x, &p.z), ring.sub(&p.x, &p.z)].map(|a| ring.mul(&a, &a));
        let excess = ring.sub(&sum, &difference);
        let z = ring.mul(&excess, &ring.add(&difference, &ring.mul(&self.shape, &excess)));
        Point { x: ring.mul(&sum, &difference), z }
    }

    /// `p + q`, from `p - q`.
    #[inline(always)]
    fn add(&self, p: &Point<R::Value>, q: &Point<R::Value>, difference: &Point<R::Value>) -> Point<R::Value> {
        let ring = self.ring;
        let first = ring.mul(&ring.sub(&p.x, &p.z), &ring.add(&q.x, &q.z));
        let second = ring.mul(&ring.add(&p.x, &p.z), &ring.sub(&q.x, &q.z));
        let [x, z] = [ring.add(&first, &second), ring.sub(&first, &second)].map(|a| ring.mul(&a, &a));
        Point { x: ring.mul(&x, &difference.z), z: ring.mul(&z, &difference.x) }
    }

    /// `k*p` and `(k + 1)*p` for a positive `k`, by Montgomery's ladder, in which the two always differ by `p`.
    fn multiples(&self, p: &Point<R::Value>, k: &UBig) -> [Point<R::Value>; 2] {
        use dashu_int::ops::BitTest;
        (0..k.bit_len() - 1).rev().fold([p.clone(), self.double(p)], |[low, high], bit| {
            let sum = self.add(&low, &high, p);
            if k.bit(bit) { [sum, self.double(&high)] } else { [self.double(&low), sum] }
        })
    }

    /// A product that vanishes modulo a factor if one of `primes` times `p` is at infinity there. For the prime
    /// `m*STRIDE ± j`, the points `m*STRIDE*p` and `j*p` then have the same `x/z`.
    fn second_stage(&self, p: &Point<R::Value>, primes: &[usize]) -> R::Value {
        let ring = self.ring;
        let twice = self.double(p);
        let mut odd = vec![p.clone(), self.add(&twice, p, p)];
        for at in 2..=STRIDE / 4 {
            odd.push(self.add(&odd[at - 1], &twice, &odd[at - 2]));
        }
        let norms: Vec<_> = odd.iter().map(|baby| ring.mul(&baby.x, &baby.z)).collect();
        let [stride, _] = self.multiples(p, &STRIDE.into());
        let [mut giant, mut next] = [stride.clone(), self.double(&stride)];
        let mut centre = STRIDE;
        let mut norm = ring.mul(&giant.x, &giant.z);
        // The last centre at which each `j` was taken, since it serves the primes on both sides.
        let mut taken = vec![0; odd.len()];
        let mut product = odd.iter().fold(p.z.clone(), |all, baby| ring.mul(&all, &baby.z));
        for &prime in primes.iter().filter(|&&prime| prime > STRIDE / 2) {
            while prime > centre + STRIDE / 2 {
                (next, giant) = (self.add(&next, &stride, &giant), next);
                norm = ring.mul(&giant.x, &giant.z);
                centre += STRIDE;
            }
            let at = prime.abs_diff(centre) / 2;
            if std::mem::replace(&mut taken[at], centre) != centre {
                // The cross product of the two points, in one multiplication.
                let mixed = ring.mul(&ring.sub(&giant.x, &odd[at].x), &ring.add(&giant.z, &odd[at].z));
                product = ring.mul(&product, &ring.add(&ring.sub(&mixed, &norm), &norms[at]));
            }
        }
        product
    }
}

impl<'a, const N: usize> Words<'a, N> {
    fn new(modulus: &'a IBig) -> Self {
        let words = Self::split(modulus);
        // Each step of Newton's method doubles the bits that are right, from three.
        let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(words[0].wrapping_mul(x)));
        Self { modulus, words, inverse: (0..5).fold(words[0], step).wrapping_neg() }
    }

    fn split(value: &IBig) -> [u64; N] {
        let word = |at: usize| u64::try_from((value >> (64 * at)) & IBig::from(u64::MAX));
        std::array::from_fn(|at| word(at).expect("the mask leaves one word"))
    }

    /// `a - b`, plus the modulus if that is negative.
    #[inline(always)]
    fn difference(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let mut result = [0; N];
        let mut borrow = 0;
        for at in 0..N {
            let wide = u128::from(a[at]).wrapping_sub(u128::from(b[at]) + u128::from(borrow));
            (result[at], borrow) = (wide as u64, (wide >> 127) as u64);
        }
        Self::sum(&result, &self.words.map(|word| word & borrow.wrapping_neg()))
    }

    #[inline(always)]
    fn sum(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let mut carry = 0;
        std::array::from_fn(|at| {
            carry = (carry >> 64) + u128::from(a[at]) + u128::from(b[at]);
            carry as u64
        })
    }
}

impl<const N: usize> Residues for Words<'_, N> {
    type Value = [u64; N];

    fn of(&self, value: &IBig) -> [u64; N] {
        Self::split(&(value << (64 * N)).rem_euclid(self.modulus).into())
    }

    fn associate(&self, a: &[u64; N]) -> IBig {
        a.iter().rev().fold(IBig::ZERO, |all, &word| (all << 64) + word)
    }

    #[inline(always)]
    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.difference(&Self::sum(a, b), &self.words)
    }

    #[inline(always)]
    fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.difference(a, b)
    }

    /// For each word of `b`, adds its multiple of `a` and the multiple of the modulus that clears the lowest word, and
    /// drops that word. The total stays below twice the modulus.
    #[inline(always)]
    fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let wide =
            |x: u64, y: u64, low: u64, carry: u128| u128::from(x) * u128::from(y) + u128::from(low) + (carry >> 64);
        let mut total = [0; N];
        for &word in b {
            let mut own = wide(a[0], word, total[0], 0);
            let times = (own as u64).wrapping_mul(self.inverse);
            let mut cleared = wide(self.words[0], times, own as u64, 0);
            for at in 1..N {
                own = wide(a[at], word, total[at], own);
                cleared = wide(self.words[at], times, own as u64, cleared);
                total[at - 1] = cleared as u64;
            }
            total[N - 1] = ((own >> 64) + (cleared >> 64)) as u64;
        }
        self.difference(&total, &self.words)
    }
}

/// A modulus of any length.
impl Residues for IBig {
    type Value = Self;

    fn of(&self, value: &Self) -> Self {
        value % self
    }

    fn associate(&self, a: &Self) -> Self {
        a.clone()
    }

    fn add(&self, a: &Self, b: &Self) -> Self {
        a + b
    }

    fn sub(&self, a: &Self, b: &Self) -> Self {
        a - b
    }

    fn mul(&self, a: &Self, b: &Self) -> Self {
        a * b % self
    }
}
