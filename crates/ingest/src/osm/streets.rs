//! Ways become strands, cut wherever they meet.
//!
//! The graph has no rules on nodes, bar a delay for all who come. So a barrier, a lift or a signal
//! that faces one way is parted from its ways by *thresholds*: strands of no extent that carry the rule.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use wayweave_core::{EdgeKind, Network, NetworkSet, NodeId};

use super::extract::{Feature, Nodes};
use super::flaw::{Flaw, Flaws};
use super::object::Kind;
use super::rules::Obstacle;
use super::squares;
use crate::sketch::{LIFT_SECONDS, MOST_BENDS, Profile, Sketch, Strand, length_of, walked_in};

/// A sketch, with where the map's ways and nodes went.
#[derive(Default)]
pub(super) struct Drawing {
    pub(super) sketch: Sketch,
    /// The strands of each way, in its direction.
    pub(super) ways: FxHashMap<i64, Range<usize>>,
    /// The node of each junction, by its rank.
    pub(super) junctions: FxHashMap<usize, NodeId>,
}

/// Nodes of a way that follow each other, by rank. All have positions.
pub(super) type Run = Vec<usize>;

/// What meets at a node.
#[derive(Clone, Copy, Default)]
struct Meeting {
    /// How many segments end here.
    arms: u8,
    /// Whether strands end here.
    junction: bool,
    /// How many of the segments are open to each network.
    open: [u8; 5],
    /// Whether a car can come here along a way, and against one.
    driven: [bool; 2],
}

struct Pen<'a> {
    drawing: Drawing,
    nodes: &'a Nodes,
    meetings: Vec<Meeting>,
}

pub(super) fn draw(features: &[Feature], nodes: &Nodes, flaws: &mut Flaws) -> Drawing {
    let streets = features.par_iter().filter_map(|one| Some((one, one.street?, runs(one, nodes))));
    let streets: Vec<_> = streets.collect();
    let meetings = vec![Meeting::default(); nodes.coords.len()];
    let mut pen = Pen { drawing: Drawing::default(), nodes, meetings };
    for (feature, street, (runs, whole)) in &streets {
        if !whole {
            flaws.note(Flaw::MissingNodes, feature.origin);
        }
        runs.iter().for_each(|run| pen.count(run, &street.profile));
    }
    let cross = |(_, street, (runs, _)): &(_, super::rules::Street, (Vec<Run>, _))| {
        let walkable = street.square && street.profile.open().contains(Network::Walk);
        let is_way_in = |rank: usize| pen.meetings[rank].arms > 2;
        if walkable { squares::crossings(runs, nodes, is_way_in) } else { Ok(Vec::new()) }
    };
    let crossings: Vec<_> = streets.par_iter().map(cross).collect();
    for ((_, street, _), crossings) in streets.iter().zip(&crossings) {
        crossings.iter().flatten().for_each(|run| pen.count(run, &street.profile));
    }
    for ((feature, street, (runs, whole)), crossings) in streets.into_iter().zip(crossings) {
        let mut profile =
            Profile { name: pen.drawing.sketch.name(&feature.name), ..street.profile };
        if let Some(seconds) = street.seconds.filter(|_| whole) {
            let length = |run: &Run| length_of(run.iter().filter_map(|&rank| nodes.coords[rank]));
            let centimetres: f64 = runs.iter().map(|run| f64::from(length(run))).sum();
            profile.kmh = [(centimetres.max(1.0) * 0.036 / seconds) as f32; 2];
        }
        let first = pen.drawing.sketch.strands.len();
        runs.iter().for_each(|run| pen.trace(run, profile));
        let strands = first..pen.drawing.sketch.strands.len();
        if let Some(whole_way) = profile.walk {
            let parts = &mut pen.drawing.sketch.strands[strands.clone()];
            let share = whole_way / parts.len().max(1) as u32;
            parts.iter_mut().for_each(|part| part.profile.walk = Some(share));
        }
        if feature.origin.kind == Kind::Way {
            pen.drawing.ways.insert(feature.origin.key(), strands);
        }
        match crossings {
            Ok(crossings) => crossings.iter().for_each(|run| pen.trace(run, profile)),
            Err(flaw) => flaws.note(flaw, feature.origin),
        }
    }
    pen.drawing
}

