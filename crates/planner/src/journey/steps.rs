//! Directions for a street leg, merged as a person would say them.
//!
//! A map splits a street at every junction, and puts scraps of unnamed path at every crossing.
//! Here pieces of one street are joined, scraps go to their neighbours, and a turn is measured
//! over some metres on either side, so that a kink at a kerb is none.

use serde::Serialize;
use wayweave_core::{Coord, EdgeFlags, EdgeKind, Graph, Mode};
use wayweave_search::Stretch;

use super::geometry::Line;

/// A piece shorter than this many centimetres is not worth a step, on foot and otherwise.
const SCRAP: [u64; 2] = [2_000, 3_000];
/// An unnamed piece between two parts of one street is a crossing or a pavement, up to this length.
const DETOUR: u64 = 8_000;
/// How far before and after a corner its angle is measured, in metres.
const SIGHT_M: f64 = 20.0;

/// One instruction, and the way that it leads along.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// What to do where it begins.
    pub turn: Turn,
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

/// Consecutive stretches that are told as one.
#[derive(Clone, Copy)]
struct Piece<'a> {
    name: &'a str,
    way: WayKind,
    pushed: bool,
    roundabout: bool,
    /// In centimetres.
    length: u64,
    /// The index of its first point in the line.
    start: usize,
}

impl<'a> Piece<'a> {
    fn new(graph: &'a Graph, mode: Mode, stretch: Stretch, start: usize) -> Self {
        let streets = graph.streets();
        let length = stretch.length(streets).into();
        let gap = Self {
            name: "",
            way: WayKind::OffStreet,
            pushed: false,
            roundabout: false,
            length,
            start,
        };
        let (Stretch::Edge(arc) | Stretch::Part { arc, .. }) = stretch else { return gap };
        let edge = streets.edge(arc);
        let way = match edge.kind {
            EdgeKind::PATH | EdgeKind::CYCLEWAY => WayKind::Path,
            EdgeKind::STEPS => WayKind::Stairs,
            EdgeKind::LIFT => WayKind::Lift,
            EdgeKind::FERRY => WayKind::Ferry,
            EdgeKind::PATHWAY => WayKind::Station,
            kind if kind.is_street() => WayKind::Street,
            _ => WayKind::OffStreet,
        };
        let by_bike = matches!(mode, Mode::Bike | Mode::SharedBike);
        Self {
            name: &streets.names[edge.name.index()],
            way,
            pushed: by_bike && edge.flags.has(EdgeFlags::PUSHED[arc.side()]),
            roundabout: edge.flags.has(EdgeFlags::ROUNDABOUT),
            ..gap
        }
    }

    /// Whether it is told however short it is.
    fn is_landmark(&self) -> bool {
        matches!(self.way, WayKind::Stairs | WayKind::Lift | WayKind::Ferry)
    }

    fn is_same_way(&self, other: &Self) -> bool {
        let by_name = !self.name.is_empty() && !self.is_landmark() && !other.is_landmark();
        self.name == other.name && self.pushed == other.pushed && (by_name || self.way == other.way)
    }
}

/// Joins each piece to the one before it where `joins` says so.
fn join<'a>(pieces: &mut Vec<Piece<'a>>, joins: impl Fn(&Piece<'a>, &Piece<'a>) -> bool) {
    pieces.dedup_by(|next, last| {
        let joined = joins(last, next);
        last.length += if joined { next.length } else { 0 };
        joined
    });
}

pub(super) fn of(graph: &Graph, mode: Mode, stretches: &[Stretch], line: &Line) -> Vec<Step> {
    let pieces = stretches
        .iter()
        .zip(&line.starts)
        .map(|(&stretch, &start)| Piece::new(graph, mode, stretch, start));
    let pieces = merge(
        pieces.filter(|piece| piece.length > 0).collect(),
        &line.points,
        SCRAP[usize::from(mode != Mode::Walk)],
    );
    let (mut steps, mut covered) = (Vec::new(), 0);
    for (index, piece) in pieces.iter().enumerate() {
        let turn = match index {
            0 => Turn::Depart,
            _ if piece.roundabout => Turn::Roundabout,
            _ => Turn::of(angle(&line.points, piece.start)),
        };
        let start = if index == 0 { 0 } else { piece.start };
        let bearing = line.points[piece.start].bearing_to(sight(line.points[piece.start..].iter()));
        let before = (covered + 50) / 100;
        covered += piece.length;
        steps.push(Step {
            turn,
            street: piece.name.to_owned(),
            way: piece.way,
            pushed: piece.pushed,
            distance_m: (covered + 50) / 100 - before,
            bearing: bearing.round() as u16 % 360,
            lat: line.points[start].lat(),
            lon: line.points[start].lon(),
            geometry_index: start,
            instruction: instruction(
                piece,
                turn,
                bearing,
                index > 0 && pieces[index - 1].name == piece.name,
            ),
        });
    }
    steps
}

