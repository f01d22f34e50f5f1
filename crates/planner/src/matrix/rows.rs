//! Computing a matrix: batches of origins on several threads, and percentiles over a window.

use std::ops::Range;

use wayweave_core::Coord;
use wayweave_search::{Engine, MatrixWorker, Waypoint};

use super::Matrix;
use crate::batch::ordered;
use crate::watch::Watch;
use crate::{Error, Progress};

const LANES: usize = wayweave_search::Matrix::LANES;
/// How many batches each thread may be ahead of the output. A batch may be many megabytes.
const LEAD: usize = 3;

impl Matrix<'_> {
    /// Computes the rows of each batch of origins, lets `shape` make something of them on the same
    /// thread, and gives that to `sink` in order.
    pub(super) fn stream<T: Send>(
        &self,
        progress: &dyn Progress,
        shape: impl Fn(Range<usize>, Vec<u32>) -> T + Sync,
        mut sink: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let watch =
            Watch::new(progress, self.time_limit, "ask for fewer points or a shorter window");
        let count = self.origins.len();
        let task = progress.begin("Computing the matrix", count as u64);
        let placed: Vec<Coord> = self.destinations.coords.iter().flatten().copied().collect();
        let (graph, index) = (self.planner.graph(), self.planner.index());
        let (template, traveller, engine) = self.profile.parts();
        let search =
            wayweave_search::Matrix::new(graph, index, template, traveller, engine, &placed);
        // The departures of a window fill the lanes by themselves.
        let size = if self.minutes == 1 && engine == Engine::Auto { LANES } else { 1 };
        let (watch, shape, width) = (&watch, &shape, placed.len());
        ordered::run_ahead(
            (self.threads.min(count.div_ceil(size)), LEAD),
            (0..count).step_by(size).map(|first| first..count.min(first + size)),
            || {
                let mut worker = search.worker();
                move |origins: Range<usize>| {
                    let found = self.search(&mut worker, origins.clone(), watch)?;
                    let rows = self.summarise(found, origins.clone(), width);
                    Ok((origins.len(), shape(origins, rows)))
                }
            },
            |batch: Result<_, Error>| {
                let (done, shaped) = batch?;
                task.advance(done as u64);
                sink(shaped)
            },
        )
    }

    /// The seconds by origin, departure and destination, for the points that have a position.
    fn search(
        &self,
        worker: &mut MatrixWorker,
        origins: Range<usize>,
        watch: &Watch,
    ) -> Result<Vec<u32>, Error> {
        let origins: Vec<_> =
            self.origins.coords[origins].iter().flatten().copied().map(Waypoint::Point).collect();
        let first = self.when.time().unix();
        // Latest first, since whatever a later departure reaches, an earlier one reaches too.
        let times = (0..i64::from(self.minutes)).rev().map(|minute| first + 60 * minute);
        let departures: Vec<_> =
            origins.iter().flat_map(|origin| times.clone().map(move |at| (origin, at))).collect();
        // The paper's engines take so long over a row that the watch must be asked before each.
        let at_once = if self.profile.parts().2 == Engine::Auto { usize::MAX } else { 1 };
        let mut found = Vec::new();
        for departures in departures.chunks(at_once) {
            watch.check()?;
            let rows = worker.rows(departures);
            if found.is_empty() { found = rows } else { found.extend(rows) }
        }
        Ok(found)
    }

    /// Takes percentiles of what was found for `width` destinations, and puts back the points that
    /// have no position.
    fn summarise(&self, found: Vec<u32>, origins: Range<usize>, width: usize) -> Vec<u32> {
        let (minutes, len) = (self.minutes as usize, origins.len() * self.row_len());
        if minutes == 1 && self.depth() == 1 && found.len() == len {
            return found;
        }
        let ranks: Vec<_> = match self.percentiles.as_slice() {
            [] => vec![0],
            all => all.iter().map(|&it| (it as usize * minutes).div_ceil(100) - 1).collect(),
        };
        let (mut rows, mut durations) = (vec![Self::NO_JOURNEY; len], Vec::new());
        let origins = rows.chunks_mut(self.row_len().max(1)).zip(&self.origins.coords[origins]);
        let placed = origins.filter_map(|(row, coord)| coord.and(Some(row)));
        for (row, found) in placed.zip(found.chunks((minutes * width).max(1))) {
            let pairs = row.chunks_mut(ranks.len()).zip(&self.destinations.coords);
            for (nth, pair) in pairs.filter_map(|(pair, coord)| coord.and(Some(pair))).enumerate() {
                durations.clear();
                durations.extend(found[nth..].iter().step_by(width));
                durations.sort_unstable();
                pair.iter_mut().zip(&ranks).for_each(|(cell, &rank)| *cell = durations[rank]);
            }
        }
        rows
    }
}
