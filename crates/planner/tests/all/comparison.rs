//! Matrices and isochrones against single queries, for the demo town and for real cities.

use wayweave::{IsochroneRequest, Location, Matrix, MatrixRequest, Options, Planner, Points};
use wayweave::{Silent, When};

pub(crate) type Position = (f64, f64);

pub(crate) const PRESETS: [&str; 11] = [
    "walk",
    "bike",
    "car",
    "taxi",
    "transit",
    "any",
    "shared-bike",
    "shared-bike-transit",
    "taxi-transit",
    "bike-transit",
    "park-ride",
];

/// Random points of the streets on which a journey under `template` can end, even by length.
pub(crate) fn on_streets(planner: &Planner, template: &str, count: usize) -> Vec<Position> {
    let profile = planner.profile(&Options::new(template)).unwrap();
    let (template, traveller, _) = profile.parts();
    let network = traveller.network(template.last_modes().iter().next().unwrap());
    let streets = planner.graph().streets();
    let (mut segments, mut length) = (Vec::new(), 0.0);
    for edge in streets.edges.iter().filter(|edge| edge.usable.contains(network)) {
        for (a, b) in streets.line(edge).zip(streets.line(edge).skip(1)) {
            length += a.metres_to(b);
            segments.push((length, a, b));
        }
    }
    let mut random = fastrand::Rng::with_seed(7);
    let point = |_| {
        let along = random.f64() * length;
        let (_, a, b) = segments[segments.partition_point(|&(end, ..)| end < along)];
        let point = a.towards(b, random.f64());
        (point.lat(), point.lon())
    };
    (0..count).map(point).collect()
}

pub(crate) fn numbered(positions: &[Position]) -> Points {
    let mut points = Points::new("points");
    for (nth, &(lat, lon)) in positions.iter().enumerate() {
        points.push(nth.to_string(), lat, lon).unwrap();
    }
    points
}

/// The seconds of each pair, by the query that `batch` makes.
pub(crate) fn one_by_one(
    planner: &Planner,
    [origins, destinations]: [&[Position]; 2],
    when: When,
    template: &str,
) -> Vec<u32> {
    let profile = planner.profile(&Options::new(template)).unwrap();
    let mut router = planner.router();
    let pairs = origins.iter().flat_map(|&from| destinations.iter().map(move |&to| [from, to]));
    let seconds = |pair: [Position; 2]| {
        let [from, to] = pair.map(|(lat, lon)| Location::point(lat, lon).unwrap());
        let found = router.quickest(&profile, &from, &to, when).unwrap().summary;
        found.map_or(Matrix::NO_JOURNEY, |summary| summary.duration_s as u32)
    };
    pairs.map(seconds).collect()
}

/// Checks the matrix that leaves at `time`, and the one that arrives by it.
pub(crate) fn assert_cells_are_exact(
    planner: &Planner,
    at: &[Position],
    time: &str,
    template: &str,
) {
    for request in [MatrixRequest::depart_at(time), MatrixRequest::arrive_by(time)] {
        let points = numbered(at);
        let matrix = planner.matrix(&points, &points, &request, &Options::new(template)).unwrap();
        let (cells, expected) = (
            matrix.durations(&Silent).unwrap(),
            one_by_one(planner, [at, at], matrix.when(), template),
        );
        assert_eq!(cells.len(), expected.len());
        for (nth, (cell, expected)) in cells.iter().zip(&expected).enumerate() {
            assert_eq!(
                cell,
                expected,
                "{template}, {request:?}: {:?} to {:?}",
                at[nth / at.len()],
                at[nth % at.len()]
            );
        }
        assert!(cells.iter().any(|cell| (1..Matrix::NO_JOURNEY).contains(cell)), "{template}");
    }
}

pub(crate) fn contains(polygons: &[Vec<Vec<[f64; 2]>>], (lat, lon): Position) -> bool {
    let crossed = |side: &&[[f64; 2]]| {
        let ([x0, y0], [x1, y1]) = (side[0], side[1]);
        (y0 > lat) != (y1 > lat) && lon < x0 + (lat - y0) / (y1 - y0) * (x1 - x0)
    };
    polygons.iter().flatten().flat_map(|ring| ring.windows(2)).filter(crossed).count() % 2 == 1
}

/// Of 1,000 points on streets, 97% are on the right side of each area; and the errors are few even
/// beside the points inside, so that an empty area would not pass.
pub(crate) fn assert_areas_are_true(
    planner: &Planner,
    (place, when): (Position, When),
    template: &str,
    cutoffs: &[f64],
) {
    let (text, points) = (format!("{},{}", place.0, place.1), on_streets(planner, template, 1000));
    let one = [place];
    let (request, ends) = match when {
        When::Arrive(time) => {
            (IsochroneRequest::arriving(text, time, cutoffs), [&points[..], &one])
        }
        _ => (IsochroneRequest::new(text, cutoffs).depart_at(when.time()), [&one[..], &points[..]]),
    };
    let found = planner.isochrone(&request, &Options::new(template), &Silent).unwrap();
    let times = one_by_one(planner, ends, when, template);
    assert_eq!(found.areas.len(), cutoffs.len());
    for area in &found.areas {
        let is_reached = |&seconds: &u32| f64::from(seconds) <= area.minutes * 60.0;
        let is_wrong = |&(&point, time): &_| contains(&area.polygons, point) != is_reached(time);
        let wrong = points.iter().zip(&times).filter(is_wrong).count();
        let inside = times.iter().filter(|time| is_reached(time)).count();
        let told = format!("{template}, {} min: {wrong} wrong, {inside} inside", area.minutes);
        println!("{told}");
        assert!(wrong <= 30 && wrong * 5 < inside, "{told}");
    }
}
