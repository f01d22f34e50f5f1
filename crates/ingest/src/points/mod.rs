//! The origins and destinations of analysts: points or polygons, with ids and counts of opportunities.
//!
//! A file's content decides how it is read, whatever its name.
//!
//! | Module | Its job |
//! |---|---|
//! | `shape`, `crs` | A geometry and its centroid; which coordinate systems are taken |
//! | `list` | What is read, and the choice of columns that all formats share |
//! | `delimited`, `geojson`, `parquet` (with `wkb` and `contain`) | One format each |
//! | `read` | Tells the formats apart |

#[cfg(feature = "parquet")]
mod contain;
mod crs;
mod delimited;
mod geojson;
mod list;
#[cfg(feature = "parquet")]
mod parquet;
mod read;
mod shape;
#[cfg(feature = "parquet")]
mod wkb;

pub use list::{Outline, PointList, Wanted};
pub use read::read;
