//! A matrix whose parameters have been checked, and the threads that search for it.

use std::ops::Range;

use wayweave_core::{Coord, Direction, Seconds, Traveller};
use wayweave_search::{Departure, Engine, MatrixQuery, MatrixWorker, SearchError, Waypoint, Words};

use super::points::Points;
use crate::parameters::{MatrixRequest, Options};
use crate::plan::Failure;
use crate::region::{Profile, Region, View};
use crate::support::{Deadline, Error, Progress, When, ordered};

pub(crate) const NO_JOURNEY: u32 = wayweave_search::Matrix::NO_JOURNEY;
pub(super) const LANES: usize = wayweave_search::Matrix::LANES;
/// How many batches each thread may be ahead of the output. A batch may be many megabytes.
pub(super) const LEAD: usize = 3;
/// The columns of a breakdown. The first holds the number of a word.
pub(super) const BREAKDOWN: [&str; 5] = ["modes", "vehicles", "walk_s", "wait_s", "ride_s"];

pub(crate) struct Computation<'a> {
    pub(crate) region: &'a Region,
    pub(crate) origins: &'a Points,
    pub(crate) destinations: &'a Points,
    pub(crate) profile: Profile,
    pub(crate) when: When,
    /// How many departures there are, a minute apart.
    pub(crate) minutes: u32,
    pub(crate) percentiles: Vec<u32>,
    /// The words of the journeys so far, if there is a breakdown.
    pub(super) words: Option<Words>,
    /// The most seconds, of time or of cost, that are of use.
    pub(crate) horizon: Option<u32>,
    pub(super) threads: usize,
    time_limit: Option<f64>,
}

