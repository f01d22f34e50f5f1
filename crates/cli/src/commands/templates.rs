//! `wayweave templates`: the modes and presets, or what one template allows.

use wayweave::text::printable;
use wayweave::{Error, Mode, Preset, Template};

use crate::terminal::{self, BOLD, DIM};

const WORDS: usize = 10;
const SYNTAX: &str = "  \
  A journey's word has a letter for each leg, and the whole word must match: walk, bus, walk is WBW.
  A|B either    A? optional    A* any number    A+ at least one    A{1,3} one to three
  (AB) a group    [BT] one of these    [^B] any other    . any leg
  A walk may be empty, so W(PW)* also covers a change at one stop.

  wayweave templates 'X?W(PW)+'    shows the shortest words that an expression allows
";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A preset or an expression, whose shortest words to show
    template: Option<String>,
}

pub(crate) fn run(args: &Args) -> Result<(), Error> {
    terminal::print(&match &args.template {
        Some(text) => explanation(&Template::parse(text)?),
        None => overview(),
    })
}

fn overview() -> String {
    let mut text = format!("{BOLD}Modes{BOLD:#}\n");
    for mode in Mode::all() {
        text += &format!("  {BOLD}{}{BOLD:#}  {}\n", mode.letter(), mode.name());
    }
    let scheduled: String =
        Mode::all().filter(|mode| mode.is_scheduled()).map(Mode::letter).collect();
    text +=
        &format!("  {BOLD}P{BOLD:#}  any scheduled mode: [{scheduled}]\n\n{BOLD}Presets{BOLD:#}\n");
    for preset @ Preset { name, expression, .. } in Preset::all() {
        text += &format!(
            "  {BOLD}{name:19}{BOLD:#}  {expression:17}  {DIM}{}{DIM:#}\n",
            about(&preset)
        );
    }
    format!("{text}\n{BOLD}Expressions{BOLD:#}\n{SYNTAX}")
}

fn about(preset: &Preset) -> String {
    let cap = preset.max_drive.map(|minutes| format!(" (--max-drive {minutes})"));
    format!("{}{}", preset.about, cap.unwrap_or_default())
}

fn explanation(template: &Template) -> String {
    let expression = match template.expression() {
        "" => "The empty template".into(),
        expression => printable(expression),
    };
    let preset = template.preset().map(|preset| format!(" ({}: {})", preset.name, about(&preset)));
    let words = template.shortest_words(WORDS + 1);
    let which =
        if words.len() > WORDS { "The shortest words that it allows" } else { "It allows only" };
    let mut text =
        format!("{BOLD}{expression}{BOLD:#}{}\n\n{which}:\n", preset.unwrap_or_default());
    let width = words.iter().take(WORDS).map(String::len).max().unwrap_or(0);
    for word in words.iter().take(WORDS) {
        let names = word
            .chars()
            .map(|letter| Mode::from_letter(letter).map_or("public transport", Mode::name));
        text += &format!("  {word:width$}  {DIM}{}{DIM:#}\n", names.collect::<Vec<_>>().join(", "));
    }
    text
}
