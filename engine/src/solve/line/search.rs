//! All the roots of an analytic function in an open interval, by interval arithmetic.
//!
//! A box is dropped if the function keeps off zero in it. If the slope does, the box has a root just if the signs at its
//! ends differ. Any other box is split. That does not end at a multiple root, so those are tried on the way: if the first `m`
//! terms of the Taylor series at a point are zero and the derivative of order `m` keeps its sign in a zone around it, then
//! the zone has no other root.

use std::collections::VecDeque;

use crate::algebra::decide;
use crate::caveat::{Warning, WarningKind};
use crate::cost;
use crate::error::{Error, Reason, Result};
use crate::expr::{Expr, Signs};
use crate::hash::HashSet;
use crate::number::Number;
use crate::numeric::{Arithmetic, Curve, Outline, Regularity};
use crate::rewrite::Context;
use crate::solve::place::{self, Isolated, MOST_BITS, Place, accuracy, magnitude, partway, power_of_two};

const FIRST_BITS: usize = 64;

/// The powers of two at which the surroundings of an end, or all that lies far out, are tried.
pub(super) const REACHES: [i64; 15] = [4, 5, 6, 8, 10, 12, 16, 24, 32, 48, 64, 88, 128, 256, 1024];

/// The highest multiplicity that is proved, and that is suspected.
const MOST_ORDER: usize = 9;
const MOST_SUSPECTED_ORDER: usize = 4;

/// A box whose ends share so many bits is suspected of a multiple root, and is given up at the second count.
const SUSPECT_BITS: usize = 10;
const HOPELESS_BITS: usize = 400;

/// A box, with the signs at its ends, which are not zero.
struct Stretch {
    ends: [Number; 2],
    signs: [Signs; 2],
}

struct Search<'a> {
    context: &'a Context,
    name: &'a str,
    /// The function, and those of its derivatives that were needed.
    derivatives: Vec<(Expr, Curve)>,
    /// The bits that the function has been seen to lose to cancellation.
    lost: usize,
    found: Vec<Place>,
    /// Around multiple roots.
    zones: Vec<[Number; 2]>,
    tried: HashSet<Expr>,
}

/// In no order. One may lie at or just beyond an end.
pub(super) fn roots(context: &Context, normal: &Expr, name: &str, ends: [Option<&Place>; 2]) -> Result<Vec<Place>> {
    let derivatives = vec![(normal.clone(), Curve::new(normal, name)?)];
    let mut search =
        Search { context, name, derivatives, lost: 0, found: Vec::new(), zones: Vec::new(), tried: HashSet::default() };
    let ends = [search.clear_end(ends[0], 1)?, search.clear_end(ends[1], -1)?];
    let mut boxes = VecDeque::from_iter(search.new_box(ends)?);
    while let Some(next) = boxes.pop_front() {
        context.budget.spend(cost::REWRITE)?;
        context.budget.tokens(40 * (boxes.len() + search.found.len()))?;
        boxes.extend(search.look_into(next)?);
    }
    Ok(search.found)
}

/// The outline of a function of `name` at all `far(t)`, for `t` from each of the [`REACHES`] on.
pub(super) fn tails(
    context: &Context,
    function: &Expr,
    name: &str,
    far: &Expr,
) -> Result<impl Iterator<Item = Result<(i64, Outline)>>> {
    let curve = Curve::new(&context.substitute(function, &[(name, far)])?, name)?;
    let work = Arithmetic::new(FIRST_BITS, &context.budget, context.memo());
    Ok(REACHES.into_iter().map(move |bits| Ok((bits, curve.beyond(bits, &work)?))))
}

