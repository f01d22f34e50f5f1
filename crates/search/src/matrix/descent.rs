//! The last leg to many destinations in one downward sweep, as in Delling, Goldberg and Werneck's
//! RPHAST: only the vertices above some destination are kept, and many origins go at once.

use wayweave_core::{EdgeId, Lists, Mode, Traveller};

use super::lanes::Nanos;
use crate::index::{NO_WAY, Roads, Tie};
use crate::join::Join;
use crate::position::Position;

/// The part of one hierarchy that leads down to the destinations, from the top.
pub(super) struct Descent {
    /// By vertex of the hierarchy: its index here.
    pub(super) index_of: Vec<u32>,
    /// The core vertices among those kept, which come first.
    pub(super) core: Vec<u32>,
    /// For each vertex kept, those above it with the weights down from them.
    above: Lists<Tie>,
    pace: f64,
    /// By destination: the vertices next to it, and the nanoseconds from them.
    last_steps: Lists<(u32, f64)>,
    /// The destinations that join in the middle of an edge, sorted by it.
    pub(super) on_edges: Vec<(EdgeId, u32, Join)>,
}

impl Descent {
    pub(super) fn new(
        roads: Roads,
        (traveller, mode): (&Traveller, Mode),
        joins: &[Vec<Join>],
    ) -> Self {
        let hierarchy = roads.hierarchy;
        let (pace, walk_pace) = (traveller.pace(mode), traveller.pace(Mode::Walk));
        let steps = joins.iter().map(|joins| {
            joins.iter().flat_map(|join| {
                roads.anchors(join.position, 1).into_iter().map(|anchor| {
                    let time = i64::from(anchor.weight) * pace + i64::from(join.gap) * walk_pace;
                    (anchor.vertex, time as f64)
                })
            })
        });
        let steps: Lists<(u32, f64)> = steps.collect();
        let links_down =
            |vertex: usize| hierarchy.up[vertex].iter().filter(|link| link.weight[1] != NO_WAY);
        let mut is_kept = vec![false; hierarchy.up.len()];
        steps.items().iter().for_each(|&(vertex, _)| is_kept[vertex as usize] = true);
        for vertex in 0..is_kept.len() {
            if is_kept[vertex] {
                links_down(vertex).for_each(|link| is_kept[link.to as usize] = true);
            }
        }
        let (mut index_of, mut core, mut above) =
            (vec![NO_WAY; is_kept.len()], Vec::new(), Lists::default());
        for vertex in (0..is_kept.len()).rev().filter(|&vertex| is_kept[vertex]) {
            index_of[vertex] = above.len() as u32;
            core.extend((vertex as u32).checked_sub(hierarchy.first_core));
            above.push(
                links_down(vertex)
                    .map(|link| Tie { to: index_of[link.to as usize], weight: link.weight[1] }),
            );
        }
        let renumber = |&(vertex, time): &(u32, f64)| (index_of[vertex as usize], time);
        let last_steps = (0..steps.len()).map(|nth| steps[nth].iter().map(renumber)).collect();
        let all_joins =
            (0..).zip(joins).flat_map(|(nth, joins)| joins.iter().map(move |&join| (nth, join)));
        let on_edges = all_joins.filter_map(|(nth, join)| match join.position {
            Position::Edge(edge, _) => Some((edge, nth, join)),
            Position::Node(_) => None,
        });
        let mut on_edges: Vec<_> = on_edges.collect();
        on_edges.sort_by_key(|&(edge, ..)| edge);
        Self { index_of, core, above, pace: pace as f64, last_steps, on_edges }
    }

    pub(super) fn len(&self) -> usize {
        self.above.len()
    }

    /// Carries `times` down, and lowers each of `arrivals` to what that gives. The widest vector
    /// instructions that the processor has are chosen here.
    pub(super) fn sweep(&self, times: &mut [Nanos], arrivals: &mut [Nanos]) {
        pulp::Arch::new().dispatch(Sweep { descent: self, times, arrivals });
    }
}

struct Sweep<'a> {
    descent: &'a Descent,
    times: &'a mut [Nanos],
    arrivals: &'a mut [Nanos],
}

impl pulp::WithSimd for Sweep<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self { descent, times, arrivals } = self;
        for vertex in 0..times.len() {
            let mut here = times[vertex];
            for tie in &descent.above[vertex] {
                here.relax(&times[tie.to as usize], f64::from(tie.weight) * descent.pace);
            }
            times[vertex] = here;
        }
        for (destination, arrival) in arrivals.iter_mut().enumerate() {
            for &(vertex, time) in &descent.last_steps[destination] {
                arrival.relax(&times[vertex as usize], time);
            }
        }
    }
}
