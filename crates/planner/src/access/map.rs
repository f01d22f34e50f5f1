//! Access as a picture: for each measure, a map of the origins coloured by their sums.

use std::collections::HashSet;
use std::fmt::Write;

use wayweave_core::{Coord, rules};

use super::sums::{Measure, Sums};
use crate::parameters::Decay;
use crate::picture::{Viewport, colour, document, draw_legend, draw_scale, draw_streets};
use crate::support::Error;
use crate::support::text::count;

const MOST_MAPS: usize = 12;
const MOST_CLASSES: f64 = 8.0;

pub(super) fn check(sums: &Sums) -> Result<(), Error> {
    match sums.measures().len() {
        ..=MOST_MAPS => Ok(()),
        maps => Err(Error::invalid(
            "format",
            format!("the picture would have {maps} maps, and holds at most {MOST_MAPS}"),
        )
        .advise("ask for fewer opportunities, percentiles or cutoffs, or write GeoJSON")),
    }
}

pub(super) fn picture(sums: &Sums, values: &[f64]) -> String {
    let (matrix, measures) = (&sums.matrix, sums.measures());
    let (origins, bounds) = (&matrix.origins.list, matrix.region.extent().bounds);
    let placed: Vec<_> = origins
        .coords
        .iter()
        .enumerate()
        .filter_map(|(nth, coord)| Some((nth, (*coord)?)))
        .collect();
    // One stray point, of which there is a warning, must not shrink the rest to a dot.
    let is_near = |(_, coord): &(usize, Coord)| {
        bounds.is_some_and(|it| it.metres_to(*coord) <= rules::POINT_REACH_M)
    };
    let shown = if placed.iter().any(is_near) {
        placed.into_iter().filter(is_near).collect()
    } else {
        placed
    };
    let corners = shown.iter().flat_map(|&(nth, coord)| {
        origins.outlines[nth].iter().flatten().flatten().copied().chain([coord])
    });
    let view = Viewport::around(shown.first().map(|it| it.1).unwrap_or_default(), corners);
    let dot = dot_width(shown.iter().map(|&(_, coord)| view.pixel(coord)));

    let panel = |(column, measure): (usize, &Measure)| {
        // The maps of one opportunity share their classes, so that they can be compared.
        let alike = values
            .iter()
            .zip(measures.iter().cycle())
            .filter(|(_, it)| it.opportunity == measure.opportunity);
        let classes = Classes::of(alike.map(|(&value, _)| value));
        let mut paths = vec![[String::new(), String::new()]; classes.count];
        for &(nth, coord) in &shown {
            let [zones, dots] = &mut paths[classes.class(values[nth * measures.len() + column])];
            origins.outlines[nth]
                .iter()
                .flatten()
                .for_each(|ring| view.draw(zones, ring.iter().copied()));
            if let ([], [x, y]) = (&origins.outlines[nth][..], view.pixel(coord)) {
                write!(dots, "M{x:.1},{y:.1}h.01").ok();
            }
        }
        let mut map = String::new();
        for (class, [zones, dots]) in paths.iter().enumerate() {
            let colour = classes.colour(class);
            if !zones.is_empty() {
                writeln!(
                    map,
                    r#"<path fill="{colour}" stroke="{colour}" stroke-width=".5" d="{zones}"/>"#
                )
                .ok();
            }
            if !dots.is_empty() {
                writeln!(map, r#"<path stroke="{colour}" stroke-width="{dot:.1}" stroke-linecap="round" d="{dots}"/>"#).ok();
            }
        }
        let legend: Vec<_> = (0..classes.count)
            .rev()
            .map(|class| (classes.colour(class), classes.label(class)))
            .collect();
        (
            title(sums, measure),
            format!("{map}<use xlink:href=\"#streets\"/>\n{}", draw_legend(&legend, &view)),
        )
    };
    let panels: Vec<_> = measures.iter().enumerate().map(panel).collect();
    let streets = format!(
        "<g id=\"streets\">{}{}</g>",
        draw_streets(matrix.region.graph().streets(), &view),
        draw_scale(&view)
    );
    document("Access to opportunities", &view, &streets, &panels)
}

fn title(sums: &Sums, &Measure { opportunity, percentile, cutoff }: &Measure) -> String {
    let (profile, depart) = (&sums.matrix.profile, sums.matrix.when.time());
    let how = match sums.decay {
        Decay::Step => " within",
        Decay::Linear => ", fading to none at",
        Decay::Exponential => ", halved by each",
    };
    let unit = if profile.is_by_cost() { "min of cost" } else { "min" };
    let percentile = percentile.map(|it| format!(", percentile {it}")).unwrap_or_default();
    format!(
        "{opportunity}{how} {cutoff} {unit} by {}, at {} on {}{percentile}",
        profile.template.label(),
        depart.clock(),
        depart.date()
    )
}

/// The width in pixels at which dots about cover the ground that they are spread over.
fn dot_width(pixels: impl ExactSizeIterator<Item = [f64; 2]>) -> f64 {
    const SQUARE: f64 = 30.0;
    let dots = pixels.len().max(1) as f64;
    let squares: HashSet<_> = pixels.map(|pixel| pixel.map(|at| (at / SQUARE) as i32)).collect();
    (1.1 * SQUARE * (squares.len() as f64 / dots).sqrt()).clamp(2.0, 24.0)
}

/// Equal intervals with round limits, from the least.
struct Classes {
    first: f64,
    step: f64,
    count: usize,
}

impl Classes {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let (least, most) =
            values.fold((0.0, 0.0), |(least, most), it| (it.min(least), it.max(most)));
        let rough =
            if most > least { most / MOST_CLASSES - least / MOST_CLASSES } else { 1.0 }.max(1e-9);
        let power = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|it| it * power)
            .into_iter()
            .find(|&it| it >= rough)
            .unwrap_or(10.0 * power);
        let first = (least / step).floor();
        Self { first, step, count: ((most / step).ceil() - first).max(1.0) as usize }
    }

    fn class(&self, value: f64) -> usize {
        ((value / self.step - self.first) as usize).min(self.count - 1)
    }

    fn colour(&self, class: usize) -> String {
        colour(self.count - 1 - class, self.count)
    }

    fn label(&self, class: usize) -> String {
        let [low, high] =
            [class, class + 1].map(|nth| match (self.first + nth as f64) * self.step {
                limit if self.step < 1.0 => {
                    format!("{limit:.*}", (-self.step.log10()).ceil() as usize)
                }
                limit if limit.abs() >= 1e15 => format!("{limit:.1e}"),
                limit => {
                    format!("{}{}", if limit < 0.0 { "-" } else { "" }, count(limit.abs() as u64))
                }
            });
        format!("{low} to {high}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_are_round_and_hold_every_value() {
        for (values, first, last) in [
            ([12.0, 35_001.0], "0 to 5,000", "35,000 to 40,000"),
            ([0.0, 0.0], "0 to 1", "0 to 1"),
            ([0.01, 0.3], "0.00 to 0.05", "0.25 to 0.30"),
            ([-30.0, 40.0], "-30 to -20", "30 to 40"),
        ] {
            let classes = Classes::of(values.into_iter());
            assert_eq!(values.map(|it| classes.label(classes.class(it))), [first, last]);
        }
    }
}
