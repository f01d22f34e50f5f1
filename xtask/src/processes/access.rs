//! `cargo xtask access`: access and the other forms of a matrix, against the plain matrix.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::rig::build_binary;
use crate::markdown::{Table, figure};
use crate::process::{self, Cost};

const ACCESS: &str = "access --opportunities jobs";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A snapshot
    #[arg(short, long, value_name = "FILE")]
    graph: PathBuf,
    /// The time of departure, and of arrival
    #[arg(long, value_name = "TIME")]
    time: String,
    /// How many random junctions are the origins and the destinations
    #[arg(short = 'n', long, value_name = "N", default_value = "3000")]
    points: usize,
    /// Time access alone, at each of these cutoffs, and count the cells that it reaches
    #[arg(long, value_name = "MINUTES", value_delimiter = ',')]
    cutoffs: Vec<u32>,
    /// How often to repeat each process, of which the quickest counts
    #[arg(long, value_name = "N", default_value = "3")]
    rounds: usize,
    /// The binary to measure; by default a release build of this checkout
    #[arg(long, value_name = "BINARY")]
    wayweave: Option<PathBuf>,
    /// Query options for every process
    #[arg(last = true)]
    options: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (binary, scratch) =
        (args.wayweave.clone().map_or_else(build_binary, Ok)?, tempfile::tempdir()?);
    let (points, sums) = (scratch.path().join("points.csv"), scratch.path().join("sums.csv"));
    let mut sample = Command::new(std::env::current_exe()?);
    process::measure(
        sample
            .args(["points", "-n", &args.points.to_string(), "-g"])
            .arg(&args.graph)
            .arg("-o")
            .arg(&points),
    )?;
    let measure = |words: &str, output: Option<&Path>| -> Result<Cost> {
        let mut command = Command::new(&binary);
        command
            .args(words.split(' '))
            .args((!words.ends_with("--arrive")).then_some("--depart"))
            .arg(&args.time);
        command.arg("-g").arg(&args.graph).arg("--origins").arg(&points).args(&args.options);
        command.args(output.iter().flat_map(|path| ["-o".as_ref(), path.as_os_str()]));
        process::quickest(&mut command, args.rounds)
    };
    let title = format!("{0} x {0} {1}", args.points, args.options.join(" "));
    if args.cutoffs.is_empty() {
        return compare(title, |words| measure(words, None));
    }
    let mut table =
        Table::new(title, &["Cutoff, min", "Cells reached, millions", "Seconds", "Peak MB"]);
    for cutoff in &args.cutoffs {
        let cost = measure(&format!("{ACCESS} --cutoffs {cutoff}"), Some(&sums))?;
        let mut cells = 0.0;
        for row in csv::Reader::from_path(&sums)?.records() {
            cells += row?.get(4).context("access gave no sum")?.parse::<f64>()?;
        }
        table.row(
            [cutoff.to_string()]
                .into_iter()
                .chain([cells / 1e6, cost.seconds, cost.peak_mb].map(figure)),
        );
    }
    Ok(table.print()?)
}

/// Each process against the matrix that has the cells which it needs.
fn compare(title: String, measure: impl Fn(&str) -> Result<Cost>) -> Result<()> {
    let mut table =
        Table::new(title, &["Process", "Against", "Its seconds", "Seconds", "Times", "Peak MB"]);
    let exponential = format!("{ACCESS} --cutoffs 30 --decay exponential");
    for (base, others) in [
        ("matrix", vec!["matrix --arrive", "matrix --breakdown", &exponential]),
        ("matrix --max-duration 30", vec![&format!("{ACCESS} --cutoffs 30")]),
    ] {
        let plain = measure(base)?.seconds;
        for words in others {
            let cost = measure(words)?;
            let names = [&words.replace(ACCESS, "access"), base].map(|it| format!("`{it}`"));
            table.row(
                names
                    .into_iter()
                    .chain([plain, cost.seconds, cost.seconds / plain, cost.peak_mb].map(figure)),
            );
        }
    }
    Ok(table.print()?)
}
