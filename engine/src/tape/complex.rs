//! Complex values on a tape of doubles, each as two entries. Columns and generated code then need nothing of their own.

use super::constants::Constants;
use super::lower::{Tape, Value};
use super::operation::Operation::{self, Add, Mul, Neg, Sub};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::formula::{self, Step};
use crate::expr::function::Class;
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::parse::lenient;
use crate::rewrite::Context;

/// Smith's quotient, without its branch. No step overflows unless the result does.
const QUOTIENT: &str = "s = abs(re(w)) + abs(im(w)); v = conj(w)/s; z*v/re(w*v)";
const POWER: &str = "if(hypot(x, y) == 0, 0^re(w), exp(w*log(z)))";

/// Whole powers up to this are products.
const PRODUCT_POWER: f64 = 64.0;

/// A part that is `None` is exactly zero.
#[derive(Clone, Copy, Default)]
struct Pair {
    re: Option<Value>,
    im: Option<Value>,
}

impl From<Value> for Pair {
    fn from(re: Value) -> Self {
        Self { re: Some(re), im: None }
    }
}

/// The methods call each other through the formulas of the table, a fixed number deep.
struct Splitter<'a> {
    tape: &'a mut Tape,
    context: &'a Context,
    /// Whether a call on real values is known to be real.
    stays_real: bool,
}

impl Tape {
    /// Adds the real and the imaginary part of an expression as outputs.
    pub fn add_complex(&mut self, expr: &Expr, context: &Context) -> Result<()> {
        let unrolled = Constants::default().unrolled(expr, context)?;
        let expr = unrolled.as_ref().unwrap_or(expr).view();
        let inputs: Vec<_> =
            (0..).zip(&self.variables).map(|(input, name)| (name.clone(), Pair::from(input))).collect();
        let mut splitter = Splitter { tape: self, context, stays_real: false };
        let value = splitter.lower(expr, &Vec::from_iter(inputs.iter().map(|(name, input)| (&**name, *input))))?;
        let parts = [value.re, value.im].map(|part| splitter.entry(part));
        self.outputs.extend(parts);
        Ok(())
    }
}

