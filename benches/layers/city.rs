//! The cities to measure on. Each is built only once a benchmark that was asked for needs it.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use criterion::{Bencher, BenchmarkId};
use wayweave::{Planner, Time};
use wayweave_core::{Coord, Network};
use wayweave_ingest::{Input, Silent, Sources, build, demo};

use crate::Group;

/// An iteration of a query benchmark answers this many, so that each does the same work.
pub(crate) const PAIRS: usize = 32;

pub(crate) struct City {
    name: &'static str,
    pub(crate) sources: Sources,
    planner: OnceCell<Planner>,
}

impl City {
    pub(crate) fn demo() -> Self {
        Self { name: "demo", sources: demo::sources(), planner: OnceCell::new() }
    }

    pub(crate) fn porto() -> Option<Self> {
        let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
        let folder =
            std::env::var_os("WAYWEAVE_DATA").map_or_else(beside, PathBuf::from).join("porto");
        if !folder.is_dir() {
            eprintln!("Skipping Porto: there is no folder {}", folder.display());
            return None;
        }
        let file = |name| Input::Path(folder.join(name));
        let sources = Sources {
            osm: vec![file("porto.osm.pbf")],
            gtfs: vec![(None, file("stcp.gtfs.zip")), (None, file("metro.gtfs.zip"))],
            bike_stations: vec![file("bike-stations.csv")],
            park_ride: vec![file("park-ride.csv")],
            ..Sources::default()
        };
        Some(Self { name: "porto", sources, planner: OnceCell::new() })
    }

    pub(crate) fn bench(&self, group: &mut Group, what: &str, routine: impl FnMut(&mut Bencher)) {
        group.bench_function(BenchmarkId::new(what, self.name), routine);
    }

    pub(crate) fn planner(&self) -> &Planner {
        let model = || build(&self.sources, &Silent).expect("the city's files are sound");
        self.planner.get_or_init(|| Planner::from_model(model()).expect("a built model is valid"))
    }

    /// Seeded pairs of junctions.
    pub(crate) fn pairs(&self) -> Vec<[Coord; 2]> {
        let streets = self.planner().graph().streets();
        let mut random = fastrand::Rng::with_seed(1);
        let mut junction = || loop {
            let edge = streets.edges[random.usize(..streets.edges.len())];
            if edge.usable.contains(Network::Walk) {
                break streets.coord(edge.from);
            }
        };
        (0..PAIRS).map(|_| [junction(), junction()]).collect()
    }

    /// 8:00 on a day with service.
    pub(crate) fn morning(&self) -> Time {
        let date = self.planner().info().sample_date.expect("the city has a timetable");
        self.planner().time(&format!("{date}T08:00")).expect("the date is in ISO 8601")
    }
}
