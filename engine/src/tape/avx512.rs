//! Quotients and square roots on AVX-512, whose one divider is far slower than its multipliers.
//!
//! The divider takes some vectors of a group while the multipliers take the others, by Newton's method from the
//! processor's estimate of 14 bits. Its last correction is added once too large and once too small. If both sums round
//! to the same double, so does the true value between them (Ziv's test), and the result has the divider's own bits.
//! An overflow or a NaN fails that test, and operands that could underflow are ruled out.

use std::arch::x86_64::{__m512d, _CMP_EQ_OQ, _CMP_GE_OQ};

use pulp::x86::V4;
use pulp::{Simd, cast};

use super::vectors::{Group, Unit, VECTORS};

/// The vectors of a group that go to the divider.
const DIVIDED: usize = 3;

/// From here up, no residual or correction is subnormal.
const LEAST: f64 = 1e-270;

/// More than the relative errors of the last corrections, which are 2^-41 and 2^-26.
const QUOTIENT_DOUBT: f64 = 1.0 / (1u64 << 38) as f64;
const ROOT_DOUBT: f64 = 1.0 / (1u64 << 24) as f64;

/// A bit for each lane.
const ALL_LANES: u8 = u8::MAX;

#[derive(Clone, Copy)]
pub(super) struct Avx512(pub V4);

impl Avx512 {
    /// The rounded sum, and which of `lanes` are sure of it.
    #[inline(always)]
    fn corrected(self, value: __m512d, correction: __m512d, doubt: f64, lanes: u8) -> (__m512d, u8) {
        let f = self.0.avx512f;
        let over = f._mm512_fmadd_pd(correction, f._mm512_set1_pd(1.0 + doubt), value);
        let under = f._mm512_fmadd_pd(correction, f._mm512_set1_pd(1.0 - doubt), value);
        (over, f._mm512_mask_cmp_pd_mask::<_CMP_EQ_OQ>(lanes, over, under))
    }

    #[inline(always)]
    fn quotient(self, a: __m512d, b: __m512d, lanes: u8) -> (__m512d, u8) {
        const LESSER_MAGNITUDE: i32 = 0b1010;
        let f = self.0.avx512f;
        let estimate = f._mm512_rcp14_pd(b);
        let error = f._mm512_fnmadd_pd(b, estimate, f._mm512_set1_pd(1.0));
        let reciprocal = f._mm512_fmadd_pd(estimate, f._mm512_fmadd_pd(error, error, error), estimate);
        let quotient = f._mm512_mul_pd(a, reciprocal);
        let correction = f._mm512_mul_pd(f._mm512_fnmadd_pd(b, quotient, a), reciprocal);
        let least = self.0.avx512dq._mm512_range_pd::<LESSER_MAGNITUDE>(a, quotient);
        let lanes = f._mm512_mask_cmp_pd_mask::<_CMP_GE_OQ>(lanes, least, f._mm512_set1_pd(LEAST));
        self.corrected(quotient, correction, QUOTIENT_DOUBT, lanes)
    }

    /// Goldschmidt's step gives 27 bits of the root and of half its reciprocal, and Newton's doubles those of the root.
    #[inline(always)]
    fn root(self, x: __m512d, lanes: u8) -> (__m512d, u8) {
        let f = self.0.avx512f;
        let half = f._mm512_set1_pd(0.5);
        let estimate = f._mm512_rsqrt14_pd(x);
        let (root, slope) = (f._mm512_mul_pd(x, estimate), f._mm512_mul_pd(half, estimate));
        let error = f._mm512_fnmadd_pd(root, slope, half);
        let (root, slope) = (f._mm512_fmadd_pd(root, error, root), f._mm512_fmadd_pd(slope, error, slope));
        let root = f._mm512_fmadd_pd(f._mm512_fnmadd_pd(root, root, x), slope, root);
        let correction = f._mm512_mul_pd(f._mm512_fnmadd_pd(root, root, x), slope);
        let lanes = f._mm512_mask_cmp_pd_mask::<_CMP_GE_OQ>(lanes, x, f._mm512_set1_pd(LEAST));
        self.corrected(root, correction, ROOT_DOUBT, lanes)
    }
}

impl Unit for Avx512 {
    type Simd = V4;

    #[inline(always)]
    fn simd(self) -> V4 {
        self.0
    }

    #[inline(always)]
    fn quotients(self, mut a: Group<V4>, b: Group<V4>) -> Option<Group<V4>> {
        let mut sure = ALL_LANES;
        for at in 0..DIVIDED {
            a[at] = self.0.div_f64s(a[at], b[at]);
        }
        for at in DIVIDED..VECTORS {
            let (quotient, lanes) = self.quotient(cast(a[at]), cast(b[at]), sure);
            (a[at], sure) = (cast(quotient), lanes);
        }
        (sure == ALL_LANES).then_some(a)
    }

    #[inline(always)]
    fn roots(self, mut x: Group<V4>) -> Option<Group<V4>> {
        let mut sure = ALL_LANES;
        for vector in &mut x[..DIVIDED] {
            *vector = self.0.sqrt_f64s(*vector);
        }
        for vector in &mut x[DIVIDED..] {
            let (root, lanes) = self.root(cast(*vector), sure);
            (*vector, sure) = (cast(root), lanes);
        }
        (sure == ALL_LANES).then_some(x)
    }
}
