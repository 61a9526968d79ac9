//! Aberth's iteration: Newton's step for each point, with the others taken out as if they were roots.
//!
//! The iteration is not trusted. The points are exact balls, which `discs` checks.

use super::discs::value_at;
use super::doubles::Point;
use crate::cost;
use crate::error::Result;
use crate::numeric::radius::Radius;
use crate::numeric::{Arithmetic, Complex};

/// The pull of the other points only corrects a step that is nearly right, so it needs few bits.
const PULL_BITS: usize = 62;

/// Moves each point until its value is lost in the rounding error. Near a cluster a sweep gains only a bit or so.
/// It gives a bound on the value at each point that came to rest so.
pub(super) fn iterate(
    polynomial: &[Complex],
    points: &mut [Complex],
    work: &Arithmetic<'_>,
) -> Result<Vec<Option<Radius>>> {
    let mut values = vec![None; points.len()];
    let mut shadows: Vec<_> = points.iter().map(Point::near).collect();
    let derivative: Vec<_> =
        (1..).zip(polynomial.iter().skip(1)).map(|(k, c)| work.mul(c, &Complex::whole(k))).collect();
    let mut moving: Vec<usize> = (0..points.len()).collect();
    for _ in 0..work.precision + 2 * points.len() {
        for index in std::mem::take(&mut moving) {
            let z = &points[index];
            let (value, error) = value_at(polynomial, z, work)?;
            if value.upper() <= error.scaled(1) {
                values[index] = Some(value.upper() + error);
                continue;
            }
            let (slope, _) = value_at(&derivative, z, work)?;
            let divisor = work.sub(&slope, &work.mul(&value, &pull(index, points, &shadows, work)?)).midpoint();
            if divisor.is_exact_zero() {
                continue;
            }
            let step = work.div(&value, &divisor)?;
            // A step below the last place cannot be taken.
            if step.upper() > z.upper() * Radius::power_of_two(2 - work.precision as i64) {
                moving.push(index);
            }
            points[index] = work.sub(z, &step).midpoint();
            shadows[index] = Point::near(&points[index]);
        }
    }
    Ok(values)
}

/// The sum of `1/(z - w)` over the other points `w`. Their `shadows` in doubles serve for all but the near ones.
fn pull(index: usize, points: &[Complex], shadows: &[Option<Point>], work: &Arithmetic<'_>) -> Result<Complex> {
    let rough = work.with_precision(PULL_BITS);
    work.budget.spend(cost::COPY * points.len() as u64)?;
    let mut far = Point::default();
    let mut near = Complex::ZERO;
    for (other, &shadow) in points.iter().zip(shadows) {
        if let Some(gap) = shadows[index].zip(shadow).and_then(|(z, w)| z.gap(w)) {
            far = far + gap.recip();
        } else if let gap = rough.sub(&points[index], other)
            && !gap.is_exact_zero()
        {
            near = rough.add(&near, &rough.div(&Complex::ONE, &gap)?);
        }
    }
    Ok(rough.add(&near, &far.to_ball()).midpoint())
}
