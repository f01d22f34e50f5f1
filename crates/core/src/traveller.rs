//! What a query may vary: speeds (the paper's λ), extra times, caps and exclusions.

use crate::costs::Costs;
use crate::direction::Direction;
use crate::graph::Graph;
use crate::ids::{PlaceId, RouteId, TripId};
use crate::mode::{Mode, ModeSet, Network, scheduled};
use crate::places::{Site, Stop};
use crate::stated::Stated;
use crate::timetable::Permission;
use crate::units::{Nanos, Pace, Seconds};

/// One traveller's speeds and preferences. Times are in seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Traveller {
    /// Walking speed in km/h.
    pub walk_speed: f64,
    /// Speed on one's own bike in km/h.
    pub bike_speed: f64,
    /// Speed on a shared bike in km/h.
    pub shared_bike_speed: f64,
    /// The factor on all driving times.
    pub congestion: f64,
    /// The time needed before each boarding.
    pub transfer_time: u32,
    /// The wait for a taxi.
    pub taxi_wait: u32,
    /// The time to rent a bike.
    pub rent_time: u32,
    /// The time to return a bike.
    pub return_time: u32,
    /// The time to park at a park-and-ride site.
    pub park_time: u32,
    /// The modes that take bikes on trips that do not say.
    pub bikes_on: ModeSet,
    /// The longest journey, counted from the time asked.
    pub max_duration: u32,
    /// The cap on the moving time of each walk.
    pub max_walk: Option<u32>,
    /// The cap on the moving time of each bike leg.
    pub max_bike: Option<u32>,
    /// The cap on the moving time of each car or taxi leg.
    pub max_drive: Option<u32>,
    /// The cap on the moving time of each street leg before the first scheduled leg.
    pub max_access: Option<u32>,
    /// The cap on the moving time of each street leg after the last scheduled leg.
    pub max_egress: Option<u32>,
    /// The weights, if the journey of least cost is wanted and not the quickest.
    pub costs: Option<Costs>,
    /// Whether steps, and all that is marked inaccessible, are out.
    pub wheelchair: bool,
    /// Whether only trips that take bikes are ridden, with a bike or without.
    pub bike_carriage: bool,
    /// Routes not to ride.
    pub avoid_routes: Vec<RouteId>,
    /// Stops not to get on or off at.
    pub avoid_stops: Vec<PlaceId>,
}

impl Default for Traveller {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Traveller {
    /// The traveller of a query with no options.
    pub const DEFAULT: Self = Self {
        walk_speed: 4.8,
        bike_speed: 16.0,
        shared_bike_speed: 14.0,
        congestion: 1.0,
        transfer_time: 60,
        taxi_wait: 180,
        rent_time: 60,
        return_time: 30,
        park_time: 120,
        bikes_on: ModeSet::of(&[Mode::Metro, Mode::Rail, Mode::Ferry]),
        max_duration: 86_400,
        max_walk: None,
        max_bike: None,
        max_drive: None,
        max_access: None,
        max_egress: None,
        costs: None,
        wheelchair: false,
        bike_carriage: false,
        avoid_routes: Vec::new(),
        avoid_stops: Vec::new(),
    };

    /// The speeds in km/h for which sums of time cannot overflow. Others count as the nearest of these.
    pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.1..=200.0;
    /// The same for [`Self::congestion`].
    pub const CONGESTIONS: std::ops::RangeInclusive<f64> = 0.1..=100.0;
    /// The most that any time here may be, in seconds: two weeks.
    pub const MAX_SECONDS: u32 = 14 * 86_400;

    /// One of the times above, as a search counts it.
    #[inline]
    pub(crate) fn seconds(seconds: u32) -> Seconds {
        Seconds(seconds.min(Self::MAX_SECONDS) as i32)
    }

    /// The longest time from the time asked to the journey's other end.
    pub fn horizon(&self) -> Seconds {
        Self::seconds(self.max_duration)
    }

    /// The network that a street mode moves on. Scheduled modes are reached on foot.
    #[inline]
    pub fn network(&self, mode: Mode) -> Network {
        match mode {
            Mode::Bike | Mode::SharedBike => Network::Bike,
            Mode::Car => Network::Car,
            Mode::Taxi => Network::Taxi,
            Mode::Walk | scheduled!() if self.wheelchair => Network::Wheelchair,
            Mode::Walk | scheduled!() => Network::Walk,
        }
    }

    /// How fast the traveller moves in a street mode. It is rounded down to whole nanoseconds, so
    /// that 14 km at 14 km/h is an hour and not a second more.
    pub fn pace(&self, mode: Mode) -> Pace {
        let within = |value: f64, range: std::ops::RangeInclusive<f64>| {
            value.max(*range.start()).min(*range.end())
        };
        // The small addend keeps a whole number whole where floating point falls just short of it.
        let whole = |nanos: f64| Nanos((nanos + 1e-6) as i64);
        let per_centimetre = |kmh| whole(36e6 / within(kmh, Self::SPEEDS));
        let on_foot = per_centimetre(self.walk_speed);
        let per_weight = match mode {
            Mode::Bike => per_centimetre(self.bike_speed),
            Mode::SharedBike => per_centimetre(self.shared_bike_speed),
            Mode::Car | Mode::Taxi => whole(1e6 * within(self.congestion, Self::CONGESTIONS)),
            Mode::Walk | scheduled!() => on_foot,
        };
        Pace { per_weight, per_gap: on_foot }
    }

