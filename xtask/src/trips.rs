//! The queries to time: read from a table, or drawn at random as in the paper.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use wayweave::{Planner, Time};
use wayweave_core::{Coord, Network};
use wayweave_ingest::table::{Position, Table};

use crate::files;

pub(crate) const HOUR: i64 = 3600;
/// Any date does for a graph with no timetable.
const SOME_DATE: &str = "2030-05-14";

/// A query without its options. Its places and time are as `wayweave plan` takes them.
#[derive(Clone)]
pub(crate) struct Trip {
    pub(crate) from: String,
    pub(crate) to: String,
    pub(crate) depart: String,
}

impl Trip {
    pub(crate) fn time(&self, planner: &Planner) -> Result<Time> {
        Ok(planner.time(&self.depart)?)
    }
}

fn place(coord: Coord) -> String {
    format!("{},{}", coord.lat(), coord.lon())
}

/// The first `most` rows of a table in the form that `wayweave batch` takes.
pub(crate) fn read(path: &Path, most: usize) -> Result<Vec<Trip>> {
    let expected = Position::names("from", &Position::names("to", &["from", "to", "depart"]));
    let mut table = Table::open(path.display().to_string(), files::open(path)?, &expected)?;
    let depart = table.require(&["depart"])?;
    let end = |name| match (Position::require(&table, name), table.column(&[name])) {
        (Err(error), None) => Err(error),
        (position, column) => Ok((position.ok(), column)),
    };
    let ends = [end("from")?, end("to")?];
    let mut trips = Vec::new();
    while trips.len() < most
        && let Some(row) = table.next_row()?
    {
        let [from, to] = ends.map(|(position, column)| match position {
            Some(position) => position.read(&row).map(place),
            None => Ok(row.get(column).to_owned()),
        });
        trips.push(Trip { from: from?, to: to?, depart: row.get(depart).to_owned() });
    }
    ensure!(!trips.is_empty(), "{} has no queries", path.display());
    Ok(trips)
}

/// Pairs of junctions at most `reach_m` apart, leaving between 8:00 and 18:00 on a day with
/// service. Each comes with the metres between its ends. A graph with no map gives pairs of places.
pub(crate) fn random(
    planner: &Planner,
    seed: u64,
    count: usize,
    reach_m: f64,
) -> Result<Vec<(Trip, f64)>> {
    let (graph, streets) = (planner.graph(), planner.graph().streets());
    let walkable = streets
        .edges
        .iter()
        .filter(|edge| edge.kind.is_street() && edge.usable.contains(Network::Walk));
    let mut ends: Vec<_> =
        walkable.flat_map(|e| [e.from, e.to]).map(|n| streets.coord(n)).collect();
    if ends.is_empty() {
        ends.extend(graph.places().map(|(_, place)| place.coord));
    }
    ends.sort_unstable();
    ends.dedup();
    let date = planner.info().sample_date.unwrap_or_else(|| SOME_DATE.to_owned());
    let morning = planner.time(&format!("{date}T08:00"))?.unix();
    let mut random = fastrand::Rng::with_seed(seed);
    let mut trips = Vec::with_capacity(count);
    for _ in 0..count.saturating_mul(10_000) {
        let mut end = || random.choice(&ends).copied().context("the graph has no street or stop");
        let (from, to) = (end()?, end()?);
        let metres = from.metres_to(to);
        if from != to && metres <= reach_m {
            let depart = planner.time_at(morning + random.i64(0..10 * HOUR)).to_string();
            trips.push((Trip { from: place(from), to: place(to), depart }, metres));
        }
        if trips.len() == count {
            return Ok(trips);
        }
    }
    bail!("the graph has too few pairs of points within {reach_m} m")
}
