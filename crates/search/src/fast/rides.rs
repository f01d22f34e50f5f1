//! A pass aboard. In place of the paper's route nodes, a boarding scans its trip a stretch at a
//! time, as far as no earlier boarding of the line has.

use rustc_hash::FxHashMap;
use wayweave_core::{
    Day, Mode, PatternId, Permission, PlaceId, Transfer, TransferKind, TripId, rules,
};

use super::front::{Aim, Finish};
use super::labels::{Arrival, Kind, NONE, Step, Touch};
use super::pass::{Memory, Pass, Purpose, Stage};
use super::queue::Ticket;
use super::runs::Run;
use crate::changes::{self, Alighting};
use crate::clock::{NEVER, nanos, seconds};
use crate::index::{Boarding, Halt};
use crate::template::{Automaton, Symbol};

/// A ride is scanned this far past the search's own time, in nanoseconds, before it waits again.
const LOOK_AHEAD: i64 = 120 * wayweave_core::NANOS;

/// One run, from the position where it is boarded or stayed on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ride {
    pub(super) line: PatternId,
    pub(super) run: Run,
    pub(super) position: u32,
    /// The stage before it.
    pub(super) stage: Stage,
    /// Whether it and the trips before it in the leg take bikes.
    pub(super) takes_bike: bool,
    /// Whether the traveller stayed seated from the trip before.
    pub(super) is_seated: bool,
    /// The later runs that could be boarded in its place, and that no other boarding covers.
    pub(super) later: [u32; 2],
    /// The last position that no other boarding covers.
    pub(super) until: u32,
    /// The vias passed as far as it has been scanned.
    pub(super) vias: u8,
}

/// A chance to board that a survey found.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    pub(super) ready: Arrival,
    pub(super) stop: PlaceId,
    pub(super) stage: Stage,
}

/// What all boardings of one label share.
pub(super) struct Platform {
    stop: PlaceId,
    stage: Stage,
    first_slot: usize,
    time_left: i64,
    limit: i64,
}

#[derive(Clone, Copy)]
struct Boarded {
    /// An index into all runs.
    run: u32,
    position: u32,
    vehicles: u32,
    next: u32,
    /// The effort, less that of riding from the line's first stop.
    effort: i64,
}

#[derive(Default)]
pub(super) struct Rides {
    pub(super) all: Vec<Ride>,
    /// By stage: where its lines begin in `latest`.
    stages: Vec<u32>,
    /// By stage and line: the last of its boardings that nothing beats.
    latest: Vec<u32>,
    in_use: usize,
    touched: Vec<u32>,
    boarded: Vec<Boarded>,
    /// The least effort with which each run has been stayed on.
    pub(super) seated: FxHashMap<(Stage, bool, u32, TripId, Day), i64>,
}

impl Rides {
    pub(super) fn reset(&mut self, stages: usize) {
        self.touched.drain(..).for_each(|slot| self.latest[slot as usize] = NONE);
        self.stages.clear();
        self.stages.resize(stages, NONE);
        self.in_use = 0;
        self.all.clear();
        self.boarded.clear();
        self.seated.clear();
    }

    #[inline]
    fn first_slot(&mut self, stage: usize, lines: usize) -> usize {
        if self.stages[stage] == NONE {
            self.stages[stage] = self.in_use as u32;
            self.in_use += lines;
            self.latest.resize(self.latest.len().max(self.in_use), NONE);
        }
        self.stages[stage] as usize
    }

    /// The first run that is covered at `new`'s position by a boarding that cost no more.
    #[inline]
    fn covered_from(&self, slot: usize, new: &Boarded) -> u32 {
        let (mut at, mut first) = (self.latest[slot], new.run);
        while let Some(old) = self.boarded.get(at as usize) {
            if old.position <= new.position
                && old.vehicles <= new.vehicles
                && old.effort <= new.effort
            {
                first = first.min(old.run);
            }
            at = old.next;
        }
        first
    }

    /// Adds a boarding, drops those that it beats, and gives the position from which others cover it.
    fn add(&mut self, slot: usize, new: Boarded) -> u32 {
        let (mut at, mut covered) = (self.latest[slot], NONE);
        if at == NONE {
            self.touched.push(slot as u32);
        }
        let mut before = self.boarded.len();
        self.latest[slot] = before as u32;
        self.boarded.push(Boarded { next: at, ..new });
        while let Some(&old) = self.boarded.get(at as usize) {
            let no_worse = |a: &Boarded, b: &Boarded| {
                a.run <= b.run && a.vehicles <= b.vehicles && a.effort <= b.effort
            };
            if no_worse(&old, &new) {
                covered = covered.min(old.position);
            }
            if no_worse(&new, &old) && new.position <= old.position {
                self.boarded[before].next = old.next;
            } else {
                before = at as usize;
            }
            at = old.next;
        }
        covered
    }
}

