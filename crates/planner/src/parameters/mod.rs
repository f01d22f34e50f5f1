//! All that a user can set. Each parameter is declared once, and the command line, the server and
//! Python all take their names, defaults, ranges and help from here.

mod access;
#[cfg(feature = "clap")]
mod arguments;
mod declare;
mod departures;
mod isochrone;
mod lists;
mod live;
mod matrix;
mod options;
mod places;
mod request;
mod sources;
mod value;

pub use access::{AccessRequest, Decay};
pub use declare::Parameter;
pub use departures::{DeparturesRequest, TripRequest};
pub use isochrone::IsochroneRequest;
pub use live::LiveSources;
pub(crate) use live::split_name;
pub use matrix::MatrixRequest;
pub use options::{Engine, Objective, Options};
pub use places::PlacesRequest;
pub use request::Request;
pub use sources::Sources;
pub use value::ParameterKind;
