//! A set of indices that is cheap to add to in a tight loop, and quick to search when it is sparse.

use std::marker::PhantomData;

/// A byte for each index. Unlike a bit, it is set without a branch or a shift.
#[derive(Default)]
pub(super) struct Flags<I> {
    words: Vec<u64>,
    index: PhantomData<I>,
}

impl<I: From<usize> + Into<usize>> Flags<I> {
    pub(super) fn new(count: usize) -> Self {
        Self { words: vec![0; count.div_ceil(8)], index: PhantomData }
    }

    #[inline(always)]
    fn byte(&mut self, index: usize) -> &mut u8 {
        &mut bytemuck::cast_slice_mut(&mut self.words)[index]
    }

    #[inline(always)]
    pub(super) fn add_if(&mut self, index: I, is_added: bool) {
        *self.byte(index.into()) |= u8::from(is_added);
    }

    /// Takes out the lowest member, given that none is below `floor`.
    #[inline(always)]
    pub(super) fn pop_lowest(&mut self, floor: I) -> Option<I> {
        let first = floor.into() / 8;
        let nth = first + self.words.get(first..)?.iter().position(|&word| word != 0)?;
        let word = self.words[nth];
        self.words[nth] = word & (word - 1);
        Some(I::from(8 * nth + word.trailing_zeros() as usize / 8))
    }

    /// Takes out the highest member, given that none is above `ceiling`.
    #[inline(always)]
    pub(super) fn pop_highest(&mut self, ceiling: I) -> Option<I> {
        let end = self.words.len().min(ceiling.into() / 8 + 1);
        let nth = self.words[..end].iter().rposition(|&word| word != 0)?;
        let bit = self.words[nth].ilog2();
        self.words[nth] ^= 1 << bit;
        Some(I::from(8 * nth + bit as usize / 8))
    }

    /// Adds every member of `other`.
    pub(super) fn add_all(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(own, other)| *own |= other);
    }

    /// Every member, from the lowest.
    pub(super) fn iter(&self) -> impl Iterator<Item = I> {
        let words = self.words.iter().enumerate().filter(|(_, word)| **word != 0);
        words.flat_map(|(nth, word)| {
            (0..8)
                .filter(move |byte| word >> (8 * byte) & 1 == 1)
                .map(move |byte| I::from(8 * nth + byte))
        })
    }

    /// Adds the first `count` indices.
    pub(super) fn fill(&mut self, count: usize) {
        bytemuck::cast_slice_mut::<_, u8>(&mut self.words)[..count].fill(1);
    }

    /// The lowest member from `floor` up.
    #[inline(always)]
    pub(super) fn next_from(&self, floor: usize) -> Option<I> {
        let (mut nth, mut word) =
            (floor / 8, self.words.get(floor / 8)? & u64::MAX << (floor % 8 * 8));
        while word == 0 {
            nth += 1;
            word = *self.words.get(nth)?;
        }
        Some(I::from(8 * nth + word.trailing_zeros() as usize / 8))
    }

    pub(super) fn clear(&mut self) {
        self.words.fill(0);
    }
}
