//! The property of the fuzz target for tables.

use clap::Parser;

use super::marks::Cell;
use super::record::Splitter;
use super::rows::Worker;
use super::{TableOptions, evaluate, header, read_sequence};
use crate::args::Cli;
use crate::io::source::Chunk;
use crate::session::Session;

/// Each row comes out as it went in, with a result after it.
pub fn check_rows_are_kept(text: &str) {
    let text = text.replace('\r', "\n") + "\n";
    let table = TableOptions::default();
    let mut session = Session::new(&Cli::parse_from(["grasp", "man", "--max-steps", "1e7"]).options, &[]).unwrap();
    drop(read_sequence(&text, None, &table, &mut session));

    let body = table.body(&text);
    let Ok(header) = header::find(&body, &["x"]) else { return };
    let Ok(column) = header.column("x", &["x"], "") else { return };
    let inputs = (0..header.record.cells.len()).map(|at| (at == column).then_some(0)).collect();
    let Ok(layout) = evaluate::layout(&header, inputs, &body, &table, &mut session) else { return };
    let chunk = Chunk { text: header.record.rest_of(body.text).to_owned(), first_line: 1 };
    let evaluator = session.workspace.compile(&["x".parse().unwrap()], &["x"]).unwrap();
    let (out, _) = Worker::new(&evaluator, &layout).run(&chunk);

    let value = |cell: &str| match layout.marks.read(cell) {
        Ok(Cell::Number(plain)) => plain.parse::<f64>().ok(),
        _ => None,
    };
    let mut separator = Vec::new();
    layout.separator.put(&mut separator);
    let mut rest = str::from_utf8(&out).unwrap();
    for record in Splitter::new(layout.separator).records(&chunk.text, 1).filter(|record| !record.is_empty_line()) {
        let (added, after) = rest.strip_prefix(record.raw).and_then(|rest| rest.split_once('\n')).unwrap();
        if let Some(result) = value(added.trim_matches([char::from(separator[0]), '"'])) {
            assert_eq!(Some(result), value(&record.cells[column]));
        }
        rest = after;
    }
    assert_eq!(rest, "");
}
