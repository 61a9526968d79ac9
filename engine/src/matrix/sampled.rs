//! From rational functions to a matrix of integer polynomials, through the primes, and back.

use super::entries::Entries;
use super::image::{Image, Interpolation};
use super::proof::{Claim, Proof};
use super::reconstruct::Lifted;
use super::sample::{Kind, Polynomials, Ranks, Sampler};
use crate::algebra::decide;
use crate::algebra::{Field, Order, Scalar};
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::expr::Signs;
use crate::hash::HashMap;
use crate::linear::Grid;
use crate::number::modular::Modulus;
use crate::number::primes;
use crate::poly::Poly;
use crate::print::document::Explanation;

/// A constant matrix has one sample for each prime, so up to this many primes are taken at a time.
const PRIME_BATCH: usize = 8;

/// The matrix as `polynomials/denominator`. A complex `a + b*I` becomes the real `[[a, -b], [b, a]]`, which turns the
/// adjoint into the transpose.
struct Prepared {
    polynomials: Polynomials,
    denominator: Poly,
    is_complex: bool,
}

/// The entries of the inverse, the ranks, and with one parameter the polynomial of the exceptions. The parameters are the
/// first atoms, and `I` is the next.
pub(super) fn invert(
    field: &Field<'_>,
    entries: &Entries,
    parameters: usize,
    (kind, threads): (Kind, usize),
    explanation: &mut Explanation,
) -> Result<(Vec<Expr>, Ranks, Option<Expr>)> {
    let budget = field.budget;
    let Grid { rows, columns, .. } = entries.places;
    let prepared = prepare(field, entries, parameters)?;
    let sampler = Sampler { matrix: &prepared.polynomials, kind, threads, budget };
    let (numerators, denominator, mut ranks) = solve(&sampler, parameters, primes::below(1 << 62), explanation)?;
    ranks.0.iter_mut().for_each(|rank| *rank /= 1 + usize::from(prepared.is_complex));

    let unit = Poly::power_of(parameters, 1);
    let shared = denominator.gcd(&prepared.denominator, budget)?;
    let scale = prepared.denominator.without(&shared, budget)?;
    let denominator = denominator.without(&shared, budget)?;
    let mut known = HashMap::<Poly, Expr>::default();
    let mut written = Vec::new();
    for (row, column) in (0..columns).flat_map(|row| (0..rows).map(move |column| (row, column))) {
        let mut numerator = numerators.at(row, column).clone();
        if prepared.is_complex {
            numerator = numerator.add(&numerators.at(row + columns, column).mul(&unit, budget)?, budget)?;
        }
        if !known.contains_key(&numerator) {
            let value = field.fraction(numerator.mul(&scale, budget)?, denominator.clone())?;
            known.insert(numerator.clone(), field.write(&value)?);
        }
        written.push(known[&numerator].clone());
        budget.tokens(written.len() * written[written.len() - 1].len() / 4)?;
    }

    let mut poles = denominator.mul(&prepared.denominator, budget)?;
    if parameters == 1 {
        poles = poles.without(&poles.gcd(&poles.derivative(0), budget)?, budget)?;
    }
    let divisor = field.write_poly(&poles.primitive(budget)?, Order::Descending)?;
    let is_assumed = !field.context.assumptions.conditions.is_empty()
        && !decide::quick_signs(field.context, &field.context.normal(&divisor)?)?.may_be(Signs::ZERO);
    if !divisor.view().is_constant() && !is_assumed {
        field.context.rely_on([Condition::new(divisor.clone(), Relation::NotZero)]);
    }
    Ok((written, ranks, (parameters == 1).then_some(divisor)))
}

fn prepare(field: &Field<'_>, Entries { distinct, places }: &Entries, unit: usize) -> Result<Prepared> {
    let budget = field.budget;
    let mut values = Vec::new();
    for value in distinct {
        let (numerator, denominator) = (value.numerator(), value.denominator());
        let conjugate = if denominator.has(unit) { denominator.reflected(unit) } else { Poly::one() };
        let [above, below] = [numerator, denominator]
            .map(|part| field.polynomial(part.mul(&conjugate, budget)?).map(|value| value.numerator().into_owned()));
        values.push(Scalar::from_coprime(above?, below?));
    }
    let (numerators, denominator) = field.over_common_denominator(&values)?;
    if !numerators.iter().any(|numerator| numerator.has(unit)) {
        return Ok(Prepared {
            polynomials: Polynomials { distinct: numerators, places: places.clone() },
            denominator,
            is_complex: false,
        });
    }
    let parts = |numerator: &Poly| {
        let part =
            |power: u32| numerator.by_powers(unit).into_iter().find(|part| part.0 == power).unwrap_or_default().1;
        [part(0), part(1), -part(1)]
    };
    let cell = |row: usize, column: usize| {
        3 * places.at(row % places.rows, column % places.columns)
            + [[0, 2], [1, 0]][row / places.rows][column / places.columns]
    };
    let polynomials = Polynomials {
        distinct: numerators.iter().flat_map(parts).collect(),
        places: Grid::from_fn(2 * places.rows, 2 * places.columns, cell),
    };
    Ok(Prepared { polynomials, denominator, is_complex: true })
}

