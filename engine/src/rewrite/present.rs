//! Normal form to written form, as a person would set it down: one quotient bar, signs in front, roots as `sqrt`.

use crate::expr::{Constant, Draft, Func, Postfix, Tables, Token};
use crate::number::Number;

#[derive(Clone, Copy, Debug)]
enum Task {
    /// A subexpression, with its sign if it has one.
    Signed(u32),
    /// A term without its sign.
    Magnitude(u32),
    /// A factor, with the sign of its exponent dropped.
    Factor(u32),
    /// The magnitude of the numerator of the number at this index, and then of its denominator.
    Numerator(u32),
    Denominator(u32),
    /// The magnitude of the exponent at this index, and the power.
    Exponent(u32),
    /// The call or pair at this index.
    Head(u32),
    One,
    Neg,
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Sqrt,
}

/// The buffers of the walk, kept between runs.
#[derive(Debug, Default)]
pub(super) struct Presenter {
    pub draft: Draft,
    tasks: Vec<Task>,
    /// The operands of the sum or product in hand, in reading order.
    heads: Vec<u32>,
    /// For each name of the source, its token in the draft, once it has one.
    symbols: Vec<Option<Token>>,
}

struct Source<'a> {
    code: &'a Postfix,
    tables: &'a Tables,
}

impl Source<'_> {
    #[inline]
    fn token(&self, at: u32) -> Token {
        self.code.token(at as usize)
    }

    #[inline]
    fn number(&self, at: u32) -> Number {
        self.tables.number(self.token(at)).unwrap_or(Number::ONE)
    }

    #[inline]
    fn is_negative_number(&self, at: u32) -> bool {
        match self.token(at) {
            Token::Small(_, numerator) => numerator < 0,
            Token::Big(_) => self.number(at).is_negative(),
            _ => false,
        }
    }

    #[inline]
    fn is_negative(&self, term: u32) -> bool {
        self.is_negative_number(term - u32::from(matches!(self.token(term), Token::Product(_))))
    }

    #[inline]
    fn divides(&self, factor: u32) -> bool {
        self.token(factor) == Token::Pow && self.is_negative_number(factor - 1)
    }

    /// Whether a term is a multiple of roots of numbers.
    fn is_surd(&self, term: u32) -> bool {
        let tokens = &self.code.tokens()[self.code.span(term as usize)];
        tokens.iter().take(16).all(|token| token.is_number() || matches!(token, Token::Pow | Token::Product(_)))
    }

    fn shadows(&self, constant: Constant, head: usize) -> bool {
        let tokens = &self.code.tokens()[self.code.span(head)];
        self.tables.find(constant.name()).is_some_and(|id| tokens.contains(&Token::Symbol(id)))
    }
}

impl Presenter {
    /// Fills the draft with the subexpression at `head`.
    pub fn run(&mut self, code: &Postfix, tables: &Tables, head: usize) {
        let source = Source { code, tables };
        let shadowed = [Constant::Pi, Constant::E, Constant::I].map(|constant| source.shadows(constant, head));
        self.draft.clear();
        self.symbols.clear();
        self.symbols.resize(tables.name_count(), None);
        self.tasks.push(Task::Signed(head as u32));
        while let Some(task) = self.tasks.pop() {
            let planned = self.tasks.len();
            match task {
                Task::Signed(head) | Task::Magnitude(head) => {
                    self.plan_term(&source, head, matches!(task, Task::Signed(_)))
                }
                Task::Factor(head) => {
                    if let Some(constant) = self.plan_factor(&source, head) {
                        self.draft.constant(constant, shadowed[constant as usize]);
                    }
                }
                Task::Numerator(at) => self.draft.integer(&source.number(at).split().0, false),
                Task::Denominator(at) => self.draft.integer(&source.number(at).split().1, false),
                Task::Exponent(at) => {
                    self.draft.number(&source.number(at).abs());
                    self.draft.push(Token::Pow);
                }
                Task::Head(at) => self.draft.import(source.token(at), tables),
                Task::One => self.draft.push(Token::int(1)),
                Task::Neg => self.draft.push(Token::Neg),
                Task::Add => self.draft.push(Token::Add),
                Task::Sub => self.draft.push(Token::Sub),
                Task::Mul => self.draft.push(Token::Mul),
                Task::Div => self.draft.push(Token::Div),
                Task::Pow => self.draft.push(Token::Pow),
                Task::Sqrt => self.draft.push(Token::Call(Func::Sqrt, 1)),
            }
            self.tasks[planned..].reverse();
        }
    }

