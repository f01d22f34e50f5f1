//! Lower bounds on the time to the next waypoint, which aim a pass as in A*.

use wayweave_core::{Mode, ModeSet, PlaceId};

use super::ends::Ends;
use crate::index::{FARTHEST, Row, Table};
use crate::{Direction, searcher::Task};

pub(super) struct Bounds<'a> {
    pub(super) table: &'a Table,
    /// All ones when going backwards, which negates the differences between rows.
    flip: i16,
    /// The nanoseconds in a unit; 0 for a pass with no aim.
    unit: i64,
    /// By the vias passed: one row that stands for every way out of the core to the next waypoint.
    goals: Vec<Row>,
}

impl<'a> Bounds<'a> {
    pub(super) fn new(
        Task { graph, index, query }: Task<'a>,
        ends: &Ends,
        direction: Direction,
    ) -> Self {
        let (traveller, side) = (query.traveller, direction.side());
        let modes = ends.in_core[side];
        let table = index.landmarks.table(modes);
        let unit = table.unit(traveller, modes.with(Mode::Walk));
        let mut bounds = Self { table, flip: -(side as i16), unit, goals: Vec::new() };
        let on_foot = traveller.network(Mode::Walk);
        let (rows, hierarchy) = (table.rows(on_foot), index.hierarchy(graph, on_foot));
        let row = |place: PlaceId| &rows[hierarchy.foot_vertex(place) as usize];
        let last = query.waypoints.len() - 1;
        for passed in 1..=last {
            let waypoint = direction.order([passed, last - passed])[0];
            let mut goal = [i16::MIN; _];
            query.waypoints[waypoint]
                .stops()
                .iter()
                .for_each(|&stop| bounds.widen(&mut goal, row(stop), 0));
            for mode in modes.iter() {
                let (network, pace) = (traveller.network(mode), traveller.pace(mode));
                let (end, rows) = (ends.end(waypoint as u8, network), table.rows(network));
                for exit in end.entries[1 - side].iter().flat_map(|entries| &entries.list) {
                    let gap =
                        i64::from(end.joins[exit.join as usize].gap) * traveller.pace(Mode::Walk);
                    bounds.widen(
                        &mut goal,
                        &rows[exit.vertex as usize],
                        i64::from(exit.weight) * pace + gap,
                    );
                }
            }
            let later_legs = query.template.automaton(direction).later_street_legs().iter();
            let last_legs: ModeSet = later_legs.filter(|leg| leg.1).map(|leg| leg.0).collect();
            for mode in (last_legs & ends.swept[1]).iter() {
                let Some(sweep) = ends.sweep_at(1 - side, mode) else { continue };
                let wait = crate::clock::nanos(traveller.time_before(mode));
                for &place in &sweep.reached {
                    bounds.widen(&mut goal, row(place), sweep.moving(place).unwrap_or(0) + wait);
                }
            }
            bounds.goals.push(goal);
        }
        if ends.is_open {
            bounds.unit = 0;
        }
        bounds
    }

    /// Adds to `goal` a vertex from which the waypoint is `time` away.
    #[inline]
    fn widen(&self, goal: &mut Row, row: &Row, time: i64) {
        let units = (time / self.unit).min(FARTHEST.into()) as i16;
        for (goal, &entry) in goal.iter_mut().zip(row) {
            *goal = (*goal).max((entry ^ self.flip) - units);
        }
    }

    /// Nanoseconds that are sure to pass between the vertex with this row and the next waypoint.
    #[inline]
    pub(super) fn time_left(&self, row: Option<&Row>, vias: u8) -> i64 {
        let Some(row) = row.filter(|_| self.unit != 0) else { return 0 };
        let goal = &self.goals[usize::from(vias)];
        let apart =
            row.iter().zip(goal).map(|(&entry, &goal)| (entry ^ self.flip).saturating_sub(goal));
        // Rows are rounded down, so a difference may be up to one unit too large.
        (i64::from(apart.fold(1, i16::max)) - 1) * self.unit
    }
}
