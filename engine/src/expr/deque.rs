//! An expression that grows at both ends, as `1 + x*rest` does in a loop.
//!
//! Left bounds are absolute and names are numbered by first use, so tokens in front of sealed arrays would change all of
//! them. They wait here instead, and the arrays are made once, when the expression is first read.

use std::collections::VecDeque;
use std::sync::OnceLock;

use super::{Draft, Expr, Tables, Token};

#[derive(Debug)]
pub(super) struct Deque {
    tokens: VecDeque<Token>,
    /// In any order.
    tables: Tables,
    sealed: OnceLock<Expr>,
}

/// A shorter operand is simply copied.
const LONG: usize = 64;

impl Deque {
    #[cold]
    pub fn sealed(&self) -> &Expr {
        self.sealed.get_or_init(|| {
            Expr::drafted(|draft| self.tokens.iter().for_each(|&token| draft.import(token, &self.tables)))
        })
    }

    pub fn into_sealed(self) -> Expr {
        self.sealed();
        self.sealed.into_inner().unwrap_or_default()
    }
}

impl Expr {
    /// The operands under `head`, in time that goes with the lengths of all but the longest.
    pub(super) fn joined(operands: &mut [Self], head: Token) -> Self {
        let length = |expr: &Self| expr.deque.as_ref().map_or(expr.code.len(), |deque| deque.tokens.len());
        let longest = (0..operands.len()).rev().max_by_key(|&at| length(&operands[at]));
        let longest = longest.filter(|&at| length(&operands[at]) > LONG).unwrap_or(0);
        let core = std::mem::replace(&mut operands[longest], Self::hollow());
        let (before, after) = (&operands[..longest], &operands[longest + 1..]);
        if before.is_empty() && core.deque.is_none() {
            let mut draft = Draft::resume(core);
            after.iter().for_each(|operand| draft.append(operand.view()));
            draft.push(head);
            return draft.seal();
        }
        let mut deque = core.deque.unwrap_or_else(|| {
            let tokens = core.code.tokens().iter().copied().collect();
            Box::new(Deque { tokens, tables: core.tables, sealed: OnceLock::new() })
        });
        let Deque { tokens, tables, sealed } = &mut *deque;
        sealed.take();
        for view in before.iter().flat_map(Self::tokens).rev() {
            tokens.push_front(tables.import(view.token(), view.expr().tables()));
        }
        tokens
            .extend(after.iter().flat_map(Self::tokens).map(|view| tables.import(view.token(), view.expr().tables())));
        tokens.push_back(head);
        Self { deque: Some(deque), ..Self::hollow() }
    }

    /// No expression: arrays with nothing in them.
    fn hollow() -> Self {
        Self { code: Default::default(), lefts: Default::default(), tables: Tables::default(), deque: None }
    }
}
