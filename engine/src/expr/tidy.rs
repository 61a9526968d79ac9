//! Joining results in a chosen order, as a person would write them.

use super::{Draft, Expr, Token};

impl Expr {
    /// Whether this is a product or a quotient that starts with a sign.
    pub(crate) fn is_negative(&self) -> bool {
        self.view().first_factor().token() == Token::Neg
    }

    /// The negative, with the sign put on the first factor or taken off it, as results are written.
    pub(crate) fn negated(&self) -> Self {
        let first = self.view().first_factor().index();
        Self::drafted(|draft| {
            draft.code.reserve(self.len() + 1);
            for (at, &token) in self.code.tokens().iter().enumerate() {
                if at != first || token != Token::Neg {
                    draft.import(token, &self.tables);
                }
                if at == first && token != Token::Neg && !self.is_int(0) {
                    draft.push(Token::Neg);
                }
            }
        })
    }

    /// The sum in this order, flat, without zeros, and with `a - b` for `a + -b`.
    pub(crate) fn tidy_sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut draft = Draft::default();
        for whole in terms.into_iter().filter(|term| !term.is_int(0)) {
            if draft.code.len() == 0 {
                draft = Draft::resume(whole);
                continue;
            }
            for (term, subtracted) in whole.view().terms() {
                let negative = term.first_factor().token() == Token::Neg;
                if negative {
                    draft.append(term.to_expr().negated().view());
                } else {
                    draft.append(term);
                }
                draft.push(if negative != subtracted { Token::Sub } else { Token::Add });
            }
        }
        if draft.code.len() == 0 { Self::default() } else { draft.seal() }
    }

    /// The product in this order, under one bar, without ones, and with one sign in front.
    pub(crate) fn tidy_product(factors: impl IntoIterator<Item = Self>) -> Self {
        let (mut sides, mut negative) = ([None::<Self>, None], false);
        for whole in factors {
            for (mut factor, divides) in whole.view().factors() {
                if factor.token() == Token::Neg {
                    (factor, negative) = (factor.last(), !negative);
                }
                let side = &mut sides[usize::from(divides)];
                if factor.token() != Token::int(1) {
                    let mut draft = side.take().map(Draft::resume).unwrap_or_default();
                    let joins = draft.code.len() > 0;
                    draft.append(factor);
                    if joins {
                        draft.push(Token::Mul);
                    }
                    *side = Some(draft.seal());
                }
            }
        }
        let [above, below] = sides;
        let product = below.into_iter().fold(above.unwrap_or_else(|| 1.into()), |above, below| above / below);
        if negative { product.negated() } else { product }
    }

    /// The power, with no exponent 1.
    pub(crate) fn tidy_power(self, exponent: usize) -> Self {
        match exponent {
            0 => 1.into(),
            1 => self,
            _ => self.pow(exponent),
        }
    }
}
