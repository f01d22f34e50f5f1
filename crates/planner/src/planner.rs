//! The planner, which is the way in to everything else.

use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use wayweave_core::{Coord, Graph, ModeSet, Model};
use wayweave_search::Index;
use wayweave_snapshot::Guard;

use crate::access::Access;
use crate::isochrone::{self, Isochrones};
use crate::journey::{self, Fare, Leg};
use crate::matrix::{Matrix, Points};
use crate::parameters::{
    AccessRequest, DeparturesRequest, IsochroneRequest, MatrixRequest, Options, PlacesRequest,
    Request, Sources, TripRequest,
};
use crate::plan::{Plan, Pool, Router};
use crate::region::{self, Heeds, Info, LiveInfo, Location, Profile, Region, Suggestion, Template};
use crate::support::{Error, ErrorKind, IngestProgress, OutputFile, Progress, Silent, Time, When};
use crate::timetable::{self, Board, Departures, WholeTrip};

/// One region, ready for queries from any number of threads.
pub struct Planner {
    pub(crate) region: Region,
    pub(crate) pool: Arc<Pool>,
    index_was_rebuilt: bool,
}

impl Planner {
    /// Reads maps, feeds and station lists, on all cores.
    pub fn build(sources: &Sources, progress: &dyn Progress) -> Result<Self, Error> {
        Self::ingest(&sources.inputs(), progress)
    }

    /// The demo town, which needs no file and has service on every date.
    pub fn demo() -> Result<Self, Error> {
        Self::ingest(&wayweave_ingest::demo::sources(), &Silent)
    }

    /// Two places in the demo town between which the presets give different journeys.
    pub fn demo_trip() -> (&'static str, &'static str) {
        wayweave_ingest::demo::SHOWCASE
    }

    fn ingest(sources: &wayweave_ingest::Sources, progress: &dyn Progress) -> Result<Self, Error> {
        let model =
            wayweave_ingest::build(sources, &IngestProgress(progress)).map_err(Error::of_input)?;
        let _task = progress.begin("Indexing", 0);
        Self::from_model(model)
    }

