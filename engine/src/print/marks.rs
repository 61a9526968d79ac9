//! Notation that only worked steps have. A mark is a call whose name cannot be typed.

use super::brackets;
use crate::expr::{Expr, Token, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// `a ± b`, or `±b`. It stands alone or as a numerator.
    PlusMinus,
    /// Of an expression and a variable.
    Derivative,
    /// Of a sequence's name and an index.
    Subscript,
    /// Of an expression and a variable, and perhaps two ends. An infinite end has the name `inf`.
    Integral,
}

const NAMES: [(Mark, &str); 4] =
    [(Mark::PlusMinus, "±"), (Mark::Derivative, "d/d"), (Mark::Subscript, "_{}"), (Mark::Integral, "∫")];

impl Mark {
    pub fn of(view: View<'_>) -> Option<Self> {
        let Token::Apply(_, name) = view.token() else { return None };
        NAMES.iter().find(|entry| entry.1 == view.expr().tables().name(name)).map(|entry| entry.0)
    }

    pub fn on(self, operands: &[&Expr]) -> Expr {
        Expr::apply(NAMES[self as usize].1, operands)
    }
}

/// With the upper sign for `±`, `diff(u, x)` for a derivative and `a(n)` for a term.
pub(super) fn unmarked(expr: &Expr) -> Expr {
    expr.replace_from_within(
        |view| Mark::of(view).is_some(),
        |part| match (Mark::of(part.view()), &Vec::from_iter(part.view().operands().map(View::copied))[..]) {
            (Some(Mark::PlusMinus), [first, second]) => first + second,
            (Some(Mark::Derivative), [of, by]) => Expr::apply("diff", &[of, by]),
            (Some(Mark::Integral), operands) => Expr::apply("integrate", &Vec::from_iter(operands)),
            (Some(Mark::Subscript), [name, index]) => Expr::apply(&name.to_string(), &[index]),
            _ => part.view().last().copied(),
        },
    )
}

/// Each mark becomes a name that reads as it does, so the printer of text need not know of them.
pub(super) fn spelled_out(expr: &Expr) -> Expr {
    let is_whole = |part: &Expr| Mark::of(part.view()) == Mark::of(expr.view());
    let term =
        |view: View<'_>| if brackets::after(Token::Sub, view, false) { format!("({view})") } else { view.to_string() };
    let text = |part: &Expr| match (Mark::of(part.view()), &Vec::from_iter(part.view().operands())[..]) {
        (Some(Mark::PlusMinus), &[first, second]) if is_whole(part) => format!("{first} ± {}", term(second)),
        (Some(Mark::PlusMinus), &[first, second]) => format!("({first} ± {})", term(second)),
        (Some(Mark::Derivative), [of, by]) => format!("d/d{by}({of})"),
        (Some(Mark::Integral), &[of, by]) => format!("∫ {} d{by}", term(of)),
        (Some(Mark::Integral), &[of, by, from, to]) => format!("∫[{from}, {to}] {} d{by}", term(of)),
        (Some(Mark::Subscript), [name, index]) if index.grasp() == 0 => format!("{name}_{index}"),
        (Some(Mark::Subscript), [name, index]) => format!("{name}_{{{index}}}"),
        _ => format!("±{}", term(part.view().last())),
    };
    expr.replace_from_within(|view| Mark::of(view).is_some(), |part| Expr::symbol(&text(&part)))
}
