//! The rides of one round.

use rustc_hash::FxHashMap;
use typed_index_collections::{TiSlice, TiVec};
use wayweave_core::{Graph, Mode, PatternId, Permission, PlaceId, Seconds, StopPosition};

use super::plan::RoundsPlan;
use super::times::PlaceTimes;
use crate::matrix::flags::Flags;
use crate::matrix::lanes::{Aboard, SecondLanes, Tags};
use crate::matrix::request::MatrixQuery;
use crate::matrix::trail::{Event, Trail};
use crate::template::{State, Symbol};
use crate::transit::{RunId, RunRange, TimetableView};

/// The patterns that are to be scanned.
pub(super) struct DuePatterns {
    is_due: Flags<PatternId>,
    /// At each stop where somebody is now ready sooner, the earliest time of any lane.
    earliest: TiVec<PlaceId, Seconds>,
    stops: Vec<PlaceId>,
}

impl DuePatterns {
    pub(super) fn new(graph: &Graph) -> Self {
        Self {
            is_due: Flags::new(graph.patterns().len()),
            earliest: vec![Seconds::NEVER; graph.places().len()].into(),
            stops: Vec::new(),
        }
    }
}

/// The positions from `first` to `last`.
#[derive(Clone, Copy)]
struct Span {
    first: StopPosition,
    last: StopPosition,
}

/// One run from one position on, in a leg that was boarded in some state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Ride {
    state: State,
    /// Whether every trip of the leg takes the own bike.
    takes_bike: bool,
    pattern: PatternId,
    run: RunId,
    first: StopPosition,
}

pub(super) struct Riding<'a, T> {
    pub(super) trail: &'a mut Trail,
    query: &'a MatrixQuery<'a>,
    plan: &'a RoundsPlan<'a>,
    timetable: TimetableView<'a>,
    due: &'a mut DuePatterns,
    /// Who has stayed seated onto each ride.
    seated: FxHashMap<Ride, Aboard<T>>,
    /// The rides that somebody has newly stayed seated onto, and that have yet to be scanned.
    onward: Vec<(Ride, Aboard<T>)>,
    /// Who can be aboard the run that was scanned last, at each call where some run goes on as another.
    junctions: Vec<(StopPosition, Aboard<T>)>,
    /// Nothing later than this is of use to any departure.
    limit: Seconds,
}

type Alighted<T> = TiSlice<State, PlaceTimes<T>>;

impl<'a, T: Tags> Riding<'a, T> {
    pub(super) fn new(
        query: &'a MatrixQuery,
        plan: &'a RoundsPlan,
        timetable: TimetableView<'a>,
        due: &'a mut DuePatterns,
        trail: &'a mut Trail,
        limit: Seconds,
    ) -> Self {
        let (seated, onward, junctions) = Default::default();
        Self { trail, query, plan, timetable, due, seated, onward, junctions, limit }
    }

    /// Rides the patterns at each stop where somebody in `state` is `ready` sooner, and tells
    /// whether there was any.
    #[inline(always)]
    pub(super) fn ride(
        &mut self,
        state: State,
        ready: &mut PlaceTimes<T>,
        alighted: &mut Alighted<T>,
    ) -> bool {
        self.find_due_patterns(state, ready);
        let (mut at, mut has_ridden) = (PatternId(0), false);
        while let Some(pattern) = self.due.is_due.pop_lowest(at) {
            (at, has_ridden) = (pattern, true);
            let Some(run) = self.first_run(pattern) else { continue };
            for state in self.plan.automaton.for_boarding(state) {
                if let Some(ride) = self.allowed(Ride {
                    state,
                    takes_bike: true,
                    pattern,
                    run,
                    first: StopPosition::FIRST,
                }) {
                    self.ride_pattern(ride, ready, alighted);
                }
            }
        }
        while let Some((ride, aboard)) = self.onward.pop() {
            self.junctions.clear();
            self.scan(ride, self.timetable.terminus(ride.pattern), aboard, None, alighted);
            self.stay_seated(ride);
        }
        self.due.stops.drain(..).for_each(|stop| self.due.earliest[stop] = Seconds::NEVER);
        has_ridden
    }

