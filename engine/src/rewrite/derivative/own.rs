//! The calls whose derivative is no sum of partial derivatives times slopes. The slopes go inside the call: into its
//! branches, so that the one that is not chosen cannot spoil the other, or into the scope of its variable.

use super::partial::{NO_RULE, refusal};
use super::{Differentiator, Kept};
use crate::error::Result;
use crate::expr::Func;
use crate::expr::function::Class;
use crate::number::Number;
use crate::rewrite::builder::Builder;
use crate::rewrite::parts::Id;

#[inline(always)]
pub(super) fn has_own_rule(function: Func) -> bool {
    let row = function.row();
    function == Func::If
        || row.around_slope.is_some()
        || matches!(row.class, Class::Choice(_) | Class::OverRoots | Class::OverRange)
}

impl Differentiator {
    /// `slopes` has that of each argument that varies.
    #[cold]
    pub(super) fn push_by_own_rule(
        &self,
        builder: &mut Builder,
        call: Id,
        function: Func,
        slopes: [Option<Kept>; 4],
    ) -> Result<()> {
        let push_argument = |builder: &mut Builder, position| builder.push(builder.parts.operand(call, position));
        let push_slope = |builder: &mut Builder, position: usize| match slopes[position] {
            Some(slope) => {
                self.push_kept(builder, slope);
                builder.release()
            }
            None => {
                builder.number(Number::ZERO);
                Ok(())
            }
        };
        match (function, function.row().class, slopes) {
            (Func::If, ..) => {
                push_argument(builder, 0);
                (1..3).try_for_each(|position| push_slope(builder, position))?;
                builder.call(Func::If)
            }
            (_, Class::Choice(comparison), _) => {
                (0..2).for_each(|position| push_argument(builder, position));
                builder.call(comparison)?;
                (0..2).try_for_each(|position| push_slope(builder, position))?;
                builder.call(Func::If)
            }
            (Func::RootSum, _, [None, ..]) => {
                (0..2).for_each(|position| push_argument(builder, position));
                push_slope(builder, 2)?;
                builder.call(function)
            }
            (Func::Sum | Func::Product, _, [_, _, None, None]) => {
                push_slope(builder, 0)?;
                // A product's derivative is itself times the sum of the relative derivatives of its factors.
                if function == Func::Product {
                    push_argument(builder, 0);
                    builder.invert()?;
                    builder.multiply(2)?;
                }
                (1..4).for_each(|position| push_argument(builder, position));
                builder.call(Func::Sum)?;
                if function == Func::Product {
                    builder.push(call);
                    builder.multiply(2)?;
                }
                Ok(())
            }
            (_, Class::OverRange, _) => Err(refusal(function, " by a variable of its limits")),
            _ => {
                let around = function.row().around_slope.ok_or_else(|| refusal(function, NO_RULE))?;
                let depth = builder.depth();
                builder.run(function.row().partials[0], [builder.parts.operand(call, 0); 2])?;
                push_slope(builder, 0)?;
                builder.multiply(builder.depth() - depth)?;
                builder.call(around)
            }
        }
    }
}
