//! The `wayweave` command: arguments and printing only. The `wayweave` library does the work.
//!
//! ```text
//! wayweave build --osm porto.osm.pbf --gtfs stcp.gtfs.zip -o porto.graph
//! wayweave plan -g porto.graph --from Trindade --to 41.18,-8.69 --depart 2023-09-12T08:00
//! ```

mod commands;
mod graph;
mod progress;
mod terminal;
mod timeline;

use std::process::ExitCode;

use clap::Parser;
use wayweave::ErrorKind;

use crate::commands::Command;

const EXAMPLES: &str = "\
Examples:
  wayweave demo
  wayweave build --osm city.osm.pbf --gtfs city.gtfs.zip -o city.graph
  wayweave plan -g city.graph --from 41.15,-8.61 --to Trindade --depart 08:00 -t bike-transit

Exit status: 0 done; 1 plan found no journey; 2 bad input or usage.";

/// An exact, fast journey planner for any mix of modes, on OpenStreetMap and GTFS data
#[derive(Parser)]
#[command(name = "wayweave", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(status) => status,
        Err(error) if error.kind() == ErrorKind::ClosedPipe => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(&error);
            ExitCode::from(2)
        }
    }
}
