//! The reduced form of an integer matrix, by p-adic lifting (Dixon).
//!
//! One elimination modulo a prime finds the pivots. The minor that they span then solves for each other column a digit at a
//! time: take the solution modulo the prime, subtract what it accounts for, and divide the rest by the prime. Fractions are
//! read off as soon as the digits allow. They are right once they are too small for the congruence to be anything but an
//! equation. The other rows then show whether the prime hid some of the rank.

use super::modular::{Factored, is_dense};
use super::rests::Rests;
use super::{Reduced, Row};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::number::{IBig, Number, integer, primes, reconstruct};
use crate::poly::{Words, dense};

/// A thousand products of residues then add up in a double word.
pub(super) const PRIME_BITS: u64 = 59;

/// With more columns than this to solve for, a sparse matrix is better eliminated as it is.
const FEW_SIDES: usize = 16;

/// Whether lifting is the way for these rows, of which so many `columns` have entries.
pub fn suits<V>(rows: &[Row<V>], columns: usize) -> bool {
    const SMALL: usize = 6;
    rows.len() > SMALL && (is_dense(rows, columns) || columns <= rows.len() + FEW_SIDES)
}

/// Pivots are taken in the first `width` of the `columns`.
pub fn reduced(matrix: &[Row<IBig>], width: usize, columns: usize, budget: &Budget) -> Result<Reduced<Number>> {
    for words in primes::below(1 << PRIME_BITS).map(|p| Words(p, budget)) {
        let factored = Factored::new(matrix, width, |entry| words.0.residue(entry), words)?;
        let system = System::new(matrix, &factored, columns, budget)?;
        let (numerators, denominator) = system.lift(&factored, words)?;
        if let Some(reduced) = system.checked(&factored, &numerators, &denominator, width, budget)? {
            return Ok(reduced);
        }
    }
    unreachable!("few primes divide a minor, and each try is paid for")
}

/// The matrix, cut between the columns of the pivots and the others.
struct System<'a> {
    matrix: &'a [Row<IBig>],
    /// For each column, the place of its pivot.
    places: Vec<Option<usize>>,
    /// The other columns, and each whole.
    others: Vec<usize>,
    sides: Vec<Vec<IBig>>,
    /// No entry is longer than this.
    height: u64,
}

impl<'a> System<'a> {
    fn new(matrix: &'a [Row<IBig>], factored: &Factored<'_>, columns: usize, budget: &Budget) -> Result<Self> {
        let mut places = vec![None; columns];
        factored.columns.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let others: Vec<usize> = (0..columns).filter(|&column| places[column].is_none()).collect();
        budget.tokens(3 * others.len() * matrix.len())?;
        let mut sides = vec![vec![IBig::ZERO; matrix.len()]; others.len()];
        let mut height = 0;
        for (at, row) in matrix.iter().enumerate() {
            for (column, entry) in row {
                height = height.max(integer::bits(entry));
                if places[*column].is_none() {
                    sides[others.partition_point(|other| other < column)][at] = entry.clone();
                }
            }
        }
        Ok(Self { matrix, places, others, sides, height })
    }

    /// The entries of a row in the columns of the pivots, by the place of the pivot.
    fn left(&self, row: usize) -> impl Iterator<Item = (usize, &'a IBig)> {
        self.matrix[row].iter().filter_map(|(column, entry)| Some((self.places[*column]?, entry)))
    }

