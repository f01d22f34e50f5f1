//! Staying seated while a vehicle goes on as another trip.
//!
//! A later run of a line may go on where the first does not, so each is tried in turn, when the
//! search's time comes to it.

use wayweave_core::Day;

use super::front::Aim;
use super::labels::{Arrival, Kind, NONE};
use super::pass::{Pass, Stage};
use super::queue::Ticket;
use super::rides::Ride;
use crate::Direction;
use crate::clock::nanos;

impl Pass<'_> {
    fn ride_of(&self, step: u32) -> Option<(Ride, Arrival)> {
        let step = &self.memory.labels.steps[step as usize];
        let Kind::Ride(ride) = step.kind else { return None };
        Some((self.memory.rides.all[ride as usize], step.from))
    }

    /// Queues the moment at which a ride comes to its last call, with `vias` passed.
    pub(super) fn await_terminus(&mut self, step: u32, vias: u8) {
        let Some((ride, from)) = self.ride_of(step) else { return };
        let halts = &self.lines.halts[ride.line.index()];
        let arrives = self.times[ride.run.timing as usize + halts.len() - 1].arrive;
        let time = nanos(i64::from(ride.run.start + arrives) + self.shift());
        let key = self.key(self.on_foot.foot_vertex(halts[halts.len() - 1].stop), vias, time);
        if key <= self.front.limit(from.vehicles) {
            self.memory.queue.push(key, Ticket { time, lane: NONE, slot: vias.into(), step });
        }
    }

    pub(super) fn stay_seated(&mut self, Ticket { time, slot, step, .. }: Ticket) {
        let Some((ride, from)) = self.ride_of(step) else { return };
        let (graph, lines, vias) = (self.task.graph, self.lines, slot as u8);
        let boarded = self.times[(ride.run.timing + ride.position) as usize].depart;
        let effort = from.effort + time - nanos(i64::from(ride.run.start + boarded) + self.shift());
        let left_at = lines.halts[ride.line.index()].len() as u32 - 1;
        for &nth in &lines.continuations[ride.run.trip.index()] {
            let next = &graph.timetable().continuations[nth as usize];
            let (trip, day) = match self.direction {
                Direction::Depart => (next.to, graph.continues_on(next, ride.run.day)),
                Direction::Arrive => {
                    let day = Day(ride.run.day.0 - i32::from(next.next_day));
                    (next.from, graph.continues_on(next, day).map(|_| day))
                }
            };
            let Some(day) = day.filter(|_| self.traveller.rides(graph, trip)) else { continue };
            let line = lines.line_of[trip.index()];
            let stage =
                self.stage_at(Stage { vias, ..ride.stage }, lines.halts[line.index()][0].stop);
            let takes_bike = ride.takes_bike && self.traveller.takes_bike(graph, trip);
            let vehicles = if self.aim.counts_vehicles() { from.vehicles } else { 0 };
            let weighed = if self.aim == Aim::Effort { effort } else { 0 };
            let least = self.memory.rides.seated.entry((stage, takes_bike, vehicles, trip, day));
            let least = least.or_insert(i64::MAX);
            if weighed < *least {
                *least = weighed;
                let run = self.memory.runs.single(graph, lines, trip, day);
                let onward = Ride {
                    line,
                    run,
                    position: 0,
                    stage,
                    takes_bike,
                    is_seated: true,
                    later: [0; 2],
                };
                self.ride(onward, Arrival { step, left_at, time, effort, ..from }, NONE);
            }
        }
        let mut later =
            (ride.later[0]..ride.later[1]).map(|nth| (nth, self.memory.runs.all[nth as usize]));
        if let Some((nth, run)) =
            later.find(|(_, run)| !lines.continuations[run.trip.index()].is_empty())
        {
            let step = self.add_ride(Ride { run, later: [nth + 1, ride.later[1]], ..ride }, from);
            self.await_terminus(step, vias);
        }
    }
}
