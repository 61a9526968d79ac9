//! Dense polynomials in one variable over the field.

use super::{Field, Scalar};
use crate::error::{Error, Result};
use crate::number::{IBig, Number, integer};
use crate::poly::{Poly, dense};

/// Lowest degree first, with no leading zero.
pub(crate) type Univariate = Vec<Scalar>;

/// `variable` is the atom that stands for the unknown where a polynomial passes through the field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring<'a> {
    pub field: &'a Field<'a>,
    pub variable: usize,
}

pub(crate) fn trimmed(mut f: Univariate) -> Univariate {
    while f.pop_if(|c| c.is_zero()).is_some() {}
    f
}

impl<'a> Ring<'a> {
    pub fn new(field: &'a Field<'a>, name: &str) -> Result<Self> {
        Ok(Self { field, variable: field.variable(name)? })
    }

    /// The coefficients, each in its shortest form.
    pub fn collect(&self, poly: &Poly) -> Result<Univariate> {
        Ok(self.coefficients(&Scalar::from_coprime(poly.clone(), Poly::one()))?.unwrap_or_default())
    }

    /// The coefficients of a value whose denominator is free of the variable, in the atoms that it has.
    pub fn split(&self, value: &Scalar) -> Result<Univariate> {
        let poly = value.numerator();
        let length = poly.degree(self.variable) as usize + 1;
        self.field.budget.tokens(length.saturating_mul(4))?;
        let mut f = vec![Scalar::ZERO; length];
        for (power, coefficient) in poly.by_powers(self.variable) {
            f[power as usize] = match value.denominator() {
                one if one.is_one() => self.field.polynomial(coefficient)?,
                denominator => self.field.fraction(coefficient, denominator.into_owned())?,
            };
        }
        Ok(trimmed(f))
    }

    /// The coefficients in their shortest forms, if the denominator is free of the variable.
    pub fn coefficients(&self, value: &Scalar) -> Result<Option<Univariate>> {
        if value.denominator().has(self.variable) {
            return Ok(None);
        }
        self.shortened(&self.split(value)?).map(Some)
    }

    pub fn shortened(&self, f: &[Scalar]) -> Result<Univariate> {
        f.iter().map(|c| self.field.shortened(c.clone())).collect()
    }

    /// A multiple with integer coefficients and the multiplier, if all coefficients are rational.
    pub fn to_integers(self, f: &[Scalar]) -> Result<Option<(Vec<IBig>, IBig)>> {
        let Some(numbers) = f.iter().map(Scalar::as_number).collect::<Option<Vec<_>>>() else { return Ok(None) };
        let mut fractions = numbers.iter().filter(|number| !number.is_integer());
        let common = fractions
            .try_fold(IBig::ONE, |all, number| integer::lcm(&all, &number.denominator(), self.field.budget))?;
        Ok(Some((numbers.iter().map(|number| number.numerator() * (&common / number.denominator())).collect(), common)))
    }

    /// The polynomial as a value of the field.
    pub fn value(&self, f: &[Scalar]) -> Result<Scalar> {
        if let Some((integers, common)) = self.to_integers(f)? {
            return self.field.fraction(Poly::from_dense(self.variable, integers), common.into());
        }
        let term = |(degree, c)| {
            self.field.mul(c, &Scalar::from_coprime(Poly::power_of(self.variable, degree as u32), Poly::one()))
        };
        self.field.sum(f.iter().enumerate().map(term).collect::<Result<_>>()?)
    }

    pub fn evaluate(&self, f: &[Scalar], x: &Scalar) -> Result<Scalar> {
        self.field.budget.spend(40 * f.len() as u64)?;
        f.iter().rev().try_fold(Scalar::ZERO, |value, c| self.field.add(&self.field.mul(&value, x)?, c))
    }

    pub fn scale(&self, f: &[Scalar], factor: &Scalar) -> Result<Univariate> {
        self.add_multiple(Vec::new(), f, factor)
    }

