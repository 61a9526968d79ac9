//! A tape as the source code of a function.

use super::lower::Tape;
use super::routines;
use super::statements::Statements;
use crate::error::{Error, Result};
use crate::expr::Func;
use crate::expr::token::Precedence;
use crate::hash::HashSet;

/// The words that a variable cannot be called in at least one of the languages, or that the code itself uses.
const RESERVED: &str = "abstract alignas alignof and as asm assert async await become bool box break case char class const \
    constexpr continue crate def default del do double dyn elif else enum except extern false final finally float fn \
    for from gen global goto if impl import in inline int is lambda let linux long loop macro match mod move mut \
    nonlocal not nullptr or override pass priv pub raise ref register restrict return self short signed sizeof static \
    struct super switch trait true try type typedef typeof union unix unsafe unsigned unsized use virtual void \
    volatile where while with yield auto Self None True False Some Ok Err NAN INFINITY HUGE MAXFLOAT f64 np out pow \
    fabs copysign tgamma isnan";

/// What C++ reserves beyond those, with the macros that its `math.h` may bring.
const RESERVED_IN_CPP: &str = "and_eq bitand bitor catch char8_t char16_t char32_t co_await co_return co_yield compl concept \
    const_cast consteval constinit decltype delete dynamic_cast explicit export friend mutable namespace new noexcept \
    not_eq operator or_eq private protected public reinterpret_cast requires template this throw typeid typename using \
    wchar_t xor xor_eq errno NULL EOF SNAN SNANF SNANL";

/// A language for generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// A function of `f64` that returns `f64` or an array.
    Rust,
    /// C99 with `math.h`, which is also C++. A list or a matrix is written to the last parameter, `out`.
    C,
    /// Python with NumPy. The arguments may be arrays.
    Python,
}

/// ASCII names that are distinct, and that clash with no keyword, macro, function or temporary.
fn identifiers(tape: &Tape, language: Language) -> Vec<String> {
    let mut taken: HashSet<String> = tape.variables.iter().cloned().collect();
    let called = routines::called_names(tape, language);
    let rename = |name: &String| {
        let letter =
            |c: char| if c.is_ascii_alphanumeric() || c == '_' { c.to_string() } else { format!("u{:04x}", c as u32) };
        let mut plain: String = name.chars().map(letter).collect();
        let is_temporary = plain.strip_prefix("tmp").is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
        let is_macro = ["_", "M_", "FP_", "HUGE_", "MATH_", "math_", "thread_", "static_"]
            .iter()
            .any(|prefix| plain.starts_with(prefix));
        let mut reserved = RESERVED.split(' ').chain(RESERVED_IN_CPP.split(' ').filter(|_| language == Language::C));
        if is_temporary
            || is_macro
            || reserved.any(|word| word == plain)
            || Func::named(&plain).is_some()
            || called.contains(&*plain)
        {
            plain.insert_str(0, "v_");
        }
        while plain != *name && !taken.insert(plain.clone()) {
            plain.push('_');
        }
        plain
    };
    tape.variables.iter().map(rename).collect()
}

impl Language {
    /// A constant that is not finite is refused, unless it `may_go_unused`.
    pub(super) fn literal(self, value: f64, may_go_unused: bool) -> Result<(String, Precedence)> {
        match value {
            _ if !value.is_finite() && may_go_unused => {
                Ok((["NAN", "f64::NAN", "np.nan"][self.column()].to_owned(), Precedence::Atom))
            }
            _ if value.is_nan() => Err(Error::undefined("a constant is undefined or not real")),
            _ if value.is_infinite() => Err(Error::undefined("a constant is infinite, or too large for a double")),
            _ => Ok((format!("{value:?}"), if value.is_sign_negative() { Precedence::Sign } else { Precedence::Atom })),
        }
    }

    /// Its place in the table's column of code.
    pub(super) fn column(self) -> usize {
        match self {
            Self::C => 0,
            Self::Rust => 1,
            Self::Python => 2,
        }
    }

    /// A call of one of the language's own functions.
    pub(super) fn function(self, name: &str, arguments: &[&str]) -> String {
        let name = match (self, name) {
            (Self::Rust, "pow") => "powf",
            (Self::Python, "pow") => "power",
            _ => name,
        };
        format!("{}{name}({})", ["", "f64::", "np."][self.column()], arguments.join(", "))
    }

    /// NaN where one of the `doubtful` values is, and elsewhere `a` where the test holds and `b` where it does not.
    pub(super) fn choice(self, doubtful: &[&str], test: &str, [a, b]: [&str; 2]) -> String {
        let is_nan = ["isnan", "f64::is_nan", "np.isnan"][self.column()];
        let faults: Vec<_> = doubtful.iter().map(|value| format!("{is_nan}({value})")).collect();
        let fault = faults.join(if self == Self::Python { " | " } else { " || " });
        match self {
            Self::C => format!("({fault} ? NAN : {test} ? {a} : {b})"),
            Self::Rust => format!("(if {fault} {{ f64::NAN }} else if {test} {{ {a} }} else {{ {b} }})"),
            Self::Python => format!("np.where({fault}, np.nan, np.where({test}, {a}, {b}))"),
        }
    }

