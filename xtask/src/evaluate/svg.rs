//! The little of SVG that the two figures need.

use std::fmt::Write;

pub(super) type Point = (f64, f64);

/// Okabe and Ito's colours, which most colour-blind readers can tell apart.
pub(super) const ORANGE: &str = "#e69f00";
pub(super) const SKY: &str = "#56b4e9";
pub(super) const GREEN: &str = "#009e73";
pub(super) const BLUE: &str = "#0072b2";
pub(super) const RED: &str = "#d55e00";
pub(super) const PINK: &str = "#cc79a7";
pub(super) const INK: &str = "#222";

/// A picture on white, so that it reads on a dark page too.
pub(super) struct Svg(String);

fn escaped(text: &str) -> String {
    wayweave::text::printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The data of a path through `points`.
pub(super) fn through(points: impl IntoIterator<Item = Point>) -> String {
    let mut data = String::new();
    for (x, y) in points {
        let command = if data.is_empty() { 'M' } else { ' ' };
        let _ = write!(data, "{command}{x:.1} {y:.1}");
    }
    data
}

impl Svg {
    pub(super) fn new((width, height): Point, title: &str) -> Self {
        Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
             width=\"{width}\" height=\"{height}\" role=\"img\" font-family=\"sans-serif\" \
             font-size=\"13\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
            escaped(title)
        ))
    }

    pub(super) fn path(&mut self, data: &str, colour: &str, width: f64) {
        let _ = writeln!(
            self.0,
            r#"<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#
        );
    }

    /// Round dots, each a stroke of no length.
    pub(super) fn dots(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        colour: &str,
        size: f64,
    ) {
        let data: String = points.into_iter().map(|point| through([point]) + "h0").collect();
        self.path(&data, colour, size);
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub(super) fn text(&mut self, (x, y): Point, anchor: &str, text: &str) {
        let _ = writeln!(
            self.0,
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{INK}">{}</text>"#,
            escaped(text)
        );
    }

    /// Draws with everything outside the top left `width` by `height` cut off.
    pub(super) fn clipped(&mut self, (width, height): Point, draw: impl FnOnce(&mut Self)) {
        let _ = writeln!(self.0, r#"<svg width="{width}" height="{height}">"#);
        draw(self);
        self.0 += "</svg>\n";
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

#[test]
fn a_name_stays_text() {
    let mut svg = Svg::new((1.0, 1.0), "<script>");
    svg.text((0.0, 0.0), "start", "R&D </text><script>");
    let svg = svg.finish();
    assert!(!svg.contains("<script") && svg.contains("R&amp;D &lt;/text&gt;"), "{svg}");
}
