//! Labels, and when one beats another.
//!
//! A label is a time and a [`Step`], which holds all that stays the same along a leg. Most labels
//! are *plain*: nothing but time tells them apart, so a slot keeps only the earliest. The others
//! (counted vehicles, caps, transfer rules, where the leg began) share a Pareto bag.

use wayweave_core::{Mode, PlaceId};

use crate::changes::Alighting;
use crate::clock::NEVER;

pub(super) const NONE: u32 = u32::MAX;

/// Where a street leg begins, passes or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Touch {
    /// A waypoint, counted in the order of travel, and one of its joins.
    Waypoint(u8, u32),
    Place(PlaceId),
}

/// What begins with a step.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Street(Mode, Touch),
    /// The rest of a street leg, from a via.
    Via(Touch),
    /// The ride with this index.
    Ride(u32),
    /// The change that this transfer rule offers, with a walk or not.
    Ruled(u32, bool),
    /// Staying at a stop, as an empty walk or not.
    Stay(PlaceId, bool),
}

/// The traveller between two legs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    /// The step of the leg just ended.
    pub(super) step: u32,
    /// If that was a ride, the position at which it was left.
    pub(super) left_at: u32,
    pub(super) time: i64,
    /// Time spent moving, with walking counted many times over.
    pub(super) effort: i64,
    pub(super) vehicles: u32,
    /// The index of the last alighting, if a transfer rule may ask.
    pub(super) alighting: u32,
}

impl Arrival {
    pub(super) const fn start(time: i64) -> Self {
        Self { step: NONE, left_at: 0, time, effort: 0, vehicles: 0, alighting: NONE }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) kind: Kind,
    /// How the traveller came here, with the time at which this leg begins to move.
    pub(super) from: Arrival,
    /// Its labels are plain from this time on.
    pub(super) plain_from: i64,
    /// A name for where the leg began, if it may not end there.
    pub(super) began: u32,
}

/// What tells labels apart in one slot.
#[derive(Clone, Copy)]
pub(super) struct Weighing {
    pub(super) vehicles: bool,
    /// The effort of a nanosecond here, if effort counts.
    pub(super) effort: Option<i64>,
    pub(super) is_capped: bool,
}

#[derive(Clone, Copy)]
struct Member {
    time: i64,
    step: u32,
    next: u32,
}

#[derive(Default)]
pub(super) struct Labels {
    /// By slot: the time of its plain label.
    pub(super) times: Vec<i64>,
    /// By slot: the first member of its bag.
    bags: Vec<u32>,
    members: Vec<Member>,
    slots_in_use: usize,
    pub(super) steps: Vec<Step>,
    pub(super) alightings: Vec<Alighting>,
}

impl Labels {
    /// Forgets everything, given every slot that has had a label.
    pub(super) fn reset(&mut self, used: impl Iterator<Item = u32>) {
        for slot in used {
            self.times[slot as usize] = NEVER;
            if !self.members.is_empty() {
                self.bags[slot as usize] = NONE;
            }
        }
        self.members.clear();
        self.steps.clear();
        self.alightings.clear();
        self.slots_in_use = 0;
    }

    /// The first of `count` empty slots.
    pub(super) fn claim(&mut self, count: usize) -> u32 {
        let first = self.slots_in_use;
        self.slots_in_use += count;
        if self.times.len() < self.slots_in_use {
            self.times.resize(self.slots_in_use, NEVER);
            self.bags.resize(self.slots_in_use, NONE);
        }
        first as u32
    }

    #[inline]
    pub(super) fn add_step(&mut self, step: Step) -> u32 {
        self.steps.push(step);
        self.steps.len() as u32 - 1
    }

    /// The time and step of each label in a slot's bag.
    #[inline]
    pub(super) fn bag(&self, slot: u32) -> impl Iterator<Item = (i64, u32)> {
        let first = self.members.get(self.bags[slot as usize] as usize);
        let members = std::iter::successors(first, |member| self.members.get(member.next as usize));
        members.map(|member| (member.time, member.step))
    }

    /// Whether the first label leaves open every way on that the second does, but for where it began.
    #[inline]
    fn beats(&self, (time, a): (i64, &Step), (other, b): (i64, &Step), by: Weighing) -> bool {
        let (moved, other_moved) = (time - a.from.time, other - b.from.time);
        let alighting = |step: &Step| self.alightings.get(step.from.alighting as usize);
        time <= other
            && (!by.vehicles || a.from.vehicles <= b.from.vehicles)
            && (!by.is_capped || moved <= other_moved)
            && by
                .effort
                .is_none_or(|k| a.from.effort + k * moved <= b.from.effort + k * other_moved)
            && alighting(a).is_none_or(|mine| {
                mine.binds_until <= other || alighting(b).is_some_and(|it| mine.is_as_good_as(it))
            })
    }

    /// Puts a label that is not plain in its slot's bag, unless it is beaten there. Of two labels
    /// whose legs began at different places, one may end anywhere, so together they beat a third.
    pub(super) fn admit(&mut self, slot: u32, time: i64, id: u32, by: Weighing) -> bool {
        let step = &self.steps[id as usize];
        let mut other_beginning = NONE;
        let (mut at, mut before) = (self.bags[slot as usize], NONE);
        while let Some(&member) = self.members.get(at as usize) {
            let old = &self.steps[member.step as usize];
            if self.beats((member.time, old), (time, step), by) {
                if old.began == step.began
                    || (other_beginning != NONE && other_beginning != old.began)
                {
                    return false;
                }
                other_beginning = old.began;
            } else if old.began == step.began && self.beats((time, step), (member.time, old), by) {
                // Whatever beats the new label later on beats this one too.
                match self.members.get_mut(before as usize) {
                    Some(before) => before.next = member.next,
                    None => self.bags[slot as usize] = member.next,
                }
                at = member.next;
                continue;
            }
            (before, at) = (at, member.next);
        }
        let next = std::mem::replace(&mut self.bags[slot as usize], self.members.len() as u32);
        self.members.push(Member { time, step: id, next });
        true
    }
}
