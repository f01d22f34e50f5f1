//! Isochrones as a picture: the areas, the streets, the origin, a legend and a scale.

use wayweave_core::{Coord, Streets};

use super::areas::{Isochrone, Isochrones};
use crate::parameters::Objective;
use crate::picture::{Viewport, colour, document, draw_legend, draw_scale, draw_streets};

fn coord(&[lon, lat]: &[f64; 2]) -> Coord {
    let lon = (lon + 180.0).rem_euclid(360.0) - 180.0;
    Coord::from_degrees(lat.clamp(-90.0, 90.0), lon).unwrap_or_default()
}

/// An SVG picture of the areas, over the streets of their region.
pub(crate) fn picture(found: &Isochrones, streets: &Streets) -> String {
    let origin = coord(&[found.from.lon(), found.from.lat()]);
    let rings = found.areas.iter().flat_map(|area| area.polygons.iter().flatten());
    let view = Viewport::around(origin, rings.flatten().map(coord));
    let [x, y] = view.pixel(origin);
    let title = format!(
        "{} {} {} {} on {}, by {}{}",
        if found.is_arrival { "To" } else { "From" },
        found.place_name,
        if found.is_arrival { "by" } else { "at" },
        found.depart.clock(),
        found.depart.date(),
        found.template,
        if found.objective == Objective::Cost { ", in minutes of cost" } else { "" }
    );
    let classes = found
        .areas
        .iter()
        .enumerate()
        .map(|(nth, area)| (colour(nth, found.areas.len()), format!("{} min", area.minutes)));
    let map = [
        draw_areas(found, &view),
        draw_streets(streets, &view),
        format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"6\" fill=\"#d7301f\" stroke=\"#fff\" stroke-width=\"2\"/>\n"
        ),
        draw_legend(&classes.collect::<Vec<_>>(), &view),
        draw_scale(&view),
    ];
    document(&title, &view, "", &[(title.clone(), map.concat())])
}

fn draw_areas(found: &Isochrones, view: &Viewport) -> String {
    let draw = |(nth, area): (usize, &Isochrone)| {
        let mut path = String::new();
        for ring in area.polygons.iter().flatten() {
            view.draw(&mut path, ring.iter().map(coord));
        }
        let fill = colour(nth, found.areas.len());
        format!("<path fill=\"{fill}\" fill-rule=\"evenodd\" d=\"{path}\"/>\n")
    };
    found.areas.iter().enumerate().rev().map(draw).collect()
}
