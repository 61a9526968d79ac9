//! LaTeX formulas. Fraction bars and raised exponents group on their own; other brackets follow the text rule.

use super::latex_names::{is_word, write_name};
use super::marks::Mark;
use super::{brackets, put};
use crate::expr::token::Precedence;
use crate::expr::{Constant, Func, Token, View};

#[derive(Clone, Copy)]
enum Item<'a> {
    Text(&'static str),
    Node(View<'a>),
    /// A factor at the left end of a numerator, whose sign, if it has one, stands before the fraction.
    Unsigned(View<'a>),
}

use Item::{Node, Text, Unsigned};

pub(crate) fn write(view: View<'_>, grouped: bool, out: &mut String) {
    let mut items = Vec::new();
    // A sum with a sign of its own reaches to the end of the formula, so only when it is the whole does it need no brackets.
    if is_big_operator(view) {
        big_operator(view, &mut items);
    } else {
        items.push(Node(view));
    }
    write_items(items, grouped, out);
}

/// The terms of a sum, each with its sign, and with `by_factors` the factors of a product. As in a textbook, a big operator
/// that ends a term has no brackets.
pub(super) fn pieces(whole: View<'_>, by_factors: bool) -> Vec<(String, View<'_>)> {
    let is_link = |view: View<'_>| match whole.token() {
        Token::Mul => by_factors && view.token() == Token::Mul,
        _ => matches!(view.token(), Token::Add | Token::Sub),
    };
    let piece = |sign: &'static str, part, bracketed: bool| {
        let mut items = vec![Text(sign)];
        let part: View<'_> = part;
        match part.token() {
            _ if bracketed || is_link(whole) && whole.token() == Token::Mul => {
                enclose(Node(part), bracketed, &mut items)
            }
            _ if is_big_operator(part) => big_operator(part, &mut items),
            Token::Mul if is_big_operator(part.last()) => {
                enclose(Node(part.sides().0), brackets::before(Token::Mul, part.sides().0.token()), &mut items);
                items.push(Text(" "));
                big_operator(part.last(), &mut items);
            }
            _ => items.push(Node(part)),
        }
        let mut text = String::new();
        write_items(items, false, &mut text);
        (text, part)
    };
    let mut pieces = Vec::new();
    let mut rest = whole;
    while is_link(rest) {
        let sign = match rest.token() {
            Token::Add => " + ",
            Token::Sub => " - ",
            _ => " \\cdot ",
        };
        pieces.push(piece(sign, rest.last(), brackets::after(rest.token(), rest.last(), false)));
        rest = rest.sides().0;
    }
    pieces.push(piece("", rest, is_link(whole) && brackets::before(whole.token(), rest.token())));
    pieces.reverse();
    pieces
}

fn is_big_operator(view: View<'_>) -> bool {
    matches!(view.token(), Token::Call(Func::RootSum | Func::Sum | Func::Product, _))
}

fn write_items(mut pending: Vec<Item<'_>>, grouped: bool, out: &mut String) {
    pending.reverse();
    while let Some(item) = pending.pop() {
        let first = pending.len();
        match item {
            Text(text) => out.push_str(text),
            Node(view) => lay_out(view, false, grouped, &mut pending, out),
            Unsigned(view) => lay_out(view, true, grouped, &mut pending, out),
        }
        pending[first..].reverse();
    }
}

fn enclose<'a>(item: Item<'a>, bracketed: bool, items: &mut Vec<Item<'a>>) {
    match item {
        Node(view) | Unsigned(view) if bracketed => items.extend([Text("\\left("), Node(view), Text("\\right)")]),
        _ => items.push(item),
    }
}

fn integral<'a>(mark: View<'a>, items: &mut Vec<Item<'a>>) {
    let [of, by, ref ends @ ..] = Vec::from_iter(mark.operands())[..] else { return };
    items.push(Text("\\int"));
    for (end, opening) in ends.iter().zip(["_{", "^{"]) {
        let infinity = Text(if end.unsigned().1 { "-\\infty" } else { "\\infty" });
        items.extend([
            Text(opening),
            if end.unsigned().0.symbol() == Some("inf") { infinity } else { Node(*end) },
            Text("}"),
        ]);
    }
    items.push(Text(" "));
    enclose(Node(of), brackets::after(Token::Sub, of, false), items);
    items.extend([Text("\\,d"), Node(by)]);
}

