//! Reading a model: statements with `;` or a line end between them.

use super::{Model, NamedPart};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Draft, Expr, Token};
use crate::hash::{HashMap, HashSet};
use crate::parse::{Dialect, Parser, Part, Scope, check_name, is_reserved, undecorated};

/// The left side of a definition.
struct Title<'a> {
    name: &'a str,
    parameters: Vec<String>,
}

struct Reader<'a> {
    parser: &'a mut Parser,
    /// The caller's names, and those that have been defined so far.
    scope: Scope,
    budget: &'a Budget,
    parts: Vec<NamedPart>,
    /// The parameters and the formula of each function that has been defined.
    functions: HashMap<String, (Vec<String>, Expr)>,
    /// The variables and constants of the statements so far. None of them can be defined any more.
    used: HashSet<String>,
}

pub(crate) fn read(text: &str, parser: &mut Parser, scope: &Scope, budget: &Budget) -> Result<Model> {
    let statements = statements(Part::new(text));
    let has_lines = text.trim().contains('\n');
    let mut reader = Reader {
        parser,
        scope: scope.clone(),
        budget,
        parts: Vec::new(),
        functions: HashMap::default(),
        used: HashSet::default(),
    };
    let mut counted = 0;
    let mut line = 1;
    for (index, &statement) in statements.iter().enumerate() {
        line += text[counted..statement.offset].matches('\n').count();
        counted = statement.offset;
        let line = has_lines.then_some(line);
        if index + 1 == statements.len() {
            let may_continue = statement.text.starts_with('-') && !text[..statement.offset].trim_end().ends_with(';');
            return reader.finish(statement, line, may_continue).map_err(|error| on_its_line(error, text));
        }
        reader.define(statement, line).map_err(|error| on_its_line(error, text))?;
    }
    Err(Error::syntax(0..text.len(), "expected a formula, but the model is empty"))
}

fn on_its_line(error: Error, text: &str) -> Error {
    match error.span().filter(|_| text.trim().contains('\n')) {
        Some(span) => error.within(format_args!("line {}", text[..span.start].matches('\n').count() + 1)),
        None => error,
    }
}

/// A statement goes on over a line end within brackets, and beside an operator. But after a definition, a line that
/// starts with a minus is a result of its own, unless it is indented or a space follows the minus.
fn statements(whole: Part<'_>) -> Vec<Part<'_>> {
    let mut found: Vec<Part<'_>> = Vec::new();
    for piece in whole.items(b";") {
        let first = found.len();
        for line in piece.items(b"\n") {
            let is_set_off =
                line.text.starts_with("- ") || whole.text[..line.offset - whole.offset].ends_with([' ', '\t']);
            let goes_on = |last: &&mut Part<'_>| {
                last.text.ends_with(['+', '-', '*', '/', '^', '=', ','])
                    || line.text.starts_with(['+', '*', '/', '^'])
                    || (line.text.starts_with('-') && (is_set_off || !last.text.contains('=')))
            };
            match found[first..].last_mut().filter(goes_on) {
                Some(last) => *last = whole.slice(last.offset - whole.offset..line.span().end - whole.offset),
                None => found.push(line),
            }
        }
    }
    found
}

