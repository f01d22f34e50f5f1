//! From a request to its areas, and what to say if there are none.

use super::areas::{Isochrone, Isochrones};
use super::sampler::Sampler;
use crate::journey::Names;
use crate::parameters::{Engine, IsochroneRequest, Options};
use crate::plan::Failure;
use crate::region::{Profile, Region};
use crate::support::{Deadline, Error, Progress};

pub(crate) fn draw(
    region: &Region,
    request: &IsochroneRequest,
    options: &Options,
    progress: &dyn Progress,
) -> Result<Isochrones, Error> {
    request.check_ranges()?;
    let profile = Profile::new(region, options)?;
    let cutoffs = request.checked_cutoffs(options)?;
    let (name, place) = request.place()?;
    let mut from = region.locate(place).map_err(|error| error.about(name))?;
    from.waypoint = from.as_end(region.graph(), &profile.traveller)?;
    let when = region.when(request.depart.as_deref(), request.arrive.as_deref())?;
    profile.check_time(region, when)?;

    let deadline = Deadline::new(request.time_limit, "ask for lower cutoffs").watching(progress);
    let _task = progress.begin("Drawing isochrones", 0);
    let longest = cutoffs.iter().fold(0.0, |most, minutes| f64::max(most, minutes * 60.0));
    let grid =
        Sampler::new(profile.view(region, when.time()), &profile, &from, when, longest, &deadline)
            .grid()?;
    let area = |&minutes: &f64| {
        let polygons = grid.as_ref().map(|grid| grid.polygons(minutes * 60.0));
        deadline.check().map(|()| Isochrone { minutes, polygons: polygons.unwrap_or_default() })
    };
    let areas = cutoffs.iter().map(area).collect::<Result<Vec<_>, _>>()?;

    let mut warnings = Vec::from_iter(from.remark.clone());
    warnings.extend(profile.warnings());
    warnings.extend(profile.day_warnings(region, when.time()));
    if options.engine != Engine::Auto {
        warnings.push("isochrones always use the fast engine, which gives the same times".into());
    }
    if let Some(Isochrone { minutes, .. }) = areas.iter().rfind(|it| it.polygons.is_empty()) {
        let failure = Failure::of_many(region, &profile, when);
        let template = failure.query.template;
        let direction = when.direction();
        let (near, far) = direction.order(template.first_modes(), template.last_modes());
        let why = (failure.missing_mode())
            .or_else(|| {
                failure.out_of_reach(
                    direction.pick("the origin", "the destination"),
                    &from.waypoint,
                    near,
                )
            })
            .or_else(|| profile.stop_warning(far, direction.pick("end", "begin")));
        let why = why.map(|why| format!(": {why}")).unwrap_or_default();
        let nothing =
            direction.pick("nothing is reached", "the destination is reached from nowhere");
        warnings.push(format!("{nothing} within {minutes} min{why}"));
    }
    let template = profile.template.label().to_string();
    let names = Names { graph: region.graph(), language: &profile.language };
    let place_name = (from.name.clone())
        .or_else(|| Some(names.station_or_stop(*from.waypoint.stops().first()?)))
        .unwrap_or_else(|| format!("{:.4},{:.4}", from.lat(), from.lon()));
    Ok(Isochrones {
        from,
        place_name,
        depart: when.time(),
        is_arrival: request.arrive.is_some(),
        template,
        objective: options.objective,
        areas,
        warnings,
    })
}
