//! Linear recurrences above the first order, whose coefficients vary or whose right side has no annihilator.

use super::{Solver, Tail, hyper, no_closed_form};
use crate::algebra::{Order, Scalar};
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::number::integer;
use crate::print::document::sentence;
use crate::recurrence::derived::with_whole_coefficients;
use crate::recurrence::rule::Rule;
use crate::recurrence::sequence::{Sequence, moved, whole_zeros};
use crate::recurrence::{Recurrence, shifted};

/// The highest order that is brought down step by step, and the most sequences that are interlaced.
const MOST_REDUCED: usize = 12;

/// `sum(weights[k]*a(n - order + k)) = right`, where the last weight is 1.
struct Monic {
    weights: Vec<Scalar>,
    right: Scalar,
}

impl Solver<'_> {
    pub(super) fn of_higher_order(&mut self, sequence: &Sequence<'_>) -> Result<Tail> {
        let (ring, field, index) = (sequence.ring, sequence.ring.field, &*sequence.recurrence.index);
        let Rule::Linear { coefficients, right } = &sequence.rule else {
            return Err(no_closed_form("it is not linear"));
        };
        let solved =
            |value: &Scalar| moved(ring, index, &field.div(value, &coefficients[sequence.order])?, -sequence.highest);
        let monic = Monic { weights: coefficients.iter().map(solved).collect::<Result<_>>()?, right: solved(right)? };
        if monic.right.is_zero() && sequence.base.iter().all(Scalar::is_zero) {
            self.steps.say("The start values are zero, and so are all later terms.");
            return Ok(Tail { value: 0.into(), first: sequence.first });
        }
        let is_constant = monic.weights.iter().all(|weight| !field.holds(weight, index));
        let present = (0u64..).zip(&monic.weights).filter(|entry| !entry.1.is_zero());
        let stride = present.map(|entry| entry.0).fold(0, integer::gcd_words) as usize;
        let is_rational = monic.weights.iter().all(|weight| field.is_rational_in(weight, index));
        let quotient = if is_rational && sequence.order <= MOST_REDUCED {
            let whole = field.over_common_denominator(&monic.weights)?.0;
            let forward = |poly| crate::sums::gosper::shift(ring, &ring.collect(poly)?, sequence.order as i64);
            hyper::quotient(ring, &whole.iter().map(forward).collect::<Result<Vec<_>>>()?)?
        } else {
            None
        };
        match quotient {
            Some(quotient) if !is_constant || quotient.as_number().is_some() => {
                self.by_factor(sequence, &monic, &quotient)
            }
            _ if is_constant => self.by_response(sequence, &monic),
            _ if (2..=MOST_REDUCED).contains(&stride) => self.interlaced(sequence, &monic, stride),
            _ if !is_rational => {
                Err(no_closed_form("a coefficient is not a rational function, and the order is above one"))
            }
            _ if sequence.order > MOST_REDUCED => {
                Err(no_closed_form(&format!("the coefficients vary, and the order is above {MOST_REDUCED}")))
            }
            _ => Err(no_closed_form("Petkovšek's algorithm finds no solution made of factorials and powers")),
        }
    }

    /// D'Alembert's reduction of the order. If `a(n) = ratio(n)*a(n - 1)` solves the recurrence without its right side, the
    /// operator has the factor `b(n) = a(n) - ratio(n)*a(n - 1)`, and `b` obeys what is left of it.
    fn by_factor(&mut self, sequence: &Sequence<'_>, monic: &Monic, quotient: &Scalar) -> Result<Tail> {
        let (ring, field, recurrence) = (sequence.ring, sequence.ring.field, sequence.recurrence);
        let (index, order) = (&*recurrence.index, sequence.order);
        let ratio = moved(ring, index, quotient, -1)?;
        let mut weights = vec![Scalar::ONE; order];
        for at in (1..order).rev() {
            let carried = field.mul(&weights[at], &moved(ring, index, &ratio, (at + 1) as i64 - order as i64)?)?;
            weights[at - 1] = field.add(&monic.weights[at], &carried)?;
        }
        let name = recurrence.fresh_letter(&["b", "c", "d", "u", "v", "w"]);
        let name = Expr::fresh_letter(
            &[&name, "p", "q"],
            self.steps.steps().iter().flat_map(|step| step.formulas()).flat_map(|formula| formula.sides()),
        );
        let rest = with_whole_coefficients(field, [&name, index], &weights, &monic.right)?;
        // From here on, no step on either level divides by zero or loses a term.
        let singular = [whole_zeros(ring, &ratio)?, whole_zeros(ring, &field.recip(&ratio)?)?].concat();
        let first = singular.into_iter().fold(sequence.regular_start()?, i64::max);
        let open = rest.starting(first + 1, Vec::new());
        let first = Sequence::new(field, &open)?.regular_start()? - 1;

        let terms = |from: i64, count: usize| {
            let terms = (from..from + count as i64).map(|n| sequence.term(&(n - sequence.first).into()));
            terms.take(if recurrence.starts.is_empty() { 0 } else { count }).collect::<Result<Vec<_>>>()
        };
        let difference = |(pair, n): (&[Scalar], i64)| {
            field.write(&field.sub(&pair[1], &field.mul(&sequence.at(&ratio, n)?, &pair[0])?)?)
        };
        let differences = terms(first, order)?.windows(2).zip(first + 1..).map(difference).collect::<Result<_>>()?;
        let rest =
            Recurrence { first_constant: recurrence.first_constant + 1, ..open.starting(first + 1, differences) };
        let n = Expr::symbol(index);
        let written = field.factored(&ratio, Order::Descending)?;
        let scaled = Expr::tidy_product([written.clone(), recurrence.term(&shifted(index, -1))]);
        if recurrence.subscripted.contains(&recurrence.name) {
            self.steps.write_with_subscript(&name);
        }
        self.steps.show(
            sentence![
                "By Petkovšek's algorithm, each step multiplies one solution of the homogeneous recurrence by ",
                &written,
                ". So let"
            ],
            [(rest.term(&n), Expr::tidy_sum([recurrence.term(&n), scaled.negated()]))],
        );
        self.steps.show("That lowers the order:", rest.equations());
        let lower = self.of_shifts(&rest)?;

        let first = first.max(lower.first - 1);
        let starts = terms(first, 1)?.iter().map(|term| field.write(term)).collect::<Result<_>>()?;
        let factor =
            Recurrence::solved_for_highest(&recurrence.name, index, 1.into(), vec![written], lower.value.clone());
        let factor = Recurrence { first_constant: recurrence.first_constant, ..factor.starting(first, starts) };
        self.steps.show(sentence!["So ", (rest.term(&n), lower.value), ", and that leaves"], factor.equations());
        self.of_shifts(&factor)
    }

    /// With constant coefficients, each value of the right side starts a copy of one solution, the impulse response.
    fn by_response(&mut self, sequence: &Sequence<'_>, monic: &Monic) -> Result<Tail> {
        let (ring, field, recurrence) = (sequence.ring, sequence.ring.field, sequence.recurrence);
        let (index, order, first) = (&*recurrence.index, sequence.order, sequence.first);
        let written = |values: &[Scalar]| values.iter().map(|value| field.write(value)).collect::<Result<Vec<_>>>();
        let mut part = |letter: &str, why: &str, from: i64, starts: Vec<Expr>| {
            let part =
                with_whole_coefficients(field, [&recurrence.fresh_name(letter), index], &monic.weights, &Scalar::ZERO)?;
            let part = Recurrence { first_constant: recurrence.first_constant, ..part.starting(from, starts) };
            self.steps.show(why, part.equations());
            let value = self.of_shifts(&part)?.value;
            self.steps.show("So", [(part.term(&Expr::symbol(index)), value.clone())]);
            Ok::<_, crate::Error>(value)
        };
        let starts = if recurrence.starts.is_empty() { Vec::new() } else { written(&sequence.base)? };
        let free = part("h", "First solve it without the right side:", first, starts)?;
        let reversed = Vec::from_iter(monic.weights.iter().rev().cloned());
        let impulse = written(&ring.series_quotient(&[Scalar::ONE], &reversed, order)?)?;
        let response =
            part("g", "Each value of the right side adds a multiple of the response to a single 1:", 0, impulse)?;
        let right = field.write(&monic.right)?;
        let (k, n) =
            (Expr::symbol(&Expr::fresh_letter(&["k", "j", "i"], [&right, &response, &free])), Expr::symbol(index));
        let term =
            Expr::tidy_product([right.with_values(&[(index, &k)]), response.with_values(&[(index, &(&n - &k))])]);
        let sum = Expr::call(Func::Sum, &[&term, &k, &(first + order as i64).into(), &n]);
        Ok(Tail { value: Expr::tidy_sum([free, sum]), first })
    }

    /// Where all shifts are multiples of `stride`, the terms at each remainder of the index obey a recurrence of their own.
    fn interlaced(&mut self, sequence: &Sequence<'_>, monic: &Monic, stride: usize) -> Result<Tail> {
        let (field, recurrence) = (sequence.ring.field, sequence.recurrence);
        let (index, order) = (&*recurrence.index, sequence.order / stride);
        let (name, n) = (recurrence.fresh_letter(&["b", "c", "u"]), Expr::symbol(index));
        let step = stride as i64;
        let mut tail: Option<Tail> = None;
        for remainder in (0..step).rev() {
            let spread = field.context.normal(&(step * &n + remainder))?;
            let thinned = |value: &Scalar| field.read(&field.write(value)?.with_values(&[(index, &spread)]));
            let weights = monic.weights.iter().step_by(stride).map(thinned).collect::<Result<Vec<_>>>()?;
            let first = (sequence.first - remainder + step - 1).div_euclid(step);
            let start = |at: i64| field.write(&sequence.base[(at * step + remainder - sequence.first) as usize]);
            let starts = (first..first + order as i64)
                .filter(|_| !recurrence.starts.is_empty())
                .map(start)
                .collect::<Result<_>>()?;
            let part = with_whole_coefficients(field, [&name, index], &weights, &thinned(&monic.right)?)?
                .starting(first, starts);
            let part = Recurrence { first_constant: recurrence.first_constant + remainder as usize * order, ..part };
            self.steps
                .show(sentence!["The terms ", (part.term(&n), recurrence.term(&spread)), " obey"], part.equations());
            let solved = self.of_shifts(&part)?;
            let value = field.context.substitute(&solved.value, &[(index, &((&n - remainder) / step))])?;
            let first = ((solved.first - 1) * step + remainder + 1).max(sequence.first);
            let is_here = Expr::call(Func::Equal, &[&Expr::call(Func::Mod, &[&n, &step.into()]), &remainder.into()]);
            tail = Some(match tail {
                Some(other) => Tail {
                    value: Expr::call(Func::If, &[&is_here, &value, &other.value]),
                    first: first.max(other.first),
                },
                None => Tail { value, first },
            });
        }
        tail.ok_or_else(|| no_closed_form("the recurrence has no terms"))
    }
}
