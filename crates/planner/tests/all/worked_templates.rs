//! The tables of `docs/templates.md` are true.

use wayweave::{Planner, Preset, Template};

use crate::{DEMO, ask, in_repository};

/// The rows of the table under `heading`: for each cell, what it has in backticks.
fn table(heading: &str) -> Vec<Vec<Vec<String>>> {
    let page = std::fs::read_to_string(in_repository("docs/templates.md")).unwrap();
    let lines =
        page.lines().skip_while(|&line| line != heading).skip_while(|line| !line.starts_with('|'));
    let code = |cell: &str| {
        cell.split('`').skip(1).step_by(2).map(|code| code.replace("\\|", "|")).collect()
    };
    lines
        .take_while(|line| line.starts_with('|'))
        .skip(2)
        .map(|row| row.split(" | ").map(code).collect())
        .collect()
}

#[test]
fn the_presets_are_listed_as_they_are() {
    let listed: Vec<_> =
        table("## Presets").iter().map(|row| [row[0].concat(), row[1].concat()]).collect();
    assert_eq!(
        listed,
        Preset::all().map(|preset| [preset.name, preset.expression]).collect::<Vec<_>>()
    );
}

#[test]
fn each_wish_allows_and_rules_out_what_it_says_and_has_a_journey() {
    let (rows, (from, to)) = (table("## Worked templates"), Planner::demo_trip());
    assert!(rows.len() >= 6);
    for row in rows {
        let [_, expression, allowed, ruled_out] = &row[..] else { panic!("{row:?}") };
        let template = Template::parse(&expression[0]).unwrap();
        assert!(!allowed.is_empty() && allowed.iter().all(|word| template.allows(word)), "{row:?}");
        assert!(
            !ruled_out.is_empty() && !ruled_out.iter().any(|word| template.allows(word)),
            "{row:?}"
        );
        let plan = ask(&DEMO, from, to, &format!("template={}", expression[0])).unwrap();
        assert!(
            plan.journeys.first().is_some_and(|journey| template.allows(&journey.modes)),
            "{row:?}: {plan:?}"
        );
    }
}
