//! The library from the outside, on the demo town and on the village of `fixtures/snapshots`.

mod access;
mod addresses;
mod batch;
mod comparison;
mod costs;
mod isochrones;
mod journeys;
mod live;
mod matrices;
mod options;
mod places;
mod point_files;
mod reasons;
mod released;
mod snapshots;
mod worked_templates;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use wayweave::{Error, Options, Plan, Planner, Request, Silent, Sources};

/// A Tuesday, five minutes before the village's one bus.
const MORNING: &str = "2024-05-14T07:55";

static DEMO: LazyLock<Planner> = LazyLock::new(|| Planner::demo().unwrap());
static VILLAGE: LazyLock<Planner> = LazyLock::new(|| village_with(|_| {}));

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn village_with(change: impl FnOnce(&mut Sources)) -> Planner {
    let file = |name| vec![in_repository("fixtures/snapshots/village").join(name)];
    let mut sources = Sources::default();
    (sources.osm, sources.gtfs) = (file("village.osm"), file("village"));
    (sources.bike_stations, sources.park_ride) = (file("bikes.csv"), file("park-ride.csv"));
    change(&mut sources);
    Planner::build(&sources, &Silent).unwrap()
}

/// Plans in the morning, with further parameters written as in a URL: `template=W&max_walk=5`.
fn ask(planner: &Planner, from: &str, to: &str, parameters: &str) -> Result<Plan, Error> {
    let (mut request, mut options) = (Request::new(from, to), Options::default());
    for (name, value) in parameters.split('&').filter_map(|pair| pair.split_once('=')) {
        if Request::NAMES.contains(&name) {
            request.set(name, value)
        } else {
            options.set(name, value)
        }?;
    }
    if request.depart.is_none() && request.arrive.is_none() {
        request = request.depart_at(MORNING);
    }
    planner.plan(&request, &options)
}
