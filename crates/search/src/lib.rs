//! Templates, and the searches that answer them: the paper's plain one, the fast engine, and
//! matrices. Nothing here reads or writes a file.
//!
//! The modules below are listed lowest first, and each imports only those before it.
//! `docs/engine.md` traces one query through them.
//!
//! | Module | Its job |
//! |---|---|
//! | `base` | What a search answers, how it fails, and when it must stop |
//! | `template` | From a regular expression to an automaton over the modes of legs |
//! | `query` | What a search is asked |
//! | `street` | Snapping a point to the streets, and contraction hierarchies |
//! | `rental` | Where shared vehicles may be rented, ridden and left |
//! | `transit` | The timetable as a search sees it |
//! | `index` | All that is computed from a graph ahead of queries |
//! | `context` | What all engines share about one query |
//! | `reference` | The paper's search, against which all else is tested |
//! | `fast` | The fast engine, which imports nothing from `reference` |
//! | `by_cost` | Alternatives and windows by cost, which take several queries |
//! | `searcher` | The one way in to the engines |
//! | `matrix` | Many origins to many destinations |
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

mod base;
mod by_cost;
mod context;
mod fast;
mod index;
mod matrix;
mod query;
mod reference;
mod rental;
mod searcher;
mod street;
mod template;
mod transit;

pub use base::{
    Deadline, Itinerary, Leg, LegPath, Rental, SearchError, StopReached, Stretch, TripSegment,
};
pub use index::Index;
pub use matrix::{Cells, Departure, Matrix, MatrixQuery, MatrixWorker, Words};
pub use query::{Engine, Query, QueryKind, Waypoint};
pub use rental::{Fences, Rentals, Unusable};
pub use searcher::Searcher;
pub use street::Hierarchy;
pub use template::{PRESETS, Preset, Template, TemplateError};
