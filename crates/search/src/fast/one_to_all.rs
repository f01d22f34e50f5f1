//! The labels at every vertex of the core, for one row of a matrix.

use wayweave_core::{Costs, Mode, Nanos};

use super::access::Access;
use super::criteria::{ArrivalAndVehicles, CostGoal, Criteria, EarliestArrival, LeastCost};
use super::lazy::LazyConstraints;
use super::search::history::History;
use super::search::layers::{Layer, LayerKind};
use super::search::{Inputs, Parameters, Search};
use super::store::labels::{Labels, Level};
use super::store::memory::Memory;
use super::store::step::{Step, StepId};
use crate::base::{FleetId, Result, StopReached};
use crate::context::QueryContext;
use crate::index::Index;
use crate::street::CoreVertex;

/// No journeys are reconstructed, so there is nothing to check lazy constraints against.
static CONSTRAINTS: LazyConstraints = LazyConstraints::ALL;

/// The labels that a search with no destination has left.
pub(crate) struct OneToAll<'a> {
    pub(crate) history: History<'a>,
    /// The layers from which a journey may end at a destination.
    last_layers: Vec<Layer<'a>>,
}

/// The labels of one layer whose legs may be the last of a journey.
pub(crate) struct LastLegs<'a> {
    labels: &'a Labels,
    mode: Mode,
    layer: &'a Layer<'a>,
}

impl<'a> OneToAll<'a> {
    pub(super) fn search(
        context: &'a QueryContext,
        index: &'a Index,
        access: &'a Access,
        memory: &'a mut Memory,
        max_cost: Nanos,
    ) -> Result<Self> {
        let inputs =
            Inputs { context, index, access, constraints: &CONSTRAINTS, vehicle_bounds: None };
        match context.query.traveller.costs {
            None => Self::by(inputs, memory, EarliestArrival { keeps_ties: false }),
            Some(costs) => {
                Self::by(inputs, memory, LeastCost { costs, goal: CostGoal::Any(max_cost) })
            }
        }
    }

    /// The quickest way to each stop, with the fewest vehicles. It must end with a walk, which may be empty.
    pub(super) fn stops(
        context: &'a QueryContext,
        index: &'a Index,
        access: &'a Access,
        memory: &'a mut Memory,
    ) -> Result<Vec<StopReached>> {
        let inputs =
            Inputs { context, index, access, constraints: &CONSTRAINTS, vehicle_bounds: None };
        let searched = Self::by(inputs, memory, ArrivalAndVehicles)?;
        let on_foot = index.hierarchy(context.query.traveller.network(Mode::Walk));
        let stops = context.graph.places().filter(|(_, place)| place.stop().is_some()).filter_map(
            |(stop, _)| {
                let labels = searched.last_legs(Mode::Walk, None).flat_map(
                    |LastLegs { labels, layer, .. }| {
                        let (slot, levels) = (
                            layer.at_vertex(on_foot.foot_vertex(stop)).slot,
                            ArrivalAndVehicles::LEVELS,
                        );
                        let plain = (0..levels as u32).map(move |vehicles| {
                            (labels.plain_time(slot, Level::of(vehicles, levels)), vehicles)
                        });
                        plain.chain(
                            labels
                                .bag(slot)
                                .map(|(time, step)| (time, labels.steps[step].from.vehicles)),
                        )
                    },
                );
                let (takes, vehicles) = labels
                    .filter(|it| it.0 <= context.horizon().nanos())
                    .map(|(time, vehicles)| (time.ceil_seconds(), vehicles))
                    .min()?;
                Some(StopReached { stop, takes, vehicles })
            },
        );
        Ok(stops.collect())
    }

    fn by(inputs: Inputs<'a>, memory: &'a mut Memory, criteria: impl Criteria) -> Result<Self> {
        let mut search =
            Search::new(inputs, Parameters::of_query(inputs.context, criteria), memory);
        search.run(Nanos::ZERO)?;
        let Search { setup, progress } = search;
        let last_layers = progress.frontier.layers.all.iter().filter_map(|layer| {
            let LayerKind::Street { mode, fleet } = layer.kind else { return None };
            (setup.may_reach_target(mode, fleet) && setup.may_finish(layer.state)).then_some(*layer)
        });
        let last_layers = last_layers.collect();
        Ok(Self {
            last_layers,
            history: History::new(&setup, progress.frontier.labels, progress.transit),
        })
    }

    /// Each layer of `mode` from which a journey may end at a destination.
    pub(crate) fn last_legs(
        &self,
        mode: Mode,
        fleet: Option<FleetId>,
    ) -> impl Iterator<Item = LastLegs<'_>> {
        let layers =
            self.last_layers.iter().filter(move |it| it.kind == LayerKind::Street { mode, fleet });
        layers.map(move |layer| LastLegs { labels: self.history.labels, mode, layer })
    }
}

impl LastLegs<'_> {
    /// The earliest time at a core vertex, or [`Nanos::NEVER`].
    #[inline]
    pub(crate) fn earliest(&self, vertex: CoreVertex) -> Nanos {
        let slot = self.layer.at_vertex(vertex).slot;
        self.labels
            .bag(slot)
            .map(|(time, _)| time)
            .fold(self.labels.plain_time(slot, Level::of(0, 1)), Nanos::min)
    }

    /// Whether a cap binds its legs.
    pub(crate) fn is_capped(&self) -> bool {
        self.layer.is_capped
    }

    /// The labels in the bag of a core vertex. Under a cap or by cost, all labels are in bags.
    #[inline]
    pub(crate) fn labels(&self, vertex: CoreVertex) -> impl Iterator<Item = LastLeg<'_>> {
        let bag = self.labels.bag(self.layer.at_vertex(vertex).slot);
        bag.map(|(time, id)| {
            let step = &self.labels.steps[id];
            LastLeg {
                time,
                latest: step.from.time + step.cap(self.layer.cap),
                id,
                step,
                mode: self.mode,
            }
        })
    }
}

/// One label at a core vertex.
pub(crate) struct LastLeg<'a> {
    pub(crate) time: Nanos,
    /// The time by which its cap makes it stop moving.
    pub(crate) latest: Nanos,
    pub(crate) id: StepId,
    step: &'a Step,
    mode: Mode,
}

impl LastLeg<'_> {
    /// The cost and the time of the journey if it stops moving at `end`, and then takes the
    /// `standing` time of returning a vehicle.
    #[inline]
    pub(crate) fn finished(&self, costs: &Costs, end: Nanos, standing: Nanos) -> (Nanos, Nanos) {
        let penalty = self.step.from.cost
            + costs.of_time(self.mode, (self.step.moved(end) + standing).ceil_seconds());
        let end = end.round_up() + standing;
        (end + penalty, end)
    }
}
