//! A sheet of triangulations in SVG.

use std::f64::consts::TAU;

use super::Triangulations;
use crate::error::{Error, Result};
use crate::print::svg::{ACCENT, Canvas, INK, TINT};

const MOST_PICTURES: u64 = 500;
const MOST_SIDES: usize = 200;
const MOST_VERTICES: u64 = 6000;

impl Triangulations {
    /// Draws those that are left on one SVG sheet, with numbered vertices.
    ///
    /// # Errors
    ///
    /// If the sheet would be too large to read: above 500 pictures, 200 sides, or 6,000 vertices in all.
    pub fn to_svg(mut self) -> Result<String> {
        let count = self.remaining().unwrap_or(u64::MAX);
        let (columns, mut canvas, mut cell) = ((count as f64).sqrt().ceil().clamp(1.0, 12.0), Canvas::default(), 1.0);
        let mut drawn = 0.0f64;
        while let Some(triangulation) = self.advance() {
            let sides = triangulation.sides();
            check_size(count, sides)?;
            let radius = (4.2 * sides as f64).max(if count == 1 { 140.0 } else { 52.0 });
            cell = 2.0 * radius + 64.0;
            let centre = ((drawn % columns + 0.5) * cell, ((drawn / columns).floor() + 0.5) * cell);
            // The closing side, from the last vertex to the first, lies level at the bottom.
            let place = |vertex: u32, distance: f64| {
                let (sin, cos) = libm::sincos(TAU * (f64::from(vertex) - 0.5) / sides as f64);
                (centre.0 - distance * sin, centre.1 + distance * cos)
            };
            canvas.polygon(&(1..=sides as u32).map(|vertex| place(vertex, radius)).collect::<Vec<_>>(), TINT, INK);
            triangulation.diagonals().for_each(|[a, b]| canvas.line(place(a, radius), place(b, radius), ACCENT));
            (1..=sides as u32).for_each(|vertex| canvas.text(place(vertex, radius + 14.0), &vertex.to_string(), INK));
            drawn += 1.0;
        }
        Ok(canvas.finish((columns * cell, (drawn / columns).ceil().max(1.0) * cell)))
    }
}

fn check_size(count: u64, sides: usize) -> Result<()> {
    let most = MOST_PICTURES.min(MOST_VERTICES / sides as u64);
    if sides > MOST_SIDES {
        Err(Error::unsupported(format!(
            "a polygon of over {MOST_SIDES} sides is too large to read; list its diagonals instead"
        )))
    } else if count > most {
        Err(Error::unsupported(format!(
            "a sheet of over {most} pictures is too large to read; draw one, a sample or a shard"
        )))
    } else {
        Ok(())
    }
}
