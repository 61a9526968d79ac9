//! Linear systems of recurrences. Each sequence gets a recurrence of its own, by the method of the cyclic vector.
//!
//! The latest terms of all sequences make a state, which the system takes to the next. So each later term of one sequence
//! is a linear form in that state, and the first of those forms that depends on the ones before is its recurrence.

use super::derived::{fitted, with_whole_coefficients};
use super::sequence::{self, Sequence, at, moved, whole_zeros};
use super::shape::shift_of;
use super::{Recurrence, Starts, check_starts, index_of, is_term, shifted, sorted};
use crate::algebra::linear::{Echelon, eliminate, linear_form};
use crate::algebra::{Order, Ring, Scalar, decide};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::hash::IndexSet;
use crate::parse::Indexed;
use crate::poly::Dense;
use crate::print::document::{Explanation, Formula, sentence};
use crate::rewrite::Context;

/// The most terms in the state.
const MOST_STATE: usize = 200;

/// A sequence, and how far its index lies below the index variable.
type Place = (usize, usize);

/// `sum(coefficient*term) + rest = 0`, with the index variable as its highest index.
struct Equation {
    terms: Vec<(Place, Scalar)>,
    rest: Scalar,
    /// How far its highest index must lie after the first.
    depth: usize,
}

pub(super) struct System<'a> {
    ring: Ring<'a>,
    index: &'a str,
    names: &'a [&'a str],
    equations: Vec<Equation>,
    state: Vec<Place>,
    /// Each entry of the state at the next index, as the coefficients of the state and then a rest.
    step: Vec<Vec<Scalar>>,
    /// An index from which no divisor of the step is zero.
    regular_from: Option<i64>,
}

