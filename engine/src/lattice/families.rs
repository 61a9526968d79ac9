//! Families of polynomials in `y` that are the sections of a lattice.

use super::Lattice;
use crate::error::{Error, Result};

/// The names, the first two sections, and the steps.
const FAMILIES: [(&[&str], &str, &str); 11] = [
    (&["fibonacci"], "0, 1", "(1,1) (2,0)"),
    (&["lucas"], "2, y", "(1,1) (2,0)"),
    (&["pell"], "1, 2y", "2*(1,1) (2,0)"),
    (&["pell-lucas"], "2, 2y", "2*(1,1) (2,0)"),
    (&["fermat"], "1, 3y", "3*(1,1) -2*(2,0)"),
    (&["fermat-lucas"], "2, 3y", "3*(1,1) -2*(2,0)"),
    (&["chebyshev-first", "chebyshev-t", "chebyshev-1", "chebyshev"], "1, y", "2*(1,1) -1*(2,0)"),
    (&["chebyshev-second", "chebyshev-u", "chebyshev-2"], "1, 2y", "2*(1,1) -1*(2,0)"),
    (&["jacobsthal"], "1, 1", "(1,0) 2*(2,1)"),
    (&["jacobsthal-lucas"], "2, 1", "(1,0) 2*(2,1)"),
    (&["morgan-voyce"], "1, y + 2", "2*(1,0) (1,1) -1*(2,0)"),
];

impl Lattice {
    /// The names that [`Workspace::lattice_family`](crate::Workspace::lattice_family) takes.
    pub fn families() -> impl Iterator<Item = &'static str> {
        FAMILIES.iter().map(|family| family.0[0])
    }
}

/// The first sections and the steps, as text. Letter case and hyphens do not matter.
pub(crate) fn family(name: &str) -> Result<(&'static str, &'static str)> {
    let plain = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
    let found = FAMILIES.iter().find(|family| family.0.iter().any(|known| plain(known) == plain(name)));
    let refusal = || {
        Error::invalid(format!(
            "there is no family `{name}`; there are {}",
            Lattice::families().collect::<Vec<_>>().join(", ")
        ))
    };
    found.map(|family| (family.1, family.2)).ok_or_else(refusal)
}
