//! Porto's matrices and isochrones against single queries.
//!
//! The data is found as in `real.rs`. `$WAYWEAVE_MATRIX_SIZE` sets the side of the matrices.

#[path = "all/comparison.rs"]
mod comparison;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use comparison::{PRESETS, Position, assert_areas_are_true, assert_cells_are_exact};
use libtest_mimic::{Arguments, Trial};
use wayweave::{Planner, Silent, Sources, When};

const MORNING: &str = "2023-09-12T08:00";

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    std::env::var_os("WAYWEAVE_DATA").map_or_else(beside, PathBuf::from).join("porto")
});

static PORTO: LazyLock<Planner> = LazyLock::new(|| {
    let files = |names: &[&str]| names.iter().map(|name| FOLDER.join(name)).collect();
    let mut all = Sources::default();
    (all.osm, all.gtfs) = (files(&["porto.osm.pbf"]), files(&["stcp.gtfs.zip", "metro.gtfs.zip"]));
    (all.bike_stations, all.park_ride) = (files(&["bike-stations.csv"]), files(&["park-ride.csv"]));
    Planner::build(&all, &Silent).unwrap()
});

fn main() {
    let trial = |name: &str, test: fn()| {
        let run = move || {
            test();
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(!FOLDER.is_dir())
    };
    let trials = vec![
        trial("porto_matrices_equal_single_queries", matrices),
        trial("porto_isochrones_agree_with_single_queries", isochrones),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn matrices() {
    let size = std::env::var("WAYWEAVE_MATRIX_SIZE").map_or(18, |size| size.parse().unwrap());
    // Half are anywhere on the map, and half where the buses are.
    let is_central =
        |&(lat, lon): &Position| (lat - 41.16).abs() < 0.04 && (lon + 8.62).abs() < 0.06;
    let all = comparison::on_streets(&PORTO, "walk", 50 * size);
    let (anywhere, rest) = all.split_at(size / 2);
    let central = rest.iter().copied().filter(is_central);
    let points: Vec<_> = anywhere.iter().copied().chain(central).take(size).collect();
    for preset in PRESETS {
        assert_cells_are_exact(&PORTO, &points, MORNING, preset);
    }
}

fn isochrones() {
    for when in [When::Depart, When::Arrive] {
        let start = ((41.1496, -8.6109), when(PORTO.time(MORNING).unwrap()));
        assert_areas_are_true(&PORTO, start, "transit", &[30.0, 45.0]);
        assert_areas_are_true(&PORTO, start, "car", &[10.0, 20.0]);
    }
}
