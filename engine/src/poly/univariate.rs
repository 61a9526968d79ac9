//! Dense polynomials in one variable, over any coefficients: lowest degree first, and with no leading zero.

use crate::error::{Error, Result};
use crate::number::euclid::{Remainder, remainders};

/// A ring in which zero shows. It holds the budget, and whatever else its arithmetic needs.
pub(crate) trait Coefficients {
    type Value: Clone;

    fn whole(&self, value: usize) -> Self::Value;
    fn vanishes(&self, a: &Self::Value) -> bool;
    fn plus(&self, a: Self::Value, b: &Self::Value) -> Result<Self::Value>;
    fn minus(&self, a: Self::Value, b: &Self::Value) -> Result<Self::Value>;
    fn times(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;

    /// An error unless `a` is a unit.
    fn reciprocal(&self, a: &Self::Value) -> Result<Self::Value>;

    /// Pays for so many products and sums of values like these, unless each pays for itself.
    fn charge(&self, operations: usize, values: [&[Self::Value]; 2]) -> Result<()>;

    /// Its memory in tokens, which is also how bad a pivot it makes.
    fn size(&self, _: &Self::Value) -> usize {
        1
    }

    /// The sum of the products.
    fn dot<'v>(&self, a: &'v [Self::Value], b: impl Iterator<Item = &'v Self::Value>) -> Result<Self::Value> {
        a.iter().zip(b).try_fold(self.whole(0), |sum, (a, b)| self.plus(sum, &self.times(a, b)?))
    }

    /// The product of two polynomials, if there is a faster way to it than the school's.
    fn quick_product(&self, _: &[Self::Value], _: &[Self::Value]) -> Result<Option<Vec<Self::Value>>> {
        Ok(None)
    }

    /// The same for a greatest common divisor.
    fn quick_gcd(&self, _: &[Self::Value], _: &[Self::Value]) -> Result<Option<Vec<Self::Value>>> {
        Ok(None)
    }
}

type Of<R> = Vec<<R as Coefficients>::Value>;

impl<R: Coefficients> Dense for R {}

/// The arithmetic of polynomials.
pub(crate) trait Dense: Coefficients + Sized {
    fn trimmed(&self, mut f: Of<Self>) -> Of<Self> {
        while f.pop_if(|c| self.vanishes(c)).is_some() {}
        f
    }

    /// Each coefficient of `f` combined with that of `g`.
    fn zipped(
        &self,
        mut f: Of<Self>,
        g: &[Self::Value],
        combine: impl Fn(Self::Value, &Self::Value) -> Result<Self::Value>,
    ) -> Result<Of<Self>> {
        self.charge(g.len(), [&f, g])?;
        f.resize(f.len().max(g.len()), self.whole(0));
        for (a, b) in f.iter_mut().zip(g) {
            *a = combine(std::mem::replace(a, self.whole(0)), b)?;
        }
        Ok(self.trimmed(f))
    }

    fn add(&self, f: Of<Self>, g: &[Self::Value]) -> Result<Of<Self>> {
        self.zipped(f, g, |a, b| self.plus(a, b))
    }

    fn sub(&self, f: Of<Self>, g: &[Self::Value]) -> Result<Of<Self>> {
        self.zipped(f, g, |a, b| self.minus(a, b))
    }

    /// `f + factor*g`.
    fn add_multiple(&self, f: Of<Self>, g: &[Self::Value], factor: &Self::Value) -> Result<Of<Self>> {
        self.zipped(f, g, |a, b| self.plus(a, &self.times(b, factor)?))
    }

    fn scale(&self, f: &[Self::Value], factor: &Self::Value) -> Result<Of<Self>> {
        self.zipped(Vec::new(), f, |_, b| self.times(b, factor))
    }

    fn monic(&self, f: &[Self::Value]) -> Result<Of<Self>> {
        f.last().map_or(Ok(Vec::new()), |lead| self.scale(f, &self.reciprocal(lead)?))
    }

    fn derivative(&self, f: &[Self::Value]) -> Result<Of<Self>> {
        let terms = f.iter().enumerate().skip(1).map(|(degree, c)| self.times(c, &self.whole(degree)));
        Ok(self.trimmed(terms.collect::<Result<_>>()?))
    }

    /// By Horner's rule.
    fn evaluate(&self, f: &[Self::Value], x: &Self::Value) -> Result<Self::Value> {
        self.charge(f.len(), [f, std::slice::from_ref(x)])?;
        f.iter().rev().try_fold(self.whole(0), |value, c| self.plus(self.times(&value, x)?, c))
    }

    /// `f(x + step)`. Each pass divides by `x - step`, and leaves one more coefficient as its remainder (Ruffini and Horner).
    fn shifted(&self, mut f: Of<Self>, step: &Self::Value) -> Result<Of<Self>> {
        for done in 1..f.len() {
            self.charge(f.len() - done, [&f[done - 1..done], std::slice::from_ref(step)])?;
            for at in (done..f.len()).rev() {
                let lower = std::mem::replace(&mut f[at - 1], self.whole(0));
                f[at - 1] = self.plus(lower, &self.times(&f[at], step)?)?;
            }
        }
        Ok(f)
    }

    /// The coefficient of degree `k` in `f*g`.
    #[inline]
    fn convolve(&self, f: &[Self::Value], g: &[Self::Value], k: usize) -> Result<Self::Value> {
        let (low, high) = ((k + 1).saturating_sub(g.len()), f.len().min(k + 1));
        if low >= high { Ok(self.whole(0)) } else { self.dot(&f[low..high], g[k + 1 - high..=k - low].iter().rev()) }
    }

