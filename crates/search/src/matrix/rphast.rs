//! The last leg to many destinations in one downward sweep, as in Delling, Goldberg and Werneck's
//! RPHAST. Only the vertices above some destination are kept, in the order of the sweep.

use std::sync::OnceLock;

use typed_index_collections::{TiSlice, TiVec, ti_vec};
use wayweave_core::{Direction, Lists, Nanos, Pace, Weight, ids};

use super::lanes::{NanoLanes, Tags};
use super::sparse::Sparse;
use crate::base::compact_ids;
use crate::street::{CoreVertex, Snap, StreetNetwork, Vertex};

compact_ids! {
    /// A vertex that is kept, counted from the highest.
    pub(super) KeptVertex;
}

ids! {
    /// A column of the matrix.
    pub(super) DestinationId;
}

/// The part of one hierarchy that leads down to the destinations.
pub(super) struct Rphast {
    kept: TiVec<Vertex, Option<KeptVertex>>,
    /// The core vertices among those kept. They are the highest, and so come first.
    pub(super) core: TiVec<KeptVertex, CoreVertex>,
    /// For each vertex, those above it with the weights down from them.
    above: Lists<KeptVertex, (KeptVertex, Weight)>,
    pace: Pace,
    /// For each destination, the vertices next to it with the nanoseconds from them.
    last_steps: Lists<DestinationId, (KeptVertex, f64)>,
    /// The same lists the other way round, once a sweep has needed them.
    downwards: OnceLock<Downwards>,
}

struct Downwards {
    below: Lists<KeptVertex, (KeptVertex, Weight)>,
    destinations: Lists<KeptVertex, (DestinationId, f64)>,
}

/// The time from each departure of a batch to each destination.
pub(super) type Arrivals<T> = Sparse<DestinationId, NanoLanes<T>>;

/// How a sweep goes. Both give the same times.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// Each vertex takes its times from those above. That is quickest where most are reached.
    Whole,
    /// Each vertex that is reached by this time hands its times down. The others cost nothing.
    Until(Nanos),
}

impl Rphast {
    pub(super) fn new(
        streets: StreetNetwork,
        pace: Pace,
        direction: Direction,
        destinations: &TiSlice<DestinationId, Vec<Snap>>,
    ) -> Self {
        let hierarchy = streets.hierarchy;
        let steps = destinations.iter().map(|snaps| {
            snaps.iter().flat_map(|snap| {
                let sources = streets.sources(snap.position, direction.opposite()).into_iter();
                sources
                    .map(|source| (source.vertex, pace.time(source.way.weight, snap.gap).0 as f64))
            })
        });
        let steps: Lists<DestinationId, _> = steps.collect();
        let edges_down_to = |vertex: Vertex| {
            hierarchy.up[vertex]
                .iter()
                .filter_map(|edge| Some((edge.to(), edge.weight(direction.opposite()).finite()?)))
        };
        let mut is_kept: TiVec<Vertex, bool> = ti_vec![false; hierarchy.up.len()];
        steps.items().iter().for_each(|&(vertex, _)| is_kept[vertex] = true);
        for vertex in hierarchy.up.keys() {
            if is_kept[vertex] {
                edges_down_to(vertex).for_each(|(higher, _)| is_kept[higher] = true);
            }
        }
        let mut kept: TiVec<Vertex, _> = ti_vec![None; is_kept.len()];
        let (mut core, mut above) = (TiVec::new(), Vec::new());
        for vertex in hierarchy.up.keys().rev().filter(|&vertex| is_kept[vertex]) {
            kept[vertex] = Some(KeptVertex::from(above.len()));
            core.extend(hierarchy.in_core(vertex));
            above.push(Vec::from_iter(
                edges_down_to(vertex).filter_map(|(higher, weight)| Some((kept[higher]?, weight))),
            ));
        }
        let renumber = |&(vertex, time): &(Vertex, f64)| Some((kept[vertex]?, time));
        let last_steps = steps.keys().map(|it| steps[it].iter().filter_map(renumber)).collect();
        Self {
            kept,
            core,
            above: above.into_iter().collect(),
            pace,
            last_steps,
            downwards: OnceLock::new(),
        }
    }

    /// How many vertices are kept.
    pub(super) fn vertex_count(&self) -> usize {
        self.above.len()
    }

    /// The number of `vertex` here, if it is kept.
    pub(super) fn find(&self, vertex: Vertex) -> Option<KeptVertex> {
        self.kept[vertex]
    }

    /// Carries `times` down, and lowers each of `arrivals` to what that gives. The widest vector
    /// instructions that the processor has are chosen here.
    pub(super) fn sweep<T: Tags>(
        &self,
        times: &mut Sparse<KeptVertex, NanoLanes<T>>,
        arrivals: &mut Arrivals<T>,
        reach: Reach,
    ) {
        pulp::Arch::new().dispatch(Sweep { rphast: self, times, arrivals, reach });
    }

    fn downwards(&self) -> &Downwards {
        self.downwards.get_or_init(|| {
            let below =
                self.above.pairs().map(|(lower, &(higher, weight))| (higher, (lower, weight)));
            let last = self
                .last_steps
                .pairs()
                .map(|(destination, &(vertex, time))| (vertex, (destination, time)));
            Downwards {
                below: Lists::group(self.above.len(), below),
                destinations: Lists::group(self.above.len(), last),
            }
        })
    }
}

struct Sweep<'a, T> {
    rphast: &'a Rphast,
    times: &'a mut Sparse<KeptVertex, NanoLanes<T>>,
    arrivals: &'a mut Arrivals<T>,
    reach: Reach,
}

impl<T: Tags> Sweep<'_, T> {
    #[inline(always)]
    fn pull(self) {
        let Self { rphast, times, arrivals, .. } = self;
        times.used.fill(rphast.above.len());
        arrivals.used.fill(rphast.last_steps.len());
        let times = &mut times.values;
        for vertex in rphast.above.keys() {
            let mut here = times[vertex];
            for &(higher, weight) in &rphast.above[vertex] {
                here.relax(&times[higher], rphast.pace.along(weight).0 as f64);
            }
            times[vertex] = here;
        }
        for (destination, arrival) in arrivals.values.iter_mut_enumerated() {
            for &(vertex, time) in &rphast.last_steps[destination] {
                arrival.relax(&times[vertex], time);
            }
        }
    }

    #[inline(always)]
    fn push(self, latest: Nanos) {
        let (Self { rphast, times, arrivals, .. }, mut floor) = (self, 0);
        let Downwards { below, destinations } = rphast.downwards();
        while let Some(vertex) = times.used.next_from(floor) {
            floor = usize::from(vertex) + 1;
            let here = times.values[vertex];
            let left = latest.0 as f64 - here.min();
            for &(lower, weight) in &below[vertex] {
                let time = rphast.pace.along(weight).0 as f64;
                if time <= left {
                    times.entry(lower).relax(&here, time);
                }
            }
            for &(destination, time) in destinations[vertex].iter().filter(|it| it.1 <= left) {
                arrivals.entry(destination).relax(&here, time);
            }
        }
    }
}

impl<T: Tags> pulp::WithSimd for Sweep<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        match self.reach {
            Reach::Whole => self.pull(),
            Reach::Until(latest) => self.push(latest),
        }
    }
}
