//! Tables of queries.

use serde_json::Value;
use wayweave::{Batch, BatchFormat, BatchReport, Error};

use crate::VILLAGE;

fn run(batch: &Batch, table: &str) -> Result<(String, BatchReport), Error> {
    let mut out = Vec::new();
    let report = batch.run(&VILLAGE, "queries.csv", table.as_bytes(), &mut out)?;
    Ok((String::from_utf8(out).unwrap(), report))
}

/// The rows, without the date and without the query time, which varies.
fn rows(batch: &Batch, table: &str) -> Vec<String> {
    let shorten = |row: &str| {
        let mut cells: Vec<_> = row.splitn(9, ',').collect();
        cells.remove(7);
        cells.join(",").replace("2024-05-14T", "").replace("+02:00", "")
    };
    run(batch, table).unwrap().0.lines().skip(1).map(shorten).collect()
}

#[test]
fn a_bad_row_never_stops_the_others() {
    let table = "id,from,to,depart,arrive,template\n\
        1,stop:c2,stop:a:2,2024-05-14T07:55,,T\n\
        2,stop:c2,stop:a:2,,2024-05-14T08:10,T\n\
        3,Nowhere,Central,2024-05-14T07:55,,\n\
        4,stop:a,Central,,,\n\
        5,stop:a,Central,2024-05-14T07:55,,W(\n\
        6,\"18.41,-33.9\",Central,2024-05-14T07:55,,\n\
        =7,stop:a,stop:a,2024-05-18T07:55,,\n";
    let expected = [
        "1,ok,07:55:00,08:04:00,540,T,1804,",
        "2,ok,08:00:00,08:10:00,600,T,1804,",
        "3,error,,,,,,\"from: no stop is named \"\"Nowhere\"\"",
        "4,error,,,,,,\"depart: \"\"\"\" is not a time",
        "5,error,,,,,,\"template: ",
        "6,no_journey,07:55:00,,,,,\"the origin 18.41,-33.9 is more than 1 km from any street, and seems to have",
        "'=7,ok,2024-05-18T07:55:00,2024-05-18T07:55:00,0,W,0,the feed village has no service on 2024-05-18",
    ];
    let rows = rows(&Batch::default(), table);
    assert_eq!(rows.len(), expected.len());
    rows.iter().zip(expected).for_each(|(row, start)| assert!(row.starts_with(start), "{row}"));
    let report = run(&Batch::default(), table).unwrap().1;
    assert_eq!((report.ok, report.no_journey, report.errors), (3, 1, 3));
}

#[test]
fn a_table_as_a_spreadsheet_saves_it_gives_the_same_rows() {
    let clean =
        "id,from_lat,from_lon,to_lat,to_lon,depart\nq,-33.9,18.401,-33.9,18.428,2024-05-14T07:55\n";
    let saved = "\u{feff}My trips\r\n\r\nID;Origin Lng;Origin Latitude;to_y;to_x;Depart\r\nq;18,401;-33,9;-33,9;18,428;14.05.2024 7:55\r\n;;;;;\r\n";
    assert!(rows(&Batch::default(), clean)[0].starts_with("q,ok,07:55:00,08:12:"));
    assert_eq!(rows(&Batch::default(), saved), rows(&Batch::default(), clean));
}

#[test]
fn any_number_of_threads_keeps_the_order() {
    let row = |id: u32| format!("{id},stop:a,\"-33.9,18.4{id:03}\",2024-05-14T07:55\n");
    let table = format!("id,from,to,depart\n{}", (0..300).map(row).collect::<String>());
    let [one, four] = [1, 4].map(|threads| {
        let mut batch = Batch::default();
        batch.threads = Some(threads);
        rows(&batch, &table)
    });
    assert!(
        one.len() == 300
            && one.iter().enumerate().all(|(id, row)| row.starts_with(&format!("{id},ok,")))
    );
    assert_eq!(one, four);
}

#[test]
fn jsonl_has_whole_journeys_of_the_same_length() {
    let table = "id,from,to,depart,template\nx,stop:a,stop:d,2024-05-14T07:55,WBW\n";
    let mut batch = Batch::default();
    let row = rows(&batch, table).remove(0);
    batch.format = BatchFormat::Jsonl;
    let line: Value = serde_json::from_str(&run(&batch, table).unwrap().0).unwrap();
    assert_eq!(
        [&line["id"], &line["status"], &line["journeys"][0]["legs"][1]["trip"]["id"]],
        ["x", "ok", "t1"]
    );
    assert_eq!(
        row,
        format!("x,ok,07:55:00,08:11:00,960,WBW,{},", line["journeys"][0]["distance_m"])
    );
}

#[test]
fn a_missing_column_is_named_and_a_guess_is_told() {
    let outcome = |table| run(&Batch::default(), table);
    assert_eq!(
        outcome("id,from,to\n").unwrap_err().cause(),
        "queries.csv, row 1: the header has no column depart"
    );
    assert_eq!(outcome("").unwrap_err().cause(), "queries.csv: the file is empty");
    let warnings =
        outcome("from,to,depart,arrive\nstop:a,stop:b,2024-05-14T07:55,2024-05-14T09:00")
            .unwrap()
            .1
            .warnings;
    assert!(
        warnings[0].contains("arrive is passed over") && warnings[1].contains("numbered from 1"),
        "{warnings:?}"
    );
}
