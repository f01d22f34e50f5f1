//! Where legs may begin and end: the paper's mode-change predicate, χ.

use crate::direction::Direction;
use crate::mode::{Mode, scheduled};
use crate::places::{Site, Spot};

/// Whether a leg of `mode` may begin at `site`. A first leg may if either the origin, or the stop
/// that it is, allows it; own bikes and cars must also be at hand, as [`Past`] tells.
#[inline]
pub fn may_begin(mode: Mode, site: Site) -> bool {
    match mode {
        Mode::Walk => true,
        Mode::Bike | Mode::Taxi => matches!(site, Site::Origin | Site::Stop),
        Mode::SharedBike => site == Site::BikeStation,
        Mode::Car => site == Site::Origin,
        scheduled!() => site == Site::Stop,
    }
}

/// Whether a leg of `mode` may end at `site`. With live data, the [`Fleet`](crate::Fleet) of a shared
/// vehicle decides where it begins and ends.
#[inline]
pub fn may_end(mode: Mode, site: Site) -> bool {
    match mode {
        Mode::Walk => true,
        Mode::Bike | Mode::Taxi => matches!(site, Site::Destination | Site::Stop),
        Mode::SharedBike => site == Site::BikeStation,
        Mode::Car => matches!(site, Site::Destination | Site::ParkRide),
        scheduled!() => site == Site::Stop,
    }
}

/// Whether a search in `direction` may enter a leg of `mode` at `site`. Backwards, that is where it ends.
#[inline]
pub fn may_enter(direction: Direction, mode: Mode, site: Site) -> bool {
    match direction {
        Direction::Forward => may_begin(mode, site),
        Direction::Backward => may_end(mode, site),
    }
}

/// Whether a search in `direction` may leave a leg of `mode` at `site`.
#[inline]
pub fn may_leave(direction: Direction, mode: Mode, site: Site) -> bool {
    may_enter(direction.opposite(), mode, site)
}

/// Whether a leg is a bike, car or taxi ride that ends where it began, which is not allowed.
/// A leg from a position back to that position passes a via, and so is a real ride.
#[inline]
pub fn goes_nowhere(mode: Mode, from: Spot, to: Spot) -> bool {
    from == to && mode.is_street_vehicle() && matches!(from, Spot::Place(_))
}

/// What the legs so far mean for the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Past {
    /// The mode of the last leg, or `None` before the first.
    pub last: Option<Mode>,
    /// Whether the own bike is still along.
    pub has_bike: bool,
    /// Whether a shared vehicle may be left at a stop or at the destination.
    pub is_dockless: bool,
}

impl Past {
    /// Before the first leg.
    pub const START: Self = Self { last: None, has_bike: true, is_dockless: false };

    /// The past after a leg of `mode`, if one could follow at some kind of place.
    /// `takes_bike` tells whether a scheduled leg takes the own bike.
    pub fn then(self, mode: Mode, takes_bike: bool) -> Option<Self> {
        let meets = match self.last {
            None => [Site::Origin, Site::Stop].iter().any(|&site| may_begin(mode, site)),
            Some(last) if last == mode && !mode.is_scheduled() => false,
            Some(last) => [Site::Stop, Site::BikeStation, Site::ParkRide]
                .iter()
                .any(|&site| self.may_end(last, site) && may_begin(mode, site)),
        };
        let keeps_bike =
            matches!(mode, Mode::Walk | Mode::Bike) || (mode.is_scheduled() && takes_bike);
        let next = Self { last: Some(mode), has_bike: self.has_bike && keeps_bike, ..self };
        (meets && (mode != Mode::Bike || self.has_bike)).then_some(next)
    }

    /// Whether a journey could end after these legs, at some kind of destination.
    pub fn may_finish(self) -> bool {
        self.last
            .is_some_and(|last| may_end(last, Site::Destination) || self.may_end(last, Site::Stop))
    }

    fn may_end(self, mode: Mode, site: Site) -> bool {
        may_end(mode, site) || (self.is_dockless && mode == Mode::SharedBike && site == Site::Stop)
    }
}
