//! Criterion benchmarks of each layer, named `LAYER/WHAT/CITY`: on the demo town, and on Porto
//! where its data is in `$WAYWEAVE_DATA` or in `../shared/data` beside the checkout.

mod city;
mod graph;
mod ingest;
mod planner;
mod search;

use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};

use crate::city::City;

type Group<'a> = BenchmarkGroup<'a, WallTime>;
type Layer = fn(&mut Group, &City);

const LAYERS: [(&str, Layer); 4] = [
    ("core", graph::measure),
    ("ingest", ingest::measure),
    ("search", search::measure),
    ("planner", planner::measure),
];

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for city in [Some(City::demo()), City::porto()].iter().flatten() {
        for (layer, measure) in LAYERS {
            // Flat sampling suits work of milliseconds and more, which most of this is.
            measure(criterion.benchmark_group(layer).sampling_mode(SamplingMode::Flat), city);
        }
    }
    criterion.final_summary();
}
