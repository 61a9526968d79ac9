//! `rootof` and `rootsum`. The digits are from mpmath.

use super::{check, parse};
use crate::budget::Budget;
use crate::numeric::{Arithmetic, Memo};

#[test]
fn roots_come_in_order() {
    check(
        "rootof(x^5 - x - 1, x, 1) => 1.1673039782614186843
        rootof(x^5 - x - 1, x, 2) => -0.76488443360058472603, -0.35247154603172624932
        rootof(x^5 - x - 1, x, 5) => 0.18123244446987538390, 1.0839541013177106684
        rootof(x^6 + 3*x^2 + 1, x, 3) => 0, -0.56761373717175449709
        rootof(x^3 - pi*x^2 + 1, x, 2) => 0.63113713595590589686
        rootof(x^2 - 2*I, x, 1) => -1.0000000000000000000, -1.0000000000000000000
        rootof(x^3 - x, x, 2) => 0
        rootof(9*x^2 - 6*x + 10, x, 2) => 0.33333333333333333333, 1.0000000000000000000
        rootof(x^2 - 2*x + 1 - 10^-200, x, 2) - 1 => 1.0000000000000000000e-100
        rootof(x^2 - 2*x + 1 + 10^-200, x, 2) => 1.0000000000000000000, 1.0000000000000000000e-100
        rootof(x^2 - 10^1000*x + 1, x, 1) => 1.0000000000000000000e-1000
        rootof(x^2 - rootof(x^2 - 16, x, 2), x, 1) => -2.0000000000000000000
        rootof(x^2 - 2, x, 3) => Invalid
        rootof((x - 1)^2, x, 1) => Invalid
        rootof(x^2 - 2*x + 1, x, 1) => Unsupported",
    );
}

#[test]
fn sums_over_conjugate_roots_are_real() {
    check(
        "rootsum(r^2 + 1, r, abs(r)^2) => 2.0000000000000000000
        rootsum(r^3 - r - 1, r, exp(r)) => 4.6336197213273642577
        rootsum(r^3 - r - 1, r, r*log(3 - r)) => -0.88021262762707629349
        rootsum(r^3 - r - 1, r, r^2*rootof(x^2 - 9, x, 2)) => 6.0000000000000000000
        rootsum(r^2 - 2, r, rootsum(s^2 + 3, s, r^2*s^2)) => -24.000000000000000000
        rootsum(r^2 - 4, r, sqrt(2*r)) => 2.0000000000000000000, 2.0000000000000000000
        rootsum(r^2 + 2*r + 2, r, 1 + I*r) => 2.0000000000000000000, -2.0000000000000000000
        rootsum(r^2 - 2, r, rootof(x^2 - r, x, 1)) => Unsupported",
    );
}

#[test]
fn an_order_that_is_not_proved_is_reported() {
    for (text, is_unproved) in [
        ("rootof(x^4 + 3*x^2 + 1, x, 2)", false),
        ("rootof(x^4 - 4*x^3 + 9*x^2 - 10*x + 5, x, 2)", false),
        ("rootof(x^5 - 3*x^4 + 3*x^3 - 9*x^2 + x - 3, x, 1)", false),
        ("rootof(x^5 - 3*x^4 + 3*x^3 - 9*x^2 + x - 3, x, 2)", true),
        ("rootof(x^3 - I*x^2 - 2*x + 2*I, x, 1)", true),
    ] {
        let memo = Memo::default();
        Arithmetic::new(64, &Budget::default(), &memo).enclose(parse(text).view()).unwrap();
        assert_eq!(memo.take_unproved_order(), is_unproved, "{text}");
        assert!(!memo.take_unproved_order());
    }
}

#[test]
fn the_roots_of_a_polynomial_are_found_once() {
    let memo = Memo::default();
    let steps = |place: usize| {
        let budget = Budget::default();
        let root = parse(&format!("rootof(x^40 - x - 1, x, {place})"));
        Arithmetic::new(64, &budget, &memo).enclose(root.view()).unwrap();
        budget.interrupt().steps()
    };
    let first = steps(3);
    assert!(steps(4) < first / 100);
    memo.clear();
    assert_eq!(steps(5), first);
}
