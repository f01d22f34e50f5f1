//! One search over the core times the automaton, in either direction.
//!
//! A *stage* is an automaton state with a count of vias passed. A *lane* is the core of one street
//! mode in one stage, and gets its slots when first entered. `streets` moves along lanes and changes
//! between them; `boarding`, `rides` and `seated` take trips.

use wayweave_core::{CallTime, Mode, ModeSet, PlaceId, Site, SystemId, Traveller};

use super::bounds::Bounds;
use super::corridor::Corridor;
use super::ends::{Ends, Entries};
use super::front::{Aim, Front};
use super::labels::{Arrival, Labels, NONE, Weighing};
use super::queue::{Queue, Ticket};
use super::runs::Runs;
use super::strictness::Strictness;
use super::{boarded::Rides, boarding::Opening};
use crate::clock::{self, NEVER, nanos};
use crate::index::{Hierarchy, Lines, Row};
use crate::template::{Automaton, State};
use crate::{Direction, GaveUp, searcher::Task};

/// A second on foot is as much effort as this many aboard.
const WALKING_EFFORT: i64 = 10;

/// What the passes in one direction keep between queries.
#[derive(Default)]
pub(super) struct Memory {
    pub(super) labels: Labels,
    pub(super) queue: Queue,
    pub(super) runs: Runs,
    pub(super) rides: Rides,
    pub(super) corridor: Corridor,
    pub(super) settled: u64,
}

/// What all passes of a query share.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) task: Task<'a>,
    pub(super) ends: &'a Ends,
    pub(super) strictness: &'a Strictness,
}

/// What one pass is to do. Times are nanoseconds on its own clock.
#[derive(Clone, Copy)]
pub(super) struct Orders<'a> {
    pub(super) direction: Direction,
    pub(super) aim: Aim,
    /// Nothing starts before the first, or is of use after the second.
    pub(super) span: [i64; 2],
    pub(super) most_vehicles: Option<u32>,
    /// What a pass in the other direction left.
    pub(super) corridor: Option<&'a Corridor>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stage {
    pub(super) vias: u8,
    pub(super) state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// A slot for each core vertex, then for each join of the last waypoint.
    Street(Mode, SystemId),
    /// A slot for each core vertex on foot: just alighted, and about to board at the same stop.
    Stay,
    /// A slot for each transfer rule: about to board by the change that it offers.
    Ruled,
}

#[derive(Clone, Copy)]
pub(super) struct Lane<'a> {
    pub(super) id: u32,
    pub(super) purpose: Purpose,
    pub(super) stage: Stage,
    pub(super) first_slot: u32,
    pub(super) hierarchy: &'a Hierarchy,
    pub(super) rows: &'a [Row],
    /// The ways out to the next waypoint, if they are of use.
    pub(super) exits: Option<&'a Entries>,
    pub(super) pace: i64,
    pub(super) cap: i64,
    /// The effort of a nanosecond.
    pub(super) toil: i64,
    pub(super) is_on_foot: bool,
    /// The vehicles that must still follow for its labels to be of use.
    owed: u32,
}

pub(super) struct Pass<'a> {
    pub(super) task: Task<'a>,
    pub(super) traveller: &'a Traveller,
    pub(super) ends: &'a Ends,
    pub(super) strictness: &'a Strictness,
    pub(super) direction: Direction,
    pub(super) aim: Aim,
    pub(super) automaton: &'a Automaton,
    pub(super) lines: &'a Lines,
    pub(super) times: &'a [CallTime],
    pub(super) memory: &'a mut Memory,
    pub(super) bounds: Bounds<'a>,
    pub(super) front: Front,
    pub(super) lanes: Vec<Lane<'a>>,
    /// By stage: its first lane. Each lane has the next in `next_lane`.
    first_lane: Vec<u32>,
    next_lane: Vec<u32>,
    pub(super) corridor: Option<&'a Corridor>,
    pub(super) records: bool,
    /// Where a survey lists the chances to board, in place of taking them.
    pub(super) openings: Option<Vec<Opening>>,
    pub(super) on_foot: &'a Hierarchy,
    pub(super) foot_rows: &'a [Row],
    pub(super) walk_pace: i64,
    /// The transfer time before the search boards, and after it alights; one of them is 0.
    pub(super) slack: [i64; 2],
    /// The sites at which the search starts and finishes.
    pub(super) sites: [Site; 2],
    /// Whether the traveller shuns any trip or stop.
    pub(super) is_picky: bool,
    /// Whether it matters which trips take bikes.
    pub(super) has_bike: bool,
    /// The count of vias.
    pub(super) last_vias: u8,
}

