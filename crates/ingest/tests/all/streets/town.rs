//! A small town, written in metres, as the OSM XML and GTFS files that a mapper and an agency would save.

use std::fmt::Write;

use wayweave_core::Coord;

type Tags = Vec<(String, String)>;

/// A node or a stop.
#[derive(Clone)]
struct Point {
    name: String,
    east: f64,
    north: f64,
    tags: Tags,
}

#[derive(Clone, Default)]
pub(crate) struct Town {
    centre: Coord,
    nodes: Vec<Point>,
    /// Each way's nodes, as they were written.
    ways: Vec<String>,
    /// The XML of ways and relations.
    objects: String,
    stops: Vec<Point>,
    lines: Vec<(u32, String)>,
    tables: Vec<(String, String)>,
}

/// Reads `a=1 b=two words`.
fn tags(text: &str) -> Tags {
    let mut tags = Tags::new();
    for word in text.split_whitespace() {
        match (word.split_once('='), tags.last_mut()) {
            (None, Some((_, value))) => *value = format!("{value} {word}"),
            (pair, _) => tags.extend(pair.map(|(key, value)| (key.into(), value.into()))),
        }
    }
    tags
}

fn xml(tags: &Tags) -> String {
    tags.iter().map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
}

/// Reads `a 0 0, b 100 0 key=value`: names, metres east and north, and tags.
fn points(text: &str) -> Vec<Point> {
    let point = |text: &str| {
        let words: Vec<&str> = text.split_whitespace().collect();
        let [east, north] = [1, 2].map(|at| words[at].parse().unwrap());
        Point { name: words[0].into(), east, north, tags: tags(&words[3..].join(" ")) }
    };
    text.split(", ").filter(|text| !text.is_empty()).map(point).collect()
}

impl Town {
    pub(crate) fn new(nodes: &str) -> Self {
        Self { nodes: points(nodes), ..Self::default() }.around(0.0, 10.0)
    }

    pub(crate) fn around(self, lat: f64, lon: f64) -> Self {
        Self { centre: Coord::from_degrees(lat, lon).unwrap(), ..self }
    }

    /// Ways through nodes, as `a b c, d e`. A node that the town lacks is missing from the file.
    pub(crate) fn ways(mut self, ways: &str, tagged: &str) -> Self {
        for way in ways.split(", ") {
            self.ways.push(way.into());
            let nodes = way.split(' ').map(|node| format!(r#"<nd ref="{}"/>"#, self.node_id(node)));
            let (id, nodes) = (self.ways.len(), nodes.collect::<String>());
            writeln!(self.objects, r#"<way id="{id}">{nodes}{}</way>"#, xml(&tags(tagged)))
                .unwrap();
        }
        self
    }

    /// Residential streets, on which a car covers 10 m a second.
    pub(crate) fn roads(self, ways: &str, tagged: &str) -> Self {
        self.ways(ways, &format!("{tagged} highway=residential maxspeed=45"))
    }

    /// A relation of members such as `from a b, via b`: each a role, and a way or a node.
    pub(crate) fn relation(mut self, members: &str, tagged: &str) -> Self {
        let member = |member: &str| {
            let (role, nodes) = member.split_once(' ').unwrap();
            let (kind, id) = match nodes.contains(' ') {
                true => {
                    ("way", self.ways.iter().position(|way| way == nodes).map_or(999, |at| at + 1))
                }
                false => ("node", self.node_id(nodes)),
            };
            format!(r#"<member type="{kind}" ref="{id}" role="{role}"/>"#)
        };
        let (id, members) =
            (self.objects.len(), members.split(", ").map(member).collect::<String>());
        writeln!(self.objects, r#"<relation id="{id}">{members}{}</relation>"#, xml(&tags(tagged)))
            .unwrap();
        self
    }

    pub(crate) fn restriction(self, members: &str, tagged: &str) -> Self {
        self.relation(members, &format!("type=restriction {tagged}"))
    }

    /// Rows of `stops.txt`, written as nodes are, with the keys `type`, `in`, `wheelchair` and `name`.
    pub(crate) fn stops(self, stops: &str) -> Self {
        Self { stops: points(stops), ..self }
    }

    /// A trip that leaves its first stop at 08:30 every day of 2024, and takes a minute to each next.
    pub(crate) fn line(mut self, route_type: u32, stops: &str) -> Self {
        self.lines.push((route_type, stops.into()));
        self
    }

    /// Rows of `pathways.txt`: from, to, mode, whether both ways, length and time.
    pub(crate) fn pathways(mut self, rows: &[&str]) -> Self {
        let header = "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,length,traversal_time";
        let rows: String = (0..).zip(rows).map(|(id, row)| format!("\n{id},{row}")).collect();
        self.tables.push(("pathways.txt".into(), format!("{header}{rows}")));
        self
    }

    fn node_id(&self, name: &str) -> usize {
        let missing = 1000 + name.bytes().map(usize::from).sum::<usize>();
        self.nodes.iter().position(|node| node.name == name).map_or(missing, |at| at + 1)
    }

    /// Where a node or a stop is.
    pub(crate) fn at(&self, name: &str) -> Coord {
        let point = self.nodes.iter().chain(&self.stops).find(|point| point.name == name).unwrap();
        self.centre.moved(point.east, point.north)
    }

    pub(crate) fn osm(&self) -> Option<String> {
        let node = |node: &Point| {
            let (id, at) = (self.node_id(&node.name), self.at(&node.name));
            format!(
                "<node id='{id}' lat='{}' lon='{}'>{}</node>\n",
                at.lat(),
                at.lon(),
                xml(&node.tags)
            )
        };
        let nodes: String = self.nodes.iter().map(node).collect();
        (!nodes.is_empty()).then(|| format!("<osm version='0.6'>\n{nodes}{}</osm>\n", self.objects))
    }

    /// The feed's files, if the town has a line.
    pub(crate) fn gtfs(&self) -> Option<Vec<(String, String)>> {
        let mut stops =
            "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,wheelchair_boarding"
                .to_owned();
        for Point { name: id, tags, .. } in &self.stops {
            let get = |key| tags.iter().find(|tag| tag.0 == key).map(|tag| &tag.1[..]);
            let (at, name) = (self.at(id), get("name").unwrap_or(id));
            let rest = ["type", "in", "wheelchair"].map(|key| get(key).unwrap_or("")).join(",");
            write!(stops, "\n{id},{name},{},{},{rest}", at.lat(), at.lon()).unwrap();
        }
        let mut routes = "route_id,route_short_name,route_type".to_owned();
        let mut trips = "route_id,service_id,trip_id".to_owned();
        let mut times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence".to_owned();
        for (id, (route_type, calls)) in self.lines.iter().enumerate() {
            write!(routes, "\n{id},{id},{route_type}").unwrap();
            write!(trips, "\n{id},daily,{id}").unwrap();
            for (minute, stop) in (30..).zip(calls.split(' ')) {
                write!(times, "\n{id},08:{minute}:00,08:{minute}:00,{stop},{minute}").unwrap();
            }
        }
        let agency = "agency_name,agency_url,agency_timezone\nTown,https://example.org,Etc/UTC";
        let calendar = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,\
            start_date,end_date\ndaily,1,1,1,1,1,1,1,20240101,20241231";
        let names = ["agency", "calendar", "stops", "routes", "trips", "stop_times"];
        let texts = [agency.into(), calendar.into(), stops, routes, trips, times];
        let files = names.map(|name| format!("{name}.txt")).into_iter().zip(texts);
        (!self.lines.is_empty()).then(|| files.chain(self.tables.clone()).collect())
    }
}
