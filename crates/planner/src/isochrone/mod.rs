//! The areas reached from one place within some minutes.
//!
//! A matrix of one row gives exact times along the streets (`survey`), these are spread on a grid
//! (`field`), and the grid is contoured (`contour`).

mod contour;
mod field;
mod survey;
mod svg;

use serde::Serialize;

use self::survey::Survey;
use crate::parameter::parameters;
use crate::watch::Watch;
use crate::{Engine, Error, Location, Options, Planner, Progress, Time, When, lists};

parameters! {
    /// Where and when one leaves, and the times for which areas are wanted.
    IsochroneRequest {
        /// The origin: LAT,LON, stop:ID, stop:FEED:ID or a stop's name.
        from: String = String::new(), "PLACE";
        /// Leave no sooner than this: 2023-09-12T08:00, HH:MM for today, or now (the default).
        depart: Option<String> = None, "TIME";
        /// The minutes for which to draw an area.
        cutoffs: Vec<f64> = vec![15.0, 30.0, 45.0], "LIST";
        /// Give up after this many seconds.
        time_limit: Option<f64> = None, "SECONDS", 0.0..=86_400.0;
    }
}

impl IsochroneRequest {
    /// The most cutoffs that may be asked for.
    pub const MOST_CUTOFFS: usize = 60;

    /// The areas within `cutoffs` minutes of a place, leaving now.
    pub fn new(from: impl Into<String>, cutoffs: impl Into<Vec<f64>>) -> Self {
        Self { from: from.into(), cutoffs: cutoffs.into(), ..Self::default() }
    }

    /// The same, leaving no sooner than `time`.
    #[must_use]
    pub fn depart_at(self, time: impl ToString) -> Self {
        Self { depart: Some(time.to_string()), ..self }
    }

    /// The cutoffs, from the least.
    fn checked_cutoffs(&self, options: &Options) -> Result<Vec<f64>, Error> {
        if !(1..=Self::MOST_CUTOFFS).contains(&self.cutoffs.len()) {
            return Err(Error::invalid("cutoffs", format!("there are {}", self.cutoffs.len()))
                .advise(format!("give from 1 to {}, such as 15,30,45", Self::MOST_CUTOFFS)));
        }
        lists::check("cutoffs", &self.cutoffs, options.max_duration).map_err(|error| {
            let is_long = self.cutoffs.iter().any(|&minutes| minutes > options.max_duration);
            if is_long { error.advise("or raise --max-duration") } else { error }
        })?;
        let mut cutoffs = self.cutoffs.clone();
        cutoffs.sort_by(f64::total_cmp);
        Ok(cutoffs)
    }
}

/// The answer of [`Planner::isochrone`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Isochrones {
    /// The origin.
    pub from: Location,
    /// The time of departure.
    pub depart: Time,
    /// The template, as messages name it.
    pub template: String,
    /// An area for each cutoff, from the least. Each lies within the next.
    pub areas: Vec<Isochrone>,
    /// What the user should know, such as why nothing is reached.
    pub warnings: Vec<String>,
}

/// All that is reached within one cutoff.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Isochrone {
    /// The cutoff.
    pub minutes: f64,
    /// The coordinates of a valid GeoJSON MultiPolygon: for each part its outline, then its holes,
    /// each a closed ring of `[lon, lat]`.
    pub polygons: Vec<Vec<Vec<[f64; 2]>>>,
}

impl Planner {
    /// The areas that are reached from a place within each of some times.
    ///
    /// ```
    /// use wayweave::{IsochroneRequest, Options, Planner, Silent};
    ///
    /// let request = IsochroneRequest::new(Planner::demo_trip().0, [10.0, 20.0]);
    /// let found = Planner::demo()?.isochrone(&request, &Options::new("walk"), &Silent)?;
    /// assert!(!found.areas[0].polygons.is_empty());
    /// # Ok::<(), wayweave::Error>(())
    /// ```
    pub fn isochrone(
        &self,
        request: &IsochroneRequest,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<Isochrones, Error> {
        request.check_ranges()?;
        let profile = self.profile(options)?;
        let cutoffs = request.checked_cutoffs(options)?;
        let from = self.locate(&request.from).map_err(|error| error.about("from"))?;
        let when = When::read(self, request.depart.as_deref(), None)?;
        self.check_time(&profile, when)?;

        let watch = Watch::new(progress, request.time_limit, "ask for lower cutoffs");
        let _task = progress.begin("Drawing isochrones", 0);
        let longest = cutoffs.iter().fold(0.0, |most, minutes| f64::max(most, minutes * 60.0));
        let field = Survey::new(self, &profile, (&from, when.time()), longest, &watch).field()?;
        let area = |&minutes: &f64| {
            let polygons = field.as_ref().map(|field| field.polygons(minutes * 60.0));
            watch.check().map(|()| Isochrone { minutes, polygons: polygons.unwrap_or_default() })
        };
        let areas = cutoffs.iter().map(area).collect::<Result<Vec<_>, _>>()?;

        let mut warnings = profile.warnings();
        warnings.extend(self.service_warning(&profile, when.time()));
        if options.engine != Engine::Auto {
            warnings
                .push("isochrones always use the fast engine, which gives the same times".into());
        }
        if let Some(Isochrone { minutes, .. }) = areas.iter().rfind(|it| it.polygons.is_empty()) {
            let failure = self.failure(&profile, when);
            let template = failure.query.template;
            let why = (failure.missing_mode())
                .or_else(|| {
                    failure.out_of_reach("the origin", &from.waypoint, template.first_modes())
                })
                .or_else(|| profile.stop_warning(template.last_modes(), "end"));
            let why = why.map(|why| format!(": {why}")).unwrap_or_default();
            warnings.push(format!("nothing is reached within {minutes} min{why}"));
        }
        let template = profile.template.label().to_string();
        Ok(Isochrones { from, depart: when.time(), template, areas, warnings })
    }
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct FeatureCollection<'a> {
    features: Vec<Feature<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    properties: serde_json::Value,
    geometry: MultiPolygon<'a>,
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct MultiPolygon<'a> {
    coordinates: &'a [Vec<Vec<[f64; 2]>>],
}

impl Isochrones {
    /// A FeatureCollection with a MultiPolygon for each cutoff, which has the property `minutes`.
    pub fn to_geojson(&self) -> String {
        let features = self.areas.iter().map(|Isochrone { minutes, polygons }| Feature {
            properties: match minutes.fract() {
                0.0 => serde_json::json!({ "minutes": *minutes as u64 }),
                _ => serde_json::json!({ "minutes": minutes }),
            },
            geometry: MultiPolygon { coordinates: polygons },
        });
        let all = FeatureCollection { features: features.collect(), warnings: &self.warnings };
        serde_json::to_string(&all).expect("numbers and text always make JSON")
    }
}
