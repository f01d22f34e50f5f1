//! The runs of each line on the days around a query, in the order in which a search meets them.
//! A line's are listed when first asked for, and kept for the next query of the same day.

use std::ops::Range;

use wayweave_core::{CallTime, Day, FeedId, Graph, PatternId, Time, TripId};

use crate::index::{Boarding, Lines};
use crate::{Direction, Index};

const DAY: Time = 86_400;

/// One departure of a trip on one day.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    /// When it leaves its first stop: seconds after [`Runs::base`], mirrored when going backwards.
    pub(crate) start: i32,
    /// Where its calls begin in [`Lines::times`].
    pub(crate) timing: u32,
    pub(crate) trip: TripId,
    pub(crate) day: Day,
}

#[derive(Default)]
pub(crate) struct Runs {
    serial: u64,
    span: Range<Time>,
    /// By feed: its service days that touch the span, and when they start.
    days: Vec<Vec<(Day, Time)>>,
    /// By line.
    listed: Vec<Listed>,
    pub(crate) all: Vec<Run>,
    /// The starts alone, which decide most boardings and stay in the cache.
    starts: Vec<i32>,
}

#[derive(Clone, Copy)]
struct Listed {
    first: u32,
    end: u32,
    /// Where the last look-up ended; the next is seldom far.
    hint: u32,
}

impl Listed {
    const NOT_YET: Self = Self { first: 1, end: 0, hint: 0 };
}

impl Runs {
    /// Makes sure that the list covers `reach` seconds on each side of `time`.
    pub(crate) fn cover(&mut self, graph: &Graph, index: &Index, time: Time, reach: i64) {
        if self.serial != index.serial
            || time - reach < self.span.start
            || time + reach >= self.span.end
        {
            let midnight = time.div_euclid(DAY) * DAY;
            (self.serial, self.span) = (index.serial, midnight - reach..midnight + DAY + reach);
            self.days.clear();
            self.days.resize(graph.timetable().feeds.len(), Vec::new());
            self.listed.clear();
            self.listed.resize(graph.patterns().len(), Listed::NOT_YET);
            self.all.clear();
            self.starts.clear();
        }
    }

    pub(crate) fn base(&self) -> Time {
        self.span.start
    }

    /// Where a line's runs lie in [`Self::all`].
    #[inline]
    pub(crate) fn of(&mut self, graph: &Graph, lines: &Lines, line: PatternId) -> Range<u32> {
        match self.listed[line.index()] {
            Listed { first, end, .. } if first <= end => first..end,
            _ => self.list(graph, lines, line),
        }
    }

    /// The first of `runs` that leaves from `boarding` at `ready` or after, on the runs' clock.
    #[inline]
    pub(crate) fn first_from(
        &mut self,
        runs: Range<u32>,
        boarding: &Boarding,
        times: &[CallTime],
        ready: i32,
    ) -> Option<u32> {
        let [least, most] = boarding.after_start;
        let starts = &self.starts[runs.start as usize..runs.end as usize];
        let is_gone = |start: &i32| start + most < ready;
        if starts.last().is_none_or(is_gone) {
            return None;
        }
        let hint = &mut self.listed[boarding.line.index()].hint;
        let mut nth = (*hint as usize).min(starts.len() - 1);
        if is_gone(&starts[nth]) || nth > 0 && !is_gone(&starts[nth - 1]) {
            nth = starts.partition_point(is_gone);
            *hint = nth as u32;
        }
        (runs.start + nth as u32..runs.end).find(|&run| {
            self.starts[run as usize] + least >= ready
                || self.leaves(run, boarding.position, times) >= ready
        })
    }

    /// A time before which a run does not leave from `boarding`.
    #[inline]
    pub(crate) fn leaves_at_earliest(&self, run: u32, boarding: &Boarding) -> i32 {
        self.starts[run as usize] + boarding.after_start[0]
    }

    #[inline]
    pub(crate) fn leaves(&self, run: u32, position: u32, times: &[CallTime]) -> i32 {
        let run = &self.all[run as usize];
        run.start + times[(run.timing + position) as usize].depart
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
        self.starts.extend(self.all[first..].iter().map(|run| run.start));
        let (first, end) = (first as u32, self.all.len() as u32);
        self.listed[line.index()] = Listed { first, end, hint: 0 };
        first..end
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
    pub(crate) fn single(&self, graph: &Graph, lines: &Lines, id: TripId, day: Day) -> Run {
        let timetable = graph.timetable();
        let (trip, feed): (_, FeedId) = (timetable.trip(id), timetable.route_of(id).feed);
        let known = self.days[feed.index()].iter().find(|known| known.0 == day);
        let day_start = known.map_or_else(|| graph.day_start(feed, day), |known| known.1);
        let start = day_start + Time::from(trip.departures[0].start);
        self.run(lines, (id, day, start), (trip.timing, timetable.calls_of(id).len()))
    }
}
