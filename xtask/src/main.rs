//! `cargo xtask`: the project's automation and measuring tools. Tables go to standard output as
//! Markdown, and progress to standard error. `docs/performance.md` explains the measurements.

mod build_graph;
mod case;
mod city;
mod evaluate;
mod fares;
mod files;
mod fixtures;
mod graph;
mod imports;
mod install;
mod live;
mod markdown;
mod places;
mod points;
mod process;
mod processes;
mod speed;
mod terrain;
mod tile;
mod time;
mod timing;
mod trips;

use std::process::ExitCode;

use clap::Parser;
use wayweave::Build;

/// The project's automation and measuring tools
#[derive(Parser)]
#[command(bin_name = "cargo xtask", max_term_width = 110)]
enum Task {
    /// Build a snapshot, as wayweave build does
    BuildGraph(Build),
    /// Write the demo town's files
    Fixtures(fixtures::Args),
    /// Time the engines against each other on one thread, and check that they agree
    Speed(speed::Args),
    /// Time each query of a table, and print the times as CSV
    Time(time::Args),
    /// Time live messages, and queries under them, against the same graph with none
    Live(live::Args),
    /// Time each keystroke of a search for places, among invented names
    Places(places::Args),
    /// Time the pricing of journeys against the search for them, in some feeds
    Fares(fares::Args),
    /// Time queries with elevation and with limits on stress against those with neither
    Terrain(terrain::Args),
    /// Run the paper's experiment, print its tables and draw its figures
    Evaluate(evaluate::Args),
    /// Repeat a city into a larger region, joined by trunk roads and rail
    Tile(tile::Args),
    /// Time whole build, plan, batch and matrix processes, on one thread and on two
    Processes(processes::commands::Args),
    /// Time access, and matrices by arrival and with a breakdown, against the plain matrix
    Access(processes::access::Args),
    /// Write random junctions of a graph as a table of points
    Points(points::Args),
    /// Compare a city's build, snapshot and queries with those of its tiled regions
    Scale(processes::scale::Args),
    /// Check that no modules of a crate depend on each other in a circle
    CheckImports,
    /// Install from a git URL and from packaged crates, and run the demo outside the checkout
    CheckInstall(install::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::BuildGraph(build) => build_graph::run(&build),
        Task::Fixtures(args) => fixtures::run(&args),
        Task::Speed(args) => speed::run(&args),
        Task::Time(args) => time::run(&args),
        Task::Places(args) => places::run(&args),
        Task::Fares(args) => fares::run(&args),
        Task::Terrain(args) => terrain::run(&args),
        Task::Live(args) => live::run(&args),
        Task::Evaluate(args) => evaluate::run(&args),
        Task::Tile(args) => tile::run(&args),
        Task::Processes(args) => processes::commands::run(&args),
        Task::Access(args) => processes::access::run(&args),
        Task::Points(args) => points::run(&args),
        Task::Scale(args) => processes::scale::run(&args),
        Task::CheckImports => imports::run(files::root()),
        Task::CheckInstall(args) => install::run(&args),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
