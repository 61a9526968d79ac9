//! Lifts a factor of an image in one variable to a factor in all, a total degree at a time (Hensel).
//!
//! Both factors are given the polynomial's own leading coefficient. Every correction to a true factor is then an
//! integer, and one that is not shows at once that the image's factor does not lift.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::{Monomial, Poly, Power, monomial};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::hash::IndexMap;
use crate::number::{IBig, integer, primes};
use crate::poly::{Dense, Integers, Words, dense};

/// Points from ever wider ranges. The first are mostly zeros, which keep a sparse polynomial sparse when shifted.
pub(super) struct Points {
    width: usize,
    main: usize,
    count: i64,
    random: Pcg32,
}

/// A value for each variable but the main one.
pub(super) struct Point {
    main: usize,
    values: Vec<i64>,
}

impl Points {
    pub fn new(width: usize, main: usize) -> Self {
        Self { width, main, count: 0, random: Pcg32::seed_from_u64(3) }
    }

    pub fn count(&self) -> i64 {
        self.count
    }

    pub fn next_point(&mut self) -> Point {
        let (count, reach) = (self.count, 2 + self.count / 2);
        let mut value =
            || if self.random.random_range(0..8) < count { self.random.random_range(-reach..=reach) } else { 0 };
        let values = (0..self.width).map(|at| if at == self.main { 0 } else { value() }).collect();
        self.count += 1;
        Point { main: self.main, values }
    }
}

impl Point {
    /// The polynomial in the main variable, unless its degree falls.
    pub fn image(&self, f: &Poly, budget: &Budget) -> Result<Option<Vec<IBig>>> {
        let length = f.degree(self.main) as usize + 1;
        budget.tokens(4 * length).and(f.charge(budget))?;
        let mut image = vec![IBig::ZERO; length];
        for (row, coefficient) in f.terms() {
            let mut value = coefficient.clone();
            for power in row.iter().filter(|power| power.variable() != self.main) {
                value *= integer::pow(&self.values[power.variable()].into(), power.exponent().into(), budget)?;
            }
            image[monomial::exponent(row, self.main) as usize] += value;
        }
        Ok((!image[length - 1].is_zero()).then_some(image))
    }

    /// Moves the point to the origin, or with a `direction` of -1 back again.
    fn shift(&self, f: Poly, direction: i64, budget: &Budget) -> Result<Poly> {
        self.values.iter().enumerate().filter(|entry| *entry.1 != 0).try_fold(f, |f, (at, value)| {
            f.substitute(at, &Poly::power_of(at, 1).add(&IBig::from(value * direction).into(), budget)?, budget)
        })
    }

    /// The parts of each total degree in the other variables, from 0 to `top`.
    fn grades(&self, f: &Poly, top: usize) -> Vec<Poly> {
        let mut grades = vec![Poly::default(); top + 1];
        f.terms().for_each(|(row, coefficient)| grades[self.grade(row)].push(row, coefficient.clone()));
        grades.into_iter().map(Poly::finished).collect()
    }

    fn grade(&self, row: &[Power]) -> usize {
        monomial::degree(row) as usize - monomial::exponent(row, self.main) as usize
    }

    /// The factor of `f` with the image `g`, primitive in the main variable. `g*h` is the image of `f` up to a
    /// constant, and the two are coprime.
    pub fn lift(&self, f: &Poly, g: &[IBig], h: &[IBig], budget: &Budget) -> Result<Option<Poly>> {
        let lead = self.shift(f.lead_in(self.main), 1, budget)?;
        let target = self.shift(f.clone(), 1, budget)?.mul(&lead, budget)?;
        let top = target.terms().map(|(row, _)| self.grade(row)).max().unwrap_or(0);
        budget.tokens(top.saturating_mul(32))?;
        let lead_value = self.grades(&lead, top)[0].lead();
        let (mut images, mut factors) = (Vec::new(), Vec::new());
        for image in [g, h] {
            let image = dense::primitive(image.to_vec(), budget)?;
            let image = Integers(budget).scale(&image, &(&lead_value / &image[image.len() - 1]))?;
            let mut grades = self.grades(&lead.mul(&Poly::power_of(self.main, image.len() as u32 - 1), budget)?, top);
            grades[0] = Poly::from_dense(self.main, image.clone());
            images.push(image);
            factors.push(grades);
        }
        let bits = target.log_norm() as u64 + target.variables().map(|at| u64::from(target.degree(at))).sum::<u64>();
        let Some(solver) = Diophantine::new(&images[0], &images[1], bits, budget)? else { return Ok(None) };
        for (grade, wanted) in self.grades(&target, top).into_iter().enumerate().skip(1) {
            budget.spend(cost::COMPARISON * grade as u64)?;
            let pairs = (0..=grade)
                .map(|k| (&factors[0][k], &factors[1][grade - k]))
                .filter(|(a, b)| !a.is_zero() && !b.is_zero());
            let products = pairs.map(|(a, b)| a.mul(b, budget)).collect::<Result<Vec<_>>>()?;
            let Some(corrections) = self.correct(&wanted.sub(&Poly::sum(&products, budget)?, budget)?, &solver)? else {
                return Ok(None);
            };
            for (factor, correction) in factors.iter_mut().zip(corrections) {
                factor[grade] = factor[grade].add(&correction, budget)?;
            }
        }
        let lifted = self.shift(Poly::sum(&factors[0], budget)?, -1, budget)?;
        lifted.without(&lifted.content_in(self.main, budget)?, budget)?.primitive(budget).map(Some)
    }

