//! Dijkstra's search over the contextual graph; with an estimate of the time left, A*.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::context::{At, Label};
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
        view.successors(&label, &mut successors);
        for next in successors.drain(..).filter(|next| !settled.beat(next)) {
            let key = next.time + estimate.map_or(0, |estimate| estimate.time_left(&next));
            if key <= deadline {
                open.push(key, next, Some(id));
            }
        }
    }
    Ok(None)
}

/// The labels that wait, each with its parent.
#[derive(Default)]
struct Open {
    queue: BinaryHeap<Reverse<(i64, usize)>>,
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
        self.queue.push(Reverse((key, slot)));
    }

    fn pop(&mut self) -> Option<(Label, Option<u32>)> {
        let Reverse((_, slot)) = self.queue.pop()?;
        self.free.push(slot);
        Some(self.labels[slot])
    }
}

struct Entry {
    label: Label,
    parent: Option<u32>,
    /// The label settled at the same node before this one.
    earlier: Option<u32>,
}

/// The settled labels, listed by the street node that they are at or beside.
struct Settled<'a> {
    view: &'a View<'a>,
    entries: Vec<Entry>,
    latest: Vec<Option<u32>>,
}

impl<'a> Settled<'a> {
    fn new(view: &'a View<'a>) -> Self {
        let nodes = view.task.graph.streets().nodes.len();
        Self { view, entries: Vec::new(), latest: vec![None; nodes + 1] }
    }

    fn list(&self, label: &Label) -> usize {
        label.node(self.view.task.graph).map_or(0, |node| node.index() + 1)
    }

    /// Whether `label` can lead to nothing new. Of two labels whose legs began at different
    /// places, one may end anywhere, so together they beat a third.
    fn beat(&self, label: &Label) -> bool {
        let task = self.view.task;
        let is_capped =
            label.context.mode.is_some_and(|mode| task.query.traveller.cap(mode).is_some());
        let mut other_beginning = None;
        let mut next = self.latest[self.list(label)];
        while let Some(Entry { label: old, earlier, .. }) =
            next.map(|id| &self.entries[id as usize])
        {
            if old.beats(label, task.graph, is_capped)
                && (old.began == label.began
                    || *other_beginning.get_or_insert(old.began) != old.began)
            {
                return true;
            }
            next = *earlier;
        }
        false
    }

    fn add(&mut self, label: Label, parent: Option<u32>) -> u32 {
        let (id, list) = (self.entries.len() as u32, self.list(&label));
        self.entries.push(Entry { label, parent, earlier: self.latest[list].replace(id) });
        id
    }

    fn path_to(&self, id: u32) -> Vec<Label> {
        let ids = std::iter::successors(Some(id), |&id| self.entries[id as usize].parent);
        let mut path: Vec<_> = ids.map(|id| self.entries[id as usize].label).collect();
        path.reverse();
        path
    }
}
