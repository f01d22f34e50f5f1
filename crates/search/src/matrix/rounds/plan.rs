//! Whether rounds can answer a query, and how they find each of its street legs.

use typed_index_collections::TiVec;
use wayweave_core::{Mode, ModeSet, Nanos, Pace, Seconds, Site, ids};

use super::listed::ListedLegs;
use super::transfers::TransferTable;
use crate::base::Result;
use crate::matrix::request::{Departure, MatrixQuery};
use crate::template::{Automaton, State, Symbol};

/// Each state has its own times for all places, so with more the memory would grow too large.
const MAX_STATES: usize = 24;
/// The longest time between the departures of a batch.
const MAX_SPREAD: Seconds = Seconds(2 * 86_400);
/// Making the lists of capped legs pays only for batches of at least so many departures.
const MIN_DEPARTURES_FOR_LISTS: usize = 4;

ids! {
    /// A [`StreetLayer`] of a plan.
    pub(super) StreetLayerId;
}

/// The street legs in one mode that lead into one state of the automaton.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StreetLayer {
    pub(super) mode: Mode,
    pub(super) state: State,
    pub(super) pace: Pace,
    /// Which of the plan's lists has these legs, if they have a cap.
    pub(super) listed: Option<usize>,
    pub(super) may_ride: bool,
    /// Whether another street leg may follow.
    pub(super) may_go_on: bool,
    /// Whether the leg may end the journey at a destination.
    pub(super) may_finish: bool,
}

pub(in crate::matrix) struct RoundsPlan<'a> {
    pub(super) automaton: &'a Automaton,
    pub(super) transfers: TransferTable,
    pub(super) streets: TiVec<StreetLayerId, StreetLayer>,
    /// The street legs that may begin in each state.
    pub(super) next_legs: TiVec<State, Vec<StreetLayerId>>,
    pub(super) lists: Vec<ListedLegs>,
}

impl<'a> RoundsPlan<'a> {
    /// The plan for a query, if rounds give its exact answer.
    pub(in crate::matrix) fn new(query: &MatrixQuery<'a>) -> Result<Option<Self>> {
        let automaton = query.template.automaton_for(query.traveller, query.direction);
        if !automaton.modes().meets(ModeSet::SCHEDULED)
            || query.traveller.costs.is_some()
            || query.rentals().is_live
            || automaton.states().len() > MAX_STATES
        {
            return Ok(None);
        }
        let Some(transfers) = TransferTable::new(query)? else { return Ok(None) };
        let mut plan = Self {
            automaton,
            transfers,
            streets: TiVec::new(),
            next_legs: TiVec::new(),
            lists: Vec::new(),
        };
        for state in automaton.states() {
            let legs = ModeSet::STREET
                .iter()
                .filter_map(|mode| Some((mode, automaton.after(state, mode)?)));
            let layers = legs.map(|(mode, next)| plan.layer(query, mode, next)).collect();
            plan.next_legs.push(layers);
        }
        let is_exact = |state: State| {
            plan.next_legs[state]
                .iter()
                .all(|&layer| plan.is_exact(query, state, plan.streets[layer]))
        };
        let follows_a_leg = |&state: &State| {
            automaton.states().any(|before| automaton.moves(before).any(|(_, next)| next == state))
        };
        Ok(automaton.states().filter(follows_a_leg).all(is_exact).then_some(plan))
    }

    /// Whether to use rounds for this batch.
    pub(in crate::matrix) fn serves(&self, batch: &[Departure]) -> bool {
        // A vehicle must not bring a traveller back to the stop that is their origin.
        let has_vehicles = self.automaton.modes().iter().any(Mode::is_street_vehicle);
        let times = batch.iter().map(|departure| departure.time);
        let ends = times.clone().min().zip(times.max());
        ends.is_some_and(|(first, last)| Seconds::between(first, last) <= MAX_SPREAD)
            && (self.lists.is_empty() || batch.len() >= MIN_DEPARTURES_FOR_LISTS)
            && (!has_vehicles || batch.iter().all(|it| it.origin.stops().is_empty()))
    }

    /// Whether transfer rules bind some of the changes that a layer's legs make.
    #[inline(always)]
    pub(super) fn is_bound(&self, layer: &StreetLayer) -> bool {
        self.transfers.has_bound_changes && layer.mode == Mode::Walk
    }

    fn layer(&mut self, query: &MatrixQuery, mode: Mode, state: State) -> StreetLayerId {
        let cap = self.automaton.cap(query.traveller, query.direction, mode, state);
        let listed = (cap < query.traveller.horizon().nanos()).then(|| self.list(query, mode, cap));
        let modes = self.automaton.modes_from(state);
        let may_finish =
            self.automaton.accepts(state) && query.may_leave(mode, Site::target(query.direction));
        let layer = StreetLayer {
            mode,
            state,
            pace: query.traveller.pace(mode),
            listed,
            may_ride: modes.meets(ModeSet::SCHEDULED),
            may_go_on: modes.meets(ModeSet::STREET),
            may_finish,
        };
        self.streets
            .position(|known| *known == layer)
            .unwrap_or_else(|| self.streets.push_and_get_key(layer))
    }

    fn list(&mut self, query: &MatrixQuery, mode: Mode, cap: Nanos) -> usize {
        self.lists.iter().position(|it| (it.mode, it.cap) == (mode, cap)).unwrap_or_else(|| {
            self.lists.push(ListedLegs::new(mode, cap, query.graph.places().len()));
            self.lists.len() - 1
        })
    }

    /// Whether rounds are exact for the legs of `layer` that begin at a place in `state`.
    ///
    /// A sweep forgets where each leg began. It so lets a shared bike change its system, and any
    /// vehicle end its leg where it began. The latter does no harm if the same journey without that
    /// leg is always allowed too.
    fn is_exact(&self, query: &MatrixQuery, state: State, layer: StreetLayer) -> bool {
        let automaton = self.automaton;
        if layer.mode == Mode::Walk || layer.listed.is_some() || automaton.is_terminal(layer.state)
        {
            return true;
        }
        let mut moves = automaton.states().flat_map(|before| automaton.moves(before));
        let follows_walk = moves.all(|(symbol, next)| next != state || symbol.mode() == Mode::Walk);
        let has_no_need_of_it = |(symbol, next): (Symbol, State)| {
            // Two walks with nothing between them become one.
            let without = if follows_walk && symbol.mode() == Mode::Walk {
                Some(state)
            } else {
                automaton.next(state, symbol)
            };
            without.is_some_and(|it| automaton.allows_all_of(it, next))
        };
        let traveller = query.traveller;
        [traveller.max_walk, traveller.max_access, traveller.max_egress] == [None; 3]
            && !self.transfers.has_bound_changes
            && (layer.mode != Mode::SharedBike || query.graph.model().bike_systems.len() <= 1)
            && automaton.moves(layer.state).all(has_no_need_of_it)
    }
}
