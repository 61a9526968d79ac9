//! Dense polynomials in one variable over the field: their way in and out, and what [`Dense`] does not have.

use super::{Field, Order, Scalar};
use crate::error::{Error, Result};
use crate::number::IBig;
use crate::poly::{Dense, Poly, bits_of, dense};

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

    /// For arithmetic in which no polynomial passes through the field, so that the variable needs no atom.
    pub fn of_scalars(field: &'a Field<'a>) -> Self {
        Self { field, variable: usize::MAX }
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

    /// The multiple of a polynomial that has no fractions, and a first coefficient with no sign.
    pub fn cleared(&self, f: &[Scalar]) -> Result<Univariate> {
        let cleared = self.value(f)?.numerator().into_owned();
        let is_negative = self.field.starts_negative(&cleared.lead_in(self.variable), Order::Descending);
        self.collect(&if is_negative { -cleared } else { cleared })
    }

    /// The numerators over the powers of a factor that divides the denominator so many times, from the highest power down.
    pub fn partial_fraction(
        &self,
        numerator: &[Scalar],
        denominator: &[Scalar],
        factor: &[Scalar],
        times: usize,
    ) -> Result<Vec<Univariate>> {
        let power = self.pow(factor, times)?;
        let mut rest = self.mul_rem(numerator, &self.inverse(&self.quotient(denominator, &power)?, &power)?, &power)?;
        let digit = |_| {
            let (quotient, digit) = self.div_rem(&rest, factor)?;
            rest = quotient;
            Ok(digit)
        };
        (0..times).map(digit).collect()
    }

    /// The variable to a power, modulo a polynomial.
    pub fn power_of_variable(&self, exponent: u64, modulus: &[Scalar]) -> Result<Univariate> {
        self.pow_rem(&[Scalar::ZERO, Scalar::ONE], bits_of(exponent), modulus)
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
        self.inverse_modulo(f, modulus)?.ok_or_else(Error::division_by_zero)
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
            // Other roots stay in denominators, where a gcd with the norm would make them swell.
            let has_square_roots_only =
                factor.variables().all(|atom| field.relation(atom).is_none_or(|relation| relation.0 == 2));
            while factor.degree(self.variable) > 1
                && has_square_roots_only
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
