//! The sums of access. No row of the matrix is ever made: the work is that of the cells with a journey.

use std::ops::Range;

use wayweave_core::Coord;
use wayweave_search::{MatrixWorker, SearchError, Waypoint};

use crate::matrix::{Computation, NO_JOURNEY, Window};
use crate::parameters::Decay;
use crate::support::{Error, ErrorKind, Progress};

/// The weights of so many seconds are worked out beforehand.
const TABULATED_S: u32 = 12 * 3600;

/// What one of an origin's sums counts.
#[derive(Clone, Copy)]
pub(super) struct Measure<'a> {
    pub(super) opportunity: &'a String,
    pub(super) percentile: Option<u32>,
    pub(super) cutoff: f64,
}

/// Access whose parameters have been checked.
pub(super) struct Sums<'a> {
    pub(super) matrix: Computation<'a>,
    pub(super) cutoffs: Vec<f64>,
    pub(super) decay: Decay,
}

/// What each thread needs in order to add a cell to a sum.
struct Terms<'a> {
    sums: &'a Sums<'a>,
    /// By destination, then opportunity.
    counts: Vec<f64>,
    opportunities: usize,
    percentiles: usize,
    /// By second, then cutoff.
    weights: Vec<f64>,
}

/// The sums of some cells to each destination: those of several origins, or the percentiles of one.
/// They lie side by side, so that one loop over vectors adds an opportunity to all of them.
struct Totals<'a> {
    terms: &'a Terms<'a>,
    /// By opportunity, then cell, then cutoff.
    sums: Vec<f64>,
    /// Those of the last destination, by cell and then cutoff.
    weights: Vec<f64>,
}

impl Sums<'_> {
    /// What each of an origin's sums counts, in order.
    pub(super) fn measures(&self) -> Vec<Measure<'_>> {
        let (matrix, mut all) = (&self.matrix, Vec::new());
        for (opportunity, _) in &matrix.destinations.list.amounts {
            for nth in 0..matrix.percentiles.len().max(1) {
                let percentile = matrix.percentiles.get(nth).copied();
                all.extend(self.cutoffs.iter().map(|&cutoff| Measure {
                    opportunity,
                    percentile,
                    cutoff,
                }));
            }
        }
        all
    }

    /// The sums by origin, then [measure](Self::measures).
    pub(super) fn compute(&self, progress: &dyn Progress) -> Result<Vec<f64>, Error> {
        let (matrix, width) = (&self.matrix, self.measures().len());
        let deadline = matrix.deadline(progress);
        let mut origins: Vec<_> = matrix
            .origins
            .list
            .coords
            .iter()
            .enumerate()
            .filter_map(|(nth, coord)| Some((nth, (*coord)?)))
            .collect();
        let task = progress.begin("Computing access", origins.len() as u64);
        // Neighbours reach much the same places, so a batch of them does little more work than one.
        origins.sort_by_cached_key(|(_, coord)| coord.hilbert_index());
        let (targets, terms) = self.terms();
        let (origins, terms, mut all) = (&origins, &terms, Vec::new());
        all.try_reserve_exact(matrix.origins.len().saturating_mul(width)).map_err(|_| {
            Error::new(ErrorKind::Parameter, "the sums do not fit in memory")
                .advise("ask for fewer origins, cutoffs or percentiles at a time")
        })?;
        all.resize(matrix.origins.len() * width, 0.0);
        let new_job = || {
            let mut window = Window::new(matrix, targets.len());
            move |worker: &mut MatrixWorker, batch: Range<usize>| {
                let starts: Vec<_> =
                    origins[batch].iter().map(|&(_, coord)| Waypoint::Point(coord)).collect();
                terms.search(worker, &mut window, &starts)
            }
        };
        matrix.run(&targets, origins.len(), &deadline, new_job, |batch, sums| {
            task.advance(batch.len() as u64);
            for (&(nth, _), sums) in origins[batch].iter().zip(sums.chunks(width)) {
                all[nth * width..][..width].copy_from_slice(sums);
            }
            Ok(())
        })?;
        if all.iter().any(|sum| !sum.is_finite()) {
            return Err(Error::invalid("opportunities", "their sum is too large to hold")
                .advise("see whether a huge number stands for a blank"));
        }
        Ok(all)
    }

    /// The destinations that have a position and some opportunity, and what they add.
    fn terms(&self) -> (Vec<Coord>, Terms<'_>) {
        let (list, mut targets, mut counts) =
            (&self.matrix.destinations.list, Vec::new(), Vec::new());
        for (nth, coord) in list.coords.iter().enumerate() {
            let own = list.amounts.iter().map(|(_, all)| all[nth]);
            if let Some(coord) = coord.filter(|_| own.clone().any(|count| count != 0.0)) {
                targets.push(coord);
                counts.extend(own);
            }
        }
        let seconds = 0..=self.matrix.horizon.unwrap_or(u32::MAX).min(TABULATED_S);
        let weights = seconds.flat_map(|seconds| self.weights(seconds)).collect();
        (
            targets,
            Terms {
                sums: self,
                counts,
                opportunities: list.amounts.len(),
                percentiles: self.matrix.percentiles.len().max(1),
                weights,
            },
        )
    }

    fn weights(&self, seconds: u32) -> impl Iterator<Item = f64> {
        self.cutoffs.iter().map(move |&cutoff| self.decay.weight(f64::from(seconds) / 60.0, cutoff))
    }
}

