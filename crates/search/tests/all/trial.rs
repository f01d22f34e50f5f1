//! Random questions in random towns. `WAYWEAVE_TOWNS` multiplies the towns tried.

use fastrand::Rng;
use wayweave_core::Direction::{self, Backward, Forward};
use wayweave_core::{Graph, Mode, Seconds};
use wayweave_search::{
    Departure, Engine, Index, Itinerary, Matrix, MatrixQuery, QueryKind, Searcher, Waypoint, Words,
};

use crate::audit::audit;
use crate::questions::{self, Question};
use crate::town::{WIDTH_M, pick, point, town};

pub(crate) struct Trial<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) index: &'a Index,
    searcher: &'a mut Searcher,
    pub(crate) rng: &'a mut Rng,
    pub(crate) question: Question,
    pub(crate) name: String,
}

/// Runs `check` on `questions` in each of `towns`. It tells whether there was a journey to compare.
pub(crate) fn trials(towns: u64, questions: usize, check: impl Fn(&mut Trial) -> bool) {
    trials_in(|_, graph, index| (graph, index), towns, questions, check);
}

/// The same in towns that `alter` has changed.
pub(crate) fn trials_in(
    alter: fn(&mut Rng, Graph, Index) -> (Graph, Index),
    towns: u64,
    questions: usize,
    check: impl Fn(&mut Trial) -> bool,
) {
    let towns = towns * std::env::var("WAYWEAVE_TOWNS").map_or(1, |factor| factor.parse().unwrap());
    let (mut searcher, mut with_journey) = (Searcher::default(), 0);
    for seed in 0..towns {
        let rng = &mut Rng::with_seed(seed);
        let graph = town(rng);
        let index = Index::build(&graph);
        assert!(index.fits(&graph));
        let (graph, index) = &alter(rng, graph, index);
        for nth in 0..questions {
            let question = Question::new(rng, graph);
            let Question { template, traveller, waypoints, time } = &question;
            let name = format!(
                "town {seed}, question {nth}: {} {waypoints:?} at {time}\n{traveller:?}",
                template.expression()
            );
            with_journey += usize::from(check(&mut Trial {
                graph,
                index,
                searcher: &mut searcher,
                rng,
                question,
                name,
            }));
        }
    }
    assert!(with_journey * 3 > towns as usize * questions, "only {with_journey} had a journey");
}

