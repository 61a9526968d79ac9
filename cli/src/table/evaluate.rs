//! Streams a table through a compiled formula, and appends the result to each row.

use std::ops::Range;
use std::path::Path;

use grasp_engine::{Evaluator, Expr};

use super::{Decimal, Record, Splitter, TableOptions, header};
use crate::args::Options;
use crate::commands::Bindings;
use crate::failure::{BAD_INPUT, Failure, Outcome};
use crate::input::Input;
use crate::io::source::{Chunk, Source};
use crate::io::{output, pipeline};
use crate::render::double;
use crate::session::Session;

/// The decimal mark is detected from this many first lines.
const OPENING_LINES: usize = 1000;

/// After this many faulty rows, the others are only counted.
const MOST_REPORTS: usize = 100;

/// How the rows are read.
struct Layout {
    separator: u8,
    decimal: Decimal,
    /// For each column, the input that it feeds.
    inputs: Vec<Option<usize>>,
    names: Vec<String>,
}

pub fn run(
    path: &Path,
    input: &Input,
    bindings: &Bindings<'_>,
    column: &str,
    table: &TableOptions,
    options: &Options,
) -> Outcome {
    let formula = &*input.text(options)?;
    let mut source = Source::open(path, options)?;
    let opening = source.peek(|text| text.lines().nth(OPENING_LINES).is_some())?;
    let bound = bindings.names();
    let mut session = Session::new(options, &bound)?;
    session.is_model = input.model().is_some();
    // The header may settle how the formula reads, so a first reading only serves to find the header.
    let first_reading = session.workspace.parse_model(formula).unwrap_or_else(|_| Expr::default().into());
    let header = header::find(
        &opening,
        &first_reading.variables().into_iter().filter(|name| !bound.contains(name)).collect::<Vec<_>>(),
        table,
    )?;
    header.record.cells.iter().for_each(|cell| drop(session.workspace.declare_variable(cell)));
    let model = session.read_model(formula).map_err(|failure| failure.in_text(formula))?;
    let model = model.with_values(&bindings.pairs())?;
    let variables = model.variables();
    let mut inputs = vec![None; header.record.cells.len()];
    for (input, name) in variables.iter().enumerate() {
        if inputs[header.column(name, &variables)?].replace(input).is_some() {
            return Err(Failure::input(format!(
                "line {}: one column would serve `{name}` and another variable; rename it",
                header.record.line
            )));
        }
    }
    if header.record.cells.iter().any(|cell| cell == column) {
        return Err(Failure::input(format!("the table already has a column `{column}`; name the new one with --as")));
    }
    let evaluator = session.workspace.compile_model_strict(&model, &variables)?;
    if header.title_rows > 0 {
        session.note(format_args!("the header is on line {}; what stands above it is left out", header.record.line));
    }
    session.finish();

    let (body, separator) = (opening.get(header.end..).unwrap_or_default(), header.separator);
    let first_line = header.record.line + 1 + header.record.raw.matches('\n').count();
    let decimal = table.decimal.map_or_else(|| detect_decimal(body, first_line, separator, &inputs), Ok)?;
    let layout = Layout { separator, decimal, inputs, names: header.record.cells.clone() };
    let needs_quotes = column.contains([char::from(separator), '"', '\n']);
    let title = if needs_quotes { format!("\"{}\"", column.replace('"', "\"\"")) } else { column.to_owned() };
    output::emit(format!("{}{}{title}\n", header.record.raw, char::from(separator)));
    source.put_back(Chunk { text: body.to_owned(), first_line });
    stream(source, &layout, &evaluator, variables.len(), options.jobs())
}

/// The columns that are read tell first, and then the others.
fn detect_decimal(body: &str, first_line: usize, separator: u8, inputs: &[Option<usize>]) -> Outcome<Decimal> {
    let records: Vec<Record<'_>> = Splitter::new(separator).records(body, first_line).take(OPENING_LINES).collect();
    let cells = |wanted: bool| {
        let of_record = move |record: &'_ Record<'_>| -> Vec<(usize, String)> {
            record
                .cells
                .iter()
                .zip(inputs)
                .filter(|cell| cell.1.is_some() == wanted)
                .map(|cell| (record.line, cell.0.clone()))
                .collect()
        };
        records.iter().flat_map(of_record).collect::<Vec<_>>()
    };
    let (read, others) = (cells(true), cells(false));
    let detect = |cells: &[(usize, String)]| Decimal::detect(separator, cells.iter().map(|cell| (cell.0, &*cell.1)));
    if read.iter().any(|cell| cell.1.contains(['.', ','])) || separator == b',' {
        detect(&read)
    } else {
        detect(&others).or_else(|_| detect(&[]))
    }
}

