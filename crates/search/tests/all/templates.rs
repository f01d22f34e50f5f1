//! The syntax of templates, and their errors.

use wayweave_core::Mode;
use wayweave_search::{PRESETS, Template};

fn matches(template: &str, word: &str) -> bool {
    let word: Vec<_> = word.chars().map(|letter| Mode::from_letter(letter).unwrap()).collect();
    Template::parse(template).unwrap().matches(&word)
}

#[test]
fn each_piece_of_syntax_means_what_posix_says() {
    for (template, yes, no) in [
        ("^W((B|T|U)W)*$", "WBWUW", "WRW"),
        ("^IW(UW(IW)?)*I?$", "IWUWIWUWI", "IWBW"),
        (" w ( p w ) { 1 , 2 } ", "WFWOW", "WBWBWBW"),
        ("W(PW){,1}", "W", "WBWBW"),
        ("W(PW){2,}", "WBWBWBW", "WBW"),
        ("W[^P]W", "WXW", "WBW"),
        ("W[PS]W", "WSW", "WXW"),
        ("W[r-t]W", "WSW", "WUW"),
        ("W.W", "WGW", "W"),
        ("W(BW)+?", "W", "WB"),
        ("^W$|^X$", "X", "WX"),
        ("W(|BW)", "W", "WTW"),
        ("", "CWBWSWX", "WC"),
        ("Shared_Bike", "WSW", "WSWSW"),
    ] {
        assert!(matches(template, yes) && !matches(template, no), "{template}");
    }
}

#[test]
fn every_preset_has_its_shortest_word() {
    let words =
        PRESETS.map(|preset| Template::parse(preset.name).unwrap().shortest_words(1).concat());
    assert_eq!(words, ["W", "I", "C", "X", "W", "W", "W", "WPW", "W", "CWPW", "W"]);
}

#[test]
fn a_syntax_error_points_at_the_spot() {
    for (template, position, cause) in [
        ("W(PW*", 1, "never closed"),
        ("W PW)", 4, "closes nothing"),
        ("WQ", 1, "not a mode"),
        ("*W", 0, "nothing to repeat"),
        ("W[BT", 1, "never closed"),
        ("W[]", 1, "no mode"),
        ("W{3,1}", 1, "above"),
        ("W{x}", 1, "no count"),
        ("P{99999999999}", 1, "at most 255"),
        ("transitt", 2, "not a mode"),
    ] {
        let error = Template::parse(template).unwrap_err();
        assert!(error.position == Some(position) && error.cause.contains(cause), "{error}");
    }
    assert!(Template::parse("transitt").unwrap_err().advice.contains("presets are walk,"));
}

#[test]
fn a_template_that_no_journey_matches_says_why() {
    for (template, why) in [
        ("WC", "only at the origin"),
        ("WW", "never follows itself"),
        ("S", "station to station"),
        ("WS", "returned at a station"),
        ("CB", "park-and-ride"),
        ("XWI", "left behind"),
        ("W{0}", "no word"),
    ] {
        let error = Template::parse(template).unwrap_err();
        assert!(error.cause.contains(why), "{error}");
    }
}

#[test]
fn a_template_past_the_limits_is_refused() {
    let nested = format!("{}W{}", "(".repeat(200), ")".repeat(200));
    for template in [".*B.{30}", ".{30}B.*", "((P{255}){255}){255}", &"WP".repeat(300), &nested] {
        assert!(Template::parse(template).is_err(), "{template}");
    }
}

#[test]
fn no_text_makes_the_parser_panic() {
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(7), 0);
    let alphabet: Vec<_> = "WWPPISCXBw()()[]{}|*+?.^$-,012 é\\\n".chars().collect();
    for _ in 0..3000 {
        let text: String =
            (0..rng.usize(..9)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
        match Template::parse(&text) {
            Ok(template) => accepted += template.shortest_words(1).len(),
            Err(error) => assert!(!error.advice.is_empty(), "{text}"),
        }
    }
    assert!(accepted > 300);
}
