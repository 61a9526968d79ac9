//! An integral that is to be found, and the moves that bring it down to others.

use std::rc::Rc;

use crate::algebra::{Field, Identities, decide};
use crate::error::Result;
use crate::expr::{Expr, Signs, Token, View};
use crate::number::Number;
use crate::print::document::{Sentence, sentence};
use crate::rewrite::Context;

/// The names for new variables, in the order in which they are taken.
const LETTERS: [&str; 6] = ["u", "t", "w", "v", "s", "z"];

/// A variable of integration, with what is known of it.
pub(super) struct Variable {
    pub context: Context,
    pub name: String,
    /// How many substitutions led to it.
    level: usize,
    /// Whether work that serves only the steps is wanted.
    pub explains: bool,
}

#[derive(Clone)]
pub(super) struct Goal {
    pub variable: Rc<Variable>,
    /// In normal form, with no constant factor.
    pub integrand: Expr,
}

/// The integral is `known`, plus those of the `parts`.
#[derive(Default)]
pub(super) struct Move {
    pub why: Sentence,
    /// Another form of the integrand, for the steps.
    pub form: Option<Expr>,
    pub known: Expr,
    pub parts: Vec<Expr>,
    /// The parts are in a new variable.
    pub change: Option<Change>,
    /// If there is one, the integrals of the parts only serve to make the true move.
    pub sequel: Option<Sequel>,
}

pub(super) type Sequel = Box<dyn FnOnce(&Goal, &[Expr]) -> Result<Move>>;

pub(super) struct Change {
    pub variable: Rc<Variable>,
    /// The new variable by the old.
    pub value: Expr,
    /// Parts in the new variable that have a better form in the old one. The two may differ by a local constant.
    pub shortcuts: Vec<(Expr, Expr)>,
}

impl Variable {
    pub fn first(context: &Context, name: &str, explains: bool) -> Self {
        Self { context: context.sibling(), name: name.to_owned(), level: 0, explains }
    }
}

impl Move {
    pub fn done(why: impl Into<Sentence>, known: Expr) -> Self {
        Self { why: why.into(), known, ..Self::default() }
    }

    pub fn split(why: impl Into<Sentence>, parts: impl IntoIterator<Item = Expr>) -> Self {
        Self { why: why.into(), parts: parts.into_iter().collect(), ..Self::default() }
    }

    pub fn with_shortcuts(mut self, shortcuts: impl IntoIterator<Item = (Expr, Expr)>) -> Self {
        if let Some(change) = &mut self.change {
            change.shortcuts.extend(shortcuts);
        }
        self
    }
}

impl Goal {
    /// A normal form as a constant and a goal.
    pub fn new(variable: &Rc<Variable>, normal: &Expr) -> Result<(Expr, Self)> {
        let (constant, rest) = constant_and_rest(normal.view(), &variable.name);
        let integrand = if constant.is_int(1) { normal.clone() } else { variable.context.normal(&rest)? };
        Ok((constant, Self { variable: variable.clone(), integrand }))
    }

    pub fn context(&self) -> &Context {
        &self.variable.context
    }

    pub fn name(&self) -> &str {
        &self.variable.name
    }

    pub fn x(&self) -> Expr {
        Expr::symbol(self.name())
    }

    pub fn varies(&self, view: View<'_>) -> bool {
        view.holds(self.name())
    }

    pub fn normal(&self, expr: &Expr) -> Result<Expr> {
        self.context().normal(expr)
    }

    pub fn slope(&self, expr: &Expr) -> Result<Expr> {
        if expr.view().symbol() == Some(self.name()) { Ok(1.into()) } else { self.context().slope(expr, self.name()) }
    }

