//! All that stays the same during one search.

use typed_index_collections::TiSlice;
use wayweave_core::{
    Direction, Graph, Mode, Nanos, Permission, PlaceId, Seconds, Site, Traveller, TripId, rules,
};

use crate::base::FleetId;
use crate::context::{QueryContext, WaypointId};
use crate::fast::access::Access;
use crate::fast::bounds::Bounds;
use crate::fast::criteria::Criteria;
use crate::fast::lazy::LazyConstraints;
use crate::fast::store::corridor::Corridor;
use crate::fast::store::step::{ProductState, Score};
use crate::fast::vehicle_bounds::{Stance, VehicleBounds};
use crate::index::{Index, LandmarkRow};
use crate::rental::Rentals;
use crate::street::{CoreVertex, Hierarchy, NetworkId};
use crate::template::Automaton;

/// A ride may run ahead of the rest of a search by its spread, divided by this.
const LOOK_AHEADS_IN_SPREAD: i64 = 8;

/// What all searches for one query share.
#[derive(Clone, Copy)]
pub(in crate::fast) struct Inputs<'a> {
    pub(in crate::fast) context: &'a QueryContext<'a>,
    pub(in crate::fast) index: &'a Index,
    pub(in crate::fast) access: &'a Access,
    pub(in crate::fast) constraints: &'a LazyConstraints,
    /// They hold for searches in the query's own direction, by its own objective.
    pub(in crate::fast) vehicle_bounds: Option<&'a VehicleBounds>,
}

/// All that bounds the rest of a journey from some point.
#[derive(Clone, Copy)]
pub(in crate::fast) struct Prospect<'a> {
    pub(super) rows: &'a TiSlice<CoreVertex, LandmarkRow>,
    /// With no vertex, nothing is known of the time left.
    pub(super) vertex: Option<CoreVertex>,
    pub(super) vias: u8,
    /// The fewest vehicles that must yet be taken.
    pub(super) vehicles_to_go: u32,
    pub(super) stance: Stance,
}

/// What one search is to do. Its times are on its own clock.
#[derive(Clone, Copy)]
pub(in crate::fast) struct Parameters<'a, C> {
    pub(in crate::fast) direction: Direction,
    pub(in crate::fast) criteria: C,
    /// No journey starts before this.
    pub(in crate::fast) earliest: Nanos,
    /// No journey that ends after this is of use.
    pub(in crate::fast) latest: Nanos,
    pub(in crate::fast) max_vehicles: Option<u32>,
    /// What a search in the opposite direction has recorded.
    pub(in crate::fast) corridor: Option<&'a Corridor>,
}

impl<C> Parameters<'_, C> {
    /// A search in the query's own direction, with only the query's own limits.
    pub(in crate::fast) fn of_query(context: &QueryContext, criteria: C) -> Self {
        let (direction, latest) = (context.query.direction, context.horizon().nanos());
        Self {
            direction,
            criteria,
            earliest: Nanos::ZERO,
            latest,
            max_vehicles: None,
            corridor: None,
        }
    }
}

pub(in crate::fast) struct Setup<'a, C> {
    pub(super) graph: &'a Graph,
    pub(super) rentals: &'a Rentals,
    pub(super) traveller: &'a Traveller,
    pub(super) context: &'a QueryContext<'a>,
    pub(super) index: &'a Index,
    pub(super) access: &'a Access,
    pub(super) constraints: &'a LazyConstraints,
    pub(super) direction: Direction,
    pub(super) criteria: C,
    pub(in crate::fast) automaton: &'a Automaton,
    pub(super) bounds: Bounds<'a>,
    pub(super) vehicle_bounds: Option<&'a VehicleBounds>,
    /// About how far apart the keys of the search lie.
    pub(super) spread: Nanos,
    /// How far a ride may run ahead of the rest of the search.
    pub(super) look_ahead: Nanos,
    max_vehicles: u32,
    corridor: Option<&'a Corridor>,
    /// The walking network. Its vertices stand for the places in the bounds and in the corridor.
    pub(in crate::fast) on_foot: &'a Hierarchy,
    foot_rows: &'a TiSlice<CoreVertex, LandmarkRow>,
    /// The transfer time belongs before a traveller boards. Going backwards, that is after the search alights.
    pub(super) board_slack: Nanos,
    pub(super) alight_slack: Nanos,
    pub(super) via_count: u8,
    has_exclusions: bool,
}

