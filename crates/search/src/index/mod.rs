//! All that is derived from a graph ahead of queries. None of it depends on a template or a speed.

mod bitset;
mod climber;
mod contraction;
mod grid;
mod hierarchy;
mod landmarks;
mod lines;

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use wayweave_core::{Coord, Graph, Mode, Network, TransferKind, Traveller, flat};

pub(crate) use climber::{Climber, Roads, Route};
pub use hierarchy::Hierarchy;
pub(crate) use hierarchy::{Link, NO_WAY, Tie};
pub(crate) use landmarks::{FARTHEST, Row, Table};
pub(crate) use lines::{Boarding, Halt, Lines};

use crate::Direction;
use crate::position::Position;
use crate::reference::TopSpeeds;

/// All that the engines derive from a graph ahead of queries.
///
/// Its serialised form leaves out the [`Hierarchy`] of each network, which is most of its size. Store
/// [`Self::hierarchies`] beside it, and hand them back through [`Self::supply`].
#[derive(Serialize, Deserialize)]
pub struct Index {
    pub(crate) grid: grid::Grid,
    /// By network.
    #[serde(skip)]
    hierarchies: [OnceLock<Hierarchy>; 5],
    #[serde(skip)]
    supplier: Option<Box<Supplier>>,
    /// By transfer rule: the weight of the shortest walk between its stops, and that by wheelchair.
    #[serde(with = "flat")]
    pub(crate) ruled_walks: Vec<[u32; 2]>,
    pub(crate) landmarks: landmarks::Landmarks,
    /// By direction and walking network.
    #[serde(skip)]
    lines: [[OnceLock<Lines>; 2]; 2],
    #[serde(skip)]
    top_speeds: OnceLock<TopSpeeds>,
    /// Tells a searcher that what it remembers is of another graph.
    #[serde(skip, default = "next_serial")]
    pub(crate) serial: u64,
}

type Supplier = dyn Fn(usize) -> Option<Hierarchy> + Send + Sync + RefUnwindSafe + UnwindSafe;

fn next_serial() -> u64 {
    static SERIAL: AtomicU64 = AtomicU64::new(1);
    SERIAL.fetch_add(1, Ordering::Relaxed)
}

impl Index {
    /// Changes whenever the layout or meaning does; a stored index with another stamp is rebuilt.
    pub const STAMP: u32 = 3;

    /// Builds it, on all threads of the current rayon pool. The same graph gives the same index.
    pub fn build(graph: &Graph) -> Self {
        let networks = Network::ALL.into_par_iter().with_max_len(1);
        let (hierarchies, grid) = rayon::join(
            || networks.map(|network| Hierarchy::build(graph, network)).collect::<Vec<_>>(),
            || grid::Grid::build(graph),
        );
        let rules = graph.timetable().transfers.par_iter().with_min_len(256);
        let ruled_walks = rules.map_init(Climber::default, |climber, rule| {
            let ends = [rule.from, rule.to].map(|stop| Position::Node(graph.place(stop).node));
            [Network::Walk, Network::Wheelchair].map(|network| {
                let roads = Roads { graph, network, hierarchy: &hierarchies[network as usize] };
                let may_offer = rule.kind != TransferKind::Forbidden;
                let route = may_offer.then(|| climber.route(roads, ends, NO_WAY)).flatten();
                route.map_or(NO_WAY, |route| route.weight)
            })
        });
        let ruled_walks: Vec<_> = ruled_walks.collect();
        Self {
            landmarks: landmarks::Landmarks::build(graph, &hierarchies, &ruled_walks),
            grid,
            hierarchies: {
                let mut built = hierarchies.into_iter().map(OnceLock::from);
                std::array::from_fn(|_| built.next().unwrap_or_default())
            },
            supplier: None,
            ruled_walks,
            lines: Default::default(),
            top_speeds: OnceLock::new(),
            serial: next_serial(),
        }
    }

    /// Whether an index read from a file has the sizes that `graph` asks for.
    pub fn fits(&self, graph: &Graph) -> bool {
        self.ruled_walks.len() == graph.timetable().transfers.len()
            && self.grid.fits(graph)
            && self.landmarks.fits()
    }

    /// The nearest point of a usable street of `network` within 1 km.
    pub fn nearest_street(&self, graph: &Graph, point: Coord, network: Network) -> Option<Coord> {
        self.grid.snap(graph.streets(), point, network).map(|snap| snap.coord)
    }

    /// The hierarchy of each network, in the order of [`Network::ALL`].
    pub fn hierarchies(&self, graph: &Graph) -> [&Hierarchy; 5] {
        Network::ALL.map(|network| self.hierarchy(graph, network))
    }

    /// Says where to get each of [`Self::hierarchies`], by its position, when a search first needs
    /// it. One that is not to be had, or does not fit the graph, is built again.
    pub fn supply(
        &mut self,
        supplier: impl Fn(usize) -> Option<Hierarchy>
        + Send
        + Sync
        + RefUnwindSafe
        + UnwindSafe
        + 'static,
    ) {
        self.supplier = Some(Box::new(supplier));
    }

    #[inline]
    pub(crate) fn hierarchy(&self, graph: &Graph, network: Network) -> &Hierarchy {
        self.hierarchies[network as usize].get_or_init(|| {
            let stored = self.supplier.as_ref().and_then(|supplier| supplier(network as usize));
            stored
                .filter(|it| it.fits(graph, network))
                .unwrap_or_else(|| Hierarchy::build(graph, network))
        })
    }

    pub(crate) fn roads<'a>(&'a self, graph: &'a Graph, network: Network) -> Roads<'a> {
        Roads { graph, network, hierarchy: self.hierarchy(graph, network) }
    }

    pub(crate) fn lines(
        &self,
        graph: &Graph,
        traveller: &Traveller,
        direction: Direction,
    ) -> &Lines {
        self.lines[direction.side()][usize::from(traveller.wheelchair)].get_or_init(|| {
            Lines::new(graph, self.hierarchy(graph, traveller.network(Mode::Walk)), direction)
        })
    }

    pub(crate) fn top_speeds(&self, graph: &Graph) -> &TopSpeeds {
        self.top_speeds.get_or_init(|| TopSpeeds::measure(graph))
    }
}
