//! Naming what is repeated in a model as it is written, by value numbering: equal subexpressions get equal numbers.

use smallvec::SmallVec;

use super::{Model, NamedPart, fresh_names};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::expr::{Draft, Expr, Tables, Token, View};
use crate::hash::IndexMap;

#[derive(Default)]
struct Value {
    /// By how many distinct values, and results, it is used.
    uses: usize,
    /// Whether it holds a bound variable, and so cannot leave its place.
    is_loose: bool,
    name: Option<String>,
}

pub(crate) fn share(model: &Model, budget: &Budget) -> Result<Model> {
    let mut tables = Tables::default();
    let mut values = IndexMap::<(Token, SmallVec<[u32; 2]>), Value>::default();
    let mut numbers: Vec<Vec<u32>> = Vec::new();
    for expr in model.exprs() {
        budget.spend(cost::ALLOCATION * expr.len() as u64)?;
        budget.tokens(4 * (values.len() + expr.len()))?;
        let mut own: Vec<u32> = Vec::with_capacity(expr.len());
        for view in expr.tokens() {
            let operands = expr.code().operands(view.index()).map(|operand| own[operand]).collect();
            let key = (tables.import(view.token(), expr.tables()), operands);
            let number = values.get_index_of(&key).unwrap_or_else(|| {
                key.1.iter().for_each(|&operand| values[operand as usize].uses += 1);
                let is_loose = matches!(key.0, Token::Bound(_)) || key.1.iter().any(|&at| values[at as usize].is_loose);
                let is_loose = is_loose && (view.bound_name().is_none() || view.is_loose());
                values.insert_full(key, Value { is_loose, ..Value::default() }).0
            });
            own.push(number as u32);
        }
        values[own[expr.len() - 1] as usize].uses += 1;
        numbers.push(own);
    }

    let mut names = fresh_names(|name| tables.find(name).is_some());
    let mut shared = Model { parts: Vec::new(), results: Vec::new(), ..model.clone() };
    for (index, (expr, own)) in model.exprs().zip(numbers).enumerate() {
        let part = model.parts.get(index);
        let mut draft = Draft::default();
        for (view, number) in expr.tokens().zip(own) {
            draft.import(view.token(), expr.tables());
            let value = &mut values[number as usize];
            if value.name.is_none() && part.is_some() && view.index() + 1 == expr.len() {
                // It has a name already, which later uses can take.
                value.name = part.filter(|_| is_worth_a_name(view)).map(|part| part.name.clone());
            } else if value.uses > 1 && !value.is_loose && is_worth_a_name(view) {
                let expr: Expr = draft.pop();
                let name = value.name.get_or_insert_with(|| {
                    let name = names.next().unwrap_or_default();
                    shared.parts.push(NamedPart { name: name.clone(), expr, line: None });
                    name
                });
                draft.symbol(name);
            }
        }
        match part {
            Some(part) => shared.parts.push(NamedPart { name: part.name.clone(), expr: draft.pop(), line: part.line }),
            None => shared.results.push(draft.pop()),
        }
    }
    Ok(shared)
}

/// A number or a signed name is no longer than a name would be.
fn is_worth_a_name(view: View<'_>) -> bool {
    view.unsigned().0.grasp() > 0 && view.number().is_none()
}
