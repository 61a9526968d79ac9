//! Steps as a LaTeX document: equations line up at their signs, and a long side is broken before a term.

use super::abbreviations::Abbreviations;
use super::formula::latex_sign;
use super::width::{self, BRACKETS, DIGIT, LINE, SIGN, UNBROKEN};
use super::{Formula, Step};
use crate::expr::{Func, Token, View};
use crate::print::latex_names::escape_text;
use crate::print::{Format, graph, latex, put};

/// A long number is broken after so many digits.
const DIGITS_IN_A_LINE: usize = 70;

const INDENT: f64 = 12.0;

pub(in crate::print) fn latex_document(packages: &str, body: &str) -> String {
    format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\usepackage{{amsmath}}\n{packages}\
         \\allowdisplaybreaks\n\\raggedright\n\\begin{{document}}\n{body}\\end{{document}}"
    )
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    Latex,
    LatexWithPictures,
    Markdown,
}

pub(super) fn body(steps: &[Step], medium: Medium) -> String {
    let words = |text: &str| match medium {
        Medium::Markdown => text.replace('*', r"\*").replace('_', r"\_"),
        _ => escape_text(text),
    };
    let set = |formulas: &[Formula]| match medium {
        Medium::Markdown if !formulas.is_empty() => format!("\n$$\n{}$$\n\n", display(formulas)),
        _ => display(formulas),
    };
    let mut abbreviations = Abbreviations::for_page(steps);
    let mut body = String::new();
    for whole in steps {
        let (step, definitions) = abbreviations.shorten(whole);
        let inline = |formula: &Formula| format!("${}$", formula.format(Format::Latex));
        put!(&mut body, "{}\n{}", step.sentence.written(words, inline), set(&step.formulas));
        if !definitions.is_empty() {
            put!(&mut body, "where\n{}", set(&definitions));
        }
        let drawn = whole.formulas.iter().filter(|_| medium == Medium::LatexWithPictures);
        body.extend(drawn.map(|formula| graph::tikz_picture(formula.right().view())));
    }
    body
}

/// A side after its sign, in the pieces between which a line may end, each with its width.
struct Side {
    sign: &'static str,
    pieces: Vec<(String, f64)>,
}

impl Side {
    fn new(sign: Option<Func>, view: View<'_>) -> Self {
        let sign = sign.map_or("", latex_sign);
        let width_of = width::of_all(view);
        let is_long = width_of(view) > UNBROKEN;
        if is_long && view.token().is_number() {
            let digits = Vec::from_iter(view.spelling().chars());
            let line = |digits: &[char]| (String::from_iter(digits), DIGIT * digits.len() as f64);
            return Self { sign, pieces: digits.chunks(DIGITS_IN_A_LINE).map(line).collect() };
        }
        let measured = |(text, part): (String, View<'_>)| {
            let is_bracketed = part.index() != view.index() && matches!(part.token(), Token::Add | Token::Sub);
            (text, width_of(part) + SIGN + if is_bracketed { BRACKETS } else { 0.0 })
        };
        Self { sign, pieces: latex::pieces(view, is_long).into_iter().map(measured).collect() }
    }

    fn width(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.1).sum()
    }
}

fn display(formulas: &[Formula]) -> String {
    let sides_of = |formula: &Formula| {
        let sign = |sign: Option<Func>| sign.or(formula.continues.then_some(Func::Equal));
        Vec::from_iter(formula.row().into_iter().map(|(before, side)| Side::new(sign(before), side)))
    };
    let rows = Vec::from_iter(formulas.iter().map(sides_of));
    let left_column = rows.iter().filter(|row| row.len() > 1).map(|row| row[0].width()).fold(0.0, f64::max);
    let mut right_sides = rows.iter().flat_map(|row| &row[usize::from(row.len() > 1)..]);
    // A wide left column is kept only if that breaks no right side.
    let lines_up = right_sides.all(|side| match left_column < LINE / 2.0 {
        true => side.pieces.iter().all(|piece| left_column + INDENT + piece.1 <= LINE),
        false => left_column + side.width() <= LINE,
    });
    let lines = rows.iter().zip(formulas).map(|(row, formula)| {
        let tag = formula.number().map(|number| format!(" \\tag{{{number}}}"));
        broken(row, lines_up.then_some(left_column)) + &tag.unwrap_or_default()
    });
    match Vec::from_iter(lines).join(" \\\\\n") {
        lines if lines.is_empty() => lines,
        lines => format!("\\begin{{align*}}\n{lines}\n\\end{{align*}}\n"),
    }
}

/// One formula. Its first side stands in the left column, if there is one.
fn broken(row: &[Side], left_column: Option<f64>) -> String {
    let (left, rest) = row.split_at(usize::from(left_column.is_some() && row.len() > 1));
    let room = LINE - left_column.unwrap_or(0.0);
    let mut text: String = left.iter().flat_map(|side| &side.pieces).map(|piece| &*piece.0).collect();
    text += " &";
    let mut used = 0.0;
    for side in rest {
        if used > 0.0 && used + side.width() > room {
            text += " \\\\\n &";
            used = 0.0;
        }
        text += if used == 0.0 { side.sign.trim_start() } else { side.sign };
        for (position, (piece, width)) in side.pieces.iter().enumerate() {
            if position > 0 && used + width > room {
                text += " \\\\\n &\\quad ";
                used = INDENT;
            }
            text += piece;
            used += width;
        }
    }
    text
}
