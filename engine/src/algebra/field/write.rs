//! From rational functions back to expressions, with terms by degree and then in the order of their names.

use std::cmp::Reverse;
use std::ops::Range;

use num_traits::{Signed, ToPrimitive};

use super::{Field, Scalar, is_plain};
use crate::cost;
use crate::error::Result;
use crate::expr::{Constant, Draft, Expr, Token};
use crate::number::{IBig, Number};
use crate::poly::{Factored, Poly, Power, monomial};
use crate::print::put;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Descending,
    /// Descending, but of two terms a positive one leads.
    Readable,
    /// As generating functions are written.
    Ascending,
}

/// The atoms of a polynomial and its terms, both in the order in which they are written.
struct Layout<'p> {
    atoms: Vec<Expr>,
    /// The powers of all the terms, with each atom numbered by its place above.
    powers: Vec<Power>,
    terms: Vec<(Range<usize>, &'p IBig)>,
}

impl Field<'_> {
    /// Constant atoms do not count toward the degree, and ascend, so a number reads `1 + sqrt(2) + I`.
    fn lay_out<'p>(&self, poly: &'p Poly, order: Order) -> Layout<'p> {
        let mut atoms: Vec<(usize, Expr)> = poly.variables().map(|index| (index, self.atom(index))).collect();
        atoms.sort_by_cached_key(|(_, atom)| {
            let (view, text) = (atom.view(), atom.to_string());
            let is_real_constant = view.is_constant() && view.token() != Token::Constant(Constant::I);
            let falling = Reverse(is_real_constant.then(|| (text.len(), text.clone())));
            (view.is_constant(), is_real_constant, falling, view.symbol().is_none(), text)
        });
        let varying = atoms.iter().take_while(|atom| !atom.1.view().is_constant()).count();
        // The place of each atom, as an exponent, since a monomial is a quick map from variables.
        let mut places: Vec<Power> = (0..).zip(&atoms).map(|(place, atom)| Power::new(atom.0, place)).collect();
        places.sort_unstable_by_key(|place| place.variable());
        let is_in_order = varying == atoms.len() && places.is_sorted_by_key(|place| place.exponent());
        let placed =
            |power: &Power| Power::new(monomial::exponent(&places, power.variable()) as usize, power.exponent());
        let mut powers = Vec::with_capacity(poly.terms().map(|term| term.0.len()).sum());
        let mut terms = Vec::with_capacity(poly.len());
        for (row, coefficient) in poly.terms() {
            let start = powers.len();
            powers.extend(row.iter().map(placed));
            if !is_in_order {
                powers[start..].sort_unstable_by_key(|power| power.variable());
            }
            terms.push((start..powers.len(), coefficient));
        }
        let halves = |span: &Range<usize>| {
            let row = &powers[span.clone()];
            row.split_at(row.iter().take_while(|power| power.variable() < varying).count())
        };
        if !is_in_order {
            terms.sort_unstable_by_key(|(span, _)| (Reverse(halves(span).0), halves(span).1));
        }
        // This sort is stable.
        terms.sort_by_cached_key(|(span, _)| {
            let degree = monomial::degree(halves(span).0);
            if order == Order::Ascending { degree } else { !degree }
        });
        Layout { atoms: atoms.into_iter().map(|atom| atom.1).collect(), powers, terms }
    }

    /// Whether the polynomial is written with a sign in front.
    pub fn starts_negative(&self, poly: &Poly, order: Order) -> bool {
        if poly.len() == 1 {
            return poly.lead().is_negative();
        }
        self.lay_out(poly, order).terms.first().is_some_and(|term| term.1.is_negative())
    }

    pub fn write_poly(&self, poly: &Poly, order: Order) -> Result<Expr> {
        self.write_terms(poly, &Poly::one(), order)
    }

    /// Each term of `poly` over the monomial `divisor`.
    fn write_terms(&self, poly: &Poly, divisor: &Poly, order: Order) -> Result<Expr> {
        if poly.is_constant() && divisor.is_constant() {
            self.budget.spend(cost::ALLOCATION + cost::decimal(poly.height().max(divisor.height())))?;
            return Ok(Expr::number(&Number::from_parts(poly.lead(), divisor.lead())));
        }
        self.budget
            .spend(2 * cost::EXPRESSION + poly.len() as u64 * (cost::ALLOCATION + cost::decimal(poly.height())))?;
        let mut layout = self.lay_out(poly, order);
        if order == Order::Readable
            && matches!(&layout.terms[..], [a, b] if a.1.is_negative() && !b.1.is_negative())
            && !self.is_constant(poly)
        {
            layout.terms.swap(0, 1);
        }
        if divisor.is_constant() && layout.atoms.iter().all(is_plain) {
            return self.write_plain(&layout, &divisor.lead());
        }
        let divisor = self.write_monomial(divisor)?;
        let term = |(span, coefficient): &(Range<usize>, &IBig)| {
            let product =
                layout.powers[span.clone()].iter().fold(Expr::number(&(*coefficient).clone().into()), |all, power| {
                    all * layout.atoms[power.variable()].clone().pow(power.exponent())
                });
            self.context.normal(&(product / &divisor))
        };
        Ok(Expr::tidy_sum(layout.terms.iter().map(term).collect::<Result<Vec<_>>>()?))
    }

    fn write_monomial(&self, monomial: &Poly) -> Result<Expr> {
        let powers = monomial.variables().map(|index| self.atom(index).pow(monomial.degree(index)));
        Ok(powers.fold(Expr::number(&monomial.lead().into()), |all, power| all * power))
    }

    /// Writes the tokens directly, since no rule can apply within a term.
    fn write_plain(&self, layout: &Layout<'_>, divisor: &IBig) -> Result<Expr> {
        let (mut draft, mut copies) = (Draft::default(), vec![None; layout.atoms.len()]);
        self.budget.tokens(layout.terms.len())?;
        draft.code.reserve(2 * layout.terms.len() + 4 * layout.powers.len());
        for (position, (span, coefficient)) in layout.terms.iter().cloned().enumerate() {
            let (above, below) = match divisor.is_one() {
                true => (coefficient.clone().into(), Number::ONE),
                false => Number::from_parts(coefficient.clone(), divisor.clone()).split(),
            };
            let (start, mut signed) = (draft.code.len(), position == 0 && above.is_negative());
            if !above.is_unit() || span.is_empty() {
                draft.integer(&above, std::mem::take(&mut signed));
            }
            for power in &layout.powers[span] {
                let (atom, copy) = (&layout.atoms[power.variable()], &mut copies[power.variable()]);
                let left = draft.code.len();
                match copy.clone() {
                    Some(span) => draft.code.repeat(span),
                    None => draft.append(atom.view()),
                }
                *copy = Some(left..draft.code.len());
                if power.exponent() > 1 {
                    draft.code.leaf(Token::int(power.exponent() as i32));
                    draft.code.close(Token::Pow, left);
                }
                if left > start || std::mem::take(&mut signed) {
                    draft.code.close(if left > start { Token::Mul } else { Token::Neg }, start);
                }
            }
            if !below.is_one() {
                draft.integer(&below, false);
                draft.code.close(Token::Div, start);
            }
            if position > 0 {
                draft.code.close(if above.is_negative() { Token::Sub } else { Token::Add }, 0);
            }
            self.budget.tokens(draft.code.len())?;
        }
        Ok(draft.seal())
    }

    /// Appends the text of [`expanded`](Self::expanded). That of a polynomial in variables needs no tokens, whose memory
    /// would take as long to get as the polynomial took to work out.
    pub fn write_text(&self, value: &Scalar, out: &mut String) -> Result<()> {
        let poly = value.numerator();
        let is_variable = |atom: usize| self.atoms.borrow()[atom].is_variable;
        if poly.is_constant() || !value.denominator().is_one() || !poly.variables().all(is_variable) {
            return self.expanded(value, Order::Descending).map(|expr| put!(out, "{expr}"));
        }
        self.budget.spend(poly.len() as u64 * (cost::ALLOCATION + cost::decimal(poly.height())))?;
        let layout = self.lay_out(&poly, Order::Descending);
        self.budget.tokens(2 * (layout.terms.len() + layout.powers.len()))?;
        let names: Vec<String> = layout.atoms.iter().map(Expr::to_string).collect();
        let mut digits = itoa::Buffer::new();
        for (position, (span, coefficient)) in layout.terms.into_iter().enumerate() {
            *out += [["", "-"], [" + ", " - "]][usize::from(position > 0)][usize::from(coefficient.is_negative())];
            let start = out.len();
            match coefficient.to_i128() {
                Some(1 | -1) if !span.is_empty() => {}
                Some(short) => *out += digits.format(short.unsigned_abs()),
                None => put!(out, "{}", coefficient.abs()),
            }
            for power in &layout.powers[span] {
                if out.len() > start {
                    out.push('*');
                }
                *out += &names[power.variable()];
                if power.exponent() > 1 {
                    out.push('^');
                    *out += digits.format(power.exponent());
                }
            }
        }
        Ok(())
    }

    /// As a sum of terms if the denominator is a monomial, and otherwise as a quotient.
    pub fn expanded(&self, value: &Scalar, order: Order) -> Result<Expr> {
        match value.denominator() {
            monomial if monomial.len() == 1 => self.write_terms(&value.numerator(), &monomial, order),
            _ => self.quotient(value, order),
        }
    }

    /// As one quotient of expanded polynomials.
    pub fn quotient(&self, value: &Scalar, order: Order) -> Result<Expr> {
        if value.as_number().is_some() {
            return self.write(value);
        }
        let (mut above, mut below) = (value.numerator().into_owned(), value.denominator().into_owned());
        if below.len() == 1 && (above.len() <= 1 || below.is_one()) {
            return self.write_terms(&above, &below, order);
        }
        if self.starts_negative(&below, order) {
            (above, below) = (-above, -below);
        }
        let negative = above.terms().all(|term| term.1.is_negative());
        let above = self.write_poly(&if negative { -above } else { above }, order)?;
        let quotient = Expr::tidy_product([above / self.write_poly(&below, order)?]);
        Ok(if negative { quotient.negated() } else { quotient })
    }

    /// A polynomial as a sum of terms, and anything else as a quotient.
    pub fn write(&self, value: &Scalar) -> Result<Expr> {
        match value {
            Scalar::Number(number) => {
                self.budget.spend(cost::ALLOCATION + cost::decimal(number.bits())).map(|()| Expr::number(number))
            }
            _ if value.denominator().is_constant() && !self.is_number(value) => self.expanded(value, Order::Readable),
            _ => self.quotient(value, Order::Readable),
        }
    }

    /// As a quotient of products of irreducible polynomials, the simplest first.
    pub fn factored(&self, value: &Scalar, order: Order) -> Result<Expr> {
        if value.as_number().is_some() {
            return self.write(value);
        }
        let [above, below] =
            [value.numerator(), value.denominator()].map(|part| self.write_product(part.factor(self.budget)?, order));
        Ok(Expr::tidy_product([above? / below?]))
    }

    pub fn write_product(&self, Factored { mut content, factors }: Factored, order: Order) -> Result<Expr> {
        let (mut monomial, mut written) = (Poly::one(), Vec::new());
        for (mut factor, times) in factors {
            if factor.len() == 1 {
                monomial = monomial.mul(&factor.pow(times.into(), self.budget)?, self.budget)?;
                continue;
            }
            if self.starts_negative(&factor, order) {
                (factor, content) = (-factor, if times % 2 == 1 { -content } else { content });
            }
            let (expr, terms) = (self.write_poly(&factor, order)?, self.lay_out(&factor, order).terms);
            let names: Vec<String> = expr.variables().into_iter().map(str::to_owned).collect();
            let key = (
                factor.total_degree(),
                terms.len(),
                names,
                terms.into_iter().map(|term| term.1.clone()).collect::<Vec<_>>(),
            );
            written.push((key, expr.tidy_power(times as usize)));
        }
        written.sort_by(|a, b| a.0.cmp(&b.0));
        let first = self.write_poly(&monomial.scale(&content, self.budget)?, order)?;
        Ok(Expr::tidy_product([first].into_iter().chain(written.into_iter().map(|entry| entry.1))))
    }
}
