//! A matrix as Parquet.

use std::io::Write;

use super::computation::{Computation, NO_JOURNEY};
use super::rows;
use crate::support::parquet::{GROUP, Integer, Repetition, Text, Writer, field, texts};
use crate::support::{Error, Progress};

pub(super) fn write(
    matrix: &Computation,
    out: impl Write,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let (columns, word_column) = (matrix.columns(), matrix.word_column());
    let ids = ["from_id", "to_id"].map(|name| field::<Text>(name, Repetition::REQUIRED));
    let others = columns.iter().enumerate().map(|(nth, name)| {
        let field = if Some(nth) == word_column { field::<Text> } else { field::<Integer> };
        field(name, Repetition::OPTIONAL)
    });
    let mut writer = Writer::new("matrix", ids.into_iter().chain(others), out)?;
    let (from_ids, to_ids) = (texts(matrix.origins.ids()), texts(matrix.destinations.ids()));
    let (mut first, mut cells) = (0, Vec::new());
    rows::for_each(matrix, progress, |origin, row| {
        cells.extend_from_slice(row);
        if cells.len() < GROUP && origin + 1 < from_ids.len() {
            return Ok(());
        }
        let (from_ids, words) = (&from_ids[first..=origin], texts(&matrix.spelled_words()));
        writer.group(|nth, mut column| match nth {
            0 => from_ids
                .iter()
                .try_for_each(|id| column.put::<Text>(&vec![id.clone(); to_ids.len()])),
            1 => from_ids.iter().try_for_each(|_| column.put::<Text>(&to_ids)),
            _ => {
                let numbers = cells
                    .iter()
                    .skip(nth - 2)
                    .step_by(columns.len())
                    .map(|&it| (it != NO_JOURNEY).then_some(it));
                if Some(nth - 2) == word_column {
                    return column
                        .put_optional::<Text>(numbers.map(|it| Some(words[it? as usize].clone())));
                }
                column.put_optional::<Integer>(numbers.map(|it| Some(it? as i32)))
            }
        })?;
        cells.clear();
        first = origin + 1;
        Ok(())
    })?;
    writer.finish()
}
