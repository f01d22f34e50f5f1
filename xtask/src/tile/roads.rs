//! The trunk roads between neighbouring tiles.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, ensure};
use osmpbfreader::NodeId;
use wayweave_core::{Coord, EdgeKind, Graph, Network};

use super::layout::{Heading, Layout, Tile};
use super::map::{self, Map};

const ROADS_PER_BORDER: usize = 3;

/// A straight road, from a node of the map in one tile to a node in another.
pub(super) type Trunk = [(Tile, NodeId); 2];

pub(super) fn trunks(graph: &Graph, map: &Map, layout: &Layout) -> Result<Vec<Trunk>> {
    let junctions = junctions(graph, map);
    ensure!(!junctions.is_empty(), "the map has no street open to walkers, bikes and cars alike");
    let mut trunks = Vec::new();
    for (heading, line) in layout.lines() {
        for (exit, entry) in gates(&junctions, heading) {
            trunks.extend(line.windows(2).map(|pair| [(pair[0], exit), (pair[1], entry)]));
        }
    }
    Ok(trunks)
}

/// The ends of the main roads that every mode can use, or of all such streets if there are none.
fn junctions(graph: &Graph, map: &Map) -> Vec<(Coord, NodeId)> {
    let streets = graph.streets();
    let on_ways: HashSet<_> = map
        .ways
        .iter()
        .filter(|way| way.tags.contains_key("highway"))
        .flat_map(|way| &way.nodes)
        .collect();
    let nodes = map.nodes.iter().filter(|node| on_ways.contains(&node.id));
    let ids: HashMap<_, _> = nodes.map(|node| (map::coord(node), node.id)).collect();
    let networks = [Network::Walk, Network::Bike, Network::Car];
    let open =
        streets.edges.iter().filter(|edge| networks.iter().all(|&it| edge.usable.contains(it)));
    let has_main = open.clone().any(|edge| edge.kind == EdgeKind::MAIN_ROAD);
    let roads = open.filter(|edge| !has_main || edge.kind == EdgeKind::MAIN_ROAD);
    let ends = roads.flat_map(|edge| [edge.from, edge.to]).map(|node| streets.coord(node));
    ends.filter_map(|coord| Some((coord, *ids.get(&coord)?))).collect()
}

/// For each strip of the city along `heading`, its foremost junction and its hindmost.
fn gates(junctions: &[(Coord, NodeId)], heading: Heading) -> Vec<(NodeId, NodeId)> {
    let oriented = junctions.iter().map(|&(coord, id)| match heading {
        Heading::East => (coord.lat_e7, coord.lon_e7, id),
        Heading::North => (coord.lon_e7, coord.lat_e7, id),
    });
    let mut across: Vec<_> = oriented.collect();
    across.sort_unstable();
    let ends = across.chunks(across.len().div_ceil(ROADS_PER_BORDER)).filter_map(|strip| {
        let along = || strip.iter().map(|&(_, along, id)| (along, id));
        Some((along().max()?.1, along().min()?.1))
    });
    ends.collect()
}
