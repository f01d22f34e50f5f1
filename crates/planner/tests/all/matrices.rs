//! Matrices: their cells, windows, order, warnings, and the ways to stop them.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use wayweave::{
    Error, ErrorKind, Matrix, MatrixRequest, Options, Points, Progress, Silent, Task, When,
};

use crate::comparison::{PRESETS, assert_cells_are_exact, numbered, on_streets, one_by_one};
use crate::{DEMO, MORNING, ask};

/// A matrix among `points`, with parameters written as in a URL.
pub(crate) fn matrix<'a>(points: &'a Points, parameters: &str) -> Result<Matrix<'a>, Error> {
    let (mut request, mut options) = (MatrixRequest::default(), Options::default());
    for (name, value) in parameters.split('&').filter_map(|pair| pair.split_once('=')) {
        if MatrixRequest::NAMES.contains(&name) {
            request.set(name, value)
        } else {
            options.set(name, value)
        }?;
    }
    if request.depart.is_none() && request.arrive.is_none() {
        request.depart = Some(MORNING.to_owned());
    }
    DEMO.matrix(points, points, &request, &options)
}

fn csv(points: &Points, parameters: &str) -> String {
    let mut text = Vec::new();
    matrix(points, parameters).unwrap().write_csv(&mut text, &Silent).unwrap();
    String::from_utf8(text).unwrap()
}

fn read(table: &str) -> Result<Points, Error> {
    Points::read("homes.csv", table.as_bytes())
}

#[test]
fn every_cell_equals_its_single_query() {
    let mut points = on_streets(&DEMO, "walk", 18);
    points.extend([(0.0, 0.0), (47.9851, -20.0203), points[0]]);
    for preset in PRESETS {
        assert_cells_are_exact(&DEMO, &points, MORNING, preset);
    }
}

#[test]
fn percentiles_are_nearest_ranks_in_which_no_journey_is_longest() {
    let at = on_streets(&DEMO, "walk", 6);
    let minute = |minute| {
        one_by_one(
            &DEMO,
            [&at, &at],
            When::Depart(DEMO.time(&format!("2024-05-14T08:{minute:02}")).unwrap()),
            "transit",
        )
    };
    let by_minute: Vec<_> = (0..20).map(minute).collect();
    let mut expected = Vec::new();
    let limit = by_minute[0][1];
    for pair in 0..36 {
        let mut all: Vec<_> = by_minute.iter().map(|cells| cells[pair]).collect();
        all.sort_unstable();
        let cut = |seconds| if seconds > limit { Matrix::NO_JOURNEY } else { seconds };
        expected.extend([all[9], all[0], all[10], all[19]].map(cut));
    }
    let (points, limit) = (numbered(&at), f64::from(limit) / 60.0);
    let query =
        format!("depart=2024-05-14T08:00&window=20&percentiles=50,1,51,100&max_duration={limit}");
    assert_eq!(matrix(&points, &query).unwrap().durations(&Silent).unwrap(), expected);
    assert!(csv(&points, "window=5").starts_with("from_id,to_id,duration_p50_s\n0,0,0\n"));
}

#[test]
fn a_window_runs_back_from_an_arrival() {
    let at = on_streets(&DEMO, "walk", 5);
    let arrivals =
        (21..=60).map(|minute| format!("2024-05-14T{:02}:{:02}", 7 + minute / 60, minute % 60));
    let by_minute: Vec<_> = arrivals
        .map(|time| {
            one_by_one(&DEMO, [&at, &at], When::Arrive(DEMO.time(&time).unwrap()), "transit")
        })
        .collect();
    let expected = (0..25).flat_map(|pair| {
        let mut all: Vec<_> = by_minute.iter().map(|cells| cells[pair]).collect();
        all.sort_unstable();
        [all[0], all[19], all[39]]
    });
    let points = numbered(&at);
    let found = matrix(&points, "arrive=2024-05-14T08:00&window=40&percentiles=1,50,100").unwrap();
    assert_eq!(found.durations(&Silent).unwrap(), Vec::from_iter(expected));
}

