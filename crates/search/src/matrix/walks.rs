//! Walks from many stops for a batch of origins at once: a sweep up the core's hierarchy and one
//! down, each over only the vertices next to one that some origin now reaches sooner.
//!
//! A vertex pulls from its neighbours. That writes each once and in order, which pushing would not.

use wayweave_core::Lists;

use super::lanes::Nanos;
use crate::index::{Hierarchy, Link, NO_WAY};

#[derive(Default)]
pub(super) struct Walks {
    /// By core vertex.
    pub(super) times: Vec<Nanos>,
    /// Whether a vertex has been lowered since the last sweep down.
    is_lowered: Vec<bool>,
    /// Whether a neighbour has, that the sweep under way has passed.
    is_due: Vec<bool>,
}

impl Walks {
    pub(super) fn reset(&mut self, vertices: usize) {
        self.times.clear();
        self.times.resize(vertices, Nanos::UNREACHED);
        self.is_lowered.resize(vertices, false);
        self.is_due.resize(vertices, false);
    }

    /// Starts walks at a core vertex.
    #[inline(always)]
    pub(super) fn start(&mut self, vertex: u32, times: &Nanos) {
        self.is_lowered[vertex as usize] |= self.times[vertex as usize].relax(times, 0.0);
    }

    /// Follows the walks started up the hierarchy.
    #[inline(always)]
    pub(super) fn rise(&mut self, hierarchy: &Hierarchy, pace: f64) {
        let first = hierarchy.first_core as usize;
        for vertex in 0..self.times.len() {
            if self.pull(vertex, (&hierarchy.down, 0), pace) {
                self.is_lowered[vertex] = true;
                hierarchy.up[first + vertex]
                    .iter()
                    .for_each(|link| self.is_due[link.to as usize - first] = true);
            }
        }
    }

    /// Follows them down to `vertex` and on by the links in `down`, from the top one after another.
    /// Tells whether it is now reached sooner.
    #[inline(always)]
    pub(super) fn fall(
        &mut self,
        vertex: usize,
        hierarchy: &Hierarchy,
        down: &Lists<Link>,
        pace: f64,
    ) -> bool {
        let is_lowered = self.pull(vertex, (&hierarchy.up, hierarchy.first_core as usize), pace);
        if is_lowered {
            self.is_lowered[vertex] = false;
            down[vertex].iter().for_each(|link| self.is_due[link.to as usize] = true);
        }
        is_lowered
    }

    /// Lowers `vertex` by its links, in which vertices count from `first`.
    #[inline(always)]
    fn pull(&mut self, vertex: usize, (links, first): (&Lists<Link>, usize), pace: f64) -> bool {
        if !std::mem::take(&mut self.is_due[vertex]) {
            return self.is_lowered[vertex];
        }
        let mut pulled = Nanos::UNREACHED;
        for link in &links[first + vertex] {
            let time = if link.weight[1] == NO_WAY {
                f64::INFINITY
            } else {
                f64::from(link.weight[1]) * pace
            };
            pulled.relax(&self.times[link.to as usize - first], time);
        }
        self.times[vertex].relax(&pulled, 0.0) | self.is_lowered[vertex]
    }
}
