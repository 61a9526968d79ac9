//! The steps as arrows, beside the grid of the numbers of paths.

use super::{Counts, Lattice, Region};
use crate::error::{Error, Result};
use crate::print::svg::{ACCENT, Canvas, FAINT, INK, Point, TINT};

const MOST_POINTS: i64 = 40;
const MOST_CHARACTERS: usize = 30;
const MARGIN: f64 = 48.0;

impl Lattice {
    /// Draws the steps with their weights, and a table of this lattice's counts, as SVG.
    ///
    /// # Errors
    ///
    /// Unless there are two dimensions, at most 40 points along each, and at most 30 characters in each count.
    pub fn to_svg(&self, counts: &Counts) -> Result<String> {
        let (&[last_x, last_y], 2) = (&counts.corner[..], self.dimension) else {
            return Err(Error::unsupported("only a lattice in two dimensions can be drawn"));
        };
        let labels: Vec<String> = counts.values.iter().map(ToString::to_string).collect();
        let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(1);
        if last_x.max(last_y) >= MOST_POINTS || longest > MOST_CHARACTERS {
            return Err(Error::unsupported("the table is too large to read as a picture; choose a smaller one"));
        }
        let mut canvas = Canvas::default();
        let (left, steps_height) = self.draw_steps(&mut canvas);
        let cell = ((Canvas::text_width(longest) + 22.0).max(52.0), 52.0);
        let place = |x: i64, y: i64| (left + (x as f64 + 0.5) * cell.0, MARGIN + (last_y - y) as f64 * cell.1);
        let tick = |axis: &str, at: i64| if at == 0 { format!("{axis} = 0") } else { at.to_string() };
        for x in 0..=last_x {
            canvas.line(place(x, 0), place(x, last_y), FAINT);
            canvas.text((place(x, 0).0, place(x, 0).1 + 30.0), &tick("x", x), ACCENT);
        }
        for y in 0..=last_y {
            canvas.line(place(0, y), place(last_x, y), FAINT);
            canvas.text((left - 20.0, place(0, y).1), &tick("y", y), ACCENT);
        }
        if counts.region == Region::BelowDiagonal {
            canvas.line(place(0, 0), place(last_x.min(last_y), last_x.min(last_y)), ACCENT);
        }
        for ((x, y), label) in (0..=last_x).flat_map(|x| (0..=last_y).map(move |y| (x, y))).zip(&labels) {
            if counts.region == Region::Everywhere || y <= x {
                let (centre, half) = (place(x, y), Canvas::text_width(label.chars().count()) / 2.0 + 5.0);
                canvas.polygon(
                    &[(-half, -10.0), (half, -10.0), (half, 10.0), (-half, 10.0)]
                        .map(|(dx, dy)| (centre.0 + dx, centre.1 + dy)),
                    TINT,
                    FAINT,
                );
                canvas.text(centre, label, INK);
            }
        }
        Ok(canvas.finish((
            left + (last_x + 1) as f64 * cell.0 + MARGIN / 2.0,
            steps_height.max(place(0, 0).1 + MARGIN + 4.0),
        )))
    }

    /// Gives the width and the height that they take.
    fn draw_steps(&self, canvas: &mut Canvas) -> Point {
        let range = |axis: usize| {
            self.steps.iter().fold((0.0f64, 0.0f64), |(low, high), step| {
                (low.min(step.0[axis] as f64), high.max(step.0[axis] as f64))
            })
        };
        let ((low_x, high_x), (low_y, high_y)) = (range(0), range(1));
        let labels: Vec<_> = self
            .steps
            .iter()
            .map(|(step, weight)| format!("{} × {}", weight.view().excerpt(), super::show(step)))
            .collect();
        let half_label = Canvas::text_width(labels.iter().map(|label| label.chars().count()).max().unwrap_or(0)) / 2.0;
        let (unit, margin) = ((240.0 / (high_x - low_x).max(high_y - low_y)).min(90.0), 2.0 * half_label + 16.0);
        let left = if low_x < 0.0 { margin } else { half_label + 12.0 };
        let place = |x: f64, y: f64| (left + (x - low_x) * unit, MARGIN + (high_y - y) * unit);
        for ((step, _), label) in self.steps.iter().zip(&labels) {
            let (x, y) = (step[0] as f64, step[1] as f64);
            let tip = place(x, y);
            canvas.arrow(place(0.0, 0.0), tip, ACCENT);
            // A label stands above or below its tip, where no longer arrow in the same direction runs through it.
            let beside = if y == 0.0 {
                0.0
            } else {
                step[0].signum() as f64 * (Canvas::text_width(label.chars().count()) / 2.0 + 4.0)
            };
            canvas.text(
                (
                    tip.0 + beside,
                    tip.1
                        + if y > 0.0 && x == 0.0 {
                            -12.0
                        } else if y > 0.0 {
                            4.0
                        } else {
                            15.0
                        },
                ),
                label,
                INK,
            );
        }
        (place(high_x, 0.0).0 + margin + MARGIN, place(0.0, low_y).1 + MARGIN)
    }
}