impl<'a> Computation<'a> {
    pub(crate) fn new(
        region: &'a Region,
        [origins, destinations]: [&'a Points; 2],
        request: &MatrixRequest,
        options: &Options,
    ) -> Result<Self, Error> {
        request.check()?;
        let profile = Profile::new(region, options)?;
        let when = region.when(request.depart.as_deref(), request.arrive.as_deref())?;
        profile.check_time(region, when)?;
        Ok(Self {
            region,
            origins,
            destinations,
            // Streets take the same time at every minute.
            minutes: request.window.filter(|_| profile.may_ride()).unwrap_or(1),
            profile,
            when,
            percentiles: request.checked_percentiles()?,
            words: request.breakdown.then(Words::default),
            horizon: None,
            threads: ordered::thread_count(request.threads.map(|count| count as usize))?,
            time_limit: request.time_limit,
        })
    }

    pub(super) fn columns(&self) -> Vec<String> {
        let columns = |measure: &str| match &self.percentiles[..] {
            [] => vec![format!("{measure}_s")],
            all => all.iter().map(|percentile| format!("{measure}_p{percentile}_s")).collect(),
        };
        let breakdown = self.words.iter().flat_map(|_| BREAKDOWN.map(String::from));
        let costs = self.profile.is_by_cost().then(|| columns("cost"));
        columns("duration")
            .into_iter()
            .chain(breakdown)
            .chain(costs.into_iter().flatten())
            .collect()
    }

    /// How many numbers the search gives for each pair and departure.
    pub(crate) fn measures(&self) -> usize {
        1 + self.words.as_ref().map_or(0, |_| BREAKDOWN.len())
            + usize::from(self.profile.is_by_cost())
    }

    /// How many columns each pair has.
    pub(super) fn depth(&self) -> usize {
        self.percentiles.len().max(1) * self.measures()
    }

    pub(super) fn row_len(&self) -> usize {
        self.destinations.len() * self.depth()
    }

    /// Which of a pair's columns is `modes`, if one is.
    pub(super) fn word_column(&self) -> Option<usize> {
        self.words.as_ref().map(|_| 1)
    }

    /// The words that the numbers in `modes` have stood for so far.
    pub(super) fn spelled_words(&self) -> Vec<String> {
        self.words.as_ref().map(Words::spelled).unwrap_or_default()
    }

    pub(crate) fn direction(&self) -> Direction {
        self.when.direction()
    }

    /// The departure from `origin` that is so many minutes into the window.
    pub(crate) fn departure<'w>(&self, origin: &'w Waypoint, minute: u32) -> Departure<'w> {
        Departure {
            origin,
            time: self.when.time().unix() + self.direction().mirror(60 * i64::from(minute)),
        }
    }

    /// How many places a thread searches from at once: as many as the lanes hold all the departures of.
    pub(crate) fn batch_size(&self) -> usize {
        let lanes = if self.profile.parts().2 == Engine::Auto { LANES } else { 1 };
        (lanes / self.minutes as usize).max(1)
    }

    pub(crate) fn deadline<'p>(&self, progress: &'p dyn Progress) -> Deadline<'p> {
        Deadline::new(self.time_limit, "ask for fewer points or a shorter window")
            .watching(progress)
    }

    /// Prepares the search to `targets`. Each thread then gets a job from `new_job`, and runs it on batches of
    /// the numbers below `count`. The results go to `sink` in order.
    pub(crate) fn run<T: Send, Job>(
        &self,
        targets: &[Coord],
        count: usize,
        deadline: &Deadline,
        new_job: impl Fn() -> Job + Sync,
        mut sink: impl FnMut(Range<usize>, T) -> Result<(), Error>,
    ) -> Result<(), Error>
    where
        Job: FnMut(&mut MatrixWorker, Range<usize>) -> Result<T, SearchError>,
    {
        let View { graph, index, .. } = self.profile.view(self.region, self.when.time());
        let (template, traveller, engine) = self.profile.parts();
        // No journey costs less than it lasts, so the horizon limits durations under either objective.
        let max_duration = traveller.max_duration.min(self.horizon.unwrap_or(u32::MAX));
        let query = MatrixQuery {
            graph,
            index,
            template,
            traveller: &Traveller { max_duration, ..traveller.clone() },
            engine,
            direction: self.direction(),
            destinations: targets,
            max_cost: self.horizon.map(|seconds| Seconds(seconds as i32)),
            words: self.words.as_ref(),
            deadline: deadline.for_search(),
        };
        let search =
            wayweave_search::Matrix::new(query).map_err(|error| deadline.explain(error))?;
        let size = self.batch_size();
        ordered::run_ahead(
            self.threads.min(count.div_ceil(size)),
            LEAD,
            batches(count, size),
            || {
                let (mut worker, mut job) = (search.worker(), new_job());
                move |batch: Range<usize>| (batch.clone(), job(&mut worker, batch))
            },
            |(batch, found)| sink(batch, found.map_err(|error| deadline.explain(error))?),
        )
    }

    /// What the user should know of the options, the day and the positions. `outcomes` says what becomes of
    /// an origin, and of a destination, that has no journeys.
    pub(crate) fn warnings(&self, outcomes: [&str; 2]) -> Vec<String> {
        let failure = Failure::of_many(self.region, &self.profile, self.when);
        let template = failure.query.template;
        let mut all = self.profile.warnings();
        all.extend(self.profile.day_warnings(self.region, self.when.time()));
        all.extend(failure.missing_mode());
        all.extend(self.origins.id_warnings());
        let ends = [
            (self.origins, template.first_modes(), "begin"),
            (self.destinations, template.last_modes(), "end"),
        ];
        for ((points, modes, verb), outcome) in ends.into_iter().zip(outcomes) {
            all.extend(self.profile.stop_warning(modes, verb));
            let fault = |role: &str, point: Coord| {
                failure.out_of_reach(role, &Waypoint::Point(point), modes)
            };
            for warning in points.warnings(outcome, fault) {
                if !all.contains(&warning) {
                    all.push(warning);
                }
            }
        }
        all
    }
}

/// The numbers below `count`, `size` at a time.
pub(super) fn batches(count: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(size).map(move |first| first..count.min(first + size))
}
