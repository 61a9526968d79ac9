//! Inputs and results that have named parts.

use std::collections::HashSet;
use std::fmt::Write;

use grasp_engine::{Evaluator, Expr, Language, Model, Sharing, SparseMatrix};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::options::Style;
use crate::render::csv_cell;
use crate::session::Session;

/// Those of `all` that are not among `named`.
pub fn others<'a>(all: &[&'a str], named: &[&str]) -> Vec<&'a str> {
    if all == named {
        return Vec::new();
    }
    let named: HashSet<_> = named.iter().copied().collect();
    all.iter().copied().filter(|name| !named.contains(name)).collect()
}

impl Session {
    /// Appends a text that may be long, without a copy if it is the first.
    pub fn put_text(&mut self, text: String) {
        if self.out.is_empty() { self.out = text } else { self.out += &text }
    }

    /// Whether `text` needs to be read as a model.
    pub fn has_parts(&self, text: &str) -> bool {
        self.is_model || memchr::memchr(b'=', text.as_bytes()).is_some()
    }

    /// Reads a model with one result, or a plain formula.
    pub fn read_model(&mut self, text: &str) -> Outcome<Model> {
        let model =
            if self.has_parts(text) { self.workspace.parse_model(text)? } else { self.workspace.parse(text)?.into() };
        self.warn_of_slips();
        match model.results().len() {
            1 => Ok(model),
            count => Err(Failure::input(format!("expected one formula, but found a list of {count}"))),
        }
    }

    /// Reads a model or a plain list.
    pub fn read_models(&mut self, text: &str) -> Outcome<Model> {
        let model = if self.has_parts(text) {
            self.workspace.parse_model(text)?
        } else {
            self.workspace.parse_list(text)?.into()
        };
        self.warn_of_slips();
        Ok(model)
    }

    /// Code names what is repeated in any case, so nothing is written out for it.
    pub fn sharing(&self, is_asked: bool) -> Sharing {
        if is_asked || self.language().is_some() { Sharing::Named } else { Sharing::Inline }
    }

    /// Compiles `results` for the `named` variables, and then the rest of `all`.
    pub fn compile(&mut self, results: &Model, named: &[&str], all: &[&str]) -> Outcome<Evaluator> {
        let mut seen = HashSet::new();
        let parameters: Vec<_> = named.iter().chain(all).copied().filter(|&name| seen.insert(name)).collect();
        Ok(self.workspace.compile_model(results, &parameters)?)
    }

    /// Writes a function in `language`, whose result has the given shape.
    pub fn put_code(&mut self, evaluator: &Evaluator, language: Language, shape: &[usize]) -> Outcome {
        self.put_text(evaluator.to_source(language, shape)?);
        Ok(())
    }

    /// Writes a line for each part of `model`, and then what `put_result` writes. JSON is an object with both.
    pub fn put_with_parts(&mut self, model: &Model, put_result: impl FnOnce(&mut Self)) {
        if self.style == Style::Json {
            let part = |(name, expr): (&str, &Expr)| json!({ "name": name, "value": self.json(expr) });
            let parts: Value = model.parts().map(part).collect();
            let _ = write!(self.out, r#"{{"parts":{parts},"result":"#);
            put_result(self);
            self.out.push('}');
            return;
        }
        for (name, expr) in model.parts() {
            self.put_name(name);
            self.out += " = ";
            self.put(expr);
            self.out += self.between_lines();
        }
        put_result(self);
    }

    /// Writes the entries that are not zero. Those of a gradient have one index.
    pub fn put_sparse(&mut self, matrix: &SparseMatrix, variables: &[&str], is_gradient: bool) {
        let entries = matrix.pattern().iter().zip(matrix.entries().results());
        if self.style == Style::Json {
            let entry = |(&(row, column), value)| json!({ "row": row, "column": column, "value": self.json(value) });
            let (rows, columns) = matrix.shape();
            let entries: Value = entries.map(entry).collect();
            return self.put_json(&json!({ "shape": [rows, columns], "variables": variables, "entries": entries }));
        }
        if self.style == Style::Csv {
            self.out += "row,column,value";
        }
        for (position, (&(row, column), value)) in entries.enumerate() {
            if position > 0 || self.style == Style::Csv {
                self.out += self.between_lines();
            }
            let _ = match self.style {
                Style::Csv => write!(self.out, "{row},{column},{}", csv_cell(&self.shown(value))),
                // After `\\`, LaTeX would take a bare square bracket for a length.
                Style::Latex if is_gradient => write!(self.out, "{{[{column}]}} = "),
                Style::Latex => write!(self.out, "{{[{row}, {column}]}} = "),
                _ if is_gradient => write!(self.out, "[{column}] = "),
                _ => write!(self.out, "[{row}, {column}] = "),
            };
            if self.style != Style::Csv {
                self.put(value);
            }
        }
    }

    fn between_lines(&self) -> &'static str {
        match (self.style, self.separator()) {
            (Style::Latex, "\n") => " \\\\\n",
            (Style::Latex, _) => " \\\\ ",
            (_, separator) => separator,
        }
    }
}
