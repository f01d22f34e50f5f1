//! `cargo xtask points`: seeded random junctions of a graph, as a table for `matrix` and `access`.

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::files;
use crate::graph::GraphArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    graph: GraphArgs,
    /// How many points to write
    #[arg(short = 'n', long, value_name = "N")]
    count: usize,
    /// The CSV file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

/// Each point has one job, so that access counts the cells that are reached.
pub(crate) fn run(args: &Args) -> Result<()> {
    let planner = args.graph.open()?;
    let (nodes, mut random) = (&planner.graph().streets().nodes, fastrand::Rng::with_seed(1));
    ensure!(!nodes.is_empty(), "the graph has no streets");
    let mut table = "id,lat,lon,jobs\n".to_owned();
    for id in 0..args.count {
        let coord = nodes[random.usize(..nodes.len())].coord;
        writeln!(table, "{id},{},{},1", coord.lat(), coord.lon())?;
    }
    files::write(&args.output, table)
}
