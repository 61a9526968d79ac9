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
