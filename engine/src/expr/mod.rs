//! The representation: a postfix token array with its grasps and left bounds.

mod decimals;
mod deque;
mod draft;
pub(crate) mod formula;
pub(crate) mod function;
mod head;
pub(crate) mod letters;
mod operators;
mod postfix;
mod rational;
mod scope;
mod signs;
mod tables;
mod tidy;
pub(crate) mod token;
mod view;

use std::hash::{Hash, Hasher};

pub(crate) use draft::Draft;
pub use function::Func;
pub use head::Head;
use postfix::PerToken;
pub(crate) use postfix::Postfix;
pub use rational::Rational;
pub(crate) use signs::Signs;
pub(crate) use tables::Tables;
pub(crate) use token::{Constant, Token};
pub use view::{TokenKind, View};

/// An immutable expression: tokens in postfix order, with the grasp and the left bound of each.
///
/// Expressions compare and hash by structure, so `x + y` and `y + x` differ until they are evaluated or simplified.
/// The arithmetic operators join them as written, whichever parse they came from, and do not copy an operand that is
/// passed by value. The default is `0`.
///
/// ```
/// use grasp_engine::Expr;
///
/// let x = Expr::variable("x")?;
/// let sum = &x * &x + "3*x".parse::<Expr>()?;
/// assert_eq!(sum.to_string(), "x*x + 3*x");
/// assert_eq!(sum.diff("x")?, "2*x + 3".parse()?);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
pub struct Expr {
    code: Postfix,
    lefts: PerToken<u32>,
    /// Holds only what the tokens use, in the order of first use, so equal structure gives equal tokens.
    tables: Tables,
    /// If there is one, it holds the expression, and the arrays above are empty.
    deque: Option<Box<deque::Deque>>,
}

