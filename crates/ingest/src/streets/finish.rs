//! From the builder to the stored streets: merged, weighed, and numbered along a Hilbert curve so that
//! what is near on the ground is near in memory.

use rayon::prelude::*;
use wayweave_core::{
    DirectedEdge, Direction, Edge, EdgeFlags, EdgeId, EdgeKind, Finding, NodeId, PerDirection,
    Place, PlaceKind, Report, Restriction, Severity, Streets, Traveller,
};

use super::builder::{RawEdge, StreetBuilder, length_of, walked_in};
use super::destination_only::Zoning;
use super::merge::merge;
use super::side::Side;
use super::turns::restrictions;

/// What an edge has to do with the terrain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Footing {
    /// It follows it.
    Ground,
    /// It is part of a bridge, a tunnel, an indoor way or a ferry.
    Structure,
    /// It has no heights: it is a lift, or was added to join a place.
    Apart,
}

impl Footing {
    fn of(RawEdge { attributes, .. }: &RawEdge) -> Self {
        match attributes.kind {
            kind if kind == EdgeKind::LIFT || !kind.is_street() => Self::Apart,
            _ if attributes.is_off_ground => Self::Structure,
            _ => Self::Ground,
        }
    }
}

/// The finished streets, still flat, and the footing of each edge. The nodes of `places` are renumbered to match.
pub(crate) fn finish(
    mut builder: StreetBuilder,
    places: &mut [Place],
    keeps: Side,
    map: &str,
    report: &mut Report,
) -> (Streets, Vec<Footing>) {
    let mut areas = std::mem::take(&mut builder.areas);
    let entries = areas.entries_mut().map(|entry| &mut entry.node);
    let mut held: Vec<&mut NodeId> = places.iter_mut().flat_map(nodes_of).chain(entries).collect();
    merge(&mut builder, held.iter().map(|node| **node));
    renumber(&mut builder, &mut held);
    let mut edges: Vec<Edge> = builder.edges.par_iter().map(|one| weigh(&builder, one)).collect();
    let mut bends = Vec::with_capacity(builder.edges.iter().map(|one| one.bends.len()).sum());
    for (edge, raw) in edges.iter_mut().zip(&builder.edges) {
        edge.first_bend = bends.len() as u32;
        bends.extend(&raw.bends);
    }

    let exits = builder.exits();
    let turn_bans = restrictions(&builder, &exits);
    let Zoning { mut forbidden, too_large } = Zoning::new(&builder, &edges, &exits, &turn_bans);
    for Restriction { networks, arcs } in turn_bans {
        let known = forbidden.entry(arcs).or_default();
        *known = *known | networks;
    }
    for arc in too_large {
        let gate = builder.coord(builder.tail(arc));
        report.note(Finding {
            code: "large_destination_zone".to_owned(),
            severity: Severity::Warning,
            message:
                "a zone of destination-only roads is too large to be closed to through traffic"
                    .to_owned(),
            file: map.to_owned(),
            count: 1,
            row: None,
            example: format!("{:.5},{:.5}", gate.lat(), gate.lon()),
        });
    }
    let restrictions = forbidden.into_iter().map(|(arcs, networks)| Restriction { networks, arcs });
    let mut names = vec![String::new(); builder.names.len() + 1];
    builder.names.into_iter().for_each(|(name, id)| names[id.index()] = name);
    let (nodes, obstacles) = (builder.nodes, builder.obstacles);
    let stress = builder.edges.iter().map(|raw| raw.attributes.stress.map(|it| it.get(keeps)));
    let streets = Streets {
        nodes: nodes.into(),
        edges: edges.into(),
        bends: bends.into(),
        names,
        restrictions: Vec::from_iter(restrictions).into(),
        obstacles,
        areas,
        stress: stress.collect(),
        ..Streets::default()
    };
    (streets, builder.edges.iter().map(Footing::of).collect())
}