#[test]
fn short_windows_that_share_a_batch_equal_their_single_queries() {
    // Six windows of five minutes fill a batch, so the second batch is short.
    let at = on_streets(&DEMO, "walk", 8);
    let mut points = Points::new("points");
    points.push_unplaced("lost");
    at.iter().for_each(|&(lat, lon)| points.push("", lat, lon).unwrap());
    let time = |minute| DEMO.time(&format!("2024-05-14T08:{minute:02}")).unwrap();
    let departures = [10, 11, 12, 13, 14].map(|minute| When::Depart(time(minute)));
    let arrivals = [10, 9, 8, 7, 6].map(|minute| When::Arrive(time(minute)));
    for template in ["transit", "taxi-transit", "bike-transit"] {
        for (end, times) in [("depart", departures), ("arrive", arrivals)] {
            let by_minute = times.map(|when| one_by_one(&DEMO, [&at, &at], when, template));
            let mut expected = vec![Matrix::NO_JOURNEY; 9 * 3];
            for pair in 0..64 {
                if pair % 8 == 0 {
                    expected.extend([Matrix::NO_JOURNEY; 3]);
                }
                let mut all = by_minute.each_ref().map(|cells| cells[pair]);
                all.sort_unstable();
                expected.extend([all[0], all[2], all[4]]);
            }
            let query =
                format!("{end}=2024-05-14T08:10&template={template}&window=5&percentiles=1,50,100");
            let found = matrix(&points, &query).unwrap().durations(&Silent).unwrap();
            assert_eq!(found, expected, "{query}");
        }
    }
}

#[test]
fn a_matrix_by_arrival_is_in_the_order_of_its_origins() {
    let at = on_streets(&DEMO, "walk", 110);
    let (from, to) = at.split_at(70);
    let mut points = [from, to].map(numbered);
    points.iter_mut().for_each(|it| it.push_unplaced("lost"));
    let found = DEMO
        .matrix(&points[0], &points[1], &MatrixRequest::arrive_by(MORNING), &Options::default())
        .unwrap();
    let cells = one_by_one(&DEMO, [from, to], found.when(), "transit");
    let rows = cells.chunks(40).chain([&[Matrix::NO_JOURNEY; 40][..]]);
    let expected: Vec<_> = rows.flat_map(|row| [row, &[Matrix::NO_JOURNEY]].concat()).collect();
    assert_eq!(found.durations(&Silent).unwrap(), expected);
}

#[test]
fn a_breakdown_is_that_of_the_plain_search_where_one_journey_is_best() {
    let points = read("id,lat,lon\nhome,47.985,-20.02\nwork,48.015,-19.98\nlost,,\n").unwrap();
    for asked in [
        "template=walk",
        "template=X",
        "template=transit&objective=cost",
        "template=WSW&objective=cost",
    ] {
        for time in ["depart", "arrive"] {
            let query = format!("{asked}&{time}={MORNING}&breakdown=true");
            assert_eq!(
                csv(&points, &query),
                csv(&points, &format!("{query}&engine=dijkstra")),
                "{query}"
            );
        }
    }
    let text = csv(&points, "breakdown=true&objective=cost");
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(lines[0], "from_id,to_id,duration_s,modes,vehicles,walk_s,wait_s,ride_s,cost_s");
    assert_eq!([lines[1], lines[3]], ["home,home,0,W,0,0,0,0,0", "home,lost,,,,,,,"]);
    let journey =
        &ask(&DEMO, "47.985,-20.02", "48.015,-19.98", "objective=cost").unwrap().journeys[0];
    let sum = |is_walk| {
        journey
            .legs
            .iter()
            .filter(|leg| (leg.mode.letter() == 'W') == is_walk)
            .map(|leg| leg.duration_s as i64)
            .sum::<i64>()
    };
    let (whole, walk, ride) =
        (journey.arrive.unix() - DEMO.time(MORNING).unwrap().unix(), sum(true), sum(false));
    let expected = format!(
        "home,work,{whole},{},{},{walk},{},{ride},",
        journey.modes,
        journey.modes.len() / 2,
        whole - walk - ride
    );
    assert!(lines[2].starts_with(&expected), "{} is not {expected}", lines[2]);
}

