//! `eval --csv`: ties a formula's variables to a table's columns, and starts the stream of its rows.

use std::path::Path;

use grasp_engine::{Expr, Model};

use super::header::{self, Header, without_unit};
use super::marks::{Marks, Sample};
use super::record::{Record, Separator, Splitter};
use super::rows::Layout;
use super::{Body, TableOptions, stream};
use crate::bindings::Bindings;
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::io::output;
use crate::io::source::{Chunk, Source};
use crate::options::Options;
use crate::session::Session;

/// The header and the decimal mark are found from this many first lines.
const OPENING_LINES: usize = 1000;

pub struct Evaluation<'a> {
    pub input: &'a Input,
    pub bindings: &'a Bindings<'a>,
    /// Variables, each with the header or the number of its column.
    pub columns: &'a [(String, String)],
    /// The header of the new column.
    pub result: &'a str,
}

impl Evaluation<'_> {
    pub fn run(&self, path: &Path, table: &TableOptions, options: &Options) -> Outcome {
        let formula = &*self.input.text(options)?;
        let mut source = Source::open(path, options)?;
        let opening = source.peek(|text| text.lines().nth(OPENING_LINES).is_some())?;
        let body = table.body(&opening);
        let assigned = self.columns.iter().map(|column| &*column.0);
        let mut session =
            Session::new(options, &self.bindings.names().into_iter().chain(assigned).collect::<Vec<_>>())?;
        session.is_model = self.input.model().is_some();
        let prepared = self.read_formula(formula, &body, &mut session).and_then(|(model, header)| {
            let variables = model.variables();
            let inputs = self.inputs(&header, &variables)?;
            let evaluator = session.workspace.compile_model_strict(&model, &variables)?;
            let layout = layout(&header, inputs, &body, table, &mut session)?;
            Ok((header, layout, evaluator))
        });
        session.finish();
        let (header, layout, evaluator) = prepared?;

        let mut title = header.record.raw.as_bytes().to_vec();
        layout.separator.put(&mut title);
        title.extend(quoted(self.result, layout.separator).bytes().chain([b'\n']));
        output::emit(title);
        source.put_back(Chunk {
            text: header.record.rest_of(body.text).to_owned(),
            first_line: header.record.next_line(),
        });
        stream::run(source, &layout, &evaluator, options.jobs())
    }

    /// The header may settle how the formula reads, so a first reading only serves to find the header.
    fn read_formula<'a>(&self, formula: &str, body: &Body<'a>, session: &mut Session) -> Outcome<(Model, Header<'a>)> {
        let first_reading = session.workspace.parse_model(formula).unwrap_or_else(|_| Expr::default().into());
        let bound = self.bindings.names();
        let free = first_reading.variables().into_iter().filter(|name| !bound.contains(name));
        let names: Vec<_> = free.map(|name| self.heading(name)).filter(|name| name.parse::<usize>().is_err()).collect();
        let header = header::find(body, &names)?;
        for cell in &header.record.cells {
            // Most headers that are no names are of columns that the formula does not use.
            let _ = session.workspace.declare_variable(without_unit(cell));
        }
        session.expects_variables = false;
        let model = session.read_model(formula).map_err(|failure| failure.in_text(formula))?;
        let variables = model.variables();
        for name in bound
            .into_iter()
            .chain(self.columns.iter().map(|column| &*column.0))
            .filter(|name| !variables.contains(name))
        {
            session.warn(format_args!("`{name}` does not occur in the formula"));
        }
        if header.title_rows > 0 {
            session
                .note(format_args!("the header is on line {}; what stands above it is left out", header.record.line));
        }
        if header.has_row_labels {
            session.note("the rows have one cell more than the header, so the first is taken as a label");
        }
        Ok((model.with_values(&self.bindings.pairs())?, header))
    }

    /// What the column of a variable goes by.
    fn heading<'a>(&'a self, variable: &'a str) -> &'a str {
        self.columns.iter().rfind(|column| column.0 == variable).map_or(variable, |column| &column.1)
    }

    /// For each column, the index of the variable that it feeds.
    fn inputs(&self, header: &Header<'_>, variables: &[&str]) -> Outcome<Vec<Option<usize>>> {
        let mut inputs = vec![None; header.record.cells.len()];
        for (input, name) in variables.iter().enumerate() {
            let remedy = format!(" (give {name}=VALUE or --column {name}=HEADER, or see --separator)");
            if inputs[header.column(self.heading(name), variables, &remedy)?].replace(input).is_some() {
                let line = header.record.line;
                return Err(Failure::input(format!(
                    "line {line}: one column would serve `{name}` and another variable; use one name for both, or see --column"
                )));
            }
        }
        if header.record.cells.iter().any(|cell| cell == self.result) {
            return Err(Failure::input(format!(
                "the table already has a column `{}`; name the new one with --as",
                self.result
            )));
        }
        Ok(inputs)
    }
}

pub(super) fn layout(
    header: &Header<'_>,
    inputs: Vec<Option<usize>>,
    body: &Body<'_>,
    table: &TableOptions,
    session: &mut Session,
) -> Outcome<Layout> {
    let rows = header.record.rest_of(body.text);
    // One column shows no separator. A comma outside quotes is then within a number, and so cannot be one.
    let is_lone = inputs.len() == 1 && body.separator.is_none();
    let has_bare_comma = || rows.lines().any(|line| line.contains(',') && !line.contains('"'));
    let separator = match is_lone {
        true if has_bare_comma() => Separator::SEMICOLON,
        true => Separator::COMMA,
        false => header.separator,
    };
    let records: Vec<Record<'_>> =
        Splitter::new(separator).records(rows, header.record.next_line()).take(OPENING_LINES).collect();
    let mut samples = Vec::new();
    for record in records.iter().filter(|record| record.cells.len() <= inputs.len()) {
        let cells = record.cells.iter().zip(&inputs);
        samples.extend(cells.map(|(text, input)| Sample { text, line: record.line, is_read: input.is_some() }));
    }
    let marks = Marks::find(table.decimal, (!is_lone).then_some(separator), &samples, session)?;
    Ok(Layout { separator, marks, inputs, names: header.record.cells.clone() })
}

fn quoted(cell: &str, separator: Separator) -> String {
    let mark = if let Separator::Mark(mark) = separator { char::from(mark) } else { ' ' };
    if cell.contains([mark, '"', '\n']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.to_owned() }
}
