//! The rounds of one batch. Their times count from the batch's earliest departure.

use typed_index_collections::{TiSlice, TiVec};
use wayweave_core::{Mode, ModeSet, Nanos, PlaceId, Seconds, Site, Time, rules};

use super::plan::{RoundsPlan, StreetLayer, StreetLayerId};
use super::riding::{DuePatterns, Riding};
use super::swept::SweptLegs;
use super::times::PlaceTimes;
use super::transfers::ListedChange;
use crate::base::Result;
use crate::matrix::egress::{Descent, Egress};
use crate::matrix::lanes::{NanoLanes, SecondLanes, Tags};
use crate::matrix::request::MatrixQuery;
use crate::matrix::rphast::Arrivals;
use crate::matrix::trail::{Event, Trail};
use crate::query::Waypoint;
use crate::rental::Rentals;
use crate::street::{ChQuery, CoreVertex};
use crate::template::State;
use crate::transit::{RunTable, TimetableView};

/// The legs of one street layer so far. Each part is empty where the plan has no use for it.
struct Legs<T> {
    swept: SweptLegs<T>,
    /// Those of the swept walks that begin at no source of a bound change.
    unbound: SweptLegs<T>,
    /// When listed legs begin at each place, if they may end the journey.
    began: PlaceTimes<T>,
}

/// The earliest times at places, in each state of the automaton.
struct AtPlaces<T> {
    alighted: TiVec<State, PlaceTimes<T>>,
    /// The end of a street leg, where another may follow.
    arrived: TiVec<State, PlaceTimes<T>>,
    /// The earliest departure that may be boarded.
    ready: TiVec<State, PlaceTimes<T>>,
}

/// What rounds keep from one batch to the next.
pub(in crate::matrix) struct RoundsMemory<T> {
    at: AtPlaces<T>,
    legs: TiVec<StreetLayerId, Legs<T>>,
    due: DuePatterns,
    runs: RunTable,
    /// The time of all that has not been reached.
    ceiling: Seconds,
}

impl<T: Tags> RoundsMemory<T> {
    fn new(query: &MatrixQuery, plan: &RoundsPlan, ceiling: Seconds) -> Self {
        let automaton = plan.automaton;
        let times = |is_used: bool| {
            PlaceTimes::new(if is_used { plan.transfers.bays.stops.len() } else { 0 }, ceiling)
        };
        let for_each_state = |is_used: &dyn Fn(State) -> bool| {
            automaton.states().map(|state| times(is_used(state))).collect()
        };
        let moves = || automaton.states().flat_map(|state| automaton.moves(state));
        let at = AtPlaces {
            alighted: for_each_state(&|state| {
                moves().any(|(symbol, next)| next == state && symbol.mode().is_scheduled())
            }),
            arrived: for_each_state(&|state| {
                plan.streets.iter().any(|it| it.state == state && it.may_go_on)
            }),
            ready: for_each_state(&|state| automaton.modes_from(state).meets(ModeSet::SCHEDULED)),
        };
        let legs = plan.streets.iter().map(|layer| {
            let vertices = if layer.listed.is_none() {
                query.streets(layer.mode).hierarchy.core_len()
            } else {
                0
            };
            Legs {
                swept: SweptLegs::new(query.direction, vertices, ceiling),
                unbound: SweptLegs::new(
                    query.direction,
                    if plan.is_bound(layer) { vertices } else { 0 },
                    ceiling,
                ),
                began: times(layer.listed.is_some() && layer.may_finish),
            }
        });
        Self {
            at,
            legs: legs.collect(),
            due: DuePatterns::new(query.graph),
            runs: RunTable::default(),
            ceiling,
        }
    }

    fn reset(&mut self) {
        let AtPlaces { alighted, arrived, ready } = &mut self.at;
        [alighted, arrived, ready].into_iter().flatten().for_each(PlaceTimes::reset);
        for Legs { swept, unbound, began } in &mut self.legs {
            swept.reset();
            unbound.reset();
            began.reset();
        }
    }
}

