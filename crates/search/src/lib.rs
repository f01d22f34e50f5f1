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

mod changes;
mod clock;
mod fast;
mod index;
mod itinerary;
mod join;
mod matrix;
mod position;
mod query;
mod reference;
mod schedule;
mod searcher;
mod template;

pub use index::{Hierarchy, Index};
pub use itinerary::{Hop, Itinerary, Leg, Spot, Stretch, Way};
pub use matrix::{Matrix, MatrixWorker};
pub use query::{Direction, Engine, GaveUp, Goal, Query, Waypoint};
pub use searcher::Searcher;
pub use template::{PRESETS, Preset, Template, TemplateError};
