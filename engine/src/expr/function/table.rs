//! The built-in functions, a row for each.

use super::{Class, Course, Op, Parity, Row, USUAL};
use crate::expr::Signs;
use crate::number::{double, special};

macro_rules! first {
    ([$name:literal $(, $other:literal)*]) => {
        $name
    };
}

macro_rules! any_of {
    ([$($name:literal),*]) => {
        $($name)|*
    };
}

/// The names of the `reserved` rows can be nothing else. Those that came later are `yielding`, so that no program
/// that had a `gamma` or a `max` of its own is broken.
macro_rules! functions {
    (
        [reserved] $($id:ident $names:tt $latex:tt { $($column:ident: $value:expr),* $(,)? })*
        [yielding] $($later:ident $later_names:tt $later_latex:tt { $($later_column:ident: $later_value:expr),* $(,)? })*
    ) => {
        /// A built-in function or comparison. [`call`](Self::call) makes a call of it, and [`Head`](crate::Head) finds one.
        ///
        /// `LambertBranch` and `HarmonicOrder` are `lambertw` and `harmonic` with their second arguments.
        ///
        /// ```
        /// let erf = grasp_engine::Builtin::Erf.call([2])?;
        /// assert_eq!(erf.to_f64()?, 0.9953222650189527);
        /// # Ok::<(), grasp_engine::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Func {
            $(#[doc = concat!("`", first!($names), "`")] $id,)*
            $(#[doc = concat!("`", first!($later_names), "`")] $later),*
        }

        impl Func {
            /// All of them.
            ///
            /// ```
            /// assert!(grasp_engine::Builtin::ALL.iter().any(|function| function.name() == "floor"));
            /// ```
            pub const ALL: &[Self] = &[$(Self::$id,)* $(Self::$later),*];
            pub(super) const FIRST_YIELDING: Self = [$(Self::$later),*][0];

            /// The function of a reserved name.
            #[inline]
            pub(crate) fn named(name: &str) -> Option<Self> {
                match name {
                    $(any_of!($names) => Some(Self::$id),)*
                    _ => None,
                }
            }

            /// The function of a name that [yields](Self::yields).
            pub(crate) fn yielding(name: &str) -> Option<Self> {
                #[allow(unreachable_patterns, reason = "of two rows with one name, the first is meant")]
                match name {
                    $(any_of!($later_names) => Some(Self::$later),)*
                    _ => None,
                }
            }
        }

        pub(super) static ROWS: &[Row] = {
            use {Class::*, Course::*, Func::*, Op::*, Parity::*};
            const MANY: u8 = u8::MAX;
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
            /// The partial derivatives of a function that is constant between its jumps.
            const STEPS: &[&[Op]] = &[&[Int(0)], &[Int(0)]];
            /// Zero just at the whole numbers from 0 down, and from -1 down.
            const UP_TO_ZERO: &[Op] = &[Pi, U, Times, Of(Sin), Of(Abs), U, Of(Abs), Plus, U, Plus];
            const BELOW_ZERO: &[Op] =
                &[Pi, U, Times, Of(Sin), Of(Abs), U, ONE, Plus, Of(Abs), Plus, U, Plus, ONE, Plus];
            &[
                $(Row { names: &$names, latex: $latex, $($column: $value,)* ..USUAL },)*
                $(Row { names: &$later_names, latex: $later_latex, $($later_column: $later_value,)* ..USUAL }),*
            ]
        };
    };
}

// Roots are left unmerged in the derivatives of acosh and asech, since merging them changes the sign below -1.
functions! {
    [reserved]
    Sqrt ["sqrt"] ["", ""] {
        in_complex: "t = sqrt((hypot(x, y) + abs(x))/2); s = if(t == 0, 0, y/(2*t)); \
            if(x >= 0, t, abs(s)) + I*if(x >= 0, s, if(y < 0, -t, t))",
        arity: 1..=2, partials: &[&[U, OVER_ROOT, Int(2), INVERT]], definition: &[U, Raise(1, 2)],
        cut: &[U], signs: Signs::NOT_NEGATIVE, course: Rising,
    }
    Exp ["exp"] ["e^{", "}"] {
        in_complex: "t = exp(x); t*cos(y) + I*if(y == 0, 0, t*sin(y))",
        double: Some(|u, _| u.exp()),
        partials: &[&[U, Of(Exp)]], signs: Signs::POSITIVE, course: Rising,
    }
    Log ["log"] ["\\log", ""] {
        in_complex: "r = hypot(x, y); if(abs(r - 1) < 1/2, log1p((x - 1)*(x + 1) + y^2)/2, log(r)) + I*atan2(y, x)",
        double: Some(|u, _| u.ln()), code: ["", "f64::ln({0})", ""],
        arity: 1..=2, partials: &[&[U, INVERT]], poles: &[&[U]], cut: &[U], course: Rising,
    }
    Sin ["sin"] ["\\sin", ""] {
        in_complex: "sin(x)*cosh(y) + I*cos(x)*sinh(y)",
        double: Some(|u, _| u.sin()),
        parity: Odd, partials: &[&[U, Of(Cos)]], bound: Some(1),
    }
    Cos ["cos"] ["\\cos", ""] {
        in_complex: "cos(x)*cosh(y) - I*sin(x)*sinh(y)",
        double: Some(|u, _| u.cos()),
        parity: Even, partials: &[&[U, Of(Sin), Negate]], bound: Some(1),
    }
    Tan ["tan", "tg"] ["\\tan", ""] {
        in_complex: "-I*tanh(I*z)",
        double: Some(|u, _| u.tan()),
        parity: Odd, partials: &[&[U, Of(Sec), SQUARE]], definition: &[U, Of(Sin), U, Of(Cos), INVERT, Times],
        poles: &[&[U, Of(Cos)]],
    }
    Cot ["cot", "ctg"] ["\\cot", ""] {
        in_complex: "1/tan(z)",
        parity: Odd, partials: &[&[U, Of(Csc), SQUARE, Negate]], definition: &[U, Of(Cos), U, Of(Sin), INVERT, Times],
        poles: &[&[U, Of(Sin)]],
    }
    Sec ["sec"] ["\\sec", ""] {
        parity: Even, partials: &[&[U, Of(Sec), U, Of(Tan)]], definition: &[U, Of(Cos), INVERT],
        poles: &[&[U, Of(Cos)]],
    }
    Csc ["csc"] ["\\csc", ""] {
        parity: Odd, partials: &[&[U, Of(Csc), U, Of(Cot), Negate]], definition: &[U, Of(Sin), INVERT],
        poles: &[&[U, Of(Sin)]],
    }
    Asin ["asin", "arcsin"] ["\\arcsin", ""] {
        in_complex: "a = sqrt(1 - z); b = sqrt(1 + z); atan2(x, re(a*b)) + I*asinh(im(conj(a)*b))",
        double: Some(|u, _| u.asin()), code: ["", "", "np.arcsin({0})"],
        parity: Odd, partials: &[&[ONE, U, SQUARE, Minus, OVER_ROOT]],
        cut: ONE_LESS_SQUARE, bound: Some(2), course: Rising,
    }
    Acos ["acos", "arccos"] ["\\arccos", ""] {
        in_complex: "a = sqrt(1 - z); b = sqrt(1 + z); 2*atan2(re(a), re(b)) + I*asinh(im(conj(b)*a))",
        double: Some(|u, _| u.acos()), code: ["", "", "np.arccos({0})"],
        partials: &[&[ONE, U, SQUARE, Minus, OVER_ROOT, Negate]],
        cut: ONE_LESS_SQUARE, signs: Signs::NOT_NEGATIVE, bound: Some(4), course: Falling,
    }
    Atan ["atan", "arctan", "arctg"] ["\\arctan", ""] {
        in_complex: "-I*atanh(I*z)",
        double: Some(|u, _| u.atan()), code: ["", "", "np.arctan({0})"],
        parity: Odd, partials: &[&[U, SQUARE, ONE, Plus, INVERT]],
        poles: &[ONE_PLUS_SQUARE], cut: ONE_PLUS_SQUARE, bound: Some(2), course: Rising,
    }
    Acot ["acot", "arccot", "arcctg"] ["\\operatorname{arccot}", ""] {
        parity: Odd, partials: &[&[U, SQUARE, ONE, Plus, INVERT, Negate]], definition: &[U, INVERT, Of(Atan)],
        poles: &[&[U], ONE_PLUS_SQUARE], cut: ONE_PLUS_OVER_SQUARE,
    }
    Asec ["asec", "arcsec"] ["\\operatorname{arcsec}", ""] {
        partials: &[&[U, OVER_SQUARE, ONE, U, OVER_SQUARE, Minus, OVER_ROOT]], definition: &[U, INVERT, Of(Acos)],
        in_doubles: &[U, Of(Abs), ONE, Minus, ROOT, U, Of(Abs), ONE, Plus, ROOT, Times, U, Of(Sign), Of(Atan2)],
        poles: &[&[U]], cut: ONE_LESS_OVER_SQUARE,
    }
    Acsc ["acsc", "arccsc"] ["\\operatorname{arccsc}", ""] {
        parity: Odd, partials: &[&[U, OVER_SQUARE, ONE, U, OVER_SQUARE, Minus, OVER_ROOT, Negate]],
        in_doubles: &[U, Of(Sign), U, Of(Abs), ONE, Minus, ROOT, U, Of(Abs), ONE, Plus, ROOT, Times, Of(Atan2)],
        definition: &[U, INVERT, Of(Asin)], poles: &[&[U]], cut: ONE_LESS_OVER_SQUARE,
    }
    Sinh ["sinh"] ["\\sinh", ""] {
        in_complex: "sinh(x)*cos(y) + I*cosh(x)*sin(y)",
        values: &[(0, 0)], double: Some(|u, _| u.sinh()),
        parity: Odd, partials: &[&[U, Of(Cosh)]], course: Rising,
    }
    Cosh ["cosh"] ["\\cosh", ""] {
        in_complex: "cosh(x)*cos(y) + I*sinh(x)*sin(y)",
        values: &[(0, 1)], double: Some(|u, _| u.cosh()),
        parity: Even, partials: &[&[U, Of(Sinh)]], signs: Signs::POSITIVE, course: Valley,
    }
    Tanh ["tanh"] ["\\tanh", ""] {
        in_complex: "t = tanh(x); s = sech(x)^2; (t + I*s*sin(y)*cos(y))/(t^2 + s*cos(y)^2)",
        values: &[(0, 0)], double: Some(|u, _| u.tanh()),
        parity: Odd, partials: &[&[U, Of(Sech), SQUARE]], poles: &[&[U, Of(Cosh)]], bound: Some(1), course: Rising,
    }
    Coth ["coth"] ["\\coth", ""] {
        parity: Odd, partials: &[&[U, Of(Csch), SQUARE, Negate]], definition: &[U, Of(Tanh), INVERT],
        poles: &[&[U, Of(Sinh)]],
    }
    Sech ["sech"] ["\\operatorname{sech}", ""] {
        values: &[(0, 1)],
        parity: Even, partials: &[&[U, Of(Sech), U, Of(Tanh), Negate]], definition: &[U, Of(Cosh), INVERT],
        poles: &[&[U, Of(Cosh)]], signs: Signs::POSITIVE,
    }
    Csch ["csch"] ["\\operatorname{csch}", ""] {
        parity: Odd, partials: &[&[U, Of(Csch), U, Of(Coth), Negate]], definition: &[U, Of(Sinh), INVERT],
        poles: &[&[U, Of(Sinh)]],
    }
    Asinh ["asinh", "arcsinh", "arsinh"] ["\\operatorname{arsinh}", ""] {
        in_complex: "I*asin(-I*z)",
        values: &[(0, 0)], double: Some(|u, _| libm::asinh(u)), code: ["", "", "np.arcsinh({0})"],
        parity: Odd, partials: &[&[U, SQUARE, ONE, Plus, OVER_ROOT]], cut: ONE_PLUS_SQUARE, course: Rising,
    }
    Acosh ["acosh", "arccosh", "arcosh"] ["\\operatorname{arcosh}", ""] {
        in_complex: "a = sqrt(z - 1); b = sqrt(z + 1); asinh(re(conj(a)*b)) + 2*I*atan2(im(a), re(b))",
        values: &[(1, 0)], double: Some(|u, _| double::acosh(u)), code: ["", "", "np.arccosh({0})"],
        partials: &[&[U, ONE, Minus, OVER_ROOT, U, ONE, Plus, OVER_ROOT]],
        cut: &[U, ONE, Minus], signs: Signs::NOT_NEGATIVE, course: Rising,
    }
    Atanh ["atanh", "arctanh", "artanh"] ["\\operatorname{artanh}", ""] {
        in_complex: "t = abs(x); sign(x)*log1p(4*t/((1 - t)^2 + y^2))/4 + I*(arg(1 + z) - arg(1 - z))/2",
        values: &[(0, 0)], double: Some(|u, _| libm::atanh(u)), code: ["", "", "np.arctanh({0})"],
        parity: Odd, partials: &[&[ONE, U, SQUARE, Minus, INVERT]],
        poles: &[ONE_LESS_SQUARE], cut: ONE_LESS_SQUARE, course: Rising,
    }
    Acoth ["acoth", "arccoth", "arcoth"] ["\\operatorname{arcoth}", ""] {
        parity: Odd, partials: &[&[ONE, U, SQUARE, Minus, INVERT]], definition: &[U, INVERT, Of(Atanh)],
        in_doubles: &[U, Of(Sign), U, Of(Abs), ONE, Minus, ROOT, U, Of(Abs), ONE, Plus, ROOT, Times, INVERT, Times, Of(Asinh)],
        poles: &[&[U], ONE_LESS_SQUARE], cut: ONE_LESS_OVER_SQUARE,
    }
    Asech ["asech", "arcsech", "arsech"] ["\\operatorname{arsech}", ""] {
        values: &[(1, 0)],
        partials: &[&[U, OVER_SQUARE, U, INVERT, ONE, Minus, OVER_ROOT, U, INVERT, ONE, Plus, OVER_ROOT, Negate]],
        in_doubles: &[ONE, U, Minus, ROOT, ONE, U, Plus, ROOT, Times, U, ROOT, OVER_SQUARE, Times, Of(Asinh)],
        definition: &[U, INVERT, Of(Acosh)], poles: &[&[U]], cut: &[U, INVERT, ONE, Minus],
    }
    Acsch ["acsch", "arccsch", "arcsch"] ["\\operatorname{arcsch}", ""] {
        parity: Odd, partials: &[&[U, OVER_SQUARE, U, OVER_SQUARE, ONE, Plus, OVER_ROOT, Negate]],
        definition: &[U, INVERT, Of(Asinh)], poles: &[&[U]], cut: ONE_PLUS_OVER_SQUARE,
    }
    Ln ["ln"] ["\\ln", ""] { partials: &[&[U, INVERT]], definition: &[U, Of(Log)], poles: &[&[U]], cut: &[U] }
    Log2 ["log2"] ["\\log_{2}", ""] {
        double: Some(|u, _| u.log2()),
        partials: &[&[U, INVERT, Int(2), Of(Log), INVERT]], definition: &[U, Of(Log), Int(2), Of(Log), INVERT, Times],
        poles: &[&[U]], cut: &[U],
    }
    Log10 ["log10"] ["\\log_{10}", ""] {
        double: Some(|u, _| u.log10()),
        partials: &[&[U, INVERT, Int(10), Of(Log), INVERT]], definition: &[U, Of(Log), Int(10), Of(Log), INVERT, Times],
        poles: &[&[U]], cut: &[U],
    }
    Cbrt ["cbrt"] ["\\sqrt[3]{", "}"] {
        in_complex: "if(y == 0, cbrt(x), z^(1/3))",
        odd_root: Some(3), double: Some(|u, _| libm::cbrt(u)),
        parity: Odd, partials: &[&[U, Of(Cbrt), OVER_SQUARE, Int(3), INVERT]], course: Rising,
    }
    Root ["root"] ["", ""] {
        double: Some(double::root),
        arity: 2..=2, poles: &[&[V]], signs: Signs::ANY,
        partials: &[&[U, V, Of(Root), U, INVERT, V, INVERT], &[U, V, Of(Root), U, Of(Log), V, OVER_SQUARE, Negate]],
    }
    Abs ["abs"] ["\\left|", "\\right|"] {
        in_complex: "hypot(x, y)",
        class: Piecewise, double: Some(|u, _| u.abs()), code: ["fabs({0})", "", ""],
        parity: Even, partials: &[&[U, Of(Sign)]], signs: Signs::NOT_NEGATIVE, course: Valley,
    }
    Sign ["sign"] ["\\operatorname{sign}", ""] {
        in_complex: "r = hypot(x, y); if(r == 0, 0, z/r)",
        class: Piecewise, double: Some(|u, _| double::sign(u)),
        code: ["({0} > 0.0 ? 1.0 : {0} < 0.0 ? -1.0 : {0})", "(if {0} == 0.0 { 0.0 } else { f64::signum({0}) })", ""],
        parity: Odd, partials: &[&[Int(0)]], bound: Some(1),
    }
    Atan2 ["atan2"] ["\\operatorname{atan2}", ""] {
        double: Some(f64::atan2), code: ["", "", "np.arctan2({0}, {1})"],
        arity: 2..=2, poles: &[&[U, SQUARE, V, SQUARE, Plus]], bound: Some(4),
        partials: &[&[V, U, SQUARE, V, SQUARE, Plus, INVERT], &[U, Negate, U, SQUARE, V, SQUARE, Plus, INVERT]],
    }
    Factorial ["factorial"] ["\\operatorname{factorial}", ""] {
        partials: &[&[U, Of(Factorial), U, ONE, Plus, Of(Digamma)]], double: Some(|u, _| double::factorial(u)),
        code: ["tgamma({0} + 1.0)", "tgamma({0} + 1.0)", "scipy.special.gamma({0} + 1.0)"],
        poles: &[BELOW_ZERO],
    }
    Binomial ["binomial"] ["", ""] {
        arity: 2..=2, double: Some(double::binomial),
        code: ["f_binomial({0}, {1})", "f_binomial({0}, {1})", "f_binomial({0}, {1})"],
        partials: &[
            &[U, V, Of(Binomial), U, ONE, Plus, Of(Digamma), U, V, Minus, ONE, Plus, Of(Digamma), Minus],
            &[U, V, Of(Binomial), U, V, Minus, ONE, Plus, Of(Digamma), V, ONE, Plus, Of(Digamma), Minus],
        ],
    }
    RootOf ["rootof"] ["\\operatorname{rootof}", ""] { class: OverRoots, arity: 3..=3, signs: Signs::ANY }
    RootSum ["rootsum"] ["\\operatorname{rootsum}", ""] { class: OverRoots, arity: 3..=3, signs: Signs::ANY }

    [yielding]
    Less ["<"] [" < ", ""] {
        class: Comparison, arity: 2..=2, is_real_only: true, partials: STEPS, signs: Signs::NOT_NEGATIVE, bound: Some(1),
        definition: &[U, V, Minus, Of(Sign), U, V, Minus, Of(Sign), ONE, Minus, Int(2), INVERT], double: Some(|u, v| double::truth(u < v, u, v)),
    }
    LessEq ["<="] [" \\le ", ""] {
        class: Comparison, arity: 2..=2, is_real_only: true, partials: STEPS, signs: Signs::NOT_NEGATIVE, bound: Some(1),
        definition: &[ONE, U, V, Of(Greater), Minus], double: Some(|u, v| double::truth(u <= v, u, v)),
    }
    Greater [">"] [" > ", ""] {
        class: Comparison, arity: 2..=2, is_real_only: true, partials: STEPS, signs: Signs::NOT_NEGATIVE, bound: Some(1),
        definition: &[V, U, Of(Less)], double: Some(|u, v| double::truth(u > v, u, v)),
    }
    GreaterEq [">="] [" \\ge ", ""] {
        class: Comparison, arity: 2..=2, is_real_only: true, partials: STEPS, signs: Signs::NOT_NEGATIVE, bound: Some(1),
        definition: &[ONE, U, V, Of(Less), Minus], double: Some(|u, v| double::truth(u >= v, u, v)),
    }
    Equal ["=="] [" = ", ""] {
        class: Comparison, arity: 2..=2, partials: STEPS, signs: Signs::NOT_NEGATIVE, bound: Some(1),
        definition: &[ONE, U, V, Of(NotEqual), Minus], double: Some(|u, v| double::truth(u == v, u, v)),
    }
    NotEqual ["!="] [" \\ne ", ""] {
        in_complex: "hypot(x - re(w), y - im(w)) != 0",
        class: Comparison, arity: 2..=2, partials: STEPS, signs: Signs::NOT_NEGATIVE, bound: Some(1),
        definition: &[U, V, Minus, Of(Sign), Of(Abs)], double: Some(|u, v| double::truth(u != v, u, v)),
    }
    If ["if"] ["", ""] { class: Lazy, arity: 3..=3 }
    And ["and"] ["\\operatorname{and}", ""] {
        class: Lazy, arity: 2..=MANY, folds: true, partials: STEPS, signs: Signs::NOT_NEGATIVE, bound: Some(1),
        definition: &[U, Int(0), Of(NotEqual), V, Int(0), Of(NotEqual)],
    }
    Or ["or"] ["\\operatorname{or}", ""] {
        class: Lazy, arity: 2..=MANY, folds: true, partials: STEPS, signs: Signs::NOT_NEGATIVE, bound: Some(1),
        definition: &[U, Of(Abs), V, Of(Abs), Plus, Int(0), Of(NotEqual)],
    }
    Not ["not"] ["\\operatorname{not}", ""] {
        class: Piecewise, unfolds: true, partials: STEPS, definition: &[U, Int(0), Of(Equal)],
        signs: Signs::NOT_NEGATIVE, bound: Some(1),
    }
    Max ["max"] ["\\max", ""] {
        class: Choice(Greater), arity: 2..=MANY, folds: true, is_real_only: true,
        definition: &[U, V, Plus, U, V, Minus, Of(Abs), Plus, Int(2), INVERT],
    }
    Min ["min"] ["\\min", ""] {
        class: Choice(Less), arity: 2..=MANY, folds: true, is_real_only: true,
        definition: &[U, V, Plus, U, V, Minus, Of(Abs), Minus, Int(2), INVERT],
    }
    Floor ["floor"] ["\\left\\lfloor ", "\\right\\rfloor "] {
        class: Piecewise, is_real_only: true, partials: STEPS, double: Some(|u, _| u.floor()),
    }
    Ceil ["ceil", "ceiling"] ["\\left\\lceil ", "\\right\\rceil "] {
        class: Piecewise, is_real_only: true, unfolds: true, partials: STEPS,
        definition: &[U, Negate, Of(Floor), Negate], double: Some(|u, _| u.ceil()),
    }
    Round ["round"] ["\\operatorname{round}", ""] {
        class: Piecewise, is_real_only: true, unfolds: true, parity: Odd, partials: STEPS,
        definition: &[U, Of(Sign), U, Of(Abs), Int(2), INVERT, Plus, Of(Floor)],
        double: Some(|u, _| u.round()), code: ["", "", "f_round({0})"],
    }
    Mod ["mod"] ["\\operatorname{mod}", ""] {
        class: Piecewise, arity: 2..=2, is_real_only: true, unfolds: true, poles: &[&[V]],
        partials: &[&[ONE], &[U, V, INVERT, Times, Of(Floor), Negate]],
        definition: &[U, V, U, V, INVERT, Times, Of(Floor), Times, Minus],
        double: Some(double::modulo), code: ["f_mod({0}, {1})", "f_mod({0}, {1})", ""],
    }
    Hypot ["hypot"] ["\\operatorname{hypot}", ""] {
        arity: 2..=MANY, folds: true, unfolds: true, signs: Signs::NOT_NEGATIVE,
        partials: &[&[U, U, V, Of(Hypot), INVERT], &[V, U, V, Of(Hypot), INVERT]],
        definition: &[U, SQUARE, V, SQUARE, Plus, ROOT], double: Some(libm::hypot),
    }
    Expm1 ["expm1"] ["\\operatorname{expm1}", ""] {
        in_complex: "expm1(x)*cos(y) - 2*sin(y/2)^2 + I*exp(x)*sin(y)",
        unfolds: true, partials: &[&[U, Of(Exp)]], definition: &[U, Of(Exp), ONE, Minus], course: Rising,
        double: Some(|u, _| libm::expm1(u)), code: ["", "f64::exp_m1({0})", ""],
    }
    Log1p ["log1p"] ["\\operatorname{log1p}", ""] {
        in_complex: "if(hypot(x, y) < 1/2, log1p(x*(2 + x) + y^2)/2 + I*atan2(y, 1 + x), log(1 + z))",
        unfolds: true, partials: &[&[U, ONE, Plus, INVERT]], definition: &[U, ONE, Plus, Of(Log)],
        poles: &[&[U, ONE, Plus]], cut: &[U, ONE, Plus], course: Rising,
        double: Some(|u, _| libm::log1p(u)), code: ["", "f64::ln_1p({0})", ""],
    }
    Re ["re"] ["\\operatorname{Re}", ""] {
        parity: Odd, partials: &[&[ONE]], around_slope: Some(Re), in_doubles: &[U],
    }
    Im ["im"] ["\\operatorname{Im}", ""] {
        parity: Odd, partials: &[&[ONE]], around_slope: Some(Im), in_doubles: &[U, U, Minus],
    }
    Conj ["conj", "conjugate"] ["\\overline{", "}"] {
        in_complex: "x - I*y",
        parity: Odd, partials: &[&[ONE]], around_slope: Some(Conj), in_doubles: &[U],
    }
    Arg ["arg"] ["\\arg", ""] {
        class: Piecewise, partials: &[&[U, INVERT]], around_slope: Some(Im),
        definition: &[U, Of(Im), U, Of(Re), Of(Atan2)], poles: &[&[U]], bound: Some(4),
    }
    Erf ["erf"] ["\\operatorname{erf}", ""] {
        parity: Odd, values: &[(0, 0)], bound: Some(1), course: Rising,
        partials: &[&[Int(2), U, SQUARE, Negate, Of(Exp), Pi, OVER_ROOT]],
        double: Some(|u, _| libm::erf(u)), code: ["", "erf({0})", "scipy.special.erf({0})"],
    }
    Erfc ["erfc"] ["\\operatorname{erfc}", ""] {
        values: &[(0, 1)], definition: &[ONE, U, Of(Erf), Minus], signs: Signs::POSITIVE, bound: Some(2), course: Falling,
        partials: &[&[Int(-2), U, SQUARE, Negate, Of(Exp), Pi, OVER_ROOT]],
        double: Some(|u, _| libm::erfc(u)), code: ["", "erfc({0})", "scipy.special.erfc({0})"],
    }
    Gamma ["gamma"] ["\\Gamma", ""] {
        partials: &[&[U, Of(Gamma), U, Of(Digamma)]], definition: &[U, ONE, Minus, Of(Factorial)], poles: &[UP_TO_ZERO],
        double: Some(|u, _| special::gamma(u)), code: ["tgamma({0})", "tgamma({0})", "scipy.special.gamma({0})"],
    }
    LogGamma ["loggamma"] ["\\operatorname{loggamma}", ""] {
        values: &[(1, 0), (2, 0)], partials: &[&[U, Of(Digamma)]], poles: &[UP_TO_ZERO], cut: &[U],
        double: Some(|u, _| special::log_gamma(u)),
        code: [
            "({0} > 0.0 ? lgamma({0}) : NAN)", "(if {0} > 0.0 { lgamma({0}) } else { f64::NAN })",
            "scipy.special.loggamma({0})",
        ],
    }
    Digamma ["digamma"] ["\\operatorname{digamma}", ""] {
        partials: &[&[ONE, U, Of(Polygamma)]], poles: &[UP_TO_ZERO], double: Some(|u, _| special::polygamma(0.0, u)),
        code: ["f_polygamma(0.0, {0})", "f_polygamma(0.0, {0})", "scipy.special.digamma({0})"],
    }
    Polygamma ["polygamma"] ["\\operatorname{polygamma}", ""] {
        arity: 2..=2, partials: &[&[], &[U, ONE, Plus, V, Of(Polygamma)]], double: Some(special::polygamma),
        poles: &[&[Pi, V, Times, Of(Sin), Of(Abs), V, Of(Abs), Plus, V, Plus]],
        code: ["f_polygamma({0}, {1})", "f_polygamma({0}, {1})", "scipy.special.polygamma({0}, {1})"],
    }
    LambertW ["lambertw"] ["\\operatorname{lambertw}", ""] {
        values: &[(0, 0)], cut: &[ONE, Of(Exp), U, Times, ONE, Plus], course: Rising,
        partials: &[&[U, Of(LambertW), Negate, Of(Exp), U, Of(LambertW), ONE, Plus, INVERT]],
        double: Some(|u, _| special::lambert_w(u, 0.0)), code: ["f_lambertw({0}, 0.0)"; 3],
    }
    LambertBranch ["lambertw"] ["\\operatorname{lambertw}", ""] {
        arity: 2..=2, poles: &[&[U]], cut: &[ONE, Of(Exp), U, Times, ONE, Plus, U, Negate, Times], signs: Signs::ANY,
        partials: &[&[U, V, Of(LambertBranch), U, INVERT, U, V, Of(LambertBranch), ONE, Plus, INVERT]],
        double: Some(special::lambert_w), code: ["f_lambertw({0}, {1})"; 3],
    }
    Harmonic ["harmonic"] ["\\operatorname{harmonic}", ""] {
        partials: &[&[ONE, U, ONE, Plus, Of(Polygamma)]], poles: &[BELOW_ZERO],
        definition: &[U, ONE, Plus, Of(Digamma), ONE, Of(Digamma), Minus], in_doubles: &[U, ONE, Of(HarmonicOrder)],
    }
    HarmonicOrder ["harmonic"] ["\\operatorname{harmonic}", ""] {
        arity: 2..=2, poles: &[BELOW_ZERO], signs: Signs::ANY, double: Some(special::harmonic),
        partials: &[&[Pi, V, Times, Of(Cos), Negate, V, U, ONE, Plus, Of(Polygamma), V, Of(Gamma), INVERT]],
        code: ["f_harmonic({0}, {1})"; 3],
    }
    Sum ["sum"] ["\\sum", ""] { class: OverRange, arity: 4..=4, signs: Signs::ANY }
    Product ["product", "prod"] ["\\prod", ""] { class: OverRange, arity: 4..=4, signs: Signs::ANY }
}
