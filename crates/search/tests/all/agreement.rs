//! Every fast path against the paper's plain search. `WAYWEAVE_TOWNS` multiplies the towns tried.

use fastrand::Rng;
use wayweave_core::{Graph, Time};
use wayweave_search::Direction::{Arrive, Depart};
use wayweave_search::{
    Direction, Engine, GaveUp, Goal, Index, Itinerary, Matrix, Query, Searcher, Waypoint,
};

use crate::audit::audit;
use crate::questions::{self, Question};
use crate::town::{WIDTH_M, pick, point, town};

struct Trial<'a> {
    graph: &'a Graph,
    index: &'a Index,
    searcher: &'a mut Searcher,
    rng: &'a mut Rng,
    question: Question,
    name: String,
}

/// Runs `check` on `questions` in each of `towns`. It tells whether there was a journey to compare.
fn trials(towns: u64, questions: usize, check: impl Fn(&mut Trial) -> bool) {
    let towns = towns * std::env::var("WAYWEAVE_TOWNS").map_or(1, |factor| factor.parse().unwrap());
    let (mut searcher, mut with_journey) = (Searcher::default(), 0);
    for seed in 0..towns {
        let rng = &mut Rng::with_seed(seed);
        let graph = &town(rng);
        let index = &Index::build(graph);
        assert!(index.fits(graph));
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
    fn plan(&mut self, direction: Direction, goal: Goal, engine: Engine) -> Vec<Itinerary> {
        let query = self.question.query(direction, goal, engine);
        let journeys = self.searcher.plan(self.graph, self.index, &query).unwrap();
        for journey in &journeys {
            if let Err(broken) = audit(self.graph, &query, journey) {
                panic!(
                    "{}\n{direction:?} {goal:?} {engine:?} breaks {broken}:\n{journey:?}",
                    self.name
                );
            }
        }
        journeys
    }

    fn agree(&mut self, direction: Direction, goal: Goal, engine: Engine) -> bool {
        let found = [Engine::Dijkstra, engine].map(|engine| self.plan(direction, goal, engine));
        let judge = |journey: &Itinerary| match (goal, direction) {
            (Goal::Quickest, Depart) => (0, journey.arrive(), 0),
            (Goal::Quickest, Arrive) => (journey.depart(), 0, 0),
            _ => (journey.depart(), journey.arrive(), journey.vehicles()),
        };
        let [expected, got] = found.each_ref().map(|all| all.iter().map(judge).collect::<Vec<_>>());
        assert_eq!(
            expected, got,
            "{}\n{direction:?} {goal:?} {engine:?}\n{:?}\n\n{:?}",
            self.name, found[0], found[1]
        );
        !got.is_empty()
    }

    fn agree_either_way(&mut self, goal: Goal) -> bool {
        let direction = pick(self.rng, &[Depart, Arrive]);
        self.agree(direction, goal, Engine::Auto)
    }
}

#[test]
fn earliest_arrivals_agree() {
    trials(150, 60, |trial| trial.agree(Depart, Goal::Quickest, Engine::Auto));
}

#[test]
fn a_star_agrees() {
    trials(60, 40, |trial| trial.agree(Depart, Goal::Quickest, Engine::AStar));
}

#[test]
fn latest_departures_agree() {
    trials(100, 20, |trial| trial.agree(Arrive, Goal::Quickest, Engine::Auto));
}

#[test]
fn ties_are_broken_alike() {
    trials(80, 15, |trial| trial.agree_either_way(Goal::Best));
}

#[test]
fn alternatives_agree() {
    trials(60, 12, |trial| trial.agree_either_way(Goal::Alternatives));
}

#[test]
fn windows_agree() {
    trials(40, 8, |trial| {
        let window = pick(trial.rng, &[0, 600, 2400]);
        trial.agree_either_way(Goal::Window(window))
    });
}

#[test]
fn arriving_by_an_earliest_arrival_finds_the_same_journey() {
    trials(60, 30, |trial| {
        trial.question.traveller.max_duration = 86_400;
        let Some(first) = trial.plan(Depart, Goal::Best, Engine::Auto).pop() else { return false };
        trial.question.time = first.arrive();
        let latest = trial.plan(Arrive, Goal::Best, Engine::Auto).pop().expect(&trial.name);
        assert!(
            latest.depart() >= first.depart() && latest.arrive() == first.arrive(),
            "{}",
            trial.name
        );
        true
    });
}

#[test]
fn every_cell_of_a_matrix_is_the_plain_searchs_answer() {
    trials(60, 6, |trial| {
        let Trial { graph, index, rng, question, .. } = trial;
        if rng.bool() {
            let rides = pick(rng, &["W(PW)*", "(W?P)+W", "W?P+W", "W(PW){1,2}", "W(BW)*(UW)?"]);
            question.template = wayweave_search::Template::parse(rides).unwrap();
        }
        let mut destinations: Vec<_> = (0..6).map(|_| point(rng, 1.4 * WIDTH_M)).collect();
        let mut origins: Vec<_> =
            (0..Matrix::LANES).map(|_| questions::waypoint(rng, graph)).collect();
        destinations.push(graph.places().next().unwrap().1.coord);
        origins.extend([destinations[0], destinations[1].moved(9.0, 4.0)].map(Waypoint::Point));
        let departures: Vec<(_, Time)> =
            origins.iter().map(|at| (at, questions::time(rng))).collect();
        let [expected, got] = [Engine::Dijkstra, Engine::Auto].map(|engine| {
            let matrix = Matrix::new(
                graph,
                index,
                &question.template,
                &question.traveller,
                engine,
                &destinations,
            );
            matrix.worker().rows(&departures)
        });
        assert_eq!(expected, got, "{}\n{departures:?}", trial.name);
        got.iter().any(|&cell| cell != Matrix::NO_JOURNEY)
    });
}

#[test]
fn a_search_gives_up_when_its_time_has_run_out() {
    let rng = &mut Rng::with_seed(1);
    let graph = town(rng);
    let (index, mut question) = (Index::build(&graph), Question::new(rng, &graph));
    question.waypoints = [(); 2].map(|()| Waypoint::Point(point(rng, WIDTH_M))).into();
    for engine in [Engine::Auto, Engine::Dijkstra] {
        let give_up = Some(std::time::Instant::now());
        let query = Query { give_up, ..question.query(Depart, Goal::Best, engine) };
        assert_eq!(Searcher::default().plan(&graph, &index, &query), Err(GaveUp));
    }
}
