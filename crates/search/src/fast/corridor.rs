//! How early one pass came to each vertex on foot. A pass in the other direction needs no label
//! that is there too soon for this one to meet it, and so keeps to a narrow corridor.

use crate::clock::NEVER;

#[derive(Default)]
pub(super) struct Corridor {
    walked: Times,
    /// In a window, the street legs before the first ride, which every departure shares.
    lead_in: Times,
    /// The departure from which `lead_in` counts, if it is in use.
    pub(super) departure: Option<i64>,
}

#[derive(Default)]
struct Times {
    by_vertex: Vec<i64>,
    touched: Vec<u32>,
}

impl Corridor {
    pub(super) fn reset(&mut self, vertices: usize) {
        let Times { by_vertex, touched } = &mut self.walked;
        touched.drain(..).for_each(|vertex| by_vertex[vertex as usize] = NEVER);
        by_vertex.resize(vertices, NEVER);
        self.departure = None;
    }

    /// Keeps what has been recorded through the next reset, as the lead-in.
    pub(super) fn keep_as_lead_in(&mut self) {
        std::mem::swap(&mut self.walked, &mut self.lead_in);
    }

    #[inline]
    pub(super) fn record(&mut self, vertex: u32, time: i64) {
        if let Some(known) = self.walked.by_vertex.get_mut(vertex as usize) {
            if *known == NEVER {
                self.walked.touched.push(vertex);
            }
            *known = time.min(*known);
        }
    }

    /// `time` is on the other direction's clock, which is this one's mirror.
    #[inline]
    pub(super) fn admits(&self, vertex: u32, time: i64) -> bool {
        let meets = |times: &Times, time: i64| {
            times.by_vertex.get(vertex as usize).is_none_or(|&known| known + time <= 0)
        };
        meets(&self.walked, time)
            || self.departure.is_some_and(|departure| meets(&self.lead_in, departure + time))
    }
}