/// A lower bound on the whole journey, or half an hour if that is longer, scaled by the costs.
fn spread(
    context: &QueryContext,
    bounds: &Bounds,
    access: &Access,
    network: NetworkId,
    on_foot: &Hierarchy,
    direction: Direction,
) -> Nanos {
    let source = context.waypoint_met(direction, 0);
    let entry = || Some(access.entries(source, network, direction)?.all.first()?.vertex);
    let vertex =
        context.stops(source).first().map(|&stop| on_foot.foot_vertex(stop)).or_else(entry);
    let time = vertex
        .map_or(Nanos::ZERO, |it| bounds.time_left(&bounds.table.rows(network)[it], 0))
        .max(Seconds(1800).nanos());
    context.query.traveller.costs.map_or(time, |costs| {
        let penalties = context
            .query
            .template
            .modes()
            .iter()
            .map(|mode| costs.of_leg(mode, time.ceil_seconds()));
        time.max(Nanos(penalties.max().unwrap_or_default().0 / 4))
    })
}

impl<'a, C> Setup<'a, C> {
    pub(super) fn new(inputs: Inputs<'a>, parameters: Parameters<'a, C>) -> Self
    where
        C: Criteria,
    {
        let Inputs { context, index, access, constraints, vehicle_bounds } = inputs;
        let Parameters { direction, criteria, corridor, .. } = parameters;
        let (graph, traveller) = (context.graph, context.query.traveller);
        let (bounds, on_foot) = (
            Bounds::new(context, index, access, direction, criteria.costs_in_key()),
            index.streets(graph, traveller.network(Mode::Walk)),
        );
        let (board_slack, alight_slack) =
            direction.order(rules::boarding_slack(traveller, false).nanos(), Nanos::ZERO);
        let spread = spread(context, &bounds, access, on_foot.id, on_foot.hierarchy, direction);
        Self {
            graph,
            rentals: context.rentals,
            traveller,
            context,
            index,
            access,
            constraints,
            direction,
            criteria,
            automaton: context.query.automaton(direction),
            corridor,
            on_foot: on_foot.hierarchy,
            foot_rows: bounds.table.rows(on_foot.id),
            vehicle_bounds: vehicle_bounds.filter(|_| corridor.is_none()),
            spread,
            look_ahead: Nanos(spread.0 / LOOK_AHEADS_IN_SPREAD),
            max_vehicles: parameters.max_vehicles.unwrap_or(u32::MAX),
            bounds,
            board_slack,
            alight_slack,
            via_count: context.via_count(),
            has_exclusions: traveller.has_exclusions(),
        }
    }

    /// How many product states there are.
    pub(super) fn state_count(&self) -> usize {
        self.automaton.states().len() * (usize::from(self.via_count) + 1)
    }

    /// The number of a product state, which is below [`Self::state_count`].
    #[inline]
    pub(super) fn state_number(&self, state: ProductState) -> usize {
        usize::from(state.template) * (usize::from(self.via_count) + 1) + usize::from(state.vias)
    }

    /// The product state after a street leg, if the template allows that leg.
    #[inline]
    pub(super) fn after(&self, state: ProductState, mode: Mode) -> Option<ProductState> {
        Some(ProductState { template: self.automaton.after(state.template, mode)?, ..state })
    }

    /// The product states from which a traveller in `state` boards.
    #[inline]
    pub(super) fn for_boarding(
        &self,
        state: ProductState,
    ) -> impl Iterator<Item = ProductState> + use<C> {
        self.automaton
            .for_boarding(state.template)
            .map(move |template| ProductState { template, ..state })
    }

    /// The cap on the moving time of a street leg that leads into `state`.
    #[inline]
    pub(super) fn cap(&self, mode: Mode, state: ProductState) -> Nanos {
        self.automaton.cap(self.traveller, self.direction, mode, state.template)
    }

    /// The product state on coming to `stop`, which may be the next via.
    #[inline]
    pub(super) fn passing(&self, mut state: ProductState, stop: PlaceId) -> ProductState {
        while state.vias < self.via_count && self.context.stops(self.ahead(state)).contains(&stop) {
            state.vias += 1;
        }
        state
    }

    /// Whether a journey may end in this product state.
    #[inline]
    pub(in crate::fast) fn may_finish(&self, state: ProductState) -> bool {
        state.vias == self.via_count && self.automaton.accepts(state.template)
    }

    /// The waypoint that was passed last.
    #[inline]
    pub(super) fn behind(&self, state: ProductState) -> WaypointId {
        self.context.waypoint_met(self.direction, state.vias)
    }

    /// The waypoint that comes next.
    #[inline]
    pub(super) fn ahead(&self, state: ProductState) -> WaypointId {
        self.context.waypoint_met(self.direction, state.vias + 1)
    }

    /// The waypoint at which the search finishes.
    #[inline]
    pub(super) fn target(&self) -> WaypointId {
        self.context.waypoint_met(self.direction.opposite(), 0)
    }

    /// The site at which the search starts.
    #[inline]
    pub(super) fn source_site(&self) -> Site {
        Site::source(self.direction)
    }

