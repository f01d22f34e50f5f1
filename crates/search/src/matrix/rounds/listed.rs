//! Street legs with a cap. A sweep cannot tell how long each of its legs has lasted, so these are
//! listed one by one: from each place to those in its reach, and to the destinations.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use typed_index_collections::TiVec;
use wayweave_core::{Direction, Lists, Mode, Nanos, PlaceId, Seconds, Site, Spot, rules};

use crate::base::Result;
use crate::matrix::request::MatrixQuery;
use crate::matrix::rphast::DestinationId;
use crate::query::Waypoint;
use crate::street::{ChQuery, Snap};

/// Once this many legs between places are kept, further lists are made again each time.
const MAX_KEPT_LEGS: usize = 1 << 25;

/// The other end of a leg, and the whole time that the leg takes.
pub(super) type LegTo<End> = (End, Seconds);

/// The legs of one mode under one cap. Each list is made when it is first needed, and threads share it.
pub(super) struct ListedLegs {
    pub(super) mode: Mode,
    pub(super) cap: Nanos,
    between_places: TiVec<PlaceId, OnceLock<Vec<LegTo<PlaceId>>>>,
    kept: AtomicUsize,
    to_destinations: OnceLock<Result<Lists<PlaceId, LegTo<DestinationId>>>>,
}

impl ListedLegs {
    pub(super) fn new(mode: Mode, cap: Nanos, places: usize) -> Self {
        let between_places = (0..places).map(|_| OnceLock::new()).collect();
        Self {
            mode,
            cap,
            between_places,
            kept: AtomicUsize::new(0),
            to_destinations: OnceLock::new(),
        }
    }

    /// The legs from a place to other places.
    pub(super) fn leaving(
        &self,
        query: &MatrixQuery,
        ch: &mut ChQuery,
        place: PlaceId,
    ) -> Cow<'_, [LegTo<PlaceId>]> {
        if let Some(known) = self.between_places[place].get() {
            return known.into();
        }
        let snap = Snap::of_place(query.graph, place, query.traveller.network(self.mode));
        let legs = self.to_places(query, ch, snap.as_slice(), query.rentals().site(place));
        match self.kept.fetch_add(legs.len(), Ordering::Relaxed) < MAX_KEPT_LEGS {
            true => self.between_places[place].get_or_init(|| legs).into(),
            false => legs.into(),
        }
    }

    /// The legs to places from any of these snaps, which count as the site `from`.
    pub(super) fn to_places(
        &self,
        query: &MatrixQuery,
        ch: &mut ChQuery,
        snaps: &[Snap],
        from: Site,
    ) -> Vec<LegTo<PlaceId>> {
        let legs = self.around(query, ch, snaps, query.direction).into_iter();
        let legs = legs.map(|(place, moving)| (place, query.rentals().site(place), moving));
        let legs = legs.filter(|&(_, site, _)| query.may_leave(self.mode, site));
        legs.map(|(place, site, moving)| (place, query.leg_time(self.mode, moving, [from, site])))
            .collect()
    }

    /// The legs from each place to the destinations.
    pub(super) fn to_destinations(
        &self,
        query: &MatrixQuery,
        ch: &mut ChQuery,
    ) -> Result<&Lists<PlaceId, LegTo<DestinationId>>> {
        let list = || {
            let mut legs = Vec::new();
            for (destination, &point) in (0..).map(DestinationId).zip(query.destinations) {
                query.deadline.check()?;
                let around = self.around(
                    query,
                    ch,
                    &query.snaps(&Waypoint::Point(point), self.mode),
                    query.direction.opposite(),
                );
                let takes = |place, moving| {
                    query.leg_time(
                        self.mode,
                        moving,
                        [query.rentals().site(place), Site::target(query.direction)],
                    )
                };
                legs.extend(
                    around
                        .into_iter()
                        .map(|(place, moving)| (place, (destination, takes(place, moving)))),
                );
            }
            Ok(Lists::group(self.between_places.len(), legs.iter().copied()))
        };
        self.to_destinations.get_or_init(list).as_ref().map_err(|&error| error)
    }

    /// Each place within the cap of these snaps, with its least moving time.
    fn around(
        &self,
        query: &MatrixQuery,
        ch: &mut ChQuery,
        snaps: &[Snap],
        direction: Direction,
    ) -> Vec<(PlaceId, Nanos)> {
        let (MatrixQuery { graph, traveller, .. }, mode) = (*query, self.mode);
        let rentals = query.rentals();
        let (streets, pace, mut found) = (query.streets(mode), traveller.pace(mode), Vec::new());
        for snap in snaps {
            // With no live data, a station has one fleet.
            let fleet = match snap.spot {
                Spot::Place(place) if mode == Mode::SharedBike => {
                    rentals.entered_at(place, direction).first()
                }
                _ => None,
            };
            ch.sweep_core(
                streets,
                snap.position,
                direction,
                pace.reach(self.cap),
                |vertex, weight| {
                    let legs = streets.hierarchy.places[vertex]
                        .iter()
                        .map(|link| (link.place, pace.time(weight, link.gap + snap.gap)));
                    found.extend(legs.filter(|&(place, moving)| {
                        moving <= self.cap
                            && (mode == Mode::Walk || traveller.reaches_street(graph, place))
                            && fleet.is_none_or(|&it| rentals.may_leave(it, place, direction))
                            && !rules::goes_nowhere(mode, snap.spot, Spot::Place(place))
                    }));
                },
            );
        }
        found.sort_unstable();
        found.dedup_by_key(|(place, _)| *place);
        found
    }
}
