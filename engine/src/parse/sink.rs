//! What the parser writes to. It tells of each operand and operator in postfix order.

use std::ops::Range;

use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Draft, Func, Tables, Token};

/// A *chain* is a run of terms joined by `+ -`, or of factors joined by `* /`. A sink may take it as binary operators, in
/// [`join`](Self::join), or as a whole when it ends.
pub(crate) trait Sink {
    /// Where the names and the large numbers of tokens are kept.
    fn tables(&mut self) -> &mut Tables;

    /// Refuses to go on, with so many operators or brackets pending.
    fn check_size(&self, pending: usize, budget: &Budget) -> Result<()>;

    fn leaf(&mut self, token: Token) -> Result<()>;

    /// Any operator or call that is no link of a chain.
    fn apply(&mut self, token: Token) -> Result<()>;

    /// Raises the last operand to a natural number.
    #[inline(always)]
    fn raise(&mut self, exponent: i32) -> Result<()> {
        self.leaf(Token::int(exponent))?;
        self.apply(Token::Pow)
    }

    /// The last operand follows this operator in its chain. If it is a bracket that was not ended, it has `width` terms.
    fn join(&mut self, operator: Token, width: u32) -> Result<()>;

    fn end_product(&mut self, _factors: u32) -> Result<()> {
        Ok(())
    }

    fn end_sum(&mut self, _terms: u32) -> Result<()> {
        Ok(())
    }

    /// A call of a built-in function, whose name is at `place`.
    fn call(&mut self, function: Func, count: u8, place: Range<usize>, budget: &Budget) -> Result<()>;

    /// Takes the right side of the last comparison again, for the next one of a chain.
    fn repeat_right_side(&mut self) -> Result<()>;

    /// Tells that the last operand is what stands at `inside` a bracket, up to and with the closing one.
    fn remember(&mut self, _text: &[u8], _inside: Range<usize>) {}

    /// If the text from `start` on is one that was remembered, takes its operand again and gives its end.
    fn recall(&mut self, _text: &[u8], _start: usize, _accepts: impl FnOnce(usize) -> bool) -> Option<usize> {
        None
    }
}

impl Sink for Draft {
    #[inline(always)]
    fn tables(&mut self) -> &mut Tables {
        &mut self.tables
    }

    #[inline(always)]
    fn check_size(&self, pending: usize, budget: &Budget) -> Result<()> {
        budget.tokens(self.code.len() + pending)
    }

    #[inline(always)]
    fn leaf(&mut self, token: Token) -> Result<()> {
        self.code.leaf(token);
        Ok(())
    }

    #[inline(always)]
    fn apply(&mut self, token: Token) -> Result<()> {
        if token == Token::Pow {
            self.code.push_binary(token)
        } else {
            self.push(token)
        }
        Ok(())
    }

    #[inline(always)]
    fn join(&mut self, operator: Token, _: u32) -> Result<()> {
        self.code.push_binary(operator);
        Ok(())
    }

    fn repeat_right_side(&mut self) -> Result<()> {
        self.code.repeat(self.code.span(self.code.len() - 2));
        Ok(())
    }

    fn call(&mut self, function: Func, count: u8, place: Range<usize>, budget: &Budget) -> Result<()> {
        Draft::call(self, function, count);
        let head = self.code.len() - 1;
        if function.binds() {
            budget.spend(cost::WORD * self.code.span(head).len() as u64)?;
            if !matches!(self.code.token(self.code.scope(head).0), Token::Bound(_)) {
                return Err(Error::syntax(place, function.lacks_variable()));
            }
        }
        Ok(())
    }
}
