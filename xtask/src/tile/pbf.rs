//! Writing the region's map as PBF, sorted by type and id as other tools expect.

use std::collections::HashMap;
use std::io::Write;

use anyhow::{Result, ensure};
use flate2::Compression;
use flate2::write::ZlibEncoder;
use osmpbfreader::fileformat::{Blob, BlobHeader};
use osmpbfreader::osmformat::relation::MemberType;
use osmpbfreader::osmformat::{self as pbf, HeaderBlock, PrimitiveBlock, PrimitiveGroup};
use osmpbfreader::{Node, OsmId, Relation, Tags, Way};
use protobuf::Message;

use super::layout::{Layout, Tile};
use super::map::{self, Map};
use super::roads::Trunk;

const BLOCK_OBJECTS: usize = 8000;
/// What each tile adds to the ids of the one before.
const ID_STEP: i64 = 1 << 40;
/// As a bridge, a trunk road draws no origin away from the city's own streets.
const TRUNK_TAGS: [(&str, &str); 4] =
    [("highway", "trunk"), ("maxspeed", "100"), ("bridge", "viaduct"), ("name", "Trunk road")];

fn id_in(tile: Tile, id: i64) -> i64 {
    id + ID_STEP * tile.number as i64
}

fn deltas(values: impl IntoIterator<Item = i64>) -> Vec<i64> {
    values.into_iter().scan(0, |last, value| Some(value - std::mem::replace(last, value))).collect()
}

/// One block under construction. Its strings are numbered from 1, as 0 ends a dense node's tags.
#[derive(Default)]
struct Block<'a> {
    strings: HashMap<&'a str, u32>,
    group: PrimitiveGroup,
}

impl<'a> Block<'a> {
    fn string(&mut self, text: &'a str) -> u32 {
        let next = self.strings.len() as u32 + 1;
        *self.strings.entry(text).or_insert(next)
    }

    fn tags(&mut self, tags: impl Iterator<Item = (&'a str, &'a str)>) -> (Vec<u32>, Vec<u32>) {
        tags.map(|(key, value)| (self.string(key), self.string(value))).unzip()
    }

    fn nodes(&mut self, tile: Tile, nodes: &'a [Node]) {
        let mut keys_vals = Vec::new();
        for node in nodes {
            let strings = pairs(&node.tags).flat_map(|(key, value)| [key, value]);
            keys_vals.extend(strings.map(|text| self.string(text) as i32));
            keys_vals.push(0);
        }
        let coords = || nodes.iter().map(|node| tile.place(map::coord(node)));
        *self.group.dense.mut_or_insert_default() = pbf::DenseNodes {
            id: deltas(nodes.iter().map(|node| id_in(tile, node.id.0))),
            lat: deltas(coords().map(|coord| coord.lat_e7.into())),
            lon: deltas(coords().map(|coord| coord.lon_e7.into())),
            keys_vals,
            ..Default::default()
        };
    }

    fn way(&mut self, id: i64, tags: impl Iterator<Item = (&'a str, &'a str)>, refs: Vec<i64>) {
        let (keys, vals) = self.tags(tags);
        self.group.ways.push(pbf::Way { id: Some(id), keys, vals, refs, ..Default::default() });
    }

    fn ways(&mut self, tile: Tile, ways: &'a [Way]) {
        for way in ways {
            let refs = deltas(way.nodes.iter().map(|node| id_in(tile, node.0)));
            self.way(id_in(tile, way.id.0), pairs(&way.tags), refs);
        }
    }

    fn relations(&mut self, tile: Tile, relations: &'a [Relation]) {
        for Relation { id, tags, refs } in relations {
            let (keys, vals) = self.tags(pairs(tags));
            let types = refs.iter().map(|it| match it.member {
                OsmId::Node(_) => MemberType::NODE.into(),
                OsmId::Way(_) => MemberType::WAY.into(),
                OsmId::Relation(_) => MemberType::RELATION.into(),
            });
            let relation = pbf::Relation {
                id: Some(id_in(tile, id.0)),
                keys,
                vals,
                roles_sid: refs.iter().map(|it| self.string(&it.role) as i32).collect(),
                memids: deltas(refs.iter().map(|it| id_in(tile, it.member.inner_id()))),
                types: types.collect(),
                ..Default::default()
            };
            self.group.relations.push(relation);
        }
    }

    fn write(out: &mut Vec<u8>, fill: impl FnOnce(&mut Self)) -> Result<()> {
        let mut this = Self::default();
        fill(&mut this);
        let mut strings = vec![Vec::new(); this.strings.len() + 1];
        for (text, number) in this.strings {
            strings[number as usize] = text.into();
        }
        let mut block = PrimitiveBlock { primitivegroup: vec![this.group], ..Default::default() };
        block.stringtable.mut_or_insert_default().s = strings;
        frame(out, "OSMData", &block)
    }
}

fn pairs(tags: &Tags) -> impl Iterator<Item = (&str, &str)> {
    tags.iter().map(|(key, value)| (key.as_str(), value.as_str()))
}

fn frame(out: &mut Vec<u8>, kind: &str, message: &impl Message) -> Result<()> {
    let (raw, mut packer) =
        (message.write_to_bytes()?, ZlibEncoder::new(vec![], Compression::fast()));
    packer.write_all(&raw)?;
    let (raw_size, zlib_data) = (Some(raw.len() as i32), Some(packer.finish()?));
    let blob = Blob { raw_size, zlib_data, ..Blob::new() }.write_to_bytes()?;
    let (type_, datasize) = (Some(kind.to_owned()), Some(blob.len() as i32));
    let header = BlobHeader { type_, datasize, ..BlobHeader::new() }.write_to_bytes()?;
    out.extend([&(header.len() as u32).to_be_bytes(), &header[..], &blob].concat());
    Ok(())
}

/// The bytes of a file with the map in every tile, and the trunk roads.
pub(super) fn region(map: &Map, layout: &Layout, trunks: &[Trunk]) -> Result<Vec<u8>> {
    let ids = map.nodes.iter().map(|it| it.id.0).chain(map.ways.iter().map(|it| it.id.0));
    let mut ids = ids.chain(map.relations.iter().map(|it| it.id.0));
    ensure!(ids.all(|id| id.abs() < ID_STEP / 2), "the map's ids are too large; renumber them");
    let mut out = Vec::new();
    let required_features = ["OsmSchema-V0.6", "DenseNodes"].map(String::from).to_vec();
    frame(&mut out, "OSMHeader", &HeaderBlock { required_features, ..HeaderBlock::new() })?;
    for tile in layout.tiles() {
        for nodes in map.nodes.chunks(BLOCK_OBJECTS) {
            Block::write(&mut out, |block| block.nodes(tile, nodes))?;
        }
    }
    for tile in layout.tiles() {
        for ways in map.ways.chunks(BLOCK_OBJECTS) {
            Block::write(&mut out, |block| block.ways(tile, ways))?;
        }
    }
    Block::write(&mut out, |block| {
        for (id, trunk) in (ID_STEP * layout.tiles().count() as i64..).zip(trunks) {
            let refs = deltas(trunk.map(|(tile, node)| id_in(tile, node.0)));
            block.way(id, TRUNK_TAGS.into_iter(), refs);
        }
    })?;
    for tile in layout.tiles() {
        for relations in map.relations.chunks(BLOCK_OBJECTS) {
            Block::write(&mut out, |block| block.relations(tile, relations))?;
        }
    }
    Ok(out)
}
