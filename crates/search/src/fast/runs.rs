//! The runs of each line on the days around a query, in the order in which a search meets them.
//! A line's are listed when first asked for, and kept for the next query of the same day.

use std::ops::Range;

use wayweave_core::{Day, FeedId, Graph, PatternId, Time, TripId};

use crate::index::Lines;
use crate::{Direction, searcher::Task};

const DAY: Time = 86_400;

/// One departure of a trip on one day.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// When it leaves its first stop: seconds after [`Runs::base`], mirrored when going backwards.
    pub(super) start: i32,
    /// Where its calls begin in [`Lines::times`].
    pub(super) timing: u32,
    pub(super) trip: TripId,
    pub(super) day: Day,
}

#[derive(Default)]
pub(super) struct Runs {
    serial: u64,
    span: Range<Time>,
    /// By feed: its service days that touch the span, and when they start.
    days: Vec<Vec<(Day, Time)>>,
    /// By line.
    ranges: Vec<Option<Range<u32>>>,
    pub(super) all: Vec<Run>,
}

impl Runs {
    /// Makes sure that the list covers all that `task` may ride.
    pub(super) fn cover(&mut self, task: Task) {
        let (time, horizon) = (task.query.time, task.horizon());
        if self.serial != task.index.serial
            || time - horizon < self.span.start
            || time + horizon >= self.span.end
        {
            let midnight = time.div_euclid(DAY) * DAY;
            (self.serial, self.span) =
                (task.index.serial, midnight - horizon..midnight + DAY + horizon);
            self.days.clear();
            self.days.resize(task.graph.timetable().feeds.len(), Vec::new());
            self.ranges.clear();
            self.ranges.resize(task.graph.patterns().len(), None);
            self.all.clear();
        }
    }

    pub(super) fn base(&self) -> Time {
        self.span.start
    }

    /// Where a line's runs lie in [`Self::all`].
    #[inline]
    pub(super) fn of(&mut self, graph: &Graph, lines: &Lines, line: PatternId) -> Range<u32> {
        match &self.ranges[line.index()] {
            Some(range) => range.clone(),
            None => self.list(graph, lines, line),
        }
    }

    #[cold]
    fn list(&mut self, graph: &Graph, lines: &Lines, line: PatternId) -> Range<u32> {
        let (pattern, timetable) = (&graph.patterns()[line.index()], graph.timetable());
        let (first, feed) = (self.all.len(), pattern.feed.index());
        if self.days[feed].is_empty() {
            let days = graph.days_between(self.span.start, self.span.end);
            self.days[feed] = days.map(|day| (day, graph.day_start(pattern.feed, day))).collect();
        }
        let last_call = graph.calls(line).len() - 1;
        for &(day, day_start) in &self.days[feed] {
            for run in &pattern.runs {
                let start = day_start + Time::from(run.start);
                let takes = timetable.times[run.timing as usize + last_call].arrive;
                if start < self.span.end
                    && start + Time::from(takes) >= self.span.start
                    && timetable.services[run.service.index()].runs_on(day)
                {
                    self.all.push(self.run(
                        lines,
                        (run.trip, day, start),
                        (run.timing, last_call + 1),
                    ));
                }
            }
        }
        if lines.direction == Direction::Arrive {
            self.all[first..].reverse();
        }
        self.ranges[line.index()].insert(first as u32..self.all.len() as u32).clone()
    }

    fn run(
        &self,
        lines: &Lines,
        (trip, day, start): (TripId, Day, Time),
        times: (u32, usize),
    ) -> Run {
        let start = (lines.direction.sign() * (start - self.base())) as i32;
        Run { start, timing: lines.timing(times.0, times.1), trip, day }
    }

    /// The run on `day` of a trip that has one departure.
    pub(super) fn single(&self, graph: &Graph, lines: &Lines, id: TripId, day: Day) -> Run {
        let timetable = graph.timetable();
        let (trip, feed): (_, FeedId) = (timetable.trip(id), timetable.route_of(id).feed);
        let known = self.days[feed.index()].iter().find(|known| known.0 == day);
        let day_start = known.map_or_else(|| graph.day_start(feed, day), |known| known.1);
        let start = day_start + Time::from(trip.departures[0].start);
        self.run(lines, (id, day, start), (trip.timing, timetable.calls_of(id).len()))
    }
}
