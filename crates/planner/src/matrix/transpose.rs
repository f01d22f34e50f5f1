//! A matrix that is found by destination, kept until it can be read by origin.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use tempfile::SpooledTempFile;

use crate::support::Error;

/// A matrix of more bytes than this goes to a temporary file, which has no name.
const IN_MEMORY: usize = 64 << 20;

/// Tiles, one after another. Each has the cells of some destinations, by origin and then by destination.
pub(super) struct Tiles {
    store: SpooledTempFile,
    /// The columns of the matrix that each tile holds.
    tiles: Vec<Range<usize>>,
    origins: usize,
    /// How many numbers a row has.
    width: usize,
    depth: usize,
}

impl Tiles {
    pub(super) fn new(origins: usize, destinations: usize, depth: usize) -> Self {
        let width = destinations * depth;
        let fits = origins.saturating_mul(width) <= IN_MEMORY / size_of::<u32>();
        Self {
            store: SpooledTempFile::new(if fits { IN_MEMORY } else { 0 }),
            tiles: Vec::new(),
            origins,
            width,
            depth,
        }
    }

    /// Adds the tile of the next destinations.
    pub(super) fn push(&mut self, destinations: Range<usize>, cells: &[u32]) -> Result<(), Error> {
        self.tiles.push(destinations.start * self.depth..destinations.end * self.depth);
        self.store.write_all(bytemuck::cast_slice(cells)).map_err(failure)
    }

    /// The whole rows of some origins.
    pub(super) fn rows(&mut self, origins: Range<usize>) -> Result<Vec<u32>, Error> {
        let (mut rows, mut part) = (vec![0; origins.len() * self.width], Vec::<u32>::new());
        for columns in &self.tiles {
            let first =
                columns.start as u64 * self.origins as u64 + (origins.start * columns.len()) as u64;
            part.resize(origins.len() * columns.len(), 0);
            self.store.seek(SeekFrom::Start(first * size_of::<u32>() as u64)).map_err(failure)?;
            self.store.read_exact(bytemuck::cast_slice_mut(&mut part)).map_err(failure)?;
            for (row, cells) in rows.chunks_mut(self.width).zip(part.chunks(columns.len())) {
                row[columns.clone()].copy_from_slice(cells);
            }
        }
        Ok(rows)
    }
}

fn failure(error: io::Error) -> Error {
    Error::writing(&std::env::temp_dir(), &error).advise("a large matrix by arrival waits there, at 4 bytes a cell; set TMPDIR to a folder with room")
}
