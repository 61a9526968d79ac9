//! Differentiation of the normal form, by copying operand slices into the builder.
//!
//! While only one operand holds the variable, the chain rule adds factors to one open product. So a deep nest is
//! closed once, and costs time in proportion to its derivative.

use smallvec::SmallVec;

use super::builder::Builder;
use crate::error::{Error, Result};
use crate::expr::{Func, Postfix, Token};
use crate::number::Number;
use crate::parse::undecorated;

#[derive(Clone, Copy, Debug)]
enum Task {
    /// Pushes the derivative of this operand, times the partial derivative of its parent by it.
    Branch {
        parent: u32,
        operand: u32,
    },
    /// Pushes the factors of that partial derivative.
    Partial {
        parent: u32,
        operand: u32,
    },
    /// Multiplies all operands above this depth.
    Multiply(u32),
    Add(u32),
    RootSum,
}

/// The buffers of the walk, kept between runs.
#[derive(Debug, Default)]
pub(super) struct Differentiator {
    source: Postfix,
    /// For each token, one more than the last index up to it that has the variable.
    last_use: Vec<u32>,
    tasks: Vec<Task>,
}

impl Differentiator {
    /// Replaces the builder's one operand by its derivative.
    pub fn run(&mut self, variable: u32, builder: &mut Builder) -> Result<()> {
        builder.settle()?;
        std::mem::swap(&mut self.source, &mut builder.code);
        builder.clear();
        builder.budget.spend(40 * self.source.len() as u64)?;
        let mut last = 0;
        self.last_use.clear();
        self.last_use.extend(self.source.tokens().iter().zip(1..).map(|(&token, end)| {
            last = if matches!(token, Token::Symbol(id) if id == variable) { end } else { last };
            last
        }));
        if last == 0 {
            builder.number(Number::ZERO);
            return Ok(());
        }
        self.tasks.clear();
        self.tasks.push(Task::Multiply(0));
        self.descend(self.source.len() - 1, builder)?;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Branch { parent, operand } => {
                    self.tasks.extend([Task::Multiply(builder.depth() as u32), Task::Partial { parent, operand }]);
                    self.descend(operand as usize, builder)?;
                }
                Task::Partial { parent, operand } => partial(&self.source, parent as usize, operand as usize, builder)?,
                Task::Multiply(depth) => builder.multiply(builder.depth() - depth as usize)?,
                Task::Add(count) => builder.add(count as usize)?,
                Task::RootSum => builder.call(Func::RootSum)?,
            }
        }
        Ok(())
    }

    /// Plans the factors of the derivative of a subexpression that holds the variable.
    #[inline]
    fn descend(&mut self, mut head: usize, builder: &mut Builder) -> Result<()> {
        let source = &self.source;
        while source.grasps()[head] > 0 {
            let (parent, planned) = (head as u32, self.tasks.len());
            let mut varying = source.operands(head).filter(|&at| self.last_use[at] as usize > source.left(at));
            let (Some(first), second) = (varying.next(), varying.next()) else { break };
            if let Some(second) = second {
                self.tasks.push(Task::Add(0));
                let operands = [first, second].into_iter().chain(varying);
                self.tasks.extend(operands.map(|operand| Task::Branch { parent, operand: operand as u32 }));
                self.tasks[planned] = Task::Add((self.tasks.len() - planned - 1) as u32);
                break;
            }
            if source.token(head) == Token::Call(Func::RootSum, 3) && first == head - 1 {
                let bound = source.sides(head).0;
                for argument in [bound - 1, bound] {
                    builder.copy(source, argument)?;
                    builder.settle()?;
                }
                self.tasks.extend([Task::RootSum, Task::Multiply(builder.depth() as u32)]);
            } else if !matches!(source.token(head), Token::Sum(_)) {
                self.tasks.push(Task::Partial { parent, operand: first as u32 });
            }
            head = first;
        }
        Ok(())
    }
}

/// Pushes the factors of the partial derivative of the operator at `head` by its operand at `operand`.
#[inline]
fn partial(source: &Postfix, head: usize, operand: usize, builder: &mut Builder) -> Result<()> {
    match source.token(head) {
        Token::Sum(_) => Ok(()),
        Token::Product(_) => builder.copy_other_factors(source, head, operand),
        Token::Pow => partial_of_power(source, head, operand, builder),
        Token::Call(function, count) => {
            let position = if operand == head - 1 { usize::from(count) - 1 } else { 0 };
            let refusal = |why: &str| Error::unsupported(format!("cannot differentiate `{}`{why}", function.name()));
            let formula =
                function.row().partials.get(position).ok_or_else(|| refusal(": there is no elementary rule"))?;
            if matches!(function, Func::Abs | Func::Sign) && has_imaginary_unit(source, operand) {
                return Err(refusal(" of a complex value"));
            }
            builder.run(formula, source, [if count == 2 { source.sides(head).0 } else { head - 1 }, head - 1])
        }
        Token::Apply(count, id) => {
            let arguments: SmallVec<[usize; 4]> = source.operands(head).collect();
            for &argument in arguments.iter().rev() {
                builder.copy(source, argument)?;
                builder.settle()?;
            }
            let position = arguments.iter().filter(|&&argument| argument < operand).count();
            let name = partial_name(builder.tables.name(id), position, count.into());
            let id = builder.tables.intern(&name);
            builder.wrap(Token::Apply(count, id))
        }
        _ => Err(Error::unsupported("cannot differentiate a pair")),
    }
}

#[inline]
fn partial_of_power(source: &Postfix, head: usize, operand: usize, builder: &mut Builder) -> Result<()> {
    let (base, exponent) = source.sides(head);
    if let Some(exponent) = builder.tables.number(source.token(exponent)) {
        builder.copy(source, base)?;
        builder.raise(&exponent.sub(&Number::ONE, &builder.budget)?)?;
        builder.number(exponent);
        return Ok(());
    }
    if source.token(base) == Token::int(0) {
        builder.number(Number::ZERO);
        return Ok(());
    }
    builder.copy(source, head)?;
    builder.copy(source, base)?;
    if operand == exponent {
        return builder.call(Func::Log);
    }
    builder.invert()?;
    builder.copy(source, exponent)
}

fn has_imaginary_unit(source: &Postfix, head: usize) -> bool {
    let is_root_of_unity =
        |at: usize| source.token(at) == Token::Pow && source.token(source.sides(at).0) == Token::int(-1);
    source.span(head).any(is_root_of_unity)
}

/// The name of a declared function's derivative: `f'` for one argument, and `f'2` for the second of several.
/// Positions are sorted, since partial derivatives commute.
pub(crate) fn partial_name(name: &str, position: usize, arity: usize) -> String {
    let added = if arity == 1 { String::new() } else { (position + 1).to_string() };
    let mut marks: Vec<&str> = name.split('\'').skip(1).chain([added.as_str()]).collect();
    marks.sort_by_key(|mark| (mark.len(), *mark));
    format!("{}'{}", undecorated(name), marks.join("'"))
}
