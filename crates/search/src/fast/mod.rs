//! The fast engine: exact for every template and speed, with nothing prepared for either.
//!
//! One [`Pass`] finds the earliest arrival. Ties are broken by a second pass back from there, for
//! the fewest vehicles and the latest start, and a third for the least walking. Each keeps to the
//! corridor that the one before it left.

mod boarded;
mod boarding;
mod bounds;
mod corridor;
mod ends;
mod flood;
mod front;
mod labels;
mod pass;
mod queue;
mod rides;
mod runs;
mod seated;
mod streets;
mod strictness;
mod trace;
mod window;

use corridor::Corridor;
pub(crate) use flood::Flood;
use front::Aim;
use pass::{Memory, Orders, Pass, Setting};
pub(crate) use runs::{Run, Runs};
use strictness::Strictness;
use wayweave_core::Mode;

use crate::clock::{Outcome, nanos, seconds};
use crate::index::Climber;
use crate::{Direction, GaveUp, Goal, Itinerary, searcher::Task};

/// The slots or labels that a searcher keeps room for, beyond a few cores' worth.
const MOST_KEPT: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) climber: Climber,
    ends: ends::Ends,
    /// By direction.
    memories: [Memory; 2],
}

impl Workspace {
    pub(crate) fn plan(&mut self, task: Task, settled: &mut u64) -> Result<Vec<Itinerary>, GaveUp> {
        let (direction, goal) = (task.query.direction, task.query.goal);
        self.ends.open(task, &mut self.climber, false);
        self.ends.prepare(task, &mut self.climber, direction);
        if goal != Goal::Quickest {
            self.ends.prepare(task, &mut self.climber, direction.opposite());
        }
        // A window drops journeys for others that it does not show, which could not be checked.
        let is_window = matches!(goal, Goal::Window(_));
        let mut strictness = if is_window { Strictness::FULL } else { Strictness::default() };
        let found = loop {
            match self.search(task, &strictness) {
                Ok(found) if found.contains(&None) && strictness.enforce_beginnings() => {}
                Ok(found) => {
                    let journeys: Vec<_> = found.into_iter().flatten().collect();
                    if !strictness.tighten(task, &journeys) {
                        break Ok(journeys);
                    }
                }
                Err(gave_up) => break Err(gave_up),
            }
        };
        let counts = self.memories.iter_mut().map(|memory| &mut memory.settled);
        *settled = counts.chain([&mut self.climber.settled]).map(std::mem::take).sum();
        // One extreme query should not leave a pooled searcher large for good.
        let usual = MOST_KEPT
            + 16 * task
                .index
                .hierarchy(task.graph, task.query.traveller.network(Mode::Walk))
                .core_len();
        for memory in
            self.memories.iter_mut().filter(|it| it.labels.times.len().max(it.queue.len()) > usual)
        {
            *memory = Memory::default();
        }
        found
    }

    /// A journey is `None` where one pass found what the next could not.
    fn search(
        &mut self,
        task: Task,
        strictness: &Strictness,
    ) -> Result<Vec<Option<Itinerary>>, GaveUp> {
        let (direction, climber) = (task.query.direction, &mut self.climber);
        let setting = Setting { task, ends: &self.ends, strictness };
        let [own, other] = direction.order(self.memories.each_mut());
        let aim = match task.query.goal {
            Goal::Quickest => Aim::Time,
            Goal::Best => Aim::TimeAndTies,
            Goal::Alternatives => Aim::Vehicles,
            Goal::Window(window) => {
                let window = task.horizon().min(window.into());
                let journeys = window::journeys(setting, [own, other], climber, window)?;
                return Ok(journeys.into_iter().map(Some).collect());
            }
        };
        let span = [0, nanos(task.horizon())];
        let mut pass = Pass::new(
            setting,
            Orders { direction, aim, span, most_vehicles: None, corridor: None },
            own,
        );
        pass.run(0)?;
        let (mut journeys, mut tied) = (Vec::new(), Vec::new());
        for &finish in &pass.front.finishes {
            if aim == Aim::Time || finish.arrival.vehicles == 0 {
                journeys.push(pass.itinerary(finish, 0, climber));
            } else {
                tied.push(finish.arrival);
            }
        }
        for arrival in tied {
            let orders = Orders {
                direction: direction.opposite(),
                aim: Aim::Vehicles,
                span: [-arrival.time, 0],
                most_vehicles: Some(arrival.vehicles),
                corridor: Some(&own.corridor),
            };
            let mut back = Pass::new(setting, orders, other);
            back.run(-arrival.time)?;
            let ties = back.front.finishes.iter().map(|finish| finish.arrival);
            let Some(best) = ties.min_by_key(|tie| tie.vehicles) else {
                journeys.push(None);
                continue;
            };
            let outcome = Outcome {
                start: -seconds(best.time),
                end: seconds(arrival.time),
                vehicles: best.vehicles as usize,
            };
            journeys.push(easiest(setting, (own, direction), &other.corridor, outcome, climber)?);
        }
        Ok(journeys)
    }
}

/// Of the journeys with this outcome, the one with the least effort.
fn easiest(
    setting: Setting,
    (memory, direction): (&mut Memory, Direction),
    corridor: &Corridor,
    outcome: Outcome,
    climber: &mut Climber,
) -> Result<Option<Itinerary>, GaveUp> {
    let is_mirrored = direction != setting.task.query.direction;
    let span =
        if is_mirrored { [-outcome.end, -outcome.start] } else { [outcome.start, outcome.end] };
    let most_vehicles = Some(outcome.vehicles as u32);
    let orders = Orders {
        direction,
        aim: Aim::Effort,
        span: span.map(nanos),
        most_vehicles,
        corridor: Some(corridor),
    };
    let mut pass = Pass::new(setting, orders, memory);
    pass.run(orders.span[0])?;
    Ok(pass
        .front
        .finishes
        .first()
        .and_then(|&finish| pass.itinerary(finish, outcome.start, climber)))
}
