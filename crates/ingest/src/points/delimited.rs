//! Points from CSV and its kin.

use std::io::Read;

use super::list::{Collector, Outline, PointList, Wanted, rows};
use crate::error::Error;
use crate::table::{self, Position, Table};

pub(super) fn read(file: &str, source: impl Read, wanted: Wanted) -> Result<PointList, Error> {
    let mut table = Table::open(file, source, &Position::names("", table::ID))?;
    let position = Position::require(&table, "")?;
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
