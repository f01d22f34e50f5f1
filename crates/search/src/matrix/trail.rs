//! The history of a batch, from which each cell's legs can be read.
//!
//! Whenever some lanes begin a leg, their times and tags are copied here, and they go on with the
//! number of that copy as their tag. The chain of tags behind a time is its journey.

use wayweave_core::{Mode, Seconds, StopPosition};

use super::lanes::{LANES, Lane, SecondLanes, Tags, Traced};
use crate::base::Link;

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A street leg begins, `delay` after the last leg has ended.
    Street { mode: Mode, delay: Seconds },
    /// A run is boarded.
    Ride { mode: Mode, position: StopPosition, leaves: Seconds },
    /// A change with a time of its own is made, by a walk of so many seconds or by no leg.
    Change { walk: Option<Seconds> },
}

pub(super) struct Trail {
    events: Vec<(Event, SecondLanes<Traced>)>,
    /// The time between the end of a street leg and being ready to board.
    board_slack: Seconds,
}

impl Trail {
    pub(super) fn new(board_slack: Seconds) -> Self {
        Self { events: Vec::new(), board_slack }
    }

    pub(super) fn clear(&mut self) {
        self.events.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.events.len()
    }

    /// The tags that the next event will give.
    #[inline(always)]
    pub(super) fn next_tags<T: Tags>(&self) -> T {
        T::all(self.events.len() as u32)
    }

    /// Records an event after these times.
    #[inline(always)]
    pub(super) fn push<T: Tags>(&mut self, event: Event, before: &SecondLanes<T>) {
        if let Some(tags) = before.tags.traced() {
            self.events.push((event, before.tagged(*tags)));
        }
    }

    /// The same, and it gives the times as they go on.
    #[inline(always)]
    pub(super) fn record<T: Tags>(
        &mut self,
        event: Event,
        before: &SecondLanes<T>,
    ) -> SecondLanes<T> {
        let after = before.tagged(self.next_tags());
        self.push(event, before);
        after
    }

    /// Moves those who have boarded onto a later run of the same pattern, which `leaves` each position then.
    pub(super) fn board_later<T: Tags>(
        &mut self,
        aboard: &mut SecondLanes<T>,
        leaves: impl Fn(StopPosition) -> Seconds,
    ) {
        let Some(&Traced(old)) = aboard.tags.traced() else { return };
        for first in (0..LANES).filter(|&lane| !old[..lane].contains(&old[lane])) {
            if let Some(&(Event::Ride { mode, position, leaves: left }, ready)) =
                self.events.get(old[first] as usize)
                && left != leaves(position)
            {
                let later = self.next_tags();
                (0..LANES).for_each(|lane| aboard.tags.take(lane, &later, old[lane] == old[first]));
                self.events.push((Event::Ride { mode, position, leaves: leaves(position) }, ready));
            }
        }
    }

    /// When the leg of an event begins in one lane.
    #[inline]
    pub(super) fn begins(&self, event: usize, lane: Lane) -> Seconds {
        match &self.events[event] {
            (Event::Street { delay, .. }, before) => before.get(lane) + *delay,
            (Event::Ride { leaves, .. }, _) => *leaves,
            (Event::Change { .. }, before) => before.get(lane),
        }
    }

    pub(super) fn link(&self, event: usize, lane: Lane) -> Link<usize> {
        let (kind, times) = &self.events[event];
        let (before, ended) = (times.tags.0[lane.0] as usize, times.get(lane));
        let took = self.events.get(before).map(|(earlier, _)| {
            let began = self.begins(before, lane);
            match (earlier, kind) {
                (Event::Street { .. }, Event::Ride { .. }) => ended - self.board_slack - began,
                // The walk of a timed transfer is shortened to fit.
                (Event::Change { walk }, _) => {
                    walk.unwrap_or_default().min(self.begins(event, lane) - began)
                }
                _ => ended - began,
            }
        });
        let mode = match *kind {
            Event::Street { mode, .. } | Event::Ride { mode, .. } => Some(mode),
            Event::Change { walk } => walk.map(|_| Mode::Walk),
        };
        Link { before: took.map(|took| (before, took)), mode }
    }
}
