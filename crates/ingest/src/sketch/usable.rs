//! Which streets a place may join: those of the main network and of real islands, not scraps.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use wayweave_core::rules::POINT_REACH_M;
use wayweave_core::{EdgeKind, Lists, Network};

use super::components::{self, Groups, NONE};
use super::rule::Moves;
use super::{Index, Sketch, length_of};

/// A piece with this many metres of street stands on its own, whatever is near it.
const LARGE_M: u64 = 10_000;
/// So does one of this length, if it is half as long as the largest.
const RIVAL_M: u64 = 1_000;
/// A piece that no way joins to a larger one is an island if it has this length, and this gap to any.
const ISLANDS_M: [(u64, f64); 2] = [(500, 60.0), (150, 300.0)];

/// What is the same for every network.
struct Survey<'a> {
    sketch: &'a Sketch,
    index: &'a Index,
    lengths: Vec<u32>,
    /// Nodes joined by any way over land, be it closed to all.
    lands: Groups,
}

impl Sketch {
    /// Takes scraps and one-way traps out of each strand's `usable`.
    pub(crate) fn mark_usable(&mut self, index: &Index) {
        let exits = self.exits();
        let restrictions = self.restrictions(&exits);
        let on_land = self.strands.iter().filter(|strand| strand.profile.kind != EdgeKind::FERRY);
        let survey = Survey {
            sketch: self,
            index,
            lengths: self.strands.par_iter().map(|strand| length_of(self.line(strand))).collect(),
            lands: Groups::new(
                self.nodes.len(),
                on_land.map(|one| one.ends.map(|end| end.index())),
            ),
        };
        let judge = |network| survey.usable(&Moves::new(self, &exits, &restrictions, network));
        let verdicts: Vec<Vec<bool>> = Network::ALL.into_par_iter().map(judge).collect();
        for (number, strand) in self.strands.iter_mut().enumerate() {
            let kept = Network::ALL.into_iter().filter(|&one| verdicts[one as usize][number]);
            strand.profile.usable = kept.collect();
        }
    }
}

impl Survey<'_> {
    /// Whether each strand is usable. Pieces are judged from the largest down, each against those
    /// already accepted.
    fn usable(&self, moves: &Moves<'_>) -> Vec<bool> {
        let strands = &self.sketch.strands;
        let joinable = |number: usize| strands[number].profile.usable.contains(moves.network);
        let component = components::strong(moves, |_| true);
        let arcs = component.iter().enumerate().filter(|&(arc, &piece)| {
            piece != NONE && (arc % 2 == 0 || piece != component[arc - 1])
        });
        let count = arcs.clone().map(|(_, &piece)| piece as usize + 1).max().unwrap_or(0);
        let pieces = Lists::group(count, arcs.map(|(arc, &piece)| (piece as usize, arc / 2)));
        let metres = |piece: usize| {
            let on_land =
                pieces[piece].iter().filter(|&&at| strands[at].profile.kind != EdgeKind::FERRY);
            on_land.map(|&number| u64::from(self.lengths[number])).sum::<u64>() / 100
        };
        let mut ranked: Vec<_> = (0..count).map(|piece| (Reverse(metres(piece)), piece)).collect();
        ranked.sort_unstable();

        let (mut usable, mut settled) = (vec![false; strands.len()], FxHashSet::default());
        for (rank, &(Reverse(metres), piece)) in ranked.iter().enumerate() {
            let members = &pieces[piece];
            let land = |number: usize| self.lands.of(strands[number].ends[0].index());
            let island = |&(least, gap): &(u64, f64)| {
                metres >= least
                    && !settled.contains(&land(members[0]))
                    && members.iter().all(|&number| self.is_clear(number, gap, &usable))
            };
            let rival = metres >= RIVAL_M.max(ranked[0].0.0 / 2);
            if rank == 0 || metres >= LARGE_M || rival || ISLANDS_M.iter().any(island) {
                members.iter().for_each(|&number| usable[number] = joinable(number));
                settled.extend(members.iter().map(|&number| land(number)));
            }
        }
        // Where there is nothing better in reach, any street will do.
        let remote = |number| joinable(number) && self.is_clear(number, POINT_REACH_M, &usable);
        (0..strands.len()).map(|number| usable[number] || remote(number)).collect()
    }

    /// Whether no usable strand comes within `gap` metres of the ends of strand `number`.
    fn is_clear(&self, number: usize, gap: f64, usable: &[bool]) -> bool {
        let Self { sketch, index, .. } = self;
        sketch.strands[number].ends.iter().map(|&end| sketch.coord(end)).all(|end| {
            // What a small box holds is near enough, so most scraps are settled by one measurement.
            let near = [gap / 2.0, gap].into_iter().flat_map(|radius| index.around(end, radius));
            let mut near = near.filter(|&other| usable[other]);
            near.all(|other| sketch.approach(&sketch.strands[other], end).0 > gap)
        })
    }
}
