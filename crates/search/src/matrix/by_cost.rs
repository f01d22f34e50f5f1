//! The cheapest journeys of one batch, by a search from each departure.

use wayweave_core::{Costs, Mode, Nanos, Reluctance, Traveller};

use super::breakdown::{Tallier, Tally};
use super::cells::Cells;
use super::egress::{Descent, Egress};
use super::lanes::{Lane, NanoLanes};
use super::request::{Departure, MatrixQuery};
use super::rphast::{Arrivals, DestinationId};
use super::sparse::Sparse;
use crate::base::Result;
use crate::fast::{FastEngine, StepId};
use crate::street::ChQuery;

/// The cheapest journey to one destination so far.
#[derive(Clone, Copy)]
struct Best {
    /// Its cost, and then its time.
    rank: (Nanos, Nanos),
    last: Last,
}

#[derive(Clone, Copy)]
enum Last {
    Step(StepId),
    /// It is the only leg.
    Direct(Mode),
}

impl Best {
    const NONE: Self = Self { rank: (Nanos::NEVER, Nanos::NEVER), last: Last::Direct(Mode::Walk) };

    #[inline]
    fn offer(&mut self, rank: (Nanos, Nanos), last: Last) {
        if rank < self.rank {
            *self = Self { rank, last };
        }
    }
}

/// One thread's memory for it.
pub(super) struct ByCost<'a> {
    query: &'a MatrixQuery<'a>,
    egresses: &'a [Egress<'a>],
    engine: FastEngine,
    ch: ChQuery,
    /// The journeys of one leg, for each egress.
    direct: Vec<(Descent<()>, Arrivals<()>)>,
    row: Sparse<DestinationId, Best>,
}

impl<'a> ByCost<'a> {
    pub(super) fn new(query: &'a MatrixQuery<'a>, egresses: &'a [Egress<'a>]) -> Self {
        let count = query.destinations.len();
        let direct =
            egresses.iter().map(|it| (it.descent(count), Sparse::new(count, NanoLanes::UNREACHED)));
        let (engine, ch) = Default::default();
        Self {
            query,
            egresses,
            engine,
            ch,
            direct: direct.collect(),
            row: Sparse::new(count, Best::NONE),
        }
    }

    /// Fills in the cells. It serves a breakdown by time too, since its labels keep their history: with
    /// no penalty for anything, the cheapest journey is the quickest.
    pub(super) fn fill(
        &mut self,
        batch: &[Departure],
        mut tallier: Option<&mut Tallier>,
        known: &mut Vec<Option<Tally>>,
        cells: &mut Cells,
    ) -> Result<()> {
        let (is_by_cost, [walk, bike, car, taxi]) =
            (self.query.traveller.costs.is_some(), [Reluctance::of(1.0); 4]);
        let costs =
            self.query.traveller.costs.unwrap_or(Costs { walk, bike, car, taxi, vehicle: 0 });
        let traveller = Traveller { costs: Some(costs), ..self.query.traveller.clone() };
        let query = MatrixQuery {
            traveller: &traveller,
            max_cost: self.query.max_cost.filter(|_| is_by_cost),
            ..*self.query
        };
        for (egress, (descent, arrivals)) in self.egresses.iter().zip(&mut self.direct) {
            descent.clear();
            arrivals.clear();
            egress.add_direct_legs(&query, descent, &mut self.ch, batch, ());
            egress.finish(descent, arrivals);
        }
        let Self { egresses, engine, direct, row, .. } = self;
        for (lane, departure) in Lane::all().zip(batch) {
            query.search_from(engine, departure, |searched| {
                row.clear();
                for (egress, (_, arrivals)) in egresses.iter().zip(&*direct) {
                    // Of the journeys of one leg in one mode, the quickest is the cheapest.
                    for (destination, times) in arrivals.iter() {
                        let Some(time) =
                            times.get(lane, traveller.horizon().nanos()).map(Nanos::ceil_seconds)
                        else {
                            continue;
                        };
                        let rank = (time.nanos() + costs.of_leg(egress.mode, time), time.nanos());
                        row.entry(destination).offer(rank, Last::Direct(egress.mode));
                    }
                    egress.visit_costs(&costs, searched, |to, rank, step| {
                        row.entry(to).offer(rank, Last::Step(step))
                    });
                }
                let history = &searched.history;
                known.clear();
                known.resize(tallier.as_ref().map_or(0, |_| history.step_count()), None);
                for (destination, best) in
                    row.iter().filter(|(_, it)| it.rank.0 <= query.cost_limit())
                {
                    let [cost, time] = <[_; 2]>::from(best.rank).map(Nanos::ceil_seconds);
                    let parts = tallier.as_mut().map(|tallier| {
                        let tally = match best.last {
                            Last::Direct(mode) => tallier.then(Tally::default(), mode).after(time),
                            Last::Step(step) => tallier
                                .of_chain(step, &|it| history.link(it), known)
                                .after(time - history.begins(step)),
                        };
                        tallier.parts(tally, time)
                    });
                    cells.set(destination, lane, time, is_by_cost.then_some(cost), parts);
                }
            })?;
        }
        Ok(())
    }
}
