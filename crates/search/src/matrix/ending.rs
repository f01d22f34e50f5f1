//! The destinations as the last legs of one mode reach them.

use wayweave_core::{Lists, Mode};

use super::{Matrix, descent::Descent, lanes::Nanos};
use crate::Waypoint;
use crate::clock::{self, NEVER, nanos};
use crate::fast::Flood;
use crate::index::{Climber, NO_WAY};
use crate::join::Join;
use crate::position::Position;

pub(super) struct Ending {
    pub(super) mode: Mode,
    pub(super) descent: Descent,
    /// With a cap, a sweep cannot tell which label may go how far. So each destination lists the
    /// core vertices in reach, with the nanoseconds from them.
    capped: Option<Lists<(u32, i64)>>,
}

fn lower(times: &mut [Nanos], at: u32, lane: usize, time: i64) {
    if let Some(Nanos(known)) = times.get_mut(at as usize).filter(|_| time < NEVER) {
        known[lane] = known[lane].min(time as f64);
    }
}

impl Ending {
    pub(super) fn new(matrix: &Matrix, mode: Mode) -> Self {
        let traveller = matrix.traveller;
        let roads = matrix.index.roads(matrix.graph, traveller.network(mode));
        let join = |&point| matrix.joins(&Waypoint::Point(point), mode);
        let joins: Vec<_> = matrix.destinations.iter().map(join).collect();
        let (cap, mut climber) = (clock::cap(traveller, mode), Climber::default());
        let (pace, walk_pace) = (traveller.pace(mode), traveller.pace(Mode::Walk));
        let mut exits = |joins: &Vec<Join>| {
            let mut exits = Vec::new();
            for join in joins {
                exits.extend(climber.approach(roads, join.position, 1).into_iter().filter_map(
                    |met| {
                        let time = i64::from(met.weight) * pace + i64::from(join.gap) * walk_pace;
                        Some((met.to.checked_sub(roads.hierarchy.first_core)?, time))
                            .filter(|_| time <= cap)
                    },
                ));
            }
            exits
        };
        let capped = (cap != NEVER).then(|| joins.iter().map(&mut exits).collect());
        Self { mode, descent: Descent::new(roads, (traveller, mode), &joins), capped }
    }

    /// Starts the journeys of one leg from `join`.
    pub(super) fn set_off(
        &self,
        matrix: &Matrix,
        climber: &mut Climber,
        join: &Join,
        lane: usize,
        [times, arrivals]: [&mut Vec<Nanos>; 2],
    ) {
        let (traveller, streets) = (matrix.traveller, matrix.graph.streets());
        let roads = matrix.index.roads(matrix.graph, traveller.network(self.mode));
        let (pace, walk_pace) = (traveller.pace(self.mode), traveller.pace(Mode::Walk));
        let start = nanos(traveller.time_before(self.mode)) + i64::from(join.gap) * walk_pace;
        for met in climber.reach(roads, join.position, 0, NO_WAY) {
            lower(
                times,
                self.descent.index_of[met.to as usize],
                lane,
                start + i64::from(met.weight) * pace,
            );
        }
        let Position::Edge(edge, _) = join.position else { return };
        let on_edges = &self.descent.on_edges;
        let first = on_edges.partition_point(|&(other, ..)| other < edge);
        for (_, destination, end) in
            on_edges[first..].iter().take_while(|(other, ..)| *other == edge)
        {
            if let Some((weight, _)) = join.position.along(streets, roads.network, end.position) {
                lower(
                    arrivals,
                    *destination,
                    lane,
                    start + i64::from(weight) * pace + i64::from(end.gap) * walk_pace,
                );
            }
        }
    }

    /// Takes up the last legs that the pass left in the core.
    pub(super) fn leave_core(
        &self,
        matrix: &Matrix,
        flood: &Flood,
        lane: usize,
        [times, arrivals]: [&mut Vec<Nanos>; 2],
    ) {
        let cap = clock::cap(matrix.traveller, self.mode);
        for legs in flood.last_legs(self.mode) {
            match &self.capped {
                None => (0..)
                    .zip(&self.descent.core)
                    .for_each(|(at, &vertex)| lower(times, at, lane, legs.earliest(vertex))),
                Some(exits) => exits.pairs().for_each(|(destination, &(vertex, time))| {
                    lower(
                        arrivals,
                        destination as u32,
                        lane,
                        legs.earliest_within(vertex, cap - time) + time,
                    );
                }),
            }
        }
    }
}
