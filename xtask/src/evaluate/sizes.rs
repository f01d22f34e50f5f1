//! The paper's Table I: the sizes of the three parts of the graph.

use wayweave::text::count;
use wayweave_core::{Graph, Site};

use crate::markdown::Table;

/// Nodes and directed edges.
type Size = [usize; 2];

const HELSINKI: [Size; 3] = [[50_320, 112_127], [207_240, 585_937], [0, 14_980]];

/// Stop and route nodes, with the edges of boarding, alighting and riding.
fn time_dependent(graph: &Graph) -> Size {
    let stops = graph.places().filter(|(_, place)| place.site() == Site::Stop).count();
    let patterns = graph.patterns();
    let calls: usize = patterns.iter().map(|it| graph.timetable().calls_of(it.trip).len()).sum();
    [stops + calls, 2 * calls + (calls - patterns.len())]
}

fn parts(graph: &Graph) -> [Size; 3] {
    let streets = graph.streets();
    let mut on_street = vec![false; streets.nodes.len()];
    let (mut network, mut connector) = (0, 0);
    for edge in &streets.edges {
        let directions = edge.access.iter().filter(|access| !access.is_empty()).count();
        if edge.kind.is_street() {
            network += directions;
            on_street[edge.from.index()] = true;
            on_street[edge.to.index()] = true;
        } else {
            connector += directions;
        }
    }
    let junctions = on_street.iter().filter(|&&is| is).count();
    let stops = graph.places().filter(|(_, place)| place.site() == Site::Stop).count();
    // Stations, sites and entrances have nodes of their own, which the paper's connector lacks.
    let others = streets.nodes.len() - junctions - stops;
    [time_dependent(graph), [junctions, network], [others, connector]]
}

pub(super) fn table(graph: &Graph) -> Table {
    let header = ["Part", "Nodes", "Edges", "Paper's nodes", "Paper's edges"];
    let mut table = Table::new("Table I: the graph", &header);
    let mut total = [0; 4];
    let names = ["Time-dependent graph", "Network graph", "Connector"];
    for (name, (ours, theirs)) in names.into_iter().zip(parts(graph).into_iter().zip(HELSINKI)) {
        let sizes = [ours[0], ours[1], theirs[0], theirs[1]].map(|size| size as u64);
        total.iter_mut().zip(sizes).for_each(|(sum, size)| *sum += size);
        table.row([name.to_owned()].into_iter().chain(sizes.map(count)));
    }
    table.row(["Total".to_owned()].into_iter().chain(total.map(count)));
    table
}
