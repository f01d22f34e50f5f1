//! The paper's second step: cuts a path of the contextual graph into legs.

use wayweave_core::Mode;

use super::context::{At, Label};
use super::view::View;
use crate::index::Climber;
use crate::join::Join;
use crate::{Hop, Leg, changes, clock::seconds};

pub(super) fn legs(view: &View, path: &[Label]) -> Vec<Leg> {
    let is_aboard = |label: &Label| matches!(label.context.at, At::Aboard(..));
    let same_leg = |a: &Label, b: &Label| {
        (a.context.mode.is_some() && b.context.mode.is_some()) || (is_aboard(a) && is_aboard(b))
    };
    let (mut legs, mut start) = (Vec::new(), 0);
    for labels in path.chunk_by(same_leg) {
        match (labels[0].context.mode, labels[0].context.at) {
            (Some(mode), _) => {
                legs.extend(street(view, mode, &path[start - 1..=start + labels.len()]))
            }
            (_, At::Aboard(..)) => legs.push(ride(view, labels)),
            (_, At::Ruled(rule, true)) => {
                legs.extend(changes::ruled_walk(view.task, &mut Climber::default(), rule));
            }
            _ => {}
        }
        start += labels.len();
    }
    legs
}

/// `labels` has the label before the leg, those on it, and the one after.
fn street(view: &View, mode: Mode, labels: &[Label]) -> Option<Leg> {
    let (graph, traveller) = (view.task.graph, view.task.query.traveller);
    let (mut stretches, mut spots) = (Vec::new(), Vec::new());
    for (nth, label) in labels.iter().enumerate() {
        let vias = label.context.vias;
        let (join, side) = match label.context.at {
            At::Place(place) => (Join::of_place(graph, place, view.network(mode)), nth.min(1)),
            At::Leaving(join) => (Some(view.joins(vias, mode)[join as usize]), 0),
            At::Reaching(join) => (Some(view.joins(vias + 1, mode)[join as usize]), 1),
            _ => (None, 0),
        };
        stretches.extend(label.by.into_iter().chain(join.and_then(|join| join.stretch(side))));
        spots.extend(join.map(|join| join.spot));
    }
    let ends = [*spots.first()?, *spots.last()?];
    let leg = Leg::street((graph, traveller), mode, ends, 0, stretches);
    Some(Leg { arrive: seconds(labels[labels.len() - 1].time - labels[0].time), ..leg })
}

fn ride(view: &View, labels: &[Label]) -> Leg {
    let mut hops: Vec<Hop> = Vec::new();
    for label in labels {
        let (At::Aboard(_, alight), run) = (label.context.at, label.run) else { continue };
        match hops.last_mut() {
            Some(hop) if alight > 1 => hop.alight = alight,
            _ => hops.push(Hop {
                trip: run.trip,
                day: run.day,
                start: run.start,
                board: alight - 1,
                alight,
            }),
        }
    }
    Leg::ride(view.task.graph, hops)
}
