//! A pass aboard. In place of the paper's route nodes, a boarding scans its trip a stretch at a
//! time, as far as no earlier boarding of the line has.

use wayweave_core::{Mode, Permission, PlaceId, Transfer, TripId};

use super::boarded::Ride;
use super::front::Finish;
use super::labels::{Arrival, Kind, NONE, Step, Touch};
use super::pass::{Pass, Purpose, Stage};
use super::queue::Ticket;
use crate::changes::{self, Alighting};
use crate::clock::{NEVER, nanos};
use crate::index::Halt;
use crate::template::Symbol;

/// A ride is scanned this far past the search's own time, in nanoseconds, before it waits again.
const LOOK_AHEAD: i64 = 120 * wayweave_core::NANOS;

impl Pass<'_> {
    /// The seconds to add to a run's times to put them on the clock.
    #[inline]
    pub(super) fn shift(&self) -> i64 {
        self.direction.sign() * (self.memory.runs.base() - self.task.query.time)
    }

    pub(super) fn uses(&self, stop: PlaceId) -> bool {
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
            let vertex = halt.vertex;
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
