//! The matrix that users hold.

use std::fmt;
use std::io::Write;

use super::computation::{self, Computation};
use super::points::Points;
use super::{csv, rows};
use crate::parameters::{MatrixRequest, Options};
use crate::region::Region;
use crate::support::{Error, ErrorKind, Progress, Time, When};

/// A travel-time matrix that has been checked, and is computed as it is read or written.
///
/// ```
/// use wayweave::{MatrixRequest, Options, Planner, Points, Silent};
///
/// let planner = Planner::demo()?;
/// let mut points = Points::new("places");
/// for name in <[_; 2]>::from(Planner::demo_trip()) {
///     let place = planner.locate(name)?;
///     points.push(name, place.lat(), place.lon())?;
/// }
/// let request = MatrixRequest::depart_at("2030-05-14T08:00");
/// let matrix = planner.matrix(&points, &points, &request, &Options::default())?;
/// let seconds = matrix.durations(&Silent)?;
/// assert!(seconds[0] == 0 && seconds[1] > 600);
/// # Ok::<(), wayweave::Error>(())
/// ```
pub struct Matrix<'a>(Computation<'a>);

impl<'a> Matrix<'a> {
    pub(crate) fn new(
        region: &'a Region,
        origins: &'a Points,
        destinations: &'a Points,
        request: &MatrixRequest,
        options: &Options,
    ) -> Result<Self, Error> {
        Computation::new(region, [origins, destinations], request, options).map(Self)
    }

    /// The duration of a pair with no journey.
    pub const NO_JOURNEY: u32 = computation::NO_JOURNEY;

    /// The names of each pair's columns: `duration_s`, or `duration_p50_s` and so on. With a
    /// breakdown, `modes`, `vehicles`, `walk_s`, `wait_s` and `ride_s` follow. By cost, `cost_s`, or
    /// `cost_p50_s` and so on, come last.
    pub fn columns(&self) -> Vec<String> {
        self.0.columns()
    }

    /// The words, such as `WPW`, that the numbers in the column `modes` stand for. The list grows as rows
    /// are computed, and its order may differ from one run to the next.
    pub fn words(&self) -> Vec<String> {
        self.0.spelled_words()
    }

    /// The time asked: that of the first departure, unless the matrix is by arrival.
    pub fn depart(&self) -> Time {
        self.0.when.time()
    }

    /// The time asked, and whether it is a departure or an arrival.
    pub fn when(&self) -> When {
        self.0.when
    }

    /// What the user should know: of the options, of the day, and of points that get empty cells.
    pub fn warnings(&self) -> Vec<String> {
        let mut all = self.0.warnings(["gets empty cells"; 2]);
        let of_ids = self.0.destinations.id_warnings().into_iter().filter(|it| !all.contains(it));
        all.extend(of_ids.collect::<Vec<_>>());
        all
    }

    /// Computes the whole matrix in memory: the seconds by origin, then destination, then
    /// [column](Self::columns), with [`NO_JOURNEY`](Self::NO_JOURNEY) where there is none.
    pub fn durations(&self, progress: &dyn Progress) -> Result<Vec<u32>, Error> {
        let mut all = Vec::new();
        all.try_reserve_exact(self.0.origins.len().saturating_mul(self.0.row_len())).map_err(
            |_| {
                Error::new(ErrorKind::Parameter, "the matrix does not fit in memory")
                    .advise("write it to a file, or ask for fewer origins at a time")
            },
        )?;
        self.for_each_row(progress, |_, row| {
            all.extend_from_slice(row);
            Ok(())
        })?;
        Ok(all)
    }

    /// Gives `visit` each origin's index and its part of [`durations`](Self::durations), in order
    /// and on the calling thread. Memory does not grow with the number of origins.
    pub fn for_each_row(
        &self,
        progress: &dyn Progress,
        visit: impl FnMut(usize, &[u32]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        rows::for_each(&self.0, progress, visit)
    }

    /// Streams `from_id,to_id` and the [columns](Self::columns) as CSV, a line for each pair.
    pub fn write_csv(&self, out: impl Write, progress: &dyn Progress) -> Result<(), Error> {
        csv::write(&self.0, out, progress)
    }

    /// Streams the table of [`write_csv`](Self::write_csv) as Parquet: ids and modes as text, and the rest
    /// as 32-bit integers that are null where there is no journey. It needs the feature `parquet`.
    #[cfg(feature = "parquet")]
    pub fn write_parquet(&self, out: impl Write, progress: &dyn Progress) -> Result<(), Error> {
        super::parquet::write(&self.0, out, progress)
    }
}

impl fmt::Debug for Matrix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matrix")
            .field("origins", &self.0.origins.len())
            .field("destinations", &self.0.destinations.len())
            .field("columns", &self.columns())
            .finish_non_exhaustive()
    }
}
