//! The table of functions, through all that reads it.

use grasp_engine::{Builtin, Expr, Format, Head, Result, Workspace};
use grasp_tests::functions::{Sample, are_close, samples};

use crate::expr;

fn exact(value: f64) -> Expr {
    value.try_into().unwrap()
}

fn check_consumers(sample: &Sample) -> Result<()> {
    let mut workspace = Workspace::new();
    let formula = expr(sample.text);
    let point = exact(sample.point);
    let at_point = |expr: &Expr| Workspace::new().eval_f64(expr, &[("x", &point)]);

    assert_eq!(formula.to_string(), sample.text);
    assert_eq!(workspace.parse_rpn(&formula.format(Format::Rpn))?, formula);
    assert_eq!(serde_json::from_value::<Expr>(serde_json::to_value(&formula).unwrap()).unwrap(), formula);
    // The LaTeX of a sum over roots has an equation under its sign, and is only written.
    if !sample.text.contains("rootsum") {
        sample.check("LaTeX", &[at_point(&workspace.parse(&format!("${}$", formula.format(Format::Latex)))?)?]);
    }
    sample.check("simplify", &[at_point(&workspace.simplify(&formula)?)?]);
    sample.check("balls", &[at_point(&formula)?, at_point(&workspace.diff(&formula, "x")?)?]);
    let terms = workspace.series(&formula.with_values(&[("x", &(expr("x") + &point))]), "x", 2)?;
    sample.check("series", &[terms[0].to_f64()?, terms[1].to_f64()?]);

    let mut values = [0.0; 2];
    let mut gradient = workspace.compile_gradient(&formula, &["x"])?;
    gradient.eval_into(&[sample.point], &mut values)?;
    sample.check("the tape", &values);
    let [mut first, mut second] = [[0.0; 65]; 2];
    gradient.eval_columns(&[&[sample.point; 65]], &mut [&mut first, &mut second])?;
    [0, 64].into_iter().for_each(|row| sample.check("columns", &[first[row], second[row]]));
    let formulas = [formula];
    sample.check("a strict tape", &[workspace.compile_strict(&formulas, &["x"])?.eval(&[sample.point])?]);
    workspace.compile_complex(&formulas, &["x"])?.eval_into(&[sample.point], &mut values)?;
    sample.check("a complex tape", &[values[0] + values[1].abs()]);

    if !sample.off_axis.is_empty() {
        let shifted = [formulas[0].with_values(&[("x", &expr("x + I/2"))])];
        workspace.compile_complex(&shifted, &["x"])?.eval_into(&[-1.25], &mut values)?;
        let in_balls: [f64; 2] = workspace.eval_complex(&shifted[0], &[("x", &exact(-1.25))])?.into();
        assert!(
            are_close(&values, &sample.off_axis) && are_close(&in_balls, &sample.off_axis),
            "{sample:?}: {values:?}"
        );
    }
    Ok(())
}

/// The tests of generated code take the same samples.
#[test]
fn every_function_has_its_known_values_in_every_consumer() {
    let samples = samples();
    for &function in Builtin::ALL {
        let has_call = |sample: &Sample| expr(sample.text).tokens().any(|token| token.head() == Head::Call(function));
        assert!(samples.iter().any(has_call), "{function:?} has no sample");
    }
    let failures = samples.iter().filter_map(|sample| Some((sample.text, check_consumers(sample).err()?.to_string())));
    assert_eq!(Vec::from_iter(failures), []);
}

#[test]
fn complex_doubles_take_the_side_of_each_cut_that_balls_do() {
    let mut workspace = Workspace::new();
    let names = "sqrt log asin acos atan acot asec acsc asinh acosh atanh acoth asech acsch cbrt log1p arg tan tanh";
    let calls = names.split(' ').map(|name| format!("{name}(z)"));
    for text in calls.chain(["z^(1/3)", "z^z", "(-2)^z", "z^-5/(z + 7)", "z^(-3/2)", "log(z, -3)"].map(String::from)) {
        for argument in ["x", "I*x", "x + I*x/2"] {
            let formulas = [expr(&text).with_values(&[("z", &expr(argument))])];
            let mut evaluator = workspace.compile_complex(&formulas, &["x"]).unwrap();
            for x in [-30.0, -1.5, -0.5, -1e-9, 1e-9, 0.5, 1.5, 30.0] {
                let mut got = [0.0; 2];
                evaluator.eval_into(&[x], &mut got).unwrap();
                let (re, im) = workspace.eval_complex(&formulas[0], &[("x", &exact(x))]).unwrap();
                assert!((got[0] - re).hypot(got[1] - im) <= 1e-13 * re.hypot(im), "{} at {x}: {got:?}", formulas[0]);
            }
        }
    }
}

#[test]
fn complex_doubles_tell_zero_exactly() {
    let formulas = [expr("(x + I*y)^(1/3)"), expr("x + I*y == 0"), expr("x + I*y != 0")];
    let mut evaluator = Workspace::new().compile_complex(&formulas, &["x", "y"]).unwrap();
    for (x, y) in (1..40).map(|k| (f64::from(k) * 0.37, 5.0 - f64::from(k) * 0.21)) {
        let mut got = [0.0; 6];
        evaluator.eval_into(&[x, y], &mut got).unwrap();
        assert!((got[0].hypot(got[1]) - x.hypot(y).cbrt()).abs() < 1e-14, "{got:?}");
        assert_eq!(got[2..], [0.0, 0.0, 1.0, 0.0]);
    }
}

