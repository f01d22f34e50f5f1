//! The ingest layer: from files to a model.

use wayweave_ingest::{Silent, Sources, build};

use crate::Group;
use crate::city::City;

pub(crate) fn measure(group: &mut Group, city: &City) {
    let whole = city.sources.clone();
    let map = Sources { osm: whole.osm.clone(), ..Sources::default() };
    let feeds = Sources { gtfs: whole.gtfs.clone(), ..Sources::default() };
    for (what, sources) in [("map", map), ("feeds", feeds), ("whole", whole)] {
        city.bench(group, what, |bencher| bencher.iter(|| build(&sources, &Silent).unwrap()));
    }
}
