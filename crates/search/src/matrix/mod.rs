//! Travel times from many origins to many destinations, under any template.
//!
//! Each origin gets one pass over the core with no destination. The last legs of a batch of origins
//! then go down to all destinations together.

mod descent;

use descent::{Descent, Lanes};
use wayweave_core::{Coord, Graph, Lists, Mode, ModeSet, Time, Traveller};

use crate::clock::{self, NEVER, nanos, seconds};
use crate::fast::{Flood, Workspace};
use crate::index::{Climber, NO_WAY};
use crate::join::Join;
use crate::position::Position;
use crate::searcher::Task;
use crate::{Direction, Engine, Goal, Index, Query, Searcher, Template, Waypoint};

/// Destinations made ready for many origins. Threads share it.
pub struct Matrix<'a> {
    graph: &'a Graph,
    index: &'a Index,
    template: &'a Template,
    traveller: &'a Traveller,
    engine: Engine,
    destinations: &'a [Coord],
    /// The indices of the destinations, sorted by position.
    by_position: Vec<u32>,
    endings: Vec<Ending>,
}

/// The destinations as the last legs of one mode reach them.
struct Ending {
    mode: Mode,
    descent: Descent,
    /// With a cap, a sweep cannot tell which label may go how far. So each destination lists the
    /// core vertices in reach, with the nanoseconds from them.
    capped: Option<Lists<(u32, i64)>>,
}

impl<'a> Matrix<'a> {
    /// The cell of a pair with no journey.
    pub const NO_JOURNEY: u32 = u32::MAX;
    /// Rows are quickest in batches of this many.
    pub const LANES: usize = 16;

    /// Prepares `destinations`. The paper's engines search once for each pair.
    pub fn new(
        graph: &'a Graph,
        index: &'a Index,
        template: &'a Template,
        traveller: &'a Traveller,
        engine: Engine,
        destinations: &'a [Coord],
    ) -> Self {
        let mut by_position: Vec<_> = (0..destinations.len() as u32).collect();
        by_position.sort_unstable_by_key(|&nth| destinations[nth as usize]);
        let endings = Vec::new();
        let mut matrix =
            Self { graph, index, template, traveller, engine, destinations, by_position, endings };
        if engine == Engine::Auto {
            let modes = template.last_modes() & ModeSet::STREET;
            matrix.endings = modes.iter().map(|mode| matrix.ending(mode)).collect();
        }
        matrix
    }

    fn ending(&self, mode: Mode) -> Ending {
        let (traveller, roads) =
            (self.traveller, self.index.roads(self.graph, self.traveller.network(mode)));
        let join =
            |&point| Join::all(self.graph, self.index, &Waypoint::Point(point), roads.network);
        let joins: Vec<_> = self.destinations.iter().map(join).collect();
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
        Ending { mode, descent: Descent::new(roads, (traveller, mode), &joins), capped }
    }

    /// The working memory of one thread.
    pub fn worker(&self) -> MatrixWorker<'_> {
        MatrixWorker {
            matrix: self,
            workspace: Workspace::default(),
            climber: Climber::default(),
            searcher: Searcher::default(),
            times: self.endings.iter().map(|it| vec![Lanes::UNREACHED; it.descent.len()]).collect(),
        }
    }

    fn query<'b>(&'b self, waypoints: &'b [Waypoint], time: Time) -> Query<'b> {
        let Self { template, traveller, engine, .. } = *self;
        let (direction, goal) = (Direction::Depart, Goal::Quickest);
        Query { waypoints, template, traveller, time, direction, goal, engine, give_up: None }
    }
}

/// Fills rows of one [`Matrix`].
pub struct MatrixWorker<'a> {
    matrix: &'a Matrix<'a>,
    workspace: Workspace,
    climber: Climber,
    searcher: Searcher,
    /// By ending and vertex of its descent.
    times: Vec<Vec<Lanes>>,
}

