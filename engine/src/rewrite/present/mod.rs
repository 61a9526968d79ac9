//! Normal form to written form, or straight to text.
//!
//! Each part is laid out once, after its operands, as a *fragment* of one buffer. A short operand is copied into it. A
//! long one leaves a hole, which is filled when a result is assembled, so deep input takes linear time.

mod layout;
mod notation;

use layout::Layout;
use notation::Unit;

use super::parts::{Id, Parts, Walk};
use crate::expr::{Constant, Draft, Token};

/// The longest fragment that is copied.
const SHORT: u32 = 512;

#[derive(Clone, Copy, Debug, Default)]
struct Fragment {
    start: u32,
    end: u32,
    first_hole: u32,
    end_hole: u32,
}

#[derive(Debug)]
pub(super) struct Presenter<U> {
    units: Vec<U>,
    /// For each part that was laid out, what stands where it is used.
    fragments: Vec<Fragment>,
    /// A place among the units, and the part that belongs there.
    holes: Vec<(u32, Id)>,
    /// The named parts in ascending order, each with what it stands for.
    definitions: Vec<(Id, Fragment)>,
    /// For each constant, whether a variable has its name.
    shadowed: [bool; 3],
    /// The fragments that are being assembled, each from where it goes on.
    open: Vec<Fragment>,
    /// For each name of the parts, its token in the draft that is being filled; and the names that have one.
    renamed: Vec<Option<Token>>,
    met: Vec<u32>,
}

impl<U> Default for Presenter<U> {
    fn default() -> Self {
        let (units, fragments, holes, definitions, open, renamed, met) = Default::default();
        Self { units, fragments, holes, definitions, shadowed: [false; 3], open, renamed, met }
    }
}

/// A result, or the definition of the named part of this rank.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Result(Id),
    Definition(usize),
}

impl<U: Unit> Presenter<U> {
    /// Lays out all that a walk from `roots` reached. Where `name` gives a part a name, that stands in its place.
    pub fn lay_out(&mut self, parts: &mut Parts, walk: &Walk, roots: &[Id], name: impl Fn(Id) -> Option<u32>) {
        self.units.clear();
        self.holes.clear();
        self.definitions.clear();
        self.fragments.resize(self.fragments.len().max(parts.len()), Fragment::default());
        self.shadowed = [Constant::Pi, Constant::E, Constant::I]
            .map(|constant| parts.find_symbol(constant.name()).is_some_and(|variable| walk.uses(variable) > 0));
        let mut tables = std::mem::take(&mut parts.tables);
        let mut layout = Layout { parts, tables: &mut tables, presenter: self };
        let leaves = roots.iter().filter(|&&root| root != Id::ONE && parts.items(root).is_empty());
        for &id in walk.order.iter().chain(leaves) {
            let mut fragment = layout.presenter.begin();
            layout.part(id);
            layout.presenter.end(&mut fragment);
            if let Some(name) = name(id) {
                layout.presenter.definitions.push((id, fragment));
                fragment = layout.presenter.begin();
                U::leaf(&mut layout.presenter.units, Token::Symbol(name), layout.tables);
                layout.presenter.end(&mut fragment);
            }
            layout.presenter.fragments[id.index()] = fragment;
        }
        parts.tables = tables;
    }

    #[inline(always)]
    fn begin(&self) -> Fragment {
        Fragment { start: self.units.len() as u32, first_hole: self.holes.len() as u32, ..Fragment::default() }
    }

    #[inline(always)]
    fn end(&self, fragment: &mut Fragment) {
        fragment.end = self.units.len() as u32;
        fragment.end_hole = self.holes.len() as u32;
    }

    #[inline(always)]
    fn is_named(&self, id: Id) -> bool {
        !self.definitions.is_empty() && self.definitions.binary_search_by_key(&id, |definition| definition.0).is_ok()
    }

    /// Gives the runs of units that make up a piece, in order.
    fn assemble(&mut self, piece: Piece, mut take: impl FnMut(&[U])) {
        self.open.push(match piece {
            Piece::Result(id) => self.fragments[id.index()],
            Piece::Definition(rank) => self.definitions[rank].1,
        });
        while let Some(rest) = self.open.pop() {
            if rest.first_hole == rest.end_hole {
                take(&self.units[rest.start as usize..rest.end as usize]);
                continue;
            }
            let (place, filling) = self.holes[rest.first_hole as usize];
            take(&self.units[rest.start as usize..place as usize]);
            self.open.push(Fragment { start: place, first_hole: rest.first_hole + 1, ..rest });
            self.open.push(self.fragments[filling.index()]);
        }
    }
}

impl Presenter<Token> {
    /// Fills the draft.
    pub fn write(&mut self, piece: Piece, parts: &Parts, draft: &mut Draft) {
        draft.clear();
        self.assemble(piece, |tokens| draft.code.extend_bare(tokens));
        // A name is looked up once. The list is left blank, so that a short piece costs little beside many names.
        let Self { renamed, met, .. } = self;
        let Draft { code, tables, .. } = draft;
        renamed.resize(renamed.len().max(parts.tables.name_count()), None);
        code.find_grasps(|token| match token {
            Token::Symbol(name) => *renamed[name as usize].get_or_insert_with(|| {
                met.push(name);
                tables.import(token, &parts.tables)
            }),
            Token::Small(..) => token,
            _ => tables.import(token, &parts.tables),
        });
        met.drain(..).for_each(|name| renamed[name as usize] = None);
    }
}

impl Presenter<u8> {
    /// Appends the text that the written form has.
    pub fn write(&mut self, piece: Piece, out: &mut String) {
        self.assemble(piece, |bytes| out.push_str(str::from_utf8(bytes).expect("fragments are cut between names")));
    }
}
