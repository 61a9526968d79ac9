//! The entries of a sparse matrix as source code: a function from one array to another, and where each entry stands.

use std::fmt::Display;

use super::lower::Tape;
use super::source::{Language, statements};
use crate::error::Result;
use crate::print::put;

/// How many items of a list share a line.
const ITEMS_PER_LINE: usize = 12;

pub(super) fn write(tape: &Tape, language: Language, pattern: &[(usize, usize)]) -> Result<String> {
    let inputs = tape.variables.len();
    let names: Vec<String> = (0..inputs).map(|index| format!("x[{index}]")).collect();
    let (body, outputs) = statements(tape, language, &names)?;
    let count = pattern.len();
    let rows = lines("    ", pattern.iter().map(|place| place.0));
    let columns = lines("    ", pattern.iter().map(|place| place.1));
    let comment = if language == Language::Python { "#" } else { "//" };
    let legend = format!(
        "{comment} out[k] is the entry in the k-th of the rows and the k-th of the columns. x holds:{}",
        lines(&format!("{comment}   "), &tape.variables).trim_end_matches([',', '\n'])
    );
    let mut code = match language {
        Language::Rust => format!(
            "{legend}\npub const ROWS: [usize; {count}] = [{rows}];\npub const COLUMNS: [usize; {count}] = [{columns}];\n\n\
             #[allow(unused_parens, unused_variables)]\npub fn f(x: &[f64; {inputs}], out: &mut [f64; {count}]) {{\n"
        ),
        // C has no empty arrays.
        Language::C if count == 0 => format!(
            "{legend}\nconst int f_entries = 0;\nconst int f_rows[] = {{0}};\nconst int f_columns[] = {{0}};\n\n\
             void f(const double *x, double *out)\n{{\n    (void)x;\n    (void)out;\n"
        ),
        Language::C => format!(
            "#include <math.h>\n\n{legend}\nconst int f_entries = {count};\nconst int f_rows[] = {{{rows}}};\n\
             const int f_columns[] = {{{columns}}};\n\nvoid f(const double *x, double *out)\n{{\n    (void)x;\n"
        ),
        Language::Python => format!(
            "import numpy as np\n\n{legend}\nROWS = [{rows}]\nCOLUMNS = [{columns}]\n\n\ndef f(x):\n    \
             x = np.asarray(x, dtype=np.float64)\n    out = np.empty(({count},) + x.shape[1:])\n"
        ),
    };
    code += &body;
    let end = if language == Language::Python { "" } else { ";" };
    for (index, text) in outputs.iter().enumerate() {
        put!(&mut code, "    out[{index}] = {text}{end}\n");
    }
    code += if language == Language::Python { "    return out" } else { "}" };
    Ok(code)
}

/// The items, each with a comma after it, on lines of their own that start with `margin`.
fn lines(margin: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    let mut text = String::new();
    for (index, item) in items.into_iter().enumerate() {
        if index % ITEMS_PER_LINE == 0 {
            text.push('\n');
            text += margin;
        } else {
            text.push(' ');
        }
        put!(&mut text, "{item},");
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text
}
