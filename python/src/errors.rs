//! The engine's errors and warnings as the classes of `grasp.errors`.

use std::ops::Range;

use grasp_engine::{Error, ErrorKind, Reason, Resource, Slip, Warning};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyTuple};

/// An instance of one of those classes, with some attributes set.
fn instance<'py>(
    py: Python<'py>,
    class: &str,
    message: String,
    details: impl IntoPyDict<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import("grasp.errors")?.getattr(class)?.call((message,), Some(&details.into_py_dict(py)?))
}

fn raised(instance: PyResult<Bound<'_, PyAny>>) -> PyErr {
    instance.map_or_else(|failure| failure, PyErr::from_value)
}

pub fn of_class(py: Python<'_>, class: &str, message: impl Into<String>) -> PyErr {
    raised(instance(py, class, message.into(), [("reason", py.None())]))
}

pub fn invalid(py: Python<'_>, message: impl Into<String>) -> PyErr {
    of_class(py, "InvalidError", message)
}

/// `text` is the input, if the error came of reading one.
pub fn of_engine(py: Python<'_>, error: &Error, text: Option<&str>) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Syntax => "ParseError",
        ErrorKind::Invalid => "InvalidError",
        ErrorKind::Undefined => "UndefinedError",
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::Limit(_) => "LimitError",
        _ => "Error",
    };
    let (reason, advice) = cause(error).unzip();
    let message = advice.map_or_else(|| error.to_string(), |advice| format!("{error} ({advice})"));
    let span = text.zip(error.span()).map(|(text, span)| in_characters(text, span));
    raised((reason, text, span).into_pyobject(py).and_then(|values: Bound<'_, PyTuple>| {
        instance(py, class, message, ["reason", "text", "span"].into_iter().zip(values))
    }))
}

/// The name of a cause that the caller can act on, and how.
fn cause(error: &Error) -> Option<(&'static str, &'static str)> {
    Some(match (error.kind(), error.reason()) {
        (ErrorKind::Limit(Resource::Tokens), _) => ("tokens", "raise it with grasp.limits(tokens=...)"),
        (ErrorKind::Limit(Resource::Bits), _) => ("bits", "raise it with grasp.limits(bits=...)"),
        (ErrorKind::Limit(Resource::Steps), _) => ("steps", "raise it with grasp.limits(steps=...)"),
        (_, Some(Reason::UnknownFunction)) => ("unknown_function", "declare it with Expr(text, functions=...)"),
        (_, Some(Reason::NotReal)) => ("not_real", "complex() takes such a value, and solve() has real=True"),
        (_, Some(Reason::NoClosedForm)) => ("no_closed_form", "Recurrence.terms() lists the terms"),
        (_, Some(Reason::NoInverse)) => ("no_inverse", "pinv() gives the Moore-Penrose inverse"),
        (_, Some(Reason::NoExactRoot)) => ("no_exact_root", "try numeric=True"),
        (_, Some(Reason::NeedsInterval)) => ("needs_interval", "try between=(low, high)"),
        (_, Some(Reason::UnknownSign)) => ("unknown_sign", "see grasp.assuming"),
        (_, Some(Reason::NeedsSide)) => ("needs_side", "pass side='left' or side='right'"),
        (_, Some(Reason::NoAntiderivative)) => ("no_antiderivative", "quad() gives the value as a number"),
        _ => return None,
    })
}

/// Python counts characters where the engine counts bytes.
fn in_characters(text: &str, span: Range<usize>) -> (usize, usize) {
    let before = |end: usize| text.char_indices().take_while(|character| character.0 < end).count();
    (before(span.start), before(span.end))
}

pub fn warn(py: Python<'_>, warning: &Warning) -> PyResult<()> {
    let details = [("kind", format!("{:?}", warning.kind()))];
    instance(py, "UnprovedWarning", warning.to_string(), details)?.call_method0("_issue").map(drop)
}

pub fn warn_of_slip(py: Python<'_>, slip: &Slip) -> PyResult<()> {
    let details = [("kind", Some(format!("{:?}", slip.kind()))), ("suggestion", slip.suggestion().map(str::to_owned))];
    instance(py, "SlipWarning", slip.to_string(), details)?.call_method0("_issue").map(drop)
}
