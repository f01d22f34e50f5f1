//! `cargo xtask processes`, `access` and `scale`: whole `wayweave` processes, measured from
//! outside. No graph is opened here, which would raise the peak memory reported for every child.

pub(crate) mod access;
pub(crate) mod commands;
mod rig;
pub(crate) mod scale;
