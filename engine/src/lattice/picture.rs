//! The steps as arrows, beside the grid of the numbers of paths. In three dimensions there is a grid for each `z`.

use super::{Counts, Lattice, Region, show};
use crate::error::{Error, Result};
use crate::print::svg::{ACCENT, Canvas, FAINT, INK, Point, TINT};

const MOST_POINTS: i64 = 40;
const MOST_LAYERS: i64 = 12;
const MOST_CHARACTERS: usize = 30;
const MARGIN: f64 = 48.0;
const ROW_HEIGHT: f64 = 52.0;

/// Where a unit along each axis goes on the page, to the right and up. The third is foreshortened, at an angle that keeps
/// short steps apart.
const AXES: [Point; 3] = [(1.0, 0.0), (0.0, 1.0), (-0.62, -0.38)];

impl Lattice {
    /// Draws the steps with their weights, and a table of this lattice's counts, as SVG.
    ///
    /// # Errors
    ///
    /// With more than three dimensions, more than 40 points along `x` or `y` or 12 along `z`, or more than 30 characters
    /// in a count.
    pub fn to_svg(&self, counts: &Counts) -> Result<String> {
        if self.dimension > AXES.len() || counts.corner.len() != self.dimension {
            return Err(Error::unsupported("only a lattice in up to three dimensions can be drawn"));
        }
        let [last_x, last_y, last_z] = [0, 1, 2].map(|axis| counts.corner.get(axis).copied().unwrap_or(0));
        let labels: Vec<String> = counts.values.iter().map(ToString::to_string).collect();
        let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(1);
        if last_x.max(last_y) >= MOST_POINTS || last_z >= MOST_LAYERS || longest > MOST_CHARACTERS {
            return Err(Error::unsupported("the table is too large to read as a picture; choose a smaller one"));
        }
        let mut canvas = Canvas::default();
        let (mut left, steps_height) = self.draw_steps(&mut canvas);
        let column_width = (Canvas::text_width(longest) + 22.0).max(ROW_HEIGHT);
        let width = (last_x + 1) as f64 * column_width;
        for z in 0..=last_z {
            let grid =
                Grid { left, column_width, last: [last_x, last_y], has_y: self.dimension > 1, region: counts.region };
            grid.draw(&mut canvas, labels.iter().skip(z as usize).step_by(last_z as usize + 1));
            if self.dimension == 3 {
                canvas.text((left + width / 2.0, MARGIN - 28.0), &format!("z = {z}"), ACCENT);
            }
            left += width + 1.5 * MARGIN;
        }
        Ok(canvas.finish((left - MARGIN, steps_height.max(2.0 * MARGIN + last_y as f64 * ROW_HEIGHT + 4.0))))
    }

