//! Isolates the real roots of a square-free polynomial, by continued fractions (Vincent; Akritas and Strzeboński).
//!
//! By Descartes' rule, the positive roots are as many as the changes of sign in the coefficients, less an even number.
//! So none or one is exact. Any other polynomial is moved up to a bound below its roots and split at 1, with a Möbius
//! map kept that leads back. By Vincent's theorem that ends, and the roots off the axis play no part.

use num_traits::Signed;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{IBig, Number, integer};

/// One root lies strictly between the ends, which have one sign. If they are equal, they are the root.
#[derive(Clone, Debug)]
pub struct Interval {
    pub low: Number,
    pub high: Number,
}

/// A polynomial whose positive roots `x` stand for the roots `(a*x + b)/(c*x + d)`. Zero is none of them.
struct Piece {
    f: Vec<IBig>,
    /// `[a, b]` and `[c, d]`.
    map: [[IBig; 2]; 2],
}

/// The real roots, ascending.
pub fn real_roots(f: &[IBig], budget: &Budget) -> Result<Vec<Interval>> {
    let (zero, f) = match f {
        [constant, rest @ ..] if constant.is_zero() => (Some(Interval::at(Number::ZERO)), rest),
        _ => (None, f),
    };
    let mirrored = f.iter().enumerate().map(|(degree, c)| if degree % 2 == 1 { -c } else { c.clone() });
    let negative = positive_roots(mirrored.collect(), budget)?.into_iter().rev();
    let negative = negative.map(|root| Interval { low: -&root.high, high: -&root.low });
    Ok(negative.chain(zero).chain(positive_roots(f.to_vec(), budget)?).collect())
}

/// Every root is below two to this power in magnitude.
pub fn root_bound(f: &[IBig]) -> i64 {
    bound(f, |_| true)
}

/// Twice the largest `|c/lead|^(1/k)`, over the coefficients `c` that count, `k` places below the leading one. Beyond
/// that, the leading term outweighs them all. For positive roots only those of the other sign count (Kioustelidis).
fn bound(f: &[IBig], counts: impl Fn(&IBig) -> bool) -> i64 {
    let (lead, lower) = f.split_last().expect("the polynomial is not zero");
    let excess = |c| integer::bits(c) as i64 - integer::bits(lead) as i64 + 1;
    let terms = lower.iter().rev().zip(1..).filter(|(c, _)| !c.is_zero() && counts(c));
    terms.map(|(c, k)| (excess(c) + k - 1).div_euclid(k) + 1).max().unwrap_or(0)
}

fn positive_bound(f: &[IBig]) -> i64 {
    bound(f, |c| c.sign() != f[f.len() - 1].sign())
}

/// Every positive root is above two to this power.
fn lower_bound(f: &[IBig]) -> i64 {
    -positive_bound(&Vec::from_iter(f.iter().rev().cloned()))
}

fn changes_of_sign(f: &[IBig]) -> usize {
    let signs: Vec<_> = f.iter().filter(|c| !c.is_zero()).map(Signed::is_negative).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

fn positive_roots(f: Vec<IBig>, budget: &Budget) -> Result<Vec<Interval>> {
    let mut pending = vec![Piece { f, map: [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]] }];
    let mut found = Vec::new();
    while let Some(mut piece) = pending.pop() {
        let changes = changes_of_sign(&piece.f);
        if changes < 2 {
            found.extend((changes == 1).then(|| piece.interval()));
            continue;
        }
        let distance = lower_bound(&piece.f);
        if distance >= 1 {
            piece.stretch(distance as usize, budget)?;
        }
        let mut above = Piece { f: piece.f.clone(), map: piece.map.clone() };
        let root = above.advance(budget)?;
        // By Budan's theorem, the changes that were lost bound the roots up to 1.
        if distance < 0 && changes > changes_of_sign(&above.f) + usize::from(root.is_some()) {
            piece.f.reverse();
            piece.map.iter_mut().for_each(|row| row.reverse());
            piece.advance(budget)?;
            pending.push(piece);
        }
        found.extend(root.map(Interval::at));
        pending.push(above);
    }
    found.sort_by(|a, b| a.low.cmp(&b.low).then_with(|| a.high.cmp(&b.high)));
    Ok(found)
}

impl Interval {
    fn at(root: Number) -> Self {
        Self { low: root.clone(), high: root }
    }
}

impl Piece {
    /// Puts `x*2^bits` for `x`.
    fn stretch(&mut self, bits: usize, budget: &Budget) -> Result<()> {
        budget.integers(self.f.len() as f64, (super::height(&self.f) as usize + bits * self.f.len()) as f64)?;
        self.f.iter_mut().enumerate().for_each(|(degree, c)| *c <<= bits * degree);
        self.map.iter_mut().for_each(|row| row[0] <<= bits);
        Ok(())
    }

    /// Puts `x + 1` for `x`. A root that has come to lie at zero is divided out, and given.
    fn advance(&mut self, budget: &Budget) -> Result<Option<Number>> {
        self.f = super::shifted_by_one(&self.f, budget)?;
        self.map.iter_mut().for_each(|[slope, offset]| *offset += &*slope);
        Ok(self.f[0].is_zero().then(|| {
            self.f.remove(0);
            Number::from_parts(self.map[0][1].clone(), self.map[1][1].clone())
        }))
    }

    /// Where the bounds on the only root lead back to.
    fn interval(&self) -> Interval {
        let [first, second] = [lower_bound(&self.f), positive_bound(&self.f)].map(|bits| {
            let at =
                |[slope, offset]: &[IBig; 2]| (slope << bits.max(0) as usize) + (offset << (-bits).max(0) as usize);
            Number::from_parts(at(&self.map[0]), at(&self.map[1]))
        });
        if first < second { Interval { low: first, high: second } } else { Interval { low: second, high: first } }
    }
}
