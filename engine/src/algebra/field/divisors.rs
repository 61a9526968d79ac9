//! Common factors that only the relations among the atoms reveal, as `x - sqrt(2)` is one of `x^2 - 2`.
//!
//! The atoms are split into *variables*, which are independent, and the others, which make up the field of the
//! coefficients. The gcd over that field is found by primitive remainder sequences, with a level of recursion for each
//! variable. Every coefficient passes through the deciding arithmetic, so a remainder that is zero is seen to be.

use super::{Field, Scalar};
use crate::algebra::{Ring, Univariate, decide};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::numeric::Complex;
use crate::poly::Dense;
use crate::poly::Poly;

/// This bounds the recursion.
const MOST_VARIABLES: usize = 16;

const MOST_EASY_SIZE: usize = 200;

impl Field<'_> {
    /// Without any common factor above and below.
    pub fn lowest_terms(&self, value: &Scalar) -> Result<Scalar> {
        Ok(match self.cofactors(&value.numerator(), &value.denominator())? {
            Some([_, above, below]) => self.div(&above, &below)?,
            None => value.clone(),
        })
    }

    /// The same where it only improves the form, and so is not worth much work.
    pub fn lowest_terms_if_easy(&self, value: Scalar) -> Result<Scalar> {
        if value.size() > MOST_EASY_SIZE {
            return Ok(value);
        }
        Ok(decide::evidence(self.lowest_terms(&value))?.unwrap_or(value))
    }

    /// For two polynomials that are coprime in form: their gcd and what is left of each, unless that gcd is 1.
    pub fn cofactors(&self, a: &Poly, b: &Poly) -> Result<Option<[Scalar; 3]>> {
        if (self.is_formal(a) && self.is_formal(b)) || self.is_constant(a) || self.is_constant(b) {
            return Ok(None);
        }
        let lifted = self.clone();
        let [a, b] = lifted.lift_roots([a.clone(), b.clone()])?;
        let variables = lifted.variables_of([&a, &b]);
        let shares = |&variable: &usize| Ok(!lifted.is_coprime_at_sample(&a, &b, variable)?);
        if !variables.iter().map(shares).collect::<Result<Vec<_>>>()?.contains(&true) {
            return Ok(None);
        } else if variables.len() > MOST_VARIABLES {
            let cause = format!("related atoms are cancelled in up to {MOST_VARIABLES} variables only");
            return Err(Error::unsupported(cause));
        }
        let [a, b] = [a, b].map(|poly| Scalar::from_coprime(poly, Poly::one()));
        let common = lifted.gcd_in(&a, &b, &variables)?;
        if !variables.iter().any(|&variable| common.numerator().has(variable)) {
            return Ok(None);
        }
        let lowered = |value: Scalar| self.fraction(value.numerator().into_owned(), value.denominator().into_owned());
        let above = lowered(lifted.quotient_in(&a, &common, &variables)?)?;
        let below = lowered(lifted.quotient_in(&b, &common, &variables)?)?;
        Ok(Some([lowered(common)?, above, below]))
    }

    /// Makes a variable of each root whose radicand is a variable plus anything else: `x` becomes `sqrt(x)^2`. No
    /// denominator comes of it, and the relation that is dropped here undoes it in the original field.
    fn lift_roots(&self, mut values: [Poly; 2]) -> Result<[Poly; 2]> {
        let count = self.atoms.borrow().len();
        for root in 0..count {
            let Some((degree, radicand)) = self.relation(root).filter(|entry| entry.1.denominator().is_one()) else {
                continue;
            };
            let poly = radicand.numerator();
            let is_linear = |&atom: &usize| {
                let is_unit = Number::from(poly.lead_in(atom).lead()).is_unit() && poly.lead_in(atom).is_constant();
                is_unit
                    && poly.degree(atom) == 1
                    && self.relation(atom).is_none()
                    && !self.atoms.borrow()[atom].is_constant
            };
            let Some(variable) = poly.variables().find(is_linear) else { continue };
            self.atoms.borrow_mut()[root].relation = None;
            self.atoms.borrow_mut()[root].is_variable = true;
            let excess =
                Poly::power_of(root, degree).sub(&poly, self.budget)?.mul(&poly.lead_in(variable), self.budget)?;
            let value = Poly::power_of(variable, 1).add(&excess, self.budget)?;
            for slot in &mut values {
                *slot = slot.substitute(variable, &value, self.budget)?;
            }
        }
        Ok(values)
    }

    /// The atoms that stand in no relation, known or suspected.
    fn variables_of(&self, polys: [&Poly; 2]) -> Vec<usize> {
        let atoms = self.atoms.borrow();
        let mut is_present: Vec<bool> =
            (0..atoms.len()).map(|index| polys.iter().any(|poly| poly.has(index))).collect();
        let mut is_tied = vec![false; atoms.len()];
        for index in (0..atoms.len()).rev() {
            if let Some((_, value)) = atoms[index].relation.as_ref().filter(|_| is_present[index]) {
                is_tied[index] = true;
                for below in value.numerator().variables().chain(value.denominator().variables()) {
                    is_present[below] = true;
                    is_tied[below] = true;
                }
            }
        }
        let calls: Vec<(usize, Vec<&str>)> = (0..atoms.len())
            .filter(|&index| is_present[index] && !atoms[index].is_variable)
            .filter_map(|index| Some((index, atoms.get_index(index)?.0.variables())))
            .collect();
        // A call may be related to another of the same variables.
        let is_alone = |(index, names): &(usize, Vec<&str>)| {
            !names.is_empty()
                && calls.iter().all(|other| other.0 == *index || other.1.iter().all(|name| !names.contains(name)))
        };
        let varies =
            |index: usize| atoms[index].is_variable || calls.iter().any(|call| call.0 == index && is_alone(call));
        (0..atoms.len()).filter(|&index| is_present[index] && !is_tied[index] && varies(index)).collect()
    }

    /// Euclid's algorithm in balls, with the other atoms at their sample. If each leading coefficient excludes zero down
    /// to a constant, the resultant is not zero there, and so no common factor holds this variable.
    fn is_coprime_at_sample(&self, a: &Poly, b: &Poly, variable: usize) -> Result<bool> {
        if !a.has(variable) || !b.has(variable) {
            return Ok(true);
        }
        let work = self.sample_arithmetic();
        let sampled = |poly: &Poly| -> Result<Option<Vec<Complex>>> {
            self.budget.tokens(8 * poly.degree(variable) as usize)?;
            let mut f = vec![work.number(&Number::ZERO); poly.degree(variable) as usize + 1];
            for (power, coefficient) in poly.by_powers(variable) {
                let Some(value) = self.at_sample(&coefficient)? else { return Ok(None) };
                f[power as usize] = value;
            }
            Ok(Some(f))
        };
        let (Some(mut f), Some(mut g)) = (sampled(a)?, sampled(b)?) else { return Ok(false) };
        if f[f.len() - 1].holds_zero() {
            return Ok(false);
        }
        while let Some((lead, lower)) = g.split_last().filter(|(lead, _)| !lead.holds_zero()) {
            if lower.is_empty() {
                return Ok(true);
            }
            while f.len() > lower.len() {
                work.spend_products(4 * g.len() as u64)?;
                let digit = work.div(&f[f.len() - 1], lead)?;
                f.pop();
                let shift = f.len() - lower.len();
                for (slot, term) in f[shift..].iter_mut().zip(lower) {
                    *slot = work.sub(slot, &work.mul(&digit, term));
                }
            }
            while f.pop_if(|lead| lead.is_exact_zero()).is_some() {}
            std::mem::swap(&mut f, &mut g);
        }
        Ok(false)
    }

    /// The gcd of two polynomials in `variables`, with 1 as its leading coefficient in the field of the other atoms.
    fn gcd_in(&self, a: &Scalar, b: &Scalar, variables: &[usize]) -> Result<Scalar> {
        let Some((&variable, rest)) = variables.split_first() else { return Ok(Scalar::ONE) };
        let ring = Ring { field: self, variable };
        let (first_content, mut f) = self.primitive_in(ring.split(a)?, rest)?;
        let (second_content, mut g) = self.primitive_in(ring.split(b)?, rest)?;
        while let Some(lead) = g.last() {
            // Scaled so, the division needs no denominator.
            let scale = self.pow(lead, (f.len() + 1).saturating_sub(g.len()) as i64)?;
            let mut remainder = ring.scale(&f, &scale)?;
            while remainder.len() >= g.len() {
                remainder = self.without_lead(ring, remainder, &g, rest)?.1;
            }
            f = std::mem::replace(&mut g, self.primitive_in(remainder, rest)?.1);
        }
        self.mul(&self.gcd_in(&first_content, &second_content, rest)?, &ring.value(&f)?)
    }

    /// The content, and the primitive part with 1 as its leading coefficient in the field of the other atoms.
    fn primitive_in(&self, f: Univariate, variables: &[usize]) -> Result<(Scalar, Univariate)> {
        let Some(lead) = f.last() else { return Ok((Scalar::ZERO, f)) };
        let mut content = Scalar::ZERO;
        for coefficient in f.iter().filter(|coefficient| !coefficient.is_zero()) {
            if !content.is_one() {
                content = self.gcd_in(&content, coefficient, variables)?;
            }
        }
        let unit = variables.iter().try_fold(lead.clone(), |lead, &variable| {
            Ring { field: self, variable }.split(&lead).map(|mut f| f.pop().unwrap_or_default())
        })?;
        let divisor = self.mul(&content, &unit)?;
        Ok((content, f.iter().map(|c| self.quotient_in(c, &divisor, variables)).collect::<Result<_>>()?))
    }

    /// The quotient of a division that is known to be exact.
    fn quotient_in(&self, a: &Scalar, b: &Scalar, variables: &[usize]) -> Result<Scalar> {
        let Some((&variable, rest)) = variables.split_first() else { return self.div(a, b) };
        let ring = Ring { field: self, variable };
        let mut f = ring.split(a)?;
        let g = ring.split(b)?;
        let mut quotient = vec![Scalar::ZERO; (f.len() + 1).saturating_sub(g.len())];
        while f.len() >= g.len() {
            let degree = f.len() - g.len();
            (quotient[degree], f) = self.without_lead(ring, f, &g, rest)?;
        }
        if !f.is_empty() {
            return Err(Error::unsupported("the atoms are related in a way that hides their common factors"));
        }
        ring.value(&quotient)
    }

    /// One step of long division: the digit, and the remainder of lower degree.
    fn without_lead(
        &self,
        ring: Ring<'_>,
        mut f: Univariate,
        g: &[Scalar],
        rest: &[usize],
    ) -> Result<(Scalar, Univariate)> {
        let (lead, lower) = g.split_last().ok_or_else(Error::division_by_zero)?;
        let digit = self.quotient_in(&f.pop().unwrap_or_default(), lead, rest)?;
        let shifted = [vec![Scalar::ZERO; f.len() - lower.len()], lower.to_vec()].concat();
        let remainder = ring.add_multiple(f, &shifted, &-&digit)?;
        Ok((digit, remainder))
    }
}