impl Reader<'_> {
    fn title<'t>(&self, left: Part<'t>) -> Result<Title<'t>> {
        let malformed = || left.error("expected a name, or a function such as `f(x)`, before `=`");
        let (name, parameters) = match left.text.split_once('(') {
            Some((name, rest)) => (name.trim(), rest.strip_suffix(')').ok_or_else(malformed)?.split(',').collect()),
            None => (left.text, Vec::new()),
        };
        let parameters: Vec<String> = parameters.into_iter().map(|name| name.trim().to_owned()).collect();
        parameters.iter().map(String::as_str).chain([name]).try_for_each(check_name).map_err(|_| malformed())?;
        if is_reserved(name) {
            return Err(left.error(format!("`{name}` is a built-in function")));
        } else if (1..parameters.len()).any(|at| parameters[..at].contains(&parameters[at])) {
            return Err(left.error(format!("two parameters of `{name}` have one name")));
        }
        Ok(Title { name, parameters })
    }

    /// One formula, in which the parameters are variables, with the calls of defined functions written out.
    fn formula(&mut self, text: Part<'_>, parameters: &[String]) -> Result<Expr> {
        let known = self.scope.variables.len();
        self.scope.variables.extend(parameters.iter().cloned());
        let parsed = self.parser.parse_part(text, &self.scope, Dialect::Formula, self.budget);
        self.scope.variables.truncate(known);
        let expr = parsed?;
        if self.functions.is_empty() {
            return Ok(expr);
        }
        let mut draft = Draft::default();
        for view in expr.tokens() {
            let name = view.spelling();
            let is_call = matches!(view.token(), Token::Apply(..));
            let is_misused = match view.token() {
                Token::Apply(..) => undecorated(&name) != name,
                Token::Symbol(_) => !parameters.iter().any(|parameter| *parameter == name),
                _ => false,
            };
            if is_misused && self.functions.contains_key(undecorated(&name)) {
                let function = undecorated(&name);
                return Err(
                    text.error(format!("`{function}` is defined here, and can only be called, as `{function}(...)`"))
                );
            }
            let definition = is_call.then(|| self.functions.get(&*name));
            let Some((names, body)) = definition.flatten() else {
                draft.import(view.token(), expr.tables());
                continue;
            };
            if names.len() != view.token().arity() {
                let wanted =
                    if names.len() == 1 { "1 argument".to_owned() } else { format!("{} arguments", names.len()) };
                return Err(text.error(format!("`{name}` takes {wanted}, not {}", view.token().arity())));
            }
            let arguments: Vec<Expr> = names.iter().map(|_| draft.pop()).collect();
            let longest = arguments.iter().map(Expr::len).max().unwrap_or(0);
            self.budget.tokens(draft.code.len().saturating_add(body.len().saturating_mul(longest)))?;
            self.budget.spend(cost::TOKEN * (body.len() * longest) as u64)?;
            let bindings: Vec<_> = names.iter().rev().map(String::as_str).zip(&arguments).collect();
            draft.append(body.with_values(&bindings).view());
        }
        Ok(draft.pop())
    }

    fn define(&mut self, statement: Part<'_>, line: Option<usize>) -> Result<()> {
        let (left, Some(right)) = statement.definition()? else {
            return Err(statement.error("expected `NAME = FORMULA`; only the last part may have no name"));
        };
        let Title { name, parameters } = self.title(left)?;
        let expr = self.formula(right, &parameters)?;
        let free = expr.variables().into_iter().filter(|name| !parameters.iter().any(|parameter| parameter == name));
        self.used.extend(free.map(str::to_owned));
        let constants = expr.tokens().filter(|view| matches!(view.token(), Token::Constant(_)));
        self.used.extend(constants.map(|view| view.spelling().into_owned()));
        self.claim(name, left)?;
        if parameters.is_empty() {
            self.scope.variables.insert(name.to_owned());
            self.parts.push(NamedPart { name: name.to_owned(), expr, line });
        } else {
            self.scope.functions.insert(name.to_owned());
            self.functions.insert(name.to_owned(), (parameters, expr));
        }
        self.budget.tokens(20 * self.parts.len())
    }

    /// A name can be defined once, and only before its first use.
    fn claim(&mut self, name: &str, place: Part<'_>) -> Result<()> {
        if self.used.insert(name.to_owned()) {
            return Ok(());
        }
        let is_defined = self.functions.contains_key(name) || self.parts.iter().any(|part| part.name == name);
        let fault = if is_defined { "is defined twice" } else { "is used before it is defined" };
        Err(place.error(format!("`{name}` {fault}")))
    }

    /// `may_continue` says that the statement could also be read as the rest of the one before.
    fn finish(mut self, statement: Part<'_>, line: Option<usize>, may_continue: bool) -> Result<Model> {
        let (title, right) = match statement.definition()? {
            (left, Some(right)) => (Some((self.title(left)?, left)), right),
            (whole, None) => (None, whole),
        };
        let parameters = title.as_ref().map_or(Vec::new(), |title| title.0.parameters.clone());
        let items = right.list();
        let results = items.into_iter().map(|item| self.formula(item, &parameters)).collect::<Result<Vec<_>>>()?;
        if let Some((Title { name, .. }, place)) = title {
            self.used.extend(results.iter().any(|result| result.holds(name)).then(|| name.to_owned()));
            self.claim(name, place)?;
        }
        let is_unused = |part: &&NamedPart| !results.iter().any(|result| result.holds(&part.name));
        if let Some(last) = self.parts.last().filter(|_| may_continue).filter(is_unused) {
            let name = &last.name;
            return Err(statement.error(format!("`{name}` is not used; if this line continues it, indent the line")));
        }
        Ok(apart_from_binders(Model { parts: needed(self.parts, &results), results, line, parameters }))
    }
}

/// The parts that the results use.
fn needed(mut parts: Vec<NamedPart>, results: &[Expr]) -> Vec<NamedPart> {
    if parts.is_empty() {
        return parts;
    }
    let mut used: HashSet<&str> = results.iter().flat_map(Expr::variables).collect();
    let mut is_needed = Vec::new();
    for part in parts.iter().rev() {
        is_needed.push(used.contains(&*part.name));
        if used.contains(&*part.name) {
            used.extend(part.expr.variables());
        }
    }
    drop(used);
    parts.retain(|_| is_needed.pop() == Some(true));
    parts
}

/// Renames each bound variable that a part, put in its scope, could seem to use.
fn apart_from_binders(model: Model) -> Model {
    if model.parts.is_empty() || !model.exprs().any(|expr| expr.has(|token| matches!(token, Token::Bound(_)))) {
        return model;
    }
    let all: Expr = model.parts.iter().flat_map(|part| part.expr.variables()).map(Expr::symbol).sum();
    let bindings: Vec<(&str, &Expr)> = model.parts.iter().map(|part| (&*part.name, &all)).collect();
    model.map(|expr| expr.with_room_for(&bindings).unwrap_or_else(|| expr.clone()))
}
