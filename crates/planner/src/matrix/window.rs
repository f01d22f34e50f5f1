//! Percentiles over the departures from each of a few places. The work grows with what they reach.

use wayweave_search::{MatrixWorker, SearchError, Waypoint};

use super::computation::{Computation, LANES, NO_JOURNEY};

/// The working memory of one thread.
pub(crate) struct Window<'a> {
    matrix: &'a Computation<'a>,
    /// The place of each percentile among the sorted departures: its nearest rank, from 0.
    ranks: Vec<usize>,
    /// For each destination, its place in `reached`.
    slots: Vec<Option<u32>>,
    reached: Vec<usize>,
    /// By destination reached, then measure, then origin, then departure.
    seconds: Vec<u32>,
    cell: Vec<u32>,
}

impl<'a> Window<'a> {
    pub(crate) fn new(matrix: &'a Computation, destinations: usize) -> Self {
        let rank = |&percentile: &u32| (percentile * matrix.minutes).div_ceil(100) as usize - 1;
        let ranks = matrix.percentiles.iter().map(rank).collect();
        let slots = vec![None; if matrix.minutes > 1 { destinations } else { 0 }];
        Self { matrix, ranks, slots, reached: Vec::new(), seconds: Vec::new(), cell: Vec::new() }
    }

    /// Gives `visit` the number of an origin, that of a destination, and their percentiles of each measure.
    /// It leaves out the destinations that no departure reaches.
    pub(crate) fn search(
        &mut self,
        worker: &mut MatrixWorker,
        origins: &[Waypoint],
        mut visit: impl FnMut(usize, usize, &[u32]),
    ) -> Result<(), SearchError> {
        let Self { matrix, ranks, slots, reached, seconds, cell } = self;
        reached.drain(..).for_each(|destination| slots[destination] = None);
        seconds.clear();
        // The last first, since whatever a later departure reaches, an earlier one reaches too.
        let departures: Vec<_> = origins
            .iter()
            .flat_map(|origin| (0..matrix.minutes).rev().map(|it| matrix.departure(origin, it)))
            .collect();
        let (minutes, stride) = (matrix.minutes as usize, departures.len() * matrix.measures());
        for (first, batch) in (0..).step_by(LANES).zip(departures.chunks(LANES)) {
            for (destination, columns) in worker.batch(batch)?.iter() {
                let slot = *slots[destination].get_or_insert_with(|| {
                    reached.push(destination);
                    seconds.resize(reached.len() * stride, NO_JOURNEY);
                    reached.len() as u32 - 1
                });
                for (measure, column) in
                    seconds[slot as usize * stride..].chunks_mut(departures.len()).zip(columns)
                {
                    measure[first..][..batch.len()].copy_from_slice(&column[..batch.len()]);
                }
            }
        }
        for (slot, &destination) in reached.iter().enumerate() {
            for origin in 0..origins.len() {
                cell.clear();
                for measure in seconds[slot * stride..][..stride].chunks_mut(departures.len()) {
                    let own = &mut measure[origin * minutes..][..minutes];
                    cell.extend(ranks.iter().map(|&rank| *own.select_nth_unstable(rank).1));
                }
                visit(origin, destination, cell);
            }
        }
        Ok(())
    }
}
