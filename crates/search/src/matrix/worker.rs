//! Fills the rows of a matrix, a batch at a time.

use wayweave_core::{Coord, Direction, Seconds};

use super::breakdown::{Tallier, Tally};
use super::by_cost::ByCost;
use super::by_time::ByTime;
use super::cells::{self, Cells};
use super::egress::Egress;
use super::lanes::{LANES, Lane, Traced};
use super::request::{Departure, MatrixQuery};
use super::rounds::RoundsPlan;
use super::rphast::DestinationId;
use crate::base::{Leg, Result};
use crate::query::{Engine, Waypoint};
use crate::searcher::Searcher;

/// Destinations made ready for many origins. Threads share it.
pub struct Matrix<'a> {
    query: MatrixQuery<'a>,
    /// The destinations, sorted by position.
    by_position: Vec<(Coord, DestinationId)>,
    /// One for each mode of a last leg. The paper's engines have none.
    egresses: Vec<Egress<'a>>,
    /// How to fill the rows in rounds, if they can be.
    rounds: Option<RoundsPlan<'a>>,
}

impl<'a> Matrix<'a> {
    /// The cell of a pair with no journey.
    pub const NO_JOURNEY: u32 = cells::NO_JOURNEY;
    /// Rows are quickest in batches of this many.
    pub const LANES: usize = LANES;

    /// Prepares the destinations.
    pub fn new(query: MatrixQuery<'a>) -> Result<Self> {
        let mut by_position: Vec<_> =
            query.destinations.iter().copied().zip((0..).map(DestinationId)).collect();
        by_position.sort_unstable();
        let mut matrix = Self { query, by_position, egresses: Vec::new(), rounds: None };
        if query.engine == Engine::Auto {
            matrix.egresses = Egress::all(&query)?;
            matrix.rounds = RoundsPlan::new(&query)?;
        }
        Ok(matrix)
    }

    /// The working memory of one thread.
    pub fn worker(&self) -> MatrixWorker<'_> {
        MatrixWorker {
            matrix: self,
            by_time: None,
            traced: None,
            by_cost: None,
            searcher: Searcher::default(),
            tallier: self.query.tallier(),
            tallies: Vec::new(),
            cells: Cells::new(self.query.destinations.len(), self.query.depth()),
        }
    }

    /// The destinations that get a search of their own. Under the paper's engines that is all of
    /// them. Under the fast one it is only the origin itself, to which other rules apply.
    fn searched_singly(&self, origin: &Waypoint) -> &[(Coord, DestinationId)] {
        match origin {
            _ if self.query.engine != Engine::Auto => &self.by_position,
            Waypoint::Stops(_) => &[],
            Waypoint::Point(point) => {
                let first = self.by_position.partition_point(|(it, _)| it < point);
                &self.by_position[first..self.by_position.partition_point(|(it, _)| it <= point)]
            }
        }
    }
}

/// Fills rows of one [`Matrix`]. Each way of searching gets its memory when it is first needed.
pub struct MatrixWorker<'a> {
    matrix: &'a Matrix<'a>,
    by_time: Option<ByTime<'a, ()>>,
    traced: Option<ByTime<'a, Traced>>,
    by_cost: Option<ByCost<'a>>,
    searcher: Searcher,
    tallier: Option<Tallier<'a>>,
    tallies: Vec<Option<Tally>>,
    cells: Cells,
}

impl MatrixWorker<'_> {
    /// For each departure, a row with the cell of each destination, one row after another. A cell has
    /// [`MatrixQuery::depth`] numbers.
    pub fn rows(&mut self, departures: &[Departure]) -> Result<Vec<u32>> {
        let depth = self.matrix.query.depth();
        let width = self.matrix.query.destinations.len() * depth;
        let mut rows = vec![Matrix::NO_JOURNEY; departures.len() * width];
        for (batch, rows) in departures.chunks(LANES).zip(rows.chunks_mut(LANES * width.max(1))) {
            for (destination, columns) in self.batch(batch)?.iter() {
                for (nth, column) in (destination * depth..).zip(columns) {
                    column[..batch.len()]
                        .iter()
                        .enumerate()
                        .for_each(|(lane, &number)| rows[lane * width + nth] = number);
                }
            }
        }
        Ok(rows)
    }

    /// The cells of up to [`Matrix::LANES`] departures. Its time grows with what they reach, and so is
    /// least where they lie close together.
    pub fn batch(&mut self, batch: &[Departure]) -> Result<&Cells> {
        let Matrix { query, egresses, rounds, .. } = self.matrix;
        let (batch, cells) = (&batch[..batch.len().min(LANES)], &mut self.cells);
        query.deadline.check()?;
        cells.clear();
        match (rounds.as_ref().filter(|plan| plan.serves(batch)), &mut self.tallier) {
            _ if egresses.is_empty() => {}
            (plan, None) if query.traveller.costs.is_none() => self
                .by_time
                .get_or_insert_with(|| ByTime::new(query, egresses))
                .fill(batch, plan, cells)?,
            (Some(plan), Some(tallier)) => {
                let traced = self.traced.get_or_insert_with(|| ByTime::new(query, egresses));
                traced.fill(batch, Some(plan), cells)?;
                traced.break_down(tallier, &mut self.tallies, cells);
            }
            (_, tallier) => {
                let by_cost = self.by_cost.get_or_insert_with(|| ByCost::new(query, egresses));
                by_cost.fill(batch, tallier.as_mut(), &mut self.tallies, cells)?
            }
        }
        for (lane, departure) in Lane::all().zip(batch) {
            for &destination in self.matrix.searched_singly(departure.origin) {
                self.search_singly(lane, departure, destination)?;
            }
        }
        Ok(&self.cells)
    }

    fn search_singly(
        &mut self,
        lane: Lane,
        departure: &Departure,
        (point, destination): (Coord, DestinationId),
    ) -> Result<()> {
        let query = &self.matrix.query;
        let waypoints = query.waypoints(departure, Waypoint::Point(point));
        let single = query.single(&waypoints, departure.time);
        let Some(mut journey) = self.searcher.plan(query.graph, query.index, &single)?.pop() else {
            return Ok(());
        };
        let outcome = single.outcome(&journey);
        let cost = query.traveller.costs.map(|_| outcome.cost().ceil_seconds());
        if query.direction == Direction::Backward {
            journey.legs.reverse();
        }
        let parts = self.tallier.as_mut().map(|tallier| {
            let add = |tally, leg: &Leg| tallier.then(tally, leg.mode).after(leg.duration());
            let tally = journey.legs.iter().fold(Tally::default(), add);
            tallier.parts(tally, outcome.end)
        });
        if cost.map(Seconds::nanos) <= Some(query.cost_limit()) {
            self.cells.set(destination, lane, outcome.end, cost, parts);
        }
        Ok(())
    }
}