/// A recurrence for each sequence, or `None` if there are not several equations.
pub(crate) fn uncoupled(
    context: &Context,
    sequences: &[Indexed<'_>],
    equations: &[(Expr, Expr)],
) -> Result<Option<Vec<Recurrence>>> {
    let names = Vec::from_iter(sequences.iter().map(|sequence| sequence.name));
    let (rules, starts) = sorted(context, &names, equations.to_vec())?;
    let Some(index) =
        rules.iter().find_map(|(left, right)| index_of([left, right], &names)).filter(|_| rules.len() > 1)
    else {
        return Ok(None);
    };
    names.iter().zip(&starts).try_for_each(|(name, starts)| check_starts(name, starts, &index))?;
    let field = sequence::field(context);
    let system = System::read(Ring::new(&field, &index)?, &index, &names, &rules)?;
    let subscripted =
        Vec::from_iter(sequences.iter().filter(|known| known.has_subscript).map(|known| known.name.to_owned()));
    let mut derived = Vec::new();
    for sequence in 0..names.len() {
        let mut steps = Explanation::default();
        subscripted.iter().for_each(|name| steps.write_with_subscript(name));
        if sequence == 0 {
            steps.show("We solve the system", equations.iter().cloned());
        }
        derived.push((system.recurrence(sequence, &mut steps)?, steps));
    }
    let first = starts.iter().filter_map(|starts| starts.keys().next().copied()).min().unwrap_or(0);
    let mut last = starts.iter().filter_map(|starts| starts.keys().next_back().copied()).fold(first, i64::max);
    for (recurrence, _) in &derived {
        last = last.max(system.settled_from(recurrence, first)?);
    }
    let taken = Vec::from_iter(equations.iter().flat_map(|(left, right)| [left, right]));
    let terms = system.terms(&starts, first..last + system.state.len() as i64 + 1, &taken)?;
    let finished = |(((recurrence, mut steps), terms), starts): (((Recurrence, Explanation), Vec<Expr>), &Starts)| {
        let own_first = starts.keys().next().copied().unwrap_or(first);
        let recurrence = fitted(context, recurrence, own_first, &terms[(own_first - first) as usize..])?;
        let range = match recurrence.regular_from > own_first {
            true => format!(", for the terms from the index {} on", recurrence.regular_from),
            false => String::new(),
        };
        steps.show(format!("With the first terms that the system gives, that is{range}"), recurrence.equations());
        Ok(Recurrence { subscripted: subscripted.clone(), derivation: Some(steps), ..recurrence })
    };
    derived.into_iter().zip(terms).zip(&starts).map(finished).collect::<Result<_>>().map(Some)
}

impl<'a> System<'a> {
    pub fn read(ring: Ring<'a>, index: &'a str, names: &'a [&'a str], rules: &[(Expr, Expr)]) -> Result<Self> {
        if rules.len() != names.len() {
            let (count, names) = (rules.len(), names.join(", "));
            return Err(Error::invalid(format!(
                "a system needs an equation for each of its sequences {names}, and has {count}"
            )));
        }
        let equations = rules.iter().map(|(left, right)| Equation::read(ring, index, names, &(left - right)));
        let equations = equations.collect::<Result<Vec<_>>>()?;
        let depth = |sequence: usize| {
            let places = equations.iter().flat_map(|equation| &equation.terms).map(|term| term.0);
            places.filter(|place| place.0 == sequence).map(|place| place.1).fold(1, usize::max)
        };
        if (0..names.len()).map(depth).sum::<usize>() > MOST_STATE {
            return Err(Error::unsupported(format!("the orders of a system may add up to {MOST_STATE} at most")));
        }
        let state =
            (0..names.len()).flat_map(|sequence| (0..depth(sequence)).map(move |lag| (sequence, lag))).collect();
        let mut system = Self { ring, index, names, equations, state, step: Vec::new(), regular_from: None };
        system.find_step()?;
        Ok(system)
    }

    /// How many terms the state has, which bounds the order of each recurrence.
    pub fn size(&self) -> usize {
        self.state.len()
    }

    /// Solves the equations, at the next index, for the highest term of each sequence.
    fn find_step(&mut self) -> Result<()> {
        let field = self.ring.field;
        let (count, size) = (self.names.len(), self.state.len());
        let column = |place: Place| self.state.iter().position(|&known| known == place).unwrap_or_default();
        let mut rows = Vec::new();
        for Equation { terms, rest, .. } in &self.equations {
            let mut row = vec![Scalar::ZERO; count + size + 1];
            for ((sequence, lag), coefficient) in terms {
                let at = lag.checked_sub(1).map_or(*sequence, |lag| count + column((*sequence, lag)));
                row[at] = moved(self.ring, self.index, coefficient, 1)?;
            }
            row[count + size] = moved(self.ring, self.index, rest, 1)?;
            rows.push(row);
        }
        let echelon = eliminate(field, rows, count)?;
        if echelon.form.pivots.len() < count {
            return Err(Error::unsupported(
                "the system does not give the latest term of each sequence by earlier ones",
            ));
        }
        let entry = |(at, &(sequence, lag)): (usize, &Place)| {
            let mut form = vec![Scalar::ZERO; size + 1];
            match lag {
                0 => echelon.form.rows[sequence].iter().for_each(|(column, value)| form[column - count] = -value),
                _ => form[at - 1] = Scalar::ONE,
            }
            form
        };
        self.step = self.state.iter().enumerate().map(entry).collect();
        let divisors = self.step.iter().flatten().map(|entry| field.polynomial(entry.denominator().into_owned()));
        for divisor in divisors.chain([Ok(echelon.divisor.clone())]) {
            self.regular_from =
                self.regular_from.max(whole_zeros(self.ring, &divisor?)?.into_iter().max().map(|zero| zero + 1));
        }
        Ok(())
    }

    /// The equation of one sequence, with no start values.
    pub fn recurrence(&self, sequence: usize, steps: &mut Explanation) -> Result<Recurrence> {
        let (ring, field, size) = (self.ring, self.ring.field, self.state.len());
        let mut forms = vec![
            self.state
                .iter()
                .map(|&place| i64::from(place == (sequence, 0)).into())
                .chain([Scalar::ZERO])
                .collect::<Vec<Scalar>>(),
        ];
        let weights = loop {
            let order = forms.len() - 1;
            let rows = (0..size).map(|entry| forms.iter().map(|form| form[entry].clone()).collect()).collect();
            let echelon = eliminate(field, rows, order + 1)?;
            if echelon.is_free(order) {
                break echelon.solution(field, |_| Ok(Scalar::ONE))?;
            }
            let ahead =
                forms[order].iter().map(|entry| moved(ring, self.index, entry, 1)).collect::<Result<Vec<_>>>()?;
            let mut next = vec![Scalar::ZERO; size + 1];
            next[size] = ahead[size].clone();
            for (weight, form) in ahead.iter().zip(&self.step) {
                next = ring.add_multiple(next, form, weight)?;
            }
            next.resize(size + 1, Scalar::ZERO);
            forms.push(next);
        };
        let order = forms.len() - 1;
        let rest = field.dot(&weights, forms.iter().map(|form| &form[size]))?;
        let back = |value: &Scalar| moved(ring, self.index, value, -(order as i64));
        let weights = weights.iter().map(back).collect::<Result<Vec<_>>>()?;
        let recurrence = with_whole_coefficients(field, [self.names[sequence], self.index], &weights, &back(&rest)?)?;

        let term = |(sequence, shift): (usize, i64)| Expr::apply(self.names[sequence], &[&shifted(self.index, shift)]);
        let stated = |(form, ahead): (&Vec<Scalar>, i64)| {
            let present = form.iter().zip(&self.state).filter(|entry| !entry.0.is_zero());
            let terms = present.map(|(c, &(sequence, lag))| {
                Ok(Expr::tidy_product([field.write(c)?, term((sequence, -(lag as i64)))]))
            });
            let terms = terms.chain([field.write(&form[size])]).collect::<Result<Vec<_>>>()?;
            Ok(Formula::from((term((sequence, ahead)), Expr::tidy_sum(terms))))
        };
        let ahead = forms[1..].iter().zip(1..).map(stated).collect::<Result<Vec<_>>>()?;
        steps.show(
            sentence!["Use the system to write the terms after ", term((sequence, 0)), " by those up to it:"],
            ahead,
        );
        Ok(recurrence)
    }

    /// An index from which a recurrence of this system surely holds and gives each term, if the system holds from `first`.
    pub fn settled_from(&self, recurrence: &Recurrence, first: i64) -> Result<i64> {
        let size = self.state.len() as i64;
        let open = recurrence.clone().starting(first, Vec::new());
        let regular = Sequence::new(self.ring.field, &open)?.regular_start()?;
        Ok((first.max(self.regular_from.unwrap_or(first)) + size).max(regular))
    }

    /// The terms of each sequence, from one linear system in all of them. The latest are its first columns, so those that
    /// stay free are the earliest, and become constants that none of the `taken` has.
    fn terms(&self, starts: &[Starts], range: std::ops::Range<i64>, taken: &[&Expr]) -> Result<Vec<Vec<Expr>>> {
        let (field, count) = (self.ring.field, self.names.len());
        let length = usize::try_from(range.end - range.start).unwrap_or(usize::MAX);
        field.budget.tokens(length.saturating_mul(100 * count))?;
        let unknowns = length * count;
        let column = |sequence: usize, n: i64| unknowns - 1 - ((n - range.start) as usize * count + sequence);
        let mut rows = Vec::new();
        for (sequence, starts) in starts.iter().enumerate() {
            for (&n, value) in starts {
                rows.push(vec![(column(sequence, n), Scalar::ONE), (unknowns, field.read(value)?)]);
            }
        }
        for Equation { terms, rest, depth } in &self.equations {
            for n in range.clone().skip(*depth) {
                let entry = |&((sequence, lag), ref c): &(Place, Scalar)| {
                    Ok((column(sequence, n - lag as i64), at(self.ring, self.index, c, n)?))
                };
                let mut row = terms.iter().map(entry).collect::<Result<Vec<_>>>()?;
                row.sort_by_key(|entry| entry.0);
                row.push((unknowns, -&at(self.ring, self.index, rest, n)?));
                rows.push(row);
            }
        }
        rows.iter_mut().for_each(|row| row.retain(|entry| !entry.1.is_zero()));
        let echelon = Echelon::new(field, rows, unknowns)?;
        if echelon.contradictions().next().is_some() {
            return Err(Error::invalid("the start values clash with the system"));
        }
        let constant = |free: usize| {
            let number = (free + 1..unknowns).filter(|&later| echelon.is_free(later)).count();
            field.variable(&Expr::fresh_name(&format!("C{number}"), taken.iter().copied())).map(Scalar::atom)
        };
        let values = echelon.solution(field, constant)?;
        let of_sequence =
            |sequence| range.clone().map(|n| field.expanded(&values[column(sequence, n)], Order::Descending)).collect();
        (0..count).map(of_sequence).collect()
    }
}

