//! From expressions to a tape of single assignments, with constants folded and equal entries merged.

use smallvec::SmallVec;

use super::Functions;
use super::constants::{Constants, Fold};
use super::operation::Operation;
use crate::algebra::decide::{self, Double};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::formula::{self, Step};
use crate::expr::function::{Class, Op};
use crate::expr::{Constant, Expr, Func, Tables, Token, View};
use crate::hash::IndexSet;
use crate::model::Source;
use crate::number::Number;
use crate::rewrite::Context;

/// Whole powers up to this are products, which then stay within 4 ulp.
const PRODUCT_POWER: f64 = 5.0;

/// The index of an entry.
pub(super) type Value = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Input(u32),
    /// The bits of a double.
    Constant(u64),
    Apply(Operation, Value, Value),
    /// A function, and the index of its list of arguments.
    Custom(u16, u32),
}

/// Each entry depends only on earlier ones. The inputs come first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tape {
    pub(super) variables: Vec<String>,
    pub(super) entries: IndexSet<Entry>,
    pub(super) argument_lists: IndexSet<Vec<Value>>,
    pub(super) functions: Functions,
    pub(super) outputs: Vec<Value>,
    /// Whether an infinity becomes NaN, which no later operation can hide.
    pub(super) is_strict: bool,
}

/// A tape that is being made, one statement after another.
pub(crate) struct Lowering {
    tape: Tape,
    /// The variables and the named parts, with their values by index.
    names: Tables,
    values: Vec<Value>,
    stack: Vec<Value>,
    constants: Constants,
}

impl Lowering {
    /// The variables are distinct. `size` is a guess at the number of entries.
    pub fn new(variables: &[&str], functions: &Functions, is_strict: bool, size: usize) -> Self {
        let mut tape = Tape {
            variables: variables.iter().map(|&name| name.to_owned()).collect(),
            functions: functions.clone(),
            is_strict,
            ..Tape::default()
        };
        tape.entries.reserve(size);
        tape.entries.extend((0..variables.len() as u32).map(Entry::Input));
        let mut names = Tables::default();
        let values = variables.iter().map(|name| names.intern(name)).collect();
        Self { tape, names, values, stack: Vec::new(), constants: Constants::default() }
    }

    /// Adds a part under its name, or else an output.
    pub fn add(&mut self, name: Option<&str>, expr: &Expr, context: &Context) -> Result<()> {
        let unrolled = self.constants.unrolled(expr, context)?;
        let expr = unrolled.as_ref().unwrap_or(expr);
        context.budget.spend(cost::LOOKUP * expr.len() as u64)?;
        let value_of = |name: &str| self.names.find(name).map(|id| self.values[id as usize]);
        let folds = self.constants.find(name, expr, &self.tape.variables, context)?;
        let value = self.tape.lower(expr, folds, value_of, &mut self.stack, context)?;
        match name.map(|name| self.names.intern(name) as usize) {
            Some(id) if id < self.values.len() => self.values[id] = value,
            Some(_) => self.values.push(value),
            None => self.tape.outputs.push(value),
        }
        context.budget.tokens(2 * self.tape.entries.len())
    }

    /// Each output is the one that was added at this index.
    pub fn into_tape_with_outputs(self, indices: &[usize]) -> Tape {
        Tape { outputs: indices.iter().map(|&index| self.tape.outputs[index]).collect(), ..self.tape }
    }
}

impl Tape {
    pub fn new(
        source: Source<'_>,
        variables: &[&str],
        functions: &Functions,
        is_strict: bool,
        context: &Context,
    ) -> Result<Self> {
        source.check_free(variables.iter().copied())?;
        let mut lowering = Lowering::new(variables, functions, is_strict, 0);
        for (index, expr) in source.exprs().enumerate() {
            let name = source.parts.get(index).map(|part| &*part.name);
            lowering.add(name, expr, context).map_err(|error| source.blame(index, error))?;
        }
        Ok(lowering.tape)
    }

