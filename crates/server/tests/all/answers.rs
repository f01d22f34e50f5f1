//! The server's answers are the library's.

use std::io::Read;

use serde_json::json;
use wayweave::{IsochroneRequest, Options, Request, Silent};

use crate::client::{PLANNER, TIME, TRIP, get, get_with, post};

const FROM: &str = "47.985,-20.02";
const TO: &str = "48.015,-19.98";

fn expected(request: &Request, options: &Options) -> String {
    PLANNER.plan(request, options).unwrap().to_json()
}

#[test]
fn options_reach_the_search() {
    let request = Request::new(FROM, TO).arrive_by(TIME).with("via", "Clock Tower").unwrap();
    let mut options = Options::new("shared-bike-transit");
    (options.walk_speed, options.wheelchair) = (3.5, true);
    options.avoid_route = vec!["M".to_owned(), "T1".to_owned()];
    let given = "via=Clock+Tower&walk_speed=3.5&wheelchair&avoid_route=M&avoid_route=T1&max_walk=";
    let reply = get(&format!("/v1/plan?{TRIP}&arrive={TIME}&template=shared-bike-transit&{given}"));
    assert_eq!(reply.text(), expected(&request, &options));
    assert_ne!(reply.text(), expected(&request, &Options::default()));
}

#[test]
fn the_document_has_every_parameter_of_the_library() {
    let document = get("/openapi.json").json();
    let parameters = document["paths"]["/v1/plan"]["get"]["parameters"].as_array().unwrap();
    let find = |name: &str| parameters.iter().find(|it| it["name"] == name);
    assert!(Request::NAMES.iter().chain(Options::NAMES).all(|name| find(name).is_some()));
    let speed = json!({ "type": "number", "minimum": 0.1, "maximum": 200.0, "default": 4.8 });
    assert_eq!(find("walk_speed").unwrap()["schema"], speed);
}

#[test]
fn a_typed_plus_is_a_plus_and_a_forms_plus_is_a_space() {
    for (written, meant) in
        [("W(PW)+", "W(PW)+"), ("W%28PW%29%2B", "W(PW)+"), ("W+%28PW%29+X", "W (PW) X")]
    {
        assert_eq!(get(&format!("/v1/template?template={written}")).json()["expression"], meant);
    }
    let plan = expected(&Request::new(FROM, TO).depart_at(TIME), &Options::default());
    for time in ["2030-05-14T09:00+01:00", "2030-05-14+08:00", "2030-05-14+09%3A00%2B01%3A00"] {
        assert_eq!(get(&format!("/v1/plan?{TRIP}&depart={time}")).text(), plan, "{time}");
    }
}

#[test]
fn no_journey_is_an_answer_that_names_parameters_not_flags() {
    let reply = get(&format!("/v1/plan?{TRIP}&depart={TIME}&max_walk=0.1"));
    assert_eq!((reply.status, &reply.json()["journeys"]), (200, &json!([])));
    assert!(reply.json()["reason"].as_str().unwrap().starts_with("max_walk"), "{}", reply.text());
}

#[test]
fn a_matrix_holds_the_times_of_plans() {
    let plan = PLANNER.plan(&Request::new(FROM, TO).depart_at(TIME), &Options::default()).unwrap();
    let seconds = plan.journeys[0].arrive.unix() - PLANNER.time(TIME).unwrap().unix();
    let destinations = json!([{ "id": "work", "lat": 48.015, "lon": -19.98 }, "10,10"]);
    let mut body = json!({ "origins": [FROM], "destinations": destinations, "depart": TIME });
    let reply = post("/v1/matrix", &body.to_string()).json();
    assert_eq!(reply["durations"], json!({ "duration_s": [[seconds, null]] }));
    assert_eq!(reply["destinations"], json!(["work", "2"]));
    assert!(reply["warnings"][0].as_str().unwrap().contains("empty cells"));

    (body["window"], body["percentiles"]) = (json!(1), json!([25, 75]));
    let both = json!({ "duration_p25_s": [[seconds, null]], "duration_p75_s": [[seconds, null]] });
    assert_eq!(post("/v1/matrix", &body.to_string()).json()["durations"], both);

    let table =
        get(&format!("/v1/matrix?origins={FROM}&destinations={TO}&depart={TIME}&format=csv"));
    assert_eq!(table.text(), format!("from_id,to_id,duration_s\n1,1,{seconds}\n"));
}

#[test]
fn a_matrix_and_an_isochrone_may_be_by_arrival() {
    let plan =
        PLANNER.plan(&Request::new(FROM, TO).arrive_by(TIME), &Options::new("walk")).unwrap();
    let (time, seconds) = (PLANNER.time(TIME).unwrap(), plan.journeys[0].duration_s);
    let reply = get(&format!("/v1/matrix?origins={FROM}&destinations={TO}&destinations=10,10&arrive={TIME}&template=walk&breakdown=true")).json();
    assert_eq!(
        [&reply["arrive"], &reply["depart"], &reply["modes"]],
        [&json!(time), &json!(null), &json!([["W", null]])]
    );
    let cells = |number| json!([[number, null]]);
    assert_eq!(
        reply["durations"],
        json!({ "duration_s": cells(seconds), "vehicles": cells(0), "walk_s": cells(seconds), "wait_s": cells(0), "ride_s": cells(0) })
    );

    let found = PLANNER
        .isochrone(&IsochroneRequest::arriving(TO, TIME, [15.0]), &Options::default(), &Silent)
        .unwrap();
    assert_eq!(
        get(&format!("/v1/isochrone?to={TO}&arrive={TIME}&cutoffs=15")).text(),
        found.to_geojson()
    );
}

#[test]
fn isochrones_are_the_librarys() {
    let request = IsochroneRequest::new(FROM, [5.0, 10.0]).depart_at(TIME);
    let found = PLANNER.isochrone(&request, &Options::new("bike"), &Silent).unwrap();
    let reply = get(&format!("/v1/isochrone?from={FROM}&depart={TIME}&cutoffs=5,10&template=bike"));
    assert_eq!(reply.header("content-type"), Some("application/geo+json"));
    assert_eq!(reply.text(), found.to_geojson());
}

#[test]
fn large_replies_are_compressed_for_those_who_ask() {
    let (plain, packed) = (get("/map/tile?z=10&x=455&y=355"), "accept-encoding: br, gzip\r\n");
    let mut unpacked = Vec::new();
    let packed = get_with("/map/tile?z=10&x=455&y=355", packed).body;
    flate2::read::GzDecoder::new(&packed[..]).read_to_end(&mut unpacked).unwrap();
    assert_eq!(unpacked, plain.body);
    let refused = get_with("/map/tile?z=10&x=455&y=355", "accept-encoding: gzip;q=0\r\n");
    assert_eq!(refused.header("content-encoding"), None);
}
