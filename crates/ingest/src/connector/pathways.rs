//! The insides of stations, from `pathways.txt`.

use wayweave_core::{EdgeKind, NetworkSet, NodeId};

use super::joiner::{OPEN, on_foot};
use crate::draft::{LocationKind, PathwayEnd, Transit};
use crate::sketch::{Groups, LIFT_SECONDS, Profile, Sketch, Strand, walked_in};

/// The nodes of the feeds' locations, and what pathways join.
pub(super) struct Interiors {
    /// One for each of [`Transit::locations`].
    pub(super) nodes: Vec<NodeId>,
    stops: usize,
    /// The stops, and then the locations.
    groups: Groups,
}

impl Interiors {
    /// Adds the pathways to `sketch`, where `stops` are the stops' nodes.
    pub(super) fn draw(sketch: &mut Sketch, transit: &Transit, stops: &[NodeId]) -> Self {
        let nodes: Vec<_> = transit.locations.iter().map(|spot| sketch.node(spot.coord)).collect();
        let mut ways = Vec::new();
        for pathway in &transit.pathways {
            let level = pathway.kind == EdgeKind::PATH;
            let mut profile =
                on_foot(if level { EdgeKind::PATHWAY } else { pathway.kind }, pathway.wheelchair);
            if !pathway.both_ways {
                profile.access[1] = NetworkSet::EMPTY;
            }
            let lift = (pathway.kind == EdgeKind::LIFT).then_some(LIFT_SECONDS);
            let walk = pathway.seconds.or(lift).map(walked_in);
            let length = pathway.metres.map(|metres| (metres * 100.0).round() as u32);
            ways.push(([pathway.from, pathway.to], Profile { walk, length, ..profile }));
        }
        for (location, spot) in transit.locations.iter().enumerate() {
            if let LocationKind::BoardingArea(Some(platform)) = spot.kind {
                let ends = [PathwayEnd::Location(location), PathwayEnd::Stop(platform)];
                ways.push((ends, on_foot(EdgeKind::PATHWAY, OPEN)));
            }
        }
        let node = |end| match end {
            PathwayEnd::Stop(stop) => stops[stop.index()],
            PathwayEnd::Location(location) => nodes[location],
        };
        for &(ends, profile) in ways.iter().filter(|([from, to], _)| from != to) {
            let [from, to] = ends.map(node);
            // A length, even the straight one, marks it as no street to be merged with the next.
            let straight = sketch.coord(from).centimetres_to(sketch.coord(to));
            let length = profile.length.unwrap_or(straight).max(1);
            let walk = profile.walk.or(profile.length).or(Some(straight));
            let profile = Profile { length: Some(length), walk, ..profile };
            sketch.strands.push(Strand::straight([from, to], profile));
        }
        let pairs = ways.iter().map(|(ends, _)| ends.map(|end| number(stops.len(), end)));
        let groups = Groups::new(stops.len() + nodes.len(), pairs);
        Self { nodes, stops: stops.len(), groups }
    }

    /// The same number for all that pathways join.
    pub(super) fn group(&self, end: PathwayEnd) -> usize {
        self.groups.of(number(self.stops, end))
    }

    /// Whether pathways join `end` to a stop.
    pub(super) fn leads_to_stop(&self, end: PathwayEnd) -> bool {
        self.group(end) < self.stops
    }
}

fn number(stops: usize, end: PathwayEnd) -> usize {
    match end {
        PathwayEnd::Stop(stop) => stop.index(),
        PathwayEnd::Location(location) => stops + location,
    }
}
