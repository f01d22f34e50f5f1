//! The transfer rules, as a table between the few stops that they name.
//!
//! Rounds spread all walks together, and so forget at which stop each began. That is wrong only for
//! a *bound* change: one that a rule makes slower than it would be with none. So the changes from
//! each stop where a bound change begins, to each where one ends, are listed here instead.
//!
//! Where a rule between two stops names a route or a trip, the time of the change depends on both
//! patterns. Such a pair of stops counts as bound with no change at all. Each pattern then gets a
//! *bay* of its own at either stop, and the changes are listed from bay to bay. Bays are numbered
//! after the places.

use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::{TiVec, ti_vec};
use wayweave_core::{
    Lists, Mode, PatternId, PlaceId, Scope, Seconds, TransferId, TripAtStop, TripId, Weight, rules,
};

use crate::base::Result;
use crate::matrix::request::MatrixQuery;
use crate::street::{ChQuery, CoreVertex, DownEdge, Position};

/// With more pairs than this for each vertex of the core, a search for each origin is quicker.
const MAX_PAIRS_PER_VERTEX: usize = 64;

/// Whether some bound change begins at a stop, and whether one ends there.
#[derive(Clone, Copy, Default)]
pub(super) struct Bound {
    pub(super) is_source: bool,
    pub(super) is_target: bool,
}

/// A change to a stop that has a time of its own.
#[derive(Clone, Copy)]
pub(super) struct ListedChange {
    pub(super) to: PlaceId,
    pub(super) time: ChangeTime,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ChangeTime {
    /// The time from the one run to the other.
    pub(super) takes: Seconds,
    /// The part of it that is walked.
    pub(super) walk: Seconds,
}

pub(super) struct TransferTable {
    pub(super) has_bound_changes: bool,
    pub(super) bound: TiVec<PlaceId, Bound>,
    /// The changes that are a walk in the word: those that rules offer, those from a source to every
    /// target, and those between bays.
    pub(super) by_walk: Lists<PlaceId, ListedChange>,
    /// The changes at one stop that are no leg at all.
    pub(super) in_place: Lists<PlaceId, ListedChange>,
    /// The edges down from each core vertex that lead to some target.
    pub(super) to_targets: Lists<CoreVertex, DownEdge>,
    pub(super) bays: Bays,
}

pub(super) struct Bays {
    by_call: FxHashMap<(PlaceId, PatternId), PlaceId>,
    /// The stop of each place or bay.
    pub(super) stops: TiVec<PlaceId, PlaceId>,
    pub(super) is_used_by: TiVec<PatternId, bool>,
}

impl Bays {
    /// The bay of a pattern at a stop, if it has one.
    pub(super) fn get(&self, stop: PlaceId, pattern: PatternId) -> Option<PlaceId> {
        self.by_call.get(&(stop, pattern)).copied()
    }

