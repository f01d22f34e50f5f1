//! The destinations, as the last legs of one mode reach them.

use typed_index_collections::TiVec;
use wayweave_core::{
    Coord, Costs, Direction, EdgeId, Gap, Lists, Mode, ModeSet, Nanos, Pace, Seconds, Site,
};

use super::lanes::{Lane, NanoLanes, Tags};
use super::request::{Departure, MatrixQuery, by_origin};
use super::rphast::{Arrivals, DestinationId, KeptVertex, Reach, Rphast};
use super::sparse::Sparse;
use crate::base::{FleetId, Result};
use crate::fast::{OneToAll, StepId};
use crate::query::Waypoint;
use crate::street::{ChQuery, CoreVertex, Position, Snap, StreetNetwork};

/// A sweep visits only what is reached, if the last one reached less than one in so many destinations.
const SPARSE_BELOW: usize = 3;

/// A destination that joins the streets in the middle of an edge.
struct OnEdge {
    edge: EdgeId,
    destination: DestinationId,
    snap: Snap,
}

pub(super) struct Egress<'a> {
    pub(super) mode: Mode,
    fleet: Option<FleetId>,
    streets: StreetNetwork<'a>,
    pace: Pace,
    direction: Direction,
    /// The extra time of a journey of one leg, and that at the end of any last leg.
    extra: Nanos,
    after: Nanos,
    /// The caps on the moving of a leg, and on a whole journey.
    cap: Nanos,
    horizon: Nanos,
    rphast: Rphast,
    /// These are sorted by edge.
    on_edges: Vec<OnEdge>,
    /// On foot, each destination with the least of its gaps, from south to north.
    off_street: Vec<(Coord, Gap, DestinationId)>,
    widest_gap: Gap,
    /// A sweep cannot tell which label may go how far under a cap, or which is the cheapest once
    /// its time is rounded. So each core vertex then lists the destinations below it, from the nearest.
    exits: Lists<CoreVertex, (Nanos, DestinationId)>,
}

/// One worker's times on the way down to the destinations, in one mode.
pub(super) struct Descent<T> {
    times: Sparse<KeptVertex, NanoLanes<T>>,
    arrivals: Arrivals<T>,
    reach: Reach,
}

impl<T: Tags> Descent<T> {
    pub(super) fn clear(&mut self) {
        self.times.clear();
        self.arrivals.clear();
    }
}

impl<'a> Egress<'a> {
    /// One for each mode of a last leg, and for a shared vehicle one for each fleet that may be left anywhere.
    pub(super) fn all(query: &MatrixQuery<'a>) -> Result<Vec<Self>> {
        let modes = query.template.modes_met_first(query.direction.opposite()) & ModeSet::STREET;
        let fleets = query
            .rentals()
            .free_fleets()
            .filter(|_| modes.contains(Mode::SharedBike) && query.direction == Direction::Forward);
        let own = modes.without(Mode::SharedBike).iter().map(|mode| Self::new(query, mode, None));
        own.chain(fleets.map(|fleet| Self::new(query, Mode::SharedBike, Some(fleet)))).collect()
    }

