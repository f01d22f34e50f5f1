//! How early one pass came to each vertex on foot. A pass in the other direction needs no label
//! that is there too soon for this one to meet it, and so keeps to a narrow corridor.

use crate::clock::NEVER;

#[derive(Default)]
pub(super) struct Corridor {
    times: Vec<i64>,
    touched: Vec<u32>,
}

impl Corridor {
    pub(super) fn reset(&mut self, vertices: usize) {
        self.touched.drain(..).for_each(|vertex| self.times[vertex as usize] = NEVER);
        self.times.resize(vertices, NEVER);
    }

    #[inline]
    pub(super) fn record(&mut self, vertex: u32, time: i64) {
        if let Some(known) = self.times.get_mut(vertex as usize) {
            if *known == NEVER {
                self.touched.push(vertex);
            }
            *known = time.min(*known);
        }
    }

    /// `time` is on the other direction's clock, which is this one's mirror.
    #[inline]
    pub(super) fn admits(&self, vertex: u32, time: i64) -> bool {
        self.times.get(vertex as usize).is_none_or(|&known| known + time <= 0)
    }
}
