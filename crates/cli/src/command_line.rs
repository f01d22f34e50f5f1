//! The list of commands, and which function runs each.

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use wayweave::Error;

use crate::commands::{
    access, batch, build, demo, departures, info, isochrone, manual, matrix, places, plan, serve,
    templates,
};

const EXAMPLES: &str = "\
Examples:
  wayweave demo
  wayweave build --osm city.osm.pbf --gtfs city.gtfs.zip -o city.graph
  wayweave plan -g city.graph --from 41.15,-8.61 --to Trindade --depart 08:00 --objective cost

Exit status: 0 done; 1 plan found no journey; 2 bad input or usage.";

/// An exact, fast journey planner for any mix of modes, on OpenStreetMap and GTFS data
#[derive(Parser)]
#[command(name = "wayweave", version, after_help = EXAMPLES, max_term_width = 110)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Show journeys under several templates in a built-in town
    Demo(demo::Args),
    /// Build a snapshot from maps, timetables and station lists
    Build(build::Args),
    /// Plan a journey
    Plan(plan::Args),
    /// Find addresses, places and stops by name, or the address at a position
    Places(places::Args),
    /// List the next departures from a stop
    Departures(departures::Args),
    /// Answer a table of queries, on all cores
    Batch(batch::Args),
    /// Give the travel time from each of many origins to each of many destinations
    Matrix(matrix::Args),
    /// Count the jobs, schools or other opportunities within reach of each of many origins
    Access(access::Args),
    /// Draw the areas reached from a place, or from which it is reached, within some minutes
    Isochrone(isochrone::Args),
    /// Serve journeys over HTTP, with a map to try them on
    Serve(serve::Args),
    /// Show a snapshot's sizes, area, dates, modes, sources and import report
    Info(info::Args),
    /// List the modes and presets, or show what a template allows
    Templates(templates::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(manual::Completions),
    /// Print the manual page, in roff
    Man,
}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode, Error> {
        match self {
            Self::Plan(args) => return plan::run(&args),
            Self::Demo(args) => demo::run(&args),
            Self::Build(args) => build::run(&args),
            Self::Batch(args) => batch::run(args),
            Self::Matrix(args) => matrix::run(&args),
            Self::Access(args) => access::run(&args),
            Self::Isochrone(args) => isochrone::run(&args),
            Self::Serve(args) => serve::run(args),
            Self::Places(args) => places::run(args),
            Self::Departures(args) => departures::run(&args),
            Self::Info(args) => info::run(&args),
            Self::Templates(args) => templates::run(&args),
            Self::Completions(args) => manual::completions(&args, Cli::command()),
            Self::Man => manual::page(Cli::command()),
        }?;
        Ok(ExitCode::SUCCESS)
    }
}
