//! The railway between the tiles: a station at each tile's busiest stop, and a line along each row
//! and column, every half hour from 5:00 to 23:00.

use std::fmt::Write;

use anyhow::Result;
use wayweave::Planner;
use wayweave_core::Coord;

use super::layout::{Layout, Tile};
use super::tables::Archive;

const METRES_PER_SECOND: f64 = 100.0 / 3.6;
const DWELL_S: u32 = 60;

/// The feed, unless the city has no timetable to take the dates from, or there is only one tile.
pub(super) fn feed(planner: &Planner, layout: &Layout) -> Result<Option<Vec<u8>>> {
    let (graph, info, lines) = (planner.graph(), planner.info(), layout.lines());
    let hub = graph.places().max_by_key(|&(id, _)| graph.route_nodes(id).len());
    let first = info.feeds.iter().map(|feed| feed.first_date.replace('-', "")).min();
    let last = info.feeds.iter().map(|feed| feed.last_date.replace('-', "")).max();
    let (Some((_, hub)), Some(first), Some(last), false) = (hub, first, last, lines.is_empty())
    else {
        return Ok(None);
    };
    let agency = format!(
        "agency_id,agency_name,agency_url,agency_timezone\nrail,Tile Rail,https://example.org,{}\n",
        info.timezone
    );
    let calendar = format!(
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
         daily,1,1,1,1,1,1,1,{first},{last}\n"
    );
    let mut stops = "stop_id,stop_name,stop_lat,stop_lon\n".to_owned();
    for tile in layout.tiles() {
        let (number, coord) = (tile.number + 1, tile.place(hub.coord));
        writeln!(stops, "tile{number},Tile {number} station,{},{}", coord.lat(), coord.lon())?;
    }
    let mut routes = "route_id,agency_id,route_short_name,route_type\n".to_owned();
    let mut trips = "route_id,service_id,trip_id\n".to_owned();
    let mut frequencies = "trip_id,start_time,end_time,headway_secs,exact_times\n".to_owned();
    let mut calls = "trip_id,stop_id,stop_sequence,arrival_time,departure_time\n".to_owned();
    for (number, (_, mut line)) in (1..).zip(lines) {
        writeln!(routes, "R{number},rail,R{number},2")?;
        for trip in ["out", "back"].map(|way| format!("R{number}-{way}")) {
            writeln!(trips, "R{number},daily,{trip}")?;
            writeln!(frequencies, "{trip},05:00:00,23:00:00,1800,1")?;
            calls += &stop_times(&trip, &line, hub.coord);
            line.reverse();
        }
    }
    let mut archive = Archive::new();
    let names = ["agency", "calendar", "stops", "routes", "trips", "frequencies", "stop_times"];
    for (name, text) in
        names.iter().zip([agency, calendar, stops, routes, trips, frequencies, calls])
    {
        archive.add(&format!("{name}.txt"), text.as_bytes())?;
    }
    archive.finish().map(Some)
}

fn stop_times(trip: &str, line: &[Tile], hub: Coord) -> String {
    let clock = |s: u32| format!("{:02}:{:02}:{:02}", s / 3600, s / 60 % 60, s % 60);
    let (mut at, mut time) = (line[0].place(hub), 5 * 3600 - DWELL_S);
    let call = |(sequence, tile): (usize, &Tile)| {
        let metres = std::mem::replace(&mut at, tile.place(hub)).metres_to(at);
        let arrival = time + (metres / METRES_PER_SECOND) as u32;
        time = arrival + DWELL_S;
        format!("{trip},tile{},{sequence},{},{}\n", tile.number + 1, clock(arrival), clock(time))
    };
    line.iter().enumerate().map(call).collect()
}
