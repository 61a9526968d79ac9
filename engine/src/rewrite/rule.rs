//! The names of the rewrites, as worked steps show them.

use crate::expr::{Func, Token, View};

macro_rules! rules {
    ($($id:ident $name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Rule { $($id),* }

        const NAMES: &[&str] = &[$($name),*];
    };
}

rules! {
    FoldNumbers "fold numbers"
    AddFractions "add fractions"
    MultiplyFractions "multiply fractions"
    NestFractions "flatten a nested fraction"
    ReduceFraction "reduce a fraction"
    ZeroTerm "drop zero terms"
    UnitFactor "drop unit factors"
    ZeroFactor "multiply by zero"
    Signs "cancel and move signs"
    Distribute "multiply out a number"
    LikeTerms "collect like terms"
    LikePowers "collect like powers"
    PowerLaws "apply the laws of powers"
    MultiplyRoots "multiply roots"
    CubeRoot "cube a cube root"
    RootFactors "take factors out of a root"
    ClearRoot "clear roots from a denominator"
    ExactValue "use an exact value"
    KnownSign "use a known sign"
    ExpLog "apply the laws of exp and log"
    Pythagoras "apply a Pythagorean identity"
    Angles "apply the formulas for sums of angles"
    Combine "combine the angles"
    HalfAngles "apply the formulas for half an angle"
    PhaseShift "write a sine and a cosine as one shifted wave"
    Hyperbolic "write exponentials by hyperbolic functions"
    Exponentials "write by exponentials"
    InverseFunction "undo an inverse function"
    Factorials "cancel factorials"
    Denest "denest a root"
    Identity "apply the identities among the functions"
    Radicals "multiply out the radicals"
    Expand "expand and collect"
    Cancel "put over one denominator and cancel"
    CommonFactor "take out common factors"
    RootSum "sum over the roots"
    OneDenominator "put over one denominator"
    Decimals "write decimals as fractions"
    EvaluateRoot "evaluate a root"
    ChangeBase "change the base of a logarithm"
    Respell "write in the usual form"
    Rearrange "put in the usual order"
}

/// A set of rules. Adding one is a single `or`, so the builder always keeps count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rules(u64);

impl Rules {
    #[inline]
    pub fn add_if(&mut self, condition: bool, rule: Rule) {
        self.0 |= u64::from(condition) << rule as u32;
    }

    #[inline]
    pub fn add(&mut self, rule: Rule) {
        self.add_if(true, rule);
    }

    pub fn and(self, more: Self) -> Self {
        Self(self.0 | more.0)
    }

    pub fn has(self, rule: Rule) -> bool {
        self.0 >> rule as u32 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// What to call the change of one subexpression, during which these fired. The builder's rules for powers serve roots
    /// too, and its shortest paths name no rule, so the two ends decide there. It is `None` for a mere respelling.
    pub fn for_change(self, before: View<'_>, after: View<'_>) -> Option<Self> {
        let is_root = matches!(before.function(), Some(Func::Sqrt | Func::Cbrt | Func::Root))
            || before.as_power().is_some_and(|power| !power.1.is_integer());
        let calls = |view: View<'_>| view.has(|token| matches!(token, Token::Pow | Token::Bang | Token::Call(..)));
        let rule = match before.token() {
            _ if is_root && before.is_constant() && !calls(after) => Rule::EvaluateRoot,
            Token::Call(Func::Log, 2) if after.token() == Token::Div && calls(after) => Rule::ChangeBase,
            Token::Call(..) if self.has(Rule::ExactValue) => Rule::ExactValue,
            _ if !self.is_empty() => return Some(self),
            Token::Pow if before.sides().0.token() == Token::Mul && after.token() != Token::Pow => Rule::PowerLaws,
            Token::Pow if !calls(after) && !after.has(|token| token == Token::Div) => Rule::PowerLaws,
            Token::Call(..) | Token::Bang if after.number().is_some() => Rule::ExactValue,
            _ => return None,
        };
        Some(rule.into())
    }

    /// The names as one sentence that leads to a formula.
    pub fn sentence(self) -> String {
        let names = NAMES.iter().enumerate().filter(|(bit, _)| self.0 >> bit & 1 == 1).map(|(_, name)| *name);
        let mut sentence = names.collect::<Vec<_>>().join("; ") + ":";
        sentence[..1].make_ascii_uppercase();
        sentence
    }
}

impl From<Rule> for Rules {
    fn from(rule: Rule) -> Self {
        Self(1 << rule as u32)
    }
}