    /// For each side in turn, the value at each pivot, over one denominator.
    fn lift(&self, factored: &Factored<'_>, Words(m, budget): Words<'_>) -> Result<(Vec<IBig>, IBig)> {
        let rank = factored.rows.len();
        let count = rank * self.sides.len();
        if count == 0 {
            return Ok((Vec::new(), IBig::ONE));
        }
        let minor = factored.rows.iter().map(|&row| self.left(row));
        let sides = self.sides.iter().flat_map(|side| factored.rows.iter().map(|&row| &side[row]));
        let mut rests = Rests::new(minor, sides, self.height, m);
        let row_bits = self.height + integer::bits(&rank.into());
        // Most answers are nearly as long as Hadamard's bound on a minor allows, so the tries before that are few.
        let likely_bits = 2 * rests.log_hadamard() as u64;
        let mut values = vec![IBig::ZERO; count];
        let mut modulus = IBig::ONE;
        let mut bits = PRIME_BITS;
        loop {
            let rounds = (bits - integer::bits(&modulus).min(bits - 1)).div_ceil(PRIME_BITS) as usize;
            budget.integers(2.0 * count as f64, bits as f64)?;
            let mut digits = vec![0; rounds * count];
            for digits in digits.chunks_mut(count) {
                rests.next_digits(factored, digits, budget)?;
            }
            for (at, value) in values.iter_mut().enumerate() {
                budget.spend(rounds as u64 * cost::mul(bits, PRIME_BITS))?;
                *value += &modulus * in_base(digits[at..].iter().step_by(count), m);
            }
            modulus *= IBig::from(m.get()).pow(rounds);
            bits = integer::bits(&modulus);
            if let Some((numerators, denominator)) = reconstruct::fractions(&values, &modulus, budget)?
                && row_bits + dense::height(&numerators).max(integer::bits(&denominator)) + 3 < bits
            {
                return Ok((numerators, denominator));
            }
            bits = if bits < likely_bits { likely_bits.min(2 * bits) } else { bits + bits / 8 };
        }
    }

    /// It is `None` if the pivots were not the true ones: a row is left over, or a column needs a later pivot.
    fn checked(
        &self,
        factored: &Factored<'_>,
        numerators: &[IBig],
        denominator: &IBig,
        width: usize,
        budget: &Budget,
    ) -> Result<Option<Reduced<Number>>> {
        let rank = factored.rows.len();
        let fraction = |above: &IBig| Number::from(above.clone()).div(&denominator.clone().into(), budget);
        let mut is_spare = vec![true; self.matrix.len()];
        factored.rows.iter().for_each(|&row| is_spare[row] = false);
        let mut leftovers = Vec::new();
        for row in (0..self.matrix.len()).filter(|&row| is_spare[row]) {
            let mut leftover = Vec::new();
            for (at, (&column, side)) in self.others.iter().zip(&self.sides).enumerate() {
                let term = |(place, entry)| integer::mul(entry, &numerators[at * rank + place], budget);
                match &side[row] * denominator - self.left(row).map(term).sum::<Result<IBig>>()? {
                    rest if rest.is_zero() => {}
                    _ if column < width => return Ok(None),
                    rest => leftover.push((column, fraction(&rest)?)),
                }
            }
            leftovers.extend((!leftover.is_empty()).then_some(leftover));
        }
        // One gcd with the product of the numerators holds all that any of them shares with the denominator.
        let mut product = IBig::ONE;
        for above in numerators.iter().filter(|above| !above.is_zero()) {
            product = integer::mul(&product, above, budget)? % denominator;
        }
        let shared = integer::gcd(&product, denominator, budget)?;
        let in_lowest_terms = |above: &IBig| {
            let common = integer::gcd(above, &shared, budget)?;
            Ok::<_, crate::Error>(Number::from_coprime(above / &common, denominator / &common))
        };
        let mut found = std::collections::BTreeMap::new();
        for (place, &pivot) in factored.columns.iter().enumerate() {
            let entries = self.others.iter().zip(numerators.iter().skip(place).step_by(rank));
            let entries = entries
                .filter(|entry| !entry.1.is_zero())
                .map(|(&column, above)| Ok((column, in_lowest_terms(above)?)));
            let row = entries.collect::<Result<Row<Number>>>()?;
            if row.first().is_some_and(|first| first.0 < pivot) {
                return Ok(None);
            }
            found.insert(pivot, row);
        }
        let (pivots, rows) = found.into_iter().unzip();
        Ok(Some(Reduced { pivots, rows, leftovers }))
    }
}

/// The number with these digits, the lowest first, by Horner's rule.
fn in_base<'a>(digits: impl DoubleEndedIterator<Item = &'a u64>, base: Modulus) -> IBig {
    digits.rev().fold(IBig::ZERO, |number, &digit| number * base.get() + digit)
}
