use std::collections::HashSet;

use grasp_engine::{ErrorKind, Expr, Format, Reason, SlipKind, Workspace};

use crate::generate::{Formula, holds};
use crate::{check, expr};

#[test]
fn text_is_read_as_people_write_it() {
    let cases = "
        5x + 2(x+1) + 2 sin(x) + (a+b)(c+d) => 5*x + 2*(x + 1) + 2*sin(x) + (a + b)*(c + d)
        1/2x => 1/2*x
        x(x+1) => x*(x + 1)
        3 × x² − √y ÷ π => 3*x^2 - sqrt(y)/pi
        x⁻¹·αβ => x^(-1)*αβ
        1 - -x**-2 => 1 - (-x^(-2))
        ((-x))^2 + (2^3)^2 + 2^(3^2) => (-x)^2 + (2^3)^2 + 2^3^2
        (n!)! + 2e-1 + 2e => (n!)! + 2e-1 + 2*e
        arcsin(tg(neg(plus(x)))) => asin(tan(-x))";
    check(cases, |_, expr| Ok(expr.clone()));
}

#[test]
fn a_syntax_error_has_its_place() {
    for (text, span) in [
        ("2++3", 2..3),
        ("sqrt(9", 6..6),
        ("(1+2))", 5..6),
        ("sine(x)", 0..4),
        ("sin + x", 0..3),
        ("2 3", 2..3),
        ("x€", 1..4),
        ("sin(1, 2)", 0..3),
    ] {
        let error = text.parse::<Expr>().unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, Some(span)), "{text}");
    }
}

#[test]
fn latex_groups_by_its_own_marks() {
    for (text, latex) in [
        ("-3x/(2y)", r"-\frac{3 x}{2 y}"),
        ("(a/b)^(c+1)", r"\left(\frac{a}{b}\right)^{c + 1}"),
        ("2*3^x - (a - b)", r"2 \cdot 3^{x} - \left(a - b\right)"),
        ("theta_0*my_long_name", r"\theta_{0} \cdot \mathit{my}_{\mathit{long\_name}}"),
    ] {
        assert_eq!(expr(text).format(Format::Latex), latex);
    }
}

#[test]
fn latex_reads_back() {
    holds(
        500,
        (|Formula(text)| {
            let latex = expr(&text).format(Format::Latex);
            grasp_tests::keeps_value(&expr(&text), &expr(&format!("${latex}$")));
        }) as fn(Formula),
    );
}

#[test]
fn faults_and_slips_in_latex_have_their_places_in_it() {
    for (text, span) in
        [(r"\frac{1}{2} + * 3", 14..15), (r"\alpha + \foo", 9..13), (r"\sqrt{x", 5..6), (r"\pi +", 5..5)]
    {
        assert_eq!(text.parse::<Expr>().unwrap_err().span(), Some(span), "{text}");
    }
    let mut workspace = Workspace::new();
    workspace.parse_equations(r"\alpha = 1; y = 1/2\beta").unwrap();
    assert_eq!(workspace.doubtful_products(), std::slice::from_ref(&(19..24)));
}

#[test]
fn slips_and_causes_are_data() {
    let mut workspace = Workspace::new();
    workspace.declare_variable("t").unwrap();
    workspace.parse_equations("y = e^2x; z = sinx").unwrap();
    let slips = workspace.slips();
    assert_eq!(
        Vec::from_iter(slips.iter().map(|slip| (slip.kind(), slip.span(), slip.suggestion()))),
        [
            (SlipKind::ShortExponent, Some(4..8), Some("e^(2*x)")),
            (SlipKind::JoinedNames, Some(14..18), Some("sin(x)")),
            (SlipKind::AbsentVariable, None, None),
        ]
    );
    workspace.parse("t").unwrap();
    assert!(workspace.slips().is_empty());

    let squares = workspace.parse_recurrence("a(n) = a(n-1)^2 + 1; a(0) = 0").unwrap();
    assert_eq!(workspace.closed_form(&squares).unwrap_err().reason(), Some(Reason::NoClosedForm));
    assert_eq!(workspace.eval_f64(&expr("sqrt(-2)"), &[]).unwrap_err().reason(), Some(Reason::NotReal));
    assert_eq!(workspace.eval_f64(&expr("1/0"), &[]).unwrap_err().reason(), None);
}

