//! From an engine's itinerary, which holds only indices, to a journey with names and times.

use wayweave_core::{self as core, EdgeFlags, Graph, Permission, PlaceId, Stated};
use wayweave_search::{self as search, Hop, Itinerary, Spot, Stretch, Way};

use super::geometry::{self, Line};
use super::{Call, Continuation, Journey, Leg, Place, PlaceKind, Route, Trip, steps};
use crate::text::stated;
use crate::{Mode, Planner, Profile};

impl Journey {
    pub(crate) fn new(planner: &Planner, profile: &Profile, found: &Itinerary) -> Self {
        let wheelchair = profile.traveller.wheelchair;
        let legs: Vec<Leg> =
            found.legs.iter().map(|leg| Leg::new(planner, leg, wheelchair)).collect();
        Self {
            depart: planner.time_at(found.depart()),
            arrive: planner.time_at(found.arrive()),
            duration_s: found.arrive().abs_diff(found.depart()),
            distance_m: legs.iter().map(|leg| leg.distance_m).sum(),
            modes: found.word(),
            legs,
        }
    }
}

impl Leg {
    fn new(planner: &Planner, found: &search::Leg, wheelchair: bool) -> Self {
        let graph = planner.graph();
        let line = Line::of(graph, found);
        let mut leg = Self {
            mode: Mode(found.mode),
            depart: planner.time_at(found.depart),
            arrive: planner.time_at(found.arrive),
            duration_s: found.arrive.abs_diff(found.depart),
            distance_m: geometry::metres(planner, found),
            from: Place::new(graph, found.from),
            to: Place::new(graph, found.to),
            geometry: line.points.iter().map(|point| [point.lon(), point.lat()]).collect(),
            route: None,
            trip: None,
            stops: None,
            continues_as: Vec::new(),
            on_request: false,
            headway_s: None,
            wheelchair_unknown: wheelchair && access_is_unknown(graph, found),
            steps: None,
        };
        match &found.way {
            Way::Street(stretches) => leg.steps = Some(steps::of(graph, found, stretches, &line)),
            Way::Ride(hops) => leg.add_ride(planner, hops),
        }
        leg
    }

    fn add_ride(&mut self, planner: &Planner, hops: &[Hop]) {
        let graph = planner.graph();
        let (Some(first), Some(last)) = (hops.first(), hops.last()) else { return };
        let call =
            |hop: &Hop, position: u32| graph.timetable().calls_of(hop.trip)[position as usize];
        self.route = Some(Route::new(graph, first));
        self.trip = Some(Trip::new(graph, first));
        self.stops = Some(calls_between(planner, hops));
        self.on_request = [call(first, first.board).pickup, call(last, last.alight).drop_off]
            .contains(&Permission::OnRequest);
        self.headway_s = headway(graph, first);
        self.continues_as.extend(hops[1..].iter().map(|hop| Continuation {
            route: Route::new(graph, hop),
            trip: Trip::new(graph, hop),
            from: Place::new(graph, Spot::Place(call(hop, hop.board).stop)),
        }));
    }
}

/// The stop where one trip ends and the next begins is one call.
fn calls_between(planner: &Planner, hops: &[Hop]) -> Vec<Call> {
    let (graph, timetable) = (planner.graph(), planner.graph().timetable());
    let mut calls: Vec<(PlaceId, i64, i64)> = Vec::new();
    for hop in hops {
        for position in hop.board as usize..=hop.alight as usize {
            let (stop, time) = (
                timetable.calls_of(hop.trip)[position].stop,
                timetable.times_of(hop.trip)[position],
            );
            let (arrive, depart) =
                (hop.start + i64::from(time.arrive), hop.start + i64::from(time.depart));
            match calls.last_mut() {
                Some(last) if position == hop.board as usize && last.0 == stop => last.2 = depart,
                _ => calls.push((stop, arrive, depart)),
            }
        }
    }
    calls.pop();
    let describe = |&(stop, arrive, depart): &(PlaceId, i64, i64)| {
        let core::Place { id, name, coord, .. } = graph.place(stop);
        let (arrive, depart) = (planner.time_at(arrive), planner.time_at(depart));
        Call {
            id: id.clone(),
            name: name.clone(),
            arrive,
            depart,
            lat: coord.lat(),
            lon: coord.lon(),
        }
    };
    calls.iter().skip(1).map(describe).collect()
}

fn headway(graph: &Graph, hop: &Hop) -> Option<u32> {
    let departures = &graph.timetable().trip(hop.trip).departures;
    departures.iter().find(|run| run.headway > 0)?;
    let start = hop.start - graph.day_start(graph.timetable().route_of(hop.trip).feed, hop.day);
    let run = departures.iter().find(|run| i64::from(run.start) == start)?;
    (run.headway > 0).then_some(run.headway)
}

fn access_is_unknown(graph: &Graph, leg: &search::Leg) -> bool {
    match &leg.way {
        Way::Street(stretches) => stretches.iter().any(|stretch| match *stretch {
            Stretch::Gap { .. } => false,
            Stretch::Edge(arc) | Stretch::Part { arc, .. } => {
                graph.streets().edge(arc).flags.has(EdgeFlags::WHEELCHAIR_UNKNOWN)
            }
        }),
        Way::Ride(hops) => {
            let stops = [leg.from, leg.to].into_iter().filter_map(|spot| match spot {
                Spot::Place(place) => Some(graph.place(place).stop()?.wheelchair),
                Spot::Point(_) => None,
            });
            let trips = hops.iter().map(|hop| graph.timetable().trip(hop.trip).wheelchair);
            stops.chain(trips).any(|access| access == Stated::Unknown)
        }
    }
}

impl Place {
    fn new(graph: &Graph, spot: Spot) -> Self {
        let coord = geometry::coord(graph, spot);
        let place = match spot {
            Spot::Point(_) => None,
            Spot::Place(place) => Some(graph.place(place)),
        };
        let stop = place.and_then(core::Place::stop);
        Self {
            kind: place.map_or(PlaceKind::Point, |place| match place.kind {
                core::PlaceKind::Stop(_) => PlaceKind::Stop,
                core::PlaceKind::BikeStation(_) => PlaceKind::BikeStation,
                core::PlaceKind::ParkRide => PlaceKind::ParkRide,
            }),
            id: place.map(|place| place.id.clone()),
            feed: stop.map(|stop| graph.timetable().feeds[stop.feed.index()].name.clone()),
            name: place.map(|place| place.name.clone()),
            platform: stop.and_then(|stop| stated(&stop.platform)),
            lat: coord.lat(),
            lon: coord.lon(),
        }
    }
}

impl Route {
    fn new(graph: &Graph, hop: &Hop) -> Self {
        let core::Route { id, short_name, long_name, color, agency, .. } =
            graph.timetable().route_of(hop.trip).clone();
        let color = color.map(|[red, green, blue]| format!("{red:02X}{green:02X}{blue:02X}"));
        Self { id, short_name, long_name, color: color.unwrap_or_default(), agency }
    }
}

impl Trip {
    fn new(graph: &Graph, hop: &Hop) -> Self {
        let trip = graph.timetable().trip(hop.trip);
        let terminus =
            || Some(graph.place(graph.timetable().calls_of(hop.trip).last()?.stop).name.clone());
        Self {
            id: trip.id.clone(),
            headsign: stated(&trip.headsign).or_else(terminus).unwrap_or_default(),
            service_date: hop.day.date().to_string(),
        }
    }
}
