//! From rational functions back to expressions, with terms by degree and then in the order of their names.

use num_traits::Signed;

use super::{Field, Scalar, is_plain};
use crate::error::Result;
use crate::expr::{Constant, Draft, Expr, Token};
use crate::number::{IBig, Number, cost};
use crate::poly::{Factored, Poly};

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
    atoms: Vec<(usize, Expr)>,
    terms: Vec<(&'p [u32], &'p IBig)>,
}

fn exponent(row: &[u32], atom: usize) -> u32 {
    row.get(atom).copied().unwrap_or(0)
}

impl Field<'_> {
    /// Constant atoms do not count toward the degree, and ascend, so a number reads `1 + sqrt(2) + I`.
    fn lay_out<'p>(&self, poly: &'p Poly, order: Order) -> Layout<'p> {
        let mut atoms: Vec<(usize, Expr)> = poly.variables().map(|index| (index, self.atom(index))).collect();
        atoms.sort_by_cached_key(|(_, atom)| {
            let (view, text) = (atom.view(), atom.to_string());
            let is_real_constant = view.is_constant() && view.token() != Token::Constant(Constant::I);
            let falling = std::cmp::Reverse(is_real_constant.then(|| (text.len(), text.clone())));
            (view.is_constant(), is_real_constant, falling, view.symbol().is_none(), text)
        });
        let varying = atoms.iter().take_while(|atom| !atom.1.view().is_constant()).count();
        let (terms, width) = (poly.terms().collect::<Vec<_>>(), atoms.len() + 1);
        let mut keys = Vec::with_capacity(terms.len() * width);
        for (row, _) in &terms {
            let degree =
                atoms[..varying].iter().fold(0u32, |degree, atom| degree.saturating_add(exponent(row, atom.0)));
            keys.push(if order == Order::Ascending { degree } else { !degree });
            keys.extend(atoms[..varying].iter().map(|atom| !exponent(row, atom.0)));
            keys.extend(atoms[varying..].iter().map(|atom| exponent(row, atom.0)));
        }
        let mut sorted: Vec<_> = keys.chunks(width).zip(terms).collect();
        sorted.sort_unstable_by_key(|entry| entry.0);
        Layout { atoms, terms: sorted.into_iter().map(|entry| entry.1).collect() }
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
            self.budget.spend(200 + cost::decimal(poly.height().max(divisor.height())))?;
            return Ok(Expr::number(&Number::from_parts(poly.lead(), divisor.lead())));
        }
        self.budget.spend(1000 + poly.len() as u64 * (200 + cost::decimal(poly.height())))?;
        let mut layout = self.lay_out(poly, order);
        if order == Order::Readable
            && matches!(layout.terms[..], [a, b] if a.1.is_negative() && !b.1.is_negative())
            && !self.is_constant(poly)
        {
            layout.terms.swap(0, 1);
        }
        if divisor.is_constant() && layout.atoms.iter().all(|atom| is_plain(&atom.1)) {
            return self.write_plain(&layout, &divisor.lead());
        }
        let divisor = self.write_monomial(divisor)?;
        let term = |&(row, coefficient): &(&[u32], &IBig)| {
            let powers = layout.atoms.iter().filter(|atom| exponent(row, atom.0) > 0);
            let product = powers.fold(Expr::number(&coefficient.clone().into()), |all, atom| {
                all * atom.1.clone().pow(exponent(row, atom.0))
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
        draft.code.reserve(layout.terms.len() * (2 + 4 * layout.atoms.len().min(4)));
        for (position, &(row, coefficient)) in layout.terms.iter().enumerate() {
            let (above, below) = Number::from_parts(coefficient.clone(), divisor.clone()).split();
            let (start, mut signed) = (draft.code.len(), position == 0 && above.is_negative());
            if !above.is_unit() || row.iter().all(|&exponent| exponent == 0) {
                draft.integer(&above, std::mem::take(&mut signed));
            }
            for ((index, atom), copy) in
                layout.atoms.iter().zip(&mut copies).filter(|(atom, _)| exponent(row, atom.0) > 0)
            {
                let left = draft.code.len();
                match copy.clone() {
                    Some(span) => draft.code.repeat(span),
                    None => draft.append(atom.view()),
                }
                *copy = Some(left..draft.code.len());
                if exponent(row, *index) > 1 {
                    draft.code.leaf(Token::int(exponent(row, *index) as i32));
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
                self.budget.spend(200 + cost::decimal(number.bits())).map(|()| Expr::number(number))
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
