//! The rules of a journey. Each is written once, here, and every engine asks here.

mod changes;
mod legs;
mod ranking;
mod reach;

pub use changes::{
    Offer, RuleWalk, boarding_slack, least_change, min_change, offer, ordinary_change,
};
pub use legs::{Past, goes_nowhere, may_begin, may_end, may_enter, may_leave};
pub use ranking::Outcome;
pub use reach::{
    PLACE_REACH_M, POINT_MARGIN_M, POINT_REACH_M, edge_reach, footpath_length, walk_straight,
};