    /// `f + factor*g`.
    pub fn add_multiple(&self, mut f: Univariate, g: &[Scalar], factor: &Scalar) -> Result<Univariate> {
        self.field.budget.spend(50 + 40 * g.len() as u64)?;
        f.resize(f.len().max(g.len()), Scalar::ZERO);
        for (a, b) in f.iter_mut().zip(g) {
            *a = self.field.add(a, &self.field.mul(b, factor)?)?;
        }
        Ok(trimmed(f))
    }

    pub fn sub(&self, f: Univariate, g: &[Scalar]) -> Result<Univariate> {
        self.add_multiple(f, g, &(-1i64).into())
    }

    pub fn monic(&self, f: &[Scalar]) -> Result<Univariate> {
        self.scale(f, &self.field.recip(f.last().unwrap_or(&Scalar::ONE))?)
    }

    pub fn derivative(&self, f: &[Scalar]) -> Result<Univariate> {
        f.iter().enumerate().skip(1).map(|(degree, c)| self.field.mul(c, &degree.into())).collect()
    }

    /// The coefficient of degree `k` in `f*g`.
    pub fn convolve(&self, f: &[Scalar], g: &[Scalar], k: usize) -> Result<Scalar> {
        let (low, high) = ((k + 1).saturating_sub(g.len()), f.len().min(k + 1));
        if low >= high {
            Ok(Scalar::ZERO)
        } else {
            self.field.dot(&f[low..high], g[k + 1 - high..=k - low].iter().rev())
        }
    }

    pub fn mul(&self, f: &[Scalar], g: &[Scalar]) -> Result<Univariate> {
        self.mul_below(f, g, usize::MAX)
    }

    /// The terms of `f*g` of degree below `length`.
    pub fn mul_below(&self, f: &[Scalar], g: &[Scalar], length: usize) -> Result<Univariate> {
        if f.len().min(g.len()) > 16
            && let (Some((f, a)), Some((g, b))) = (self.to_integers(f)?, self.to_integers(g)?)
        {
            let (product, divisor) = (dense::mul(&f, &g, self.field.budget)?, Number::from(a * b));
            let divide = |c: IBig| Number::from(c).div(&divisor, self.field.budget).map(Scalar::from);
            return product.into_iter().take(length).map(divide).collect::<Result<_>>().map(trimmed);
        }
        if let [factor] = f
            && length >= g.len()
        {
            return self.scale(g, factor);
        }
        (0..length.min((f.len() + g.len()).saturating_sub(1)))
            .map(|k| self.convolve(f, g, k))
            .collect::<Result<_>>()
            .map(trimmed)
    }

    pub fn pow(&self, f: &[Scalar], exponent: usize) -> Result<Univariate> {
        (0..exponent).try_fold(vec![Scalar::ONE], |power, _| self.mul(&power, f))
    }

    pub fn div_rem(&self, f: &[Scalar], g: &[Scalar]) -> Result<(Univariate, Univariate)> {
        let (lead, lower) = g.split_last().ok_or_else(Error::division_by_zero)?;
        if f.len() < g.len() {
            return Ok((Vec::new(), f.to_vec()));
        }
        let (inverse, mut quotient, mut size) = (self.field.recip(lead)?, vec![Scalar::ZERO; f.len() - lower.len()], 0);
        for k in (0..quotient.len()).rev() {
            let known = self.field.dot(&quotient[k + 1..], lower.iter().rev())?;
            quotient[k] = self.field.mul(&self.field.sub(&f[k + lower.len()], &known)?, &inverse)?;
            size += quotient[k].size();
            self.field.budget.tokens(size)?;
        }
        let remainder =
            (0..lower.len()).map(|k| self.field.sub(&f[k], &self.convolve(&quotient, g, k)?)).collect::<Result<_>>()?;
        Ok((quotient, trimmed(remainder)))
    }

    pub fn mul_rem(&self, f: &[Scalar], g: &[Scalar], modulus: &[Scalar]) -> Result<Univariate> {
        Ok(self.div_rem(&self.mul(f, g)?, modulus)?.1)
    }

