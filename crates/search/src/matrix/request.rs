//! What a matrix is asked.

use wayweave_core::{Coord, Direction, Graph, Mode, Nanos, Seconds, Site, Time, Traveller, rules};

use super::breakdown::{PARTS, Tallier, Words};
use super::lanes::{Lane, SecondLanes};
use crate::base::{Deadline, Result};
use crate::context::QueryContext;
use crate::fast::{FastEngine, OneToAll};
use crate::index::Index;
use crate::query::{Engine, Query, QueryKind, Waypoint};
use crate::rental::Rentals;
use crate::street::{Snap, StreetNetwork};
use crate::template::Template;

/// All that the rows of one matrix share.
#[derive(Clone, Copy)]
pub struct MatrixQuery<'a> {
    /// The graph.
    pub graph: &'a Graph,
    /// Its index.
    pub index: &'a Index,
    /// The words allowed.
    pub template: &'a Template,
    /// Speeds and preferences.
    pub traveller: &'a Traveller,
    /// Which search answers. The paper's engines search once for each cell.
    pub engine: Engine,
    /// Forward for earliest arrivals. Backward for latest departures: each row is then for a place
    /// where journeys end by its time, and the columns are where they begin.
    pub direction: Direction,
    /// The columns.
    pub destinations: &'a [Coord],
    /// By cost, a cell with a higher cost than this is empty. That makes the search shorter.
    pub max_cost: Option<Seconds>,
    /// Where to number the words of the journeys, if each cell is to have the breakdown of one.
    pub words: Option<&'a Words>,
    /// When to stop preparing and searching.
    pub deadline: Deadline<'a>,
}

/// What one row of a matrix is for.
#[derive(Clone, Copy, Debug)]
pub struct Departure<'a> {
    /// Where its journeys begin, or in a search backwards where they end.
    pub origin: &'a Waypoint,
    /// When they may begin, or by when they must end.
    pub time: Time,
}

impl<'a> MatrixQuery<'a> {
    /// How many numbers a cell has: its duration; with a breakdown, the number of its word, its
    /// vehicles, and its seconds walking, waiting and riding; and by cost, its cost.
    pub fn depth(&self) -> usize {
        1 + usize::from(self.traveller.costs.is_some()) + self.words.map_or(0, |_| PARTS)
    }

    pub(super) fn tallier(&self) -> Option<Tallier<'a>> {
        self.words.map(|words| Tallier::new(words, self.template, self.direction))
    }

    /// The time needed before boarding and after alighting, on the search's clock.
    pub(super) fn slacks(&self) -> (Seconds, Seconds) {
        self.direction.order(rules::boarding_slack(self.traveller, false), Seconds::ZERO)
    }

    pub(super) fn may_enter(&self, mode: Mode, site: Site) -> bool {
        rules::may_enter(self.direction, mode, site)
    }

    pub(super) fn may_leave(&self, mode: Mode, site: Site) -> bool {
        rules::may_leave(self.direction, mode, site)
    }

    /// The whole time of a street leg that the search enters at one site and leaves at another.
    pub(super) fn leg_time(&self, mode: Mode, moving: Nanos, [from, to]: [Site; 2]) -> Seconds {
        self.traveller.leg_time(mode, moving, self.direction.pick(to, from))
    }

    /// Searches from one departure to every vertex of the core, and lets `read` see the labels.
    pub(super) fn search_from(
        &self,
        engine: &mut FastEngine,
        departure: &Departure,
        read: impl FnOnce(&OneToAll),
    ) -> Result<()> {
        let waypoints = self.waypoints(departure, Waypoint::Stops(Vec::new()));
        let single = self.single(&waypoints, departure.time);
        let context = QueryContext::new(self.graph, &self.index.grid, self.rentals(), &single);
        read(&engine.one_to_all(&context, self.index, self.cost_limit())?);
        Ok(())
    }

    /// The two ends of one journey, in the order of travel.
    pub(super) fn waypoints(&self, departure: &Departure, other: Waypoint) -> [Waypoint; 2] {
        self.direction.order(departure.origin.clone(), other).into()
    }

    pub(super) fn cost_limit(&self) -> Nanos {
        self.max_cost.map_or(Nanos::NEVER, Seconds::nanos)
    }

    pub(super) fn rentals(&self) -> &'a Rentals {
        self.index.rentals(self.graph)
    }

    pub(super) fn streets(&self, mode: Mode) -> StreetNetwork<'a> {
        self.index.streets(self.graph, self.traveller.network(mode))
    }

    pub(super) fn snaps(&self, waypoint: &Waypoint, mode: Mode) -> Vec<Snap> {
        Snap::of_waypoint(
            self.graph,
            &self.index.grid,
            self.traveller,
            waypoint,
            self.traveller.network(mode),
        )
    }

    /// The query for one cell.
    pub(super) fn single<'b>(&'b self, waypoints: &'b [Waypoint], time: Time) -> Query<'b> {
        let Self { template, traveller, engine, direction, deadline, .. } = *self;
        Query {
            waypoints,
            template,
            traveller,
            time,
            direction,
            kind: QueryKind::Quickest,
            engine,
            deadline,
        }
    }
}

/// The origin of each stretch of departures that share it, with the `time` of each in its lane.
pub(super) fn by_origin<'a>(
    batch: &'a [Departure],
    time: impl Fn(&Departure) -> Seconds,
) -> impl Iterator<Item = (&'a Waypoint, SecondLanes)> {
    let mut lanes = Lane::all();
    batch.chunk_by(|a, b| a.origin == b.origin).map(move |same| {
        let mut times = SecondLanes::UNREACHED;
        same.iter().zip(&mut lanes).for_each(|(departure, lane)| times.set(lane, time(departure)));
        (same[0].origin, times)
    })
}
