//! What a journey tells: its JSON, geometry, flags and directions.

use serde_json::{Value, json};
use wayweave::{Journey, Options, Planner, Preset, When};
use wayweave_core::Coord;

use crate::{DEMO, MORNING, VILLAGE, ask};

fn best(from: &str, to: &str, parameters: &str) -> Journey {
    ask(&VILLAGE, from, to, parameters).unwrap().journeys.remove(0)
}

fn directions(from: &str, to: &str, parameters: &str) -> Vec<String> {
    let steps = best(from, to, parameters).legs.remove(0).steps.unwrap();
    steps.iter().map(|step| format!("{} {}", step.instruction, step.distance_m)).collect()
}

#[test]
fn a_ride_through_two_trips_is_one_leg() {
    let journey = serde_json::to_value(best("stop:a", "stop:d", "")).unwrap();
    let ride = &journey["legs"][1];
    assert_eq!(
        [&journey["modes"], &journey["depart"], &journey["duration_s"]],
        [&json!("WBW"), &json!("2024-05-14T08:00:00+02:00"), &json!(660)]
    );
    assert_eq!(
        ride["from"],
        json!({"kind": "stop", "id": "a", "feed": "village", "name": "São João", "lat": -33.9001, "lon": 18.4})
    );
    assert_eq!(
        ride["route"],
        json!({"id": "r1", "short_name": "1", "long_name": "High Road", "color": "1971C2", "agency": "Village Transport"})
    );
    assert_eq!(
        ride["trip"],
        json!({"id": "t1", "headsign": "Central", "service_date": "2024-05-14"})
    );
    assert_eq!(
        ride["continues_as"][0]["trip"],
        json!({"id": "t2", "headsign": "Church", "service_date": "2024-05-14"})
    );
    let call = |stop: &Value| {
        ["id", "arrive", "depart"]
            .map(|key| stop[key].as_str().unwrap().replace("2024-05-14T", ""))
            .join(" ")
    };
    let calls: Vec<_> = ride["stops"].as_array().unwrap().iter().map(call).collect();
    assert_eq!(calls, ["b 08:03:00+02:00 08:03:30+02:00", "c1 08:06:00+02:00 08:08:00+02:00"]);
    assert_eq!((&ride["on_request"], &ride["steps"]), (&json!(true), &Value::Null));
}

#[test]
fn a_shape_is_cut_at_the_stops() {
    let ride = best("stop:b", "Central", "template=B").legs.remove(0);
    assert!(
        ride.geometry.contains(&[18.415, -33.901]) && !ride.geometry.contains(&[18.405, -33.901])
    );
    assert_eq!((ride.to.platform.as_deref(), ride.on_request), (Some("1"), false));
}

#[test]
fn approximate_times_night_trips_and_unknown_access_are_flagged() {
    assert_eq!(best("Central", "sao joao", "template=T").legs[0].headway_s, Some(600));
    let ferry = best("stop:d", "Lighthouse", "template=F").legs.remove(0);
    assert_eq!(
        [ferry.arrive.to_string(), ferry.trip.unwrap().service_date],
        ["2024-05-15T00:20:00+02:00", "2024-05-14"]
    );
    let unknown = |to, parameters| best("stop:a", to, parameters).legs[0].wheelchair_unknown;
    assert!(unknown("stop:b", "template=B&wheelchair=true"));
    assert!(!unknown("Central", "template=B&wheelchair=true") && !unknown("stop:b", "template=B"));
}

#[test]
fn directions_name_streets_turns_and_steps() {
    assert_eq!(
        directions("-33.9,18.401", "-33.897,18.406", "template=W"),
        [
            "Head east on Main Street 370",
            "Turn left onto Mill Lane 333",
            "Turn right and take the steps 18",
            "Continue onto the path 74"
        ]
    );
    let by_car = directions("-33.9,18.401", "-33.899,18.435", "template=C");
    assert_eq!(
        by_car,
        [
            "Head east on Main Street 2682",
            "At the roundabout, take the 1st exit onto Farm Road 594"
        ]
    );
    assert!(
        directions("-33.9,18.409", "-33.897,18.408", "template=I")[2]
            .starts_with("Turn left onto the path, pushing the bike")
    );
}

