//! Identities on seeded matrices.

use super::sparse::{Elimination, Order};
use super::{Grid, Lu, Reduced, determinant, lifting};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::number::{IBig, Number, primes};
use crate::poly::{Coefficients, Integers, Poly, Words};
use crate::seeded::{Draw, rounds};

fn grid<T>(rows: usize, columns: usize, cell: impl FnMut() -> T) -> Grid<T> {
    Grid { rows, columns, cells: std::iter::repeat_with(cell).take(rows * columns).collect() }
}

/// One entry in `sparsity` is drawn, and the others are zero.
fn residues(draw: &mut Draw, [rows, columns]: [usize; 2], sparsity: u64, m: Modulus) -> Grid<u64> {
    grid(rows, columns, || if draw.below(sparsity) == 0 { draw.below(m.get()) } else { 0 })
}

#[test]
fn triangles_solve_and_their_determinants_multiply() {
    rounds(100, |draw, _| {
        let m = Modulus::new([5, 65_537, (1 << 61) - 1][draw.within(0..=2)]);
        let size = draw.within(1..=12);
        let [a, b] = [1, 2].map(|sparsity| residues(draw, [size; 2], sparsity, m));
        let determinant = |a: &Grid<u64>| Lu::regular(a, m).map_or(0, |lu| lu.determinant());
        assert_eq!(determinant(&a.mul(&b, m)), m.mul(determinant(&a), determinant(&b)));
        assert!(Lu::regular(&a, m).is_none_or(|lu| lu.solve_all(&a.mul(&b, m)) == b));
        Ok(())
    });
}

#[test]
fn sparse_elimination_finds_the_whole_null_space() {
    rounds(100, |draw, budget| {
        let words = Words(Modulus::new(7), budget);
        let shape = [draw.within(1..=20), draw.within(1..=20)];
        let a = residues(draw, shape, 4, words.0);
        for order in [Order::FromTheLeft, Order::Sparsest] {
            let elimination = Elimination::new(&words, a.sparse_rows(&words), a.columns, order, budget)?;
            let basis = elimination.into_reduced(&words, budget)?.null_space(a.columns, &words)?;
            assert_eq!(basis.len() + Lu::new(&a, words.0).rows.len(), a.columns);
            assert!(basis.iter().all(|vector| (0..a.rows).all(|row| words.0.dot(a.row(row), vector) == 0)));
        }
        Ok(())
    });
}

/// Whether each column is the combination of the pivots' columns that the reduced form gives.
fn spans(a: &Grid<IBig>, form: &Reduced<Number>, budget: &Budget) -> Result<bool> {
    for row in 0..a.rows {
        let mut rest = Vec::from_iter(a.row(row).iter().cloned().map(Number::from));
        for (&pivot, entries) in form.pivots.iter().zip(&form.rows) {
            let factor = -&std::mem::replace(&mut rest[pivot], Number::ZERO);
            for (column, entry) in entries {
                rest[*column] = rest[*column].add(&factor.mul(entry, budget)?, budget)?;
            }
        }
        if !rest.iter().all(Number::is_zero) {
            return Ok(false);
        }
    }
    Ok(true)
}

#[test]
fn lifting_gives_the_rows_of_a_product_of_low_rank() {
    rounds(60, |draw, budget| {
        let rank = draw.within(1..=8);
        let [rows, columns] = [rank + draw.within(0..=4), rank + draw.within(0..=4)];
        let bits = [10, 100][draw.within(0..=1)];
        let left = grid(rows, rank, || draw.integer(bits));
        let a = left.times(&grid(rank, columns, || draw.integer(12)), &Integers(budget))?;
        let form = lifting::reduced(&a.sparse_rows(&Integers(budget)), columns, columns, budget)?;
        assert_eq!(form.pivots, Vec::from_iter(0..rank));
        assert!(spans(&a, &form, budget)?);
        Ok(())
    });
}

#[test]
fn lifting_is_not_misled_by_a_prime_that_divides_a_pivot() {
    let budget = &Budget::default();
    let prime = IBig::from(primes::below(1 << lifting::PRIME_BITS).next().unwrap().get());
    for cells in [[prime.clone(), 1.into(), 0.into(), 0.into()], [1.into(), 1.into(), 1.into(), prime + 1]] {
        let a = Grid { rows: 2, columns: 2, cells: cells.to_vec() };
        let form = lifting::reduced(&a.sparse_rows(&Integers(budget)), 2, 2, budget).unwrap();
        assert_eq!(form.pivots[0], 0);
        assert!(spans(&a, &form, budget).unwrap());
    }
}

#[test]
fn the_three_determinants_agree() {
    rounds(40, |draw, budget| {
        let size = draw.within(4..=6);
        let ring = Integers(budget);
        let a = grid(size, size, || {
            let degree = draw.within(0..=2);
            let f = if draw.below(3) == 0 { vec![ring.whole(0)] } else { draw.polynomial(degree, 30) };
            Poly::from_dense(0, f)
        });
        let by_minors = determinant::by_minors(&a, budget)?;
        assert_eq!(determinant::fraction_free(a.clone(), budget)?, by_minors);
        assert_eq!(determinant::of(a, budget)?, by_minors);
        Ok(())
    });
}
