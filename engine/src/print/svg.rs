//! A drawing surface that writes SVG.

use super::put;

pub(crate) type Point = (f64, f64);

pub(crate) const INK: &str = "#1f2933";
pub(crate) const ACCENT: &str = "#1f6feb";
pub(crate) const FAINT: &str = "#c4ccd6";
pub(crate) const TINT: &str = "#eef4fd";

#[derive(Debug, Default)]
pub(crate) struct Canvas {
    body: String,
}

impl Canvas {
    pub fn line(&mut self, from: Point, to: Point, colour: &str) {
        let ((x1, y1), (x2, y2)) = (from, to);
        put!(&mut self.body, "<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"{colour}\"/>\n");
    }

    pub fn arrow(&mut self, from: Point, to: Point, colour: &str) {
        let length = libm::hypot(to.0 - from.0, to.1 - from.1);
        let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        let barb = |side: f64| (to.0 - 9.0 * dx + side * dy, to.1 - 9.0 * dy - side * dx);
        self.line(from, to, colour);
        self.polygon(&[to, barb(3.5), barb(-3.5)], colour, colour);
    }

    pub fn polygon(&mut self, corners: &[Point], fill: &str, stroke: &str) {
        let points: Vec<_> = corners.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        put!(&mut self.body, "<polygon points=\"{}\" fill=\"{fill}\" stroke=\"{stroke}\"/>\n", points.join(" "));
    }

    /// Text centred on a point.
    pub fn text(&mut self, (x, y): Point, text: &str, colour: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        put!(&mut self.body, "<text x=\"{x:.1}\" y=\"{:.1}\" fill=\"{colour}\">{text}</text>\n", y + 4.2);
    }

    /// About how wide [`Self::text`] sets so many characters.
    pub fn text_width(characters: usize) -> f64 {
        7.7 * characters as f64
    }

    pub fn finish(self, (width, height): Point) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\" \
             stroke-width=\"1.3\" stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>",
            self.body
        )
    }
}
