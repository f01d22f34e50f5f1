//! Which town a position is in.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;
use wayweave_core::{Coord, EntryKind, ZoneShape};

use super::mapped::Mapped;

/// The values of `admin_level`, from the one that most often means a town. Those above 8 are districts.
const LEVELS: [u8; 5] = [8, 7, 6, 9, 10];
/// No position belongs to a locality that is further away than this.
const MAX_DISTANCE_M: f64 = 20_000.0;
/// The same for one that is smaller than a village. A map may have one hamlet and lack the city beside it.
const MAX_HAMLET_DISTANCE_M: f64 = 5_000.0;
/// A language counts as local if at least one in so many streets has a name in it.
const LOCAL_ONE_IN: usize = 20;

#[derive(Default)]
pub(super) struct Towns {
    /// The names of each boundary and locality, its own first.
    names: Vec<Vec<String>>,
    /// In the order in which they are preferred as the town.
    boundaries: Vec<ZoneShape>,
    /// The number of the first that is a district.
    first_district: usize,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// The settlements, the cities and towns among those, and all localities.
    localities: [RTree<GeomWithData<[f64; 3], Locality>>; 3],
}

#[derive(Clone, Copy)]
struct Locality {
    /// Its place in `names`.
    nth: usize,
    /// How far away a position may be, and still belong to it.
    reach_m: f64,
}

impl Locality {
    fn new(mapped: &Mapped, nth: usize) -> Self {
        let is_small = mapped.named.kind > Some(EntryKind::VILLAGE);
        Self { nth, reach_m: if is_small { MAX_HAMLET_DISTANCE_M } else { MAX_DISTANCE_M } }
    }
}

/// A position in space, in metres, so that distances hold at any latitude.
fn in_space(coord: Coord) -> [f64; 3] {
    let ((sin_lat, cos_lat), (sin_lon, cos_lon)) =
        (coord.lat().to_radians().sin_cos(), coord.lon().to_radians().sin_cos());
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat].map(|it| it * 6_371_000.0)
}

impl Towns {
    pub(super) fn new(all: &[Mapped]) -> Self {
        let localities = all.iter().filter(|it| it.named.kind.is_some_and(EntryKind::is_locality));
        let is_town = |it: &Mapped| it.named.kind.is_some_and(|kind| kind <= EntryKind::TOWN);
        let towns: rustc_hash::FxHashSet<_> =
            localities.clone().filter(|it| is_town(it)).map(|it| &it.named.name).collect();
        // Countries differ in which level is a town, but a boundary that is named like one is one.
        let mut bounded: Vec<_> = all
            .iter()
            .filter_map(|it| Some((it, ZoneShape::new(std::slice::from_ref(&it.boundary))?)))
            .collect();
        bounded.sort_by_key(|(it, _)| {
            let rank = LEVELS.iter().position(|&level| Some(level) == it.named.admin_level);
            (!(rank <= Some(1) && towns.contains(&it.named.name)), rank)
        });
        let local = local_languages(all);
        let names = |it: &Mapped| {
            let others =
                it.named.other_names.iter().filter(|(language, _)| local.contains(&&**language));
            [&it.named.name]
                .into_iter()
                .chain(others.map(|(_, name)| name))
                .map(|it| it.to_string())
                .collect()
        };
        let boxes = bounded.iter().enumerate().map(|(nth, (_, shape))| {
            let [low, high] = shape.corners().map(|it| [it.lon(), it.lat()]);
            GeomWithData::new(Rectangle::from_corners(low, high), nth)
        });
        let points = |is_wanted: &dyn Fn(&Mapped) -> bool| {
            let wanted = localities.clone().zip(bounded.len()..).filter(|(it, _)| is_wanted(it));
            RTree::bulk_load(
                wanted
                    .map(|(it, nth)| GeomWithData::new(in_space(it.coord), Locality::new(it, nth)))
                    .collect(),
            )
        };
        Self {
            names: bounded.iter().map(|&(it, _)| it).chain(localities.clone()).map(names).collect(),
            boxes: RTree::bulk_load(boxes.collect()),
            localities: [points(&|it| it.named.is_settlement), points(&is_town), points(&|_| true)],
            first_district: bounded.partition_point(|(it, _)| it.named.admin_level <= Some(8)),
            boundaries: bounded.into_iter().map(|(_, shape)| shape).collect(),
        }
    }

    /// The town of a position, which may be empty, and then the other names of what it lies in.
    /// The town is the enclosing boundary, or else the `city` of its address, or else the nearest locality.
    pub(super) fn around<'a>(&'a self, coord: Coord, city: &'a str) -> Vec<&'a str> {
        let boxes = self.boxes.locate_all_at_point([coord.lon(), coord.lat()]).map(|it| it.data);
        let mut enclosing: Vec<_> =
            boxes.filter(|&nth| self.boundaries[nth].contains(coord)).collect();
        enclosing.sort_unstable();
        let (towns, districts) =
            enclosing.split_at(enclosing.partition_point(|&nth| nth < self.first_district));
        let here = in_space(coord);
        let nearest = self.localities.iter().filter(|_| towns.is_empty()).filter_map(|tree| {
            tree.nearest_neighbor_iter_with_distance_2(here)
                .take_while(|&(_, squared)| squared <= MAX_DISTANCE_M.powi(2))
                .find(|(found, squared)| *squared <= found.data.reach_m.powi(2))
                .map(|(found, _)| found.data.nth)
        });
        let names = |nth: usize| self.names[nth].iter().map(String::as_str);
        let all = towns
            .iter()
            .copied()
            .flat_map(names)
            .chain([city])
            .chain(nearest.chain(districts.iter().copied()).flat_map(names));
        let all: Vec<_> = all.filter(|it| !it.is_empty()).collect();
        if all.is_empty() { vec![""] } else { all }
    }
}

/// A city has names in a hundred languages, and each word of them would be indexed with all that
/// lies in it. So only these languages count: none, English, and those of the street names.
fn local_languages<'a>(all: &[Mapped<'a>]) -> Vec<&'a str> {
    let streets = all.iter().map(|it| it.named).filter(|it| it.kind == Some(EntryKind::STREET));
    let mut counts = FxHashMap::<&str, usize>::default();
    streets
        .clone()
        .flat_map(|it| &it.other_names)
        .for_each(|(language, _)| *counts.entry(language).or_default() += 1);
    let least = streets.count() / LOCAL_ONE_IN;
    counts
        .into_iter()
        .filter(|&(_, count)| count >= least)
        .map(|(language, _)| language)
        .chain(["", "en"])
        .collect()
}
