//! Tells from its first bytes what a file of points is.

use std::io::{Cursor, Read};

use super::list::{PointList, Wanted};
use super::{crs, delimited, geojson};
use crate::error::Error;
use crate::table::decode;

/// So many bytes are enough to pass any blank lines, and to find the name of a zip's first file.
const HEAD: u64 = 4096;

/// How the formats of GIS begin that are not read.
const FOREIGN: [(&[u8], &str); 5] = [
    (b"SQLite format 3\0", "a GeoPackage"),
    (b"\0\0\x27\x0a", "a Shapefile"),
    (b"fgb\x03", "FlatGeobuf"),
    (b"ARROW1", "an Arrow or Feather file"),
    (b"<?xml", "XML, such as KML or GML"),
];

/// Reads delimited text, GeoJSON or Parquet. `file` is what messages call it.
pub fn read(file: &str, mut source: impl Read, wanted: Wanted) -> Result<PointList, Error> {
    let unreadable = |cause| Error::new(file, cause);
    let head = head_of(&mut source).map_err(unreadable)?;
    if let Some(format) = foreign(file, &head) {
        return Err(Error::new(file, format!("it is {format}, which is not read"))
            .advise(format!("{}, or give a GeoDataFrame in Python", crs::conversion(file))));
    }
    let is_parquet = head.starts_with(b"PAR1");
    let source = Cursor::new(head).chain(source);
    if is_parquet {
        return read_parquet(file, source, wanted);
    }
    let mut text = decode::text(source).map_err(unreadable)?;
    let head = head_of(&mut text).map_err(unreadable)?;
    let is_json = geojson::begins(&head);
    let mut text = Cursor::new(head).chain(text);
    if !is_json {
        return delimited::read(file, text, wanted);
    }
    let mut bytes = Vec::new();
    text.read_to_end(&mut bytes).map_err(unreadable)?;
    geojson::read(file, &decode::lenient(&bytes), wanted)
}

fn head_of(source: &mut impl Read) -> std::io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(HEAD).read_to_end(&mut head).map(|_| head)
}

fn foreign(file: &str, head: &[u8]) -> Option<&'static str> {
    const SHAPEFILE_PARTS: [&str; 5] = [".shp", ".shx", ".dbf", ".prj", ".cpg"];
    let has_part = |part: &&str| memchr::memmem::find(head, part.as_bytes()).is_some();
    if head.starts_with(b"PK\x03\x04") && SHAPEFILE_PARTS.iter().any(has_part) {
        return Some("a zipped Shapefile");
    }
    if SHAPEFILE_PARTS[1..].iter().any(|part| file.to_lowercase().ends_with(part)) {
        return Some("a part of a Shapefile");
    }
    FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)).map(|&(_, format)| format)
}

#[cfg(feature = "parquet")]
use super::parquet::read as read_parquet;

#[cfg(not(feature = "parquet"))]
fn read_parquet(file: &str, _: impl Read, _: Wanted) -> Result<PointList, Error> {
    Err(Error::new(
        file,
        "it is a Parquet file, and this program was built without the feature parquet",
    )
    .advise("save it as CSV or GeoJSON"))
}
