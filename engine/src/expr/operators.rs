//! Joining expressions as written. The longest owned operand grows in place, so a long chain takes linear time.

use std::iter::{Product, Sum};
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Constant, Draft, Expr, Func, Token};
use crate::error::Error;
use crate::number::{IBig, Number};

impl Expr {
    /// This expression to the power `exponent`, as written.
    #[must_use]
    pub fn pow(self, exponent: impl Into<Self>) -> Self {
        Self::joined(&mut [self, exponent.into()], Token::Pow)
    }

    pub(super) fn drafted(write: impl FnOnce(&mut Draft)) -> Self {
        let mut draft = Draft::default();
        write(&mut draft);
        draft.seal()
    }

    pub(crate) fn join(self, operator: Token, right: &Self) -> Self {
        let mut draft = Draft::resume(self);
        draft.append(right.view());
        draft.push(operator);
        draft.seal()
    }

    pub(crate) fn symbol(name: &str) -> Self {
        Self::drafted(|draft| draft.symbol(name))
    }

    pub(crate) fn constant(constant: Constant) -> Self {
        Self::drafted(|draft| draft.constant(constant, false))
    }

    pub(crate) fn number(value: &Number) -> Self {
        Self::drafted(|draft| draft.number(value))
    }

    /// This expression as the one operand of `token`.
    pub(crate) fn under(self, token: Token) -> Self {
        Self::joined(&mut [self], token)
    }

    pub(crate) fn through(self, function: Func) -> Self {
        self.under(Token::Call(function, 1))
    }

    pub(crate) fn call(function: Func, arguments: &[&Self]) -> Self {
        Self::drafted(|draft| {
            arguments.iter().for_each(|argument| draft.append(argument.view()));
            draft.call(function, arguments.len() as u8);
        })
    }

    /// A call of a function that is not built in.
    pub(crate) fn apply(name: &str, arguments: &[&Self]) -> Self {
        Self::drafted(|draft| {
            arguments.iter().for_each(|argument| draft.append(argument.view()));
            let id = draft.tables.intern(name);
            draft.push(Token::Apply(arguments.len() as u16, id));
        })
    }
}

impl Func {
    /// A call of the function, as written. Those that bind a variable take it as their second argument.
    ///
    /// ```
    /// use grasp_engine::Builtin::{Max, Sin, Sum};
    /// use grasp_engine::Expr;
    ///
    /// let k = Expr::variable("k")?;
    /// let term = Max.call([Sin.call([&k])?, 0.into()])?;
    /// assert_eq!(Sum.call([term, k, 1.into(), 9.into()])?.to_string(), "sum(max(sin(k), 0), k, 1, 9)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it takes another number of arguments, or what it is to bind is no variable.
    pub fn call(self, arguments: impl IntoIterator<Item = impl Into<Expr>>) -> Result<Expr, Error> {
        let mut arguments: Vec<Expr> = arguments.into_iter().map(Into::into).collect();
        let count = arguments.len();
        let function = self.taking(count).ok_or_else(|| Error::invalid(self.wrong_count(count)))?;
        match function.binds() {
            false => Ok(Expr::joined(&mut arguments, Token::Call(function, count as u8))),
            true if arguments[1].view().symbol().is_none() => Err(Error::invalid(self.lacks_variable())),
            true => Ok(Expr::call(function, &Vec::from_iter(&arguments))),
        }
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Expr {
            fn from(value: $integer) -> Self {
                Self::number(&IBig::from(value).into())
            }
        }
    )*};
}

from_integers!(i32 i64 i128 u32 u64 u128 usize);

/// The exact value of a finite double; `0.1` gives a fraction over 2⁵⁵.
impl TryFrom<f64> for Expr {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self, Error> {
        let exact = Number::from_f64(value).ok_or_else(|| Error::undefined(format!("{value} is not a finite number")));
        exact.map(|number| Self::number(&number))
    }
}

macro_rules! binary_operators {
    ($($name:ident $method:ident)*) => {$(
        impl<T: Into<Expr>> $name<T> for Expr {
            type Output = Expr;

            fn $method(self, right: T) -> Expr {
                Expr::joined(&mut [self, right.into()], Token::$name)
            }
        }

        impl<T: Into<Expr>> $name<T> for &Expr {
            type Output = Expr;

            fn $method(self, right: T) -> Expr {
                self.clone().$method(right)
            }
        }

        impl $name<Expr> for i64 {
            type Output = Expr;

            fn $method(self, right: Expr) -> Expr {
                Expr::from(self).$method(right)
            }
        }

        impl $name<&Expr> for i64 {
            type Output = Expr;

            fn $method(self, right: &Expr) -> Expr {
                Expr::from(self).join(Token::$name, right)
            }
        }
    )*};
}

binary_operators!(Add add Sub sub Mul mul Div div);

impl Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        self.under(Token::Neg)
    }
}

impl Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        -self.clone()
    }
}

impl Sum for Expr {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Add::add).unwrap_or_default()
    }
}

impl Product for Expr {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.reduce(Mul::mul).unwrap_or_else(|| 1.into())
    }
}
