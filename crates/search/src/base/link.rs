//! A journey as a chain, for those who want its legs' times and not their ways.

use wayweave_core::{Mode, Seconds};

/// What begins at one point of a journey, in the order of a search.
pub(crate) struct Link<Id> {
    /// The link before it, and the seconds of a leg that that link took.
    pub(crate) before: Option<(Id, Seconds)>,
    /// The mode of the leg that begins, if one does.
    pub(crate) mode: Option<Mode>,
}
