//! The fixed places where legs begin and end: stops, bike stations and park-and-ride sites.

use serde::{Deserialize, Serialize};

use crate::direction::Direction;
use crate::geo::Coord;
use crate::ids::{FeedId, NodeId, PlaceId, StationId, SystemId};
use crate::mode::{Network, NetworkSet};
use crate::stated::Stated;
use crate::units::Gap;

/// A stop, a bike station or a park-and-ride site.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// Its id in the file that it came from.
    pub id: String,
    /// Its name.
    pub name: String,
    /// Where it is.
    pub coord: Coord,
    /// What it is.
    pub kind: PlaceKind,
    /// Its own node, shared with nothing. Only the walking networks may use the edges there.
    pub node: NodeId,
    /// Where it joins the bike, car and taxi networks, at most once each.
    pub street_links: Vec<StreetLink>,
}

/// What a place is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum PlaceKind {
    /// Where trips call.
    Stop(Stop),
    /// Where bikes of one system are rented and returned.
    BikeStation(SystemId),
    /// Where one's own car may be left.
    ParkRide,
}

/// What a stop has beyond any other place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stop {
    /// The feed that it is from.
    pub feed: FeedId,
    /// The station that it is a platform of.
    pub station: Option<StationId>,
    /// Its `platform_code`, or empty.
    pub platform: String,
    /// Whether wheelchairs can board here; the station's value where the stop has none.
    pub wheelchair: Stated,
    /// Its `stop_code`, or empty.
    #[serde(skip)]
    pub code: String,
    /// Its fare zone, `zone_id`, or empty.
    #[serde(skip)]
    pub fare_zone: String,
    /// The IANA name of its time zone, or empty if that is its feed's.
    #[serde(skip)]
    pub timezone: String,
    /// Where its station's pathways meet the outside. It is empty if it has no pathways.
    #[serde(skip)]
    pub doors: Vec<Door>,
    /// Whether a wheelchair can get between this platform and the outside. It is stated only for
    /// the platforms of stations.
    #[serde(skip)]
    pub step_free_exit: Stated,
}

/// A way between the pathways of a station and the outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Door {
    /// Its node.
    pub node: NodeId,
    /// The walking networks that may pass it.
    pub networks: NetworkSet,
}

/// A group of platforms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Station {
    /// The feed that it is from.
    pub feed: FeedId,
    /// Its `stop_id`.
    pub id: String,
    /// Its name.
    pub name: String,
    /// Where it is.
    pub coord: Coord,
    /// Its `stop_code`, or empty.
    #[serde(skip)]
    pub code: String,
}

/// Where a place joins a vehicle's network. It is no edge, since vehicles never pass through a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StreetLink {
    /// The network.
    pub network: Network,
    /// The node at the nearest point of a usable street.
    pub node: NodeId,
    /// The straight line from the place to that node.
    pub gap: Gap,
}

/// Where a leg begins or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    /// An origin or destination given as a position.
    Point(Coord),
    /// A stop, bike station or park-and-ride site.
    Place(PlaceId),
}

/// The kind of a [`Spot`], which decides the modes that may begin and end there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    /// The origin, before the first leg.
    Origin,
    /// The destination, after the last leg.
    Destination,
    /// A stop.
    Stop,
    /// A bike station.
    BikeStation,
    /// A park-and-ride site.
    ParkRide,
    /// Where a loose bike or scooter stands. Only live data has these.
    Vehicle,
    /// The last junction at which a free vehicle may be left, before a zone where it may not.
    Border,
}

impl Site {
    /// The site at which a search in `direction` starts.
    #[inline]
    pub fn source(direction: Direction) -> Self {
        direction.pick(Self::Origin, Self::Destination)
    }

    /// The site at which it finishes.
    #[inline]
    pub fn target(direction: Direction) -> Self {
        Self::source(direction.opposite())
    }
}

impl Place {
    /// Its kind, as the rules for legs ask for it.
    #[inline]
    pub fn site(&self) -> Site {
        match self.kind {
            PlaceKind::Stop(_) => Site::Stop,
            PlaceKind::BikeStation(_) => Site::BikeStation,
            PlaceKind::ParkRide => Site::ParkRide,
        }
    }

    /// The stop's details, if it is one.
    pub fn stop(&self) -> Option<&Stop> {
        match &self.kind {
            PlaceKind::Stop(stop) => Some(stop),
            _ => None,
        }
    }

    /// The same, to be changed.
    pub fn stop_mut(&mut self) -> Option<&mut Stop> {
        match &mut self.kind {
            PlaceKind::Stop(stop) => Some(stop),
            _ => None,
        }
    }

    /// The bike station's system, if it is one.
    pub fn system(&self) -> Option<SystemId> {
        match self.kind {
            PlaceKind::BikeStation(system) => Some(system),
            _ => None,
        }
    }

    /// Where it joins `network`, if it does. On foot, that is its own node.
    pub fn street_link(&self, network: Network) -> Option<StreetLink> {
        if network.is_on_foot() {
            return Some(StreetLink { network, node: self.node, gap: Gap::ZERO });
        }
        self.street_links.iter().copied().find(|street_link| street_link.network == network)
    }
}
