//! The only way to make an expression: append tokens in written form, then seal.

use std::ops::Range;

use super::{Constant, Expr, Func, PerToken, Postfix, Tables, Token, View};
use crate::number::Number;

const LONG: usize = 1 << 16;

/// Names must be interned as their tokens are appended, which keeps the tables in the order of first use.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub code: Postfix,
    pub tables: Tables,
    lefts: PerToken<u32>,
    /// Whether the tables may hold what no token refers to. Equal expressions need equal tables, so sealing mends that.
    has_stale_entries: bool,
}

impl Draft {
    /// Goes on from the end of an expression.
    pub fn resume(expr: Expr) -> Self {
        let expr = match expr.deque {
            Some(deque) => deque.into_sealed(),
            None => expr,
        };
        Self { code: expr.code, tables: expr.tables, lefts: expr.lefts, has_stale_entries: false }
    }

    pub fn clear(&mut self) {
        self.code.truncate(0);
        self.tables.clear();
        self.lefts.clear();
        self.has_stale_entries = false;
    }

    #[inline]
    pub fn push(&mut self, token: Token) {
        self.code.push(token);
    }

    #[inline]
    pub fn import(&mut self, token: Token, source: &Tables) {
        self.code.push(self.tables.import(token, source));
    }

    pub fn symbol(&mut self, name: &str) {
        self.code.leaf(Token::Symbol(self.tables.intern(name)));
    }

    pub fn append(&mut self, view: View<'_>) {
        let (source, tables) = (view.expr(), &mut self.tables);
        self.code.extend_with(&source.code, view.span(), |token| tables.import(token, &source.tables));
    }

    /// Takes the last expression out.
    pub fn pop(&mut self) -> Expr {
        let span = self.code.span(self.code.len() - 1);
        let last = self.redrafted(span.clone());
        self.code.truncate(span.start);
        self.has_stale_entries = true;
        last.seal()
    }

    /// Whole expressions from this draft, with tables of their own.
    fn redrafted(&self, span: Range<usize>) -> Self {
        let mut draft = Self::default();
        draft.code.extend_with(&self.code, span, |token| draft.tables.import(token, &self.tables));
        draft
    }

    /// Appends the magnitude of an integer, then a sign if `negative`.
    #[inline(always)]
    pub fn integer(&mut self, value: &Number, negative: bool) {
        self.code.leaf(match *value {
            Number::Small(small @ -0x7fff_ffff..=0x7fff_ffff, _) => Token::int(small.abs() as i32),
            _ => self.tables.token_for(&value.abs()),
        });
        if negative {
            self.code.push(Token::Neg);
        }
    }

    #[inline]
    pub fn number(&mut self, value: &Number) {
        let (numerator, denominator) = value.split();
        self.integer(&numerator, value.is_negative());
        if !denominator.is_one() {
            self.integer(&denominator, false);
            self.code.push(Token::Div);
        }
    }

    /// Appends a constant, spelled as a call if a variable has its name.
    pub fn constant(&mut self, constant: Constant, shadowed: bool) {
        if shadowed {
            let (function, argument) = constant.as_call();
            self.number(&argument.into());
            self.push(Token::Call(function, 1));
        } else {
            self.code.leaf(Token::Constant(constant));
        }
    }

    /// Appends a call. One that binds a variable claims it within its scope, if its second argument is a name.
    pub fn call(&mut self, function: Func, count: u8) {
        self.push(Token::Call(function, count));
        let head = self.code.len() - 1;
        if function.binds()
            && let Token::Symbol(id) = self.code.token(self.code.scope(head).0)
        {
            for at in self.code.scope(head).1 {
                if self.code.token(at) == Token::Symbol(id) {
                    self.code.replace(at, Token::Bound(id));
                }
            }
        }
    }

    /// Leaves the tables in the order of first use, and fills in the left bounds.
    fn finish(&mut self) {
        if self.has_stale_entries {
            *self = self.redrafted(0..self.code.len());
        }
        let filled = self.lefts.len();
        self.lefts.extend(self.code.grasps()[filled..].iter().zip(filled as u32..).map(|(grasp, at)| at - grasp));
        // A resumed draft is not verified again, or a long chain of operators would be quadratic.
        debug_assert!(filled > 0 || self.code.is_well_formed());
    }

    pub fn seal(mut self) -> Expr {
        self.finish();
        Expr { code: self.code, lefts: self.lefts, tables: self.tables, deque: None }
    }

    /// Seals a copy, and keeps the buffers for the next draft.
    pub fn seal_copy(&mut self) -> Expr {
        let copy = Self { code: self.code.clone(), tables: self.tables.copy(), lefts: PerToken::new(), ..*self };
        copy.seal()
    }

    /// Seals a copy, which is quicker than growing new buffers; but a long draft gives its own away, to save memory.
    pub fn seal_new(&mut self) -> Expr {
        if self.code.len() < LONG { self.seal_copy() } else { std::mem::take(self).seal() }
    }

    /// Seals into `target`, and keeps its old buffers for the next draft.
    pub fn seal_into(&mut self, target: &mut Expr) {
        self.finish();
        target.deque = None;
        std::mem::swap(&mut self.code, &mut target.code);
        std::mem::swap(&mut self.lefts, &mut target.lefts);
        std::mem::swap(&mut self.tables, &mut target.tables);
    }
}
