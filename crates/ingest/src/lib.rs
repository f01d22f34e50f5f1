//! Files in, graph out: OpenStreetMap, GTFS, GBFS and tables of places become one
//! [`Model`](wayweave_core::Model).
//!
//! [`build`] reads the map and the feeds in parallel, and joins every stop, bike station and
//! park-and-ride site to the streets. What it mends or leaves out is in the model's report. Nothing
//! here searches, or writes a file.
//!
//! This crate is a layer of `wayweave`, which pins its exact version. Programs should use that.
//!
//! ```
//! use wayweave_ingest::{Input, Silent, Sources, build};
//!
//! let map = r#"<osm>
//!   <node id="1" lat="0" lon="0"/> <node id="2" lat="0" lon="0.001"/>
//!   <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>
//! </osm>"#;
//! let osm = vec![Input::File("street.osm".into(), map.into())];
//! let model = build(&Sources { osm, ..Sources::default() }, &Silent)?;
//! assert_eq!(model.streets.edges[0].length, 11_132); // centimetres
//! # Ok::<(), wayweave_ingest::Error>(())
//! ```

mod build;
mod connector;
pub mod demo;
mod error;
mod faults;
mod folder;
mod gazetteer;
mod gbfs;
mod gtfs;
mod limits;
mod osm;
mod parsed;
pub mod points;
mod progress;
mod raster;
mod site_list;
mod sources;
mod streets;
pub mod table;
mod terrain;

pub use build::build;
pub use error::Error;
pub use progress::{Progress, Silent, Task};
pub use raster::heights_at;
pub use sources::{Input, Sources};
