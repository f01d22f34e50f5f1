//! The paper's search, which is the oracle for all else. It only ever finds one earliest arrival;
//! every other question is answered here by asking that again and again.

mod aboard;
mod context;
mod cut;
mod estimate;
mod search;
mod view;

pub(crate) use estimate::TopSpeeds;
use view::{View, Wish};
use wayweave_core::Time;

use crate::searcher::Task;
use crate::{Direction, Engine, GaveUp, Goal, Itinerary};

type Found = Result<Option<Itinerary>, GaveUp>;

pub(crate) fn plan(task: Task, settled: &mut u64) -> Result<Vec<Itinerary>, GaveUp> {
    let estimate = (task.query.engine == Engine::AStar).then(|| estimate::Estimate::new(task));
    let mut oracle = Oracle { task, view: View::new(task), estimate, settled };
    match task.query.goal {
        Goal::Quickest => {
            let wish = Wish { most_vehicles: None, rides: None };
            Ok(Vec::from_iter(oracle.quickest(0, wish)?))
        }
        Goal::Best => oracle.front(0, None, 1),
        Goal::Alternatives => oracle.front(0, None, usize::MAX),
        Goal::Window(seconds) => oracle.window(task.horizon().min(seconds.into())),
    }
}

struct Oracle<'a> {
    task: Task<'a>,
    view: View<'a>,
    estimate: Option<estimate::Estimate<'a>>,
    settled: &'a mut u64,
}

impl Oracle<'_> {
    fn earliest_arrival(&mut self, [depart, deadline]: [Time; 2], wish: Wish) -> Found {
        self.task.check_time()?;
        (self.view.depart, self.view.deadline, self.view.wish) = (depart, deadline, wish);
        let path = search::shortest_path(&self.view, self.estimate.as_ref(), self.settled)?;
        let (traveller, anchor) = (self.task.query.traveller, (Direction::Depart, depart));
        Ok(path.map(|path| Itinerary::schedule(cut::legs(&self.view, &path), traveller, anchor)))
    }

    /// By bisection, as leaving later never arrives sooner.
    fn latest_departure(&mut self, [earliest, deadline]: [Time; 2], wish: Wish) -> Found {
        let Some(mut best) = self.earliest_arrival([earliest, deadline], wish)? else {
            return Ok(None);
        };
        let mut too_late = deadline + 1;
        while best.depart() + 1 < too_late {
            let middle = best.depart().midpoint(too_late);
            match self.earliest_arrival([middle, deadline], wish)? {
                Some(later) => best = later,
                None => too_late = middle,
            }
        }
        Ok(Some(best))
    }

    /// The best in `direction` within a span of the query's clock.
    fn within(&mut self, direction: Direction, span: [i64; 2], wish: Wish) -> Found {
        let span = self.task.query.direction.order(span.map(|seconds| self.task.moment(seconds)));
        match direction {
            Direction::Depart => self.earliest_arrival(span, wish),
            Direction::Arrive => self.latest_departure(span, wish),
        }
    }

    fn quickest(&mut self, start: i64, wish: Wish) -> Found {
        self.within(self.task.query.direction, [start, self.task.horizon()], wish)
    }

    /// Up to `count` of the journeys that are best for their number of vehicles, quickest first,
    /// each started as late as can be.
    fn front(
        &mut self,
        start: i64,
        rides: Option<bool>,
        count: usize,
    ) -> Result<Vec<Itinerary>, GaveUp> {
        let mut front = Vec::new();
        let mut found = self.quickest(start, Wish { most_vehicles: None, rides })?;
        while let Some(journey) = found.take().filter(|_| front.len() < count) {
            let (end, vehicles) = (self.task.outcome(&journey).end, journey.vehicles() as u32);
            if let Some(fewer) = vehicles.checked_sub(1) {
                found = self.quickest(start, Wish { most_vehicles: Some(fewer), rides })?;
            }
            if found.as_ref().is_none_or(|fewer| self.task.outcome(fewer).end > end) {
                let wish = Wish { most_vehicles: Some(vehicles), rides };
                front.extend(self.within(
                    self.task.query.direction.opposite(),
                    [start, end],
                    wish,
                )?);
            }
        }
        Ok(front)
    }

    fn window(&mut self, window: i64) -> Result<Vec<Itinerary>, GaveUp> {
        let task = self.task;
        let any_time = self.front(0, Some(false), usize::MAX)?;
        let (mut timed, mut start) = (Vec::<Itinerary>::new(), 0);
        loop {
            let front = self.front(start, Some(true), usize::MAX)?;
            let next = front.iter().map(|journey| task.outcome(journey).start + 1).min();
            for journey in front {
                let outcome = task.outcome(&journey);
                if !any_time.iter().any(|other| task.outcome(other).always_beats(outcome))
                    && !timed.iter().any(|other| task.outcome(other) == outcome)
                {
                    timed.push(journey);
                }
            }
            match next {
                Some(next) if next <= window + 1 => start = next,
                _ => break,
            }
        }
        let outcomes: Vec<_> = timed.iter().map(|journey| task.outcome(journey)).collect();
        timed.retain(|journey| task.outcome(journey).start <= window);
        timed.extend(
            any_time
                .into_iter()
                .filter_map(|journey| task.at_first_chance(journey, &outcomes, window)),
        );
        Ok(timed)
    }
}
