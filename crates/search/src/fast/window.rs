//! Every journey worth taking in a window, as in Delling, Pajor and Werneck's rRAPTOR: departures
//! are tried from the last to the first with the labels kept, so each only finds what it improves.

use wayweave_core::NANOS;

use super::boarding::Opening;
use super::front::Aim;
use super::labels::{Arrival, NONE};
use super::pass::{Memory, Orders, Pass, Setting};
use crate::clock::{Outcome, nanos, seconds};
use crate::index::{Boarding, Climber};
use crate::{GaveUp, Itinerary};

/// A run that can just be caught by starting at `start` seconds and going to an opening.
struct Seed<'a> {
    start: i32,
    opening: u32,
    boarding: &'a Boarding,
}

pub(super) fn journeys(
    setting: Setting,
    [own, other]: [&mut Memory; 2],
    climber: &mut Climber,
    window: i64,
) -> Result<Vec<Itinerary>, GaveUp> {
    let task = setting.task;
    let (direction, span) = (task.query.direction, [0, nanos(task.horizon())]);
    let orders =
        Orders { direction, aim: Aim::Vehicles, span, most_vehicles: None, corridor: None };

    // Street legs take the same time whenever they start, so one survey serves every departure.
    let mut survey = Pass::new(setting, orders, own);
    survey.openings = Some(Vec::new());
    survey.run(0)?;
    let any_time = survey.front.finishes.iter().filter_map(|&it| survey.itinerary(it, 0, climber));
    let any_time: Vec<_> = any_time.collect();
    let rivals: Vec<_> = any_time.iter().map(|journey| task.outcome(journey)).collect();
    let openings = survey.openings.take().unwrap_or_default();
    own.corridor.keep_as_lead_in();

    let mut pass = Pass::new(setting, orders, own);
    pass.run(nanos(window + 1))?;
    let mut timed = Vec::new();
    note_new(&pass, window + 1, &rivals, &mut timed);
    let mut journeys = Vec::new();
    for seeds in seeds(&mut pass, &openings, window).chunk_by(|a, b| a.start == b.start) {
        let start = i64::from(seeds[0].start);
        rivals
            .iter()
            .for_each(|rival| pass.front.lower(rival.vehicles as u32, nanos(start + rival.end)));
        for seed in seeds {
            let Opening { ready, stop, stage } = openings[seed.opening as usize];
            let ready = Arrival { step: NONE, time: ready.time + nanos(start), ..ready };
            let platform = pass.platform(&ready, stop, stage);
            pass.catch(&ready, ready.time, seed.boarding, &platform);
        }
        pass.drain()?;
        pass.memory.corridor.departure = Some(nanos(start));
        let known = timed.len();
        note_new(&pass, start, &rivals, &mut timed);
        for &outcome in &timed[known..] {
            let corridor = &pass.memory.corridor;
            journeys.extend(super::easiest(
                setting,
                (other, direction.opposite()),
                corridor,
                outcome,
                climber,
            )?);
        }
    }
    let any_time = any_time.into_iter();
    journeys.extend(any_time.filter_map(|journey| task.at_first_chance(journey, &timed, window)));
    Ok(journeys)
}

/// Adds to `timed` what `pass` has found by starting at `start`, unless it is beaten.
fn note_new(pass: &Pass, start: i64, any_time: &[Outcome], timed: &mut Vec<Outcome>) {
    for finish in &pass.front.finishes {
        let (end, vehicles) = (seconds(finish.arrival.time), finish.arrival.vehicles as usize);
        let outcome = Outcome { start, end, vehicles };
        if !timed.iter().any(|old| old.end <= end && old.vehicles <= vehicles)
            && !any_time.iter().any(|rival| rival.always_beats(outcome))
        {
            timed.push(outcome);
        }
    }
}

/// Every run that leaving within the window can just catch to some use, latest start first.
fn seeds<'a>(pass: &mut Pass<'a>, openings: &[Opening], window: i64) -> Vec<Seed<'a>> {
    let mut seeds = Vec::new();
    for (opening, &Opening { ready, stop, stage }) in (0..).zip(openings) {
        let earliest = pass.key(pass.on_foot.foot_vertex(stop), stage.vias, ready.time);
        let latest =
            window.min((pass.front.limit(ready.vehicles + 1) - earliest).div_euclid(NANOS));
        let modes = pass.automaton.modes_from(stage.state);
        for boarding in
            pass.lines.boardings[stop.index()].iter().filter(|it| modes.contains(it.mode))
        {
            let ready = seconds(ready.time) - pass.shift();
            let runs = &mut pass.memory.runs;
            let all = runs.of(pass.task.graph, pass.lines, boarding.line);
            let first =
                runs.first_from(all.clone(), boarding, pass.times, ready as i32).unwrap_or(all.end);
            let starts = (first..all.end)
                .map(|run| i64::from(runs.leaves(run, boarding.position, pass.times)) - ready);
            let starts = starts.take_while(|&start| start <= latest);
            seeds.extend(starts.map(|start| Seed { start: start as i32, opening, boarding }));
        }
    }
    seeds.sort_unstable_by_key(|seed| -seed.start);
    seeds
}
