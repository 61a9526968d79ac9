//! The part of a closed form that belongs to one factor of the annihilator.

use crate::algebra::{Field, Order, Ring, Scalar, Univariate, trimmed};
use crate::error::Result;
use crate::expr::{Expr, Func, Token};
use crate::number::Number;
use crate::poly::Dense;
use crate::poly::Poly;
use crate::recurrence::forcing::{Angle, Family};
use crate::recurrence::sequence::Constant;
use crate::solve::quadratic_roots;

/// How the basic solutions are written. There are as many as the factor has roots.
#[derive(Debug)]
pub(super) enum Shape {
    /// `root^n`.
    Powers(Vec<Scalar>),
    /// `radius^n*cos(n*angle)` and `radius^n*sin(n*angle)`.
    Wave { radius: Scalar, angle: Box<Angle> },
    /// `rootsum(factor, r, r^i*r^n)`, with the power sums of the roots.
    Sums(Vec<Scalar>),
}

#[derive(Debug)]
pub(super) struct Mode {
    pub factor: Univariate,
    pub shape: Shape,
    /// The multiplicity in the characteristic polynomial. Higher powers of the index belong to the right side.
    pub homogeneous: usize,
    /// `weights[j][i]` multiplies `n^j` times the i-th basic solution.
    pub weights: Vec<Vec<Scalar>>,
}

/// The modes with all weights zero: the largest roots first, and the polynomial part last.
pub(super) fn modes(ring: Ring<'_>, annihilator: &[Scalar], constant: &Constant) -> Result<Vec<Mode>> {
    let (mut factors, families) = (ring.factor(annihilator)?, &constant.forcing.families);
    for splitter in
        families.iter().map(|family| &family.factor).chain(families.first().map(|_| &constant.characteristic))
    {
        for at in 0..factors.len() {
            let common = ring.gcd(&factors[at].0, splitter)?;
            if (2..factors[at].0.len()).contains(&common.len()) {
                factors[at].0 = ring.div_rem(&factors[at].0, &common)?.0;
                factors.push((common, factors[at].1));
            }
        }
    }
    let is_polynomial = |factor: &[Scalar]| factor.len() == 2 && (-&factor[0]).is_one();
    factors.sort_by_cached_key(|(factor, _)| {
        let size = factor[0].as_number().map(|constant| (-&constant.abs(), constant.clone()));
        (is_polynomial(factor), std::cmp::Reverse(factor.len()), size)
    });
    let mode = |(factor, times): (Univariate, usize)| {
        let (mut rest, mut homogeneous) = (Vec::new(), times);
        if !families.is_empty() {
            (rest, homogeneous) = (constant.characteristic.clone(), 0);
        }
        while let (quotient, remainder) = ring.div_rem(&rest, &factor)?
            && remainder.is_empty()
            && !quotient.is_empty()
        {
            (rest, homogeneous) = (quotient, homogeneous + 1);
        }
        Ok(Mode {
            shape: shape(ring, &factor, families)?,
            homogeneous,
            weights: vec![vec![Scalar::ZERO; factor.len() - 1]; times],
            factor,
        })
    };
    factors.into_iter().map(mode).collect()
}

fn shape(ring: Ring<'_>, factor: &[Scalar], families: &[Family]) -> Result<Shape> {
    let field = ring.field;
    let [constant, linear, _] = factor else {
        return Ok(if factor.len() == 2 {
            Shape::Powers(vec![-&factor[0]])
        } else {
            Shape::Sums(ring.power_sums(factor, 2 * factor.len())?)
        });
    };
    if let Some(family) = families.iter().find(|family| family.factor == factor) {
        return Ok(Shape::Wave { radius: family.base.clone(), angle: family.angle.clone().into() });
    }
    // Four times the squared cosine is 0, 1, 2 or 3 just at the multiples of 30 and of 45 degrees.
    let is_positive = constant.as_number().is_some_and(Number::is_positive);
    if is_positive
        && field
            .div(&field.pow(linear, 2)?, constant)?
            .as_number()
            .and_then(Number::to_i64)
            .is_some_and(|k| (0..4).contains(&k))
    {
        let radius = field.square_root(constant)?;
        let cos = field.write(&field.div(&-linear, &field.add(&radius, &radius)?)?)?;
        let angle = field.context.normal(&cos.through(Func::Acos))?;
        if !angle.has(|token| matches!(token, Token::Call(..))) {
            return Ok(Shape::Wave { radius, angle: Angle::new(field, angle)?.into() });
        }
    }
    Ok(Shape::Powers(quadratic_roots(field, factor)?.into_iter().rev().collect()))
}

