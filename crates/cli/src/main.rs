//! The `wayweave` command: arguments and printing only. The `wayweave` library does the work.
//!
//! ```text
//! wayweave build --osm porto.osm.pbf --gtfs stcp.gtfs.zip -o porto.graph
//! wayweave plan -g porto.graph --from Trindade --to 41.18,-8.69 --depart 2023-09-12T08:00
//! ```

mod command_line;
mod commands;
mod graph;
mod leg_words;
mod points;
mod progress;
mod terminal;
mod timeline;

use std::process::ExitCode;

use clap::Parser;
use wayweave::ErrorKind;

use crate::command_line::Cli;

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
