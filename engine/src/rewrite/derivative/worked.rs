//! A derivative as it is worked by hand, on the formula as it was typed.
//!
//! The formula holds a mark for each derivative that is still to be taken. A step applies the rule for the first of them, in
//! every place where that rule fits. Each rule leaves only marks on smaller parts, so the steps end.

use super::own::has_own_rule;
use crate::cost;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::print::document::{Explanation, Formula, Sentence, sentence};
use crate::print::marks::Mark;
use crate::rewrite::{Context, Repeated};

/// The letters for the operands in a general rule.
const OPERANDS: [&str; 2] = ["u", "v"];

pub(crate) fn explain(context: &Context, expr: &Expr, job: Repeated<'_>) -> Result<Explanation> {
    let mut steps = Explanation::default();
    let mut current = expr.clone();
    let mut shown = 0;
    let turns = job.variables.iter().flat_map(|variable| (0..job.order).map(move |_| variable));
    for (turn, variable) in turns.enumerate() {
        let result = context.slope(&current, variable)?;
        let rules = Rules { context, variable };
        let mut working = Mark::Derivative.on(&[&current, &Expr::symbol(variable)]);
        let opening = if turn == 0 { "Differentiate by " } else { "Differentiate that by " };
        steps.show(sentence![opening, Expr::symbol(variable), ":"], [Formula::chain([working.clone()])]);
        while let Some((rule, next)) = rules.step(&working)? {
            shown += next.len();
            context.budget.tokens(4 * shown)?;
            context.budget.spend(cost::REWRITE + cost::EXPRESSION * next.len() as u64)?;
            steps.show(rule, [Formula::continuing(next.clone())]);
            working = next;
        }
        steps.advance("Multiply out the numbers, and collect:", [Formula::continuing(result.clone())]);
        current = result;
    }
    if steps.steps().is_empty() {
        steps.show("A derivative of order 0 is the formula itself:", [context.normal(expr)?]);
    }
    Ok(steps)
}

struct Rules<'a> {
    context: &'a Context,
    variable: &'a str,
}