/// The bounds of the manual, in units of 2^-52 of the value, or of `floor` where the value is smaller than that.
#[test]
fn special_functions_in_doubles_keep_their_error_bounds() {
    let cases = [
        ("hypot(x, 3/4)", -9.0, 9.0, 0.0, 2.0),
        ("expm1(x)", -40.0, 700.0, 0.0, 2.0),
        ("log1p(x)", -1.0, 1e9, 0.0, 2.0),
        ("mod(x, -3/4)", -1e9, 1e9, 0.0, 2.0),
        ("erf(x)", -7.0, 7.0, 0.0, 2.0),
        ("erfc(x)", -7.0, 26.0, 0.0, 4.0),
        ("gamma(x)", -170.0, 171.0, 0.0, 8.0),
        ("loggamma(x)", 0.0, 1e9, 0.0, 4.0),
        ("digamma(x)", -1e3, 1e9, 4.0, 4.0),
        ("polygamma(1, x)", 0.0, 1e9, 0.0, 8.0),
        ("polygamma(6, x)", 0.0, 1e9, 0.0, 8.0),
        ("lambertw(x)", -0.3678794411714423, 1e9, 0.0, 4.0),
        ("lambertw(x, -1)", -0.3678794411714423, 0.0, 0.0, 4.0),
        ("harmonic(x)", -1.0, 1e9, 4.0, 4.0),
        ("harmonic(x, 3)", -1.0, 1e9, 4.0, 4.0),
    ];
    let mut workspace = Workspace::new();
    for (text, low, high, floor, bound) in cases {
        let formulas = [expr(text)];
        let mut evaluator = workspace.compile(&formulas, &["x"]).unwrap();
        // The points crowd at zero and at the lower end, and are spread evenly too.
        let fractions = (1..40).map(|k| (f64::from(k) * 0.618_033_988_749_895).fract());
        let points = fractions
            .flat_map(|t| [low + (high - low) * t, low + (-30.0 * t).exp2(), (40.0 * t - 25.0).exp2(), 5.0 * t - 2.0]);
        for x in points.filter(|&x| low < x && x < high) {
            let wanted = workspace.eval_f64(&formulas[0], &[("x", &exact(x))]).unwrap();
            let error = (evaluator.eval(&[x]).unwrap() - wanted).abs() / (f64::EPSILON * wanted.abs().max(floor));
            assert!(error <= bound, "{text} at {x}: {error}");
        }
    }
}

#[test]
fn a_branch_that_is_not_taken_spoils_no_value_and_no_gradient() {
    let cases = [
        ("if(x > 0, sqrt(x)*y, y^2)", [-1.0, 3.0], [9.0, 0.0, 6.0]),
        ("if(x > 0, sqrt(x)*y, y^2)", [0.0, 3.0], [9.0, 0.0, 6.0]),
        ("if(x != 0, sin(x*y)/x, y)", [0.0, 3.0], [3.0, 0.0, 1.0]),
        ("if(x < 0, if(y < 0, log(y), x*y), log(x))", [-2.0, 3.0], [-6.0, 3.0, -2.0]),
        ("if(x > 1, log(x - 1), 0) + if(x > 2, log(x - 1)^2, y)", [1.0, 3.0], [3.0, 0.0, 1.0]),
        ("max(sqrt(x), y)", [0.0, 3.0], [3.0, 0.0, 1.0]),
        ("y*and(x > 0, 1/x > 1) + x", [0.0, 3.0], [0.0, 1.0, 0.0]),
        ("binomial(x, 2)*y", [1.0, 3.0], [0.0, 1.5, 0.0]),
    ];
    let mut workspace = Workspace::new();
    for (text, point, wanted) in cases {
        let formula = expr(text);
        let written = [vec![formula.clone()], workspace.gradient(&formula, &["x", "y"]).unwrap()].concat();
        let swept = workspace.compile_gradient(&formula, &["x", "y"]).unwrap();
        for mut evaluator in [swept, workspace.compile_strict(&written, &["x", "y"]).unwrap()] {
            let mut values = [0.0; 3];
            evaluator.eval_into(&point, &mut values).unwrap();
            assert_eq!(values, wanted, "{text}");
        }
    }
    assert!(workspace.compile(&[expr("max(log(x), 1)")], &["x"]).unwrap().eval(&[-1.0]).unwrap().is_nan());
}

#[test]
fn stored_text_tells_the_later_functions_from_those_of_the_user() {
    let read = |text: &str| serde_json::from_value::<Expr>(text.into());
    assert_eq!(read("gamma(x)").unwrap().view().head(), Head::Declared("gamma"));
    assert_eq!(read("<a, b>").unwrap().view().head(), Head::Pair);
    assert_eq!(read("[2] gamma(x)").unwrap().view().head(), Head::Call(Builtin::Gamma));
    assert!(read("[3] x").unwrap_err().to_string().contains("later release"));
    for (text, stored) in [("x + 1", "x + 1"), ("gamma*x", "gamma*x"), ("x < max(x, 1)", "[2] x < max(x, 1)")] {
        assert_eq!(serde_json::to_value(expr(text)).unwrap(), stored);
    }
    let both = Builtin::Gamma.call([expr("gamma")]).unwrap();
    assert_eq!(serde_json::from_value::<Expr>(serde_json::to_value(&both).unwrap()).unwrap(), both);
}
