//! `/v1/isochrone`.

use wayweave::{Error, IsochroneRequest, Options, Silent};

use super::plan::FeatureCollection;
use crate::endpoint::{Call, Endpoint, GEOJSON, Reply};
use crate::problem::{Problem, in_api_terms};

/// The greatest cutoff, in minutes.
const MAX_CUTOFF_MINUTES: f64 = 240.0;

pub(super) fn endpoint() -> Endpoint {
    Endpoint::get("/v1/isochrone", isochrone)
        .titled(
            "isochrone",
            "The areas reached from a place, or that reach it: a MultiPolygon for each cutoff",
        )
        .takes(IsochroneRequest::parameters())
        .takes(Options::parameters())
        .gives::<FeatureCollection>(GEOJSON)
}

fn isochrone(call: &Call) -> Result<Reply, Problem> {
    let mut request = call.read(IsochroneRequest::NAMES, IsochroneRequest::set)?;
    request.time_limit = call.time_limit()?;
    if request.cutoffs.iter().any(|&minutes| minutes > MAX_CUTOFF_MINUTES) {
        let error = Error::invalid("cutoffs", format!("one is above {MAX_CUTOFF_MINUTES} minutes"));
        return Err(error.advise("give lower ones, or run wayweave isochrone").into());
    }
    let mut found = call.planner().isochrone(&request, &call.options()?, &Silent)?;
    found.warnings.iter_mut().for_each(|warning| *warning = in_api_terms(warning));
    Ok(Reply::new(GEOJSON, found.to_geojson()))
}