    fn new(query: &MatrixQuery<'a>, mode: Mode, fleet: Option<FleetId>) -> Result<Self> {
        let (rentals, pace, cap) =
            (query.rentals(), query.traveller.pace(mode), query.traveller.cap(mode));
        let streets = fleet.map_or(query.streets(mode), |it| {
            query.index.streets_of(query.graph, rentals.network(it))
        });
        let (direction, horizon) = (query.direction, query.traveller.horizon().nanos());
        let (mut ch, mut steps) = (ChQuery::default(), 0);
        let (mut destinations, mut on_edges, mut exits) = (TiVec::new(), Vec::new(), Vec::new());
        let needs_exits = cap.min(query.traveller.end_cap(direction.opposite())) != Nanos::NEVER
            || query.traveller.costs.is_some()
            || query.words.is_some()
            || streets.hierarchy.has_annex();
        for &point in query.destinations {
            query.deadline.tick(&mut steps)?;
            let mut snaps = query.snaps(&Waypoint::Point(point), mode);
            snaps.retain(|snap| fleet.is_none_or(|it| rentals.may_end_at(it, snap)));
            let destination = destinations.push_and_get_key(snaps);
            let snaps: &Vec<Snap> = &destinations[destination];
            on_edges.extend(snaps.iter().filter_map(|&snap| match snap.position {
                Position::Edge(edge, _) => Some(OnEdge { edge, destination, snap }),
                Position::Node(_) | Position::OffStreet => None,
            }));
            if needs_exits {
                let all = snaps.iter().flat_map(|snap| {
                    let entries =
                        ch.core_entries(streets, snap.position, direction.opposite()).into_iter();
                    entries.map(|(vertex, weight)| {
                        (vertex, (pace.time(weight, snap.gap), destination))
                    })
                });
                exits.extend(all.filter(|&(_, (time, _))| time <= cap.min(horizon)));
            }
        }
        let gaps = destinations.iter_enumerated().filter(|_| mode == Mode::Walk);
        let mut off_street: Vec<_> = gaps
            .filter_map(|(id, snaps)| {
                Some((query.destinations[id.index()], Snap::least_gap(snaps)?, id))
            })
            .collect();
        off_street.sort_unstable();
        on_edges.sort_by_key(|it| it.edge);
        exits.sort_unstable();
        let target = Site::target(direction);
        Ok(Self {
            mode,
            fleet,
            streets,
            pace,
            direction,
            extra: query.leg_time(mode, Nanos::ZERO, [Site::source(direction), target]).nanos(),
            after: query.traveller.time_to_leave(direction, mode, target).nanos(),
            cap,
            horizon,
            rphast: Rphast::new(streets, pace, direction, &destinations),
            on_edges,
            widest_gap: off_street.iter().map(|&(_, gap, _)| gap).max().unwrap_or_default(),
            off_street,
            exits: Lists::group(
                if needs_exits { streets.hierarchy.core_len() } else { 0 },
                exits.iter().copied(),
            ),
        })
    }

    pub(super) fn descent<T: Tags>(&self, destinations: usize) -> Descent<T> {
        let times = Sparse::new(self.rphast.vertex_count(), NanoLanes::UNREACHED);
        Descent {
            times,
            arrivals: Sparse::new(destinations, NanoLanes::UNREACHED),
            reach: Reach::Whole,
        }
    }

    /// Starts the journeys of one leg, with these tags, if the template allows them.
    pub(super) fn add_direct_legs<T: Tags>(
        &self,
        query: &MatrixQuery,
        descent: &mut Descent<T>,
        ch: &mut ChQuery,
        batch: &[Departure],
        tags: T,
    ) {
        for (origin, lanes) in
            by_origin(batch, |_| Seconds::ZERO).filter(|_| query.template.matches(&[self.mode]))
        {
            let (snaps, lanes) = (query.snaps(origin, self.mode), lanes.tagged(tags).nanos());
            snaps.iter().for_each(|snap| self.add_ways_from(descent, ch, &lanes, snap));
            if let (&Waypoint::Point(point), Some(gap)) = (origin, Snap::least_gap(&snaps)) {
                self.add_straight_walks(descent, &lanes, point, gap);
            }
        }
    }

    /// Starts the ways along streets from `origin`, in the lanes that are zero in `lanes`.
    fn add_ways_from<T: Tags>(
        &self,
        descent: &mut Descent<T>,
        ch: &mut ChQuery,
        lanes: &NanoLanes<T>,
        origin: &Snap,
    ) {
        for (vertex, weight) in ch.upward_search(self.streets, origin.position, self.direction) {
            let time = self.extra + self.pace.time(weight, origin.gap);
            if let Some(vertex) = self.rphast.find(vertex).filter(|_| time <= self.horizon) {
                descent.times.entry(vertex).relax(lanes, time.0 as f64);
            }
        }
        let Position::Edge(edge, _) = origin.position else { return };
        let first = self.on_edges.partition_point(|it| it.edge < edge);
        for OnEdge { destination, snap, .. } in
            self.on_edges[first..].iter().take_while(|it| it.edge == edge)
        {
            let (from, to) = self.direction.order(origin.position, snap.position);
            if let Some(way) = self.streets.along(from, to) {
                let time = self.extra + self.pace.time(way.weight, origin.gap + snap.gap);
                descent.arrivals.entry(*destination).relax(lanes, time.0 as f64);
            }
        }
    }

