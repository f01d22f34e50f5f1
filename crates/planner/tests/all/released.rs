//! The snapshot of every released format still opens, with all that it holds.

use serde_json::{Value, json};
use wayweave::Planner;

use crate::{VILLAGE, ask, in_repository};

/// Every released snapshot holds the village.
fn assert_the_village_answers(old: &Planner) {
    for (from, to, parameters, expected) in [
        ("stop:a", "stop:d", "", "WBW 08:11:00"),
        ("stop:a", "stop:a:2", "template=BWT", "BWT 08:14:00"),
        ("stop:d", "Lighthouse", "template=F", "F 00:20:00"),
        ("-33.9,18.401", "-33.899,18.435", "template=walk", "W 08:35:58"),
        ("-33.9,18.401", "-33.899,18.435", "template=WSW", "WSW 08:17:38"),
        ("-33.9,18.415", "-33.898,18.41", "template=car", "C 07:57:33"),
        ("-33.9,18.43", "sao joao", "template=park-ride", "CWTW 08:14:00"),
    ] {
        let journey = ask(old, from, to, parameters).unwrap().journeys.remove(0);
        assert_eq!(format!("{} {}", journey.modes, &journey.arrive.to_string()[11..19]), expected);
    }
}

#[test]
fn the_first_format_opens_whole() {
    let path = in_repository("fixtures/snapshots/v1.graph");
    let old = Planner::open(&path).unwrap();
    let mut again = Vec::new();
    old.write_without_index(&mut again).unwrap();
    assert_eq!(Planner::from_bytes(&again).unwrap().graph().model(), old.graph().model());

    let info = old.info();
    assert_eq!(
        [info.stops, info.stations, info.trips, info.bike_stations, info.park_ride_sites],
        [7, 1, 4, 2, 1]
    );
    assert!(info.findings.iter().any(|finding| finding.example.contains("nowhere")));
    assert_the_village_answers(&old);
}

#[test]
fn the_second_format_opens_whole() {
    let old = Planner::open(in_repository("fixtures/snapshots/v2.graph")).unwrap();
    let mut again = Vec::new();
    old.write_without_index(&mut again).unwrap();
    assert_eq!(Planner::from_bytes(&again).unwrap().graph().model(), old.graph().model());
    assert_the_village_answers(&old);

    let model = old.graph().model();
    assert_eq!((old.info().stops, old.info().bike_stations), (13, 4));
    assert!(model.bike_system_ids.contains(&"hill-bikes".to_owned()));
    assert!(model.scenery != Default::default() && model.streets.obstacles != Default::default());
    assert!(model.streets.areas != Default::default());

    let journey = |from, to, parameters| -> Value {
        serde_json::to_value(&ask(&old, from, to, parameters).unwrap().journeys[0]).unwrap()
    };
    let spring = journey("101", "200", "language=af");
    let summer = journey("101", "200", "depart=2024-08-14T08:00&rider_category=child");
    let named = journey("Leeskamer", "7 orchard lane", "template=bike");
    let [direct, calm] = ["template=I", "template=I&max_stress=1"]
        .map(|it| journey("-33.8,18.5", "-33.8,18.52", it));
    for (journey, field, expected) in [
        (&spring, "/fare/totals/0/amount", json!("12.50")),
        (&spring, "/legs/1/from/name", json!("Onderhek")),
        (&spring, "/legs/1/to/code", json!("201")),
        (&spring, "/legs/1/to/timezone", json!("Africa/Maputo")),
        (&spring, "/legs/1/route/text_color", json!("212529")),
        (&spring, "/legs/1/trip/headsign", json!("Uphill")),
        (&spring, "/legs/1/trip/short_name", json!("H17")),
        (&summer, "/legs/1/from/feed", json!("summer")),
        (&summer, "/fare/totals/0/amount", json!("7.00")),
        (&named, "/legs/0/from/name", json!("Reading Room")),
        (&named, "/legs/0/to/name", json!("Orchard Lane 7")),
        (&direct, "/legs/0/ascent_m", json!(80)),
        (&direct, "/legs/0/stress_m/3", direct["distance_m"].clone()),
        (&calm, "/legs/0/stress_m/0", calm["distance_m"].clone()),
    ] {
        assert_eq!(journey.pointer(field), Some(&expected), "{field}");
    }
}

#[test]
fn a_query_that_needs_a_column_which_the_file_lacks_says_to_build_again() {
    let old = Planner::open(in_repository("fixtures/snapshots/v1.graph")).unwrap();
    let warnings = ask(&old, "stop:a", "stop:d", "language=nl").unwrap().warnings;
    assert!(warnings[0].ends_with("lacks the column translations; build it again"), "{warnings:?}");
    assert!(old.locate("4711").unwrap_err().advice().contains("stops.code"));
    assert!(old.info().missing_columns.contains(&"trips.short_name".to_owned()));
    assert_eq!(VILLAGE.info().missing_columns, [""; 0]);
}
