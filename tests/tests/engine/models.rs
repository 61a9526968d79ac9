use grasp_engine::{Expr, Model, Sharing, SparseMatrix, Workspace};
use quickcheck::{Arbitrary, Gen, TestResult};

use crate::expr;
use crate::generate::{Formula, between, holds};

const VARIABLES: [&str; 3] = ["x", "y", "z"];
const POINT: [f64; 3] = [0.6875, -1.3125, 0.40625];
const SHARINGS: [Sharing; 2] = [Sharing::Inline, Sharing::Named];

/// The parts `p0`, `p1`, ... of a model in `x`, `y` and `z`, and two results. All are smooth everywhere.
#[derive(Clone, Debug)]
struct Steps {
    parts: String,
    results: [String; 2],
}

impl Arbitrary for Steps {
    fn arbitrary(random: &mut Gen) -> Self {
        const SHAPES: &str = "A+B A-2*B A*B A*B*C A*B+C -A A^2/3 (A-B)^3/8 A/(2+B^2) sin(A)*B cos(A+B) atan(A*B) \
            exp(sin(A)) sqrt(1+A^2) log(2+A^2)-C (1+A^2)^cos(B) 3/2";
        let shapes = Vec::from_iter(SHAPES.split(' '));
        let mut names = VARIABLES.map(String::from).to_vec();
        let step = |random: &mut Gen, names: &[String]| {
            let shape = random.choose(&shapes).unwrap().to_string();
            ["A", "B", "C"].iter().fold(shape, |text, slot| text.replace(slot, random.choose(names).unwrap()))
        };
        let mut parts = String::new();
        for index in 0..between(random, 1, 5) {
            parts += &format!("p{index} = {}\n", step(random, &names));
            names.push(format!("p{index}"));
        }
        let last = names.last().unwrap();
        let results = ['*', '+'].map(|operator| format!("{last}{operator}({})", step(random, &names)));
        Self { parts, results }
    }
}

impl Steps {
    fn first(&self) -> Model {
        model(&format!("{}{}", self.parts, self.results[0]))
    }

    fn both(&self) -> Model {
        model(&format!("{}[{}]", self.parts, self.results.join(", ")))
    }
}

fn model(text: &str) -> Model {
    Workspace::new().parse_model(text).unwrap()
}

fn values(model: &Model, point: [f64; 3]) -> Vec<f64> {
    let mut values = vec![0.0; model.results().len()];
    Workspace::new().compile_model(model, &VARIABLES).unwrap().eval_into(&point, &mut values).unwrap();
    values
}

/// The central difference quotient of each result by one variable, extrapolated.
fn quotients(model: &Model, variable: usize) -> Vec<f64> {
    const STEP: f64 = 1e-4;
    let [far_left, left, right, far_right] = [-2.0, -1.0, 1.0, 2.0].map(|steps| {
        let mut point = POINT;
        point[variable] += steps * STEP;
        values(model, point)
    });
    (0..left.len()).map(|k| (8.0 * (right[k] - left[k]) - (far_right[k] - far_left[k])) / (12.0 * STEP)).collect()
}

#[track_caller]
fn assert_close(got: &[f64], wanted: &[f64], tolerance: f64) {
    let is_close = |(got, wanted): (&f64, &f64)| (got - wanted).abs() <= tolerance * (1.0 + wanted.abs());
    assert!(got.len() == wanted.len() && got.iter().zip(wanted).all(is_close), "{got:?} against {wanted:?}");
}

/// Checks the order of the pattern, and every place, listed or not, against `wanted`.
#[track_caller]
fn assert_entries(matrix: SparseMatrix, wanted: Vec<Expr>) {
    assert!(matrix.pattern().is_sorted_by(|a, b| a < b));
    assert!(!matrix.entries().results().contains(&expr("0")));
    let dense = Workspace::new().dense(matrix).unwrap();
    assert_close(&values(&dense, POINT), &values(&wanted.into(), POINT), 1e-9);
}

