//! The areas reached from one place, or from which it is reached, within some minutes.
//!
//! A matrix of one row gives exact times along the streets (`sampler`). These are spread on a grid
//! (`time_grid`), and the grid is contoured (`contour`).

mod areas;
mod contour;
mod draw;
mod sampler;
mod svg;
mod time_grid;

pub use areas::{Isochrone, Isochrones};
pub(crate) use draw::draw;
pub(crate) use svg::picture;
