//! With no journey, the reason names the cause and what to try.

use wayweave::{ErrorKind, Planner};

use crate::{VILLAGE, ask, village_with};

#[track_caller]
fn assert_reason(planner: &Planner, [from, to, parameters]: [&str; 3], expected: &str) {
    let plan = ask(planner, from, to, parameters).unwrap();
    let reason = plan.reason.unwrap_or_else(|| panic!("found {}", plan.journeys[0].modes));
    assert!(reason.contains(expected), "{reason}");
}

#[test]
fn a_date_outside_the_feeds_is_an_error_only_for_templates_that_ride() {
    let on = |time, template| {
        ask(&VILLAGE, "stop:a", "stop:d", &format!("depart={time}&template={template}"))
    };
    let error = on("2026-12-21T08:00", "transit").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Date);
    assert_eq!(
        error.to_string(),
        "--depart: the feed village has no service on 2026-12-21\n  \
         the timetable of village runs from 2024-01-01 to 2024-12-31\n  try --depart 2024-01-01T08:00"
    );
    assert!(on("2026-12-21T08:00", "walk").is_ok());
    assert!(
        on("2023-12-31T00:00", "transit").is_ok() && on("2023-12-30T23:59", "transit").is_err()
    );
    assert!(
        on("2025-01-01T23:59", "transit").is_ok() && on("2025-01-02T00:01", "transit").is_err()
    );
}

#[test]
fn a_day_with_no_service_gives_what_remains_and_a_warning() {
    let plan = ask(&VILLAGE, "stop:a", "stop:d", "depart=2024-05-18T07:55").unwrap();
    assert_eq!(plan.journeys[0].modes, "W");
    assert_eq!(plan.warnings, ["the feed village has no service on 2024-05-18"]);
    let must_ride = ["stop:a", "stop:d", "depart=2024-05-18T07:55&template=WBW"];
    assert_reason(&VILLAGE, must_ride, "no service on 2024-05-18; try --depart 2024-05-17T07:55");
}

#[test]
fn a_point_out_of_reach_is_named() {
    assert_reason(&VILLAGE, ["18.41,-33.9", "Central", ""], "swapped; try -33.9,18.41");
    assert_reason(
        &VILLAGE,
        ["Central", "-33.8,18.41", ""],
        "the destination -33.8,18.41 is more than 1 km from any street: it lies 10.8 km outside",
    );
    assert_reason(
        &VILLAGE,
        ["-33.93,18.41", "Central", "template=car"],
        "any street that it may use (own car)",
    );
    assert_reason(
        &VILLAGE,
        ["stop:a", "Central", "via=-33.93,18.41"],
        "the via point -33.93,18.41",
    );
}

#[test]
fn a_template_that_cannot_match_here_says_what_is_missing() {
    let bare =
        village_with(|sources| (sources.bike_stations, sources.park_ride) = (vec![], vec![]));
    let no_map = village_with(|sources| sources.osm.clear());
    for (planner, template, expected) in [
        (&bare, "template=WSW", "needs bike stations"),
        (&bare, "template=park-ride", "needs a park-and-ride site"),
        (&bare, "template=W[UR]W", "needs metro or rail, which this graph lacks"),
        (&bare, "template=B", "begins at a stop, and a position is never one"),
        (&no_map, "template=car", "needs streets, which this graph lacks; build it with --osm"),
        (&*VILLAGE, "template=WFWFW", "no journey between these places matches the template WFWFW"),
    ] {
        assert_reason(planner, ["-33.9,18.401", "Central", template], expected);
    }
}

#[test]
fn the_limit_at_fault_is_found() {
    for (query, expected) in [
        (
            ["-33.8975,18.405", "Central", "max_walk=2&max_bike=1"],
            "--max-walk 2 rules out every journey",
        ),
        (
            ["stop:a", "Central", "max_duration=5"],
            "--max-duration 5 rules out every journey; without it one leaves at 08:00 and arrives at 08:06",
        ),
        (["stop:a", "Lighthouse", "wheelchair=true"], "--wheelchair rules out"),
        (
            ["stop:a", "Lighthouse", "avoid_route=rf&avoid_stop=e&max_walk=90"],
            "--avoid-route and --avoid-stop rule out",
        ),
        (
            ["stop:a", "Central", "template=B&window=2"],
            "no journey falls within --window; the nearest leaves at 08:00",
        ),
        (["stop:a", "Central", "via=Lighthouse"], "passes the --via places"),
        (["Lighthouse", "Central", ""], "nothing joins these places"),
    ] {
        assert_reason(&VILLAGE, query, expected);
    }
}

#[test]
fn the_cap_of_a_preset_is_told_unless_overridden() {
    let warnings = |parameters| ask(&VILLAGE, "stop:a", "Central", parameters).unwrap().warnings;
    assert_eq!(
        warnings("template=taxi-transit"),
        ["taxi-transit limits each taxi ride to 10 minutes; --max-drive changes that"]
    );
    assert!(warnings("template=taxi-transit&max_drive=20").is_empty());
}
