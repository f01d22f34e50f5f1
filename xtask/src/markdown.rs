//! Tables in Markdown, padded so that they read well in a terminal too.

use std::io::{self, Write};

use wayweave::text::{count, printable};

/// A table whose first column names the rows.
pub(crate) struct Table {
    title: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(title: impl Into<String>, header: &[impl AsRef<str>]) -> Self {
        let mut table = Self { title: title.into(), rows: Vec::new() };
        table.row(header.iter().map(|name| name.as_ref().to_owned()));
        table
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().map(|it| printable(&it).replace('|', "\\|")).collect());
    }

    pub(crate) fn print(&self) -> io::Result<()> {
        let width = |column: usize| {
            let cells = self.rows.iter().filter_map(|row| row.get(column));
            cells.map(|cell| cell.chars().count()).fold(3, usize::max)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let rule = widths.iter().enumerate().map(|(column, &width)| match column {
            0 => "-".repeat(width),
            _ => "-".repeat(width - 1) + ":",
        });
        let rule: Vec<_> = rule.collect();
        let mut out = io::stdout().lock();
        writeln!(out, "### {}\n", printable(&self.title))?;
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            for (column, &width) in widths.iter().enumerate() {
                match (column, row.get(column).map_or("", String::as_str)) {
                    (0, cell) => write!(out, "| {cell:width$} ")?,
                    (_, cell) => write!(out, "| {cell:>width$} ")?,
                }
            }
            writeln!(out, "|")?;
        }
        writeln!(out)
    }
}

/// A measurement to three figures or to the unit, and a dash for one of nothing.
pub(crate) fn figure(value: f64) -> String {
    match value {
        _ if !value.is_finite() => "-".to_owned(),
        99.95.. => count(value.round() as u64),
        9.995.. => format!("{value:.1}"),
        0.9995.. => format!("{value:.2}"),
        0.0 => "0".to_owned(),
        _ => format!("{value:.3}"),
    }
}

/// A share from 0 to 1, as a percentage.
pub(crate) fn percent(share: f64) -> String {
    if share.is_finite() { format!("{:.1}%", 100.0 * share) } else { figure(share) }
}

#[test]
fn figures_keep_three_digits() {
    let figures = [0.0, 0.01234, 1.234, 9.999, 99.96, 12_345.6, f64::NAN].map(figure);
    assert_eq!(figures, ["0", "0.012", "1.23", "10.0", "100", "12,346", "-"]);
}
