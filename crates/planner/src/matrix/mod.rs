//! Travel times from many origins to many destinations, streamed in order from all cores.
//!
//! | Module | Its job |
//! |---|---|
//! | `points` | Origins and destinations |
//! | `computation` | The checked parameters, the warnings, and the threads that search |
//! | `window` | Percentiles over the departures from one place |
//! | `rows`, `transpose` | Whole rows, in the order of the origins |
//! | `csv`, `parquet`, `table` | What users get |

mod computation;
mod csv;
#[cfg(feature = "parquet")]
mod parquet;
mod points;
mod rows;
mod table;
mod transpose;
mod window;

pub(crate) use computation::{Computation, NO_JOURNEY};
pub use points::{PointColumns, Points};
pub use table::Matrix;
pub(crate) use window::Window;
