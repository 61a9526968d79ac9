//! What a row of the table of built-in functions says. The parser, the printers, differentiation and the evaluators all
//! read it.

mod table;

use std::borrow::Cow;
use std::ops::RangeInclusive;

pub use table::Func;
use table::ROWS;

use super::Signs;
use crate::number::Number;

/// Up to this number below, the derivative of a binomial coefficient is a polynomial.
const MOST_CHOSEN: i64 = 100;

/// One step of a postfix formula over a function's arguments.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    /// The first argument.
    U,
    /// The second argument.
    V,
    Int(i32),
    Pi,
    Plus,
    Minus,
    Times,
    Negate,
    /// Raises to the fraction with this numerator and denominator.
    Raise(i8, u8),
    Of(Func),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parity {
    Odd,
    Even,
    Neither,
}

/// How a function moves as a real argument grows, wherever its value is real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Course {
    Rising,
    Falling,
    /// It rises with the absolute value.
    Valley,
    Other,
}

/// How a call is worked out from its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// It is analytic away from its poles and its cut.
    Analytic,
    /// It has corners or jumps.
    Piecewise,
    /// It is 1 or 0, and is written between its two arguments.
    Comparison,
    /// It is the first argument where this comparison of them holds, and otherwise the second.
    Choice(Func),
    /// Only the first argument has to be defined. That tells which others are needed.
    Lazy,
    /// The second argument is a variable that runs over the roots of the first.
    OverRoots,
    /// The second argument is a variable of the first, which runs from the third to the fourth.
    OverRange,
}

#[derive(Debug)]
pub(crate) struct Row {
    /// The printed name, then the others that are read.
    pub names: &'static [&'static str],
    /// The LaTeX before and after the arguments. With nothing after them, they get round brackets.
    pub latex: [&'static str; 2],
    pub class: Class,
    pub arity: RangeInclusive<u8>,
    /// Whether a longer list of arguments is taken two at a time.
    pub folds: bool,
    /// Whether it has no value at an argument that is not real.
    pub is_real_only: bool,
    /// Arguments with their values, both whole.
    pub values: &'static [(i8, i8)],
    /// Whether a call on plain numbers is replaced by its definition.
    pub unfolds: bool,
    /// The degree, if it is a root that is real at every real argument.
    pub odd_root: Option<u8>,
    pub parity: Parity,
    /// The partial derivatives. Each is the product of all that its formula leaves on the stack. An empty one has no rule.
    pub partials: &'static [&'static [Op]],
    /// A function that is put around the whole derivative, where there is no complex one.
    pub around_slope: Option<Func>,
    /// The value in terms of more basic functions, or nothing for a basic one.
    pub definition: &'static [Op],
    /// The same for doubles, where the definition would lose digits or leave the real line.
    pub in_doubles: &'static [Op],
    /// The value at `z = x + I*y` for pairs of doubles, as text with named parts. In it, a call on real values is real.
    /// Those of the inverse functions are from Kahan's "Branch cuts for complex elementary functions".
    pub in_complex: &'static str,
    /// The routine for doubles, which comes before both.
    pub double: Option<fn(f64, f64) -> f64>,
    /// A call of that routine in C, Rust and Python, with `{0}` and `{1}` for the arguments. Where one is empty, the
    /// language's own function has the same name.
    pub code: [&'static str; 3],
    /// The domain: there is no value where one of these is zero.
    pub poles: &'static [&'static [Op]],
    /// The branch cut lies where this is negative. Off it, real arguments give a real value; on it they do not.
    pub cut: &'static [Op],
    /// The values at real arguments off the cut.
    pub signs: Signs,
    /// No such value is larger than this in magnitude.
    pub bound: Option<u8>,
    pub course: Course,
}

