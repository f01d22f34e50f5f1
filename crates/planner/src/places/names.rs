//! Stops by name: in any case, with accents optional, and with suggestions.

use unicode_normalization::UnicodeNormalization;
use wayweave_core::{Coord, ModeSet, PlaceId};

use super::{Directory, Entry, FORMS, Suggestion, degrees};
use crate::text::{listed, quoted};
use crate::{Error, ErrorKind, Mode};

/// Stops of one name are one place if a chain of gaps no longer than this joins them.
const SAME_PLACE_M: f64 = 500.0;
const MOST_CANDIDATES: usize = 8;
/// No name is this long, and comparing longer text would only take time.
const LONGEST_SEARCH: usize = 200;

/// A name in lower case, without accents, and with single spaces for all punctuation.
fn fold(name: &str) -> String {
    let mut folded = String::with_capacity(name.len());
    for letter in name.nfkd().flat_map(char::to_lowercase) {
        match letter {
            '\u{300}'..='\u{36f}' | '\'' | '’' => {}
            'ß' => folded += "ss",
            'æ' => folded += "ae",
            'œ' => folded += "oe",
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' | 'ð' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            _ if letter.is_whitespace()
                || letter.is_ascii_punctuation()
                || matches!(letter, '‐'..='—') =>
            {
                if !folded.is_empty() && !folded.ends_with(' ') {
                    folded.push(' ');
                }
            }
            _ => folded.push(letter),
        }
    }
    folded.truncate(folded.trim_end().len());
    folded
}

/// How well `name` completes `typed`, both folded; lower is better.
fn completion(name: &str, typed: &str) -> Option<usize> {
    let begins_a_word = |part: &str| name.split(' ').any(|word| word.starts_with(part));
    match name.find(typed) {
        Some(0) => Some(usize::from(name.len() > typed.len())),
        _ if typed.split(' ').all(begins_a_word) => Some(2),
        found => found.map(|_| 3),
    }
}

/// How many slips turn `name` into `typed`, if they are few.
fn slips(name: &str, typed: &str) -> Option<usize> {
    let (letters, most) = (typed.chars().count(), typed.chars().count() / 4);
    let is_near = name.chars().count().abs_diff(letters) <= most;
    is_near.then(|| strsim::osa_distance(name, typed)).filter(|&count| count <= most)
}

/// The same for the beginning of `name`, if not for the whole.
fn early_slips(name: &str, typed: &str) -> Option<usize> {
    let end = name.char_indices().nth(typed.chars().count()).map_or(name.len(), |(end, _)| end);
    slips(name, typed).or_else(|| Some(slips(&name[..end], typed)? + 1))
}

/// How likely it is that `name` was meant by text that was finished; lower is likelier.
fn mistake(name: &str, typed: &str) -> Option<usize> {
    let near_miss = slips(name, typed).filter(|&count| count == 1);
    near_miss.or_else(|| Some(completion(name, typed)? + 1))
}

type Rank = fn(&str, &str) -> Option<usize>;

