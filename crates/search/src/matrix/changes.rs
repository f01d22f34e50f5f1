//! The transfer rules as a table between the few stops that they name.

use wayweave_core::{Lists, Mode, PlaceId, Scope, TransferKind, rules};

use super::Matrix;
use super::lanes::Seconds;
use crate::changes::offer;
use crate::clock::seconds;
use crate::index::{Climber, Link, NO_WAY};
use crate::position::Position;

/// With more pairs than this for each vertex of the core, one pass for each origin is quicker.
const MOST_PAIRS_PER_VERTEX: usize = 64;

pub(super) struct Changes {
    /// The stops where a rule makes some change slower than with none, sorted.
    pub(super) targets: Vec<PlaceId>,
    /// By place: whether such a rule begins there, and whether one ends there.
    pub(super) is_bound: Vec<[bool; 2]>,
    /// By place: the stops to which a change from it has a time of its own, in seconds. They are
    /// all the targets if it is bound, and those that rules offer.
    pub(super) by_walk: Lists<(PlaceId, i32)>,
    /// By place: the seconds to change there with no walk.
    pub(super) in_place: Vec<i32>,
    /// The links down from each core vertex that lead to some target.
    pub(super) to_targets: Lists<Link>,
}

impl Changes {
    /// `None` where rules tell trips apart, or are too many.
    pub(super) fn new(matrix: &Matrix) -> Option<Self> {
        let Matrix { graph, index, traveller, .. } = *matrix;
        let (timetable, transfer_time) = (graph.timetable(), i64::from(traveller.transfer_time));
        let transfers = &timetable.transfers;
        if transfers.iter().any(|rule| rule.from_trips != Scope::Any || rule.to_trips != Scope::Any)
        {
            return None;
        }
        let rule_for = |from, to| {
            graph.transfer((from, graph.patterns().first()?.trip), (to, graph.patterns()[0].trip))
        };
        let governing = (0..).zip(transfers).filter(|(_, rule)| {
            rule_for(rule.from, rule.to).is_some_and(|it| std::ptr::eq(it, *rule))
        });
        let mut is_bound = vec![[false; 2]; graph.places().len()];
        let mut in_place = vec![transfer_time as i32; is_bound.len()];
        let mut by_walk = Vec::new();
        for (nth, rule) in governing {
            let offered = offer(graph, index, traveller, nth).map(|offer| offer.takes as i32);
            by_walk.extend(offered.map(|takes| (rule.from.index(), (rule.to, takes))));
            let ordinary = rules::ordinary_change(Some(rule.kind), 0, transfer_time);
            if rule.from == rule.to {
                in_place[rule.from.index()] =
                    offered.or(ordinary.map(|it| it as i32)).unwrap_or(Seconds::NEVER);
            }
            if ordinary != Some(transfer_time) {
                is_bound[rule.from.index()][0] = true;
                is_bound[rule.to.index()][1] = true;
            }
        }
        let bound = |end: usize| {
            graph
                .places()
                .filter(|(id, _)| is_bound[id.index()][end])
                .map(|(id, _)| id)
                .collect::<Vec<_>>()
        };
        let (sources, targets) = (bound(0), bound(1));
        let roads = index.roads(graph, traveller.network(Mode::Walk));
        if sources.len() * targets.len() > MOST_PAIRS_PER_VERTEX * roads.hierarchy.core_len() {
            return None;
        }
        let climbs = |stop| Position::Node(graph.place(stop).node);
        let mut climber = Climber::default();
        // Knopp et al.'s many-to-many: each target leaves a note at every vertex above it.
        let mut notes = Vec::new();
        for (nth, &to) in (0_u32..).zip(&targets) {
            let above = climber.reach(roads, climbs(to), 1, NO_WAY).into_iter();
            notes
                .extend(above.map(|met| {
                    ((met.to - roads.hierarchy.first_core) as usize, (nth, met.weight))
                }));
        }
        let notes = Lists::group(roads.hierarchy.core_len(), notes.iter().copied());
        let down = (0..notes.len()).map(|vertex| {
            roads.hierarchy.down[vertex]
                .iter()
                .copied()
                .filter(|link| !notes[link.to as usize].is_empty())
        });
        let to_targets = down.collect();
        for from in sources {
            let mut weights = vec![NO_WAY; targets.len()];
            for met in climber.reach(roads, climbs(from), 0, NO_WAY) {
                for &(nth, down) in &notes[(met.to - roads.hierarchy.first_core) as usize] {
                    weights[nth as usize] =
                        weights[nth as usize].min(met.weight.saturating_add(down));
                }
            }
            for (&to, weight) in targets.iter().zip(weights).filter(|&(_, weight)| weight != NO_WAY)
            {
                let kind: Option<TransferKind> = rule_for(from, to).map(|rule| rule.kind);
                let walked = seconds(i64::from(weight) * traveller.pace(Mode::Walk));
                let takes = rules::ordinary_change(kind, walked, transfer_time);
                by_walk
                    .extend(takes.map(|takes| {
                        (from.index(), (to, takes.min(Seconds::NEVER.into()) as i32))
                    }));
            }
        }
        Some(Self {
            targets,
            by_walk: Lists::group(is_bound.len(), by_walk.iter().copied()),
            is_bound,
            in_place,
            to_targets,
        })
    }
}
