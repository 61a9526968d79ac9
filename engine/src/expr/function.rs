//! The table of built-in functions. The parser, the printers, differentiation and the evaluators all read it.

use std::ops::RangeInclusive;

/// One step of a postfix formula over a function's arguments.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    /// The first argument.
    U,
    /// The second argument.
    V,
    Int(i32),
    Plus,
    Minus,
    Times,
    Negate,
    /// Raises to the fraction with this numerator and denominator.
    Raise(i8, u8),
    Of(Func),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parity {
    Odd,
    Even,
    Neither,
}

#[derive(Debug)]
pub(crate) struct Row {
    /// The printed name, then the others that are read.
    pub names: &'static [&'static str],
    pub latex: &'static str,
    pub arity: RangeInclusive<u8>,
    pub parity: Parity,
    /// Whether real arguments always give a real value.
    pub stays_real: bool,
    /// The partial derivatives. Each is the product of all that its formula leaves on the stack.
    pub partials: &'static [&'static [Op]],
    /// The value in terms of more basic functions, or nothing for a basic one.
    pub definition: &'static [Op],
}

macro_rules! functions {
    ($($id:ident $names:tt $latex:literal $arity:expr, $parity:ident $real:literal [$($partial:tt)*] $definition:tt;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Func { $($id),* }

        impl Func {
            pub const ALL: &[Self] = &[$(Self::$id),*];

            #[inline]
            pub fn named(name: &str) -> Option<Self> {
                $(if $names.contains(&name) { return Some(Self::$id); })*
                None
            }
        }

        static ROWS: &[Row] = {
            use {Func::*, Op::*};
            const SQUARE: Op = Raise(2, 1);
            const INVERT: Op = Raise(-1, 1);
            const OVER_SQUARE: Op = Raise(-2, 1);
            const OVER_ROOT: Op = Raise(-1, 2);
            const ONE: Op = Int(1);
            &[$(Row {
                names: &$names,
                latex: $latex,
                arity: $arity,
                parity: Parity::$parity,
                stays_real: $real,
                partials: &[$(&$partial),*],
                definition: &$definition,
            }),*]
        };
    };
}

// Roots are left unmerged in the derivatives of acosh and asech, since merging them changes the sign below -1.
functions! {
    Sqrt ["sqrt"] "" 1..=2, Neither false [[U, OVER_ROOT, Int(2), INVERT]] [U, Raise(1, 2)];
    Exp ["exp"] "\\exp" 1..=1, Neither true [[U, Of(Exp)]] [];
    Log ["log"] "\\log" 1..=2, Neither false [[U, INVERT]] [];
    Sin ["sin"] "\\sin" 1..=1, Odd true [[U, Of(Cos)]] [];
    Cos ["cos"] "\\cos" 1..=1, Even true [[U, Of(Sin), Negate]] [];
    Tan ["tan", "tg"] "\\tan" 1..=1, Odd true [[U, Of(Sec), SQUARE]] [U, Of(Sin), U, Of(Cos), INVERT, Times];
    Cot ["cot", "ctg"] "\\cot" 1..=1, Odd true [[U, Of(Csc), SQUARE, Negate]] [U, Of(Cos), U, Of(Sin), INVERT, Times];
    Sec ["sec"] "\\sec" 1..=1, Even true [[U, Of(Sec), U, Of(Tan)]] [U, Of(Cos), INVERT];
    Csc ["csc"] "\\csc" 1..=1, Odd true [[U, Of(Csc), U, Of(Cot), Negate]] [U, Of(Sin), INVERT];
    Asin ["asin", "arcsin"] "\\arcsin" 1..=1, Odd false [[ONE, U, SQUARE, Minus, OVER_ROOT]] [];
    Acos ["acos", "arccos"] "\\arccos" 1..=1, Neither false [[ONE, U, SQUARE, Minus, OVER_ROOT, Negate]] [];
    Atan ["atan", "arctan", "arctg"] "\\arctan" 1..=1, Odd true [[U, SQUARE, ONE, Plus, INVERT]] [];
    Acot ["acot", "arccot", "arcctg"] "\\operatorname{arccot}" 1..=1, Odd true
        [[U, SQUARE, ONE, Plus, INVERT, Negate]] [U, INVERT, Of(Atan)];
    Asec ["asec", "arcsec"] "\\operatorname{arcsec}" 1..=1, Neither false
        [[U, OVER_SQUARE, ONE, U, OVER_SQUARE, Minus, OVER_ROOT]] [U, INVERT, Of(Acos)];
    Acsc ["acsc", "arccsc"] "\\operatorname{arccsc}" 1..=1, Odd false
        [[U, OVER_SQUARE, ONE, U, OVER_SQUARE, Minus, OVER_ROOT, Negate]] [U, INVERT, Of(Asin)];
    Sinh ["sinh"] "\\sinh" 1..=1, Odd true [[U, Of(Cosh)]] [];
    Cosh ["cosh"] "\\cosh" 1..=1, Even true [[U, Of(Sinh)]] [];
    Tanh ["tanh"] "\\tanh" 1..=1, Odd true [[U, Of(Sech), SQUARE]] [];
    Coth ["coth"] "\\coth" 1..=1, Odd true [[U, Of(Csch), SQUARE, Negate]] [U, Of(Tanh), INVERT];
    Sech ["sech"] "\\operatorname{sech}" 1..=1, Even true [[U, Of(Sech), U, Of(Tanh), Negate]] [U, Of(Cosh), INVERT];
    Csch ["csch"] "\\operatorname{csch}" 1..=1, Odd true [[U, Of(Csch), U, Of(Coth), Negate]] [U, Of(Sinh), INVERT];
    Asinh ["asinh", "arcsinh", "arsinh"] "\\operatorname{arsinh}" 1..=1, Odd true
        [[U, SQUARE, ONE, Plus, OVER_ROOT]] [];
    Acosh ["acosh", "arccosh", "arcosh"] "\\operatorname{arcosh}" 1..=1, Neither false
        [[U, ONE, Minus, OVER_ROOT, U, ONE, Plus, OVER_ROOT]] [];
    Atanh ["atanh", "arctanh", "artanh"] "\\operatorname{artanh}" 1..=1, Odd false
        [[ONE, U, SQUARE, Minus, INVERT]] [];
    Acoth ["acoth", "arccoth", "arcoth"] "\\operatorname{arcoth}" 1..=1, Odd false
        [[ONE, U, SQUARE, Minus, INVERT]] [U, INVERT, Of(Atanh)];
    Asech ["asech", "arcsech", "arsech"] "\\operatorname{arsech}" 1..=1, Neither false
        [[U, OVER_SQUARE, U, INVERT, ONE, Minus, OVER_ROOT, U, INVERT, ONE, Plus, OVER_ROOT, Negate]]
        [U, INVERT, Of(Acosh)];
    Acsch ["acsch", "arccsch", "arcsch"] "\\operatorname{arcsch}" 1..=1, Odd true
        [[U, OVER_SQUARE, U, OVER_SQUARE, ONE, Plus, OVER_ROOT, Negate]] [U, INVERT, Of(Asinh)];
    Ln ["ln"] "\\ln" 1..=1, Neither false [[U, INVERT]] [U, Of(Log)];
    Log2 ["log2"] "\\log_{2}" 1..=1, Neither false
        [[U, INVERT, Int(2), Of(Log), INVERT]] [U, Of(Log), Int(2), Of(Log), INVERT, Times];
    Log10 ["log10"] "\\log_{10}" 1..=1, Neither false
        [[U, INVERT, Int(10), Of(Log), INVERT]] [U, Of(Log), Int(10), Of(Log), INVERT, Times];
    Cbrt ["cbrt"] "" 1..=1, Odd true [[U, Of(Cbrt), OVER_SQUARE, Int(3), INVERT]] [];
    Root ["root"] "" 2..=2, Neither false
        [[U, V, Of(Root), U, INVERT, V, INVERT] [U, V, Of(Root), U, Of(Log), V, OVER_SQUARE, Negate]] [];
    Abs ["abs"] "" 1..=1, Even true [[U, Of(Sign)]] [];
    Sign ["sign"] "\\operatorname{sign}" 1..=1, Odd true [[Int(0)]] [];
    Atan2 ["atan2"] "\\operatorname{atan2}" 2..=2, Neither true
        [[V, U, SQUARE, V, SQUARE, Plus, INVERT] [U, Negate, U, SQUARE, V, SQUARE, Plus, INVERT]] [];
    Factorial ["factorial"] "\\operatorname{factorial}" 1..=1, Neither true [] [];
    Binomial ["binomial"] "" 2..=2, Neither true [] [];
    RootOf ["rootof"] "\\operatorname{rootof}" 3..=3, Neither false [] [];
    RootSum ["rootsum"] "\\operatorname{rootsum}" 3..=3, Neither false [] [];
}

impl Func {
    #[inline]
    pub fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    #[inline]
    pub fn name(self) -> &'static str {
        self.row().names[0]
    }

    /// The number of arguments in normal form and in the formulas of the table.
    #[inline]
    pub fn arity(self) -> u8 {
        *self.row().arity.start()
    }

    /// For the logarithm and the inverse circular and hyperbolic functions, the function that undoes it everywhere.
    pub fn undone_by(self) -> Option<Self> {
        use Func::*;
        const PAIRS: [(Func, Func); 13] = [
            (Log, Exp),
            (Asin, Sin),
            (Acos, Cos),
            (Atan, Tan),
            (Acot, Cot),
            (Asec, Sec),
            (Acsc, Csc),
            (Asinh, Sinh),
            (Acosh, Cosh),
            (Atanh, Tanh),
            (Acoth, Coth),
            (Asech, Sech),
            (Acsch, Csch),
        ];
        PAIRS.iter().find(|pair| pair.0 == self).map(|pair| pair.1)
    }

    /// Whether the second argument names a variable of the others.
    pub fn binds(self) -> bool {
        matches!(self, Self::RootOf | Self::RootSum)
    }
}
