//! Passes a table's rows through the workers, in order and in bounded memory, and tells of their faults.

use grasp_engine::Evaluator;

use super::record::{Separator, Splitter};
use super::rows::{Layout, Worker};
use crate::failure::{BAD_INPUT, Failure, Outcome};
use crate::io::source::{Chunk, Source};
use crate::io::{output, pipeline};

/// After this many errors, and as many warnings, the others are only counted.
const MOST_REPORTS: usize = 100;

pub(super) fn run(mut source: Source, layout: &Layout, evaluator: &Evaluator, jobs: usize) -> Outcome {
    let mut errors = 0;
    let mut warnings = 0;
    output::widen_pipe();
    pipeline::run(
        (0..jobs).map(|_| Worker::new(evaluator, layout)).collect(),
        move || whole_records(&mut source, layout.separator),
        |worker, chunk| worker.run(&chunk),
        |(text, reports)| {
            output::emit(text);
            for report in reports {
                let (level, count) = if report.is_error { ("error", &mut errors) } else { ("warning", &mut warnings) };
                *count += 1;
                if *count <= MOST_REPORTS {
                    output::tell(&format!("{level}: line {}: {}\n", report.line, report.message));
                }
            }
        },
    )?;
    if warnings > MOST_REPORTS {
        output::tell(&format!("warning: {} more rows are short or empty\n", warnings - MOST_REPORTS));
    }
    if errors > MOST_REPORTS {
        return Err(Failure::input(format!("{} more rows have faults", errors - MOST_REPORTS)));
    }
    Failure::after_reports(if errors > 0 { BAD_INPUT } else { 0 })
}

/// The next lines, with more if they end within quotes.
fn whole_records(source: &mut Source, separator: Separator) -> Outcome<Option<Chunk>> {
    let Some(mut chunk) = source.next_chunk()? else { return Ok(None) };
    // Where the last record starts, and its line, if it is unfinished.
    let unfinished = |chunk: &Chunk| {
        memchr::memchr(b'"', chunk.text.as_bytes())?;
        let last = Splitter::new(separator).records(&chunk.text, chunk.first_line).last()?;
        last.is_unfinished.then(|| (last.start_in(&chunk.text), last.line))
    };
    while let Some((start, first_line)) = unfinished(&chunk) {
        if start > 0 {
            let rest = Chunk { text: chunk.text.split_off(start), first_line };
            source.put_back(rest);
            break;
        }
        // Doubling keeps the work linear even if a quote is never closed.
        let before = chunk.text.len();
        while chunk.text.len() < 2 * before
            && let Some(more) = source.next_chunk()?
        {
            chunk.text += &more.text;
        }
        source.check_length(chunk.text.len())?;
        if chunk.text.len() == before {
            break;
        }
    }
    Ok(Some(chunk))
}
