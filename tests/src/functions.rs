//! Known values of every built-in function.

/// A formula in `x`, and what it comes to.
#[derive(Debug)]
pub struct Sample {
    /// The formula.
    pub text: &'static str,
    /// The value of `x`.
    pub point: f64,
    /// The value and the derivative there.
    pub wanted: [f64; 2],
    /// The parts of the value at `-1.25 + 0.5*I`, or nothing.
    pub off_axis: Vec<f64>,
}

/// At least one for each function.
pub fn samples() -> Vec<Sample> {
    let read = |line: &'static str| {
        let (text, numbers) = line.split_once(" | ").unwrap();
        let numbers: Vec<f64> = numbers.split(" | ").map(|number| number.parse().unwrap()).collect();
        Sample { text, point: numbers[0], wanted: [numbers[1], numbers[2]], off_axis: numbers[3..].to_vec() }
    };
    include_str!("functions.txt").lines().filter(|line| !line.starts_with('#')).map(read).collect()
}

impl Sample {
    /// Checks what a consumer of the table gave for the value and, if it gave two numbers, the derivative.
    pub fn check(&self, consumer: &str, got: &[f64]) {
        assert!(are_close(got, &self.wanted[..got.len().max(1)]), "{consumer} of {self:?} gave {got:?}");
    }
}

/// Whether they agree to 13 digits.
pub fn are_close(got: &[f64], wanted: &[f64]) -> bool {
    got.len() == wanted.len() && got.iter().zip(wanted).all(|(got, want)| (got - want).abs() <= 1e-13 * want.abs())
}