#[test]
fn correct_formulas_have_no_slip_and_keep_their_value_with_decimals() {
    holds(
        500,
        (|Formula(text)| {
            let mut workspace = Workspace::new();
            let Ok(slope) = expr(&text).diff("x") else { return };
            workspace.parse(&slope.to_string()).unwrap();
            assert_eq!(workspace.slips(), [], "{slope}");
            grasp_tests::keeps_value(&slope, &expr(&slope.with_decimals().to_string()));
        }) as fn(Formula),
    );
}

#[test]
fn the_index_arrays_follow_their_definition() {
    holds(
        500,
        (|Formula(text)| {
            let expr = expr(&text);
            let mut sizes: Vec<u32> = Vec::new();
            for (at, word) in expr.format(Format::Rpn).split(' ').enumerate() {
                let arity = if "+-*/^".contains(word) {
                    2
                } else {
                    usize::from(word.len() > 1 && word.starts_with(char::is_alphabetic))
                };
                let grasp = sizes.drain(sizes.len() - arity..).sum();
                assert_eq!((expr.grasps()[at], expr.left_bounds()[at]), (grasp, at as u32 - grasp));
                sizes.push(grasp + 1);
            }
        }) as fn(Formula),
    );
}

#[test]
fn printed_text_reads_back() {
    holds(
        300,
        (|Formula(text)| {
            grasp_tests::keeps_value(&expr(&text), &expr(&expr(&text).to_string()));
            assert_eq!(Workspace::new().parse_rpn(&expr(&text).format(Format::Rpn)), Ok(expr(&text)));
            drop(grasp_tests::formula(&text));
        }) as fn(Formula),
    );
}

#[test]
fn no_printed_bracket_can_be_dropped() {
    holds(
        500,
        (|Formula(text)| {
            let (printed, mut open) = (expr(&text).to_string(), Vec::new());
            for (at, c) in printed.char_indices().filter(|(_, c)| "()".contains(*c)) {
                let Some(start) = (if c == '(' {
                    open.push(at);
                    None
                } else {
                    open.pop()
                }) else {
                    continue;
                };
                // The brackets of a call, and those around a sign after an operator, are there to be read.
                if !printed[..start].ends_with(char::is_alphanumeric) && !printed[start + 1..].starts_with('-') {
                    let without = [&printed[..start], &printed[start + 1..at], &printed[at + 1..]].concat();
                    assert_ne!(expr(&without).to_string(), printed);
                }
            }
        }) as fn(Formula),
    );
}

#[test]
fn expressions_from_different_parses_combine_and_compare() {
    fn is_shareable(_: &(impl Send + Sync)) {}
    let joined = expr("b*123456789012345678901") + expr("a/b");
    is_shareable(&joined);
    assert_eq!(HashSet::from([joined, expr("b*123456789012345678901 + a/b")]).len(), 1);
    assert_ne!(expr("a + b"), expr("b + a"));
    assert_eq!(-(2 * expr("x")).pow(-3), expr("-(2x)^-3"));
}

/// These texts are the stored format. They must keep opening as they do here.
#[test]
fn serde_stores_text_that_reads_back_whole() {
    let mut workspace = Workspace::new();
    workspace.declare_variable("e").unwrap();
    workspace.declare_function("f").unwrap();
    let (declared, pair) = (workspace.parse("e*f(f)").unwrap(), workspace.pair_reduce("Sx").unwrap());
    for (value, stored) in [
        (expr("a+(0.10+pi)"), r#""a + (0.10 + pi)""#),
        (declared, r#""[e, f, f()] e*f(f)""#),
        (pair, r#""<R(x), L(x)>""#),
    ] {
        assert_eq!(serde_json::to_string(&value).unwrap(), stored);
        assert_eq!(serde_json::from_str::<Expr>(stored).unwrap(), value);
    }
}
