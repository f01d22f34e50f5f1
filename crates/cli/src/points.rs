//! The flags that name the files of origins and destinations.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use wayweave::{Error, PointColumns, Points};

use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct PointsArgs {
    /// Points or polygons: CSV of id, lat and lon, GeoJSON or Parquet; - reads standard input
    #[arg(long, value_name = "POINTS")]
    origins: PathBuf,
    /// A file like that of the origins [default: the origins]
    #[arg(long, value_name = "POINTS")]
    destinations: Option<PathBuf>,
    /// The column or property that holds the ids [default: id]
    #[arg(long, value_name = "NAME")]
    id_column: Option<String>,
}

impl PointsArgs {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Path> {
        [&*self.origins].into_iter().chain(self.destinations.as_deref())
    }

    /// The origins, and the destinations if they are others. Those have the columns `opportunities`.
    pub(crate) fn read(&self, opportunities: &[String]) -> Result<(Points, Option<Points>), Error> {
        let columns = |id: Option<&String>, opportunities: &[String]| {
            let mut columns = PointColumns::default();
            (columns.id, columns.opportunities) = (id.cloned(), opportunities.to_vec());
            columns
        };
        let (id, origins) = (self.id_column.as_ref(), Source::new(&self.origins)?);
        let Some(destinations) = self.destinations.as_deref().filter(|&path| path != self.origins)
        else {
            return Ok((origins.read(&columns(id, opportunities))?, None));
        };
        let destinations = Source::new(destinations)?;
        // The ids of destinations are not in the output of `access`.
        if !opportunities.is_empty() {
            return Ok((
                origins.read(&columns(id, &[]))?,
                Some(destinations.read(&columns(None, opportunities))?),
            ));
        }
        // Zones and schools seldom come from one source, so one of the files may lack the column.
        let usual = |source: &Source, error: Error| {
            if error.parameter() != Some("id_column") {
                return Err(error);
            }
            terminal::warn(&format!("{}, so --id-column does not apply to it", error.cause()));
            source.read(&PointColumns::default())
        };
        match (origins.read(&columns(id, &[])), destinations.read(&columns(id, &[]))) {
            (Err(error), Err(_)) => Err(error),
            (first, second) => Ok((
                first.or_else(|error| usual(&origins, error))?,
                Some(second.or_else(|error| usual(&destinations, error))?),
            )),
        }
    }
}

/// A file that can be read twice. What comes from a pipe is kept for that.
enum Source<'a> {
    File(&'a Path),
    Kept(String, Vec<u8>),
}

impl<'a> Source<'a> {
    fn new(path: &'a Path) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        if path == "-" {
            io::stdin()
                .read_to_end(&mut bytes)
                .map_err(|error| Error::reading(Path::new("standard input"), &error))?;
            return Ok(Self::Kept("standard input".to_owned(), bytes));
        }
        if path.is_file() {
            return Ok(Self::File(path));
        }
        Ok(Self::Kept(
            path.display().to_string(),
            std::fs::read(path).map_err(|error| Error::reading(path, &error))?,
        ))
    }

    fn read(&self, columns: &PointColumns) -> Result<Points, Error> {
        match self {
            Self::File(path) => Points::open_with(path, columns),
            Self::Kept(name, bytes) => Points::read_with(name, bytes.as_slice(), columns),
        }
    }
}
