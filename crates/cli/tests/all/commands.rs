//! What each command prints.

use std::collections::HashSet;
use std::fs::File;
use std::path::Path;

use serde_json::Value;
use wayweave::{AccessRequest, IsochroneRequest, MatrixRequest, Options, Planner, Preset, Request};

use crate::{BUILT, SCRATCH, command, finish, plan, read, wayweave, write};

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn build_ends_with_the_report_that_info_shows_again() {
    let info = wayweave("info -g village.graph").out;
    assert!(
        BUILT.out.starts_with("Built village.graph")
            && BUILT.out.ends_with(&info)
            && BUILT.err.is_empty()
    );
    for part in [
        "village: 2024-01-01 to 2024-12-31",
        "7 stops (1 off the map)",
        "village/stop_times.txt, row 11",
    ] {
        assert!(info.contains(part), "{info}");
    }
    assert_eq!(
        json(&read("village.json")),
        json(&wayweave("info -g village.graph --format json").out)
    );
}

#[test]
fn a_journey_reads_as_a_timeline() {
    let expected = "\
Tuesday 14 May 2024

07:55 → 00:20 (+1 day)  16 h 25 min  8.0 km  bus 1 › ferry
  07:55  ○ Start -33.899,18.405
         ┊ Walk 580 m, 7 min
         ┊    110 m  Head south on Mill Lane
         ┊    470 m  Turn left onto Main Street
  08:02  ● Church
  08:03  ┃ Bus 1 towards Central
         ┃ 2 stops, 1.8 km, 8 min
         ┃ stay on at Central, where it becomes bus 2 towards Church
         ┃ tell the driver where you want to get off
  08:11  ● Church  wait 15 h 39 min
  23:50  ┃ Lighthouse Ferry towards Lighthouse
         ┃ 1 stop, 5.6 km, 30 min
  Wednesday 15 May 2024
  00:20  ◉ Lighthouse
";
    assert_eq!(plan("--from -33.8990,18.4050 --to Lighthouse --steps -t WBWFW").out, expected);
}

#[test]
fn plan_takes_every_kind_of_request() {
    let (from, to) = Planner::demo_trip();
    let journeys = |flags: &str| {
        let run = wayweave(&format!("plan --demo --from {from} --to {to} --format json {flags}"));
        json(&run.out)["journeys"].as_array().unwrap().clone()
    };
    let best = &journeys("--depart 2030-05-14T08:00")[0];
    let in_time = &journeys(&format!("--arrive {}", best["arrive"].as_str().unwrap()))[0];
    assert_eq!(in_time["arrive"], best["arrive"]);
    let alternatives = journeys("--depart 2030-05-14T08:00 --alternatives");
    assert_eq!(
        [&alternatives[0]["arrive"], &alternatives.last().unwrap()["modes"]],
        [&best["arrive"], &"W".into()]
    );
    let window = journeys("--depart 2030-05-14T08:00 --window 30");
    assert!(
        window.iter().map(|journey| journey["depart"].as_str()).collect::<HashSet<_>>().len() > 2
    );
    assert!(
        journeys("--depart 2030-05-14T08:00 --via saltings")[0].to_string().contains("Saltings")
    );
    assert!(
        plan("--from stop:a --to stop:b --via -33.898,18.405 -t walk")
            .out
            .contains("┊ by way of -33.898,18.405")
    );
    assert_eq!(
        json(&plan("--from stop:a --to stop:b --format geojson").out)["type"],
        "FeatureCollection"
    );
}

#[test]
fn batch_reads_files_and_standard_input() {
    write(
        "queries.csv",
        "id,from,to,depart\n1,stop:a,stop:d,2024-05-14T07:55\n2,?,stop:d,2024-05-14T07:55\n",
    );
    let queries = File::open(Path::new(SCRATCH).join("queries.csv")).unwrap();
    let run = finish(command("batch -g village.graph - --threads 2 -t WBW").stdin(queries));
    let header = "id,status,depart,arrive,duration_s,modes,distance_m,query_us,message";
    let first = "1,ok,2024-05-14T07:55:00+02:00,2024-05-14T08:11:00+02:00,960,WBW,";
    assert!(run.status == 0 && run.out.starts_with(&format!("{header}\n{first}")), "{run:?}");
    assert!(run.err.starts_with("warning: 1 of 2 rows could not be planned"), "{run:?}");

    assert_eq!(wayweave("batch -g village.graph queries.csv -o answers.jsonl").out, "");
    let statuses: Vec<_> =
        read("answers.jsonl").lines().map(|line| json(line)["status"].clone()).collect();
    assert_eq!(statuses, ["ok", "error"]);
}

#[test]
fn the_demo_shows_every_preset_and_its_suggestion_works() {
    let demo = wayweave("demo");
    assert!(
        Preset::all().all(|preset| demo.out.contains(&format!("\n  {} ", preset.name))),
        "{demo:?}"
    );
    assert!(demo.status == 0 && !demo.out.contains("no journey"), "{demo:?}");
    let suggestion = demo.out.lines().find_map(|line| line.strip_prefix("  wayweave ")).unwrap();
    assert!(wayweave(&suggestion.replace('\'', "")).out.contains("Ferry F towards"));
}

#[test]
fn templates_lists_presets_and_explains_an_expression() {
    assert!(wayweave("templates").out.contains("  park-ride            CW(PW)+"));
    let expected = "W(SW)?\n\nIt allows only:\n  W    walk\n  WSW  walk, shared bike, walk\n";
    assert_eq!(wayweave("templates W(SW)?").out, expected);
    assert_eq!(wayweave("templates WW").status, 2);
}

#[test]
fn help_completions_the_man_page_and_the_docs_have_every_flag() {
    let [help, bash, man] =
        ["plan --help", "completions bash", "man"].map(|command| wayweave(command).out);
    let man = man.replace("\\-", "-");
    for name in Options::NAMES.iter().chain(Request::NAMES) {
        let flag = format!("--{}", name.replace('_', "-"));
        let docs = include_str!("../../../../docs/cli.md");
        assert!([&help, &bash, &man, docs].iter().all(|text| text.contains(&flag)), "{flag}");
    }
    for name in [MatrixRequest::NAMES, AccessRequest::NAMES, IsochroneRequest::NAMES].concat() {
        let flag = format!("--{}", name.replace('_', "-"));
        assert!(
            include_str!("../../../../docs/matrices.md").contains(&flag)
                || include_str!("../../../../docs/access.md").contains(&flag),
            "{flag}"
        );
    }
    assert!(bash.contains("shared-bike-transit"));
}
