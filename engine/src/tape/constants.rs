//! The constants of an expression, worked out exactly and rounded once. In doubles, `10^20 + 1 - 10^20` would be 0.

use std::ops::Range;

use crate::algebra::decide::{self, Double};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Func, Token, View};
use crate::hash::HashMap;
use crate::model::Source;
use crate::rewrite::Context;

/// The steps for one constant, and for all of a tape. What is left over is worked out in doubles.
const EFFORT: u64 = 20_000_000;
const TOTAL_EFFORT: u64 = 500_000_000;

/// The most tokens of a constant named part that is written out where it is used.
const LONGEST_PART: usize = 256;

/// The constant factors of a product are joined only beyond this size. Short of it, `9*x/5` is better as it is written.
const SAFE_FACTOR: f64 = 1e150;

/// Tokens that one double stands for.
#[derive(Debug)]
pub(super) struct Fold {
    pub span: Range<usize>,
    pub value: f64,
}

#[derive(Debug, Default)]
pub(super) struct Constants {
    /// The named parts that are constant.
    parts: HashMap<String, Expr>,
    /// `None` for one that has no real value, or was too costly.
    rounded: HashMap<Expr, Option<f64>>,
    spent: u64,
    /// For each token of the expression in hand, whether its subexpression is constant.
    is_constant: Vec<bool>,
    /// Whether it is a link of a chain that has been seen, or lies in a constant that has.
    is_seen: Vec<bool>,
    folds: Vec<Fold>,
}

/// Whether doubles round it only once anyway.
fn is_simple(view: View<'_>) -> bool {
    let is_small = |view: View<'_>| matches!(view.unsigned().0.token(), Token::Small(..));
    match view.token() {
        Token::Div => is_small(view.sides().0) && is_small(view.last()),
        _ => view.unsigned().0.grasp() == 0,
    }
}

impl Constants {
    /// The expression with its sums and products written out, if it has any.
    pub fn unrolled(&self, expr: &Expr, context: &Context) -> Result<Option<Expr>> {
        let is_range = |token| matches!(token, Token::Call(Func::Sum | Func::Product, _));
        if !expr.has(is_range) {
            return Ok(None);
        }
        let unrolled = context.normal(&self.written_out(expr))?;
        if let Some(call) = unrolled.tokens().find(|view| is_range(view.token())) {
            return Err(Error::unsupported(format!("in doubles, the limits of `{}` must be numbers", call.excerpt())));
        }
        Ok(Some(unrolled))
    }

    /// The folds of a statement, in order. `variables` may hide constants of their names.
    pub fn find(
        &mut self,
        name: Option<&str>,
        expr: &Expr,
        variables: &[String],
        context: &Context,
    ) -> Result<&[Fold]> {
        self.folds.clear();
        self.is_constant.clear();
        let mut constant_tokens = 0;
        for view in expr.tokens() {
            let is_constant = match view.token() {
                Token::Symbol(_) => !self.parts.is_empty() && self.parts.contains_key(&*view.spelling()),
                Token::Constant(constant) => !variables.iter().any(|variable| variable == constant.name()),
                Token::Apply(..) => false,
                _ => expr.code().operands(view.index()).all(|operand| self.is_constant[operand]),
            };
            constant_tokens += usize::from(is_constant);
            self.is_constant.push(is_constant);
        }
        if constant_tokens > 1 {
            self.fold_all(expr, context)?;
        }
        if let Some(name) = name.filter(|_| self.is_constant[expr.len() - 1]) {
            let whole = self.written_out(expr);
            self.parts.extend((whole.len() <= LONGEST_PART).then(|| (name.to_owned(), whole)));
        }
        Ok(&self.folds)
    }

