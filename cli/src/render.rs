//! Results in each output format.

use std::borrow::Cow;

use grasp_engine::{
    Condition, Decimal, Explanation, Expr, Extended, Format, Formula, Language, Matrix, Recurrence, Slip, SlipKind,
    Step, Warning, WarningKind,
};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::options::Style;
use crate::session::Session;

fn expr_json(expr: &Expr) -> Value {
    json!({ "text": expr.to_string(), "latex": expr.format(Format::Latex), "rpn": expr.format(Format::Rpn) })
}

pub fn conditions_json(conditions: &[Condition]) -> Value {
    let entry = |condition: &Condition| {
        let (expr, relation) = (expr_json(condition.expr()), condition.relation().symbol());
        json!({ "text": condition.to_string(), "expr": expr, "relation": relation })
    };
    conditions.iter().map(entry).collect()
}

fn warning_json(warning: &Warning) -> Value {
    let kind = match warning.kind() {
        WarningKind::UnprovedZero => "unproved-zero",
        WarningKind::UnprovedRealPart => "unproved-real-part",
        WarningKind::UnprovedImaginaryPart => "unproved-imaginary-part",
        WarningKind::UnprovedRounding => "unproved-rounding",
        WarningKind::UnprovedOrder => "unproved-order",
        WarningKind::UnprovedRoot => "unproved-root",
        WarningKind::EstimatedTail => "estimated-tail",
        WarningKind::Underflow => "underflow",
        WarningKind::InDoubles => "in-doubles",
        _ => "other",
    };
    json!({ "text": warning.to_string(), "kind": kind })
}

fn slip_json(slip: &Slip) -> Value {
    let kind = match slip.kind() {
        SlipKind::AbsentVariable => "absent-variable",
        SlipKind::JoinedNames => "joined-names",
        SlipKind::MisspeltConstant => "misspelt-constant",
        SlipKind::ShortExponent => "short-exponent",
        SlipKind::ProductAfterDivision => "product-after-division",
        SlipKind::DecimalComma => "decimal-comma",
        SlipKind::BareSubscript => "bare-subscript",
        SlipKind::BareArgument => "bare-argument",
        SlipKind::WordAsProduct => "word-as-product",
        SlipKind::CallAsProduct => "call-as-product",
        SlipKind::ImaginaryUnit => "imaginary-unit",
        SlipKind::FactorialBeforeEquals => "factorial-before-equals",
        SlipKind::WordAsOperator => "word-as-operator",
        _ => "other",
    };
    json!({ "text": slip.to_string(), "kind": kind, "suggestion": slip.suggestion() })
}

fn step_json(step: &Step) -> Value {
    let entry = |formula: &Formula| {
        let mut entry = json!({ "text": formula.to_string(), "latex": formula.format(Format::Latex) });
        if let Some(number) = formula.number() {
            entry["number"] = number.into();
        }
        entry
    };
    json!({ "text": step.text(), "formulas": step.formulas().iter().map(entry).collect::<Value>() })
}

/// As `a`, `b*I` or `a + b*I`.
pub fn complex(re: f64, im: f64) -> String {
    let text = |part: f64| double(part, &mut zmij::Buffer::new()).to_owned();
    match (re == 0.0, im == 0.0) {
        (_, true) => text(re),
        (true, false) => format!("{}*I", text(im)),
        _ => format!("{} {} {}*I", text(re), if im < 0.0 { '-' } else { '+' }, text(im.abs())),
    }
}

/// The shortest text that reads back as the same double, without a needless `.0`.
pub fn double(value: f64, buffer: &mut zmij::Buffer) -> &str {
    let text = buffer.format(value);
    text.strip_suffix(".0").unwrap_or(text)
}

/// A spreadsheet runs a cell that starts with a minus sign and is no plain number, so such a one gets brackets.
pub fn csv_cell(expr: &Expr) -> String {
    let text = expr.to_string();
    let is_of_number = |byte: u8| byte.is_ascii_digit() || byte == b'.';
    let is_formula = text.strip_prefix('-').is_some_and(|rest| !rest.bytes().all(is_of_number));
    let text = if is_formula { format!("({text})") } else { text };
    if text.contains(',') { format!("\"{text}\"") } else { text }
}

