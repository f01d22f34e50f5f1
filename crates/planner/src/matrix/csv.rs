//! A matrix as CSV. The threads that search also write the text.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use super::{Matrix, Points};
use crate::text::push_csv_cell;
use crate::{Error, Progress};

impl Matrix<'_> {
    /// Streams `from_id,to_id` and the [columns](Self::columns) as CSV, a line for each pair.
    pub fn write_csv(&self, mut out: impl Write, progress: &dyn Progress) -> Result<(), Error> {
        let unwritten = |error| Error::writing(Path::new("the output"), &error);
        let mut to_ids = cells(self.destinations);
        to_ids.iter_mut().for_each(|cell| cell.insert(0, b','));
        let from_ids = cells(self.origins);
        let room: usize = to_ids.iter().map(|id| id.len() + 6 * self.depth() + 1).sum();
        let text = |origins: Range<usize>, rows: Vec<u32>| {
            let from_ids = &from_ids[origins];
            let size = from_ids.iter().map(|id| room + id.len() * to_ids.len()).sum();
            let (mut text, mut digits) = (Vec::with_capacity(size), itoa::Buffer::new());
            let mut pairs = rows.chunks_exact(self.depth());
            for from in from_ids {
                for (to, pair) in to_ids.iter().zip(&mut pairs) {
                    text.extend_from_slice(from);
                    text.extend_from_slice(to);
                    for &seconds in pair {
                        text.push(b',');
                        if seconds != Self::NO_JOURNEY {
                            text.extend_from_slice(digits.format(seconds).as_bytes());
                        }
                    }
                    text.push(b'\n');
                }
            }
            text
        };
        writeln!(out, "from_id,to_id,{}", self.columns().join(",")).map_err(unwritten)?;
        self.stream(progress, text, |text| out.write_all(&text).map_err(unwritten))?;
        out.flush().map_err(unwritten)
    }
}

fn cells(points: &Points) -> Vec<Vec<u8>> {
    let cell = |id: &String| {
        let mut cell = Vec::new();
        push_csv_cell(&mut cell, id);
        cell
    };
    points.ids().iter().map(cell).collect()
}