    /// Goes from the root down, so that each constant and each chain is met first as a whole.
    fn fold_all(&mut self, expr: &Expr, context: &Context) -> Result<()> {
        self.is_seen.clear();
        self.is_seen.resize(expr.len(), false);
        let mut end = expr.len();
        while let Some(head) = end.checked_sub(1) {
            let view = expr.at(head);
            end = if self.is_constant[head] { view.left_bound() } else { head };
            match view.token() {
                _ if self.is_seen[head] => {}
                _ if self.is_constant[head] && is_simple(view) => {}
                _ if self.is_constant[head] && view.is_loose() => {}
                _ if self.is_constant[head] => {
                    let value = self.round(&view.copied(), context)?;
                    self.folds.extend(value.map(|value| Fold { span: view.span(), value }));
                }
                Token::Add | Token::Sub => self.join(view, [Token::Add, Token::Sub], context)?,
                Token::Mul | Token::Div => self.join(view, [Token::Mul, Token::Div], context)?,
                _ => {}
            }
        }
        self.folds.sort_unstable_by_key(|fold| fold.span.start);
        Ok(())
    }

    /// Puts all the constants of a chain in the place of the first, and leaves the others as zeros or ones.
    fn join(&mut self, mut chain: View<'_>, [with, against]: [Token; 2], context: &Context) -> Result<()> {
        let mut links = smallvec::SmallVec::<[(View<'_>, bool); 4]>::new();
        while (chain.token() == with || chain.token() == against) && !self.is_constant[chain.index()] {
            self.is_seen[chain.index()] = true;
            links.extend(self.is_constant[chain.last().index()].then(|| (chain.last(), chain.token() == against)));
            chain = chain.sides().0;
        }
        links.extend(self.is_constant[chain.index()].then_some((chain, false)));
        let Some((&(first, is_first_opposed), others @ [_, ..])) = links.split_last() else { return Ok(()) };
        if links.iter().any(|link| link.0.is_loose()) || (with == Token::Mul && self.is_safe(&links, context)?) {
            return Ok(());
        }
        let joined = others.iter().fold(first.copied(), |joined, &(link, is_opposed)| {
            joined.join(if is_opposed == is_first_opposed { with } else { against }, &link.copied())
        });
        let Some(value) = self.round(&joined, context)? else { return Ok(()) };
        for &(link, is_opposed) in &links {
            let neutral = if with == Token::Mul {
                1.0
            } else if is_opposed {
                0.0
            } else {
                -0.0
            };
            self.is_seen[link.index()] = true;
            self.folds
                .push(Fold { span: link.span(), value: if link.index() == first.index() { value } else { neutral } });
        }
        Ok(())
    }

    /// Whether no product of these factors is near the end of the range of doubles.
    fn is_safe(&mut self, factors: &[(View<'_>, bool)], context: &Context) -> Result<bool> {
        let mut size = 1.0;
        for &(factor, _) in factors {
            let value = match factor.unsigned().0.token() {
                Token::Small(_, value) => Some(f64::from(value.max(1))),
                _ => self.round(&factor.copied(), context)?,
            };
            size *= value.map_or(f64::INFINITY, |value| value.abs().max(value.abs().recip()));
        }
        Ok(size < SAFE_FACTOR)
    }

    fn written_out(&self, constant: &Expr) -> Expr {
        constant.replace(|view| view.symbol().and_then(|name| self.parts.get(name)).cloned())
    }

    /// The nearest double, if there is one that is finite and has all its digits, or the value is zero.
    fn round(&mut self, constant: &Expr, context: &Context) -> Result<Option<f64>> {
        if let Some(&known) = self.rounded.get(constant) {
            return Ok(known);
        } else if self.spent > TOTAL_EFFORT {
            return Ok(None);
        }
        let whole = self.written_out(constant);
        let meter = context.budget.interrupt();
        let before = meter.steps();
        let value = match context.attempt(EFFORT, |context| decide::round(context, Source::one(&whole), Double)) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            outcome => outcome.ok().flatten().filter(|value| value.is_real && value.warnings.is_empty()),
        };
        self.spent += meter.steps() - before;
        let value = value.map(|value| value.re).filter(|&value| value.is_normal() || value == 0.0);
        self.rounded.insert(constant.clone(), value);
        Ok(value)
    }
}