    /// The variable to a power, modulo a polynomial, by repeated squaring.
    pub fn power_of_variable(&self, exponent: u64, modulus: &[Scalar]) -> Result<Univariate> {
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(vec![Scalar::ONE], |power, bit| {
            let mut square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 && !square.is_empty() {
                square.insert(0, Scalar::ZERO);
            }
            Ok(self.div_rem(&square, modulus)?.1)
        })
    }

    /// The first `length` coefficients of the power series `f/g`, where `g` has a constant term.
    pub fn series_quotient(&self, f: &[Scalar], g: &[Scalar], length: usize) -> Result<Vec<Scalar>> {
        let (first, rest) = g.split_first().ok_or_else(Error::division_by_zero)?;
        let (inverse, mut terms, mut size) = (self.field.recip(first)?, Vec::<Scalar>::new(), length.saturating_mul(2));
        for k in 0..length {
            self.field.budget.tokens(size)?;
            let known = self.field.dot(rest, terms.iter().rev())?;
            terms.push(self.field.mul(&self.field.sub(f.get(k).unwrap_or(&Scalar::ZERO), &known)?, &inverse)?);
            size += terms[k].size() - 2;
        }
        Ok(terms)
    }

    /// The monic gcd.
    pub fn gcd(&self, f: &[Scalar], g: &[Scalar]) -> Result<Univariate> {
        let (mut f, mut g) = (self.monic(f)?, self.monic(g)?);
        while !g.is_empty() {
            (g, f) = (self.monic(&self.div_rem(&f, &g)?.1)?, g);
        }
        Ok(f)
    }

    /// The product of `g` over the roots of a monic `f`, up to its sign. It is zero just if they share a root.
    pub fn resultant(&self, f: &[Scalar], g: &[Scalar]) -> Result<Scalar> {
        let mut product = Scalar::ONE;
        let (mut f, mut g) = (f.to_vec(), g.to_vec());
        while f.len() > 1 {
            let remainder = self.div_rem(&g, &f)?.1;
            let Some(lead) = remainder.last() else { return Ok(Scalar::ZERO) };
            product = self.field.mul(&product, &self.field.pow(lead, f.len() as i64 - 1)?)?;
            g = std::mem::replace(&mut f, self.monic(&remainder)?);
        }
        Ok(product)
    }

    /// The inverse of `f` modulo a polynomial. A common root is a division by zero.
    pub fn inverse(&self, f: &[Scalar], modulus: &[Scalar]) -> Result<Univariate> {
        if modulus.len() > 3 && f.iter().chain(modulus).any(|c| !self.field.is_number(c)) {
            return self.inverse_by_traces(f, modulus);
        }
        let (mut r, mut t) = ((modulus.to_vec(), self.div_rem(f, modulus)?.1), (Vec::new(), vec![Scalar::ONE]));
        while r.1.len() > 1 {
            let (quotient, remainder) = self.div_rem(&r.0, &r.1)?;
            let next = self.sub(t.0, &self.mul(&quotient, &t.1)?)?;
            (r, t) = ((r.1, remainder), (t.1, next));
        }
        self.scale(&t.1, &self.field.recip(r.1.first().unwrap_or(&Scalar::ZERO))?)
    }

    /// By Faddeev and Leverrier's recurrence. It divides once, where Euclid's fractions in parameters would swell.
    fn inverse_by_traces(&self, f: &[Scalar], modulus: &[Scalar]) -> Result<Univariate> {
        let (field, degree) = (self.field, modulus.len() - 1);
        let (sums, mut adjugate) = (self.power_sums(modulus, degree)?, vec![Scalar::ONE]);
        for k in 1..degree {
            let product = self.mul_rem(f, &adjugate, modulus)?;
            let coefficient = field.div(&field.dot(&product, &sums)?, &k.into())?;
            adjugate = self.sub(product, &[coefficient])?;
        }
        let norm = self.mul_rem(f, &adjugate, modulus)?;
        self.scale(&adjugate, &field.recip(norm.first().unwrap_or(&Scalar::ZERO))?)
    }

