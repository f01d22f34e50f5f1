//! The access that users hold.

use std::fmt;
use std::io::Write;

use super::sums::Sums;
use super::{formats, map};
use crate::matrix::{Computation, Points};
use crate::parameters::{AccessRequest, Decay, Options};
use crate::region::Region;
use crate::support::text::quoted;
use crate::support::{Error, Progress, Time, unwritten};

/// Access to opportunities that has been checked, and is computed when it is read or written.
///
/// An origin's access is the sum, over the destinations that it reaches, of their opportunities times a
/// [weight](Decay) of the [`Matrix`](crate::Matrix)'s cell.
///
/// ```
/// use wayweave::{AccessRequest, Options, Planner, Points, Silent};
///
/// let mut zones = Points::new("zones");
/// zones.push("home", 47.985, -20.02)?;
/// zones.push("work", 48.015, -19.98)?;
/// zones.add_opportunities("jobs", vec![10.0, 900.0])?;
/// let request = AccessRequest::new([5.0, 60.0]).depart_at("2030-05-14T08:00");
/// let planner = Planner::demo()?;
/// let access = planner.access(&zones, &zones, &request, &Options::new("transit"))?;
/// assert_eq!(access.values(&Silent)?, [10.0, 910.0, 900.0, 910.0]);
/// # Ok::<(), wayweave::Error>(())
/// ```
pub struct Access<'a>(Sums<'a>);

impl<'a> Access<'a> {
    pub(crate) fn new(
        region: &'a Region,
        origins: &'a Points,
        destinations: &'a Points,
        request: &AccessRequest,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut matrix =
            Computation::new(region, [origins, destinations], &request.matrix()?, options)?;
        let names: Vec<_> = destinations.list.amounts.iter().map(|(name, _)| name).collect();
        if names.is_empty() {
            return Err(Error::invalid("opportunities", "there are none")
                .advise("name a column of the destinations, such as jobs"));
        }
        if let Some(nth) = (0..names.len()).find(|&nth| names[..nth].contains(&names[nth])) {
            return Err(Error::invalid(
                "opportunities",
                format!("{} is given twice", quoted(names[nth])),
            )
            .advise("give each once"));
        }
        let longest = request.cutoffs.iter().copied().fold(0.0, f64::max);
        matrix.horizon =
            (request.decay != Decay::Exponential).then_some((60.0 * longest).ceil() as u32);
        Ok(Self(Sums { matrix, cutoffs: request.cutoffs.clone(), decay: request.decay }))
    }

    /// The time of the first departure.
    pub fn depart(&self) -> Time {
        self.0.matrix.when.time()
    }

    /// The percentiles of the window; none if there is no window.
    pub fn percentiles(&self) -> &[u32] {
        &self.0.matrix.percentiles
    }

    /// What the user should know: of the options, of the day, and of points that have no journeys.
    pub fn warnings(&self) -> Vec<String> {
        let matrix = &self.0.matrix;
        let outcomes = if std::ptr::eq(matrix.origins, matrix.destinations) {
            ["is cut off from the others"; 2]
        } else {
            ["reaches no other", "is reached from no other"]
        };
        let (mut all, limit) =
            (matrix.warnings(outcomes), f64::from(matrix.profile.parts().1.max_duration) / 60.0);
        if let Some(cutoff) =
            self.0.cutoffs.iter().find(|&&it| it > limit && !matrix.profile.is_by_cost())
        {
            all.push(format!("no journey of over {limit} min counts, though a cutoff is {cutoff}; raise --max-duration"));
        }
        all
    }

    /// Computes the sums: by origin, then opportunity, then percentile, then cutoff, each in the order given.
    pub fn values(&self, progress: &dyn Progress) -> Result<Vec<f64>, Error> {
        self.0.compute(progress)
    }

    /// Writes `id,opportunity,percentile,cutoff,access` as CSV, a line for each of the [values](Self::values).
    pub fn write_csv(&self, out: impl Write, progress: &dyn Progress) -> Result<(), Error> {
        formats::csv(&self.0, &self.values(progress)?, out).map_err(unwritten)
    }

    /// Writes that table as Parquet. It needs the feature `parquet`.
    #[cfg(feature = "parquet")]
    pub fn write_parquet(&self, out: impl Write, progress: &dyn Progress) -> Result<(), Error> {
        formats::parquet(&self.0, &self.values(progress)?, out)
    }

    /// Writes that table as GeoJSON: a feature for each line, with its origin's point or polygon.
    pub fn write_geojson(&self, out: impl Write, progress: &dyn Progress) -> Result<(), Error> {
        formats::geojson(&self.0, &self.values(progress)?, out).map_err(unwritten)
    }

    /// Writes an SVG picture, with a map and its legend for each opportunity, percentile and cutoff.
    pub fn write_svg(&self, mut out: impl Write, progress: &dyn Progress) -> Result<(), Error> {
        map::check(&self.0)?;
        let picture = map::picture(&self.0, &self.values(progress)?);
        out.write_all(picture.as_bytes()).and_then(|()| out.flush()).map_err(unwritten)
    }
}

impl fmt::Debug for Access<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Access")
            .field("origins", &self.0.matrix.origins.len())
            .field("destinations", &self.0.matrix.destinations.len())
            .field("cutoffs", &self.0.cutoffs)
            .finish_non_exhaustive()
    }
}