/// What a row has in the columns that it does not name.
const USUAL: Row = Row {
    names: &[],
    latex: ["", ""],
    class: Class::Analytic,
    folds: false,
    is_real_only: false,
    values: &[],
    unfolds: false,
    odd_root: None,
    around_slope: None,
    double: None,
    code: ["", "", ""],
    arity: 1..=1,
    parity: Parity::Neither,
    partials: &[],
    definition: &[],
    in_doubles: &[],
    in_complex: "",
    poles: &[],
    cut: &[],
    signs: Signs::REAL,
    bound: None,
    course: Course::Other,
};

impl Func {
    #[inline]
    pub(crate) fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    /// The name or the sign with which it is printed.
    ///
    /// ```
    /// assert_eq!(grasp_engine::Builtin::LambertW.name(), "lambertw");
    /// ```
    #[inline]
    pub fn name(self) -> &'static str {
        self.row().names[0]
    }

    /// The number of arguments in normal form and in the formulas of the table.
    #[inline]
    pub(crate) fn arity(self) -> u8 {
        *self.row().arity.start()
    }

    /// For the logarithm and the inverse circular and hyperbolic functions, the function that undoes it everywhere.
    pub(crate) fn undone_by(self) -> Option<Self> {
        use Func::*;
        const PAIRS: [(Func, Func); 13] = [
            (Log, Exp),
            (Asin, Sin),
            (Acos, Cos),
            (Atan, Tan),
            (Acot, Cot),
            (Asec, Sec),
            (Acsc, Csc),
            (Asinh, Sinh),
            (Acosh, Cosh),
            (Atanh, Tanh),
            (Acoth, Coth),
            (Asech, Sech),
            (Acsch, Csch),
        ];
        PAIRS.iter().find(|pair| pair.0 == self).map(|pair| pair.1)
    }

    /// The signs of the value, from those of all the arguments together.
    pub(crate) fn signs(self, arguments: Signs) -> Signs {
        let row = self.row();
        // These formulas cannot be negative at a real argument.
        let cut_is_imaginary = matches!(row.cut, [] | [Op::U, Op::Raise(2 | -2, 1), Op::Int(1), Op::Plus]);
        arguments.map(|kind| match (self, kind) {
            (Self::Abs, Signs::ZERO) | (Self::Sign, _) => kind,
            (Self::Abs, _) => Signs::POSITIVE,
            (Self::Max | Self::Min, _) => kind & Signs::REAL,
            _ if row.is_real_only || matches!(self, Self::Equal | Self::NotEqual | Self::Re | Self::Im | Self::Arg) => {
                row.signs
            }
            (Self::Exp | Self::Factorial | Self::Gamma, Signs::NOT_REAL) => Signs::NOT_ZERO,
            (Self::Factorial | Self::Gamma, Signs::NEGATIVE) => Signs::NEGATIVE | Signs::POSITIVE,
            (Self::Factorial | Self::Gamma, _) => Signs::POSITIVE,
            (Self::Log, Signs::POSITIVE | Signs::ZERO) => Signs::REAL,
            (Self::Log, _) => Signs::NOT_REAL,
            (_, Signs::NOT_REAL) => Signs::ANY,
            _ if !cut_is_imaginary => row.signs | Signs::NOT_REAL,
            _ if row.parity == Parity::Odd && row.course == Course::Rising => kind,
            _ => row.signs,
        })
    }

    /// The formula of a partial derivative, if there is one. `last` is the last argument, if that is a whole number.
    #[inline]
    pub(crate) fn partial(self, position: usize, last: impl FnOnce() -> Option<i64>) -> Option<Cow<'static, [Op]>> {
        if (self, position) == (Self::Binomial, 0)
            && let Some(count @ ..=MOST_CHOSEN) = last()
        {
            return Some(binomial_slope(count.max(0) as i32).into());
        }
        self.row().partials.get(position).filter(|formula| !formula.is_empty()).map(|&formula| formula.into())
    }

    /// Whether a power of it is a power of its real argument.
    #[inline]
    pub(crate) fn is_algebraic(self) -> bool {
        matches!(self, Self::Sqrt | Self::Abs) || self.row().odd_root.is_some()
    }

    /// The value that the row lists for this argument.
    pub(crate) fn value_at(self, argument: &Number) -> Option<Number> {
        let listed = self.row().values.iter().find(|point| argument.to_i64() == Some(point.0.into()));
        listed.map(|point| i64::from(point.1).into())
    }

    pub(crate) fn is_circular(self) -> bool {
        matches!(self, Self::Sin | Self::Cos | Self::Tan | Self::Cot | Self::Sec | Self::Csc)
    }

    pub(crate) fn is_hyperbolic(self) -> bool {
        matches!(self, Self::Sinh | Self::Cosh | Self::Tanh | Self::Coth | Self::Sech | Self::Csch)
    }

    /// Whether the second argument names a variable.
    pub(crate) fn binds(self) -> bool {
        matches!(self.row().class, Class::OverRoots | Class::OverRange)
    }

    #[inline]
    pub(crate) fn is_comparison(self) -> bool {
        (Self::Less..=Self::NotEqual).contains(&self)
    }

    /// Whether a comparison holds, if the signs of its left side less its right tell.
    pub(crate) fn verdict(self, difference: Signs) -> Option<bool> {
        let holding = match self {
            Self::Less => Signs::NEGATIVE,
            Self::LessEq => Signs::NOT_POSITIVE,
            Self::Greater => Signs::POSITIVE,
            Self::GreaterEq => Signs::NOT_NEGATIVE,
            Self::Equal => Signs::ZERO,
            _ => Signs::NOT_ZERO,
        };
        let is_comparable = difference != Signs::NONE && (difference.is(Signs::REAL) || !self.row().is_real_only);
        (is_comparable && (difference.is(holding) || !difference.may_be(holding))).then(|| difference.is(holding))
    }

    /// Whether it may be zero on a whole interval and not everywhere.
    pub(crate) fn is_piecewise(self) -> bool {
        !matches!(self.row().class, Class::Analytic | Class::OverRoots)
    }

    /// Whether it may leave an argument unread, or read it many times.
    #[inline]
    pub(crate) fn steers(self) -> bool {
        matches!(self.row().class, Class::Lazy | Class::OverRange)
    }

    /// Whether its name gives way to a variable or a function of the user's.
    pub(crate) fn yields(self) -> bool {
        self >= Self::FIRST_YIELDING
    }

    /// Any function of this name.
    pub(crate) fn of_name(name: &str) -> Option<Self> {
        Self::named(name).or_else(|| Self::yielding(name))
    }

    /// The message for a call with so many arguments.
    pub(crate) fn wrong_count(self, count: usize) -> String {
        let most = (1..=u8::MAX).rfind(|&count| self.taking(count.into()).is_some()).unwrap_or(1);
        let wanted = match (self.arity(), most) {
            (1, 1) => "1 argument".to_owned(),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) if least + 1 == most => format!("{least} or {most} arguments"),
            (least, most) => format!("{least} to {most} arguments"),
        };
        format!("`{}` takes {wanted}, not {count}", self.name())
    }

    /// The message for a call of a binder that has no variable to bind.
    pub(crate) fn lacks_variable(self) -> String {
        format!("the second argument of `{}` must be a variable", self.name())
    }

    /// The function of the same name that takes so many arguments. Such rows are neighbours.
    pub(crate) fn taking(self, count: usize) -> Option<Self> {
        let mut namesakes = Self::ALL[self as usize..].iter().copied().take_while(|other| other.name() == self.name());
        namesakes.find(|function| u8::try_from(count).is_ok_and(|count| function.row().arity.contains(&count)))
    }
}

/// The derivative of `binomial(u, count)`, without the row's poles at its zeros. It is the coefficient of `t^count` in
/// `(1 + t)^u*log(1 + t)`.
#[cold]
fn binomial_slope(count: i32) -> Vec<Op> {
    use Op::*;
    let term =
        |j| [U, Int(count - j), Of(Func::Binomial), Int(if j % 2 == 1 { j } else { -j }), Raise(-1, 1), Times, Plus];
    std::iter::once(Int(0)).chain((1..=count).flat_map(term)).collect()
}
