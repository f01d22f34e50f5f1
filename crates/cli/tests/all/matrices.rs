//! `matrix` and `isochrone`: their files, formats and refusals.

use std::path::Path;

use crate::{SCRATCH, read, wayweave, write};

const MATRIX: &str = "matrix --demo --depart 2024-05-14T08:00";

#[test]
fn a_matrix_gives_the_durations_of_batch() {
    write("homes.csv", "id,lat,lon\nhome,47.985,-20.02\n");
    write("jobs.csv", "id,lon,lat\nmill,-19.98,48.015\nsea,-25,48\n");
    write(
        "commute.csv",
        "id,from,to,depart\n1,\"47.985,-20.02\",\"48.015,-19.98\",2024-05-14T08:00\n",
    );
    let batch = wayweave("batch --demo commute.csv").out;
    let seconds = batch.lines().nth(1).unwrap().split(',').nth(4).unwrap();
    let run = wayweave(&format!("{MATRIX} --origins homes.csv --destinations jobs.csv"));
    assert_eq!(run.out, format!("from_id,to_id,duration_s\nhome,mill,{seconds}\nhome,sea,\n"));
    assert!(run.status == 0 && run.err.starts_with("warning: jobs.csv: point \"sea\""), "{run:?}");
}

#[test]
fn the_name_of_the_output_chooses_its_format() {
    write("two.csv", "id,lat,lon\na,47.985,-20.02\nb,48.015,-19.98\n");
    assert_eq!(wayweave(&format!("{MATRIX} --origins two.csv -o two.PARQUET")).status, 0);
    let bytes = std::fs::read(Path::new(SCRATCH).join("two.PARQUET")).unwrap();
    assert!(bytes.starts_with(b"PAR1") && bytes.ends_with(b"PAR1"));
    for (output, cause) in
        [("two.xlsx", "end the name in .csv or .parquet"), ("two.csv", "an input")]
    {
        let run = wayweave(&format!("{MATRIX} --origins two.csv -o {output}"));
        assert!(run.status == 2 && run.err.contains(cause), "{run:?}");
    }
    for (output, start) in [("area.svg", "<svg"), ("area.json", "{\"type\":\"FeatureCollection\"")]
    {
        let run = wayweave(&format!("isochrone --demo --from Windmill --cutoffs 5,10 -o {output}"));
        assert!(run.status == 0 && read(output).starts_with(start), "{run:?}");
    }
}
