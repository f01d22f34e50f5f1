//! What a journey is made of: its word, its vehicles, and its time on foot, waiting and riding.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use wayweave_core::{Direction, Mode, Seconds};

use crate::base::Link;
use crate::template::Template;

/// How many numbers a breakdown has.
pub(super) const PARTS: usize = 5;

/// The words of a matrix's journeys, numbered as they are met. Threads share it.
#[derive(Debug, Default)]
pub struct Words(Mutex<Numbered>);

#[derive(Debug, Default)]
struct Numbered {
    words: Vec<Vec<Mode>>,
    numbers: FxHashMap<Vec<Mode>, u32>,
}

impl Words {
    /// The letters of each word so far, by its number.
    pub fn spelled(&self) -> Vec<String> {
        self.lock()
            .words
            .iter()
            .map(|word| word.iter().map(|mode| mode.letter()).collect())
            .collect()
    }

    fn lock(&self) -> MutexGuard<'_, Numbered> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The number of the word that `change` makes of another.
    fn changed(&self, word: Option<u32>, change: impl FnOnce(&mut Vec<Mode>)) -> u32 {
        let Numbered { words, numbers } = &mut *self.lock();
        let mut word = word.map(|it| words[it as usize].clone()).unwrap_or_default();
        change(&mut word);
        *numbers.entry(word).or_insert_with_key(|word| {
            words.push(word.clone());
            words.len() as u32 - 1
        })
    }
}

/// The legs so far. The time of the last one has yet to be counted.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    word: Option<u32>,
    vehicles: u32,
    walking: Seconds,
    riding: Seconds,
    is_on_foot: bool,
}

impl Tally {
    /// The same after so many more seconds of the last leg.
    #[inline]
    pub(super) fn after(mut self, seconds: Seconds) -> Self {
        let sum = if self.is_on_foot { &mut self.walking } else { &mut self.riding };
        *sum += seconds;
        self
    }
}

/// Makes tallies for one thread, which seldom has to ask the shared words.
pub(super) struct Tallier<'a> {
    words: &'a Words,
    template: &'a Template,
    direction: Direction,
    longer: FxHashMap<(Option<u32>, Mode), u32>,
    /// Each word with the empty walk that it may lack at its end.
    whole: Vec<Option<u32>>,
}

impl<'a> Tallier<'a> {
    pub(super) fn new(words: &'a Words, template: &'a Template, direction: Direction) -> Self {
        Self { words, template, direction, longer: FxHashMap::default(), whole: Vec::new() }
    }

    /// A tally after one more leg has begun.
    pub(super) fn then(&mut self, tally: Tally, mode: Mode) -> Tally {
        let (words, direction) = (self.words, self.direction);
        let add = |word: &mut Vec<Mode>| word.insert(direction.pick(word.len(), 0), mode);
        let word = *self
            .longer
            .entry((tally.word, mode))
            .or_insert_with(|| words.changed(tally.word, add));
        let is_on_foot = mode == Mode::Walk;
        Tally {
            word: Some(word),
            vehicles: tally.vehicles + u32::from(!is_on_foot),
            is_on_foot,
            ..tally
        }
    }

    /// The tally of the chain that ends with the link `id`. `known` keeps those that have been made.
    pub(super) fn of_chain<Id: Copy + Into<usize>>(
        &mut self,
        id: Id,
        link: &impl Fn(Id) -> Link<Id>,
        known: &mut [Option<Tally>],
    ) -> Tally {
        if let Some(tally) = known[id.into()] {
            return tally;
        }
        let Link { before, mode } = link(id);
        let so_far = before
            .map(|(before, took)| self.of_chain(before, link, known).after(took))
            .unwrap_or_default();
        *known[id.into()].insert(mode.map_or(so_far, |mode| self.then(so_far, mode)))
    }

    /// The number of the word, the vehicles, and the seconds walking, waiting and riding, of a whole journey.
    #[inline]
    pub(super) fn parts(&mut self, tally: Tally, duration: Seconds) -> [u32; PARTS] {
        let nth = tally.word.unwrap_or_default() as usize;
        let word = self.whole.get(nth).copied().flatten().unwrap_or_else(|| self.complete(nth));
        let [walking, waiting, riding] =
            [tally.walking, duration - tally.walking - tally.riding, tally.riding]
                .map(|it| it.0 as u32);
        [word, tally.vehicles, walking, waiting, riding]
    }

    /// A shared vehicle that is left at the destination is followed by an empty walk, if the template wants one.
    #[cold]
    fn complete(&mut self, nth: usize) -> u32 {
        let whole = self.words.changed(Some(nth as u32), |word| {
            word.extend(
                (word.last() == Some(&Mode::SharedBike) && !self.template.matches(word))
                    .then_some(Mode::Walk),
            );
        });
        self.whole.resize(self.whole.len().max(nth + 1), None);
        *self.whole[nth].insert(whole)
    }
}
