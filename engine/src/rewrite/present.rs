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
    /// Goes on with the innermost open term, after a compound factor.
    Resume,
    /// The magnitude of the exponent at this index, and the power.
    Exponent(u32),
    /// The call or pair at this index.
    Head(u32),
    Add,
    Sub,
    Pow,
    Sqrt,
}

/// A term that is being written: first what stands above the bar, and then what stands below.
#[derive(Clone, Copy, Debug)]
struct Term {
    /// Its factors in the source. Those before `cursor` are yet to be looked at for this side.
    start: u32,
    end: u32,
    cursor: u32,
    coefficient: Option<u32>,
    /// Where the term, the side and the last factor start in the draft.
    left: u32,
    side: u32,
    factor: u32,
    is_below: bool,
    has_bar: bool,
    /// Whether the first factor still needs its sign.
    is_negative: bool,
}

/// The buffers of the walk, kept between runs.
#[derive(Debug, Default)]
pub(super) struct Presenter {
    pub draft: Draft,
    tasks: Vec<Task>,
    open: Vec<Term>,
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

    #[inline(always)]
    fn number(&self, at: u32) -> Number {
        self.tables.number(self.token(at)).unwrap_or(Number::ONE)
    }

    #[inline(always)]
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

    #[inline(always)]
    fn divides(&self, factor: u32) -> bool {
        matches!(self.token(factor), Token::Pow) && self.is_negative_number(factor - 1)
    }

    /// Whether a term is a multiple of roots of numbers.
    fn is_surd(&self, term: u32) -> bool {
        let tokens = &self.code.tokens()[self.code.span(term as usize)];
        tokens.iter().take(16).all(|token| token.is_number() || matches!(token, Token::Pow | Token::Product(_)))
    }

    /// Whether a variable has the constant's name. `known` keeps the answers.
    fn shadows(&self, constant: Constant, head: usize, known: &mut [Option<bool>; 3]) -> bool {
        let tokens = &self.code.tokens()[self.code.span(head)];
        let scan = || self.tables.find(constant.name()).is_some_and(|id| tokens.contains(&Token::Symbol(id)));
        *known[constant as usize].get_or_insert_with(scan)
    }
}

impl Presenter {
    /// Fills the draft with the subexpression at `head`.
    pub fn run(&mut self, code: &Postfix, tables: &Tables, head: usize) {
        let source = Source { code, tables };
        let (whole, mut shadowed) = (head, [None; 3]);
        self.draft.clear();
        self.symbols.clear();
        self.symbols.resize(tables.name_count(), None);
        self.tasks.push(Task::Signed(head as u32));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Signed(head) => self.begin_term(&source, head, true),
                Task::Magnitude(head) => self.begin_term(&source, head, false),
                Task::Resume => {
                    let Some(mut term) = self.open.pop() else { continue };
                    self.join(&mut term);
                    self.write_term(&source, term);
                }
                Task::Factor(head) => {
                    let planned = self.tasks.len();
                    if let Some(constant) = self.plan_factor(&source, head) {
                        self.draft.constant(constant, source.shadows(constant, whole, &mut shadowed));
                    }
                    self.tasks[planned..].reverse();
                }
                Task::Exponent(at) => {
                    self.draft.number(&source.number(at).abs());
                    self.draft.code.push_binary(Token::Pow);
                }
                Task::Head(at) => self.draft.import(source.token(at), tables),
                Task::Add => self.draft.code.push_binary(Token::Add),
                Task::Sub => self.draft.code.push_binary(Token::Sub),
                Task::Pow => self.draft.code.push_binary(Token::Pow),
                Task::Sqrt => self.draft.push(Token::Call(Func::Sqrt, 1)),
            }
        }
    }

    /// Lists the operands in `start..end` from the head down, which is the reading order of a sum or a product.
    #[inline]
    fn list(&mut self, source: &Source<'_>, start: usize, end: usize) {
        self.heads.clear();
        self.heads.extend(source.code.heads(start..end).map(|head| head as u32));
    }

    #[inline(always)]
    fn begin_term(&mut self, source: &Source<'_>, head: u32, signed: bool) {
        let end = head + u32::from(!matches!(source.token(head), Token::Product(_)));
        let coefficient = source.token(end - 1).is_number().then_some(end - 1);
        let (start, end, left) =
            (source.code.left(head as usize) as u32, coefficient.unwrap_or(end), self.draft.code.len() as u32);
        let mut term = Term {
            start,
            end,
            cursor: end,
            coefficient,
            left,
            side: left,
            factor: left,
            is_below: false,
            has_bar: false,
            is_negative: false,
        };
        if let Some(at) = coefficient {
            let (numerator, denominator) = source.number(at).split();
            (term.is_negative, term.has_bar) = (signed && numerator.is_negative(), !denominator.is_one());
            if !numerator.is_unit() {
                self.draft.integer(&numerator, std::mem::take(&mut term.is_negative));
            }
        }
        self.write_term(source, term);
    }

    /// Writes variables and their whole powers at once, and leaves the term open at any other factor.
    #[inline(always)]
    fn write_term(&mut self, source: &Source<'_>, mut term: Term) {
        loop {
            while term.cursor > term.start {
                let head = term.cursor - 1;
                (term.cursor, term.factor) = (source.code.left(head as usize) as u32, self.draft.code.len() as u32);
                if source.divides(head) != term.is_below {
                    term.has_bar = true;
                    continue;
                }
                match source.code.tokens()[term.cursor as usize..=head as usize] {
                    [Token::Symbol(id)] | [Token::Symbol(id), Token::Small(1, -1), Token::Pow] => {
                        self.symbol(source, id)
                    }
                    [Token::Symbol(id), Token::Small(1, exponent @ -0x7fff_ffff..), Token::Pow] => {
                        self.symbol(source, id);
                        self.draft.code.leaf(Token::int(exponent.abs()));
                        self.draft.code.close(Token::Pow, term.factor as usize);
                    }
                    _ => {
                        self.open.push(term);
                        return self.tasks.extend([Task::Resume, Task::Factor(head)]);
                    }
                }
                self.join(&mut term);
            }
            if term.is_below {
                return self.draft.code.close(Token::Div, term.left as usize);
            } else if self.draft.code.len() == term.left as usize {
                self.draft.integer(&Number::ONE, std::mem::take(&mut term.is_negative));
            }
            if !term.has_bar {
                return;
            }
            (term.is_below, term.cursor, term.side) = (true, term.end, self.draft.code.len() as u32);
            if let Some(denominator) =
                term.coefficient.map(|at| source.number(at).split().1).filter(|number| !number.is_one())
            {
                self.draft.integer(&denominator, false);
            }
        }
    }

    /// Joins the factor just written to those before it, or gives it the sign.
    #[inline(always)]
    fn join(&mut self, term: &mut Term) {
        if term.factor > term.side {
            self.draft.code.close(Token::Mul, term.side as usize);
        } else if std::mem::take(&mut term.is_negative) {
            self.draft.code.close(Token::Neg, term.side as usize);
        }
    }

    #[inline(always)]
    fn symbol(&mut self, source: &Source<'_>, id: u32) {
        let import = || self.draft.tables.import(Token::Symbol(id), source.tables);
        self.draft.code.leaf(*self.symbols[id as usize].get_or_insert_with(import));
    }

    /// Writes or plans a factor, unless it is a constant.
    #[inline]
    fn plan_factor(&mut self, source: &Source<'_>, head: u32) -> Option<Constant> {
        match source.token(head) {
            Token::Symbol(id) => self.symbol(source, id),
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