    #[inline(always)]
    fn find_due_patterns(&mut self, state: State, ready: &mut PlaceTimes<T>) {
        let (modes, mut at) = (self.plan.automaton.modes_from(state), PlaceId(0));
        while let Some(place) = ready.pop_new(at) {
            at = place;
            let stop = self.plan.transfers.bays.stops[place];
            self.due.earliest[stop] = self.due.earliest[stop].min(ready.times[place].min());
            self.due.stops.push(stop);
            for boarding in self.timetable.boardings_at(stop) {
                self.due.is_due.add_if(boarding.pattern, modes.contains(boarding.mode));
            }
        }
    }

    /// The earliest run of a pattern that somebody can newly catch.
    #[inline(always)]
    fn first_run(&mut self, pattern: PatternId) -> Option<RunId> {
        let all = self.timetable.runs(pattern);
        let (mut first, mut before) = (all.end, self.timetable.times(all.iter().next_back()?));
        for (position, call) in (0..).map(StopPosition).zip(self.timetable.stops(pattern)) {
            let earliest = self.due.earliest[call.stop];
            if call.may_board && before.departure(position) >= earliest {
                first = self.timetable.first_leaving(
                    RunRange { end: first, ..all },
                    position,
                    earliest,
                );
                let Some(run) = (RunRange { end: first, ..all }).iter().next_back() else { break };
                before = self.timetable.times(run);
            }
        }
        (first < all.end).then_some(first)
    }

    /// The ride as the traveller takes it, if they may.
    #[inline(always)]
    fn allowed(&self, ride: Ride) -> Option<Ride> {
        let (MatrixQuery { graph, traveller, .. }, automaton) = (*self.query, self.plan.automaton);
        let trip = graph.pattern(ride.pattern).trip;
        let takes_bike = ride.takes_bike
            && automaton.modes().contains(Mode::Bike)
            && traveller.takes_bike(graph, trip);
        let is_ridden = !traveller.has_exclusions() || traveller.rides(graph, trip);
        Some(Ride { takes_bike, ..ride }).filter(|it| is_ridden && self.state_after(it).is_some())
    }

    #[inline(always)]
    fn state_after(&self, ride: &Ride) -> Option<State> {
        self.plan.automaton.next(
            ride.state,
            Symbol::new(self.query.graph.pattern(ride.pattern).mode, ride.takes_bike),
        )
    }

    /// Rides runs from that of `first` on, until nobody is left at a stop who could gain by a later one.
    #[inline(always)]
    fn ride_pattern(&mut self, first: Ride, ready: &PlaceTimes<T>, alighted: &mut Alighted<T>) {
        let mut span =
            Some(Span { first: StopPosition::FIRST, last: self.timetable.terminus(first.pattern) });
        self.junctions.clear();
        for run in (RunRange { first: first.run, ..self.timetable.runs(first.pattern) }).iter() {
            if self.leaves_too_late(run) || (span.is_none() && self.junctions.is_empty()) {
                return;
            }
            if let Some(Span { first: from, last }) = span {
                span = self.scan(
                    Ride { run, first: from, ..first },
                    last,
                    Aboard::NOBODY,
                    Some(ready),
                    alighted,
                );
            }
            let times = self.timetable.times(run);
            for (_, aboard) in &mut self.junctions {
                self.trail.board_later(&mut aboard.0, |position| times.departure(position));
            }
            self.stay_seated(Ride { run, ..first });
        }
    }

    #[inline(always)]
    fn leaves_too_late(&self, run: RunId) -> bool {
        self.timetable.times(run).departure(StopPosition::FIRST) > self.limit
    }

