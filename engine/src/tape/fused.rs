//! Two steps of arithmetic as one instruction, which halves the dispatches. Each step rounds, as it would alone.

use super::operation::Operation;

/// What an instruction does with its first two operands.
#[derive(Clone, Copy, Debug)]
pub(super) enum First {
    Add,
    Sub,
    Mul,
    Div,
}

/// What it then does with that value and its third operand.
#[derive(Clone, Copy, Debug)]
pub(super) enum Second {
    Nothing,
    Add,
    Sub,
    SubFrom,
    Mul,
    Div,
    DivInto,
    Sqrt,
}

/// Both steps in one byte, so that one jump finds their code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Form(u8);

impl First {
    pub fn of(operation: Operation) -> Option<Self> {
        match operation {
            Operation::Add => Some(Self::Add),
            Operation::Sub => Some(Self::Sub),
            Operation::Mul => Some(Self::Mul),
            Operation::Div => Some(Self::Div),
            _ => None,
        }
    }
}

impl Second {
    /// An operation whose operand at `position` is the value of the first step.
    pub fn of(operation: Operation, position: usize) -> Option<Self> {
        match (operation, position) {
            (Operation::Add, _) => Some(Self::Add),
            (Operation::Sub, 0) => Some(Self::Sub),
            (Operation::Sub, _) => Some(Self::SubFrom),
            (Operation::Mul, _) => Some(Self::Mul),
            (Operation::Div, 0) => Some(Self::Div),
            (Operation::Div, _) => Some(Self::DivInto),
            (Operation::Sqrt, _) => Some(Self::Sqrt),
            _ => None,
        }
    }
}

/// The arithmetic of one double, or of several vectors of them.
pub(super) trait Lanes: Copy {
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
}

impl Lanes for f64 {
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        self / other
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        self.sqrt()
    }
}

impl Form {
    /// That of an instruction that is not arithmetic.
    pub const OTHER: Self = Self(32);

    pub fn new(first: First, second: Second) -> Self {
        Self(8 * first as u8 + second as u8)
    }

    /// By one jump to a copy of [`Self::apply`] for this form. It is `None` for [`Self::OTHER`].
    #[inline(always)]
    pub fn apply_to_doubles(self, a: f64, b: f64, c: f64) -> Option<f64> {
        macro_rules! copies {
            ($($form:literal)*) => {
                match self.0 {
                    $($form => Some(Self($form).apply(a, b, || c)),)*
                    _ => None,
                }
            };
        }
        copies!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)
    }

    #[inline(always)]
    pub fn apply<T: Lanes>(self, a: T, b: T, c: impl FnOnce() -> T) -> T {
        use Second::*;
        const FIRSTS: [First; 4] = [First::Add, First::Sub, First::Mul, First::Div];
        const SECONDS: [Second; 8] = [Nothing, Add, Sub, SubFrom, Mul, Div, DivInto, Sqrt];
        let value = match FIRSTS[usize::from(self.0 / 8 % 4)] {
            First::Add => a.add(b),
            First::Sub => a.sub(b),
            First::Mul => a.mul(b),
            First::Div => a.div(b),
        };
        match SECONDS[usize::from(self.0 % 8)] {
            Nothing => value,
            Add => value.add(c()),
            Sub => value.sub(c()),
            SubFrom => c().sub(value),
            Mul => value.mul(c()),
            Div => value.div(c()),
            DivInto => c().div(value),
            Sqrt => value.sqrt(),
        }
    }
}
