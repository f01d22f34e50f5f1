//! Street legs in one mode from many places, for a whole batch at once.
//!
//! It takes one sweep up the core's hierarchy and one down. Each goes on only from the vertices that
//! some departure now reaches sooner.

use typed_index_collections::{TiVec, ti_vec};
use wayweave_core::{Direction, Lists, Pace, Seconds};

use crate::matrix::flags::Flags;
use crate::matrix::lanes::{NanoLanes, Tags};
use crate::street::{CoreVertex, DownEdge, Hierarchy};

pub(super) struct SweptLegs<T> {
    direction: Direction,
    pub(super) times: TiVec<CoreVertex, NanoLanes<T>>,
    /// The vertices that have been lowered, and from which the sweep up has yet to go on.
    to_climb: Flags<CoreVertex>,
    /// The same for the sweep down.
    to_descend: Flags<CoreVertex>,
    pub(super) reached: Flags<CoreVertex>,
    /// What a vertex holds until it is reached.
    ceiling: NanoLanes<T>,
}

impl<T: Tags> SweptLegs<T> {
    pub(super) fn new(direction: Direction, vertices: usize, ceiling: Seconds) -> Self {
        let ([to_climb, to_descend, reached], ceiling) =
            ([(); 3].map(|()| Flags::new(vertices)), NanoLanes::all(ceiling.nanos()));
        Self {
            direction,
            times: ti_vec![ceiling; vertices],
            to_climb,
            to_descend,
            reached,
            ceiling,
        }
    }

    pub(super) fn reset(&mut self) {
        self.reached.add_all(&self.to_climb);
        self.reached.add_all(&self.to_descend);
        self.reached.iter().for_each(|vertex| self.times[vertex] = self.ceiling);
        [&mut self.to_climb, &mut self.to_descend, &mut self.reached]
            .into_iter()
            .for_each(Flags::clear);
    }

    /// Starts legs at a core vertex, `nanos` after `times`.
    #[inline(always)]
    pub(super) fn start(&mut self, vertex: CoreVertex, times: &NanoLanes<T>, nanos: f64) {
        self.to_climb.add_if(vertex, self.times[vertex].relax(times, nanos));
    }

    /// Follows the legs that have been started up the hierarchy.
    #[inline(always)]
    pub(super) fn sweep_up(&mut self, hierarchy: &Hierarchy, pace: Pace) {
        let mut at = CoreVertex(0);
        while let Some(vertex) = self.to_climb.pop_lowest(at) {
            at = vertex;
            self.to_descend.add_if(vertex, true);
            let here = self.times[vertex];
            for edge in &hierarchy.up[hierarchy.to_whole(vertex)] {
                if let Some(weight) = edge.weight(self.direction).finite() {
                    self.start(hierarchy.to_core(edge.to()), &here, pace.along(weight).0 as f64);
                }
            }
        }
    }

    /// One step of the sweep down, by the edges in `down`. It gives the highest vertex that is now
    /// reached sooner. `last` is the one that the step before gave.
    #[inline(always)]
    pub(super) fn step_down(
        &mut self,
        last: CoreVertex,
        down: &Lists<CoreVertex, DownEdge>,
        pace: Pace,
    ) -> Option<CoreVertex> {
        let vertex = self.to_descend.pop_highest(last)?;
        self.reached.add_if(vertex, true);
        let here = self.times[vertex];
        for edge in &down[vertex] {
            if let Some(weight) = edge.weight(self.direction).finite() {
                self.to_descend.add_if(
                    edge.to(),
                    self.times[edge.to()].relax(&here, pace.along(weight).0 as f64),
                );
            }
        }
        Some(vertex)
    }
}
