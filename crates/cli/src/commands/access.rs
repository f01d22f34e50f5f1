//! `wayweave access`: points in, the opportunities within reach of each origin out.

use std::path::PathBuf;

use wayweave::{AccessRequest, Error, Options, OutputFile};

use crate::graph::GraphArgs;
use crate::points::PointsArgs;
use crate::progress::Bars;
use crate::terminal;

#[derive(clap::Args)]
#[command(arg_required_else_help = true, mut_arg("cutoffs", |flag| flag.required(true)))]
pub(crate) struct Args {
    #[command(flatten)]
    graph: GraphArgs,
    #[command(flatten)]
    points: PointsArgs,
    /// The columns of the destinations to count, such as jobs,schools
    #[arg(long, value_name = "NAMES", value_delimiter = ',', required = true)]
    opportunities: Vec<String>,
    /// The form of the output [default: csv, or the one that the output's name ends in]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// It is here only to be refused by its name, since `matrix` and `isochrone` take it.
    #[arg(long, hide = true, value_name = "TIME")]
    arrive: Option<String>,
    #[command(flatten)]
    request: AccessRequest,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Csv,
    Parquet,
    #[value(alias = "json")]
    Geojson,
    Svg,
}

pub(crate) fn run(args: &Args) -> Result<(), Error> {
    if args.arrive.is_some() {
        return Err(Error::invalid("arrive", "access is counted from a time of departure")
            .advise("give --depart, or add up the cells of wayweave matrix --arrive"));
    }
    let output = args.output.as_deref().filter(|&path| path != "-");
    if let Some(output) = output {
        OutputFile::spare(output, args.graph.inputs().chain(args.points.inputs()))?;
    }
    let format = terminal::format_of(args.format, output)?.unwrap_or(Format::Csv);
    if format == Format::Parquet {
        terminal::refuse_parquet_on_screen(output)?;
    }
    let names: Vec<_> = args.opportunities.iter().map(|name| name.trim().to_owned()).collect();
    let (origins, others) = args.points.read(&names)?;
    let planner = args.graph.open_until_exit()?;
    let access = planner.access(
        &origins,
        others.as_ref().unwrap_or(&origins),
        &args.request,
        &args.options,
    )?;
    access.warnings().iter().for_each(|warning| terminal::warn(warning));
    let progress = &Bars::default();
    terminal::write_to(output, |out| match format {
        Format::Csv => access.write_csv(out, progress),
        Format::Parquet => access.write_parquet(out, progress),
        Format::Geojson => access.write_geojson(out, progress),
        Format::Svg => access.write_svg(out, progress),
    })
}
