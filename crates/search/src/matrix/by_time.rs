//! The earliest arrivals of one batch.

use wayweave_core::{Nanos, Seconds};

use super::breakdown::{Tallier, Tally};
use super::cells::{Cells, NO_JOURNEY};
use super::egress::{Descent, Egress};
use super::lanes::{Lane, NanoLanes, SecondLanes, Tags};
use super::request::{Departure, MatrixQuery, by_origin};
use super::rounds::{Rounds, RoundsMemory, RoundsPlan};
use super::rphast::Arrivals;
use super::sparse::Sparse;
use super::trail::{Event, Trail};
use crate::base::Result;
use crate::fast::FastEngine;
use crate::street::ChQuery;

/// One thread's memory for it.
pub(super) struct ByTime<'a, T> {
    query: &'a MatrixQuery<'a>,
    egresses: &'a [Egress<'a>],
    engine: FastEngine,
    ch: ChQuery,
    rounds: Option<RoundsMemory<T>>,
    /// One for each egress.
    descents: Vec<Descent<T>>,
    arrivals: Arrivals<T>,
    trail: Trail,
    /// When each departure is, on the clock of the rounds.
    starts: SecondLanes,
}

impl<'a, T: Tags> ByTime<'a, T> {
    pub(super) fn new(query: &'a MatrixQuery<'a>, egresses: &'a [Egress<'a>]) -> Self {
        let count = query.destinations.len();
        Self {
            query,
            egresses,
            engine: FastEngine::default(),
            ch: ChQuery::default(),
            rounds: None,
            descents: egresses.iter().map(|it| it.descent(count)).collect(),
            arrivals: Sparse::new(count, NanoLanes::UNREACHED),
            trail: Trail::new(query.slacks().0),
            starts: SecondLanes::all(Seconds::ZERO),
        }
    }

    /// Fills in the durations. With no `plan` it searches from each departure, which leaves no trail.
    pub(super) fn fill(
        &mut self,
        batch: &[Departure],
        plan: Option<&RoundsPlan>,
        cells: &mut Cells,
    ) -> Result<()> {
        self.descents.iter_mut().for_each(Descent::clear);
        self.arrivals.clear();
        self.trail.clear();
        match plan {
            Some(plan) => self.go_in_rounds(batch, plan)?,
            None => self.search_from_each(batch)?,
        }
        for (egress, descent) in self.egresses.iter().zip(&mut self.descents) {
            let event = Event::Street { mode: egress.mode, delay: Seconds::ZERO };
            let tags = self.trail.record(event, &self.starts.tagged(T::NONE)).tags;
            egress.add_direct_legs(self.query, descent, &mut self.ch, batch, tags);
            egress.finish(descent, &mut self.arrivals);
        }
        let horizon = self.query.traveller.horizon();
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for (destination, times) in self.arrivals.iter() {
                    cells.entry(destination)[0] =
                        times.ceil_seconds(Nanos::ZERO).up_to(horizon, NO_JOURNEY);
                }
            },
        );
        Ok(())
    }

    /// Adds the breakdown of each cell that the rounds have filled.
    pub(super) fn break_down(
        &self,
        tallier: &mut Tallier,
        known: &mut Vec<Option<Tally>>,
        cells: &mut Cells,
    ) {
        let (trail, events) = (&self.trail, self.trail.len());
        known.clear();
        known.resize(Lane::all().count() * events, None);
        for (destination, times) in self.arrivals.iter() {
            let (Some(tags), [durations, parts @ ..]) =
                (times.tags.traced(), cells.entry(destination))
            else {
                return;
            };
            for lane in Lane::all().filter(|it| durations[it.0] != NO_JOURNEY) {
                let (last, duration) = (tags.0[lane.0] as usize, Seconds(durations[lane.0] as i32));
                let known = &mut known[lane.0 * events..];
                let tally = known[last]
                    .unwrap_or_else(|| tallier.of_chain(last, &|it| trail.link(it, lane), known));
                let tally =
                    tally.after(self.starts.get(lane) + duration - trail.begins(last, lane));
                parts
                    .iter_mut()
                    .zip(tallier.parts(tally, duration))
                    .for_each(|(column, part)| column[lane.0] = part);
            }
        }
    }

    fn search_from_each(&mut self, batch: &[Departure]) -> Result<()> {
        for (lane, departure) in Lane::all().zip(batch) {
            self.query.search_from(&mut self.engine, departure, |searched| {
                for (egress, descent) in self.egresses.iter().zip(&mut self.descents) {
                    egress.add_searched_legs(descent, &mut self.arrivals, lane, searched);
                }
            })?;
        }
        Ok(())
    }

    fn go_in_rounds(&mut self, batch: &[Departure], plan: &RoundsPlan) -> Result<()> {
        let (direction, times) = (self.query.direction, batch.iter().map(|it| it.time));
        let Some(zero) = direction.pick(times.clone().min(), times.max()) else { return Ok(()) };
        let start =
            |departure: &Departure| direction.mirror(Seconds::between(zero, departure.time));
        self.starts = SecondLanes::all(Seconds::ZERO);
        Lane::all().zip(batch).for_each(|(lane, it)| self.starts.set(lane, start(it)));
        let spread = batch.iter().map(start).max().unwrap_or_default();
        let mut rounds = Rounds::new(
            self.query,
            plan,
            &mut self.rounds,
            &mut self.ch,
            &mut self.trail,
            zero,
            spread,
        );
        by_origin(batch, start)
            .for_each(|(origin, starts)| rounds.set_off(origin, &starts.tagged(T::NONE)));
        rounds.run()?;
        for (egress, descent) in self.egresses.iter().zip(&mut self.descents) {
            rounds.finish(egress, descent, &mut self.arrivals, &self.starts.nanos())?;
        }
        Ok(())
    }
}
