//! The one reader of delimited text: GTFS files, lists of places, and tables of queries.
//!
//! It streams, and takes a table as people save it: in any common encoding, with any separator and
//! line ends, and with a title above the header.
//!
//! ```
//! use wayweave_ingest::table::{self, Position, Table};
//!
//! let text = "Our depots\n\nID;Latitude;Lng\nnorth;41,15;-8,61\n";
//! let mut depots = Table::open("depots.csv", text.as_bytes(), &Position::names("", &["id"]))?;
//! let (id, position) = (depots.require(table::ID)?, Position::require(&depots, "")?);
//! let row = depots.next_row()?.expect("one row");
//! assert_eq!((row.line(), row.get(id)), (4, "north"));
//! assert_eq!(position.read(&row)?.lat(), 41.15);
//! # Ok::<(), wayweave_ingest::Error>(())
//! ```

mod dates;
pub(crate) mod decode;
mod names;
mod position;
mod rows;
mod split;
#[cfg(test)]
pub(crate) mod tests;
mod values;

pub use self::dates::{DateOrder, WrittenDate};
pub(crate) use self::names::ColumnNames;
pub use self::names::{Column, ID, NAME};
pub use self::position::Position;
pub use self::rows::{Row, Table};
pub(crate) use self::values::amount;
pub use self::values::{clock_time, integer, is_missing, number};
