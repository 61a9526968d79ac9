//! Points of the extended real line, and the ways to approach them.

use std::fmt;

use crate::algebra::decide;
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::{Expr, Signs};
use crate::print::Format;
use crate::rewrite::Context;

/// A value, or one of the two ends of the real line. `Display` writes those as `inf` and `-inf`.
///
/// ```
/// use grasp_engine::{Extended, Workspace};
///
/// let limit = Workspace::new().limit(&"1/x^2".parse()?, "x", &0.into(), None)?;
/// assert_eq!(limit, Extended::Infinity);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(clippy::large_enum_variant, reason = "most are finite")]
pub enum Extended {
    /// `-inf`
    NegativeInfinity,
    /// An ordinary value.
    Finite(Expr),
    /// `inf`
    Infinity,
}

/// The side from which a point is approached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Through lower values.
    Left,
    /// Through higher values.
    Right,
}

impl Extended {
    /// The value, unless it is infinite.
    ///
    /// ```
    /// use grasp_engine::Extended;
    ///
    /// assert_eq!(Extended::from(2).finite(), Some(&2.into()));
    /// assert_eq!(Extended::Infinity.finite(), None);
    /// ```
    pub fn finite(&self) -> Option<&Expr> {
        if let Self::Finite(value) = self { Some(value) } else { None }
    }

    /// The text in one of the notations.
    ///
    /// ```
    /// assert_eq!(grasp_engine::Extended::Infinity.format(grasp_engine::Format::Latex), r"\infty");
    /// ```
    pub fn format(&self, format: Format) -> String {
        match (self, format) {
            (Self::Finite(value), _) => value.format(format),
            (Self::Infinity, Format::Latex) => r"\infty".to_owned(),
            (Self::NegativeInfinity, Format::Latex) => r"-\infty".to_owned(),
            _ => self.written().format(format),
        }
    }

    /// With the name `inf`, as steps show it.
    pub(crate) fn written(&self) -> Expr {
        match self {
            Self::NegativeInfinity => -Expr::symbol("inf"),
            Self::Finite(value) => value.clone(),
            Self::Infinity => Expr::symbol("inf"),
        }
    }

    /// The infinity that a text names, if it does.
    pub(crate) fn of_word(text: &str) -> Option<Self> {
        let text = text.trim_matches(['$', ' ']);
        let word = text.strip_prefix(['+', '-', '−']).unwrap_or(text).trim_start();
        let is_infinite =
            ["inf", "infty", "infinity", "oo", "∞", r"\infty"].iter().any(|name| name.eq_ignore_ascii_case(word));
        is_infinite.then(|| Self::infinite(!text.starts_with(['-', '−'])))
    }

    pub(crate) fn infinite(is_positive: bool) -> Self {
        if is_positive { Self::Infinity } else { Self::NegativeInfinity }
    }

    pub(crate) fn signs(&self, context: &Context) -> Result<Signs> {
        match self {
            Self::NegativeInfinity => Ok(Signs::NEGATIVE),
            Self::Finite(value) => decide::signs(context, value),
            Self::Infinity => Ok(Signs::POSITIVE),
        }
    }

    pub(crate) fn negated(&self) -> Self {
        match self {
            Self::Finite(value) => Self::Finite(-value),
            _ => Self::infinite(*self != Self::Infinity),
        }
    }

    /// In normal form, if it can be a value of the variable.
    pub(crate) fn checked(&self, context: &Context, name: &str) -> Result<Self> {
        let Self::Finite(value) = self else { return Ok(self.clone()) };
        decide::check_defined(context, value, &[], false)?;
        if value.holds(name) {
            return Err(Error::invalid(format!("`{}` must not depend on `{name}`", value.view().excerpt())));
        } else if value.is_complex_by_form() && !decide::signs(context, value)?.is(Signs::REAL)
            || decide::signs(context, value)? == Signs::NOT_REAL
        {
            return Err(Error::invalid(format!("`{name}` is real, and `{}` is not", value.view().excerpt())));
        }
        context.normal(value).map(Self::Finite)
    }
}

impl<T: Into<Expr>> From<T> for Extended {
    fn from(value: T) -> Self {
        Self::Finite(value.into())
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.format(Format::Text))
    }
}

/// A variable on its way to a point, which is a positive `t` on its way to zero.
#[derive(Clone, Copy)]
pub(super) struct Approach<'a> {
    pub name: &'a str,
    /// `None` for infinity.
    pub centre: Option<&'a Expr>,
    /// The variable is `centre + sign*t`, or else `sign/t`.
    pub sign: i64,
}

impl<'a> Approach<'a> {
    /// A finite point is approached from the right unless `side` says otherwise.
    pub fn new(name: &'a str, point: &'a Extended, side: Option<Side>) -> Result<Self> {
        let sign = match (point, side) {
            (Extended::Infinity, Some(Side::Right)) | (Extended::NegativeInfinity, Some(Side::Left)) => {
                return Err(Error::invalid(format!("{point} cannot be approached from that side")));
            }
            (Extended::NegativeInfinity, _) | (Extended::Finite(_), Some(Side::Left)) => -1,
            _ => 1,
        };
        Ok(Self { name, centre: point.finite(), sign })
    }

    pub fn mirrored(self) -> Self {
        Self { sign: -self.sign, ..self }
    }

    /// The variable, with its own name standing for `1/t`.
    pub fn by_large_variable(self) -> Expr {
        let large = Expr::symbol(self.name);
        self.centre.map_or_else(|| self.sign * &large, |centre| centre + self.sign / &large)
    }

    /// That the variable lies on this side of the centre.
    pub fn condition(self) -> Option<Condition> {
        let offset = Expr::tidy_sum([Expr::symbol(self.name), self.centre?.negated()]);
        Some(Condition::new(offset, if self.sign > 0 { Relation::Positive } else { Relation::Negative }))
    }
}

impl fmt::Display for Approach<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = self.centre.map_or(Extended::infinite(self.sign > 0), Extended::from);
        write!(f, "{} = {}", self.name, point.written().view().excerpt())
    }
}
