//! Travel times from many origins to many destinations, streamed in order from all cores.

mod csv;
#[cfg(feature = "parquet")]
mod parquet;
mod points;
mod rows;

use std::fmt;

use wayweave_core::Coord;
use wayweave_search::{Direction, Goal, Query};

pub use self::points::Points;
use crate::parameter::parameters;
use crate::reason::Failure;
use crate::{Batch, Error, ErrorKind, Options, Planner, Profile, Progress, When, lists};

parameters! {
    /// When the journeys of a matrix leave, and how it is computed.
    MatrixRequest {
        /// Leave no sooner than this: 2023-09-12T08:00, HH:MM for today, or now (the default).
        depart: Option<String> = None, "TIME";
        /// Leave once a minute for this many minutes, and give percentiles of the durations.
        window: Option<u32> = None, "MINUTES", 1.0..=1440.0;
        /// The percentiles over the window, such as 25,50,75; by default 50.
        percentiles: Vec<u32> = Vec::new(), "LIST";
        /// How many threads search; by default one for each core.
        threads: Option<u32> = None, "N";
        /// Give up after this many seconds.
        time_limit: Option<f64> = None, "SECONDS", 0.0..=31_536_000.0;
    }
}

impl MatrixRequest {
    /// One departure, at `time`.
    pub fn depart_at(time: impl ToString) -> Self {
        Self { depart: Some(time.to_string()), ..Self::default() }
    }

    /// The percentiles to give; none without a window.
    fn checked_percentiles(&self) -> Result<Vec<u32>, Error> {
        lists::check("percentiles", &self.percentiles, 100.0)?;
        match (self.window, self.percentiles.is_empty()) {
            (None, false) => Err(Error::invalid("percentiles", "they need a window of departures")
                .advise("add --window 60, say")),
            (Some(_), true) => Ok(vec![50]),
            _ => Ok(self.percentiles.clone()),
        }
    }
}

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
pub struct Matrix<'a> {
    planner: &'a Planner,
    origins: &'a Points,
    destinations: &'a Points,
    profile: Profile,
    when: When,
    /// How many departures there are, a minute apart.
    minutes: u32,
    percentiles: Vec<u32>,
    threads: usize,
    time_limit: Option<f64>,
}

impl Planner {
    /// The matrix of earliest arrivals from each of `origins` to each of `destinations`.
    pub fn matrix<'a>(
        &'a self,
        origins: &'a Points,
        destinations: &'a Points,
        request: &MatrixRequest,
        options: &Options,
    ) -> Result<Matrix<'a>, Error> {
        request.check_ranges()?;
        let profile = self.profile(options)?;
        let when = When::read(self, request.depart.as_deref(), None)?;
        self.check_time(&profile, when)?;
        Ok(Matrix {
            planner: self,
            origins,
            destinations,
            // Streets take the same time at every minute.
            minutes: request.window.filter(|_| profile.may_ride()).unwrap_or(1),
            profile,
            when,
            percentiles: request.checked_percentiles()?,
            threads: Batch::thread_count(request.threads.map(|count| count as usize))?,
            time_limit: request.time_limit,
        })
    }

    /// What explains empty answers to a query of many destinations.
    pub(crate) fn failure<'a>(&'a self, profile: &'a Profile, when: When) -> Failure<'a> {
        let (template, traveller, engine) = profile.parts();
        let (time, direction, goal) = (when.time().unix(), Direction::Depart, Goal::Quickest);
        let query = Query {
            waypoints: &[],
            template,
            traveller,
            time,
            direction,
            goal,
            engine,
            give_up: None,
        };
        Failure { planner: self, profile, query, when }
    }
}

impl Matrix<'_> {
    /// The duration of a pair with no journey.
    pub const NO_JOURNEY: u32 = wayweave_search::Matrix::NO_JOURNEY;

    /// The names of each pair's durations: `duration_s`, or `duration_p50_s` and so on.
    pub fn columns(&self) -> Vec<String> {
        if self.percentiles.is_empty() {
            return vec!["duration_s".to_owned()];
        }
        self.percentiles.iter().map(|percentile| format!("duration_p{percentile}_s")).collect()
    }

    /// The time of the first departure.
    pub fn depart(&self) -> crate::Time {
        self.when.time()
    }

    /// What the user should know: of the options, of the day, and of points that get empty cells.
    pub fn warnings(&self) -> Vec<String> {
        let failure = self.planner.failure(&self.profile, self.when);
        let template = failure.query.template;
        let mut all = self.profile.warnings();
        all.extend(self.planner.service_warning(&self.profile, self.when.time()));
        all.extend(failure.missing_mode());
        let ends = [
            (self.origins, template.first_modes(), "begin"),
            (self.destinations, template.last_modes(), "end"),
        ];
        for (points, modes, verb) in ends {
            all.extend(self.profile.stop_warning(modes, verb));
            let fault = |role: &str, point: Coord| {
                failure.out_of_reach(role, &wayweave_search::Waypoint::Point(point), modes)
            };
            for warning in points.warnings(fault) {
                if !all.contains(&warning) {
                    all.push(warning);
                }
            }
        }
        all
    }

    /// Computes the whole matrix in memory: the seconds by origin, then destination, then
    /// [column](Self::columns), with [`NO_JOURNEY`](Self::NO_JOURNEY) where there is none.
    pub fn durations(&self, progress: &dyn Progress) -> Result<Vec<u32>, Error> {
        let mut all = Vec::new();
        all.try_reserve_exact(self.origins.len().saturating_mul(self.row_len())).map_err(|_| {
            Error::new(ErrorKind::Parameter, "the matrix does not fit in memory")
                .advise("write it to a file, or ask for fewer origins at a time")
        })?;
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
        mut visit: impl FnMut(usize, &[u32]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let width = self.row_len();
        self.stream(
            progress,
            |origins, rows| (origins, rows),
            |(origins, rows)| {
                let mut origins = origins.enumerate();
                origins.try_for_each(|(nth, origin)| visit(origin, &rows[nth * width..][..width]))
            },
        )
    }

    /// How many durations each pair has.
    fn depth(&self) -> usize {
        self.percentiles.len().max(1)
    }

    fn row_len(&self) -> usize {
        self.destinations.len() * self.depth()
    }
}

impl Profile {
    /// A warning if journeys must `verb` (begin or end) with `modes` that only a stop has.
    pub(crate) fn stop_warning(&self, modes: wayweave_core::ModeSet, verb: &str) -> Option<String> {
        (modes & wayweave_core::ModeSet::STREET).is_empty().then(|| {
            let label = self.template.label();
            format!("journeys under {label} {verb} at a stop, and a position is none; {verb} the template with W")
        })
    }
}

impl fmt::Debug for Matrix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matrix")
            .field("origins", &self.origins.len())
            .field("destinations", &self.destinations.len())
            .field("columns", &self.columns())
            .finish_non_exhaustive()
    }
}
