//! Two rules are dear to enforce and seldom matter: that a vehicle leg does not end where it began,
//! and forbidden transfers. A search ignores them, and runs again with those that its answer broke.
//! An answer that is best among more journeys than the rules allow, and breaks none, is exact.

use wayweave_core::{Mode, PlaceId, Transfer, TransferKind};

use crate::{Itinerary, Leg, Spot, Way, searcher::Task};

/// After this many forbidden transfers have come up one by one, all are enforced.
const MOST_LISTED: usize = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Strictness {
    pub(super) beginnings: bool,
    all_transfers: bool,
    transfers: Vec<[PlaceId; 2]>,
}

impl Strictness {
    pub(super) const FULL: Self =
        Self { beginnings: true, all_transfers: true, transfers: Vec::new() };

    /// Whether this forbidding rule is in force.
    #[inline]
    pub(super) fn enforces(&self, rule: &Transfer) -> bool {
        self.all_transfers || self.transfers.contains(&[rule.from, rule.to])
    }

    /// Sweeps never end a leg where it began, so without that rule in force a pass may find what
    /// one in the other direction cannot. Puts it in force, and tells whether it was not.
    pub(super) fn enforce_beginnings(&mut self) -> bool {
        !std::mem::replace(&mut self.beginnings, true)
    }

    /// Puts in force whatever `journeys` break, and tells whether there was any.
    pub(super) fn tighten(&mut self, task: Task, journeys: &[Itinerary]) -> bool {
        let mut is_tighter = false;
        for legs in journeys.iter().map(|journey| &journey.legs) {
            let goes_nowhere = |leg: &Leg| {
                !leg.mode.is_scheduled() && task.goes_nowhere(leg.mode, leg.from, leg.to)
            };
            if !self.beginnings && legs.iter().any(goes_nowhere) {
                (self.beginnings, is_tighter) = (true, true);
            }
            let vehicles = legs.iter().filter(|leg| leg.mode != Mode::Walk);
            for (left, next) in vehicles.clone().zip(vehicles.skip(1)) {
                let rule = rule_between(task, left, next);
                let broken = rule
                    .filter(|rule| rule.kind == TransferKind::Forbidden && !self.enforces(rule));
                if let Some(rule) = broken {
                    self.transfers.push([rule.from, rule.to]);
                    is_tighter = true;
                }
            }
        }
        self.all_transfers |= self.transfers.len() > MOST_LISTED;
        is_tighter
    }
}

fn rule_between<'a>(task: Task<'a>, left: &Leg, next: &Leg) -> Option<&'a Transfer> {
    match (&left.way, left.to, &next.way, next.from) {
        (Way::Ride(before), Spot::Place(from), Way::Ride(after), Spot::Place(to)) => {
            task.graph.transfer((from, before.last()?.trip), (to, after.first()?.trip))
        }
        _ => None,
    }
}