impl MatrixWorker<'_> {
    /// For each origin and departure time, a row of the seconds to each destination, one row after another.
    pub fn rows(&mut self, departures: &[(&Waypoint, Time)]) -> Vec<u32> {
        let matrix = self.matrix;
        let width = matrix.destinations.len();
        let mut rows = Vec::with_capacity(departures.len() * width);
        for batch in departures.chunks(Matrix::LANES) {
            let arrivals = self.arrivals(batch);
            let longest = nanos(matrix.traveller.max_duration.min(Traveller::LONGEST)) as f64;
            for (lane, &(origin, time)) in batch.iter().enumerate() {
                let first = rows.len();
                rows.extend(arrivals.iter().map(|arrival| match arrival.0[lane] {
                    arrival if arrival <= longest => seconds(arrival as i64) as u32,
                    _ => Matrix::NO_JOURNEY,
                }));
                for &nth in self.singles(origin) {
                    rows[first + nth as usize] =
                        self.single(origin, matrix.destinations[nth as usize], time);
                }
            }
        }
        rows
    }

    fn single(&mut self, origin: &Waypoint, destination: Coord, time: Time) -> u32 {
        let (matrix, waypoints) = (self.matrix, [origin.clone(), Waypoint::Point(destination)]);
        let found = self.searcher.plan(matrix.graph, matrix.index, &matrix.query(&waypoints, time));
        let arrival = found.ok().and_then(|journeys| Some(journeys.first()?.arrive()));
        arrival.map_or(Matrix::NO_JOURNEY, |arrival| (arrival - time) as u32)
    }

    /// The nanoseconds from each of a batch of origins to each destination.
    fn arrivals(&mut self, batch: &[(&Waypoint, Time)]) -> Vec<Lanes> {
        let matrix = self.matrix;
        let mut arrivals = vec![Lanes::UNREACHED; matrix.destinations.len()];
        if matrix.endings.is_empty() {
            return arrivals;
        }
        let mut by_mode = vec![arrivals.clone(); matrix.endings.len()];
        self.times.iter_mut().for_each(|times| times.fill(Lanes::UNREACHED));
        for (lane, &(origin, time)) in batch.iter().enumerate() {
            let waypoints = [origin.clone(), Waypoint::Stops(Vec::new())];
            let query = matrix.query(&waypoints, time);
            let flood = self.workspace.flood(Task {
                graph: matrix.graph,
                index: matrix.index,
                query: &query,
            });
            for ((ending, times), direct) in
                matrix.endings.iter().zip(&mut self.times).zip(&mut by_mode)
            {
                if matrix.template.matches(&[ending.mode]) {
                    for join in flood.joins(ending.mode) {
                        ending.set_off(matrix, &mut self.climber, join, lane, [times, direct]);
                    }
                }
                ending.leave_core(matrix, &flood, lane, [times, &mut arrivals]);
            }
        }
        for ((ending, times), mut reached) in
            matrix.endings.iter().zip(&mut self.times).zip(by_mode)
        {
            ending.descent.sweep(times, &mut reached);
            // With a cap, only journeys of one leg were swept.
            let wait = nanos(matrix.traveller.time_before(ending.mode));
            let latest = (wait + clock::cap(matrix.traveller, ending.mode)) as f64;
            let pairs =
                arrivals.iter_mut().zip(&reached).flat_map(|(a, b)| a.0.iter_mut().zip(b.0));
            pairs
                .filter(|&(_, time)| time <= latest)
                .for_each(|(known, time)| *known = known.min(time));
        }
        arrivals
    }
}

impl<'a> MatrixWorker<'a> {
    /// The destinations that get a search of their own: under the fast engine, only the origin
    /// itself, to which other rules apply.
    fn singles(&self, origin: &Waypoint) -> &'a [u32] {
        let Matrix { by_position, destinations, engine, .. } = self.matrix;
        match origin {
            _ if *engine != Engine::Auto => by_position,
            Waypoint::Stops(_) => &[],
            Waypoint::Point(point) => {
                let first = by_position.partition_point(|&nth| destinations[nth as usize] < *point);
                let end = by_position.partition_point(|&nth| destinations[nth as usize] <= *point);
                &by_position[first..end]
            }
        }
    }
}

fn lower(times: &mut [Lanes], at: u32, lane: usize, time: i64) {
    if let Some(Lanes(known)) = times.get_mut(at as usize).filter(|_| time < NEVER) {
        known[lane] = known[lane].min(time as f64);
    }
}

impl Ending {
    /// Starts the journeys of one leg from `join`.
    fn set_off(
        &self,
        matrix: &Matrix,
        climber: &mut Climber,
        join: &Join,
        lane: usize,
        [times, arrivals]: [&mut Vec<Lanes>; 2],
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
    fn leave_core(
        &self,
        matrix: &Matrix,
        flood: &Flood,
        lane: usize,
        [times, arrivals]: [&mut Vec<Lanes>; 2],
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
