//! Infix text to postfix tokens by the shunting-yard method, with the pending operators on an explicit stack.

use std::ops::Range;

use super::lexer::{Lexeme, Lexer};
use super::names::{Dialect, Scope, is_reserved, standing_alone};
use super::parts::Part;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::token::Precedence;
use crate::expr::{Draft, Expr, Func, Token};
use crate::hash::HashSet;
use crate::number::Number;

/// The buffers of the parser, kept between runs.
#[derive(Debug, Default)]
pub(crate) struct Parser {
    draft: Draft,
    operators: Vec<(Token, Precedence)>,
    groups: Vec<Group>,
    /// The places where an unwritten product follows a division, as in `1/2x`. The caller clears it.
    pub doubtful: Vec<Range<usize>>,
}

/// An open bracket.
#[derive(Debug)]
struct Group {
    callee: Callee,
    closer: u8,
    /// The bytes of the function's name, or of the bracket.
    place: Range<u32>,
    commas: u32,
    /// The floor of the group around it.
    floor: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Callee {
    Nothing,
    Operator(Token),
    BuiltIn(Func),
    Declared,
}

struct Run<'a> {
    parser: &'a mut Parser,
    lexer: Lexer<'a>,
    scope: &'a Scope,
    dialect: Dialect<'a>,
    budget: &'a Budget,
    /// Found when the first unknown call needs it.
    variables: Option<HashSet<&'a str>>,
    /// The tokens of the one-letter variables met so far, which are most of most formulas.
    letters: [Option<Token>; 64],
    /// The number of pending operators that belong to outer groups.
    floor: usize,
}

impl Parser {
    /// Gives the draft to seal.
    pub fn parse(&mut self, text: &str, scope: &Scope, dialect: Dialect<'_>, budget: &Budget) -> Result<&mut Draft> {
        // Places in the text are kept in 32 bits.
        budget.tokens(if text.len() > u32::MAX as usize { usize::MAX } else { 0 })?;
        self.draft.clear();
        self.operators.clear();
        self.groups.clear();
        let letters = [None; 64];
        Run { parser: self, lexer: Lexer::new(text), scope, dialect, budget, variables: None, letters, floor: 0 }
            .all()?;
        budget.tokens(self.draft.code.len()).map(|()| &mut self.draft)
    }

    /// Reads one formula of a longer text, to which the places of faults and doubts then refer.
    pub fn parse_part(&mut self, part: Part<'_>, scope: &Scope, dialect: Dialect<'_>, budget: &Budget) -> Result<Expr> {
        let earlier = self.doubtful.len();
        let parsed = self.parse(part.text, scope, dialect, budget).map(Draft::seal_copy);
        for place in &mut self.doubtful[earlier..] {
            *place = place.start + part.offset..place.end + part.offset;
        }
        parsed.map_err(|error| error.shifted(part.offset))
    }
}

/// The token for a `Lexeme::Number`.
pub(super) fn number_token(spelling: &str, draft: &mut Draft, budget: &Budget) -> Result<Token> {
    if spelling.starts_with('0') || !spelling.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(Token::Decimal(draft.tables.intern(spelling)));
    }
    let value = spelling.parse::<i64>().map(Number::from).or_else(|_| Number::from_decimal(spelling, budget))?;
    Ok(draft.tables.token_for(&value))
}

/// Appends a call of a built-in function, whose `count` arguments end the draft.
pub(super) fn close_call(
    function: Func,
    count: usize,
    place: Range<usize>,
    draft: &mut Draft,
    budget: &Budget,
) -> Result<()> {
    let (name, arity) = (function.name(), &function.row().arity);
    let Some(count) = u8::try_from(count).ok().filter(|count| arity.contains(count)) else {
        let wanted = match (*arity.start(), *arity.end()) {
            (1, 1) => "1 argument".to_owned(),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) => format!("{least} or {most} arguments"),
        };
        return Err(Error::syntax(place, format!("`{name}` takes {wanted}, not {count}")));
    };
    draft.call(function, count);
    let (code, head) = (&draft.code, draft.code.len() - 1);
    if function.binds() {
        budget.spend(2 * code.span(head).len() as u64)?;
        if !matches!(code.token(code.sides(head).0), Token::Bound(_)) {
            return Err(Error::syntax(place, format!("the second argument of `{name}` must be a variable")));
        }
    }
    Ok(())
}

impl<'a> Run<'a> {
    fn all(&mut self) -> Result<()> {
        let mut lexeme = self.lexer.next()?;
        loop {
            let known = match lexeme {
                Lexeme::Small(value) => Some(Token::int(value)),
                Lexeme::Name => self.lexer.lone_letter().and_then(|letter| self.letters[letter]),
                _ => None,
            };
            match known {
                Some(leaf) => self.parser.draft.code.leaf(leaf),
                None => self.operand(lexeme)?,
            }
            self.budget.tokens(self.parser.draft.code.len())?;
            match self.operator()? {
                Some(next) => lexeme = next,
                None => return Ok(()),
            }
        }
    }

