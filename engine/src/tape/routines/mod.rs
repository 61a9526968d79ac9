//! What generated code needs before its function: imports, and the routines that its language lacks.
//!
//! The file of each language has its routines in order, each after a line `@ NAME`, with the names of those that it calls.

use super::lower::{Entry, Tape};
use super::operation::Operation;
use super::source::Language;
use crate::hash::HashSet;

const ROUTINES: [&str; 3] = [include_str!("c.txt"), include_str!("rust.txt"), include_str!("python.txt")];

/// Each word in the calls of a tape. No variable may hide one.
pub(super) fn called_names(tape: &Tape, language: Language) -> HashSet<&'static str> {
    let is_call = |entry: &Entry| matches!(entry, Entry::Apply(Operation::Call(_), ..));
    let mut names = HashSet::default();
    if !tape.entries.iter().any(is_call) {
        return names;
    }
    for (entry, uses) in tape.entries.iter().zip(tape.uses()) {
        if let (Entry::Apply(Operation::Call(function), ..), 1..) = (entry, uses) {
            let code = Some(function.row().code[language.column()]).filter(|code| !code.is_empty());
            let own = (language == Language::C).then(|| function.name());
            names.extend(code.or(own).iter().flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_')));
        }
    }
    names
}

pub(super) fn preamble(tape: &Tape, language: Language) -> String {
    let mut needed = called_names(tape, language);
    let mut texts = Vec::new();
    for routine in ROUTINES[language.column()].rsplit("@ ") {
        let Some((names, text)) = routine.split_once('\n') else { continue };
        if names.split(' ').next().is_some_and(|name| needed.contains(name)) {
            needed.extend(names.split(' '));
            texts.push(text);
        }
    }
    texts.push(match language {
        Language::C => "#include <math.h>\n\n",
        Language::Rust => "",
        Language::Python if needed.contains("scipy") => "import numpy as np\nimport scipy.special\n\n",
        Language::Python => "import numpy as np\n\n",
    });
    texts.into_iter().rev().collect()
}
