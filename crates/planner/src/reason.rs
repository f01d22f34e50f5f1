//! Why a query has no journey, and what to try.
//!
//! Some causes are plain from the query and the graph. The others are found by searching again
//! with one thing changed.

use wayweave_core::{Coord, Mode, ModeSet, Site, Traveller, rules};
use wayweave_search::{GaveUp, Goal, Itinerary, Query, Searcher, Waypoint};

use crate::calendar::try_day;
use crate::text::{distance, duration, listed, printable};
use crate::{Planner, Profile, When};

/// A query that found nothing.
pub(crate) struct Failure<'a> {
    pub(crate) planner: &'a Planner,
    pub(crate) profile: &'a Profile,
    pub(crate) query: Query<'a>,
    pub(crate) when: When,
}

/// An option that can rule a journey out: its flag, how to lift it, and what to advise.
type Limit = (&'static str, fn(&mut Traveller), &'static str);

const LIMITS: [Limit; 7] = [
    ("--max-walk", |traveller| traveller.max_walk = None, "raise it"),
    ("--max-bike", |traveller| traveller.max_bike = None, "raise it"),
    ("--max-drive", |traveller| traveller.max_drive = None, "raise it"),
    ("--avoid-route", |traveller| traveller.avoid_routes.clear(), "avoid fewer routes"),
    ("--avoid-stop", |traveller| traveller.avoid_stops.clear(), "avoid fewer stops"),
    ("--wheelchair", |traveller| traveller.wheelchair = false, "try a place nearby, or a taxi"),
    (
        "--max-duration",
        |traveller| traveller.max_duration = traveller.max_duration.max(WEEK_S),
        "raise it",
    ),
];
const WEEK_S: u32 = 7 * 86_400;