impl<'a> Directory<'a> {
    fn by_name(self) -> &'a [(String, Entry)] {
        self.tables.by_name.get_or_init(|| {
            let mut names: Vec<_> =
                self.entries().map(|entry| (fold(self.row(entry).name), entry)).collect();
            names.sort_unstable();
            names
        })
    }

    /// The places that the stops and stations with a folded name make.
    fn places_named(self, name: &str) -> Vec<Vec<Entry>> {
        let names = self.by_name();
        let same = names[names.partition_point(|(known, _)| known.as_str() < name)..].iter();
        let same = same.take_while(|(known, _)| known == name && !name.is_empty());
        let mut left: Vec<Entry> = same.map(|&(_, entry)| entry).collect();
        let mut places = Vec::new();
        while !left.is_empty() {
            let (mut place, mut next) = (vec![left.remove(0)], 0);
            while let Some(&member) = place.get(next) {
                place.extend(left.extract_if(.., |&mut other| self.belong_together(member, other)));
                next += 1;
            }
            places.push(place);
        }
        places
    }

    fn belong_together(self, a: Entry, b: Entry) -> bool {
        matches!((a, b), (Entry::Station(station), Entry::Stop(stop)) if self.platforms(station).contains(&stop))
            || self.row(a).coord.metres_to(self.row(b).coord) <= SAME_PLACE_M
    }

    /// The stops of the place called `text`. `NAME@LAT,LON` picks the nearest of several.
    pub(super) fn named(self, text: &str) -> Result<Vec<PlaceId>, Error> {
        let near = text.rsplit_once('@').and_then(|(name, position)| {
            let (lat, lon) = degrees(position)?;
            Some((name, Coord::from_degrees(lat, lon)?))
        });
        let name = near.map_or(text, |(name, _)| name);
        let places = self.places_named(&fold(name));
        let spelled_so = |place: &&Vec<Entry>| {
            place.iter().any(|&entry| self.row(entry).name.to_lowercase() == name.to_lowercase())
        };
        let chosen = match near {
            Some((_, near)) => {
                places.iter().min_by_key(|place| self.row(place[0]).coord.centimetres_to(near))
            }
            None if places.len() == 1 => places.first(),
            // An accent can tell two names apart, but its absence cannot.
            None if !name.is_ascii() && places.iter().filter(spelled_so).count() == 1 => {
                places.iter().find(spelled_so)
            }
            None => None,
        };
        match chosen {
            Some(place) => Ok(self.stops_of(place)),
            None if places.is_empty() => Err(self.unknown_name(name)),
            None => Err(self.ambiguous(name, &places)),
        }
    }

    fn unknown_name(self, name: &str) -> Error {
        let error = Error::new(ErrorKind::Place, format!("no stop is named {}", quoted(name)));
        if !self.entries_with_id(name).is_empty() {
            return error.advise(format!("for the stop with that id, write stop:{name}"));
        }
        let numeric = name.contains([',', ' ', ';']) && !name.contains(char::is_alphabetic);
        let close = self.best_names(name, mistake, 4);
        if numeric {
            error.advise(
                "write a position as LAT,LON in degrees with decimal points, such as 41.15,-8.61",
            )
        } else if close.is_empty() {
            error.advise(format!("{FORMS}; addresses are not known"))
        } else {
            let names = close.iter().map(|&(_, entry)| quoted(self.row(*entry).name));
            error.advise(format!("did you mean {}?", listed(names, "or")))
        }
    }

    fn ambiguous(self, name: &str, places: &[Vec<Entry>]) -> Error {
        let cause = format!("{} places are named {}", places.len(), quoted(name));
        let mut error = Error::new(ErrorKind::Place, cause).advise("write one of these:");
        for place in places.iter().take(MOST_CANDIDATES) {
            let found = self.suggestion(place, false);
            let modes =
                found.modes.iter().map(|mode| format!("{}, ", mode.name())).collect::<String>();
            error =
                error.advise(format!("  \"{}\" ({modes}{})", found.place, self.full_id(place[0])));
        }
        match places.len().saturating_sub(MOST_CANDIDATES) {
            0 => error,
            more => error.advise(format!("  or NAME@LAT,LON for the nearest of {more} more")),
        }
    }

    /// Up to `limit` folded names that fit `text`, the best first, each with one entry.
    fn best_names(self, text: &str, rank: Rank, limit: usize) -> Vec<&'a (String, Entry)> {
        let typed = fold(&text.chars().take(LONGEST_SEARCH).collect::<String>());
        if typed.is_empty() {
            return Vec::new();
        }
        let ranked = |rank: Rank| -> Vec<_> {
            let names = self.by_name().chunk_by(|a, b| a.0 == b.0).map(|same| &same[0]);
            names.filter_map(|name| Some((rank(&name.0, &typed)?, name.0.len(), name))).collect()
        };
        let mut found = ranked(rank);
        if found.is_empty() {
            found = ranked(early_slips);
        }
        found.sort_unstable();
        found.into_iter().take(limit).map(|(.., name)| name).collect()
    }

    pub(crate) fn search(self, text: &str, limit: usize) -> Vec<Suggestion> {
        let places = self.best_names(text, completion, limit).into_iter().flat_map(|(name, _)| {
            let places = self.places_named(name);
            let alone = places.len() == 1;
            places.into_iter().map(move |place| self.suggestion(&place, alone))
        });
        places.take(limit).collect()
    }

    fn suggestion(self, place: &[Entry], alone: bool) -> Suggestion {
        let row = self.row(place[0]);
        let calls = self.stops_of(place).into_iter().flat_map(|stop| self.graph.route_nodes(stop));
        let modes: ModeSet =
            calls.map(|(pattern, _)| self.graph.patterns()[pattern.index()].mode).collect();
        let (name, lat, lon) = (row.name.to_owned(), row.coord.lat(), row.coord.lon());
        let is_plain = alone && degrees(&name).is_none();
        Suggestion {
            place: if is_plain { name.clone() } else { format!("{name}@{lat:.4},{lon:.4}") },
            name,
            id: row.id.to_owned(),
            feed: self.feed_name(row.feed).to_owned(),
            lat,
            lon,
            modes: modes.iter().map(Mode).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_drops_case_accents_and_punctuation() {
        assert_eq!(fold(" S. JOÃO – Hospital (Metro)"), "s joao hospital metro");
        assert_eq!(fold("Große Straße"), fold("GROSSE STRASSE"));
        assert_eq!(fold("Tøyen"), "toyen");
        assert_ne!(fold("かき"), fold("かぎ"));
    }
}
