//! Which of several journeys a person would take.

use crate::feed::Feed;

#[test]
fn nobody_changes_to_arrive_no_sooner() {
    let feed = Feed::new()
        .trip("direct", "A 08:00, B 08:20, C 08:40")
        .trip("later", "A 08:05, B 08:15")
        .trip("on", "B 08:18, C 08:40");
    assert_eq!(feed.ride("A C 07:30"), "A 08:00 -direct- C 08:40");
}

#[test]
fn nobody_waits_on_the_way_who_could_wait_at_home() {
    let feed = Feed::new()
        .trip("early", "A 07:35, B 07:45")
        .trip("late", "A 08:15, B 08:25")
        .trip("on,q,daily", "B 08:30, C 08:40");
    assert_eq!(feed.ride("A C 07:30"), "A 08:15 -late- B 08:25, B 08:30 -on- C 08:40");
}

#[test]
fn a_trip_is_boarded_twice_only_if_the_template_demands_it() {
    let feed = Feed::new().trip("t", "A 08:00, B 08:10/08:15, C 08:30");
    assert_eq!(feed.ride("A C 07:30"), "A 08:00 -t- C 08:30");
    assert_eq!(feed.ride("A C 07:30 template=WBWBW"), "A 08:00 -t- B 08:10, B 08:15 -t- C 08:30");
}

#[test]
fn nobody_rides_past_a_stop_and_back() {
    let feed = Feed::new()
        .trip("out", "A 08:00, B 08:10, C 08:20")
        .trip("back,q,daily", "C 08:25, B 08:35, D 08:45");
    for query in ["A D 07:30", "A D by=09:00"] {
        assert_eq!(feed.build().preferred(query), "A 08:00 -out- B 08:10, B 08:35 -back- D 08:45");
    }
}

#[test]
fn a_change_with_no_walk_is_preferred_to_an_earlier_one_with_a_walk() {
    let feed = Feed::new()
        .trip("in", "A 08:00, B 08:10, C 08:20")
        .trip("on,q,daily", "B2 08:15, C 08:25, D 08:45");
    for query in ["A D 07:30", "A D by=09:00"] {
        assert_eq!(feed.build().preferred(query), "A 08:00 -in- C 08:20, C 08:25 -on- D 08:45");
    }
}

#[test]
fn a_later_arrival_with_less_walking_is_kept_under_a_cap() {
    // From B, the stops B2 and B3 are walks of 109 s and 433 s.
    let feed = Feed::new()
        .rows("stops", "B3,41.104,-8")
        .trip("early", "A 08:00, B 08:10")
        .trip("late", "A 08:00, B2 08:30");
    let arrival = |query| feed.build().told(query, |journey| journey.arrive.clock());
    assert_eq!([arrival("A B3 07:30"), arrival("A B3 07:30 max_walk=6")], ["08:17", "08:35"]);
}
