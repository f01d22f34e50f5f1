//! The points that have been read, and how a row of any format becomes one.

use wayweave_core::Coord;

use super::crs;
use super::shape::Shape;
use crate::error::Error;
use crate::faults::quoted;
use crate::table::{self, Column, ColumnNames, amount, is_missing, number};

/// The polygons of a zone, each an outer ring and then its holes. A point has none.
pub type Outline = Vec<Vec<Vec<Coord>>>;

/// The columns that a user has named.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted<'a> {
    /// The column of the ids. With none, the likeliest is taken.
    pub id: Option<&'a str>,
    /// Columns of numbers.
    pub amounts: &'a [String],
}

/// What a file of points holds. Each list has an item for each point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PointList {
    /// The ids, as the file spells them.
    pub ids: Vec<String>,
    /// The positions, where they are known. A zone's is its centroid.
    pub coords: Vec<Option<Coord>>,
    /// The outlines of zones.
    pub outlines: Vec<Outline>,
    /// Each column of numbers that was wanted, with its name.
    pub amounts: Vec<(String, Vec<f64>)>,
    /// What was guessed about the ids.
    pub id_remarks: Vec<String>,
    /// What else was guessed or passed over.
    pub remarks: Vec<String>,
}

/// Fills a [`PointList`], a row at a time.
pub(super) struct Collector<'a> {
    file: &'a str,
    id: Option<Column>,
    amounts: Vec<Column>,
    /// With it, `1,200` and `1.200` each have one meaning.
    pub(super) decimal_mark: char,
    numbered: u64,
    has_thousands: bool,
    pub(super) list: PointList,
}

impl<'a> Collector<'a> {
    pub(super) fn new(file: &'a str, names: &ColumnNames, wanted: Wanted) -> Result<Self, Error> {
        let named = |flag: &str, name: &str| {
            let cause = match names.meant_by(name)[..] {
                [column] => return Ok(column),
                [] => format!("{file} has no column {}", quoted(name)),
                _ => format!("{file} has more than one column {}", quoted(name)),
            };
            let all = names.list();
            Err(Error::new(flag, cause)
                .advise(format!("it has {}", if all.is_empty() { "none" } else { &all })))
        };
        let amounts = wanted
            .amounts
            .iter()
            .map(|name| named("--opportunities", name))
            .collect::<Result<_, _>>()?;
        let mut list = PointList {
            amounts: wanted.amounts.iter().map(|name| (name.clone(), Vec::new())).collect(),
            ..PointList::default()
        };
        let id = match wanted.id {
            Some(name) => Some(named("--id-column", name)?),
            None => names.find(table::ID).or_else(|| {
                let column = names.other_id().or_else(|| names.find(table::NAME))?;
                list.id_remarks.push(format!(
                    "there is no column id, so the ids are those of the column {}",
                    names.spelling(column)
                ));
                Some(column)
            }),
        };
        Ok(Self { file, id, amounts, decimal_mark: '.', numbered: 0, has_thousands: false, list })
    }

    /// The columns that it reads.
    #[cfg(feature = "parquet")]
    pub(super) fn columns(&self) -> impl Iterator<Item = Column> {
        self.id.iter().chain(&self.amounts).copied()
    }

    /// Adds a point whose row has the text `cell` in each column. `fault` makes an error that says where the row is.
    pub(super) fn push<T: AsRef<str>>(
        &mut self,
        coord: Option<Coord>,
        outline: Outline,
        cell: impl Fn(Column) -> T,
        fault: impl Fn(String) -> Error,
    ) -> Result<(), Error> {
        let list = &mut self.list;
        for (&column, (name, values)) in self.amounts.iter().zip(&mut list.amounts) {
            let cell = cell(column);
            let text = cell.as_ref().trim();
            values.push(match amount(text, self.decimal_mark) {
                Some(value) => {
                    self.has_thousands |= Some(value) != number(text);
                    value
                }
                None if is_missing(text) || text.eq_ignore_ascii_case("false") => 0.0,
                None if text.eq_ignore_ascii_case("true") => 1.0,
                None => {
                    return Err(fault(format!("{name} is {}, which is no number", quoted(text)))
                        .advise("give a number, or a blank for none"));
                }
            });
        }
        let id = self.id.map(cell).filter(|id| !id.as_ref().is_empty());
        self.numbered += u64::from(id.is_none());
        list.ids
            .push(id.map_or_else(|| (list.ids.len() + 1).to_string(), |id| id.as_ref().to_owned()));
        list.coords.push(coord);
        list.outlines.push(outline);
        Ok(())
    }

    /// The same for a row that has a geometry.
    pub(super) fn push_shape<T: AsRef<str>>(
        &mut self,
        shape: &Shape,
        cell: impl Fn(Column) -> T,
        fault: impl Fn(String) -> Error,
    ) -> Result<(), Error> {
        if let Some([x, y]) = shape.vertices().find(|&[x, y]| Coord::from_degrees(y, x).is_none()) {
            let error = fault(format!("longitude {x} and latitude {y} are not on Earth"));
            return Err(error.advise(match Coord::from_degrees(x, y) {
                Some(_) => {
                    "the axes seem to be swapped: a geometry has the longitude first".to_owned()
                }
                None => format!(
                    "they seem to be projected, and not degrees; {}",
                    crs::conversion(self.file)
                ),
            }));
        }
        if shape.has_lines && shape.vertices().next().is_none() {
            return Err(
                fault("its geometry is a line".to_owned()).advise("give points or polygons")
            );
        }
        let coord = shape.centroid().and_then(|[lon, lat]| Coord::from_degrees(lat, lon));
        self.push(coord, shape.outline(), cell, fault)
    }

    pub(super) fn finish(mut self) -> PointList {
        if self.numbered > 0 {
            self.list.id_remarks.push(format!(
                "a point with no id takes its number, from 1 ({})",
                rows(self.numbered)
            ));
        }
        if self.has_thousands {
            let (grouped, mark) =
                if self.decimal_mark == '.' { ("1,200", "point") } else { ("1.200", "comma") };
            self.list.remarks.push(format!(
                "its positions have a decimal {mark}, so a number such as {grouped} is read as 1200"
            ));
        }
        self.list
    }
}

pub(super) fn rows(count: u64) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}