    /// The sums of the powers 0 to `count - 1` of the roots: the series of `f'/f` at infinity.
    pub fn power_sums(&self, f: &[Scalar], count: usize) -> Result<Vec<Scalar>> {
        let reversed = |f: &[Scalar]| f.iter().rev().cloned().collect::<Vec<_>>();
        self.series_quotient(&reversed(&self.derivative(f)?), &reversed(f), count)
    }

    /// Monic, coprime, square-free factors with their multiplicities. Over the rationals they are irreducible.
    pub fn factor(&self, f: &[Scalar]) -> Result<Vec<(Univariate, usize)>> {
        self.factor_by(f, Vec::new())
    }

    /// The same, where `hints` are likely factors, whose form is then kept.
    pub fn factor_by(&self, f: &[Scalar], hints: Vec<Poly>) -> Result<Vec<(Univariate, usize)>> {
        let budget = self.field.budget;
        if let Some((integers, _)) = self.to_integers(f)? {
            let monic = |(g, times): (Vec<IBig>, u32)| {
                Ok((self.monic(&g.into_iter().map(Scalar::from).collect::<Vec<_>>())?, times as usize))
            };
            return dense::factor(dense::primitive(integers, budget)?, budget)?.into_iter().map(monic).collect();
        }
        let whole = self.value(f)?.numerator().into_owned();
        if self.field.is_formal(&whole) {
            let factors = whole.factor(budget)?.factors.into_iter().filter(|factor| factor.0.has(self.variable));
            return factors.map(|(g, times)| Ok((self.monic(&self.collect(&g)?)?, times as usize))).collect();
        }
        // Factors that differ in form may share roots, so each takes only what is left. The whole comes last, and takes
        // all of that.
        let mut rest = self.monic(f)?;
        let mut found = Vec::new();
        for multiple in hints.into_iter().chain([whole]) {
            for splitter in if rest.len() > 1 { self.splitters(&multiple)? } else { Vec::new() } {
                self.split_off(&mut rest, self.collect(&splitter)?, &mut found)?;
            }
        }
        found.into_iter().map(|(g, times)| Ok((self.shortened(&g)?, times))).collect()
    }

    /// The factors in form, each after those of its norm, in which its square roots are cleared.
    fn splitters(&self, poly: &Poly) -> Result<Vec<Poly>> {
        let field = self.field;
        let factors = |poly: &Poly| -> Result<Vec<Poly>> {
            let all = poly.factor(field.budget)?.factors.into_iter().map(|factor| factor.0);
            Ok(all.filter(|factor| factor.has(self.variable)).collect())
        };
        let mut found = Vec::new();
        for factor in factors(poly)? {
            let mut norm = factor.clone();
            while factor.degree(self.variable) > 1
                && let Some(root) = field.last_square_root(&norm)
                && let Some(next) = Some(field.norm(&norm, root)?).filter(|next| !next.is_zero())
            {
                norm = next;
            }
            if norm != factor {
                found.extend(factors(&norm)?);
            }
            found.push(factor);
        }
        Ok(found)
    }

    /// Moves the roots that `rest` shares with `g` into `found`, grouped by their multiplicity.
    fn split_off(&self, rest: &mut Univariate, g: Univariate, found: &mut Vec<(Univariate, usize)>) -> Result<()> {
        if g.len() < 2 || rest.len() < 2 {
            return Ok(());
        }
        let square_free = self.div_rem(&g, &self.gcd(&g, &self.derivative(&g)?)?)?.0;
        // It keeps the roots that the original has at least `times` times.
        let mut part = self.gcd(rest, &square_free)?;
        let mut times = 1;
        while part.len() > 1 {
            *rest = self.div_rem(rest, &part)?.0;
            let deeper = self.gcd(rest, &part)?;
            found.extend((deeper.len() < part.len()).then_some((self.div_rem(&part, &deeper)?.0, times)));
            part = deeper;
            times += 1;
        }
        Ok(())
    }
}