    /// Scans the calls of a ride up to `last`. Those who are `ready` get on along the way. It gives the
    /// calls over which any of them was left behind, since only there is a later run of use.
    #[inline(always)]
    fn scan(
        &mut self,
        ride: Ride,
        last: StopPosition,
        mut aboard: Aboard<T>,
        ready: Option<&PlaceTimes<T>>,
        alighted: &mut Alighted<T>,
    ) -> Option<Span> {
        let (MatrixQuery { graph, traveller, .. }, bays) = (*self.query, &self.plan.transfers.bays);
        let alighted = &mut alighted[self.state_after(&ride)?];
        let (times, has_exclusions, has_bays) = (
            self.timetable.times(ride.run),
            traveller.has_exclusions(),
            bays.is_used_by[ride.pattern],
        );
        let (mut waiting, mut is_anybody_left, mut span) = (SecondLanes::UNREACHED, false, None);
        let mode = graph.pattern(ride.pattern).mode;
        let calls = &self.timetable.stops(ride.pattern)[ride.first.index()..=last.index()];
        for (position, call) in (ride.first.0..).map(StopPosition).zip(calls) {
            if times.arrival(position) > self.limit {
                break;
            }
            if is_anybody_left {
                span.get_or_insert(Span { first: StopPosition(position.0 - 1), last }).last =
                    position;
            }
            if call.has_in_seat_links {
                self.note_junction(position, aboard);
            }
            if has_exclusions && !traveller.uses_stop(graph, call.stop, Permission::Regular) {
                continue;
            }
            let bay = if has_bays { bays.get(call.stop, ride.pattern) } else { None };
            if call.may_alight {
                alighted.relax(call.stop, &aboard.0, times.arrival(position));
                if let Some(bay) = bay {
                    alighted.relax(bay, &aboard.0, times.arrival(position));
                }
            }
            if let Some(ready) = ready.filter(|_| call.may_board) {
                let mut earliest = ready.times[call.stop];
                if let Some(bay) = bay {
                    earliest.relax(&ready.times[bay], Seconds::ZERO);
                }
                let leaves = times.departure(position);
                let pick_up = aboard.pick_up(
                    &earliest,
                    leaves,
                    &self.trail.next_tags(),
                    &mut waiting,
                    self.limit,
                );
                is_anybody_left = pick_up.is_anybody_left;
                if pick_up.has_anybody_boarded {
                    self.trail.push(Event::Ride { mode, position, leaves }, &earliest);
                }
            }
        }
        span
    }

    /// Whoever can be aboard one run of a pattern can be aboard each later one.
    #[inline(always)]
    fn note_junction(&mut self, position: StopPosition, aboard: Aboard<T>) {
        match self.junctions.iter_mut().find(|(known, _)| *known == position) {
            Some((_, known)) => _ = known.0.relax(&aboard.0, Seconds::ZERO),
            None => self.junctions.push((position, aboard)),
        }
    }

    /// Lets those who were aboard in the last scan stay seated onto the trips that `ride` goes on as.
    #[inline(always)]
    fn stay_seated(&mut self, ride: Ride) {
        for nth in 0..self.junctions.len() {
            let (position, aboard) = self.junctions[nth];
            for link in self.timetable.in_seat_links(ride.run, position) {
                let run = self
                    .timetable
                    .stay_seated(ride.run, link)
                    .filter(|&run| !self.leaves_too_late(run));
                let onward = run.and_then(|run| {
                    self.allowed(Ride {
                        pattern: link.pattern,
                        run,
                        first: link.joins.next(),
                        ..ride
                    })
                });
                let Some(onward) = onward else { continue };
                let known = self.seated.entry(onward).or_insert(Aboard::NOBODY);
                if known.0.relax(&aboard.0, Seconds::ZERO) {
                    self.onward.push((onward, *known));
                }
            }
        }
    }
}
