//! What the form of an expression proves about its sign, given that variables are real.

use super::Builder;
use crate::expr::{Func, Token};

/// Longer subexpressions are not examined, or nested calls would take quadratic time.
const EXAMINED: usize = 1024;

/// Each case implies those before it. All hold wherever the expression is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Known {
    Nothing,
    Real,
    NotNegative,
    Positive,
}

use Known::{NotNegative, Nothing, Positive, Real};

impl Builder {
    /// About the subexpression headed at `head`.
    pub fn known(&mut self, head: usize) -> Known {
        let span = self.code.span(head);
        if span.len() > EXAMINED {
            return Nothing;
        }
        self.signs.clear();
        for at in span {
            let below = self.signs.len() - self.code.token(at).arity();
            let known = self.known_from(at, &self.signs[below..]);
            self.signs.truncate(below);
            self.signs.push(known);
        }
        self.signs[0]
    }

    fn known_from(&self, at: usize, operands: &[Known]) -> Known {
        let least = operands.iter().copied().min().unwrap_or(Positive);
        match self.code.token(at) {
            Token::Symbol(_) => Real,
            Token::Constant(_) => Positive,
            Token::Small(..) | Token::Big(_) => {
                self.number_at(at).filter(|n| n.is_positive()).map_or(Real, |_| Positive)
            }
            Token::Call(Func::Abs, _) => least.max(NotNegative),
            _ if least == Nothing => Nothing,
            Token::Sum(_) if least == NotNegative && operands.contains(&Positive) => Positive,
            Token::Sum(_) | Token::Product(_) => least,
            Token::Pow => match self.number_at(at - 1) {
                _ if operands[0] >= NotNegative => operands[0],
                Some(exponent) if exponent.is_even() => NotNegative,
                Some(exponent) if exponent.is_integer() => Real,
                _ => Nothing,
            },
            Token::Call(Func::Exp | Func::Cosh | Func::Sech, _) => Positive,
            Token::Call(Func::Log, _) if least >= NotNegative => Real,
            Token::Call(function, _) if function.row().stays_real => Real,
            Token::Apply(..) => Real,
            _ => Nothing,
        }
    }
}
