//! The origins or destinations of a matrix, with any opportunities at them.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use wayweave_core::Coord;
use wayweave_ingest::points::{self, Outline, PointList, Wanted};

use crate::region::Location;
use crate::support::text::{counted, printable, quoted};
use crate::support::{Error, ErrorKind};

/// Which columns to take from a file of [`Points`]. In GeoJSON they are properties.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PointColumns {
    /// The column of the ids. By default it is `id`, or else the likeliest.
    pub id: Option<String>,
    /// The columns that count opportunities, such as jobs. A blank is 0.
    pub opportunities: Vec<String>,
}

/// Positions with ids: the origins or the destinations of a [`Matrix`](crate::Matrix), or of
/// [`Access`](crate::Access).
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    name: String,
    pub(crate) list: PointList,
}

// Every count of opportunities is finite, and so equals itself.
impl Eq for Points {}

impl Points {
    /// An empty list, which messages call `name`.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), list: PointList::default() }
    }

    /// Adds a position in degrees.
    pub fn push(&mut self, id: impl Into<String>, lat: f64, lon: f64) -> Result<(), Error> {
        let id = id.into();
        Location::point(lat, lon).map_err(|error| {
            let cause = format!("{}, point {}: {}", self.name, quoted(&id), error.cause());
            Error::new(error.kind(), cause).advise(error.advice())
        })?;
        self.add(id, Coord::from_degrees(lat, lon));
        Ok(())
    }

    /// Adds a point whose position is not known. Its cells will be empty.
    pub fn push_unplaced(&mut self, id: impl Into<String>) {
        self.add(id.into(), None);
    }

    fn add(&mut self, id: String, coord: Option<Coord>) {
        self.list.ids.push(id);
        self.list.coords.push(coord);
        self.list.outlines.push(Outline::new());
        self.list.amounts.iter_mut().for_each(|(_, counts)| counts.push(0.0));
    }

    /// Adds a kind of opportunity, with its count at each point so far. A NaN is a blank, and counts as 0.
    pub fn add_opportunities(
        &mut self,
        name: impl Into<String>,
        mut counts: Vec<f64>,
    ) -> Result<(), Error> {
        let name = name.into();
        let refusal = |cause: String| {
            Err(Error::invalid("opportunities", format!("{} {cause}", quoted(&name))))
        };
        if counts.len() != self.len() {
            return refusal(format!(
                "has {} for {}",
                counted(counts.len() as u64, "count"),
                counted(self.len() as u64, "point")
            ));
        }
        if let Some(nth) = counts.iter().position(|count| count.is_infinite()) {
            return refusal(format!("is infinite at point {}", quoted(&self.list.ids[nth])));
        }
        counts.iter_mut().filter(|count| count.is_nan()).for_each(|blank| *blank = 0.0);
        self.list.amounts.push((name, counts));
        Ok(())
    }

    /// Reads a file, as [`read`](Self::read) does.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &PointColumns::default())
    }

    /// The same, with the columns named.
    pub fn open_with(path: impl AsRef<Path>, columns: &PointColumns) -> Result<Self, Error> {
        let path = path.as_ref();
        let file = File::open(path).map_err(|error| Error::reading(path, &error))?;
        Self::read_with(&path.display().to_string(), file, columns)
    }

    /// Reads a table with the columns `id`, `lat` and `lon`, or points or polygons as GeoJSON or, with
    /// the feature `parquet`, as Parquet. A polygon stands at its centroid. Messages call it `name`.
    pub fn read(name: &str, source: impl Read) -> Result<Self, Error> {
        Self::read_with(name, source, &PointColumns::default())
    }

    /// The same, with the columns named.
    pub fn read_with(name: &str, source: impl Read, columns: &PointColumns) -> Result<Self, Error> {
        let wanted = Wanted { id: columns.id.as_deref(), amounts: &columns.opportunities };
        let list = points::read(name, source, wanted).map_err(Error::of_input)?;
        if list.ids.is_empty() {
            return Err(Error::new(ErrorKind::Input, format!("{name} has no points"))
                .advise("give a row of id, lat and lon for each, or a feature"));
        }
        Ok(Self { name: name.to_owned(), list })
    }

    /// The ids, in order.
    pub fn ids(&self) -> &[String] {
        &self.list.ids
    }

    /// How many points there are.
    pub fn len(&self) -> usize {
        self.list.ids.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.list.ids.is_empty()
    }

    /// What the user should know of the ids.
    pub(crate) fn id_warnings(&self) -> Vec<String> {
        let mut warnings = self.list.id_remarks.clone();
        let mut seen = HashSet::with_capacity(self.len());
        let mut repeats = self.list.ids.iter().filter(|&id| !seen.insert(id));
        if let Some(id) = repeats.next() {
            let rows = counted(1 + repeats.count() as u64, "point");
            warnings.push(format!("an earlier id is used again, first {} ({rows})", quoted(id)));
        }
        self.named(warnings)
    }

    /// What the user should know of the rest. `fault` says why a position has no journeys, and `outcome`
    /// what becomes of its point.
    pub(super) fn warnings(
        &self,
        outcome: &str,
        fault: impl Fn(&str, Coord) -> Option<String>,
    ) -> Vec<String> {
        /// So many points are named, and the rest are counted.
        const NAMED: usize = 5;
        let mut warnings = self.list.remarks.clone();
        let mut faults = self.list.ids.iter().zip(&self.list.coords).filter_map(|(id, coord)| {
            let why = match *coord {
                Some(coord) => fault("its position", coord)?,
                None => "it has no position".to_owned(),
            };
            Some(format!("point {} {outcome}: {why}", quoted(id)))
        });
        warnings.extend(faults.by_ref().take(NAMED));
        if let more @ 1.. = faults.count() as u64 {
            warnings.push(format!("the same goes for {}", counted(more, "more point")));
        }
        self.named(warnings)
    }

    fn named(&self, warnings: Vec<String>) -> Vec<String> {
        let named = |warning| printable(&format!("{}: {warning}", self.name)).into_owned();
        warnings.into_iter().map(named).collect()
    }
}
