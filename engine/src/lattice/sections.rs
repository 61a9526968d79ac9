//! The generating function, and its sections: the coefficients of the powers of one variable.

use super::{Lattice, show};
use crate::algebra::{Field, Order, Ring, Scalar, Univariate};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::hash::IndexMap;
use crate::number::{IBig, Number};
use crate::poly::Dense;
use crate::poly::{Factored, Poly};
use crate::print::document::{Explanation, sentence};
use crate::recurrence::{Recurrence, distant_term};

/// How many sections the worked steps list before the one asked for.
const SHOWN: u64 = 6;

pub(crate) struct Sections<'a> {
    lattice: &'a Lattice,
    ring: Ring<'a>,
    /// One less the sum of the weighted steps.
    denominator: Scalar,
}

impl<'a> Sections<'a> {
    pub fn new(field: &'a Field<'a>, lattice: &'a Lattice) -> Result<Self> {
        let variables = lattice.variables().iter().map(|name| field.variable(name)).collect::<Result<Vec<_>>>()?;
        let term = |(step, weight): &(Vec<i64>, Expr)| {
            let times =
                |term, (&power, &atom): (&i64, &usize)| field.mul(&term, &field.pow(&Scalar::atom(atom), power)?);
            step.iter().zip(&variables).try_fold(-&field.read(weight)?, times)
        };
        let denominator = field.sum(lattice.steps.iter().map(term).chain([Ok(Scalar::ONE)]).collect::<Result<_>>()?)?;
        Ok(Self { lattice, ring: Ring { field, variable: variables[lattice.along] }, denominator })
    }

    /// The denominator by powers of the variable.
    fn collected(&self) -> Result<Univariate> {
        let backward = self
            .lattice
            .steps
            .iter()
            .find(|step| step.0[self.lattice.along] < 0)
            .map(|step| show(&step.0))
            .unwrap_or_default();
        let refusal = || {
            let variable = self.ring.field.atom(self.ring.variable);
            Error::unsupported(format!(
                "the step {backward} goes back along {variable}, so there are no sections along it; choose another variable"
            ))
        };
        self.ring.coefficients(&self.denominator)?.ok_or_else(refusal)
    }

    /// The sections from 0 on that the recurrence does not give: at least as many as it reaches back.
    fn first_sections(&self, collected: &[Scalar]) -> Result<Vec<Scalar>> {
        let (field, starts, order) = (self.ring.field, &self.lattice.starts, collected.len() - 1);
        let variable = &self.lattice.variables()[self.lattice.along];
        if starts.is_empty() {
            return self.ring.series_quotient(&[Scalar::ONE], collected, order.max(1));
        } else if starts.len() < order {
            return Err(Error::invalid(format!(
                "the recurrence of the sections needs {order} start sections, but has {}",
                starts.len()
            )));
        } else if starts.iter().any(|start| start.holds(variable)) {
            return Err(Error::invalid(format!(
                "a section along {variable} must not hold {variable}, and a start section does"
            )));
        }
        starts.iter().map(|start| field.read(start)).collect()
    }

    /// The start sections, which must be enough.
    pub fn starts(&self) -> Result<Vec<Scalar>> {
        self.first_sections(&self.collected()?)
    }

    pub fn generating_function(&self) -> Result<Expr> {
        let (ring, field) = (self.ring, self.ring.field);
        let mut numerator = Scalar::ONE;
        if !self.lattice.starts.is_empty() {
            let collected = self.collected()?;
            let starts = self.first_sections(&collected)?;
            numerator = ring.value(&ring.mul_below(&collected, &starts, starts.len())?)?;
        }
        field.quotient(&field.div(&numerator, &self.denominator)?, Order::Ascending)
    }

    fn names(&self) -> [&'static str; 2] {
        let is_free = |name: &&str| {
            self.lattice.steps.iter().map(|step| &step.1).chain(&self.lattice.starts).all(|expr| !expr.holds(name))
        };
        [["F", "G", "F_"], ["n", "k", "n_"]].map(|choices| choices.into_iter().find(is_free).unwrap_or("_"))
    }

    pub fn recurrence(&self) -> Result<Recurrence> {
        let (field, collected, [name, index]) = (self.ring.field, self.collected()?, self.names());
        let (starts, order) = (self.first_sections(&collected)?, collected.len() - 1);
        let coefficients = collected[1..]
            .iter()
            .map(|c| field.quotient(&field.div(&-c, &collected[0])?, Order::Ascending))
            .collect::<Result<_>>()?;
        let skipped = starts.len() - order;
        let values = (skipped..starts.len()).map(|k| self.section(k as u64)).collect::<Result<Vec<_>>>()?;
        Ok(Recurrence::linear(
            name,
            index,
            coefficients,
            skipped as i64,
            if order == 0 { vec![0.into()] } else { values },
        ))
    }

