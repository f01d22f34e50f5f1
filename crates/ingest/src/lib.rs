//! Files in, graph out: OpenStreetMap, GTFS, GBFS and tables of places become one
//! [`Model`](wayweave_core::Model).

mod draft;
mod error;
mod faults;
mod limits;
mod progress;
mod sources;
pub mod table;

pub use error::Error;
pub use progress::{Progress, Silent, Task};
pub use sources::{Input, Sources};
