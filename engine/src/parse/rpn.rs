//! Postfix text. A call is `name:count` unless the function is built in and has its usual number of arguments.

use super::infix::{close_call, number_token};
use super::lexer::{Lexeme, Lexer};
use super::names::{Scope, is_reserved};
use super::parts::Part;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::token::OPERATORS;
use crate::expr::{Draft, Expr, Func, Token};

pub(crate) fn parse_rpn(text: &str, scope: &Scope, budget: &Budget) -> Result<Expr> {
    let (mut draft, mut depth) = (Draft::default(), 0usize);
    for word in Part::new(text).words() {
        budget.tokens(draft.code.len() + 1)?;
        depth = depth + 1 - append(word, depth, &mut draft, scope, budget)?;
    }
    match depth {
        1 => Ok(draft.seal()),
        0 => Err(Error::syntax(text.len()..text.len(), "expected a number or a name, but the input ends")),
        _ => Err(Error::syntax(text.len()..text.len(), format!("expected an operator, since {depth} values are left"))),
    }
}

/// Appends one word, and says how many of the `depth` values on the stack it took.
fn append(word: Part<'_>, depth: usize, draft: &mut Draft, scope: &Scope, budget: &Budget) -> Result<usize> {
    let malformed = || word.error("expected a number, a name or an operator");
    let enough = |count: usize| match count <= depth {
        true => Ok(count),
        false => Err(word.error(format!("`{}` needs {count} values before it, but has {depth}", word.text))),
    };
    let (spelling, count) = match word.text.split_once(':') {
        Some((name, count)) => (name, Some(count.parse::<u16>().ok().filter(|&n| n > 0).ok_or_else(malformed)?)),
        None => (word.text, None),
    };
    if let Some(comparison) = Func::yielding(word.text).filter(|function| function.is_comparison()) {
        enough(2)?;
        draft.push(Token::Call(comparison, 2));
        return Ok(2);
    }
    let mut lexer = Lexer::new(spelling);
    let mut lexeme = lexer.next().map_err(|_| malformed())?;
    let negative = lexeme == Lexeme::Mark(b'-') && lexer.span().end < spelling.len();
    if negative {
        lexeme = lexer.next().map_err(|_| malformed())?;
    }
    let whole = lexer.span().end == spelling.len();
    let is_operator =
        |name: &str| name == word.text || whole && lexeme == Lexeme::Mark(name.as_bytes()[0]) && name.len() == 1;
    if let Some(&(token, _)) = OPERATORS.iter().find(|entry| is_operator(entry.1) && !negative && count.is_none()) {
        enough(token.arity())?;
        draft.push(token);
        return Ok(token.arity());
    }
    let name = lexer.spelling();
    let function = Func::named(name).filter(|_| count.is_some() || !scope.has_variable(name));
    // A name that gives way is a variable unless it has a count.
    let fits =
        |function: &Func| count.is_some_and(|count| !scope.any_function || function.taking(count.into()).is_some());
    let function = function.or(Func::yielding(name).filter(fits).filter(|_| !scope.has_function(name)));
    let token = match (lexeme, function, count) {
        _ if !whole => return Err(malformed()),
        (Lexeme::Small(value), _, None) => Token::int(value),
        (Lexeme::Number, _, None) => number_token(name, &mut draft.tables, budget)?,
        (Lexeme::Name, None, None) if word.text == "plus" => return enough(1),
        (Lexeme::Name, None, _) if is_reserved(name) && !scope.has_variable(name) => return Err(malformed()),
        (Lexeme::Name, None, None) => {
            scope.constant(name).map_or_else(|| Token::Symbol(draft.tables.intern(name)), Token::Constant)
        }
        (Lexeme::Name, Some(function), _) if !negative => {
            let count = enough(count.map_or(function.arity().into(), usize::from))?;
            return close_call(function, count, word.span(), draft, budget).map(|()| count);
        }
        (Lexeme::Name, None, Some(count)) if !negative && (scope.any_function || scope.has_function(name)) => {
            enough(count.into())?;
            Token::Apply(count, draft.tables.intern(name))
        }
        (Lexeme::Name, None, Some(_)) if !negative => return Err(scope.unknown_function(name, word.span())),
        _ => return Err(malformed()),
    };
    draft.push(token);
    if negative {
        draft.push(Token::Neg);
    }
    Ok(token.arity())
}
