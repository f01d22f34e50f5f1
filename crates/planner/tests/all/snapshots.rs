//! Snapshots: the same bytes each time, and clear refusals.

use std::fs;
use std::ops::Range;

use wayweave::{Build, ErrorKind, Planner, Silent, Sources};

use crate::{VILLAGE, ask, village_with};

const BLOCK: usize = 64;

fn bytes(planner: &Planner) -> Vec<u8> {
    let mut bytes = Vec::new();
    planner.write(&mut bytes).unwrap();
    bytes
}

fn refusal(bytes: &[u8]) -> String {
    let error = Planner::from_bytes(bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Snapshot);
    error.cause().to_owned()
}

/// The name and the bytes of each column.
fn columns(bytes: &[u8]) -> Vec<(String, Range<usize>)> {
    let count = u32::from_le_bytes(bytes[16..20].try_into().unwrap()) as usize;
    let mut end = BLOCK * (count + 1);
    let column = |entry: &[u8]| {
        let start = end;
        end += u64::from_le_bytes(entry[48..56].try_into().unwrap()) as usize;
        (String::from_utf8_lossy(&entry[..48]).replace('\0', ""), start..end)
    };
    bytes.chunks(BLOCK).skip(1).take(count).map(column).collect()
}

/// Makes the checksums right again, as a faulty writer would have.
fn reseal(bytes: &mut [u8]) {
    let layout = bytes.to_vec();
    let mut seal = |at: usize, part: Range<usize>| {
        let checksum = crc32fast::hash(&bytes[part]);
        bytes[at..at + 4].copy_from_slice(&checksum.to_le_bytes());
    };
    seal(60, 0..60);
    for (entry, (_, column)) in (BLOCK..).step_by(BLOCK).zip(columns(&layout)) {
        seal(entry + 56, column);
        seal(entry + 60, entry..entry + 60);
    }
}

#[test]
fn a_saved_planner_opens_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("village.graph");
    VILLAGE.save(&path).unwrap();
    let opened = Planner::open(&path).unwrap();
    assert!(!opened.index_was_rebuilt());
    assert_eq!(opened.graph().model(), VILLAGE.graph().model());
    assert_eq!(ask(&opened, "stop:a", "stop:d", ""), ask(&VILLAGE, "stop:a", "stop:d", ""));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn an_open_snapshot_is_whole_even_if_its_file_is_then_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("village.graph");
    VILLAGE.save(&path).unwrap();
    let [read, derived] = [(); 2].map(|()| Planner::open_lazily(&path).unwrap());
    assert!(!read.index_was_rebuilt() && bytes(&read) == bytes(&VILLAGE));
    let mut damaged = bytes(&VILLAGE);
    *damaged.last_mut().unwrap() ^= 1;
    fs::write(&path, damaged).unwrap();
    assert!(bytes(&derived) == bytes(&VILLAGE));
    assert!(Planner::open_lazily(&path).unwrap_err().cause().contains("checksum"));
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    assert!(bytes(&VILLAGE) == bytes(&village_with(|_| {})));
}

#[test]
fn an_index_with_another_stamp_is_rebuilt() {
    let mut old = bytes(&VILLAGE);
    old[15] ^= 0x80;
    reseal(&mut old);
    let opened = Planner::from_bytes(&old).unwrap();
    assert!(opened.index_was_rebuilt() && bytes(&opened) == bytes(&VILLAGE));
}

#[test]
fn foreign_newer_cut_and_damaged_files_are_told_apart() {
    let whole = bytes(&VILLAGE);
    assert_eq!(refusal(b"PK\x03\x04 a zip"), "the data is not a wayweave snapshot");
    assert_eq!(
        refusal(b"WAYWEAVE\x09\0\0\0"),
        "the data has format version 9, and this release reads up to 2"
    );
    assert!(refusal(&[&whole[..], b"\n"].concat()).contains("is damaged"));
    for length in (0..BLOCK + 2).chain([whole.len() / 2, whole.len() - 1]) {
        assert!(refusal(&whole[..length]).contains(&format!("is cut short: it has {length} of")));
    }
    let mut random = fastrand::Rng::with_seed(1);
    for at in (12..BLOCK).chain((0..300).map(|_| random.usize(BLOCK..whole.len()))) {
        let mut flipped = whole.clone();
        flipped[at] ^= 1 << (at % 8);
        assert!(refusal(&flipped).contains("checksum"), "byte {at}");
    }
}

/// `WAYWEAVE_FUZZ_ROUNDS` makes it run longer.
#[test]
fn nonsense_under_a_right_checksum_opens_or_is_refused() {
    let rounds =
        std::env::var("WAYWEAVE_FUZZ_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    let (whole, mut refused) = (bytes(&VILLAGE), 0);
    let columns = columns(&whole);
    let model_end = columns.iter().find(|(name, _)| name == "index").unwrap().1.start;
    for seed in 0..rounds {
        let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), whole.clone());
        let end = if seed % 4 == 0 { whole.len() } else { model_end };
        for _ in 0..random.usize(1..4) {
            bytes[random.usize(columns[0].1.start..end)] =
                [0, 1, 0x7f, 0x80, 0xff, random.u8(..)][random.usize(..6)];
        }
        reseal(&mut bytes);
        match Planner::from_bytes(&bytes) {
            Ok(planner) => assert!(planner.info().to_string().contains("Time zone"), "seed {seed}"),
            Err(error) => {
                assert!(error.cause().contains("is damaged"), "seed {seed}: {error}");
                refused += 1;
            }
        }
    }
    assert!((rounds / 10..rounds).contains(&refused), "{refused} were refused");
}

#[test]
fn a_failed_build_leaves_the_old_snapshot_and_no_input_is_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (map, output) = (folder.path().join("cut.osm"), folder.path().join("old.graph"));
    fs::write(&map, "<osm><node").unwrap();
    VILLAGE.save(&output).unwrap();
    let mut sources = Sources::default();
    sources.osm.push(map.clone());
    assert_eq!(
        Build::new(sources.clone(), &output).run(&Silent).unwrap_err().kind(),
        ErrorKind::Input
    );
    assert!(
        Build::new(sources, &map)
            .run(&Silent)
            .unwrap_err()
            .cause()
            .ends_with("it is also an input")
    );
    assert!(fs::read(&output).unwrap() == bytes(&VILLAGE));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}
