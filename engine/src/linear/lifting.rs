//! The reduced form of an integer matrix, by p-adic lifting (Dixon).
//!
//! One elimination modulo a prime finds the pivots. The minor that they span then solves for each other column a digit at a
//! time: take the solution modulo the prime, subtract what it accounts for, and divide the rest by the prime. Fractions are
//! read off as soon as the digits allow. They are right once they are too small for the congruence to be anything but an
//! equation. The other rows then show whether the prime hid some of the rank.

use num_traits::ToPrimitive;

use super::modular::{Factored, is_dense};
use super::{Reduced, Row};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, Number, integer, primes, reconstruct};
use crate::poly::{Words, dense};

const PRIME_BITS: u64 = 62;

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
    /// The entries of each row in the columns of the pivots, by the place of the pivot.
    left: Vec<Row<&'a IBig>>,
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
        let mut left = vec![Vec::new(); matrix.len()];
        let mut height = 0;
        for (at, row) in matrix.iter().enumerate() {
            left[at].reserve(row.len());
            for (column, entry) in row {
                height = height.max(integer::bits(entry));
                match places[*column] {
                    Some(place) => left[at].push((place, entry)),
                    None => sides[others.partition_point(|other| other < column)][at] = entry.clone(),
                }
            }
        }
        Ok(Self { left, others, sides, height })
    }

    /// For each side in turn, the value at each pivot, over one denominator.
    fn lift(&self, factored: &Factored<'_>, Words(m, budget): Words<'_>) -> Result<(Vec<IBig>, IBig)> {
        let rank = factored.rows.len();
        let minor: Vec<_> =
            factored.rows.iter().map(|&row| Multiplier::new(&self.left[row], rank, self.height)).collect();
        let entries: u64 = factored.rows.iter().map(|&row| self.left[row].len() as u64).sum();
        let row_bits = self.height + integer::bits(&rank.into());
        let mut rests: Vec<IBig> =
            self.sides.iter().flat_map(|side| factored.rows.iter().map(|&row| side[row].clone())).collect();
        let mut values = vec![IBig::ZERO; rests.len()];
        let mut modulus = IBig::ONE;
        // Most answers are nearly as long as Hadamard's bound on a minor allows, so the tries before that are few.
        let likely_bits = 2 * minor.iter().map(Multiplier::log_norm).sum::<f64>() as u64;
        let mut next_try = 0;
        while !values.is_empty() {
            let bits = integer::bits(&modulus) + PRIME_BITS;
            budget.integers(values.len() as f64, bits as f64)?;
            for (rests, values) in rests.chunks_mut(rank).zip(values.chunks_mut(rank)) {
                let each = if Multiplier::is_short(self.height) {
                    cost::WORD
                } else {
                    cost::TERM + cost::mul(self.height, PRIME_BITS)
                };
                budget.spend(entries * each + rank as u64 * (cost::LOOKUP + cost::mul(bits, PRIME_BITS)))?;
                let mut digits: Vec<u64> = rests.iter().map(|rest| m.residue(rest)).collect();
                factored.solve(&mut digits)?;
                for (at, (rest, value)) in rests.iter_mut().zip(values).enumerate() {
                    *rest = (std::mem::take(rest) - minor[at].times(&digits)) / m.get();
                    *value += &modulus * digits[at];
                }
            }
            modulus *= m.get();
            if bits >= next_try {
                next_try = if bits < likely_bits { likely_bits.min(2 * bits) } else { bits + bits / 8 };
                if let Some((numerators, denominator)) = reconstruct::fractions(&values, &modulus, budget)?
                    && row_bits + dense::height(&numerators).max(integer::bits(&denominator)) + 3
                        < integer::bits(&modulus)
                {
                    return Ok((numerators, denominator));
                }
            }
        }
        Ok((values, IBig::ONE))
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
        let mut is_spare = vec![true; self.left.len()];
        factored.rows.iter().for_each(|&row| is_spare[row] = false);
        let mut leftovers = Vec::new();
        for row in (0..self.left.len()).filter(|&row| is_spare[row]) {
            let mut leftover = Vec::new();
            for (at, (&column, side)) in self.others.iter().zip(&self.sides).enumerate() {
                let term =
                    |(place, entry): &(usize, &IBig)| integer::mul(entry, &numerators[at * rank + place], budget);
                match &side[row] * denominator - self.left[row].iter().map(term).sum::<Result<IBig>>()? {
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

/// A row, ready to be multiplied by digits.
enum Multiplier<'a> {
    /// Short entries, most of which are not zero.
    Dense(Vec<i32>),
    Short(Vec<(u32, i32)>),
    Long(&'a Row<&'a IBig>),
}

impl<'a> Multiplier<'a> {
    fn is_short(height: u64) -> bool {
        height < u64::from(i32::BITS)
    }

    fn new(row: &'a Row<&'a IBig>, length: usize, height: u64) -> Self {
        let short =
            |(place, entry): &(usize, &IBig)| Some((*place as u32, entry.to_i32().filter(|_| Self::is_short(height))?));
        match row.iter().map(short).collect::<Option<Vec<_>>>() {
            Some(entries) if 2 * entries.len() > length => {
                let mut all = vec![0; length];
                entries.into_iter().for_each(|(place, entry)| all[place as usize] = entry);
                Self::Dense(all)
            }
            Some(entries) => Self::Short(entries),
            None => Self::Long(row),
        }
    }

    fn times(&self, digits: &[u64]) -> IBig {
        let product = |entry: i32, digit: u64| i128::from(entry) * i128::from(digit as i64);
        match self {
            Self::Dense(row) => {
                row.iter().zip(digits).map(|(&entry, &digit)| product(entry, digit)).sum::<i128>().into()
            }
            Self::Short(row) => {
                row.iter().map(|&(place, entry)| product(entry, digits[place as usize])).sum::<i128>().into()
            }
            Self::Long(row) => row.iter().map(|(place, entry)| *entry * digits[*place]).sum(),
        }
    }

    /// About `log2` of its length as a vector.
    fn log_norm(&self) -> f64 {
        let square = |entry: i32| f64::from(entry).powi(2);
        match self {
            Self::Dense(row) => row.iter().copied().map(square).sum::<f64>().log2() / 2.0,
            Self::Short(row) => row.iter().map(|entry| square(entry.1)).sum::<f64>().log2() / 2.0,
            Self::Long(row) => row.iter().map(|entry| integer::bits(entry.1)).max().unwrap_or(0) as f64,
        }
    }
}