    fn expected(&self, wanted: &str) -> Error {
        let found = match self.lexer.spelling() {
            "" => "the input ends".to_owned(),
            spelling => format!("found `{}`", spelling.chars().take(40).collect::<String>()),
        };
        Error::syntax(self.lexer.span(), format!("expected {wanted}, but {found}"))
    }

    /// Reads signs and opening brackets up to and including a number or a name.
    fn operand(&mut self, mut lexeme: Lexeme) -> Result<()> {
        let mut may_be_plus = self.parser.operators.len() == self.floor;
        loop {
            self.budget
                .tokens(self.parser.draft.code.len() + self.parser.operators.len().max(self.parser.groups.len()))?;
            let leaf = match lexeme {
                Lexeme::Small(value) => Some(Token::int(value)),
                Lexeme::Number => Some(number_token(self.lexer.spelling(), &mut self.parser.draft, self.budget)?),
                Lexeme::Name => self.name()?,
                Lexeme::Mark(b'(') => self.open(Callee::Nothing, b')', self.lexer.span()),
                Lexeme::Mark(b'<') if self.dialect == Dialect::Pairs => {
                    self.open(Callee::Operator(Token::Pair), b'>', self.lexer.span())
                }
                Lexeme::Mark(b'-') => self.prefix(Token::Neg),
                Lexeme::Mark(b'+') if may_be_plus => None,
                Lexeme::Radical(degree) => {
                    self.prefix(Token::Call(if degree == 2 { Func::Sqrt } else { Func::Cbrt }, 1))
                }
                _ => return Err(self.expected("a number, a name or `(`")),
            };
            if let Some(leaf) = leaf {
                self.parser.draft.push(leaf);
                return Ok(());
            }
            may_be_plus = matches!(lexeme, Lexeme::Mark(b'(' | b'<') | Lexeme::Name);
            lexeme = self.lexer.next()?;
        }
    }

    fn prefix(&mut self, token: Token) -> Option<Token> {
        self.parser.operators.push((token, Precedence::Sign));
        None
    }

    fn open(&mut self, callee: Callee, closer: u8, place: Range<usize>) -> Option<Token> {
        let place = place.start as u32..place.end as u32;
        let floor = std::mem::replace(&mut self.floor, self.parser.operators.len()) as u32;
        self.parser.groups.push(Group { callee, closer, place, commas: 0, floor });
        None
    }

    /// The token that ends the operand, or `None` once a call is opened.
    #[inline]
    fn name(&mut self) -> Result<Option<Token>> {
        let (name, place) = (self.lexer.spelling(), self.lexer.span());
        let function = if name.len() > 1 { Func::named(name) } else { None };
        let mut ahead = self.lexer.clone();
        let subscript = if let Dialect::Sequence(sequence) = self.dialect { name.strip_prefix(sequence) } else { None };
        let call = if !subscript.is_some_and(|rest| rest.starts_with('_')) && ahead.take(b'(') {
            self.callee(name, function)?.map(|callee| (callee, b')', place))
        } else if subscript == Some("") && ahead.take(b'[') {
            Some((Callee::Declared, b']', place))
        } else if subscript == Some("_") && (ahead.take(b'{') || ahead.take(b'(')) {
            Some((Callee::Declared, if ahead.spelling() == "{" { b'}' } else { b')' }, place.start..place.end - 1))
        } else if let Some(index) = subscript.and_then(|rest| rest.strip_prefix('_')).filter(|index| !index.is_empty())
        {
            let draft = &mut self.parser.draft;
            match index.parse() {
                Ok(number) => draft.push(Token::int(number)),
                Err(_) => draft.symbol(index),
            }
            return Ok(Some(Token::Apply(1, draft.tables.intern(&name[..name.len() - index.len() - 1]))));
        } else if self.dialect == Dialect::Pairs && ahead.take(b'<') {
            let id = self.parser.draft.tables.intern(name);
            return Ok(self.prefix(Token::Apply(1, id)));
        } else if is_reserved(name) && !self.scope.has_variable(name) {
            return Err(Error::syntax(place, format!("expected `(` after the function `{name}`, as in `{name}(x)`")));
        } else {
            None
        };
        if let Some((callee, closer, place)) = call {
            self.lexer = ahead;
            return Ok(self.open(callee, closer, place));
        }
        let symbol = || Token::Symbol(self.parser.draft.tables.intern(name));
        let token = Some(self.scope.constant(name).map_or_else(symbol, Token::Constant));
        if let Some(letter) = self.lexer.lone_letter() {
            self.letters[letter] = token;
        }
        Ok(token)
    }

    /// What a name before `(` calls; `None` if it is a factor.
    fn callee(&mut self, name: &str, function: Option<Func>) -> Result<Option<Callee>> {
        Ok(Some(match (function, name) {
            (Some(function), _) => Callee::BuiltIn(function),
            _ if self.scope.has_function(name)
                || self.dialect == Dialect::Pairs
                || self.dialect == Dialect::Sequence(name) =>
            {
                Callee::Declared
            }
            (_, "neg") => Callee::Operator(Token::Neg),
            (_, "plus") => Callee::Nothing,
            _ if self.is_factor(name) => return Ok(None),
            _ if self.scope.any_function => Callee::Declared,
            _ => return Err(self.scope.unknown_function(name, self.lexer.span())),
        }))
    }