    /// Starts the straight walks from a position, whose least gap is `gap`, to those close to it.
    fn add_straight_walks<T: Tags>(
        &self,
        descent: &mut Descent<T>,
        lanes: &NanoLanes<T>,
        origin: Coord,
        gap: Gap,
    ) {
        // A unit of latitude is over a centimetre long, so these bounds leave nothing out.
        let reach = i64::from((gap + self.widest_gap).0);
        let north_of = |point: Coord| origin.delta(point).1;
        let first = self.off_street.partition_point(|&(point, ..)| north_of(point) < -reach);
        let east_scale = 50.0 * origin.scale().0;
        for &(point, own, destination) in
            self.off_street[first..].iter().take_while(|it| north_of(it.0) <= reach)
        {
            let ((east, north), gaps) = (origin.delta(point), gap + own);
            let (from, to) = self.direction.order(origin, point);
            if north.abs() <= gaps.0.into()
                && east.abs() as f64 * east_scale <= gaps.0.into()
                && let Some([leaves, _]) = Snap::straight(self.streets.graph, from, to, gaps)
            {
                descent
                    .arrivals
                    .entry(destination)
                    .relax(lanes, self.pace.across(leaves.gap).0 as f64);
            }
        }
    }

    /// Takes up the last legs that a one-to-all search has left in the core.
    pub(super) fn add_searched_legs<T: Tags>(
        &self,
        descent: &mut Descent<T>,
        arrivals: &mut Arrivals<T>,
        lane: Lane,
        searched: &OneToAll,
    ) {
        let latest = self.horizon - self.after;
        for legs in searched.last_legs(self.mode, self.fleet) {
            let mut leave_core = |vertex, time: Nanos, latest: Nanos| {
                for &(more, destination) in
                    self.exits[vertex].iter().take_while(|it| time + it.0 <= latest)
                {
                    arrivals.entry(destination).lower(lane, time + more + self.after);
                }
            };
            if legs.is_capped() {
                for vertex in self.exits.keys() {
                    legs.labels(vertex)
                        .for_each(|it| leave_core(vertex, it.time, it.latest.min(latest)));
                }
                continue;
            }
            // The sweep has no vertices for loose vehicles and borders.
            let annexed =
                self.exits.keys().rev().take_while(|&it| self.streets.hierarchy.is_annexed(it));
            annexed.for_each(|vertex| leave_core(vertex, legs.earliest(vertex), latest));
            for (kept, &vertex) in self.rphast.core.iter_enumerated() {
                if let Some(time) = Some(legs.earliest(vertex)).filter(|&it| it <= latest) {
                    descent.times.entry(kept).lower(lane, time + self.after);
                }
            }
        }
    }

    /// The same for a search by cost. It tells `visit` the cost, the time and the last step of each journey.
    pub(super) fn visit_costs(
        &self,
        costs: &Costs,
        searched: &OneToAll,
        mut visit: impl FnMut(DestinationId, (Nanos, Nanos), StepId),
    ) {
        for legs in searched.last_legs(self.mode, self.fleet) {
            for vertex in self.exits.keys().filter(|&it| !self.exits[it].is_empty()) {
                for leg in legs.labels(vertex) {
                    let latest = leg.latest.min(self.horizon - self.after);
                    for &(more, destination) in
                        self.exits[vertex].iter().take_while(|it| leg.time + it.0 <= latest)
                    {
                        visit(
                            destination,
                            leg.finished(costs, leg.time + more, self.after),
                            leg.id,
                        );
                    }
                }
            }
        }
    }

    /// Takes up the last legs that rounds have left at a core vertex.
    #[inline]
    pub(super) fn add_leg<T: Tags>(
        &self,
        descent: &mut Descent<T>,
        vertex: CoreVertex,
        times: &NanoLanes<T>,
    ) {
        if let Some(kept) = self.rphast.find(self.streets.hierarchy.to_whole(vertex)) {
            descent.times.entry(kept).relax(times, self.after.0 as f64);
        }
    }

    /// Sweeps all that has been added down to the destinations.
    pub(super) fn finish<T: Tags>(&self, descent: &mut Descent<T>, arrivals: &mut Arrivals<T>) {
        // Under a cap only direct legs were swept, so the time of a journey is that of its one leg.
        let (latest, mut reached) = (self.horizon.min(self.extra + self.cap), 0);
        self.rphast.sweep(&mut descent.times, &mut descent.arrivals, descent.reach);
        for (destination, swept) in
            descent.arrivals.iter().filter(|(_, it)| it.min() <= latest.0 as f64)
        {
            arrivals.entry(destination).relax(&swept.within(latest), 0.0);
            reached += 1;
        }
        let is_sparse = reached * SPARSE_BELOW < arrivals.values.len();
        descent.reach = if is_sparse { Reach::Until(latest) } else { Reach::Whole };
    }
}
