//! What a build reads and writes, and how it tells of its progress.

use std::io::Write;
use std::path::{Path, PathBuf};

use wayweave_ingest::Input;

use crate::{Error, OutputFile, Planner};

/// The inputs and settings of a build. A map alone, or feeds alone, are enough.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Sources {
    /// An OpenStreetMap extract, as PBF or XML.
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE"))]
    pub osm: Vec<PathBuf>,
    /// A GTFS feed, as a zip or a folder; NAME=PATH gives it a name.
    #[cfg_attr(feature = "clap", arg(long, value_name = "ZIP_OR_DIR"))]
    pub gtfs: Vec<PathBuf>,
    /// The GBFS files of one bike-share system.
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE_OR_DIR"))]
    pub gbfs: Vec<PathBuf>,
    /// The stations of one bike-share system, as a table of id, name, lat and lon.
    #[cfg_attr(feature = "clap", arg(long, value_name = "CSV"))]
    pub bike_stations: Vec<PathBuf>,
    /// Park-and-ride sites, as a table of id, name, lat and lon.
    #[cfg_attr(feature = "clap", arg(long, value_name = "CSV"))]
    pub park_ride: Vec<PathBuf>,
    /// How far the footpaths of a stop with no street reach, in metres; 0 for none.
    #[cfg_attr(feature = "clap", arg(long, value_name = "M", allow_negative_numbers = true))]
    #[cfg_attr(feature = "clap", arg(default_value_t = Sources::default().footpath_radius))]
    pub footpath_radius: f64,
    /// The zone of times with no offset, such as Europe/Lisbon; by default the first feed's, or UTC.
    #[cfg_attr(feature = "clap", arg(long, value_name = "ZONE"))]
    pub timezone: Option<String>,
}

impl Default for Sources {
    fn default() -> Self {
        let [osm, gtfs, gbfs, bike_stations, park_ride] = Default::default();
        let footpath_radius = wayweave_ingest::Sources::default().footpath_radius;
        Self { osm, gtfs, gbfs, bike_stations, park_ride, footpath_radius, timezone: None }
    }
}

impl Sources {
    pub(crate) fn inputs(&self) -> wayweave_ingest::Sources {
        let on_disk = |paths: &[PathBuf]| paths.iter().cloned().map(Input::Path).collect();
        let feeds = self.gtfs.iter().map(|feed| named(feed));
        wayweave_ingest::Sources {
            osm: on_disk(&self.osm),
            gtfs: feeds
                .map(|(name, path)| (name.map(str::to_owned), Input::Path(path.into())))
                .collect(),
            gbfs: on_disk(&self.gbfs),
            bike_stations: on_disk(&self.bike_stations),
            park_ride: on_disk(&self.park_ride),
            footpath_radius: self.footpath_radius,
            timezone: self.timezone.clone(),
        }
    }

    fn paths(&self) -> impl Iterator<Item = &Path> {
        let plain = [&self.osm, &self.gbfs, &self.bike_stations, &self.park_ride];
        plain
            .into_iter()
            .flatten()
            .map(PathBuf::as_path)
            .chain(self.gtfs.iter().map(|feed| named(feed).1))
    }
}

/// Splits `NAME=PATH`, unless the whole is a path that exists.
fn named(feed: &Path) -> (Option<&str>, &Path) {
    match feed.to_str().and_then(|text| text.split_once('=')) {
        Some((name, path)) if !name.contains(['/', '\\']) && !feed.exists() => {
            (Some(name), Path::new(path))
        }
        _ => (None, feed),
    }
}

/// A build from files to a snapshot: the arguments of `wayweave build`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Build {
    /// What to read.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub sources: Sources,
    /// Where to write the whole import report, as JSON.
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE.json"))]
    pub report: Option<PathBuf>,
    /// Leave the index out, for a snapshot that is smaller but slower to open.
    #[cfg_attr(feature = "clap", arg(long))]
    pub no_index: bool,
    /// Where to write the snapshot.
    #[cfg_attr(feature = "clap", arg(short, long, value_name = "FILE"))]
    pub output: PathBuf,
}

impl Build {
    /// A build of `sources` into the snapshot `output`.
    pub fn new(sources: Sources, output: impl Into<PathBuf>) -> Self {
        Self { sources, report: None, no_index: false, output: output.into() }
    }

    /// Builds, and writes the snapshot and the report. A failure leaves any old snapshot whole.
    pub fn run(&self, progress: &dyn Progress) -> Result<Planner, Error> {
        if self.report.as_ref() == Some(&self.output) {
            return Err(Error::invalid("report", "it names the snapshot itself")
                .advise("give the report a name of its own"));
        }
        // An output that cannot be written should fail before the work, not after it.
        for path in self.report.iter().chain([&self.output]) {
            OutputFile::spare(path, self.sources.paths())?;
            if path.is_file() || path.is_dir() || !path.exists() {
                OutputFile::create(path)?;
            }
        }
        let planner = Planner::build(&self.sources, progress)?;
        crate::watch::Watch::new(progress, None, "").check()?;
        let _task = progress.begin("Writing the snapshot", 0);
        OutputFile::fill(&self.output, |file| {
            if self.no_index { planner.write_without_index(file) } else { planner.write(file) }
        })?;
        if let Some(path) = &self.report {
            OutputFile::fill(path, |file| writeln!(file, "{}", planner.info().to_json()))?;
        }
        Ok(planner)
    }
}

/// Receives news of long work, in tasks of which several may run at once.
pub trait Progress: Sync {
    /// A task begins that has `total` units of work, or 0 if that is unknown.
    /// It ends when the result is dropped.
    fn begin(&self, name: &str, total: u64) -> Box<dyn Task>;

    /// Whether to stop. Matrices and isochrones ask between their steps, from any thread, and a
    /// build asks before it writes.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// One task under way.
pub trait Task: Send + Sync {
    /// `units` more of its work are done.
    fn advance(&self, units: u64);
}

/// Progress that nobody watches.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Progress for Silent {
    fn begin(&self, _name: &str, _total: u64) -> Box<dyn Task> {
        Box::new(Silent)
    }
}

impl Task for Silent {
    fn advance(&self, _units: u64) {}
}

/// Hands the ingest layer's news on, so that its traits stay out of the API.
pub(crate) struct Relay<T>(pub(crate) T);

impl wayweave_ingest::Progress for Relay<&dyn Progress> {
    fn begin(&self, name: &str, total: u64) -> Box<dyn wayweave_ingest::Task> {
        Box::new(Relay(self.0.begin(name, total)))
    }
}

impl wayweave_ingest::Task for Relay<Box<dyn Task>> {
    fn advance(&self, units: u64) {
        self.0.advance(units);
    }
}
