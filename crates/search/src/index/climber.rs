//! Searches in a hierarchy: between two positions, up to the core, and out over all of it.

use wayweave_core::{Graph, Network, TurnState};

use super::bitset::Bitset;
use super::hierarchy::{Hierarchy, NO_WAY, Tie};
use crate::Stretch;
use crate::position::Position;

/// One network, with its hierarchy.
#[derive(Clone, Copy)]
pub(crate) struct Roads<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) network: Network,
    pub(crate) hierarchy: &'a Hierarchy,
}

/// A vertex next to a position, and the way between them.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub(crate) vertex: u32,
    pub(crate) weight: u32,
    part: Option<Stretch>,
}

impl Roads<'_> {
    /// The vertices by which one leaves `position` (side 0) or comes to it (side 1).
    pub(crate) fn anchors(self, position: Position, side: usize) -> Vec<Anchor> {
        let (streets, turns) = (self.graph.streets(), self.graph.turns(self.network));
        let mut anchors = Vec::new();
        for way in position.ways(streets, self.network, side) {
            let anchor = |vertex| Anchor { vertex, weight: way.weight, part: way.part };
            if side == 0 {
                let state = way.turn(turns, TurnState::FREE);
                anchors
                    .extend(state.and_then(|at| self.hierarchy.vertex(way.node, at)).map(anchor));
            } else {
                let vertices = self.hierarchy.vertices_at(way.node);
                let allowed = vertices.filter(|&(_, state)| way.turn(turns, state).is_some());
                anchors.extend(allowed.map(|(vertex, _)| anchor(vertex)));
            }
        }
        anchors
    }
}

/// A shortest way between two positions, with its shortcuts still packed.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub(crate) weight: u32,
    ends: [Option<Stretch>; 2],
    vertices: Vec<u32>,
}

impl Route {
    pub(crate) fn unpack(&self, hierarchy: &Hierarchy, stretches: &mut Vec<Stretch>) {
        stretches.extend(self.ends[0]);
        self.vertices.windows(2).for_each(|pair| hierarchy.unpack(pair[0], pair[1], stretches));
        stretches.extend(self.ends[1]);
    }
}

/// The working memory of these searches. Each leaves it clean.
#[derive(Default)]
pub(crate) struct Climber {
    /// For each vertex and side, its distance in the high half and the vertex before it in the low.
    labels: Vec<[u64; 2]>,
    open: Bitset,
    visited: Vec<u32>,
    pub(crate) settled: u64,
}

const UNSEEN: u64 = u64::MAX;

const fn distance(label: u64) -> u32 {
    (label >> 32) as u32
}

const fn label(distance: u32, parent: u32) -> u64 {
    (distance as u64) << 32 | parent as u64
}

impl Climber {
    fn seed(&mut self, hierarchy: &Hierarchy, anchors: &[Anchor], side: usize) {
        if self.labels.len() < hierarchy.up.len() {
            self.labels.resize(hierarchy.up.len(), [UNSEEN; 2]);
            self.open.reserve(hierarchy.up.len());
        }
        for anchor in anchors {
            self.improve(anchor.vertex, side, label(anchor.weight, anchor.vertex));
        }
    }

    #[inline]
    fn improve(&mut self, vertex: u32, side: usize, label: u64) {
        let known = &mut self.labels[vertex as usize][side];
        *known = label.min(*known);
        self.open.insert(vertex);
    }

    fn clean(&mut self) {
        self.settled += self.visited.len() as u64;
        self.visited.drain(..).for_each(|vertex| self.labels[vertex as usize] = [UNSEEN; 2]);
    }

    /// The shortest way, if one weighs at most `most`.
    pub(crate) fn route(&mut self, roads: Roads, ends: [Position; 2], most: u32) -> Option<Route> {
        self.route_below(roads, ends, most, NO_WAY)
    }

