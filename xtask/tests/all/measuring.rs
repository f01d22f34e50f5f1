//! `speed` and `evaluate`.

use std::fs;

use tempfile::TempDir;
use wayweave::{Planner, Preset};

use super::{refusal, xtask};

/// The cells of the first row of a Markdown table that begins with `name`.
fn row<'a>(tables: &'a str, name: &str) -> Vec<&'a str> {
    let mut rows =
        tables.lines().map(|line| line.split('|').skip(1).map(str::trim).collect::<Vec<_>>());
    rows.find(|row| row.first() == Some(&name)).unwrap_or_else(|| panic!("no {name} in {tables}"))
}

fn number(cell: &str) -> f64 {
    cell.replace(',', "").parse().unwrap()
}

#[test]
fn speed_compares_every_preset_and_runs_every_section() {
    let tables = xtask(".".as_ref(), "speed --demo -n 6 -s 3 --astar-sample 2 --cliff-sample 1");
    for preset in Preset::all() {
        assert_eq!(row(&tables, &format!("`{}`", preset.name))[10], "0 of 5");
    }
    assert_eq!(row(&tables, "Earliest arrival")[5], "1.00");
    assert_eq!(row(&tables, "`transit` at night")[8], "0 of 1");
    // The town has no cable car, so every query is counted as having no journey.
    assert_eq!(row(&tables, "`-t 'WGW' --max-walk 60`")[1], "6");
    assert_eq!(row(&tables, "All 6 templates")[8], "0 of 6");
}

#[test]
fn speed_reads_a_table_of_queries_and_names_a_bad_one() {
    let (folder, (from, to)) = (TempDir::new().unwrap(), Planner::demo_trip());
    let save = |depart| {
        let table = format!("from_lat,from_lon,to,depart\n{from},\"{to}\",{depart}\n");
        fs::write(folder.path().join("q.csv"), table).unwrap();
    };
    let found = |more| {
        let tables = xtask(folder.path(), &format!("speed --demo q.csv --only presets -t W{more}"));
        assert_eq!(tables.matches("###").count(), 1);
        row(&tables, "`W`")[1].to_owned()
    };
    save("2030-05-14T08:00");
    assert_eq!([found(""), found(" --set max_walk=1")], ["100.0%", "0.0%"]);
    save("soon");
    assert!(refusal(folder.path(), "speed --demo q.csv").contains("--depart soon"));
    assert!(refusal(folder.path(), "speed --demo absent.csv").contains("absent.csv"));
}

#[test]
fn evaluate_counts_the_graph_and_draws_both_figures() {
    let (folder, planner) = (TempDir::new().unwrap(), Planner::demo().unwrap());
    let tables = xtask(folder.path(), "evaluate --demo -n 5 -o figures");
    let graph = planner.graph();
    let route_nodes: usize = graph.places().map(|(id, _)| graph.route_nodes(id).len()).sum();
    assert_eq!(
        number(row(&tables, "Total")[1]),
        (graph.streets().nodes.len() + route_nodes) as f64
    );
    assert!(tables.contains("means over 5, 0 and 0 pairs"), "{tables}");
    assert!(number(row(&tables, "Walk")[5]) > 0.0);
    let figure = |name| fs::read_to_string(folder.path().join("figures").join(name)).unwrap();
    assert_eq!(figure("runtime.svg").matches("h0").count(), 2 * 3 * 5);
    assert!(figure("graph.svg").matches('M').count() > 50);
    assert!(!figure("runtime.svg").contains("NaN"));
}
