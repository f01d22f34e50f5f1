//! The commands. Each has a file with its `Args` and its `run`.

mod batch;
mod build;
mod demo;
mod info;
mod isochrone;
mod manual;
mod matrix;
mod plan;
mod serve;
mod templates;

use std::process::ExitCode;

use wayweave::Error;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Show journeys under several templates in a built-in town
    Demo(demo::Args),
    /// Build a snapshot from maps, timetables and station lists
    Build(build::Args),
    /// Plan a journey
    Plan(plan::Args),
    /// Answer a table of queries, on all cores
    Batch(batch::Args),
    /// Give the travel time from each of many origins to each of many destinations
    Matrix(matrix::Args),
    /// Draw the areas reached from a place within some minutes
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
            Self::Isochrone(args) => isochrone::run(&args),
            Self::Serve(args) => serve::run(args),
            Self::Info(args) => info::run(&args),
            Self::Templates(args) => templates::run(&args),
            Self::Completions(args) => manual::completions(&args),
            Self::Man => manual::page(),
        }?;
        Ok(ExitCode::SUCCESS)
    }
}
