//! The search layer: templates, the index, snapping, each engine, and matrices.

use std::hint::black_box;

use wayweave::Options;
use wayweave_core::{Direction, Network, Traveller};
use wayweave_search::{Deadline, Departure, Engine, Index, Matrix, MatrixQuery, PRESETS};
use wayweave_search::{Query, QueryKind, Searcher, Template, Waypoint};

use crate::Group;
use crate::city::{City, PAIRS};

pub(crate) fn measure(group: &mut Group, city: &City) {
    city.bench(group, "index", |bencher| {
        let graph = city.planner().graph();
        bencher.iter(|| Index::build(graph));
    });
    city.bench(group, "compile every preset", |bencher| {
        bencher.iter(|| PRESETS.map(|preset| Template::parse(preset.expression).unwrap()));
    });
    city.bench(group, &format!("snap x{PAIRS}"), |bencher| {
        let (graph, index) = (city.planner().graph(), city.planner().index());
        let points: Vec<_> = city.pairs().iter().map(|pair| pair[0].moved(20.0, 20.0)).collect();
        let snap = |&point| index.nearest_street(graph, point, Network::Walk);
        bencher.iter(|| points.iter().filter_map(snap).count());
    });
    for preset in PRESETS {
        queries(group, city, ("auto", Engine::Auto), preset.name);
    }
    queries(group, city, ("dijkstra", Engine::Dijkstra), "transit");
    queries(group, city, ("astar", Engine::AStar), "transit");
    matrix(group, city);
}

fn queries(group: &mut Group, city: &City, (name, engine): (&str, Engine), preset: &str) {
    city.bench(group, &format!("{name} {preset} x{PAIRS}"), |bencher| {
        let (planner, time, mut searcher) =
            (city.planner(), city.morning().unix(), Searcher::default());
        let profile = planner.profile(&Options::new(preset)).unwrap();
        let (template, traveller, _) = profile.parts();
        let (direction, kind, deadline) =
            (Direction::Forward, QueryKind::Quickest, Deadline::default());
        let pairs: Vec<_> = city.pairs().iter().map(|pair| pair.map(Waypoint::Point)).collect();
        let mut answer_all = || {
            for waypoints in &pairs {
                let query = Query {
                    waypoints,
                    template,
                    traveller,
                    time,
                    direction,
                    kind,
                    engine,
                    deadline,
                };
                black_box(searcher.plan(planner.graph(), planner.index(), &query).unwrap());
            }
        };
        // The first pass sizes the searcher's memory.
        answer_all();
        bencher.iter(answer_all);
    });
}

fn matrix(group: &mut Group, city: &City) {
    city.bench(group, &format!("matrix {PAIRS}x{PAIRS}"), |bencher| {
        let (graph, index) = (city.planner().graph(), city.planner().index());
        let (template, time) = (Template::parse("transit").unwrap(), city.morning().unix());
        let (origins, targets): (Vec<_>, Vec<_>) =
            city.pairs().into_iter().map(|[from, to]| (Waypoint::Point(from), to)).unzip();
        let departures: Vec<_> = origins.iter().map(|origin| Departure { origin, time }).collect();
        let query = MatrixQuery {
            graph,
            index,
            template: &template,
            traveller: &Traveller::default(),
            engine: Engine::Auto,
            destinations: &targets,
            direction: Direction::Forward,
            max_cost: None,
            words: None,
            deadline: Deadline::default(),
        };
        bencher.iter(|| Matrix::new(query).unwrap().worker().rows(&departures).unwrap());
    });
}