    /// The cap on the moving time of a street leg, or [`Nanos::NEVER`] if there is none.
    #[inline]
    pub fn cap(&self, mode: Mode) -> Nanos {
        let cap = match mode {
            Mode::Walk => self.max_walk,
            Mode::Bike | Mode::SharedBike => self.max_bike,
            Mode::Car | Mode::Taxi => self.max_drive,
            scheduled!() => None,
        };
        cap.map_or(Nanos::NEVER, |cap| Self::seconds(cap).nanos())
    }

    /// The cap on the legs at the end of a journey where a search in `direction` starts: on its
    /// access going forwards, and on its egress going backwards.
    #[inline]
    pub fn end_cap(&self, direction: Direction) -> Nanos {
        let cap = direction.pick(self.max_access, self.max_egress);
        cap.map_or(Nanos::NEVER, |cap| Self::seconds(cap).nanos())
    }

    /// How long a shared vehicle may move that has so many metres left in its battery.
    pub fn range(&self, metres: f64) -> Seconds {
        let seconds = metres * 100.0 * self.pace(Mode::SharedBike).per_weight.0 as f64 / 1e9;
        // The pace is rounded down, which must not cost a whole range its last second.
        Seconds((seconds + 0.01) as i32).min(Seconds::NEVER)
    }

    /// The penalty of a whole leg. It is zero unless the least cost is wanted.
    pub fn penalty(&self, mode: Mode, duration: Seconds) -> Nanos {
        self.costs.map_or(Nanos::ZERO, |costs| costs.of_leg(mode, duration))
    }

    /// The extra time before a street leg moves.
    #[inline]
    pub fn time_before(&self, mode: Mode) -> Seconds {
        match mode {
            Mode::Taxi => Self::seconds(self.taxi_wait),
            Mode::SharedBike => Self::seconds(self.rent_time),
            Mode::Walk | Mode::Bike | Mode::Car | scheduled!() => Seconds::ZERO,
        }
    }

    /// The extra time after a street leg comes to `site`.
    #[inline]
    pub fn time_after(&self, mode: Mode, site: Site) -> Seconds {
        match mode {
            Mode::SharedBike => Self::seconds(self.return_time),
            Mode::Car if site == Site::ParkRide => Self::seconds(self.park_time),
            Mode::Walk | Mode::Bike | Mode::Car | Mode::Taxi | scheduled!() => Seconds::ZERO,
        }
    }

    /// The extra time, such as renting, as a search in `direction` enters a street leg at `site`.
    #[inline]
    pub fn time_to_enter(&self, direction: Direction, mode: Mode, site: Site) -> Seconds {
        direction.pick(self.time_before(mode), self.time_after(mode, site))
    }

    /// The extra time, such as parking, as it leaves one there.
    #[inline]
    pub fn time_to_leave(&self, direction: Direction, mode: Mode, site: Site) -> Seconds {
        self.time_to_enter(direction.opposite(), mode, site)
    }

    /// The whole time of a street leg that moves for `moving` and ends at `site`.
    pub fn leg_time(&self, mode: Mode, moving: Nanos, site: Site) -> Seconds {
        self.time_before(mode) + moving.ceil_seconds() + self.time_after(mode, site)
    }

    /// Whether the traveller may refuse any trip or stop. If not, searches need not ask about each.
    pub fn has_exclusions(&self) -> bool {
        self.wheelchair
            || self.bike_carriage
            || !self.avoid_routes.is_empty()
            || !self.avoid_stops.is_empty()
    }

    /// Whether the traveller will ride `trip`.
    pub fn rides(&self, graph: &Graph, trip: TripId) -> bool {
        let lacks_carriage = self.bike_carriage && !self.takes_bike(graph, trip);
        let trip = graph.timetable().trip(trip);
        !(lacks_carriage
            || self.avoid_routes.contains(&trip.route)
            || self.wheelchair && trip.wheelchair == Stated::No)
    }

    /// Whether `trip` takes the traveller's own bike.
    pub fn takes_bike(&self, graph: &Graph, trip: TripId) -> bool {
        match graph.timetable().trip(trip).bikes {
            Stated::Unknown => self.bikes_on.contains(graph.timetable().route_of(trip).mode),
            stated => stated == Stated::Yes,
        }
    }

    /// Whether the traveller may get on or off at `stop`, where the trip gives `permission`.
    #[inline]
    pub fn uses_stop(&self, graph: &Graph, stop: PlaceId, permission: Permission) -> bool {
        // Where the way to the outside is known, it is that way which bars a wheelchair, and a
        // change on the platform is allowed.
        let is_barred =
            |stop: &Stop| stop.wheelchair == Stated::No && stop.step_free_exit == Stated::Unknown;
        !(permission == Permission::Never
            || self.avoid_stops.contains(&stop)
            || self.wheelchair && graph.place(stop).stop().is_some_and(is_barred))
    }

    /// Whether the traveller can get between a place and a vehicle on the street outside it.
    #[inline]
    pub fn reaches_street(&self, graph: &Graph, place: PlaceId) -> bool {
        // Live data numbers its own places after those of the graph.
        let stop = || graph.model().places.get(place.index())?.stop();
        !self.wheelchair || stop().is_none_or(|it| it.step_free_exit != Stated::No)
    }
}
