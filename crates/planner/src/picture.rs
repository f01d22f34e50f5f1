//! What the maps in SVG share: a projection, colours, streets, a legend, a scale and a frame.

use std::fmt::Write;

use wayweave_core::{Coord, EdgeKind, Streets};

use crate::support::text::{distance, printable};

/// The longer side of the map, the least of either side, and the height of the title, in pixels.
const SIDE: f64 = 1000.0;
const MIN_SIDE: f64 = 640.0;
const TITLE: f64 = 44.0;
/// About how wide a character is, as a part of the size of its font.
const CHARACTER_WIDTH: f64 = 0.58;
/// From the best class to the worst. Lightness rises steadily, so the order needs no colour vision.
const RAMP: [[f64; 3]; 3] = [[34.0, 104.0, 168.0], [88.0, 190.0, 184.0], [226.0, 240.0, 170.0]];

/// From degrees to pixels.
pub(crate) struct Viewport {
    centre: Coord,
    /// Pixels in a metre.
    pub(crate) zoom: f64,
    size: [f64; 2],
}

impl Viewport {
    pub(crate) fn around(origin: Coord, points: impl Iterator<Item = Coord>) -> Self {
        let scale = origin.scale();
        let [west, south, east, north] =
            points.fold([-200.0, -200.0, 200.0, 200.0], |all, point| {
                let (x, y) = origin.delta(point);
                let (x, y) = (x as f64 * scale.0, y as f64 * scale.1);
                [x.min(all[0]), y.min(all[1]), x.max(all[2]), y.max(all[3])]
            });
        let span = [east - west, north - south].map(|metres| metres * 1.12);
        let zoom = SIDE / span[0].max(span[1]);
        let size = span.map(|metres| (metres * zoom).round().max(MIN_SIDE));
        Self { centre: origin.moved(west.midpoint(east), south.midpoint(north)), zoom, size }
    }

    pub(crate) fn pixel(&self, point: Coord) -> [f64; 2] {
        let ((x, y), scale) = (self.centre.delta(point), self.centre.scale());
        let offset = [x as f64 * scale.0, -y as f64 * scale.1];
        [0, 1].map(|axis| self.size[axis] / 2.0 + offset[axis] * self.zoom)
    }

    pub(crate) fn shows(&self, point: Coord) -> bool {
        self.pixel(point).iter().zip(self.size).all(|(at, size)| (0.0..size).contains(at))
    }

    /// Adds a line to a path, without the points that are too close to the last to be seen.
    pub(crate) fn draw(&self, path: &mut String, line: impl Iterator<Item = Coord>) {
        let (mut line, mut last) =
            (line.map(|point| self.pixel(point)).peekable(), None::<[f64; 2]>);
        while let Some([x, y]) = line.next() {
            if line.peek().is_none() || last.is_none_or(|at| (x - at[0]).hypot(y - at[1]) > 0.7) {
                write!(path, "{}{x:.1},{y:.1}", if last.is_none() { 'M' } else { ' ' }).ok();
                last = Some([x, y]);
            }
        }
    }
}

/// The colour of the `nth` of `count` classes, from the darkest.
pub(crate) fn colour(nth: usize, count: usize) -> String {
    let at = if count == 1 { 1.0 } else { 2.0 * nth as f64 / (count - 1) as f64 };
    let low = usize::from(at > 1.0);
    let mix = |channel: usize| {
        let (from, to) = (RAMP[low][channel], RAMP[low + 1][channel]);
        (from + (to - from) * (at - low as f64)) as u8
    };
    format!("#{:02x}{:02x}{:02x}", mix(0), mix(1), mix(2))
}