pub(in crate::matrix) struct Rounds<'a, T> {
    query: &'a MatrixQuery<'a>,
    plan: &'a RoundsPlan<'a>,
    rentals: &'a Rentals,
    ch: &'a mut ChQuery,
    at: &'a mut AtPlaces<T>,
    legs: &'a mut TiSlice<StreetLayerId, Legs<T>>,
    riding: Riding<'a, T>,
    /// The time needed between a street leg and a ride, and between a ride and a street leg.
    slack: Seconds,
    alight_slack: Seconds,
}

impl<'a, T: Tags> Rounds<'a, T> {
    /// Rounds for departures from `zero` to `spread` after it.
    pub(in crate::matrix) fn new(
        query: &'a MatrixQuery,
        plan: &'a RoundsPlan,
        memory: &'a mut Option<RoundsMemory<T>>,
        ch: &'a mut ChQuery,
        trail: &'a mut Trail,
        zero: Time,
        spread: Seconds,
    ) -> Self {
        let limit = spread + query.traveller.horizon();
        memory.take_if(|it| it.ceiling <= limit);
        let memory =
            memory.get_or_insert_with(|| RoundsMemory::new(query, plan, limit + Seconds::ONE));
        memory.reset();
        let RoundsMemory { at, legs, due, runs, .. } = memory;
        let directed = query.index.timetable(query.graph, query.traveller, query.direction);
        let (slack, alight_slack) = query.slacks();
        let riding = Riding::new(
            query,
            plan,
            TimetableView::new(query.graph, directed, runs, zero, limit),
            due,
            trail,
            limit,
        );
        Self { query, plan, rentals: query.rentals(), ch, at, legs, riding, slack, alight_slack }
    }

    /// Begins the journeys from one origin, in the lanes that have a time in `starts`.
    pub(in crate::matrix) fn set_off(&mut self, origin: &Waypoint, starts: &SecondLanes<T>) {
        let (query, plan) = (self.query, self.plan);
        let states = [Some(State::START), plan.automaton.after(State::START, Mode::Walk)]
            .into_iter()
            .flatten();
        for state in states.filter(|&it| plan.automaton.modes_from(it).meets(ModeSet::SCHEDULED)) {
            for &stop in origin.stops() {
                let walk = (state != State::START).then_some(Seconds::ZERO);
                let ready = self.riding.trail.record(Event::Change { walk }, starts);
                self.at.ready[state].relax(
                    stop,
                    &ready,
                    rules::boarding_slack(query.traveller, true),
                );
            }
        }
        for &id in plan.automaton.starts().flat_map(|start| &plan.next_legs[start]) {
            let layer @ StreetLayer { mode, .. } = plan.streets[id];
            let source = Site::source(query.direction);
            let starts =
                &self.riding.trail.record(Event::Street { mode, delay: Seconds::ZERO }, starts);
            let snaps =
                if query.may_enter(mode, source) { query.snaps(origin, mode) } else { Vec::new() };
            if let Some(list) = layer.listed {
                for (place, takes) in plan.lists[list].to_places(query, self.ch, &snaps, source) {
                    self.at.end_leg(&layer, place, starts, takes, Some(self.slack));
                }
                continue;
            }
            let (pace, wait) = (
                query.traveller.pace(mode),
                query.traveller.time_to_enter(query.direction, mode, source).nanos(),
            );
            for snap in snaps {
                for (vertex, weight) in
                    self.ch.core_entries(query.streets(mode), snap.position, query.direction)
                {
                    self.legs[id].start(
                        vertex,
                        &starts.nanos(),
                        wait + pace.time(weight, snap.gap),
                        plan.is_bound(&layer),
                    );
                }
            }
        }
    }

    /// Runs rounds until nothing improves, with the widest vectors that the processor has.
    pub(in crate::matrix) fn run(&mut self) -> Result<()> {
        pulp::Arch::new().dispatch(self)
    }

