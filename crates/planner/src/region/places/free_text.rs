//! The one place that a free text means.

use wayweave_core::Coord;
use wayweave_geocode::{Hit, Kind, Query};

use super::directory::Directory;
use super::finder::Finder;
use super::ids::entries_with_id;
use super::location::{FORMS, Location, Suggestion, SuggestionKind};
use super::names::{MAX_CANDIDATES, SAME_PLACE_M};
use crate::support::text::{listed, quoted};
use crate::support::{Error, ErrorKind};

/// The best match of some kinds, if all the words matched and no other far away is as good.
pub(super) fn best(
    directory: Directory,
    text: &str,
    near: Option<Coord>,
    kinds: &[Kind],
) -> Result<Location, Error> {
    let finder = Finder::new(directory);
    if let Some(hit) = near.filter(|_| kinds.len() > 1).and_then(|spot| finder.at_spot(text, spot))
    {
        return location(finder, &hit, &finder.describe(&hit));
    }
    let query = Query { text, near, limit: 1, kinds, accepts: &|_, _| true };
    let Some(hit) =
        finder.search(query).pop().filter(|it| it.is_complete && !is_like_position(text))
    else {
        return Err(unknown(directory, text, kinds));
    };
    let is_far = &|_, coord: Coord| coord.metres_to(hit.coord) > SAME_PLACE_M;
    let mut rivals = finder.search(Query {
        limit: if near.is_some() { 0 } else { MAX_CANDIDATES },
        accepts: is_far,
        ..query
    });
    rivals.retain(|it| it.is_complete && it.rank == hit.rank);
    if !rivals.is_empty() {
        let all = Vec::from_iter([&hit].into_iter().chain(&rivals).map(|it| finder.describe(it)));
        let towns_differ = all.iter().any(|it| it.town != all[0].town);
        let error = Error::new(
            ErrorKind::Place,
            format!("several places fit {} equally well", quoted(text)),
        )
        .advise(if towns_differ {
            "add the town, or write one of these:"
        } else {
            "write one of these:"
        });
        return Err(all.iter().fold(error, |error, it| {
            error.advise(format!("  \"{}\" ({}: {})", it.place, it.kind.name(), it.label()))
        }));
    }
    let found = finder.describe(&hit);
    let remark = match &found.unknown_number {
        Some(number) => format!(", since the map has no number {} there", number.to_uppercase()),
        None => String::new(),
    };
    let mut location = location(finder, &hit, &found)?;
    location.remark = Some(format!(
        "{} is taken to be the {} {}{remark}",
        quoted(text),
        found.kind.name(),
        found.label()
    ));
    Ok(location)
}

fn location(finder: Finder, hit: &Hit, found: &Suggestion) -> Result<Location, Error> {
    if found.kind == SuggestionKind::Stop {
        return Ok(Location::stops(
            finder.directory.graph,
            finder.directory.stops_of(&finder.entries(hit.subject)),
            false,
        ));
    }
    let mut location = Location::point(found.lat, found.lon)?;
    location.name = Some(found.name.clone());
    Ok(location)
}

fn is_like_position(text: &str) -> bool {
    text.contains([',', ' ', ';']) && !text.contains(char::is_alphabetic)
}

/// The error for a text that means no place of these kinds, with what may have been meant.
pub(super) fn unknown(directory: Directory, text: &str, kinds: &[Kind]) -> Error {
    let others = if kinds == [Kind::Stop] { "" } else { ", and no address or other place fits" };
    let error = Error::new(ErrorKind::Place, format!("no stop is named {}{others}", quoted(text)));
    if !entries_with_id(directory, text).is_empty() {
        return error.advise(format!("for the stop with that id, write stop:{text}"));
    }
    if is_like_position(text) {
        return error.advise(
            "write a position as LAT,LON in degrees with decimal points, such as 41.15,-8.61",
        );
    }
    let finder = Finder::new(directory);
    let close = finder.search(Query { text, near: None, limit: 4, kinds, accepts: &|_, _| true });
    let mut names = Vec::from_iter(close.iter().map(|it| quoted(&finder.describe(it).name)));
    names.dedup();
    let error = match &names[..] {
        [] if kinds == [Kind::Stop] => error.advise("give a stop's name, stop:ID or stop:FEED:ID"),
        [] => error.advise(FORMS),
        _ => error.advise(format!("did you mean {}?", listed(names, "or"))),
    };
    let lacking = ["gazetteer", "stops.code", "translations"]
        .into_iter()
        .filter(|it| directory.graph.model().lacks(it));
    match listed(lacking, "and") {
        none if none.is_empty() => error,
        columns => error.advise(format!("for addresses, codes and translated names, build this snapshot again: it lacks the columns {columns}")),
    }
}
