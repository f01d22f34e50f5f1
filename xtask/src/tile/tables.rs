//! A tile's copy of a feed or a table of places: the same ids and times, at other positions.

use std::fs;
use std::io::{self, Cursor, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use wayweave_core::Coord;
use wayweave_ingest::table::{self, Position, Table};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::layout::Tile;
use crate::files;

/// The tables of a feed that hold positions, and how their columns' names begin.
const PLACED: [(&str, &str); 2] = [("stops.txt", "stop"), ("shapes.txt", "shape_pt")];

/// A zip file in memory.
pub(super) struct Archive(ZipWriter<Cursor<Vec<u8>>>);

impl Archive {
    pub(super) fn new() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }

    pub(super) fn add(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.0.start_file(name, SimpleFileOptions::default())?;
        Ok(self.0.write_all(bytes)?)
    }

    pub(super) fn finish(self) -> Result<Vec<u8>> {
        Ok(self.0.finish()?.into_inner())
    }
}

fn prefix_of(name: &str) -> Option<&'static str> {
    let name = name.rsplit('/').next()?;
    PLACED.iter().find(|(table, _)| table.eq_ignore_ascii_case(name)).map(|&(_, prefix)| prefix)
}

/// The feed in a zip file or a folder, moved to `tile`, as a zip file.
pub(super) fn feed(path: &Path, tile: Tile) -> Result<Vec<u8>> {
    let mut copy = Archive::new();
    let add = |copy: &mut Archive, name: &str, source: &mut dyn Read| {
        let mut bytes = Vec::new();
        match prefix_of(name) {
            Some(prefix) => shift(source, prefix, tile, &mut bytes).context(name.to_owned())?,
            None => drop(io::copy(source, &mut bytes)?),
        }
        copy.add(name, &bytes)
    };
    if path.is_dir() {
        let mut tables =
            fs::read_dir(path)?.map(|it| Ok(it?.path())).collect::<Result<Vec<_>>>()?;
        tables.sort();
        for table in tables.iter().filter(|table| table.is_file()) {
            add(&mut copy, &files::name(table), &mut files::open(table)?)?;
        }
        return copy.finish();
    }
    let mut archive = ZipArchive::new(files::open(path)?)?;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index)?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        match prefix_of(&name) {
            Some(_) => add(&mut copy, &name, &mut entry)?,
            None => copy.0.raw_copy_file(entry)?,
        }
    }
    copy.finish()
}

/// Copies a table byte for byte, but for its positions. A row with no position keeps its cells.
fn shift(source: impl Read, prefix: &str, tile: Tile, out: impl Write) -> Result<()> {
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(source);
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(out);
    let header = reader.byte_headers()?.clone();
    let [lat, lon] = ["lat", "lon"].map(|axis| {
        let name = format!("{prefix}_{axis}");
        header.iter().position(|cell| cell.trim_ascii().eq_ignore_ascii_case(name.as_bytes()))
    });
    ensure!(
        header.is_empty() || lat.is_some() && lon.is_some(),
        "it has no columns {prefix}_lat and {prefix}_lon; save it as UTF-8, with commas"
    );
    writer.write_byte_record(&header)?;
    for row in reader.byte_records() {
        let row = row?;
        let degrees = |at: Option<usize>| str::from_utf8(row.get(at?)?).ok()?.trim().parse().ok();
        let coord = degrees(lat).zip(degrees(lon)).and_then(|(y, x)| Coord::from_degrees(y, x));
        writer.write_record(row.iter().enumerate().map(|(at, cell)| match coord {
            Some(coord) if Some(at) == lat => tile.place(coord).lat().to_string().into_bytes(),
            Some(coord) if Some(at) == lon => tile.place(coord).lon().to_string().into_bytes(),
            _ => cell.to_vec(),
        }))?;
    }
    Ok(writer.flush()?)
}

/// A table of bike stations or park-and-ride sites, moved to `tile`.
pub(super) fn places(path: &Path, tile: Tile) -> Result<Vec<u8>> {
    let expected = Position::names("", &[table::ID, table::NAME].concat());
    let mut table = Table::open(files::name(path), files::open(path)?, &expected)?;
    let position = Position::require(&table, "")?;
    let (id, name) = (table.column(table::ID), table.column(table::NAME));
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["id", "name", "lat", "lon"])?;
    while let Some(row) = table.next_row()? {
        // Left blank, a faulty position is reported by the region's build as it is by the city's.
        let coord = position.read(&row).map(|coord| tile.place(coord));
        let [lat, lon] =
            coord.map(|it| [it.lat(), it.lon()].map(|x| x.to_string())).unwrap_or_default();
        writer.write_record([row.get(id), row.get(name), &lat, &lon])?;
    }
    Ok(writer.into_inner()?)
}
