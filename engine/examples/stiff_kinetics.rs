//! Integrates Robertson's stiff kinetics by the two-step backward differentiation formula. Each step is solved by
//! Newton's method, with a sparse Jacobian that is derived and compiled from the text of the model.

use grasp_engine::{Error, Evaluator, Sharing, Workspace};

const MODEL: &str = "
    # Three reactions, at very different rates
    slow = 0.04*a       # A -> B
    medium = 1e4*b*c    # B + C -> A + C
    fast = 3e7*b^2      # 2 B -> B + C
    [medium - slow, slow - medium - fast, fast]";
const SPECIES: [&str; N] = ["a", "b", "c"];
const N: usize = 3;

const END: f64 = 40.0;
const STEPS: u32 = 4000;
/// The state at `END`, from SciPy's Radau method at a relative tolerance of 1e-12.
const REFERENCE: State = [0.715_827_068_7, 9.185_534_765e-6, 0.284_163_745_7];

type State = [f64; N];

/// The right side of `y' = f(y)`, and its Jacobian.
struct System {
    rates: Evaluator,
    jacobian: Evaluator,
    pattern: Vec<(usize, usize)>,
}

impl System {
    fn new(text: &str) -> Result<Self, Error> {
        let mut workspace = Workspace::new();
        let model = workspace.parse_model(text)?;
        let jacobian = workspace.sparse_jacobian(&model, &SPECIES, Sharing::Named)?;
        Ok(Self {
            rates: workspace.compile_model(&model, &SPECIES)?,
            jacobian: workspace.compile_model(jacobian.entries(), &SPECIES)?,
            pattern: jacobian.pattern().to_vec(),
        })
    }

    /// Solves `y = known + weight*f(y)`, starting from `y`.
    fn implicit_step(&mut self, mut y: State, known: State, weight: f64) -> Result<State, Error> {
        let (mut rates, mut entries) = ([0.0; N], vec![0.0; self.pattern.len()]);
        for _ in 0..50 {
            self.rates.eval_into(&y, &mut rates)?;
            self.jacobian.eval_into(&y, &mut entries)?;
            let mut matrix = state(|row| state(|column| f64::from(row == column)));
            for (&(row, column), entry) in self.pattern.iter().zip(&entries) {
                matrix[row][column] -= weight * entry;
            }
            let change = solve(matrix, state(|i| known[i] + weight * rates[i] - y[i]));
            y = state(|i| y[i] + change[i]);
            if change.iter().all(|change| change.abs() < 1e-14) {
                return Ok(y);
            }
        }
        panic!("Newton's method did not converge; take more steps")
    }
}

/// An item for each species.
fn state<T>(item: impl FnMut(usize) -> T) -> [T; N] {
    std::array::from_fn(item)
}

/// Gauss-Jordan elimination with partial pivoting. A large system would use a sparse solver here.
fn solve(mut matrix: [State; N], mut right: State) -> State {
    for k in 0..N {
        let pivot = (k..N).max_by(|&i, &j| matrix[i][k].abs().total_cmp(&matrix[j][k].abs())).unwrap_or(k);
        matrix.swap(k, pivot);
        right.swap(k, pivot);
        for i in (0..N).filter(|&i| i != k) {
            let factor = matrix[i][k] / matrix[k][k];
            matrix[i] = state(|j| matrix[i][j] - factor * matrix[k][j]);
            right[i] -= factor * right[k];
        }
    }
    state(|i| right[i] / matrix[i][i])
}

fn main() -> Result<(), Error> {
    let mut system = System::new(MODEL)?;
    let step = END / f64::from(STEPS);

    // The formula needs two states, so backward Euler takes the first step.
    let mut before = [1.0, 0.0, 0.0];
    let mut now = system.implicit_step(before, before, step)?;
    for _ in 1..STEPS {
        let known = state(|i| (4.0 * now[i] - before[i]) / 3.0);
        (before, now) = (now, system.implicit_step(now, known, 2.0 * step / 3.0)?);
    }

    for ((name, value), reference) in SPECIES.iter().zip(now).zip(REFERENCE) {
        println!("{name}({END}) = {value:.6e}, against {reference:.6e}");
        assert!((value / reference - 1.0).abs() < 1e-6);
    }
    Ok(())
}
