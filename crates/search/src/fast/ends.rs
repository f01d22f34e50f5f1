//! What a query adds to the core: its waypoints' ways into it, and the legs that need no search of it.
//!
//! A leg from one waypoint to the next is *direct*: one route in the full hierarchy. A first or last
//! leg by vehicle is *swept*: its time to every place comes from one sweep. All else runs in the core.

use wayweave_core::{Mode, ModeSet, Network, PlaceId};

use crate::clock::{self, NEVER, nanos};
use crate::index::{Climber, NO_WAY, Roads, Route};
use crate::join::Join;
use crate::position::Position;
use crate::template::Automaton;
use crate::{Direction, Goal, searcher::Task};

/// A core vertex, and the weight between it and a join.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) vertex: u32,
    pub(super) join: u32,
    pub(super) weight: u32,
}

/// The entries of one waypoint on one side.
#[derive(Default)]
pub(super) struct Entries {
    /// Sorted by join, then by vertex.
    pub(super) list: Vec<Entry>,
    /// A bit for each vertex modulo 4096, which turns most others away at once.
    mask: Vec<u64>,
}

impl Entries {
    #[inline]
    pub(super) fn may_hold(&self, vertex: u32) -> bool {
        self.mask.get(vertex as usize / 64 % 64).is_some_and(|bits| bits >> (vertex % 64) & 1 == 1)
    }
}

pub(super) struct Direct {
    /// The joins that it leaves and reaches.
    pub(super) joins: [u32; 2],
    pub(super) route: Route,
    /// If not, a shorter way may lead through the core.
    pub(super) is_shortest: bool,
}

/// One waypoint in one network.
#[derive(Default)]
pub(super) struct End {
    pub(super) joins: Vec<Join>,
    pub(super) entries: [Option<Entries>; 2],
    /// To the next waypoint.
    pub(super) directs: Vec<Direct>,
}

/// The moving time between the origin or the destination and the places in reach, in one mode.
#[derive(Default)]
pub(super) struct Sweep {
    is_made: bool,
    pub(super) reached: Vec<PlaceId>,
    /// By place.
    moving: Vec<i64>,
}

impl Sweep {
    #[inline]
    pub(super) fn moving(&self, place: PlaceId) -> Option<i64> {
        self.moving.get(place.index()).copied().filter(|&moving| moving != NEVER)
    }
}

#[derive(Default)]
pub(super) struct Ends {
    /// By waypoint.
    ends: Vec<[End; 5]>,
    /// At the origin and the destination, by mode.
    sweeps: [[Sweep; 5]; 2],
    /// The modes in which a journey of one leg is always direct.
    pub(super) direct: ModeSet,
    /// The modes of swept first legs, and of swept last legs, as a search meets them.
    pub(super) swept: [ModeSet; 2],
    /// By direction: the street modes that are searched in the core.
    pub(super) in_core: [ModeSet; 2],
    /// No better journey has a leg that moves for longer than this.
    radius: i64,
    /// Whether the search is for every vertex, with no destination.
    pub(super) is_open: bool,
}

impl Ends {
    /// Snaps the waypoints, and finds the direct legs.
    pub(super) fn open(&mut self, task: Task, climber: &mut Climber, is_open: bool) {
        let Task { graph, index, query } = task;
        let (template, last) = (query.template, query.waypoints.len() - 1);
        let streets = template.modes() & ModeSet::STREET;
        self.ends.clear();
        self.ends.resize_with(last + 1, Default::default);
        self.sweeps.iter_mut().flatten().for_each(|sweep| sweep.is_made = false);
        for (nth, waypoint) in query.waypoints.iter().enumerate() {
            let modes = match nth {
                0 => template.first_modes(),
                _ if nth == last => template.last_modes(),
                _ => streets,
            };
            for mode in (modes & streets).iter() {
                let network = query.traveller.network(mode);
                self.ends[nth][network as usize].joins = Join::all(graph, index, waypoint, network);
            }
        }
        let is_simple = |&mode: &Mode| {
            let network = query.traveller.network(mode) as usize;
            last == 1 && self.ends.iter().all(|end| end[network].joins.len() <= 1)
        };
        self.direct = streets.iter().filter(is_simple).collect();
        // A search of walks and rides meets the plain walk on its way, unless that misses the core.
        let walks_in_core = query.goal == Goal::Quickest
            && !is_open
            && streets == ModeSet::of(&[Mode::Walk])
            && streets != template.modes();
        if walks_in_core {
            self.direct = ModeSet::EMPTY;
        }
        // With rides, the core search is cheaper than sweeps on foot, unless it has to follow the
        // long walks of journeys with few vehicles.
        let is_pareto = matches!(query.goal, Goal::Alternatives | Goal::Window(_));
        let sweeps_walks = is_pareto || streets == template.modes();
        let swept = if sweeps_walks { self.direct } else { self.direct.without(Mode::Walk) };
        self.swept = [swept, if is_open { ModeSet::EMPTY } else { swept }];
        (self.is_open, self.radius) = (is_open, nanos(task.horizon()));
        for mode in streets.iter().filter(|&mode| last > 1 || template.matches(&[mode])) {
            (0..last)
                .for_each(|from| self.find_directs(task, climber, (from, mode), !walks_in_core));
        }
    }

