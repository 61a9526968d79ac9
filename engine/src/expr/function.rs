//! The table of built-in functions. The parser, the printers, differentiation and the evaluators all read it.

use std::ops::RangeInclusive;

use super::Signs;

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

/// How a function moves as a real argument grows, wherever its value is real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Course {
    Rising,
    Falling,
    /// It rises with the absolute value.
    Valley,
    Other,
}

#[derive(Debug)]
pub(crate) struct Row {
    /// The printed name, then the others that are read.
    pub names: &'static [&'static str],
    pub latex: &'static str,
    pub arity: RangeInclusive<u8>,
    pub parity: Parity,
    /// The partial derivatives. Each is the product of all that its formula leaves on the stack.
    pub partials: &'static [&'static [Op]],
    /// The value in terms of more basic functions, or nothing for a basic one.
    pub definition: &'static [Op],
    /// The same for doubles, where the definition loses digits near a branch point.
    pub in_doubles: &'static [Op],
    /// The domain: there is no value where one of these is zero.
    pub poles: &'static [&'static [Op]],
    /// The branch cut lies where this is negative. Off it, real arguments give a real value; on it they do not.
    pub cut: &'static [Op],
    /// The values at real arguments off the cut.
    pub signs: Signs,
    /// No such value is larger than this in magnitude.
    pub bound: Option<u8>,
    pub course: Course,
}

/// What a row has in the columns that it does not name.
const USUAL: Row = Row {
    names: &[],
    latex: "",
    arity: 1..=1,
    parity: Parity::Neither,
    partials: &[],
    definition: &[],
    in_doubles: &[],
    poles: &[],
    cut: &[],
    signs: Signs::REAL,
    bound: None,
    course: Course::Other,
};

macro_rules! functions {
    ($($id:ident $names:tt $latex:literal { $($column:ident: $value:expr),* $(,)? })*) => {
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
            use {Course::*, Func::*, Op::*, Parity::*};
            const SQUARE: Op = Raise(2, 1);
            const INVERT: Op = Raise(-1, 1);
            const OVER_SQUARE: Op = Raise(-2, 1);
            const OVER_ROOT: Op = Raise(-1, 2);
            const ROOT: Op = Raise(1, 2);
            const ONE: Op = Int(1);
            const ONE_PLUS_SQUARE: &[Op] = &[U, SQUARE, ONE, Plus];
            const ONE_LESS_SQUARE: &[Op] = &[ONE, U, SQUARE, Minus];
            const ONE_PLUS_OVER_SQUARE: &[Op] = &[U, OVER_SQUARE, ONE, Plus];
            const ONE_LESS_OVER_SQUARE: &[Op] = &[ONE, U, OVER_SQUARE, Minus];
            &[$(Row { names: &$names, latex: $latex, $($column: $value,)* ..USUAL }),*]
        };
    };
}

