//! The commands, a file for each subject.

mod algebra;
mod calculus;
mod eigen;
mod eval;
mod guess;
mod integrate;
mod lattice;
mod limits;
mod matrix;
mod notation;
mod pair;
mod sequences;
mod solve;
mod sum;
mod triangulate;

use clap::Subcommand;
use grasp_engine::Workspace;

use crate::failure::{Failure, Outcome};
use crate::options::{Options, Origin};

/// The examples at the end of a command's help.
macro_rules! examples {
    ($($line:literal),* $(,)?) => { concat!("Examples:", $("\n  grasp ", $line),*) };
}

pub(crate) use examples;

/// The commands as the help lists them.
pub const SUBJECTS: [(&str, &[&str]); 8] = [
    ("Values and notation", &["eval", "print", "rpn"]),
    ("Derivatives", &["diff", "gradient", "jacobian", "hessian"]),
    ("Integrals, sums and limits", &["integrate", "sum", "limit", "series"]),
    ("Algebra", &["simplify", "expand", "factor", "cancel", "apart", "gcd", "divide"]),
    ("Equations and recurrences", &["solve", "rsolve", "guess"]),
    ("Matrices", &["det", "inverse", "rref", "nullspace", "eigen", "pinv", "drazin"]),
    ("Counting", &["lattice", "triangulate"]),
    ("Pair functions", &["pair"]),
];

