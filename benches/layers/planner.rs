//! The library: snapshots, and whole journeys with their geometry and directions.

use std::hint::black_box;

use wayweave::{Options, Planner, Request};

use crate::Group;
use crate::city::{City, PAIRS};

fn snapshot(planner: &Planner) -> Vec<u8> {
    let mut bytes = Vec::new();
    planner.write(&mut bytes).unwrap();
    bytes
}

pub(crate) fn measure(group: &mut Group, city: &City) {
    city.bench(group, "write", |bencher| {
        let planner = city.planner();
        bencher.iter(|| snapshot(planner));
    });
    city.bench(group, "open", |bencher| {
        let bytes = snapshot(city.planner());
        bencher.iter(|| Planner::from_bytes(&bytes).unwrap());
    });
    city.bench(group, &format!("plan x{PAIRS}"), |bencher| {
        let (planner, morning, options) = (city.planner(), city.morning(), Options::default());
        let places =
            city.pairs().into_iter().map(|it| it.map(|at| format!("{},{}", at.lat(), at.lon())));
        let requests: Vec<_> =
            places.map(|[from, to]| Request::new(from, to).depart_at(morning)).collect();
        bencher.iter(|| {
            for request in &requests {
                black_box(planner.plan(request, &options).unwrap());
            }
        });
    });
}
