//! Addresses and names, from a small map to the place that a text means.

use std::sync::LazyLock;

use wayweave::{
    Batch, ErrorKind, Options, PlacesRequest, Planner, Silent, Sources, SuggestionKind,
};
use wayweave_core::SceneryKind;

use crate::{DEMO, ask};

/// Each object's tags, and its points in kilometres east and north. One with several points is a way.
#[rustfmt::skip]
const MAP: &[(&str, &[[f64; 2]])] = &[
    ("boundary=administrative|admin_level=8|name=Altdorf", &[[-1., -1.], [2., -1.], [2., 2.], [-1., 2.], [-1., -1.]]),
    ("place=village|name=Neudorf", &[[5., 0.5]]),
    ("highway=residential|name=Hauptstraße|name:fr=Grande Rue", &[[0., 0.], [0.4, 0.]]),
    ("highway=residential|name=Hauptstraße", &[[0.7, 0.], [1., 0.]]),
    ("highway=residential|name=Hauptstraße", &[[5., 0.], [5.4, 0.]]),
    ("highway=residential|name=Rua de Santa Catarina", &[[0., 0.], [0., 1.]]),
    ("highway=residential|name=Saint John Street", &[[0., 1.], [1., 1.]]),
    ("highway=residential|name=Elm Road", &[[1., 1.], [1., 0.]]),
    ("highway=residential|name=Neudorf Lane", &[[1., 0.], [1.5, 0.]]),
    ("addr:street=Hauptstraße|addr:housenumber=12|addr:postcode=9490", &[[0.1, 0.01]]),
    ("addr:street=Hauptstraße|addr:housenumber=12", &[[5.1, 0.01]]),
    ("addr:street=Hauptstraße|addr:housenumber=14a", &[[0.2, 0.01], [0.22, 0.01], [0.22, 0.03], [0.2, 0.01]]),
    ("addr:street=Hauptstraße|addr:housenumber=36;38", &[[0.3, 0.01]]),
    ("addr:place=D3|addr:housenumber=4", &[[0.5, 0.5]]),
    ("addr:place=D4|addr:housenumber=3", &[[0.6, 0.5]]),
    ("amenity=cafe|name=&lt;b>Café&lt;/b> Müller|alt_name=Kaffeehaus|addr:street=Elm Road|addr:housenumber=7", &[[1.01, 0.5]]),
    ("tourism=museum|name=Neudorf", &[[0.2, 0.8]]),
    ("shop=bakery|name=Backstube|addr:city=Fernstadt", &[[5.2, 0.2]]),
    ("place=hamlet|name=Einöde", &[[15., 0.]]),
    ("amenity=pub|name=Dorfkrug", &[[15., 4.]]),
    ("tourism=hotel|name=Waldblick", &[[15., 6.]]),
    ("natural=coastline", &[[-2., -0.5], [2., -0.4], [7., -0.5]]),
];

static TOWN: LazyLock<Planner> = LazyLock::new(|| {
    let (mut nodes, mut ways, mut known) = (String::new(), String::new(), Vec::new());
    for (id, (tags, points)) in (1..).zip(MAP) {
        let tags = String::from_iter(
            tags.split('|')
                .filter_map(|it| it.split_once('='))
                .map(|(key, value)| format!("<tag k='{key}' v='{value}'/>")),
        );
        let references = String::from_iter(points.iter().map(|point @ [east, north]| {
            if !known.contains(&point) {
                known.push(point);
                let tags = if points.len() == 1 { &tags } else { "" };
                nodes += &*format!(
                    "<node id='{}' lat='{}' lon='{}'>{tags}</node>",
                    known.len(),
                    north / 111.0,
                    east / 111.0
                );
            }
            format!("<nd ref='{}'/>", 1 + known.iter().position(|it| *it == point).unwrap())
        }));
        ways.extend((points.len() > 1).then(|| format!("<way id='{id}'>{references}{tags}</way>")));
    }
    let (file, mut sources) = (tempfile::NamedTempFile::new().unwrap(), Sources::default());
    std::fs::write(&file, format!("<osm>{nodes}{ways}</osm>")).unwrap();
    sources.osm.push(file.path().into());
    // What is asked is the index as a snapshot holds it.
    let mut bytes = Vec::new();
    Planner::build(&sources, &Silent).unwrap().write(&mut bytes).unwrap();
    Planner::from_bytes(&bytes).unwrap()
});

fn labels(request: &PlacesRequest) -> Vec<String> {
    TOWN.places(request).unwrap().iter().map(|it| it.label()).collect()
}

#[test]
fn careless_texts_mean_the_right_place() {
    for (expected, texts) in [
        (
            "Hauptstraße 12, Altdorf",
            &[
                "12 HAUPTSTRASSE, altdorf",
                "hauptstr. 12 9490",
                "Haupt Str 12 Altd",
                "grande rue 12",
            ][..],
        ),
        ("Hauptstraße 12, Neudorf", &["neudorf huaptstrase 12"]),
        ("Hauptstraße 14a, Altdorf", &["hauptstraße 14 A", "14a hauptstr"]),
        ("Hauptstraße 36;38, Altdorf", &["hauptstraße 36", "hauptstraße 38"]),
        (
            "Rua de Santa Catarina, Altdorf",
            &["R. Sta. Catarina", "catarina santa", "rua de santa cat"],
        ),
        ("Saint John Street, Altdorf", &["St John St", "st. jhon street"]),
        ("D3 4, Altdorf", &["D3 4", "d3, 4"]),
        (
            "<b>Café</b> Müller, Elm Road 7, Altdorf",
            &["cafe muller", "kaffeehaus", "muller elm rd"],
        ),
        ("Backstube, Fernstadt", &["backstube"]),
        // A hamlet gives its name to less land than a village does.
        ("Dorfkrug, Einöde", &["dorfkrug"]),
        ("Waldblick, Neudorf", &["waldblick"]),
    ] {
        for text in texts {
            assert_eq!(labels(&PlacesRequest::new(*text))[0], expected, "{text}");
            assert!(TOWN.locate(text).unwrap().remark().unwrap().ends_with(expected), "{text}");
        }
    }
}

