//! Places as the API has them.

use serde::Serialize;
use wayweave_core::{Coord, Graph, GraphId, PlaceId, Traveller};
use wayweave_search::Waypoint;

use crate::support::{Error, ErrorKind, Mode};

pub(super) const FORMS: &str = "a place is an address or a name, LAT,LON, stop:ID or stop:FEED:ID";

/// A position, a stop or a station, resolved once for many queries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub(crate) waypoint: Waypoint,
    coord: Coord,
    /// Whether it is a platform with no step-free way out that was given by its own id. The
    /// traveller is then taken to be on it already.
    is_shut_platform: bool,
    /// The graph whose stops these are.
    graph: Option<GraphId>,
    /// The name of a position that was found by a text.
    pub(crate) name: Option<String>,
    /// What a text was taken to mean, unless it was exact.
    pub(crate) remark: Option<String>,
}

impl Location {
    /// A position in degrees. It is never a stop, however close.
    pub fn point(lat: f64, lon: f64) -> Result<Self, Error> {
        let Some(coord) = Coord::from_degrees(lat, lon) else {
            let error = Error::new(ErrorKind::Place, format!("{lat:?},{lon:?} is not on Earth"));
            return Err(error.advise(match Coord::from_degrees(lon, lat) {
                Some(_) => format!("latitude and longitude seem to be swapped; try {lon},{lat}"),
                None if lat.abs().max(lon.abs()) > 360.0 => {
                    "give WGS 84 degrees, not the metres of a map projection".to_owned()
                }
                None => "give degrees: latitude within ±90, then longitude within ±180".to_owned(),
            }));
        };
        Ok(Self {
            waypoint: Waypoint::Point(coord),
            coord,
            is_shut_platform: false,
            graph: None,
            name: None,
            remark: None,
        })
    }

    /// Its latitude; that of its first stop, if it has several.
    pub fn lat(&self) -> f64 {
        self.coord.lat()
    }

    /// Its longitude, likewise.
    pub fn lon(&self) -> f64 {
        self.coord.lon()
    }

    /// The name of a position that was found by an address or a name.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// What its text was taken to mean, if the text had to be searched for.
    pub fn remark(&self) -> Option<&str> {
        self.remark.as_deref()
    }

    pub(crate) fn coord(&self) -> Coord {
        self.coord
    }

    /// One or more stops of `graph`.
    pub(super) fn stops(graph: &Graph, stops: Vec<PlaceId>, is_shut_platform: bool) -> Self {
        Self {
            is_shut_platform,
            coord: graph.place(stops[0]).coord,
            waypoint: Waypoint::Stops(stops),
            graph: Some(graph.id()),
            name: None,
            remark: None,
        }
    }

    /// The waypoint at which a journey begins or ends here. A station keeps only the platforms
    /// that the traveller can enter or leave, which may be none.
    pub(crate) fn as_end(&self, graph: &Graph, traveller: &Traveller) -> Result<Waypoint, Error> {
        let mut waypoint = self.waypoint_of(graph)?.clone();
        if let Waypoint::Stops(stops) = &mut waypoint {
            stops.retain(|&stop| self.is_shut_platform || traveller.reaches_street(graph, stop));
        }
        Ok(waypoint)
    }

    /// What the engines take, if this is a place of `graph`.
    pub(crate) fn waypoint_of(&self, graph: &Graph) -> Result<&Waypoint, Error> {
        match self.graph {
            Some(own) if own != graph.id() => {
                Err(Error::new(ErrorKind::Place, "the location belongs to another planner"))
            }
            _ => Ok(&self.waypoint),
        }
    }
}

/// A place that a search found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Suggestion {
    /// What it is.
    pub kind: SuggestionKind,
    /// Its name. That of an address is its street and its number.
    pub name: String,
    /// The text that means exactly this, as `from`, `to` or `via`.
    pub place: String,
    /// For a stop: the id of the station, or of its first stop.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub id: String,
    /// The feed that the id is from.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub feed: String,
    /// Its latitude.
    pub lat: f64,
    /// Its longitude.
    pub lon: f64,
    /// The modes that call there.
    pub modes: Vec<Mode>,
    /// Its street, where that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub street: Option<String>,
    /// Its house number, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number: Option<String>,
    /// Its town, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub town: Option<String>,
    /// The house number that was asked for, if this is a street on which the map does not have it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unknown_number: Option<String>,
}

/// What a place that a search found is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SuggestionKind {
    /// A station, or the stops of one name.
    Stop,
    /// A house number on a street.
    Address,
    /// A street.
    Street,
    /// A point of interest, such as a shop or a museum.
    Poi,
    /// A town, or a part of one.
    Locality,
}

impl SuggestionKind {
    /// What people call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stop => "stop",
            Self::Address => "address",
            Self::Street => "street",
            Self::Poi => "point of interest",
            Self::Locality => "locality",
        }
    }
}

impl Suggestion {
    /// A place of which nothing more is known.
    pub(super) fn new(kind: SuggestionKind, name: String, coord: Coord) -> Self {
        let (lat, lon) = (coord.lat(), coord.lon());
        let [id, feed] = Default::default();
        let [street, number, town, unknown_number] = Default::default();
        Self {
            kind,
            name,
            place: format!("{lat},{lon}"),
            id,
            feed,
            lat,
            lon,
            modes: Vec::new(),
            street,
            number,
            town,
            unknown_number,
        }
    }

    /// Its name, with what tells it from others of that name: `Town Hall, High Street 5, Larkwater`.
    pub fn label(&self) -> String {
        let address = self
            .street
            .as_ref()
            .zip(self.number.as_ref())
            .map(|(street, number)| format!("{street} {number}"));
        let others = address.into_iter().chain(self.town.clone()).filter(|it| *it != self.name);
        others.fold(self.name.clone(), |label, part| format!("{label}, {part}"))
    }
}

/// Reads `LAT,LON`, also in brackets as maps and programs print it.
pub(super) fn degrees(text: &str) -> Option<(f64, f64)> {
    let (lat, lon) = text.trim_matches(['(', ')', '[', ']']).split_once(',')?;
    Some((lat.trim().parse().ok()?, lon.trim().parse().ok()?))
}
