//! `wayweave matrix`: tables of points in, a travel time for each pair out.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;

use wayweave::text::counted;
use wayweave::{Error, MatrixRequest, Options, OutputFile, Progress, Silent};

use crate::graph::GraphArgs;
use crate::points::PointsArgs;
use crate::progress::Bars;
use crate::terminal;

#[derive(clap::Args)]
#[command(arg_required_else_help = true)]
pub(crate) struct Args {
    #[command(flatten)]
    graph: GraphArgs,
    #[command(flatten)]
    points: PointsArgs,
    /// The form of the output [default: csv, or parquet for an output named so]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    request: MatrixRequest,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Csv,
    Parquet,
}

pub(crate) fn run(args: &Args) -> Result<(), Error> {
    let output = args.output.as_deref().filter(|&path| path != "-");
    if let Some(output) = output {
        OutputFile::spare(output, args.graph.inputs().chain(args.points.inputs()))?;
    }
    let format = terminal::format_of(args.format, output)?.unwrap_or(Format::Csv);
    let on_screen = output.is_none() && io::stdout().is_terminal();
    if format == Format::Parquet {
        terminal::refuse_parquet_on_screen(output)?;
    }
    let (origins, others) = args.points.read(&[])?;
    let destinations = others.as_ref().unwrap_or(&origins);

    let planner = args.graph.open_until_exit()?;
    let start = Instant::now();
    let matrix = planner.matrix(&origins, destinations, &args.request, &args.options)?;
    matrix.warnings().iter().for_each(|warning| terminal::warn(warning));
    // Rows that are printed on the terminal show the progress themselves.
    let progress: &dyn Progress = if on_screen { &Silent } else { &Bars::default() };
    terminal::write_to(output, |out| match format {
        Format::Csv => matrix.write_csv(out, progress),
        Format::Parquet => matrix.write_parquet(out, progress),
    })?;
    if io::stderr().is_terminal() {
        let pairs = counted(origins.len() as u64 * destinations.len() as u64, "pair");
        terminal::note(&format!("{pairs} in {:.2} s", start.elapsed().as_secs_f64()));
    }
    Ok(())
}
