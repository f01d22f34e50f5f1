//! Files in, graph out: OpenStreetMap, GTFS, GBFS and tables of places become one
//! [`Model`](wayweave_core::Model).

mod draft;
mod error;
mod progress;
mod sources;

pub use error::Error;
pub use progress::{Progress, Silent, Task};
pub use sources::{Input, Sources};
