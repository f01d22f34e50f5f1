//! The part of MOTIS's API that apps need to plan a journey, answered by our searches.

mod geocode;
mod modes;
mod page;
mod places;
mod polyline;
mod reply;
mod wishes;

use std::collections::BTreeMap;

use wayweave::{Error, Journey};

use self::page::Page;
use self::reply::{MotisPlan, Writer};
use self::wishes::{Wishes, rides};
use crate::endpoint::{Call, Endpoint, JSON, Reply};
use crate::problem::{Problem, in_api_terms};

pub(crate) fn endpoints() -> Vec<Endpoint> {
    let plan =
        Endpoint::get("/api/v6/plan", |call| Ok(Reply::json(&plan(call).map_err(in_motis_terms)?)));
    let plan = plan.titled("motisPlan", "Journeys, as MOTIS gives them").tolerating_unknown();
    vec![plan.takes(wishes::fields()).gives::<MotisPlan>(JSON), geocode::endpoint()]
}

fn plan(call: &Call) -> Result<MotisPlan, Error> {
    let wishes = Wishes::read(call)?;
    let mut page = Page::search(&wishes)?;
    let mut direct = std::mem::take(&mut page.without_rides);
    direct.extend(direct_journeys(&wishes)?);
    direct.sort_by(|a, b| (a.duration_s, &a.modes).cmp(&(b.duration_s, &b.modes)));
    direct.dedup_by(|a, b| a.modes == b.modes);
    direct.retain(|journey| rides(journey) == 0 && wishes.cursor.is_none());

    let writer = Writer(&wishes);
    let itineraries =
        |journeys: &[Journey]| journeys.iter().map(|it| writer.itinerary(it)).collect();
    let template = wishes.transit.first().map(|profile| profile.template().expression().to_owned());
    let warnings = wishes.warnings.iter().chain(&page.warnings);
    Ok(MotisPlan {
        request_parameters: template
            .map(|text| ("template".to_owned(), text))
            .into_iter()
            .collect(),
        debug_output: BTreeMap::from([("searches".to_owned(), wishes.searches.get())]),
        from: writer.end(&wishes.request.from, "START")?,
        to: writer.end(&wishes.request.to, "END")?,
        direct: itineraries(&direct),
        itineraries: itineraries(&page.journeys),
        previous_page_cursor: page.previous.to_string(),
        next_page_cursor: page.next.to_string(),
        ignored_parameters: wishes.ignored.clone(),
        warnings: warnings.map(|warning| in_api_terms(warning)).collect(),
    })
}

/// The best journey by each of the direct modes. Only the first page has them.
fn direct_journeys(wishes: &Wishes) -> Result<Vec<Journey>, Error> {
    let mut journeys = Vec::new();
    for profile in wishes.direct.iter().filter(|_| wishes.cursor.is_none()) {
        journeys.extend(wishes.plan(wishes.request_at(wishes.time), profile)?.journeys);
    }
    Ok(journeys)
}

/// Blames the parameter that the client sent, not ours that it became.
fn in_motis_terms(error: Error) -> Problem {
    let name = match error.parameter() {
        Some("from") => "fromPlace",
        Some("to") => "toPlace",
        Some("depart" | "arrive") => "time",
        Some("time_limit") => "timeout",
        _ => return error.into(),
    };
    error.about(name).into()
}
