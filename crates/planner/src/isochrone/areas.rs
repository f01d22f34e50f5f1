//! Isochrones as users get them, and their GeoJSON.

use serde::Serialize;

use crate::parameters::Objective;
use crate::region::Location;
use crate::support::Time;
use crate::support::text::printable_json;

/// The answer of [`Planner::isochrone`](crate::Planner::isochrone).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Isochrones {
    /// The origin, or by arrival the destination.
    pub from: Location,
    /// What a picture's title calls it.
    pub(super) place_name: String,
    /// The time asked.
    pub depart: Time,
    /// Whether the areas are those from which the place is reached by that time.
    pub is_arrival: bool,
    /// The template, as messages name it.
    pub template: String,
    /// Whether the cutoffs are minutes of time or of cost.
    pub objective: Objective,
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
    /// each a closed ring of `[lon, lat]`. An area that crosses longitude 180 is cut there.
    pub polygons: Vec<Vec<Vec<[f64; 2]>>>,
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
        printable_json(serde_json::to_string(&all).expect("numbers and text always make JSON"))
    }
}