#[test]
fn part_of_an_edge_is_cut_in_either_direction() {
    let (west, north) = ([18.434, -33.9], [18.435, -33.899]);
    let line = |[from, to]: [[f64; 2]; 2]| {
        let place = |[lon, lat]: [f64; 2]| format!("{lat},{lon}");
        let mut line = best(&place(from), &place(to), "template=W").legs.remove(0).geometry;
        line.iter_mut().flatten().for_each(|degrees| *degrees = (*degrees * 1e5).round() / 1e5);
        line.dedup();
        line
    };
    assert_eq!(line([west, north]), [west, [18.435, -33.9], north]);
    assert_eq!(line([north, west]), [north, [18.435, -33.9], west]);
}

#[test]
fn geojson_has_a_line_for_each_leg_that_moves() {
    let geojson: Value =
        serde_json::from_str(&ask(&VILLAGE, "stop:a", "Central", "").unwrap().to_geojson())
            .unwrap();
    let [feature] = &geojson["features"].as_array().unwrap()[..] else { panic!("{geojson}") };
    assert_eq!(
        [&geojson["type"], &feature["type"], &feature["geometry"]["type"]],
        ["FeatureCollection", "Feature", "LineString"]
    );
    assert_eq!(
        [&feature["properties"]["mode"], &feature["properties"]["stroke"]],
        ["B", "#1971C2"]
    );
    assert_eq!(feature["geometry"]["coordinates"][0], json!([18.4, -33.9001]));
}

fn assert_coherent(journey: &Journey) {
    let coord = |point: &[f64; 2]| Coord::from_degrees(point[1], point[0]).unwrap();
    for pair in journey.legs.windows(2) {
        assert!(pair[0].to == pair[1].from && pair[0].arrive <= pair[1].depart, "{journey:?}");
    }
    for leg in &journey.legs {
        let ends = [leg.geometry[0], leg.geometry[leg.geometry.len() - 1]];
        assert_eq!(ends, [[leg.from.lon, leg.from.lat], [leg.to.lon, leg.to.lat]]);
        let drawn: f64 =
            leg.geometry.windows(2).map(|pair| coord(&pair[0]).metres_to(coord(&pair[1]))).sum();
        // A vehicle's gap to a platform is drawn straight, but measured through the entrance.
        let slack = if "ICX".contains(leg.mode.letter()) { 200.0 } else { 2.0 };
        assert!(
            (-2.0..slack).contains(&(leg.distance_m as f64 - drawn)),
            "{drawn} m are drawn for {leg:?}"
        );
        let told = leg.steps.as_ref().map(|steps| steps.iter().map(|step| step.distance_m).sum());
        assert_eq!(told, (!leg.mode.is_scheduled()).then_some(leg.distance_m));
    }
}

#[test]
fn journeys_are_coherent_and_match_the_quickest_under_every_preset() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut point =
        || format!("{},{}", 47.985 + 0.03 * random.f64(), -20.025 + 0.05 * random.f64());
    let (when, mut router) = (When::Depart(DEMO.time(MORNING).unwrap()), DEMO.router());
    for preset in Preset::all() {
        let profile = DEMO.profile(&Options::new(preset.name)).unwrap();
        for _ in 0..10 {
            let (from, to) = (point(), point());
            let journey = ask(&DEMO, &from, &to, &format!("template={}", preset.name))
                .unwrap()
                .journeys
                .remove(0);
            assert_coherent(&journey);
            assert!(profile.template().allows(&journey.modes));
            let [from, to] = [from, to].map(|place| DEMO.locate(&place).unwrap());
            assert_eq!(
                router.quickest(&profile, &from, &to, when).unwrap().summary.unwrap().arrive,
                journey.arrive
            );
        }
    }
}

#[test]
fn threads_share_one_planner() {
    let (from, to) = Planner::demo_trip();
    let all = || {
        Preset::all()
            .map(|preset| ask(&DEMO, from, to, &format!("template={}", preset.name)))
            .collect::<Vec<_>>()
    };
    let alone = all();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(all(), alone));
        }
    });
}
