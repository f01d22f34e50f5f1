//! The core layer: from the stored model to a graph that can be searched.

use criterion::BatchSize;
use wayweave_core::Graph;

use crate::Group;
use crate::city::City;

pub(crate) fn measure(group: &mut Group, city: &City) {
    city.bench(group, "graph", |bencher| {
        let model = city.planner().graph().model();
        bencher.iter_batched(
            || model.clone(),
            |it| Graph::new(it).unwrap(),
            BatchSize::PerIteration,
        );
    });
}
