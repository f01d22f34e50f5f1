//! Runs a `wayweave` binary on a city, and measures each process.

use std::env::consts::EXE_SUFFIX;
use std::fmt::Write;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use tempfile::TempDir;

use crate::process::{self, Cost};
use crate::timing::percentile;
use crate::trips::{self, Trip};
use crate::{city, files};

/// A `plan` is so short that the median of many is needed.
const PLANS: usize = 21;

/// The arguments that both tasks take.
#[derive(clap::Args)]
pub(crate) struct Common {
    #[arg(value_name = "CITY", help = city::HELP)]
    pub(super) city: PathBuf,
    /// A table of queries between positions in that city
    #[arg(value_name = "QUERIES.csv")]
    pub(super) file: PathBuf,
    /// How many of its rows to use
    #[arg(short = 'n', long, value_name = "N", default_value = "10000")]
    pub(super) queries: NonZero<usize>,
    /// How often to repeat each build, batch and matrix, of which the quickest counts
    #[arg(long, value_name = "N", default_value = "3")]
    pub(super) rounds: NonZero<usize>,
    /// The binary to measure; by default a release build of this checkout
    #[arg(long, value_name = "BINARY")]
    pub(super) wayweave: Option<PathBuf>,
}

/// A binary, its queries, and a folder for what it writes.
pub(super) struct Rig {
    pub(super) binary: PathBuf,
    pub(super) trips: Vec<Trip>,
    pub(super) rounds: usize,
    pub(super) scratch: TempDir,
}

impl Rig {
    pub(super) fn new(args: &Common) -> Result<Self> {
        let trips = trips::read(&args.file, args.queries.get())?;
        let binary = args.wayweave.clone().map_or_else(build_binary, Ok)?;
        let rig = Self { binary, trips, rounds: args.rounds.get(), scratch: tempfile::tempdir()? };
        let mut queries = csv::Writer::from_writer(Vec::new());
        queries.write_record(["id", "from", "to", "depart"])?;
        for (id, Trip { from, to, depart }) in rig.trips.iter().enumerate() {
            queries.write_record([&id.to_string(), from, to, depart])?;
        }
        files::write(&rig.path("queries.csv"), queries.into_inner()?)?;
        Ok(rig)
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub(super) fn on(&self, subcommand: &str, graph: &Path) -> Command {
        let mut command = Command::new(&self.binary);
        command.args([subcommand, "-g"]).arg(graph);
        command
    }

    pub(super) fn quickest(&self, command: &mut Command) -> Result<Cost> {
        process::quickest(command, self.rounds)
    }

    pub(super) fn build(&self, city: &Path, graph: &Path, threads: usize) -> Result<Cost> {
        let mut command = Command::new(&self.binary);
        command.arg("build").args(city::arguments(&city::sources(city)?)).arg("-o").arg(graph);
        self.quickest(command.env("RAYON_NUM_THREADS", threads.to_string()))
    }

    /// The median cost of a `plan` under `transit`, over the first few trips.
    pub(super) fn plan(&self, graph: &Path) -> Result<Cost> {
        let plan = |Trip { from, to, depart }: &Trip| {
            let arguments = ["--from", from, "--to", to, "--depart", depart];
            process::measure(self.on("plan", graph).args(arguments))
        };
        let costs = self.trips.iter().take(PLANS).map(plan).collect::<Result<Vec<_>>>()?;
        let median = |of: fn(&Cost) -> f64| percentile(costs.iter().map(of), 50);
        Ok(Cost { seconds: median(|cost| cost.seconds), peak_mb: median(|cost| cost.peak_mb) })
    }

    pub(super) fn batch(&self, graph: &Path, template: &str, threads: usize) -> Command {
        let mut command = self.on("batch", graph);
        command.arg(self.path("queries.csv"));
        command.args(["-t", template, "--threads", &threads.to_string()]);
        command
    }

    /// A square matrix between the origins of the first `size` trips, at the first one's time.
    pub(super) fn matrix(&self, graph: &Path, size: usize, threads: usize) -> Result<Command> {
        let mut points = "id,lat,lon\n".to_owned();
        for (id, trip) in self.trips.iter().take(size).enumerate() {
            writeln!(points, "{id},{}", trip.from)?;
        }
        files::write(&self.path("points.csv"), points)?;
        let mut command = self.on("matrix", graph);
        command.arg("--origins").arg(self.path("points.csv"));
        command.args(["--depart", &self.trips[0].depart, "--threads", &threads.to_string()]);
        Ok(command)
    }
}

pub(super) fn build_binary() -> Result<PathBuf> {
    process::output(process::cargo().args(["build", "--release", "-p", "wayweave-cli"]))?;
    Ok(process::target()?.join(format!("release/wayweave{EXE_SUFFIX}")))
}
