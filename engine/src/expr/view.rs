//! A borrowed subexpression.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

use super::token::OPERATORS;
use super::{Expr, Func, Token};
use crate::number::Number;

/// One token of an [`Expr`], with the subexpression that it heads. `Display` prints the subexpression.
#[derive(Clone, Copy)]
pub struct View<'a> {
    expr: &'a Expr,
    head: usize,
}

/// The operands of a chain, each with whether it is subtracted or divides.
pub(crate) type Chain<'a> = SmallVec<[(View<'a>, bool); 8]>;

/// What a token stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A natural number or a decimal. Signs and fraction bars are operators.
    Number,
    /// A name that stands for a real number, or that `rootof`, `rootsum`, `sum` or `product` binds.
    Variable,
    /// `pi`, `e` or `I`.
    Constant,
    /// One of `+ - * / ^ !`, a comparison, the sign `neg`, or the pair `<,>`.
    Operator,
    /// A call of a built-in or a declared function.
    Function,
}

impl<'a> View<'a> {
    /// What the head token stands for.
    pub fn kind(self) -> TokenKind {
        match self.token() {
            Token::Small(..) | Token::Big(_) | Token::Decimal(_) => TokenKind::Number,
            Token::Symbol(_) | Token::Bound(_) => TokenKind::Variable,
            Token::Constant(_) => TokenKind::Constant,
            Token::Call(function, _) if function.is_comparison() => TokenKind::Operator,
            Token::Call(..) | Token::Apply(..) => TokenKind::Function,
            _ => TokenKind::Operator,
        }
    }

