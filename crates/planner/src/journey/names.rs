//! Places, routes and trips as a traveller is told of them, in the language asked for.

use wayweave_core::{
    self as core, Graph, PlaceId, Spot, StopPosition, TextField, TripId, TripStart,
};
use wayweave_geocode::fold;
use wayweave_live::Run;

use super::geometry;
use super::types::{Place, PlaceKind, Route, Trip};
use crate::region::Language;
use crate::support::text::stated;

/// Words that many platforms and stations have in their names, and that so tell nobody which one is meant.
const COMMON_WORDS: &[&str] =
    &["bahnhof", "estacao", "estacion", "gare", "station", "stazione", "terminal"];

#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) language: &'a Language,
}

impl Names<'_> {
    pub(crate) fn place(self, spot: Spot) -> Place {
        let (graph, coord) = (self.graph, geometry::coord(self.graph, spot));
        let id = match spot {
            Spot::Point(_) => None,
            Spot::Place(place) => Some(place),
        };
        let place = id.map(|id| graph.place(id));
        let (stop, zone) = (place.and_then(core::Place::stop), graph.zone_at(spot).1);
        Place {
            kind: place.map_or(PlaceKind::Point, |place| match place.kind {
                core::PlaceKind::Stop(_) => PlaceKind::Stop,
                core::PlaceKind::BikeStation(_) => PlaceKind::BikeStation,
                core::PlaceKind::ParkRide => PlaceKind::ParkRide,
            }),
            id: place.map(|place| place.id.clone()),
            feed: stop.map(|stop| graph.timetable().feeds[stop.feed.index()].name.clone()),
            name: id.map(|id| self.name(id)),
            station: id.and_then(|id| self.station(id)),
            code: stop.and_then(|stop| stated(&stop.code)),
            timezone: (zone != graph.model().timezone).then(|| zone.to_owned()),
            platform: stop.and_then(|stop| stated(&stop.platform)),
            scheduled_platform: None,
            lat: coord.lat(),
            lon: coord.lon(),
        }
    }

    /// A stop's name. A platform that is named like its station shares the station's translations.
    fn name(self, id: PlaceId) -> String {
        let place = self.graph.place(id);
        let Some(stop) = place.stop() else { return place.name.clone() };
        let text =
            |id| self.language.text(self.graph, (stop.feed, TextField::StopName), id, &place.name);
        let station = stop.station.map(|station| &self.graph.model().stations[station.index()]);
        match (text(&place.id), station) {
            (own, Some(station)) if own == station.name => text(&station.id),
            (own, _) => own,
        }
    }

    /// The name of a stop's station, unless the stop's own name tells it.
    fn station(self, id: PlaceId) -> Option<String> {
        let place = self.graph.place(id);
        let station = &self.graph.model().stations[place.stop()?.station?.index()];
        let field = (station.feed, TextField::StopName);
        (!tells(&place.name, &station.name))
            .then(|| self.language.text(self.graph, field, &station.id, &station.name))
    }

    /// The name of a stop's station, or the stop's own where that tells it or there is no station.
    pub(crate) fn station_or_stop(self, id: PlaceId) -> String {
        self.station(id).unwrap_or_else(|| self.name(id))
    }

    pub(crate) fn route(self, trip: TripId) -> Route {
        let route = self.graph.timetable().route_of(trip);
        let text =
            |field, id, original| self.language.text(self.graph, (route.feed, field), id, original);
        let hexadecimal = |[red, green, blue]: [u8; 3]| format!("{red:02X}{green:02X}{blue:02X}");
        Route {
            id: route.id.clone(),
            short_name: text(TextField::RouteShortName, &route.id, &route.short_name),
            long_name: text(TextField::RouteLongName, &route.id, &route.long_name),
            color: route.color.map(hexadecimal).unwrap_or_default(),
            text_color: route.text_color.map(hexadecimal),
            agency: text(TextField::AgencyName, &route.agency_id, &route.agency),
        }
    }

    /// The trip as it leaves the call at `position`.
    pub(crate) fn trip(self, Run { departure, day }: Run, position: StopPosition) -> Trip {
        let id = departure.trip;
        let timetable = self.graph.timetable();
        let (trip, feed, sign) =
            (timetable.trip(id), timetable.route_of(id).feed, timetable.headsign(id, position));
        let text = |field, id, original| {
            stated(&self.language.text(self.graph, (feed, field), id, original))
        };
        // A translation that names the trip is of the trip's own headsign, and not of a stop's.
        let record = if sign == trip.headsign { trip.id } else { "" };
        let terminus = || Some(self.station_or_stop(timetable.calls_of(id).last()?.stop));
        Trip {
            id: trip.id.to_owned(),
            headsign: text(TextField::Headsign, record, sign).or_else(terminus).unwrap_or_default(),
            short_name: text(TextField::TripShortName, trip.id, trip.short_name),
            service_date: day.date().to_string(),
            start_time: start_time(self.graph, departure),
        }
    }
}

/// The scheduled start of a departure, if its trip's id does not tell it from the others of its day.
pub(crate) fn start_time(graph: &Graph, departure: TripStart) -> Option<String> {
    let (timetable, live) = (graph.timetable(), graph.timetable().live.get(departure.trip));
    let TripStart { trip, start } = live.and_then(|it| it.scheduled).unwrap_or(departure);
    let is_copy = live.is_some_and(|it| it.scheduled.is_some() && it.rules_of.is_none());
    (is_copy || timetable.trip(trip).departures.len() > 1)
        .then(|| format!("{:02}:{:02}:{:02}", start / 3600, start / 60 % 60, start % 60))
}

/// Whether a platform's name tells its station: it holds the station's name, or a long word of it.
fn tells(platform: &str, station: &str) -> bool {
    if platform == station {
        return true;
    }
    let (platform, station) = (fold(platform), fold(station));
    let is_distinctive = |word: &&str| word.chars().count() >= 4 && !COMMON_WORDS.contains(word);
    let mut words = station.split(' ').filter(is_distinctive);
    platform.contains(&station) || words.any(|word| platform.split(' ').any(|own| own == word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_platform_tells_its_station_by_a_word_of_its_own() {
        assert!(
            tells("Alder Cross (Bay 2)", "Alder Cross Station")
                && tells("Ulm Hbf Gleis 1", "Ulm Hbf")
        );
        assert!(!tells("Platform 1", "Alder Cross") && !tells("Station Bay A", "Alder Station"));
    }
}
