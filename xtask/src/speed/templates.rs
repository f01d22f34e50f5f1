//! Seeded random templates. Walks are put between the vehicles, since otherwise nearly every
//! template would have no journey, and be refused at once.

use fastrand::Rng;
use wayweave::{Mode, Template};

const FIRST: [&str; 8] = ["", "", "", "X", "X?", "C", "I", "I?"];
const LAST: [&str; 6] = ["", "", "", "X", "X?", "I?"];
const REPEATS: [&str; 8] = ["", "", "?", "*", "*", "+", "{1,2}", "{2}"];

/// An endless series of templates over the modes that the graph has.
pub(super) fn random(seed: u64, modes: &[Mode]) -> impl Iterator<Item = String> + use<> {
    let in_the_middle = modes.iter().map(|mode| mode.letter()).filter(|c| !matches!(c, 'W' | 'C'));
    let vehicles: Vec<char> = in_the_middle.chain(['P'; 3]).collect();
    let mut random = Rng::with_seed(seed);
    let draw = move || {
        let mut text = format!("{}W", pick(&mut random, &FIRST));
        for _ in 0..random.u8(1..=3) {
            text += &stage(&mut random, &vehicles);
        }
        text + pick(&mut random, &LAST)
    };
    std::iter::repeat_with(draw).filter(|text| Template::parse(text).is_ok())
}

/// One vehicle, a choice of two, or two in a row; each with its walk, and perhaps repeated.
fn stage(random: &mut Rng, vehicles: &[char]) -> String {
    let [a, b] = [(); 2].map(|()| pick(random, vehicles));
    let legs = match random.u8(0..4) {
        0 if a != b => format!("[{a}{b}]W"),
        1 => format!("{a}W{b}W"),
        _ => format!("{a}W"),
    };
    format!("({legs}){}", pick(random, &REPEATS))
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}