impl Splitter<'_> {
    fn lower(&mut self, expr: View<'_>, names: &[(&str, Pair)]) -> Result<Pair> {
        let mut stack: Vec<Pair> = Vec::new();
        for view in expr.span().map(|at| expr.expr().at(at)) {
            self.context.budget.spend(cost::EXPRESSION)?;
            self.context.budget.tokens(2 * self.tape.entries.len())?;
            let operands = stack.split_off(stack.len() - view.token().arity());
            let value = match (view.token(), &operands[..]) {
                (Token::Neg, &[z]) => self.subtract(Pair::default(), z),
                (Token::Add, &[z, w]) => self.add(z, w),
                (Token::Sub, &[z, w]) => self.subtract(z, w),
                (Token::Mul, &[z, w]) => self.multiply(z, w),
                (Token::Div, &[z, w]) => self.divide(z, w)?,
                (Token::Pow, &[z, w]) => self.power(z, w)?,
                (Token::Bang, &[z]) => self.call(Func::Factorial, z, z)?,
                (Token::Call(Func::Sqrt, _), &[degree, z]) => self.call(Func::Root, z, degree)?,
                (Token::Call(Func::Log, _), &[z, w]) => self.formula("log(z)/log(w)", z, w, false)?,
                (Token::Call(Func::If, _), &[condition, z, w]) => self.select(condition, z, w)?,
                (Token::Call(function, _), &[z]) => self.call(function, z, z)?,
                (Token::Call(function, _), &[first, ref rest @ ..]) if !function.binds() => {
                    rest.iter().try_fold(first, |all, &next| self.call(function, all, next))?
                }
                (Token::Apply(..), _) => {
                    let arguments = operands.iter().map(|&z| self.real(z, &view.spelling())).collect::<Result<_>>()?;
                    self.tape.custom(&view.spelling(), arguments)?.into()
                }
                (token, _) => match names.iter().rfind(|name| view.grasp() == 0 && name.0 == view.spelling()) {
                    Some(name) if !matches!(token, Token::Bound(_)) => name.1,
                    _ if token == Token::Constant(Constant::I) => Pair { re: None, im: Some(self.tape.constant(1.0)) },
                    _ => self.tape.leaf(view, self.context)?.into(),
                },
            };
            stack.push(value);
        }
        Ok(stack[0])
    }

    /// Runs text with named parts, in `z`, its parts `x` and `y`, and `w`.
    fn formula(&mut self, text: &str, z: Pair, w: Pair, stays_real: bool) -> Result<Pair> {
        let outer = std::mem::replace(&mut self.stays_real, stays_real);
        let [x, y] = [z.re, z.im].map(|part| self.entry(part));
        let mut names = vec![("z", Pair { re: Some(x), im: Some(y) }), ("x", x.into()), ("y", y.into()), ("w", w)];
        for statement in text.split("; ") {
            let (name, text) = statement.split_once(" = ").unwrap_or(("", statement));
            let expr = lenient(text).expect("the table's formulas are well formed");
            names.push((name, self.lower(expr.view(), &names)?));
        }
        self.stays_real = outer;
        Ok(names[names.len() - 1].1)
    }

    fn entry(&mut self, part: Option<Value>) -> Value {
        part.unwrap_or_else(|| self.tape.constant(0.0))
    }

    fn real(&mut self, z: Pair, function: &str) -> Result<Value> {
        let refusal =
            || Error::unsupported(format!("in doubles, `{function}` needs arguments that are real by their form"));
        if z.im.is_some() { Err(refusal()) } else { Ok(self.entry(z.re)) }
    }

    /// The real part, or NaN where the value is not real.
    fn where_real(&mut self, z: Pair) -> Value {
        let re = self.entry(z.re);
        let nan = self.tape.constant(f64::NAN);
        z.im.map_or(re, |im| self.tape.select(im, nan, re))
    }

    fn part(&mut self, operation: Operation, a: Option<Value>, b: Option<Value>) -> Option<Value> {
        match (operation, a, b) {
            (_, Some(a), Some(b)) => Some(self.tape.apply(operation, a, b)),
            (Mul, ..) => None,
            (Sub, None, Some(b)) => Some(self.tape.apply(Neg, b, b)),
            _ => a.or(b),
        }
    }

    fn add(&mut self, z: Pair, w: Pair) -> Pair {
        Pair { re: self.part(Add, z.re, w.re), im: self.part(Add, z.im, w.im) }
    }

    fn subtract(&mut self, z: Pair, w: Pair) -> Pair {
        Pair { re: self.part(Sub, z.re, w.re), im: self.part(Sub, z.im, w.im) }
    }

    fn multiply(&mut self, z: Pair, w: Pair) -> Pair {
        let [a, b, c, d] = [(z.re, w.re), (z.im, w.im), (z.re, w.im), (z.im, w.re)].map(|(a, b)| self.part(Mul, a, b));
        Pair { re: self.part(Sub, a, b), im: self.part(Add, c, d) }
    }

    fn divide(&mut self, z: Pair, w: Pair) -> Result<Pair> {
        if w.im.is_some() {
            return self.formula(QUOTIENT, z, w, true);
        }
        let divisor = self.entry(w.re);
        let [re, im] = [z.re, z.im].map(|part| part.map(|part| self.tape.apply(Operation::Div, part, divisor)));
        Ok(Pair { re, im })
    }

    fn power(&mut self, z: Pair, w: Pair) -> Result<Pair> {
        let [base, exponent] = [z, w].map(|z| self.tape.as_constant(z.re.filter(|_| z.im.is_none())?));
        let is_real = self.stays_real || base.is_some_and(|x| x >= 0.0) || exponent.is_some_and(|x| x.fract() == 0.0);
        match exponent {
            _ if base == Some(std::f64::consts::E) => self.call(Func::Exp, w, w),
            _ if is_real && z.im.is_none() && w.im.is_none() => {
                let [base, exponent] = [z.re, w.re].map(|part| self.entry(part));
                Ok(self.tape.power(base, exponent).into())
            }
            Some(exponent) if (2.0 * exponent).fract() == 0.0 && exponent.abs() <= PRODUCT_POWER => {
                let one = self.tape.constant(1.0).into();
                let mut power = if exponent.fract() == 0.0 { one } else { self.call(Func::Sqrt, z, z)? };
                let mut square = z;
                for bit in 0..=PRODUCT_POWER.log2() as u32 {
                    power = if exponent.abs() as u32 >> bit & 1 == 1 { self.multiply(power, square) } else { power };
                    square = self.multiply(square, square);
                }
                if exponent < 0.0 { self.divide(one, power) } else { Ok(power) }
            }
            _ => self.formula(POWER, z, w, true),
        }
    }

    fn select(&mut self, condition: Pair, z: Pair, w: Pair) -> Result<Pair> {
        let condition = self.real(condition, "if")?;
        let [re, im] = [(z.re, w.re), (z.im, w.im)].map(|(a, b)| {
            let [first, second] = [a, b].map(|part| self.entry(part));
            a.or(b).map(|_| self.tape.select(condition, first, second))
        });
        Ok(Pair { re, im })
    }

    /// A function of one argument has it twice.
    fn call(&mut self, function: Func, z: Pair, w: Pair) -> Result<Pair> {
        match function {
            Func::Re => return Ok(Pair { re: z.re, im: None }),
            Func::Im => return Ok(Pair { re: z.im, im: None }),
            _ => {}
        }
        let row = function.row();
        let are_real = z.im.is_none() && w.im.is_none();
        let is_nonnegative = z.re.and_then(|re| self.tape.as_constant(re)).is_some_and(|x| x >= 0.0);
        let avoids_cut = row.cut.is_empty() || (is_nonnegative && matches!(function, Func::Sqrt | Func::Log));
        let has_formula = !row.in_complex.is_empty() || !row.definition.is_empty();
        if row.is_real_only {
            let (a, b) = (self.where_real(z), self.where_real(w));
            return Ok(self.tape.call(function, a, b).into());
        } else if row.class == Class::Lazy || !has_formula || (are_real && (self.stays_real || avoids_cut)) {
            let (a, b) = (self.real(z, function.name())?, self.real(w, function.name())?);
            return Ok(self.tape.call(function, a, b).into());
        } else if !row.in_complex.is_empty() {
            return self.formula(row.in_complex, z, w, true);
        }
        formula::run(row.definition, [&z, &w], |step| match step {
            Step::Int(value) => Ok(self.tape.constant(value.into()).into()),
            Step::Pi => Ok(self.tape.constant(std::f64::consts::PI).into()),
            Step::Add(z, w) => Ok(self.add(z, w)),
            Step::Sub(z, w) => Ok(self.subtract(z, w)),
            Step::Mul(z, w) => Ok(self.multiply(z, w)),
            Step::Negate(z) => Ok(self.subtract(Pair::default(), z)),
            Step::Raise(z, exponent) => {
                let exponent = self.tape.constant(exponent.to_f64());
                self.power(z, exponent.into())
            }
            Step::Call(function, z, w) => self.call(function, z, w),
        })
    }
}