impl<'a> Pass<'a> {
    pub(super) fn new(setting: Setting<'a>, orders: Orders<'a>, memory: &'a mut Memory) -> Self {
        let (Setting { task, ends, strictness }, Orders { direction, aim, .. }) = (setting, orders);
        let Task { graph, index, query } = task;
        let automaton = query.template.automaton(direction);
        let stages = automaton.states().len() * (query.waypoints.len() - 1);
        let (lines, network) =
            (index.lines(graph, query.traveller, direction), query.traveller.network(Mode::Walk));
        let has_rides = !(query.template.modes() & ModeSet::SCHEDULED).is_empty();
        let records = matches!(aim, Aim::TimeAndTies | Aim::Vehicles);
        memory.labels.reset(memory.queue.slots());
        memory.queue.reset(orders.span[0]);
        memory.rides.reset(stages);
        if has_rides {
            memory.runs.cover(graph, index, query.time, task.horizon());
        }
        if records {
            memory.corridor.reset(index.hierarchy(graph, network).core_len());
        }
        let bounds = Bounds::new(task, ends, direction);
        let walks_directly = ends.direct.contains(Mode::Walk) && !ends.is_open;
        Self {
            task,
            traveller: query.traveller,
            ends,
            strictness,
            direction,
            aim,
            automaton,
            lines,
            times: lines.times(graph),
            memory,
            front: Front::new(aim, orders.span[1], orders.most_vehicles, walks_directly.into()),
            lanes: Vec::new(),
            first_lane: vec![NONE; stages],
            next_lane: Vec::new(),

            corridor: orders.corridor,
            records,
            openings: None,
            on_foot: index.hierarchy(graph, network),
            foot_rows: bounds.table.rows(network),
            bounds,
            walk_pace: query.traveller.pace(Mode::Walk),
            slack: direction.order([nanos(query.traveller.transfer_time), 0]),
            sites: direction.order([Site::Origin, Site::Destination]),
            is_picky: query.traveller.is_picky(),
            has_bike: query.template.modes().contains(Mode::Bike),
            last_vias: query.waypoints.len() as u8 - 2,
        }
    }

    /// Sets off at `time`, and searches to the end.
    pub(super) fn run(&mut self, time: i64) -> Result<(), GaveUp> {
        self.task.check_time()?;
        self.set_off(Arrival::start(time));
        self.drain()
    }

    pub(super) fn drain(&mut self) -> Result<(), GaveUp> {
        while let Some((ticket, floor)) = self.memory.queue.pop(self.front.limit(0)) {
            let labels = &self.memory.labels;
            let step = &labels.steps[ticket.step as usize];
            let lane = self.lanes.get(ticket.lane as usize);
            if floor > self.front.limit(step.from.vehicles + lane.map_or(0, |lane| lane.owed)) {
                continue;
            }
            let Some(lane) = lane else {
                self.ride_on(ticket);
                continue;
            };
            let plain = labels.times[ticket.slot as usize];
            let is_current = match ticket.time >= step.plain_from {
                true => ticket.time == plain,
                false => {
                    ticket.time < plain
                        && labels.bag(ticket.slot).any(|it| it == (ticket.time, ticket.step))
                }
            };
            if !is_current {
                continue;
            }
            self.memory.settled += 1;
            if self.memory.settled.is_multiple_of(4096) {
                self.task.check_time()?;
            }
            match lane.purpose {
                Purpose::Street(mode, _) => self.move_on(ticket, mode),
                Purpose::Stay | Purpose::Ruled => self.board_after_waiting(ticket, lane.stage),
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn stage_index(&self, stage: Stage) -> usize {
        usize::from(stage.state) * (usize::from(self.last_vias) + 1) + usize::from(stage.vias)
    }

    /// The waypoint that the search meets as its `nth`, counted in the order of travel.
    #[inline]
    pub(super) fn waypoint(&self, nth: u8) -> u8 {
        self.direction.order([nth, self.last_vias + 1 - nth])[0]
    }

    /// The stops of the waypoint that the search meets as its `nth`.
    #[inline]
    pub(super) fn stops_of(&self, nth: u8) -> &'a [PlaceId] {
        self.task.query.waypoints[usize::from(self.waypoint(nth))].stops()
    }

    /// The stage on coming to `stop`, which may be the next via.
    #[inline]
    pub(super) fn stage_at(&self, mut stage: Stage, stop: PlaceId) -> Stage {
        while stage.vias < self.last_vias && self.stops_of(stage.vias + 1).contains(&stop) {
            stage.vias += 1;
        }
        stage
    }

    #[inline]
    pub(super) fn may_finish(&self, stage: Stage) -> bool {
        stage.vias == self.last_vias && self.automaton.accepts(stage.state)
    }

    #[inline]
    pub(super) fn lane(&mut self, stage: Stage, purpose: Purpose) -> Lane<'a> {
        let mut id = self.first_lane[self.stage_index(stage)];
        while let Some(lane) = self.lanes.get(id as usize) {
            if lane.purpose == purpose {
                return *lane;
            }
            id = self.next_lane[id as usize];
        }
        self.open_lane(stage, purpose)
    }

    #[cold]
    fn open_lane(&mut self, stage: Stage, purpose: Purpose) -> Lane<'a> {
        let mode = if let Purpose::Street(mode, _) = purpose { mode } else { Mode::Walk };
        let network = self.traveller.network(mode);
        let hierarchy = self.task.index.hierarchy(self.task.graph, network);
        let [behind, ahead] =
            [0, 1].map(|on| self.ends.end(self.waypoint(stage.vias + on), network));
        let slots = match purpose {
            Purpose::Ruled => self.task.graph.timetable().transfers.len(),
            _ => hierarchy.core_len() + behind.joins.len(),
        };
        let may_finish = self.may_finish(stage) && self.direction.allows(1, mode, self.sites[1]);
        let exits = ahead.entries[1 - self.direction.side()].as_ref();
        let is_street = matches!(purpose, Purpose::Street(..));
        let is_only_a_change = !is_street || self.ends.finishes_by_sweep(mode, false);
        let lane = Lane {
            id: self.lanes.len() as u32,
            purpose,
            stage,
            first_slot: self.memory.labels.claim(slots),
            hierarchy,
            rows: self.bounds.table.rows(network),
            exits: exits
                .filter(|_| !is_only_a_change && (may_finish || stage.vias < self.last_vias)),
            owed: is_only_a_change.into(),
            pace: self.traveller.pace(mode),
            cap: if is_street { clock::cap(self.traveller, mode) } else { NEVER },
            toil: if is_street { toil(mode) } else { 0 },
            is_on_foot: is_street && mode == Mode::Walk,
        };
        let index = self.stage_index(stage);
        self.next_lane.push(std::mem::replace(&mut self.first_lane[index], lane.id));
        self.lanes.push(lane);
        lane
    }

