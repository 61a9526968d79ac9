//! Gauss's elimination on the entries that are not zero, over any field. The work goes with the entries that fill in.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Reduced, Row};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::poly::Coefficients;

/// The order in which columns get their pivots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// As the reduced form needs, if any column is free.
    FromTheLeft,
    /// The one with the fewest entries next, which keeps the fill low (Markowitz).
    Sparsest,
}

pub struct Pivot<V> {
    pub row: usize,
    pub column: usize,
    pub value: V,
    reciprocal: V,
    /// The other entries of its row, divided by it.
    rest: Row<V>,
    /// The rows that lost a multiple of that, each with the multiple.
    cleared: Vec<(usize, V)>,
}

pub struct Elimination<V> {
    /// In the order in which they were taken.
    pub pivots: Vec<Pivot<V>>,
    /// The rows that have none. They are empty within the first columns.
    leftovers: Vec<Row<V>>,
}

fn entry<V>(row: &Row<V>, column: usize) -> Option<usize> {
    row.binary_search_by_key(&column, |entry| entry.0).ok()
}

/// `row - factor*other`. `note` is told of each column that gains an entry, with `true`, or loses one.
fn subtract<R: Coefficients>(
    ring: &R,
    row: Row<R::Value>,
    factor: &R::Value,
    other: &Row<R::Value>,
    mut note: impl FnMut(usize, bool),
) -> Result<Row<R::Value>> {
    let mut result = Vec::with_capacity(row.len() + other.len());
    let mut own = row.into_iter().peekable();
    for (column, value) in other {
        result.extend(std::iter::from_fn(|| own.next_if(|entry| entry.0 < *column)));
        let old = own.next_if(|entry| entry.0 == *column).map(|entry| entry.1);
        let was_there = old.is_some();
        let new = ring.minus(old.unwrap_or_else(|| ring.whole(0)), &ring.times(factor, value)?)?;
        if was_there == ring.vanishes(&new) {
            note(*column, !was_there);
        }
        result.extend((!ring.vanishes(&new)).then_some((*column, new)));
    }
    result.extend(own);
    Ok(result)
}

impl<V: Clone> Elimination<V> {
    /// Takes pivots in the first `width` columns. Each is the smallest entry of its column, in the shortest row.
    pub fn new<R: Coefficients<Value = V>>(
        ring: &R,
        mut rows: Vec<Row<V>>,
        width: usize,
        order: Order,
        budget: &Budget,
    ) -> Result<Self> {
        // For each column, the rows that have had an entry in it, and how many have one now.
        let mut holders = vec![Vec::new(); width];
        for (at, row) in rows.iter().enumerate() {
            row.iter().take_while(|entry| entry.0 < width).for_each(|entry| holders[entry.0].push(at));
        }
        let mut counts: Vec<usize> = holders.iter().map(Vec::len).collect();
        let key =
            |counts: &[usize], column| Reverse((if order == Order::Sparsest { counts[column] } else { 0 }, column));
        let mut queue: BinaryHeap<_> = (0..width).map(|column| key(&counts, column)).collect();
        let mut pivots = Vec::new();
        let mut memory = 0;
        while let Some(next @ Reverse((_, column))) = queue.pop() {
            if next != key(&counts, column) {
                continue;
            }
            let candidates = std::mem::take(&mut holders[column]);
            let rank = |&at: &usize| Some((ring.size(&rows[at][entry(&rows[at], column)?].1), rows[at].len(), at));
            let Some((.., row)) = candidates.iter().filter_map(rank).min() else { continue };
            let mut pivot = Pivot::new(ring, row, column, std::mem::take(&mut rows[row]))?;
            for at in candidates {
                let Some(place) = entry(&rows[at], column) else { continue };
                budget
                    .spend(cost::COPY * rows[at].len() as u64 + cost::TOKEN * pivot.rest.len() as u64 + cost::LOOKUP)?;
                let factor = rows[at].remove(place).1;
                let note = |column: usize, is_gain: bool| {
                    if let Some(count) = counts.get_mut(column) {
                        *count = if is_gain { *count + 1 } else { *count - 1 };
                        holders[column].extend(is_gain.then_some(at));
                    }
                    memory += if is_gain { 2 } else { 0 };
                };
                rows[at] = subtract(ring, std::mem::take(&mut rows[at]), &factor, &pivot.rest, note)?;
                budget.tokens(memory)?;
                pivot.cleared.push((at, factor));
            }
            for (other, value) in &pivot.rest {
                memory += ring.size(value);
                if *other < width {
                    counts[*other] -= 1;
                    queue.extend((order == Order::Sparsest).then(|| key(&counts, *other)));
                }
            }
            pivots.push(pivot);
        }
        rows.retain(|row| !row.is_empty());
        Ok(Self { pivots, leftovers: rows })
    }

    /// Clears the entries above the pivots too, from the last pivot back.
    pub fn into_reduced(self, ring: &impl Coefficients<Value = V>, budget: &Budget) -> Result<Reduced<V>> {
        let mut done = std::collections::BTreeMap::<usize, Row<V>>::new();
        let mut memory = 0;
        for pivot in self.pivots.into_iter().rev() {
            let (above, mut row): (Row<V>, Row<V>) =
                pivot.rest.into_iter().partition(|entry| done.contains_key(&entry.0));
            for (column, factor) in above {
                budget.spend(cost::TOKEN * (row.len() + done[&column].len()) as u64 + cost::LOOKUP)?;
                row = subtract(ring, row, &factor, &done[&column], |_, _| ())?;
            }
            memory += row.iter().map(|entry| ring.size(&entry.1)).sum::<usize>();
            budget.tokens(memory)?;
            done.insert(pivot.column, row);
        }
        let (pivots, rows) = done.into_iter().unzip();
        Ok(Reduced { pivots, rows, leftovers: self.leftovers })
    }

    /// From a right side for each row, the value of each column. `values` must come with zeros for the free columns.
    pub fn solve(&self, ring: &impl Coefficients<Value = V>, sides: &mut [V], values: &mut [V]) -> Result<()> {
        for pivot in &self.pivots {
            let side = ring.times(&sides[pivot.row], &pivot.reciprocal)?;
            for (row, factor) in &pivot.cleared {
                sides[*row] = ring.minus(sides[*row].clone(), &ring.times(factor, &side)?)?;
            }
            sides[pivot.row] = side;
        }
        for pivot in self.pivots.iter().rev() {
            let known = |value, (column, entry): &(usize, V)| ring.minus(value, &ring.times(entry, &values[*column])?);
            values[pivot.column] = pivot.rest.iter().try_fold(sides[pivot.row].clone(), known)?;
        }
        Ok(())
    }

    /// The number of entries in the two triangles.
    pub fn size(&self) -> usize {
        self.pivots.iter().map(|pivot| 1 + pivot.rest.len() + pivot.cleared.len()).sum()
    }
}

impl<V> Pivot<V> {
    fn new(ring: &impl Coefficients<Value = V>, row: usize, column: usize, mut rest: Row<V>) -> Result<Self> {
        let value = rest.remove(entry(&rest, column).expect("the row was chosen for this entry")).1;
        let reciprocal = ring.reciprocal(&value)?;
        for entry in &mut rest {
            entry.1 = ring.times(&entry.1, &reciprocal)?;
        }
        Ok(Self { row, column, value, reciprocal, rest, cleared: Vec::new() })
    }
}
