//! The answers of one batch.

use wayweave_core::Seconds;

use super::breakdown::PARTS;
use super::lanes::{LANES, Lane};
use super::rphast::DestinationId;
use super::sparse::Sparse;

pub(super) const NO_JOURNEY: u32 = u32::MAX;

/// One number for each departure of a batch.
type Column = [u32; LANES];

/// The cells of the destinations that some departure of a batch reaches.
pub struct Cells {
    depth: usize,
    /// Where the columns of each destination begin.
    starts: Sparse<DestinationId, Option<u32>>,
    columns: Vec<Column>,
}

impl Cells {
    pub(super) fn new(destinations: usize, depth: usize) -> Self {
        Self { depth, starts: Sparse::new(destinations, None), columns: Vec::new() }
    }

    pub(super) fn clear(&mut self) {
        self.starts.clear();
        self.columns.clear();
    }

    /// The columns of a destination, which are empty at first.
    #[inline]
    pub(super) fn entry(&mut self, destination: DestinationId) -> &mut [Column] {
        let start = *self.starts.entry(destination).get_or_insert_with(|| {
            self.columns.extend(std::iter::repeat_n([NO_JOURNEY; LANES], self.depth));
            (self.columns.len() - self.depth) as u32
        });
        &mut self.columns[start as usize..][..self.depth]
    }

    /// Sets one cell, with those of its numbers that the matrix has.
    #[inline]
    pub(super) fn set(
        &mut self,
        destination: DestinationId,
        lane: Lane,
        time: Seconds,
        cost: Option<Seconds>,
        parts: Option<[u32; PARTS]>,
    ) {
        let numbers = [time.0 as u32]
            .into_iter()
            .chain(parts.into_iter().flatten())
            .chain(cost.map(|it| it.0 as u32));
        self.entry(destination)
            .iter_mut()
            .zip(numbers)
            .for_each(|(column, number)| column[lane.0] = number);
    }

    /// Each destination's number, in order, with a column for each number of a cell.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[Column])> {
        self.starts.iter().filter_map(|(id, start)| {
            Some((id.index(), &self.columns[(*start)? as usize..][..self.depth]))
        })
    }
}
