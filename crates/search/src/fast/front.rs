//! The journeys that a pass has found, and what they leave worth searching for.

use wayweave_core::NANOS;

use super::labels::{Arrival, Touch};
use crate::clock::NEVER;

/// What a pass looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// One earliest arrival.
    Time,
    /// The same, after reaching all that lies on any journey that ties with it.
    TimeAndTies,
    /// The Pareto set of arrival and vehicles, and all that lies on its ties.
    Vehicles,
    /// The least effort within the limits.
    Effort,
}

impl Aim {
    pub(super) fn counts_vehicles(self) -> bool {
        matches!(self, Self::Vehicles | Self::Effort)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Finish {
    pub(super) arrival: Arrival,
    pub(super) at: Touch,
}

pub(super) struct Front {
    aim: Aim,
    /// None beats another, and the newest is last.
    pub(super) finishes: Vec<Finish>,
    /// By vehicles, the last standing for any more: the latest arrival of use.
    limits: Vec<i64>,
    /// No journey through the core has fewer vehicles than this.
    fewest: usize,
    pub(super) most_effort: i64,
}

impl Front {
    pub(super) fn new(aim: Aim, limit: i64, most_vehicles: Option<u32>, fewest: usize) -> Self {
        let mut limits = vec![limit; most_vehicles.unwrap_or(1) as usize + 1];
        limits.extend(most_vehicles.map(|_| -NEVER));
        Self { aim, finishes: Vec::new(), limits, fewest, most_effort: NEVER }
    }

    /// The latest arrival of use to a label with so many vehicles.
    #[inline]
    pub(super) fn limit(&self, vehicles: u32) -> i64 {
        self.limits[(vehicles as usize).max(self.fewest).min(self.limits.len() - 1)]
    }

    /// Whether an arrival could be kept.
    #[inline]
    pub(super) fn wants(&self, time: i64, vehicles: u32) -> bool {
        time <= self.limits[(vehicles as usize).min(self.limits.len() - 1)]
    }

    pub(super) fn add(&mut self, finish: Finish) {
        let beats = |a: &Arrival, b: &Arrival| match self.aim {
            Aim::Time | Aim::TimeAndTies => (a.time, a.vehicles) <= (b.time, b.vehicles),
            Aim::Vehicles => a.time <= b.time && a.vehicles <= b.vehicles,
            Aim::Effort => a.effort <= b.effort,
        };
        let new = finish.arrival;
        if !self.wants(new.time, new.vehicles)
            || self.finishes.iter().any(|old| beats(&old.arrival, &new))
        {
            return;
        }
        self.finishes.retain(|old| !beats(&new, &old.arrival));
        self.finishes.push(finish);
        match self.aim {
            Aim::Time => self.lower(0, new.time - NANOS),
            Aim::TimeAndTies => self.lower(0, new.time),
            Aim::Vehicles => self.lower(new.vehicles, new.time),
            Aim::Effort => self.most_effort = new.effort,
        }
    }

    /// Nothing later than `limit` is of use with this many vehicles or more.
    pub(super) fn lower(&mut self, vehicles: u32, limit: i64) {
        let (vehicles, last) = (vehicles as usize, self.limits[self.limits.len() - 1]);
        self.limits.resize(self.limits.len().max(vehicles + 1), last);
        self.limits[vehicles..].iter_mut().for_each(|known| *known = limit.min(*known));
    }
}
