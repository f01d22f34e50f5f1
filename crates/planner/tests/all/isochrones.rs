//! Isochrones: that they are true, their forms, and their refusals.

use serde_json::Value;
use wayweave::{Error, ErrorKind, IsochroneRequest, Isochrones, Options, Planner, Silent, When};

use crate::comparison::{assert_areas_are_true, contains};
use crate::{DEMO, MORNING, in_repository, village_with};

fn draw(
    planner: &Planner,
    from: &str,
    cutoffs: &[f64],
    template: &str,
) -> Result<Isochrones, Error> {
    let request = IsochroneRequest::new(from, cutoffs).depart_at(MORNING);
    planner.isochrone(&request, &Options::new(template), &Silent)
}

#[test]
fn areas_agree_with_single_queries() {
    let cases = [
        ("walk", [20.0, 40.0]),
        ("transit", [15.0, 25.0]),
        ("car", [3.0, 6.0]),
        ("W(SW)+", [15.0, 25.0]),
        ("taxi-transit", [15.0, 20.0]),
    ];
    for (template, cutoffs) in cases {
        for when in [When::Depart, When::Arrive] {
            assert_areas_are_true(
                &DEMO,
                ((47.992, -20.012), when(DEMO.time(MORNING).unwrap())),
                template,
                &cutoffs,
            );
        }
    }
}

#[test]
fn transit_reaches_separate_parts_and_leaves_holes() {
    let found = draw(&DEMO, "Kiln End", &[60.0, 12.5], "transit").unwrap();
    let [near, far] = found.areas.as_slice() else { panic!("two areas") };
    assert!(near.polygons.len() > 1 && far.polygons.iter().any(|rings| rings.len() > 1));

    let json: Value = serde_json::from_str(&found.to_geojson()).unwrap();
    let features = json["features"].as_array().unwrap();
    let minutes: Vec<_> =
        features.iter().map(|it| it["properties"]["minutes"].to_string()).collect();
    assert_eq!(minutes, ["12.5", "60"]);
    assert_eq!(features[0]["geometry"]["type"], "MultiPolygon");
    assert!(found.to_svg(&DEMO).contains(">12.5 min</text>"));
}

#[test]
fn a_walk_that_reaches_no_junction_has_an_area() {
    for (lat, lon) in crate::comparison::on_streets(&DEMO, "walk", 10) {
        let found = draw(&DEMO, &format!("{lat},{lon}"), &[0.5], "walk").unwrap();
        assert!(contains(&found.areas[0].polygons, (lat, lon)), "{lat},{lon}");
    }
}

#[test]
fn with_no_map_the_areas_lie_round_the_stops() {
    let planner = village_with(|sources| {
        (sources.osm, sources.bike_stations, sources.park_ride) = Default::default();
    });
    let mut stops =
        planner.graph().places().map(|(_, place)| (place.coord.lat(), place.coord.lon()));
    let (lat, lon) = stops.next().unwrap();
    let found = draw(&planner, &format!("{lat},{lon}"), &[2.0], "transit").unwrap();
    // Two minutes are 160 m of footpath, and 123 m of straight line.
    let north = |metres: f64| (lat + metres / 111_200.0, lon);
    let area = &found.areas[0].polygons;
    assert!(contains(area, north(-115.0)) && !contains(area, north(-131.0)));
}

#[test]
fn an_empty_area_says_why() {
    let warning = |from, template| {
        let found = draw(&DEMO, from, &[15.0], template).unwrap();
        assert!(found.areas[0].polygons.is_empty() && found.to_svg(&DEMO).starts_with("<svg"));
        found.warnings.concat()
    };
    assert!(warning("-20.02,47.985", "walk").contains("swapped"));
    assert!(warning("Kiln End", "WP").contains("end the template with W"));
}

#[test]
fn bad_cutoffs_and_a_spent_time_limit_are_refused() {
    for cutoffs in [&[][..], &[0.0], &[f64::NAN], &[5.0, 5.0], &[1441.0]] {
        let error = draw(&DEMO, "Kiln End", cutoffs, "walk").unwrap_err();
        assert_eq!(error.parameter(), Some("cutoffs"), "{cutoffs:?}");
    }
    let request = IsochroneRequest::new("Kiln End", [5.0]).with("time_limit", 0).unwrap();
    let error = DEMO.isochrone(&request, &Options::default(), &Silent).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TimeLimit);
}

#[test]
fn a_title_names_a_stop_as_a_journey_does() {
    let hamlet = Planner::open(in_repository("fixtures/snapshots/v2.graph")).unwrap();
    let request = IsochroneRequest::new("101", [5.0]).with("depart", MORNING).unwrap();
    let mut options = Options::default();
    options.set("language", "af").unwrap();
    let svg = hamlet.isochrone(&request, &options, &Silent).unwrap().to_svg(&hamlet);
    assert!(svg.contains("<title>From Onderhek at"), "{:?}", svg.lines().nth(1));
}

#[test]
fn an_origin_goes_with_a_departure_and_a_destination_with_an_arrival() {
    let ask = |names: &[&str]| {
        let text = |name| if ["from", "to"].contains(&name) { "Kiln End" } else { MORNING };
        let request = names
            .iter()
            .fold(IsochroneRequest::new("", [5.0]), |it, &name| it.with(name, text(name)).unwrap());
        DEMO.isochrone(&request, &Options::default(), &Silent)
    };
    let svg = ask(&["to", "arrive"]).unwrap().to_svg(&DEMO);
    assert!(svg.contains("To Kiln End by 07:55 on 2024-05-14"));
    for (names, faulty) in [
        (&[][..], "from"),
        (&["to"], "to"),
        (&["arrive"], "to"),
        (&["from", "arrive"], "arrive"),
        (&["from", "to", "arrive"], "to"),
        (&["to", "depart", "arrive"], "arrive"),
    ] {
        assert_eq!(ask(names).unwrap_err().parameter(), Some(faulty), "{names:?}");
    }
}