    /// Lists the operands in `start..end` from the head down, which is the reading order of a sum or a product.
    #[inline]
    fn list(&mut self, source: &Source<'_>, start: usize, end: usize) {
        self.heads.clear();
        self.heads.extend(source.code.heads(start..end).map(|head| head as u32));
    }

    #[inline]
    fn plan_term(&mut self, source: &Source<'_>, head: u32, signed: bool) {
        let (start, mut end) = (source.code.left(head as usize), head + 1);
        end -= u32::from(matches!(source.token(head), Token::Product(_)));
        let coefficient = source.token(end - 1).is_number().then_some(end - 1);
        self.list(source, start, coefficient.unwrap_or(end) as usize);
        let (numerator, denominator) = coefficient.map_or(Number::ONE, |at| source.number(at)).split();

        let above = self.heads.iter().filter(|&&factor| !source.divides(factor)).map(|&factor| Task::Factor(factor));
        let mut above = coefficient.filter(|_| !numerator.is_unit()).map(Task::Numerator).into_iter().chain(above);
        self.tasks.push(above.next().unwrap_or(Task::One));
        if signed && numerator.is_negative() {
            self.tasks.push(Task::Neg);
        }
        above.for_each(|factor| self.tasks.extend([factor, Task::Mul]));

        let below = self.heads.iter().filter(|&&factor| source.divides(factor)).map(|&factor| Task::Factor(factor));
        let mut below = coefficient.filter(|_| !denominator.is_one()).map(Task::Denominator).into_iter().chain(below);
        if let Some(first) = below.next() {
            self.tasks.push(first);
            below.for_each(|factor| self.tasks.extend([factor, Task::Mul]));
            self.tasks.push(Task::Div);
        }
    }

    /// Writes or plans a factor, unless it is a constant.
    #[inline]
    fn plan_factor(&mut self, source: &Source<'_>, head: u32) -> Option<Constant> {
        match source.token(head) {
            Token::Symbol(id) => {
                let import = || self.draft.tables.import(Token::Symbol(id), source.tables);
                self.draft.code.leaf(*self.symbols[id as usize].get_or_insert_with(import));
            }
            Token::Constant(constant) => return Some(constant),
            Token::Call(Func::Exp, _) if source.token(head - 1) == Token::int(1) => return Some(Constant::E),
            Token::Sum(_) => self.plan_sum(source, head),
            Token::Pow => {
                let base = source.code.sides(head as usize).0 as u32;
                let is_plain = matches!(source.token(base), Token::Symbol(_) | Token::Sum(_) | Token::Call(..));
                let task = if is_plain { Task::Factor(base) } else { Task::Signed(base) };
                match source.token(head - 1) {
                    Token::Small(2, 1) if source.token(base) == Token::int(-1) => return Some(Constant::I),
                    Token::Small(1, -1) => self.tasks.push(task),
                    Token::Small(2, 1 | -1) => self.tasks.extend([task, Task::Sqrt]),
                    Token::Small(..) | Token::Big(_) => self.tasks.extend([task, Task::Exponent(head - 1)]),
                    _ => self.tasks.extend([task, Task::Signed(head - 1), Task::Pow]),
                }
            }
            _ => {
                self.list(source, source.code.left(head as usize), head as usize);
                self.tasks.extend(self.heads.iter().rev().map(|&argument| Task::Signed(argument)));
                self.tasks.push(Task::Head(head));
            }
        }
        None
    }

    /// The constant comes last, except in a number such as `1 + sqrt(2)`. Of two terms, a positive one leads.
    #[inline]
    fn plan_sum(&mut self, source: &Source<'_>, head: u32) {
        self.list(source, source.code.left(head as usize), head as usize);
        let is_number = self.heads.iter().all(|&term| source.is_surd(term));
        if source.token(head - 1).is_number() && !is_number {
            self.heads.rotate_left(1);
        }
        if let [first, second] = self.heads[..]
            && !is_number
            && source.is_negative(first)
            && !source.is_negative(second)
        {
            self.heads.swap(0, 1);
        }
        self.tasks.push(Task::Signed(self.heads[0]));
        for &term in &self.heads[1..] {
            self.tasks.extend([Task::Magnitude(term), if source.is_negative(term) { Task::Sub } else { Task::Add }]);
        }
    }
}
