//! A table's header and rows.

use std::{fmt, io::Read};

use wayweave_core::Finding;

use super::decode;
use super::names::{Column, ColumnNames, key};
use super::split::{Cells, Splitter};
use super::values::number;
use crate::error::Error;
use crate::faults::{self, Log};
use crate::limits;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// A table whose header has been read.
pub struct Table<'a> {
    file: String,
    splitter: Splitter<'a>,
    header: Cells,
    names: ColumnNames,
    cells: Cells,
    log: Log,
}

/// A row that is not empty.
#[derive(Clone, Copy)]
pub struct Row<'t> {
    file: &'t str,
    header: &'t Cells,
    cells: &'t Cells,
}

impl<'a> Table<'a> {
    /// Reads `source` up to its header: the first row that has two of the `expected` names.
    /// `file` is what messages call it. An empty source is a table with no columns and no rows.
    pub fn open(
        file: impl Into<String>,
        source: impl Read + 'a,
        expected: &[impl AsRef<str>],
    ) -> Result<Self, Error> {
        let file = file.into();
        let text = decode::text(source).map_err(|cause| Error::new(&file, cause))?;
        let mut table = Self {
            file,
            splitter: Splitter::new(text),
            header: Cells::default(),
            names: ColumnNames::default(),
            cells: Cells::default(),
            log: Log::default(),
        };
        table.find_header(expected)?;
        Ok(table)
    }

    fn find_header(&mut self, expected: &[impl AsRef<str>]) -> Result<(), Error> {
        let known: Vec<String> = expected.iter().map(|name| key(name.as_ref())).collect();
        let mut titles: Vec<(usize, Cells)> = Vec::new();
        while titles.len() <= limits::TITLE_ROWS {
            let mut best = (0, 0, SEPARATORS[0]);
            for separator in SEPARATORS {
                self.splitter.separator = separator;
                self.splitter.peek(&mut self.cells).map_err(|fault| fault.in_file(&self.file))?;
                let matches = self.cells.iter().filter(|cell| known.contains(&key(cell))).count();
                if (matches, self.cells.len()) > (best.0, best.1) {
                    best = (matches, self.cells.len(), separator);
                }
            }
            self.splitter.separator = best.2;
            if !self.advance()? {
                break;
            }
            if best.0 >= known.len().min(2) {
                for (_, title) in titles {
                    self.log.note(&faults::TITLE_ROW, &self.file, title.line, title.get(0));
                }
                self.adopt_header(&known);
                return Ok(());
            }
            if !self.cells.is_blank() {
                titles.push((best.0, self.cells.clone()));
            }
        }
        let likeliest = titles.iter().rev().max_by_key(|(matches, _)| matches);
        let Some((_, cells)) = likeliest else { return Ok(()) };
        let names: Vec<&str> = expected.iter().map(AsRef::as_ref).take(8).collect();
        Err(Error::new(&self.file, format!("no header names the columns: found {}", cells.list()))
            .at_row(cells.line)
            .advise(format!("start the table with a row of names such as {}", names.join(", "))))
    }

    fn adopt_header(&mut self, known: &[String]) {
        self.header = std::mem::take(&mut self.cells);
        self.names = ColumnNames::new(self.header.iter());
        for name in known {
            if let Some((at, _)) =
                self.names.keys.iter().enumerate().filter(|key| key.1 == name).nth(1)
            {
                let (line, name) = (self.header.line, self.header.get(at));
                self.log.note(&faults::DUPLICATE_COLUMN, &self.file, line, name);
            }
        }
    }

    fn advance(&mut self) -> Result<bool, Error> {
        let found = self.splitter.next(&mut self.cells).map_err(|stop| stop.in_file(&self.file))?;
        if let Some(cell) = self.cells.legacy_text {
            self.log.note(&faults::NOT_UTF8, &self.file, self.cells.line, self.cells.get(cell));
        }
        if let Some(cell) = self.cells.stray_quote {
            self.log.note(&faults::STRAY_QUOTE, &self.file, self.cells.line, self.cells.get(cell));
        }
        Ok(found)
    }

    /// What messages call the table.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Whether the source had no text at all.
    pub fn is_empty(&self) -> bool {
        self.names.keys.is_empty()
    }

    /// The column with the first of `names` that the header has, whatever its case and punctuation.
    pub fn column(&self, names: &[impl AsRef<str>]) -> Option<Column> {
        self.names.find(names)
    }