#[test]
fn threads_and_engines_change_nothing() {
    let many = numbered(&on_streets(&DEMO, "walk", 150));
    assert_eq!(csv(&many, "threads=1"), csv(&many, "threads=5"));
    let few = numbered(&on_streets(&DEMO, "walk", 3));
    assert_eq!(csv(&few, "window=3"), csv(&few, "window=3&engine=dijkstra"));
}

#[test]
fn points_that_cannot_be_snapped_get_empty_cells_and_a_warning() {
    let points =
        read("id,lat,lon\nlost,,\n\"=a,b\",47.985,-20.02\nturned,-20.02,47.985\n").unwrap();
    let id = "\"'=a,b\"";
    let text = csv(&points, "template=walk&window=9&percentiles=5,95");
    let lines: Vec<_> = text.lines().skip(3).take(4).collect();
    assert_eq!(lines.join(" "), format!("lost,turned,, {id},lost,, {id},{id},0,0 {id},turned,,"));
    let warnings = matrix(&points, "").unwrap().warnings();
    let [lost, turned] = warnings.as_slice() else { panic!("{warnings:?}") };
    assert_eq!(lost, "homes.csv: point \"lost\" gets empty cells: it has no position");
    assert!(turned.contains("\"turned\"") && turned.contains("swapped"), "{turned}");
}

#[test]
fn tables_are_read_as_people_save_them_or_refused_by_row() {
    let clean = read("id,lat,lon\nSé,47.985,-20.02\n").unwrap();
    assert_eq!(read("\u{feff}Longitude;ID;Latitude\r\n-20,02; Sé ;47,985\r\n").unwrap(), clean);
    let unnamed = read("lat,lon\n48,-20\n48,-20.01\n").unwrap();
    assert_eq!(unnamed.ids(), ["1", "2"]);
    assert!(matrix(&unnamed, "").unwrap().warnings()[0].contains("takes its number"));
    let twice = read("id,lat,lon\na,48,-20\na,48,-20.01\n").unwrap();
    assert!(matrix(&twice, "").unwrap().warnings()[0].contains("used again, first \"a\""));
    let cause = |table| read(table).unwrap_err().cause().to_owned();
    assert!(cause("id,lat,lon\na,48,-20\nb,north,-20\n").starts_with("homes.csv, row 3: lat is"));
    assert_eq!(cause("id,lat,lon\n"), "homes.csv has no points");
}

#[test]
fn bad_parameters_are_named() {
    let points = numbered(&[(48.0, -20.0)]);
    let cases = [
        ("percentiles=50", "percentiles"),
        ("window=5&percentiles=0", "percentiles"),
        ("window=5&percentiles=50,50", "percentiles"),
        ("window=5&percentiles=2.5", "percentiles"),
        ("window=0", "window"),
        ("window=5&breakdown=true", "breakdown"),
        ("depart=08:00&arrive=09:00", "arrive"),
        ("threads=0", "threads"),
        ("depart=1990-01-01T08:00", "depart"),
    ];
    for (parameters, name) in cases {
        assert_eq!(matrix(&points, parameters).unwrap_err().parameter(), Some(name));
    }
}

/// Counts the work done, and asks to stop once that passes a limit.
#[derive(Clone)]
struct Patience(Arc<AtomicU64>, u64);

impl Progress for Patience {
    fn begin(&self, _: &str, _: u64) -> Box<dyn Task> {
        Box::new(self.clone())
    }

    fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed) > self.1
    }
}

impl Task for Patience {
    fn advance(&self, units: u64) {
        self.0.fetch_add(units, Relaxed);
    }
}

#[test]
fn work_is_reported_and_can_be_stopped() {
    let points = numbered(&on_streets(&DEMO, "walk", 200));
    let run = |parameters, limit| {
        let patience = Patience(Arc::default(), limit);
        let outcome = matrix(&points, parameters).unwrap().durations(&patience);
        (outcome.err().map(|error| error.kind()), patience.0.load(Relaxed))
    };
    assert_eq!(run("threads=2", 200), (None, 200));
    assert!(matches!(run("threads=2", 0), (Some(ErrorKind::Cancelled), 1..200)));
    assert_eq!(run("time_limit=0", 200), (Some(ErrorKind::TimeLimit), 0));
}
