//! The names of the rewrites, as worked steps show them.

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

    pub fn has(self, rule: Rule) -> bool {
        self.0 >> rule as u32 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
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