/// Puts nodes and edges in spatial order, and drops the nodes that nothing uses. `held` are the
/// references to nodes from outside the builder.
fn renumber(builder: &mut StreetBuilder, held: &mut [&mut NodeId]) {
    let ends = builder.edges.iter().flat_map(|raw| raw.ends);
    let mut used = vec![false; builder.nodes.len()];
    ends.chain(held.iter().map(|node| **node)).for_each(|node| used[node.index()] = true);
    let kept = builder.nodes.par_iter().enumerate().filter(|&(node, _)| used[node]);
    let mut order: Vec<_> = kept.map(|(old, node)| (node.coord.hilbert_index(), old)).collect();
    order.par_sort_unstable();
    let mut new_node = vec![NodeId(0); builder.nodes.len()];
    order.iter().enumerate().for_each(|(new, &(_, old))| new_node[old] = NodeId::new(new));
    builder.nodes = order.iter().map(|&(_, old)| builder.nodes[old]).collect();
    let ends = builder.edges.iter_mut().flat_map(|raw| &mut raw.ends);
    for node in ends.chain(held.iter_mut().map(|node| &mut **node)) {
        *node = new_node[node.index()];
    }

    let key = |RawEdge { ends: [a, b], .. }: &RawEdge| (*a.min(b), *a.max(b));
    let mut order: Vec<_> = builder.edges.iter().map(key).zip(0..).collect();
    order.par_sort_unstable();
    let mut new_edge = vec![EdgeId(0); order.len()];
    order.iter().enumerate().for_each(|(new, &(_, old))| new_edge[old] = EdgeId::new(new));
    let take = |&(_, old): &(_, usize)| {
        let raw: &mut RawEdge = &mut builder.edges[old];
        RawEdge { bends: std::mem::take(&mut raw.bends), ..*raw }
    };
    builder.edges = order.iter().map(take).collect();
    for arc in builder.rules.iter_mut().flat_map(|rule| &mut rule.arcs) {
        *arc = DirectedEdge::new(new_edge[arc.edge().index()], arc.direction());
    }
}

fn weigh(builder: &StreetBuilder, raw: &RawEdge) -> Edge {
    let RawEdge { ends: [from, to], attributes, .. } = *raw;
    let drawn = || length_of(builder.line(raw)).max(attributes.kind.is_street().into());
    let length = attributes.length.unwrap_or_else(drawn);
    let aboard = || {
        walked_in(
            (f64::from(length) * 0.036 / f64::from(attributes.kmh[Direction::Forward])).round()
                as u32,
        )
    };
    let fixed = attributes.walk.or_else(|| (attributes.kind == EdgeKind::FERRY).then(aboard));
    let bike = attributes.pushed.map(|pushed| match fixed {
        Some(walk) => {
            let Traveller { bike_speed, walk_speed, .. } = Traveller::DEFAULT;
            (f64::from(walk) * bike_speed / walk_speed) as u32
        }
        None if pushed => length.saturating_mul(Edge::PUSHING),
        None => length,
    });
    let drive = PerDirection::from_fn(|direction| match f64::from(attributes.kmh[direction]) {
        0.0 => 0,
        kmh => ((f64::from(length) * 36.0 / kmh).round() as u32).max(1),
    });
    let [forwards, backwards] = Direction::BOTH.map(|direction| EdgeFlags::PUSHED[direction]);
    Edge {
        from,
        to,
        length,
        walk: fixed.unwrap_or(length),
        bike,
        drive: PerDirection::from_fn(|direction| {
            drive[direction].saturating_add(attributes.delay_ms[direction])
        }),
        name: attributes.name,
        first_bend: 0,
        bend_count: raw.bends.len() as u16,
        flags: attributes
            .flags
            .with(forwards, attributes.pushed[Direction::Forward])
            .with(backwards, attributes.pushed[Direction::Backward]),
        access: attributes.access,
        usable: attributes.usable,
        kind: attributes.kind,
    }
}

fn nodes_of(place: &mut Place) -> impl Iterator<Item = &mut NodeId> {
    let doors = match &mut place.kind {
        PlaceKind::Stop(stop) => &mut stop.doors[..],
        _ => &mut [],
    };
    let links = place.street_links.iter_mut().map(|link| &mut link.node);
    links.chain(doors.iter_mut().map(|door| &mut door.node)).chain([&mut place.node])
}