    /// The head token as text: a number, a name or an operator.
    pub fn spelling(self) -> Cow<'a, str> {
        let (token, tables) = (self.token(), self.expr.tables());
        Cow::Borrowed(match token {
            Token::Symbol(id) | Token::Bound(id) | Token::Decimal(id) | Token::Apply(_, id) => tables.name(id),
            Token::Constant(constant) => constant.name(),
            Token::Call(function, _) => function.name(),
            _ => match tables.number(token) {
                Some(number) => return number.to_string().into(),
                None => OPERATORS.iter().find(|entry| entry.0 == token).map_or("", |entry| entry.1),
            },
        })
    }

    /// The index of the head token.
    #[inline]
    pub fn index(self) -> usize {
        self.head
    }

    /// The number of tokens that the operands take up.
    #[inline]
    pub fn grasp(self) -> usize {
        self.expr.grasps()[self.head] as usize
    }

    /// The index at which the subexpression starts.
    #[inline]
    pub fn left_bound(self) -> usize {
        self.expr.left_bounds()[self.head] as usize
    }

    /// The operands, from the first to the last.
    pub fn operands(self) -> impl ExactSizeIterator<Item = View<'a>> + DoubleEndedIterator {
        let heads: SmallVec<[usize; 4]> = self.expr.code().operands(self.head).collect();
        heads.into_iter().rev().map(move |head| self.expr.at(head))
    }

    /// Copies the subexpression out. The variable of a `rootof` or `rootsum` that is left behind becomes a free one.
    ///
    /// ```
    /// let root: grasp_engine::Expr = "rootof(x^5 - x - 1, x, 1)".parse()?;
    /// let polynomial = root.view().operands().next().unwrap().to_expr();
    /// assert_eq!(polynomial.diff("x")?.to_string(), "5*x^4 - 1");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_expr(self) -> Expr {
        self.freed(|_| true)
    }

    /// A copy of the tokens as they are, for a part that is to go back under its binders.
    pub(crate) fn copied(self) -> Expr {
        if self.span().len() == self.expr.len() { self.expr.clone() } else { Expr::drafted(|draft| draft.append(self)) }
    }

    #[inline]
    pub(super) fn new(expr: &'a Expr, head: usize) -> Self {
        Self { expr, head }
    }

    #[inline]
    pub(crate) fn expr(self) -> &'a Expr {
        self.expr
    }

    #[inline]
    pub(crate) fn token(self) -> Token {
        self.expr.code().token(self.head)
    }

    #[inline]
    pub(crate) fn span(self) -> Range<usize> {
        self.left_bound()..self.head + 1
    }

    /// The last operand.
    #[inline]
    pub(crate) fn last(self) -> Self {
        self.expr.at(self.head - 1)
    }

    /// The last two operands.
    #[inline]
    pub(crate) fn sides(self) -> (Self, Self) {
        (self.expr.at(self.last().left_bound() - 1), self.last())
    }

    pub(crate) fn has(self, test: impl Fn(Token) -> bool) -> bool {
        self.expr.code().tokens()[self.span()].iter().any(|&token| test(token))
    }

    pub(crate) fn holds(self, variable: &str) -> bool {
        self.expr.tables().find(variable).is_some_and(|id| self.has(|token| token == Token::Symbol(id)))
    }

    /// Whether there is no declared function, and no variable but those that are bound within.
    pub(crate) fn is_constant(self) -> bool {
        !self.has(|token| matches!(token, Token::Symbol(_) | Token::Apply(..))) && !self.is_loose()
    }

    /// Whether another subexpression of the same expression has the same tokens.
    pub(crate) fn is_same(self, other: Self) -> bool {
        debug_assert!(std::ptr::eq(self.expr, other.expr));
        self.expr.code().tokens()[self.span()] == self.expr.code().tokens()[other.span()]
    }

    /// The function, if this is a call of a built-in one.
    pub(crate) fn function(self) -> Option<Func> {
        if let Token::Call(function, _) = self.token() { Some(function) } else { None }
    }

    /// Whether it is a call of a circular or a hyperbolic function.
    pub(crate) fn is_wave(self) -> bool {
        self.function().is_some_and(|function| function.is_circular() || function.is_hyperbolic())
    }

    pub(crate) fn is_inverse_circular(self) -> bool {
        matches!(self.function(), Some(Func::Asin | Func::Acos | Func::Atan))
    }

    /// What Lambert's W is taken of, on either branch.
    pub(crate) fn lambert_argument(self) -> Option<Self> {
        self.operands().next().filter(|_| matches!(self.function(), Some(Func::LambertW | Func::LambertBranch)))
    }

    /// The name, if this is a lone free variable.
    pub(crate) fn symbol(self) -> Option<&'a str> {
        if let Token::Symbol(id) = self.token() { Some(self.expr.tables().name(id)) } else { None }
    }

    /// The value, if this is an integer or a fraction as results are written.
    #[inline]
    pub(crate) fn number(self) -> Option<Number> {
        let integer = |view: Self| match view.token() {
            Token::Neg => self.expr.tables().number(view.last().token()).map(|value| -&value),
            token => self.expr.tables().number(token),
        };
        if self.token() != Token::Div {
            return integer(self);
        }
        match (integer(self.sides().0)?, integer(self.last()).filter(Number::is_positive)?) {
            (Number::Small(numerator, _), Number::Small(denominator, _)) => Some(Number::ratio(numerator, denominator)),
            (numerator, denominator) => Some(Number::from_parts(numerator.numerator(), denominator.numerator())),
        }
    }

    /// Without a sign in front, and whether it had one.
    pub(crate) fn unsigned(self) -> (Self, bool) {
        if self.token() == Token::Neg { (self.last(), true) } else { (self, false) }
    }

    /// The base and the exponent, if this is a square root or a power to a number.
    pub(crate) fn as_power(self) -> Option<(Self, Number)> {
        match self.token() {
            Token::Call(Func::Sqrt, 1) => Some((self.last(), Number::HALF)),
            Token::Pow => Some((self.sides().0, self.last().number()?)),
            _ => None,
        }
    }

    pub(crate) fn first_factor(mut self) -> Self {
        while matches!(self.token(), Token::Mul | Token::Div) {
            self = self.sides().0;
        }
        self
    }

    /// The terms of a chain of `+`, `-` and signs, in order, each with whether it is subtracted.
    pub(crate) fn terms(self) -> Chain<'a> {
        self.chain(Token::Add, Token::Sub)
    }

    /// Copies of the terms, each with its sign.
    pub(crate) fn signed_terms(self) -> impl Iterator<Item = Expr> {
        self.terms()
            .into_iter()
            .map(|(term, is_subtracted)| if is_subtracted { term.copied().negated() } else { term.copied() })
    }

    /// The factors of a chain of `*` and `/`, in order, each with whether it divides.
    pub(crate) fn factors(self) -> Chain<'a> {
        self.chain(Token::Mul, Token::Div)
    }

    fn chain(self, join: Token, oppose: Token) -> Chain<'a> {
        let (mut pending, mut found) = (Chain::from_elem((self, false), 1), Chain::new());
        while let Some((mut view, mut opposed)) = pending.pop() {
            // From the right, which is the short side of a chain as it is typed.
            loop {
                match view.token() {
                    token if token == join || token == oppose => {
                        pending.push((view.sides().0, opposed));
                        opposed ^= token == oppose;
                    }
                    Token::Neg if join == Token::Add => opposed = !opposed,
                    _ => break found.push((view, opposed)),
                }
                view = view.last();
            }
        }
        found.reverse();
        found
    }
}
