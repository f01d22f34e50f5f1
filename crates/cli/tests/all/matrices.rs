//! `matrix`, `access` and `isochrone`: their files, formats and refusals.

use std::path::Path;

use crate::{SCRATCH, command, finish, read, wayweave, write};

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

#[test]
fn access_writes_each_format() {
    write("zones.csv", "zone,id,lat,lon,jobs\n01,a,47.985,-20.02,5\n02,b,48.015,-19.98,7\n");
    let access = "access --demo --origins zones.csv --opportunities jobs --id-column zone --depart 2024-05-14T08:00";
    let run = wayweave(&format!("{access} --cutoffs 5,90"));
    assert_eq!(
        run.out,
        "id,opportunity,percentile,cutoff,access\n01,jobs,,5,5\n01,jobs,,90,12\n02,jobs,,5,7\n02,jobs,,90,12\n"
    );
    for (ending, start) in [("parquet", "PAR1"), ("geojson", "{\"type\""), ("svg", "<svg")] {
        let (name, run) = (
            format!("access.{ending}"),
            wayweave(&format!("{access} --cutoffs 5 -o access.{ending}")),
        );
        assert!(
            std::fs::read(Path::new(SCRATCH).join(name)).unwrap().starts_with(start.as_bytes()),
            "{run:?}"
        );
    }
    assert!(wayweave(access).err.contains("--cutoffs"));
    let run = wayweave(&format!("{access} --cutoffs 5 --arrive 09:00"));
    assert!(run.status == 2 && run.err.contains("from a time of departure"), "{run:?}");
}

#[test]
fn one_of_two_files_may_lack_the_id_column() {
    write("tracts.csv", "tract,id,lat,lon\n01,a,47.985,-20.02\n");
    write("clinics.csv", "id,lat,lon\nc,47.985,-20.02\n");
    let both = format!("{MATRIX} --origins tracts.csv --destinations clinics.csv --id-column");
    let run = wayweave(&format!("{both} tract"));
    assert!(
        run.out.ends_with("\n01,c,0\n") && run.err.contains("clinics.csv has no column \"tract\""),
        "{run:?}"
    );
    assert_eq!(wayweave(&format!("{both} trakt")).status, 2);
}

/// Each of these files was written by GeoPandas or pandas, from the zones in `zones.geojson`.
#[test]
fn parquet_gives_what_geojson_gives() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/points");
    let access = |name: &str| {
        let mut command = command(
            "access --demo --opportunities jobs --cutoffs 20 --decay linear --depart 2024-05-14T08:00 --origins",
        );
        finish(command.arg(folder.join(name)))
    };
    let expected = access("zones.geojson").out;
    assert!(expected.contains("\n007,jobs,,20,") && expected.lines().count() == 4, "{expected}");
    for name in ["wkb-zstd.parquet", "geoarrow-gzip.parquet", "degrees.parquet"] {
        assert_eq!(access(name).out, expected, "{name}");
    }
    assert!(access("projected.parquet").err.contains("projected, in EPSG:32627"));
}

#[test]
fn a_damaged_parquet_file_gets_an_error_and_no_trace() {
    let mut bytes = include_bytes!("../../../../fixtures/points/degrees.parquet").to_vec();
    // This gives a column a negative place in the file, on which the Parquet library panics.
    bytes[695] = 0xff;
    std::fs::write(Path::new(SCRATCH).join("damaged.parquet"), bytes).unwrap();
    let run = wayweave(&format!("{MATRIX} --origins damaged.parquet"));
    let expected = "error: damaged.parquet: this Parquet file cannot be read: its parts do not fit";
    assert!(run.status == 2 && run.err.starts_with(expected), "{run:?}");
}
