//! The parameters of access to opportunities.

use serde::{Deserialize, Serialize};

use super::declare::{self, parameters};
use super::lists;
use super::matrix::MatrixRequest;
use super::options::MINUTES;
use super::value::{ParameterKind, Value, choices};
use crate::support::Error;

/// What an opportunity counts for, at a travel time *t* and a cutoff *c*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Decay {
    /// 1 up to and at the cutoff, and 0 beyond it.
    #[default]
    Step,
    /// 1 − *t*/*c*, which falls to 0 at the cutoff.
    Linear,
    /// 2^(−*t*/*c*), which halves with each cutoff that passes.
    Exponential,
}

choices!(Decay: "step" => Step, "linear" => Linear, "exponential" => Exponential);

impl Decay {
    pub(crate) fn weight(self, minutes: f64, cutoff: f64) -> f64 {
        match self {
            Self::Step => f64::from(minutes <= cutoff),
            Self::Linear => (1.0 - minutes / cutoff).max(0.0),
            Self::Exponential => (-minutes / cutoff).exp2(),
        }
    }
}

parameters! {
    /// What counts as access to the opportunities at some destinations, and when.
    AccessRequest {
        /// The minutes, of time or of cost, within which opportunities count, such as 30,45.
        cutoffs: Vec<f64> = Vec::new(), "LIST";
        /// How an opportunity counts: whole up to the cutoff, falling to nothing at it, or halved by it.
        decay: Decay = Decay::Step, "KIND";
        /// Leave no sooner than this: 2023-09-12T08:00, HH:MM for today, or now (the default).
        depart: Option<String> = None, "TIME";
        /// Leave once a minute for this many minutes, and count by percentiles of the travel times.
        window: Option<u32> = None, "MINUTES", 1.0..=1440.0;
        /// The percentiles over the window, such as 25,50,75; by default 50.
        percentiles: Vec<u32> = Vec::new(), "LIST";
        /// How many threads search; by default one for each core.
        threads: Option<u32> = None, "N";
        /// Give up after this many seconds.
        time_limit: Option<f64> = None, "SECONDS", 0.0..=31_536_000.0;
    }
}

impl AccessRequest {
    /// The opportunities within each of `cutoffs` minutes, leaving now.
    pub fn new(cutoffs: impl Into<Vec<f64>>) -> Self {
        Self { cutoffs: cutoffs.into(), ..Self::default() }
    }

    /// The same, leaving no sooner than `time`.
    #[must_use]
    pub fn depart_at(self, time: impl ToString) -> Self {
        Self { depart: Some(time.to_string()), ..self }
    }

    /// Checks it, and gives the request of the matrix whose cells are summed.
    pub(crate) fn matrix(&self) -> Result<MatrixRequest, Error> {
        self.check_ranges()?;
        if self.cutoffs.is_empty() {
            return Err(
                Error::invalid("cutoffs", "it is missing").advise("give minutes, such as 30,45")
            );
        }
        lists::check_cutoffs(&self.cutoffs, *MINUTES.end())?;
        let Self { depart, window, percentiles, threads, time_limit, .. } = self.clone();
        Ok(MatrixRequest {
            depart,
            window,
            percentiles,
            threads,
            time_limit,
            ..MatrixRequest::default()
        })
    }
}
