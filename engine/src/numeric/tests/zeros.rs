//! Zeros that are proved, near misses that must not be taken for them, and what happens at poles and cuts.

use super::{check, enclose};

#[test]
fn algebraic_zeros_are_exact() {
    check(
        "1/3 + 1/6 - 0.5 => 0
        sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6)) => 0
        cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5)) - 1 => 0
        root(-32/243, 5) + 2/3 => 0
        (-8)^(1/3) - 1 - sqrt(3)*I => 0
        cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2 => 0
        tan(3*pi/11) + 4*sin(2*pi/11) - sqrt(11) => 0
        sin(10^30*pi) => 0
        e^(2*pi*I/3) + exp(-2*pi*I/3) + 1 => 0
        abs(1 + sqrt(2)*I) - sqrt(3) => 0
        sign(1 + I) - sqrt(I) => 0
        sign(sqrt(2)*sqrt(3) - sqrt(6)) => 0
        rootof(x^5 - x - 1, x, 1)^5 - rootof(x^5 - x - 1, x, 1) - 1 => 0
        rootof(3*x^3 - x/2 - 1, x, 1) + rootof(3*x^3 - x/2 - 1, x, 2) + rootof(3*x^3 - x/2 - 1, x, 3) => 0
        (2 + 11*I)^(1/3) + (2 - 11*I)^(1/3) => 4.0000000000000000000
        (2 + 11*I)^(1/3) - (2 - 11*I)^(1/3) => 0, 2.0000000000000000000",
    );
}

#[test]
fn near_misses_are_not_zero() {
    check(
        "sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6)) + 10^-500 => 1.0000000000000000000e-500
        sqrt(10^200 + 1) - 10^100 => 5.0000000000000000000e-101
        cbrt(10^300 + 1) - 10^100 => 3.3333333333333333333e-201
        sqrt(10^100 + 1) + sqrt(10^100 - 1) - 2*10^50 => -2.5000000000000000000e-151
        (1 + sqrt(2))^2 - 3 - sqrt(8) + 2^-999 => 1.8665272370064377580e-301
        cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2 - 1e-90 => -1.0000000000000000000e-90
        cbrt(-2) - (-2)^(1/3) => -1.8898815748423097472, -1.0911236359717214036
        sqrt(1 + 10^-200*I) => 1.0000000000000000000, 5.0000000000000000000e-201
        rootof(x^2 - 10^200 - 1, x, 2) - 10^100 => 5.0000000000000000000e-101
        sin(1)^2 + cos(1)^2 - 1 => undecided
        exp(-10^30) => undecided",
    );
}

#[test]
fn poles_are_errors_only_when_proved() {
    check(
        "1/0 => Undefined
        0^-1 => Undefined
        0^I => Undefined
        0*log(0) => Undefined
        log(2, 1) => Undefined
        root(2, 0) => Undefined
        1/(sqrt(2)^2 - 2) => Undefined
        tan(pi/2) => Undefined
        cot(0) => Undefined
        coth(0) => Undefined
        atanh(-1) => Undefined
        atan(I) => Undefined
        atan2(0, 0) => Undefined
        (-3)! => Undefined
        binomial(-2, 1/2) => Undefined
        1/(log(4) - 2*log(2)) => infinite
        sin(1/(log(4) - 2*log(2))) => infinite
        0*log(log(4) - 2*log(2)) => infinite
        (1/(log(4) - 2*log(2)))^0 => infinite
        (log(4)/log(2) - 3)! => infinite
        exp(10^30) => Unsupported
        2^2^70 => Unsupported
        (10^30)! => Unsupported
        atan2(I, 1) => Unsupported
        sin(2^2^40) => Limit(Bits)
        x + 1 => Invalid
        f(1) => Invalid",
    );
}

#[test]
fn exact_operations_stay_exact() {
    for text in ["exp(0)", "log(1)", "sqrt(4)", "cos(0)", "sin(0)", "atan(0)", "acos(1)", "0^0", "cbrt(-27)", "20!"] {
        assert!(enclose(text, 64).unwrap().is_exact(), "{text}");
    }
    for text in ["1 + 2^-53", "binomial(60, 30)", "(1 + I)^-8", "abs(3 + 4*I)", "sqrt(3 + 4*I)", "cosh(0)", "0^pi"] {
        assert!(enclose(text, 64).unwrap().is_exact(), "{text}");
    }
}

#[test]
fn arguments_at_the_edge_of_a_reduction_give_narrow_balls() {
    for function in ["sin", "cos", "exp", "log", "atan", "sinh", "tanh", "asinh", "factorial"] {
        for edge in ["1/4", "1/2", "3/4", "7/8", "1", "3/2", "2"] {
            for text in [format!("{function}({edge} - 1e-12)"), format!("{function}({edge} + 1e-12)")] {
                assert!(enclose(&text, 80).unwrap().re.radius.magnitude() < -70, "{text}");
            }
        }
    }
}

#[test]
fn branch_points_give_small_balls() {
    for text in ["sqrt(Z)", "Z^(1/3)", "Z^pi", "cbrt(Z)", "abs(Z*I + Z)", "asin(1 + Z) - pi/2", "acosh(1 + Z)"] {
        let z = enclose(&text.replace('Z', "(log(4) - 2*log(2))"), 256).unwrap();
        assert!(z.holds_zero() && z.upper().magnitude() < -70, "{text}");
    }
}

#[test]
fn a_ball_across_a_cut_holds_both_sides() {
    let cuts = ["sqrt(-2 + Z*I)", "log(-2 + Z*I)", "cbrt(-2 + Z*I)", "asin(2 + Z*I)", "acos(-2 + Z*I)", "sign(Z)"];
    let more =
        ["acosh(-2 + Z*I)", "atanh(2 + Z*I)", "atan(2*I + Z)", "asinh(2*I + Z)", "atan2(Z, -1)", "root(-2, 3 + Z)"];
    for text in cuts.into_iter().chain(more) {
        let across = enclose(&text.replace('Z', "(log(4) - 2*log(2))"), 64).unwrap();
        for side in ["0", "2^-100", "(-2^-100)"] {
            let value = enclose(&text.replace('Z', side), 256).unwrap();
            assert!(across.is_finite() && across.meets(&value), "{text} at {side}");
        }
    }
}