impl Rules<'_> {
    fn step(&self, working: &Expr) -> Result<Option<(Sentence, Expr)>> {
        let mut chosen = None;
        let mut results = Vec::new();
        for mark in working.tokens().filter(|&view| Mark::of(view) == Some(Mark::Derivative)) {
            let (rule, result) = self.apply(mark.sides().0)?;
            if *chosen.get_or_insert_with(|| rule.clone()) == rule {
                results.push((mark.index(), result));
            }
        }
        let next = working.replace(|view| results.pop_if(|last| last.0 == view.index()).map(|last| last.1));
        Ok(chosen.map(|rule| (rule, next)))
    }

    fn is_variable(&self, view: View<'_>) -> bool {
        view.symbol() == Some(self.variable)
    }

    /// The derivative of an operand, still to be taken unless it is 1.
    fn pending(&self, operand: &Expr) -> Expr {
        match self.is_variable(operand.view()) {
            true => 1.into(),
            false => Mark::Derivative.on(&[operand, &Expr::symbol(self.variable)]),
        }
    }

    /// An outer derivative times the inner one, unless that is 1.
    fn chained(&self, outer: Expr, inner: View<'_>) -> Expr {
        if self.is_variable(inner) { outer } else { outer * self.pending(&inner.copied()) }
    }

    fn apply(&self, view: View<'_>) -> Result<(Sentence, Expr)> {
        Ok(match view.token() {
            _ if !view.holds(self.variable) => ("A constant has the derivative 0:".into(), 0.into()),
            Token::Symbol(_) => ("The variable has the derivative 1:".into(), 1.into()),
            Token::Add | Token::Sub => self.of_sum(view),
            Token::Neg => ("A sign stays in front:".into(), -self.pending(&view.last().copied())),
            Token::Mul | Token::Div => self.of_product(view),
            Token::Pow if view.sides().0.token() != Token::int(0) => self.of_power(view)?,
            Token::Call(function, count @ ..=2) if !has_own_rule(function) && count > 0 => self.of_call(view)?,
            Token::Apply(..=2, _) | Token::Bang => self.of_call(view)?,
            _ => {
                let name = view.spelling().into_owned();
                (format!("Apply the rule for {name}:").into(), self.context.slope(&view.copied(), self.variable)?)
            }
        })
    }

    fn of_sum(&self, sum: View<'_>) -> (Sentence, Expr) {
        let terms = sum.terms();
        let (varying, constant): (Vec<_>, Vec<_>) = terms.iter().partition(|term| term.0.holds(self.variable));
        let slope = |&(term, is_subtracted): &(View<'_>, bool)| {
            let slope = self.pending(&term.copied());
            if is_subtracted { -slope } else { slope }
        };
        let rule = match constant.is_empty() {
            true => "By the sum rule, differentiate each term:",
            false => "By the sum rule, differentiate each term. A constant term gives 0:",
        };
        (rule.into(), Expr::tidy_sum(varying.into_iter().map(slope)))
    }

    fn of_product(&self, product: View<'_>) -> (Sentence, Expr) {
        let factors = product.factors();
        let joined = |is_wanted: &dyn Fn(bool, bool) -> bool| {
            let chosen = factors.iter().filter(|factor| is_wanted(factor.0.holds(self.variable), factor.1));
            chosen.map(|factor| factor.0.copied()).reduce(|all, next| all * next)
        };
        let [u, v] = OPERANDS.map(Expr::symbol);
        let [du, dv] = OPERANDS.map(primed);
        let above = joined(&|_, divides| !divides).unwrap_or(1.into());
        if let Some(below) = joined(&|_, divides| divides).filter(|below| below.holds(self.variable)) {
            let square = below.clone().pow(2);
            return if above.holds(self.variable) {
                let rule = stated("the quotient rule", &u / &v, (du * &v - u * dv) / v.pow(2));
                (rule, (self.pending(&above) * &below - &above * self.pending(&below)) / square)
            } else {
                let rule = stated("the reciprocal rule", 1 / &v, -dv / v.pow(2));
                (rule, Expr::tidy_product([above.negated(), self.pending(&below)]) / square)
            };
        }
        let varying = Vec::from_iter(factors.iter().filter(|factor| factor.0.holds(self.variable)));
        if varying.len() < factors.len() {
            let slope = self.pending(&joined(&|varies, _| varies).unwrap_or_default());
            let scaled = joined(&|varies, divides| !varies && !divides).map_or(slope.clone(), |scale| scale * slope);
            let result = joined(&|_, divides| divides).map_or(scaled.clone(), |below| scaled / below);
            return ("A constant factor stays as it is:".into(), result);
        }
        let term = |chosen: usize| {
            let factor = |(at, factor): (usize, &&(View<'_>, bool))| match at == chosen {
                true => self.pending(&factor.0.copied()),
                false => factor.0.copied(),
            };
            varying.iter().enumerate().map(factor).reduce(|all, next| all * next).unwrap_or_default()
        };
        let sum = (0..varying.len()).map(term).reduce(|all, next| all + next).unwrap_or_default();
        (stated("the product rule", &u * &v, du * v + u * dv), sum)
    }

    fn of_power(&self, power: View<'_>) -> Result<(Sentence, Expr)> {
        let (base, exponent) = power.sides();
        let [u, v] = OPERANDS.map(Expr::symbol);
        let [du, dv] = OPERANDS.map(primed);
        let log = |of: &Expr| of.clone().through(Func::Log);
        if !exponent.holds(self.variable) {
            let lowered = self.context.normal(&(exponent.copied() - 1))?;
            let lowered = if lowered.is_int(1) { base.copied() } else { base.copied().pow(lowered) };
            let n = Expr::symbol(if self.variable == "n" { "k" } else { "n" });
            let (name, letter, inner) = self.general("the power rule", base);
            let general = Expr::tidy_product([n.clone(), letter.clone().pow(&n - 1), inner]);
            return Ok((stated(name, letter.pow(n), general), self.chained(exponent.copied() * lowered, base)));
        } else if base.holds(self.variable) {
            let general = u.clone().pow(&v) * (dv * log(&u) + &v * du / &u);
            let [base, exponent] = [base, exponent].map(View::copied);
            let relative = self.pending(&exponent) * log(&base) + &exponent * self.pending(&base) / &base;
            return Ok((stated("logarithmic differentiation", u.pow(v), general), power.copied() * relative));
        }
        let (name, letter, inner) = self.general("the rule for exponentials", exponent);
        let is_natural = base.token() == Token::Constant(Constant::E);
        let outer = |base: Expr, exponent: &Expr| {
            let power = base.clone().pow(exponent);
            if is_natural { power } else { power * log(&base) }
        };
        let any_base =
            if is_natural { base.copied() } else { Expr::symbol(if self.variable == "a" { "b" } else { "a" }) };
        let rule = stated(name, any_base.clone().pow(&letter), Expr::tidy_product([outer(any_base, &letter), inner]));
        Ok((rule, self.chained(outer(base.copied(), &exponent.copied()), exponent)))
    }

    /// For stating a rule on this operand: its name, the letter for the operand, and the derivative of that.
    fn general(&self, name: &str, operand: View<'_>) -> (String, Expr, Expr) {
        match self.is_variable(operand) {
            true => (name.to_owned(), operand.copied(), 1.into()),
            false => (format!("{name} and the chain rule"), Expr::symbol(OPERANDS[0]), primed(OPERANDS[0])),
        }
    }

    /// The partial derivatives come from the engine, with a letter in the place of each argument that varies.
    fn of_call(&self, call: View<'_>) -> Result<(Sentence, Expr)> {
        let varying = Vec::from_iter(call.operands().filter(|operand| operand.holds(self.variable)));
        let is_plain = matches!(varying[..], [only] if self.is_variable(only));
        let others = Vec::from_iter(call.operands().filter(|operand| !operand.holds(self.variable)).map(View::copied));
        let letters = match is_plain {
            true => vec![self.variable.to_owned()],
            false => Vec::from_iter(OPERANDS.map(|letter| Expr::fresh_name(letter, &others))),
        };
        let whole = call.copied();
        let general = whole.replace(|view| {
            let position = varying.iter().position(|operand| operand.index() == view.index() + call.left_bound())?;
            Some(Expr::symbol(&letters[position]))
        });
        let arguments = Vec::from_iter(varying.iter().map(|operand| operand.copied()));
        let bindings = Vec::from_iter(letters.iter().map(String::as_str).zip(&arguments));
        let context = self.context.with_complex_variables(letters.iter().map(String::as_str).filter(|_| !is_plain));
        let mut stated_terms = Vec::new();
        let mut terms = Vec::new();
        for (letter, &operand) in letters.iter().zip(&varying) {
            // The whole derivative has told of its conditions, in the reader's own letters.
            let partial = context.quietly(|| context.slope(&general, letter))?;
            terms.push(self.chained(partial.with_values(&bindings), operand));
            stated_terms.push(if is_plain { partial } else { Expr::tidy_product([partial, primed(letter)]) });
        }
        let name = if is_plain { "the table of derivatives" } else { "the chain rule" };
        let sum = terms.into_iter().reduce(|all, next| all + next).unwrap_or_default();
        Ok((stated(name, general, Expr::tidy_sum(stated_terms)), sum))
    }
}

fn primed(letter: &str) -> Expr {
    Expr::symbol(&format!("{letter}'"))
}

fn stated(name: impl Into<Sentence>, of: Expr, slope: Expr) -> Sentence {
    sentence!["By ", name, ", ", of, " has the derivative ", slope, ":"]
}
