//! Latitude and longitude, under their usual names and in their usual spellings.

use wayweave_core::Coord;

use super::names::Column;
use super::rows::{Row, Table};
use super::values::{is_missing, number, plain};
use crate::error::Error;
use crate::faults::quoted;

const LATITUDE: [&str; 6] = ["lat", "latitude", "stop_lat", "station_lat", "y", "point_y"];
const LONGITUDE: [&str; 8] =
    ["lon", "longitude", "lng", "long", "stop_lon", "station_lon", "x", "point_x"];
/// Other words for the two ends of a journey.
const ENDS: [&[&str]; 2] = [&["from", "origin", "start"], &["to", "destination", "dest", "end"]];

/// The two columns that hold a position. Its `end` is `""` for a table of points, and `"from"` or
/// `"to"` for one of journeys, where `from_lat`, `origin_latitude` and `lat_from` all serve.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    lat: Column,
    lon: Column,
}

impl Position {
    /// `others`, and every name that a position's columns may have: what [`Table::open`] expects.
    pub fn names(end: &str, others: &[impl AsRef<str>]) -> Vec<String> {
        let (mut lat, mut lon) = (spellings(end, &LATITUDE), spellings(end, &LONGITUDE));
        let usual = [lat.remove(0), lon.remove(0)];
        let others = others.iter().map(|name| name.as_ref().to_owned());
        usual.into_iter().chain(others).chain(lat).chain(lon).collect()
    }

    /// The columns, if the table has both.
    pub fn find(table: &Table<'_>, end: &str) -> Option<Self> {
        Self::require(table, end).ok()
    }

    /// The columns, or an error that names the one missing.
    pub fn require(table: &Table<'_>, end: &str) -> Result<Self, Error> {
        let lat = table.require(&spellings(end, &LATITUDE))?;
        Ok(Self { lat, lon: table.require(&spellings(end, &LONGITUDE))? })
    }

    /// The columns of the latitude and the longitude among `names`, if there are both.
    #[cfg(feature = "parquet")]
    pub(crate) fn among(names: &super::names::ColumnNames) -> Option<[Column; 2]> {
        Some([names.find(&LATITUDE)?, names.find(&LONGITUDE)?])
    }

    /// The decimal mark that the position in `row` is written with, if it has one.
    pub(crate) fn decimal_mark(&self, row: &Row<'_>) -> Option<char> {
        row.get(self.lat).chars().find(|c| matches!(c, ',' | '.'))
    }

    /// The position in two given columns.
    pub fn at(lat: Column, lon: Column) -> Self {
        Self { lat, lon }
    }

    /// Whether both cells are blank.
    pub fn is_blank(&self, row: &Row<'_>) -> bool {
        is_missing(row.get(self.lat)) && is_missing(row.get(self.lon))
    }

    /// The position in `row`, or why it has none.
    pub fn read(&self, row: &Row<'_>) -> Result<Coord, Error> {
        let cell = |column, hemispheres| {
            let (name, text) = (row.name_of(column), row.get(column));
            degrees(text, hemispheres).ok_or_else(|| match text {
                "" => row.error(format!("{name} is empty")),
                _ => {
                    row.error(format!("{name} is {}, which is no number of degrees", quoted(text)))
                }
            })
        };
        let (lat, lon) = (cell(self.lat, ['N', 'S'])?, cell(self.lon, ['E', 'W'])?);
        // `41,15,-8,61` would otherwise pass for a position, 2,000 km off.
        if row.overflows() && (lat.fract() == 0.0 || lon.fract() == 0.0) {
            return Err(row
                .error("the row has more cells than the header, so its position is in doubt")
                .advise("write decimal points, or put quotes round each cell that has a comma"));
        }
        Coord::from_degrees(lat, lon).ok_or_else(|| {
            let advice = match Coord::from_degrees(lon, lat) {
                Some(_) => "latitude and longitude may be swapped",
                None => "give WGS 84 degrees, not the metres of a map projection",
            };
            row.error(format!("latitude {lat} and longitude {lon} are not on Earth")).advise(advice)
        })
    }
}

fn spellings(end: &str, axis: &[&str]) -> Vec<String> {
    if end.is_empty() {
        return axis.iter().map(|&name| name.to_owned()).collect();
    }
    let own = [end];
    let words = ENDS.into_iter().find(|words| words[0] == end).unwrap_or(&own);
    let pairs = words.iter().flat_map(|word| axis.iter().map(move |name| (word, name)));
    pairs.flat_map(|(word, name)| [format!("{word}_{name}"), format!("{name}_{word}")]).collect()
}

/// Degrees as a number, `8.61° W` or `41°09'00"N`. `hemispheres` has the positive one first.
pub(super) fn degrees(text: &str, hemispheres: [char; 2]) -> Option<f64> {
    number(text).or_else(|| {
        let text = plain(text).to_ascii_uppercase();
        let lettered = text.strip_suffix(hemispheres).or(text.strip_prefix(hemispheres));
        let signed = text.strip_prefix('-').filter(|_| lettered.is_none());
        let parts = lettered.or(signed).unwrap_or(&text).split(['°', 'º', '\'', '′', '"', '″']);
        let mut units = [1.0, 60.0, 3600.0].into_iter();
        let mut sum = None;
        for part in parts.map(str::trim).filter(|part| !part.is_empty()) {
            let fits = |value: &f64| *value >= 0.0 && (sum.is_none() || *value < 60.0);
            sum = Some(sum.unwrap_or(0.0) + number(part).filter(fits)? / units.next()?);
        }
        Some(if signed.is_some() || text.contains(hemispheres[1]) { -sum? } else { sum? })
    })
}