    /// The site at which the search finishes.
    #[inline]
    pub(super) fn target_site(&self) -> Site {
        Site::target(self.direction)
    }

    /// Whether the search may enter a leg at `site`.
    #[inline]
    pub(super) fn may_enter(&self, mode: Mode, site: Site) -> bool {
        rules::may_enter(self.direction, mode, site)
    }

    /// Whether the search may leave a leg at `site`.
    #[inline]
    pub(super) fn may_leave(&self, mode: Mode, site: Site) -> bool {
        rules::may_leave(self.direction, mode, site)
    }

    /// Whether the search may leave a leg at the waypoint where it finishes. A shared vehicle must
    /// also be allowed at the snap.
    #[inline]
    pub(in crate::fast) fn may_reach_target(&self, mode: Mode, fleet: Option<FleetId>) -> bool {
        match fleet {
            Some(fleet) => self.direction == Direction::Forward && self.rentals.is_free(fleet),
            None => self.may_leave(mode, self.target_site()),
        }
    }

    /// How long a vehicle of the leg that begins or ends at `place` may move, if ranges are in force.
    #[inline]
    pub(super) fn range(&self, place: PlaceId) -> Seconds {
        if self.constraints.ranges {
            self.rentals.range(place, self.traveller)
        } else {
            Seconds::NEVER
        }
    }

    /// The extra time, such as renting, as the search enters a street leg at `site`.
    #[inline]
    pub(super) fn time_to_enter(&self, mode: Mode, site: Site) -> Nanos {
        self.traveller.time_to_enter(self.direction, mode, site).nanos()
    }

    /// The extra time, such as parking, as the search leaves a street leg at `site`.
    #[inline]
    pub(super) fn time_to_leave(&self, mode: Mode, site: Site) -> Nanos {
        self.traveller.time_to_leave(self.direction, mode, site).nanos()
    }

    /// Whether the traveller will get on or off at `stop`.
    #[inline]
    pub(super) fn uses_stop(&self, stop: PlaceId) -> bool {
        !self.has_exclusions || self.traveller.uses_stop(self.graph, stop, Permission::Regular)
    }

    /// Whether the traveller can get between `place` and a leg of `mode`.
    #[inline]
    pub(super) fn reaches_street(&self, mode: Mode, place: PlaceId) -> bool {
        mode == Mode::Walk || self.traveller.reaches_street(self.graph, place)
    }

    /// Whether the traveller will ride a trip, which is looked up only if that matters.
    #[inline]
    pub(super) fn rides(&self, trip: impl Fn() -> TripId) -> bool {
        !self.has_exclusions || self.traveller.rides(self.graph, trip())
    }

    /// Whether the own bike may come along on a trip. Under a template with no own bike, it is
    /// always false, so that labels never differ in it.
    #[inline]
    pub(super) fn takes_bike(&self, trip: impl Fn() -> TripId) -> bool {
        self.automaton.modes().contains(Mode::Bike) && self.traveller.takes_bike(self.graph, trip())
    }

    /// What lies ahead of a traveller at a vertex on foot, or aboard at the stop there.
    #[inline]
    pub(in crate::fast) fn prospect(
        &self,
        vertex: CoreVertex,
        state: ProductState,
        stance: Stance,
    ) -> Prospect<'a> {
        let vehicles_to_go = self.automaton.vehicles_to_go(state.template);
        Prospect {
            rows: self.foot_rows,
            vertex: Some(vertex),
            vias: state.vias,
            vehicles_to_go,
            stance,
        }
    }

    /// The same aboard a ride that the automaton has yet to read, in the state before it.
    #[inline]
    pub(super) fn prospect_of_ride(&self, vertex: CoreVertex, state: ProductState) -> Prospect<'a> {
        let before = self.prospect(vertex, state, Stance::Aboard);
        Prospect { vehicles_to_go: before.vehicles_to_go.saturating_sub(1), ..before }
    }

    /// Whether being at a vertex on foot at `time`, after so many vehicles, is within the corridor, if
    /// there is one.
    #[inline]
    pub(super) fn is_in_corridor(&self, vertex: CoreVertex, time: Nanos, vehicles: u32) -> bool {
        self.corridor.is_none_or(|corridor| {
            corridor.admits(vertex, time, self.max_vehicles.saturating_sub(vehicles))
        })
    }
}

impl<C: Criteria> Setup<'_, C> {
    /// What is sure to be added to the score of a traveller who has `vehicles` still to take.
    #[inline]
    pub(super) fn outlook(&self, vehicles: u32) -> Score {
        let cost = self
            .criteria
            .costs()
            .map_or(Nanos::ZERO, |costs| costs.per_vehicle() * vehicles.into());
        Score { vehicles, cost }
    }
}
