//! From what a user types to a position, a set of stops or a set of routes.

mod ids;
mod names;

use std::sync::OnceLock;

use serde::Serialize;
use wayweave_core::{Coord, FeedId, Graph, Lists, PlaceId, StationId};
use wayweave_search::Waypoint;

use crate::{Error, ErrorKind, Mode, Planner};

/// A position, a stop or a station, resolved once for many queries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub(crate) waypoint: Waypoint,
    coord: Coord,
    /// The identity of the planner whose stops these are.
    planner: Option<u64>,
}

impl Location {
    /// A position in degrees. It is never a stop, however close.
    pub fn point(lat: f64, lon: f64) -> Result<Self, Error> {
        let Some(coord) = Coord::from_degrees(lat, lon) else {
            let error = Error::new(ErrorKind::Place, format!("{lat:?},{lon:?} is not on Earth"));
            return Err(error.advise(match Coord::from_degrees(lon, lat) {
                Some(_) => format!("latitude and longitude seem to be swapped; try {lon},{lat}"),
                None => "give degrees: latitude within ±90, then longitude within ±180".to_owned(),
            }));
        };
        Ok(Self { waypoint: Waypoint::Point(coord), coord, planner: None })
    }

    /// Its latitude; that of its first stop, if it has several.
    pub fn lat(&self) -> f64 {
        self.coord.lat()
    }

    /// Its longitude, likewise.
    pub fn lon(&self) -> f64 {
        self.coord.lon()
    }

    /// What the engines of `planner` take, for the workspace's own crates.
    #[doc(hidden)]
    pub fn waypoint_in(&self, planner: &Planner) -> Result<&Waypoint, Error> {
        match self.planner {
            Some(identity) if identity != planner.identity => {
                Err(Error::new(ErrorKind::Place, "the location belongs to another planner"))
            }
            _ => Ok(&self.waypoint),
        }
    }
}

/// A stop or station that a search by name found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Suggestion {
    /// Its name.
    pub name: String,
    /// The text that means exactly this, as `from`, `to` or `via`.
    pub place: String,
    /// The id of the station, or of its first stop.
    pub id: String,
    /// The feed that the id is from.
    pub feed: String,
    /// Its latitude.
    pub lat: f64,
    /// Its longitude.
    pub lon: f64,
    /// The modes that call there.
    pub modes: Vec<Mode>,
}

/// A row of `stops.txt` that a journey can begin or end at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Station(StationId),
    Stop(PlaceId),
}

/// What stops and stations both have.
struct Row<'a> {
    feed: FeedId,
    id: &'a str,
    name: &'a str,
    coord: Coord,
}

/// The look-up tables, each made on first use.
#[derive(Default)]
pub(crate) struct Tables {
    platforms: OnceLock<Lists<PlaceId>>,
    by_id: OnceLock<Vec<Entry>>,
    by_name: OnceLock<Vec<(String, Entry)>>,
}

/// Looks up the stops and routes of a graph.
#[derive(Clone, Copy)]
pub(crate) struct Directory<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) tables: &'a Tables,
}

const FORMS: &str = "a place is LAT,LON, stop:ID, stop:FEED:ID or a stop's name";

impl<'a> Directory<'a> {
    pub(crate) fn locate(self, text: &str, planner: u64) -> Result<Location, Error> {
        let text = text.trim();
        if text.is_empty() {
            return Err(Error::new(ErrorKind::Parameter, "no place is given").advise(FORMS));
        }
        if let Some((lat, lon)) = degrees(text) {
            return Location::point(lat, lon);
        }
        let stops = match without_prefix(text) {
            Some(id) => self.with_id(id)?,
            None => self.named(text)?,
        };
        let coord = self.graph.place(stops[0]).coord;
        Ok(Location { waypoint: Waypoint::Stops(stops), coord, planner: Some(planner) })
    }

    /// The stops that `--avoid-stop` means: by id, with or without `stop:`, or else by name.
    pub(crate) fn stops(self, text: &str) -> Result<Vec<PlaceId>, Error> {
        let text = text.trim();
        match without_prefix(text) {
            _ if !self.entries_with_id(text).is_empty() => self.with_id(text),
            Some(id) => self.with_id(id),
            None => self.named(text),
        }
    }

    fn row(self, entry: Entry) -> Row<'a> {
        match entry {
            Entry::Station(id) => {
                let station = &self.graph.model().stations[id.index()];
                Row {
                    feed: station.feed,
                    id: &station.id,
                    name: &station.name,
                    coord: station.coord,
                }
            }
            Entry::Stop(id) => {
                let place = self.graph.place(id);
                let feed = place.stop().map(|stop| stop.feed).unwrap_or_default();
                Row { feed, id: &place.id, name: &place.name, coord: place.coord }
            }
        }
    }

    fn feed_name(self, feed: FeedId) -> &'a str {
        &self.graph.timetable().feeds[feed.index()].name
    }

    fn full_id(self, entry: Entry) -> String {
        let row = self.row(entry);
        format!("stop:{}:{}", self.feed_name(row.feed), row.id)
    }

    fn platforms(self, station: StationId) -> &'a [PlaceId] {
        let group = || {
            let places = self.graph.places();
            let pairs = places.filter_map(|(id, place)| Some((place.stop()?.station?.index(), id)));
            Lists::group(self.graph.model().stations.len(), pairs)
        };
        &self.tables.platforms.get_or_init(group)[station.index()]
    }

    /// Every station that has a platform, and every stop.
    fn entries(self) -> impl Iterator<Item = Entry> {
        let stations = (0..self.graph.model().stations.len()).map(StationId::new);
        let stations =
            stations.filter(move |&id| !self.platforms(id).is_empty()).map(Entry::Station);
        let stops = self.graph.places().filter(|(_, place)| place.stop().is_some());
        stations.chain(stops.map(|(id, _)| Entry::Stop(id)))
    }

    fn stops_of(self, entries: &[Entry]) -> Vec<PlaceId> {
        let mut stops = Vec::new();
        for &entry in entries {
            match entry {
                Entry::Station(station) => stops.extend(self.platforms(station)),
                Entry::Stop(stop) => stops.push(stop),
            }
        }
        stops.sort_unstable();
        stops.dedup();
        stops
    }
}

fn without_prefix(text: &str) -> Option<&str> {
    text.split_once(':')
        .filter(|(prefix, _)| prefix.eq_ignore_ascii_case("stop"))
        .map(|(_, id)| id.trim())
}

/// Reads `LAT,LON`, also in brackets as maps and programs print it.
fn degrees(text: &str) -> Option<(f64, f64)> {
    let (lat, lon) = text.trim_matches(['(', ')', '[', ']']).split_once(',')?;
    Some((lat.trim().parse().ok()?, lon.trim().parse().ok()?))
}
