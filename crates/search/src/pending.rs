//! The signatures of the engines, until their bodies arrive.
#![allow(unused)]

use serde::{Deserialize, Serialize};
use wayweave_core::{Coord, Graph, Network, Time, Traveller};

use crate::{Engine, GaveUp, Itinerary, Query, Template, Waypoint};

/// All that the engines derive from a graph ahead of queries.
#[derive(Debug, Serialize, Deserialize)]
pub struct Index {}

impl Index {
    /// Changes whenever the layout or meaning does; a stored index with another stamp is rebuilt.
    pub const STAMP: u32 = 0;

    /// Builds it, on all threads of the current rayon pool. The same graph gives the same index.
    pub fn build(graph: &Graph) -> Self {
        Self {}
    }

    /// Whether an index read from a file fits `graph`.
    pub fn fits(&self, graph: &Graph) -> bool {
        true
    }

    /// The nearest point of a usable street of `network` within 1 km.
    pub fn nearest_street(&self, graph: &Graph, point: Coord, network: Network) -> Option<Coord> {
        None
    }
}

/// The working memory of searches in one graph, to be used again and again. One for each thread.
#[derive(Default)]
pub struct Searcher {}

impl Searcher {
    /// The journeys that `query` asks for, the best first; none if there is none.
    pub fn plan(
        &mut self,
        graph: &Graph,
        index: &Index,
        query: &Query,
    ) -> Result<Vec<Itinerary>, GaveUp> {
        Ok(Vec::new())
    }

    /// How many labels the last query settled.
    pub fn settled(&self) -> u64 {
        0
    }
}

/// Destinations made ready for many origins. Threads share it.
pub struct Matrix<'a>(&'a Graph);

impl<'a> Matrix<'a> {
    /// The cell of a pair with no journey.
    pub const NO_JOURNEY: u32 = u32::MAX;
    /// Rows are quickest in batches of this many, with origins near each other.
    pub const LANES: usize = 16;

    /// Prepares `destinations`.
    pub fn new(
        graph: &'a Graph,
        index: &'a Index,
        template: &'a Template,
        traveller: &'a Traveller,
        engine: Engine,
        destinations: &'a [Waypoint],
    ) -> Self {
        Self(graph)
    }

    /// The working memory of one thread.
    pub fn worker(&self) -> MatrixWorker<'_> {
        MatrixWorker(self)
    }
}

/// Fills rows of one [`Matrix`].
pub struct MatrixWorker<'a>(&'a Matrix<'a>);

impl MatrixWorker<'_> {
    /// For each origin and departure time, a row of the seconds to each destination, one row after another.
    pub fn rows(&mut self, departures: &[(&Waypoint, Time)]) -> Vec<u32> {
        Vec::new()
    }
}
