//! A time in each lane for each place.

use typed_index_collections::{TiVec, ti_vec};
use wayweave_core::{PlaceId, Seconds};

use crate::matrix::flags::Flags;
use crate::matrix::lanes::{SecondLanes, Tags};

/// A place that has not been reached holds a *ceiling*, which is later than any time of use. No
/// time past the ceiling is therefore ever new, and the rounds stop there.
pub(super) struct PlaceTimes<T> {
    pub(super) times: TiVec<PlaceId, SecondLanes<T>>,
    is_new: Flags<PlaceId>,
    was_new: Flags<PlaceId>,
    ceiling: SecondLanes<T>,
}

impl<T: Tags> PlaceTimes<T> {
    pub(super) fn new(places: usize, ceiling: Seconds) -> Self {
        let ceiling = SecondLanes::all(ceiling);
        Self {
            times: ti_vec![ceiling; places],
            is_new: Flags::new(places),
            was_new: Flags::new(places),
            ceiling,
        }
    }

    pub(super) fn reset(&mut self) {
        self.was_new.add_all(&self.is_new);
        self.was_new.iter().for_each(|place| self.times[place] = self.ceiling);
        self.was_new.clear();
        self.is_new.clear();
    }

    /// Lowers each lane of a place to `time` after that of `from`, and tells whether any was lowered.
    #[inline(always)]
    pub(super) fn relax(&mut self, place: PlaceId, from: &SecondLanes<T>, time: Seconds) -> bool {
        let is_lowered = self.times[place].relax(from, time);
        self.is_new.add_if(place, is_lowered);
        is_lowered
    }

    /// The lowest place whose times are new, given that none is below `floor`. They are then no longer new.
    #[inline(always)]
    pub(super) fn pop_new(&mut self, floor: PlaceId) -> Option<PlaceId> {
        self.is_new.pop_lowest(floor).inspect(|&place| self.was_new.add_if(place, true))
    }

    /// The places whose times are new.
    pub(super) fn new_places(&self) -> impl Iterator<Item = PlaceId> {
        self.is_new.iter()
    }
}
