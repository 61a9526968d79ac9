//! The budget, the assumptions, the caveats and the rewriting buffers, which every higher layer works through.

use std::borrow::Cow;
use std::cell::{RefCell, RefMut};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Assumptions;
use super::builder::Builder;
use super::machine::Machine;
use super::rule::Rules;
use crate::budget::Budget;
use crate::caveat::{Caveats, Condition, Warning};
use crate::cost;
use crate::error::{ErrorKind, Result};
use crate::expr::{Constant, Draft, Expr, Signs, Token, View};
use crate::numeric::Memo;

#[derive(Debug)]
pub(crate) struct Context {
    pub budget: Budget,
    pub assumptions: Arc<Assumptions>,
    shared: Arc<Shared>,
    /// Taken when it is first needed.
    machine: RefCell<Option<Box<Machine>>>,
}

/// A machine is large, and so is handed on in its box.
type SpareMachines = Vec<Box<Machine>>;

/// What lasts for one operation, through all the contexts that it derives.
#[derive(Debug, Default)]
struct Shared {
    caveats: Mutex<Caveats>,
    /// Whether there may be any, which spares the lock.
    has_caveats: AtomicBool,
    memo: Memo,
    /// Those of contexts that have ended. Their buffers are warm, and so outlast the operation.
    spare_machines: Mutex<SpareMachines>,
}

impl Drop for Context {
    fn drop(&mut self) {
        if let Some(machine) = self.machine.take() {
            self.spare_machines().push(machine);
        }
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

/// The same for many, which are copied only if there is such a name.
pub(crate) fn claim_all<'a>(exprs: &'a [Expr], names: &[&str]) -> Cow<'a, [Expr]> {
    let constants: Vec<&str> = names.iter().copied().filter(|name| Constant::named(name).is_some()).collect();
    if constants.is_empty() {
        exprs.into()
    } else {
        exprs.iter().map(|expr| claim(expr, &constants).into_owned()).collect()
    }
}

impl Context {
    pub fn new(budget: Budget) -> Self {
        Self::from_parts(budget, Arc::default(), Arc::default())
    }

    fn from_parts(budget: Budget, assumptions: Arc<Assumptions>, shared: Arc<Shared>) -> Self {
        Self { budget, assumptions, shared, machine: RefCell::default() }
    }

    /// The same operation, in which no rule takes these variables to be real.
    pub fn with_complex_variables<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Self {
        let mut assumptions = (*self.assumptions).clone();
        assumptions.variables.extend(names.into_iter().map(|name| (name.to_owned(), Signs::ANY)));
        self.with_assumptions(assumptions)
    }

    /// The same operation, under other assumptions.
    pub fn with_assumptions(&self, assumptions: Assumptions) -> Self {
        Self::from_parts(self.budget.clone(), assumptions.into(), self.shared.clone())
    }

    /// The same operation, for an owner that outlives the borrow.
    pub fn sibling(&self) -> Self {
        Self::from_parts(self.budget.clone(), self.assumptions.clone(), self.shared.clone())
    }

    /// Begins an operation, with the whole budget and no caveat.
    pub fn restart(&self) {
        self.budget.restart();
        self.shared.memo.clear();
        if self.has_caveats() {
            *self.caveats() = Caveats::default();
            self.shared.has_caveats.store(false, Relaxed);
        }
    }

    pub fn has_caveats(&self) -> bool {
        self.shared.has_caveats.load(Relaxed)
    }