    /// From when the labels of a step that begins with `from` are plain.
    #[inline]
    pub(super) fn plain_from(&self, from: &Arrival, is_special: bool) -> i64 {
        let is_weighed = match self.aim {
            Aim::Time | Aim::TimeAndTies => false,
            Aim::Vehicles => from.vehicles > 0,
            Aim::Effort => true,
        };
        match self.memory.labels.alightings.get(from.alighting as usize) {
            _ if is_weighed || is_special => NEVER,
            Some(alighting) => alighting.binds_until - self.slack[0],
            None => -NEVER,
        }
    }

    /// Queues a label, unless it is beaten or too late. `vertex` is where its bound is measured.
    #[inline(always)]
    pub(super) fn offer(
        &mut self,
        lane: &Lane,
        (slot, vertex): (u32, u32),
        time: i64,
        step: u32,
    ) -> bool {
        let ticket = Ticket { time, lane: lane.id, slot: lane.first_slot + slot, step };
        if !self.is_in_time(lane, vertex, ticket) {
            return false;
        }
        let key = time + self.bounds.time_left(lane.rows.get(vertex as usize), lane.stage.vias);
        let vehicles = self.memory.labels.steps[step as usize].from.vehicles;
        let is_kept =
            key <= self.front.limit(vehicles + lane.owed) && self.keep(lane, vertex, ticket);
        if is_kept {
            self.memory.queue.push(key, ticket);
        }
        is_kept
    }

    /// Whether a label is ahead of its slot's plain one, and in the corridor.
    #[inline(always)]
    pub(super) fn is_in_time(&self, lane: &Lane, vertex: u32, ticket: Ticket) -> bool {
        ticket.time < self.memory.labels.times[ticket.slot as usize]
            && !(lane.is_on_foot
                && self.corridor.is_some_and(|other| !other.admits(vertex, ticket.time)))
    }

    /// Puts a label that is in time into its slot, unless one in the bag beats it.
    #[inline(always)]
    pub(super) fn keep(
        &mut self,
        lane: &Lane,
        vertex: u32,
        Ticket { time, slot, step, .. }: Ticket,
    ) -> bool {
        let Memory { labels, corridor, .. } = &mut *self.memory;
        if time >= labels.steps[step as usize].plain_from {
            labels.times[slot as usize] = time;
        } else {
            let effort = (self.aim == Aim::Effort).then_some(lane.toil);
            let by = Weighing {
                vehicles: self.aim.counts_vehicles(),
                effort,
                is_capped: lane.cap != NEVER,
            };
            if !labels.admit(slot, time, step, by) {
                return false;
            }
        }
        if self.records && lane.is_on_foot {
            corridor.record(vertex, time);
        }
        true
    }

    /// The earliest that the next waypoint could be reached from the place with this vertex on foot.
    #[inline]
    pub(super) fn key(&self, vertex: u32, vias: u8, time: i64) -> i64 {
        time + self.bounds.time_left(self.foot_rows.get(vertex as usize), vias)
    }
}

/// The effort of a nanosecond in a mode.
pub(super) fn toil(mode: Mode) -> i64 {
    if mode == Mode::Walk { WALKING_EFFORT } else { 1 }
}
