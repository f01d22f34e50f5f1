//! Directions for a street leg, as a person would say them.

mod angles;
mod pieces;
mod words;

use serde::Serialize;
use wayweave_core::Graph;
use wayweave_search::{Leg, Spot, Stretch};

use self::words::Context;
use super::geometry::Line;

/// One instruction, and the way that it leads along.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Step {
    /// What to do where it begins.
    pub turn: Turn,
    /// Which exit to take, from 1, where the turn is a roundabout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exit: Option<u32>,
    /// The street's name, or empty.
    pub street: String,
    /// What it leads along.
    pub way: WayKind,
    /// Whether the bike is pushed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub pushed: bool,
    /// Its length in metres. The steps of a leg add up to the leg's length.
    pub distance_m: u64,
    /// The direction in which it sets out, in degrees clockwise from north.
    pub bearing: u16,
    /// The latitude where it begins.
    pub lat: f64,
    /// The longitude where it begins.
    pub lon: f64,
    /// The index of that point in the leg's geometry.
    pub geometry_index: usize,
    /// All this in English, such as `Turn left onto Mill Lane`.
    pub instruction: String,
}

/// What to do where a step begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Turn {
    /// Set out.
    Depart,
    /// Keep on.
    Straight,
    /// Bear left.
    SlightLeft,
    /// Turn left.
    Left,
    /// Turn sharp left.
    SharpLeft,
    /// Bear right.
    SlightRight,
    /// Turn right.
    Right,
    /// Turn sharp right.
    SharpRight,
    /// Turn back.
    UTurn,
    /// Go round a roundabout, and leave it by the step's street.
    Roundabout,
}

/// What a step leads along.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WayKind {
    /// A road of any size.
    Street,
    /// A footway, track, square or cycleway.
    Path,
    /// Steps or an escalator.
    Stairs,
    /// A lift.
    Lift,
    /// A ferry drawn in the map.
    Ferry,
    /// A way through a station.
    Station,
    /// A straight line where the map has no street.
    OffStreet,
}

pub(super) fn of(graph: &Graph, leg: &Leg, stretches: &[Stretch], line: &Line) -> Vec<Step> {
    let (pieces, points) = (pieces::of(graph, leg.mode, stretches, line), &line.points[..]);
    let name = |spot| match spot {
        Spot::Place(place) => graph.place(place).name.as_str(),
        Spot::Point(_) => "",
    };
    let (mut steps, mut covered) = (Vec::new(), 0);
    for (index, piece) in pieces.iter().enumerate() {
        let (last, next) = (pieces[..index].last(), pieces.get(index + 1));
        let ahead = &points[piece.start..next.map_or(points.len(), |next| next.start + 1)];
        let turn = match last {
            None => Turn::Depart,
            Some(_) if piece.exit.is_some() => Turn::Roundabout,
            Some(last) => Turn::of(angles::between(&points[last.start..=piece.start], ahead)),
        };
        let context = Context {
            turn,
            bearing: angles::bearing(ahead),
            last,
            leaves: if last.is_none() { name(leg.from) } else { "" },
            reaches: if next.is_none() { name(leg.to) } else { "" },
        };
        let start = last.map_or(0, |_| piece.start);
        let before = (covered + 50) / 100;
        covered += piece.length;
        steps.push(Step {
            turn,
            exit: piece.exit.filter(|_| turn == Turn::Roundabout),
            street: piece.name.to_owned(),
            way: piece.way,
            pushed: piece.pushed,
            distance_m: (covered + 50) / 100 - before,
            bearing: context.bearing.round() as u16 % 360,
            lat: points[start].lat(),
            lon: points[start].lon(),
            geometry_index: start,
            instruction: words::instruction(piece, &context),
        });
    }
    steps
}
