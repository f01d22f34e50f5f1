//! Access: that it is the sum over the matrix, its formats, and its refusals.

use serde_json::{Value, json};
use wayweave::{Access, AccessRequest, Error, Matrix, Options, PointColumns, Points, Silent};

use crate::comparison::{numbered, on_streets};
use crate::matrices::matrix;
use crate::{DEMO, MORNING};

/// Access among `points`, with parameters written as in a URL.
fn access<'a>(points: &'a Points, parameters: &str) -> Result<Access<'a>, Error> {
    let (mut request, mut options) =
        (AccessRequest::default().depart_at(MORNING), Options::default());
    for (name, value) in parameters.split('&').filter_map(|pair| pair.split_once('=')) {
        if AccessRequest::NAMES.contains(&name) {
            request.set(name, value)
        } else {
            options.set(name, value)
        }?;
    }
    DEMO.access(points, points, &request, &options)
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn zones(opportunity: &str, text: &str) -> Points {
    let mut columns = PointColumns::default();
    columns.opportunities.push(opportunity.to_owned());
    Points::read_with("zones", text.as_bytes(), &columns).unwrap()
}

#[test]
fn access_is_the_sum_over_the_matrix() {
    const COUNT: usize = 42;
    let mut points = numbered(&[&[(0.0, 0.0)], &on_streets(&DEMO, "walk", COUNT - 2)[..]].concat());
    points.push_unplaced("lost");
    let counts =
        [3, 7].map(|period| Vec::from_iter((1..=COUNT).map(|nth| (nth % period) as f64 * 1.5)));
    points.add_opportunities("jobs", counts[0].clone()).unwrap();
    points.add_opportunities("schools", counts[1].clone()).unwrap();
    // One cutoff is just the time of a cell, which must then count.
    let cutoffs = [
        f64::from(matrix(&points, "").unwrap().durations(&Silent).unwrap()[COUNT + 3]) / 60.0,
        9.5,
    ];
    let weight = |decay, ratio: f64| match decay {
        "step" => f64::from(ratio <= 1.0),
        "linear" => f64::max(0.0, 1.0 - ratio),
        _ => 0.5_f64.powf(ratio),
    };
    for (query, percentiles) in [
        ("template=transit", 1),
        ("template=transit&window=10&percentiles=25,50,75", 3),
        ("template=walk&walk_speed=1&window=5&percentiles=5,50", 2),
        ("template=walk&walk_speed=0.4", 1),
        ("template=bike-transit&window=40&percentiles=90,10", 2),
        ("template=I?W(PW)+&max_duration=15", 1),
        ("template=shared-bike-transit&objective=cost", 1),
        ("template=taxi-transit&objective=cost&window=3&percentiles=1,99", 2),
    ] {
        let cells = matrix(&points, query).unwrap().durations(&Silent).unwrap();
        let depth = cells.len() / COUNT / COUNT;
        for decay in ["step", "linear", "exponential"] {
            let mut expected = Vec::new();
            for (row, counts) in
                cells.chunks(COUNT * depth).flat_map(|row| counts.iter().map(move |it| (row, it)))
            {
                for (column, cutoff) in
                    (depth - percentiles..depth).flat_map(|column| cutoffs.map(|it| (column, it)))
                {
                    let reached = row[column..]
                        .iter()
                        .step_by(depth)
                        .zip(counts)
                        .filter(|it| *it.0 != Matrix::NO_JOURNEY);
                    expected.push(
                        reached
                            .map(|(&seconds, count)| {
                                count * weight(decay, f64::from(seconds) / 60.0 / cutoff)
                            })
                            .sum::<f64>(),
                    );
                }
            }
            let query = format!("{query}&decay={decay}&cutoffs={},{}", cutoffs[0], cutoffs[1]);
            let found = access(&points, &query).unwrap().values(&Silent).unwrap();
            assert!(
                found.len() == expected.len() && found.iter().any(|&sum| sum > 10.0),
                "{query}"
            );
            for (nth, (found, expected)) in found.iter().zip(expected).enumerate() {
                assert!(
                    (found - expected).abs() < 1e-9,
                    "{query}: sum {nth} is {found}, not {expected}"
                );
            }
        }
    }
}

