//! Points as analysts have them: the same places from each format, and refusals that name the cause.

use wayweave::{Error, PointColumns, Points};

fn read(content: impl AsRef<[u8]>, id: Option<&str>) -> Result<Points, Error> {
    let mut columns = PointColumns::default();
    (columns.id, columns.opportunities) = (id.map(str::to_owned), vec!["jobs".to_owned()]);
    Points::read_with("zones", content.as_ref(), &columns)
}

fn feature(members: &str, kind: &str, coordinates: &str) -> String {
    format!(
        r#"{{"type": "Feature", {members}, "geometry": {{"type": "{kind}", "coordinates": {coordinates}}}}}"#
    )
}

fn point(coordinates: &str) -> String {
    feature(r#""properties": {"id": "007", "jobs": 1200}"#, "Point", coordinates)
}

fn collection(members: &str, features: &str) -> String {
    format!(r#"{{"type": "FeatureCollection", {members} "features": [{features}]}}"#)
}

fn crs(name: &str) -> String {
    format!(r#""crs": {{"type": "name", "properties": {{"name": "urn:ogc:def:crs:{name}"}}}},"#)
}

#[test]
fn geojson_gives_what_a_table_gives() {
    let expected = read("id,lat,lon,jobs\n007,48,-20.5,1200\n", None).unwrap();
    let plain = point("[-20.5, 48]");
    for text in [
        collection("", &plain),
        collection(&crs("OGC:1.3:CRS84"), &point("[-20.5, 48, 112.0]")),
        format!("\u{feff}\r\n{}", collection(&crs("EPSG::4258"), &plain)),
        format!("\x1e{plain}\n"),
        feature(
            r#""id": "007", "properties": {"Jobs": "1200", "code": 5}"#,
            "MultiPoint",
            "[[-20, 48], [-21, 48]]",
        ),
    ] {
        assert_eq!(read(&text, None).unwrap(), expected, "{text}");
    }
    let wide: Vec<u8> = plain.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(wide, None).unwrap(), expected);
}

#[test]
fn ids_stay_the_text_that_they_were() {
    let text = feature(
        r#""properties": {"GEOID": 123456789012345678901, "zone": 1.50, "jobs": null}"#,
        "Point",
        "[1, 2]",
    );
    assert_eq!(read(&text, None).unwrap().ids(), ["123456789012345678901"]);
    assert_eq!(read(&text, Some("zone")).unwrap().ids(), ["1.50"]);
    assert_eq!(
        read("id,zone (old),zone (new),lat,lon,jobs\n1,02,03,4,5,\n", Some("Zone (new)"))
            .unwrap()
            .ids(),
        ["03"]
    );
    let error = read(&text, Some("tract")).unwrap_err();
    assert_eq!(
        (error.parameter(), error.advice()),
        (Some("id_column"), r#"it has "GEOID", "zone", "jobs""#)
    );
}

#[test]
fn the_mark_in_the_positions_tells_thousands_from_decimals() {
    let counts = |text: &str| format!("{:?}", read(text, None).unwrap());
    for (row, expected) in [
        ("48.5;1.5;1,200", "[1200.0]"),
        ("48.5;1.5;1.200", "[1.2]"),
        ("48,5;1,5;1.200", "[1200.0]"),
        ("48,5;1,5;1,200", "[1.2]"),
        ("48.5;1.5;NA", "[0.0]"),
    ] {
        let all = counts(&format!("lat;lon;jobs\n{row}\n"));
        assert!(
            all.contains(expected) && all.contains("read as 1200") == (expected == "[1200.0]"),
            "{all}"
        );
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let line = feature(r#""properties": {"jobs": 1}"#, "LineString", "[[1, 2], [3, 4]]");
    let whole = collection("", &point("[1, 2]"));
    for (content, expected) in [
        (collection(&crs("EPSG::3763"), &point("[1, 2]")).as_str(), "projected, in EPSG:3763"),
        (&point("[-40000.5, 165000]"), "seem to be projected"),
        (&point("[35.68, 139.76]"), "swapped"),
        (&point(r#"["1", "2"]"#), "feature 1: its geometry is no valid \"Point\""),
        (
            &collection("", &format!("{}, {line}", point("[1, 2]"))),
            "feature 2: its geometry is a line",
        ),
        (&point("[1, 2]").replace("1200", "\"many\""), "jobs is \"many\""),
        (&collection("", ""), "has no points"),
        (&whole[..60], "cut short"),
        (r#"{"type": "Topology"}"#, "TopoJSON"),
        (r#"[{"lat": 1, "lon": 2}]"#, "a JSON list"),
        ("lat,lon,jobs\n48.5,1.5,1,200\n", "row 2: the row has more cells"),
        ("lat,lon,work\n48.5,1.5,1\n", "zones has no column \"jobs\""),
        ("id,jobs,Easting,Northing\na,1,500000,5300000\n", "easting and northing are projected"),
        ("id,jobs,geometry\na,1,POINT (1 2)\n", "shapes are not read from a table"),
        ("SQLite format 3\0", "a GeoPackage, which is not read\n  convert it with ogr2ogr"),
        ("\0\0\x27\x0a\0\0", "a Shapefile"),
        ("PK\x03\x04 zones.dbf", "a zipped Shapefile"),
    ] {
        let message = read(content, None).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
