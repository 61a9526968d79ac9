//! A growing postfix array with the grasp of each token, and the index arithmetic on it.

use std::ops::Range;

use smallvec::SmallVec;

use super::Token;
use super::function::Class;

/// A value for each token. Algebra makes mostly short expressions, and these take no allocation.
pub(super) type PerToken<T> = SmallVec<[T; 8]>;

/// A sequence of whole expressions. `grasps[i]` is the number of tokens that the operands of `tokens[i]` take up.
#[derive(Debug, Default)]
pub(crate) struct Postfix {
    tokens: PerToken<Token>,
    grasps: PerToken<u32>,
}

impl Clone for Postfix {
    fn clone(&self) -> Self {
        Self { tokens: PerToken::from_slice(&self.tokens), grasps: PerToken::from_slice(&self.grasps) }
    }
}

impl Postfix {
    #[inline]
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    #[inline]
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    #[inline]
    pub fn grasps(&self) -> &[u32] {
        &self.grasps
    }

    #[inline]
    pub fn token(&self, at: usize) -> Token {
        self.tokens[at]
    }

    /// The left bound: where the subexpression headed at `head` starts.
    #[inline]
    pub fn left(&self, head: usize) -> usize {
        head - self.grasps[head] as usize
    }

    #[inline]
    pub fn span(&self, head: usize) -> Range<usize> {
        self.left(head)..head + 1
    }

    /// The heads of the two operands of a binary operator.
    #[inline]
    pub fn sides(&self, head: usize) -> (usize, usize) {
        (self.left(head - 1) - 1, head - 1)
    }

    /// The head of a binder's variable, and the tokens in which that is known. The limits of a range lie outside them.
    pub fn scope(&self, head: usize) -> (usize, Range<usize>) {
        let arity = self.tokens[head].arity();
        let variable = self.operands(head).nth(arity - 2).unwrap_or(head);
        let is_range =
            matches!(self.tokens[head], Token::Call(function, _) if function.row().class == Class::OverRange);
        (variable, self.left(head)..if is_range { variable + 1 } else { head })
    }

    /// The heads of the operands, from the last to the first.
    #[inline]
    pub fn operands(&self, head: usize) -> impl Iterator<Item = usize> + Clone {
        self.heads(self.left(head)..head)
    }

    /// The heads of the whole expressions that fill `range`, from the last to the first.
    #[inline]
    pub fn heads(&self, mut range: Range<usize>) -> impl Iterator<Item = usize> + Clone {
        std::iter::from_fn(move || {
            let head = range.next_back()?;
            range.end = self.left(head);
            Some(head)
        })
    }

    #[inline(always)]
    pub fn leaf(&mut self, token: Token) {
        self.tokens.push(token);
        self.grasps.push(0);
    }

    /// Appends an operator whose operands start at `left`.
    #[inline(always)]
    pub fn close(&mut self, token: Token, left: usize) {
        self.grasps.push((self.tokens.len() - left) as u32);
        self.tokens.push(token);
    }

    /// Appends a token, whose operands are the last expressions in the array.
    #[inline]
    pub fn push(&mut self, token: Token) {
        let left = (0..token.arity()).fold(self.len(), |end, _| self.left(end - 1));
        self.close(token, left);
    }

    /// The same for a token that is known to be binary, which saves a dispatch on it.
    #[inline(always)]
    pub fn push_binary(&mut self, token: Token) {
        self.close(token, self.left(self.left(self.len() - 1) - 1));
    }

    pub fn reserve(&mut self, tokens: usize) {
        self.tokens.reserve(tokens);
        self.grasps.reserve(tokens);
    }

    /// Swaps a token for another of the same arity.
    pub fn replace(&mut self, at: usize, token: Token) {
        debug_assert_eq!(self.tokens[at].arity(), token.arity());
        self.tokens[at] = token;
    }

    /// Appends whole expressions from another array. Grasps are relative, so they move unchanged.
    #[inline]
    pub fn extend(&mut self, source: &Self, range: Range<usize>) {
        if range.len() == 1 {
            self.leaf(source.tokens[range.start]);
        } else {
            self.tokens.extend_from_slice(&source.tokens[range.clone()]);
            self.grasps.extend_from_slice(&source.grasps[range]);
        }
    }

    /// Like `extend`, with each token passed through `translate`.
    pub fn extend_with(&mut self, source: &Self, range: Range<usize>, translate: impl FnMut(Token) -> Token) {
        self.tokens.extend(source.tokens[range.clone()].iter().copied().map(translate));
        self.grasps.extend_from_slice(&source.grasps[range]);
    }

    /// Appends tokens with no grasps. The array is sound again after [`find_grasps`](Self::find_grasps).
    #[inline]
    pub fn extend_bare(&mut self, tokens: &[Token]) {
        self.tokens.extend_from_slice(tokens);
    }

    /// Works out every grasp anew, in one pass that also takes each leaf and each call through `translate`.
    pub fn find_grasps(&mut self, mut translate: impl FnMut(Token) -> Token) {
        self.grasps.resize(self.tokens.len(), 0);
        let grasps = &mut self.grasps[..];
        // The length of the expression that ends with the last token.
        let mut last = 0;
        for (at, token) in self.tokens.iter_mut().enumerate() {
            let with_one_more = |length: u32| length + 1 + grasps[at - 1 - length as usize];
            let grasp = if matches!(token, Token::Add | Token::Sub | Token::Mul | Token::Div | Token::Pow) {
                with_one_more(last)
            } else {
                *token = translate(*token);
                (0..token.arity()).fold(0, |length, _| with_one_more(length))
            };
            grasps[at] = grasp;
            last = grasp + 1;
        }
    }

    /// Appends a copy of whole expressions from this array.
    #[inline]
    pub fn repeat(&mut self, range: Range<usize>) {
        if range.len() == 1 {
            self.leaf(self.tokens[range.start]);
        } else {
            let end = self.len();
            self.tokens.resize(end + range.len(), Token::Neg);
            self.grasps.resize(end + range.len(), 0);
            self.tokens.copy_within(range.clone(), end);
            self.grasps.copy_within(range, end);
        }
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.tokens.truncate(len);
        self.grasps.truncate(len);
    }

    /// Whether this is one expression, with every grasp as its definition has it.
    pub fn is_well_formed(&self) -> bool {
        let is_sound = |(at, token): (usize, &Token)| {
            let left = (0..token.arity()).try_fold(at, |end, _| Some(self.left(end.checked_sub(1)?)));
            left.is_some_and(|left| at - left == self.grasps[at] as usize)
        };
        self.tokens.iter().enumerate().all(is_sound)
            && self.len().checked_sub(1).is_some_and(|last| self.left(last) == 0)
    }
}
