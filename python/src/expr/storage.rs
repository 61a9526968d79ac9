//! The arrays of an expression, such that `total = total + term` in a loop takes linear time.
//!
//! Python's objects are immutable, so an operator cannot take its operand's arrays. But an operand stays a slice of the
//! result. So a long expression lives in a buffer that the next operator grows in place, and it remembers where in the
//! buffer it lies. It is copied out when it is first read.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use grasp_engine::Expr;

use crate::deferred::Deferred;

/// A shorter expression is simply copied.
const LONG: usize = 128;

#[allow(clippy::large_enum_variant, reason = "most expressions are short, and a box would cost each an allocation")]
pub enum Storage {
    Own(Expr),
    Shared(Box<Slice>),
    Deferred(Arc<Deferred>),
}

pub struct Slice {
    buffer: Arc<Mutex<Buffer>>,
    len: usize,
    /// The buffer's `front` when this was the whole of it.
    front: usize,
    copy: OnceLock<Expr>,
}

struct Buffer {
    expr: Expr,
    len: usize,
    /// How many tokens have been put before the first expression that it held.
    front: usize,
}

impl Slice {
    fn lock(&self) -> MutexGuard<'_, Buffer> {
        self.buffer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn copied(&self) -> Expr {
        let buffer = self.lock();
        if buffer.len == self.len {
            return buffer.expr.clone();
        }
        let head = buffer.front - self.front + self.len - 1;
        buffer.expr.tokens().nth(head).expect("a slice lies within its buffer").to_expr()
    }
}

impl Storage {
    pub fn expr(&self) -> &Expr {
        match self {
            Self::Own(expr) => expr,
            Self::Shared(slice) => slice.copy.get_or_init(|| slice.copied()),
            Self::Deferred(deferred) => deferred.settle(),
        }
    }

    /// The number of tokens.
    pub fn len(&self) -> usize {
        match self {
            Self::Shared(slice) => slice.len,
            _ => self.expr().grasps().len(),
        }
    }

    pub fn text_without_tokens(&self) -> Option<String> {
        if let Self::Deferred(deferred) = self { deferred.text() } else { None }
    }

    /// A copy that is not kept.
    fn to_expr(&self) -> Expr {
        match self {
            Self::Shared(slice) if slice.copy.get().is_none() => slice.copied(),
            _ => self.expr().clone(),
        }
    }

    /// `join` must give its operands, unchanged and in order, under one more token. It takes time for all but the longest.
    pub fn joined<const N: usize>(operands: [&Self; N], join: impl FnOnce([Expr; N]) -> Expr) -> Self {
        let lengths = operands.map(Self::len);
        let len = lengths.iter().sum::<usize>() + 1;
        if len < LONG {
            return Self::Own(join(operands.map(Self::to_expr)));
        }
        let longest = (0..N).max_by_key(|&at| lengths[at]).unwrap_or(0);
        // The others are copied first, since one of them may lie in the same buffer.
        let mut exprs = std::array::from_fn(|at| if at == longest { Expr::default() } else { operands[at].to_expr() });
        let slice_of = |buffer, front| Self::Shared(Box::new(Slice { buffer, len, front, copy: OnceLock::new() }));
        if let Self::Shared(slice) = operands[longest]
            && let mut buffer = slice.lock()
            && buffer.len == slice.len
        {
            exprs[longest] = std::mem::take(&mut buffer.expr);
            *buffer = Buffer { expr: join(exprs), len, front: buffer.front + lengths[..longest].iter().sum::<usize>() };
            return slice_of(slice.buffer.clone(), buffer.front);
        }
        exprs[longest] = operands[longest].to_expr();
        slice_of(Arc::new(Mutex::new(Buffer { expr: join(exprs), len, front: 0 })), 0)
    }
}
