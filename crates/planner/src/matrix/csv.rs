//! A matrix as CSV. The threads that search also write the text.

use std::io::Write;
use std::ops::Range;

use super::computation::{Computation, NO_JOURNEY};
use super::points::Points;
use super::rows;
use crate::support::text::push_csv_cell;
use crate::support::{Error, Progress, unwritten};

pub(super) fn write(
    matrix: &Computation,
    mut out: impl Write,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let mut to_ids = cells(matrix.destinations);
    to_ids.iter_mut().for_each(|cell| cell.insert(0, b','));
    let from_ids = cells(matrix.origins);
    let room: usize = to_ids.iter().map(|id| id.len() + 6 * matrix.depth() + 1).sum();
    let text = |origins: Range<usize>, rows: Vec<u32>| {
        let from_ids = &from_ids[origins];
        let size = from_ids.iter().map(|id| room + id.len() * to_ids.len()).sum();
        let (mut text, mut digits) = (Vec::with_capacity(size), itoa::Buffer::new());
        let (words, word_column) = (matrix.spelled_words(), matrix.word_column());
        let mut pairs = rows.chunks_exact(matrix.depth());
        for from in from_ids {
            for (to, pair) in to_ids.iter().zip(&mut pairs) {
                text.extend_from_slice(from);
                text.extend_from_slice(to);
                for (column, &number) in pair.iter().enumerate() {
                    text.push(b',');
                    if number != NO_JOURNEY {
                        let is_word = Some(column) == word_column;
                        text.extend_from_slice(
                            if is_word { &words[number as usize] } else { digits.format(number) }
                                .as_bytes(),
                        );
                    }
                }
                text.push(b'\n');
            }
        }
        text
    };
    writeln!(out, "from_id,to_id,{}", matrix.columns().join(",")).map_err(unwritten)?;
    rows::stream(matrix, progress, text, |text| out.write_all(&text).map_err(unwritten))?;
    out.flush().map_err(unwritten)
}

fn cells(points: &Points) -> Vec<Vec<u8>> {
    let cell = |id: &String| {
        let mut cell = Vec::new();
        push_csv_cell(&mut cell, id);
        cell
    };
    points.ids().iter().map(cell).collect()
}