    /// Opens a snapshot that this or any earlier release wrote. The file is mapped into memory, and
    /// answers do not change if it is then replaced or overwritten.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        region::open(path.as_ref(), Guard::Copy).map(Self::new)
    }

    /// The same as [`open`](Self::open).
    pub fn open_lazily(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path)
    }

    /// The same, but it never copies the file, which [`open`](Self::open) does where the system
    /// cannot guard it. Replacing the file is safe, but writing into it may end the process.
    pub fn open_shared(path: impl AsRef<Path>) -> Result<Self, Error> {
        region::open(path.as_ref(), Guard::Trust).map(Self::new)
    }

    /// Opens a snapshot that is in memory.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        region::from_bytes(bytes).map(Self::new)
    }

    /// Writes a snapshot, which replaces any old file only once it is whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        OutputFile::fill(path.as_ref(), |file| self.write(file))
    }

    /// Writes the bytes of a snapshot. The same sources give the same bytes. It holds no live data.
    pub fn write(&self, mut out: impl io::Write) -> io::Result<()> {
        region::write(&self.region, true, &mut out)
    }

    /// Writes a snapshot without its index: smaller, but slower to open.
    pub fn write_without_index(&self, mut out: impl io::Write) -> io::Result<()> {
        region::write(&self.region, false, &mut out)
    }

    /// Whether opening had to rebuild the index. If so, saving again makes the next opening quicker.
    pub fn index_was_rebuilt(&self) -> bool {
        self.index_was_rebuilt
    }

    fn new((graph, index, places): region::Contents) -> Self {
        Self {
            index_was_rebuilt: index.is_none(),
            region: Region::new(graph, index, places),
            pool: Arc::default(),
        }
    }

    /// A planner that shares this one's working memory.
    pub(crate) fn over(&self, region: Region) -> Self {
        Self { region, pool: self.pool.clone(), ..*self }
    }

    /// The same planner, for a process that will add live data and ask one query.
    #[doc(hidden)]
    #[must_use]
    pub fn for_one_query(&self) -> Self {
        self.over(self.region.for_one_query())
    }

    /// The journeys that `request` asks for, the best first, or the reason why there is none.
    pub fn plan(&self, request: &Request, options: &Options) -> Result<Plan, Error> {
        self.router().plan(request, &self.profile(options)?)
    }

    /// The matrix of travel times from each of `origins` to each of `destinations`.
    pub fn matrix<'a>(
        &'a self,
        origins: &'a Points,
        destinations: &'a Points,
        request: &MatrixRequest,
        options: &Options,
    ) -> Result<Matrix<'a>, Error> {
        Matrix::new(&self.region, origins, destinations, request, options)
    }

    /// How many of the opportunities at `destinations` are reached from each of `origins`.
    pub fn access<'a>(
        &'a self,
        origins: &'a Points,
        destinations: &'a Points,
        request: &AccessRequest,
        options: &Options,
    ) -> Result<Access<'a>, Error> {
        Access::new(&self.region, origins, destinations, request, options)
    }

    /// The areas that are reached from a place, or from which it is reached, within each of some times.
    ///
    /// ```
    /// use wayweave::{IsochroneRequest, Options, Planner, Silent};
    ///
    /// let request = IsochroneRequest::new(Planner::demo_trip().0, [10.0, 20.0]);
    /// let found = Planner::demo()?.isochrone(&request, &Options::new("walk"), &Silent)?;
    /// assert!(!found.areas[0].polygons.is_empty());
    /// # Ok::<(), wayweave::Error>(())
    /// ```
    pub fn isochrone(
        &self,
        request: &IsochroneRequest,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<Isochrones, Error> {
        isochrone::draw(&self.region, request, options, progress)
    }

    /// Sizes, area, dates of service, modes, sources and the import report.
    pub fn info(&self) -> Info {
        Info::new(&self.region)
    }

    /// The age and the counts of each source of live data.
    pub fn live_info(&self) -> Vec<LiveInfo> {
        self.region.live_info()
    }

    /// Up to `limit` stops and stations whose names fit what has been typed so far, the best first.
    pub fn search_places(&self, text: &str, limit: usize) -> Vec<Suggestion> {
        let request = PlacesRequest {
            kinds: vec!["stop".to_owned()],
            limit: limit.try_into().unwrap_or(u32::MAX),
            ..PlacesRequest::new(text)
        };
        self.places(&request).unwrap_or_default()
    }

    /// The addresses, streets, points of interest, localities and stops that fit a text, the best
    /// first; or what there is at a position.
    ///
    /// ```
    /// use wayweave::{PlacesRequest, Planner};
    ///
    /// let found = Planner::demo()?.places(&PlacesRequest::new("12 hihg st"))?;
    /// assert_eq!(found[0].name, "High Street 12");
    /// # Ok::<(), wayweave::Error>(())
    /// ```
    pub fn places(&self, request: &PlacesRequest) -> Result<Vec<Suggestion>, Error> {
        self.region.places(request, None)
    }

    /// The same with a test of each place's position and modes, for the workspace's own crates.
    #[doc(hidden)]
    pub fn places_where(
        &self,
        request: &PlacesRequest,
        accepts: &dyn Fn(Coord, ModeSet) -> bool,
    ) -> Result<Vec<Suggestion>, Error> {
        self.region.places(request, Some(accepts))
    }

    /// The next departures from a stop or a station, within 24 hours.
    pub fn departures(&self, request: &DeparturesRequest) -> Result<Departures, Error> {
        timetable::departures(&self.region, request)
    }

    /// One run of a trip, from its first stop to its last.
    pub fn trip(&self, request: &TripRequest) -> Result<WholeTrip, Error> {
        timetable::trip(&self.region, request)
    }

    /// The timetable as a profile sees it at some time, for the workspace's own crates.
    #[doc(hidden)]
    pub fn board<'a>(&'a self, profile: &'a Profile, time: Time) -> Board<'a> {
        Board::new(&self.region, profile, time)
    }

    /// The fare of legs that this planner has found, for the workspace's own crates.
    #[doc(hidden)]
    pub fn price(&self, profile: &Profile, legs: &[Leg]) -> Option<Fare> {
        let graph =
            self.region.live().map_or(self.graph(), |live| &live.view(Heeds::Updates, false).graph);
        journey::price(graph, profile, legs)
    }

    /// Resolves `LAT,LON`, `stop:ID`, `stop:FEED:ID`, an address or a name.
    pub fn locate(&self, place: &str) -> Result<Location, Error> {
        self.region.locate(place)
    }

    /// Reads ISO 8601, `HH:MM` for today, or `now`. A time with no offset is local to the graph.
    pub fn time(&self, text: &str) -> Result<Time, Error> {
        self.region.time(text)
    }

    /// The moment so many seconds after 1970-01-01T00:00Z.
    pub fn time_at(&self, unix: i64) -> Time {
        self.region.time_at(unix)
    }

    /// Compiles a template, or takes it from a bounded cache.
    pub fn template(&self, text: &str) -> Result<Template, Error> {
        self.region.template(text)
    }

    /// Checks and resolves options, once for many queries.
    pub fn profile(&self, options: &Options) -> Result<Profile, Error> {
        Profile::new(&self.region, options)
    }

    /// The working memory of one thread's queries. It is used again once dropped.
    pub fn router(&self) -> Router<'_> {
        Router::new(&self.region, &self.pool)
    }

    /// Refuses a time outside every feed's dates, if the profile's template may use a feed.
    pub fn check_time(&self, profile: &Profile, when: When) -> Result<(), Error> {
        profile.check_time(&self.region, when)
    }

    /// A warning if a feed that the profile's template may use has no service on that day.
    pub fn service_warning(&self, profile: &Profile, time: Time) -> Option<String> {
        profile.service_warning(&self.region, time)
    }

    /// A planner over a model made in code, for the workspace's own crates.
    #[doc(hidden)]
    pub fn from_model(model: Model) -> Result<Self, Error> {
        let graph =
            Graph::new(model).map_err(|fault| Error::new(ErrorKind::Input, fault.to_string()))?;
        let index = Index::build(&graph);
        Ok(Self::new((graph, Some(index), None)))
    }

    /// The graph, for the workspace's own crates.
    #[doc(hidden)]
    pub fn graph(&self) -> &Graph {
        self.region.graph()
    }

    /// The engines' index, for the workspace's own crates.
    #[doc(hidden)]
    pub fn index(&self) -> &Index {
        self.region.index()
    }
}

impl fmt::Debug for Planner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sources: Vec<_> =
            self.graph().model().report.sources.iter().map(|source| &source.file).collect();
        f.debug_struct("Planner").field("sources", &sources).finish_non_exhaustive()
    }
}
