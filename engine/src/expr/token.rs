//! The token, and the table of operators and constants.

use super::function::{Class, Func};

/// One element of a postfix array. Indices point into the expression's side tables, never at other tokens.
///
/// An expression is in *written form*: natural numbers, signs and binary operators, as the parser reads them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Token {
    Symbol(u32),
    /// The variable of the `rootof` or `rootsum` around it.
    Bound(u32),
    Constant(Constant),
    /// A denominator and a numerator, in lowest terms.
    Small(u16, i32),
    /// A number that does not fit `Small`.
    Big(u32),
    /// A number with a point, an exponent or leading zeros, kept among the names as it was typed.
    Decimal(u32),
    /// A built-in function and its number of arguments.
    Call(Func, u8),
    /// The number of arguments and the name of any other function.
    Apply(u16, u32),
    Neg,
    /// The postfix `!`.
    Bang,
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Pair,
}

const _: () = assert!(size_of::<Token>() <= 8);

impl Token {
    pub const fn int(value: i32) -> Self {
        Self::Small(1, value)
    }

    #[inline]
    pub fn arity(self) -> usize {
        use Token::*;
        match self {
            Symbol(_) | Bound(_) | Constant(_) | Small(..) | Big(_) | Decimal(_) => 0,
            Neg | Bang => 1,
            Add | Sub | Mul | Div | Pow | Pair => 2,
            Call(_, count) => count.into(),
            Apply(count, _) => count.into(),
        }
    }

    #[inline]
    pub fn is_number(self) -> bool {
        matches!(self, Self::Small(..) | Self::Big(_))
    }

    /// Whether it is a call that may leave an argument unread.
    pub fn is_lazy(self) -> bool {
        matches!(self, Self::Call(function, _) if function.row().class == Class::Lazy)
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == Precedence::Comparison
    }

    /// How tightly an operator holds its operands. The parser and the printer both go by this.
    #[inline]
    pub fn precedence(self) -> Precedence {
        match self {
            Self::Call(function, _) if function.is_comparison() => Precedence::Comparison,
            Self::Add | Self::Sub => Precedence::Sum,
            Self::Mul | Self::Div => Precedence::Product,
            Self::Neg => Precedence::Sign,
            Self::Pow => Precedence::Power,
            Self::Bang => Precedence::Factorial,
            _ => Precedence::Atom,
        }
    }
}

/// The operators, as postfix text spells them.
pub(crate) const OPERATORS: [(Token, &str); 8] = [
    (Token::Add, "+"),
    (Token::Sub, "-"),
    (Token::Mul, "*"),
    (Token::Div, "/"),
    (Token::Pow, "^"),
    (Token::Neg, "neg"),
    (Token::Bang, "!"),
    (Token::Pair, "<,>"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Factorial,
    Atom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Constant {
    Pi,
    E,
    I,
}

impl Constant {
    #[inline]
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "pi" => Some(Self::Pi),
            "e" => Some(Self::E),
            "I" => Some(Self::I),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Pi => "pi",
            Self::E => "e",
            Self::I => "I",
        }
    }

    /// The function and the argument that give the constant where a variable has taken its name.
    pub fn as_call(self) -> (Func, i64) {
        match self {
            Self::Pi => (Func::Acos, -1),
            Self::E => (Func::Exp, 1),
            Self::I => (Func::Sqrt, -1),
        }
    }
}
