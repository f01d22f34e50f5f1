//! `/api/v1/geocode`: stops by name.

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;
use wayweave::Suggestion;

use super::modes;
use crate::endpoint::{Call, Endpoint, JSON, Reply};
use crate::field::Field;
use crate::problem::Problem;

/// How many names are considered when some will be filtered out.
const CANDIDATES: usize = 500;

/// A stop or station that fits the text.
#[derive(Serialize, JsonSchema)]
struct MotisMatch {
    /// Always `STOP`.
    r#type: &'static str,
    name: String,
    /// What to send as `fromPlace`, `toPlace` or `via`. It means all stops of that name there.
    id: String,
    lat: f64,
    lon: f64,
    tz: String,
    /// Its rank, from 0 for the best.
    score: usize,
    modes: Vec<&'static str>,
    /// Always empty.
    tokens: Vec<Value>,
    /// Always empty.
    areas: Vec<Value>,
}

pub(super) fn endpoint() -> Endpoint {
    Endpoint::get("/api/v1/geocode", geocode)
        .titled("motisGeocode", "Stops by name, as MOTIS gives them")
        .takes([
            Field::text("text", "A stop's name or its beginning.").or(""),
            Field::whole("numResults", "The most places to give.", 1..=100).or(10),
            Field::text("type", "The kinds of place wanted. Only STOP finds any.").repeatable(),
            Field::text("mode", "Give only stops with one of these modes.").repeatable(),
        ])
        .tolerating_unknown()
        .gives::<Vec<MotisMatch>>(JSON)
}

fn geocode(call: &Call) -> Result<Reply, Problem> {
    let query = &call.query;
    let limit = query.number("numResults")?.unwrap_or_default() as usize;
    let wants_stops = !query.has("type") || query.list("type").any(|kind| kind == "STOP");
    let letters: String = query.list("mode").filter_map(modes::letters).collect();
    let fits = |found: &Suggestion| {
        !query.has("mode") || found.modes.iter().any(|mode| letters.contains(mode.letter()))
    };
    let candidates = if query.has("mode") { CANDIDATES } else { limit };
    let found = call.planner().search_places(query.text("text").unwrap_or_default(), candidates);
    let found = found.into_iter().filter(|found| wants_stops && fits(found)).take(limit);
    let describe = |(score, found): (usize, Suggestion)| MotisMatch {
        r#type: "STOP",
        name: found.name,
        id: found.place,
        lat: found.lat,
        lon: found.lon,
        tz: call.snapshot.info.timezone.clone(),
        score,
        modes: found.modes.into_iter().map(modes::name).collect(),
        tokens: Vec::new(),
        areas: Vec::new(),
    };
    Ok(Reply::json(&found.enumerate().map(describe).collect::<Vec<_>>()))
}
