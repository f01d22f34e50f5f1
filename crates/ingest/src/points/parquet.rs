//! Points and polygons from Parquet: with a GeoParquet geometry, or with columns of degrees.

use std::io::Read;
use std::sync::Arc;

use parquet::basic::LogicalType;
use parquet::errors::ParquetError;
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;
use serde_json::Value;

use super::list::{Collector, PointList, Wanted};
use super::shape::{Shape, Vertex};
use super::{contain, crs, wkb};
use crate::error::Error;
use crate::faults::quoted;
use crate::table::{Column, ColumnNames, Position, is_missing, number};

/// Where the rows have their positions.
#[derive(Clone, Copy)]
enum Source {
    Geometry(Column),
    Degrees([Column; 2]),
}

pub(super) fn read(file: &str, mut source: impl Read, wanted: Wanted) -> Result<PointList, Error> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).map_err(|cause| Error::new(file, cause))?;
    contain::panics(|| rows(file, bytes, wanted))
        .unwrap_or_else(|| Err(damaged(file, "its parts do not fit together")))
}

fn damaged(file: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(file, format!("this Parquet file cannot be read: {cause}"))
        .advise("save or copy it again")
}

fn rows(file: &str, bytes: Vec<u8>, wanted: Wanted) -> Result<PointList, Error> {
    let unreadable = |error: ParquetError| {
        damaged(file, error.to_string().trim_start_matches("Parquet error: "))
    };
    let reader = SerializedFileReader::new(bytes::Bytes::from(bytes)).map_err(unreadable)?;
    let about = reader.metadata().file_metadata();
    let fields = about.schema().get_fields();
    let names = ColumnNames::new(fields.iter().map(|field| field.name()));
    let geometry = declared_geometry(about);
    let remark = geometry.as_ref().map(|(_, crs)| crs::check(file, crs)).transpose()?.flatten();
    let source = (geometry.map(|(column, _)| Source::Geometry(column)))
        .or_else(|| Position::among(&names).map(Source::Degrees))
        .or_else(|| names.find(&["geometry", "geom", "wkb_geometry"]).map(Source::Geometry))
        .ok_or_else(|| {
            Error::new(file, "it has neither a geometry nor the columns lat and lon")
                .advise(format!("it has {}", names.list()))
        })?;
    let mut points = Collector::new(file, &names, wanted)?;
    points.list.remarks.extend(remark);

    // A census table has hundreds of columns, so only those of use are decoded.
    let mut used: Vec<Column> = points.columns().collect();
    match source {
        Source::Geometry(column) => used.push(column),
        Source::Degrees(columns) => used.extend(columns),
    }
    used.sort_by_key(|column| column.0);
    used.dedup();
    let projection = Type::group_type_builder(about.schema().name())
        .with_fields(used.iter().map(|it| Arc::clone(&fields[it.0])).collect());
    for (line, row) in (1..).zip(
        reader.get_row_iter(Some(projection.build().map_err(unreadable)?)).map_err(unreadable)?,
    ) {
        let row = row.map_err(unreadable)?.into_columns();
        let field = |column: Column| &row[used.partition_point(|it| it.0 < column.0)].1;
        let fault = |cause: String| Error::new(file, cause).at_row(line);
        let shape = match source {
            Source::Geometry(column) => shape(field(column)).ok_or_else(|| {
                fault("its geometry is no point or polygon in WKB or GeoArrow".into())
            })?,
            Source::Degrees(columns) => {
                point(columns.map(|it| as_text(field(it)))).map_err(fault)?
            }
        };
        points.push_shape(&shape, |column| as_text(field(column)), fault)?;
    }
    Ok(points.finish())
}

/// The column that GeoParquet's metadata or Parquet's own types call a geometry, and its coordinate system.
fn declared_geometry(about: &FileMetaData) -> Option<(Column, Value)> {
    let geo = about.key_value_metadata().into_iter().flatten().find(|pair| pair.key == "geo");
    let geo: Value =
        geo.and_then(|pair| serde_json::from_str(pair.value.as_ref()?).ok()).unwrap_or_default();
    let mut fields =
        about.schema().get_fields().iter().enumerate().map(|(at, field)| (Column(at), field));
    let primary = fields.clone().find(|(_, field)| geo["primary_column"] == field.name());
    primary.map(|(column, field)| (column, geo["columns"][field.name()]["crs"].clone())).or_else(
        || {
            fields.find_map(|(column, field)| {
                let crs = match field.get_basic_info().logical_type_ref()? {
                    LogicalType::Geometry(it) => it.crs.as_deref(),
                    LogicalType::Geography(it) => it.crs.as_deref(),
                    _ => return None,
                };
                Some((
                    column,
                    crs.map_or(Value::Null, |crs| {
                        serde_json::from_str(crs).unwrap_or_else(|_| crs.into())
                    }),
                ))
            })
        },
    )
}

fn as_text(field: &Field) -> String {
    match field {
        Field::Null => String::new(),
        Field::Str(text) => text.clone(),
        Field::Float(number) => number.to_string(),
        Field::Double(number) => number.to_string(),
        Field::Decimal(_) => field.to_string().trim_end_matches('.').to_owned(),
        Field::Bytes(bytes) => match str::from_utf8(bytes.data()) {
            Ok(text) => text.to_owned(),
            Err(_) => bytes.data().iter().map(|byte| format!("{byte:02x}")).collect(),
        },
        other => other.to_string(),
    }
}

fn point([lat, lon]: [String; 2]) -> Result<Shape, String> {
    if is_missing(&lat) && is_missing(&lon) {
        return Ok(Shape::default());
    }
    let degrees = |axis: &str, text: &str| {
        number(text.trim())
            .ok_or_else(|| format!("its {axis} is {}, which is no number of degrees", quoted(text)))
    };
    Ok(Shape {
        points: vec![[degrees("longitude", &lon)?, degrees("latitude", &lat)?]],
        ..Shape::default()
    })
}

/// GeoArrow nests lists of vertices: none for a point, two deep for a polygon, and three for several.
fn shape(field: &Field) -> Option<Shape> {
    fn each<T>(field: &Field, read: impl Fn(&Field) -> Option<T>) -> Option<Vec<T>> {
        let Field::ListInternal(list) = field else { return None };
        list.elements().iter().map(read).collect()
    }
    let vertex = |field: &Field| -> Option<Vertex> {
        let Field::Group(axes) = field else { return None };
        let mut axes = axes
            .get_column_iter()
            .map(|(_, axis)| if let Field::Double(it) = axis { Some(*it) } else { None });
        Some([axes.next()??, axes.next()??])
    };
    let polygon = |rings: &Field| each(rings, |ring| each(ring, vertex));
    let mut shape = Shape::default();
    match field {
        Field::Null => {}
        Field::Bytes(bytes) => return wkb::read(bytes.data()),
        Field::Group(_) => shape.points.extend(Some(vertex(field)?).filter(|it| !it[0].is_nan())),
        _ => shape.polygons = each(field, polygon).or_else(|| Some(vec![polygon(field)?]))?,
    }
    Some(shape)
}
