//! Access to opportunities: the cells of a matrix, weighed and summed for each origin as they are found.
//!
//! `sums` computes them, `formats` and `map` write them, and `table` is what users hold.

mod formats;
mod map;
mod sums;
mod table;

pub use table::Access;
