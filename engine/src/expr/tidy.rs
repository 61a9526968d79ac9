//! Joining results in a chosen order, as a person would write them.

use std::borrow::Cow;

use arrayvec::ArrayVec;

use smallvec::SmallVec;

use super::view::Chain;
use super::{Constant, Draft, Expr, Token, View};
use crate::number::Number;

impl View<'_> {
    /// A term of a normal form as its rational coefficient, and the normal form of the rest.
    pub(crate) fn split_coefficient(self) -> (Number, Expr) {
        let mut numbers: [Option<Number>; 2] = [None, None];
        let mut is_negative = false;
        let mut rest = Vec::new();
        for (factor, divides) in self.factors() {
            let (factor, is_negated) = factor.unsigned();
            is_negative ^= is_negated;
            match (factor.number(), &mut numbers[usize::from(divides)]) {
                (Some(number), slot @ None) if number.is_integer() && !number.is_zero() => *slot = Some(number),
                _ => rest.push(if divides { 1 / factor.copied() } else { factor.copied() }),
            }
        }
        let [above, below] = numbers.map(|number| number.unwrap_or(Number::ONE).numerator());
        (Number::from_parts(if is_negative { -above } else { above }, below), Expr::tidy_product(rest))
    }
}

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
            for (at, &token) in self.code().tokens().iter().enumerate() {
                if at != first || token != Token::Neg {
                    draft.import(token, self.tables());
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
            draft.code.reserve(whole.len() + 1);
            for (term, subtracted) in whole.view().terms() {
                let negative = term.first_factor().token() == Token::Neg;
                if negative {
                    draft.append(term.copied().negated().view());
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
        let wholes: SmallVec<[Self; 3]> = factors.into_iter().collect();
        let (mut all, mut negative) = (Chain::new(), false);
        for (factor, divides) in wholes.iter().flat_map(|whole| whole.view().factors()) {
            let is_negated = factor.token() == Token::Neg;
            let factor = if is_negated { factor.last() } else { factor };
            all.extend((factor.token() != Token::int(1)).then_some((factor, divides)));
            negative ^= is_negated;
        }
        Self::drafted(|draft| {
            draft.code.reserve(wholes.iter().map(|whole| whole.len() + 2).sum());
            let side = |below: bool| all.iter().filter(move |factor| factor.1 == below).map(|factor| factor.0);
            let times = |draft: &mut Draft, factor| {
                draft.append(factor);
                draft.push(Token::Mul);
            };
            match side(false).next() {
                Some(first) => draft.append(first),
                None => draft.push(Token::int(1)),
            }
            if negative && draft.code.tokens() != [Token::int(0)] {
                draft.push(Token::Neg);
            }
            side(false).skip(1).for_each(|factor| times(draft, factor));
            if let Some(first) = side(true).next() {
                draft.append(first);
                side(true).skip(1).for_each(|factor| times(draft, factor));
                draft.push(Token::Div);
            }
        })
    }

    /// With `pi`, `e` or `I` spelled as a call where it stands beside a variable of the same name, as it may after operators
    /// have joined two expressions. Otherwise a method that is given that name takes both for the variable.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let constant = workspace.parse("e")?;
    /// workspace.declare_variable("e")?;
    /// let product = workspace.parse("e")? * constant;
    /// assert_eq!(product.unambiguous().to_string(), "e*exp(1)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn unambiguous(&self) -> Cow<'_, Self> {
        let is_variable =
            |name: &&str| self.tables().find(name).is_some_and(|id| self.has(|token| token == Token::Symbol(id)));
        let names: ArrayVec<&str, 3> =
            [Constant::Pi, Constant::E, Constant::I].map(Constant::name).into_iter().filter(is_variable).collect();
        if names.is_empty() { Cow::Borrowed(self) } else { Cow::Owned(self.clone().beside_variables(&names)) }
    }

    /// With each constant spelled as a call, if one of these variables has its name.
    pub(crate) fn beside_variables(self, names: &[&str]) -> Self {
        if names.iter().all(|name| Constant::named(name).is_none()) {
            return self;
        }
        self.replace(|view| match view.token() {
            Token::Constant(constant) if names.contains(&constant.name()) => {
                Some(Self::drafted(|draft| draft.constant(constant, true)))
            }
            _ => None,
        })
    }

    /// How long it looks: the number of tokens, with a surcharge on bars, calls and long numbers.
    pub(crate) fn weight(&self) -> usize {
        let weight = |view: View<'_>| match view.token() {
            Token::Div | Token::Call(..) => 6,
            Token::Neg => 3,
            Token::Small(_, value) => 4 + value.max(1).ilog10() as usize / 2,
            Token::Big(_) => 4 + view.number().map_or(0, |number| number.bits() as usize / 7),
            _ => 4,
        };
        self.tokens().map(weight).sum()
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
