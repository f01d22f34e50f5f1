//! Files in, graph out: OpenStreetMap, GTFS, GBFS and tables of places become one
//! [`Model`](wayweave_core::Model).

mod draft;
mod error;
mod faults;
mod folder;
mod gbfs;
mod gtfs;
mod limits;
mod progress;
mod sources;
mod spots;
pub mod table;

pub use error::Error;
pub use progress::{Progress, Silent, Task};
pub use sources::{Input, Sources};
