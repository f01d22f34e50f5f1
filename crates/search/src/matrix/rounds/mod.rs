//! Street legs and rides for a whole batch at once, in rounds as in Delling, Pajor and Werneck's RAPTOR.
//!
//! A round begins every leg that may follow at each place that is now reached sooner. Rounds go on
//! until nothing improves. Their work grows with what is reached, and not with the graph.
//!
//! | Module | Its job |
//! |---|---|
//! | `times` | The time at each place, and which times are new |
//! | `swept` | Street legs with no cap, from all places at once |
//! | `listed` | Street legs with a cap, from a list for each place |
//! | `transfers` | The transfer rules, as tables |
//! | `plan` | Whether rounds can answer a query, and which legs are swept or listed |
//! | `riding` | The rides of one round |
//! | `batch` | The rounds of one batch |

mod batch;
mod listed;
mod plan;
mod riding;
mod swept;
mod times;
mod transfers;

pub(super) use batch::{Rounds, RoundsMemory};
pub(super) use plan::RoundsPlan;
