//! Series of conditions, roundings and complex parts, and of the functions that no differential equation here gives.

use super::arithmetic::{Algebra, Outcome, Series, Stop};
use super::functions::unknown_sign;
use crate::algebra::{Scalar, decide};
use crate::error::{Error, ErrorKind};
use crate::expr::{Expr, Func, Signs};
use crate::rewrite::Repeated;

impl Algebra<'_> {
    pub fn call_on_two(&self, function: Func, [u, v]: [&Series; 2], varies: [bool; 2]) -> Outcome {
        let row = function.row();
        match (function, varies) {
            (Func::Atan2, _) => self.atan2(u, v),
            _ if row.is_real_only && !self.is_real.get() => Err(unknown_sign()),
            _ if !row.definition.is_empty() => self.run(row.definition, [u, v]),
            (_, [true, false] | [false, true]) if function != Func::Root => {
                if !row.cut.is_empty() {
                    self.check_branch(&self.run(row.cut, [u, v])?.coefficient(0))?;
                }
                self.by_derivatives(function, &[u, v], usize::from(varies[1]))
            }
            _ => Err(Error::unsupported(format!("there is no series here for `{}`", function.name())).into()),
        }
    }

    /// Whether a condition holds beside the point.
    pub fn holds(&self, condition: &Series) -> Outcome<bool> {
        if condition.is_zero() {
            return Ok(false);
        }
        if self.signs(condition.lead()?)?.may_be(Signs::ZERO) { Err(unknown_sign()) } else { Ok(true) }
    }

    /// At a jump, it is the value on the side in hand.
    pub(super) fn floor(&self, u: &Series) -> Outcome {
        let field = self.ring.field;
        if u.known <= 0 {
            return Err(Stop::Imprecise);
        } else if u.valuation < 0 {
            return Err(Stop::NoSeries("`floor` is singular there".into()));
        }
        let whole = decide::floor(field.context, &field.write(&u.coefficient(0))?)?.ok_or_else(unknown_sign)?;
        let whole = Series::constant(whole.into());
        let is_below = self.sign(&self.add(u, &whole.negated())?)? < 0;
        self.add(&whole, &Series::constant((-i64::from(is_below)).into()))
    }

    /// `re`, `im` or `conj`, term by term, since the variable is real.
    pub(super) fn part(&self, function: Func, u: &Series) -> Outcome {
        let of_term = |term: &Scalar| self.ring.field.part(function, term)?.ok_or_else(unknown_sign);
        Ok(Series::new(u.valuation, u.terms.iter().map(of_term).collect::<Outcome<_>>()?, u.known))
    }

    /// At a pole, `gamma(u) = gamma(u + 1)/u` leads away from it.
    pub(super) fn gamma(&self, u: &Series) -> Outcome {
        let centre = (u.known > 0).then(|| u.coefficient(0).as_number()?.to_i64()).flatten();
        let mut shifted = u.clone();
        let mut below = Series::constant(Scalar::ONE);
        for _ in centre.unwrap_or(1)..=0 {
            below = self.mul(&below, &shifted)?;
            shifted = self.add(&shifted, &Series::constant(Scalar::ONE))?;
        }
        self.div(&self.by_derivatives(Func::Gamma, &[&shifted], 0)?, &below)
    }

    /// Taylor's formula, with the table's derivatives. Only the argument at `position` varies.
    pub(super) fn by_derivatives(&self, function: Func, arguments: &[&Series], position: usize) -> Outcome {
        /// No text can have this name.
        const VARIABLE: &str = "#";
        let field = self.ring.field;
        let u = arguments[position];
        let singular = || Stop::NoSeries(format!("`{}` is singular there", function.name()));
        if u.known <= 0 {
            return Err(Stop::Imprecise);
        } else if u.valuation < 0 {
            return Err(singular());
        }
        let mut written =
            arguments.iter().map(|argument| field.write(&argument.coefficient(0))).collect::<Result<Vec<_>, _>>()?;
        let centre = std::mem::replace(&mut written[position], Expr::symbol(VARIABLE));
        let mut derivative = Expr::call(function, &written.iter().collect::<Vec<_>>());
        let offset = self.add(u, &Series::constant(-&u.coefficient(0)))?;
        let length = self.length.min(u.known);
        let mut sum = Series::new(0, Vec::new(), length);
        // The offset to the power `order`, over its factorial.
        let mut power = Series::constant(Scalar::ONE);
        for order in 1..=length {
            let value = match field.context.substitute(&derivative, &[(VARIABLE, &centre)]) {
                Err(error) if error.kind() == ErrorKind::Undefined => return Err(singular()),
                value => field.read(&value?)?,
            };
            sum = self.add(&sum, &self.mul(&power, &Series::constant(value))?)?;
            power = self.div(&self.mul(&power, &offset)?, &Series::constant(order.into()))?;
            if power.valuation >= length {
                break;
            }
            field.context.diff_into(
                &derivative.clone(),
                Repeated { variables: &[VARIABLE], order: 1 },
                &mut derivative,
            )?;
        }
        Ok(sum)
    }
}
