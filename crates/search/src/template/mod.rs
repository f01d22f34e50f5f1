//! Templates: regular expressions over the modes of a journey's legs.
//!
//! An expression is checked and rewritten (`syntax`), made a DFA over the twelve letters
//! (`letters`), and crossed with the rules of a journey into a minimal automaton (`automaton`).

mod automaton;
mod letters;
mod syntax;

use std::fmt;

use wayweave_core::{Mode, ModeSet};

pub(crate) use automaton::{Automaton, State, Symbol};

use crate::Direction;

/// A template with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preset {
    /// Its name.
    pub name: &'static str,
    /// The expression that it stands for.
    pub expression: &'static str,
    /// What it means, in a few words.
    pub about: &'static str,
    /// The cap on driving, in minutes, that it sets unless the user gives one.
    pub max_drive: Option<u32>,
}

const fn preset(name: &'static str, expression: &'static str, about: &'static str) -> Preset {
    Preset { name, expression, about, max_drive: None }
}

/// Every preset.
pub const PRESETS: [Preset; 11] = [
    preset("walk", "W", "on foot"),
    preset("bike", "I", "on your own bike"),
    preset("car", "C", "in your own car"),
    preset("taxi", "X", "by taxi"),
    preset("transit", "W(PW)*", "on foot and by public transport"),
    preset("shared-bike", "W(SW)?", "on foot and by one shared bike"),
    preset("shared-bike-transit", "W((P|S)W)*", "by shared bikes and public transport"),
    Preset {
        max_drive: Some(10),
        ..preset("taxi-transit", "X?W(PW)+X?", "public transport, with a short taxi at either end")
    },
    preset("bike-transit", "I|I?W(PW(IW)?)*I?", "your own bike, on board where it may come"),
    preset("park-ride", "CW(PW)+", "drive to a park-and-ride site, then public transport"),
    preset("any", "", "any mix of modes"),
];

/// A compiled template.
#[derive(Clone, Debug)]
pub struct Template {
    expression: String,
    preset: Option<&'static Preset>,
    forward: Automaton,
    backward: Automaton,
}

/// Why a text is no template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TemplateError {
    /// The text, cut short if it is too long.
    pub text: String,
    /// The index of the character at fault, if one is.
    pub position: Option<usize>,
    /// What is wrong.
    pub cause: String,
    /// What would work.
    pub advice: String,
}

impl TemplateError {
    fn new(text: &str, cause: impl Into<String>, advice: impl Into<String>) -> Self {
        let shown = text.chars().take(Template::LONGEST);
        let text = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        Self { text, position: None, cause: cause.into(), advice: advice.into() }
    }

    fn too_intricate(text: &str) -> Self {
        let cause = format!("it needs more than {} automaton states", Template::MOST_STATES);
        Self::new(text, cause, "use smaller counts in {m,n}, or * in their place")
    }
}

impl fmt::Display for TemplateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some(position) => {
                write!(f, "template: {}\n  {}\n  {:position$}^", self.cause, self.text, "")?;
            }
            None => write!(f, "template {}: {}", self.text, self.cause)?,
        }
        write!(f, "\n  {}", self.advice)
    }
}

impl std::error::Error for TemplateError {}

impl Template {
    /// The most characters in an expression.
    pub const LONGEST: usize = 500;
    /// The most states in its automaton, read forwards or backwards.
    pub const MOST_STATES: usize = 256;

    /// Compiles a preset's name or an expression.
    pub fn parse(text: &str) -> Result<Self, TemplateError> {
        let name = text.trim().replace('_', "-");
        let preset = PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(&name));
        let expression = preset.map_or(text, |preset| preset.expression);
        let letters = letters::Letters::compile(&syntax::rewrite(expression)?)
            .ok_or_else(|| TemplateError::too_intricate(expression))?;
        let forward = Automaton::of_journeys(&letters)
            .ok_or_else(|| TemplateError::too_intricate(expression))?;
        if forward.modes().is_empty() {
            let (cause, advice) = letters.why_no_journey();
            let cause = format!("no journey could ever match it, as {cause}");
            return Err(TemplateError::new(expression, cause, advice));
        }
        let backward =
            forward.reversed().ok_or_else(|| TemplateError::too_intricate(expression))?;
        Ok(Self { expression: expression.trim().to_owned(), preset, forward, backward })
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
        self.forward.modes_from(Automaton::START)
    }

    /// The modes of last legs.
    pub fn last_modes(&self) -> ModeSet {
        self.backward.modes_from(Automaton::START)
    }

    /// Whether some journey under it uses only `modes`.
    pub fn is_possible_with(&self, modes: ModeSet) -> bool {
        self.forward.accepts_within(modes)
    }

    /// Whether a journey with these legs is allowed, if its trips take bikes.
    pub fn matches(&self, word: &[Mode]) -> bool {
        let step = |state, &mode| self.forward.next(state, Symbol::new(mode, true));
        word.iter().try_fold(Automaton::START, step).is_some_and(|end| self.forward.accepts(end))
    }

    /// Up to `count` of the shortest words of journeys under it. `P` stands for any scheduled letter.
    pub fn shortest_words(&self, count: usize) -> Vec<String> {
        self.forward.shortest_words(count)
    }

    /// The automaton that reads legs in the order in which a search meets them.
    pub(crate) fn automaton(&self, direction: Direction) -> &Automaton {
        match direction {
            Direction::Depart => &self.forward,
            Direction::Arrive => &self.backward,
        }
    }
}
