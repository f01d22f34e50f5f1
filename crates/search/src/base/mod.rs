//! What a search answers, how it fails, and when it must stop.

mod deadline;
mod error;
mod ids;
mod itinerary;
mod link;
mod schedule;

pub use deadline::Deadline;
pub use error::SearchError;
pub(crate) use error::{Invariant, Result};
pub(crate) use ids::{FleetId, compact_ids};
pub use itinerary::{Itinerary, Leg, LegPath, Rental, StopReached, Stretch, TripSegment};
pub(crate) use link::Link;
pub(crate) use schedule::schedule;
