//! Travel times from many origins to many destinations, under any template.
//!
//! Departures go together in batches, one to each lane of the processor's vectors. A batch is first
//! brought to every vertex of the core: in `rounds` where those are exact, and
//! otherwise by one one-to-all search of the fast engine for each departure. Its last legs then go
//! down to the destinations in one sweep.
//!
//! The names here are those of a search forwards. A search backwards starts where its journeys end,
//! on a mirrored clock, so its "origins" are their destinations and its "last legs" their first.
//!
//! | Module | Its job |
//! |---|---|
//! | `lanes`, `flags`, `sparse` | One time for each departure of a batch, and tables of those |
//! | `breakdown`, `trail` | The legs of a journey and their times, where those are wanted |
//! | `request`, `cells` | What a matrix is asked, and what it answers |
//! | `rphast`, `egress` | The last legs, from the core down to the destinations |
//! | `rounds` | Street legs and rides for a whole batch at once |
//! | `by_time`, `by_cost` | One batch, by each objective |
//! | `worker` | Chooses between those |

mod breakdown;
mod by_cost;
mod by_time;
mod cells;
mod egress;
mod flags;
mod lanes;
mod request;
mod rounds;
mod rphast;
mod sparse;
mod trail;
mod worker;

pub use breakdown::Words;
pub use cells::Cells;
pub use request::{Departure, MatrixQuery};
pub use worker::{Matrix, MatrixWorker};
