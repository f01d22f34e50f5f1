//! Frequencies, overtaking, loops, bans, blank times, shapes and faulty rows.

use crate::feed::Feed;

#[test]
fn an_exact_frequency_ends_before_its_end_time() {
    let town = Feed::new()
        .trip("f", "A 00:00, B 00:07, C 00:15")
        .rows("frequencies", "f,08:00,09:00,1200,1")
        .build();
    assert_eq!(town.ride("B C 08:08"), "B 08:27 -f- C 08:35");
    assert_eq!(town.ride("A C 08:41"), "A 01-11T08:00 -f- C 01-11T08:15");
    assert_eq!(town.ride("A C by=12:00"), "A 08:40 -f- C 08:55");
}

#[test]
fn any_other_frequency_is_approximate() {
    let feed = Feed::new().trip("f", "A 05:00, B 05:10");
    let town = feed.rows("frequencies", "f,08:00,09:00,600 | f,23:00,25:00,1800,0").build();
    assert_eq!(town.ride("A B 04:00"), "A 08:00 -f- B 08:10 every 600 s");
    assert_eq!(town.ride("A B 00:10"), "A 00:30 -f- B 00:40 every 1800 s");
}

#[test]
fn the_express_overtakes_at_the_same_stops() {
    let feed = Feed::new().trip("slow", "A 08:00, B 08:10/08:20, C 08:40");
    let town = feed.trip("express", "A 08:05, B 08:12, C 08:25").build();
    assert_eq!(town.ride("A C 07:55"), "A 08:05 -express- C 08:25");
    assert_eq!(town.ride("A B 07:55"), "A 08:00 -slow- B 08:10");
    assert_eq!(town.ride("B C by=08:45"), "B 08:20 -slow- C 08:40");
}

#[test]
fn a_loop_is_boarded_and_left_at_the_right_visit() {
    let town =
        Feed::new().trip("loop", "A 08:00, B 08:10, C 08:20, B 08:30, D 08:40, A 08:50").build();
    assert_eq!(town.ride("A B 07:00"), "A 08:00 -loop- B 08:10");
    assert_eq!(town.ride("B D 07:00"), "B 08:30 -loop- D 08:40");
    assert_eq!(town.ride("C A 07:00"), "C 08:20 -loop- A 08:50");
    assert_eq!(town.ride("B C 08:25"), "B 01-11T08:10 -loop- C 01-11T08:20");
}

#[test]
fn bans_forbid_and_requests_are_flagged() {
    let feed = Feed::new().trip("t", "A 08:00, B 08:10 1,0, C 08:20 0,1, D 08:30 2,3, E 08:40");
    let town = feed.trip("later", "A 09:00, B 09:10, C 09:20").build();
    assert_eq!(town.ride("A B 07:00"), "A 08:00 -t- B 08:10");
    assert_eq!(town.ride("A C 07:00"), "A 09:00 -later- C 09:20");
    assert_eq!(town.ride("B E 07:00"), "none");
    assert_eq!(town.ride("C D 07:00"), "C 08:20 -t- D 08:30 on request");
    assert_eq!(town.ride("D E 07:00"), "D 08:30 -t- E 08:40 on request");
    assert_eq!(town.ride("A E 07:00"), "A 08:00 -t- E 08:40");
}

#[test]
fn blank_times_and_faulty_calls_leave_the_rest_of_the_trip() {
    let town = Feed::new().trip("t", "A 08:00, B, nowhere 08:15, C 03:00, D 08:30").build();
    assert_eq!(town.ride("A B 07:00"), "A 08:00 -t- B 08:10");
    assert_eq!(town.ride("C D 07:00"), "C 08:20 -t- D 08:30");
}

#[test]
fn an_extended_route_type_has_its_letter() {
    let feed = Feed::new().trip("bus", "A 08:00, B 08:10").trip("t,tram,daily", "A 08:00, B 08:20");
    assert_eq!(feed.ride("A B 07:00 template=T"), "A 08:00 -t- B 08:20");
}

#[test]
fn a_ride_on_a_loop_is_drawn_along_its_own_pass() {
    let shape = "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon | s,1,41,-8 | s,2,41.05,-8.01 | \
                 s,3,41.1,-8 | s,4,41.15,-8.02 | s,5,41.2,-8 | s,6,41.15,-7.97 | s,7,41.1,-8 | \
                 s,8,41.05,-7.96 | s,9,41,-8";
    let feed = Feed::new().trip("t,r,daily,,s", "A 08:00, B 08:10, C 08:20, B 08:30, A 08:40");
    let town = feed.rows("shapes", shape).build();
    let bends = |query| {
        town.told(query, |journey| {
            let longitudes = journey.legs[1].geometry.iter().map(|point| point[0]);
            format!("{:?}", longitudes.filter(|&lon| lon != -8.0).collect::<Vec<_>>())
        })
    };
    assert_eq!(bends("A C 07:00"), "[-8.01, -8.02]");
    assert_eq!(bends("C B 07:00"), "[-7.97]");
    assert_eq!(bends("B A 08:15"), "[-7.96]");
}
