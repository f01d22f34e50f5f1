//! Walks from many stops for a batch of origins at once: a sweep up the core's hierarchy and one
//! down, each over only the vertices that some origin now reaches sooner.

use wayweave_core::Lists;

use super::lanes::Nanos;
use crate::index::{Bitset, Hierarchy, Link, NO_WAY};

#[derive(Default)]
pub(super) struct Walks {
    /// By core vertex.
    pub(super) times: Vec<Nanos>,
    rising: Bitset,
    falling: Bitset,
}

impl Walks {
    pub(super) fn reset(&mut self, vertices: usize) {
        self.times.clear();
        self.times.resize(vertices, Nanos::UNREACHED);
        self.rising.reserve(vertices);
        self.falling.reserve(vertices);
    }

    /// Starts walks at a core vertex.
    #[inline(always)]
    pub(super) fn start(&mut self, vertex: u32, times: &Nanos) {
        if self.times[vertex as usize].relax(times, 0.0) {
            self.rising.insert(vertex);
        }
    }

    /// Follows the walks started up the hierarchy, and gives the highest vertex that they come to.
    #[inline(always)]
    pub(super) fn rise(&mut self, hierarchy: &Hierarchy, pace: f64) -> u32 {
        let (first, mut at) = (hierarchy.first_core, 0);
        while let Some(vertex) = self.rising.pop_lowest(at) {
            at = vertex;
            self.falling.insert(vertex);
            relax(
                &mut self.times,
                vertex,
                (&hierarchy.up[(first + vertex) as usize], first),
                pace,
                &mut self.rising,
            );
        }
        at
    }

    /// Follows them down from the next vertex, at or below `at`, that is now reached sooner.
    #[inline(always)]
    pub(super) fn fall(&mut self, down: &Lists<Link>, pace: f64, at: u32) -> Option<u32> {
        let vertex = self.falling.pop_highest(at)?;
        relax(&mut self.times, vertex, (&down[vertex as usize], 0), pace, &mut self.falling);
        Some(vertex)
    }
}

/// Relaxes `links`, whose heads count from `first`.
#[inline(always)]
fn relax(
    times: &mut [Nanos],
    vertex: u32,
    (links, first): (&[Link], u32),
    pace: f64,
    lowered: &mut Bitset,
) {
    let here = times[vertex as usize];
    for link in links.iter().filter(|link| link.weight[0] != NO_WAY) {
        let is_lower =
            times[(link.to - first) as usize].relax(&here, f64::from(link.weight[0]) * pace);
        lowered.insert_if(link.to - first, is_lower);
    }
}