    /// A field that knows only the relations of roots and of exponentials.
    pub fn field(&self) -> Field<'_> {
        Field::formal(self.context(), Identities::default())
    }

    /// The parts of the integrand that hold the variable, the inner ones first.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = View<'_>> {
        self.integrand.tokens().filter(|&view| self.varies(view))
    }

    /// The factors of the integrand, each as a base and a number.
    pub fn powers(&self) -> Vec<(View<'_>, Number)> {
        let power = |(factor, divides)| {
            let (base, exponent) = View::as_power(factor).unwrap_or((factor, Number::ONE));
            (base, if divides { -&exponent } else { exponent })
        };
        self.integrand.view().factors().into_iter().map(power).filter(|power| self.varies(power.0)).collect()
    }

    /// Whether the variable stands only in arithmetic and in whole powers.
    pub fn is_rational(&self, whole: View<'_>) -> bool {
        let is_arithmetic = |view: View<'_>| match view.token() {
            Token::Symbol(_) | Token::Add | Token::Sub | Token::Neg | Token::Mul | Token::Div => true,
            _ => view.as_power().is_some_and(|power| power.1.is_integer()),
        };
        whole.span().map(|at| whole.expr().at(at)).all(|view| is_arithmetic(view) || !self.varies(view))
    }

    pub fn is_polynomial(&self, whole: View<'_>) -> bool {
        let divides = |view: View<'_>| view.token() == Token::Div && self.varies(view.last());
        self.is_rational(whole) && !whole.span().any(|at| divides(whole.expr().at(at)))
    }

    /// The slope of a part that is linear in the variable.
    pub fn linear_slope(&self, view: View<'_>) -> Result<Option<Expr>> {
        let is_raised = |part: View<'_>| part.token() == Token::Pow && self.varies(part);
        if !self.is_polynomial(view) || view.span().any(|at| is_raised(view.expr().at(at))) {
            return Ok(None);
        }
        Ok(Some(self.slope(&view.copied())?).filter(|slope| !slope.holds(self.name()) && !slope.is_int(0)))
    }

    /// The variable of a substitution.
    pub fn new_symbol(&self) -> Expr {
        let mut letters = LETTERS;
        letters.rotate_left(self.variable.level % LETTERS.len());
        Expr::symbol(&Expr::fresh_letter(&letters, [&self.integrand, &self.x()]))
    }

    /// The move to an integrand in the [new symbol](Self::new_symbol), which stands for `value`.
    pub fn substitution(&self, value: Expr, integrand: Expr) -> Result<Move> {
        let context = self.context();
        let symbol = self.new_symbol();
        let name = symbol.to_string();
        let value = context.normal(&value)?;
        let signs =
            Some(decide::quick_signs(context, &value)? & Signs::REAL).filter(|signs| signs.may_be(!Signs::ZERO));
        let context =
            context.with_assumptions(context.assumptions.with_new_variable(&name, signs.unwrap_or(Signs::REAL)));
        let integrand = super::form::with_plain_arguments(&context, &context.normal(&integrand)?, &name)?;
        let variable = Variable { context, name, level: self.variable.level + 1, explains: self.variable.explains };
        let why = sentence!["Substitute ", (symbol, value.clone()), ":"];
        let change = Change { variable: variable.into(), value, shortcuts: Vec::new() };
        Ok(Move { change: Some(change), ..Move::split(why, [integrand]) })
    }
}

/// The factors of a product that are free of the variable, and the others.
pub(super) fn constant_and_rest(product: View<'_>, name: &str) -> (Expr, Expr) {
    let mut sides = [None, None];
    let mut is_negative = false;
    for (factor, divides) in product.factors() {
        let (factor, is_negated) = factor.unsigned();
        is_negative ^= is_negated;
        let side: &mut Option<Expr> = &mut sides[usize::from(factor.holds(name))];
        *side = Some(match side.take() {
            None if divides => 1 / factor.copied(),
            None => factor.copied(),
            Some(all) => all.join(if divides { Token::Div } else { Token::Mul }, &factor.copied()),
        });
    }
    let [constant, rest] = sides.map(|side| side.unwrap_or(1.into()));
    (if is_negative { -constant } else { constant }, rest)
}

/// Whether a part is this expression, which may be another than its own.
pub(super) fn is_copy_of(view: View<'_>, expr: &Expr) -> bool {
    view.span().len() == expr.len() && view.function() == expr.view().function() && view.copied() == *expr
}

pub(super) fn product_of<'a>(powers: impl IntoIterator<Item = &'a (View<'a>, Number)>) -> Expr {
    powers.into_iter().map(|(base, exponent)| base.copied().pow(Expr::number(exponent))).product()
}
