//! Every kind of repair, drop and warning in timetables and tables, and the log that counts them.
//!
//! Users' scripts match on the codes, so a code is never renamed.

use std::fmt::Display;

use wayweave_core::{Finding, Report, Severity};

/// A kind of finding.
pub(crate) struct Fault {
    code: &'static str,
    severity: Severity,
    message: &'static str,
}

macro_rules! faults {
    ($($name:ident $code:literal $severity:ident $message:literal;)*) => {
        $(pub(crate) const $name: Fault =
            Fault { code: $code, severity: Severity::$severity, message: $message };)*
    };
}

faults! {
    NOT_UTF8 "not_utf8" Repaired "text that is not UTF-8 was read as Windows-1252; if names look wrong, save the file as UTF-8";
    TITLE_ROW "title_row" Repaired "a row above the header was passed over";
    STRAY_QUOTE "stray_quote" Repaired "a quote that is never closed was left out";
    DUPLICATE_COLUMN "duplicate_column" Warning "the header names a column twice; the first is used";
    EXTRA_CELLS "extra_cells" Warning "a row has more cells than the header; the last are not read";
}

/// Counts the cases of each fault in each file, and keeps the first as the example.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log(Report);

impl Log {
    /// Counts one case. `row` is 0 where the file has no rows.
    #[cold]
    pub(crate) fn note(&mut self, fault: &Fault, file: &str, row: u64, example: impl Display) {
        let mut findings = self.0.findings.iter_mut();
        if let Some(known) = findings.find(|old| old.code == fault.code && old.file == file) {
            known.count += 1;
            return;
        }
        self.0.findings.push(Finding {
            code: fault.code.to_owned(),
            severity: fault.severity,
            message: fault.message.to_owned(),
            file: file.to_owned(),
            count: 1,
            row: (row > 0).then_some(row),
            example: shortened(&example.to_string(), 160),
        });
    }

    pub(crate) fn findings(&self) -> &[Finding] {
        &self.0.findings
    }
}

/// A user's text for a message: short, in quotes, and with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    format!("{:?}", shortened(text, 60))
}

fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
