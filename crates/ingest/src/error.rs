//! Why an input cannot be used at all. Lesser faults go into the report.

use std::fmt;

/// An input that cannot be read: where, why, and what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The file or flag at fault, such as `stcp.gtfs.zip/stops.txt`.
    pub file: String,
    /// The line, in a file that has lines.
    pub row: Option<u64>,
    /// What is wrong.
    pub cause: String,
    /// What to do about it, or empty.
    pub advice: String,
}

impl Error {
    /// An error in `file` as a whole.
    pub fn new(file: impl Into<String>, cause: impl fmt::Display) -> Self {
        Self { file: file.into(), row: None, cause: cause.to_string(), advice: String::new() }
    }

    /// The same error, at a line.
    #[must_use]
    pub fn at_row(self, row: u64) -> Self {
        Self { row: Some(row), ..self }
    }

    /// The same error, with what to do.
    #[must_use]
    pub fn advise(self, advice: impl Into<String>) -> Self {
        Self { advice: advice.into(), ..self }
    }

    /// The cause and the advice on one line, where the file and the row are said apart.
    pub fn summary(&self) -> String {
        let Self { cause, advice, .. } = self;
        if advice.is_empty() { cause.clone() } else { format!("{cause}; {advice}") }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(row) = self.row {
            write!(f, ", row {row}")?;
        }
        write!(f, ": {}", self.cause)?;
        if self.advice.is_empty() { Ok(()) } else { write!(f, "\n  {}", self.advice) }
    }
}

impl std::error::Error for Error {}
