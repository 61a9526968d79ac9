//! What each command does.

use super::frames::{DETERMINANT, Kind, Then};
use super::scanner::{Scanner, Tex};
use super::{Last, Speller, words};
use crate::error::Result;
use crate::expr::Func;
use crate::expr::letters::{is_letter_name, letter_names};

impl<'a> Speller<'a> {
    pub(super) fn command(&mut self, name: &'a str) -> Result<()> {
        match name {
            "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" | "sfrac" => return self.fraction(),
            "binom" | "dbinom" | "tbinom" => self.call(" binomial(", Then::LowerOfBinomial),
            "sqrt" => self.root(),
            "overline" if !self.is_before_digits() => self.call(" conj\\!(", Then::EndOfCall("")),
            "Gamma" if self.is_before_bracket() && !self.scope.has_variable(name) && !self.scope.has_function(name) => {
                return self.function("gamma");
            }
            "sum" | "prod" => return self.big_operator(name),
            "lfloor" | "lceil" => return self.delimiter("left", Tex::Command(name)),
            "rfloor" | "rceil" => return self.delimiter("right", Tex::Command(name)),
            "over" => return self.split_group(["\\{{", "}/{", "}}"]),
            "choose" => return self.split_group([" binomial(", " , ", ")"]),
            "begin" | "end" => return self.environment(name),
            "\\" | "cr" | "newline" => return self.next_row(),
            "{" | "lbrace" | "lbrack" | "lvert" | "lVert" => return self.delimiter("left", Tex::Command(name)),
            "}" | "rbrace" | "rbrack" | "rvert" | "rVert" => return self.delimiter("right", Tex::Command(name)),
            "%" => return self.unit("/100"),
            "degree" => return self.unit("*pi/180"),
            "imath" => return self.name("I".into()),
            "prime" => return self.prime(),
            "(" | ")" | "[" | "]" => {}
            "label" | "tag" | "hspace" | "vspace" | "phantom" | "vphantom" | "color" | "textcolor" => {
                self.scanner.take_flat_group().ok_or_else(|| self.error("expected a plain argument in braces"))?;
            }
            _ => return self.command_by_class(name),
        }
        Ok(())
    }

    fn command_by_class(&mut self, name: &'a str) -> Result<()> {
        if matches!(name, "left" | "right" | "middle") || words::is_sizing(name) {
            let start = self.scanner.span().start;
            let delimiter = self.scanner.next_visible();
            self.scanner.reach_back(start);
            self.delimiter(name, delimiter)
        } else if is_letter_name(name) {
            self.doubt_increment(name);
            self.name(name.into())
        } else if let Some(function) = words::function(name).filter(|_| name != "mod") {
            self.function(function)
        } else if let Some(operator) = words::operator(name) {
            self.operator(operator)
        } else if words::is_upright(name) || matches!(name, "rm" | "it") {
            self.upright(name)
        } else if let Some(suffix) = words::accent(name) {
            let letter = self.word().ok_or_else(|| self.error("expected a letter under this accent"))?;
            self.name((letter + suffix).into())
        } else if words::is_font(name) {
            Ok(())
        } else {
            Err(self.error(match (words::refusal(name), nearest_command(name)) {
                (Some(reason), _) => format!("`\\{name}` is not read: {reason}"),
                (_, Some(known)) => format!("unknown command `\\{name}`; did you mean `\\{known}`?"),
                _ => format!("unknown command `\\{name}`"),
            }))
        }
    }

    /// A bar over digits marks a repeating decimal.
    fn is_before_digits(&self) -> bool {
        self.scanner.clone().take_flat_group().is_some_and(|inside| inside.trim().parse::<u64>().is_ok())
    }

    /// An exponent may stand between, as in `\Gamma^2(x)`.
    fn is_before_bracket(&self) -> bool {
        let mut ahead = self.scanner.clone();
        if ahead.take_char('^') && ahead.take_flat_group().is_none() {
            ahead.next_visible();
        }
        ahead.take_char('{');
        ahead.take(&[Tex::Command("left")]);
        ahead.take_char('(')
    }

    fn call(&mut self, opener: &'static str, then: Then<'a>) {
        self.write(opener);
        self.argument(then);
    }

    /// Two notations look like a fraction and are none, and so are refused.
    fn fraction(&mut self) -> Result<()> {
        let follows_number = matches!(self.last, Last::Number(_)) && !matches!(self.frame.kind, Kind::Single(_));
        if follows_number && is_proper_fraction(self.scanner.clone()) {
            return Err(
                self.error("this may be a mixed number or a product; write `+` or `\\cdot` before the fraction")
            );
        } else if is_derivative(self.scanner.clone()) {
            return Err(self.error("a derivative is not read; give the function alone to be differentiated"));
        }
        self.call("\\{{", Then::Denominator);
        Ok(())
    }