impl Equation {
    fn read(ring: Ring<'_>, index: &str, names: &[&str], difference: &Expr) -> Result<Self> {
        let field = ring.field;
        decide::check_defined(field.context, difference, &[], false)?;
        let mut places = IndexSet::default();
        let mut symbols = crate::hash::HashMap::default();
        for term in difference.tokens() {
            if let Some(sequence) = names.iter().position(|name| is_term(term, name)) {
                let number = places.insert_full((sequence, shift_of(field.context, term, index)?)).0;
                // No variable can have such a name.
                symbols.insert(term.index(), format!("#{number}"));
            }
        }
        let value =
            field.read(&difference.replace(|view| symbols.get(&view.index()).map(|name| Expr::symbol(name))))?;
        let symbols = Vec::from_iter((0..places.len()).map(|number| format!("#{number}")));
        let atoms = symbols.iter().map(|name| field.variable(name)).collect::<Result<Vec<_>>>()?;
        let divisor = field.polynomial(value.denominator().into_owned())?;
        let is_free = |part: &Scalar| symbols.iter().all(|name| !field.holds(part, name));
        let mut form = linear_form(field, &value.numerator(), &atoms)?
            .filter(|form| form.iter().chain([&divisor]).all(is_free))
            .ok_or_else(|| Error::unsupported("a system of recurrences must be linear"))?;
        let rest = form.pop().unwrap_or_default();
        let reaches_back = places.iter().any(|place| place.1 != places[0].1);
        let present = Vec::from_iter(places.into_iter().zip(form).filter(|term| !term.1.is_zero()));
        let highest = present.iter().map(|term| term.0.1).max().unwrap_or(0);
        let lowered = |value: &Scalar| moved(ring, index, value, -highest);
        let term =
            |((sequence, shift), c): ((usize, i64), Scalar)| Ok(((sequence, (highest - shift) as usize), lowered(&c)?));
        let terms = present.into_iter().map(term).collect::<Result<Vec<_>>>()?;
        // `b(n + 1) = 0` says nothing of the first term, and nor does an equation whose earlier terms cancel.
        let depth = terms.iter().map(|term| term.0.1).fold(usize::from(highest > 0 || reaches_back), usize::max);
        Ok(Self { terms, rest: lowered(&rest)?, depth })
    }
}
