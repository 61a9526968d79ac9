//! Doubles, bounds and digits, and the work that they take.

use super::{digits, enclose, parse};
use crate::budget::{Budget, Limits};
use crate::error::{ErrorKind, Resource};
use crate::number::Number;
use crate::numeric::{Arithmetic, Memo, digits_of, refine};

#[test]
fn doubles_are_rounded_once() {
    for (text, double) in [
        ("1 + 2^-53", Some(1.0)),
        ("1 + 3*2^-53", Some(1.0 + 2.0 * f64::EPSILON)),
        ("1 + 2^-53 + 2^-100", Some(1.0 + f64::EPSILON)),
        ("1 + 2^-53 + exp(-10^9)", None),
        ("2^-1075", Some(0.0)),
        ("-3*2^-1075", Some(-1e-323)),
        ("-exp(-10^14)", Some(0.0)),
        ("exp(-10^30)", Some(0.0)),
        ("2^1024 - 2^970 - 2^900", Some(f64::MAX)),
        ("2^1024 - 2^970", Some(f64::INFINITY)),
        ("-exp(10^14)", Some(f64::NEG_INFINITY)),
        ("binomial(10^16, 1/2)", Some(112837916.70955126)),
        ("log(4) - 2*log(2)", None),
    ] {
        assert_eq!(enclose(text, 128).unwrap().re.to_double().map(f64::to_bits), double.map(f64::to_bits), "{text}");
    }
}

#[test]
fn bounds_are_outward_and_short() {
    let bounds = |text| enclose(text, 64).unwrap().re.bounds();
    assert_eq!(bounds("-3/8"), Some((Number::ratio(-3, 8), Number::ratio(-3, 8))));
    assert_eq!(bounds("0"), Some((Number::ZERO, Number::ZERO)));
    assert!(bounds("1/3").is_some_and(|(low, high)| low < Number::ratio(1, 3) && Number::ratio(1, 3) < high));
    assert!(bounds("exp(-10^14)").is_some_and(|(low, high)| !low.is_positive() && high.is_positive()));
    assert_eq!(bounds("exp(10^14)"), None);
}

#[test]
fn digits_have_one_format_and_ties_go_to_even() {
    for (text, count, expected) in [
        ("0", 5, "0"),
        ("120", 3, "120"),
        ("120", 2, "1.2e2"),
        ("1e20", 1, "1e20"),
        ("123456e15", 5, "1.2346e20"),
        ("5e-161", 4, "5.000e-161"),
        ("0.000123", 5, "0.00012300"),
        ("0.00001", 2, "0.000010"),
        ("0.000001", 2, "1.0e-6"),
        ("0.125", 2, "0.12"),
        ("0.375", 2, "0.38"),
        ("999.5", 3, "1.00e3"),
    ] {
        let budget = Budget::default();
        let value = Number::from_decimal(text, &budget).unwrap();
        assert_eq!(digits_of(&value, count, &budget).unwrap(), expected);
        assert_eq!(digits(text, count), expected);
    }
    assert_eq!(digits_of(&Number::ratio(-3, 20), 1, &Budget::default()).unwrap(), "-0.2");
    assert_eq!(digits("exp(pi*sqrt(163))", 32), "262537412640768743.99999999999925");
}

/// The last twenty of a thousand digits, from mpmath.
#[test]
fn a_thousand_digits() {
    for (text, last) in [
        ("pi", "76611195909216420199"),
        ("e", "21267154688957035035"),
        ("sqrt(2)", "58215212822951848847"),
        ("log(2)", "56872747782344535348"),
        ("sin(1)", "93983830395678167948"),
        ("atan(1/3)", "20376097001318405863"),
        ("2^(1/3)", "14770234835715190551"),
        ("(1/3)!", "86628484355336565764"),
        ("(-7/3)!", "33825850817286007227"),
        ("sqrt(2)!", "10901461012589164520"),
    ] {
        assert!(digits(text, 1000).ends_with(last), "{text}");
    }
}

#[test]
fn deep_nesting_keeps_its_accuracy() {
    const DEPTH: usize = 5000;
    for calls in ["sin(cos(", "tan(atan(", "asin(sin(", "log(exp(", "atanh(tanh(", "sinh(asinh(", "acos(cos("] {
        let text = format!("{}1/3{}", calls.repeat(DEPTH), "))".repeat(DEPTH));
        assert!(enclose(&text, 80).unwrap().re.to_double().is_some(), "{calls}");
    }
}

#[test]
fn refinement_stops_when_precision_cannot_help() {
    for text in ["exp(-10^30)", "3/4"] {
        let mut passes = 0;
        let refuse = |_: &_, _: &Arithmetic<'_>| {
            passes += 1;
            Ok(false)
        };
        let outcome =
            refine(|work| work.enclose(parse(text).view()), &Budget::default(), &Memo::default(), 64, u64::MAX, refuse)
                .unwrap();
        assert!(!outcome.1 && passes == 1, "{text}");
    }
}

#[test]
fn long_work_is_refused_before_it_starts() {
    for (limits, resource) in
        [(Limits::default(), Resource::Steps), (Limits::default().with_bits(9999), Resource::Bits)]
    {
        let error = Arithmetic::new(1 << 23, &Budget::new(limits), &Memo::default()).enclose(parse("e").view());
        assert_eq!(error.unwrap_err().kind(), ErrorKind::Limit(resource));
    }
}

#[test]
fn a_memo_can_be_shared_between_threads() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<Memo>();
}