impl Pass<'_> {
    /// The seconds to add to a run's times to put them on the clock.
    #[inline]
    pub(super) fn shift(&self) -> i64 {
        self.direction.sign() * (self.memory.runs.base() - self.task.query.time)
    }

    /// A first boarding at the stop where the journey begins needs no transfer time.
    pub(super) fn board_at_start(&mut self, start: Arrival) {
        for &stop in self.stops_of(0) {
            self.board(&start, stop, Stage { vias: 0, state: Automaton::START }, None);
            if let Some(state) = self.automaton.after(Automaton::START, Mode::Walk) {
                let step = self.stay(start, stop);
                self.board(&Arrival { step, ..start }, stop, Stage { vias: 0, state }, None);
            }
        }
    }

    /// Adds the step of an empty walk.
    fn stay(&mut self, from: Arrival, stop: PlaceId) -> u32 {
        let step = Step { kind: Kind::Stay(stop, true), from, plain_from: NEVER, began: NONE };
        self.memory.labels.add_step(step)
    }

    pub(super) fn board_after_waiting(&mut self, ticket: Ticket, stage: Stage) {
        let Step { kind, from, .. } = self.memory.labels.steps[ticket.step as usize];
        let ready = Arrival { step: ticket.step, ..from };
        match kind {
            Kind::Ruled(rule, _) => {
                let rule = &self.task.graph.timetable().transfers[rule as usize];
                self.board(
                    &ready,
                    self.direction.order([rule.from, rule.to])[1],
                    stage,
                    Some(rule),
                );
            }
            Kind::Stay(stop, _) => {
                self.board(
                    &Arrival { time: ready.time + self.slack[0], ..ready },
                    stop,
                    stage,
                    None,
                );
            }
            _ => {}
        }
    }

    /// Boards every line at `stop`, or those for which `offered` governs the change.
    #[inline]
    pub(super) fn board(
        &mut self,
        ready: &Arrival,
        stop: PlaceId,
        stage: Stage,
        offered: Option<&Transfer>,
    ) {
        let stage = self.stage_at(stage, stop);
        if let Some(openings) = &mut self.openings {
            return openings.push(Opening { ready: *ready, stop, stage });
        }
        let (modes, platform) =
            (self.automaton.modes_from(stage.state), self.platform(ready, stop, stage));
        let alighting = self.memory.labels.alightings.get(ready.alighting as usize).copied();
        let alighting = alighting.filter(|last| offered.is_some() || ready.time < last.binds_until);
        for boarding in
            self.lines.boardings[stop.index()].iter().filter(|it| modes.contains(it.mode))
        {
            let time = match &alighting {
                None => Some(ready.time),
                Some(last) => self.ready_by_rule(last, (stop, boarding.line), ready.time, offered),
            };
            if let Some(time) = time {
                self.catch(ready, time, boarding, &platform);
            }
        }
    }

    #[inline]
    pub(super) fn platform(&mut self, from: &Arrival, stop: PlaceId, stage: Stage) -> Platform {
        let (stage_index, lines) = (self.stage_index(stage), self.task.graph.patterns().len());
        Platform {
            stop,
            stage,
            first_slot: self.memory.rides.first_slot(stage_index, lines),
            time_left: self.key(self.on_foot.foot_vertex(stop), stage.vias, 0),
            limit: self.front.limit(from.vehicles + 1),
        }
    }

    /// When a line may be boarded after `last`, given when it could be with no rule.
    fn ready_by_rule(
        &self,
        last: &Alighting,
        (stop, line): (PlaceId, PatternId),
        time: i64,
        offered: Option<&Transfer>,
    ) -> Option<i64> {
        let graph = self.task.graph;
        let rule = last.rule(graph, self.direction, (stop, graph.patterns()[line.index()].trip));
        if let Some(offered) = offered {
            return std::ptr::eq(rule?, offered).then_some(time);
        }
        let rule = rule
            .filter(|rule| rule.kind != TransferKind::Forbidden || self.strictness.enforces(rule));
        let transfer_time = self.traveller.transfer_time.into();
        let walked = seconds(time - last.time) - transfer_time;
        Some(
            last.time
                + nanos(rules::ordinary_change(rule.map(|rule| rule.kind), walked, transfer_time)?),
        )
    }

    /// Rides the first run that leaves at `time` or after, unless it is covered.
    #[inline(always)]
    pub(super) fn catch(
        &mut self,
        from: &Arrival,
        time: i64,
        boarding: &Boarding,
        platform: &Platform,
    ) {
        let &Boarding { line, position, after_start, .. } = boarding;
        let shift = self.shift();
        let Memory { runs, rides, .. } = &mut *self.memory;
        let all = runs.of(self.task.graph, self.lines, line);
        let new = Boarded {
            run: all.end,
            position,
            vehicles: if self.aim.counts_vehicles() { from.vehicles } else { 0 },
            next: NONE,
            effort: if self.aim == Aim::Effort { from.effort - nanos(after_start[0]) } else { 0 },
        };
        let covered = rides.covered_from(platform.first_slot + line.index(), &new);
        let ready = (seconds(time) - shift) as i32;
        let Some(run) = runs.first_from(all.start..covered, boarding, self.times, ready) else {
            return;
        };
        let leaves = time.max(nanos(i64::from(runs.leaves_at_earliest(run, boarding)) + shift));
        if leaves + platform.time_left <= platform.limit {
            self.get_on(from, (line, Boarded { run, ..new }), covered, (platform, leaves));
        }
    }

    fn get_on(
        &mut self,
        from: &Arrival,
        (line, new): (PatternId, Boarded),
        covered: u32,
        (platform, leaves): (&Platform, i64),
    ) {
        let (graph, stage, position) = (self.task.graph, platform.stage, new.position);
        let trip = graph.patterns()[line.index()].trip;
        if self.is_picky && !(self.traveller.rides(graph, trip) && self.uses(platform.stop)) {
            return;
        }
        let (run, key) = (self.memory.runs.all[new.run as usize], leaves + platform.time_left);
        let until = self.memory.rides.add(platform.first_slot + line.index(), new);
        let ride = Ride {
            line,
            run,
            position,
            stage,
            takes_bike: self.has_bike && self.traveller.takes_bike(graph, trip),
            is_seated: false,
            later: [new.run + 1, covered],
            // A via on the way makes this ride worth more than the one that covers the rest.
            until: if self.last_vias == 0 { until } else { NONE },
            vias: stage.vias,
        };
        let step =
            self.add_ride(ride, Arrival { vehicles: from.vehicles + 1, alighting: NONE, ..*from });
        self.resume_at(key, step, position + 1);
    }

    #[inline]
    fn wheels(&self) -> usize {
        usize::from(self.traveller.wheelchair)
    }

    fn uses(&self, stop: PlaceId) -> bool {
        self.traveller.uses_stop(self.task.graph, stop, Permission::Regular)
    }

    /// Adds the step of a ride.
    #[inline]
    pub(super) fn add_ride(&mut self, ride: Ride, from: Arrival) -> u32 {
        let kind = Kind::Ride(self.memory.rides.all.len() as u32);
        self.memory.rides.all.push(ride);
        self.memory.labels.add_step(Step { kind, from, plain_from: NEVER, began: NONE })
    }

    /// Queues the rest of a ride, from `position` on; past its last call, for staying seated.
    #[inline]
    pub(super) fn resume_at(&mut self, key: i64, step: u32, position: u32) {
        self.memory.queue.push(key, Ticket { time: key, lane: NONE, slot: position, step });
    }

    /// Alights at the next calls of a ride, until the search's own time has to catch up.
    pub(super) fn ride_on(&mut self, Ticket { time: now, slot: first, step, .. }: Ticket) {
        let Step { kind: Kind::Ride(nth), from, .. } = self.memory.labels.steps[step as usize]
        else {
            return;
        };
        let (ride, lines) = (self.memory.rides.all[nth as usize], self.lines);
        let (pattern, halts) =
            (&self.task.graph.patterns()[ride.line.index()], &lines.halts[ride.line.index()]);
        if first as usize == halts.len() {
            return self.stay_seated(ride, from, step);
        }
        let Some(state) =
            self.automaton.next(ride.stage.state, Symbol::new(pattern.mode, ride.takes_bike))
        else {
            return;
        };
        let times = &self.times[ride.run.timing as usize..][..halts.len()];
        let start = i64::from(ride.run.start) + self.shift();
        let effort = from.effort - nanos(start + i64::from(times[ride.position as usize].depart));
        let mut stage = Stage { state, vias: ride.vias };
        let (walk_slots, ends) = (self.only_walk_slots(stage), self.stops_of(self.last_vias + 1));
        for position in first as usize..halts.len().min(ride.until as usize + 1) {
            let (halt, time) = (&halts[position], nanos(start + i64::from(times[position].arrive)));
            let vertex = halt.vertex[self.wheels()];
            if let Some(first) = walk_slots
                && time + self.slack[1] >= self.memory.labels.times[(first + vertex) as usize]
                && !halt.is_ruled
                && !ends.contains(&halt.stop)
            {
                continue;
            }
            stage = self.stage_at(stage, halt.stop);
            // The bound covers staying aboard too, so no later call can do better.
            let key = self.key(vertex, stage.vias, time);
            if key > self.front.limit(from.vehicles) {
                return;
            }
            if key > now + LOOK_AHEAD {
                self.memory.rides.all[nth as usize].vias = stage.vias;
                return self.resume_at(key, step, position as u32);
            }
            if halt.alights && (!self.is_picky || self.uses(halt.stop)) {
                let off =
                    Arrival { step, left_at: position as u32, time, effort: effort + time, ..from };
                self.alight(off, (halt, pattern.trip), stage, ends.contains(&halt.stop));
            }
        }
        if lines.goes_on[ride.line.index()] && ride.until == NONE {
            self.memory.rides.all[nth as usize].vias = stage.vias;
            self.await_terminus(Ride { vias: stage.vias, ..ride }, from.vehicles, step);
        }
    }

    /// The first slot of the walk that follows, if nothing else can.
    fn only_walk_slots(&mut self, stage: Stage) -> Option<u32> {
        let state = self.automaton.after(stage.state, Mode::Walk)?;
        let is_only = self.automaton.modes_from(stage.state).without(Mode::Walk).is_empty();
        let purpose = Purpose::Street(Mode::Walk, Default::default());
        (is_only && self.last_vias == 0)
            .then(|| self.lane(Stage { state, ..stage }, purpose).first_slot)
    }

    #[inline]
    fn alight(
        &mut self,
        mut off: Arrival,
        (halt, trip): (&Halt, TripId),
        stage: Stage,
        is_end: bool,
    ) {
        if is_end {
            self.finish_at_stop(off, halt.stop, stage);
        }
        if halt.is_ruled {
            off.alighting = self.follow_rules(off, (halt.stop, trip), stage);
        }
        off.time += self.slack[1];
        self.change(&off, halt.stop, stage, true);
    }

    /// Ends the journey on alighting, which going backwards saves the transfer time.
    #[cold]
    fn finish_at_stop(&mut self, mut arrival: Arrival, stop: PlaceId, stage: Stage) {
        if !self.may_finish(stage) {
            let state = self.automaton.after(stage.state, Mode::Walk);
            if !state.is_some_and(|state| self.may_finish(Stage { state, ..stage })) {
                return;
            }
            arrival.step = self.stay(arrival, stop);
        }
        self.front.add(Finish { arrival, at: Touch::Place(stop) });
    }

    /// Takes the changes that rules offer, and gives the alighting if a rule binds the others.
    fn follow_rules(&mut self, off: Arrival, (stop, trip): (PlaceId, TripId), stage: Stage) -> u32 {
        let (graph, index) = (self.task.graph, self.task.index);
        let (here, transfers) = (&self.lines.rules[stop.index()], &graph.timetable().transfers);
        let rules = here.iter().map(|&nth| &transfers[nth as usize]);
        let enforced = |rule: &Transfer| self.strictness.enforces(rule);
        let alighting =
            Alighting::new(graph, self.direction, (stop, trip, off.time), rules, enforced);
        let mut for_offers = None;
        for &nth in here {
            let Some(offer) = changes::offer(graph, index, self.traveller, nth) else { continue };
            let rule = &transfers[nth as usize];
            // Which rule governs may depend on the trip left, so those labels stay apart for good.
            let binds_until = if alighting.by_trip { NEVER } else { -NEVER };
            let alighting = *for_offers
                .get_or_insert_with(|| self.remember(Alighting { binds_until, ..alighting }));
            let effort = off.effort + super::pass::toil(Mode::Walk) * nanos(offer.walk);
            let ready = Arrival { time: off.time + nanos(offer.takes), effort, alighting, ..off };
            let at = (nth, self.on_foot.foot_vertex(self.direction.order([rule.from, rule.to])[1]));
            let states = [
                self.automaton.after(stage.state, Mode::Walk),
                (rule.from == rule.to).then_some(stage.state),
            ];
            for (state, walks) in states.into_iter().zip([true, false]) {
                if let Some(state) = state {
                    self.wait(
                        &ready,
                        (Stage { state, ..stage }, Purpose::Ruled),
                        Kind::Ruled(nth, walks),
                        at,
                    );
                }
            }
        }
        if alighting.binds_until > off.time { self.remember(alighting) } else { NONE }
    }

    fn remember(&mut self, alighting: Alighting) -> u32 {
        self.memory.labels.alightings.push(alighting);
        self.memory.labels.alightings.len() as u32 - 1
    }
}
