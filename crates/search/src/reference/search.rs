//! Dijkstra's search over the contextual graph; with an estimate of the time left, A*.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::FxHashMap;

use super::context::{At, Context, Label};
use super::estimate::Estimate;
use super::view::View;
use crate::GaveUp;
use crate::clock::nanos;

/// The labels from the origin to the earliest arrival, if there is one by the view's deadline.
pub(super) fn shortest_path(
    view: &View,
    estimate: Option<&Estimate>,
    count: &mut u64,
) -> Result<Option<Vec<Label>>, GaveUp> {
    let deadline = nanos(view.deadline - view.depart);
    let mut settled = Settled::new(view);
    let mut open = Open::default();
    let mut successors = Vec::new();
    open.push(0, view.origin(), None);
    while let Some((label, parent)) = open.pop() {
        if settled.beat(&label) {
            continue;
        }
        let id = settled.add(label, parent);
        if label.context.at == At::Destination {
            return Ok(Some(settled.path_to(id)));
        }
        *count += 1;
        if count.is_multiple_of(4096) {
            view.task.check_time()?;
        }
        successors.clear();
        view.successors(&label, &mut successors);
        for next in successors.iter().filter(|next| !settled.beat(next)) {
            let key = next.time + estimate.map_or(0, |estimate| estimate.time_left(next));
            if key <= deadline {
                open.push(key, Label { steps: label.steps + 1, ..*next }, Some(id));
            }
        }
    }
    Ok(None)
}

/// The labels that wait, each with its parent.
#[derive(Default)]
struct Open {
    queue: BinaryHeap<Reverse<(i64, u32, u32)>>,
    labels: Vec<(Label, Option<u32>)>,
    free: Vec<usize>,
}

impl Open {
    fn push(&mut self, key: i64, label: Label, parent: Option<u32>) {
        let slot = self.free.pop().unwrap_or(self.labels.len());
        match self.labels.get_mut(slot) {
            Some(old) => *old = (label, parent),
            None => self.labels.push((label, parent)),
        }
        self.queue.push(Reverse((key, label.steps, slot as u32)));
    }

    fn pop(&mut self) -> Option<(Label, Option<u32>)> {
        let slot = self.queue.pop()?.0.2 as usize;
        self.free.push(slot);
        Some(self.labels[slot])
    }
}

struct Entry {
    label: Label,
    parent: Option<u32>,
}

/// The settled labels, and for each context and street node those that may still beat another.
struct Settled<'a> {
    view: &'a View<'a>,
    entries: Vec<Entry>,
    /// By entry: the next in its list.
    next: Vec<Option<u32>>,
    /// By context without its node: where its lists begin in `lists`.
    layers: FxHashMap<Context, usize>,
    lists: Vec<Option<u32>>,
}

impl<'a> Settled<'a> {
    fn new(view: &'a View<'a>) -> Self {
        Self {
            view,
            entries: Vec::new(),
            next: Vec::new(),
            layers: FxHashMap::default(),
            lists: Vec::new(),
        }
    }

    fn list(&mut self, label: &Label) -> usize {
        let graph = self.view.task.graph;
        let layer = self.layers.entry(label.moved_to(At::Origin).context).or_insert_with(|| {
            let first = self.lists.len();
            self.lists.resize(first + graph.streets().nodes.len() + 1, None);
            first
        });
        *layer + label.node(graph).map_or(0, |node| node.index() + 1)
    }

    fn beats(&self, label: &Label, other: &Label) -> bool {
        let task = self.view.task;
        let cap = label.context.mode.and_then(|mode| task.query.traveller.cap(mode));
        label.leaves_open_all_of(other, task.graph, cap.is_some())
    }

    /// Whether `label` can lead to nothing new. Of two labels whose legs began at different
    /// places, one may end anywhere, so together they beat a third.
    fn beat(&mut self, label: &Label) -> bool {
        let list = self.list(label);
        let ids = std::iter::successors(self.lists[list], |&id| self.next[id as usize]);
        let olds = ids.map(|id| &self.entries[id as usize].label);
        let mut better = olds.filter(|old| old.time <= label.time && self.beats(old, label));
        better.next().is_some_and(|first| {
            first.began.is_none()
                || first.began == label.began
                || better.any(|second| second.began != first.began)
        })
    }

    fn add(&mut self, label: Label, parent: Option<u32>) -> u32 {
        let (id, list) = (self.entries.len() as u32, self.list(&label));
        // Labels to come are later than this one, so an older one that is only earlier is spent.
        let mut next = self.lists[list].replace(id);
        if let Some(old) = next.map(|old| old as usize)
            && self.entries[old].label.began == label.began
            && self.beats(&label, &self.entries[old].label)
        {
            next = self.next[old];
        }
        self.entries.push(Entry { label, parent });
        self.next.push(next);
        id
    }

    fn path_to(&self, id: u32) -> Vec<Label> {
        let ids = std::iter::successors(Some(id), |&id| self.entries[id as usize].parent);
        let mut path: Vec<_> = ids.map(|id| self.entries[id as usize].label).collect();
        path.reverse();
        path
    }
}
