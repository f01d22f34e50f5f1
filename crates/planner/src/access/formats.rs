//! Access as a table: CSV, Parquet and GeoJSON.

use std::io::{self, BufWriter, Write};

use serde_json::{Value, json};
use wayweave_core::Coord;
use wayweave_ingest::points::Outline;

use super::sums::{Measure, Sums};
use crate::support::text::{printable_json, push_csv_cell};

pub(super) fn csv(sums: &Sums, values: &[f64], out: impl Write) -> io::Result<()> {
    let (mut out, measures, mut id_cell) = (BufWriter::new(out), sums.measures(), Vec::new());
    let cells = |&Measure { opportunity, percentile, cutoff }| {
        let mut cells = vec![b','];
        push_csv_cell(&mut cells, opportunity);
        cells.extend(
            format!(",{},{cutoff},", percentile.map(|it| it.to_string()).unwrap_or_default())
                .bytes(),
        );
        cells
    };
    let middles: Vec<_> = measures.iter().map(cells).collect();
    writeln!(out, "id,opportunity,percentile,cutoff,access")?;
    for (id, values) in sums.matrix.origins.ids().iter().zip(values.chunks(measures.len())) {
        id_cell.clear();
        push_csv_cell(&mut id_cell, id);
        for (middle, value) in middles.iter().zip(values) {
            out.write_all(&id_cell)?;
            out.write_all(middle)?;
            writeln!(out, "{value}")?;
        }
    }
    out.flush()
}

#[cfg(feature = "parquet")]
pub(super) fn parquet(
    sums: &Sums,
    values: &[f64],
    out: impl Write,
) -> Result<(), crate::support::Error> {
    use crate::support::parquet::{GROUP, Integer, Number, Repetition, Text, Writer, field, texts};

    let fields = [
        field::<Text>("id", Repetition::REQUIRED),
        field::<Text>("opportunity", Repetition::REQUIRED),
        field::<Integer>("percentile", Repetition::OPTIONAL),
        field::<Number>("cutoff", Repetition::REQUIRED),
        field::<Number>("access", Repetition::REQUIRED),
    ];
    let (mut writer, measures) = (Writer::new("access", fields, out)?, sums.measures());
    let origins = GROUP.div_ceil(measures.len());
    for (ids, values) in
        sums.matrix.origins.ids().chunks(origins).zip(values.chunks(origins * measures.len()))
    {
        let rows = || measures.iter().cycle().take(values.len());
        writer.group(|nth, mut column| match nth {
            0 => column.put::<Text>(&texts(
                ids.iter().flat_map(|id| std::iter::repeat_n(id, measures.len())),
            )),
            1 => column.put::<Text>(&texts(rows().map(|it| it.opportunity))),
            2 => column.put_optional::<Integer>(rows().map(|it| Some(it.percentile? as i32))),
            3 => column.put::<Number>(&Vec::from_iter(rows().map(|it| it.cutoff))),
            _ => column.put::<Number>(values),
        })?;
    }
    writer.finish()
}

pub(super) fn geojson(sums: &Sums, values: &[f64], out: impl Write) -> io::Result<()> {
    let (mut out, measures, origins) =
        (BufWriter::new(out), sums.measures(), &sums.matrix.origins.list);
    let text = |text: &str| printable_json(Value::from(text).to_string());
    write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
    let mut separator = "\n";
    for (nth, values) in values.chunks(measures.len()).enumerate() {
        let (id, geometry) = (
            text(&origins.ids[nth]),
            geometry(origins.coords[nth], &origins.outlines[nth]).to_string(),
        );
        for (&Measure { opportunity, percentile, cutoff }, &access) in measures.iter().zip(values) {
            let (opportunity, percentile, access) =
                (text(opportunity), Value::from(percentile), Value::from(access));
            write!(
                out,
                r#"{separator}{{"type":"Feature","properties":{{"id":{id},"opportunity":{opportunity},"percentile":{percentile},"cutoff":{cutoff},"access":{access}}},"geometry":{geometry}}}"#
            )?;
            separator = ",\n";
        }
    }
    writeln!(out, "\n]}}")?;
    out.flush()
}

fn geometry(coord: Option<Coord>, outline: &Outline) -> Value {
    let position = |coord: &Coord| [coord.lon(), coord.lat()];
    let rings = |rings: &Vec<Vec<Coord>>| {
        Vec::from_iter(rings.iter().map(|ring| Vec::from_iter(ring.iter().map(position))))
    };
    match (&outline[..], coord) {
        (_, None) => Value::Null,
        ([], Some(coord)) => json!({ "type": "Point", "coordinates": position(&coord) }),
        ([polygon], _) => json!({ "type": "Polygon", "coordinates": rings(polygon) }),
        (polygons, _) => {
            json!({ "type": "MultiPolygon", "coordinates": Vec::from_iter(polygons.iter().map(rings)) })
        }
    }
}
