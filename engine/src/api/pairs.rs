//! Pair functions.

use super::Workspace;
use crate::error::{Error, Result};
use crate::expr::{Expr, Postfix, Token};
use crate::pair::{self, BUILT_IN, Letters, is_word, pairing};
use crate::parse::{Dialect, Part};

#[derive(Debug)]
pub(super) struct Pairs {
    letters: Letters,
    sides: [Postfix; 2],
}

/// Terms are built from pairs `<a,b>` and the letters `L R I S D M B A T E C Q`. A word of letters composes them, the
/// rightmost first, and `LRx` is `L(R(x))`.
impl Workspace {
    /// Adds or replaces a letter, given as `X = <Rx,Lx>`, `Xa = <Ra,La>` or `X = SBS`.
    ///
    /// # Errors
    ///
    /// If the letter is `L` or `R`, or the definition holds an unknown letter or a second variable.
    pub fn define_pair_letter(&mut self, definition: &str) -> Result<()> {
        let definition = self.start_reading_plain(definition);
        self.with_pairs(|workspace, pairs| workspace.define_letter(definition, &mut pairs.letters))
    }

    /// Reads a term, and keeps it as written.
    ///
    /// ```
    /// let term = grasp_engine::Workspace::new().parse_pair_term("S<a,L(x)>")?;
    /// assert_eq!(term.to_string(), "S(<a, L(x)>)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn parse_pair_term(&mut self, term: &str) -> Result<Expr> {
        let term = self.start_reading_plain(term);
        self.read_side(term)
    }

    /// The normal form of a term.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// assert_eq!(workspace.pair_reduce("B(<a,<b,c>>)")?.to_string(), "<<a, b>, c>");
    /// assert!(workspace.pair_check("A = SBSBS")?);
    /// assert_eq!(workspace.pair_eval("L(87) + R(87)")?.to_string(), "8");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn pair_reduce(&mut self, term: &str) -> Result<Expr> {
        let term = self.start_reading_plain(term);
        self.with_pairs(|workspace, pairs| workspace.reduce_side(term, &mut pairs.letters))
    }

    /// Whether an equation between two words or terms holds.
    pub fn pair_check(&mut self, equation: &str) -> Result<bool> {
        let equation = self.start_reading_plain(equation);
        let (left, Some(right)) = equation.sides()? else { return Err(equation.error("expected `WORD = WORD`")) };
        self.with_pairs(|workspace, Pairs { letters, sides }| {
            if !is_word(left.text) || !is_word(right.text) {
                return Ok(workspace.reduce_side(left, letters)? == workspace.reduce_side(right, letters)?);
            }
            letters.reduce_word(left.text, &mut sides[0], &workspace.context.budget)?;
            letters.reduce_word(right.text, &mut sides[1], &workspace.context.budget)?;
            Ok(sides[0].tokens() == sides[1].tokens())
        })
    }

    /// The value of a term, which may hold arithmetic, under the pairing `<x,y> = 2^x*(2*y + 1) - 1`.
    pub fn pair_eval(&mut self, term: &str) -> Result<Expr> {
        let reduced = self.pair_reduce(term)?;
        pairing::evaluate(&reduced, &self.context)
    }

    /// The number of a pair of natural numbers.
    pub fn pair_encode(&mut self, x: &Expr, y: &Expr) -> Result<Expr> {
        let context = self.start();
        [x, y].into_iter().try_for_each(|part| pairing::natural(&context.normal(part)?).map(drop))?;
        pairing::encode(x, y, context)
    }

    /// The pair that a natural number stands for, as the expression `<x, y>`.
    pub fn pair_decode(&mut self, number: &Expr) -> Result<Expr> {
        let (x, y) = pairing::decode(&pairing::natural(&self.start().normal(number)?)?);
        Ok(x.join(Token::Pair, &y))
    }

    /// The equations between words of up to `max_length` of `letters`, or of all letters. Each has the earlier word
    /// first, and `I` for the empty word. Those that follow from a shorter one by substitution are left out.
    pub fn pair_identities(&mut self, letters: Option<&str>, max_length: usize) -> Result<Vec<(String, String)>> {
        self.start();
        self.with_pairs(|workspace, pairs| {
            let all = letters.map_or_else(|| pairs.letters.known(), |letters| letters.replace([',', ' '], ""));
            if !is_word(&all) {
                return Err(Error::invalid(format!("expected capital letters such as `ABS`, but found `{all}`")));
            }
            let alphabet: Vec<char> =
                all.char_indices().filter(|&(at, c)| all.find(c) == Some(at)).map(|(_, c)| c).collect();
            pair::identities(&mut pairs.letters, &alphabet, max_length, &workspace.context.budget)
        })
    }

    fn with_pairs<T>(&mut self, work: impl FnOnce(&mut Self, &mut Pairs) -> Result<T>) -> Result<T> {
        let mut pairs = match self.pairs.take() {
            Some(pairs) => pairs,
            None => {
                let (mut letters, mut reader) = (Letters::new(), Self::new());
                Part::new(BUILT_IN)
                    .split(b";")
                    .into_iter()
                    .try_for_each(|text| reader.define_letter(text, &mut letters))?;
                Box::new(Pairs { letters, sides: Default::default() })
            }
        };
        let outcome = work(self, &mut pairs);
        self.pairs = Some(pairs);
        outcome
    }

    /// A word stands for itself applied to `x`.
    fn read_side(&mut self, side: Part<'_>) -> Result<Expr> {
        if is_word(side.text) {
            return Ok(Expr::apply(side.text, &[&Expr::symbol("x")]));
        }
        self.read(side, Dialect::Pairs)
    }

    fn reduce_side(&mut self, side: Part<'_>, letters: &mut Letters) -> Result<Expr> {
        letters.reduce(&self.read_side(side)?, &self.context.budget)
    }

    fn define_letter(&mut self, definition: Part<'_>, letters: &mut Letters) -> Result<()> {
        let malformed = || definition.error("expected a capital letter and its term, as in `X = <Rx,Lx>`");
        let (left, Some(right)) = definition.sides()? else { return Err(malformed()) };
        let name = left.text.bytes().next().filter(u8::is_ascii_uppercase).ok_or_else(malformed)?;
        let variable = left.text[1..].trim_matches(['(', ')', ' ']);
        if variable.starts_with(|c: char| !c.is_lowercase()) {
            return Err(malformed());
        }
        let variable = if variable.is_empty() || is_word(right.text) { "x" } else { variable };
        letters.define(name, variable, &self.read_side(right)?, &self.context.budget)
    }
}
