//! The property that all else rests on: a ball holds the value, here as it is found at four times the precision.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::enclose;
use crate::error::ErrorKind;
use crate::expr::Func;
use crate::numeric::Ball;

const CASES: usize = 3000;

const LEAVES: [&str; 16] = [
    "0",
    "1",
    "2",
    "(-1)",
    "(-3)",
    "(1/2)",
    "(-7/3)",
    "0.9",
    "25.1",
    "1e-9",
    "pi",
    "e",
    "I",
    "(2 - I)",
    "(I/3 - 1)",
    "(log(9) - 2*log(3))",
];

fn expression(random: &mut Pcg64, depth: u32) -> String {
    if depth == 0 {
        return LEAVES[random.random_range(0..LEAVES.len())].to_owned();
    }
    let first = expression(random, depth - 1);
    let second_depth = random.random_range(0..depth);
    let second = expression(random, second_depth);
    match Func::ALL[random.random_range(0..Func::ALL.len())] {
        _ if random.random_range(0..3) == 0 => {
            format!("({first} {} {second})", ['+', '-', '*', '/', '^'][random.random_range(0..5)])
        }
        Func::RootOf => format!("rootof(x^3 - {}*x + 5, x, 2)", random.random_range(0..9)),
        Func::RootSum => format!("rootsum(r^3 - 2, r, log(r + {second}))"),
        Func::If => format!("if({first} < 1, {second}, 2)"),
        function @ (Func::Sum | Func::Product) => format!("{}({first} + k, k, 1, 3)", function.name()),
        Func::Polygamma => format!("polygamma(2, {first})"),
        Func::LambertBranch => format!("lambertw({first}, -1)"),
        function if function.is_comparison() => format!("({first} {} {second})", function.name()),
        function if function.arity() == 2 => format!("{}({first}, {second})", function.name()),
        function => format!("{}({first})", function.name()),
    }
}

/// Whether `wide` holds a point of `narrow`, with no slack from rounding their distance.
fn holds(wide: &Ball, narrow: &Ball, precision: usize) -> bool {
    wide.midpoint().minus(&narrow.midpoint(), 8 * precision).lower() <= wide.radius + narrow.radius
}

#[test]
fn a_ball_holds_the_value_at_four_times_the_precision() {
    let mut random = Pcg64::seed_from_u64(1);
    let mut narrow = 0;
    for case in 0..CASES {
        let text = expression(&mut random, 1 + case as u32 % 4);
        let precision = random.random_range(16..160);
        match (enclose(&text, precision), enclose(&text, 4 * precision)) {
            (Ok(low), Ok(high)) => {
                let is_held = holds(&low.re, &high.re, precision) && holds(&low.im, &high.im, precision);
                assert!(is_held, "{text} at {precision} bits");
                narrow += usize::from(low.radius() <= low.upper().scaled(-(precision as i64) / 2));
            }
            (Ok(low), Err(error)) if error.kind() == ErrorKind::Undefined => assert!(!low.is_finite(), "{text}"),
            (Err(error), Ok(_)) => panic!("{text} at {precision} bits: {error}"),
            _ => {}
        }
    }
    assert!(narrow > CASES * 2 / 3, "only {narrow} balls were narrow");
}
