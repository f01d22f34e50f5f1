//! Puts legs on the clock. Rides have their times; street legs are packed against them.

use wayweave_core::{Graph, Mode, Site, Time, Traveller};

use crate::clock::seconds;
use crate::{Direction, Hop, Itinerary, Leg, Spot, Stretch, Way};

impl Leg {
    /// A street leg that moves for `moving` nanoseconds, not yet on the clock.
    pub(crate) fn street(
        (graph, traveller): (&Graph, &Traveller),
        mode: Mode,
        [from, to]: [Spot; 2],
        moving: i64,
        stretches: Vec<Stretch>,
    ) -> Self {
        let site = match to {
            Spot::Point(_) => Site::Destination,
            Spot::Place(place) => graph.place(place).site(),
        };
        let extra = traveller.time_before(mode) + traveller.time_after(mode, site);
        let arrive = seconds(moving) + i64::from(extra);
        Self { mode, from, to, depart: 0, arrive, way: Way::Street(stretches) }
    }

    /// A walk of `seconds` that has no extra time, not yet on the clock.
    pub(crate) fn walk([from, to]: [Spot; 2], seconds: i64, stretches: Vec<Stretch>) -> Self {
        Self { mode: Mode::Walk, from, to, depart: 0, arrive: seconds, way: Way::Street(stretches) }
    }

    /// The leg of one or more hops.
    pub(crate) fn ride(graph: &Graph, hops: Vec<Hop>) -> Self {
        let timetable = graph.timetable();
        let (first, last) = (hops[0], hops[hops.len() - 1]);
        let stop = |hop: Hop, at: u32| Spot::Place(timetable.calls_of(hop.trip)[at as usize].stop);
        let times = |hop: Hop, at: u32| timetable.times_of(hop.trip)[at as usize];
        Self {
            mode: timetable.route_of(first.trip).mode,
            from: stop(first, first.board),
            to: stop(last, last.alight),
            depart: first.start + Time::from(times(first, first.board).depart),
            arrive: last.start + Time::from(times(last, last.alight).arrive),
            way: Way::Ride(hops),
        }
    }

    fn is_empty_walk(&self) -> bool {
        self.mode == Mode::Walk && self.from == self.to && self.way == Way::Street(Vec::new())
    }
}

impl Itinerary {
    /// Leaves as late as the first ride allows, and after that never idles between street legs.
    /// With no ride, the journey begins at `time`, or ends then.
    pub(crate) fn schedule(
        mut legs: Vec<Leg>,
        traveller: &Traveller,
        (direction, time): (Direction, Time),
    ) -> Self {
        let first_ride = legs.iter().position(|leg| leg.mode.is_scheduled());
        let lead_in = &legs[..first_ride.unwrap_or(legs.len())];
        let takes: i64 = lead_in.iter().map(|leg| leg.arrive - leg.depart).sum();
        let mut clock = match (first_ride, direction) {
            (Some(ride), _) if lead_in.iter().all(Leg::is_empty_walk) => legs[ride].depart,
            (Some(ride), _) => legs[ride].depart - Time::from(traveller.transfer_time) - takes,
            (None, Direction::Depart) => time,
            (None, Direction::Arrive) => time - takes,
        };
        for nth in 0..legs.len() {
            if !legs[nth].mode.is_scheduled() {
                // The walk of a timed transfer is shortened to fit.
                let next_ride = legs.get(nth + 1).filter(|next| next.mode.is_scheduled());
                let latest = next_ride.map_or(Time::MAX, |ride| ride.depart);
                let leg = &mut legs[nth];
                (leg.depart, leg.arrive) = (clock, latest.min(clock + leg.arrive - leg.depart));
            }
            clock = legs[nth].arrive;
        }
        Self { legs }
    }
}
