//! A table of which little may be used, and which is then as quick to go through and to clear.

use typed_index_collections::{TiVec, ti_vec};

use super::flags::Flags;

pub(super) struct Sparse<I, V> {
    pub(super) values: TiVec<I, V>,
    /// Each entry that may not be blank is among these.
    pub(super) used: Flags<I>,
    blank: V,
}

impl<I: From<usize> + Into<usize> + Copy, V: Copy> Sparse<I, V> {
    pub(super) fn new(count: usize, blank: V) -> Self {
        Self { values: ti_vec![blank; count], used: Flags::new(count), blank }
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, index: I) -> &mut V {
        self.used.add_if(index, true);
        &mut self.values.raw[index.into()]
    }

    /// The entries in use, in order.
    pub(super) fn iter(&self) -> impl Iterator<Item = (I, &V)> {
        self.used.iter().map(|index| (index, &self.values.raw[index.into()]))
    }

    pub(super) fn clear(&mut self) {
        self.used.iter().for_each(|index| self.values.raw[index.into()] = self.blank);
        self.used.clear();
    }
}
