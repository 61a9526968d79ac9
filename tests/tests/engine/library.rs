//! Building expressions, and taking them apart, without text.

use grasp_engine::{Builtin, ErrorKind, Expr, Rational, Workspace};

use crate::expr;
use crate::generate::{Dice, holds};

#[test]
fn expressions_joined_at_either_end_equal_their_text() {
    let property = |mut dice: Dice| {
        let mut text = String::from("z");
        let mut built = expr(&text);
        for step in 0..120 {
            let other = format!("({}*v{} + 10^30)", step + 1, dice.roll(0, 30));
            (built, text) = match dice.roll(0, 6) {
                0 => (built - expr(&other), format!("({text}) - {other}")),
                1 => (expr(&other) / built, format!("{other}/({text})")),
                2 => (1 + built, format!("1 + ({text})")),
                3 => (expr(&other).pow(-built), format!("{other}^(-({text}))")),
                4 => (Builtin::Max.call([expr(&other), built, 2.into()]).unwrap(), format!("max({other}, {text}, 2)")),
                5 if built.grasps().is_empty() => return false,
                _ => (&expr(&other) * built, format!("{other}*({text})")),
            };
        }
        let read = expr(&text);
        built.clone() == read && built.left_bounds() == read.left_bounds() && built.to_string() == read.to_string()
    };
    holds(50, property as fn(Dice) -> bool);
}

#[test]
fn a_fold_copies_memory_in_proportion_to_its_length() {
    let x = expr("x");
    let bytes = |steps| {
        let fold = || assert_eq!((0..steps).fold(Expr::from(1), |a, _| 1 + a * &x).tokens().len(), 4 * steps + 1);
        allocation_counter::measure(fold).bytes_total
    };
    assert!(bytes(10_000) < 20 * bytes(1000));
}

#[test]
fn calls_check_their_arguments() {
    assert_eq!(Builtin::Log.call([8, 2]), Ok(expr("log(8, 2)")));
    assert_eq!(Builtin::LambertW.call([expr("x"), expr("-1")]), Ok(expr("lambertw(x, -1)")));
    assert_eq!(Builtin::Less.call([1, 2]), Ok(expr("1 < 2")));
    assert_eq!(Builtin::Sin.call([1, 2]).unwrap_err().to_string(), "`sin` takes 1 argument, not 2");
    assert_eq!(Builtin::Sum.call([1, 2, 3, 4]).unwrap_err().kind(), ErrorKind::Invalid);
    let mut workspace = Workspace::new();
    assert!(workspace.call("f", [1]).is_err());
    workspace.declare_function("max").unwrap();
    assert_eq!(workspace.call("max", [1]), workspace.parse("max(1)"));
}

#[test]
fn rationals_go_in_and_out() {
    let cases = [
        ("7/12", Some((7, 12))),
        ("-(14/24)", Some((-7, 12))),
        ("1/-0.25", Some((-4, 1))),
        ("2e3", Some((2000, 1))),
        ("0", Some((0, 1))),
        ("1/0", None),
        ("1 + 1", None),
        ("pi", None),
        ("1e999999999999", None),
    ];
    for (text, wanted) in cases {
        assert_eq!(expr(text).to_rational().and_then(|value| value.to_fraction()), wanted, "{text}");
    }
    let large = expr("-x^200/3").substitute("x", 2).unwrap();
    let value = large.to_rational().unwrap();
    let (above, below) = value.to_le_bytes();
    assert_eq!((value.to_fraction(), &above[..25], above[25], &below[..]), (None, &[0; 25][..], 0xff, &[3][..]));
    assert_eq!(Rational::from_le_bytes(&above, &below).map(Expr::from), Ok(large));
    assert_eq!(Rational::new(i128::MIN, 1).unwrap().to_integer(), Some(i128::MIN));
    assert_eq!(Rational::new(1, 0).unwrap_err().kind(), ErrorKind::Undefined);
}

#[test]
fn polynomials_give_their_coefficients() {
    let mut workspace = Workspace::new();
    for (text, wanted) in [
        ("0", ""),
        ("y", "y"),
        ("(x + 1)^3", "1, 3, 3, 1"),
        ("(x^2 - 1)/(x - 1)", "1, 1"),
        ("x*sin(y) + x/2 + sqrt(2)", "sqrt(2), sin(y) + 1/2"),
        ("(log(4) - 2*log(2))*x^5 + x", "0, 1"),
    ] {
        let coefficients = workspace.coefficients(&expr(text), "x").unwrap();
        assert_eq!(Vec::from_iter(coefficients.iter().map(Expr::to_string)).join(", "), wanted);
        assert_eq!(workspace.degree(&expr(text), "x"), Ok(coefficients.len().checked_sub(1)));
    }
    for text in ["1/x", "sqrt(x)", "x*sin(x)", "x^n", "floor(x)"] {
        assert_eq!(workspace.degree(&expr(text), "x").unwrap_err().kind(), ErrorKind::Unsupported, "{text}");
    }
    assert_eq!(workspace.degree(&expr("a*x^2 + x"), "x"), Ok(Some(2)));
    assert_eq!(workspace.conditions()[0].to_string(), "a != 0");
}

#[test]
fn a_gradient_by_no_variables_is_empty() {
    assert_eq!(Workspace::new().gradient(&expr("x^2"), &[]), Ok(Vec::new()));
    assert_eq!(Workspace::new().compile_gradient(&expr("2"), &[]).unwrap().eval(&[]), Ok(2.0));
}

#[test]
fn threads_share_a_program_and_get_the_same_bits() {
    let formulas = [expr("sin(x)/x"), expr("max(x, 7)^3")];
    let mut evaluator = Workspace::new().compile(&formulas, &["x"]).unwrap();
    let input = Vec::from_iter((1..40_000).map(f64::from));
    let [mut alone, mut spread] = [(); 2].map(|()| [input.clone(), input.clone()]);
    evaluator.eval_columns(&[&input], &mut alone.each_mut().map(Vec::as_mut_slice)).unwrap();
    let program = evaluator.program();
    program.par_eval_columns(&[&input], &mut spread.each_mut().map(Vec::as_mut_slice)).unwrap();
    assert!(alone == spread && alone[1][9] == 1000.0);
    assert!(program.par_eval_columns(&[&input[1..]], &mut spread.each_mut().map(Vec::as_mut_slice)).is_err());
    assert_eq!(allocation_counter::measure(|| program.eval_into(&[1.0], &mut [0.0; 2]).unwrap()).count_total, 0);
}
