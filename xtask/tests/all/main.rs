//! The tasks, run as their users run them, on the demo town.

mod measuring;
mod tiling;

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;
use wayweave::Planner;

fn run(folder: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.args(arguments.split(' ')).current_dir(folder).output().unwrap()
}

/// The standard output of a task that must succeed.
fn xtask(folder: &Path, arguments: &str) -> String {
    let Output { status, stdout, stderr } = run(folder, arguments);
    assert!(status.success(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

/// The message of a task that must fail.
fn refusal(folder: &Path, arguments: &str) -> String {
    let Output { status, stderr, .. } = run(folder, arguments);
    assert_eq!(status.code(), Some(1), "{arguments}");
    String::from_utf8(stderr).unwrap()
}

/// A folder with the demo town's files in `town`.
fn town() -> TempDir {
    let folder = TempDir::new().unwrap();
    xtask(folder.path(), "fixtures -o town");
    folder
}

#[test]
fn the_fixtures_build_into_the_demo_town() {
    let folder = town();
    xtask(
        folder.path(),
        "build-graph --osm town/larkwater.osm --gtfs town/larkwater \
         --bike-stations town/larkwater-bikes.csv --park-ride town/park-ride.csv -o town.graph",
    );
    let mut demo = Vec::new();
    Planner::demo().unwrap().write(&mut demo).unwrap();
    assert!(fs::read(folder.path().join("town.graph")).unwrap() == demo);
}