impl Failure<'_> {
    /// The cause, as far as it is plain without a search.
    pub(crate) fn explain_cheaply(&self) -> String {
        self.plain_cause().unwrap_or_else(|| {
            let limits =
                self.limits().filter(|(flag, ..)| *flag != "--max-duration").map(|(flag, ..)| flag);
            let limits = listed(limits, "and");
            format!(
                "no journey matches {} within {}{}{limits}; plan it alone to learn why",
                self.profile.template.label(),
                duration(self.query.traveller.max_duration.into()),
                if limits.is_empty() { "" } else { " under " },
            )
        })
    }

    /// The cause, for which it may search several times more.
    pub(crate) fn explain(&self, searcher: &mut Searcher) -> String {
        let searched =
            || self.searched_cause(searcher).unwrap_or_else(|GaveUp| self.explain_cheaply());
        self.plain_cause().unwrap_or_else(searched)
    }

    fn plain_cause(&self) -> Option<String> {
        let (template, waypoints) = (self.query.template, self.query.waypoints);
        let [from, vias @ .., to] = waypoints else { return None };
        let cause = self
            .missing_mode()
            .or_else(|| self.out_of_reach("the origin", from, template.first_modes()))
            .or_else(|| self.out_of_reach("the destination", to, template.last_modes()))
            .or_else(|| {
                vias.iter()
                    .find_map(|via| self.out_of_reach("the via point", via, template.modes()))
            })
            .or_else(|| self.needs_a_stop(from, to))
            .or_else(|| self.no_service())?;
        Some(printable(&cause).into_owned())
    }

    pub(crate) fn missing_mode(&self) -> Option<String> {
        let (template, extent) = (self.query.template, self.planner.extent());
        let needed = template.modes().iter().filter(|&mode| !extent.modes.contains(mode));
        let (lack, remedy) = if template.is_possible_with(extent.modes) {
            let must_park = template.first_modes() == ModeSet::of(&[Mode::Car])
                && !template.matches(&[Mode::Car]);
            (must_park && !extent.has_park_ride).then_some(())?;
            ("a park-and-ride site".to_owned(), "build it with --park-ride")
        } else {
            let enough = |mode: &Mode| template.is_possible_with(extent.modes.with(*mode));
            let alone: ModeSet = needed.clone().filter(enough).collect();
            let lack = if alone.is_empty() { needed.collect() } else { alone };
            let names = |joined| listed(lack.iter().map(Mode::name), joined);
            match lack.iter().next()? {
                _ if !extent.has_streets && !(lack & ModeSet::STREET).is_empty() => {
                    ("streets".to_owned(), "build it with --osm")
                }
                Mode::SharedBike => {
                    ("bike stations".to_owned(), "build it with --bike-stations or --gbfs")
                }
                _ if self.planner.graph().patterns().is_empty() => {
                    ("public transport".to_owned(), "build it with --gtfs")
                }
                _ => {
                    (names(if alone.is_empty() { "and" } else { "or" }), "add a source that has it")
                }
            }
        };
        let letters: String = extent.modes.iter().map(Mode::letter).collect();
        Some(format!(
            "the template {} needs {lack}, which this graph lacks; {remedy}, or use its modes: {letters}",
            self.profile.template.label()
        ))
    }

    /// Whether `point` has a street for one of `modes` in reach, or else a stop to walk to.
    fn reaches(&self, point: Coord, modes: ModeSet) -> bool {
        let (graph, index) = (self.planner.graph(), self.planner.index());
        let street =
            |mode| index.nearest_street(graph, point, self.query.traveller.network(mode)).is_some();
        let near = |other: Coord| {
            // A hundredth of a degree of latitude is beyond reach, and is quick to rule out.
            other.lat_e7.abs_diff(point.lat_e7) < 100_000
                && other.metres_to(point) <= rules::POINT_REACH_M
        };
        (modes & ModeSet::STREET).iter().any(street)
            || modes.contains(Mode::Walk)
                && graph.places().any(|(_, place)| near(place.coord) && place.stop().is_some())
    }

    pub(crate) fn out_of_reach(
        &self,
        role: &str,
        waypoint: &Waypoint,
        modes: ModeSet,
    ) -> Option<String> {
        let &Waypoint::Point(point) = waypoint else { return None };
        if (modes & ModeSet::STREET).is_empty() || self.reaches(point, modes) {
            return None;
        }
        let (lat, lon, extent) = (point.lat(), point.lon(), self.planner.extent());
        let bounds = extent.bounds?;
        let outside = bounds.metres_to(point);
        let swapped = Coord::from_degrees(lon, lat)
            .filter(|&other| bounds.metres_to(other) < rules::POINT_REACH_M);
        let reach = format!("{role} {lat},{lon} is more than 1 km from any");
        let target = if extent.has_streets { "street" } else { "stop" };
        Some(match swapped {
            Some(_) if outside > 0.0 => {
                format!(
                    "{reach} {target}, and seems to have latitude and longitude swapped; try {lon},{lat}"
                )
            }
            _ if outside > rules::POINT_REACH_M => format!(
                "{reach} {target}: it lies {} outside the graph; choose a point between {:.3},{:.3} and {:.3},{:.3}",
                distance(outside as u64),
                bounds.south,
                bounds.west,
                bounds.north,
                bounds.east
            ),
            _ if extent.has_streets => {
                let modes = listed((modes & ModeSet::STREET).iter().map(Mode::name), "or");
                let wheelchair =
                    if self.query.traveller.wheelchair { ", with --wheelchair" } else { "" };
                format!(
                    "{reach} street that it may use ({modes}{wheelchair}); move it nearer to one"
                )
            }
            _ => format!(
                "{reach} stop, and the graph has no map; move it nearer to one, or build with --osm"
            ),
        })
    }

    fn needs_a_stop(&self, from: &Waypoint, to: &Waypoint) -> Option<String> {
        let (template, label) = (self.query.template, self.profile.template.label());
        let begins = template.first_modes().iter().any(|mode| rules::may_begin(mode, Site::Origin));
        let ends = template.last_modes().iter().any(|mode| rules::may_end(mode, Site::Destination));
        let (verb, role, side) = match (from, to) {
            (Waypoint::Point(_), _) if !begins => ("begins", "origin", "before"),
            (_, Waypoint::Point(_)) if !ends => ("ends", "destination", "after"),
            _ => return None,
        };
        Some(format!(
            "the template {label} {verb} at a stop, and a position is never one; \
             give the {role} as a stop, or put W {side} the template"
        ))
    }

    fn no_service(&self) -> Option<String> {
        let (graph, calendar, time) =
            (self.planner.graph(), self.planner.calendar(), self.when.time());
        let (template, extent) = (self.query.template, self.planner.extent());
        // Between two stops of a graph with no map, walking is seldom a way out.
        let enough = |running: ModeSet| {
            template.is_possible_with(running | ModeSet::STREET)
                && (extent.has_streets || !running.is_empty())
        };
        let running = calendar.modes_on(graph, time.day());
        if !self.profile.may_ride() || enough(running) {
            return None;
        }
        let wanted = (template.modes() & extent.modes & ModeSet::SCHEDULED).iter();
        let idle = listed(wanted.filter(|&mode| !running.contains(mode)).map(Mode::name), "or");
        let service =
            if running.is_empty() { "service".to_owned() } else { format!("{idle} service") };
        let other = calendar
            .nearest_day(graph, time.day(), enough)
            .or_else(|| calendar.sample_day(graph))?;
        Some(format!("there is no {service} on {}; {}", time.date(), try_day(self.when, other)))
    }

    /// The limits that are in force.
    fn limits(&self) -> impl Iterator<Item = Limit> {
        LIMITS.into_iter().filter(|limit| self.lifted([*limit]) != *self.query.traveller)
    }

    fn lifted(&self, limits: impl IntoIterator<Item = Limit>) -> Traveller {
        let mut traveller = self.query.traveller.clone();
        limits.into_iter().for_each(|(_, lift, _)| lift(&mut traveller));
        traveller
    }

    fn searched_cause(&self, searcher: &mut Searcher) -> Result<String, GaveUp> {
        let (planner, label) = (self.planner, self.profile.template.label());
        let mut search = |query: Query| -> Result<Option<Itinerary>, GaveUp> {
            Ok(searcher.plan(planner.graph(), planner.index(), &query)?.into_iter().next())
        };
        let base = Query { goal: Goal::Best, ..self.query };
        let times = |found: &Itinerary| self.times(found);
        if matches!(self.query.goal, Goal::Window(_))
            && let Some(found) = search(base)?
        {
            return Ok(format!(
                "no journey falls within --window; the nearest {}, so widen it",
                times(&found)
            ));
        }
        let free = self.lifted(LIMITS);
        if let Some(unlimited) = search(Query { traveller: &free, ..base })? {
            for limit @ (flag, _, advice) in self.limits() {
                if let Some(found) = search(Query { traveller: &self.lifted([limit]), ..base })? {
                    return Ok(format!(
                        "{} rules out every journey; without it one {}, so {advice}",
                        self.in_force(flag),
                        times(&found)
                    ));
                }
            }
            // Each limit that can be put back is innocent.
            let mut guilty: Vec<Limit> = self.limits().collect();
            for (flag, ..) in self.limits() {
                let others: Vec<Limit> =
                    guilty.iter().copied().filter(|limit| limit.0 != flag).collect();
                if search(Query {
                    traveller: &self.lifted(others.clone()),
                    goal: Goal::Quickest,
                    ..base
                })?
                .is_some()
                {
                    guilty = others;
                }
            }
            let flags = listed(guilty.iter().map(|limit| self.in_force(limit.0)), "and");
            return Ok(format!(
                "{flags} rule out every journey; without limits one {}, so loosen them",
                times(&unlimited)
            ));
        }
        if let [from, _, .., to] = base.waypoints
            && search(Query { waypoints: &[from.clone(), to.clone()], ..base })?.is_some()
        {
            return Ok(format!(
                "no journey under {label} passes the --via places; move them, or allow more modes"
            ));
        }
        if let Ok(any) = planner.template("any")
            && let Some(found) = search(Query { template: &any.0, traveller: &free, ..base })?
        {
            let word = found.word();
            return Ok(format!(
                "no journey between these places matches the template {label}; {word} would do, or try --template any"
            ));
        }
        let hint = if planner.extent().has_streets {
            "an island, or a part that the map cuts off"
        } else {
            "a stop with no service that way"
        };
        Ok(format!(
            "nothing joins these places within a week, in any mode; one may be on {hint}, so try a place nearby"
        ))
    }

    /// A flag with its value.
    fn in_force(&self, flag: &str) -> String {
        let traveller = self.query.traveller;
        let seconds = match flag {
            "--max-walk" => traveller.max_walk,
            "--max-bike" => traveller.max_bike,
            "--max-drive" => traveller.max_drive,
            "--max-duration" => Some(traveller.max_duration),
            _ => None,
        };
        let minutes =
            seconds.map(|seconds| format!(" {}", (f64::from(seconds) / 0.6).round() / 100.0));
        let by_preset = flag == "--max-drive" && self.profile.preset_cap.is_some();
        format!(
            "{flag}{}{}",
            minutes.unwrap_or_default(),
            if by_preset { ", which the preset sets," } else { "" }
        )
    }

    fn times(&self, found: &Itinerary) -> String {
        let [depart, arrive] = [found.depart(), found.arrive()].map(|unix| {
            let time = self.planner.time_at(unix);
            let date =
                (time.day() != self.when.time().day()).then(|| format!(" on {}", time.date()));
            time.clock() + date.as_deref().unwrap_or_default()
        });
        format!("leaves at {depart} and arrives at {arrive}")
    }
}
