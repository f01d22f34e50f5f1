//! The plan request: where and when one travels, and which journeys are wanted.

use wayweave_core::Seconds;
use wayweave_search::{Query, QueryKind};

use super::declare::{self, parameters};
use crate::support::Error;

parameters! {
    /// Where and when one travels, and which journeys are wanted.
    Request {
        /// The origin: an address or a name, LAT,LON, stop:ID or stop:FEED:ID.
        from: String = String::new(), "PLACE";
        /// The destination, in the same forms.
        to: String = String::new(), "PLACE";
        /// A place to pass on the way, in the order given.
        via: Vec<String> = Vec::new(), "PLACE";
        /// Leave no sooner than this: 2023-09-12T08:00, HH:MM for today, or now (the default).
        depart: Option<String> = None, "TIME";
        /// Arrive no later than this, and leave as late as can be.
        arrive: Option<String> = None, "TIME";
        /// Give the best journey for each number of vehicles.
        alternatives: bool = false, "";
        /// Give every journey worth taking that leaves within this many minutes after the time of
        /// departure, or arrives within them before the time of arrival.
        window: Option<u32> = None, "MINUTES", 0.0..=1440.0;
        /// Give up a search after this many seconds.
        time_limit: Option<f64> = None, "SECONDS", 0.0..=86_400.0;
    }
}

impl Request {
    /// The most places to pass on the way.
    pub const MOST_VIAS: usize = Query::MAX_WAYPOINTS - 2;

    /// The best journey between two places, leaving now.
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self { from: from.into(), to: to.into(), ..Self::default() }
    }

    /// The same, leaving no sooner than `time`.
    #[must_use]
    pub fn depart_at(self, time: impl ToString) -> Self {
        Self { depart: Some(time.to_string()), arrive: None, ..self }
    }

    /// The same, arriving no later than `time`.
    #[must_use]
    pub fn arrive_by(self, time: impl ToString) -> Self {
        Self { depart: None, arrive: Some(time.to_string()), ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        declare::check_one_time(&self.depart, &self.arrive)?;
        if self.via.len() > Self::MOST_VIAS {
            let cause = format!("{} places are too many", self.via.len());
            return Err(
                Error::invalid("via", cause).advise(format!("give at most {}", Self::MOST_VIAS))
            );
        }
        self.check_ranges()
    }

    /// A window holds the alternatives of each departure, so it wins over them.
    pub(crate) fn kind(&self) -> QueryKind {
        match self.window {
            Some(minutes) => QueryKind::Window(Seconds(60) * minutes as i32),
            None if self.alternatives => QueryKind::Alternatives,
            None => QueryKind::Best,
        }
    }
}