    fn is_factor(&mut self, name: &str) -> bool {
        let text = self.lexer.text();
        self.scope.has_variable(name)
            || self.scope.constant(name).is_some()
            || self.variables.get_or_insert_with(|| standing_alone(text)).contains(name)
    }

    /// Reads up to the first lexeme of the next operand, or to the end.
    #[inline]
    fn operator(&mut self) -> Result<Option<Lexeme>> {
        loop {
            let lexeme = self.lexer.next()?;
            match lexeme {
                Lexeme::Mark(b'+') => self.binary(Token::Add),
                Lexeme::Mark(b'-') => self.binary(Token::Sub),
                Lexeme::Mark(b'*') => self.binary(Token::Mul),
                Lexeme::Mark(b'/') => self.binary(Token::Div),
                Lexeme::Mark(b'^') => self.parser.operators.push((Token::Pow, Precedence::Power)),
                Lexeme::Mark(b',') => self.comma()?,
                Lexeme::Name | Lexeme::Mark(b'(') | Lexeme::Radical(_) => {
                    self.unwritten_product();
                    return Ok(Some(lexeme));
                }
                Lexeme::End if self.parser.groups.is_empty() => {
                    self.flush(Precedence::Sum);
                    return Ok(None);
                }
                _ => {
                    self.suffix(lexeme)?;
                    continue;
                }
            }
            return self.lexer.next().map(Some);
        }
    }

    #[inline]
    fn suffix(&mut self, lexeme: Lexeme) -> Result<()> {
        let closer = self.parser.groups.last().map(|group| group.closer);
        match (lexeme, closer) {
            (Lexeme::Mark(mark), Some(closer)) if mark == closer => return self.close(),
            (Lexeme::Mark(b'!'), _) if self.lexer.take(b'!') => {
                return Err(Error::syntax(
                    self.lexer.span(),
                    "there is no double factorial; write `(n!)!` to repeat one",
                ));
            }
            (Lexeme::Mark(b'!'), _) => self.parser.draft.push(Token::Bang),
            (Lexeme::Superscript(value), _) => {
                self.parser.draft.number(&i64::from(value).into());
                self.parser.draft.push(Token::Pow);
            }
            (_, Some(closer)) => return Err(self.expected(&format!("an operator or `{}`", char::from(closer)))),
            (_, None) => return Err(self.expected("an operator or the end")),
        }
        Ok(())
    }

    /// Appends the pending operators of the open group that hold at least as tightly as `least`.
    #[inline(always)]
    fn flush(&mut self, least: Precedence) {
        while self.parser.operators.len() > self.floor
            && let Some((token, precedence)) = self.parser.operators.pop_if(|pending| pending.1 >= least)
        {
            let code = &mut self.parser.draft.code;
            if precedence == Precedence::Sign { code.push(token) } else { code.push_binary(token) }
        }
    }

    #[inline(always)]
    fn binary(&mut self, token: Token) {
        self.flush(token.precedence());
        self.parser.operators.push((token, token.precedence()));
    }

    fn unwritten_product(&mut self) {
        self.flush(Precedence::Sign);
        if self.parser.operators[self.floor..].last().is_some_and(|pending| pending.0 == Token::Div) {
            self.parser.doubtful.push(self.lexer.span());
        }
        self.binary(Token::Mul);
    }

    fn comma(&mut self) -> Result<()> {
        self.flush(Precedence::Sum);
        match self.parser.groups.last_mut() {
            Some(group) if !matches!(group.callee, Callee::Nothing | Callee::Operator(Token::Neg)) => group.commas += 1,
            Some(_) => return Err(self.expected("an operator or `)`")),
            None => return Err(self.expected("an operator or the end")),
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> Result<()> {
        self.flush(Precedence::Sum);
        let Some(group) = self.parser.groups.pop() else { return Ok(()) };
        self.floor = group.floor as usize;
        let (draft, count) = (&mut self.parser.draft, group.commas as usize + 1);
        let place = group.place.start as usize..group.place.end as usize;
        match group.callee {
            Callee::Nothing => {}
            Callee::Operator(token) if count == token.arity() => draft.push(token),
            Callee::Operator(_) => return Err(Error::syntax(place, format!("a pair has 2 parts, not {count}"))),
            Callee::BuiltIn(function) => close_call(function, count, place, draft, self.budget)?,
            Callee::Declared => {
                let count = u16::try_from(count).map_err(|_| Error::syntax(place.clone(), "too many arguments"))?;
                let id = draft.tables.intern(&self.lexer.text()[place]);
                draft.push(Token::Apply(count, id));
            }
        }
        Ok(())
    }
}
