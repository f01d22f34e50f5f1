//! Contraction, as in Geisberger et al., in two phases, as in Dibbelt, Pajor and Wagner's
//! user-constrained hierarchies: first all that may leave the core, then the core itself.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::hierarchy::{NO_WAY, Part};

/// A vertex with more neighbours than this stays in the core, which keeps the core sparse.
const MOST_NEIGHBOURS: usize = 12;
/// A search for witnesses stops here. That may add a needless shortcut, but never loses one.
const MOST_SETTLED: usize = 300;

/// Both directions between two vertices. In each pair, the first value is for going to `to`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bond {
    pub(super) to: u32,
    pub(super) weight: [u32; 2],
    pub(super) part: [Part; 2],
    hops: u32,
}

#[derive(Clone, Copy)]
struct Shortcut {
    from: u32,
    to: u32,
    weight: u32,
    hops: u32,
}

/// A graph under contraction. A contracted vertex keeps its bonds, which then all lead upwards.
pub(super) struct Contraction {
    pub(super) bonds: Vec<Vec<Bond>>,
    /// Above the level of every neighbour that was contracted earlier.
    pub(super) levels: Vec<u32>,
    pub(super) contracted: Vec<bool>,
    symmetric: bool,
    witnesses: Witnesses,
    shortcuts: Vec<Shortcut>,
}

impl Contraction {
    pub(super) fn new(count: usize, arcs: impl Iterator<Item = (u32, u32, u32, Part)>) -> Self {
        let mut graph = Self {
            bonds: vec![Vec::new(); count],
            levels: vec![0; count],
            contracted: vec![false; count],
            symmetric: false,
            witnesses: Witnesses { marks: vec![Mark::CLEAN; count], ..Witnesses::default() },
            shortcuts: Vec::new(),
        };
        for (from, to, weight, part) in arcs.filter(|&(from, to, ..)| from != to) {
            graph.add(Shortcut { from, to, weight, hops: 1 }, part);
        }
        graph.symmetric = graph.bonds.iter().flatten().all(|bond| bond.weight[0] == bond.weight[1]);
        graph
    }

    fn add(&mut self, arc: Shortcut, part: Part) {
        for (side, (at, to)) in [(arc.from, arc.to), (arc.to, arc.from)].into_iter().enumerate() {
            let bonds = &mut self.bonds[at as usize];
            let known = bonds.iter().position(|bond| bond.to == to).unwrap_or_else(|| {
                bonds.push(Bond { to, weight: [NO_WAY; 2], part: [Part::default(); 2], hops: 0 });
                bonds.len() - 1
            });
            let bond = &mut bonds[known];
            if arc.weight < bond.weight[side] {
                (bond.weight[side], bond.part[side], bond.hops) = (arc.weight, part, arc.hops);
            }
        }
    }

    /// Contracts all but the vertices to `keep` and those with many neighbours.
    pub(super) fn contract_fringe(&mut self, keep: &[bool]) {
        self.contract(|vertex| !keep[vertex], MOST_NEIGHBOURS);
    }

    /// Contracts what is left.
    pub(super) fn contract_core(&mut self) {
        // Depth in the fringe says little of a vertex's place in the core.
        let core = self.levels.iter_mut().zip(&self.contracted).filter(|(_, done)| !**done);
        core.for_each(|(level, _)| *level = 0);
        self.contract(|_| true, usize::MAX);
    }

    fn contract(&mut self, may_go: impl Fn(usize) -> bool, most_neighbours: usize) {
        let open: Vec<_> =
            (0..self.bonds.len()).filter(|&at| !self.contracted[at] && may_go(at)).collect();
        let mut queue: BinaryHeap<_> =
            open.into_iter().map(|at| Reverse((self.simulate(at), at as u32))).collect();
        while let Some(Reverse((_, vertex))) = queue.pop() {
            if self.bonds[vertex as usize].len() > most_neighbours {
                continue;
            }
            // Priorities are brought up to date only here, when they come to the top.
            let entry = Reverse((self.simulate(vertex as usize), vertex));
            if queue.peek().is_some_and(|&next| next > entry) {
                queue.push(entry);
            } else {
                self.remove(vertex);
            }
        }
    }