/// Rows of cells, aligned to the right in columns.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let pad = |(cell, width): (&String, &usize)| " ".repeat(width - cell.chars().count()) + cell;
    rows.iter()
        .map(|row| row.iter().zip(&widths).map(pad).collect::<Vec<_>>().join("  "))
        .collect::<Vec<_>>()
        .join("\n")
}

impl Session {
    /// An expression of the result, with decimals if they were asked for.
    pub fn shown<'a>(&self, expr: &'a Expr) -> Cow<'a, Expr> {
        if self.decimals { Cow::Owned(expr.with_decimals()) } else { Cow::Borrowed(expr) }
    }

    pub fn json(&self, expr: &Expr) -> Value {
        expr_json(&self.shown(expr))
    }

    pub fn notation(&self) -> Format {
        match self.style {
            Style::Latex => Format::Latex,
            Style::Rpn => Format::Rpn,
            Style::Dot => Format::Dot,
            Style::Tikz => Format::Tikz,
            _ => Format::Text,
        }
    }

    /// An object, or each object of an array, gets the conditions and the warnings, if there are any.
    pub fn put_json(&mut self, value: &Value) {
        let warnings: Vec<_> = self.slips.iter().map(slip_json).chain(self.warnings.iter().map(warning_json)).collect();
        if self.conditions.is_empty() && warnings.is_empty() {
            self.out += &value.to_string();
            return;
        }
        let mut value = value.clone();
        let results = match &mut value {
            Value::Array(items) => &mut items[..],
            object => std::slice::from_mut(object),
        };
        for result in results.iter_mut().filter_map(Value::as_object_mut) {
            if !self.conditions.is_empty() {
                result.insert("conditions".into(), conditions_json(&self.conditions));
            }
            if !warnings.is_empty() {
                result.insert("warnings".into(), warnings.clone().into());
            }
        }
        self.out += &value.to_string();
    }

    pub fn put(&mut self, expr: &Expr) {
        match self.style {
            Style::Json => self.put_json(&self.json(expr)),
            _ => self.workspace.write(&self.shown(expr), self.notation(), &mut self.out),
        }
    }

    pub fn put_extended(&mut self, value: &Extended) {
        let [text, latex, rpn] = [Format::Text, Format::Latex, Format::Rpn];
        match (value, self.style) {
            (Extended::Finite(value), _) => self.put(value),
            (_, Style::Json) => {
                self.put_json(
                    &json!({ "text": value.format(text), "latex": value.format(latex), "rpn": value.format(rpn) }),
                );
            }
            _ => self.out += &value.format(self.notation()),
        }
    }

    /// Writes `result`.
    pub fn put_result(&mut self) {
        match self.style {
            Style::Json => self.put_json(&self.json(&self.result)),
            _ => self.workspace.write(&self.shown(&self.result), self.notation(), &mut self.out),
        }
    }

    /// Writes the name of a variable or a part, which may also be that of a constant.
    pub fn put_name(&mut self, name: &str) {
        self.out += &name.parse::<Expr>().map_or(name.to_owned(), |symbol| symbol.format(self.notation()));
    }

    /// Writes one formula, or the sides of an equation.
    pub fn put_sides(&mut self, sides: &[Expr]) -> Outcome {
        match (sides, self.style) {
            ([formula], _) => self.put(formula),
            (_, Style::Dot | Style::Tikz) => {
                return Err(Failure::input("a picture is of one formula; give each side on its own"));
            }
            (_, Style::Json) => {
                let joined =
                    |format| sides.iter().map(|side| self.shown(side).format(format)).collect::<Vec<_>>().join(" = ");
                let each: Value = sides.iter().map(|side| self.json(side)).collect();
                self.put_json(&json!({ "text": joined(Format::Text), "latex": joined(Format::Latex), "sides": each }));
            }
            _ => self.put_all(sides, " = "),
        }
        Ok(())
    }

    pub fn language(&self) -> Option<Language> {
        match self.style {
            Style::Rust => Some(Language::Rust),
            Style::C => Some(Language::C),
            Style::Python => Some(Language::Python),
            _ => None,
        }
    }

    /// Writes expressions with `separator` between them, or a JSON array.
    pub fn put_all(&mut self, exprs: &[Expr], separator: &str) {
        if self.style == Style::Json {
            return self.put_json(&exprs.iter().map(|expr| self.json(expr)).collect());
        }
        for (position, expr) in exprs.iter().enumerate() {
            self.out += if position == 0 { "" } else { separator };
            self.put(expr);
        }
    }

    pub fn put_equation(&mut self, left: &Expr, right: &Expr) {
        self.put(left);
        self.out += " = ";
        self.put(right);
    }

    pub fn put_recurrence(&mut self, recurrence: &Recurrence) {
        for (position, (left, right)) in recurrence.equations().iter().enumerate() {
            self.out += if position == 0 {
                ""
            } else if self.style == Style::Latex {
                ", \\quad "
            } else {
                "; "
            };
            self.put_equation(left, right);
        }
    }

    /// Writes `[a, b]`, or a row vector in LaTeX.
    pub fn put_list(&mut self, items: &[Expr]) {
        match self.style {
            Style::Text | Style::Rpn => {
                self.out.push('[');
                self.put_all(items, ", ");
                self.out.push(']');
            }
            Style::Json => self.put_all(items, ""),
            _ => self.put_rows(&[items]),
        }
    }

    pub fn put_matrix(&mut self, matrix: &Matrix) {
        self.put_rows(&matrix.rows().collect::<Vec<_>>());
    }

    pub fn put_rows(&mut self, rows: &[&[Expr]]) {
        let (open, between, close) = match self.style {
            Style::Latex => (
                format!("\\left(\\begin{{array}}{{{}}} ", "c".repeat(rows.first().map_or(1, |row| row.len()))),
                " \\\\ ",
                " \\end{array}\\right)",
            ),
            Style::Csv => (String::new(), self.separator(), ""),
            _ => ("[".to_owned(), if self.style == Style::Json { "," } else { ", " }, "]"),
        };
        self.out += &open;
        for (position, row) in rows.iter().enumerate() {
            self.out += if position == 0 { "" } else { between };
            match self.style {
                Style::Latex => self.put_all(row, " & "),
                Style::Csv => {
                    self.out += &row.iter().map(|entry| csv_cell(&self.shown(entry))).collect::<Vec<_>>().join(",")
                }
                _ => self.put_list(row),
            }
        }
        self.out += close;
    }

    pub fn put_double(&mut self, value: f64) {
        let text = complex(value, 0.0);
        self.put_number(&text, json!({ "text": text, "value": value }));
    }

    pub fn put_complex(&mut self, (re, im): (f64, f64)) {
        let text = complex(re, im);
        self.put_number(&text, json!({ "text": text, "re": re, "im": im }));
    }

    /// In JSON the parts are strings, since a reader would round a number.
    pub fn put_decimal(&mut self, value: &Decimal) {
        let text = value.to_string();
        self.put_number(&text, json!({ "text": text, "re": value.re(), "im": value.im().unwrap_or("0") }));
    }

    fn put_number(&mut self, text: &str, json: Value) {
        match self.style {
            Style::Json => self.put_json(&json),
            Style::Text => self.out += text,
            _ => self.put(&text.parse().unwrap_or_default()),
        }
    }

    pub fn put_explanation(&mut self, explanation: &Explanation) {
        match self.style {
            Style::Json => {
                self.put_json(&json!({ "steps": explanation.steps().iter().map(step_json).collect::<Value>() }))
            }
            Style::Latex => self.out += &explanation.to_latex(),
            Style::Tikz => self.out += &explanation.to_tikz(),
            _ => self.out += &explanation.to_string(),
        }
    }
}
