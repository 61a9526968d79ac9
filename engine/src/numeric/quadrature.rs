//! Integrals from 0 to 1 with a proved error, by bisection in the manner of Petras and Johansson.
//!
//! If a function is analytic and at most `M` within the Bernstein ellipse of a panel with the parameter `r`, its Chebyshev
//! interpolant of degree `n` is off by at most `4*M/(r^n*(r - 1))`. So one ball on a complex box bounds the error of
//! Clenshaw and Curtis's rule. A panel with no such bound is halved, until its range alone bounds it well enough. Next to a
//! singularity at 0, a power that is proved to exceed the function bounds what is left.

use std::cell::RefCell;
use std::rc::Rc;

use super::radius::Radius;
use super::{Arithmetic, Ball, Complex, Curve};
use crate::error::{Error, Reason, Result};
use crate::expr::{Expr, Signs};
use crate::hash::HashMap;
use crate::number::{IBig, Number};

/// The ellipses that are tried: `log2(r)`, and a whole number at or above both half-axes in eighths.
const ELLIPSES: [(i64, i64); 2] = [(4, 65), (2, 17)];

/// The `d` for which the function is compared with `s^(d - 1)`, in 32nds. The steep ones serve an exponential,
/// which is out of the range of balls long before a gentle power is negligible.
const DECAYS: [i64; 9] = [8192, 2048, 512, 256, 64, 28, 14, 6, 2];

/// Bits for the rounding errors, and for the number of panels.
const GUARD_BITS: usize = 32;

/// With no proved bound, so many panels next to 0 must each be negligible.
const QUIET_PANELS: i64 = 16;

/// From this level on, a ring that takes more panels than this, and half as many again as the last, is given up.
const CROWDED: (i64, usize) = (8, 200);

/// A sum of functions that may be singular at 0.
pub(crate) struct Quadrature {
    functions: Vec<Function>,
}

struct Function {
    curve: Curve,
    /// For each of the decays, a function of `1/s` that is positive where the comparison holds.
    margins: Vec<Curve>,
}

/// The interval around `odd/2^level` that reaches `1/2^level` to each side.
#[derive(Clone)]
struct Panel {
    odd: IBig,
    level: i64,
}

/// The nodes on the interval from -1 to 1, each with its weight.
type Rule = Rc<Vec<(Ball, Ball)>>;

struct Run<'a> {
    work: Arithmetic<'a>,
    /// The error allowed for one panel is 2 to this power.
    tolerance: i64,
    rules: RefCell<HashMap<usize, Rule>>,
}

impl Quadrature {
    pub fn new(normals: &[Expr], name: &str) -> Result<Self> {
        let t = Expr::symbol(name);
        let function = |normal: &Expr| {
            let far = normal.with_values(&[(name, &(1 / &t))]);
            let margin = |decay: i64| {
                Curve::new(&(1 - (&far * t.clone().pow(Expr::number(&Number::ratio(decay - 32, 32)))).pow(2)), name)
            };
            Ok(Function {
                curve: Curve::new(normal, name)?,
                margins: DECAYS.into_iter().map(margin).collect::<Result<_>>()?,
            })
        };
        Ok(Self { functions: normals.iter().map(function).collect::<Result<_>>()? })
    }

    /// To about the precision of `work`, relative to the size of the functions, and whether the radius is proved.
    pub fn integral(&self, work: &Arithmetic<'_>) -> Result<(Ball, bool)> {
        let mut scale = None;
        for function in &self.functions {
            for (odd, level) in [(1, 7), (3, 4), (7, 4), (11, 4), (127, 7)] {
                let value = function.curve.range(&Ball::exact(odd.into(), -level), work)?.0;
                scale = scale.max((value.is_finite() && !value.is_exact_zero()).then(|| value.magnitude()));
            }
        }
        let tolerance = scale.unwrap_or(0) - work.precision as i64;
        let run = Run { work: work.guarded(GUARD_BITS), tolerance, rules: RefCell::default() };
        let mut sum = Ball::ZERO;
        let mut is_proved = true;
        for function in &self.functions {
            let (part, is_bounded) = run.whole(function)?;
            sum = sum.plus(&part, run.work.precision);
            is_proved &= is_bounded;
        }
        Ok((sum, is_proved))
    }
}

