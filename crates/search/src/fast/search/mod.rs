//! One search, in one direction, by one set of criteria.
//!
//! It is written as if it always went forwards. Going backwards, it runs on a mirrored clock, reads
//! the template from its end, and sees the timetable turned round.
//!
//! What never changes during a search is its [`Setup`]. What does change is its [`Progress`]. The
//! other modules are the moves of a traveller, and each calls only those above it in this table.
//!
//! | Module | The move |
//! |---|---|
//! | `frontier` | Make a label, and queue it unless it is dominated |
//! | `calls` | Skip the calls of a ride at which getting off gains nothing |
//! | `boarding` | At a stop, catch the first useful run of each pattern |
//! | `interchange` | At a place, begin each leg that the template allows next |
//! | `streets` | Follow the core's arcs, and leave it at places and waypoints |
//! | `alighting` | Get off, and apply the transfer rules |
//! | `timed` | By cost, change by a timed transfer whose walk is shortened |
//! | `in_seat` | Stay seated onto another trip |
//! | `riding` | Scan the calls of a run |
//! | `start` | Begin the first legs |
//! | `run` | Take entries from the queue until none is of use |
//! | `reconstruct` | Follow the steps of a finish back, and make legs of them |

mod alighting;
pub(super) mod boarding;
mod calls;
pub(super) mod frontier;
pub(super) mod history;
mod in_seat;
mod interchange;
pub(super) mod layers;
mod progress;
pub(super) mod reconstruct;
mod riding;
mod run;
mod setup;
mod start;
mod streets;
mod timed;

pub(super) use progress::ReadyToBoard;
pub(super) use run::Search;
pub(super) use setup::{Inputs, Parameters};
