//! What stops long work between two of its steps: a time limit, or whoever watches its progress.

use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Progress};

pub(crate) struct Watch<'a> {
    progress: &'a dyn Progress,
    give_up: Option<Instant>,
    /// What to do if the time runs out.
    advice: &'static str,
}

impl<'a> Watch<'a> {
    /// Starts the clock. The limit is in seconds, and has been checked.
    pub(crate) fn new(
        progress: &'a dyn Progress,
        limit: Option<f64>,
        advice: &'static str,
    ) -> Self {
        let give_up = limit.map(|limit| Instant::now() + Duration::from_secs_f64(limit));
        Self { progress, give_up, advice }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.progress.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "the work was cancelled"));
        }
        if self.give_up.is_some_and(|give_up| Instant::now() >= give_up) {
            let error = Error::new(ErrorKind::TimeLimit, "the search ran out of time");
            return Err(error.about("time_limit").advise(self.advice));
        }
        Ok(())
    }
}
