//! The budget, the assumptions, the caveats and the rewriting buffers, which every higher layer works through.

use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Assumptions;
use super::builder::Builder;
use super::derivative::Differentiator;
use super::normalize::{Normalizer, Observer};
use super::present::Presenter;
use super::rule::Rules;
use crate::budget::Budget;
use crate::caveat::{Caveats, Condition, Warning};
use crate::error::Result;
use crate::expr::{Constant, Draft, Expr, Signs, Token};
use crate::number::Number;
use crate::numeric::Memo;

#[derive(Debug)]
pub(crate) struct Context {
    pub budget: Budget,
    pub assumptions: Arc<Assumptions>,
    shared: Arc<Shared>,
    machine: RefCell<Machine>,
}

/// What lasts for one operation, through all the contexts that it derives.
#[derive(Debug, Default)]
struct Shared {
    caveats: Mutex<Caveats>,
    memo: Memo,
}

#[derive(Debug)]
struct Machine {
    builder: Builder,
    normalizer: Normalizer,
    differentiator: Differentiator,
    presenter: Presenter,
    values: Vec<Option<usize>>,
}

impl Machine {
    /// Leaves the normal form of `expr`, with the values in place of their names, as the builder's top operand.
    fn load(&mut self, expr: &Expr, bindings: &[(&str, &Expr)], observer: Option<Observer<'_>>) -> Result<()> {
        let builder = &mut self.builder;
        builder.budget.spend(100 + 30 * expr.len() as u64 + 200 * expr.tables().name_count() as u64)?;
        builder.clear();
        builder.tables.copy_from(expr.tables());
        self.values.clear();
        for &(name, value) in bindings {
            let Some(id) = expr.tables().find(name) else { continue };
            let mut rebased = Draft::default();
            rebased.tables = std::mem::take(&mut builder.tables);
            rebased.append(value.view());
            let rebased = rebased.seal();
            builder.tables.copy_from(rebased.tables());
            self.normalizer.run(&rebased, &[], builder, None)?;
            builder.settle()?;
            self.values.resize(expr.tables().name_count(), None);
            self.values[id as usize] = Some(builder.code.len() - 1);
        }
        self.normalizer.run(expr, &self.values, builder, observer)
    }

    /// The top operand in written form.
    fn present(&mut self) -> Result<&mut Draft> {
        let builder = &mut self.builder;
        builder.settle()?;
        self.presenter.run(&builder.code, &builder.tables, builder.code.len() - 1);
        builder.budget.tokens(self.presenter.draft.code.len())?;
        builder.budget.spend(100 + 10 * self.presenter.draft.code.len() as u64)?;
        Ok(&mut self.presenter.draft)
    }
}

/// Turns the constants that have one of these names into variables.
pub(crate) fn claim<'a>(expr: &'a Expr, names: &[&str]) -> Cow<'a, Expr> {
    if names.iter().all(|name| Constant::named(name).is_none()) {
        return Cow::Borrowed(expr);
    }
    Cow::Owned(expr.replace(|view| match view.token() {
        Token::Constant(constant) => names.contains(&constant.name()).then(|| Expr::symbol(constant.name())),
        _ => None,
    }))
}

impl Context {
    pub fn new(budget: Budget) -> Self {
        Self::from_parts(budget, Arc::default(), Arc::default())
    }

    fn from_parts(budget: Budget, assumptions: Arc<Assumptions>, shared: Arc<Shared>) -> Self {
        let machine = Machine {
            builder: Builder::new(budget.clone(), assumptions.clone()),
            normalizer: Normalizer::default(),
            differentiator: Differentiator::default(),
            presenter: Presenter::default(),
            values: Vec::new(),
        };
        Self { budget, assumptions, shared, machine: machine.into() }
    }

    /// The same operation, under other assumptions.
    pub fn with_assumptions(&self, assumptions: Assumptions) -> Self {
        Self::from_parts(self.budget.clone(), assumptions.into(), self.shared.clone())
    }