impl Run<'_> {
    /// The part next to 0 is halved until it is regular or negligible.
    fn whole(&self, function: &Function) -> Result<(Ball, bool)> {
        let precision = self.work.precision;
        let accuracy = (4 - self.tolerance).max(16);
        let mut sum = Ball::ZERO;
        let mut enough = None;
        let mut quiet = 0;
        let mut last_count = 0;
        for level in 1..=16 * (accuracy + precision as i64) {
            if let Some(rest) = self.panel(&function.curve, &Panel { odd: IBig::ONE, level })? {
                return Ok((sum.plus(&rest, precision), true));
            } else if level == 4 {
                enough = self.negligible_level(function, accuracy)?;
            }
            let (ring, count) = self.bisected(&function.curve, Panel { odd: 3.into(), level: level + 1 })?;
            let is_ending = enough.is_some_and(|enough| enough < level + 8);
            if level >= CROWDED.0 && count > CROWDED.1.max(last_count * 3 / 2) && !is_ending {
                return Err(Error::unsupported(
                    "the integrand oscillates or cancels too much at an end for quadrature",
                ));
            }
            last_count = count;
            sum = sum.plus(&ring, precision);
            quiet = if ring.magnitude() <= self.tolerance + 4 { quiet + 1 } else { 0 };
            if enough.map_or(quiet >= QUIET_PANELS && level >= precision as i64, |enough| level >= enough) {
                return Ok((
                    sum.widened(Radius::power_of_two(self.tolerance + if enough.is_some() { 0 } else { 8 })),
                    enough.is_some(),
                ));
            }
        }
        Err(Error::unsupported("the integral converges too slowly at an end for quadrature, if it does at all"))
    }

    /// Below `2^-level`, the integral of `s^(d - 1)` is `2^(-level*d)/d`, and `d` is at least 1/16.
    fn negligible_level(&self, function: &Function, accuracy: i64) -> Result<Option<i64>> {
        for (decay, margin) in DECAYS.into_iter().zip(&function.margins) {
            let level = (accuracy * 32 / decay + 1).max(4);
            let outline = margin.beyond(level, &self.work)?;
            if outline.signs == Signs::POSITIVE && outline.regularity >= super::Regularity::Defined {
                return Ok(Some(level));
            }
        }
        Ok(None)
    }

    /// The integral, and how many panels it took.
    fn bisected(&self, curve: &Curve, whole: Panel) -> Result<(Ball, usize)> {
        let deepest = whole.level + 2 * self.work.precision as i64;
        let mut sum = Ball::ZERO;
        let mut count = 0;
        let mut pending = vec![whole];
        while let Some(panel) = pending.pop() {
            if let Some(part) = self.panel(curve, &panel)? {
                sum = sum.plus(&part, self.work.precision);
                count += 1;
            } else if panel.level < deepest {
                pending.extend([-1, 1].map(|side| Panel { odd: 2 * &panel.odd + side, level: panel.level + 1 }));
            } else if curve.range(&Ball::exact(panel.odd, -panel.level), &self.work.guarded(panel.level as usize))?.1 {
                return Err(Error::unsupported(
                    "the integrand has a singularity within the interval, at a place with no exact form",
                ));
            } else {
                return Err(Error::unsupported(
                    "the integrand is not real, or is too large to bound, in a part of the interval",
                )
                .because(Reason::NotReal));
            }
        }
        Ok((sum, count))
    }

    /// The integral over a panel, if that is narrow enough.
    fn panel(&self, curve: &Curve, panel: &Panel) -> Result<Option<Ball>> {
        // Near 0, the function may take a difference with a constant.
        let work = self.work.guarded((panel.level as usize).next_multiple_of(64));
        let centre = Ball::exact(panel.odd.clone(), -panel.level);
        let reach = |eighths: i64| Ball::whole(eighths).scaled(-panel.level - 3).upper();
        let (range, is_real) = curve.range(&centre.clone().widened(reach(8)), &work)?;
        let rough = range.scaled(1 - panel.level);
        // A point at which it is undefined does not count, and a stretch cannot be told from one.
        if rough.radius.magnitude() <= self.tolerance && (is_real || panel.level > self.work.precision as i64) {
            return Ok(Some(rough));
        }
        let mut best: Option<(i64, i64, i64)> = None;
        for (bits, axis) in ELLIPSES {
            let values = curve
                .continued(&Complex::new(centre.clone().widened(reach(axis)), Ball::around_zero(reach(axis))), &work)?;
            if values.is_finite() {
                let size = values.upper().magnitude().max(self.tolerance) + 2 - panel.level;
                let degree = (size - self.tolerance) / bits + 1;
                best = best.filter(|best| best.0 <= degree).or(Some((degree, bits, size)));
            }
        }
        let Some((degree, bits, size)) = best.filter(|best| best.0 <= self.work.precision as i64) else {
            return Ok(None);
        };
        // Few degrees occur, so that their rules serve often.
        let degree = degree.max(4) as usize;
        let degree = degree.next_multiple_of(degree.next_power_of_two().max(8) / 4);
        let mut sum = Ball::ZERO;
        for (node, weight) in self.rule(degree)?.iter() {
            let value = curve
                .continued(&Complex::real(centre.plus(&node.clone().scaled(-panel.level), work.precision)), &work)?;
            if !value.is_finite() || !value.im.holds_zero() {
                return Ok(None);
            }
            sum = sum.plus(&value.re.times(weight, work.precision), work.precision);
        }
        Ok(Some(sum.scaled(-panel.level).widened(Radius::power_of_two(size - bits * degree as i64))))
    }

    /// Clenshaw and Curtis's rule of an even degree `n`: it integrates the cosine series of the interpolant term by term.
    fn rule(&self, n: usize) -> Result<Rule> {
        if let Some(rule) = self.rules.borrow().get(&n) {
            return Ok(rule.clone());
        }
        let work = self.work.guarded(2 * GUARD_BITS);
        let precision = work.precision;
        work.spend_products((n * n / 4) as u64)?;
        let fraction = |above: usize, below: usize| work.quotient(above.into(), below.into());
        let cosines = (0..=n).map(|k| Ok(work.sin_cos_pi(&fraction(k, n))?.1)).collect::<Result<Vec<_>>>()?;
        let cosine = |k: usize| &cosines[(k % (2 * n)).min(2 * n - k % (2 * n))];
        let integrals = Vec::from_iter((1..=n / 2).map(|j| fraction(if 2 * j == n { 1 } else { 2 }, 4 * j * j - 1)));
        let weight = |k: usize| {
            let terms = (1..).zip(&integrals).map(|(j, integral)| integral.times(cosine(2 * j * k), precision));
            terms
                .fold(Ball::ONE, |all, term| all.minus(&term, precision))
                .times(&fraction(if k == 0 { 1 } else { 2 }, n), precision)
        };
        let weights = Vec::from_iter((0..=n / 2).map(weight));
        let rule = Rule::new((0..=n).map(|k| (cosines[k].clone(), weights[k.min(n - k)].clone())).collect());
        self.rules.borrow_mut().insert(n, rule.clone());
        Ok(rule)
    }
}
