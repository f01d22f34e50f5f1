//! A bucket queue. Labels in one bucket come out as they went in, not by key, so a search that uses
//! it must let a label be improved, and may stop only once a bucket's floor is past its limit.

use super::labels::NONE;

/// A bucket spans 2³² ns, or 4.3 s.
const SHIFT: u32 = 32;

/// A label that waits.
#[derive(Clone, Copy)]
pub(super) struct Ticket {
    pub(super) time: i64,
    pub(super) lane: u32,
    pub(super) slot: u32,
    pub(super) step: u32,
}

#[derive(Clone, Copy)]
struct Item {
    time: i64,
    lane: u32,
    slot: u32,
    step: u32,
    next: u32,
}

#[derive(Default)]
pub(super) struct Queue {
    /// The first and last item of each bucket.
    buckets: Vec<[u32; 2]>,
    items: Vec<Item>,
    /// No bucket below `lowest`, or from `end` on, has an item.
    lowest: usize,
    end: usize,
    origin: i64,
}

impl Queue {
    /// Empties it, for keys from `origin` on.
    pub(super) fn reset(&mut self, origin: i64) {
        self.buckets[self.lowest.min(self.end)..self.end].fill([NONE; 2]);
        self.items.clear();
        (self.lowest, self.end, self.origin) = (usize::MAX, 0, origin);
    }

    /// The count of tickets since the last reset.
    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    /// The slot of every ticket since the last reset.
    pub(super) fn slots(&self) -> impl Iterator<Item = u32> {
        self.items.iter().filter(|item| item.lane != NONE).map(|item| item.slot)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: i64, Ticket { time, lane, slot, step }: Ticket) {
        let (bucket, item) =
            (((key - self.origin).max(0) >> SHIFT) as usize, self.items.len() as u32);
        if bucket >= self.buckets.len() {
            self.buckets.resize(bucket + 1024, [NONE; 2]);
        }
        self.items.push(Item { time, lane, slot, step, next: NONE });
        let [first, last] = &mut self.buckets[bucket];
        if *first == NONE {
            *first = item;
        } else {
            self.items[*last as usize].next = item;
        }
        *last = item;
        (self.lowest, self.end) = (self.lowest.min(bucket), self.end.max(bucket + 1));
    }

    /// Counts a ticket's slot as used, for a label that is settled without waiting.
    #[inline]
    pub(super) fn bypass(&mut self, Ticket { time, lane, slot, step }: Ticket) {
        self.items.push(Item { time, lane, slot, step, next: NONE });
    }

    /// The next ticket and its bucket's floor, unless that is past `limit`.
    #[inline]
    pub(super) fn pop(&mut self, limit: i64) -> Option<(Ticket, i64)> {
        while self.lowest < self.end {
            let floor = self.origin + ((self.lowest as i64) << SHIFT);
            if floor > limit {
                break;
            }
            let first = &mut self.buckets[self.lowest][0];
            if let Some(&Item { time, lane, slot, step, next }) = self.items.get(*first as usize) {
                *first = next;
                return Some((Ticket { time, lane, slot, step }, floor));
            }
            self.lowest += 1;
        }
        None
    }
}