    /// As [`Self::column`], with an error that lists the columns there are.
    pub fn require(&self, names: &[impl AsRef<str>]) -> Result<Column, Error> {
        self.column(names).ok_or_else(|| {
            let name = names.first().map_or("", AsRef::as_ref);
            if self.is_empty() {
                return Error::new(&self.file, "the file is empty")
                    .advise(format!("it needs a header with the column {name}, and rows below"));
            }
            Error::new(&self.file, format!("the header has no column {name}"))
                .at_row(self.header.line)
                .advise(format!("add it, or rename one of {}", self.header.list()))
        })
    }

    /// The next row, passing over empty ones, `#` comments and repeats of the header.
    /// After an error the table cannot be read further.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, Error> {
        self.next_mended_row(|_| None)
    }

    /// The same, but a row with too many cells has the parts of a name joined again if that makes
    /// sense of it. `is_sound` tells whether a row's values are what their columns should hold.
    pub(crate) fn next_mended_row(
        &mut self,
        is_sound: impl Fn(&Row<'_>) -> Option<bool>,
    ) -> Result<Option<Row<'_>>, Error> {
        while self.advance()? {
            let (cells, line) = (&self.cells, self.cells.line);
            let is_comment = cells.len() == 1 && cells.get(0).starts_with('#');
            if cells.is_blank() || is_comment || cells.iter().eq(self.header.iter()) {
                continue;
            }
            if let Some((name, mended)) = self.mended(&is_sound) {
                self.log.note(&faults::UNQUOTED_COMMA, &self.file, line, mended.get(name));
                self.cells = mended;
            }
            if let Some(extra) = self.cells.beyond(self.header.len()) {
                self.log.note(&faults::EXTRA_CELLS, &self.file, line, extra);
            }
            return Ok(Some(Row { file: &self.file, header: &self.header, cells: &self.cells }));
        }
        Ok(None)
    }

    /// The column whose text was cut at a separator, and the row with that undone.
    fn mended(&self, is_sound: impl Fn(&Row<'_>) -> Option<bool>) -> Option<(usize, Cells)> {
        let extra = self.cells.len().checked_sub(self.header.len()).filter(|&extra| extra > 0)?;
        let is_sound =
            |cells: &Cells| is_sound(&Row { file: &self.file, header: &self.header, cells });
        let was_sound = is_sound(&self.cells)?;
        let is_prose = |at: &usize| {
            ["name", "desc", "headsign"].iter().any(|it| self.names.keys[*at].ends_with(it))
        };
        let prose = (0..self.names.keys.len()).filter(is_prose);
        // A space after the separator is good evidence. Without one, the row must need mending, and
        // the part must not be half of a number with a decimal comma.
        let spaced =
            prose.clone().filter(|&at| self.cells.is_spaced(at + 1) && !self.cells.is_spaced(at));
        let others = prose.filter(|&at| !was_sound && number(self.cells.get(at + 1)).is_none());
        let mut rows = spaced
            .chain(others)
            .map(|at| (at, self.cells.joined(at, extra, self.splitter.separator)));
        rows.find(|(_, row)| is_sound(row) == Some(true))
    }

    /// A column whose name is that of an id, such as `GEOID20` or `zone_id`, and its name.
    pub fn other_id_column(&self) -> Option<(Column, &str)> {
        self.names.other_id().map(|column| (column, self.names.spelling(column)))
    }

    pub(crate) fn names(&self) -> &ColumnNames {
        &self.names
    }

    /// What was guessed or passed over in the rows so far, for the user to see.
    pub fn findings(&self) -> &[Finding] {
        self.log.findings()
    }
}

impl<'t> Row<'t> {
    /// The line on which the row begins, from 1, as an editor shows it.
    pub fn line(&self) -> u64 {
        self.cells.line
    }

    /// A cell, trimmed. It is empty if there is no such column, or the row ends before it.
    #[inline]
    pub fn get(&self, column: impl Into<Option<Column>>) -> &'t str {
        column.into().map_or("", |column| self.cells.get(column.0))
    }

    /// A column's name, as the header spells it.
    pub fn name_of(&self, column: Column) -> &'t str {
        self.header.get(column.0)
    }

    /// Whether there is text past the header's last column, so that cells may have shifted.
    pub fn overflows(&self) -> bool {
        self.cells.beyond(self.header.len()).is_some()
    }

    /// An error at this row.
    pub fn error(&self, cause: impl fmt::Display) -> Error {
        Error::new(self.file, cause).at_row(self.line())
    }
}
