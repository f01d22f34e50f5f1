//! A pass with no destination, for the rows of a matrix.

use wayweave_core::{Mode, Site, rules};

use super::front::Aim;
use super::pass::{Orders, Pass, Purpose, Setting};
use super::{Workspace, strictness::Strictness};
use crate::clock::{NEVER, nanos};

use crate::{Direction, searcher::Task};

/// The labels that such a pass left in the core.
pub(crate) struct Flood<'a>(Pass<'a>);

/// The labels of one lane from which a journey may end.
pub(crate) struct LastLegs<'a> {
    pass: &'a Pass<'a>,
    first_slot: u32,
}

impl Workspace {
    /// Searches from the first waypoint of `task` to everywhere; the second has no stops.
    pub(crate) fn flood<'a>(&'a mut self, task: Task<'a>) -> Flood<'a> {
        static STRICTNESS: Strictness = Strictness::FULL;
        let direction = Direction::Depart;
        self.ends.open(task, &mut self.climber, true);
        self.ends.prepare(task, &mut self.climber, direction);
        let span = [0, nanos(task.horizon())];
        let orders =
            Orders { direction, aim: Aim::Time, span, most_vehicles: None, corridor: None };
        let setting = Setting { task, ends: &self.ends, strictness: &STRICTNESS };
        let mut pass = Pass::new(setting, orders, &mut self.memories[0]);
        // Only a time limit makes a pass fail, and a matrix sets none.
        pass.run(0).unwrap_or_default();
        Flood(pass)
    }
}

impl Flood<'_> {
    pub(crate) fn last_legs(&self, mode: Mode) -> impl Iterator<Item = LastLegs<'_>> {
        let lanes = self.0.lanes.iter().filter(move |lane| {
            matches!(lane.purpose, Purpose::Street(own, _) if own == mode)
                && rules::may_end(mode, Site::Destination)
                && self.0.may_finish(lane.stage)
        });
        lanes.map(|lane| LastLegs { pass: &self.0, first_slot: lane.first_slot })
    }
}

impl LastLegs<'_> {
    /// The earliest time at a core vertex, or [`NEVER`].
    #[inline]
    pub(crate) fn earliest(&self, vertex: u32) -> i64 {
        let (labels, slot) = (&self.pass.memory.labels, self.first_slot + vertex);
        labels.bag(slot).map(|(time, _)| time).fold(labels.times[slot as usize], i64::min)
    }

    /// The same among the labels that have moved for at most `moved`, in a lane with a cap.
    #[inline]
    pub(crate) fn earliest_within(&self, vertex: u32, moved: i64) -> i64 {
        let labels = &self.pass.memory.labels;
        let bag = labels.bag(self.first_slot + vertex);
        let within =
            bag.filter(|&(time, step)| time - labels.steps[step as usize].from.time <= moved);
        within.map(|(time, _)| time).fold(NEVER, i64::min)
    }
}
