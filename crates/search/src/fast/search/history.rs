//! The legs behind a label and their times, read from its steps with no street unpacked.

use wayweave_core::{Mode, Nanos, Seconds};

use super::progress::Transit;
use super::setup::Setup;
use crate::base::Link;
use crate::context::QueryContext;
use crate::fast::store::labels::Labels;
use crate::fast::store::step::{LegPoint, RideId, Step, StepId, StepKind};
use crate::index::Index;

/// What a search with no via has left behind.
pub(crate) struct History<'a> {
    context: &'a QueryContext<'a>,
    index: &'a Index,
    board_slack: Nanos,
    pub(in crate::fast) labels: &'a Labels,
    transit: Transit<'a>,
}

impl<'a> History<'a> {
    pub(in crate::fast) fn new<C>(
        setup: &Setup<'a, C>,
        labels: &'a Labels,
        transit: Transit<'a>,
    ) -> Self {
        Self {
            context: setup.context,
            index: setup.index,
            board_slack: setup.board_slack,
            labels,
            transit,
        }
    }

    pub(crate) fn step_count(&self) -> usize {
        self.labels.steps.len()
    }

    /// When the leg of a step begins, with any time to rent or to wait for a taxi.
    pub(crate) fn begins(&self, id: StepId) -> Seconds {
        let (step, query) = (&self.labels.steps[id], self.context.query);
        match step.kind {
            StepKind::Ride(ride) => self.leaves(ride),
            StepKind::Street { mode, from, .. } => {
                let site = match from {
                    LegPoint::Place(place) => self.context.rentals.site(place),
                    LegPoint::Waypoint(..) => wayweave_core::Site::source(query.direction),
                };
                step.from.time.ceil_seconds()
                    - query.traveller.time_to_enter(query.direction, mode, site)
            }
            StepKind::Via(_) | StepKind::Transfer { .. } | StepKind::Stay { .. } => {
                step.from.time.ceil_seconds()
            }
        }
    }

    pub(crate) fn link(&self, id: StepId) -> Link<StepId> {
        let step = &self.labels.steps[id];
        let mode = match step.kind {
            StepKind::Street { mode, .. } => Some(mode),
            StepKind::Ride(ride) => {
                Some(&self.transit.rides.all[ride]).filter(|it| !it.is_in_seat).map(|it| it.mode)
            }
            StepKind::Transfer { is_walk, .. } | StepKind::Stay { is_walk, .. } => {
                is_walk.then_some(Mode::Walk)
            }
            StepKind::Via(_) => None,
        };
        Link { before: step.from.step.map(|before| (before, self.took(before, id))), mode }
    }

    fn leaves(&self, ride: RideId) -> Seconds {
        let ride = &self.transit.rides.all[ride];
        self.transit.timetable.times(ride.run).departure(ride.position)
    }

    /// The seconds of the leg of the step `id`, which `next` follows.
    fn took(&self, id: StepId, next: StepId) -> Seconds {
        let (step, Step { kind: next_kind, from: after, .. }) =
            (&self.labels.steps[id], &self.labels.steps[next]);
        match (step.kind, *next_kind) {
            (StepKind::Ride(_), StepKind::Ride(onward))
                if self.transit.rides.all[onward].is_in_seat =>
            {
                self.begins(next) - self.begins(id)
            }
            (StepKind::Ride(ride), _) => {
                self.transit
                    .timetable
                    .times(self.transit.rides.all[ride].run)
                    .arrival(after.left_at)
                    - self.begins(id)
            }
            (StepKind::Street { .. }, StepKind::Ride(_)) => {
                (after.time - self.board_slack).ceil_seconds() - self.begins(id)
            }
            (StepKind::Street { .. }, _) => self.begins(next) - self.begins(id),
            (StepKind::Transfer { rule, is_walk: true }, _) => {
                let offer =
                    self.index.offer(self.context.graph, self.context.query.traveller, rule);
                // The walk of a timed transfer is shortened to fit.
                offer.map_or(Seconds::ZERO, |it| {
                    it.walk.min(self.begins(next) - self.begins(id) + it.takes)
                })
            }
            (StepKind::Transfer { .. } | StepKind::Stay { .. } | StepKind::Via(_), _) => {
                Seconds::ZERO
            }
        }
    }
}