/// The derivative of each expression by each variable, one at a time.
fn slopes(exprs: &[Expr]) -> Vec<Expr> {
    exprs.iter().flat_map(|expr| VARIABLES.map(|name| expr.diff(name).unwrap())).collect()
}

#[test]
fn the_text_of_a_derivative_is_the_printed_derivative() {
    holds(
        1000,
        (|Formula(text)| {
            let (mut workspace, formula, mut written) = (Workspace::new(), expr(&text), String::new());
            let outcome = workspace.write_diff(&formula, &["x"], 1, &mut written);
            let Ok(derivative) = workspace.diff(&formula, "x") else {
                assert!(outcome.is_err());
                return TestResult::discard();
            };
            assert_eq!(outcome.map(|()| written), Ok(derivative.to_string()));
            TestResult::passed()
        }) as fn(Formula) -> TestResult,
    );
}

#[test]
fn named_and_inline_derivatives_agree_with_difference_quotients() {
    holds(
        200,
        (|steps: Steps| {
            let both = steps.both();
            for (index, name) in VARIABLES.into_iter().enumerate() {
                let [inline, named] =
                    SHARINGS.map(|sharing| Workspace::new().diff_model(&both, &[name], 1, sharing).unwrap());
                assert_eq!(inline.parts().len(), 0);
                let wanted = values(&inline, POINT);
                assert_close(&values(&named, POINT), &wanted, 1e-9);
                assert_close(&values(&model(&named.to_string()), POINT), &wanted, 1e-9);
                assert_close(&quotients(&both, index), &wanted, 1e-6);
            }
        }) as fn(Steps),
    );
}

#[test]
fn sparse_jacobians_agree_with_single_derivatives() {
    holds(
        200,
        (|steps: Steps| {
            let mut workspace = Workspace::new();
            for model in [steps.first(), steps.both()] {
                let wanted = slopes(&workspace.inline(&model).unwrap());
                for sharing in SHARINGS {
                    assert_entries(workspace.sparse_jacobian(&model, &VARIABLES, sharing).unwrap(), wanted.clone());
                }
            }
        }) as fn(Steps),
    );
}

#[test]
fn sparse_hessians_agree_with_repeated_derivatives() {
    holds(
        200,
        (|steps: Steps| {
            let (mut workspace, model) = (Workspace::new(), steps.first());
            let wanted = slopes(&slopes(&workspace.inline(&model).unwrap()));
            for sharing in SHARINGS {
                assert_entries(workspace.sparse_hessian(&model, &VARIABLES, sharing).unwrap(), wanted.clone());
            }
        }) as fn(Steps),
    );
}

/// Written out, the result would hold `x` 2^200 times.
#[test]
fn parts_that_each_use_the_last_twice_stay_shared() {
    let parts: String = (1..=200).map(|k| format!("p{k} = p{0} + sin(p{0})/100\n", k - 1)).collect();
    let (mut workspace, chain) = (Workspace::new(), model(&format!("p0 = x\n{parts}p200")));
    let (mut value, mut slope, mut bend) = (POINT[0], 1.0, 0.0);
    for _ in 0..200 {
        let (sin, cos) = value.sin_cos();
        let gain = 1.0 + cos / 100.0;
        (value, slope, bend) = (value + sin / 100.0, slope * gain, bend * gain - slope * slope * sin / 100.0);
    }

    let first = workspace.diff_model(&chain, &["x"], 1, Sharing::Named).unwrap();
    let second = workspace.sparse_hessian(&chain, &VARIABLES, Sharing::Named).unwrap();
    assert_eq!(second.pattern(), [(0, 0)]);
    for (model, wanted) in [(&chain, value), (&first, slope), (second.entries(), bend)] {
        assert!(model.to_string().len() < 100_000);
        assert_close(&values(model, POINT), &[wanted], 1e-11);
    }
}