    /// A plain degree is held back, to stand last as in `root(x, n)`. Any other stands first, as in `sqrt(n + 1, x)`.
    fn root(&mut self) {
        if !self.scanner.take_char('[') {
            return self.call(" sqrt(", Then::EndOfCall(""));
        }
        let rest = self.scanner.rest();
        let length = rest.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"{} ".contains(byte)).count();
        let inside = &rest[..length];
        let degree = inside.trim().strip_prefix('{').and_then(|inner| inner.strip_suffix('}')).unwrap_or(inside).trim();
        let is_plain = degree.parse::<u64>().is_ok() || (degree.len() == 1 && degree.starts_with(char::is_alphabetic));
        if !is_plain || !rest[length..].starts_with(']') {
            self.write(" sqrt(");
            return self.open(Kind::Argument(Then::Radicand), "");
        }
        self.scanner.resize(length + "[]".len());
        match degree {
            "2" => self.call(" sqrt(", Then::EndOfCall("")),
            "3" => self.call(" cbrt(", Then::EndOfCall("")),
            _ => self.call(" root(", Then::EndOfCall(degree)),
        }
    }

    /// A delimiter after `size`, which is a command such as `left` or `bigr`. That may tell the side of a bar.
    pub(super) fn delimiter(&mut self, size: &str, delimiter: Tex<'_>) -> Result<()> {
        let opens = size == "left" || size.ends_with('l');
        let closes = size == "right" || size.ends_with('r');
        match delimiter {
            Tex::Char('(') => self.open_bracket("("),
            Tex::Char('[') | Tex::Command("lbrack") => self.open_bracket("["),
            Tex::Command("{" | "lbrace") => self.open_bracket("{"),
            Tex::Command("lvert" | "lVert") => self.open_bracket("|"),
            Tex::Char('|') | Tex::Command("|" | "vert" | "Vert") if opens => self.open_bracket("|"),
            Tex::Command("lfloor") => self.open(Kind::Bracket("⌋"), " floor\\!("),
            Tex::Command("lceil") => self.open(Kind::Bracket("⌉"), " ceil\\!("),
            Tex::Command("rfloor") => return self.close_bracket("⌋"),
            Tex::Command("rceil") => return self.close_bracket("⌉"),
            Tex::Char(')') => return self.close_bracket(")"),
            Tex::Char(']') | Tex::Command("rbrack") => return self.close_bracket("]"),
            Tex::Command("}" | "rbrace") => return self.close_bracket("}"),
            Tex::Command("rvert" | "rVert") => return self.close_bracket("|"),
            Tex::Char('|') | Tex::Command("|" | "vert" | "Vert") => {
                return if closes { self.close_bracket("|") } else { self.operator("|") };
            }
            Tex::Char('.') if closes => return self.close_bracket("."),
            Tex::Char('/') => return self.operator("/"),
            _ => return Err(self.expected("a round, square or curly bracket, or a bar")),
        }
        Ok(())
    }

    fn environment(&mut self, command: &str) -> Result<()> {
        let name = self.scanner.take_flat_group().ok_or_else(|| self.error("expected a name in braces"))?.trim();
        if command == "end" {
            return self.close_environment(name);
        }
        let Some(environment) = words::environment(name) else {
            let is_determinant = matches!(name, "vmatrix" | "Vmatrix");
            return Err(self.error(if is_determinant {
                DETERMINANT.into()
            } else {
                format!("unknown environment `{name}`")
            }));
        };
        if name == "array" || name.starts_with("alignat") || name == "alignedat" {
            self.scanner.take_flat_group().ok_or_else(|| self.error("expected the columns in braces"))?;
        }
        self.open_environment(name, environment);
        Ok(())
    }
}

/// Whether the arguments ahead are two whole numbers, the first the smaller.
fn is_proper_fraction(mut ahead: Scanner<'_>) -> bool {
    let mut number = || match ahead.take_flat_group() {
        Some(inside) => inside.trim().parse::<u32>().ok(),
        None => match ahead.next_visible() {
            Tex::Char(digit) => digit.to_digit(10),
            _ => None,
        },
    };
    number().zip(number()).is_some_and(|(top, bottom)| top < bottom)
}

/// Whether the arguments ahead are such as `{d}{dx}` or `{d^2 y}{dx^2}`. As a quotient, the `d` would cancel.
fn is_derivative(mut ahead: Scanner<'_>) -> bool {
    /// The tokens of one part, after which it is taken to be something else.
    const LONGEST: usize = 16;
    let mut part = || {
        let mut marks = String::new();
        let mut depth = 0;
        for _ in 0..LONGEST {
            match ahead.next_visible() {
                Tex::Char('{') => depth += 1,
                Tex::Char('}') => depth -= 1,
                Tex::Char(c) if c.is_alphabetic() || c == '(' || c == ')' => marks.push(c),
                Tex::Char('^' | '_' | '0'..='9') if !marks.is_empty() => {}
                Tex::Command(name) if is_letter_name(name) => marks.push('x'),
                Tex::Command(name) if words::is_upright(name) || name == "rm" => continue,
                _ => return None,
            }
            if depth <= 0 {
                return Some(marks);
            }
        }
        None
    };
    part().is_some_and(|top| top.starts_with('d'))
        && part().is_some_and(|bottom| bottom.starts_with('d') && bottom.chars().count() == 2)
}

/// The longest known command with which `name` starts, as in `\sinx`, or else one that is a letter away.
fn nearest_command(name: &str) -> Option<String> {
    let functions = Func::ALL.iter().flat_map(|function| function.row().names).copied();
    let known: Vec<_> =
        ["frac", "cdot", "times", "left", "right"].into_iter().chain(functions).chain(letter_names()).collect();
    let start = known
        .iter()
        .filter(|known| **known != "frac" && name.starts_with(**known) && name.len() - known.len() <= 2)
        .max_by_key(|known| known.len());
    let near = || known.iter().find(|known| name.len() > 2 && strsim::osa_distance(name, known) == 1);
    start.map(|start| format!("{start} {}", &name[start.len()..])).or_else(|| near().map(|&known| known.to_owned()))
}
