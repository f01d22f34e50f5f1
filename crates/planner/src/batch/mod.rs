//! A table of queries in, a row for each out, in order and on all cores.

mod answer;
pub(crate) mod ordered;
mod rows;

use std::io::{Read, Write};
use std::num::NonZero;
use std::path::Path;

use self::answer::Answerer;
use self::rows::Rows;
use crate::text::{counted, printable};
use crate::{Error, Options, Planner};

/// The form of a batch's output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum BatchFormat {
    /// A row of times, modes and distance for each query.
    #[default]
    Csv,
    /// A line of JSON with the whole journey for each query.
    Jsonl,
}

/// How to answer a table of queries: the work of `wayweave batch`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Batch {
    /// The options of every row. A `template` column overrides the template.
    pub options: Options,
    /// The form of the output.
    pub format: BatchFormat,
    /// How many threads search; by default one for each core.
    pub threads: Option<usize>,
}

/// How a batch went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchReport {
    /// The rows with a journey.
    pub ok: u64,
    /// The rows with none.
    pub no_journey: u64,
    /// The rows that could not be understood.
    pub errors: u64,
    /// What the user should know of the options and of the table as a whole.
    pub warnings: Vec<String>,
}

impl Batch {
    /// The most threads that may be asked for.
    pub const MOST_THREADS: usize = 512;

    /// A batch under these options, as CSV and on all cores.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// The number of threads to use, where the user may have asked for some.
    pub fn thread_count(asked: Option<usize>) -> Result<usize, Error> {
        match asked {
            None => Ok(std::thread::available_parallelism().map_or(1, NonZero::get)),
            Some(count @ 1..=Self::MOST_THREADS) => Ok(count),
            Some(count) => Err(Error::invalid("threads", format!("{count} is out of range"))
                .advise(format!("give from 1 to {}", Self::MOST_THREADS))),
        }
    }

    /// Answers the table in `queries`, which messages call `name`. A bad row never stops the others.
    pub fn run(
        &self,
        planner: &Planner,
        name: &str,
        queries: impl Read,
        mut out: impl Write,
    ) -> Result<BatchReport, Error> {
        let threads = Self::thread_count(self.threads)?;
        let profile = planner.profile(&self.options)?;
        let mut rows = Rows::open(name, queries)?;
        let mut report = BatchReport { warnings: profile.warnings(), ..BatchReport::default() };
        let unwritten = |error| Error::writing(Path::new("the output"), &error);
        if self.format == BatchFormat::Csv {
            out.write_all(answer::CSV_HEADER.as_bytes()).map_err(unwritten)?;
        }
        ordered::run(
            threads,
            std::iter::from_fn(|| rows.next_chunk()),
            || {
                let mut answerer = Answerer::new(planner, self, &profile);
                move |chunk| answerer.answer(chunk)
            },
            |(bytes, tally): (Vec<u8>, BatchReport)| {
                report.add(tally);
                out.write_all(&bytes).map_err(unwritten)
            },
        )?;
        out.flush().map_err(unwritten)?;
        let remarks = rows
            .finish()?
            .into_iter()
            .map(|(what, rows)| format!("{name}: {what} ({})", counted(rows, "row")));
        report.warnings.extend(remarks.map(|remark| printable(&remark).into_owned()));
        Ok(report)
    }
}

impl BatchReport {
    fn add(&mut self, other: Self) {
        self.ok += other.ok;
        self.no_journey += other.no_journey;
        self.errors += other.errors;
        for warning in other.warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}
