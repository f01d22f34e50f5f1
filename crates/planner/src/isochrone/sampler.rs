//! Exact travel times at points along the streets, from which a [`TimeGrid`] is filled.
//!
//! By cost, every "time" here is a cost. By arrival, the "origin" is where journeys end, and all is mirrored.
//!
//! Junctions are timed first. They show which streets are worth timing closely, and how large the
//! grid must be.

use wayweave_core::{
    Coord, DirectedEdge, Direction, Edge, EdgeFlags, EdgeId, Gap, Mode, ModeSet, Nanos, NetworkSet,
    Seconds, Traveller, rules,
};
use wayweave_search::{Departure, Engine, Matrix, MatrixQuery};

use super::time_grid::TimeGrid;
use crate::plan::is_shut;
use crate::region::{Location, Profile, View};
use crate::support::{Deadline, Error, When};

/// Times are found this many seconds past the last cutoff, so that its outline can be interpolated too.
const SLACK_S: u32 = 120;
/// So many points go in one matrix, which bounds its memory.
const CHUNK: usize = 1 << 15;
/// The least distance between two points of a street, in metres.
const MIN_STEP_M: f64 = 15.0;

pub(super) struct Sampler<'a> {
    view: &'a View,
    profile: &'a Profile,
    /// The profile's traveller, who goes no further than is needed.
    traveller: Traveller,
    /// The most seconds, of time or of cost, that are of use.
    limit_s: u32,
    from: &'a Location,
    when: When,
    deadline: &'a Deadline<'a>,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(
        view: &'a View,
        profile: &'a Profile,
        from: &'a Location,
        when: When,
        longest_s: f64,
        deadline: &'a Deadline<'a>,
    ) -> Self {
        let limit_s = longest_s.ceil() as u32 + SLACK_S;
        let max_duration = limit_s.min(profile.traveller.max_duration);
        let limit_s = if profile.is_by_cost() { limit_s } else { max_duration };
        let traveller = Traveller { max_duration, ..profile.traveller.clone() };
        Self { view, profile, traveller, limit_s, from, when, deadline }
    }

    /// The times on a grid; none if nothing is reached.
    pub(super) fn grid(&self) -> Result<Option<TimeGrid>, Error> {
        if is_shut(&self.from.waypoint) {
            return Ok(None);
        }
        let streets = self.view.graph.streets();
        let origin = Coord::from_degrees(self.from.lat(), self.from.lon()).unwrap_or_default();
        let [reached, others] = self.streets(origin)?;
        let stops = self.stops_off_the_map()?;
        let reluctance = self.gap_reluctance();
        let on_foot = reluctance * self.traveller.pace(Mode::Walk).across(Gap(100)).0 as f64
            / Nanos::SECOND.0 as f64;
        let longest =
            |cap: Option<u32>| cap.map_or(u32::MAX, |cap| (f64::from(cap) * reluctance) as u32);
        let longest_walk = longest(self.traveller.max_walk);
        let from_stop = on_foot * footpath_detour();
        let stop_reach = |seconds: u32| {
            let left = longest_walk
                .min(longest(
                    self.when
                        .direction()
                        .pick(self.traveller.max_egress, self.traveller.max_access),
                ))
                .min(self.limit_s.saturating_sub(seconds));
            rules::POINT_REACH_M.min(f64::from(left) / from_stop)
        };
        let lines = reached.iter().flat_map(|edge| streets.line(edge));
        let corners = stops.iter().flat_map(|&(stop, seconds)| {
            [-1.0, 1.0].map(|side| side * stop_reach(seconds)).map(|far| stop.moved(far, far))
        });
        let start = self.own_street(origin);
        let way_out = (start.is_some() || !reached.is_empty() || !stops.is_empty())
            .then_some([origin, start.unwrap_or(origin)]);
        let Some(mut grid) =
            TimeGrid::around(lines.chain(corners).chain(way_out.into_iter().flatten()), on_foot)
        else {
            return Ok(None);
        };

        let step = grid.cell_m().max(MIN_STEP_M);
        let along = |edges: &[&Edge]| -> Vec<Coord> {
            let near = edges.iter().filter(|edge| streets.line(edge).any(|at| grid.covers(at)));
            near.flat_map(|edge| points_along(streets.line(edge), edge.length, step)).collect()
        };
        let is_bridge = |edge: &&Edge| edge.flags.has(EdgeFlags::BRIDGE);
        let (bridges, reached): (Vec<_>, Vec<_>) = reached.into_iter().partition(is_bridge);
        let others: Vec<_> = others.into_iter().filter(|edge| !is_bridge(edge)).collect();
        let (timed, decks, unreached) = (along(&reached), along(&bridges), along(&others));
        for points in timed.chunks(CHUNK) {
            let times = points.iter().zip(self.times(points)?);
            times.for_each(|(&point, seconds)| grid.add_street(point, seconds));
        }
        unreached.into_iter().for_each(|point| grid.add_street(point, Matrix::NO_JOURNEY));
        for &(stop, seconds) in &stops {
            self.deadline.check()?;
            grid.add_stop(stop, seconds, stop_reach(seconds), from_stop);
        }
        for (&deck, seconds) in decks.iter().zip(self.times(&decks)?) {
            grid.add_strip(deck, seconds);
        }
        grid.add_strip(origin, 0);
        if let Some(start) = start {
            let gap = origin.centimetres_to(start);
            let is_walk = self.profile.parts().0.matches(&[Mode::Walk]);
            for point in points_along([origin, start].into_iter(), gap, grid.cell_m()) {
                let seconds = (origin.metres_to(point) * on_foot) as u32;
                if is_walk && seconds <= longest_walk {
                    grid.add_street(point, seconds);
                }
                grid.add_strip(point, seconds);
            }
        }
        Ok(Some(grid))
    }

    /// The modes of the leg that is farthest from the place asked.
    fn far_modes(&self) -> ModeSet {
        self.profile.parts().0.modes_met_first(self.when.direction().opposite())
    }

    /// What a second counts for between a street and a point beside it. That gap is a part of the last leg.
    fn gap_reluctance(&self) -> f64 {
        let modes = (self.far_modes() & ModeSet::STREET).iter();
        let least =
            self.traveller.costs.and_then(|costs| modes.map(|mode| costs.reluctance(mode)).min());
        least.map_or(1.0, |it| it.factor())
    }

    /// Where the origin joins the streets, if the template allows a journey of one street leg.
    fn own_street(&self, origin: Coord) -> Option<Coord> {
        let (graph, index) = (&*self.view.graph, &self.view.index);
        let mut modes =
            ModeSet::STREET.iter().filter(|&mode| self.profile.parts().0.matches(&[mode]));
        modes.find_map(|mode| index.nearest_street(graph, origin, self.traveller.network(mode)))
    }

    fn times(&self, points: &[Coord]) -> Result<Vec<u32>, Error> {
        let (graph, index) = (&*self.view.graph, &self.view.index);
        let (template, traveller) = (self.profile.parts().0, &self.traveller);
        let (engine, deadline) = (Engine::Auto, self.deadline.for_search());
        let departure = Departure { origin: &self.from.waypoint, time: self.when.time().unix() };
        let mut times = Vec::with_capacity(points.len());
        for destinations in points.chunks(CHUNK) {
            let matrix = Matrix::new(MatrixQuery {
                graph,
                index,
                template,
                traveller,
                engine,
                direction: self.when.direction(),
                destinations,
                words: None,
                max_cost: Some(Seconds(self.limit_s as i32)),
                deadline,
            });
            let row = matrix.and_then(|matrix| matrix.worker().rows(&[departure]));
            let row = row.map_err(|error| self.deadline.explain(error))?;
            // By cost, each duration is followed by its cost.
            let skipped = usize::from(self.profile.is_by_cost());
            times.extend(row.into_iter().skip(skipped).step_by(1 + skipped));
        }
        Ok(times)
    }

    /// The streets on which a journey can end: those of which some part may be reached, and the rest.
    fn streets(&self, origin: Coord) -> Result<[Vec<&'a Edge>; 2], Error> {
        let (graph, index) = (&*self.view.graph, &self.view.index);
        let (streets, modes) = (graph.streets(), self.far_modes());
        let networks: NetworkSet =
            (modes & ModeSet::STREET).iter().map(|mode| self.traveller.network(mode)).collect();
        let usable = streets.edges.iter().filter(|edge| !(edge.usable & networks).is_empty());
        let mut is_end = vec![false; streets.nodes.len()];
        usable
            .clone()
            .flat_map(|edge| [edge.from, edge.to])
            .for_each(|end| is_end[end.index()] = true);
        let (farthest, scale) = (self.farthest_m(), origin.scale());
        let ends = (0..is_end.len()).filter(|&node| is_end[node]).filter(|&node| {
            farthest.is_infinite() || origin.metres_to(streets.nodes[node].coord) <= farthest
        });
        let (ends, coords): (Vec<_>, Vec<_>) =
            ends.map(|node| (node, streets.nodes[node].coord)).unzip();
        let mut is_reached = vec![false; is_end.len()];
        for (node, seconds) in ends.into_iter().zip(self.times(&coords)?) {
            is_reached[node] = seconds != Matrix::NO_JOURNEY;
        }
        // A journey comes onto a street at one of its ends, unless it starts there.
        let starts: Vec<_> = networks
            .iter()
            .filter_map(|network| index.nearest_street(graph, origin, network))
            .collect();
        let has_start = |edge: &Edge| {
            let near = |start: &&Coord| {
                let north = start.delta(streets.coord(edge.from)).1.abs() as f64 * scale.1;
                north <= f64::from(edge.length) / 100.0 + 1.0
            };
            starts.iter().filter(near).any(|start| {
                let mut segments = streets.line(edge).zip(streets.line(edge).skip(1));
                segments.any(|(a, b)| start.project(scale, a, b).metres < 1.0)
            })
        };
        let (reached, others) = usable.partition(|edge| {
            is_reached[edge.from.index()] || is_reached[edge.to.index()] || has_start(edge)
        });
        Ok([reached, others])
    }

    /// A distance that no journey exceeds, from the highest speed on any street. With it, a short walk
    /// need not time every junction of a country. With rides there is no such limit.
    fn farthest_m(&self) -> f64 {
        if self.profile.may_ride() {
            return f64::INFINITY;
        }
        let streets = self.view.graph.streets();
        let metres_a_second = |mode: Mode| {
            let (network, pace) =
                (self.traveller.network(mode), self.traveller.pace(mode).per_weight.0 as f64);
            let edges =
                (0..).map(EdgeId).zip(&streets.edges).filter(|(_, edge)| edge.length >= 100);
            let speeds = edges.flat_map(|(id, edge)| {
                let weight = |direction| streets.weight(network, DirectedEdge::new(id, direction));
                let weights = Direction::BOTH.map(weight).into_iter().flatten();
                weights.map(|weight| f64::from(edge.length) / f64::from(weight.0))
            });
            speeds.fold(0.0, f64::max) / pace * Nanos::SECOND.0 as f64 / 100.0
        };
        let modes = self.profile.parts().0.modes().with(Mode::Walk);
        let speed = modes.iter().map(metres_a_second).fold(0.0, f64::max);
        speed * f64::from(self.traveller.max_duration) + 2.0 * rules::POINT_REACH_M
    }

    /// The stops reached that have no street near, with their times.
    fn stops_off_the_map(&self) -> Result<Vec<(Coord, u32)>, Error> {
        if !self.far_modes().contains(Mode::Walk) {
            return Ok(Vec::new());
        }
        let (graph, index) = (&*self.view.graph, &self.view.index);
        let network = self.traveller.network(Mode::Walk);
        let stops = graph.places().filter_map(|(_, place)| place.stop().and(Some(place.coord)));
        let stops: Vec<_> =
            stops.filter(|&stop| index.nearest_street(graph, stop, network).is_none()).collect();
        let times = self.times(&stops)?;
        Ok(stops.into_iter().zip(times).filter(|&(_, time)| time != Matrix::NO_JOURNEY).collect())
    }
}

/// How much longer than the straight line a walk is where there is no street.
fn footpath_detour() -> f64 {
    let (here, there) = (Coord::default(), Coord::default().moved(1000.0, 0.0));
    f64::from(rules::footpath_length(here, there)) / f64::from(here.centimetres_to(there))
}

/// The middles of equal pieces of a line, each at most `step` metres long.
fn points_along(
    line: impl Iterator<Item = Coord> + Clone,
    length_cm: u32,
    step: f64,
) -> impl Iterator<Item = Coord> {
    let length = f64::from(length_cm.max(1)) / 100.0;
    let step = length / (length / step).ceil();
    let mut next = step / 2.0;
    line.clone().zip(line.skip(1)).flat_map(move |(a, b)| {
        let (metres, first) = (a.metres_to(b), next);
        let count = ((metres - first) / step).ceil().max(0.0);
        next += count * step - metres;
        (0..count as u32).map(move |nth| a.towards(b, (first + f64::from(nth) * step) / metres))
    })
}
