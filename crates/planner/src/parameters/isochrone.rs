//! The parameters of isochrones.

use super::declare::{self, parameters};
use super::lists;
use super::options::{MINUTES, Objective, Options};
use crate::support::Error;

parameters! {
    /// Where and when one leaves or arrives, and the times for which areas are wanted.
    IsochroneRequest {
        /// The origin: an address or a name, LAT,LON, stop:ID or stop:FEED:ID.
        from: String = String::new(), "PLACE?";
        /// Leave no sooner than this: 2023-09-12T08:00, HH:MM for today, or now (the default).
        depart: Option<String> = None, "TIME";
        /// In place of an origin, a destination: the areas are those from which it is reached.
        to: Option<String> = None, "PLACE";
        /// With a destination, arrive there no later than this.
        arrive: Option<String> = None, "TIME";
        /// The minutes, of time or of cost, for which to draw an area.
        cutoffs: Vec<f64> = vec![15.0, 30.0, 45.0], "LIST";
        /// Give up after this many seconds.
        time_limit: Option<f64> = None, "SECONDS", 0.0..=86_400.0;
    }
}

impl IsochroneRequest {
    /// The most cutoffs that may be asked for.
    pub const MOST_CUTOFFS: usize = lists::MOST_CUTOFFS;

    /// The areas within `cutoffs` minutes of a place, leaving now.
    pub fn new(from: impl Into<String>, cutoffs: impl Into<Vec<f64>>) -> Self {
        Self { from: from.into(), cutoffs: cutoffs.into(), ..Self::default() }
    }

    /// The same, leaving no sooner than `time`.
    #[must_use]
    pub fn depart_at(self, time: impl ToString) -> Self {
        Self { depart: Some(time.to_string()), ..self }
    }

    /// The areas from which a place is reached by `time`, within `cutoffs` minutes.
    pub fn arriving(
        to: impl Into<String>,
        time: impl ToString,
        cutoffs: impl Into<Vec<f64>>,
    ) -> Self {
        Self { to: Some(to.into()), arrive: Some(time.to_string()), ..Self::new("", cutoffs) }
    }

    /// The name of the parameter that gives the place, and its text.
    pub(crate) fn place(&self) -> Result<(&'static str, &str), Error> {
        let refusal = |name, cause| {
            Err(Error::invalid(name, cause)
                .advise("give --from with any --depart, or else --to with --arrive"))
        };
        declare::check_one_time(&self.depart, &self.arrive)?;
        match (self.from.as_str(), &self.to, &self.arrive) {
            ("", Some(to), Some(_)) => Ok(("to", to)),
            ("", Some(_), None) => refusal("to", "it needs a time of arrival"),
            ("", None, Some(_)) => refusal("to", "it is missing"),
            ("", None, None) => refusal("from", "it is missing"),
            (_, Some(_), _) => refusal("to", "it cannot go with --from"),
            (_, None, Some(_)) => refusal("arrive", "it cannot go with --from"),
            (from, None, None) => Ok(("from", from)),
        }
    }

    /// The cutoffs, from the least.
    pub(crate) fn checked_cutoffs(&self, options: &Options) -> Result<Vec<f64>, Error> {
        // A cost may be far higher than the longest duration.
        let is_by_time = options.objective == Objective::Time;
        let most = if is_by_time { options.max_duration } else { *MINUTES.end() };
        lists::check_cutoffs(&self.cutoffs, most).map_err(|error| {
            let is_long = is_by_time && self.cutoffs.iter().any(|&minutes| minutes > most);
            if is_long { error.advise("or raise --max-duration") } else { error }
        })?;
        let mut cutoffs = self.cutoffs.clone();
        cutoffs.sort_by(f64::total_cmp);
        Ok(cutoffs)
    }
}
