//! What is taken to be true of the variables.

use crate::caveat::Condition;
use crate::expr::Signs;

/// Made by `decide`, which works out the signs of the variables from the conditions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    /// Each with its expression in normal form.
    pub conditions: Vec<Condition>,
    /// The variables that are not just any real number. A later entry overrides an earlier one.
    pub variables: Vec<(String, Signs)>,
}

impl Assumptions {
    #[inline]
    pub fn signs_of(&self, variable: &str) -> Signs {
        self.variables.iter().rfind(|entry| entry.0 == variable).map_or(Signs::REAL, |entry| entry.1)
    }

    /// With a variable of which nothing is known but `signs`, in place of any that had its name.
    pub fn with_new_variable(&self, name: &str, signs: Signs) -> Self {
        let mut assumptions = self.clone();
        assumptions.conditions.retain(|condition| !condition.expr().holds(name));
        assumptions.variables.push((name.to_owned(), signs));
        assumptions
    }
}