/// Writes what comes before the first operand, and lists the rest in `items`.
fn lay_out<'a>(view: View<'a>, unsigned: bool, grouped: bool, items: &mut Vec<Item<'a>>, out: &mut String) {
    let token = view.token();
    let is_fraction = |view: View<'_>| view.token() == Token::Div;
    match token {
        Token::Add | Token::Sub | Token::Mul => {
            let (left, right) = view.sides();
            let bracketed = brackets::after(token, right, grouped && !is_fraction(right));
            enclose(if unsigned { Unsigned(left) } else { Node(left) }, brackets::before(token, left.token()), items);
            items.push(Text(match token {
                Token::Add => " + ",
                Token::Sub => " - ",
                _ if (bracketed && ends_with_gamma(left)) || (!bracketed && needs_dot(left, right)) => " \\cdot ",
                _ => " ",
            }));
            enclose(Node(right), bracketed, items);
        }
        Token::Div => {
            let (top, bottom) = view.sides();
            let signed = !unsigned && brackets::leading(view).is_some_and(|first| first.token() == Token::Neg);
            out.push_str(if signed { "-\\frac{" } else { "\\frac{" });
            let top = match top.token() {
                Token::Neg => Node(top.last()),
                Token::Mul | Token::Div => Unsigned(top),
                _ => Node(top),
            };
            items.extend([top, Text("}{"), Node(bottom), Text("}")]);
        }
        Token::Neg => {
            out.push_str(if unsigned { "" } else { "-" });
            enclose(Node(view.last()), brackets::after(token, view.last(), grouped), items);
        }
        Token::Pow => {
            let (base, exponent) = view.sides();
            if base.grasp() == 0 && base.spelling().contains('\'') {
                // A prime is a superscript already.
                items.extend([Text("{"), Node(base), Text("}")]);
            } else {
                enclose(Node(base), is_compound(base), items);
            }
            items.extend([Text("^{"), Node(exponent), Text("}")]);
        }
        Token::Bang | Token::Call(Func::Factorial, _) => {
            enclose(Node(view.last()), is_compound(view.last()), items);
            items.push(Text("!"));
        }
        Token::Pair => arguments(view, "\\left\\langle ", "\\right\\rangle ", items),
        Token::Call(function, count) => call(view, function, count, items),
        Token::Apply(count, _) => match (Mark::of(view), Node(view.last())) {
            (Some(Mark::PlusMinus), last) => {
                items.extend((count == 2).then(|| [Node(view.sides().0), Text(" ")]).into_iter().flatten());
                items.push(Text("\\pm "));
                enclose(last, brackets::after(Token::Sub, view.last(), false), items);
            }
            (Some(Mark::Subscript), index) => {
                // Braces keep a name with a subscript of its own whole.
                let is_plain = view.sides().0.spelling().chars().all(char::is_alphabetic);
                let (open, close) = if is_plain { ("", "_{") } else { ("{", "}_{") };
                items.extend([Text(open), Node(view.sides().0), Text(close), index, Text("}")]);
            }
            (Some(Mark::Derivative), variable) => {
                items.extend([Text("\\frac{d}{d"), variable, Text("}")]);
                enclose(Node(view.sides().0), true, items);
            }
            (Some(Mark::Integral), _) => integral(view, items),
            (None, _) => {
                write_name(&view.spelling(), out);
                arguments(view, "\\left(", "\\right)", items);
            }
        },
        Token::Constant(constant) => out.push_str(match constant {
            Constant::Pi => "\\pi",
            Constant::E => "e",
            Constant::I => "\\mathrm{i}",
        }),
        Token::Symbol(_) | Token::Bound(_) => write_name(&view.spelling(), out),
        _ => write_number(&view.spelling(), out),
    }
}

fn write_number(spelling: &str, out: &mut String) {
    let Some((mantissa, exponent)) = spelling.split_once(['e', 'E']) else { return out.push_str(spelling) };
    if mantissa != "1" {
        put!(out, "{mantissa} \\cdot ");
    }
    put!(out, "10^{{{}}}", exponent.trim_start_matches('+'));
}

/// Whether a raised exponent or a `!` could be taken to belong to a part of `view` only.
fn is_compound(view: View<'_>) -> bool {
    match view.token() {
        Token::Call(Func::Exp | Func::Factorial | Func::If, _) => true,
        Token::Decimal(_) => view.spelling().contains(['e', 'E']),
        token => brackets::before(Token::Bang, token),
    }
}

