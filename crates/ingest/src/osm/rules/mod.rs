//! What tags mean, as tables. `docs/streets.md` has the same for users.

mod access;
mod node;
mod site;
mod speed;
mod turn;
mod way;

pub(super) use node::{Obstacle, obstacle};
pub(super) use site::{SiteKind, site};
pub(super) use turn::{TurnRule, turn_rules};
pub(super) use way::{Street, street};

use super::flaw::Flaw;

/// Takes a flaw, with the key and value at fault.
type Note<'a> = &'a mut dyn FnMut(Flaw, &str, &str);

/// What ends a key that holds only along a way, and only against it.
const SIDES: [&str; 2] = [":forward", ":backward"];

/// The value that goes with `name` in a table.
fn look_up<T: Copy>(table: &[(&[&str], T)], name: &str) -> Option<T> {
    table.iter().find(|(names, _)| names.contains(&name)).map(|&(_, value)| value)
}
