//! Recurrences.

use super::Workspace;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::parse::{Dialect, Indexed, Part, sequence_names, without_comments};
use crate::recurrence::{self, ClosedForm, Guess, Method, Recurrence};

/// A start value that clashes with its recurrence, or a leading coefficient that vanishes, is an error of each of these.
impl Workspace {
    /// Reads a recurrence and its start values, with `;` or `,` between them. A term is `a(n)`, `a[n]`, `a_n` or
    /// `a_{n-1}`, with any names.
    pub fn parse_recurrence(&mut self, text: &str) -> Result<Recurrence> {
        match <[_; 1]>::try_from(self.parse_recurrences(text)?) {
            Ok([only]) => Ok(only),
            Err(_) => Err(Error::invalid("expected one recurrence; `parse_recurrences` reads a system")),
        }
    }

    /// The same, or a linear system that couples several sequences. Each then gets a recurrence of its own, by elimination.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let system = workspace.parse_recurrences("a(n) = a(n-1) + b(n-1); b(n) = 2b(n-1); a(0) = 0; b(0) = 1")?;
    /// assert_eq!(workspace.closed_form(&system[0])?.to_string(), "a(n) = 2^n - 1");
    /// assert_eq!(workspace.closed_form(&system[1])?.to_string(), "b(n) = 2^n");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn parse_recurrences(&mut self, text: &str) -> Result<Vec<Recurrence>> {
        self.reading(&without_comments(text), |workspace, text| {
            let whole = Part::new(text);
            let (mut sequences, main) = sequence_names(whole.text, &workspace.scope)
                .ok_or_else(|| whole.error("expected a recurrence such as `a(n) = 2*a(n - 1); a(0) = 1`"))?;
            let parts = workspace.parser.equations(whole);
            if sequences.len() > 1 && parts.len() > 1 {
                let equations = workspace.read_equations(&parts, &sequences)?;
                if let Some(system) = recurrence::uncoupled(&workspace.context, &sequences, &equations)? {
                    return Ok(system);
                }
            }
            let only = [sequences.swap_remove(main)];
            let equations = workspace.read_equations(&parts, &only)?;
            Ok(vec![Recurrence::assemble(&workspace.context, &only[0], equations)?])
        })
    }

    fn read_equations(&mut self, parts: &[Part<'_>], sequences: &[Indexed<'_>]) -> Result<Vec<(Expr, Expr)>> {
        let names = Vec::from_iter(sequences.iter().map(|sequence| sequence.name));
        let mut equations = Vec::new();
        for part in parts {
            let sides = part.chain_of_sides();
            self.parser.notes.has_bare_left_side = !sides[0].text.contains(['(', '[', '{']);
            let mut sides = sides
                .into_iter()
                .map(|side| self.read(side, Dialect::Sequences(&names)))
                .collect::<Result<Vec<_>>>()?;
            // In a chain such as `a(1) = a(2) = 1`, each side is equal to the last.
            let right = sides.split_off(sides.len().max(2) - 1).pop().unwrap_or_default();
            let count = sides.len();
            equations.extend(sides.into_iter().zip(std::iter::repeat_n(right, count)));
        }
        Ok(equations)
    }

    /// A formula for the terms, checked exactly against the recurrence. Missing start values leave `C0`, `C1`, ...
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported), with the reason, if no method here gives one.
    pub fn closed_form(&mut self, recurrence: &Recurrence) -> Result<ClosedForm> {
        recurrence::closed_form(self.start(), recurrence, None)
    }

    /// The closed form by a chosen method, with the worked solution.
    pub fn explain_closed_form(&mut self, recurrence: &Recurrence, method: Method) -> Result<ClosedForm> {
        recurrence::closed_form(self.start(), recurrence, Some(method))
    }

    /// The first terms of any recurrence that defines its next term; see [`Recurrence::index_ratio`] for which they are.
    pub fn terms(&mut self, recurrence: &Recurrence, count: usize) -> Result<Vec<Expr>> {
        recurrence::terms(self.start(), recurrence, count)
    }

    /// One term. With constant coefficients, that takes a logarithmic number of multiplications.
    pub fn nth_term(&mut self, recurrence: &Recurrence, index: &Expr) -> Result<Expr> {
        recurrence::nth(self.start(), recurrence, index)
    }

    /// One term modulo a positive integer, which with constant coefficients allows an index of any size.
    pub fn nth_term_modulo(&mut self, recurrence: &Recurrence, index: &Expr, modulus: &Expr) -> Result<Expr> {
        recurrence::nth_modulo(self.start(), recurrence, index, modulus)
    }

    /// The sum of `a(n)*z^n` from the first index on. If `z` is taken, the variable is `z_`.
    pub fn generating_function(&mut self, recurrence: &Recurrence) -> Result<Expr> {
        recurrence::generating_function(self.start(), recurrence)
    }

    /// The shortest linear recurrence that `terms` obey, where the first has the index `first`. Its coefficients are
    /// constant, or else polynomials in the index.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let terms = workspace.parse_list("1, 3, 7, 15, 31, 63")?;
    /// let guess = workspace.guess(&terms, 1)?;
    /// assert_eq!(guess.recurrence().to_string(), "a(n) = 3*a(n - 1) - 2*a(n - 2); a(1) = 1; a(2) = 3");
    /// assert_eq!(guess.confirmations(), 2);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) if no term is left over to confirm it.
    pub fn guess(&mut self, terms: &[Expr], first: i64) -> Result<Guess> {
        recurrence::guess(self.start(), terms, first)
    }
}
