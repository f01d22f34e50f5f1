//! Random templates, travellers and waypoints.

use fastrand::Rng;
use wayweave_core::*;
use wayweave_search::{
    Deadline, Engine, Index, MatrixQuery, PRESETS, Query, QueryKind, Template, Waypoint,
};

use crate::town::{SATURDAY, WIDTH_M, chance, pick, point};

/// Templates that force what a free choice would seldom take.
const AWKWARD: &str = "WPWXWPW WPXPW W?P+W? WSW W(SW)+ WSWSW IPIPI IW?(PW?)+I WXW XPX WPPW WPWPWPW \
    CW(P|W)* W(PW){0,2} (W?P)+ WXWXW X?W((P|S|X)W)*X? [^CX]* WBWUW IWIWI P PWP CWX .{3} .*P.*";

fn expression(rng: &mut Rng, depth: u32) -> String {
    let item = |rng: &mut Rng| {
        let atom = match rng.u32(..10) {
            0 | 1 if depth > 0 => {
                format!("({}|{})", expression(rng, depth - 1), expression(rng, depth - 1))
            }
            2 if depth > 0 => format!("({})", expression(rng, depth - 1)),
            _ => pick(
                rng,
                &["W", "W", "W", "W", "P", "P", "PW", "B", "U", "I", "SW", "X", "C", ".", "[^W]"],
            )
            .into(),
        };
        atom + pick(rng, &["", "", "", "?", "?", "*", "+", "{1,2}"])
    };
    (0..rng.usize(1..5)).map(|_| item(rng)).collect()
}

pub(crate) fn template(rng: &mut Rng) -> Template {
    loop {
        let text = match rng.u32(..4) {
            0 => pick(rng, &PRESETS).name.to_owned(),
            1 => {
                pick(rng, &["transit", "transit", "shared-bike-transit", "bike-transit"]).to_owned()
            }
            2 => pick(rng, &Vec::from_iter(AWKWARD.split_whitespace())).to_owned(),
            _ => expression(rng, 2),
        };
        if let Ok(template) = Template::parse(&text) {
            return template;
        }
    }
}

pub(crate) fn traveller(rng: &mut Rng, graph: &Graph) -> Traveller {
    let [max_walk, max_bike, max_drive, max_access, max_egress] =
        [(); 5].map(|()| chance(rng, 20).then(|| rng.u32(60..900)));
    let routes = graph.timetable().routes.len();
    Traveller {
        walk_speed: pick(rng, &[4.8, 4.8, 1.5, 2.9, 5.04, 9.0]),
        bike_speed: pick(rng, &[16.0, 4.0, 31.0]),
        shared_bike_speed: pick(rng, &[14.0, 7.7, 25.0]),
        congestion: pick(rng, &[1.0, 0.5, 2.3, 9.0]),
        transfer_time: pick(rng, &[60, 60, 0, 200]),
        taxi_wait: pick(rng, &[180, 0, 600]),
        rent_time: pick(rng, &[60, 0]),
        return_time: pick(rng, &[30, 0]),
        park_time: pick(rng, &[120, 0]),
        bikes_on: pick(rng, &[Traveller::DEFAULT.bikes_on, ModeSet::SCHEDULED]),
        max_duration: pick(rng, &[86_400, 86_400, 86_400, 1800, 200_000]),
        bike_carriage: rng.u8(..10) == 0,
        wheelchair: chance(rng, 15),
        avoid_routes: Vec::from_iter(chance(rng, 15).then(|| RouteId::new(rng.usize(..routes)))),
        avoid_stops: Vec::from_iter(chance(rng, 15).then(|| stop(rng, graph))),
        max_walk,
        max_bike,
        max_drive,
        max_access,
        max_egress,
        costs: None,
    }
}

pub(crate) fn costs(rng: &mut Rng) -> Costs {
    let [walk, bike, car, taxi] =
        [(); 4].map(|()| Reluctance::of(pick(rng, &[1.0, 1.01, 1.5, 2.0, 2.0, 3.37, 20.0])));
    let other = Costs { walk, bike, car, taxi, vehicle: pick(rng, &[0, 0, 45, 300, 2000]) };
    pick(rng, &[Costs::DEFAULT, other, other])
}

fn stop(rng: &mut Rng, graph: &Graph) -> PlaceId {
    PlaceId::new(rng.usize(..graph.places().filter(|(_, place)| place.stop().is_some()).count()))
}

pub(crate) fn waypoint(rng: &mut Rng, graph: &Graph) -> Waypoint {
    match rng.u32(..20) {
        0..7 => Waypoint::Stops(vec![stop(rng, graph)]),
        7..9 => Waypoint::Stops(vec![stop(rng, graph), stop(rng, graph)]),
        9 => Waypoint::Point(graph.place(stop(rng, graph)).coord),
        10 => Waypoint::Point(point(rng, 2.0 * WIDTH_M)),
        _ => Waypoint::Point(point(rng, WIDTH_M)),
    }
}

pub(crate) fn time(rng: &mut Rng) -> Time {
    SATURDAY + pick(rng, &[7, 7, 7, 7, 22, 23, 32]) * 3600 + rng.i64(-600..4200)
}

/// All that a query borrows.
#[derive(Debug)]
pub(crate) struct Question {
    pub(crate) template: Template,
    pub(crate) traveller: Traveller,
    pub(crate) waypoints: Vec<Waypoint>,
    pub(crate) time: Time,
}

impl Question {
    pub(crate) fn new(rng: &mut Rng, graph: &Graph) -> Self {
        let count = pick(rng, &[2, 2, 2, 2, 2, 2, 3, 3, 4]);
        let mut waypoints: Vec<_> = (0..count).map(|_| waypoint(rng, graph)).collect();
        if chance(rng, 4) {
            waypoints[count - 1] = waypoints[0].clone();
        }
        Self {
            template: template(rng),
            traveller: traveller(rng, graph),
            waypoints,
            time: time(rng),
        }
    }

    pub(crate) fn query(&self, direction: Direction, kind: QueryKind, engine: Engine) -> Query<'_> {
        let Self { template, traveller, waypoints, time } = self;
        Query {
            waypoints,
            template,
            traveller,
            time: *time,
            direction,
            kind,
            engine,
            deadline: Deadline::default(),
        }
    }

    pub(crate) fn matrix<'a>(
        &'a self,
        graph: &'a Graph,
        index: &'a Index,
        (engine, direction): (Engine, Direction),
        destinations: &'a [Coord],
    ) -> MatrixQuery<'a> {
        let Self { template, traveller, .. } = self;
        MatrixQuery {
            graph,
            index,
            template,
            traveller,
            engine,
            direction,
            destinations,
            max_cost: None,
            words: None,
            deadline: Deadline::default(),
        }
    }
}