// Only the arguments of the command that runs are built, which shortens the start. They are added after the summary
// below, so a doc comment on a struct of arguments would replace it: those structs have plain comments.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Print an expression as it is, with the fewest brackets
    #[command(after_help = examples!("print '((a+b))*(c)'", "print 'x^2/(1+x)' --format latex", "print --from rpn 'x 1 + 2 ^'", "print '\\frac{ab}{2} \\sin^2 x'"))]
    Print(notation::Print),
    /// Print the postfix tokens of an expression
    #[command(after_help = examples!("rpn '(x*z - y)/(y + z)'", "rpn '(x*z - y)/(y + z)' --table"))]
    Rpn(notation::Rpn),
    /// Differentiate
    #[command(after_help = examples!("diff 'x^2*sin(x)'", "diff 'x^2*y^3' x y", "diff 'f(x^2)' --fn f --order 2", "diff 'r = sqrt(x^2 + y^2); exp(-r)/r' x --cse"))]
    Diff(calculus::Diff),
    /// Differentiate by each variable
    #[command(after_help = examples!("gradient 'x^2*sin(y)'", "gradient 'exp(-a*x^2)' a x --format c"))]
    Gradient(calculus::Derivatives),
    /// Differentiate a list of expressions by each variable
    #[command(after_help = examples!("jacobian '[r*cos(t), r*sin(t)]' r t"))]
    Jacobian(calculus::Derivatives),
    /// Find the second derivatives
    #[command(after_help = examples!("hessian 'x^3*y' --format python", "hessian '(y - x^2)^2 + (z - y^2)^2' --sparse"))]
    Hessian(calculus::Derivatives),
    /// Evaluate exactly, to any number of digits, or for each row of a table
    #[command(after_help = examples!("eval '0.1 + 0.2'", "eval 'sqrt(x^2 + 1)' x=7 --float", "eval 'exp(pi*sqrt(163))' --digits 40", "eval 'm*v^2/2' --csv runs.csv", "eval '2*w' --csv iris.csv --column w=Petal.Width"))]
    Eval(eval::Eval),
    /// Reduce, compare and evaluate pair functions
    #[command(after_help = examples!("pair check 'A = SBSBS'", "pair reduce 'X(<a,b>)' --define 'X = <Rx,Lx>'"))]
    Pair(pair::Pair),
    /// List, count, rank, sample or draw the triangulations of a convex polygon
    #[command(after_help = examples!("triangulate 6", "triangulate 1000 --count", "triangulate 12 --random --seed 7 --format svg > polygon.svg"))]
    Triangulate(triangulate::Triangulate),
    /// Find the simplest form
    #[command(after_help = examples!("simplify '(x^2 - 1)/(x - 1)'", "simplify '8/(2 + sqrt(3))' --steps", "simplify 'sqrt(x^2)' --assume 'x < 0'"))]
    Simplify(algebra::Simplify),
    /// Multiply out products and powers
    #[command(after_help = examples!("expand '(a + b)^3'", "expand '(x + 1)^2 = 2(x + 3)'", "expand '(x + 0.5)^2' --decimals", "expand 'sin(x + y)' --trig"))]
    Expand(algebra::Expand),
    /// Factor completely over the rationals, or a number into primes
    #[command(after_help = examples!("factor 'x^4 + 4'", "factor 'x^2*y - y^3'", "factor '2^64 + 1' --primes"))]
    Factor(algebra::Factor),
    /// Put over one denominator, in lowest terms
    #[command(after_help = examples!("cancel '(x^3 - y^3)/(x^2 - y^2)'"))]
    Cancel(algebra::Form),
    /// Split into partial fractions
    #[command(after_help = examples!("apart '1/(x^2 - 1)'"))]
    Apart(algebra::Apart),
    /// Find the greatest common divisor of two polynomials
    #[command(after_help = examples!("gcd 'x^12 - 1' 'x^18 - 1'"))]
    Gcd(algebra::TwoPolynomials),
    /// Divide polynomials, and print the quotient and the remainder
    #[command(after_help = examples!("divide 'x^3 + 2x + 5' 'x - 1'"))]
    Divide(algebra::TwoPolynomials),
    /// Solve an equation, an inequality or a system
    #[command(after_help = examples!("solve 'a*x^2 + b*x + c = 0' x", "solve 'sin(x) = 1/2'", "solve 'tan(x) = x' --between 1,8", "solve 'x^2 < 4'", "solve 'x^2 + y^2 = 25' 'x + y = 7'"))]
    Solve(solve::Solve),
    /// Solve a recurrence, or list its terms
    #[command(after_help = examples!("rsolve 'a(n) = a(n-1) + a(n-2); a(0)=0; a(1)=1'", "rsolve 'u_n = 2u_{n-1} + n; u_0 = 1' --steps", "rsolve 'a(n) = a(n-1) + a(n-2)' 'a(0)=0' 'a(1)=1' --nth 10^18 --mod 1000000007"))]
    Rsolve(sequences::Rsolve),
    /// Find an antiderivative, or a definite integral
    #[command(after_help = examples!("integrate 'x*exp(-x)'", "integrate 'x^2*sin(x)' --steps", "integrate '1/(2 + cos(x))' --between 0,2*pi", "integrate 'exp(-a*x^2)' x --between -inf,inf --assume 'a > 0'", "integrate 'x^x' --between 0,1 --float"))]
    Integrate(integrate::Integrate),
    /// Find a closed form for a sum, finite or infinite
    #[command(after_help = examples!("sum 'k^2' k 1 n", "sum 'binomial(n, k)^2' k 0 n", "sum '1/k^2' k 1 inf", "sum 'k*x^k' k 0 inf"))]
    Sum(sum::Sum),
    /// Find a limit
    #[command(after_help = examples!("limit 'sin(x)/x' --at 0", "limit '(1 + a/n)^n' n --at inf", "limit '1/x' --at 0 --from left"))]
    Limit(limits::Limit),
    /// Expand at any point, or print the Taylor coefficients at zero
    #[command(after_help = examples!("series 'cot(x)' --order 4", "series 'sqrt(x^2 + x)' --at inf --order 3", "series 'x^x' --order 3 --from right", "series '(1 - sqrt(1 - 4x))/(2x)' --terms 8"))]
    Series(limits::Series),
    /// Find the shortest linear recurrence that fits some terms
    #[command(after_help = examples!("guess '0, 1, 2, 5, 12, 29, 70, 169'", "guess --file b000045.txt", "guess --file sales.csv --column total"))]
    Guess(guess::Guess),
    /// Count lattice paths, and find their generating function and its sections
    #[command(after_help = examples!("lattice '(1,0) (0,1) (1,1)'", "lattice '(1,0) (0,1)' --below-diagonal --table 6,6", "lattice --family chebyshev-first --section 5"))]
    Lattice(lattice::Paths),
    /// Find the determinant
    #[command(after_help = examples!("det '[a, b; c, d]'", "det --csv matrix.csv --float"))]
    Det(matrix::OnMatrix),
    /// Invert a square matrix
    #[command(after_help = examples!("inverse '[1 2; 3 4]'", "inverse '[cos(t), -sin(t); sin(t), cos(t)]'"))]
    Inverse(matrix::OnMatrix),
    /// Bring a matrix into reduced row echelon form
    #[command(after_help = examples!("rref '[1 2 3; 2 4 7]'", "rref '[a, 1; 1, a]' --at a=1"))]
    Rref(matrix::OnMatrix),
    /// Find a basis of the null space, a vector to a line
    #[command(after_help = examples!("nullspace '[1 2 3; 2 4 6]'"))]
    Nullspace(matrix::OnMatrix),
    /// Find the eigenvalues with their vectors, or the characteristic polynomial
    #[command(after_help = examples!("eigen '[2 1; 1 2]'", "eigen '[a, b; c, d]' --polynomial", "eigen --csv matrix.csv --values --float"))]
    Eigen(eigen::Eigen),
    /// Find the Moore-Penrose inverse, for any shape and rank
    #[command(after_help = examples!("pinv '[[s, 1], [s^2, s]]'", "pinv '[1 -2; 3 4]'", "pinv '[s, 1; 1, s]' --at s=1", "pinv --csv matrix.csv --format latex"))]
    Pinv(matrix::Invert),
    /// Find the Drazin inverse of a square matrix
    #[command(after_help = examples!("drazin '[[s, 1], [0, 0]]'"))]
    Drazin(matrix::Invert),
}