fn escaped(text: &str) -> String {
    printable(text)
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// A whole file, with a panel for each title and map, two to a row. The maps may use what `shared` defines.
pub(crate) fn document(
    title: &str,
    view: &Viewport,
    shared: &str,
    panels: &[(String, String)],
) -> String {
    let ([width, height], across) = (view.size, panels.len().min(2));
    let [whole_width, whole_height] =
        [width * across as f64, (height + TITLE) * panels.len().div_ceil(2) as f64];
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{whole_width}" height="{whole_height}" viewBox="0 0 {whole_width} {whole_height}" role="img" font-family="sans-serif" font-size="14">
<title>{}</title>
<rect width="{whole_width}" height="{whole_height}" fill="#fff"/>
<defs>{shared}</defs>
"##,
        escaped(title)
    );
    for (nth, (title, map)) in panels.iter().enumerate() {
        let (left, top) = (width * (nth % 2) as f64, (height + TITLE) * (nth / 2) as f64);
        let size =
            f64::min(17.0, (width - 32.0) / (CHARACTER_WIDTH * title.chars().count() as f64));
        svg += &format!(
            r##"<text x="{}" y="{}" font-size="{size:.1}">{}</text>
<svg x="{left}" y="{}" width="{width}" height="{height}">
<rect width="{width}" height="{height}" fill="#fafaf7" stroke="#fff" stroke-width="4"/>
{map}</svg>
"##,
            left + 16.0,
            top + 28.0,
            escaped(title),
            top + TITLE
        );
    }
    svg + "</svg>\n"
}

/// A legend of colours and their labels.
pub(crate) fn draw_legend(classes: &[(String, String)], view: &Viewport) -> String {
    let row = f64::min(22.0, (view.size[1] - 80.0) / classes.len() as f64);
    let (height, size) = (row * classes.len() as f64 + 16.0, row.min(14.0));
    let longest = classes.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
    let width = 50.0 + CHARACTER_WIDTH * size * longest as f64;
    let mut legend = format!(
        "<rect x=\"12\" y=\"12\" width=\"{width:.0}\" height=\"{height:.1}\" rx=\"4\" fill=\"#fff\" stroke=\"#ccc\"/>\n"
    );
    for (nth, (fill, label)) in classes.iter().enumerate() {
        let top = 20.0 + row * nth as f64;
        let (line, label) = (top + row * 0.75, escaped(label));
        legend += &format!(
            "<rect x=\"20\" y=\"{top:.1}\" width=\"22\" height=\"{row:.1}\" fill=\"{fill}\"/>\
             <text x=\"50\" y=\"{line:.1}\" font-size=\"{size:.0}\">{label}</text>\n"
        );
    }
    legend
}

pub(crate) fn draw_streets(streets: &Streets, view: &Viewport) -> String {
    let [mut minor, mut main] = [String::new(), String::new()];
    for edge in streets.edges.iter().filter(|edge| edge.kind.is_street()) {
        let is_main = [EdgeKind::MAIN_ROAD, EdgeKind::MOTORWAY].contains(&edge.kind);
        // From afar, minor streets would only grey the picture.
        if (is_main || view.zoom > 0.03) && streets.line(edge).any(|point| view.shows(point)) {
            view.draw(if is_main { &mut main } else { &mut minor }, streets.line(edge));
        }
    }
    if minor.is_empty() && main.is_empty() {
        return String::new();
    }
    let [right, bottom] = view.size.map(|size| size - 10.0);
    format!(
        "<g fill=\"none\" stroke=\"#223\" stroke-opacity=\".35\"><path stroke-width=\".5\" d=\"{minor}\"/>\
         <path stroke-width=\"1.1\" d=\"{main}\"/></g>\n\
         <text x=\"{right}\" y=\"{bottom}\" text-anchor=\"end\" font-size=\"11\">© OpenStreetMap contributors</text>\n"
    )
}

pub(crate) fn draw_scale(view: &Viewport) -> String {
    let most = 160.0 / view.zoom;
    let power = 10_f64.powf(most.log10().floor());
    let metres =
        [5.0, 2.0].map(|it| it * power).into_iter().find(|&it| it <= most).unwrap_or(power);
    let (length, bottom) = (metres * view.zoom, view.size[1] - 14.0);
    format!(
        "<path d=\"M16,{bottom}h{length:.1}\" stroke=\"#000\" stroke-width=\"3\"/><text x=\"16\" y=\"{}\">{}</text>\n",
        bottom - 8.0,
        distance(metres as u64)
    )
}