    pub(super) fn machine(&self) -> RefMut<'_, Machine> {
        RefMut::map(self.machine.borrow_mut(), |slot| &mut **slot.get_or_insert_with(|| self.take_spare_machine()))
    }

    fn spare_machines(&self) -> MutexGuard<'_, SpareMachines> {
        self.shared.spare_machines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[cold]
    fn take_spare_machine(&self) -> Box<Machine> {
        let mut machine = self.spare_machines().pop().unwrap_or_default();
        machine.clear();
        machine.builder.work_under(self.budget.clone(), self.assumptions.clone());
        machine
    }

    /// Gives `work` the machine for itself. What it calls gets another.
    pub(super) fn with_machine_lent<T>(&self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let mut machine = self.machine.take().unwrap_or_else(|| self.take_spare_machine());
        let outcome = work(&mut machine);
        let stand_in = self.machine.replace(Some(machine));
        self.spare_machines().extend(stand_in);
        outcome
    }

    pub fn memo(&self) -> &Memo {
        &self.shared.memo
    }

    pub fn caveats(&self) -> MutexGuard<'_, Caveats> {
        self.shared.has_caveats.store(true, Relaxed);
        self.shared.caveats.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn conditions(&self) -> Vec<Condition> {
        if self.has_caveats() { self.caveats().conditions.iter().cloned().collect() } else { Vec::new() }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        if self.has_caveats() { self.caveats().warnings.iter().cloned().collect() } else { Vec::new() }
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

    /// Tries a method, and forgets its caveats if it refuses.
    pub fn tentatively<T>(&self, method: impl FnOnce() -> Result<T>) -> Result<Result<T>> {
        let counts = self.caveat_counts();
        match method() {
            Err(refusal) if refusal.kind() == ErrorKind::Unsupported => {
                self.forget_caveats_beyond(counts);
                Ok(Err(refusal))
            }
            outcome => outcome.map(Ok),
        }
    }

    /// Does work that only serves an explanation, and so adds no caveat to the result.
    pub fn quietly<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let counts = self.caveat_counts();
        let outcome = work();
        self.forget_caveats_beyond(counts);
        outcome
    }

    fn caveat_counts(&self) -> [usize; 2] {
        let caveats = self.caveats();
        [caveats.conditions.len(), caveats.warnings.len()]
    }

    fn forget_caveats_beyond(&self, [conditions, warnings]: [usize; 2]) {
        let mut caveats = self.caveats();
        caveats.conditions.truncate(conditions);
        caveats.warnings.truncate(warnings);
    }

    /// The expression with numbers folded, and like terms and powers collected.
    pub fn normal(&self, expr: &Expr) -> Result<Expr> {
        match expr.code().tokens() {
            [Token::Symbol(_)] | [Token::Small(1, 0..)] => self.budget.spend(cost::TOKEN).map(|()| expr.clone()),
            _ => self.substitute(expr, &[]),
        }
    }

    /// The normal form, after all the values have taken the places of their names at once.
    pub fn substitute(&self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<Expr> {
        let renamed = if bindings.is_empty() { None } else { expr.with_room_for(bindings) };
        let expr = renamed.as_ref().unwrap_or(expr);
        let machine = &mut *self.machine();
        let root =
            machine.load(&claim(expr, &bindings.iter().map(|binding| binding.0).collect::<Vec<_>>()), bindings)?;
        machine.writer.draft(&mut machine.builder, root).map(Draft::seal_copy)
    }

    /// What the normal form proves about the sign.
    pub fn signs_by_form(&self, expr: &Expr) -> Result<Signs> {
        let mut machine = self.machine();
        let root = machine.load(expr, &[])?;
        Ok(machine.builder.signs(root))
    }

    /// The normal form, and each rewrite on the way: the head of a subexpression, the rules, and what it became.
    pub fn normal_traced(&self, expr: &Expr, trace: &mut Vec<(usize, Rules, Expr)>) -> Result<Expr> {
        let mut machine = self.machine();
        machine.clear();
        let Machine { builder, normalizer, writer, .. } = &mut *machine;
        let mut observer = |view: View<'_>, builder: &mut Builder| {
            let rules = std::mem::take(&mut builder.fired);
            if !rules.is_empty() || matches!(view.token(), Token::Pow | Token::Bang | Token::Call(..)) {
                let part = builder.peek_part()?;
                let result = writer.draft(builder, part)?.seal_copy();
                trace.extend(rules.for_change(view, result.view()).map(|rules| (view.index(), rules, result)));
                builder.fired = Rules::default();
                builder.budget.tokens(trace.len() * expr.len())?;
            }
            Ok(())
        };
        normalizer.run(expr, builder, Some(&mut observer))?;
        let root = builder.pop_part()?;
        writer.draft(builder, root).map(Draft::seal_copy)
    }
}
