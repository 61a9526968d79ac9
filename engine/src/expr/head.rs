//! What a token is, in a form that a caller can match.

use super::{Constant, Func, Token, View};

/// The operator, function or leaf at the head of a [`View`].
///
/// ```
/// use grasp_engine::{Builtin, Expr, Head};
///
/// let expr: Expr = "sin(x)/2".parse()?;
/// let heads: Vec<_> = expr.tokens().map(|token| token.head()).collect();
/// assert_eq!(heads, [Head::Variable("x"), Head::Call(Builtin::Sin), Head::Number, Head::Div]);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Head<'a> {
    /// A natural number or a decimal, whose value [`View::to_rational`] gives.
    Number,
    /// A free variable.
    Variable(&'a str),
    /// The variable of the `sum`, `product`, `rootof` or `rootsum` around it.
    Bound(&'a str),
    /// `pi`
    Pi,
    /// `e`
    E,
    /// `I`
    I,
    /// `-a`
    Neg,
    /// `a + b`
    Add,
    /// `a - b`
    Sub,
    /// `a*b`
    Mul,
    /// `a/b`
    Div,
    /// `a^b`
    Pow,
    /// `<a, b>`
    Pair,
    /// A built-in function or a comparison. `n!` is a call of [`Factorial`](Func::Factorial).
    Call(Func),
    /// A function of the caller's.
    Declared(&'a str),
}

impl<'a> View<'a> {
    /// What the head token is; see [`Head`].
    ///
    /// ```
    /// let expr: grasp_engine::Expr = "a - b".parse()?;
    /// assert_eq!(expr.view().head(), grasp_engine::Head::Sub);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn head(self) -> Head<'a> {
        let name = |id| self.expr().tables().name(id);
        match self.token() {
            Token::Small(..) | Token::Big(_) | Token::Decimal(_) => Head::Number,
            Token::Symbol(id) => Head::Variable(name(id)),
            Token::Bound(id) => Head::Bound(name(id)),
            Token::Constant(Constant::Pi) => Head::Pi,
            Token::Constant(Constant::E) => Head::E,
            Token::Constant(Constant::I) => Head::I,
            Token::Neg => Head::Neg,
            Token::Add => Head::Add,
            Token::Sub => Head::Sub,
            Token::Mul => Head::Mul,
            Token::Div => Head::Div,
            Token::Pow => Head::Pow,
            Token::Pair => Head::Pair,
            Token::Bang => Head::Call(Func::Factorial),
            Token::Call(function, _) => Head::Call(function),
            Token::Apply(_, id) => Head::Declared(name(id)),
        }
    }
}
