//! Counting, ranking and unranking, by the ballot numbers.

use super::Triangulation;
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, integer};

/// The Catalan number of `sides - 2`.
pub(crate) fn count(sides: usize, budget: &Budget) -> Result<IBig> {
    let signs = sides as u64 - 2;
    budget.bits(signs)?;
    integer::factorial_ratio(2 * signs, &[signs, signs + 1], budget)
}

/// Walks along a word. `choose` is told how many words go on with `b`, and says whether this one does.
fn walk(sides: usize, budget: &Budget, mut choose: impl FnMut(IBig) -> bool) -> Result<()> {
    let (mut letters, mut signs) = (sides as u64 - 1, sides as u64 - 2);
    budget.spend((2 * letters).saturating_mul(6 * cost::add(2 * letters, 0)))?;
    let mut arrangements = integer::factorial_ratio(letters + signs, &[letters, signs], budget)?;
    while letters + signs > 0 {
        let with_letter = &arrangements * letters / (letters + signs);
        if choose(&with_letter * (signs + 2 - letters) / (signs + 1)) {
            (arrangements, letters) = (with_letter, letters - 1);
        } else {
            (arrangements, signs) = (arrangements - with_letter, signs - 1);
        }
    }
    Ok(())
}

pub(crate) fn rank(triangulation: &Triangulation, budget: &Budget) -> Result<IBig> {
    let (mut rank, mut letters) = (IBig::ZERO, triangulation.word.iter());
    walk(triangulation.sides(), budget, |earlier| {
        let is_letter = letters.next() == Some(&b'b');
        rank += if is_letter { IBig::ZERO } else { earlier };
        is_letter
    })?;
    Ok(rank)
}

/// `rank` must be below the count.
pub(crate) fn unrank(sides: usize, mut rank: IBig, budget: &Budget) -> Result<Triangulation> {
    let mut word = Vec::new();
    walk(sides, budget, |earlier| {
        let is_letter = rank < earlier;
        rank -= if is_letter { IBig::ZERO } else { earlier };
        word.push(if is_letter { b'b' } else { b'+' });
        is_letter
    })?;
    Ok(Triangulation::from_word(word))
}
