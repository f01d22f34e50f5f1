//! What holds for all commands: exit statuses, messages, colour and pipes.

use std::fs;
use std::path::Path;

use crate::{SCRATCH, VILLAGE_FILES, command, finish, plan, read, wayweave, write};

#[test]
fn bad_input_exits_with_two_and_names_the_cause() {
    write("kept.csv", "id,from,to,depart\n");
    for (arguments, message) in [
        (
            "plan -g village.graph --from stop:a --to stop:b --depart 2031-01-01T08:00",
            "has no service on 2031-01-01",
        ),
        ("plan -g village.graph --from stop:zz --to stop:b", "--from: no stop has the id \"zz\""),
        (
            "plan -g village.graph --from stop:a --to stop:b --walk-speed -1",
            "--walk-speed: -1 is out of range",
        ),
        (
            "plan -g village.graph --from stop:a --to stop:b --taxi-wait long",
            "--taxi-wait: \"long\" is not a whole",
        ),
        (
            "plan -g missing.graph --from stop:a --to stop:b",
            "cannot read missing.graph: no such file",
        ),
        ("plan --from stop:a --to stop:b", "--graph <FILE>|--demo"),
        ("info -g kept.csv", "kept.csv is not a wayweave snapshot"),
        ("build --osm missing.osm.pbf -o new.graph", "missing.osm.pbf"),
        ("build --osm missing.osm.pbf -o no/folder.graph", "its folder does not exist"),
        ("batch -g village.graph missing.csv", "cannot read missing.csv"),
        ("batch -g village.graph kept.csv --threads 100000", "--threads: 100000 is out of range"),
        ("batch -g village.graph kept.csv -o kept.csv", "it is also an input"),
    ] {
        let run = wayweave(arguments);
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains(message),
            "{arguments}: {run:?}"
        );
    }
    assert_eq!(read("kept.csv"), "id,from,to,depart\n");
}

#[test]
fn no_journey_exits_with_one_and_says_why() {
    for (arguments, reason) in [
        ("--from -33.93,18.41 --to Central", "more than 1 km from any street"),
        ("--from 18.41,-33.9 --to Central", "latitude and longitude swapped"),
        (
            "--from 18.41,-33.9 --to Central --format json",
            "{\"journeys\":[],\"reason\":\"the origin",
        ),
    ] {
        let run = plan(arguments);
        assert!(run.status == 1 && run.out.contains(reason), "{run:?}");
    }
}

#[test]
fn warnings_stay_off_standard_output() {
    let run = plan("--from stop:a --to Central -t taxi-transit");
    assert!(
        run.err.starts_with("warning: taxi-transit limits") && !run.out.contains("limits"),
        "{run:?}"
    );
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let is_coloured = |variables: &[(&str, &str)]| {
        finish(command("templates").envs(variables.iter().copied())).out.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    write(
        "piped.csv",
        &format!("id,from,to,depart\n{}", "1,stop:a,stop:d,2024-05-14T07:55\n".repeat(500)),
    );
    for arguments in
        ["batch -g village.graph piped.csv", "info -g village.graph", "completions zsh", "man"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = finish(command(arguments).stdout(writer));
        assert!(run.status == 0 && run.err.is_empty(), "{arguments}: {run:?}");
    }
}

#[test]
fn names_cannot_steer_the_terminal() {
    fs::create_dir_all(Path::new(SCRATCH).join("odd")).unwrap();
    for file in fs::read_dir(Path::new(VILLAGE_FILES).join("village")).unwrap().map(Result::unwrap)
    {
        let text = fs::read_to_string(file.path()).unwrap();
        let odd = ["Central", "nowhere"]
            .iter()
            .fold(text, |text, name| text.replace(name, "Odd\x1b]0;x\x07\u{9b}2J"));
        write(&format!("odd/{}", file.file_name().display()), &odd);
    }
    let trip = "plan -g odd.graph --depart 2024-05-14T07:55 --from stop:a --to";
    for arguments in [
        "build --gtfs odd -o odd.graph",
        &format!("{trip} stop:c1"),
        &format!("{trip} stop:c1 --format json"),
        &format!("{trip} Odd"),
    ] {
        let run = finish(command(arguments).env("CLICOLOR_FORCE", "1"));
        let all = [run.out, run.err].concat();
        assert!(
            all.contains("Odd") && !all.contains(['\x07', '\u{9b}']) && !all.contains("\x1b]"),
            "{all:?}"
        );
    }
}
