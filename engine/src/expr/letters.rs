//! The letters outside ASCII that LaTeX has a command for.

/// Each letter with its command. Where a command has two letters, the first is the usual one.
#[rustfmt::skip]
const LETTERS: &[(char, &str)] = &[
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ϵ', "epsilon"), ('ε', "varepsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ϑ', "vartheta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('µ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ϖ', "varpi"), ('ρ', "rho"), ('ϱ', "varrho"), ('σ', "sigma"),
    ('ς', "varsigma"), ('τ', "tau"), ('υ', "upsilon"), ('ϕ', "phi"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"), ('\u{2126}', "Omega"),
    ('ℏ', "hbar"), ('ħ', "hbar"), ('ℓ', "ell"), ('ℵ', "aleph"),
];

/// The command of a letter, without its backslash.
pub(crate) fn command_of(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

/// The commands, which are also the letters' names.
pub(crate) fn letter_names() -> impl Iterator<Item = &'static str> {
    LETTERS.iter().map(|entry| entry.1)
}

pub(crate) fn is_letter_name(word: &str) -> bool {
    letter_names().any(|name| name == word)
}