// Roots are left unmerged in the derivatives of acosh and asech, since merging them changes the sign below -1.
functions! {
    Sqrt ["sqrt"] "" {
        arity: 1..=2, partials: &[&[U, OVER_ROOT, Int(2), INVERT]], definition: &[U, Raise(1, 2)],
        cut: &[U], signs: Signs::NOT_NEGATIVE, course: Rising,
    }
    Exp ["exp"] "\\exp" { partials: &[&[U, Of(Exp)]], signs: Signs::POSITIVE, course: Rising }
    Log ["log"] "\\log" { arity: 1..=2, partials: &[&[U, INVERT]], poles: &[&[U]], cut: &[U], course: Rising }
    Sin ["sin"] "\\sin" { parity: Odd, partials: &[&[U, Of(Cos)]], bound: Some(1) }
    Cos ["cos"] "\\cos" { parity: Even, partials: &[&[U, Of(Sin), Negate]], bound: Some(1) }
    Tan ["tan", "tg"] "\\tan" {
        parity: Odd, partials: &[&[U, Of(Sec), SQUARE]], definition: &[U, Of(Sin), U, Of(Cos), INVERT, Times],
        poles: &[&[U, Of(Cos)]],
    }
    Cot ["cot", "ctg"] "\\cot" {
        parity: Odd, partials: &[&[U, Of(Csc), SQUARE, Negate]], definition: &[U, Of(Cos), U, Of(Sin), INVERT, Times],
        poles: &[&[U, Of(Sin)]],
    }
    Sec ["sec"] "\\sec" {
        parity: Even, partials: &[&[U, Of(Sec), U, Of(Tan)]], definition: &[U, Of(Cos), INVERT],
        poles: &[&[U, Of(Cos)]],
    }
    Csc ["csc"] "\\csc" {
        parity: Odd, partials: &[&[U, Of(Csc), U, Of(Cot), Negate]], definition: &[U, Of(Sin), INVERT],
        poles: &[&[U, Of(Sin)]],
    }
    Asin ["asin", "arcsin"] "\\arcsin" {
        parity: Odd, partials: &[&[ONE, U, SQUARE, Minus, OVER_ROOT]],
        cut: ONE_LESS_SQUARE, bound: Some(2), course: Rising,
    }
    Acos ["acos", "arccos"] "\\arccos" {
        partials: &[&[ONE, U, SQUARE, Minus, OVER_ROOT, Negate]],
        cut: ONE_LESS_SQUARE, signs: Signs::NOT_NEGATIVE, bound: Some(4), course: Falling,
    }
    Atan ["atan", "arctan", "arctg"] "\\arctan" {
        parity: Odd, partials: &[&[U, SQUARE, ONE, Plus, INVERT]],
        poles: &[ONE_PLUS_SQUARE], cut: ONE_PLUS_SQUARE, bound: Some(2), course: Rising,
    }
    Acot ["acot", "arccot", "arcctg"] "\\operatorname{arccot}" {
        parity: Odd, partials: &[&[U, SQUARE, ONE, Plus, INVERT, Negate]], definition: &[U, INVERT, Of(Atan)],
        poles: &[&[U], ONE_PLUS_SQUARE], cut: ONE_PLUS_OVER_SQUARE,
    }
    Asec ["asec", "arcsec"] "\\operatorname{arcsec}" {
        partials: &[&[U, OVER_SQUARE, ONE, U, OVER_SQUARE, Minus, OVER_ROOT]], definition: &[U, INVERT, Of(Acos)],
        in_doubles: &[U, Of(Abs), ONE, Minus, ROOT, U, Of(Abs), ONE, Plus, ROOT, Times, U, Of(Sign), Of(Atan2)],
        poles: &[&[U]], cut: ONE_LESS_OVER_SQUARE,
    }
    Acsc ["acsc", "arccsc"] "\\operatorname{arccsc}" {
        parity: Odd, partials: &[&[U, OVER_SQUARE, ONE, U, OVER_SQUARE, Minus, OVER_ROOT, Negate]],
        in_doubles: &[U, Of(Sign), U, Of(Abs), ONE, Minus, ROOT, U, Of(Abs), ONE, Plus, ROOT, Times, Of(Atan2)],
        definition: &[U, INVERT, Of(Asin)], poles: &[&[U]], cut: ONE_LESS_OVER_SQUARE,
    }
    Sinh ["sinh"] "\\sinh" { parity: Odd, partials: &[&[U, Of(Cosh)]], course: Rising }
    Cosh ["cosh"] "\\cosh" { parity: Even, partials: &[&[U, Of(Sinh)]], signs: Signs::POSITIVE, course: Valley }
    Tanh ["tanh"] "\\tanh" {
        parity: Odd, partials: &[&[U, Of(Sech), SQUARE]], poles: &[&[U, Of(Cosh)]], bound: Some(1), course: Rising,
    }
    Coth ["coth"] "\\coth" {
        parity: Odd, partials: &[&[U, Of(Csch), SQUARE, Negate]], definition: &[U, Of(Tanh), INVERT],
        poles: &[&[U, Of(Sinh)]],
    }
    Sech ["sech"] "\\operatorname{sech}" {
        parity: Even, partials: &[&[U, Of(Sech), U, Of(Tanh), Negate]], definition: &[U, Of(Cosh), INVERT],
        poles: &[&[U, Of(Cosh)]], signs: Signs::POSITIVE,
    }
    Csch ["csch"] "\\operatorname{csch}" {
        parity: Odd, partials: &[&[U, Of(Csch), U, Of(Coth), Negate]], definition: &[U, Of(Sinh), INVERT],
        poles: &[&[U, Of(Sinh)]],
    }
    Asinh ["asinh", "arcsinh", "arsinh"] "\\operatorname{arsinh}" {
        parity: Odd, partials: &[&[U, SQUARE, ONE, Plus, OVER_ROOT]], cut: ONE_PLUS_SQUARE, course: Rising,
    }
    Acosh ["acosh", "arccosh", "arcosh"] "\\operatorname{arcosh}" {
        partials: &[&[U, ONE, Minus, OVER_ROOT, U, ONE, Plus, OVER_ROOT]],
        cut: &[U, ONE, Minus], signs: Signs::NOT_NEGATIVE, course: Rising,
    }
    Atanh ["atanh", "arctanh", "artanh"] "\\operatorname{artanh}" {
        parity: Odd, partials: &[&[ONE, U, SQUARE, Minus, INVERT]],
        poles: &[ONE_LESS_SQUARE], cut: ONE_LESS_SQUARE, course: Rising,
    }
    Acoth ["acoth", "arccoth", "arcoth"] "\\operatorname{arcoth}" {
        parity: Odd, partials: &[&[ONE, U, SQUARE, Minus, INVERT]], definition: &[U, INVERT, Of(Atanh)],
        in_doubles: &[U, Of(Sign), U, Of(Abs), ONE, Minus, ROOT, U, Of(Abs), ONE, Plus, ROOT, Times, INVERT, Times, Of(Asinh)],
        poles: &[&[U], ONE_LESS_SQUARE], cut: ONE_LESS_OVER_SQUARE,
    }
    Asech ["asech", "arcsech", "arsech"] "\\operatorname{arsech}" {
        partials: &[&[U, OVER_SQUARE, U, INVERT, ONE, Minus, OVER_ROOT, U, INVERT, ONE, Plus, OVER_ROOT, Negate]],
        in_doubles: &[ONE, U, Minus, ROOT, ONE, U, Plus, ROOT, Times, U, ROOT, OVER_SQUARE, Times, Of(Asinh)],
        definition: &[U, INVERT, Of(Acosh)], poles: &[&[U]], cut: &[U, INVERT, ONE, Minus],
    }
    Acsch ["acsch", "arccsch", "arcsch"] "\\operatorname{arcsch}" {
        parity: Odd, partials: &[&[U, OVER_SQUARE, U, OVER_SQUARE, ONE, Plus, OVER_ROOT, Negate]],
        definition: &[U, INVERT, Of(Asinh)], poles: &[&[U]], cut: ONE_PLUS_OVER_SQUARE,
    }
    Ln ["ln"] "\\ln" { partials: &[&[U, INVERT]], definition: &[U, Of(Log)], poles: &[&[U]], cut: &[U] }
    Log2 ["log2"] "\\log_{2}" {
        partials: &[&[U, INVERT, Int(2), Of(Log), INVERT]], definition: &[U, Of(Log), Int(2), Of(Log), INVERT, Times],
        poles: &[&[U]], cut: &[U],
    }
    Log10 ["log10"] "\\log_{10}" {
        partials: &[&[U, INVERT, Int(10), Of(Log), INVERT]], definition: &[U, Of(Log), Int(10), Of(Log), INVERT, Times],
        poles: &[&[U]], cut: &[U],
    }
    Cbrt ["cbrt"] "" { parity: Odd, partials: &[&[U, Of(Cbrt), OVER_SQUARE, Int(3), INVERT]], course: Rising }
    Root ["root"] "" {
        arity: 2..=2, poles: &[&[V]], signs: Signs::ANY,
        partials: &[&[U, V, Of(Root), U, INVERT, V, INVERT], &[U, V, Of(Root), U, Of(Log), V, OVER_SQUARE, Negate]],
    }
    Abs ["abs"] "" { parity: Even, partials: &[&[U, Of(Sign)]], signs: Signs::NOT_NEGATIVE, course: Valley }
    Sign ["sign"] "\\operatorname{sign}" { parity: Odd, partials: &[&[Int(0)]], bound: Some(1) }
    Atan2 ["atan2"] "\\operatorname{atan2}" {
        arity: 2..=2, poles: &[&[U, SQUARE, V, SQUARE, Plus]], bound: Some(4),
        partials: &[&[V, U, SQUARE, V, SQUARE, Plus, INVERT], &[U, Negate, U, SQUARE, V, SQUARE, Plus, INVERT]],
    }
    // The formula is zero just at the whole numbers from -1 down.
    Factorial ["factorial"] "\\operatorname{factorial}" {
        poles: &[&[
            Int(-1), Of(Acos), U, Times, Of(Sin), Of(Abs), U, ONE, Plus, Of(Abs), Plus, U, Plus, ONE, Plus,
        ]],
    }
    Binomial ["binomial"] "" { arity: 2..=2 }
    RootOf ["rootof"] "\\operatorname{rootof}" { arity: 3..=3, signs: Signs::ANY }
    RootSum ["rootsum"] "\\operatorname{rootsum}" { arity: 3..=3, signs: Signs::ANY }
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

    /// The signs of the value, from those of all the arguments together.
    pub fn signs(self, arguments: Signs) -> Signs {
        let row = self.row();
        // These formulas cannot be negative at a real argument.
        let cut_is_imaginary = matches!(row.cut, [] | [.., Op::Int(1), Op::Plus]);
        arguments.map(|kind| match (self, kind) {
            (Self::Abs, Signs::ZERO) | (Self::Sign, _) => kind,
            (Self::Abs, _) => Signs::POSITIVE,
            (Self::Exp, Signs::NOT_REAL) => Signs::NOT_ZERO,
            (Self::Log, Signs::POSITIVE | Signs::ZERO) => Signs::REAL,
            (Self::Log, _) => Signs::NOT_REAL,
            (_, Signs::NOT_REAL) => Signs::ANY,
            _ if !cut_is_imaginary => row.signs | Signs::NOT_REAL,
            _ if row.parity == Parity::Odd && row.course == Course::Rising => kind,
            _ => row.signs,
        })
    }

    /// Whether the second argument names a variable of the others.
    pub fn binds(self) -> bool {
        matches!(self, Self::RootOf | Self::RootSum)
    }
}