impl Mode {
    /// The roots, unless they stay within a `rootsum`.
    pub fn roots(&self, ring: Ring<'_>) -> Result<Option<Vec<Scalar>>> {
        let field = ring.field;
        match &self.shape {
            Shape::Powers(roots) => Ok(Some(roots.clone())),
            Shape::Wave { radius, angle } => {
                let imaginary = field.mul(&angle.turn.sin, &field.imaginary_unit()?)?;
                [&imaginary, &-&imaginary]
                    .map(|part| field.mul(radius, &field.add(&angle.turn.cos, part)?))
                    .into_iter()
                    .collect::<Result<_>>()
                    .map(Some)
            }
            Shape::Sums(_) => Ok(None),
        }
    }

    /// What must not be zero for two roots with parameters to differ.
    pub fn discriminant(&self, ring: Ring<'_>) -> Result<Option<Poly>> {
        match &self.shape {
            Shape::Powers(roots) if roots.len() == 2 && !ring.field.is_number(&roots[0]) => {
                Ok(Some(ring.field.pow(&ring.field.sub(&roots[0], &roots[1])?, 2)?.numerator().into_owned()))
            }
            _ => Ok(None),
        }
    }

    /// The weights that give the sum of `polynomial(r)*r^n` over the roots `r`.
    pub fn weights_of(&self, ring: Ring<'_>, mut polynomial: Univariate) -> Result<Vec<Scalar>> {
        let field = ring.field;
        polynomial.resize(self.factor.len() - 1, Scalar::ZERO);
        match &self.shape {
            Shape::Powers(roots) => roots.iter().map(|root| ring.evaluate(&polynomial, root)).collect(),
            Shape::Wave { radius, angle } => {
                let turned = field.mul(&polynomial[1], radius)?;
                let halves = [
                    field.add(&polynomial[0], &field.mul(&turned, &angle.turn.cos)?)?,
                    -&field.mul(&turned, &angle.turn.sin)?,
                ];
                halves.iter().map(|half| field.add(half, half)).collect()
            }
            Shape::Sums(_) => Ok(polynomial),
        }
    }

    /// The values of a combination of the basic solutions, at the exponents from 0 on.
    pub fn values(&self, ring: Ring<'_>, weights: &[Scalar], count: usize) -> Result<Vec<Scalar>> {
        let (field, degree) = (ring.field, weights.len());
        let mut values = match &self.shape {
            Shape::Powers(_) if degree == 1 => weights.to_vec(),
            Shape::Powers(roots) => vec![field.add(&weights[0], &weights[1])?, field.dot(weights, roots)?],
            Shape::Wave { radius, angle } => {
                vec![weights[0].clone(), field.mul(radius, &field.dot(weights, [&angle.turn.cos, &angle.turn.sin])?)?]
            }
            Shape::Sums(sums) => (0..degree).map(|k| field.dot(weights, &sums[k..])).collect::<Result<_>>()?,
        };
        values.reserve(count);
        while values.len() < count {
            values.push(-&field.dot(&self.factor, &values[values.len() - degree..])?);
        }
        values.truncate(count);
        Ok(values)
    }

    /// `rootsum` of a body in the variable of `ring`.
    pub fn sum_over_roots(&self, ring: Ring<'_>, body: &Expr) -> Result<Expr> {
        Ok(Expr::call(Func::RootSum, &[&self.polynomial(ring)?, &ring.field.atom(ring.variable), body]))
    }