impl Trial<'_> {
    pub(crate) fn plan(
        &mut self,
        direction: Direction,
        kind: QueryKind,
        engine: Engine,
    ) -> Vec<Itinerary> {
        let query = self.question.query(direction, kind, engine);
        let journeys = self.searcher.plan(self.graph, self.index, &query).unwrap_or_else(|error| {
            panic!("{}\n{direction:?} {kind:?} {engine:?}: {error}", self.name)
        });
        for journey in &journeys {
            if let Err(broken) = audit(self.graph, self.index, &query, journey) {
                panic!(
                    "{}\n{direction:?} {kind:?} {engine:?} breaks {broken}:\n{journey:?}",
                    self.name
                );
            }
        }
        journeys
    }

    pub(crate) fn agree(&mut self, direction: Direction, kind: QueryKind, engine: Engine) -> bool {
        let found = [Engine::Dijkstra, engine].map(|engine| self.plan(direction, kind, engine));
        let times = |journey: &Itinerary| match (kind, direction) {
            (QueryKind::Quickest, Forward) => (0, journey.arrive(), 0),
            (QueryKind::Quickest, Backward) => (journey.depart(), 0, 0),
            _ => (journey.depart(), journey.arrive(), journey.vehicles()),
        };
        let judge =
            |journey: &Itinerary| (times(journey), journey.penalty(&self.question.traveller));
        let [expected, got] = found.each_ref().map(|all| {
            let mut judged: Vec<_> = all.iter().map(judge).collect();
            // The last alternative may be the quickest journey, whose ties are not broken by penalty.
            if let ([_, .., (_, penalty)], QueryKind::Alternatives) = (&mut judged[..], kind) {
                *penalty = Default::default();
            }
            judged
        });
        assert_eq!(
            expected, got,
            "{:?} {}\n{direction:?} {kind:?} {engine:?}\n{:?}\n\n{:?}",
            self.question.traveller.costs, self.name, found[0], found[1]
        );
        !got.is_empty()
    }

    pub(crate) fn agree_either_way(&mut self, kind: QueryKind) -> bool {
        let direction = pick(self.rng, &[Forward, Backward]);
        self.agree(direction, kind, Engine::Auto)
    }

    /// Compares each cell of a matrix with the answer of the plain search.
    pub(crate) fn matrices_agree(&mut self) -> bool {
        let Trial { rng, question, .. } = self;
        if rng.bool() {
            let rides = pick(
                rng,
                &[
                    "W(PW)*",
                    "(W?P)+W",
                    "W?P+W",
                    "W(PW){1,2}",
                    "W(BW)*(UW)?",
                    "bike-transit",
                    "shared-bike-transit",
                    "taxi-transit",
                    "park-ride",
                ],
            );
            question.template = wayweave_search::Template::parse(rides).unwrap();
        }
        self.cells_agree()
    }

    /// The same under the question's own template.
    pub(crate) fn cells_agree(&mut self) -> bool {
        let Trial { graph, index, rng, question, .. } = self;
        let mut destinations: Vec<_> = (0..6).map(|_| point(rng, 1.4 * WIDTH_M)).collect();
        let has_stops = rng.bool();
        let origin = |_| {
            if has_stops {
                questions::waypoint(rng, graph)
            } else {
                Waypoint::Point(point(rng, WIDTH_M))
            }
        };
        let mut origins: Vec<_> = (0..Matrix::LANES).map(origin).collect();
        // Departures from one origin are set off together.
        origins[1] = origins[0].clone();
        destinations.push(graph.places().next().unwrap().1.coord);
        origins.extend([destinations[0], destinations[1].moved(9.0, 4.0)].map(Waypoint::Point));
        let departures: Vec<_> =
            origins.iter().map(|origin| Departure { origin, time: questions::time(rng) }).collect();
        let (direction, words) = (pick(rng, &[Forward, Backward]), Words::default());
        let rows = |engine, words| {
            let query = MatrixQuery {
                words,
                ..question.matrix(graph, index, (engine, direction), &destinations)
            };
            Matrix::new(query).unwrap().worker().rows(&departures).unwrap()
        };
        let (expected, got, detailed) = (
            rows(Engine::Dijkstra, None),
            rows(Engine::Auto, None),
            rows(Engine::Auto, Some(&words)),
        );
        let (depth, words) = (1 + usize::from(question.traveller.costs.is_some()), words.spelled());
        assert_eq!([got.len(), detailed.len() / (depth + 5) * depth], [expected.len(); 2]);
        for (nth, (expected, detailed)) in
            expected.chunks(depth).zip(detailed.chunks(depth + 5)).enumerate()
        {
            let (from, to) =
                (&departures[nth / destinations.len()], destinations[nth % destinations.len()]);
            let name = format!(
                "{}\n{:?} {direction:?} {from:?} to {to:?}",
                self.name, question.traveller.costs
            );
            assert_eq!(
                [&got[nth * depth..][..depth], &[&detailed[..1], &detailed[6..]].concat()],
                [expected; 2],
                "{name}"
            );
            if expected[0] != Matrix::NO_JOURNEY {
                check_breakdown(question, &words, detailed)
                    .unwrap_or_else(|broken| panic!("{broken}: {detailed:?} {words:?} {name}"));
            }
        }
        got.iter().any(|&cell| cell != Matrix::NO_JOURNEY)
    }
}

/// What can be checked of any breakdown. Ties make it differ from that of the plain search's journey.
fn check_breakdown(
    question: &Question,
    words: &[String],
    cell: &[u32],
) -> Result<(), &'static str> {
    let (&[word, vehicles, walk, wait, ride], traveller) =
        (cell[1..].first_chunk().unwrap(), &question.traveller);
    let word = Vec::from_iter(words[word as usize].chars().filter_map(Mode::from_letter));
    let is_only = |wanted: fn(&Mode) -> bool| word.iter().all(wanted);
    let cost = traveller
        .costs
        .filter(|_| is_only(|it| *it == Mode::Walk || it.is_scheduled()))
        .map(|it| {
            let penalty = it.of_time(Mode::Walk, Seconds(walk as i32))
                + it.per_vehicle() * i64::from(vehicles);
            cell[0] + penalty.ceil_seconds().0 as u32
        });
    let checks = [
        (cell[0] == 0 || question.template.matches(&word), "a word outside the template"),
        (
            vehicles as usize == word.iter().filter(|&&it| it != Mode::Walk).count(),
            "other vehicles than the word's",
        ),
        (
            [walk, wait, ride].into_iter().map(u64::from).sum::<u64>() == u64::from(cell[0]),
            "a negative part",
        ),
        (wait == 0 || !is_only(|it| !it.is_scheduled()), "a wait with no ride"),
        (
            (walk == 0 || word.contains(&Mode::Walk)) && (ride == 0 || vehicles > 0),
            "time in no leg",
        ),
        (cost.is_none_or(|it| it == cell[6]), "a walk that does not explain the cost"),
    ];
    checks.into_iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, broken)| Err(broken))
}
