//! The paper's Table III: runtimes by template, engine and distance.

use anyhow::Result;
use wayweave::{Engine, Planner};

use crate::case::{Case, Disputes};
use crate::markdown::{Table, figure, percent};
use crate::timing::{Run, found, mean_micros, mean_settled};
use crate::trips::Trip;

pub(super) const REACH_M: f64 = 40_000.0;
pub(super) const TAXI: &str = "Taxi";
pub(super) const TRANSIT: &str = "Walk and transit";
const EMPTY: &str = "Empty";
pub(super) const ENGINES: [(Engine, &str); 3] =
    [(Engine::Dijkstra, "dijkstra"), (Engine::AStar, "astar"), (Engine::Auto, "auto")];

/// The paper's seven templates, and the two of its future work.
const TEMPLATES: [(&str, &str); 9] = [
    ("Walk", "^W$"),
    ("Bike", "^I$"),
    (TAXI, "^X$"),
    (TRANSIT, "^W((B|T|U)W)*$"),
    ("Car, walk and transit", "^CW((B|T|U)W)*$"),
    ("Walk and shared bike", "^W(SW)?$"),
    (EMPTY, ""),
    ("Taxi and transit", "^X?W((B|T|U)W)*X?$"),
    ("Bike and metro", "^IW(UW(IW)?)*I?$"),
];
/// Each band of distance: its name, and the metres at which it ends.
const BANDS: [(&str, f64); 3] =
    [("0-10 km", 10_000.0), ("10-20 km", 20_000.0), ("20-40 km", REACH_M)];

pub(super) struct Experiment {
    /// The distance between the ends of each pair.
    pub(super) metres: Vec<f64>,
    /// By template, engine and pair.
    runs: Vec<(&'static str, [Vec<Run>; 3])>,
}

impl Experiment {
    pub(super) fn run(
        planner: &Planner,
        pairs: Vec<(Trip, f64)>,
        disputes: &mut Disputes,
    ) -> Result<Self> {
        let (trips, metres): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        let mut runs = Vec::new();
        for (name, expression) in TEMPLATES {
            eprintln!("Timing {name}");
            let case = Case::new(expression);
            let [dijkstra, astar, auto] = ENGINES.map(|(it, _)| case.time(planner, it, &trips));
            let [dijkstra, astar, auto] = [dijkstra?, astar?, auto?];
            disputes.compare((&case, &trips), &auto, ("dijkstra", &dijkstra));
            disputes.compare((&case, &trips), &auto, ("astar", &astar));
            runs.push((name, [dijkstra, astar, auto]));
        }
        Ok(Self { metres, runs })
    }

    /// The runs of each engine under the template of this name.
    pub(super) fn of(&self, template: &str) -> &[Vec<Run>; 3] {
        let known = self.runs.iter().find(|(name, _)| *name == template);
        &known.expect("the name is one of TEMPLATES").1
    }

    fn by_band(&self, runs: &[Run]) -> [Vec<Run>; 3] {
        let mut bands: [Vec<Run>; 3] = Default::default();
        for (&metres, &run) in self.metres.iter().zip(runs) {
            bands[BANDS.partition_point(|&(_, end)| end < metres)].push(run);
        }
        bands
    }

    pub(super) fn runtimes(&self) -> Table {
        let mut header = vec!["Template".to_owned(), "Engine".to_owned()];
        header.extend(BANDS.map(|(band, _)| format!("ms, {band}")));
        header.extend(BANDS.map(|(band, _)| format!("Settled, {band}")));
        let [near, middle, far] = self.by_band(&self.of(EMPTY)[0]).map(|runs| runs.len());
        let title = format!("Table III: means over {near}, {middle} and {far} pairs by distance");
        let mut table = Table::new(title, &header);
        for (name, engines) in &self.runs {
            for (nth, (runs, (_, engine))) in engines.iter().zip(ENGINES).enumerate() {
                let bands = self.by_band(runs);
                let mut row = vec![if nth == 0 { *name } else { "" }.to_owned(), engine.to_owned()];
                row.extend(bands.iter().map(|runs| figure(mean_micros(runs) / 1e3)));
                row.extend(bands.iter().map(|runs| figure(mean_settled(runs))));
                table.row(row);
            }
        }
        table
    }

    /// The ratios on which the paper's findings rest, over all pairs.
    pub(super) fn findings(&self) -> Table {
        let header = [
            "Template",
            "Expression",
            "Found",
            "astar / dijkstra, time",
            "astar / dijkstra, settled",
            "Against the empty one",
            "auto faster by",
        ];
        let mut table = Table::new("The searches and the templates compared", &header);
        // As in the paper, each template is judged by the better of the two searches.
        let better = |runs: &[Vec<Run>; 3]| mean_micros(&runs[0]).min(mean_micros(&runs[1]));
        for ((name, runs), (_, expression)) in self.runs.iter().zip(TEMPLATES) {
            let [dijkstra, astar, auto] = runs;
            let ratios = [
                mean_micros(astar) / mean_micros(dijkstra),
                mean_settled(astar) / mean_settled(dijkstra),
                better(runs) / better(self.of(EMPTY)),
                better(runs) / mean_micros(auto),
            ];
            let code =
                if expression.is_empty() { String::new() } else { format!("`{expression}`") };
            let head = [(*name).to_owned(), code, percent(found(auto))];
            table.row(head.into_iter().chain(ratios.map(figure)));
        }
        table
    }
}
