use grasp_engine::{Function, Workspace};
use quickcheck::TestResult;

use crate::calculus::dual;
use crate::expr;
use crate::generate::{Formula, holds};

#[test]
fn points_columns_and_the_reverse_sweep_agree_with_dual_numbers() {
    holds(
        1000,
        (|Formula(text), negative: bool| {
            let (x, y, mut workspace) = (if negative { -0.6875 } else { 1.3125 }, 0.40625, Workspace::new());
            let Some((value, slope)) = dual(&expr(&text), x, y) else { return TestResult::discard() };
            let mut evaluator = workspace.compile_gradient(&expr(&text), &["x", "y"]).unwrap();
            let (mut point, [mut values, mut slopes, mut others]) = ([0.0; 3], [[0.0; 1100]; 3]);
            evaluator.eval_into(&[x, y], &mut point).unwrap();
            evaluator
                .clone()
                .eval_columns(&[&[x; 1100], &[y; 1100]], &mut [&mut values, &mut slopes, &mut others])
                .unwrap();
            let pairs = [(point[0], value), (point[1], slope), (values[1099], value), (slopes[0], slope)];
            TestResult::from_bool(pairs.iter().all(|(got, want)| (got - want).abs() <= 1e-5 * (1.0 + want.abs())))
        }) as fn(Formula, bool) -> TestResult,
    );
}

#[test]
fn evaluation_allocates_nothing_and_outputs_may_be_inputs_or_constants() {
    let mut workspace = Workspace::new();
    workspace.define_function("mean", Function::new(3, |v| (v[0] + v[1] + v[2]) / 3.0)).unwrap();
    let exprs = workspace.parse_list("x, 2 + 3, mean(x, x^2, 3)*exp(x - x), mean(x, x^2, 3)*exp(x - x)").unwrap();
    let (mut evaluator, mut point, mut columns) = (workspace.compile(&exprs, &["x"]).unwrap(), [0.0; 4], [[0.0; 2]; 4]);
    let counted = allocation_counter::measure(|| {
        evaluator.eval_into(&[3.0], &mut point).unwrap();
        evaluator.eval_columns(&[&[0.0, 3.0]], &mut columns.each_mut().map(|column| &mut column[..])).unwrap();
    });
    assert_eq!(
        (counted.count_total, point, columns),
        (0, [3.0, 5.0, 5.0, 5.0], [[0.0, 3.0], [5.0; 2], [1.0, 5.0], [1.0, 5.0]])
    );
    assert!(evaluator.eval_into(&[], &mut point).is_err());
}

#[test]
fn a_strict_evaluator_hides_no_pole() {
    for text in ["1/(1/x)", "exp(log(x))", "exp(-x^-7)", "log(x)^0"] {
        let mut workspace = Workspace::new();
        assert!(workspace.compile(&[expr(text)], &["x"]).unwrap().eval(&[0.0]).unwrap().is_finite(), "{text}");
        assert!(workspace.compile_strict(&[expr(text)], &["x"]).unwrap().eval(&[0.0]).unwrap().is_nan(), "{text}");
    }
}

