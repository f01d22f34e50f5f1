//! The library's one error: what is at fault, why, and what to do.

use std::{fmt, io, path::Path};

use super::text::printable;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A parameter is missing, unreadable or out of range.
    Parameter,
    /// A template does not parse, or no journey could match it.
    Template,
    /// A place is unknown or ambiguous.
    Place,
    /// A time lies outside the dates of every feed.
    Date,
    /// A map, feed or table cannot be used.
    Input,
    /// A file is no snapshot, or is cut, damaged or too new.
    Snapshot,
    /// A file cannot be read or written.
    Io,
    /// Whoever was reading the output has stopped.
    ClosedPipe,
    /// A search ran past its time limit.
    TimeLimit,
    /// Whoever was watching the progress asked for the work to stop.
    Cancelled,
    /// One of wayweave's own invariants is broken. This is a bug in wayweave, not in the input.
    Internal,
}

/// Why something could not be done. It displays as the command line's message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    parameter: Option<String>,
    cause: String,
    advice: String,
    /// A template, and the index of the character at fault in it.
    spot: Option<(String, usize)>,
}

impl Error {
    /// An error with this cause.
    pub fn new(kind: ErrorKind, cause: impl AsRef<str>) -> Self {
        let cause = printable(cause.as_ref()).into_owned();
        Self(Box::new(Details { kind, parameter: None, cause, advice: String::new(), spot: None }))
    }

    /// A bad value of `parameter`, which is named in snake case.
    pub fn invalid(parameter: &str, cause: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Parameter, cause).about(parameter)
    }

    /// A broken invariant of wayweave's own, which `what` describes. The message says that it is
    /// a bug and asks for a report.
    pub fn internal(what: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, format!("internal error: {what}")).advise(
            "this is a bug in wayweave; please report it, with the query and the data's sources",
        )
    }

    /// A failure to read `path`.
    pub fn reading(path: &Path, error: &io::Error) -> Self {
        let failure =
            Self::new(ErrorKind::Io, format!("cannot read {}: {}", path.display(), plain(error)));
        match error.kind() {
            io::ErrorKind::NotFound => failure.advise("check its name and folder"),
            _ => failure,
        }
    }

    /// A failure to write `path`.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        let cause = |why: &str| format!("cannot write {}: {why}", path.display());
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::new(ErrorKind::ClosedPipe, cause(&plain(error))),
            io::ErrorKind::NotFound => Self::new(ErrorKind::Io, cause("its folder does not exist"))
                .advise("create the folder first"),
            _ => Self::new(ErrorKind::Io, cause(&plain(error))),
        }
    }

    /// The same error, blamed on `parameter`, which is named in snake case.
    #[must_use]
    pub fn about(mut self, parameter: &str) -> Self {
        self.0.parameter = Some(printable(parameter).into_owned());
        self
    }

    /// The same error, with one more line on what to do.
    #[must_use]
    pub fn advise(mut self, line: impl AsRef<str>) -> Self {
        if !self.0.advice.is_empty() {
            self.0.advice.push('\n');
        }
        self.0.advice += &printable(line.as_ref());
        self
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The parameter at fault in snake case, such as `walk_speed`, if one is.
    pub fn parameter(&self) -> Option<&str> {
        self.0.parameter.as_deref()
    }

    /// What is wrong, on one line.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What to do about it, on any number of lines.
    pub fn advice(&self) -> &str {
        &self.0.advice
    }

    /// The index of the character at fault in a template, if one is.
    pub fn position(&self) -> Option<usize> {
        self.0.spot.as_ref().map(|&(_, position)| position)
    }

    /// The whole message on one line, with the parameter in snake case.
    pub fn line(&self) -> String {
        let mut line = self.parameter().map(|name| format!("{name}: ")).unwrap_or_default();
        line += self.cause();
        if let Some((text, position)) = &self.0.spot {
            line += &format!(", at character {} of {text}", position + 1);
        }
        for advice in self.advice().lines() {
            line += if line.ends_with(':') { " " } else { "; " };
            line += advice.trim();
        }
        line
    }

    pub(crate) fn of_template(error: wayweave_search::TemplateError) -> Self {
        let cause = match error.position {
            Some(_) => error.cause,
            None => format!("{}: {}", error.text, error.cause),
        };
        let mut this = Self::new(ErrorKind::Template, cause).about("template").advise(error.advice);
        this.0.spot = error.position.map(|position| (error.text, position));
        this
    }

    /// An error of the ingest layer. This is no `From`, which would put that layer in the API.
    #[doc(hidden)]
    pub fn of_input(error: wayweave_ingest::Error) -> Self {
        let row = error.row.map(|row| format!(", row {row}")).unwrap_or_default();
        let this = match error.file.strip_prefix("--") {
            Some(flag) if !flag.contains(' ') => {
                Self::invalid(&flag.replace('-', "_"), &error.cause)
            }
            _ => Self::new(ErrorKind::Input, format!("{}{row}: {}", error.file, error.cause)),
        };
        error.advice.lines().fold(this, |this, line| this.advise(line.trim()))
    }
}

/// The error for an output that has no name here.
pub(crate) fn unwritten(error: io::Error) -> Error {
    Error::writing(Path::new("the output"), &error)
}

/// The system's words for a failure, without its number.
fn plain(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(parameter) = self.parameter() {
            write!(f, "--{}: ", parameter.replace('_', "-"))?;
        }
        f.write_str(self.cause())?;
        if let Some((text, position)) = &self.0.spot {
            write!(f, "\n  {text}\n  {:position$}^", "")?;
        }
        self.advice().lines().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_internal_error_blames_wayweave_and_asks_for_a_report() {
        let error = Error::internal("a ride has no trip");
        assert_eq!((error.kind(), error.parameter()), (ErrorKind::Internal, None));
        assert_eq!(
            error.line(),
            "internal error: a ride has no trip; this is a bug in wayweave; \
             please report it, with the query and the data's sources"
        );
    }
}