    pub(super) fn call(self, function: Func, a: &str, b: &str, constant_b: Option<f64>) -> Result<String> {
        Ok(match (function, constant_b, function.row().code[self.column()]) {
            (Func::Root, Some(degree), _) => {
                let exponent = self.literal(degree.recip(), false)?.0;
                match (degree % 2.0).abs() {
                    1.0 => self.function(
                        "copysign",
                        &[&self.function("pow", &[&self.call(Func::Abs, a, a, None)?, &exponent]), a],
                    ),
                    _ => self.function("pow", &[a, &exponent]),
                }
            }
            (Func::Root, ..) => {
                return Err(Error::unsupported(format!("{self:?} has no routine for a `root` whose degree varies")));
            }
            (.., "") => self.function(function.name(), &[a, b][..function.arity().into()]),
            (.., template) => template.replace("{0}", a).replace("{1}", b),
        })
    }
}

pub(super) fn write(tape: &Tape, language: Language, shape: &[usize]) -> Result<String> {
    let names = identifiers(tape, language);
    let code = Statements::new(tape, language, |text, input| *text += &names[input])?;
    let outputs: Vec<&str> = tape.outputs.iter().map(|&output| code.text(output)).collect();
    let function = match language {
        Language::Rust => rust_function(&names, &code.body, &outputs, shape),
        Language::C => {
            let unused = names.iter().zip(tape.uses()).filter(|entry| entry.1 == 0);
            let voids: String = unused.map(|(name, _)| format!("    (void){name};\n")).collect();
            c_function(&names, &(voids + &code.body), &outputs, shape)
        }
        Language::Python => {
            format!("\n{}{}", code.python_decorator(), python_function(&names, &code.body, &outputs, shape))
        }
    };
    Ok(routines::preamble(tape, language) + &function)
}

fn nested(outputs: &[&str], shape: &[usize]) -> String {
    let list = |items: &[&str]| format!("[{}]", items.join(", "));
    match *shape {
        [] => outputs.concat(),
        [_] => list(outputs),
        [_, columns, ..] => format!("[{}]", outputs.chunks(columns.max(1)).map(list).collect::<Vec<_>>().join(", ")),
    }
}

fn rust_function(names: &[String], body: &str, outputs: &[&str], shape: &[usize]) -> String {
    let parameters = names.iter().map(|name| format!("{name}: f64")).collect::<Vec<_>>().join(", ");
    let result = shape.iter().rfold("f64".to_owned(), |inner, length| format!("[{inner}; {length}]"));
    format!(
        "#[allow(non_snake_case, unused_parens, unused_variables)]\npub fn f({parameters}) -> {result} {{\n{body}    {}\n}}",
        nested(outputs, shape)
    )
}

fn c_function(names: &[String], body: &str, outputs: &[&str], shape: &[usize]) -> String {
    let mut parameters: Vec<_> = names.iter().map(|name| format!("double {name}")).collect();
    let store = |(at, text): (usize, &&str)| match *shape {
        [] => format!("    return {text};\n"),
        [_] => format!("    out[{at}] = {text};\n"),
        [_, columns, ..] => format!("    out[{}][{}] = {text};\n", at / columns, at % columns),
    };
    parameters.extend(
        (!shape.is_empty())
            .then(|| shape.iter().fold("double out".to_owned(), |all, length| format!("{all}[{length}]"))),
    );
    let parameters = if parameters.is_empty() { "void".to_owned() } else { parameters.join(", ") };
    let (result, stores) =
        (if shape.is_empty() { "double" } else { "void" }, outputs.iter().enumerate().map(store).collect::<String>());
    format!("{result} f({parameters})\n{{\n{body}{stores}}}")
}

/// The results are broadcast with the arguments, so that a constant one has their shape too. `np.array` copies them,
/// since a result may be an argument, or a view that repeats one number.
fn python_function(names: &[String], body: &str, outputs: &[&str], shape: &[usize]) -> String {
    let conversions: String =
        names.iter().map(|name| format!("    {name} = np.asarray({name}, dtype=np.float64)\n")).collect();
    let all: Vec<&str> = outputs.iter().copied().chain(names.iter().map(String::as_str)).collect();
    let result = match *shape {
        [] => "np.array(out[0])[()]".to_owned(),
        [length] => format!("np.array(out[:{length}])"),
        [rows, columns, ..] => {
            format!("np.array(out[:{}]).reshape(({rows}, {columns}) + out[0].shape)", rows * columns)
        }
    };
    let parameters = names.join(", ");
    format!(
        "def f({parameters}):\n{conversions}{body}    out = np.broadcast_arrays({})\n    return {result}",
        all.join(", ")
    )
}
