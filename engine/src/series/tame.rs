//! Rewrites the calls that have no series where their arguments grow without bound.
//!
//! What is left is *tame*: only `exp` can make a value that varies faster than its argument.

use super::approach::Approach;
use super::gruntz::Gruntz;
use super::swing;
use crate::algebra::decide;
use crate::algebra::pass::bottom_up;
use crate::caveat::Condition;
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::rewrite::Context;

pub(super) struct Tamer<'a> {
    pub gruntz: Gruntz<'a>,
    approach: Approach<'a>,
    /// Each angle that grows, with the swings for its cosine and its sine.
    angles: Vec<(Expr, [Expr; 2])>,
    /// Each value that grows, with the swing for its fractional part.
    fractions: Vec<(Expr, Expr)>,
    swings: usize,
}

/// The values of some swings at one point.
pub(super) type Phase = Vec<(Expr, Expr)>;

impl<'a> Tamer<'a> {
    pub fn new(context: &Context, approach: Approach<'a>) -> Self {
        let gruntz = Gruntz::new(context, approach.name);
        Self { gruntz, approach, angles: Vec::new(), fractions: Vec::new(), swings: 0 }
    }

    /// From the innermost call out, so that each argument is tame when its size is asked for.
    pub fn tamed(&mut self, context: &Context, normal: &Expr) -> Result<Expr> {
        let name = self.approach.name;
        let is_wild = |view: View<'_>, _| {
            use Func::*;
            let may_be = match view.token() {
                Token::Pow => view.last().number().is_none() && view.last().holds(name),
                Token::Call(Exp, _) => view.has(|token| token == Token::Constant(Constant::I)),
                Token::Call(Gamma | Factorial | Binomial | Erf | Erfc | LambertW | Floor | Ceil | Round | Mod, _) => {
                    true
                }
                _ => view.is_wave(),
            };
            may_be && !view.is_loose() && view.holds(name)
        };
        let tame =
            bottom_up(normal, &context.budget, is_wild, |call, _| Ok(self.rewritten(call.view())?.unwrap_or(call)))?;
        if tame == *normal { Ok(tame) } else { decide::assuming(context, self.ranges())?.normal(&tame) }
    }

    fn ranges(&self) -> impl Iterator<Item = &Condition> {
        self.gruntz.context.assumptions.conditions.iter().filter(|condition| swing::is_in(condition.expr()))
    }

    /// A function of the variable as one of `1/t`.
    pub fn at_infinity(&self, function: &Expr) -> Expr {
        function.with_values(&[(self.approach.name, &self.approach.by_large_variable())])
    }

    /// Phases that come back however near the point. They are known only if all swings follow one continuous value.
    pub fn recurring_phases(&self) -> Vec<Phase> {
        let is_smooth = |argument: &Expr| {
            !swing::is_in(argument) && !argument.tokens().any(|view| view.function().is_some_and(Func::is_piecewise))
        };
        match (&self.angles[..], &self.fractions[..], self.swings) {
            ([(angle, [cos, sin])], [], 2) if is_smooth(angle) => {
                let fifths = [(5, 0), (3, 4), (0, 5), (-4, 3), (-5, 0), (-3, -4), (0, -5), (4, -3)];
                let of_fifths = |count: i64| Expr::from(count) / 5;
                fifths.map(|(c, s)| vec![(cos.clone(), of_fifths(c)), (sin.clone(), of_fifths(s))]).into()
            }
            ([], [(value, part)], 1) if is_smooth(value) => {
                [1, 2, 3].map(|quarters| vec![(part.clone(), Expr::from(quarters) / 4)]).into()
            }
            _ => Vec::new(),
        }
    }

    fn is_large(&mut self, value: &Expr) -> Result<bool> {
        Ok(value.holds(self.approach.name) && self.gruntz.lead(&self.at_infinity(value))?.limit().is_none())
    }

    fn sign(&mut self, value: &Expr) -> Result<i64> {
        let constant = self.gruntz.lead(&self.at_infinity(value))?.constant;
        Ok(if swing::is_positive(&self.gruntz.context, &constant)? { 1 } else { -1 })
    }

    fn swing(&mut self, lowest: i64) -> Result<Expr> {
        let (swing, range) = swing::new(self.swings, lowest);
        self.swings += 1;
        self.gruntz.context = decide::assuming(&self.gruntz.context, &range)?;
        Ok(swing)
    }

    fn rewritten(&mut self, call: View<'_>) -> Result<Option<Expr>> {
        use Func::*;
        let u = call.last().copied();
        let exp = |exponent: Expr| exponent.through(Exp);
        let function = match call.function() {
            None => return self.power(&call.sides().0.copied(), &u),
            Some(Exp) => return self.complex_exponential(&u),
            Some(Binomial) => return self.binomial(call.sides().0.copied(), u),
            Some(Mod) => {
                let quotient = call.sides().0.copied() / &u;
                return self.is_large(&quotient)?.then(|| Ok(u * self.fraction(&quotient)?)).transpose();
            }
            Some(_) if !self.is_large(&u)? => return Ok(None),
            Some(function) => function,
        };
        Ok(Some(match function {
            Gamma => self.gamma(u)?,
            Factorial => self.gamma(u + 1)?,
            Floor => &u - self.fraction(&u)?,
            Ceil => &u + self.fraction(&-&u)?,
            Round => &u + Expr::from(1) / 2 - self.fraction(&(&u + Expr::from(1) / 2))?,
            Erf | Erfc => {
                // The error of the asymptotic series is a part of the first term that is left out.
                let sign = self.sign(&u)?;
                let w = 1 / (2 * u.clone().pow(2));
                let series = 1 - &w * (1 - 3 * &w * (1 - 5 * &w * (1 - 7 * &w * self.swing(0)?)));
                let tail = exp(-u.clone().pow(2)) * series / (&u * Expr::constant(Constant::Pi).through(Sqrt));
                if function == Erf { sign - tail } else { 1 - sign + tail }
            }
            LambertW if self.sign(&u)? > 0 => {
                // Hoorfar and Hassani put the factor of the last term between 1/2 and e/(e - 1).
                let first = u.through(Log);
                let second = first.clone().through(Log);
                &first - &second + 2 * self.swing(0)? * second / first
            }
            LambertW => return Ok(None),
            _ => {
                let [cos, sin] = match function.is_circular() {
                    true => self.turn(&u)?,
                    false => [(exp(u.clone()) + exp(-&u)) / 2, (exp(u.clone()) - exp(-&u)) / 2],
                };
                match function {
                    Sin | Sinh => sin,
                    Cos | Cosh => cos,
                    Tan => sin / cos,
                    Cot => cos / sin,
                    Tanh | Coth => {
                        let sign = self.sign(&u)?;
                        let decay = if function == Tanh { 1 } else { -1 } * exp(-2 * sign * u);
                        sign * (1 - &decay) / (1 + decay)
                    }
                    Sec | Sech => 1 / cos,
                    _ => 1 / sin,
                }
            }
        }))
    }

    fn gamma(&mut self, u: Expr) -> Result<Expr> {
        if !self.is_large(&u)? {
            return Ok(u.through(Func::Gamma));
        } else if self.sign(&u)? < 0 {
            return Err(Error::unsupported("the gamma function has poles all along the way there"));
        }
        Ok(u.through(Func::LogGamma).through(Func::Exp))
    }

    fn binomial(&mut self, n: Expr, k: Expr) -> Result<Option<Expr>> {
        let name = self.approach.name;
        if k.view().number().is_some_and(|k| k.is_integer())
            || !(self.is_large(&n)? || self.is_large(&k)? || n.holds(name) && k.holds(name))
        {
            return Ok(None);
        }
        let rest = self.gruntz.context.normal(&(&n - &k + 1))?;
        Ok(Some(self.gamma(n + 1)? / (self.gamma(k + 1)? * self.gamma(rest)?)))
    }

    /// A negative base turns as its exponent grows.
    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Option<Expr>> {
        let context = &self.gruntz.context;
        if decide::quick_signs(context, &context.normal(&self.at_infinity(base))?)? == Signs::POSITIVE {
            return self.complex_exponential(&(exponent * base.clone().through(Func::Log)));
        } else if !self.is_large(exponent)? {
            return Ok(None);
        }
        let constant = self.gruntz.lead(&self.at_infinity(base))?.constant;
        if decide::signs(&self.gruntz.context, &constant)? != Signs::NEGATIVE || !self.is_real(base)? {
            return Ok(None);
        }
        let [cos, sin] = self.turn(&(Expr::constant(Constant::Pi) * exponent))?;
        Ok(Some((-base).pow(exponent) * (cos + Expr::constant(Constant::I) * sin)))
    }

    fn complex_exponential(&mut self, exponent: &Expr) -> Result<Option<Expr>> {
        if !exponent.is_complex_by_form() || !self.is_large(exponent)? {
            return Ok(None);
        }
        let Some([re, im]) = decide::parts(&self.gruntz.context.with_assumptions(Default::default()), exponent)? else {
            return Ok(None);
        };
        let [cos, sin] =
            if self.is_large(&im)? { self.turn(&im)? } else { [Func::Cos, Func::Sin].map(|f| im.clone().through(f)) };
        Ok(Some(re.through(Func::Exp) * (cos + Expr::constant(Constant::I) * sin)))
    }

    fn is_real(&mut self, value: &Expr) -> Result<bool> {
        Ok(self.gruntz.lead(&self.at_infinity(value))?.is_real)
    }

    /// The cosine and the sine of a real angle that grows. Angles that stay near each other share their swings.
    fn turn(&mut self, angle: &Expr) -> Result<[Expr; 2]> {
        if !self.is_real(angle)? {
            return Err(Error::unsupported("an angle grows there, and is not known to be real"));
        }
        for (known, [cos, sin]) in self.angles.clone() {
            for times in [1, -1] {
                let gap = angle - times * &known;
                if decide::evidence(self.is_large(&gap))? == Some(false) {
                    let sin = times * sin;
                    let [gap_cos, gap_sin] = [Func::Cos, Func::Sin].map(|function| gap.clone().through(function));
                    return Ok([&cos * &gap_cos - &sin * &gap_sin, sin * gap_cos + cos * gap_sin]);
                }
            }
        }
        let pair = [self.swing(-1)?, self.swing(-1)?];
        self.angles.push((angle.clone(), pair.clone()));
        Ok(pair)
    }

    fn fraction(&mut self, value: &Expr) -> Result<Expr> {
        for (known, part) in &self.fractions {
            if self.gruntz.context.normal(&(value - known))?.view().number().is_some_and(|gap| gap.is_integer()) {
                return Ok(part.clone());
            }
        }
        let part = self.swing(0)?;
        self.fractions.push((value.clone(), part.clone()));
        Ok(part)
    }
}