#[test]
fn typos_are_few_and_never_in_numbers() {
    for text in ["Elk Road", "bxckstxbx", "muxxer", "D5 4", "zzzz"] {
        assert_eq!(TOWN.locate(text).unwrap_err().kind(), ErrorKind::Place, "{text}");
    }
    let found = TOWN.places(&PlacesRequest::new("Elm Road 17")).unwrap().remove(0);
    assert_eq!((found.kind, found.unknown_number.as_deref()), (SuggestionKind::Street, Some("17")));
    assert!(
        TOWN.locate("Elm Road 17").unwrap().remark().unwrap().ends_with("has no number 17 there")
    );
    assert!(labels(&PlacesRequest::new("zzzz")).is_empty());
}

#[test]
fn localities_come_first_and_then_what_is_near() {
    assert_eq!(
        labels(&PlacesRequest::new("neudorf")),
        ["Neudorf", "Neudorf, Altdorf", "Neudorf Lane, Altdorf"]
    );
    for (near, first) in [("0,0", "Hauptstraße, Altdorf"), ("0,0.05", "Hauptstraße, Neudorf")] {
        let found = labels(&PlacesRequest::new("hauptstraße").with("near", near).unwrap());
        assert_eq!((found.len(), &*found[0]), (2, first));
    }
}

#[test]
fn a_tie_far_apart_lists_texts_that_settle_it() {
    let error = TOWN.locate("Hauptstraße 12").unwrap_err().to_string();
    let offered = Vec::from_iter(
        error
            .split('"')
            .filter(|it| it.contains('@'))
            .map(|it| (TOWN.locate(it).unwrap().lon() * 111.0).round()),
    );
    assert_eq!(offered, [0.0, 5.0], "{error}");
}

#[test]
fn every_suggestion_resolves_to_itself() {
    let mut count = 0;
    for (planner, text) in ["h", "n", "hauptstr 1", "hauptstr 3", "c", "d3 4"]
        .map(|it| (&*TOWN, it))
        .into_iter()
        .chain([(&*DEMO, "lark"), (&*DEMO, "b")])
    {
        for found in planner.places(&PlacesRequest::new(text).with("limit", 50).unwrap()).unwrap() {
            let location = planner.locate(&found.place).unwrap();
            assert!(
                (location.lat() - found.lat).abs() + (location.lon() - found.lon).abs() < 1e-3
                    && location.remark().is_none(),
                "{found:?}"
            );
            count += 1;
        }
    }
    assert!(count > 25, "{count}");
}

#[test]
fn a_position_has_an_address_or_a_street_or_nothing() {
    let at =
        |east: f64, north: f64| labels(&PlacesRequest::at(north / 111.0, east / 111.0)).concat();
    assert_eq!(
        [at(0.1, 0.05), at(0.1, -0.1), at(0.1, -0.35)],
        ["Hauptstraße 12, Altdorf", "Hauptstraße, Altdorf", ""]
    );
}

#[test]
fn long_text_is_refused() {
    let text = "a".repeat(201);
    assert!(
        TOWN.places(&PlacesRequest::new(&text))
            .unwrap_err()
            .to_string()
            .contains("at most 200 characters")
    );
    assert!(TOWN.locate(&text).unwrap_err().to_string().contains("at most 200 characters"));
}

#[test]
fn a_journey_is_named_after_its_ends_and_says_what_was_taken() {
    let plan = ask(&DEMO, "12 high st", "coper kettle", "").unwrap();
    let legs = &plan.journeys[0].legs;
    assert_eq!(
        [&legs[0].from, &legs[legs.len() - 1].to].map(|it| it.name.as_deref()),
        [Some("High Street 12"), Some("The Copper Kettle")]
    );
    assert_eq!(
        plan.warnings[0],
        "\"12 high st\" is taken to be the address High Street 12, Larkwater"
    );

    let mut out = Vec::new();
    Batch::new(Options::default())
        .run(&DEMO, "table", &b"from,to,depart\n12 high st,Tannery,2030-05-14T08:00"[..], &mut out)
        .unwrap();
    assert!(String::from_utf8(out).unwrap().contains("is taken to be the address High Street 12"));
}

#[test]
fn the_sea_lies_to_the_right_of_a_coastline() {
    let (kind, rings) = TOWN.graph().model().scenery.pieces().next().unwrap();
    let sea = wayweave_core::ZoneShape::new(&[rings.map(<[_]>::to_vec).collect()]).unwrap();
    let is_sea = |north: f64| {
        sea.contains(wayweave_core::Coord::from_degrees(north / 111.0, 2.0 / 111.0).unwrap())
    };
    assert_eq!((kind, is_sea(-0.45), is_sea(0.2)), (SceneryKind::WATER, true, false));
}