    /// With `c` the first coefficient and `q` the start sections' denominator, `q*c^k*F(k)` obeys a recurrence in
    /// polynomials. So no gcd is taken on the way, and only the factors of `c` and `q` are tried at the end.
    pub fn section(&self, k: u64) -> Result<Expr> {
        let (field, collected) = (self.ring.field, self.collected()?);
        let (starts, order) = (self.first_sections(&collected)?, collected.len() - 1);
        if let Some(start) = usize::try_from(k).ok().and_then(|k| starts.get(k)) {
            return self.lowest_terms(start.numerator().into_owned(), &[(&start.denominator(), 1)]);
        } else if order == 0 {
            return Ok(0.into());
        }
        let (window, distance) = (&starts[starts.len() - order..], k - (starts.len() - order) as u64);
        let (coefficients, (window, common)) =
            (field.over_common_denominator(&collected)?.0, field.over_common_denominator(window)?);
        let scaled = |(power, poly): (usize, &Poly)| {
            field.polynomial(poly.mul(&coefficients[0].pow(power as u64, field.budget)?, field.budget)?)
        };
        let mut annihilator = coefficients[1..].iter().enumerate().map(scaled).collect::<Result<Vec<_>>>()?;
        annihilator.reverse();
        annihilator.push(Scalar::ONE);
        let base = window.iter().enumerate().map(scaled).collect::<Result<Vec<_>>>()?;
        let numerator = distant_term(self.ring, &annihilator, &base, &distance.into())?;
        self.lowest_terms(
            numerator.numerator().into_owned(),
            &[(&coefficients[0], distance), (&common, 1), (&numerator.denominator(), 1)],
        )
    }

    /// An expanded numerator over a product of powers, which stays factored.
    fn lowest_terms(&self, mut numerator: Poly, below: &[(&Poly, u64)]) -> Result<Expr> {
        let (field, budget) = (self.ring.field, self.ring.field.budget);
        let (mut content, mut powers) = (Number::ONE, IndexMap::<Poly, u64>::default());
        for &(poly, power) in below.iter().filter(|_| !numerator.is_zero()) {
            let factored = poly.factor(budget)?;
            content = content.mul(&Number::from(factored.content).pow(&IBig::from(power).into(), budget)?, budget)?;
            factored.factors.into_iter().for_each(|(factor, times)| {
                *powers.entry(factor).or_default() += power.saturating_mul(times.into()).min(1 << 40)
            });
        }
        let mut factors = Vec::new();
        for (factor, mut power) in powers {
            while power > 0
                && let Some(quotient) = numerator.div_exact(&factor, budget)?
            {
                (numerator, power) = (quotient, power - 1);
            }
            let power = u32::try_from(power)
                .ok()
                .filter(|&power| power < 1 << 31)
                .ok_or_else(|| Error::unsupported("a degree of 2^31 or more is beyond the polynomial algorithms"))?;
            factors.extend((power > 0).then_some((factor, power)));
        }
        let value = field.fraction(numerator, content.numerator().into())?;
        if factors.is_empty() {
            return field.expanded(&value, Order::Descending);
        }
        let below = field.write_product(Factored { content: value.denominator().lead(), factors }, Order::Ascending)?;
        let (above, below) = if below.is_negative() {
            (-value.numerator().into_owned(), below.negated())
        } else {
            (value.numerator().into_owned(), below)
        };
        Ok(Expr::tidy_product([field.write_poly(&above, Order::Ascending)? / below]))
    }

    pub fn explain(&self, section: Option<u64>) -> Result<Explanation> {
        let (field, lattice, mut steps) = (self.ring.field, self.lattice, Explanation::default());
        let (collected, [name, index], variable) = (self.collected()?, self.names(), field.atom(self.ring.variable));
        let (term, write) =
            (|at: &Expr| Expr::apply(name, &[at]), |value: &Scalar| field.expanded(value, Order::Ascending));
        let listed: Vec<_> = lattice.steps.iter().map(|step| show(&step.0)).collect();
        let sum = write(&field.sub(&Scalar::ONE, &self.denominator)?)?;
        steps.show(
            format!("Each of the steps {} stands for its weight times a monomial. Their sum is", listed.join(", ")),
            [(Expr::symbol("S"), sum)],
        );
        steps.show(
            "A path is any sequence of steps, so the paths have the generating function",
            [(1 / (1 - Expr::symbol("S")), field.quotient(&field.recip(&self.denominator)?, Order::Ascending)?)],
        );
        let combination = |with: &dyn Fn(usize) -> Expr| {
            let terms = collected
                .iter()
                .enumerate()
                .filter(|entry| !entry.1.is_zero())
                .map(|(j, c)| Ok(Expr::tidy_product([write(c)?, with(j)])));
            terms.collect::<Result<Vec<_>>>().map(Expr::tidy_sum)
        };
        steps.show(
            sentence!["Collect the denominator by powers of ", &variable, ":"],
            [(1 - Expr::symbol("S"), combination(&|j| variable.clone().tidy_power(j))?)],
        );
        let (n, known) = (Expr::symbol(index), self.first_sections(&collected)?.len() as u64);
        let naming = sentence!["Let the section ", term(&n), " be the coefficient of ", variable.clone().pow(&n)];
        let text = sentence![naming, ". Multiply by the denominator, and compare coefficients:"];
        steps.show(text, [(combination(&|j| term(&Expr::tidy_sum([n.clone(), (-(j as i64)).into()])))?, 0.into())]);
        let sections = |range: &mut dyn Iterator<Item = u64>| {
            range.map(|k| Ok((term(&k.into()), self.section(k)?))).collect::<Result<Vec<_>>>()
        };
        let text = if lattice.starts.is_empty() {
            "The same comparison, with no sections before the one numbered 0, gives the first:"
        } else {
            "The first sections are given:"
        };
        steps.show(text, sections(&mut (0..known))?);
        steps.show("Each later one follows from", self.recurrence()?.equations().into_iter().take(1));
        if let Some(k) = section.filter(|&k| k >= known) {
            steps.show("That gives", sections(&mut (known..k.min(known + SHOWN)).chain([k]))?);
        }
        Ok(steps)
    }
}
