//! The whole rows of a matrix, in the order of its origins.

use std::ops::Range;

use wayweave_core::{Coord, Direction};
use wayweave_search::{MatrixWorker, SearchError, Waypoint};

use super::computation::{Computation, LANES, LEAD, NO_JOURNEY, batches};
use super::transpose::Tiles;
use super::window::Window;
use crate::support::{Error, Progress, ordered};

/// The places that the search starts from and those that it goes to. By arrival, it starts from the destinations.
struct Ends<'a> {
    starts: &'a [Option<Coord>],
    /// How many places it goes to, with those that have no position.
    width: usize,
    /// The number among them of each one that has a position.
    placed: Vec<usize>,
}

/// Gives `visit` the index and the cells of each origin, in order.
pub(super) fn for_each(
    matrix: &Computation,
    progress: &dyn Progress,
    mut visit: impl FnMut(usize, &[u32]) -> Result<(), Error>,
) -> Result<(), Error> {
    let width = matrix.row_len();
    stream(
        matrix,
        progress,
        |origins, rows| (origins, rows),
        |(origins, rows)| {
            let mut origins = origins.enumerate();
            origins.try_for_each(|(nth, origin)| visit(origin, &rows[nth * width..][..width]))
        },
    )
}

/// Computes the rows of each batch of origins, lets `shape` make something of them on the same
/// thread, and gives that to `sink` in order.
pub(super) fn stream<T: Send>(
    matrix: &Computation,
    progress: &dyn Progress,
    shape: impl Fn(Range<usize>, Vec<u32>) -> T + Sync,
    mut sink: impl FnMut(T) -> Result<(), Error>,
) -> Result<(), Error> {
    let deadline = matrix.deadline(progress);
    let (starts, others) =
        matrix.direction().order(&matrix.origins.list.coords, &matrix.destinations.list.coords);
    let (placed, targets): (Vec<_>, Vec<_>) =
        others.iter().enumerate().filter_map(|(nth, coord)| Some((nth, (*coord)?))).unzip();
    let (ends, shape) = (&Ends { starts, width: others.len(), placed }, &shape);
    let task = progress.begin("Computing the matrix", starts.len() as u64);
    let new_job = || {
        let mut window = Window::new(matrix, targets.len());
        move |worker: &mut MatrixWorker, batch| search(matrix, worker, &mut window, ends, batch)
    };
    if matrix.direction() == Direction::Forward {
        let new_job = || {
            let mut job = new_job();
            move |worker: &mut MatrixWorker, batch: Range<usize>| {
                Ok(shape(batch.clone(), job(worker, batch)?))
            }
        };
        return matrix.run(&targets, starts.len(), &deadline, new_job, |batch, shaped| {
            task.advance(batch.len() as u64);
            sink(shaped)
        });
    }

    let mut tiles = Tiles::new(matrix.origins.len(), matrix.destinations.len(), matrix.depth());
    matrix.run(&targets, starts.len(), &deadline, new_job, |batch, tile| {
        task.advance(batch.len() as u64);
        tiles.push(batch, &tile)
    })?;
    drop(task);
    let task = progress.begin("Writing the matrix", matrix.origins.len() as u64);
    let blocks = batches(matrix.origins.len(), LANES)
        .map(|origins| Ok((origins.clone(), tiles.rows(origins)?)));
    let shape = |block: Result<(Range<usize>, _), Error>| {
        block.map(|(origins, rows)| (origins.len(), shape(origins, rows)))
    };
    ordered::run_ahead(
        matrix.threads,
        LEAD,
        blocks,
        || shape,
        |block| {
            let (done, shaped) = block?;
            deadline.check()?;
            task.advance(done as u64);
            sink(shaped)
        },
    )
}

/// The cells of a batch of starts, by origin and then by destination, whichever those are.
fn search(
    matrix: &Computation,
    worker: &mut MatrixWorker,
    window: &mut Window,
    ends: &Ends,
    batch: Range<usize>,
) -> Result<Vec<u32>, SearchError> {
    let (depth, repeats) = (matrix.depth(), matrix.percentiles.len().max(1));
    let mut cells = vec![NO_JOURNEY; batch.len() * ends.width * depth];
    let (start_stride, target_stride) =
        matrix.direction().pick((ends.width * depth, depth), (depth, batch.len() * depth));
    let starts = ends.starts[batch].iter().enumerate();
    let (rows, starts): (Vec<_>, Vec<_>) = starts
        .filter_map(|(nth, coord)| Some((nth * start_stride, Waypoint::Point((*coord)?))))
        .unzip();
    if matrix.minutes > 1 {
        window.search(worker, &starts, |start, target, cell| {
            let at = rows[start] + ends.placed[target] * target_stride;
            cells[at..][..depth].copy_from_slice(cell);
        })?;
    } else if !starts.is_empty() {
        let departures: Vec<_> = starts.iter().map(|start| matrix.departure(start, 0)).collect();
        for (target, columns) in worker.batch(&departures)?.iter() {
            // With one departure, every percentile is the same.
            let columns = columns.iter().flat_map(|column| std::iter::repeat_n(column, repeats));
            for (at, column) in (ends.placed[target] * target_stride..).zip(columns) {
                rows.iter().zip(column).for_each(|(row, &number)| cells[row + at] = number);
            }
        }
    }
    Ok(cells)
}