/// The parts of a feature between its missing nodes, and whether none is missing.
fn runs(feature: &Feature, nodes: &Nodes) -> (Vec<Run>, bool) {
    let (mut runs, mut whole) = (Vec::new(), true);
    for line in &feature.lines {
        let placed = |&id: &i64| nodes.rank(id).filter(|&rank| nodes.coords[rank].is_some());
        let mut ranks: Vec<_> = line.iter().map(placed).collect();
        ranks.dedup();
        whole &= !ranks.contains(&None);
        let parts = ranks.split(Option::is_none).filter(|part| part.len() > 1);
        runs.extend(parts.map(|part| part.iter().flatten().copied().collect::<Run>()));
    }
    (runs, whole)
}

impl Pen<'_> {
    fn count(&mut self, run: &[usize], profile: &Profile) {
        let open = profile.open();
        for (at, &rank) in run.iter().enumerate() {
            let (meeting, is_end) = (&mut self.meetings[rank], at == 0 || at + 1 == run.len());
            let arms = if is_end { 1 } else { 2 };
            meeting.junction |= is_end || meeting.arms > 0;
            meeting.arms = meeting.arms.saturating_add(arms);
            for network in open.iter() {
                meeting.open[network as usize] =
                    meeting.open[network as usize].saturating_add(arms);
            }
            for (driven, access) in meeting.driven.iter_mut().zip(profile.access) {
                *driven |= access.contains(Network::Taxi) || access.contains(Network::Car);
            }
        }
    }

    /// What the node at `rank` does to those who could otherwise pass it.
    fn obstacle(&self, rank: usize) -> Obstacle {
        let Some(&tagged) = self.nodes.obstacles.get(&rank) else { return Obstacle::default() };
        let Meeting { arms, open, driven, .. } = self.meetings[rank];
        let stops = tagged.stops.iter().filter(|&network| open[network as usize] > 1).collect();
        let [along, against] = tagged.delay_ms;
        let delay_ms = match driven {
            [false, false] => [0, 0],
            [true, true] if arms == 2 => [along, against],
            // At a junction "forward" means nothing, and on a one-way it changes nothing.
            _ => [along.max(against); 2],
        };
        Obstacle { stops, lift: tagged.lift && arms > 1, delay_ms }
    }

    fn trace(&mut self, run: &[usize], profile: Profile) {
        let mut start = 0;
        for end in 1..run.len() {
            let cut = self.meetings[run[end]].junction
                || end - start > MOST_BENDS
                || self.obstacle(run[end]) != Obstacle::default();
            if !cut {
                continue;
            }
            // No edge ends where it begins.
            if run[start] == run[end] {
                let middle = start.midpoint(end);
                self.strand(&run[start..=middle], profile);
                start = middle;
            }
            self.strand(&run[start..=end], profile);
            start = end;
        }
    }

    fn strand(&mut self, run: &[usize], profile: Profile) {
        let (from, before) = self.end(run[0], profile, false);
        let (to, after) = self.end(run[run.len() - 1], profile, true);
        let bends = run[1..run.len() - 1].iter().filter_map(|&rank| self.nodes.coords[rank]);
        let strand = Strand { ends: [from, to], bends: bends.collect(), profile };
        self.drawing.sketch.strands.extend(before.into_iter().chain([strand]).chain(after));
    }

    /// The node where a strand ends at `rank`, and the threshold from there to the junction.
    fn end(&mut self, rank: usize, way: Profile, arriving: bool) -> (NodeId, Option<Strand>) {
        let Obstacle { stops, lift, delay_ms } = self.obstacle(rank);
        let Drawing { sketch, junctions, .. } = &mut self.drawing;
        let coord = self.nodes.coords[rank].unwrap_or_default();
        let first_arm = !junctions.contains_key(&rank);
        let junction = *junctions.entry(rank).or_insert_with(|| sketch.node(coord));
        let mut profile = Profile { usable: NetworkSet::EMPTY, ..way };
        if delay_ms[0] == delay_ms[1] {
            sketch.nodes[junction.index()].delay_ms = delay_ms[0];
        } else if !first_arm {
            profile.delay_ms = delay_ms;
        }
        // One arm may reach a barrier, since it leads no further.
        if !first_arm {
            let passing = |access: NetworkSet| stops.iter().fold(access, NetworkSet::without);
            profile.access = profile.access.map(passing);
        }
        if lift && way.kind != EdgeKind::LIFT && way.kmh == [0.0; 2] {
            (profile.kind, profile.walk) = (EdgeKind::LIFT, Some(walked_in(LIFT_SECONDS) / 2));
        }
        if profile == (Profile { usable: NetworkSet::EMPTY, ..way }) {
            return (junction, None);
        }
        let own = sketch.node(coord);
        let ends = if arriving { [own, junction] } else { [junction, own] };
        (own, Some(Strand::straight(ends, profile)))
    }
}
