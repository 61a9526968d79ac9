//! A part as one operation on a list of parts, which is how a pattern sees it.

use crate::error::Result;
use crate::expr::{Func, Token};
use crate::rewrite::builder::Builder;
use crate::rewrite::parts::{Head, Id, Item, Parts};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Leaf,
    Sum,
    /// A coefficient is its first operand.
    Product,
    /// A number as the exponent is an operand too.
    Power,
    Call(Func),
    /// A declared function or a pair.
    Other(Head),
}

impl Shape {
    pub fn of(parts: &Parts, id: Id) -> Self {
        match parts[id].head {
            _ if parts.number(id).is_some() || parts.items(id).is_empty() => Self::Leaf,
            Head::Sum => Self::Sum,
            Head::Product if parts.items(id) == [Item::IMAGINARY] => Self::Leaf,
            Head::Product if parts.items(id).len() == 1 => Self::Power,
            Head::Product | Head::Multiple => Self::Product,
            Head::Power => Self::Power,
            Head::Call(function) => Self::Call(function),
            head => Self::Other(head),
        }
    }

    /// The operands of a part of this shape. Any part is also a sum and a product of itself alone.
    pub fn operands(self, parts: &mut Parts, id: Id) -> Vec<Id> {
        let term = |parts: &mut Parts, item: Item| parts.multiple(&item.number.value(&parts.tables), item.part);
        let number = |parts: &mut Parts, item: Item| term(parts, Item { part: Id::ONE, ..item });
        match (self, parts[id].head) {
            (Self::Leaf, _) => Vec::new(),
            (Self::Sum, _) => Vec::from(parts.terms(id)).into_iter().map(|item| term(parts, item)).collect(),
            (Self::Product, Head::Product | Head::Multiple) => {
                let whole = parts.terms(id)[0];
                let coefficient = Some(number(parts, whole)).filter(|&coefficient| coefficient != Id::ONE);
                let factors = Vec::from(parts.factors(whole.part));
                coefficient.into_iter().chain(factors.into_iter().map(|item| parts.product(&[item]))).collect()
            }
            (Self::Product, _) => vec![id],
            (Self::Power, Head::Product) => {
                let power = parts.items(id)[0];
                vec![power.part, number(parts, power)]
            }
            _ => parts.items(id).iter().map(|item| item.part).collect(),
        }
    }

    /// The normal form of this operation on these operands.
    pub fn build(self, builder: &mut Builder, operands: &[Id]) -> Result<Id> {
        let is_lazy = matches!(self, Self::Call(function) if Token::Call(function, 0).is_lazy());
        for (position, &operand) in operands.iter().enumerate() {
            if is_lazy && position > 0 { builder.push(operand) } else { builder.push_needed(operand)? }
        }
        match self {
            Self::Leaf => {}
            Self::Sum => builder.add(operands.len())?,
            Self::Product => builder.multiply(operands.len())?,
            Self::Power => builder.power()?,
            Self::Call(function) => builder.call(function)?,
            Self::Other(head) => builder.wrap(head, operands.len())?,
        }
        builder.pop_part()
    }
}