/// Each point is one where plain doubles go wrong. `eval_f64` works in balls, and shares nothing with the tape.
#[test]
fn a_strict_evaluator_agrees_with_the_correctly_rounded_value() {
    let near = 2f64.powi(-30);
    let cases: [(&str, &[f64]); 20] = [
        ("log(exp(x) + exp(x - 1))", &[-744.0, -720.0]),
        ("sqrt(exp(x)) + exp(x)*10^200", &[-745.0]),
        ("exp(-800)*x + 10^-60", &[1e300]),
        ("1/(1 + exp(x)) + sqrt(0*x)", &[1e17, -1e17]),
        ("asec(x)", &[1.0 + near, -1.0 - near, 1e200]),
        ("acsc(x)", &[1.0 + near, -1.0 - near, -1e200]),
        ("asech(x)", &[1.0 - near, 1.0, 1e-300]),
        ("acoth(x)", &[1.0 + near, -1.0 - near, -1e200]),
        ("atan2(-x, -1)", &[0.0, -0.0]),
        ("binomial(x, 27)", &[56.0, 1e6, -30.5]),
        ("binomial(x, 1/2)", &[1e16, 200.25]),
        ("binomial(2*x, x)/4^x", &[1000.0]),
        ("sqrt(x^2 + (x/3)^2)", &[3e200, 3e-200]),
        ("x!/(x - 1)!", &[200.0, 300.5]),
        ("1e300/exp(x)", &[720.0]),
        ("exp(x)*1e-400 + exp(x)*10^-400", &[1000.0]),
        ("x^400/(x^399 + 1)", &[-10.0, 10.0]),
        ("log(1 + exp(x)) + log(cosh(x))", &[800.0, -800.0]),
        ("asinh(x^2) + cbrt(x^3)/x", &[1e200]),
        ("sin(x^2)/x^2", &[1e-200]),
    ];
    let mut workspace = Workspace::new();
    for (text, points) in cases {
        let mut evaluator = workspace.compile_strict(&[expr(text)], &["x"]).unwrap();
        for &x in points {
            let wanted = workspace.eval_f64(&expr(text), &[("x", &x.try_into().unwrap())]).unwrap();
            let mut column = [0.0];
            evaluator.eval_columns(&[&[x]], &mut [&mut column]).unwrap();
            for got in [evaluator.eval(&[x]).unwrap(), column[0]] {
                assert!((got - wanted).abs() <= 2e-15 * wanted.abs(), "{text} at {x}: {got} against {wanted}");
            }
        }
    }
}

#[test]
fn compiled_derivatives_of_logistic_curves_are_finite_far_out() {
    let mut workspace = Workspace::new();
    for text in [
        "1/(1 + exp(-x))",
        "log(1 + exp(x))",
        "exp(x)/(1 + exp(x))",
        "1/(x - 5 + exp(x))",
        "3/(2 + 5*10^(-x))",
        "x/(1 + exp(-2*(x - 1)))",
        "exp(x)/(exp(x) + exp(-x))",
    ] {
        let model = expr(text).into();
        let mut gradient = workspace.compile_gradient(&expr(text), &["x"]).unwrap();
        let mut first = workspace.compile_sparse_jacobian(&model, &["x"], &[]).unwrap().1;
        let mut second = workspace.compile_sparse_hessian(&model, &["x"], &[]).unwrap().1;
        for x in [-800, -3, 0, 2, 800] {
            let mut both = [0.0; 2];
            gradient.eval_into(&[x.into()], &mut both).unwrap();
            let slope = expr(text).diff("x").unwrap();
            let curvature = slope.diff("x").unwrap();
            for (got, exact) in [
                (both[1], &slope),
                (first.eval(&[x.into()]).unwrap(), &slope),
                (second.eval(&[x.into()]).unwrap(), &curvature),
            ] {
                let wanted = workspace.eval_f64(exact, &[("x", &x.into())]).unwrap();
                assert!((got - wanted).abs() <= 1e-12, "{exact} at {x}: {got} against {wanted}");
            }
        }
    }
}

/// The values are from mpmath.
#[test]
fn rearranged_quotients_lose_nothing_at_moderate_arguments() {
    let mut workspace = Workspace::new();
    for (text, x, wanted) in [
        ("x/(exp(-x^2) - exp(x/2) + exp(-7*x/10))", 30.0, 4.282632487025564e-06),
        ("exp(x/2)/(1 + exp(x))", 400.0, -6.919482633683688e-88),
    ] {
        let got = workspace.compile_sparse_jacobian(&expr(text).into(), &["x"], &[]).unwrap().1.eval(&[x]).unwrap();
        assert!((got / wanted - 1.0f64).abs() < 1e-12, "{text}: {got}");
    }
}