    /// What to add to each factor to remove `error`, a monomial in the other variables at a time.
    fn correct(&self, error: &Poly, solver: &Diophantine<'_>) -> Result<Option<[Poly; 2]>> {
        let mut by_monomial = IndexMap::<Monomial, Vec<IBig>>::default();
        for (row, coefficient) in error.terms() {
            let degree = monomial::exponent(row, self.main) as usize;
            let part = by_monomial.entry(monomial::with(row, self.main, 0)).or_default();
            part.resize(part.len().max(degree + 1), IBig::ZERO);
            part[degree] = coefficient.clone();
        }
        let mut corrections = [Poly::default(), Poly::default()];
        for (row, part) in by_monomial {
            let Some(solution) = solver.solve(part)? else { return Ok(None) };
            for (correction, coefficients) in corrections.iter_mut().zip(solution) {
                for (degree, coefficient) in coefficients.into_iter().enumerate() {
                    correction.push(&monomial::with(&row, self.main, degree as u32), coefficient);
                }
            }
        }
        Ok(Some(corrections.map(Poly::collected)))
    }
}

/// Solves `u*h + v*g = e` in integer polynomials with `u` of lower degree than `g`, a digit modulo a prime at a time.
struct Diophantine<'a> {
    factors: [&'a [IBig]; 2],
    images: [Vec<u64>; 2],
    /// Of `h` modulo `g`.
    inverse: Vec<u64>,
    words: Words<'a>,
    digits: u64,
}

impl<'a> Diophantine<'a> {
    /// `bits` bounds the coefficients of the solutions that are wanted.
    fn new(g: &'a [IBig], h: &'a [IBig], bits: u64, budget: &'a Budget) -> Result<Option<Self>> {
        for words in primes::below(1 << 61).map(|p| Words(p, budget)) {
            budget.spend(cost::PRIME)?;
            let images = [g, h].map(|f| words.image(f));
            if images[0].len() == g.len()
                && images[1].len() == h.len()
                && let Some(inverse) = words.inverse_modulo(&images[1], &images[0])?
            {
                return Ok(Some(Self { factors: [g, h], images, inverse, words, digits: bits / 60 + 2 }));
            }
        }
        Ok(None)
    }

    fn solve(&self, mut error: Vec<IBig>) -> Result<Option<[Vec<IBig>; 2]>> {
        let Self { images: [g, h], words, .. } = self;
        let exact = Integers(words.1);
        let mut solution = [Vec::new(), Vec::new()];
        let mut weight = IBig::ONE;
        for _ in 0..self.digits {
            let image = words.image(&error);
            let u = words.mul_rem(&image, &self.inverse, g)?;
            let v = words.quotient(&words.sub(image, &words.mul(&u, h)?)?, g)?;
            for (side, digit) in [u, v].iter().map(|digit| words.balanced(digit)).enumerate() {
                error = exact.sub(error, &exact.mul(&digit, self.factors[1 - side])?)?;
                solution[side] = exact.add_multiple(std::mem::take(&mut solution[side]), &digit, &weight)?;
            }
            if error.is_empty() {
                return Ok(Some(solution));
            }
            error.iter_mut().for_each(|c| *c /= words.0.get());
            weight *= words.0.get();
        }
        Ok(None)
    }
}