fn merge<'a>(mut pieces: Vec<Piece<'a>>, points: &[Coord], scrap: u64) -> Vec<Piece<'a>> {
    // A street is followed round its corners, but a corner between two unnamed ways needs telling.
    let goes_on = |last: &Piece, next: &Piece| {
        last.is_same_way(next)
            && (last.is_landmark()
                || angle(points, next.start).abs()
                    < if last.name.is_empty() { 55.0 } else { 150.0 })
    };
    join(&mut pieces, |last, next| {
        last.roundabout == next.roundabout && (last.roundabout || goes_on(last, next))
    });
    // A roundabout takes the name of the way that leaves it.
    pieces.dedup_by(|next, last| {
        let leaves = last.roundabout
            && last.way != WayKind::OffStreet
            && !next.roundabout
            && !next.is_landmark();
        if leaves {
            *last = Piece {
                start: last.start,
                length: last.length + next.length,
                way: WayKind::OffStreet,
                roundabout: true,
                ..*next
            };
        }
        leaves
    });
    pieces
        .iter_mut()
        .filter(|piece| piece.roundabout)
        .for_each(|piece| piece.way = WayKind::Street);
    for index in 1..pieces.len().saturating_sub(1) {
        let [last, piece, next] = [pieces[index - 1], pieces[index], pieces[index + 1]];
        let is_detour = piece.name.is_empty()
            && piece.length < DETOUR
            && !piece.is_landmark()
            && !piece.roundabout;
        if is_detour
            && !piece.pushed
            && !last.name.is_empty()
            && !last.is_landmark()
            && last.is_same_way(&next)
        {
            pieces[index] =
                Piece { start: piece.start, length: piece.length, roundabout: false, ..last };
        }
    }
    let is_scrap = |piece: &Piece| {
        let least = if piece.way == WayKind::OffStreet { 2 * scrap } else { scrap };
        piece.length < least && !piece.is_landmark()
    };
    // Scraps at the start go to the first real piece, and all others to the piece before them.
    let first = pieces.iter().position(|piece| !is_scrap(piece));
    let longest = || {
        (0..pieces.len())
            .max_by_key(|&index| (pieces[index].way != WayKind::OffStreet, pieces[index].length))
    };
    let lead: u64 =
        pieces.drain(..first.or_else(longest).unwrap_or(0)).map(|piece| piece.length).sum();
    join(&mut pieces, |_, next| is_scrap(next));
    join(&mut pieces, |last, next| !next.roundabout && goes_on(last, next));
    if let Some(first) = pieces.first_mut() {
        first.length += lead;
    }
    pieces
}

/// The first point that is [`SIGHT_M`] from where `points` begin, or else the last.
fn sight<'a>(mut points: impl Iterator<Item = &'a Coord>) -> Coord {
    let start = points.next().copied().unwrap_or_default();
    let ((x, y), mut seen) = (start.scale(), start);
    for &point in points {
        seen = point;
        let (east, north) = start.delta(point);
        if (east as f64 * x).powi(2) + (north as f64 * y).powi(2) >= SIGHT_M * SIGHT_M {
            break;
        }
    }
    seen
}

/// The degrees by which the line turns to the right at a point, from -180 to 180.
fn angle(points: &[Coord], at: usize) -> f64 {
    let (behind, ahead) = (sight(points[..=at].iter().rev()), sight(points[at..].iter()));
    if behind == points[at] || ahead == points[at] {
        return 0.0;
    }
    (points[at].bearing_to(ahead) - behind.bearing_to(points[at]) + 180.0).rem_euclid(360.0) - 180.0
}

impl Turn {
    fn of(angle: f64) -> Self {
        let [left, right] = match angle.abs() {
            ..25.0 => [Self::Straight; 2],
            ..55.0 => [Self::SlightLeft, Self::SlightRight],
            ..130.0 => [Self::Left, Self::Right],
            ..165.0 => [Self::SharpLeft, Self::SharpRight],
            _ => [Self::UTurn; 2],
        };
        if angle < 0.0 { left } else { right }
    }
}

fn instruction(piece: &Piece, turn: Turn, bearing: f64, same_name: bool) -> String {
    const COMPASS: [&str; 8] =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    let compass = COMPASS[(bearing / 45.0).round() as usize % 8];
    let verb = match turn {
        Turn::Depart => &format!("Head {compass}"),
        Turn::Straight => "Continue",
        Turn::SlightLeft => "Bear left",
        Turn::Left => "Turn left",
        Turn::SharpLeft => "Turn sharp left",
        Turn::SlightRight => "Bear right",
        Turn::Right => "Turn right",
        Turn::SharpRight => "Turn sharp right",
        Turn::UTurn => "Turn back",
        Turn::Roundabout => "At the roundabout, exit",
    };
    let onto = if turn == Turn::Depart || same_name { "on" } else { "onto" };
    let aside = if piece.name.is_empty() { String::new() } else { format!(" ({})", piece.name) };
    let text = match (piece.way, piece.name) {
        (WayKind::Stairs, _) if matches!(turn, Turn::Depart | Turn::Straight) => {
            format!("Take the steps{aside}")
        }
        (WayKind::Stairs, _) => format!("{verb} and take the steps{aside}"),
        (WayKind::Lift, _) => format!("Take the lift{aside}"),
        (WayKind::Ferry, _) => format!("Take the ferry{aside}"),
        (WayKind::Station, _) => format!("Go through the station{aside}"),
        (WayKind::OffStreet, _) => format!("Go {compass}, off the mapped streets"),
        (WayKind::Path, "") => format!("{verb} {onto} the path"),
        (_, "") if turn == Turn::Roundabout => "Go through the roundabout".to_owned(),
        (_, "") => verb.to_owned(),
        (_, name) => format!("{verb} {onto} {name}"),
    };
    if piece.pushed { text + ", pushing the bike" } else { text }
}