    /// The factor, cleared of fractions.
    pub fn polynomial(&self, ring: Ring<'_>) -> Result<Expr> {
        ring.field.write_poly(&ring.value(&self.factor)?.numerator(), Order::Descending)
    }

    /// `index` has the polynomials in the index, and `wanted` picks the powers of it to write.
    pub fn write(
        &self,
        ring: Ring<'_>,
        index: Ring<'_>,
        exponent: &Expr,
        wanted: &dyn Fn(usize) -> bool,
        factored: bool,
    ) -> Result<Expr> {
        let field = ring.field;
        let gather = |weight: &dyn Fn(&[Scalar]) -> Result<Scalar>| {
            let weights = self
                .weights
                .iter()
                .enumerate()
                .map(|(power, weights)| if wanted(power) { weight(weights) } else { Ok(Scalar::ZERO) });
            match &trimmed(weights.collect::<Result<_>>()?)[..] {
                [constant] => Ok(constant.clone()),
                polynomial => index.value(polynomial),
            }
        };
        let term = |weight: Scalar, factors: &[Expr]| {
            let mut written = spelled_weight(field, &weight)?;
            if factored {
                written = [written, field.factored(&weight, Order::Descending)?]
                    .into_iter()
                    .min_by_key(Expr::len)
                    .unwrap_or_default();
            }
            let is_bare = weight.is_zero() || factors.iter().all(|factor| factor.is_int(1));
            let is_tall =
                |factor: &Expr| factor.view().token() == Token::Pow && factor.view().sides().0.token() == Token::Div;
            Ok(match factors {
                _ if is_bare => written,
                [power] if is_tall(power) => scaled(written, power.clone()),
                _ => Expr::tidy_product([written].into_iter().chain(factors.iter().cloned())),
            })
        };
        let power = |base: &Scalar| {
            Ok::<_, crate::Error>(if base.is_one() {
                1.into()
            } else {
                field.quotient(base, Order::Descending)?.pow(exponent)
            })
        };
        let terms: Result<Vec<Expr>> = match &self.shape {
            Shape::Powers(roots) => roots
                .iter()
                .enumerate()
                .map(|(i, root)| term(gather(&|weights| Ok(weights[i].clone()))?, &[power(root)?]))
                .collect(),
            Shape::Wave { radius, angle } => {
                let phase = field.context.normal(&(&angle.expr * exponent))?;
                let wave = |(i, function): (usize, Func)| {
                    term(gather(&|weights| Ok(weights[i].clone()))?, &[power(radius)?, phase.clone().through(function)])
                };
                [Func::Cos, Func::Sin].into_iter().enumerate().map(wave).collect()
            }
            Shape::Sums(_) => {
                let body = term(gather(&|weights| ring.value(weights))?, &[field.atom(ring.variable).pow(exponent)])?;
                return if body.is_int(0) { Ok(body) } else { self.sum_over_roots(ring, &body) };
            }
        };
        terms.map(Expr::tidy_sum)
    }
}

/// As a quotient, and `1/sqrt(5)` for `sqrt(5)/5`, as in Binet's formula.
pub(super) fn spelled_weight(field: &Field<'_>, weight: &Scalar) -> Result<Expr> {
    let plain = field.quotient(weight, Order::Descending)?;
    if !field.is_sum_of_surds(weight) || weight.as_number().is_some() || weight.numerator().len() > 1 {
        return Ok(plain);
    }
    let reciprocal = field.recip(weight)?;
    Ok(match reciprocal.denominator().is_one() && !plain.is_complex_by_form() {
        true => Expr::tidy_product([1 / field.quotient(&reciprocal, Order::Descending)?]),
        false => plain,
    })
}

/// A product in which a fraction stays before the other factor, which so keeps its full size.
pub(super) fn scaled(weight: Expr, factor: Expr) -> Expr {
    if weight.view().token() == Token::Div { weight * factor } else { Expr::tidy_product([weight, factor]) }
}