    fn find_directs(
        &mut self,
        task: Task,
        climber: &mut Climber,
        (from, mode): (usize, Mode),
        is_shortest: bool,
    ) {
        let traveller = task.query.traveller;
        let roads = task.index.roads(task.graph, traveller.network(mode));
        let [here, there] =
            [from, from + 1].map(|nth| &self.ends[nth][roads.network as usize].joins);
        let is_only_pair = here.len() * there.len() == 1;
        let off_core = |(_, join): &(u32, &Join)| is_only_pair || !is_in_core(roads, join.position);
        let ceiling = if is_shortest { NO_WAY } else { roads.hierarchy.first_core };
        let mut directs = Vec::new();
        for (a, leaves) in (0..).zip(here).filter(off_core) {
            for (b, reaches) in (0..).zip(there).filter(off_core) {
                let route = climber.route_below(
                    roads,
                    [leaves.position, reaches.position],
                    NO_WAY,
                    ceiling,
                );
                let Some(route) = route else { continue };
                let moving = i64::from(route.weight) * traveller.pace(mode)
                    + i64::from(leaves.gap + reaches.gap) * traveller.pace(Mode::Walk);
                if !task.has_vias()
                    && moving <= clock::cap(traveller, mode)
                    && !task.goes_nowhere(mode, leaves.spot, reaches.spot)
                {
                    let takes = nanos(clock::seconds(moving)) + nanos(traveller.time_before(mode));
                    self.radius = self.radius.min(takes);
                }
                directs.push(Direct { joins: [a, b], route, is_shortest });
            }
        }
        self.ends[from][roads.network as usize].directs = directs;
    }

    /// Makes the entries and sweeps that a pass in `direction` needs.
    pub(super) fn prepare(&mut self, task: Task, climber: &mut Climber, direction: Direction) {
        let automaton = task.query.template.automaton(direction);
        let (first, side) = (Automaton::START, direction.side());
        let mut in_core = ModeSet::EMPTY;
        for mode in (automaton.modes_from(first) & ModeSet::STREET).iter() {
            match automaton.after(first, mode) {
                Some(next) if automaton.is_final(next) && self.direct.contains(mode) => {}
                _ if self.swept[0].contains(mode) => self.sweep(task, climber, side, mode),
                _ => in_core = in_core.with(mode),
            }
        }
        for &(mode, is_final) in automaton.later_street_legs() {
            if self.finishes_by_sweep(mode, is_final) {
                self.sweep(task, climber, 1 - side, mode);
            }
            if !(is_final && self.swept[1].contains(mode)) {
                in_core = in_core.with(mode);
            }
        }
        self.in_core[side] = in_core;
        let last = self.ends.len() - 1;
        for mode in in_core.iter() {
            let roads = task.index.roads(task.graph, task.query.traveller.network(mode));
            for (side, waypoints) in [(0, 0..last), (1, 1..last + 1)] {
                for end in
                    self.ends[waypoints].iter_mut().map(|end| &mut end[roads.network as usize])
                {
                    end.entries[side]
                        .get_or_insert_with(|| entries(climber, roads, &end.joins, side));
                }
            }
        }
    }

    /// Whether a leg that is not the first gets to the end of the journey by a sweep.
    #[inline]
    pub(super) fn finishes_by_sweep(&self, mode: Mode, is_final: bool) -> bool {
        self.swept[1].contains(mode) && (is_final || mode == Mode::Walk)
    }

    /// Sweeps from the origin (side 0) or to the destination (side 1).
    fn sweep(&mut self, task: Task, climber: &mut Climber, side: usize, mode: Mode) {
        let traveller = task.query.traveller;
        let roads = task.index.roads(task.graph, traveller.network(mode));
        let Sweep { is_made, reached, moving } = &mut self.sweeps[side][mode as usize];
        if std::mem::replace(is_made, true) {
            return;
        }
        reached.drain(..).for_each(|place| moving[place.index()] = NEVER);
        moving.resize(task.graph.places().len(), NEVER);
        let Some(join) = self.ends[side][roads.network as usize].joins.first() else { return };
        let (pace, walk_pace) = (traveller.pace(mode), traveller.pace(Mode::Walk));
        let longest = self.radius.min(clock::cap(traveller, mode));
        let radius = u32::try_from(longest / pace).unwrap_or(NO_WAY);
        climber.sweep(roads, (join.position, side), radius, |vertex, weight| {
            for port in &roads.hierarchy.ports[vertex as usize] {
                let place = PlaceId(port.to);
                let time = i64::from(weight) * pace + i64::from(port.weight + join.gap) * walk_pace;
                let known = &mut moving[place.index()];
                if time <= longest && !task.goes_nowhere(mode, join.spot, crate::Spot::Place(place))
                {
                    if *known == NEVER {
                        reached.push(place);
                    }
                    *known = time.min(*known);
                }
            }
        });
    }

    #[inline]
    pub(super) fn end(&self, waypoint: u8, network: Network) -> &End {
        &self.ends[usize::from(waypoint)][network as usize]
    }

    /// The sweep at the origin (side 0) or the destination (side 1), if one was made.
    #[inline]
    pub(super) fn sweep_at(&self, side: usize, mode: Mode) -> Option<&Sweep> {
        Some(&self.sweeps[side][mode as usize]).filter(|sweep| sweep.is_made)
    }
}

/// Every way to or from such a position runs through the core.
fn is_in_core(roads: Roads, position: Position) -> bool {
    let Position::Node(node) = position else { return false };
    roads.hierarchy.vertices_at(node).all(|(vertex, _)| vertex >= roads.hierarchy.first_core)
}

fn entries(climber: &mut Climber, roads: Roads, joins: &[Join], side: usize) -> Entries {
    let mut entries = Entries { list: Vec::new(), mask: vec![0; 64] };
    for (nth, join) in (0..).zip(joins) {
        for met in climber.approach(roads, join.position, side) {
            if let Some(vertex) = met.to.checked_sub(roads.hierarchy.first_core) {
                entries.list.push(Entry { vertex, join: nth, weight: met.weight });
                entries.mask[vertex as usize / 64 % 64] |= 1 << (vertex % 64);
            }
        }
    }
    entries
}