/// Takes primes until a reconstruction is proved. Gives the numerators, the denominator and the ranks.
fn solve(
    sampler: &Sampler<'_>,
    parameters: usize,
    mut primes: impl Iterator<Item = Modulus>,
    steps: &mut Explanation,
) -> Result<(Grid<Poly>, Poly, Ranks)> {
    let (mut lifted, mut next_try, places) = (Lifted::default(), 1, &sampler.matrix.places);
    loop {
        let batch: Vec<Modulus> =
            primes.by_ref().take(if parameters == 0 { lifted.primes.clamp(1, PRIME_BATCH) } else { 1 }).collect();
        let Some(&first) = batch.first() else { return Err(Error::unsupported("the primes ran out")) };
        let images = match parameters {
            0 => sampler.in_parallel(&batch, sampler.cost(6 + 2 * lifted.ranks.0.len()), |&m| {
                sampler.sample(&[], m).map(Image::constant)
            })?,
            1 => vec![Interpolation::new(sampler, first).univariate(lifted.degree)?],
            _ => vec![Interpolation::new(sampler, first).multivariate(parameters)?],
        };
        for (image, m) in images.into_iter().zip(batch) {
            let report = image.as_ref().map(|image| describe(image, parameters));
            match (image.map(|image| lifted.join(image, m, sampler.budget)).transpose()?, report) {
                (Some(true), Some(report)) => steps.say(format!("Modulo {}: {report}.", m.get())),
                _ => steps.say(format!("Modulo {}: the rank or the degree falls, so this prime is skipped.", m.get())),
            }
        }
        if lifted.primes < next_try {
            next_try = next_try.min(lifted.primes + lifted.primes / 4 + 1);
            continue;
        }
        next_try = lifted.primes + lifted.primes / 4 + 1;
        let Some((denominator, cells)) =
            lifted.polynomials(sampler.budget)?.and_then(|mut all| Some((all.pop()?, all)))
        else {
            continue;
        };
        let numerators = Grid { rows: places.columns, columns: places.rows, cells };
        let claim = Claim {
            sampler,
            numerators: &numerators,
            denominator: &denominator,
            rank: lifted.ranks.0[0],
            power: lifted.ranks.0.len(),
        };
        let Some(proof) = claim.prove(parameters)? else {
            steps.say("The coefficients so far fail the defining equations, so more primes are taken.");
            continue;
        };
        let (degree, height) = numerators.cells.iter().fold((0, denominator.height()), |(degree, height), poly| {
            (poly.total_degree().max(degree), poly.height().max(height))
        });
        steps.say(format!("The coefficients settle, at up to {height} bits. The numerators have degree {degree}, and the common denominator degree {}.", denominator.total_degree()));
        steps.say(match proof {
            Proof::Expanded => "The defining equations hold when multiplied out.".to_owned(),
            Proof::Sampled { points, primes } => {
                format!(
                    "The defining equations hold at {} modulo {}, which their degree and size make a proof.",
                    counted(points as usize, "point"),
                    counted(primes, "prime")
                )
            }
        });
        return Ok((numerators, denominator, lifted.ranks));
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn describe(image: &Image, parameters: usize) -> String {
    let found = match parameters {
        0 => String::new(),
        1 => format!(", and a denominator of degree {}", image.degree),
        _ => format!(", and {}", counted(image.monomials.len(), "monomial")),
    };
    format!(
        "{} ({} skipped), giving the rank {}{found}",
        counted(image.samples, "sample"),
        image.skipped,
        image.ranks.0[0]
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::number::IBig;

    /// The inverse of `diag(s - root, 1)` is `diag(1, s - root)/(s - root)`.
    fn invert_diagonal(root: u64, first_prime: Modulus) -> Explanation {
        let entry = Poly::from_dense(0, vec![-IBig::from(root), IBig::ONE]);
        let places = Grid { rows: 2, columns: 2, cells: vec![0, 1, 1, 2] };
        let matrix = Polynomials { distinct: vec![entry.clone(), Poly::default(), Poly::one()], places };
        let sampler = Sampler { matrix: &matrix, kind: Kind::MoorePenrose, threads: 1, budget: &Budget::default() };
        let (mut steps, primes) = (Explanation::default(), [first_prime].into_iter().chain(primes::below(1 << 62)));
        let (numerators, denominator, ranks) = solve(&sampler, 1, primes, &mut steps).unwrap();
        assert_eq!(numerators.cells, [Poly::one(), Poly::default(), Poly::default(), entry.clone()]);
        assert_eq!((denominator, ranks), (entry, Ranks(vec![2])));
        steps
    }

    #[test]
    fn a_point_at_which_the_rank_falls_is_skipped() {
        let prime = Modulus::new(1_000_003);
        let matrix =
            Polynomials { distinct: vec![Poly::one()], places: Grid { rows: 2, columns: 2, cells: vec![0; 4] } };
        let sampler = Sampler { matrix: &matrix, kind: Kind::MoorePenrose, threads: 1, budget: &Budget::default() };
        let first_point = Interpolation::new(&sampler, prime).draw(1)[0];
        assert!(invert_diagonal(first_point, prime).steps()[0].text().contains("(1 skipped)"));
    }
}
