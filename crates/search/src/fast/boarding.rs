//! A pass at a stop: which run of each line to board, if any.

use wayweave_core::{Mode, PatternId, PlaceId, Transfer, TransferKind, rules};

use super::boarded::{Boarded, Ride};
use super::front::Aim;
use super::labels::{Arrival, Kind, NONE, Step};
use super::pass::{Memory, Pass, Stage};
use super::queue::Ticket;
use crate::changes::Alighting;
use crate::clock::{NEVER, nanos, seconds};
use crate::index::Boarding;
use crate::template::Automaton;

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

impl Pass<'_> {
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
    pub(super) fn stay(&mut self, from: Arrival, stop: PlaceId) -> u32 {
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
}
