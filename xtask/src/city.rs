//! A folder that holds one region's files, told apart by their names.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use wayweave::{Error, Sources};

use crate::files;

/// The help of an argument that names such a folder.
pub(crate) const HELP: &str = "A folder with maps (*.pbf, *.osm), feeds (*.zip, or folders), \
    bike stations (*bike*.csv) and park-and-ride sites (*park-ride*.csv)";

pub(crate) fn sources(folder: &Path) -> Result<Sources> {
    let entries = fs::read_dir(folder).and_then(|all| all.map(|it| Ok(it?.path())).collect());
    let mut paths: Vec<_> = entries.map_err(|error| Error::reading(folder, &error))?;
    paths.sort();
    let mut sources = Sources::default();
    for path in paths {
        let name = files::name(&path).to_lowercase();
        match name.rsplit('.').next() {
            Some("pbf" | "osm") => sources.osm.push(path),
            Some("zip") => sources.gtfs.push(path),
            Some("csv") if name.contains("park-ride") => sources.park_ride.push(path),
            Some("csv") if name.contains("bike") => sources.bike_stations.push(path),
            _ if path.join("stops.txt").is_file() => sources.gtfs.push(path),
            _ => {}
        }
    }
    ensure!(!sources.osm.is_empty(), "{} has no map (*.pbf or *.osm)", folder.display());
    Ok(sources)
}

/// The arguments that give `sources` to `wayweave build`.
pub(crate) fn arguments(sources: &Sources) -> Vec<OsString> {
    let lists = [
        ("--osm", &sources.osm),
        ("--gtfs", &sources.gtfs),
        ("--bike-stations", &sources.bike_stations),
        ("--park-ride", &sources.park_ride),
    ];
    let pairs = lists.into_iter().flat_map(|(flag, paths)| paths.iter().map(move |it| (flag, it)));
    pairs.flat_map(|(flag, path)| [flag.into(), path.into()]).collect()
}
