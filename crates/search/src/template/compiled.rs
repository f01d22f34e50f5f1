//! A template that is ready for searches in both directions.

use std::sync::OnceLock;

use wayweave_core::{Direction, Mode, ModeSet, Nanos, PerDirection, Traveller};

use super::automaton::{Automaton, Returns, State, Symbol};
use super::error::TemplateError;
use super::letters::Letters;
use super::limits::{MAX_LENGTH, MAX_STATES};
use super::presets::{PRESETS, Preset};
use super::syntax;
use super::variants::{self, EndCaps};

/// A compiled template.
#[derive(Clone, Debug)]
pub struct Template {
    expression: String,
    preset: Option<&'static Preset>,
    forward: Automaton,
    backward: Automaton,
    /// Searches end at a destination on a shared vehicle, and leave out the empty walk that may have
    /// to follow. Where they can, this is the automaton of the words as they are written.
    literal: Option<Automaton>,
    /// The automata with a cap on the first legs, on the last, and on both.
    with_end_caps: PerDirection<[OnceLock<Automaton>; 3]>,
}

impl Template {
    /// The most characters in an expression.
    pub const MAX_LENGTH: usize = MAX_LENGTH;
    /// The most states in its automaton, read forwards or backwards.
    pub const MAX_STATES: usize = MAX_STATES;

    /// Compiles a preset's name or an expression.
    pub fn parse(text: &str) -> Result<Self, TemplateError> {
        Self::compile(text, Returns::AtStations)
    }

    /// The same for live data, with which a shared vehicle may be left away from a station.
    pub fn parse_dockless(text: &str) -> Result<Self, TemplateError> {
        Self::compile(text, Returns::AnywhereWithImpliedWalk)
    }

    fn compile(text: &str, returns: Returns) -> Result<Self, TemplateError> {
        let name = text.trim().replace('_', "-");
        let preset = PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(&name));
        let expression = preset.map_or(text, |preset| preset.expression);
        let letters = Letters::compile(&syntax::rewrite(expression)?)
            .ok_or_else(|| TemplateError::too_intricate(expression))?;
        let automaton = |returns| {
            Automaton::of_journeys(&letters, returns)
                .ok_or_else(|| TemplateError::too_intricate(expression))
        };
        let forward = automaton(returns)?;
        if forward.modes().is_empty() {
            let (cause, advice) = letters.why_no_journey();
            let cause = format!("no journey could ever match it, as {cause}");
            return Err(TemplateError::new(expression, cause, advice));
        }
        let backward =
            forward.reversed().ok_or_else(|| TemplateError::too_intricate(expression))?;
        Ok(Self {
            expression: expression.trim().to_owned(),
            preset,
            forward,
            backward,
            literal: (returns != Returns::AtStations)
                .then(|| automaton(Returns::Anywhere))
                .transpose()?,
            with_end_caps: PerDirection::default(),
        })
    }

    /// The expression, with a preset spelled out.
    pub fn expression(&self) -> &str {
        &self.expression
    }

    /// The preset, if it was given by name.
    pub fn preset(&self) -> Option<&'static Preset> {
        self.preset
    }

    /// The modes that some journey under it uses.
    pub fn modes(&self) -> ModeSet {
        self.forward.modes()
    }

    /// The modes of first legs.
    pub fn first_modes(&self) -> ModeSet {
        self.forward.modes_from(State::START)
    }

    /// The modes of last legs.
    pub fn last_modes(&self) -> ModeSet {
        self.backward.modes_from(State::START)
    }

    /// The modes of the legs that a search in `direction` meets first.
    pub fn modes_met_first(&self, direction: Direction) -> ModeSet {
        self.automaton(direction).modes_from(State::START)
    }

    /// Whether some journey under it uses only `modes`.
    pub fn is_possible_with(&self, modes: ModeSet) -> bool {
        self.forward.accepts_within(modes)
    }

    /// Whether a journey with these legs is allowed, if its trips take bikes.
    pub fn matches(&self, word: &[Mode]) -> bool {
        let step = |state, &mode| self.literal().next(state, Symbol::new(mode, true));
        word.iter().try_fold(State::START, step).is_some_and(|end| self.literal().accepts(end))
    }

    /// Up to `count` of the shortest words of journeys under it. `P` stands for any scheduled letter.
    pub fn shortest_words(&self, count: usize) -> Vec<String> {
        self.literal().shortest_words(count)
    }

    fn literal(&self) -> &Automaton {
        self.literal.as_ref().unwrap_or(&self.forward)
    }

    /// The automaton that reads legs in the order in which a search meets them.
    pub(crate) fn automaton(&self, direction: Direction) -> &Automaton {
        direction.pick(&self.forward, &self.backward)
    }

    /// The same, with states that tell which legs the traveller's caps on access and egress bind.
    pub(crate) fn automaton_for(&self, traveller: &Traveller, direction: Direction) -> &Automaton {
        let is_capped = |end| traveller.end_cap(end) != Nanos::NEVER;
        let caps = EndCaps { first: is_capped(direction), last: is_capped(direction.opposite()) };
        let plain = self.automaton(direction);
        match (usize::from(caps.first) + 2 * usize::from(caps.last)).checked_sub(1) {
            Some(nth) if self.modes().meets(ModeSet::SCHEDULED) => self.with_end_caps[direction]
                [nth]
                .get_or_init(|| variants::with_end_caps(plain, caps)),
            _ => plain,
        }
    }

    /// The template of those of its journeys that have a ride, or that have none, if there are any.
    pub(crate) fn with_rides(&self, is_wanted: bool) -> Option<Self> {
        let [forward, backward] =
            [&self.forward, &self.backward].map(|it| variants::with_rides(it, is_wanted));
        let (expression, with_end_caps) = (self.expression.clone(), PerDirection::default());
        (!forward.modes().is_empty()).then_some(Self {
            expression,
            preset: None,
            forward,
            backward,
            literal: None,
            with_end_caps,
        })
    }
}