    /// Finds the shortcuts that contracting `vertex` needs, and gives its priority.
    fn simulate(&mut self, vertex: usize) -> u32 {
        self.shortcuts.clear();
        let bonds = &self.bonds[vertex];
        for (nth, inward) in bonds.iter().enumerate().filter(|(_, bond)| bond.weight[1] != NO_WAY) {
            let others = if self.symmetric { &bonds[nth + 1..] } else { &bonds[..] };
            let through = others.iter().map(|outward| Shortcut {
                from: inward.to,
                to: outward.to,
                weight: inward.weight[1].saturating_add(outward.weight[0]),
                hops: inward.hops.saturating_add(outward.hops),
            });
            let through = through.filter(|arc| arc.to != arc.from && arc.weight != NO_WAY);
            let targets = through.clone().map(|arc| (arc.to, arc.weight));
            self.witnesses.search(&self.bonds, inward.to, vertex as u32, targets);
            for arc in through.filter(|arc| self.witnesses.distance(arc.to) > arc.weight) {
                self.shortcuts.push(arc);
                if self.symmetric {
                    self.shortcuts.push(Shortcut { from: arc.to, to: arc.from, ..arc });
                }
            }
        }
        let ways = |bond: &Bond| bond.weight.iter().filter(|&&weight| weight != NO_WAY).count();
        let removed = 1 + bonds.iter().map(ways).sum::<usize>();
        let removed_hops = 1 + bonds.iter().map(|b| ways(b) * b.hops as usize).sum::<usize>();
        let added_hops: usize = self.shortcuts.iter().map(|arc| arc.hops as usize).sum();
        let growth = 2000 * self.shortcuts.len() / removed + 1000 * added_hops / removed_hops;
        (500 * self.levels[vertex]).saturating_add(growth as u32)
    }

    /// Takes out `vertex`, for which [`Self::simulate`] has just run.
    fn remove(&mut self, vertex: u32) {
        let at = vertex as usize;
        self.contracted[at] = true;
        for nth in 0..self.bonds[at].len() {
            let neighbour = self.bonds[at][nth].to as usize;
            self.bonds[neighbour].retain(|bond| bond.to != vertex);
            self.levels[neighbour] = self.levels[neighbour].max(self.levels[at] + 1);
        }
        for nth in 0..self.shortcuts.len() {
            self.add(self.shortcuts[nth], Part::through(vertex));
        }
    }

    /// The arcs among the vertices left, without those that some way round beats.
    pub(super) fn remaining_arcs(&mut self) -> Vec<(u32, u32, u32)> {
        let mut arcs = Vec::new();
        for from in (0..self.bonds.len() as u32).filter(|&at| !self.contracted[at as usize]) {
            let bonds = self.bonds[from as usize].iter().filter(|bond| bond.weight[0] != NO_WAY);
            let shorter = bonds.clone().map(|bond| (bond.to, bond.weight[0].saturating_sub(1)));
            self.witnesses.search(&self.bonds, from, NO_WAY, shorter);
            let needed = bonds.filter(|bond| self.witnesses.distance(bond.to) >= bond.weight[0]);
            arcs.extend(needed.map(|bond| (from, bond.to, bond.weight[0])));
        }
        arcs
    }
}

#[derive(Clone, Copy)]
struct Mark {
    distance: u32,
    /// A target is done once it is nearer than this; 0 for other vertices.
    wanted_below: u32,
}

impl Mark {
    const CLEAN: Self = Self { distance: NO_WAY, wanted_below: 0 };
}

/// A small Dijkstra that looks for ways round a vertex.
#[derive(Default)]
struct Witnesses {
    marks: Vec<Mark>,
    touched: Vec<u32>,
    open_targets: Vec<u32>,
    queue: BinaryHeap<Reverse<u64>>,
}

impl Witnesses {
    fn distance(&self, vertex: u32) -> u32 {
        self.marks[vertex as usize].distance
    }

    /// Searches until each of `targets` is within its weight, or cannot be.
    fn search(
        &mut self,
        bonds: &[Vec<Bond>],
        from: u32,
        avoid: u32,
        targets: impl Iterator<Item = (u32, u32)>,
    ) {
        self.touched.drain(..).for_each(|vertex| self.marks[vertex as usize] = Mark::CLEAN);
        self.open_targets.clear();
        for (target, weight) in targets {
            self.marks[target as usize].wanted_below = weight + 1;
            self.open_targets.push(target);
        }
        self.touched.extend(&self.open_targets);
        self.touched.push(from);
        self.marks[from as usize].distance = 0;
        self.queue.clear();
        self.queue.push(Reverse(from.into()));
        let mut radius = self.radius(0);
        for _ in 0..MOST_SETTLED {
            let Some(Reverse(key)) = self.queue.pop() else { break };
            let (distance, vertex) = ((key >> 32) as u32, key as u32);
            if distance >= radius {
                break;
            }
            if distance > self.distance(vertex) {
                continue;
            }
            let mut met_target = false;
            for bond in &bonds[vertex as usize] {
                let further = distance.saturating_add(bond.weight[0]);
                let mark = &mut self.marks[bond.to as usize];
                if further < mark.distance.min(radius) && bond.to != avoid {
                    mark.distance = further;
                    met_target |= further < mark.wanted_below;
                    self.touched.push(bond.to);
                    self.queue.push(Reverse(u64::from(further) << 32 | u64::from(bond.to)));
                }
            }
            if met_target {
                radius = self.radius(distance);
            }
        }
    }

    /// How far the targets that still lack a witness ask the search to go.
    fn radius(&mut self, reached: u32) -> u32 {
        let mark = |target: &u32| self.marks[*target as usize];
        self.open_targets.retain(|target| {
            mark(target).distance >= mark(target).wanted_below
                && mark(target).wanted_below > reached
        });
        self.open_targets.iter().map(|target| mark(target).wanted_below).max().unwrap_or(0)
    }
}
