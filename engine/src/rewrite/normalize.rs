//! Written form to normal form. A chain of `+ -` or `* /` is closed once, as a whole, with its heaviest operand first.

use super::builder::{Builder, HEAVY};
use super::rule::Rule;
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Token, View};
use crate::number::Number;

/// What a chain does to one of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Plain,
    Negated,
    Divisor,
    /// The divisor of a divisor: it multiplies, but may not be zero.
    Nonzero,
    /// An argument that another will follow.
    Settled,
    /// A logarithm is taken of it.
    Logged,
}

impl Role {
    #[inline(always)]
    fn apply(self, builder: &mut Builder) -> Result<()> {
        match self {
            Self::Plain => {}
            Self::Negated => builder.negate(),
            Self::Divisor => builder.invert()?,
            Self::Nonzero if builder.peek_number().is_some_and(Number::is_zero) => {
                return Err(Error::division_by_zero());
            }
            Self::Nonzero => builder.fired.add(Rule::NestFractions),
            Self::Settled => builder.settle()?,
            Self::Logged => builder.call(Func::Log)?,
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Visit(u32, Role),
    /// Closes the operator at this index over this many operands.
    Close(u32, u32, Role),
}

/// The values of variables: for each name of the expression, the head of its value low in the builder's array.
pub(super) type Values<'a> = &'a [Option<usize>];

/// Told of each closed subexpression, which is then the builder's top operand.
pub(super) type Observer<'a> = &'a mut dyn FnMut(View<'_>, &mut Builder) -> Result<()>;

/// The stacks of the walk, kept between runs.
#[derive(Debug, Default)]
pub(super) struct Normalizer {
    tasks: Vec<Task>,
    chain: Vec<(u32, Role)>,
}

impl Normalizer {
    /// Pushes `expr` as one operand. The builder's tables must start with those of `expr`.
    pub fn run(
        &mut self,
        expr: &Expr,
        values: Values<'_>,
        builder: &mut Builder,
        mut observer: Option<Observer<'_>>,
    ) -> Result<()> {
        self.tasks.clear();
        self.tasks.push(Task::Visit(expr.len() as u32 - 1, Role::Plain));
        while let Some(task) = self.tasks.pop() {
            let role = match task {
                Task::Visit(head, role) => {
                    let view = expr.at(head as usize);
                    if view.grasp() > 0 {
                        self.open(view, role, values.is_empty().then_some(&mut *builder))?;
                        continue;
                    }
                    push_leaf(view, values, builder)?;
                    role
                }
                Task::Close(head, count, role) => {
                    let view = expr.at(head as usize);
                    if observer.is_some() && matches!(view.token(), Token::Mul | Token::Div) {
                        builder.name_coefficient_rules(count as usize);
                    }
                    close(view, count as usize, builder)?;
                    if let Some(observer) = &mut observer {
                        observer(view, builder)?;
                    }
                    role
                }
            };
            role.apply(builder)?;
        }
        Ok(())
    }

    /// Plans the operands of `view`, and then its closing. The simplest operands of a chain go straight to `builder`.
    #[inline]
    fn open(&mut self, view: View<'_>, role: Role, builder: Option<&mut Builder>) -> Result<()> {
        let (head, close, mut pushed) = (view.index() as u32, self.tasks.len(), 0);
        let visit = |operand: View<'_>, role| Task::Visit(operand.index() as u32, role);
        self.tasks.push(Task::Close(head, 1, role));
        match view.token() {
            Token::Add | Token::Sub | Token::Mul | Token::Div => {
                pushed = self.open_chain(view, builder.filter(|_| view.grasp() <= HEAVY))?
            }
            Token::Pow if literal_exponent(view).is_some() => self.tasks.push(visit(view.sides().0, Role::Plain)),
            Token::Pow if is_power_of_e(view) => self.tasks.push(visit(view.last(), Role::Plain)),
            Token::Call(Func::Sqrt, 2) => {
                self.tasks.extend([visit(view.sides().0, Role::Plain), visit(view.last(), Role::Settled)])
            }
            Token::Call(Func::Log, 2) => {
                self.tasks.extend([visit(view.last(), Role::Plain), visit(view.sides().0, Role::Logged)])
            }
            _ => {
                let operands = view.expr().code().operands(view.index());
                let role = |operand| if operand + 1 == view.index() { Role::Plain } else { Role::Settled };
                self.tasks.extend(operands.map(|operand| Task::Visit(operand as u32, role(operand))));
            }
        }
        self.tasks[close] = Task::Close(head, (pushed + self.tasks.len() - close - 1) as u32, role);
        Ok(())
    }

    /// Says how many operands it pushed.
    #[inline]
    fn open_chain(&mut self, whole: View<'_>, mut builder: Option<&mut Builder>) -> Result<usize> {
        let mut pushed = 0;
        let (expr, first, precedence) = (whole.expr(), self.tasks.len(), whole.token().precedence());
        let (mut view, mut role) = (whole, Role::Plain);
        self.chain.clear();
        loop {
            let mut operand = (view, role);
            let is_link = view.token().precedence() == precedence;
            if is_link {
                let opposed = match (view.token(), role) {
                    (Token::Sub, Role::Negated) => Role::Plain,
                    (Token::Sub, _) => Role::Negated,
                    (Token::Div, Role::Divisor) => Role::Nonzero,
                    (Token::Div, _) => Role::Divisor,
                    _ => role,
                };
                (view, operand) = (view.sides().0, (view.last(), opposed));
                if operand.0.token().precedence() == precedence {
                    self.chain.push((view.index() as u32, role));
                    (view, role) = operand;
                    continue;
                }
            }
            if builder.as_deref_mut().is_some_and(|builder| push_simple(operand.0, builder)) {
                builder.as_deref_mut().map_or(Ok(()), |builder| operand.1.apply(builder))?;
                pushed += 1;
            } else {
                self.tasks.push(Task::Visit(operand.0.index() as u32, operand.1));
            }
            if !is_link {
                let Some((head, next_role)) = self.chain.pop() else { break };
                (view, role) = (expr.at(head as usize), next_role);
            }
        }
        if whole.grasp() > HEAVY {
            let weight = |task: &Task| if let Task::Visit(head, _) = *task { expr.grasps()[head as usize] } else { 0 };
            let heaviest = (first..self.tasks.len()).max_by_key(|&at| weight(&self.tasks[at])).unwrap_or(first);
            self.tasks[heaviest..].rotate_left(1);
        }
        Ok(pushed)
    }
}

/// Pushes a small number, a variable or a power of one, which are in normal form as they stand.
#[inline(always)]
fn push_simple(view: View<'_>, builder: &mut Builder) -> bool {
    match view.expr().code().tokens()[view.span()] {
        [Token::Small(_, value)] => builder.number(Number::Small(value.into(), 1)),
        [variable @ Token::Symbol(_)] => builder.leaf(variable),
        [variable @ Token::Symbol(_), exponent @ Token::Small(_, 2..), Token::Pow] => {
            builder.leaf(variable);
            builder.raise_plainly(exponent);
        }
        _ => return false,
    }
    true
}

#[inline]
fn literal_exponent(power: View<'_>) -> Option<Number> {
    power.last().number().filter(|exponent| matches!(exponent, Number::Small(..)))
}

fn is_power_of_e(power: View<'_>) -> bool {
    power.sides().0.token() == Token::Constant(crate::expr::Constant::E)
}

#[inline]
fn push_leaf(view: View<'_>, values: Values<'_>, builder: &mut Builder) -> Result<()> {
    match view.token() {
        Token::Symbol(id) => match values.get(id as usize) {
            Some(&Some(head)) => builder.duplicate(head)?,
            _ => builder.leaf(view.token()),
        },
        Token::Constant(constant) => builder.constant(constant)?,
        Token::Decimal(_) => builder.number(Number::from_decimal(&view.spelling(), &builder.budget)?),
        token => match view.expr().tables().number(token) {
            Some(number) => builder.number(number),
            None => builder.leaf(token),
        },
    }
    Ok(())
}

#[inline]
fn close(view: View<'_>, count: usize, builder: &mut Builder) -> Result<()> {
    match view.token() {
        Token::Add | Token::Sub => builder.add(count),
        Token::Mul | Token::Div => builder.multiply(count),
        Token::Neg => {
            builder.fired.add_if(builder.coefficient().is_negative(), Rule::Signs);
            builder.negate();
            Ok(())
        }
        Token::Pow if count == 2 => builder.power(),
        Token::Pow => match literal_exponent(view) {
            Some(exponent) => builder.raise(&exponent),
            None => builder.call(Func::Exp),
        },
        Token::Bang => builder.call(Func::Factorial),
        Token::Call(Func::Sqrt, 2) => builder.call(Func::Root),
        Token::Call(Func::Log, 2) => builder.divide_by_log(),
        Token::Call(function, _) => builder.call(function),
        token => builder.wrap(token),
    }
}
