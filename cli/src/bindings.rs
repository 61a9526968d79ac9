//! Values for variables.

use grasp_engine::Expr;

use crate::failure::{Failure, Outcome};
use crate::options::Options;
use crate::session::Session;

/// The `NAME=VALUE` arguments of a command.
pub struct Bindings<'a>(Vec<(&'a str, Expr)>);

impl<'a> Bindings<'a> {
    pub fn parse(arguments: &[&'a str], options: &Options) -> Outcome<Self> {
        let (mut session, mut bindings) = (Session::new(options, &[])?, Vec::<(&str, Expr)>::new());
        for argument in arguments {
            let (name, value) = argument
                .split_once('=')
                .ok_or_else(|| Failure::usage(format!("expected NAME=VALUE, but found `{argument}`")))?;
            let name = if name.trim() == "π" { "pi" } else { name.trim() };
            if bindings.iter().any(|binding| binding.0 == name) {
                return Err(Failure::usage(format!("`{name}` is given two values")));
            }
            session.read_plain(value).map_err(|failure| failure.in_text(value))?;
            bindings.push((name, session.formula.clone()));
        }
        session.finish();
        Ok(Self(bindings))
    }

    pub fn names(&self) -> Vec<&'a str> {
        self.0.iter().map(|binding| binding.0).collect()
    }

    pub fn pairs(&self) -> Vec<(&'a str, &Expr)> {
        self.0.iter().map(|(name, value)| (*name, value)).collect()
    }
}
