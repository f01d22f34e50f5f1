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

// Each module imports only those in the groups above its own.
mod support;

mod parameters;

mod region;
pub mod text;

mod journey;
mod picture;

mod plan;

mod batch;
mod isochrone;
mod matrix;
mod timetable;

mod access;

mod planner;

mod build;
mod live;
mod with_planner;

pub use access::Access;
pub use batch::{Batch, BatchFormat, BatchReport};
pub use build::Build;
pub use isochrone::{Isochrone, Isochrones};
pub use journey::{
    Alert, Call, Continuation, Fare, Form, Journey, Leg, Money, Place, PlaceKind, Rental, Route,
    Step, StopRequest, Ticket, Trip, Turn, WayKind,
};
#[doc(hidden)]
pub use live::{Capture, CapturedSource, Follower, News};
pub use matrix::{Matrix, PointColumns, Points};
pub use parameters::{
    AccessRequest, Decay, DeparturesRequest, Engine, IsochroneRequest, LiveSources, MatrixRequest,
    Objective, Options, Parameter, ParameterKind, PlacesRequest, Request, Sources, TripRequest,
};
pub use plan::{Outcome, Plan, Router, Summary};
pub use planner::Planner;
pub use region::{
    Bounds, FaresInfo, FeedInfo, Finding, Info, LiveInfo, Location, Preset, Profile, SourceInfo,
    Suggestion, SuggestionKind, Template,
};
pub use support::{Error, ErrorKind, Mode, OutputFile, Progress, Silent, Task, Time, When};
#[doc(hidden)]
pub use timetable::{Board, StopEvent};
pub use timetable::{Departure, Departures, WholeTrip};

/// The examples of the manual's page on the library are tested too.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