#[test]
fn a_journey_longer_than_the_table_of_weights_counts_too() {
    let points = zones("jobs", "id,lat,lon,jobs\nhome,47.985,-20.02,0\nwork,48.015,-19.98,900\n");
    let query = "template=walk&walk_speed=0.3";
    let seconds = matrix(&points, query).unwrap().durations(&Silent).unwrap()[1];
    assert!((13 * 3600..23 * 3600).contains(&seconds), "{seconds}");
    let query = format!("{query}&decay=linear&cutoffs=1440");
    let found = access(&points, &query).unwrap().values(&Silent).unwrap()[0];
    assert!((found - 900.0 * (1.0 - f64::from(seconds) / 86_400.0)).abs() < 1e-9, "{found}");
}

#[test]
fn the_table_has_a_line_for_each_sum_and_names_stay_text() {
    let points =
        zones("=jobs", "id,lat,lon,=jobs\n007,47.985,-20.02,2.5\n@b,48.015,-19.98,\nlost,,,9\n");
    let csv = |query| written(|out| access(&points, query)?.write_csv(out, &Silent));
    assert_eq!(
        csv("cutoffs=90"),
        "id,opportunity,percentile,cutoff,access\n007,'=jobs,,90,2.5\n'@b,'=jobs,,90,2.5\nlost,'=jobs,,90,0\n"
    );
    assert!(csv("cutoffs=0.5&window=2").contains("\n'@b,'=jobs,50,0.5,0\n"));
    let warnings = access(&points, "cutoffs=90&max_duration=30").unwrap().warnings();
    assert_eq!(warnings[0], "zones: point \"lost\" is cut off from the others: it has no position");
    assert!(warnings.len() == 2 && warnings[1].ends_with("raise --max-duration"), "{warnings:?}");
}

#[test]
fn geojson_and_the_map_have_the_shapes_of_the_origins() {
    let ring = json!([[-20.02, 47.99], [-20.01, 47.99], [-20.01, 48.0], [-20.02, 47.99]]);
    let shapes = [
        json!({"type": "Polygon", "coordinates": [ring]}),
        json!({"type": "Point", "coordinates": [-19.98, 48.015]}),
        Value::Null,
    ];
    let feature = |shape| {
        json!({"type": "Feature", "properties": {"id": "a\"", "<b>": 1200}, "geometry": shape})
            .to_string()
    };
    let points = zones("<b>", &shapes.iter().map(feature).collect::<String>());
    let found = access(&points, "cutoffs=90").unwrap();
    let json: Value =
        serde_json::from_str(&written(|out| found.write_geojson(out, &Silent))).unwrap();
    assert_eq!([0, 1, 2].map(|nth| json["features"][nth]["geometry"].clone()), shapes);
    assert_eq!(
        json["features"][0]["properties"],
        json!({"id": "a\"", "opportunity": "<b>", "percentile": null, "cutoff": 90, "access": 2400.0})
    );

    let svg = written(|out| access(&points, "cutoffs=1,90")?.write_svg(out, &Silent));
    assert!(svg.contains("&lt;b&gt; within 90 min by transit") && !svg.contains("<b>"));
    assert_eq!(svg.matches(">2,000 to 2,500<").count(), 2);
    let many = access(&points, "cutoffs=1,2,3,4,5&window=2&percentiles=1,2,3").unwrap();
    assert!(many.write_svg(Vec::new(), &Silent).unwrap_err().cause().contains("15 maps"));
}

#[test]
fn bad_parameters_are_named() {
    let mut points = numbered(&[(48.0, -20.0)]);
    let faulty = |points: &Points, query| {
        access(points, query).unwrap_err().parameter().map(str::to_owned).unwrap()
    };
    assert_eq!(faulty(&points, "cutoffs=5"), "opportunities");
    assert!(
        points
            .add_opportunities("jobs", vec![1.0, 2.0])
            .unwrap_err()
            .cause()
            .contains("2 counts for 1 point")
    );
    points.add_opportunities("jobs", vec![1.0]).unwrap();
    for (query, name) in [
        ("", "cutoffs"),
        ("cutoffs=0", "cutoffs"),
        ("cutoffs=5,5", "cutoffs"),
        ("decay=steep", "decay"),
        ("cutoffs=5&percentiles=50", "percentiles"),
    ] {
        assert_eq!(faulty(&points, query), name);
    }
    points.add_opportunities("jobs", vec![2.0]).unwrap();
    assert_eq!(faulty(&points, "cutoffs=5"), "opportunities");
}
