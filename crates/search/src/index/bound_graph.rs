//! The *lower-bound graph*, in which landmarks are measured: the cores of some networks together,
//! with each ride at its quickest and no waiting.

use std::{cmp::Reverse, collections::BinaryHeap};

use typed_index_collections::{TiSlice, TiVec, ti_vec};
use wayweave_core::Direction::{Backward, Forward};
use wayweave_core::{
    Direction, Graph, Lists, Mode, Nanos, Network, PerDirection, PlaceId, Seconds, TransferKind,
    Traveller, Weight, ids, rules,
};

use super::rule_walks::RuleWalks;
use crate::rental::Rentals;
use crate::street::{CoreVertex, Hierarchy, NetworkId};

const NANOS_PER_MILLI: i64 = 1_000_000;

ids! {
    /// A vertex of the lower-bound graph. Those of the walking core come first, under their own numbers.
    pub(super) RowId;
}

/// A time in the lower-bound graph, rounded down to milliseconds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Millis(u32);

impl Millis {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const NEVER: Self = Self(u32::MAX);

    fn of(time: Nanos) -> Self {
        u32::try_from(time.0 / NANOS_PER_MILLI).map_or(Self::NEVER, Self)
    }

    pub(super) fn nanos(self) -> Nanos {
        Nanos(i64::from(self.0) * NANOS_PER_MILLI)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct BoundArc {
    from: RowId,
    to: RowId,
    time: Millis,
}

/// All that a lower-bound graph is made from.
#[derive(Clone, Copy)]
pub(super) struct BoundSources<'a> {
    pub(super) graph: &'a Graph,
    pub(super) hierarchies: &'a TiSlice<NetworkId, Hierarchy>,
    pub(super) walks: &'a [RuleWalks],
    pub(super) rentals: &'a Rentals,
}

pub(super) struct BoundGraph {
    /// Where each network's core begins among the vertices, and where the last ends.
    pub(super) starts: Vec<u32>,
    /// The nanoseconds for each unit of weight at which each network is measured.
    pub(super) paces: [i64; Network::COUNT],
    /// The vertices from which some ride leaves.
    pub(super) stops: Vec<RowId>,
    adjacency: PerDirection<Lists<RowId, (RowId, Millis)>>,
}

impl BoundSources<'_> {
    fn on_foot(self, place: PlaceId) -> RowId {
        RowId(self.hierarchies[NetworkId::of(Network::Walk)].foot_vertex(place).0)
    }

    /// The least time from stop to stop by one hop of a ride, by a transfer rule, or by staying seated.
    fn scheduled_arcs(self) -> Vec<BoundArc> {
        let timetable = self.graph.timetable();
        let arc = |from, to, time: Seconds| BoundArc {
            from: self.on_foot(from),
            to: self.on_foot(to),
            time: Millis::of(time.nanos()),
        };
        let hops = self.graph.patterns().iter().flat_map(|pattern| pattern.hops(timetable));
        let mut arcs: Vec<_> = hops.map(|hop| arc(hop.from, hop.to, hop.quickest)).collect();
        for (rule, walks) in timetable.transfers.iter().zip(self.walks) {
            // A recommended change is never quicker than the walk, which the graph has already.
            if rule.kind != TransferKind::Recommended || walks.walk == Weight::INFINITE {
                arcs.extend(rules::min_change(rule.kind).map(|time| arc(rule.from, rule.to, time)));
            }
        }
        let seated = timetable.in_seat_transfers.iter().map(|it| timetable.in_seat_stops(it));
        arcs.extend(seated.map(|(from, to)| arc(from, to, Seconds::ZERO)));
        arcs.sort_unstable();
        arcs.dedup_by_key(|arc| (arc.from, arc.to));
        arcs
    }

    /// Whether a leg of `mode` in the network `id` may begin (forward) or end at `place`.
    fn may_touch(self, mode: Mode, id: NetworkId, place: PlaceId, direction: Direction) -> bool {
        let (rentals, site) = (self.rentals, self.rentals.site(place));
        match mode {
            Mode::SharedBike => {
                rentals.entered_at(place, direction).iter().any(|&it| rentals.network(it) == id)
            }
            _ => rules::may_enter(direction, mode, site),
        }
    }
}

impl BoundGraph {
    /// The graph for journeys by these street modes and any ride.
    pub(super) fn new(sources: BoundSources, modes: &[Mode]) -> Self {
        let mut arcs = sources.scheduled_arcs();
        let stops = arcs.iter().map(|arc| arc.from).collect();
        let (mut starts, mut paces, mut count) = (vec![0], [0; _], 0);
        for (id, hierarchy) in sources.hierarchies.iter_enumerated() {
            let (network, first) = (id.network(), count);
            let traveller =
                Traveller { wheelchair: network == Network::Wheelchair, ..Traveller::DEFAULT };
            let users = modes.iter().copied().filter(|&mode| traveller.network(mode) == network);
            let fastest =
                users.clone().map(|mode| traveller.pace(mode)).min_by_key(|it| it.per_weight);
            count += fastest.map_or(0, |_| hierarchy.core_len() as u32);
            starts.push(count);
            let Some(pace) = fastest else { continue };
            paces[network as usize] = pace.per_weight.0;

            let row = |vertex: CoreVertex| RowId(first + vertex.0);
            arcs.extend(hierarchy.core[Forward].pairs().map(|(from, arc)| BoundArc {
                from: row(from),
                to: row(arc.to),
                time: Millis::of(pace.along(arc.weight)),
            }));
            for (place, link) in hierarchy.street_links.pairs() {
                for direction in [Forward, Backward] {
                    let (from, to) = direction.order(sources.on_foot(place), row(link.vertex));
                    if from != to
                        && users.clone().any(|mode| sources.may_touch(mode, id, place, direction))
                    {
                        arcs.push(BoundArc { from, to, time: Millis::ZERO });
                    }
                }
            }
        }
        let adjacency = PerDirection::from_fn(|direction| {
            let arcs = arcs.iter().map(|arc| (direction.order(arc.from, arc.to), arc.time));
            Lists::group(count as usize, arcs.map(|((from, to), time)| (from, (to, time))))
        });
        Self { starts, paces, stops, adjacency }
    }

    pub(super) fn len(&self) -> usize {
        self.adjacency[Forward].len()
    }

    /// How many arcs leave a vertex.
    pub(super) fn degree(&self, vertex: RowId) -> usize {
        self.adjacency[Forward][vertex].len()
    }

    /// Dijkstra's search from one vertex to all, or from all to it.
    pub(super) fn distances(&self, from: RowId, direction: Direction) -> TiVec<RowId, Millis> {
        // The queue holds the time and the vertex in one word, which compares faster than a pair.
        let entry =
            |time: Millis, vertex: RowId| Reverse(u64::from(time.0) << 32 | u64::from(vertex.0));
        let mut distances = ti_vec![Millis::NEVER; self.len()];
        distances[from] = Millis::ZERO;
        let mut queue = BinaryHeap::from([entry(Millis::ZERO, from)]);
        while let Some(Reverse(key)) = queue.pop() {
            let (distance, vertex) = (Millis((key >> 32) as u32), RowId(key as u32));
            if distance > distances[vertex] {
                continue;
            }
            for &(to, time) in &self.adjacency[direction][vertex] {
                let further = Millis(distance.0.saturating_add(time.0));
                if further < distances[to] {
                    distances[to] = further;
                    queue.push(entry(further, to));
                }
            }
        }
        distances
    }
}
