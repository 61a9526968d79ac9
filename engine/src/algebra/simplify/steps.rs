//! The record of the rewrites that ran.

use crate::error::Result;
use crate::expr::Expr;
use crate::print::document::Explanation;
use crate::rewrite::Context;
use crate::rewrite::rule::{Rule, Rules};

/// Does nothing when it is off.
pub(super) struct Log {
    /// The steps so far, and the expression that the last one shows.
    shown: Option<(Explanation, String)>,
    /// The rewrites of the pass in hand: the head of a subexpression of its input, and what that became.
    trace: Vec<(usize, Rules, Expr)>,
}

impl Log {
    pub fn off() -> Self {
        Self { shown: None, trace: Vec::new() }
    }

    pub fn on(start: &Expr) -> Self {
        let mut explanation = Explanation::default();
        explanation.show("Start with:", [start.clone()]);
        Self { shown: Some((explanation, start.to_string())), trace: Vec::new() }
    }

    pub fn normal(&mut self, context: &Context, expr: &Expr) -> Result<Expr> {
        if self.shown.is_none() {
            return context.normal(expr);
        }
        let normal = context.normal_traced(expr, &mut self.trace)?;
        self.replay(expr);
        Ok(normal)
    }

    pub fn rewrite(&mut self, head: usize, rules: Rules, result: Expr) -> Expr {
        self.trace.extend(self.shown.is_some().then(|| (head, rules, result.clone())));
        result
    }

    /// Shows the whole of `input` after each rewrite of the trace.
    pub fn replay(&mut self, input: &Expr) {
        let mut done = crate::hash::HashMap::default();
        for (head, rules, result) in std::mem::take(&mut self.trace) {
            done.insert(head, result);
            self.show(rules, input.replace(|view| done.get(&view.index()).cloned()));
        }
    }

    fn show(&mut self, rules: Rules, expr: Expr) {
        if let Some((explanation, last)) = &mut self.shown
            && std::mem::replace(last, expr.to_string()) != *last
        {
            explanation.show(rules.sentence(), [expr]);
        }
    }

    pub fn finish(mut self, result: Expr) -> Explanation {
        self.show(Rule::Rearrange.into(), result);
        self.shown.unwrap_or_default().0
    }
}
