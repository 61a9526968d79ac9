//! The classes of LaTeX's commands.

use crate::expr::Func;

/// A command that makes space or sets a style, and so means nothing.
pub(super) fn is_space(name: &str) -> bool {
    #[rustfmt::skip]
    const SPACES: [&str; 25] = [
        " ", "\n", "\t", ",", ";", ":", "!", ">", "quad", "qquad", "space", "enspace", "thinspace", "negthinspace",
        "displaystyle", "textstyle", "scriptstyle", "limits", "nolimits", "nonumber", "notag", "mathopen", "mathclose",
        "allowbreak", "hline",
    ];
    SPACES.contains(&name)
}

/// `\big` and its like, which only set the size of the delimiter after them.
pub(super) fn is_sizing(name: &str) -> bool {
    matches!(name.trim_end_matches(['l', 'r', 'm']), "big" | "Big" | "bigg" | "Bigg")
}

/// A command whose argument is one word.
pub(super) fn is_upright(name: &str) -> bool {
    matches!(name, "mathrm" | "mathit" | "mathsf" | "mathtt" | "text" | "textrm" | "textit" | "mbox" | "operatorname")
}

/// A command that changes only how its argument looks.
pub(super) fn is_font(name: &str) -> bool {
    matches!(name, "mathbf" | "boldsymbol" | "bm" | "mathnormal" | "boxed" | "mathop" | "ensuremath")
}

/// What a command adds to the name of the letter that it marks.
pub(super) fn accent(name: &str) -> Option<&'static str> {
    Some(match name {
        "hat" | "widehat" => "hat",
        "bar" => "bar",
        "tilde" | "widetilde" => "tilde",
        "dot" => "dot",
        "ddot" => "ddot",
        "vec" => "vec",
        "mathcal" => "cal",
        _ => return None,
    })
}

/// Our name of a function.
pub(super) fn function(name: &str) -> Option<&'static str> {
    Some(match name {
        "sgn" => "sign",
        "lg" => "log10",
        "cosec" => "csc",
        "Re" => "re",
        "Im" => "im",
        "gamma" => return None,
        _ => Func::of_name(name)?.name(),
    })
}

pub(super) fn operator(name: &str) -> Option<&'static str> {
    Some(match name {
        "cdot" | "times" | "ast" | "cdotp" | "*" => " * ",
        "div" | "slash" => "/",
        "le" | "leq" | "leqslant" => "<=",
        "ge" | "geq" | "geqslant" => ">=",
        "ne" | "neq" => " !=",
        "lt" => "<",
        "gt" => ">",
        "equiv" | "coloneqq" => "=",
        "vert" | "mid" | "|" | "Vert" => "|",
        _ => return None,
    })
}

/// Why a command that is known is not read.
pub(super) fn refusal(name: &str) -> Option<&'static str> {
    Some(match name {
        "pm" | "mp" => "it stands for two formulas; give each on its own",
        "partial" | "nabla" => "give the function alone to be differentiated",
        "bmod" | "pmod" | "mod" => "write `\\operatorname{mod}(a, b)`",
        "int" | "iint" | "oint" | "lim" => "there is no such operation within a formula",
        "infty" => "it is not a number",
        "dots" | "ldots" | "cdots" | "vdots" | "ddots" => "write out what it stands for",
        "approx" | "sim" => "write `=` for an equation",
        _ => return None,
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Environment {
    Matrix,
    /// An equation on each line.
    Lines,
    /// The same; or with `&`, a value and its condition on each line.
    System,
}

pub(super) fn environment(name: &str) -> Option<Environment> {
    Some(match name.trim_end_matches('*') {
        "matrix" | "pmatrix" | "bmatrix" | "Bmatrix" | "smallmatrix" | "array" => Environment::Matrix,
        "equation" | "displaymath" | "math" | "align" | "aligned" | "alignat" | "alignedat" | "gather" | "gathered"
        | "split" | "multline" | "eqnarray" => Environment::Lines,
        "cases" => Environment::System,
        _ => return None,
    })
}
