//! An exact, fast journey planner for any mix of modes, on OpenStreetMap and GTFS data.
//!
//! A [`Planner`] holds one region. Ask it for journeys with a [`Request`] (where and when) and
//! [`Options`] (how), whose *template* is a regular expression over the modes of the legs.
//!
//! ```
//! use wayweave::{Options, Planner, Request};
//!
//! let planner = Planner::demo()?;
//! let (from, to) = Planner::demo_trip();
//! let request = Request::new(from, to).depart_at("2030-05-14T08:00");
//! let plan = planner.plan(&request, &Options::new("W(PW)+"))?;
//! for leg in &plan.journeys[0].legs {
//!     println!("{} {} for {} m", leg.depart.clock(), leg.mode.name(), leg.distance_m);
//! }
//! # Ok::<(), wayweave::Error>(())
//! ```
//!
//! For many queries, resolve the options once into a [`Profile`] and give each thread a [`Router`].
//! The feature `clap` makes the options, the request and the build arguments `clap::Args`.

#[cfg(feature = "clap")]
mod arguments;
mod batch;
mod build;
mod calendar;
mod error;
mod extent;
mod info;
mod isochrone;
mod journey;
mod lists;
mod matrix;
mod mode;
mod options;
mod output;
mod parameter;
mod places;
mod planner;
mod profile;
mod reason;
mod request;
mod router;
#[cfg(feature = "schemars")]
mod schema;
mod snapshot;
mod template;
pub mod text;
mod time;
mod watch;

pub use batch::{Batch, BatchFormat, BatchReport};
pub use build::{Build, Progress, Silent, Sources, Task};
pub use error::{Error, ErrorKind};
pub use extent::Bounds;
pub use info::{FeedInfo, Finding, Info, SourceInfo};
pub use isochrone::{Isochrone, IsochroneRequest, Isochrones};
pub use journey::{
    Call, Continuation, Journey, Leg, Place, PlaceKind, Plan, Route, Step, Trip, Turn, WayKind,
};
pub use matrix::{Matrix, MatrixRequest, Points};
pub use mode::Mode;
pub use options::{Engine, Options};
pub use output::OutputFile;
pub use parameter::{Parameter, ParameterKind};
pub use places::{Location, Suggestion};
pub use planner::Planner;
pub use profile::Profile;
pub use request::Request;
pub use router::{Outcome, Router, Summary, When};
pub use template::{Preset, Template};
pub use time::Time;

/// The examples of the manual's page on the library are tested too.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
