//! A whole OpenStreetMap file in memory. The city has been built by now, so the file is sound.

use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::{Context, Result};
use osmpbfreader::{Node, NodeId, OsmId, OsmObj, OsmPbfReader, Ref, Relation, RelationId};
use osmpbfreader::{Tags, Way, WayId};
use quick_xml::events::{BytesStart, Event};
use wayweave_core::Coord;

use crate::files;

/// Each list is in the order of its ids.
#[derive(Default)]
pub(super) struct Map {
    pub(super) nodes: Vec<Node>,
    pub(super) ways: Vec<Way>,
    pub(super) relations: Vec<Relation>,
}

pub(super) fn coord(node: &Node) -> Coord {
    Coord { lat_e7: node.decimicro_lat, lon_e7: node.decimicro_lon }
}

impl Map {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let mut file = BufReader::new(files::open(path)?);
        let objects = if file.fill_buf()?.starts_with(&[0, 0]) {
            OsmPbfReader::new(file).iter().collect::<Result<_, _>>()?
        } else {
            read_xml(file)?
        };
        let mut map = Self::default();
        for object in objects {
            match object {
                OsmObj::Node(node) => map.nodes.push(node),
                OsmObj::Way(way) => map.ways.push(way),
                OsmObj::Relation(relation) => map.relations.push(relation),
            }
        }
        map.nodes.sort_by_key(|node| node.id);
        map.ways.sort_by_key(|way| way.id);
        map.relations.sort_by_key(|relation| relation.id);
        Ok(map)
    }
}

fn read_xml(file: impl BufRead) -> Result<Vec<OsmObj>> {
    let (mut reader, mut buffer, mut objects) =
        (quick_xml::Reader::from_reader(file), vec![], vec![]);
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(element) | Event::Empty(element) => add(&mut objects, &element)?,
            Event::Eof => return Ok(objects),
            _ => {}
        }
        buffer.clear();
    }
}

/// Begins an object, or adds a tag, node or member to the last.
fn add(objects: &mut Vec<OsmObj>, element: &BytesStart) -> Result<()> {
    let text = |name: &str| -> Result<String> {
        let value =
            element.try_get_attribute(name)?.with_context(|| format!("{name} is missing"))?;
        Ok(value.normalized_value(quick_xml::XmlVersion::Implicit1_0)?.into_owned())
    };
    let id = |name| -> Result<i64> { Ok(text(name)?.trim().parse()?) };
    let degrees =
        |name| -> Result<i32> { Ok((text(name)?.trim().parse::<f64>()? * 1e7).round() as i32) };
    let tags = Tags::new();
    match (element.name().into_inner(), objects.last_mut()) {
        ("node", _) => {
            let (decimicro_lat, decimicro_lon) = (degrees("lat")?, degrees("lon")?);
            objects.push(Node { id: NodeId(id("id")?), tags, decimicro_lat, decimicro_lon }.into());
        }
        ("way", _) => objects.push(Way { id: WayId(id("id")?), tags, nodes: vec![] }.into()),
        ("relation", _) => {
            objects.push(Relation { id: RelationId(id("id")?), tags, refs: vec![] }.into());
        }
        ("nd", Some(OsmObj::Way(way))) => way.nodes.push(NodeId(id("ref")?)),
        ("member", Some(OsmObj::Relation(relation))) => {
            let member = match (text("type")?.as_str(), id("ref")?) {
                ("node", id) => OsmId::Node(NodeId(id)),
                ("way", id) => OsmId::Way(WayId(id)),
                (_, id) => OsmId::Relation(RelationId(id)),
            };
            relation.refs.push(Ref { member, role: text("role").unwrap_or_default().into() });
        }
        ("tag", Some(object)) => {
            let (OsmObj::Node(Node { tags, .. })
            | OsmObj::Way(Way { tags, .. })
            | OsmObj::Relation(Relation { tags, .. })) = object;
            tags.insert(text("k")?.into(), text("v")?.into());
        }
        _ => {}
    }
    Ok(())
}
