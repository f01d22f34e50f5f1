//! Follows a finish back through its steps, and unpacks each street leg in the full hierarchy.

use wayweave_core::Mode;

use super::boarded::Ride;
use super::front::Finish;
use super::labels::{Kind, Touch};
use super::pass::Pass;
use crate::index::{Climber, NO_WAY};
use crate::join::Join;
use crate::{Direction, Hop, Itinerary, Leg, Spot, changes};

impl Pass<'_> {
    /// The journey of `finish`. With no ride, it starts `start` seconds from the time asked.
    pub(super) fn itinerary(
        &self,
        finish: Finish,
        start: i64,
        climber: &mut Climber,
    ) -> Option<Itinerary> {
        let mut legs = Vec::new();
        let (mut after, mut touches, mut hops) = (finish.arrival, vec![finish.at], Vec::new());
        let mut ends_by = after.time;
        while let Some(step) = self.memory.labels.steps.get(after.step as usize) {
            let mut begins_at = None;
            match step.kind {
                Kind::Via(touch) => touches.push(touch),
                Kind::Street(mode, touch) => {
                    touches.push(touch);
                    self.in_travel_order(&mut touches);
                    legs.push(self.street(mode, &touches, ends_by - step.from.time, climber)?);
                    begins_at = Some(touch);
                }
                Kind::Ride(ride) => {
                    let ride = &self.memory.rides.all[ride as usize];
                    hops.push(self.hop(ride, after.left_at));
                    if !ride.is_seated {
                        self.in_travel_order(&mut hops);
                        legs.push(Leg::ride(self.task.graph, std::mem::take(&mut hops)));
                        let halt = self.lines.halts[ride.line.index()][ride.position as usize];
                        begins_at = Some(Touch::Place(halt.stop));
                    }
                }
                Kind::Ruled(rule, true) => {
                    legs.push(changes::ruled_walk(self.task, climber, rule)?)
                }
                Kind::Stay(stop, true) => {
                    legs.push(Leg::walk([Spot::Place(stop); 2], 0, Vec::new()))
                }
                Kind::Ruled(_, false) | Kind::Stay(_, false) => {}
            }
            if let Some(touch) = begins_at {
                touches.clear();
                touches.push(touch);
                ends_by = step.from.time;
            }
            after = step.from;
        }
        self.in_travel_order(&mut legs);
        Some(Itinerary::schedule(
            legs,
            self.traveller,
            (self.task.query.direction, self.task.moment(start)),
        ))
    }

    /// Tracing meets things from the search's end to its start.
    fn in_travel_order<T>(&self, traced: &mut [T]) {
        if self.direction == Direction::Depart {
            traced.reverse();
        }
    }

    fn hop(&self, ride: &Ride, left_at: u32) -> Hop {
        let last = self.lines.halts[ride.line.index()].len() as u32 - 1;
        let [board, alight] = match self.direction {
            Direction::Depart => [ride.position, left_at],
            Direction::Arrive => [last - left_at, last - ride.position],
        };
        let start = self.memory.runs.base() + self.direction.sign() * i64::from(ride.run.start);
        Hop { trip: ride.run.trip, day: ride.run.day, start, board, alight }
    }

    /// The shortest street leg by `touches`, which the search has shown to take at most `longest`.
    fn street(
        &self,
        mode: Mode,
        touches: &[Touch],
        longest: i64,
        climber: &mut Climber,
    ) -> Option<Leg> {
        let (graph, pace) = (self.task.graph, self.traveller.pace(mode));
        let roads = self.task.index.roads(graph, self.traveller.network(mode));
        let join = |touch| match touch {
            Touch::Waypoint(waypoint, nth) => {
                Some(self.ends.end(waypoint, roads.network).joins[nth as usize])
            }
            Touch::Place(place) => Join::of_place(graph, place, roads.network),
        };
        let (mut stretches, mut moving) = (Vec::with_capacity(64), 0);
        for pair in touches.windows(2) {
            let (from, to) = (join(pair[0])?, join(pair[1])?);
            let direct = match *pair {
                [Touch::Waypoint(waypoint, a), Touch::Waypoint(_, b)] => self
                    .ends
                    .end(waypoint, roads.network)
                    .directs
                    .iter()
                    .find(|it| it.joins == [a, b] && it.is_shortest),
                _ => None,
            };
            let searched;
            let route = if let Some(direct) = direct {
                &direct.route
            } else {
                let most = u32::try_from(longest / pace).unwrap_or(NO_WAY);
                searched = climber.route(roads, [from.position, to.position], most)?;
                &searched
            };
            stretches.extend(from.stretch(0));
            route.unpack(roads.hierarchy, &mut stretches);
            stretches.extend(to.stretch(1));
            moving +=
                i64::from(route.weight) * pace + i64::from(from.gap + to.gap) * self.walk_pace;
        }
        let spots = [join(*touches.first()?)?.spot, join(*touches.last()?)?.spot];
        Some(Leg::street((graph, self.traveller), mode, spots, moving, stretches))
    }
}