fn stream(mut source: Source, layout: &Layout, evaluator: &Evaluator, inputs: usize, jobs: usize) -> Outcome {
    let worker = |_| Worker::new(evaluator, layout.separator, inputs);
    let (mut splitter, mut faults) = (Splitter::new(layout.separator), 0);
    output::widen_pipe();
    pipeline::run(
        (0..jobs).map(worker).collect(),
        move || whole_records(&mut source, &mut splitter),
        |worker, chunk| worker.run(&chunk, layout),
        |(text, reports)| {
            output::emit(text);
            reports
                .iter()
                .take(MOST_REPORTS.saturating_sub(faults))
                .for_each(|(line, message)| output::tell(&format!("error: line {line}: {message}\n")));
            faults += reports.len();
        },
    )?;
    if faults > MOST_REPORTS {
        return Err(Failure::input(format!("{} more rows have faults", faults - MOST_REPORTS)));
    }
    Failure::after_reports(if faults > 0 { BAD_INPUT } else { 0 })
}

/// The next lines, with more if they end within quotes.
fn whole_records(source: &mut Source, splitter: &mut Splitter) -> Outcome<Option<Chunk>> {
    let Some(mut chunk) = source.next_chunk()? else { return Ok(None) };
    while memchr::memchr(b'"', chunk.text.as_bytes()).is_some()
        && splitter.records(&chunk.text, 0).any(|record| record.is_unfinished)
    {
        // Doubling keeps the work linear even if a quote is never closed.
        let (before, wanted) = (chunk.text.len(), chunk.text.len() * 2);
        while chunk.text.len() < wanted
            && let Some(more) = source.next_chunk()?
        {
            chunk.text += &more.text;
        }
        source.check_length(chunk.text.len())?;
        let last = splitter
            .records(&chunk.text, chunk.first_line)
            .last()
            .filter(|last| last.is_unfinished && last.line > chunk.first_line);
        if let Some((start, first_line)) =
            last.map(|last| (last.raw.as_ptr().addr() - chunk.text.as_ptr().addr(), last.line))
        {
            source.put_back(Chunk { text: chunk.text.split_off(start), first_line });
        } else if chunk.text.len() == before {
            break;
        }
    }
    Ok(Some(chunk))
}

struct Row {
    text: Range<usize>,
    line: usize,
    /// The separators that a short row lacks.
    padding: usize,
    is_complete: bool,
}

struct Worker {
    evaluator: Evaluator,
    splitter: Splitter,
    columns: Vec<Vec<f64>>,
    rows: Vec<Row>,
    results: Vec<f64>,
}

impl Worker {
    fn new(evaluator: &Evaluator, separator: u8, inputs: usize) -> Self {
        Self {
            evaluator: evaluator.clone(),
            splitter: Splitter::new(separator),
            columns: vec![Vec::new(); inputs],
            rows: Vec::new(),
            results: Vec::new(),
        }
    }

    /// Gives the rows with their results, and the faults with their lines.
    fn run(&mut self, chunk: &Chunk, layout: &Layout) -> (Vec<u8>, Vec<(usize, String)>) {
        let (bytes, mut faults, mut at, mut line) = (chunk.text.as_bytes(), Vec::new(), 0, chunk.first_line);
        self.rows.clear();
        self.columns.iter_mut().for_each(Vec::clear);
        while at < bytes.len() {
            if let Some(end) = self.plain_row(bytes, at, layout) {
                self.rows.push(Row { text: at..end, line, padding: 0, is_complete: true });
                (at, line) = (end + 1, line + 1);
                continue;
            }
            self.columns.iter_mut().for_each(|column| column.truncate(self.rows.len()));
            let record = self.splitter.record(&chunk.text[at..], line);
            if record.cells.len() > 1 || !record.is_blank() {
                let is_complete =
                    self.any_row(&record, layout).map_err(|message| faults.push((line, message))) == Ok(true);
                self.columns.iter_mut().for_each(|column| column.resize(self.rows.len() + 1, 0.0));
                let padding = layout.inputs.len().saturating_sub(record.cells.len());
                self.rows.push(Row { text: at..at + record.raw.len(), line, padding, is_complete });
            }
            (at, line) = (at + record.raw.len() + 1, line + 1 + record.raw.matches('\n').count());
        }
        self.results.resize(self.rows.len(), 0.0);
        let columns: Vec<&[f64]> = self.columns.iter().map(Vec::as_slice).collect();
        if let Err(error) = self.evaluator.eval_columns(&columns, &mut [&mut self.results]) {
            faults.push((chunk.first_line, error.to_string()));
        }
        let text = self.write(bytes, layout, &mut faults);
        faults.sort_by_key(|fault| fault.0);
        (text, faults)
    }

