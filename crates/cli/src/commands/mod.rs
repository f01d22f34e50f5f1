//! The commands. Each has a file with its `Args` and its `run`.

pub(crate) mod access;
pub(crate) mod batch;
pub(crate) mod build;
pub(crate) mod demo;
pub(crate) mod departures;
pub(crate) mod info;
pub(crate) mod isochrone;
pub(crate) mod manual;
pub(crate) mod matrix;
pub(crate) mod places;
pub(crate) mod plan;
pub(crate) mod serve;
pub(crate) mod templates;
