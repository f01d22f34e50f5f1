//! Points from CSV and its kin.

use std::io::Read;

use super::crs::conversion;
use super::list::{Collector, Outline, PointList, Wanted, rows};
use crate::error::Error;
use crate::table::{self, Position, Table};

/// The usual names of the columns of a projection's two axes, and of one that holds shapes as text.
const PROJECTED: [&str; 2] = ["easting", "northing"];
const SHAPES: [&str; 4] = ["geometry", "wkt", "geom", "the_geom"];

pub(super) fn read(file: &str, source: impl Read, wanted: Wanted) -> Result<PointList, Error> {
    let mut expected = Position::names("", table::ID);
    expected.extend(PROJECTED.into_iter().chain(SHAPES).map(String::from));
    let mut table = Table::open(file, source, &expected)?;
    let position =
        Position::require(&table, "").map_err(|error| other_positions(&table).unwrap_or(error))?;
    let mut points = Collector::new(file, table.names(), wanted)?;
    while let Some(row) = table.next_row()? {
        let coord = (!position.is_blank(&row)).then(|| position.read(&row)).transpose()?;
        if row.overflows() && !wanted.amounts.is_empty() {
            return Err(row
                .error("the row has more cells than the header, so its numbers are in doubt")
                .advise("put quotes round each cell that has a comma"));
        }
        points.decimal_mark = position.decimal_mark(&row).unwrap_or(points.decimal_mark);
        points.push(coord, Outline::new(), |column| row.get(column), |cause| row.error(cause))?;
    }
    points.list.remarks.extend(table.findings().iter().map(|finding| {
        let first = finding.row.map(|row| format!(", first at row {row}")).unwrap_or_default();
        format!("{}{first} ({})", finding.message, rows(finding.count))
    }));
    Ok(points.finish())
}

/// The error for a table that has its positions in another form than degrees.
fn other_positions(table: &Table<'_>) -> Option<Error> {
    let (cause, flags) = if PROJECTED.iter().all(|name| table.column(&[name]).is_some()) {
        (
            "its easting and northing are projected, and it has no latitude and longitude",
            "-s_srs EPSG:CODE -oo X_POSSIBLE_NAMES=easting -oo Y_POSSIBLE_NAMES=northing",
        )
    } else {
        table.column(&SHAPES)?;
        (
            "shapes are not read from a table, and it has no latitude and longitude",
            "-s_srs EPSG:CODE -oo 'GEOM_POSSIBLE_NAMES=*geom*'",
        )
    };
    let error =
        Error::new(table.file(), cause).advise(format!("{} {flags}", conversion(table.file())));
    Some(error.advise("CODE is that of its coordinates, such as 4326 for degrees"))
}