    /// Reads a row with no quotes, spaces or decimal commas, and gives its end.
    #[inline]
    fn plain_row(&mut self, bytes: &[u8], start: usize, layout: &Layout) -> Option<usize> {
        let mut at = start;
        for (column, input) in layout.inputs.iter().enumerate() {
            let rest = bytes.get(at..)?;
            let length = match *input {
                Some(input) => {
                    let (value, length) =
                        fast_float2::parse_partial::<f64, _>(rest).ok().filter(|parsed| parsed.0.is_finite())?;
                    self.columns[input].push(value);
                    Some(length)
                        .filter(|&length| layout.decimal == Decimal::Point || !rest[..length].contains(&b'.'))?
                }
                None => memchr::memchr3(layout.separator, b'\n', b'"', rest)?,
            };
            let wanted = if column + 1 == layout.inputs.len() { b'\n' } else { layout.separator };
            at += Some(length + 1).filter(|_| rest.get(length) == Some(&wanted))?;
        }
        Some(at - 1).filter(|&end| end > start)
    }

    /// Says whether the row has all its inputs.
    fn any_row(&mut self, record: &Record<'_>, layout: &Layout) -> Result<bool, String> {
        let (found, wanted) = (record.cells.len(), layout.inputs.len());
        if record.is_unfinished {
            return Err("a quote is never closed".to_owned());
        } else if found > wanted {
            return Err(format!("the row has {found} cells, but the header has {wanted}; see --separator"));
        }
        let mut is_complete = true;
        for (column, input) in layout.inputs.iter().enumerate().filter_map(|(column, input)| Some((column, (*input)?)))
        {
            let (name, cell) = (&layout.names[column], record.cells.get(column).map(String::as_str));
            match cell.map(|cell| (cell, layout.decimal.read(cell))) {
                None => return Err(format!("the row ends before the column `{name}`")),
                Some(("", _)) => is_complete = false,
                Some((_, Some(value))) => self.columns[input].push(value),
                Some((cell, None)) => {
                    let advice = if layout.decimal.other().read(cell).is_some() {
                        " with this table's decimal mark; see --decimal"
                    } else {
                        ""
                    };
                    return Err(format!(
                        "`{}` in the column `{name}` is not a number{advice}",
                        cell.chars().take(60).collect::<String>()
                    ));
                }
            }
        }
        Ok(is_complete)
    }

    fn write(&self, bytes: &[u8], layout: &Layout, faults: &mut Vec<(usize, String)>) -> Vec<u8> {
        let (mut out, mut buffer) = (Vec::with_capacity(bytes.len() + 26 * self.rows.len()), zmij::Buffer::new());
        for (row, &value) in self.rows.iter().zip(&self.results) {
            out.extend_from_slice(&bytes[row.text.clone()]);
            (0..=row.padding).for_each(|_| out.push(layout.separator));
            match layout.decimal {
                _ if !row.is_complete => {}
                _ if !value.is_finite() => {
                    out.extend_from_slice(b"NaN");
                    faults.push((row.line, "the result is undefined, not real, or too large for a double".to_owned()));
                }
                Decimal::Point => out.extend_from_slice(double(value, &mut buffer).as_bytes()),
                Decimal::Comma => {
                    let (text, quote) = (double(value, &mut buffer), if layout.separator == b',' { "\"" } else { "" });
                    out.extend(
                        quote
                            .bytes()
                            .chain(text.bytes().map(|byte| if byte == b'.' { b',' } else { byte }))
                            .chain(quote.bytes()),
                    );
                }
            }
            out.push(b'\n');
        }
        out
    }
}

/// The property of the fuzz target: each row that is not blank comes out as it went in, with a result after it.
#[cfg(fuzzing)]
pub fn check_rows_are_kept(text: &str) {
    let (text, options) = (text.replace('\r', "\n") + "\n", TableOptions { separator: None, decimal: None });
    let Ok(header) = header::find(&text, &["x"], &options) else { return };
    let (Ok(column), separator) = (header.column("x", &["x"]), header.separator) else { return };
    let inputs: Vec<_> = (0..header.record.cells.len()).map(|at| (at == column).then_some(0)).collect();
    let chunk = Chunk { text: text.get(header.end..).unwrap_or_default().to_owned(), first_line: 1 };
    let Ok(decimal) = detect_decimal(&chunk.text, 1, separator, &inputs) else { return };
    let evaluator = grasp_engine::Workspace::new().compile(&["x".parse().unwrap()], &["x"]).unwrap();
    let (out, _) = Worker::new(&evaluator, separator, 1)
        .run(&chunk, &Layout { separator, decimal, inputs, names: header.record.cells });
    let mut rest = str::from_utf8(&out).unwrap();
    for record in
        Splitter::new(separator).records(&chunk.text, 1).filter(|record| record.cells.len() > 1 || !record.is_blank())
    {
        let (added, after) = rest.strip_prefix(record.raw).and_then(|rest| rest.split_once('\n')).unwrap();
        if let Some(result) = decimal.read(added.trim_matches([char::from(separator), '"'])) {
            assert_eq!(Some(result), decimal.read(&record.cells[column]));
        }
        rest = after;
    }
    assert_eq!(rest, "");
}
