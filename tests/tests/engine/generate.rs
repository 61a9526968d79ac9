//! Random inputs, from fixed seeds.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

/// Runs a property until so many cases have passed, and fails if too many are discarded.
pub fn holds(cases: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(12, 1))
        .tests(cases)
        .max_tests(20 * cases)
        .min_tests_passed(cases)
        .quickcheck(property);
}

pub fn between(random: &mut Gen, low: i64, high: i64) -> i64 {
    *random.choose(&Vec::from_iter(low..=high)).unwrap()
}

/// A formula in `x` and `y`, with every bracket.
#[derive(Clone, Debug)]
pub struct Formula(pub String);

const FUNCTIONS: &str = "sin cos tan cot sec csc asin acos atan acot asec acsc sinh cosh tanh coth sech csch asinh acosh \
    atanh acoth asech acsch exp exp log log log2 sqrt sqrt sqrt cbrt abs abs";

fn formula(random: &mut Gen, size: i64) -> String {
    let split = between(random, 1, (size - 1).max(1));
    match between(random, 0, 11) {
        _ if size <= 1 => random.choose(&["x", "x", "x", "y", "y", "1", "2", "3", "0.5"]).unwrap().to_string(),
        0 => format!("(-{})", formula(random, size - 1)),
        1 | 2 => {
            format!("{}({})", random.choose(&Vec::from_iter(FUNCTIONS.split(' '))).unwrap(), formula(random, size - 1))
        }
        3 | 4 => format!(
            "({}^{})",
            formula(random, size - 1),
            random.choose(&["2", "3", "(-1)", "(-2)", "(1/2)", "(3/2)", "(1/3)", "x", "y"]).unwrap()
        ),
        _ => format!(
            "({}{}{})",
            formula(random, split),
            random.choose(&['+', '-', '*', '/']).unwrap(),
            formula(random, size - split)
        ),
    }
}

impl Arbitrary for Formula {
    fn arbitrary(random: &mut Gen) -> Self {
        let size = between(random, 2, 12);
        Self(formula(random, size))
    }
}

/// A polynomial in the first `N` of `x`, `y` and `z`, which is not constant.
#[derive(Clone, Debug)]
pub struct Polynomial<const N: usize>(pub String);

impl<const N: usize> Arbitrary for Polynomial<N> {
    fn arbitrary(random: &mut Gen) -> Self {
        let count = between(random, 1, 4);
        let mut term = |_| {
            ["x", "y", "z"][..N].iter().fold(format!("({})", between(random, -9, 9)), |term, name| {
                format!("{term}*{name}^{}", between(random, 0, 2))
            })
        };
        let terms: Vec<String> = (0..count).map(&mut term).collect();
        Self(format!("({}*x^3 + {})", between(random, 1, 3), terms.join(" + ")))
    }
}

/// A stream of small numbers from which a test builds its own case.
#[derive(Clone, Debug)]
pub struct Dice(Vec<u32>);

impl Arbitrary for Dice {
    fn arbitrary(random: &mut Gen) -> Self {
        Self((0..600).map(|_| between(random, 0, 839) as u32).collect())
    }
}

impl Dice {
    pub fn roll(&mut self, low: i64, high: i64) -> i64 {
        low + i64::from(self.0.pop().unwrap()) % (high - low + 1)
    }
}
