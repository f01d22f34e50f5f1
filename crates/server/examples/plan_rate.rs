//! The rate at which the library alone answers a table of queries, for `benches/load/run` to set
//! against the server's.
//!
//! `plan_rate GRAPH QUERIES.csv SECONDS` prints the plans per second on all cores. The table's
//! columns are found by name: `from_lat`, `from_lon`, `to_lat`, `to_lon` and `depart`.

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;
use std::{env, fs, hint, thread};

use wayweave::{Options, Planner, Request};

fn main() -> Result<(), Box<dyn Error>> {
    let [graph, queries, seconds] = &env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: plan_rate GRAPH QUERIES.csv SECONDS".into());
    };
    let (planner, seconds) = (Planner::open(graph)?, seconds.parse::<f64>()?);
    let requests = read(&fs::read_to_string(queries)?).ok_or("the table lacks a column")?;
    let (next, started) = (AtomicUsize::new(0), Instant::now());
    let work = || {
        while started.elapsed().as_secs_f64() < seconds {
            let request = &requests[next.fetch_add(1, Ordering::Relaxed) % requests.len()];
            hint::black_box(planner.plan(request, &Options::default())?);
        }
        Ok::<_, wayweave::Error>(())
    };
    let cores = thread::available_parallelism()?.get();
    thread::scope(|scope| {
        let threads: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        threads.into_iter().try_for_each(|thread| thread.join().expect("no search panics"))
    })?;
    println!("{:.0}", next.into_inner() as f64 / started.elapsed().as_secs_f64());
    Ok(())
}

fn read(table: &str) -> Option<Vec<Request>> {
    let header: Vec<_> = table.lines().next()?.split(',').collect();
    let request = |line: &str| {
        let cell = |name| line.split(',').nth(header.iter().position(|&it| it == name)?);
        let place = |lat, lon| Some(format!("{},{}", cell(lat)?, cell(lon)?));
        let (from, to) = (place("from_lat", "from_lon")?, place("to_lat", "to_lon")?);
        Some(Request::new(from, to).depart_at(cell("depart")?))
    };
    table.lines().skip(1).map(request).collect()
}
