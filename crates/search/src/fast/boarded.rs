//! The rides of a pass, and for each line the boardings that no other beats. A boarding covers all
//! later runs of its line from its position on.

use rustc_hash::FxHashMap;
use wayweave_core::{Day, PatternId, TripId};

use super::labels::NONE;
use super::pass::Stage;
use super::runs::Run;

/// One run, from the position where it is boarded or stayed on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ride {
    pub(super) line: PatternId,
    pub(super) run: Run,
    pub(super) position: u32,
    /// The stage before it.
    pub(super) stage: Stage,
    /// Whether it and the trips before it in the leg take bikes.
    pub(super) takes_bike: bool,
    /// Whether the traveller stayed seated from the trip before.
    pub(super) is_seated: bool,
    /// The later runs that could be boarded in its place, and that no other boarding covers.
    pub(super) later: [u32; 2],
    /// The last position that no other boarding covers.
    pub(super) until: u32,
    /// The vias passed as far as it has been scanned.
    pub(super) vias: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Boarded {
    /// An index into all runs.
    pub(super) run: u32,
    pub(super) position: u32,
    pub(super) vehicles: u32,
    pub(super) next: u32,
    /// The effort, less that of riding from the line's first stop.
    pub(super) effort: i64,
}

#[derive(Default)]
pub(super) struct Rides {
    pub(super) all: Vec<Ride>,
    /// By stage: where its lines begin in `latest`.
    stages: Vec<u32>,
    /// By stage and line: the last of its boardings that nothing beats.
    latest: Vec<u32>,
    in_use: usize,
    touched: Vec<u32>,
    boarded: Vec<Boarded>,
    /// The least effort with which each run has been stayed on.
    pub(super) seated: FxHashMap<(Stage, bool, u32, TripId, Day), i64>,
}

impl Rides {
    pub(super) fn reset(&mut self, stages: usize) {
        self.touched.drain(..).for_each(|slot| self.latest[slot as usize] = NONE);
        self.stages.clear();
        self.stages.resize(stages, NONE);
        self.in_use = 0;
        self.all.clear();
        self.boarded.clear();
        self.seated.clear();
    }

    #[inline]
    pub(super) fn first_slot(&mut self, stage: usize, lines: usize) -> usize {
        if self.stages[stage] == NONE {
            self.stages[stage] = self.in_use as u32;
            self.in_use += lines;
            self.latest.resize(self.latest.len().max(self.in_use), NONE);
        }
        self.stages[stage] as usize
    }

    /// The first run that is covered at `new`'s position by a boarding that cost no more.
    #[inline]
    pub(super) fn covered_from(&self, slot: usize, new: &Boarded) -> u32 {
        let (mut at, mut first) = (self.latest[slot], new.run);
        while let Some(old) = self.boarded.get(at as usize) {
            if old.position <= new.position
                && old.vehicles <= new.vehicles
                && old.effort <= new.effort
            {
                first = first.min(old.run);
            }
            at = old.next;
        }
        first
    }

    /// Adds a boarding, drops those that it beats, and gives the position from which others cover it.
    pub(super) fn add(&mut self, slot: usize, new: Boarded) -> u32 {
        let (mut at, mut covered) = (self.latest[slot], NONE);
        if at == NONE {
            self.touched.push(slot as u32);
        }
        let mut before = self.boarded.len();
        self.latest[slot] = before as u32;
        self.boarded.push(Boarded { next: at, ..new });
        while let Some(&old) = self.boarded.get(at as usize) {
            let no_worse = |a: &Boarded, b: &Boarded| {
                a.run <= b.run && a.vehicles <= b.vehicles && a.effort <= b.effort
            };
            if no_worse(&old, &new) {
                covered = covered.min(old.position);
            }
            if no_worse(&new, &old) && new.position <= old.position {
                self.boarded[before].next = old.next;
            } else {
                before = at as usize;
            }
            at = old.next;
        }
        covered
    }
}
