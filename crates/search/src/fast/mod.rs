//! The fast engine. It is exact for every template and speed, with nothing prepared for either.
//!
//! It is a label-correcting A* search over the *product* of the street cores, the timetable and the
//! template's automaton. To follow one label through it, read these three places:
//!
//! 1. A label is **made** by [`search::frontier::Frontier::offer`].
//! 2. It is **dominated** there if it is no earlier than its slot's best time, and otherwise
//!    compared with the slot's other labels by [`store::labels::Labels::insert`].
//! 3. It is **turned into a leg** by [`search::reconstruct::itinerary`].
//!
//! | Module | Its job |
//! |---|---|
//! | `store` | Labels, the queue, rides and results: what a search writes |
//! | `criteria` | What makes one label better than another |
//! | `access` | The ways between the waypoints and the core |
//! | `bounds` | Lower bounds on the time that is left |
//! | `vehicle_bounds` | Closer bounds, for each number of vehicles, which are computed for one window |
//! | `lazy` | Three rules that are enforced only once an answer has broken them |
//! | `search` | One search, in one direction, by one set of criteria |
//! | `earliest`, `ties`, `window`, `one_to_all` | One question each, answered by one or more searches |
//! | `engine` | The memory that is kept between queries, and the choice of question |

mod access;
mod bounds;
mod criteria;
mod earliest;
mod engine;
mod lazy;
mod one_to_all;
mod search;
mod store;
mod ties;
mod vehicle_bounds;
mod window;

pub(crate) use engine::FastEngine;
pub(crate) use one_to_all::OneToAll;
pub(crate) use store::step::StepId;