    /// `value_of` knows the variables and the named parts.
    fn lower(
        &mut self,
        expr: &Expr,
        folds: &[Fold],
        value_of: impl Fn(&str) -> Option<Value>,
        stack: &mut Vec<Value>,
        context: &Context,
    ) -> Result<Value> {
        stack.clear();
        let mut folds = folds.iter().peekable();
        let mut at = 0;
        while at < expr.len() {
            if let Some(fold) = folds.next_if(|fold| fold.span.start == at) {
                stack.push(self.constant(fold.value));
                at = fold.span.end;
                continue;
            }
            let view = expr.at(at);
            at += 1;
            let operands: SmallVec<[Value; 4]> = stack.drain(stack.len() - view.token().arity()..).collect();
            stack.push(match (view.token(), &operands[..]) {
                (Token::Neg, &[u]) => self.apply(Operation::Neg, u, u),
                (Token::Add, &[u, v]) => self.apply(Operation::Add, u, v),
                (Token::Sub, &[u, v]) => self.apply(Operation::Sub, u, v),
                (Token::Mul, &[u, v]) => self.apply(Operation::Mul, u, v),
                (Token::Div, &[u, v]) => self.divide(u, v),
                (Token::Pow, &[u, v]) => self.power(u, v),
                (Token::Bang, &[u]) => self.call(Func::Factorial, u, u),
                (Token::Call(Func::Sqrt, _), &[degree, u]) => self.call(Func::Root, u, degree),
                (Token::Call(Func::Log, _), &[u, base]) => {
                    let (above, below) = (self.call(Func::Log, u, u), self.call(Func::Log, base, base));
                    self.divide(above, below)
                }
                (Token::Call(Func::If, _), &[condition, a, b]) => self.select(condition, a, b),
                (Token::Call(function, _), &[first, ref rest @ ..]) if function.row().folds => {
                    rest.iter().fold(first, |all, &next| self.call(function, all, next))
                }
                (Token::Call(function, _), &[u, ..]) if !function.binds() => {
                    self.call(function, u, operands[operands.len() - 1])
                }
                (Token::Apply(..), _) => self.custom(&view.spelling(), operands.to_vec())?,
                // A variable may take a constant's name, but a named part does not.
                (Token::Constant(constant), _) => match value_of(constant.name()) {
                    Some(input) if self.variables.get(input as usize).is_some_and(|name| name == constant.name()) => {
                        input
                    }
                    _ => self.leaf(view, context)?,
                },
                (Token::Symbol(_), _) => match value_of(&view.spelling()) {
                    Some(value) => value,
                    None => self.leaf(view, context)?,
                },
                (Token::Small(_, value), _) => self.constant(value.into()),
                _ => self.leaf(view, context)?,
            });
        }
        Ok(stack[0])
    }

    pub(super) fn leaf(&mut self, view: View<'_>, context: &Context) -> Result<Value> {
        let name = view.spelling();
        let not_real = || {
            Error::unsupported(format!(
                "`{}` is not a real constant, which evaluation in doubles needs",
                view.excerpt()
            ))
        };
        let value = match view.token() {
            Token::Symbol(_) => return Err(Error::invalid(format!("`{name}` has no value"))),
            Token::Constant(Constant::Pi) => std::f64::consts::PI,
            Token::Constant(Constant::E) => std::f64::consts::E,
            Token::Decimal(_) => return Ok(self.decimal(&name)),
            // The binder around it is approximated whole.
            Token::Bound(_) => f64::NAN,
            Token::Call(..) if view.is_constant() => {
                Some(decide::round(context, Source::one(&view.copied()), Double)?)
                    .filter(|z| z.is_real)
                    .ok_or_else(not_real)?
                    .re
            }
            _ => view.number().as_ref().map(Number::to_f64).ok_or_else(not_real)?,
        };
        Ok(self.constant(value))
    }

