//! Templates, and the searches that answer them: the paper's plain one, the fast engine, and
//! matrices. Nothing here reads a file or knows a format.
//!
//! This crate is a layer of `wayweave`, which pins its exact version. Programs should use that.
//!
//! ```
//! use wayweave_search::Template;
//!
//! let template = Template::parse("X?W(PW)+")?;
//! assert_eq!(template.shortest_words(3), ["WPW", "XWPW", "WPWPW"]);
//! # Ok::<(), wayweave_search::TemplateError>(())
//! ```

mod itinerary;
mod pending;
mod query;
mod template;

pub use itinerary::{Hop, Itinerary, Leg, Spot, Stretch, Way};
pub use pending::{Index, Matrix, MatrixWorker, Searcher};
pub use query::{Direction, Engine, GaveUp, Goal, Query, Waypoint};
pub use template::{PRESETS, Preset, Template, TemplateError};
