//! Stations: their entrances, pathways and platforms.

use wayweave_core::EdgeFlags;
use wayweave_core::Network::{Taxi, Walk, Wheelchair};
use wayweave_ingest::Sources;

use super::Town;

/// A street that runs right over the platform `P`, at 500 m.
fn station(nodes: &str, stops: &str) -> Town {
    let town = Town::new(&format!("a 0 0, b 1000 0, {nodes}")).roads("a b", "");
    town.stops(&format!("S 500 0 type=1, P 500 0 in=S, End 1000 5, {stops}")).line(1, "P End")
}

/// Each is 50 m from the platform, and 30 m from the street.
const ENTRANCES: &str =
    "West 460 30 type=2 in=S wheelchair=2, East 540 30 type=2 in=S wheelchair=1";

#[test]
fn a_station_is_entered_by_whichever_entrance_is_best() {
    let built = station("", ENTRANCES).build();
    assert_eq!([built.cost(Walk, "a P"), built.cost(Walk, "P b")], [Some(540); 2]);
    assert_eq!(built.gap(Taxi, "P"), Some(80));
}

#[test]
fn a_wheelchair_passes_by_an_entrance_marked_inaccessible() {
    assert_eq!(station("", ENTRANCES).build().cost(Wheelchair, "a P"), Some(620));
}

#[test]
fn an_entrance_of_unknown_accessibility_is_allowed_and_flagged() {
    let flagged = |entrances| {
        let built = station("", entrances).build();
        assert!(built.cost(Wheelchair, "a P").is_some());
        built.graph.streets().edges.iter().any(|edge| edge.flags.has(EdgeFlags::WHEELCHAIR_UNKNOWN))
    };
    assert!(flagged("West 460 30 type=2 in=S") && !flagged(ENTRANCES));
}

#[test]
fn an_entrance_with_no_street_in_reach_counts_for_nothing() {
    assert_eq!(station("", "Far 500 400 type=2 in=S").build().cost(Walk, "a P"), Some(500));
}

#[test]
fn the_maps_entrances_serve_a_station_that_has_none() {
    let mapped = "door 540 30 railway=subway_entrance";
    assert_eq!(station(mapped, "").build().cost(Walk, "a P"), Some(620));
    assert_eq!(station(mapped, "West 460 30 type=2 in=S").build().cost(Walk, "b P"), Some(620));
}

#[test]
fn the_maps_entrances_serve_only_the_nearest_station_of_their_mode() {
    let others = "Bus 530 0, Rail 520 0, Twin 500 -10 name=P, Next 300 0";
    let town = station("door 540 30 railway=subway_entrance", others);
    let built = town.line(3, "Bus End").line(2, "Rail End").line(1, "Next Twin").build();
    assert_eq!(
        ["P", "Twin", "Bus", "Rail", "Next"].map(|id| built.gap(Walk, id)),
        [50, 57, 0, 0, 0].map(Some)
    );
}

#[test]
fn pathways_replace_the_straight_line_from_an_entrance() {
    let town = station("", &format!("{ENTRANCES}, Hall 500 20 type=3 in=S"));
    let rows = ["West,Hall,1,1,70,", "East,Hall,1,1,70,", "Hall,P,2,1,,30", "Hall,P,5,1,,"];
    let built = town.pathways(&rows).build();
    // Thirty seconds of stairs are 40 m, and a lift with no time is a minute, 80 m.
    assert_eq!(built.cost(Walk, "a P"), Some(460 + 30 + 70 + 40));
    assert_eq!(built.cost(Wheelchair, "b P"), Some(460 + 30 + 70 + 80));
}

#[test]
fn a_pathway_may_go_one_way_and_end_at_a_boarding_area() {
    let town = station("", &format!("{ENTRANCES}, Front 510 0 type=4 in=P"));
    let built = town.pathways(&["West,Front,6,0,100,", "Front,East,7,0,20,"]).build();
    assert_eq!([built.cost(Walk, "a P"), built.cost(Walk, "P a")], [Some(600), Some(600)]);
    assert_eq!(built.cost(Walk, "b P"), Some(680));
}

#[test]
fn platforms_are_always_joined_and_by_pathways_if_there_are_any() {
    let town = Town::new("")
        .stops("S 0 0 type=1, P 0 0 in=S, Q 100 0 in=S, R 0 500 in=S")
        .line(2, "P Q R");
    let sources = Sources { footpath_radius: 0.0, ..Sources::default() };
    assert_eq!(town.clone().build_with(sources).cost(Walk, "P R"), Some(650));
    assert_eq!(town.pathways(&["P,Q,1,1,250,"]).build().cost(Walk, "P Q"), Some(250));
}
