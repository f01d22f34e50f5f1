//! Lists of bike stations and park-and-ride sites.

use rustc_hash::FxHashSet;
use wayweave_core::{Coord, Report, SourceKind};

use crate::draft::Spot;
use crate::faults::{self, Log};
use crate::table::{self, Position, Table};
use crate::{Error, Input, folder};

/// The places in a table, which is added to `report` as a source of `kind`.
pub(crate) fn read(
    input: &Input,
    kind: SourceKind,
    report: &mut Report,
) -> Result<Vec<Spot>, Error> {
    let file = input.name();
    let expected = Position::names("", &[table::ID, table::NAME].concat());
    let mut rows = Table::open(&file, folder::open_file(input)?, &expected)?;
    let position = Position::require(&rows, "")?;
    let (id, name) = (rows.column(table::ID), rows.column(table::NAME));
    let mut list = SpotList::new(&file);
    while let Some(row) = rows.next_row()? {
        let coord = position.read(&row).map_err(|error| error.summary());
        list.add(row.line(), row.get(id), row.get(name), coord);
    }
    list.log.add(rows.findings());
    let what = if kind == SourceKind::ParkRide { "sites" } else { "stations" };
    list.finish(report, kind, &file, what)
}

/// Gathers the usable places of one file.
pub(crate) struct SpotList {
    file: String,
    spots: Vec<Spot>,
    ids: FxHashSet<String>,
    offered: usize,
    pub(crate) log: Log,
}

impl SpotList {
    pub(crate) fn new(file: &str) -> Self {
        let (file, ids) = (file.to_owned(), FxHashSet::default());
        Self { file, spots: Vec::new(), ids, offered: 0, log: Log::default() }
    }

    /// Takes a place, mends it, or says why not. `row` is 0 where the file has no rows.
    pub(crate) fn add(&mut self, row: u64, id: &str, name: &str, coord: Result<Coord, String>) {
        self.offered += 1;
        let has_id = !id.is_empty();
        let id = if has_id { id.to_owned() } else { format!("#{}", self.offered) };
        let name = if name.is_empty() { &id } else { name };
        let mut note = |fault, example: &str| self.log.note(fault, &self.file, row, example);
        match coord.and_then(off_null_island) {
            Err(cause) => note(&faults::BAD_POSITION, &format!("{id}: {cause}")),
            Ok(_) if !self.ids.insert(id.clone()) => note(&faults::DUPLICATE_ID, &id),
            Ok(coord) => {
                if !has_id {
                    note(&faults::MISSING_ID, name);
                }
                self.spots.push(Spot { name: name.to_owned(), id, coord });
            }
        }
    }

    /// The places, counted in `report` as `what`. It is an error if there are none.
    pub(crate) fn finish(
        self,
        report: &mut Report,
        kind: SourceKind,
        source: &str,
        what: &str,
    ) -> Result<Vec<Spot>, Error> {
        if self.spots.is_empty() {
            let error = Error::new(&self.file, format!("it lists no usable {what}"));
            return Err(match self.offered {
                0 => error.advise("add some, or leave the file out"),
                _ => error.advise(self.log.drops().join("\n  ")),
            });
        }
        self.log.report(report, kind, source, &[(what, self.spots.len())]);
        Ok(self.spots)
    }
}

/// Refuses 0,0, which exports write for a position that they lack.
pub(crate) fn off_null_island(coord: Coord) -> Result<Coord, String> {
    if coord == Coord::default() { Err("it lies at 0,0".to_owned()) } else { Ok(coord) }
}