    /// One that is out of range is a product with a power of ten, which a strict tape can still make use of.
    fn decimal(&mut self, spelling: &str) -> Value {
        let read = |text: &str| text.parse().unwrap_or(f64::NAN);
        match spelling.split_once(['e', 'E']) {
            Some((mantissa, exponent)) if self.is_strict && !read(spelling).is_normal() => {
                let [mantissa, ten, exponent] =
                    [read(mantissa), 10.0, read(exponent)].map(|value| self.constant(value));
                let scale = self.apply(Operation::Pow, ten, exponent);
                self.apply(Operation::Mul, mantissa, scale)
            }
            _ => self.constant(read(spelling)),
        }
    }

    pub(super) fn constant(&mut self, value: f64) -> Value {
        self.entries.insert_full(Entry::Constant(value.to_bits())).0 as Value
    }

    pub(super) fn as_constant(&self, value: Value) -> Option<f64> {
        if let Entry::Constant(bits) = self.entries[value as usize] { Some(f64::from_bits(bits)) } else { None }
    }

    /// Applies only rewrites that leave every bit of the result as it would be.
    pub(super) fn apply(&mut self, operation: Operation, a: Value, b: Value) -> Value {
        let is_power_of_two = |x: f64| x.is_normal() && x.recip().is_normal() && x.to_bits() << 12 == 0;
        let entry = match (operation, self.as_constant(a), self.as_constant(b)) {
            (Operation::Call(function), Some(a), Some(b)) if function.is_comparison() => {
                return self.constant(operation.apply(a, b));
            }
            // A strict tape keeps the steps that leave the range of doubles, to take them again in a wider one.
            (_, Some(x), Some(y)) if self.is_strict && x != 0.0 && !operation.apply(x, y).is_normal() => {
                Entry::Apply(operation, a, b)
            }
            (_, Some(a), Some(b)) => return self.constant(operation.apply(a, b)),
            (Operation::Mul, Some(1.0), _) => return b,
            (Operation::Mul | Operation::Div, _, Some(1.0)) => return a,
            (Operation::Add, _, Some(zero)) if zero.to_bits() == (-0f64).to_bits() => return a,
            (Operation::Sub, _, Some(zero)) if zero.to_bits() == 0 => return a,
            (Operation::Div, _, Some(divisor)) if is_power_of_two(divisor) => {
                Entry::Apply(Operation::Mul, self.constant(divisor.recip()), a)
            }
            (Operation::Add | Operation::Mul, ..) if self.entries.contains(&Entry::Apply(operation, b, a)) => {
                Entry::Apply(operation, b, a)
            }
            _ => Entry::Apply(operation, a, b),
        };
        self.entries.insert_full(entry).0 as Value
    }

    /// In a strict tape, puts a value through `Finite` or `Normal`.
    fn checked(&mut self, check: Operation, value: Value) -> Value {
        if !self.is_strict || self.as_constant(value).is_some_and(f64::is_normal) {
            return value;
        }
        self.entries.insert_full(Entry::Apply(check, value, value)).0 as Value
    }

    fn guarded(&mut self, value: Value) -> Value {
        self.checked(Operation::Finite, value)
    }

    fn divide(&mut self, a: Value, b: Value) -> Value {
        if !self.is_strict || self.as_constant(b).is_some_and(|divisor| divisor != 0.0) {
            return self.apply(Operation::Div, a, b);
        }
        // A divisor that has overflowed would give a finite quotient too.
        let divisor = self.checked(Operation::Normal, b);
        let quotient = self.apply(Operation::Div, a, divisor);
        self.guarded(quotient)
    }