    /// The same, without going on from any vertex at or above `ceiling`.
    pub(crate) fn route_below(
        &mut self,
        roads: Roads,
        ends: [Position; 2],
        most: u32,
        ceiling: u32,
    ) -> Option<Route> {
        let along = ends[0].along(roads.graph.streets(), roads.network, ends[1]);
        let along = along.filter(|&(weight, _)| weight <= most);
        let mut best = along.map_or(most.saturating_add(1), |(weight, _)| weight);
        let anchors = [0, 1].map(|side| roads.anchors(ends[side], side));
        (0..2).for_each(|side| self.seed(roads.hierarchy, &anchors[side], side));
        let (mut summit, mut at) = (None, 0);
        while let Some(vertex) = self.open.pop_lowest(at) {
            at = vertex;
            self.visited.push(vertex);
            let here = self.labels[vertex as usize].map(distance);
            if here[0].saturating_add(here[1]) < best {
                (best, summit) = (here[0] + here[1], Some(vertex));
            }
            for side in (0..2).filter(|&side| here[side] < best && vertex < ceiling) {
                for link in &roads.hierarchy.up[vertex as usize] {
                    let further = here[side].saturating_add(link.weight[side]);
                    if further < best {
                        self.improve(link.to, side, label(further, vertex));
                    }
                }
            }
        }
        let route = match summit {
            Some(summit) => Some(self.trace(summit, best, &anchors)),
            None => {
                along.map(|(weight, part)| Route { weight, ends: [part, None], vertices: vec![] })
            }
        };
        self.clean();
        route
    }

    fn trace(&self, summit: u32, weight: u32, anchors: &[Vec<Anchor>; 2]) -> Route {
        let mut route = Route { weight, ends: [None; 2], vertices: Vec::with_capacity(32) };
        route.vertices.push(summit);
        for (side, anchors) in anchors.iter().enumerate() {
            let mut vertex = summit;
            while self.labels[vertex as usize][side] as u32 != vertex {
                vertex = self.labels[vertex as usize][side] as u32;
                route.vertices.push(vertex);
            }
            let here = anchors.iter().filter(|anchor| anchor.vertex == vertex);
            route.ends[side] = here.min_by_key(|anchor| anchor.weight).and_then(|best| best.part);
            if side == 0 {
                route.vertices.reverse();
            }
        }
        route
    }

    /// Climbs from `anchors`, but not on from the vertices at or above `ceiling`.
    fn climb(&mut self, hierarchy: &Hierarchy, anchors: &[Anchor], side: usize, ceiling: u32) {
        self.seed(hierarchy, anchors, side);
        let mut at = 0;
        while let Some(vertex) = self.open.pop_lowest(at) {
            at = vertex;
            self.visited.push(vertex);
            let here = distance(self.labels[vertex as usize][side]);
            for link in if vertex < ceiling { &hierarchy.up[vertex as usize] } else { &[][..] } {
                if let Some(further) = here.checked_add(link.weight[side]).filter(|&w| w != NO_WAY)
                {
                    self.improve(link.to, side, label(further, vertex));
                }
            }
        }
    }

    /// The vertices that a climb from `position` meets, in order, up to the first in the core.
    pub(crate) fn approach(&mut self, roads: Roads, position: Position, side: usize) -> Vec<Tie> {
        self.reach(roads, position, side, roads.hierarchy.first_core)
    }

    /// The vertices that a climb from `position` meets, in order, up to the first above `ceiling`.
    pub(crate) fn reach(
        &mut self,
        roads: Roads,
        at: Position,
        side: usize,
        ceiling: u32,
    ) -> Vec<Tie> {
        self.climb(roads.hierarchy, &roads.anchors(at, side), side, ceiling);
        let tie = |&to: &u32| Tie { to, weight: distance(self.labels[to as usize][side]) };
        let met = self.visited.iter().map(tie).collect();
        self.clean();
        met
    }

    /// Tells `visit` the distance of each core vertex within `radius`, by one downward sweep as in
    /// Delling et al.'s PHAST. Only what lies within the radius is touched.
    pub(crate) fn sweep(
        &mut self,
        roads: Roads,
        (position, side): (Position, usize),
        radius: u32,
        mut visit: impl FnMut(u32, u32),
    ) {
        let (hierarchy, first) = (roads.hierarchy, roads.hierarchy.first_core);
        let radius = radius.min(NO_WAY - 1);
        self.climb(hierarchy, &roads.anchors(position, side), side, NO_WAY);
        self.visited.iter().filter(|&&at| at >= first).for_each(|&at| self.open.insert(at));
        let mut at = hierarchy.up.len() as u32;
        while let Some(vertex) = self.open.pop_highest(at) {
            at = vertex;
            self.settled += 1;
            let here = distance(std::mem::replace(&mut self.labels[vertex as usize][side], UNSEEN));
            if here > radius {
                continue;
            }
            visit(vertex - first, here);
            for link in &hierarchy.down[(vertex - first) as usize] {
                let further = here.saturating_add(link.weight[side]);
                if further <= radius {
                    self.improve(first + link.to, side, label(further, vertex));
                }
            }
        }
        self.clean();
    }
}
