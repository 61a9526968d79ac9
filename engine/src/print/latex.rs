//! LaTeX formulas. Fraction bars and raised exponents group on their own; other brackets follow the text rule.

use super::{brackets, put};
use crate::expr::{Constant, Func, Token, View};

/// The Greek letters that have a command, with the command.
const GREEK: &str = "αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda \
    μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda \
    ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ℏhbar ℓell";

fn greek() -> impl Iterator<Item = (&'static str, &'static str)> {
    GREEK.split(' ').map(|entry| entry.split_at(entry.chars().next().map_or(0, char::len_utf8)))
}

#[derive(Clone, Copy)]
enum Item<'a> {
    Text(&'static str),
    Node(View<'a>),
    /// A factor at the left end of a numerator, whose sign, if it has one, stands before the fraction.
    Unsigned(View<'a>),
}

use Item::{Node, Text, Unsigned};

pub(crate) fn write(view: View<'_>, grouped: bool, out: &mut String) {
    let mut pending = vec![Node(view)];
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
                _ if !bracketed && needs_dot(left, right) => " \\cdot ",
                _ => " ",
            }));
            enclose(Node(right), bracketed, items);
        }
        Token::Div => {
            let (top, bottom) = view.sides();
            let signed = !unsigned && brackets::leading(view).is_some_and(|first| first.token() == Token::Neg);
            out.push_str(if signed { "-\\frac{" } else { "\\frac{" });
            let is_factor = matches!(top.token(), Token::Mul | Token::Div | Token::Neg);
            items.extend([if is_factor { Unsigned(top) } else { Node(top) }, Text("}{"), Node(bottom), Text("}")]);
        }
        Token::Neg => {
            out.push_str(if unsigned { "" } else { "-" });
            enclose(Node(view.last()), brackets::after(token, view.last(), grouped), items);
        }
        Token::Pow => {
            let (base, exponent) = view.sides();
            enclose(Node(base), is_compound(base), items);
            items.extend([Text("^{"), Node(exponent), Text("}")]);
        }
        Token::Bang | Token::Call(Func::Factorial, _) => {
            enclose(Node(view.last()), is_compound(view.last()), items);
            items.push(Text("!"));
        }
        Token::Pair => arguments(view, "\\left\\langle ", "\\right\\rangle ", items),
        Token::Call(function, count) => call(view, function, count, items),
        Token::Apply(..) => {
            write_name(&view.spelling(), out);
            arguments(view, "\\left(", "\\right)", items);
        }
        Token::Constant(constant) => out.push_str(match constant {
            Constant::Pi => "\\pi",
            Constant::E => "e",
            Constant::I => "\\mathrm{i}",
        }),
        Token::Symbol(_) | Token::Bound(_) => write_name(&view.spelling(), out),
        _ => match view.spelling().split_once(['e', 'E']) {
            Some((mantissa, exponent)) => put!(out, "\\left({mantissa} \\cdot 10^{{{exponent}}}\\right)"),
            None => out.push_str(&view.spelling()),
        },
    }
}

/// Whether a raised exponent or a `!` could be taken to belong to a part of `view` only.
fn is_compound(view: View<'_>) -> bool {
    brackets::before(Token::Bang, view.token()) || matches!(view.token(), Token::Call(Func::Exp | Func::Factorial, _))
}

/// Whether two factors side by side could be read as one number, one name or a mixed fraction.
fn needs_dot(left: View<'_>, right: View<'_>) -> bool {
    let is_word = |view: View<'_>| view.symbol().is_some_and(|name| name_to_latex(name).starts_with("\\mathit"));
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
    match (function, count) {
        (Func::Sqrt, 1) => items.extend([Text("\\sqrt{"), last, Text("}")]),
        (Func::Sqrt, _) => items.extend([Text("\\sqrt[{"), first, Text("}]{"), last, Text("}")]),
        (Func::Root, _) => items.extend([Text("\\sqrt[{"), last, Text("}]{"), first, Text("}")]),
        (Func::Cbrt, _) => items.extend([Text("\\sqrt[3]{"), last, Text("}")]),
        (Func::Exp, _) => items.extend([Text("e^{"), last, Text("}")]),
        (Func::Abs, _) => items.extend([Text("\\left|"), last, Text("\\right|")]),
        (Func::Binomial, _) => items.extend([Text("\\binom{"), first, Text("}{"), last, Text("}")]),
        (Func::Log, 2) => items.extend([Text("\\log_{"), last, Text("}\\left("), first, Text("\\right)")]),
        (Func::RootSum, _) => {
            items.push(Text("\\left(\\sum_{"));
            items.extend(view.operands().next().map(Node));
            items.extend([Text(" = 0} ")]);
            enclose(last, brackets::after(Token::Mul, view.last(), false), items);
            items.push(Text("\\right)"));
        }
        _ => {
            items.push(Text(function.row().latex));
            arguments(view, "\\left(", "\\right)", items);
        }
    }
}

pub(crate) fn name_to_latex(name: &str) -> String {
    let mut out = String::new();
    write_name(name, &mut out);
    out
}

/// A trailing number, or what follows the first `_`, becomes a subscript.
fn write_name(name: &str, out: &mut String) {
    let (plain, primes) = name.split_at(name.find('\'').unwrap_or(name.len()));
    let (stem, subscript) = match plain.split_once('_') {
        Some((stem, subscript)) if !stem.is_empty() && !subscript.is_empty() => (stem, subscript),
        _ => plain.split_at(plain.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
    };
    out.push_str(if primes.is_empty() { "" } else { "{" });
    write_word(stem, out);
    if !subscript.is_empty() {
        out.push_str("_{");
        write_word(subscript, out);
        out.push('}');
    }
    if !primes.is_empty() {
        out.push_str("}^{");
        primes.split('\'').skip(1).for_each(|mark| {
            out.push_str("\\prime ");
            write_word(mark, out);
        });
        out.push('}');
    }
}

fn write_word(word: &str, out: &mut String) {
    if word.len() <= 1 && word != "_" || word.bytes().all(|byte| byte.is_ascii_digit()) {
        return out.push_str(word);
    }
    if let Some((_, command)) = greek().find(|&(letter, command)| letter == word || command == word) {
        return put!(out, "\\{command}");
    }
    put!(out, "\\mathit{{{}}}", word.chars().map(|c| escape(c, true)).collect::<String>());
}

/// One character as pdflatex can set it with no further package, in math or in text mode.
pub(crate) fn escape(c: char, math: bool) -> String {
    let (as_math, as_text) = if math { (("", ""), ("\\mbox{", "}")) } else { (("$", "$"), ("", "")) };
    let ((open, close), code) = match c {
        '_' | '&' | '%' | '$' | '#' | '{' | '}' => return format!("\\{c}"),
        '^' | '~' => (as_text, format!("\\{c}{{}}")),
        '\\' => (as_math, "\\backslash{}".to_owned()),
        '<' | '>' | '|' => (as_math, c.to_string()),
        ' '..='~' => return c.to_string(),
        '₀'..='₉' => (as_math, format!("{{}}_{}", c as u32 - '₀' as u32)),
        'À'..='ÿ' if !"ÐðÞþ".contains(c) => (as_text, c.to_string()),
        _ => match greek().find(|(letter, _)| letter.starts_with(c)) {
            Some((_, command)) => (as_math, format!("\\{command}{{}}")),
            None => (as_text, format!("[U+{:04X}]", c as u32)),
        },
    };
    format!("{open}{code}{close}")
}

pub(crate) fn escape_text(text: &str) -> String {
    text.chars().map(|c| escape(c, false)).collect()
}
