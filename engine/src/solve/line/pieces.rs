//! Cutting one open cell at the zeros of a subject.

use super::cell::{self, Cell};
use super::sweep::{Case, Sweep, not_real};
use crate::algebra::decide;
use crate::algebra::simplify::simplify;
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, View};
use crate::rewrite::Context;
use crate::solve::exact::{log_quotient, on_cuts};
use crate::solve::place::{self, Place, sign_of};

impl Sweep<'_> {
    /// The cases between and at the roots of a subject, each knowing its sign.
    pub fn pieces(&self, case: &Case, head: usize, subject: &Expr, ends: &[Option<Place>; 2]) -> Result<Vec<Case>> {
        let (context, name) = (self.context, self.name);
        let knowing = |cell: Cell, signs: Option<Signs>| {
            let mut piece = case.with_cell(cell);
            piece.known.extend(signs.map(|signs| (subject.clone(), signs)));
            piece
        };
        let whole = |signs| Ok(vec![knowing(case.cell.clone(), Some(signs))]);
        let mut inside = cell::within(context, name, ends)?;
        if case.is_off_line {
            // The bounds of the cell may be too rough to show on which side of its cut a call is.
            let negative = case.known.iter().filter(|known| *known.1 == Signs::NEGATIVE && known.0.holds(name));
            inside = decide::assuming(
                &inside,
                &Vec::from_iter(negative.map(|known| Condition::new(known.0.clone(), Relation::Negative))),
            )?;
        }
        let mut function = inside.normal(subject)?;
        if case.is_off_line {
            if let Some(places) = self.where_magnitudes_agree(&inside, &function, &case.cell, ends)? {
                let signs = |cell: &Cell| matches!(cell, Cell::Open(_)).then_some(Signs::NOT_REAL);
                return Ok(Cell::cut(ends.clone(), places)
                    .into_iter()
                    .map(|cell| knowing(cell.clone(), signs(&cell)))
                    .collect());
            }
            function = on_cuts(&inside, &function, name, &case.cell.sample(context)?)?;
        }
        if let Some(signs) = Some(decide::quick_signs(&inside, &function)?).filter(|signs| signs.is_settled()) {
            return whole(signs);
        } else if function.is_complex_by_form() {
            let [re, im] = decide::parts(&inside, &function)?.ok_or_else(|| not_real(&function))?;
            if !decide::is_zero(&inside, &im)? {
                let pieces = self.complex_pieces(&inside, [re, im], ends)?;
                return Ok(pieces.into_iter().map(|(cell, signs)| knowing(cell, signs)).collect());
            }
            function = re;
        }
        // A root of a square may hide a corner, or cancel.
        let is_corner = |view: View<'_>| view.function() == Some(Func::Abs) && view.holds(name);
        if let Some(comparison) = case.statement.at(head).function().filter(|function| function.is_comparison())
            && function
                .tokens()
                .any(|view| view.as_power().is_some_and(|power| !power.1.is_integer()) || is_corner(view))
        {
            function = simplify(&inside, &function)?;
            if function.tokens().any(is_corner) {
                let mut case = case.clone();
                case.replace(head, &Expr::call(comparison, &[&function, &Expr::default()]));
                return Ok(vec![case]);
            }
        }
        if !function.holds(name) {
            return whole(sign_of(context, &function)?);
        } else if !decide::differs_from_zero(&inside, &function)? && decide::is_zero(&inside, &function)? {
            return whole(Signs::ZERO);
        }
        let places = self.zeros.between(&inside, &function, ends)?;
        // With parameters, the slope often has a plainer sign than a sample does.
        let has_one_crossing = places.len() == 1 && function.variables().len() > 1;
        let slope =
            if has_one_crossing { decide::signs(&inside, &inside.slope(&function, name)?)? } else { Signs::ANY };
        let piece = |(at, cell): (usize, Cell)| {
            let signs = match (&cell, slope) {
                (Cell::Point(_), _) => Signs::ZERO,
                (_, Signs::POSITIVE | Signs::NEGATIVE) => {
                    if at == 0 {
                        -slope
                    } else {
                        slope
                    }
                }
                _ => sign_of(context, &context.substitute(&function, &[(name, &cell.sample(context)?)])?)?,
            };
            if signs == Signs::NOT_REAL { Err(not_real(&function)) } else { Ok(knowing(cell, Some(signs))) }
        };
        Cell::cut(ends.clone(), places).into_iter().enumerate().map(piece).collect()
    }

    /// Points among which are all the zeros of a difference of powers, if there are finitely many.
    fn where_magnitudes_agree(
        &self,
        inside: &Context,
        function: &Expr,
        cell: &Cell,
        ends: &[Option<Place>; 2],
    ) -> Result<Option<Vec<Place>>> {
        let (context, name) = (self.context, self.name);
        let Some(logarithm) = log_quotient(function, name) else { return Ok(None) };
        let places = context.tentatively(|| {
            let logarithm = on_cuts(inside, &inside.normal(&logarithm)?, name, &cell.sample(context)?)?;
            let [size, _] = decide::parts(inside, &logarithm)?.ok_or_else(|| not_real(function))?;
            let bases = decide::guards(inside, &logarithm, false)?;
            let mut places = self.zeros.between(inside, &size, ends)?;
            for base in bases.iter().map(decide::Guard::subject).filter(|base| base.holds(name)) {
                self.zeros
                    .between(inside, &inside.normal(&base)?, ends)?
                    .into_iter()
                    .try_for_each(|zero| place::insert(context, &mut places, zero))?;
            }
            Ok(places)
        })?;
        Ok(places.ok().filter(|places| places.iter().all(|place| place.isolated.is_none())))
    }

    /// The pieces for a subject that is not real, which is zero only where both its parts are. So the roots of either do.
    fn complex_pieces(
        &self,
        inside: &Context,
        [re, im]: [Expr; 2],
        ends: &[Option<Place>; 2],
    ) -> Result<Vec<(Cell, Option<Signs>)>> {
        let (context, name) = (self.context, self.name);
        let roots = |part: &Expr| match decide::signs(inside, part)?.may_be(Signs::ZERO) {
            true => self.zeros.between(inside, part, ends),
            false => Ok(Vec::new()),
        };
        let (places, other) = match context.tentatively(|| roots(&im))? {
            Ok(places) => (places, re),
            Err(refusal) if re.is_int(0) => return Err(refusal),
            Err(refusal) => (context.tentatively(|| roots(&re))?.map_err(|_| refusal)?, im),
        };
        let piece = |cell: Cell| {
            let signs = match &cell {
                Cell::Point(place) if place.isolated.is_none() => None,
                Cell::Point(place) if place.sign_at(context, &other, name)? == Signs::ZERO => Some(Signs::ZERO),
                _ => Some(Signs::NOT_REAL),
            };
            Ok((cell, signs))
        };
        Cell::cut(ends.clone(), places).into_iter().map(piece).collect()
    }
}