    fn mul(&self, f: &[Self::Value], g: &[Self::Value]) -> Result<Of<Self>> {
        self.mul_below(f, g, usize::MAX)
    }

    /// The terms of `f*g` of degree below `length`.
    fn mul_below(&self, f: &[Self::Value], g: &[Self::Value], length: usize) -> Result<Of<Self>> {
        let length = length.min((f.len() + g.len()).saturating_sub(1));
        if let Some(mut product) = self.quick_product(f, g)? {
            product.truncate(length);
            return Ok(self.trimmed(product));
        }
        self.charge(f.len().min(length) * g.len().min(length), [f, g])?;
        let mut product = Vec::with_capacity(length);
        for k in 0..length {
            product.push(self.convolve(f, g, k)?);
        }
        Ok(self.trimmed(product))
    }

    fn pow(&self, f: &[Self::Value], exponent: usize) -> Result<Of<Self>> {
        (0..exponent).try_fold(vec![self.whole(1)], |power, _| self.mul(&power, f))
    }

    /// The product of `x - root` over all the roots.
    fn with_roots(&self, roots: &[Self::Value]) -> Result<Of<Self>> {
        let step = |all: Of<Self>, root| self.mul(&all, &[self.minus(self.whole(0), root)?, self.whole(1)]);
        roots.iter().try_fold(vec![self.whole(1)], step)
    }

    /// The leading coefficient of `g` must be a unit. Each coefficient is one sum of products, which is reduced once.
    fn div_rem(&self, f: &[Self::Value], g: &[Self::Value]) -> Result<(Of<Self>, Of<Self>)> {
        let (lead, lower) = g.split_last().ok_or_else(Error::division_by_zero)?;
        if f.len() < g.len() {
            return Ok((Vec::new(), self.trimmed(f.to_vec())));
        }
        let inverse = self.reciprocal(lead)?;
        let mut quotient = vec![self.whole(0); f.len() - lower.len()];
        self.charge(quotient.len() * g.len(), [f, g])?;
        for k in (0..quotient.len()).rev() {
            let known = self.dot(&quotient[k + 1..], lower.iter().rev())?;
            quotient[k] = self.times(&self.minus(f[k + lower.len()].clone(), &known)?, &inverse)?;
            // The coefficients may grow at each step, so their memory is looked at now and then.
            if (quotient.len() - k).is_multiple_of(64) {
                self.charge(0, [&quotient, &[]])?;
            }
        }
        let mut remainder = Vec::with_capacity(lower.len());
        for (k, c) in f[..lower.len()].iter().enumerate() {
            remainder.push(self.minus(c.clone(), &self.convolve(&quotient, g, k)?)?);
        }
        Ok((quotient, self.trimmed(remainder)))
    }

    fn quotient(&self, f: &[Self::Value], g: &[Self::Value]) -> Result<Of<Self>> {
        Ok(self.div_rem(f, g)?.0)
    }

    fn rem(&self, f: &[Self::Value], g: &[Self::Value]) -> Result<Of<Self>> {
        Ok(self.div_rem(f, g)?.1)
    }

    fn mul_rem(&self, f: &[Self::Value], g: &[Self::Value], modulus: &[Self::Value]) -> Result<Of<Self>> {
        self.rem(&self.mul(f, g)?, modulus)
    }

    /// By repeated squaring, with the bits of the exponent from the highest.
    fn pow_rem(
        &self,
        f: &[Self::Value],
        bits: impl IntoIterator<Item = bool>,
        modulus: &[Self::Value],
    ) -> Result<Of<Self>> {
        bits.into_iter().try_fold(vec![self.whole(1)], |power, bit| {
            let square = self.mul_rem(&power, &power, modulus)?;
            if bit { self.mul_rem(&square, f, modulus) } else { Ok(square) }
        })
    }

    /// The monic gcd, over a field. Monic remainders also keep fractions short.
    fn gcd(&self, f: &[Self::Value], g: &[Self::Value]) -> Result<Of<Self>> {
        if let Some(common) = self.quick_gcd(f, g)? {
            return self.monic(&common);
        }
        let (mut f, mut g) = (self.monic(f)?, self.monic(g)?);
        while !g.is_empty() {
            (g, f) = (self.monic(&self.rem(&f, &g)?)?, g);
        }
        Ok(f)
    }

    /// Euclid's algorithm on `modulus` and `f`, up to the first remainder of at most `length` coefficients.
    fn partial_gcd(&self, f: &[Self::Value], modulus: &[Self::Value], length: usize) -> Result<Remainder<Of<Self>>> {
        let reduce = |earlier: Remainder<Of<Self>>, later: &Remainder<Of<Self>>| {
            let (quotient, value) = self.div_rem(&earlier.value, &later.value)?;
            Ok(Remainder { value, factor: self.sub(earlier.factor, &self.mul(&quotient, &later.factor)?)? })
        };
        let start = [modulus.to_vec(), self.rem(f, modulus)?];
        remainders(start, [Vec::new(), vec![self.whole(1)]], reduce, |next| next.value.len() <= length)
    }

    /// The inverse of `f` modulo a polynomial, if the two are coprime.
    fn inverse_modulo(&self, f: &[Self::Value], modulus: &[Self::Value]) -> Result<Option<Of<Self>>> {
        let Remainder { value, factor } = self.partial_gcd(f, modulus, 1)?;
        value.first().map(|constant| self.scale(&factor, &self.reciprocal(constant)?)).transpose()
    }
}

/// The bits of an exponent, from the highest.
pub(crate) fn bits_of(exponent: u64) -> impl Iterator<Item = bool> {
    (0..u64::BITS - exponent.leading_zeros()).rev().map(move |bit| exponent >> bit & 1 == 1)
}
