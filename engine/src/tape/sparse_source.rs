//! The entries of a sparse matrix as source code: a function from one array to another, and where each entry stands.

use itoa::Buffer;

use super::lower::Tape;
use super::routines;
use super::source::Language;
use super::statements::Statements;
use crate::error::Result;

/// How many items of a list share a line.
const ITEMS_PER_LINE: usize = 12;

pub(super) fn write(tape: &Tape, language: Language, pattern: &[(usize, usize)]) -> Result<String> {
    let inputs = tape.variables.len();
    let statements =
        Statements::new(tape, language, |text, input| text.extend(["x[", Buffer::new().format(input), "]"]))?;
    let count = pattern.len();
    let rows = lines("    ", pattern, |text, place| *text += Buffer::new().format(place.0));
    let columns = lines("    ", pattern, |text, place| *text += Buffer::new().format(place.1));
    let comment = if language == Language::Python { "#" } else { "//" };
    let legend = format!(
        "{comment} out[k] is the entry in the k-th of the rows and the k-th of the columns. x holds:{}",
        lines(&format!("{comment}   "), &tape.variables, |text, name| *text += name).trim_end_matches([',', '\n'])
    );
    let mut code = routines::preamble(tape, language);
    code += &match language {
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
            "{legend}\nconst int f_entries = {count};\nconst int f_rows[] = {{{rows}}};\n\
             const int f_columns[] = {{{columns}}};\n\nvoid f(const double *x, double *out)\n{{\n    (void)x;\n"
        ),
        Language::Python => format!(
            "{legend}\nROWS = [{rows}]\nCOLUMNS = [{columns}]\n\n\n{}def f(x):\n    \
             x = np.asarray(x, dtype=np.float64)\n    out = np.empty(({count},) + x.shape[1:])\n",
            statements.python_decorator()
        ),
    };
    code += &statements.body;
    let end = if language == Language::Python { "\n" } else { ";\n" };
    for (index, &output) in tape.outputs.iter().enumerate() {
        code.extend(["    out[", Buffer::new().format(index), "] = ", statements.text(output), end]);
    }
    code += if language == Language::Python { "    return out" } else { "}" };
    Ok(code)
}

/// The items, each with a comma after it, on lines of their own that start with `margin`.
fn lines<T>(margin: &str, items: impl IntoIterator<Item = T>, put_item: impl Fn(&mut String, T)) -> String {
    let mut text = String::new();
    for (index, item) in items.into_iter().enumerate() {
        if index % ITEMS_PER_LINE == 0 {
            text.push('\n');
            text += margin;
        } else {
            text.push(' ');
        }
        put_item(&mut text, item);
        text.push(',');
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text
}