    /// Gives the width and the height that they take.
    fn draw_steps(&self, canvas: &mut Canvas) -> Point {
        let projected = |step: &[f64]| {
            step.iter()
                .zip(AXES)
                .fold((0.0, 0.0), |sum, (length, axis)| (sum.0 + length * axis.0, sum.1 + length * axis.1))
        };
        let steps =
            Vec::from_iter(self.steps.iter().map(|step| Vec::from_iter(step.0.iter().map(|&length| length as f64))));
        // In space, each axis is drawn a little beyond the steps, and each step stands on its shadow in the plane `y = 0`.
        let axis_end = |axis: usize| {
            let mut end = vec![0.0; 3];
            end[axis] = steps.iter().map(|step| step[axis]).fold(1.0, f64::max) * 1.7;
            end
        };
        let axes = Vec::from_iter((0..3).filter(|_| self.dimension == 3).map(axis_end));
        let shadow = |step: &[f64]| [[step[0], 0.0, step[2]], [step[0], 0.0, 0.0], [0.0, 0.0, step[2]]];
        let shadows = steps.iter().filter(|_| self.dimension == 3).flat_map(|step| shadow(step)).map(Vec::from);
        let points = Vec::from_iter(steps.iter().chain(&axes).cloned().chain(shadows).map(|point| projected(&point)));
        let range = |part: fn(&Point) -> f64| {
            points.iter().map(part).fold((0.0f64, 0.0f64), |(low, high), at| (low.min(at), high.max(at)))
        };
        let (low_x, high_x) = range(|point| point.0);
        let (low_y, high_y) = range(|point| point.1);

        let labels = Vec::from_iter(
            self.steps.iter().map(|(step, weight)| format!("{} × {}", weight.view().excerpt(), show(step))),
        );
        let half_width = |label: &String| Canvas::text_width(label.chars().count()) / 2.0;
        let half_label = labels.iter().map(half_width).fold(0.0, f64::max);
        let unit = (if self.dimension == 3 { 340.0 } else { 240.0 } / (high_x - low_x).max(high_y - low_y)).min(90.0);
        let margin = 2.0 * half_label + 16.0;
        let left = if low_x < 0.0 { margin } else { half_label + 12.0 };
        let on_page = |(x, y): Point| (left + (x - low_x) * unit, MARGIN + (high_y - y) * unit);
        let place = |point: &[f64]| on_page(projected(point));
        for (end, name) in axes.iter().zip(["x", "y", "z"]) {
            canvas.line(place(&[]), place(end), FAINT);
            canvas.text((place(end).0 + 8.0, place(end).1 + 8.0), name, INK);
        }
        for step in steps.iter().filter(|_| self.dimension == 3) {
            let [foot, along_x, along_z] = shadow(step);
            [&step[..], &along_x, &along_z].into_iter().for_each(|end| canvas.line(place(&foot), place(end), FAINT));
        }
        for (step, label) in steps.iter().zip(&labels) {
            let ((x, y), tip) = (projected(step), place(step));
            canvas.arrow(place(&[]), tip, ACCENT);
            // A label stands where no longer arrow in the same direction runs through it.
            let beside = if y == 0.0 || x == 0.0 { 0.0 } else { x.signum() * (half_width(label) + 4.0) };
            let below = match (y > 0.0, x == 0.0) {
                (true, true) => -12.0,
                (true, false) => 4.0,
                (false, _) => 15.0,
            };
            canvas.text((tip.0 + beside, tip.1 + below), label, INK);
        }
        (on_page((high_x, 0.0)).0 + margin + MARGIN, on_page((0.0, low_y)).1 + MARGIN)
    }
}

/// The counts in one plane.
struct Grid {
    left: f64,
    column_width: f64,
    last: [i64; 2],
    has_y: bool,
    region: Region,
}

impl Grid {
    fn draw<'a>(&self, canvas: &mut Canvas, labels: impl Iterator<Item = &'a String>) {
        let [last_x, last_y] = self.last;
        let place = |x: i64, y: i64| {
            (self.left + (x as f64 + 0.5) * self.column_width, MARGIN + (last_y - y) as f64 * ROW_HEIGHT)
        };
        let tick = |axis: &str, at: i64| if at == 0 { format!("{axis} = 0") } else { at.to_string() };
        for x in 0..=last_x {
            canvas.line(place(x, 0), place(x, last_y), FAINT);
            canvas.text((place(x, 0).0, place(x, 0).1 + 30.0), &tick("x", x), ACCENT);
        }
        for y in 0..=last_y {
            canvas.line(place(0, y), place(last_x, y), FAINT);
            if self.has_y {
                canvas.text((self.left - 20.0, place(0, y).1), &tick("y", y), ACCENT);
            }
        }
        if self.region == Region::BelowDiagonal {
            canvas.line(place(0, 0), place(last_x.min(last_y), last_x.min(last_y)), ACCENT);
        }
        for ((x, y), label) in (0..=last_x).flat_map(|x| (0..=last_y).map(move |y| (x, y))).zip(labels) {
            if self.region == Region::Everywhere || y <= x {
                let (centre, half) = (place(x, y), Canvas::text_width(label.chars().count()) / 2.0 + 5.0);
                let corners = [(-half, -10.0), (half, -10.0), (half, 10.0), (-half, 10.0)];
                canvas.polygon(&corners.map(|(dx, dy)| (centre.0 + dx, centre.1 + dy)), TINT, FAINT);
                canvas.text(centre, label, INK);
            }
        }
    }
}