impl Search<'_> {
    fn function(&self) -> &Expr {
        &self.derivatives[0].0
    }

    fn derivative(&mut self, order: usize) -> Result<&(Expr, Curve)> {
        while self.derivatives.len() <= order {
            let next = self.context.slope(&self.derivatives[self.derivatives.len() - 1].0, self.name)?;
            let curve = Curve::new(&next, self.name)?;
            self.derivatives.push((next, curve));
        }
        Ok(&self.derivatives[order])
    }

    fn outline(&mut self, order: usize, ends: &[Number; 2]) -> Result<Outline> {
        let context = self.context;
        let shared = if ends[0] == ends[1] { 0 } else { accuracy(context, ends)? };
        let bits = (2 * shared)
            .max(ends[0].bits().max(ends[1].bits()) as usize + 16)
            .next_multiple_of(FIRST_BITS)
            .max(FIRST_BITS)
            + self.lost;
        place::outline(context, &self.derivative(order)?.1, ends.each_ref(), bits)
    }

    /// The sign at a point, unless it is too near zero to tell.
    fn sign_at(&mut self, order: usize, point: &Number) -> Result<Option<Signs>> {
        let bits = (point.bits() as usize).next_multiple_of(FIRST_BITS).max(FIRST_BITS) + self.lost;
        let signs = place::outline(self.context, &self.derivative(order)?.1, [point, point], bits)?.signs;
        Ok(matches!(signs, Signs::POSITIVE | Signs::NEGATIVE).then_some(signs))
    }

    /// The first of some points at which the sign shows, with more bits if need be.
    fn first_signed(&mut self, points: &[Number]) -> Result<(Number, Signs)> {
        while self.lost <= 4 * MOST_BITS {
            for point in points {
                if let Some(signs) = self.sign_at(0, point)? {
                    return Ok((point.clone(), signs));
                }
            }
            self.lost = 2 * self.lost + FIRST_BITS;
        }
        Err(self.stuck(&points[0]))
    }

    fn stuck(&self, near: &Number) -> Error {
        let function = self.function().view().excerpt();
        Error::unsupported(format!("cannot count the roots of `{function}` near {} = {}", self.name, near.to_f64()))
            .because(Reason::NeedsInterval)
    }

    fn new_box(&mut self, ends: [Number; 2]) -> Result<Option<Stretch>> {
        if ends[0] >= ends[1] {
            return Ok(None);
        }
        let signs = [self.first_signed(&ends[..1])?.1, self.first_signed(&ends[1..])?.1];
        Ok(Some(Stretch { ends, signs }))
    }

    /// A point such that no root lies between the end and it, or at it. The interval lies in the direction `inward`.
    fn clear_end(&mut self, end: Option<&Place>, inward: i64) -> Result<Number> {
        let (context, name) = (self.context, self.name);
        let budget = &context.budget;
        let function = self.function().clone();
        let Some(end) = end else {
            for tail in tails(context, &function, name, &(-inward * Expr::symbol(name)))? {
                if let (bits, Outline { signs: Signs::POSITIVE | Signs::NEGATIVE, .. }) = tail? {
                    return power_of_two(bits).mul(&(-inward).into(), budget);
                }
            }
            let message =
                format!("cannot bound the roots of `{}`, which may be infinitely many", function.view().excerpt());
            return Err(Error::unsupported(message).because(Reason::NeedsInterval));
        };
        let Some(bounds) = &end.bounds else { return Err(Error::unsupported("an end of the interval is no number")) };
        let outer = &bounds[usize::from(inward < 0)];
        let is_exact = end.isolated.is_none();
        let order = if is_exact { self.multiplicity(&end.value)? } else { None };
        let near = &end.value + inward / Expr::symbol(name);
        let mut tails = is_exact.then(|| tails(context, &function, name, &near)).transpose()?;
        for bits in REACHES {
            let point = outer.add(&power_of_two(-bits).mul(&inward.into(), budget)?, budget)?;
            let zone = [outer.clone().min(point.clone()), outer.clone().max(point.clone())];
            let is_past_end = point < bounds[0] || point > bounds[1];
            let mut is_clear = is_past_end && !self.outline(0, &zone)?.signs.may_be(Signs::ZERO);
            is_clear |=
                is_past_end && order.is_some_and(|order| order > 0) && self.is_zone(order.unwrap_or(0), &zone)?;
            if let Some(tail) = tails.as_mut().filter(|_| !is_clear && is_past_end).and_then(Iterator::next) {
                is_clear = !tail?.1.signs.may_be(Signs::ZERO);
            }
            if is_clear && self.sign_at(0, &point)?.is_some() {
                return Ok(point);
            } else if is_clear && bits >= 16 {
                return self.first_signed(&[point]).map(|signed| signed.0);
            }
        }
        Err(self.stuck(outer))
    }

    /// How many terms of the Taylor series at a point are proved to be zero, if they are few.
    fn multiplicity(&mut self, point: &Expr) -> Result<Option<usize>> {
        let (context, name) = (self.context, self.name);
        for order in 0..=MOST_ORDER {
            let Some((derivative, _)) = decide::evidence(self.derivative(order))? else { return Ok(None) };
            if !place::vanishes(context, derivative, name, point)? {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }

    /// Whether the derivative of this order keeps its sign, with all before it continuous.
    fn is_zone(&mut self, order: usize, ends: &[Number; 2]) -> Result<bool> {
        if !self.outline(order, ends)?.keeps_sign() {
            return Ok(false);
        }
        (0..order)
            .try_fold(true, |all, lower| Ok(all && self.outline(lower, ends)?.regularity == Regularity::Continuous))
    }

    /// Records a multiple root with the widest zone that is found around it, if there is any.
    fn take_multiple(&mut self, root: Place, order: usize) -> Result<bool> {
        let budget = &self.context.budget;
        let Some([low, high]) = &root.bounds else { return Ok(false) };
        for bits in (0..FIRST_BITS as i64).step_by(2) {
            let zone = [low.sub(&power_of_two(-bits), budget)?, high.add(&power_of_two(-bits), budget)?];
            if self.is_zone(order, &zone)? {
                self.zones.push(zone);
                self.found.push(root);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives the boxes that are left of it.
    fn look_into(&mut self, Stretch { ends, signs }: Stretch) -> Result<Vec<Stretch>> {
        let [low, high] = ends.clone();
        if let Some([from, to]) = self.zones.iter().find(|zone| zone[0] < high && low < zone[1]).cloned() {
            return Ok(self.new_box([low, from])?.into_iter().chain(self.new_box([to, high])?).collect());
        }
        let values = self.outline(0, &ends)?;
        if !values.signs.may_be(Signs::ZERO) {
            return Ok(Vec::new());
        } else if values.regularity == Regularity::Continuous && self.outline(1, &ends)?.keeps_sign() {
            if signs[0] != signs[1] {
                let root = Isolated {
                    function: self.function().clone(),
                    name: self.name.to_owned(),
                    ends,
                    rises: signs[0] == Signs::NEGATIVE,
                };
                self.found.push(Place::of_root(self.context, &root)?);
            }
            return Ok(Vec::new());
        } else if self.finds_simple_value(&ends)? || self.finds_suspect(&ends)? {
            return Ok(vec![Stretch { ends, signs }]);
        } else if accuracy(self.context, &ends)? > HOPELESS_BITS
            || high.abs().max(low.abs()) < power_of_two(-(MOST_BITS as i64))
        {
            return Err(self.stuck(&low));
        }
        let (middle, sign) = self.first_signed(&self.cuts(&ends)?)?;
        Ok(vec![
            Stretch { ends: [low, middle.clone()], signs: [signs[0], sign] },
            Stretch { ends: [middle, high], signs: [sign, signs[1]] },
        ])
    }

    /// Points at which to split a box. One that spans many powers of two is split among those.
    fn cuts(&self, ends: &[Number; 2]) -> Result<Vec<Number>> {
        let [low, high] = ends.each_ref().map(|end| magnitude(end).max(0));
        let mut range = ends.clone();
        if low.abs_diff(high) > 4 {
            let far = power_of_two(low.midpoint(high) + 1);
            range = [Number::ZERO, if high > low { far } else { -&far }];
        }
        [16, 15, 19].into_iter().map(|share| partway(self.context, &range, &Number::ratio(share, 32))).collect()
    }

    /// Whether one of the simplest values in the box is a multiple root.
    fn finds_simple_value(&mut self, ends: &[Number; 2]) -> Result<bool> {
        for value in place::simple_values(self.context, ends)? {
            if self.tried.insert(value.clone())
                && let Some(order @ 2..) = self.multiplicity(&value)?
                && let root = Place::exact(self.context, &value)?
                && !self.is_in_zone(&root)
                && self.take_multiple(root, order)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_in_zone(&self, root: &Place) -> bool {
        root.bounds
            .as_ref()
            .is_some_and(|bounds| self.zones.iter().any(|zone| zone[0] <= bounds[0] && bounds[0] <= zone[1]))
    }

    /// Whether a narrow box has a root of a derivative at which all before it seem to be zero too. That gets a warning.
    fn finds_suspect(&mut self, ends: &[Number; 2]) -> Result<bool> {
        let context = self.context;
        if accuracy(context, ends)? < SUSPECT_BITS {
            return Ok(false);
        }
        for order in 1..MOST_SUSPECTED_ORDER {
            let Some(signs) = self.sign_at(order, &ends[0])?.zip(self.sign_at(order, &ends[1])?) else { continue };
            if signs.0 == signs.1 || !self.is_zone(order + 1, ends)? {
                continue;
            }
            let function = self.derivative(order)?.0.clone();
            let mut root = Isolated {
                function,
                name: self.name.to_owned(),
                ends: ends.clone(),
                rises: signs.0 == Signs::NEGATIVE,
            };
            for bits in [2 * FIRST_BITS, MOST_BITS] {
                root = root.narrowed(context, bits)?;
                for lower in 0..order {
                    if !place::outline(context, &self.derivatives[lower].1, root.ends.each_ref(), bits)?
                        .signs
                        .may_be(Signs::ZERO)
                    {
                        return Ok(false);
                    }
                }
            }
            let place = Place::near(root);
            let near = place.to_root(context, self.name)?.value;
            let is_taken = self.take_multiple(place, order + 1)?;
            if is_taken {
                context.warn(Warning::new(WarningKind::UnprovedRoot, &near).with_digits(MOST_BITS as u64 / 4));
            }
            return Ok(is_taken);
        }
        Ok(false)
    }
}
