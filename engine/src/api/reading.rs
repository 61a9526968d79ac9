//! Reading formulas, and what is known of the text that was read.

use std::ops::Range;

use super::Workspace;
use crate::error::Result;
use crate::expr::{Draft, Expr};
use crate::parse::{Dialect, Part, Slip, parse_rpn};

/// Every method that reads formulas takes the plain notation, with the spellings of textbooks, Mathematica and Python.
/// A text that holds a backslash or `$` is read as LaTeX.
impl Workspace {
    /// Sets whether all later text is LaTeX, even with no backslash or `$` in it.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// assert_eq!(workspace.parse(r"\frac{ab}{2}")?.to_string(), "a*b/2");
    /// assert_eq!(workspace.parse("ab")?.to_string(), "ab");
    /// workspace.always_read_latex(true);
    /// assert_eq!(workspace.parse("ab")?.to_string(), "a*b");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn always_read_latex(&mut self, always: bool) {
        self.scope.always_latex = always;
    }

    /// Reads a formula, and keeps it as written.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Syntax`](crate::ErrorKind::Syntax), with the place of the fault.
    pub fn parse(&mut self, text: &str) -> Result<Expr> {
        self.reading(text, |Self { parser, scope, context, .. }, text| {
            parser.parse(text, scope, Dialect::Formula, &context.budget).map(Draft::seal_new)
        })
    }

    /// Like [`parse`](Self::parse), into the buffers of `target`, which an error leaves as it was.
    pub fn parse_into(&mut self, text: &str, target: &mut Expr) -> Result<()> {
        self.reading(text, |Self { parser, scope, context, .. }, text| {
            parser.parse(text, scope, Dialect::Formula, &context.budget).map(|draft| draft.seal_into(target))
        })
    }

    /// Reads postfix text, as [`Format::Rpn`](crate::Format::Rpn) writes it.
    pub fn parse_rpn(&mut self, text: &str) -> Result<Expr> {
        self.start_reading_plain(text);
        parse_rpn(text, &self.scope, &self.context.budget)
    }

    /// Reads formulas with commas between them, with or without square or curly brackets around them all.
    pub fn parse_list(&mut self, text: &str) -> Result<Vec<Expr>> {
        self.reading(text, |workspace, text| {
            Part::new(text).list().into_iter().map(|item| workspace.read(item, Dialect::Formula)).collect()
        })
    }

    /// Reads the sides of `A = B` or of a longer chain. The first may be such as `f(x)`, with no declaration.
    ///
    /// ```
    /// let sides = grasp_engine::Workspace::new().parse_sides("f(x) = (x + 1)^2")?;
    /// assert_eq!(Vec::from_iter(sides.iter().map(|side| side.to_string())), ["f(x)", "(x + 1)^2"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn parse_sides(&mut self, text: &str) -> Result<Vec<Expr>> {
        self.reading(text, |workspace, text| {
            let sides = Part::new(text).sides_beside_comparisons(true);
            let any_function = workspace.scope.any_function;
            let read = |(index, &side): (usize, &Part<'_>)| {
                workspace.scope.any_function |= index == 0 && sides.len() > 1 && side.is_title();
                let side = workspace.read(side, Dialect::Formula);
                workspace.scope.any_function = any_function;
                side
            };
            sides.iter().enumerate().map(read).collect()
        })
    }

    /// The likely slips in the last text that was read. Declared variables are evidence, and are expected to occur.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// workspace.declare_variable("t")?;
    /// workspace.parse("cost")?;
    /// assert_eq!(workspace.slips()[0].to_string(), "`cost` is read as one name; did you mean `cos(t)`?");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn slips(&self) -> Vec<Slip> {
        self.parser.notes.slips(&self.scope)
    }

    /// The places in the last text at which an unwritten product follows a division. `1/2x` reads as `x/2`, which may
    /// not be what was meant.
    pub fn doubtful_products(&self) -> &[Range<usize>] {
        &self.parser.notes.doubtful
    }

    /// Begins an operation on a text in any notation. `work` gets it in the plain one.
    pub(super) fn reading<T>(&mut self, text: &str, work: impl FnOnce(&mut Self, &str) -> Result<T>) -> Result<T> {
        self.start();
        let reading = self.parser.begin(text, &self.scope, &self.context.budget)?;
        let outcome = work(self, reading.text());
        self.parser.end(reading, outcome)
    }

    /// Begins an operation on a text that cannot be LaTeX.
    pub(super) fn start_reading_plain<'a>(&mut self, text: &'a str) -> Part<'a> {
        self.start();
        self.parser.restart();
        Part::new(text)
    }

    /// Reads one formula of a longer text.
    pub(super) fn read(&mut self, part: Part<'_>, dialect: Dialect<'_>) -> Result<Expr> {
        self.parser.parse_part(part, &self.scope, dialect, &self.context.budget)
    }
}
