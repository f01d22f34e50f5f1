//! The parameters of a matrix.

use super::declare::{self, parameters};
use super::lists;
use crate::support::Error;

parameters! {
    /// When the journeys of a matrix leave or arrive, and how it is computed.
    MatrixRequest {
        /// Leave no sooner than this: 2023-09-12T08:00, HH:MM for today, or now (the default).
        depart: Option<String> = None, "TIME";
        /// Arrive no later than this, and leave as late as can be.
        arrive: Option<String> = None, "TIME";
        /// Leave once a minute for this many minutes, or arrive so, back from the time asked, and give
        /// percentiles of the durations.
        window: Option<u32> = None, "MINUTES", 1.0..=1440.0;
        /// The percentiles over the window, such as 25,50,75; by default 50.
        percentiles: Vec<u32> = Vec::new(), "LIST";
        /// Add the modes and vehicles of one best journey, and its time walking, waiting and riding.
        breakdown: bool = false, "";
        /// How many threads search; by default one for each core.
        threads: Option<u32> = None, "N";
        /// Give up after this many seconds.
        time_limit: Option<f64> = None, "SECONDS", 0.0..=31_536_000.0;
    }
}

impl MatrixRequest {
    /// One departure, at `time`.
    pub fn depart_at(time: impl ToString) -> Self {
        Self { depart: Some(time.to_string()), ..Self::default() }
    }

    /// One arrival, by `time`.
    pub fn arrive_by(time: impl ToString) -> Self {
        Self { arrive: Some(time.to_string()), ..Self::default() }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_ranges()?;
        if self.breakdown && self.window.is_some() {
            return Err(Error::invalid(
                "breakdown",
                "it describes one journey, so it cannot go with --window",
            )
            .advise("give one of the two"));
        }
        declare::check_one_time(&self.depart, &self.arrive)
    }

    /// The percentiles to give; none without a window.
    pub(crate) fn checked_percentiles(&self) -> Result<Vec<u32>, Error> {
        lists::check("percentiles", &self.percentiles, 100.0)?;
        match (self.window, self.percentiles.is_empty()) {
            (None, false) => Err(Error::invalid("percentiles", "they need a window of departures")
                .advise("add --window 60, say")),
            (Some(_), true) => Ok(vec![50]),
            _ => Ok(self.percentiles.clone()),
        }
    }
}