    pub(super) fn power(&mut self, base: Value, exponent: Value) -> Value {
        if self.as_constant(base) == Some(std::f64::consts::E) {
            return self.call(Func::Exp, exponent, exponent);
        }
        let is_small = |x: &f64| {
            *x != 0.0 && x.abs() <= if x.fract().abs() == 0.5 { 2.5 } else { PRODUCT_POWER - f64::from(*x < 0.0) }
        };
        let Some(small) = self.as_constant(exponent).filter(|x| (2.0 * x).fract() == 0.0).filter(is_small) else {
            let power = self.apply(Operation::Pow, base, exponent);
            // `pow` gives 1 for a NaN to the power 0 and for 1 to a NaN.
            let is_whole = self
                .is_strict
                .then(|| self.apply(Operation::Mul, base, exponent))
                .map(|both| self.apply(Operation::Sub, both, both));
            let power = is_whole.map_or(power, |zero| self.apply(Operation::Add, power, zero));
            let power = self.checked(Operation::Normal, power);
            return self.guarded(power);
        };
        let base = if small.fract() == 0.0 { base } else { self.checked(Operation::Normal, base) };
        let mut power = if small.fract() == 0.0 { self.constant(1.0) } else { self.apply(Operation::Sqrt, base, base) };
        let (mut square, mut rest) = (base, small.abs() as u32);
        while rest > 0 {
            power = if rest % 2 == 1 { self.apply(Operation::Mul, power, square) } else { power };
            (square, rest) = (self.apply(Operation::Mul, square, square), rest / 2);
        }
        let one = self.constant(1.0);
        if small < 0.0 { self.divide(one, power) } else { power }
    }

    pub(super) fn call(&mut self, function: Func, a: Value, b: Value) -> Value {
        let row = function.row();
        if let Class::Choice(comparison) = row.class {
            let condition = self.call(comparison, a, b);
            return self.select(condition, a, b);
        } else if row.class == Class::Lazy {
            let [zero, one] = [0.0, 1.0].map(|value| self.constant(value));
            let second = if self.as_comparison(b).is_some() { b } else { self.call(Func::NotEqual, b, zero) };
            return if function == Func::And { self.select(a, second, zero) } else { self.select(a, one, second) };
        } else if row.double.is_none() {
            return self.run(if row.in_doubles.is_empty() { row.definition } else { row.in_doubles }, a, b);
        } else if function == Func::Atan2 {
            return self.angle(a, b);
        }
        let has_pole = !row.poles.is_empty();
        let is_logarithm = matches!(row.cut, [Op::U]) || function == Func::Root;
        let a = if is_logarithm { self.checked(Operation::Normal, a) } else { a };
        let value = self.apply(Operation::Call(function), a, if function.arity() == 1 { a } else { b });
        let may_overflow = matches!(
            function,
            Func::Exp | Func::Sinh | Func::Cosh | Func::Factorial | Func::Binomial | Func::Gamma | Func::Expm1
        );
        match (has_pole, may_overflow) {
            (_, true) => self.checked(Operation::Normal, value),
            (true, _) => self.guarded(value),
            _ => value,
        }
    }

    /// `a` where the condition is not zero, and otherwise `b`: the sum of two terms, of which one adds nothing.
    pub(super) fn select(&mut self, condition: Value, a: Value, b: Value) -> Value {
        if let Some(known) = self.as_constant(condition).filter(|known| !known.is_nan()) {
            return if known == 0.0 { b } else { a };
        }
        let [first, second] = [(Operation::When, a), (Operation::Unless, b)]
            .map(|(operation, value)| self.apply(operation, condition, value));
        self.entries.insert_full(Entry::Apply(Operation::Add, first, second)).0 as Value
    }

    /// The condition and the branches of what `select` made.
    pub(super) fn as_selection(&self, value: Value) -> Option<[Value; 3]> {
        let Entry::Apply(Operation::Add, first, second) = self.entries[value as usize] else { return None };
        match [first, second].map(|term| self.entries[term as usize]) {
            [Entry::Apply(Operation::When, condition, a), Entry::Apply(Operation::Unless, same, b)]
                if condition == same =>
            {
                Some([condition, a, b])
            }
            _ => None,
        }
    }

