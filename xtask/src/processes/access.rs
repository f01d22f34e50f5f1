//! `cargo xtask access`: access and the other forms of a matrix, against the plain matrix.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::rig::build_binary;
use crate::markdown::{Table, figure};
use crate::process;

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
    /// A template to time; repeatable
    #[arg(short, long = "template", value_name = "TEMPLATE", default_value = "transit")]
    templates: Vec<String>,
    /// Time access alone, at each of these cutoffs, and count the cells that it reaches
    #[arg(long, value_name = "MINUTES", value_delimiter = ',')]
    cutoffs: Vec<u32>,
    /// How often to repeat each process, of which the quickest counts
    #[arg(long, value_name = "N", default_value = "3")]
    rounds: NonZeroUsize,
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
    let command = |words: &str, template: &str| {
        let mut command = Command::new(&binary);
        command
            .args(words.split(' '))
            .args((!words.ends_with("--arrive")).then_some("--depart"))
            .args([&args.time, "-t", template]);
        command.arg("-g").arg(&args.graph).arg("--origins").arg(&points).args(&args.options);
        command
    };
    let title = format!("{0} x {0} {1}", args.points, args.options.join(" "));
    if args.cutoffs.is_empty() {
        compare(args, title, command)
    } else {
        growth(args, title, command, &sums)
    }
}

/// How many times as long each process takes as the matrix that has the cells which it needs.
fn compare(args: &Args, title: String, command: impl Fn(&str, &str) -> Command) -> Result<()> {
    let processes = [
        "matrix",
        "matrix --arrive",
        "matrix --breakdown",
        &format!("{ACCESS} --cutoffs 30 --decay exponential"),
        "matrix --max-duration 30",
        &format!("{ACCESS} --cutoffs 30"),
    ];
    let header = [
        "Template",
        "Matrix, s",
        "`--arrive`",
        "`--breakdown`",
        "Access, exponential",
        "Matrix to 30 min, s",
        "Access, step",
    ];
    let mut table = Table::new(title, &header);
    for template in &args.templates {
        // The processes take turns, so that a slow spell of the machine falls on all of them.
        let mut least = [f64::INFINITY; 6];
        for _ in 0..args.rounds.get() {
            for (least, words) in least.iter_mut().zip(processes) {
                *least = least.min(process::measure(&mut command(words, template))?.seconds);
            }
        }
        let [plain, arrive, breakdown, exponential, short, step] = least;
        let figures =
            [plain, arrive / plain, breakdown / plain, exponential / plain, short, step / short];
        table.row([format!("`{template}`")].into_iter().chain(figures.map(figure)));
    }
    Ok(table.print()?)
}

/// Access at each cutoff. Every point has one job, so the sums count the cells that are reached.
fn growth(
    args: &Args,
    title: String,
    command: impl Fn(&str, &str) -> Command,
    sums: &Path,
) -> Result<()> {
    let header = ["Template", "Cutoff, min", "Cells reached, millions", "Seconds", "Peak MB"];
    let mut table = Table::new(title, &header);
    for template in &args.templates {
        for cutoff in &args.cutoffs {
            let mut access = command(&format!("{ACCESS} --cutoffs {cutoff}"), template);
            let cost = process::quickest(access.arg("-o").arg(sums), args.rounds.get())?;
            let mut cells = 0.0;
            for row in csv::Reader::from_path(sums)?.records() {
                cells += row?.get(4).context("access gave no sum")?.parse::<f64>()?;
            }
            let figures = [cells / 1e6, cost.seconds, cost.peak_mb].map(figure);
            table.row([format!("`{template}`"), cutoff.to_string()].into_iter().chain(figures));
        }
    }
    Ok(table.print()?)
}
