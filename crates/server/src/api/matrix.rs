//! `/v1/matrix`, by GET for a few points and by POST for many.

use std::collections::BTreeMap;

use axum::http::Method;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use wayweave::text::{count, quoted};
use wayweave::{Error, Matrix, MatrixRequest, Options, Points, Silent, Time};

use crate::endpoint::{Call, Endpoint, JSON, Reply};
use crate::field::Field;
use crate::problem::{Problem, in_api_terms};

const CSV: &str = "text/csv; charset=utf-8";
/// The most origins, and the most destinations.
const MAX_POINTS: usize = 5_000;
/// The most values in a reply: its pairs times its columns.
const MAX_CELLS: usize = 250_000;
/// The most bytes that the ids may take in a CSV reply, where each is repeated on many rows.
const MAX_ID_BYTES: usize = 32_000_000;

/// Travel times between positions.
#[derive(Serialize, JsonSchema)]
struct TravelTimes<'a> {
    /// The time of the first departure. It is there unless `arrive` was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    depart: Option<Time>,
    /// The time of the last arrival, if that was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    arrive: Option<Time>,
    /// The ids of the origins, in order. A point with none has its number, from 1.
    origins: &'a [String],
    /// The ids of the destinations, likewise.
    destinations: &'a [String],
    /// Under `duration_s`, or with a window `duration_p50_s` and so on: a row for each origin, with
    /// the seconds to each destination, or null where there is no journey. By cost, the costs
    /// are here too, under `cost_s`, or `cost_p50_s` and so on. A breakdown adds `vehicles`,
    /// `walk_s`, `wait_s` and `ride_s`.
    durations: BTreeMap<String, Vec<Vec<Option<u32>>>>,
    /// With a breakdown, the word of each journey, such as `WPW`, in rows likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    modes: Option<Vec<Vec<Option<&'a str>>>>,
    /// What the user should know, such as a point that is far from any street.
    warnings: Vec<String>,
}

/// A point, as a JSON body may give it.
#[derive(Deserialize)]
struct Point {
    #[serde(default)]
    id: Value,
    lat: f64,
    lon: f64,
}

pub(super) fn endpoints() -> [Endpoint; 2] {
    [(Method::GET, "matrix"), (Method::POST, "matrixPost")].map(|(method, id)| {
        let endpoint = Endpoint { method, ..Endpoint::get("/v1/matrix", matrix) };
        endpoint
            .titled(id, "Travel times from many positions to many")
            .takes([
                Field::points("origins", "The positions to leave from, each as LAT,LON.")
                    .required(),
                Field::points("destinations", "The positions to reach; by default, the origins."),
                Field::choice("format", "The form of the reply.", &["json", "csv"]).or("json"),
            ])
            .takes(MatrixRequest::parameters().into_iter().filter(|it| it.name != "threads"))
            .takes(Options::parameters())
            .gives::<TravelTimes>(JSON)
            .gives::<String>(CSV)
    })
}

fn matrix(call: &Call) -> Result<Reply, Problem> {
    let format = call.query.choice("format")?;
    let mut request = call.read(MatrixRequest::NAMES, MatrixRequest::set)?;
    (request.threads, request.time_limit) = (Some(1), call.time_limit()?);
    let origins = points(call, "origins")?;
    let destinations = points(call, "destinations")?;
    let destinations = if destinations.is_empty() { &origins } else { &destinations };
    let matrix = call.planner().matrix(&origins, destinations, &request, &call.options()?)?;
    let columns = matrix.columns();
    let cells = origins.len() * destinations.len() * columns.len();
    if cells > MAX_CELLS {
        let [cells, most] = [cells, MAX_CELLS].map(|number| count(number as u64));
        let error = Error::invalid(
            "origins",
            format!(
                "the reply would have {cells} values, one for each pair and column, and the limit is {most}"
            ),
        );
        return Err(error.advise("send fewer origins at a time, or run wayweave matrix").into());
    }
    if format == Some("csv") {
        let bytes = |points: &Points| points.ids().iter().map(String::len).sum::<usize>();
        let repeated = bytes(&origins) * destinations.len() + bytes(destinations) * origins.len();
        if repeated > MAX_ID_BYTES {
            let [size, most] = [repeated, MAX_ID_BYTES].map(|bytes| bytes.div_ceil(1_000_000));
            let cause =
                format!("as CSV, the ids alone would take {size} MB, and the limit is {most} MB");
            return Err(Error::invalid("format", cause)
                .advise("use shorter ids, or ask for json")
                .into());
        }
        let mut table = Vec::new();
        matrix.write_csv(&mut table, &Silent)?;
        return Ok(Reply::new(CSV, table));
    }
    let all = matrix.durations(&Silent)?;
    let table = |column: usize| {
        let cell = |pair: &[u32]| Some(pair[column]).filter(|&it| it != Matrix::NO_JOURNEY);
        let rows = all.chunks(destinations.len() * columns.len());
        rows.map(|row| row.chunks(columns.len()).map(cell).collect()).collect()
    };
    let mut durations: BTreeMap<_, Vec<Vec<_>>> =
        columns.iter().cloned().zip((0..columns.len()).map(table)).collect();
    let (words, is_arrival) = (matrix.words(), request.arrive.is_some());
    let spelled = |row: Vec<Option<u32>>| {
        row.into_iter().map(|it| Some(words[it? as usize].as_str())).collect()
    };
    Ok(Reply::json(&TravelTimes {
        depart: (!is_arrival).then(|| matrix.depart()),
        arrive: is_arrival.then(|| matrix.depart()),
        modes: durations.remove("modes").map(|rows| rows.into_iter().map(spelled).collect()),
        origins: origins.ids(),
        destinations: destinations.ids(),
        durations,
        warnings: matrix.warnings().iter().map(|warning| in_api_terms(warning)).collect(),
    }))
}

fn points(call: &Call, name: &str) -> Result<Points, Error> {
    let mut points = Points::new(name);
    for (number, text) in (1..).zip(call.query.all(name)) {
        if number > MAX_POINTS {
            return Err(Error::invalid(name, format!("there are more than {MAX_POINTS} points"))
                .advise("send fewer at a time, or run wayweave matrix"));
        }
        let Some(Point { id, lat, lon }) = point(text) else {
            return Err(Error::invalid(
                name,
                format!("point {number}, {}, is no position", quoted(text)),
            )
            .advise(r#"give each as LAT,LON or as {"id": "a", "lat": 41.15, "lon": -8.61}"#));
        };
        let id = match id {
            Value::Null => number.to_string(),
            Value::String(id) => id,
            other => other.to_string(),
        };
        points.push(id, lat, lon).map_err(|error| {
            let cause = error.cause().trim_start_matches(name).trim_start_matches(", ");
            Error::invalid(name, cause).advise(error.advice())
        })?;
    }
    Ok(points)
}

fn point(text: &str) -> Option<Point> {
    if text.starts_with('{') {
        return serde_json::from_str(text).ok();
    }
    let (lat, lon) = text.split_once(',')?;
    Some(Point { id: Value::Null, lat: lat.trim().parse().ok()?, lon: lon.trim().parse().ok()? })
}
