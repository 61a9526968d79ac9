//! The library, against worked values and seeded random properties.

mod algebra;
mod analysis;
mod calculus;
mod certainty;
mod combinatorics;
mod equations;
mod functions;
mod generate;
mod library;
mod limits;
mod matrices;
mod models;
mod notation;
mod numeric;
mod rules;
mod sequences;
mod steps;

use grasp_engine::{Expr, Workspace};

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

/// Checks `input => output` lines, and that each output reads back as it is printed.
fn check(cases: &str, work: impl Fn(&mut Workspace, &Expr) -> grasp_engine::Result<Expr>) {
    for (input, wanted) in cases.trim().lines().map(|line| line.trim().split_once(" => ").unwrap()) {
        match (work(&mut Workspace::new(), &expr(input)), wanted.strip_prefix("error: ")) {
            (Err(error), Some(cause)) => assert!(error.to_string().contains(cause), "{input}: {error}"),
            (got, _) => {
                assert_eq!(got.map(|got| got.to_string()).as_deref(), Ok(wanted), "{input}");
                assert_eq!(expr(wanted).to_string(), wanted);
            }
        }
    }
}

#[test]
fn the_fuzz_seeds_hold_their_properties() {
    for (name, property) in grasp_tests::PROPERTIES {
        let seeds = std::fs::read_dir(format!("{}/../fuzz/seeds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let accepted =
            seeds.filter(|seed| property(&std::fs::read_to_string(seed.as_ref().unwrap().path()).unwrap()).is_ok());
        assert!(accepted.count() > 0, "{name}");
    }
}