impl Terms<'_> {
    /// The sums of a batch, by origin and then measure. A cell's last number is the one that counts: by cost,
    /// its cost.
    fn search(
        &self,
        worker: &mut MatrixWorker,
        window: &mut Window,
        origins: &[Waypoint],
    ) -> Result<Vec<f64>, SearchError> {
        let matrix = &self.sums.matrix;
        if matrix.minutes > 1 {
            let mut all: Vec<_> =
                origins.iter().map(|_| Totals::new(self, self.percentiles)).collect();
            window.search(worker, origins, |origin, target, cell| {
                all[origin].add(target, &cell[cell.len() - self.percentiles..]);
            })?;
            return Ok(all.into_iter().flat_map(|totals| totals.sums).collect());
        }
        let departures: Vec<_> = origins.iter().map(|origin| matrix.departure(origin, 0)).collect();
        let mut totals = Totals::new(self, origins.len());
        for (target, columns) in worker.batch(&departures)?.iter() {
            totals.add(target, &columns[columns.len() - 1][..origins.len()]);
        }
        // With one departure, every percentile is the same.
        let sums = (0..origins.len()).flat_map(|origin| totals.of_cell(origin));
        Ok(sums.flat_map(|sums| sums.repeat(self.percentiles)).collect())
    }
}

impl<'a> Totals<'a> {
    fn new(terms: &'a Terms, cells: usize) -> Self {
        let width = cells * terms.sums.cutoffs.len();
        Self { terms, sums: vec![0.0; terms.opportunities * width], weights: vec![0.0; width] }
    }

    /// Adds the opportunities of one destination, which `cells` reach in so many seconds.
    fn add(&mut self, target: usize, cells: &[u32]) {
        let Self { terms, sums, weights } = self;
        let cutoffs = terms.sums.cutoffs.len();
        for (weights, &seconds) in weights.chunks_exact_mut(cutoffs).zip(cells) {
            let first = (seconds as usize).saturating_mul(cutoffs);
            match terms.weights.get(first..first.saturating_add(cutoffs)) {
                Some(known) => weights.copy_from_slice(known),
                None if seconds == NO_JOURNEY => weights.fill(0.0),
                None => weights.copy_from_slice(&Vec::from_iter(terms.sums.weights(seconds))),
            }
        }
        let counts = &terms.counts[target * terms.opportunities..];
        for (sums, count) in sums.chunks_exact_mut(weights.len()).zip(counts) {
            sums.iter_mut().zip(&*weights).for_each(|(sum, weight)| *sum += count * weight);
        }
    }

    /// For each opportunity, the sums of one cell by cutoff.
    fn of_cell(&self, cell: usize) -> impl Iterator<Item = &[f64]> {
        let cutoffs = self.terms.sums.cutoffs.len();
        let opportunities = self.sums.chunks_exact(self.weights.len());
        opportunities.map(move |sums| &sums[cell * cutoffs..][..cutoffs])
    }
}
