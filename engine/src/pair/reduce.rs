//! Reduction to normal form.
//!
//! Projections are carried down to the pairs that they take apart, so a part that is thrown away is never built:
//! `L` sixty times after `D` sixty times takes 120 moves. The third axiom is applied as each pair is appended.

use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::expr::{Postfix, Token};

pub(super) const fn letter(name: u8) -> Token {
    Token::Apply(1, (name - b'A') as u32)
}

/// The most tokens, in the worst case, of a term that is built on the way to a word's normal form.
const SHORT: usize = 1 << 14;

pub(super) const L: Token = letter(b'L');
pub(super) const R: Token = letter(b'R');

/// The normal form of each letter applied to a variable, one after another in one array.
#[derive(Debug, Default)]
pub(super) struct Definitions {
    bodies: Postfix,
    heads: [Option<u32>; 26],
}

impl Definitions {
    pub fn set(&mut self, name: u8, body: &Postfix) {
        self.bodies.extend(body, 0..body.len());
        self.heads[usize::from(name - b'A')] = Some(self.bodies.len() as u32 - 1);
    }

    pub fn has(&self, name: u8) -> bool {
        matches!(name, b'L' | b'R') || name.is_ascii_uppercase() && self.heads[usize::from(name - b'A')].is_some()
    }
}

#[derive(Clone, Copy, Debug)]
enum Task {
    /// Reduces the subterm at this index.
    Term(u32),
    /// Reduces a part of a definition, whose variable stands for a subterm.
    Body {
        part: u32,
        argument: u32,
    },
    Append(Token),
}

#[derive(Debug, Default)]
pub(super) struct Reducer {
    tasks: Vec<Task>,
    /// The projections yet to be applied, the innermost last; `true` is `R`. It is empty between tasks.
    path: Vec<bool>,
    inner: Postfix,
}

impl Reducer {
    /// Applies the letters of a word one after another, by copying slices. That is faster than [`Self::reduce`] while
    /// the terms on the way are short, and this gives up once one is not.
    pub fn compose(
        &mut self,
        word: &Postfix,
        definitions: &Definitions,
        out: &mut Postfix,
        budget: &Budget,
    ) -> Result<bool> {
        out.truncate(0);
        out.leaf(word.token(0));
        for &letter in &word.tokens()[1..] {
            let Token::Apply(_, id) = letter else { return Ok(false) };
            let projection = [word.token(0), letter];
            let mut body = definitions.heads[id as usize]
                .map_or(&projection[..], |head| &definitions.bodies.tokens()[definitions.bodies.span(head as usize)]);
            if out.len() * body.len() > SHORT {
                return Ok(false);
            }
            budget.spend((cost::TOKEN + cost::copy(out.len())) * body.len() as u64)?;
            std::mem::swap(out, &mut self.inner);
            out.truncate(0);
            while let [first, rest @ ..] = body {
                body = rest;
                match first {
                    Token::Pair => append(Token::Pair, out),
                    _ => body = project(&self.inner, body, out),
                }
            }
        }
        Ok(true)
    }

    pub fn reduce(
        &mut self,
        term: &Postfix,
        definitions: &Definitions,
        out: &mut Postfix,
        budget: &Budget,
    ) -> Result<()> {
        out.truncate(0);
        self.path.clear();
        self.tasks.clear();
        self.tasks.push(Task::Term(term.len() as u32 - 1));
        while let Some(task) = self.tasks.pop() {
            let mut at = match task {
                Task::Term(at) => at as usize,
                Task::Body { part, argument } => self.cross(&definitions.bodies, part as usize, argument as usize),
                Task::Append(token) => {
                    append(token, out);
                    continue;
                }
            };
            let first = at;
            loop {
                at = match term.token(at) {
                    Token::Apply(_, id) => match definitions.heads[id as usize] {
                        Some(body) => self.cross(&definitions.bodies, body as usize, at - 1),
                        None => {
                            self.path.push(matches!(Token::Apply(1, id), R));
                            at - 1
                        }
                    },
                    Token::Pair => self.choose(term, at, Task::Term),
                    _ => break,
                };
                budget.tokens(self.path.len())?;
            }
            budget.tokens(out.len() + self.tasks.len())?;
            budget.spend(cost::TERM * (first - at + self.path.len() + 1) as u64)?;
            let projections = self.path.drain(..).map(|right| if right { R } else { L });
            if term.token(at).arity() == 0 {
                let left = out.len();
                out.leaf(term.token(at));
                projections.rev().for_each(|projection| out.close(projection, left));
            } else {
                self.tasks.extend(projections.chain([term.token(at)]).map(Task::Append));
                self.tasks.extend(term.operands(at).map(|operand| Task::Term(operand as u32)));
            }
        }
        Ok(())
    }

    /// Walks down a definition to its variable, and gives back the subterm that it stands for.
    #[inline(always)]
    fn cross(&mut self, bodies: &Postfix, mut at: usize, argument: usize) -> usize {
        while matches!(bodies.token(at), Token::Pair) {
            at = self.choose(bodies, at, |part| Task::Body { part, argument: argument as u32 });
        }
        while let projection @ Token::Apply(..) = bodies.token(at) {
            self.path.push(matches!(projection, R));
            at -= 1;
        }
        argument
    }

    /// The side of a pair that the next projection picks. With none left, the left side now and the right one later.
    #[inline(always)]
    fn choose(&mut self, code: &Postfix, pair: usize, later: impl Fn(u32) -> Task) -> usize {
        let (left, right) = code.sides(pair);
        match self.path.pop() {
            Some(is_right) => std::hint::select_unpredictable(is_right, right, left),
            None => {
                self.tasks.extend([Task::Append(Token::Pair), later(right as u32)]);
                left
            }
        }
    }
}

/// Appends the part of `term` that the projections at the start of `body` pick, and gives the rest of `body`.
#[inline(always)]
fn project<'a>(term: &Postfix, mut body: &'a [Token], out: &mut Postfix) -> &'a [Token] {
    let (mut head, left) = (term.len() - 1, out.len());
    while let ([projection @ Token::Apply(..), rest @ ..], Token::Pair) = (body, term.token(head)) {
        let sides = term.sides(head);
        (head, body) = (if matches!(*projection, R) { sides.1 } else { sides.0 }, rest);
    }
    out.extend(term, term.span(head));
    while let [projection @ Token::Apply(..), rest @ ..] = body {
        out.close(*projection, left);
        body = rest;
    }
    body
}

#[inline(always)]
fn append(token: Token, out: &mut Postfix) {
    if matches!(token, Token::Pair) {
        let (left, right) = out.sides(out.len());
        let inside = |side: usize| &out.tokens()[out.left(side)..side];
        if matches!((out.token(left), out.token(right)), (L, R)) && inside(left) == inside(right) {
            return out.truncate(left);
        }
    }
    if matches!(token, Token::Pair) { out.push_binary(token) } else { out.push(token) }
}
