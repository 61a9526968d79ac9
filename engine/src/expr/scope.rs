//! Bound variables. A binder's second operand names a variable of its operands, and the innermost binder of a name wins.
//!
//! Within an array, a bound variable is a token of its own kind, so no value can be captured. Care is needed at the two
//! borders: a part that leaves its binder, and text, in which both kinds are only names.

use super::{Draft, Expr, Token, View};
use crate::hash::HashSet;

impl<'a> View<'a> {
    /// The name that the head token binds, if it is a binder.
    pub(crate) fn bound_name(self) -> Option<u32> {
        match self.token() {
            Token::Call(function, _) if function.binds() => match self.operands().nth(1)?.token() {
                Token::Bound(id) => Some(id),
                _ => None,
            },
            _ => None,
        }
    }

    /// The indices, descending, of the bound variables whose binder lies outside this subexpression.
    pub(crate) fn loose_variables(self) -> impl Iterator<Item = usize> {
        // The open binders, each with the index at which its scope ends in this backward scan.
        let mut binders: Vec<(usize, u32)> = Vec::new();
        // The binders whose scope is yet to start, each with the index at which it does.
        let mut waiting: Vec<(usize, usize, u32)> = Vec::new();
        let mut open_by_name = crate::hash::HashMap::<u32, usize>::default();
        self.span().rev().filter(move |&at| {
            while let Some((_, id)) = binders.pop_if(|binder| binder.0 > at) {
                *open_by_name.entry(id).or_default() -= 1;
            }
            let view = self.expr().at(at);
            if let Some((_, end, id)) = waiting.pop_if(|binder| binder.0 == at) {
                binders.push((end, id));
                *open_by_name.entry(id).or_default() += 1;
            }
            if let Some(id) = view.bound_name() {
                let scope = self.expr().code().scope(at).1;
                waiting.push((scope.end - 1, scope.start, id));
            }
            matches!(view.token(), Token::Bound(id) if open_by_name.get(&id).is_none_or(|&open| open == 0))
        })
    }

    /// Whether a bound variable has its binder outside.
    pub(crate) fn is_loose(self) -> bool {
        self.has(|token| matches!(token, Token::Bound(_))) && self.loose_variables().next().is_some()
    }

    /// A copy in which the loose variables that `is_freed` picks by name are free ones.
    pub(crate) fn freed(self, is_freed: impl Fn(&str) -> bool) -> Expr {
        Expr::drafted(|draft| {
            draft.append(self);
            for at in self.loose_variables().map(|at| at - self.left_bound()) {
                if let Token::Bound(id) = draft.code.token(at)
                    && is_freed(draft.tables.name(id))
                {
                    draft.code.replace(at, Token::Symbol(id));
                }
            }
        })
    }
}

impl Expr {
    /// For each token, whether it lies in an argument that a lazy call may leave unread. It is empty if none does.
    pub(crate) fn optional_tokens(&self) -> Vec<bool> {
        if !self.has(Token::is_lazy) {
            return Vec::new();
        }
        let mut is_optional = vec![false; self.len()];
        for view in self.tokens().rev() {
            for operand in self.code().operands(view.index()) {
                let is_first = self.code().left(operand) == view.left_bound();
                is_optional[operand] = is_optional[view.index()] || (view.token().is_lazy() && !is_first);
            }
        }
        is_optional
    }

    /// What stands for a value that does not exist, in a branch that may not be taken.
    pub(crate) fn undefined() -> Self {
        Self::from(1) / 0
    }

    /// With new names for the bound variables that share theirs with a variable of a value that is to be put in, so
    /// that the text of the result reads back as it should. It is `None` if there is no such variable.
    pub(crate) fn with_room_for(&self, bindings: &[(&str, &Self)]) -> Option<Self> {
        let used = bindings.iter().filter(|binding| self.tables().find(binding.0).is_some());
        self.with_room_beside(&Vec::from_iter(used.map(|binding| binding.1)))
    }

    /// The names that a binder around it would capture: the free variables, and the bound ones that are loose.
    fn open_names(&self) -> impl Iterator<Item = &str> {
        let loose = self.view().loose_variables().filter_map(|at| match self.code().token(at) {
            Token::Bound(id) => Some(self.tables().name(id)),
            _ => None,
        });
        self.variables().into_iter().chain(loose)
    }

    /// The same as [`with_room_for`](Self::with_room_for), for values that may be put in anywhere.
    pub(crate) fn with_room_beside(&self, values: &[&Self]) -> Option<Self> {
        let bound_name = |view: View<'_>| view.bound_name().map(|id| self.tables().name(id));
        let bound: HashSet<&str> = self.tokens().filter_map(bound_name).collect();
        if bound.is_empty() {
            return None;
        }
        let values = || values.iter().copied();
        let captured: HashSet<&str> = values().flat_map(Self::open_names).filter(|name| bound.contains(name)).collect();
        if captured.is_empty() {
            return None;
        }
        // One suffix for all keeps distinct names distinct.
        let is_taken = |name: &str| values().chain([self]).any(|expr| expr.tables().find(name).is_some());
        let mut suffix = String::from("_");
        while captured.iter().any(|name| is_taken(&format!("{name}{suffix}"))) {
            suffix.push('_');
        }
        let mut draft = Draft::default();
        for &token in self.code().tokens() {
            match token {
                Token::Bound(id) if captured.contains(self.tables().name(id)) => {
                    let id = draft.tables.intern(&format!("{}{suffix}", self.tables().name(id)));
                    draft.push(Token::Bound(id));
                }
                _ => draft.import(token, self.tables()),
            }
        }
        Some(draft.seal())
    }
}
