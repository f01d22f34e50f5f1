//! What the rest of the library is built on: text, errors, times, files and threads.

mod deadline;
mod error;
mod mode;
pub(crate) mod ordered;
mod output;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
mod progress;
#[cfg(feature = "schemars")]
mod schema;
pub(crate) mod text;
mod time;

pub(crate) use deadline::Deadline;
pub(crate) use error::unwritten;
pub use error::{Error, ErrorKind};
pub use mode::Mode;
pub use output::OutputFile;
pub(crate) use progress::IngestProgress;
pub use progress::{Progress, Silent, Task};
pub use time::{Time, When};