    /// Hands the last legs in one mode over: swept ones to its descent, and listed ones straight
    /// to the destinations.
    pub(in crate::matrix) fn finish(
        &mut self,
        egress: &Egress,
        descent: &mut Descent<T>,
        arrivals: &mut Arrivals<T>,
        starts: &NanoLanes,
    ) -> Result<()> {
        let layers = self.plan.streets.iter().zip(self.legs.iter());
        for (layer, legs) in layers.filter(|(it, _)| it.may_finish && it.mode == egress.mode) {
            let Some(list) = layer.listed else {
                legs.swept.reached.iter().for_each(|vertex| {
                    egress.add_leg(descent, vertex, &legs.swept.times[vertex].since(starts))
                });
                continue;
            };
            let lists = self.plan.lists[list].to_destinations(self.query, self.ch)?;
            for place in legs.began.new_places() {
                let began = legs.began.times[place].nanos().since(starts);
                let left = self.query.traveller.horizon().nanos().0 as f64 - began.min();
                for &(destination, takes) in
                    lists[place].iter().filter(|it| it.1.nanos().0 as f64 <= left)
                {
                    arrivals.entry(destination).relax(&began, takes.nanos().0 as f64);
                }
            }
        }
        Ok(())
    }

    /// Goes on from each new alighting: boards again at the same stop, or begins a street leg.
    #[inline(always)]
    fn leave_rides(&mut self, state: State) {
        let (plan, mut at) = (self.plan, PlaceId(0));
        let may_ride = |state: &State| plan.automaton.modes_from(*state).meets(ModeSet::SCHEDULED);
        let changes = [
            (Some(state), &plan.transfers.in_place, false),
            (plan.automaton.after(state, Mode::Walk), &plan.transfers.by_walk, true),
        ]
        .map(|(state, changes, is_walk)| Some((state.filter(may_ride)?, changes, is_walk)));
        while let Some(stop) = self.at.alighted[state].pop_new(at) {
            at = stop;
            let times = self.at.alighted[state].times[stop];
            for &(state, changes, is_walk) in changes.iter().flatten() {
                for ListedChange { to, time } in &changes[stop] {
                    if self.at.ready[state].relax(
                        *to,
                        &times.tagged(self.riding.trail.next_tags()),
                        time.takes,
                    ) {
                        self.riding
                            .trail
                            .push(Event::Change { walk: is_walk.then_some(time.walk) }, &times);
                    }
                }
            }
            if let Some(bound) = plan.transfers.bound.get(stop) {
                self.begin_legs(state, stop, &times, self.alight_slack, bound.is_source);
            }
        }
    }

    /// Begins a street leg at the end of each new one, and tells whether there was any.
    #[inline(always)]
    fn leave_streets(&mut self, state: State) -> bool {
        let mut last = None;
        while let Some(place) = self.at.arrived[state].pop_new(last.unwrap_or_default()) {
            last = Some(place);
            let times = self.at.arrived[state].times[place];
            self.begin_legs(state, place, &times, Seconds::ZERO, false);
        }
        last.is_some()
    }

    /// Begins each street leg that may follow, `delay` after `times`. The place may be the source of bound changes.
    #[inline(always)]
    fn begin_legs(
        &mut self,
        state: State,
        place: PlaceId,
        times: &SecondLanes<T>,
        delay: Seconds,
        is_source: bool,
    ) {
        let (plan, MatrixQuery { graph, traveller, direction, .. }) = (self.plan, *self.query);
        for &id in &plan.next_legs[state] {
            let layer @ &StreetLayer { mode, .. } = &plan.streets[id];
            let site = self.rentals.site(place);
            if mode != Mode::Walk
                && !(self.query.may_enter(mode, site) && traveller.reaches_street(graph, place))
            {
                continue;
            }
            let times = &self.riding.trail.record(Event::Street { mode, delay }, times);
            let Some(list) = layer.listed else {
                let (nanos, wait) = (
                    times.nanos(),
                    (delay + traveller.time_to_enter(direction, mode, site)).nanos(),
                );
                for link in &self.query.streets(mode).hierarchy.street_links[place] {
                    self.legs[id].start(
                        link.vertex,
                        &nanos,
                        wait + layer.pace.across(link.gap),
                        plan.is_bound(layer) && !is_source,
                    );
                }
                continue;
            };
            if layer.may_finish {
                self.legs[id].began.relax(place, times, delay);
            }
            if layer.may_ride || layer.may_go_on {
                let is_bound = is_source && mode == Mode::Walk;
                for &(to, takes) in plan.lists[list].leaving(self.query, self.ch, place).iter() {
                    let is_in_table = is_bound && plan.transfers.bound[to].is_target;
                    self.at.end_leg(
                        layer,
                        to,
                        times,
                        delay + takes,
                        (!is_in_table).then_some(self.slack),
                    );
                }
            }
        }
    }

