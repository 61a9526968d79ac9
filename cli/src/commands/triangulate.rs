//! `triangulate`.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use clap::{ArgGroup, Args, ValueEnum};
use grasp_engine::{Listing, Triangulation, Triangulations};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::io::{output, progress};
use crate::options::{Options, Style, count, size};
use crate::session::Session;

/// A listing is written in pieces of about this size, which stay in the cache.
const BUFFER: usize = 1 << 17;

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("selection").args(["count", "nth", "rank", "random", "shard"])))]
pub struct Triangulate {
    /// The number of sides
    #[arg(value_name = "N", value_parser = sides)]
    sides: usize,
    /// What to show of each triangulation
    #[arg(long, value_enum, default_value = "triangles")]
    show: Show,
    /// Print only how many there are
    #[arg(long)]
    count: bool,
    /// Only the one of this rank, from 0
    #[arg(long, value_name = "K")]
    nth: Option<String>,
    /// Print the rank of a word such as bb+b+
    #[arg(long, value_name = "WORD")]
    rank: Option<String>,
    /// A uniform sample
    #[arg(long)]
    random: bool,
    /// The seed of --random; the same seed gives the same samples
    #[arg(long, value_name = "S", requires = "random", default_value_t = 0)]
    seed: u64,
    /// How many samples --random draws
    #[arg(long, value_name = "K", requires = "random", value_parser = count, default_value = "1")]
    samples: u64,
    /// Only the I-th of M equal parts of the list, from 1
    #[arg(long, value_name = "I/M", value_parser = shard)]
    shard: Option<(u64, u64)>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Show {
    Triangles,
    Diagonals,
    Word,
    Decomposition,
}

/// A negative number counts as none, so that it gets the same message as any other below three.
fn sides(text: &str) -> Result<usize, String> {
    let (negative, digits) = text.trim().strip_prefix('-').map_or((false, text), |digits| (true, digits));
    size(digits).map(|sides| if negative { 0 } else { sides })
}

fn shard(text: &str) -> Result<(u64, u64), String> {
    let (shard, shards) = text.split_once('/').ok_or("expected I/M, such as 2/8")?;
    Ok((count(shard)?, count(shards)?))
}

impl Triangulate {
    pub fn run(&self, options: &Options) -> Outcome {
        let mut session = Session::new(options, &[])?;
        if self.count || self.rank.is_some() {
            options.allow(&[Style::FORMULAS])?;
            return session
                .answer(self.rank.as_deref().unwrap_or_default(), |session, word| self.number(session, word));
        }
        options.allow(&[&[Style::Text, Style::Json, Style::Svg]])?;
        let workspace = &mut session.workspace;
        let selection = match (&self.nth, self.shard) {
            (Some(text), _) => {
                let rank = workspace.parse(text).map_err(|error| Failure::from(error).in_text(text))?;
                workspace.triangulations_from(self.sides, &rank, 1)
            }
            (_, Some((shard, shards))) => workspace.triangulation_shard(self.sides, shard, shards),
            _ if self.random => workspace.random_triangulations(self.sides, self.seed, self.samples),
            _ => workspace.triangulations(self.sides),
        }?;
        if options.format == Style::Svg {
            let advice = |error| Failure::input(format!("{error} (see --nth, --random, --shard and --show)"));
            output::emit(selection.to_svg().map_err(advice)? + "\n");
        } else {
            self.list(selection, options.format);
        }
        Ok(())
    }

    fn number(&self, session: &mut Session, word: &str) -> Outcome {
        session.result = if self.count {
            session.workspace.count_triangulations(self.sides)?
        } else {
            let triangulation: Triangulation = word.parse()?;
            if triangulation.sides() != self.sides {
                let (found, wanted) = (triangulation.sides(), self.sides);
                return Err(Failure::input(format!(
                    "that is a word of the {found}-gon, not of the {wanted}-gon: it needs N - 1 letters `b`"
                )));
            }
            session.workspace.rank_triangulation(&triangulation)?
        };
        session.put_result();
        Ok(())
    }

    fn list(&self, mut selection: Triangulations, style: Style) {
        let listing = match self.show {
            Show::Triangles => Listing::Triangles,
            Show::Diagonals => Listing::Diagonals,
            Show::Word => Listing::Word,
            Show::Decomposition => Listing::Decomposition,
        };
        let (done, mut buffer) = (AtomicU64::new(0), Vec::new());
        output::widen_pipe();
        progress::watch(
            "triangulations",
            selection.remaining(),
            || done.load(Relaxed),
            || loop {
                buffer.clear();
                let lines = match style {
                    Style::Json => write_json(&mut selection, &mut buffer),
                    _ => selection.write_lines(listing, &mut buffer, BUFFER),
                };
                if lines == 0 {
                    break;
                }
                output::emit(&buffer);
                done.fetch_add(lines, Relaxed);
            },
        );
    }
}

fn write_json(selection: &mut Triangulations, buffer: &mut Vec<u8>) -> u64 {
    let mut lines = 0;
    while buffer.len() < BUFFER
        && let Some(next) = selection.advance()
    {
        let (triangles, diagonals): (Vec<_>, Vec<_>) = (next.triangles().collect(), next.diagonals().collect());
        let [triangles, diagonals] =
            [serde_json::to_string(&triangles), serde_json::to_string(&diagonals)].map(Result::unwrap_or_default);
        let (word, decomposition) = (json!(next.to_string()), json!(next.decomposition()));
        let line = format!(
            "{{\"word\":{word},\"triangles\":{triangles},\"diagonals\":{diagonals},\"decomposition\":{decomposition}}}\n"
        );
        buffer.extend(line.bytes());
        lines += 1;
    }
    lines
}