    /// Begins an operation, with the whole budget and no caveat.
    pub fn restart(&self) {
        self.budget.restart();
        self.shared.memo.clear();
        let mut caveats = self.caveats();
        caveats.conditions.clear();
        caveats.warnings.clear();
    }

    pub fn memo(&self) -> &Memo {
        &self.shared.memo
    }

    pub fn caveats(&self) -> MutexGuard<'_, Caveats> {
        self.shared.caveats.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records that the result holds only under these conditions.
    pub fn rely_on(&self, conditions: impl IntoIterator<Item = Condition>) {
        self.caveats().conditions.extend(conditions);
    }

    pub fn warn(&self, warning: Warning) {
        self.caveats().warnings.insert(warning);
    }

    /// Runs optional work on at most `steps` of the budget, and gives `None` if it passes a limit.
    pub fn attempt<T>(&self, steps: u64, work: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        match work(&Self::from_parts(self.budget.allowance(steps), self.assumptions.clone(), self.shared.clone())) {
            Err(error) if error.is_limit() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The expression with numbers folded, and like terms and powers collected.
    pub fn normal(&self, expr: &Expr) -> Result<Expr> {
        self.substitute(expr, &[])
    }

    /// The normal form, after all the values have taken the places of their names at once.
    pub fn substitute(&self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<Expr> {
        let renamed = if bindings.is_empty() { None } else { expr.with_room_for(bindings) };
        let expr = renamed.as_ref().unwrap_or(expr);
        let mut machine = self.machine.borrow_mut();
        machine.load(&claim(expr, &bindings.iter().map(|binding| binding.0).collect::<Vec<_>>()), bindings, None)?;
        machine.present().map(Draft::seal_copy)
    }

    /// What the normal form proves about the sign.
    pub fn signs_by_form(&self, expr: &Expr) -> Result<Signs> {
        let mut machine = self.machine.borrow_mut();
        machine.load(expr, &[], None)?;
        machine.builder.settle()?;
        let head = machine.builder.code.len() - 1;
        Ok(machine.builder.signs(head))
    }

    /// The normal form, and each rewrite on the way: the head of a subexpression, the rules, and what it became.
    pub fn normal_traced(&self, expr: &Expr, trace: &mut Vec<(usize, Rules, Expr)>) -> Result<Expr> {
        let (mut machine, mut presenter) = (self.machine.borrow_mut(), Presenter::default());
        let mut observer = |view: crate::expr::View<'_>, builder: &mut Builder| {
            let rules = std::mem::take(&mut builder.fired);
            if !rules.is_empty() {
                let head = builder.settled_copy()?;
                presenter.run(&builder.code, &builder.tables, head);
                trace.push((view.index(), rules, std::mem::take(&mut presenter.draft).seal()));
                builder.pop();
                builder.fired = Rules::default();
                builder.budget.tokens(trace.len() * expr.len())?;
            }
            Ok(())
        };
        machine.load(expr, &[], Some(&mut observer))?;
        machine.present().map(Draft::seal_copy)
    }

    /// Differentiates by each variable in turn, `order` times each.
    pub fn diff_into(&self, expr: &Expr, variables: &[&str], order: u64, target: &mut Expr) -> Result<()> {
        let machine = &mut *self.machine.borrow_mut();
        machine.load(&claim(expr, variables), &[], None)?;
        for variable in variables {
            let variable = machine.builder.tables.intern(variable);
            for _ in 0..order {
                machine.differentiator.run(variable, &mut machine.builder)?;
                if machine.builder.peek_number().is_some_and(Number::is_zero) {
                    break;
                }
            }
        }
        machine.present().map(|draft| draft.seal_into(target))
    }

    pub fn diff(&self, expr: &Expr, variable: &str) -> Result<Expr> {
        let mut derivative = Expr::default();
        self.diff_into(expr, &[variable], 1, &mut derivative).map(|()| derivative)
    }
}