    /// Spreads the legs that have been started. The target of a bound change is boarded only after
    /// unbound walks, since the table has the others.
    #[inline(always)]
    fn sweep(&mut self, id: StreetLayerId) {
        let (layer, MatrixQuery { graph, traveller, direction, .. }) =
            (&self.plan.streets[id], *self.query);
        let (StreetLayer { mode, pace, .. }, transfers) = (*layer, &self.plan.transfers);
        let (hierarchy, Legs { swept, unbound, .. }) =
            (self.query.streets(mode).hierarchy, &mut self.legs[id]);
        let is_bound = self.plan.is_bound(layer);
        for (legs, down, is_for_targets) in
            [(swept, &hierarchy.down, false), (unbound, &transfers.to_targets, true)]
        {
            legs.sweep_up(hierarchy, pace);
            let mut at = CoreVertex::new(hierarchy.core_len());
            while let Some(vertex) = legs.step_down(at, down, pace) {
                at = vertex;
                for link in &hierarchy.places[vertex] {
                    let site = self.rentals.site(link.place);
                    if mode == Mode::Walk
                        || self.query.may_leave(mode, site)
                            && traveller.reaches_street(graph, link.place)
                    {
                        let may_board =
                            (is_bound && transfers.bound[link.place].is_target) == is_for_targets;
                        let times = legs.times[vertex].ceil_seconds(pace.across(link.gap));
                        self.at.end_leg(
                            layer,
                            link.place,
                            &times,
                            traveller.time_to_leave(direction, mode, site),
                            may_board.then_some(self.slack),
                        );
                    }
                }
            }
        }
    }
}

impl<T: Tags> Legs<T> {
    #[inline(always)]
    fn start(
        &mut self,
        vertex: CoreVertex,
        times: &NanoLanes<T>,
        later: Nanos,
        is_also_unbound: bool,
    ) {
        self.swept.start(vertex, times, later.0 as f64);
        if is_also_unbound {
            self.unbound.start(vertex, times, later.0 as f64);
        }
    }
}

impl<T: Tags> AtPlaces<T> {
    /// Ends street legs at a place, `later` after `times`. With no `slack`, nothing may be boarded there.
    #[inline(always)]
    fn end_leg(
        &mut self,
        layer: &StreetLayer,
        place: PlaceId,
        times: &SecondLanes<T>,
        later: Seconds,
        slack: Option<Seconds>,
    ) {
        if let Some(slack) = slack.filter(|_| layer.may_ride) {
            self.ready[layer.state].relax(place, times, later + slack);
        }
        if layer.may_go_on {
            self.arrived[layer.state].relax(place, times, later);
        }
    }
}

/// The rounds are compiled once for each width of vector. That is why all that they call is inlined.
impl<T: Tags> pulp::WithSimd for &mut Rounds<'_, T> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Result<()> {
        let (states, mut goes_on) = (self.plan.automaton.states(), true);
        while std::mem::take(&mut goes_on) {
            self.query.deadline.check()?;
            for id in self.plan.streets.keys() {
                self.sweep(id);
                // Rides wait for all street legs, or they would be scanned again for each.
                goes_on |= self.leave_streets(self.plan.streets[id].state);
            }
            if goes_on {
                continue;
            }
            for state in states.clone() {
                goes_on |=
                    self.riding.ride(state, &mut self.at.ready[state], &mut self.at.alighted);
            }
            for state in states.clone() {
                self.leave_rides(state);
            }
        }
        Ok(())
    }
}
