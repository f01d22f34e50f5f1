//! Points and polygons from GeoJSON: a FeatureCollection, or features one after another.

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::crs;
use super::list::{Collector, PointList, Wanted};
use super::shape::{Shape, Vertex};
use crate::error::Error;
use crate::faults::quoted;
use crate::table::{Column, ColumnNames};

/// What GeoJSON text sequences put before each feature.
const RECORD_SEPARATOR: char = '\x1e';

/// A collection or a feature. The large parts stay text until their turn.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type", default)]
    kind: String,
    #[serde(default)]
    crs: Value,
    #[serde(borrow)]
    features: Option<Vec<Object<'a>>>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    #[serde(borrow)]
    properties: Option<&'a RawValue>,
    #[serde(borrow)]
    geometry: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Geometry {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    coordinates: Value,
    #[serde(default)]
    geometries: Vec<Geometry>,
}

/// Whether a text that begins so is JSON. A table's first name may be in brackets too.
pub(super) fn begins(head: &[u8]) -> bool {
    let mut marks =
        head.iter().filter(|&&it| !it.is_ascii_whitespace() && it != RECORD_SEPARATOR as u8);
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'[' | b']'))
    )
}

pub(super) fn read(file: &str, text: &str, wanted: Wanted) -> Result<PointList, Error> {
    let text: Cow<str> = if text.contains(RECORD_SEPARATOR) {
        text.replace(RECORD_SEPARATOR, " ").into()
    } else {
        text.into()
    };
    let (features, remark) = features(file, &text)?;
    if features.is_empty() {
        return Ok(PointList::default());
    }
    let fault =
        |nth: usize, cause: String| Error::new(format!("{file}, feature {}", nth + 1), cause);
    let properties = |nth: usize| {
        features[nth]
            .properties()
            .ok_or_else(|| fault(nth, "its properties are no JSON object".into()))
    };
    let mut keys = IndexSet::new();
    for nth in 0..features.len() {
        keys.extend(properties(nth)?.into_keys());
    }
    // A feature's own id serves unless a property has that name.
    let has_own_ids = features.iter().any(|it| it.id.is_some())
        && !keys.iter().any(|key| key.eq_ignore_ascii_case("id"));
    let names =
        ColumnNames::new(keys.iter().map(String::as_str).chain(has_own_ids.then_some("id")));
    let mut points = Collector::new(file, &names, wanted)?;
    points.list.remarks.extend(remark);
    for (nth, feature) in features.iter().enumerate() {
        let (properties, shape) =
            (properties(nth)?, feature.shape().map_err(|cause| fault(nth, cause))?);
        let cell = |column: Column| {
            let value =
                keys.get_index(column.0).map_or(feature.id, |key| properties.get(key).copied());
            value.map(as_text).unwrap_or_default()
        };
        points.push_shape(&shape, cell, |cause| fault(nth, cause))?;
    }
    Ok(points.finish())
}

/// All the features, and any remark on their coordinate system.
fn features<'a>(file: &str, text: &'a str) -> Result<(Vec<Object<'a>>, Option<String>), Error> {
    let foreign = |what: &str| {
        Error::new(file, format!("it is {what}, not GeoJSON features"))
            .advise("save it as a GeoJSON FeatureCollection, or as CSV")
    };
    if text.trim_start().starts_with('[') {
        return Err(foreign("a JSON list"));
    }
    let (mut all, mut remark) = (Vec::new(), None);
    for object in serde_json::Deserializer::from_str(text).into_iter::<Object>() {
        let object = object.map_err(|error| match error.is_eof() {
            true => Error::new(file, "the GeoJSON is cut short").advise("save or copy it again"),
            false => Error::new(file, format!("it is not valid GeoJSON: {error}")),
        })?;
        remark = remark.or(crs::check(file, &object.crs)?);
        match object.kind.as_str() {
            "FeatureCollection" => all.extend(object.features.into_iter().flatten()),
            "Feature" => all.push(object),
            "Topology" => return Err(foreign("TopoJSON")),
            "" => return Err(foreign("JSON with no type")),
            other => return Err(foreign(&format!("a {}", quoted(other)))),
        }
    }
    Ok((all, remark))
}

/// A string's text, or a number just as it is written, so that a long id loses no digit.
fn as_text(value: &RawValue) -> String {
    match value.get() {
        "null" => String::new(),
        json => serde_json::from_str(json).unwrap_or_else(|_| json.to_owned()),
    }
}

impl<'a> Object<'a> {
    fn properties(&self) -> Option<IndexMap<String, &'a RawValue>> {
        serde_json::from_str(self.properties.map_or("{}", RawValue::get)).ok()
    }

    fn shape(&self) -> Result<Shape, String> {
        let mut shape = Shape::default();
        if let Some(json) = self.geometry {
            let geometry: Geometry =
                serde_json::from_str(json.get()).map_err(|_| "its geometry is not GeoJSON's")?;
            geometry
                .add_to(&mut shape)
                .ok_or_else(|| format!("its geometry is no valid {}", quoted(&geometry.kind)))?;
        }
        Ok(shape)
    }
}

impl Geometry {
    fn add_to(&self, shape: &mut Shape) -> Option<()> {
        fn each<T>(list: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
            list.as_array()?.iter().map(read).collect()
        }
        let vertex = |it: &Value| -> Option<Vertex> { Some([it[0].as_f64()?, it[1].as_f64()?]) };
        let polygon = |rings: &Value| each(rings, |ring| each(ring, vertex));
        let all = &self.coordinates;
        match self.kind.as_str() {
            _ if all.as_array().is_some_and(Vec::is_empty) => {}
            "Point" => shape.points.push(vertex(all)?),
            "MultiPoint" => shape.points.extend(each(all, vertex)?),
            "Polygon" => shape.polygons.push(polygon(all)?),
            "MultiPolygon" => shape.polygons.extend(each(all, polygon)?),
            "LineString" | "MultiLineString" => shape.has_lines = true,
            "GeometryCollection" => {
                self.geometries.iter().try_for_each(|part| part.add_to(shape))?
            }
            _ => return None,
        }
        Some(())
    }
}
