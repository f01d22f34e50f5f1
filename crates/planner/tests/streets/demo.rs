//! The demo town shows what templates are for.

use std::collections::BTreeSet;

use wayweave::{Options, Planner, Preset, Request};

use crate::agreed;

#[test]
fn the_presets_give_different_journeys() {
    let (planner, (from, to)) = (Planner::demo().unwrap(), Planner::demo_trip());
    let request = Request::new(from, to).depart_at("2030-05-14T08:00");
    // With no template at all, the best journey is that of one of the others.
    let presets: Vec<_> = Preset::all().filter(|preset| preset.name != "any").collect();
    let word =
        |preset: &Preset| agreed(&planner, &request, Options::new(preset.name)).unwrap().modes;
    let words: Vec<String> = presets.iter().map(word).collect();
    assert_eq!(words.iter().collect::<BTreeSet<_>>().len(), presets.len(), "{words:?}");
}

#[test]
fn every_mode_runs_by_day_and_night_through_the_century() {
    let (planner, (from, to)) = (Planner::demo().unwrap(), Planner::demo_trip());
    for time in ["2000-01-01T02:00", "2048-02-29T12:00", "2099-12-31T20:00"] {
        for template in ["WBW", "WTW", "WUW", "WFW"] {
            let request = Request::new(from, to).depart_at(time);
            let journey = agreed(&planner, &request, Options::new(template)).unwrap();
            let asked = planner.time(time).unwrap().unix();
            assert!(journey.arrive.unix() - asked < 2 * 3600, "{template} at {time}");
        }
    }
}
