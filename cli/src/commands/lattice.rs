//! `lattice`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use grasp_engine::{Counts, Lattice, Region, Workspace};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::options::{Options, Style, count};
use crate::render;
use crate::session::{self, Session};

/// The corner of the table that is drawn if none is given, by the dimension.
const PICTURED: [&[i64]; 3] = [&[8], &[6, 6], &[3, 3, 2]];

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("source").args(["steps_text", "family", "file"]).required(true)))]
#[command(group(ArgGroup::new("result").args(["gf", "section", "count", "table"])))]
pub struct Paths {
    /// Weighted steps, such as '(1,0) (0,1) 2*(1,1)'
    #[arg(value_name = "STEPS")]
    steps_text: Vec<String>,
    #[arg(long, value_name = "NAME", help = family_help())]
    family: Option<String>,
    /// Read one set of steps per line from a file, or from standard input for `-`
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
    /// The variable along which sections are taken [default: the first]
    #[arg(long, value_name = "VAR")]
    along: Option<String>,
    /// The first sections, as 'F0; F1'
    #[arg(long, value_name = "SECTIONS")]
    start: Option<String>,
    /// Print only the generating function
    #[arg(long)]
    gf: bool,
    /// Print only this section, from 0
    #[arg(long, value_name = "K", value_parser = count)]
    section: Option<u64>,
    /// Print the number of paths to a point, such as 3,3
    #[arg(long, value_name = "POINT", value_parser = point)]
    count: Option<Point>,
    /// Print the numbers of paths to all points up to a corner, a row for each x
    #[arg(long, value_name = "CORNER", value_parser = point)]
    table: Option<Point>,
    /// Count only paths that keep y <= x
    #[arg(long, conflicts_with_all = ["gf", "section", "steps"])]
    below_diagonal: bool,
    /// Show the derivation of the sections
    #[arg(long, conflicts_with_all = ["count", "table"])]
    steps: bool,
}

#[derive(Clone, Debug)]
struct Point(Vec<i64>);

fn point(text: &str) -> Result<Point, String> {
    let coordinates = text.trim().trim_matches(['(', ')']).split(',').map(|coordinate| coordinate.trim().parse());
    coordinates
        .collect::<Result<_, _>>()
        .map(Point)
        .map_err(|_| "expected whole numbers with commas between them, such as 3,3".into())
}

fn family_help() -> String {
    format!("A family of polynomials in place of the steps: {}", Lattice::families().collect::<Vec<_>>().join(", "))
}

impl Paths {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(match self {
            Self { steps: true, .. } => &[Style::STEPS],
            Self { gf: true, .. } | Self { section: Some(_), .. } => &[Style::FORMULAS],
            Self { table: Some(_), .. } => &[Style::STEPS, &[Style::Csv, Style::Svg]],
            _ => &[Style::FORMULAS, &[Style::Svg]],
        })?;
        if self.below_diagonal && self.count.is_none() && self.table.is_none() && options.format != Style::Svg {
            return Err(Failure::usage("--below-diagonal goes with --count, --table or --format svg"));
        }
        session::run_either(
            self.file.as_deref(),
            &self.steps_text.join(" "),
            options,
            || Session::new(options, &[]),
            |session, text| {
                let mut lattice = match &self.family {
                    Some(name) => session.workspace.lattice_family(name)?,
                    None => session.read_with(text, Workspace::parse_lattice)?,
                };
                if let Some(variable) = &self.along {
                    lattice = lattice.along(variable)?;
                }
                if let Some(text) = &self.start {
                    let sections = session.workspace.parse_list(&text.replace(';', ","));
                    lattice = lattice.starting_with(sections.map_err(|error| Failure::from(error).in_text(text))?);
                }
                self.answer(session, &lattice)
            },
        )
    }

    fn answer(&self, session: &mut Session, lattice: &Lattice) -> Outcome {
        let (workspace, region) =
            (&mut session.workspace, if self.below_diagonal { Region::BelowDiagonal } else { Region::Everywhere });
        if self.steps {
            let explanation = workspace.explain_sections(lattice, self.section)?;
            session.put_explanation(&explanation);
        } else if session.style == Style::Svg {
            let dimension = lattice.variables().len();
            let corner = self.table.as_ref().or(self.count.as_ref()).map_or_else(
                || PICTURED.get(dimension - 1).map_or(vec![0; dimension], |corner| corner.to_vec()),
                |corner| corner.0.clone(),
            );
            session.out += &lattice.to_svg(&workspace.path_table(lattice, &corner, region)?)?;
        } else if let Some(corner) = &self.table {
            let counts = workspace.path_table(lattice, &corner.0, region)?;
            put_table(session, &counts);
        } else {
            session.result = match (&self.count, self.section) {
                (Some(point), _) => workspace.count_paths(lattice, &point.0, region)?,
                (_, Some(index)) => workspace.section(lattice, index)?,
                _ if self.gf => workspace.lattice_generating_function(lattice)?,
                _ => return put_summary(session, lattice),
            };
            session.put_result();
        }
        Ok(())
    }
}

fn put_summary(session: &mut Session, lattice: &Lattice) -> Outcome {
    let (function, recurrence) =
        (session.workspace.lattice_generating_function(lattice)?, session.workspace.section_recurrence(lattice)?);
    if session.style == Style::Json {
        session
            .put_json(&json!({ "generating_function": session.json(&function), "recurrence": recurrence.to_string() }));
    } else {
        session.put(&function);
        session.out += session.separator();
        session.put_recurrence(&recurrence);
    }
    Ok(())
}

/// The last coordinate runs along a row. Above two dimensions, text has a blank line between layers.
fn put_table(session: &mut Session, counts: &Counts) {
    let lengths: Vec<usize> = counts.corner().iter().map(|&last| last as usize + 1).collect();
    let rows: Vec<_> = counts.values().chunks(lengths[lengths.len() - 1]).collect();
    match session.style {
        Style::Json => {
            let cells: Vec<Value> =
                counts.values().iter().map(|count| session.shown(count).to_string().into()).collect();
            let nested = lengths[1..]
                .iter()
                .rfold(cells, |cells, &length| cells.chunks(length).map(|row| row.to_vec().into()).collect());
            session.put_json(&nested.into());
        }
        Style::Text if session.separator() == "\n" => {
            let text = render::aligned(
                &rows
                    .iter()
                    .map(|row| row.iter().map(|count| session.shown(count).to_string()).collect())
                    .collect::<Vec<_>>(),
            );
            let layer = lengths.len().checked_sub(2).map_or(1, |axis| lengths[axis]);
            session.out += &text
                .lines()
                .collect::<Vec<_>>()
                .chunks(layer)
                .map(|layer| layer.join("\n"))
                .collect::<Vec<_>>()
                .join("\n\n");
        }
        _ => session.put_rows(&rows),
    }
}