    fn open(&mut self, stop: PlaceId, pattern: PatternId) -> PlaceId {
        self.is_used_by[pattern] = true;
        *self.by_call.entry((stop, pattern)).or_insert_with(|| self.stops.push_and_get_key(stop))
    }
}

type Changes = Vec<(PlaceId, ListedChange)>;
type Pairs = FxHashSet<(PlaceId, PlaceId)>;

/// The rule that governs changes between two stops, given that none there names a trip or a route.
fn rule_between(query: &MatrixQuery, from: PlaceId, to: PlaceId) -> Option<TransferId> {
    let at = |stop| TripAtStop { trip: TripId(0), stop };
    governing(query, at(from), at(to))
}

/// The rule for a change whose two sides are in the order of the search.
fn governing(query: &MatrixQuery, left: TripAtStop, next: TripAtStop) -> Option<TransferId> {
    let (from, to) = query.direction.order(left, next);
    query.graph.governing_transfer(from, to)
}

/// The time of the ordinary change under a rule, after a walk of this weight, if that is allowed.
fn ordinary_change(
    query: &MatrixQuery,
    rule: Option<TransferId>,
    walk: Weight,
) -> Option<ChangeTime> {
    let walked = query.traveller.pace(Mode::Walk).along(walk.finite()?);
    let walked = (walked <= query.traveller.cap(Mode::Walk).min(Seconds::NEVER.nanos()))
        .then(|| walked.ceil_seconds())?;
    let takes = rules::ordinary_change(
        query.traveller,
        rule.map(|id| query.graph.transfer(id).kind),
        walked,
    )?;
    Some(ChangeTime { takes: takes.min(Seconds::NEVER), walk: walked })
}

fn offered_change(query: &MatrixQuery, rule: Option<TransferId>) -> Option<ChangeTime> {
    let offer = query.index.offer(query.graph, query.traveller, rule?)?;
    Some(ChangeTime { takes: offer.takes, walk: offer.walk })
}

impl TransferTable {
    /// There is none where rules bind too many pairs of stops.
    pub(super) fn new(query: &MatrixQuery) -> Result<Option<Self>> {
        let (graph, usual) = (query.graph, rules::boarding_slack(query.traveller, false));
        let all = &graph.timetable().transfers;
        let scoped =
            all.iter().filter(|it| it.from_trips != Scope::Any || it.to_trips != Scope::Any);
        let scoped: Pairs = scoped.map(|it| query.direction.order(it.from, it.to)).collect();
        let mut bound: TiVec<PlaceId, _> = ti_vec![Bound::default(); graph.places().len()];
        let mut by_walk = Changes::new();
        for (from, to) in
            all.iter().map(|it| query.direction.order(it.from, it.to)).collect::<Pairs>()
        {
            let rule = (!scoped.contains(&(from, to))).then(|| rule_between(query, from, to));
            by_walk.extend(
                offered_change(query, rule.flatten()).map(|time| (from, ListedChange { to, time })),
            );
            if rule.and_then(|rule| ordinary_change(query, rule, Weight::ZERO)).map(|it| it.takes)
                != Some(usual)
            {
                (bound[from].is_source, bound[to].is_target) = (true, true);
            }
        }
        let sources: Vec<_> = bound.keys().filter(|&it| bound[it].is_source).collect();
        let targets: Vec<_> = bound.keys().filter(|&it| bound[it].is_target).collect();
        let between_bays: usize = scoped
            .iter()
            .map(|&(from, to)| graph.route_nodes(from).len() * graph.route_nodes(to).len())
            .sum();
        if sources.len() * targets.len() + between_bays
            > MAX_PAIRS_PER_VERTEX * query.streets(Mode::Walk).hierarchy.core_len()
        {
            return Ok(None);
        }
        let to_targets = list_bound_changes(query, [&sources, &targets], &scoped, &mut by_walk)?;
        let (bays, between_bays) = list_scoped_changes(query, &scoped)?;
        let at_stop =
            bound.keys().filter(|&stop| !scoped.contains(&(stop, stop))).filter_map(|stop| {
                let rule = rule_between(query, stop, stop);
                let time =
                    offered_change(query, rule).or(ordinary_change(query, rule, Weight::ZERO))?;
                Some((stop, ListedChange { to: stop, time }))
            });
        let at_bays = between_bays
            .iter()
            .copied()
            .filter(|(from, it)| bays.stops[*from] == bays.stops[it.to]);
        Ok(Some(Self {
            has_bound_changes: !sources.is_empty(),
            by_walk: Lists::group(bays.stops.len(), by_walk.iter().chain(&between_bays).copied()),
            in_place: Lists::group(bays.stops.len(), at_stop.chain(at_bays)),
            bound,
            to_targets,
            bays,
        }))
    }
}

/// The bays at these pairs of stops, and the changes between them.
fn list_scoped_changes(query: &MatrixQuery, pairs: &Pairs) -> Result<(Bays, Changes)> {
    let (graph, mut ch, mut changes) = (query.graph, ChQuery::default(), Changes::new());
    let mut bays = Bays {
        by_call: FxHashMap::default(),
        stops: graph.places().map(|(id, _)| id).collect(),
        is_used_by: ti_vec![false; graph.patterns().len()],
    };
    for &(from, to) in pairs {
        query.deadline.check()?;
        let node = |stop| Position::Node(graph.place(stop).node);
        let (here, there) = query.direction.order(node(from), node(to));
        let walk = ch
            .shortest_path(query.streets(Mode::Walk), here, there, Weight::INFINITE)
            .map_or(Weight::INFINITE, |it| it.weight);
        let at = |stop, pattern| TripAtStop { trip: graph.pattern(pattern).trip, stop };
        for left in graph.route_nodes(from).iter().map(|it| it.pattern) {
            for next in graph.route_nodes(to).iter().map(|it| it.pattern) {
                let rule = governing(query, at(from, left), at(to, next));
                let quickest = offered_change(query, rule)
                    .into_iter()
                    .chain(ordinary_change(query, rule, walk))
                    .min();
                changes.extend(quickest.map(|time| {
                    (bays.open(from, left), ListedChange { to: bays.open(to, next), time })
                }));
            }
        }
    }
    Ok((bays, changes))
}

/// Adds to `listed` the change from each source to each target, and gives the edges that lead down
/// to the targets. It is Knopp et al.'s many-to-many search: each target leaves its distance in a
/// bucket at every vertex above it, and each source looks into the buckets above itself.
fn list_bound_changes(
    query: &MatrixQuery,
    [sources, targets]: [&[PlaceId]; 2],
    scoped: &Pairs,
    listed: &mut Changes,
) -> Result<Lists<CoreVertex, DownEdge>> {
    let (graph, streets, mut ch) = (query.graph, query.streets(Mode::Walk), ChQuery::default());
    let hierarchy = streets.hierarchy;
    let mut above = |stop, direction| {
        let reached = ch.upward_search(streets, Position::Node(graph.place(stop).node), direction);
        reached.into_iter().map(|(vertex, weight)| (hierarchy.to_core(vertex), weight))
    };
    let mut buckets = Vec::new();
    for (nth, &to) in targets.iter().enumerate() {
        buckets.extend(
            above(to, query.direction.opposite()).map(|(vertex, weight)| (vertex, (nth, weight))),
        );
    }
    let buckets = Lists::group(hierarchy.core_len(), buckets.iter().copied());
    for &from in sources {
        query.deadline.check()?;
        let mut weights = vec![Weight::INFINITE; targets.len()];
        for (vertex, up) in above(from, query.direction) {
            buckets[vertex]
                .iter()
                .for_each(|&(nth, down)| weights[nth] = weights[nth].min(up + down));
        }
        for (&to, weight) in
            targets.iter().zip(weights).filter(|&(&to, _)| !scoped.contains(&(from, to)))
        {
            let time = ordinary_change(query, rule_between(query, from, to), weight);
            listed.extend(time.map(|time| (from, ListedChange { to, time })));
        }
    }
    let leads_to_target = |edge: &DownEdge| !buckets[edge.to()].is_empty();
    Ok(buckets
        .keys()
        .map(|vertex| hierarchy.down[vertex].iter().copied().filter(leads_to_target))
        .collect())
}