impl Expr {
    /// The whole expression, as the start of a walk over its operands.
    ///
    /// ```
    /// let expr: grasp_engine::Expr = "(x*z - y)/(y + z)".parse()?;
    /// let sides: Vec<_> = expr.view().operands().map(|side| side.to_string()).collect();
    /// assert_eq!(sides, ["x*z - y", "y + z"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn view(&self) -> View<'_> {
        self.at(self.len() - 1)
    }

    /// Each token in postfix order, as the head of its subexpression.
    ///
    /// ```
    /// let expr: grasp_engine::Expr = "x*z - y".parse()?;
    /// let tokens: Vec<_> = expr.tokens().map(|token| token.spelling()).collect();
    /// assert_eq!(tokens, ["x", "z", "*", "y", "-"]);
    /// assert_eq!(expr.grasps(), [0, 0, 2, 0, 4]);
    /// assert_eq!(expr.left_bounds(), [0, 1, 0, 3, 0]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = View<'_>> + DoubleEndedIterator {
        (0..self.len()).map(|head| self.at(head))
    }

    /// For each token, the number of tokens that its operands take up.
    pub fn grasps(&self) -> &[u32] {
        self.code().grasps()
    }

    /// For each token, the index at which its subexpression starts.
    pub fn left_bounds(&self) -> &[u32] {
        &self.sealed().lefts
    }

    /// The names of the free variables, in order. The constants `pi`, `e` and `I` are not among them.
    pub fn variables(&self) -> Vec<&str> {
        let keyed = |id| (self.tables().name_prefix(id), self.tables().name(id));
        let mut names: Vec<_> = self.variable_ids().map(keyed).collect();
        names.sort_unstable();
        names.into_iter().map(|(_, name)| name).collect()
    }

    /// The names of the variables of several expressions, sorted.
    ///
    /// ```
    /// let both: [grasp_engine::Expr; 2] = ["y + z".parse()?, "x*y".parse()?];
    /// assert_eq!(grasp_engine::Expr::variables_of(&both), ["x", "y", "z"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn variables_of(exprs: &[Self]) -> Vec<&str> {
        let all = exprs.iter().flat_map(|expr| expr.variable_ids().map(|id| expr.tables().name(id)));
        let mut names = Vec::from_iter(crate::hash::HashSet::from_iter(all));
        names.sort_unstable();
        names
    }

    fn variable_ids(&self) -> impl Iterator<Item = u32> {
        let mut used = vec![false; self.tables().name_count()];
        for token in self.code().tokens() {
            if let Token::Symbol(id) = *token {
                used[id as usize] = true;
            }
        }
        (0..).zip(used).filter(|entry| entry.1).map(|entry| entry.0)
    }

    /// A copy with each value in the place of its name, as written. Nothing is evaluated or collected. The variable
    /// of a `rootof` or `rootsum` takes no value, and is renamed if a value holds its name.
    ///
    /// ```
    /// let expr: grasp_engine::Expr = "x - x/y".parse()?;
    /// assert_eq!(expr.with_values(&[("y", &"a + 1".parse()?)]).to_string(), "x - x/(a + 1)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    #[must_use]
    pub fn with_values(&self, bindings: &[(&str, &Self)]) -> Self {
        let value_of = |name: &str| bindings.iter().find(|binding| binding.0 == name).map(|binding| binding.1.clone());
        self.with_room_for(bindings).as_ref().unwrap_or(self).replace(|view| {
            matches!(view.token(), Token::Symbol(_) | Token::Constant(_)).then(|| value_of(&view.spelling()))?
        })
    }

    /// The same expression, with its arrays.
    #[inline(always)]
    fn sealed(&self) -> &Self {
        self.deque.as_ref().map_or(self, |deque| deque.sealed())
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.code().len()
    }

    #[inline]
    pub(crate) fn code(&self) -> &Postfix {
        &self.sealed().code
    }

    #[inline]
    pub(crate) fn tables(&self) -> &Tables {
        &self.sealed().tables
    }

    #[inline]
    pub(crate) fn at(&self, head: usize) -> View<'_> {
        View::new(self.sealed(), head)
    }

    pub(crate) fn holds(&self, variable: &str) -> bool {
        self.view().holds(variable)
    }

    pub(crate) fn has(&self, test: impl Fn(Token) -> bool) -> bool {
        self.view().has(test)
    }

    /// Whether `I` is written in it.
    pub(crate) fn is_complex_by_form(&self) -> bool {
        self.has(|token| token == Token::Constant(Constant::I))
    }

    pub(crate) fn is_int(&self, value: i32) -> bool {
        self.code().tokens() == [Token::int(value)]
    }

    /// A copy with each outermost subexpression for which `replacement` gives a value swapped for that value.
    pub(crate) fn replace<'a>(&'a self, mut replacement: impl FnMut(View<'a>) -> Option<Expr>) -> Self {
        let (mut swaps, mut end) = (Vec::new(), self.len());
        while let Some(head) = end.checked_sub(1) {
            end = replacement(self.at(head)).map_or(head, |value| {
                swaps.push((self.code().span(head), value));
                self.code().left(head)
            });
        }
        if swaps.is_empty() {
            return self.clone();
        }
        let (mut draft, mut at) = (Draft::default(), 0);
        draft.code.reserve(self.len());
        while at < self.len() {
            if let Some((span, value)) = swaps.pop_if(|(span, _)| span.start == at) {
                draft.append(value.view());
                at = span.end;
            } else {
                draft.import(self.code().token(at), self.tables());
                at += 1;
            }
        }
        draft.seal()
    }

    /// `wanted`, with as many `_` after it as make it a name that none of `exprs` has.
    pub(crate) fn fresh_name<'a>(wanted: &str, exprs: impl IntoIterator<Item = &'a Self, IntoIter: Clone>) -> String {
        Self::fresh_letter(&[wanted], exprs)
    }

    /// The first of some names that none of `exprs` has, or else the first with `_` after it.
    pub(crate) fn fresh_letter<'a>(
        choices: &[&str],
        exprs: impl IntoIterator<Item = &'a Self, IntoIter: Clone>,
    ) -> String {
        let exprs = exprs.into_iter();
        let padded = (1..).map(|count| format!("{}{}", choices[0], "_".repeat(count)));
        let mut names = choices.iter().map(|&name| name.to_owned()).chain(padded);
        names.find(|name| exprs.clone().all(|expr| expr.tables().find(name).is_none())).unwrap_or_default()
    }

    /// The same as [`replace`](Self::replace), from the innermost out: `change` gets each subexpression that `wanted` picks, with its operands changed.
    pub(crate) fn replace_from_within(&self, wanted: impl Fn(View<'_>) -> bool, change: impl Fn(Self) -> Self) -> Self {
        Self::drafted(|draft| {
            for view in self.tokens() {
                draft.import(view.token(), self.tables());
                if wanted(view) {
                    let changed = change(draft.pop());
                    draft.append(changed.view());
                }
            }
        })
    }
}

impl Clone for Expr {
    fn clone(&self) -> Self {
        let Self { code, lefts, tables, .. } = self.sealed();
        Self { code: code.clone(), lefts: PerToken::from_slice(lefts), tables: tables.clone(), deque: None }
    }
}

impl Default for Expr {
    fn default() -> Self {
        Self::from(0)
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let ((names, numbers), (other_names, other_numbers)) = (self.tables().contents(), other.tables().contents());
        self.code().tokens() == other.code().tokens() && names.eq(other_names) && numbers == other_numbers
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let (names, numbers) = self.tables().contents();
        (self.code().tokens(), numbers).hash(state);
        names.for_each(|name| name.hash(state));
    }
}
