//! Names and prose in LaTeX, as pdflatex can set them with `amsmath` alone.

use super::put;
use crate::expr::letters::{command_of, is_letter_name};

/// The letters beyond Latin-1 that LaTeX's default fonts can set.
const ACCENTED: &str =
    "ĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĤĥĨĩĪīĬĭİıĴĵĹĺĽľŁłŃńŇňŌōŎŏŐőŒœŔŕŘřŚśŜŝŞşŠšŢţŤťŨũŪūŬŭŮůŰűŴŵŶŷŸŹźŻżŽž";

pub(crate) fn name_to_latex(name: &str) -> String {
    let mut out = String::new();
    write_name(name, &mut out);
    out
}

/// The stem, the subscript and the primes. The subscript is what follows the first `_`, or else a trailing number.
fn parts(name: &str) -> [&str; 3] {
    let (plain, primes) = name.split_at(name.find('\'').unwrap_or(name.len()));
    let (stem, subscript) = match plain.split_once('_') {
        Some((stem, subscript)) if !stem.is_empty() && !subscript.is_empty() => (stem, subscript),
        _ => plain.split_at(plain.trim_end_matches(|c: char| plain_digit(c).is_some()).len()),
    };
    [stem, subscript, primes]
}

/// An ASCII or a lowered digit, as the former.
fn plain_digit(c: char) -> Option<char> {
    match c {
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        _ => c.is_ascii_digit().then_some(c),
    }
}

/// Whether a name is set as several letters, which could run together with the factor beside it.
pub(super) fn is_word(name: &str) -> bool {
    let [stem, ..] = parts(name);
    let is_letter = |c: char| c.is_ascii_alphabetic() || command_of(c).is_some();
    !(is_letter_name(stem) || (stem.chars().count() == 1 && stem.chars().all(is_letter)))
}

pub(super) fn write_name(name: &str, out: &mut String) {
    let [stem, subscript, primes] = parts(name);
    write_word(stem, out);
    if !subscript.is_empty() {
        out.push_str("_{");
        write_word(subscript, out);
        out.push('}');
    }
    if primes.bytes().all(|byte| byte == b'\'') {
        return out.push_str(primes);
    }
    out.push_str("^{");
    for mark in primes.split('\'').skip(1) {
        out.push_str("\\prime ");
        write_word(mark, out);
    }
    out.push('}');
}

fn write_word(word: &str, out: &mut String) {
    let mut letters = word.chars();
    let only = letters.next().filter(|_| letters.next().is_none());
    if let Some(digits) = word.chars().map(plain_digit).collect::<Option<String>>() {
        out.push_str(&digits);
    } else if let Some(command) = only.and_then(command_of).or(is_letter_name(word).then_some(word)) {
        put!(out, "\\{command}");
    } else if let Some(letter) = only.filter(char::is_ascii_alphabetic) {
        out.push(letter);
    } else if word.chars().all(needs_transliteration) {
        put!(out, "\\textsf{{{}}}", transliterated(word));
    } else {
        put!(out, "\\mathit{{{}}}", word.chars().map(|c| escape(c, true)).collect::<String>());
    }
}

fn is_accented(c: char) -> bool {
    (('À'..='ÿ').contains(&c) && !"ÐðÞþ".contains(c)) || ACCENTED.contains(c)
}

fn needs_transliteration(c: char) -> bool {
    !c.is_ascii() && !is_accented(c) && plain_digit(c).is_none() && command_of(c).is_none()
}

/// Other scripts need fonts that pdflatex may lack. The caller sets the result in sans serif, so that the Cyrillic `а`
/// is not taken for the Latin `a`.
fn transliterated(word: &str) -> String {
    let spelled = |c: char| match any_ascii::any_ascii_char(c) {
        latin if !latin.is_empty() && latin.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'\'') => {
            latin.to_owned()
        }
        _ => format!("[U+{:04X}]", c as u32),
    };
    word.chars().map(spelled).collect()
}

/// One character, in math or in text mode.
fn escape(c: char, math: bool) -> String {
    let as_math = |code: String| if math { code } else { format!("${code}$") };
    let as_text = |code: String| if math { format!("\\textit{{{code}}}") } else { code };
    match c {
        '_' | '&' | '%' | '$' | '#' | '{' | '}' => format!("\\{c}"),
        '^' | '~' => as_text(format!("\\{c}{{}}")),
        '\\' => as_math("\\backslash{}".to_owned()),
        '<' | '>' | '|' => as_math(c.to_string()),
        ' '..='~' => c.to_string(),
        _ if is_accented(c) => as_text(c.to_string()),
        _ => match (plain_digit(c), command_of(c)) {
            (Some(digit), _) => as_math(format!("{{}}_{digit}")),
            (_, Some(command)) => as_math(format!("\\{command}{{}}")),
            _ => format!("\\textsf{{{}}}", transliterated(c.encode_utf8(&mut [0; 4]))),
        },
    }
}

pub(crate) fn escape_text(text: &str) -> String {
    text.chars().map(|c| escape(c, false)).collect()
}
