//! Running queries: one thread's working memory, and the pool that it comes from.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use wayweave_search::{Direction, GaveUp, Goal, Itinerary, Query, Searcher, Waypoint};

use crate::journey::{self, Journey};
use crate::reason::Failure;
use crate::{Error, ErrorKind, Location, Plan, Planner, Profile, Request, Time};

/// The time asked, and which end of the journey it binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum When {
    /// Leave no sooner, and arrive as early as can be.
    Depart(Time),
    /// Arrive no later, and leave as late as can be.
    Arrive(Time),
}

impl When {
    /// The time asked.
    pub fn time(self) -> Time {
        let (Self::Depart(time) | Self::Arrive(time)) = self;
        time
    }

    /// The parameter that gives it.
    pub(crate) fn name(self) -> &'static str {
        if matches!(self, Self::Depart(_)) { "depart" } else { "arrive" }
    }

    pub(crate) fn read(
        planner: &Planner,
        depart: Option<&str>,
        arrive: Option<&str>,
    ) -> Result<Self, Error> {
        match arrive {
            Some(text) => {
                planner.time(text).map(Self::Arrive).map_err(|error| error.about("arrive"))
            }
            None => {
                let time = planner.time(depart.unwrap_or("now"));
                time.map(Self::Depart).map_err(|error| error.about("depart"))
            }
        }
    }
}

/// The answer of [`Router::quickest`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The journey in brief, if there is one.
    pub summary: Option<Summary>,
    /// Why there is none, as far as can be told without another search.
    pub reason: Option<String>,
    /// The search's wall time, from snapping to the unpacked legs.
    pub elapsed: Duration,
}

/// A journey in brief. It begins at the time asked, or ends at it when that is the arrival.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// When it begins.
    pub depart: Time,
    /// When it ends.
    pub arrive: Time,
    /// The seconds between the two.
    pub duration_s: u64,
    /// One letter for each leg.
    pub modes: String,
    /// Its length in metres.
    pub distance_m: u64,
}

/// The working memory of searches that are not running.
#[derive(Default)]
pub(crate) struct Pool(Mutex<Vec<Searcher>>);

impl Pool {
    fn lock(&self) -> MutexGuard<'_, Vec<Searcher>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Runs one thread's queries, with no lock and no allocation in proportion to the graph.
pub struct Router<'a> {
    planner: &'a Planner,
    /// Taken from the pool by the first search.
    searcher: Option<Searcher>,
    settled: u64,
    elapsed: Duration,
}

impl<'a> Router<'a> {
    pub(crate) fn new(planner: &'a Planner) -> Self {
        Self { planner, searcher: None, settled: 0, elapsed: Duration::ZERO }
    }

    /// The same as [`Planner::plan`], with the options already resolved.
    pub fn plan(&mut self, request: &Request, profile: &Profile) -> Result<Plan, Error> {
        let planner = self.planner;
        request.check()?;
        let give_up =
            request.time_limit.map(|limit| Instant::now() + Duration::from_secs_f64(limit));
        let vias = request.via.iter().map(|via| ("via", via));
        let waypoints =
            [("from", &request.from)].into_iter().chain(vias).chain([("to", &request.to)]);
        let waypoints = waypoints
            .map(|(name, place)| {
                Ok(planner.locate(place).map_err(|error| error.about(name))?.waypoint)
            })
            .collect::<Result<Vec<_>, Error>>()?;
        let when = When::read(planner, request.depart.as_deref(), request.arrive.as_deref())?;
        let query =
            Query { goal: request.goal(), give_up, ..self.query(profile, &waypoints, when)? };
        let found = self.search(&query)?;
        let failure = Failure { planner, profile, query, when };
        let reason = found.is_empty().then(|| failure.explain(self.searcher()));
        let mut warnings = profile.warnings();
        warnings.extend(planner.service_warning(profile, when.time()));
        let journeys = found.iter().map(|found| Journey::new(planner, profile, found)).collect();
        Ok(Plan { journeys, reason, warnings })
    }

    /// Any journey with the earliest arrival (or the latest departure), in brief. This is the
    /// cheapest query: it breaks no ties and draws no geometry.
    pub fn quickest(
        &mut self,
        profile: &Profile,
        from: &Location,
        to: &Location,
        when: When,
    ) -> Result<Outcome, Error> {
        let planner = self.planner;
        let waypoints = [from.waypoint_in(planner)?.clone(), to.waypoint_in(planner)?.clone()];
        let (summary, reason) = match self.first(profile, &waypoints, when)? {
            Ok(found) => (Some(Summary::new(planner, &found, when)), None),
            Err(reason) => (None, Some(reason)),
        };
        Ok(Outcome { summary, reason, elapsed: self.elapsed })
    }

    /// How many labels the last query settled.
    pub fn settled(&self) -> u64 {
        self.settled
    }

    /// The last query's wall time, from snapping to the unpacked legs.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// A quickest journey, or the reason why there is none.
    pub(crate) fn first(
        &mut self,
        profile: &Profile,
        waypoints: &[Waypoint],
        when: When,
    ) -> Result<Result<Itinerary, String>, Error> {
        let query = self.query(profile, waypoints, when)?;
        let failure = Failure { planner: self.planner, profile, query, when };
        Ok(self.search(&query)?.into_iter().next().ok_or_else(|| failure.explain_cheaply()))
    }

    fn query<'q>(
        &self,
        profile: &'q Profile,
        waypoints: &'q [Waypoint],
        when: When,
    ) -> Result<Query<'q>, Error> {
        if profile.planner != self.planner.identity {
            return Err(Error::new(ErrorKind::Parameter, "the profile belongs to another planner"));
        }
        self.planner.check_time(profile, when)?;
        let (template, traveller, engine) = profile.parts();
        let direction = match when {
            When::Depart(_) => Direction::Depart,
            When::Arrive(_) => Direction::Arrive,
        };
        let (time, goal) = (when.time().unix(), Goal::Quickest);
        Ok(Query { waypoints, template, traveller, time, direction, goal, engine, give_up: None })
    }

    fn searcher(&mut self) -> &mut Searcher {
        self.searcher.get_or_insert_with(|| self.planner.pool.lock().pop().unwrap_or_default())
    }

    fn search(&mut self, query: &Query) -> Result<Vec<Itinerary>, Error> {
        let planner = self.planner;
        let searcher = self.searcher();
        let start = Instant::now();
        let found = searcher.plan(planner.graph(), planner.index(), query);
        (self.elapsed, self.settled) = (start.elapsed(), searcher.settled());
        found.map_err(|GaveUp| {
            Error::new(ErrorKind::TimeLimit, "the search ran out of time")
                .about("time_limit")
                .advise("ask for a simpler template, a shorter --window or a lower --max-duration")
        })
    }
}

impl Drop for Router<'_> {
    fn drop(&mut self) {
        // A search that was cut short by a panic may have left its memory in any state.
        if let Some(searcher) = self.searcher.take().filter(|_| !std::thread::panicking()) {
            self.planner.pool.lock().push(searcher);
        }
    }
}

impl Summary {
    pub(crate) fn new(planner: &Planner, found: &Itinerary, when: When) -> Self {
        let (depart, arrive) = match when {
            When::Depart(time) => (time.unix(), found.arrive()),
            When::Arrive(time) => (found.depart(), time.unix()),
        };
        Self {
            depart: planner.time_at(depart),
            arrive: planner.time_at(arrive),
            duration_s: arrive.abs_diff(depart),
            modes: found.word(),
            distance_m: found.legs.iter().map(|leg| journey::metres(planner, leg)).sum(),
        }
    }
}
