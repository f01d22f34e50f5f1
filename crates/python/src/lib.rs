//! `wayweave._native`: the library as Python sees it, in text, numbers and bytes.
//!
//! Frames, coordinate systems and progress bars are left to the package around it.

#![cfg(feature = "bindings")]

mod graph;
mod points;
mod work;

/// The native part of wayweave. Programs should use the package itself.
#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::{graph::Graph, points::Points};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