impl Command {
    pub fn run(&self, options: &Options) -> Outcome {
        if options.side()?.is_some() && !matches!(self, Self::Limit(_) | Self::Series(_)) {
            return Err(Failure::usage("only `limit` and `series` take a side after --from"));
        }
        if options.is_from(Origin::Rpn) && !matches!(self, Self::Print(_)) {
            return Err(Failure::usage(
                "only `print` takes --from rpn; pipe its result into this command, with `-` as the formula",
            ));
        }
        match self {
            Self::Print(command) => command.run(options),
            Self::Rpn(command) => command.run(options),
            Self::Diff(command) => command.run(options),
            Self::Gradient(command) => command.run(options, calculus::Array::Gradient),
            Self::Jacobian(command) => command.run(options, calculus::Array::Jacobian),
            Self::Hessian(command) => command.run(options, calculus::Array::Hessian),
            Self::Eval(command) => command.run(options),
            Self::Pair(command) => command.run(options),
            Self::Triangulate(command) => command.run(options),
            Self::Simplify(command) => command.run(options),
            Self::Expand(command) => command.run(options),
            Self::Factor(command) => command.run(options),
            Self::Cancel(command) => command.run(options, Workspace::cancel),
            Self::Apart(command) => command.run(options),
            Self::Gcd(command) => command.gcd(options),
            Self::Divide(command) => command.divide(options),
            Self::Solve(command) => command.run(options),
            Self::Rsolve(command) => command.run(options),
            Self::Integrate(command) => command.run(options),
            Self::Sum(command) => command.run(options),
            Self::Limit(command) => command.run(options),
            Self::Series(command) => command.run(options),
            Self::Guess(command) => command.run(options),
            Self::Lattice(command) => command.run(options),
            Self::Det(command) => command.determinant(options),
            Self::Inverse(command) => command.transform(options, Workspace::inverse),
            Self::Rref(command) => command.transform(options, Workspace::rref),
            Self::Nullspace(command) => command.nullspace(options),
            Self::Eigen(command) => command.run(options),
            Self::Pinv(command) => command.run(options, Workspace::pinv),
            Self::Drazin(command) => command.run(options, Workspace::drazin),
        }
    }
}
