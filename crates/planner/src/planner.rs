//! The planner: one region's graph and index, and what queries to it share.

use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{fmt, io};

use wayweave_core::{Graph, Model};
use wayweave_search::Index;

use crate::build::Relay;
use crate::calendar::Calendar;
use crate::extent::Extent;
use crate::journey::RideLengths;
use crate::places::{Directory, Tables};
use crate::router::Pool;
use crate::{Error, ErrorKind, Info, Location, Options, OutputFile, Plan, Profile, Progress};
use crate::{Request, Router, Silent, Sources, Suggestion, Template, Time, When};
use crate::{snapshot, template};

/// One region, ready for queries from any number of threads.
pub struct Planner {
    graph: Graph,
    index: Index,
    index_was_rebuilt: bool,
    /// Tells its profiles and locations from those of another planner.
    pub(crate) identity: u64,
    pub(crate) pool: Pool,
    templates: template::Cache,
    // The rest is made on first use, to keep opening quick.
    tables: Tables,
    calendar: OnceLock<Calendar>,
    extent: OnceLock<Extent>,
    pub(crate) ride_lengths: RideLengths,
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
        let model = wayweave_ingest::build(sources, &Relay(progress)).map_err(Error::of_input)?;
        let _task = progress.begin("Indexing", 0);
        Self::from_model(model)
    }

    /// Opens a snapshot that this or any earlier release wrote.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        snapshot::open(path.as_ref(), false).map(|(graph, index)| Self::new(graph, index))
    }

    /// The same, but quicker for a short-lived process: the file is checked whole and kept open, and
    /// each street network is read when a query first needs it. If the file has been overwritten by
    /// then, that network is derived again, so answers never change.
    pub fn open_lazily(path: impl AsRef<Path>) -> Result<Self, Error> {
        snapshot::open(path.as_ref(), true).map(|(graph, index)| Self::new(graph, index))
    }

    /// Opens a snapshot that is in memory.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        snapshot::from_bytes(bytes).map(|(graph, index)| Self::new(graph, index))
    }

    /// Writes a snapshot, which replaces any old file only once it is whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        OutputFile::fill(path.as_ref(), |file| self.write(file))
    }

    /// Writes the bytes of a snapshot. The same sources give the same bytes.
    pub fn write(&self, mut out: impl io::Write) -> io::Result<()> {
        snapshot::write(&self.graph, Some(&self.index), &mut out)
    }

    /// Writes a snapshot without its index: smaller, but slower to open.
    pub fn write_without_index(&self, mut out: impl io::Write) -> io::Result<()> {
        snapshot::write(&self.graph, None, &mut out)
    }

    /// Whether opening had to rebuild the index. If so, saving again makes the next opening quicker.
    pub fn index_was_rebuilt(&self) -> bool {
        self.index_was_rebuilt
    }

    fn new(graph: Graph, index: Option<Index>) -> Self {
        static OPENED: AtomicU64 = AtomicU64::new(0);
        Self {
            index_was_rebuilt: index.is_none(),
            index: index.unwrap_or_else(|| Index::build(&graph)),
            graph,
            identity: OPENED.fetch_add(1, Ordering::Relaxed),
            pool: Pool::default(),
            templates: template::Cache::default(),
            tables: Tables::default(),
            calendar: OnceLock::new(),
            extent: OnceLock::new(),
            ride_lengths: RideLengths::default(),
        }
    }

    /// The journeys that `request` asks for, the best first, or the reason why there is none.
    pub fn plan(&self, request: &Request, options: &Options) -> Result<Plan, Error> {
        self.router().plan(request, &self.profile(options)?)
    }

    /// Sizes, area, dates of service, modes, sources and the import report.
    pub fn info(&self) -> Info {
        Info::new(self)
    }

    /// Up to `limit` stops and stations whose names fit what has been typed so far, the best first.
    pub fn search_places(&self, text: &str, limit: usize) -> Vec<Suggestion> {
        self.directory().search(text, limit)
    }

    /// Resolves `LAT,LON`, `stop:ID`, `stop:FEED:ID` or a stop's name.
    pub fn locate(&self, place: &str) -> Result<Location, Error> {
        self.directory().locate(place, self.identity)
    }

    /// Reads ISO 8601, `HH:MM` for today, or `now`. A time with no offset is local to the graph.
    pub fn time(&self, text: &str) -> Result<Time, Error> {
        Time::parse(text, self.graph.zone())
    }

    /// The moment so many seconds after 1970-01-01T00:00Z.
    pub fn time_at(&self, unix: i64) -> Time {
        Time::new(unix, self.graph.zone())
    }

    /// Compiles a template, or takes it from a bounded cache.
    pub fn template(&self, text: &str) -> Result<Template, Error> {
        self.templates.get(text)
    }

    /// Checks and resolves options, once for many queries.
    pub fn profile(&self, options: &Options) -> Result<Profile, Error> {
        Profile::new(self, options)
    }

    /// The working memory of one thread's queries. It is used again once dropped.
    pub fn router(&self) -> Router<'_> {
        Router::new(self)
    }

    /// Refuses a time outside every feed's dates, if the profile's template may use a feed.
    pub fn check_time(&self, profile: &Profile, when: When) -> Result<(), Error> {
        when.time().check().map_err(|error| error.about(when.name()))?;
        if profile.may_ride() { self.calendar().check(&self.graph, when) } else { Ok(()) }
    }

    /// A warning if a feed that the profile's template may use has no service on that day.
    pub fn service_warning(&self, profile: &Profile, time: Time) -> Option<String> {
        profile.may_ride().then(|| self.calendar().warning(&self.graph, time)).flatten()
    }

    /// A planner over a model made in code, for the workspace's own crates.
    #[doc(hidden)]
    pub fn from_model(model: Model) -> Result<Self, Error> {
        let graph =
            Graph::new(model).map_err(|fault| Error::new(ErrorKind::Input, fault.to_string()))?;
        let index = Index::build(&graph);
        Ok(Self::new(graph, Some(index)))
    }

    /// The graph, for the workspace's own crates.
    #[doc(hidden)]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The engines' index, for the workspace's own crates.
    #[doc(hidden)]
    pub fn index(&self) -> &Index {
        &self.index
    }

    pub(crate) fn directory(&self) -> Directory<'_> {
        Directory { graph: &self.graph, tables: &self.tables }
    }

    pub(crate) fn calendar(&self) -> &Calendar {
        self.calendar.get_or_init(|| Calendar::new(&self.graph))
    }

    pub(crate) fn extent(&self) -> &Extent {
        self.extent.get_or_init(|| Extent::new(&self.graph))
    }
}

impl fmt::Debug for Planner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sources: Vec<_> =
            self.graph.model().report.sources.iter().map(|source| &source.file).collect();
        f.debug_struct("Planner").field("sources", &sources).finish_non_exhaustive()
    }
}