    pub(super) fn as_comparison(&self, value: Value) -> Option<(Func, Value, Value)> {
        match self.entries[value as usize] {
            Entry::Apply(Operation::Call(function), a, b) if function.is_comparison() => Some((function, a, b)),
            _ => None,
        }
    }

    /// `atan2`. A real number has one zero, and adding 0 makes it the positive one. The origin has no angle.
    fn angle(&mut self, y: Value, x: Value) -> Value {
        let zero = self.constant(0.0);
        let y = self.apply(Operation::Add, y, zero);
        let angle = self.apply(Operation::Call(Func::Atan2), y, x);
        if !self.is_strict {
            return angle;
        }
        let [height, width] = [y, x].map(|side| self.call(Func::Abs, side, side));
        let distance = self.apply(Operation::Add, height, width);
        let fault = self.apply(Operation::Div, zero, distance);
        self.apply(Operation::Add, angle, fault)
    }

    pub(super) fn custom(&mut self, name: &str, arguments: Vec<Value>) -> Result<Value> {
        match self
            .functions
            .get_full(name)
            .and_then(|(index, _, function)| Some((u16::try_from(index).ok()?, function.arity)))
        {
            Some((index, arity)) if arity == arguments.len() => {
                let list = self.argument_lists.insert_full(arguments).0 as u32;
                Ok(self.entries.insert_full(Entry::Custom(index, list)).0 as Value)
            }
            Some((_, arity)) => {
                Err(Error::invalid(format!("`{name}` takes {arity} arguments, not {}", arguments.len())))
            }
            None => Err(Error::unsupported(format!("the function `{name}` has no definition to evaluate"))),
        }
    }

    /// The product of what a formula of the function table leaves.
    pub(super) fn run(&mut self, formula: &[Op], u: Value, v: Value) -> Value {
        let Ok(value) = formula::run(formula, [&u, &v], |step| {
            Ok::<_, std::convert::Infallible>(match step {
                Step::Int(value) => self.constant(value.into()),
                Step::Pi => self.constant(std::f64::consts::PI),
                Step::Add(a, b) => self.apply(Operation::Add, a, b),
                Step::Sub(a, b) => self.apply(Operation::Sub, a, b),
                Step::Mul(a, b) => self.apply(Operation::Mul, a, b),
                Step::Negate(a) => self.apply(Operation::Neg, a, a),
                Step::Raise(a, exponent) => {
                    let exponent = self.constant(exponent.to_f64());
                    self.power(a, exponent)
                }
                Step::Call(function, a, b) => self.call(function, a, b),
            })
        });
        value
    }

    /// The values that an entry reads.
    #[inline(always)]
    pub(super) fn operands(&self, entry: Entry) -> SmallVec<[Value; 2]> {
        match entry {
            Entry::Input(_) | Entry::Constant(_) => SmallVec::new(),
            Entry::Apply(Operation::Neg | Operation::Sqrt | Operation::Finite | Operation::Normal, a, _) => {
                smallvec::smallvec![a]
            }
            Entry::Apply(Operation::Call(function), a, _) if function.arity() == 1 => smallvec::smallvec![a],
            Entry::Apply(_, a, b) => SmallVec::from_buf([a, b]),
            Entry::Custom(_, list) => self.argument_lists[list as usize][..].into(),
        }
    }

    /// How often each entry is read on the way to the outputs. One that is never read is dead.
    pub(super) fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.entries.len()];
        self.outputs.iter().for_each(|&output| uses[output as usize] += 1);
        for (at, &entry) in self.entries.iter().enumerate().rev() {
            if uses[at] > 0 {
                self.operands(entry).iter().for_each(|&operand| uses[operand as usize] += 1);
            }
        }
        uses
    }
}