/// Whether two factors side by side could be read as one number, one name or a mixed fraction.
fn needs_dot(left: View<'_>, right: View<'_>) -> bool {
    let is_word = |view: View<'_>| view.symbol().is_some_and(is_word);
    let starts_badly =
        |first: View<'_>| first.token().is_number() || matches!(first.token(), Token::Decimal(_)) || is_word(first);
    let last = if left.token() == Token::Mul { left.last() } else { left };
    let mut first = right;
    while first.token() == Token::Mul {
        first = first.sides().0;
    }
    first.token() == Token::Div || is_word(last) || brackets::leading(right).is_some_and(starts_badly)
}

fn arguments<'a>(view: View<'a>, open: &'static str, close: &'static str, items: &mut Vec<Item<'a>>) {
    for (position, operand) in view.operands().enumerate() {
        items.extend([Text(if position == 0 { open } else { ", " }), Node(operand)]);
    }
    items.push(Text(close));
}

fn call<'a>(view: View<'a>, function: Func, count: u8, items: &mut Vec<Item<'a>>) {
    let last = Node(view.last());
    let first = if count > 1 { Node(view.sides().0) } else { last };
    let [open, close] = function.row().latex;
    match (function, count) {
        (Func::Sqrt, 1) => items.extend([Text("\\sqrt{"), last, Text("}")]),
        (Func::Sqrt | Func::Root, _) => {
            let (degree, radicand) = if function == Func::Root { (last, first) } else { (first, last) };
            // Braces hide the `]` of a root within the degree.
            let is_plain = matches!(degree, Node(degree) if degree.grasp() == 0);
            let (open, close) = if is_plain { ("\\sqrt[", "]{") } else { ("\\sqrt[{", "}]{") };
            items.extend([Text(open), degree, Text(close), radicand, Text("}")]);
        }
        (Func::Binomial, _) => items.extend([Text("\\binom{"), first, Text("}{"), last, Text("}")]),
        (Func::Log, 2) => items.extend([Text("\\log_{"), last, Text("}\\left("), first, Text("\\right)")]),
        (Func::If, _) => cases(view, items),
        // A bar over digits marks a repeating decimal.
        (Func::Conj, _) if view.last().token().is_number() => {
            items.extend([Text("\\operatorname{conj}\\left("), last, Text("\\right)")]);
        }
        _ if function.is_comparison() => {
            enclose(first, brackets::before(view.token(), view.sides().0.token()), items);
            items.push(Text(open));
            enclose(last, brackets::after(view.token(), view.last(), false), items);
        }
        _ if !close.is_empty() => items.extend([Text(open), last, Text(close)]),
        (Func::RootSum | Func::Sum | Func::Product, _) => {
            items.push(Text("\\left("));
            big_operator(view, items);
            items.push(Text("\\right)"));
        }
        _ => {
            items.push(Text(open));
            arguments(view, "\\left(", "\\right)", items);
        }
    }
}

/// Before a bracket, this variable would be read as the gamma function.
fn ends_with_gamma(product: View<'_>) -> bool {
    let last = if product.token() == Token::Mul { product.last() } else { product.unsigned().0 };
    last.symbol() == Some("Gamma")
}

fn big_operator<'a>(view: View<'a>, items: &mut Vec<Item<'a>>) {
    let sign = if view.token() == Token::Call(Func::Product, 4) { "\\prod_{" } else { "\\sum_{" };
    let term = match view.operands().collect::<Vec<_>>()[..] {
        [term, index, first, last] => {
            let last = if last.symbol() == Some("inf") { Text("\\infty") } else { Node(last) };
            items.extend([Text(sign), Node(index), Text(" = "), Node(first), Text("}^{"), last, Text("} ")]);
            term
        }
        ref operands => {
            items.extend([Text(sign), Node(operands[0]), Text(" = 0} ")]);
            view.last()
        }
    };
    enclose(Node(term), term.token().precedence() <= Precedence::Sum, items);
}

/// A ladder of `if` is one list of cases.
fn cases<'a>(mut view: View<'a>, items: &mut Vec<Item<'a>>) {
    items.push(Text("\\begin{cases} "));
    while let (Token::Call(Func::If, _), Some(condition)) = (view.token(), view.operands().next()) {
        enclose(Node(view.sides().0), view.sides().0.token().is_comparison(), items);
        items.extend([Text(" & \\text{if } "), Node(condition), Text(" \\\\ ")]);
        view = view.last();
    }
    enclose(Node(view), view.token().is_comparison(), items);
    items.push(Text(" & \\text{otherwise} \\end{cases}"));
}
