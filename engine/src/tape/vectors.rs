//! Arithmetic on several vectors at once, in the processor's registers.

use pulp::Simd;

use super::fused::Lanes;

/// So many fit the registers of any processor.
pub(super) const VECTORS: usize = 8;

pub(super) type Group<S> = [<S as Simd>::f64s; VECTORS];

/// An instruction set, with what it can do in a way of its own.
pub(super) trait Unit: Copy {
    type Simd: Simd;

    fn simd(self) -> Self::Simd;

    /// The quotients, if it has a faster way to them.
    #[inline(always)]
    fn quotients(self, _: Group<Self::Simd>, _: Group<Self::Simd>) -> Option<Group<Self::Simd>> {
        None
    }

    /// The same for square roots.
    #[inline(always)]
    fn roots(self, _: Group<Self::Simd>) -> Option<Group<Self::Simd>> {
        None
    }
}

#[derive(Clone, Copy)]
pub(super) struct Portable<S>(pub S);

impl<S: Simd> Unit for Portable<S> {
    type Simd = S;

    #[inline(always)]
    fn simd(self) -> S {
        self.0
    }
}

#[derive(Clone, Copy)]
pub(super) struct Vectors<U: Unit>(U, Group<U::Simd>);

impl<U: Unit> Vectors<U> {
    #[inline(always)]
    pub fn load(unit: U, values: &[f64], group: usize) -> Self {
        Self(unit, U::Simd::as_simd_f64s(values).0.as_chunks().0[group])
    }

    #[inline(always)]
    pub fn store(self, values: &mut [f64], group: usize) {
        U::Simd::as_mut_simd_f64s(values).0.as_chunks_mut().0[group] = self.1;
    }
}

/// A closure would not be compiled for the instruction set unless it were inlined, so the loop is written out.
macro_rules! lanewise {
    ($first:ident.$method:ident($($second:ident)?)) => {{
        let mut result = $first;
        for at in 0..VECTORS {
            result.1[at] = $first.0.simd().$method($first.1[at] $(, $second.1[at])?);
        }
        result
    }};
}

impl<U: Unit> Lanes for Vectors<U> {
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        lanewise!(self.add_f64s(other))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        lanewise!(self.sub_f64s(other))
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        lanewise!(self.mul_f64s(other))
    }

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        match self.0.quotients(self.1, other.1) {
            Some(quotients) => Self(self.0, quotients),
            None => lanewise!(self.div_f64s(other)),
        }
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        match self.0.roots(self.1) {
            Some(roots) => Self(self.0, roots),
            None => lanewise!(self.sqrt_f64s()),
        }
    }
}
