//! The record of the rewrites that ran.

use super::conjugates;
use crate::error::Result;
use crate::expr::{Expr, Token};
use crate::hash::HashMap;
use crate::print::document::{Explanation, Formula, Sentence};
use crate::rewrite::Context;
use crate::rewrite::rule::{Rule, Rules};

/// Does nothing when it is off.
pub(super) struct Log {
    steps: Explanation,
    /// The rewrites of the pass in hand: the head of a subexpression of its input, and what that became.
    trace: Vec<(usize, Sentence, Expr)>,
}

impl Log {
    pub fn off() -> Self {
        Self { steps: Explanation::if_wanted(false), trace: Vec::new() }
    }

    pub fn on(start: &Expr) -> Self {
        let mut steps = Explanation::default();
        steps.show("Start with:", [start.clone()]);
        Self { steps, trace: Vec::new() }
    }

    pub fn normal(&mut self, context: &Context, expr: &Expr) -> Result<Expr> {
        if !self.steps.is_wanted() {
            return context.normal(expr);
        }
        let decimals = expr.tokens().filter(|view| matches!(view.token(), Token::Decimal(_)));
        let fractions = decimals.map(|decimal| Ok((decimal.index(), context.normal(&decimal.copied())?)));
        let expr = &self.show_with(named(Rule::Decimals), expr, &fractions.collect::<Result<_>>()?);
        let mut trace = Vec::new();
        let normal = context.normal_traced(expr, &mut trace)?;
        self.trace.extend(trace.into_iter().map(|(head, rules, result)| (head, rules.sentence().into(), result)));
        self.replay(expr);
        Ok(normal)
    }

    /// The same in one step, for the subexpression at `head` once its operands have been rewritten.
    pub fn normal_part(&mut self, context: &Context, head: usize, part: &Expr) -> Result<Expr> {
        if !self.steps.is_wanted() {
            return context.normal(part);
        }
        let mut trace = Vec::new();
        let normal = context.normal_traced(part, &mut trace)?;
        let rules = trace.into_iter().map(|entry| entry.1).reduce(Rules::and);
        self.trace.extend(rules.map(|rules| (head, rules.sentence().into(), normal.clone())));
        Ok(normal)
    }

    pub fn rewrite(&mut self, context: &Context, head: usize, rule: Rule, [before, after]: [&Expr; 2]) -> Result<()> {
        if self.steps.is_wanted() {
            let stages = if rule == Rule::ClearRoot { conjugates::stages(context, before)? } else { Vec::new() };
            let is_gathered = before.view().terms().len() > 1 && after.view().token() == Token::Div;
            let last = match rule {
                Rule::Radicals if is_gathered => Rule::OneDenominator,
                _ if stages.is_empty() => rule,
                _ => Rule::Radicals,
            };
            self.trace.extend(stages.into_iter().map(|(sentence, form)| (head, sentence, form)));
            self.trace.push((head, named(last), after.clone()));
        }
        Ok(())
    }

    /// Shows the whole of `input` after each rewrite of the trace.
    pub fn replay(&mut self, input: &Expr) {
        let mut done = HashMap::default();
        for (head, sentence, result) in std::mem::take(&mut self.trace) {
            done.insert(head, result);
            self.show_with(sentence, input, &done);
        }
    }

    fn show_with(&mut self, sentence: Sentence, input: &Expr, done: &HashMap<usize, Expr>) -> Expr {
        let whole = input.replace(|view| done.get(&view.index()).cloned());
        if !done.is_empty() {
            self.steps.advance(sentence, [Formula::continuing(whole.clone())]);
        }
        whole
    }

    pub fn finish(mut self, result: Expr) -> Explanation {
        let leaves = |expr: &Expr| {
            let mut leaves =
                Vec::from_iter(expr.tokens().filter(|view| view.grasp() == 0).map(|leaf| leaf.to_string()));
            leaves.sort_unstable();
            leaves
        };
        let last = self.steps.steps().iter().flat_map(|step| step.formulas()).next_back();
        let is_moved = last.is_some_and(|last| leaves(last.right()) == leaves(&result));
        self.steps
            .advance(named(if is_moved { Rule::Rearrange } else { Rule::Respell }), [Formula::continuing(result)]);
        self.steps
    }
}

fn named(rule: Rule) -> Sentence {
    Rules::from(rule).sentence().into()
}
