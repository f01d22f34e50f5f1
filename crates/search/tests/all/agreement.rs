//! Every fast path against the paper's plain search.

use std::sync::atomic::{AtomicI32, Ordering};

use fastrand::Rng;
use wayweave_core::Direction::{Backward, Forward};
use wayweave_core::Seconds;
use wayweave_search::{
    Deadline, Departure, Engine, Index, Matrix, MatrixQuery, Query, QueryKind, SearchError,
    Searcher, Waypoint,
};

use crate::audit::audit;
use crate::questions::Question;
use crate::town::{WIDTH_M, pick, point, town};
use crate::trial::trials;

#[test]
fn earliest_arrivals_agree() {
    trials(150, 60, |trial| trial.agree(Forward, QueryKind::Quickest, Engine::Auto));
}

#[test]
fn a_star_agrees() {
    trials(60, 40, |trial| trial.agree(Forward, QueryKind::Quickest, Engine::AStar));
}

#[test]
fn latest_departures_agree() {
    trials(100, 20, |trial| trial.agree(Backward, QueryKind::Quickest, Engine::Auto));
}

#[test]
fn ties_are_broken_alike() {
    trials(80, 15, |trial| trial.agree_either_way(QueryKind::Best));
}

#[test]
fn alternatives_agree() {
    trials(60, 12, |trial| trial.agree_either_way(QueryKind::Alternatives));
}

#[test]
fn windows_agree() {
    trials(40, 8, |trial| {
        let window = pick(trial.rng, &[0, 600, 2400]);
        trial.agree_either_way(QueryKind::Window(Seconds(window)))
    });
}

#[test]
fn arriving_by_an_earliest_arrival_finds_the_same_journey() {
    trials(60, 30, |trial| {
        trial.question.traveller.max_duration = 86_400;
        let Some(first) = trial.plan(Forward, QueryKind::Best, Engine::Auto).pop() else {
            return false;
        };
        trial.question.time = first.arrive();
        let latest = trial.plan(Backward, QueryKind::Best, Engine::Auto).pop().expect(&trial.name);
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
    trials(70, 5, |trial| trial.matrices_agree());
}

/// The audit is only worth something if it can fail.
#[test]
fn the_audit_notices_a_missed_via_and_a_wrong_walk_between_rides() {
    let changes = std::cell::Cell::new(0);
    trials(60, 30, |trial| {
        let Some(journey) = trial.plan(Forward, QueryKind::Quickest, Engine::Auto).pop() else {
            return false;
        };
        for nth in 1..journey.legs.len().saturating_sub(1) {
            let [before, walk, after] = [nth - 1, nth, nth + 1].map(|nth| &journey.legs[nth]);
            let change = before.alighting().zip(after.boarding());
            if change.is_some_and(|(from, to)| trial.graph.governing_transfer(from, to).is_some())
                && walk.boarding().is_none()
                && walk.arrive > walk.depart
            {
                let mut hurried = journey.clone();
                hurried.legs[nth].arrive -= 1;
                let query = trial.question.query(Forward, QueryKind::Quickest, Engine::Auto);
                assert!(
                    audit(trial.graph, trial.index, &query, &hurried).is_err(),
                    "{}",
                    trial.name
                );
                changes.set(changes.get() + 1);
            }
        }
        if journey.legs.iter().all(|leg| leg.from == leg.to) {
            return true;
        }
        trial.question.waypoints.insert(1, Waypoint::Point(point(trial.rng, WIDTH_M)));
        let query = trial.question.query(Forward, QueryKind::Quickest, Engine::Auto);
        assert_eq!(audit(trial.graph, trial.index, &query, &journey), Err("a via that is missed"));
        true
    });
    assert!(changes.get() > 5, "only {} walks were under a rule", changes.get());
}

#[test]
fn a_search_gives_up_when_its_time_has_run_out() {
    let rng = &mut Rng::with_seed(1);
    let graph = town(rng);
    let (index, mut question) = (Index::build(&graph), Question::new(rng, &graph));
    question.waypoints = [(); 2].map(|()| Waypoint::Point(point(rng, WIDTH_M))).into();
    for engine in [Engine::Auto, Engine::Dijkstra, Engine::AStar] {
        let deadline = Deadline { at: Some(std::time::Instant::now()), is_cancelled: None };
        let query = Query { deadline, ..question.query(Forward, QueryKind::Best, engine) };
        assert_eq!(Searcher::default().plan(&graph, &index, &query), Err(SearchError::TimedOut));
    }
}

#[test]
fn every_engine_stops_in_the_middle_of_a_matrix() {
    let rng = &mut Rng::with_seed(1);
    let graph = town(rng);
    let (index, mut question) = (Index::build(&graph), Question::new(rng, &graph));
    let destinations: Vec<_> = (0..20).map(|_| point(rng, WIDTH_M)).collect();
    let origin = &Waypoint::Point(point(rng, WIDTH_M));
    let departures = [Departure { origin, time: question.time }; Matrix::LANES];
    question.traveller = wayweave_core::Traveller::DEFAULT;
    // Each of these is one call for one batch: in rounds, origin by origin, and cell by cell.
    for (template, engine) in [
        ("transit", Engine::Auto),
        ("any", Engine::Auto),
        ("transit", Engine::Dijkstra),
        ("any", Engine::AStar),
    ] {
        question.template = wayweave_search::Template::parse(template).unwrap();
        let checks_left = AtomicI32::new(i32::MAX);
        let is_cancelled = || checks_left.fetch_sub(1, Ordering::Relaxed) <= 0;
        let deadline = Deadline { at: None, is_cancelled: Some(&is_cancelled) };
        let query = MatrixQuery {
            deadline,
            ..question.matrix(&graph, &index, (engine, Forward), &destinations)
        };
        let matrix = Matrix::new(query).unwrap();
        checks_left.store(2, Ordering::Relaxed);
        assert_eq!(
            matrix.worker().rows(&departures),
            Err(SearchError::Cancelled),
            "{template} {engine:?}"
        );
    }
}
