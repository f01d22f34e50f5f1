//! A feature's geometry, and the one position that stands for it.

use wayweave_core::Coord;

/// `[x, y]`, which should be a longitude and a latitude.
pub(super) type Vertex = [f64; 2];

/// All the parts of a geometry.
#[derive(Default)]
pub(super) struct Shape {
    pub(super) points: Vec<Vertex>,
    /// For each polygon its outer ring, then its holes.
    pub(super) polygons: Vec<Vec<Vec<Vertex>>>,
    pub(super) has_lines: bool,
}

impl Shape {
    pub(super) fn vertices(&self) -> impl Iterator<Item = Vertex> + Clone {
        self.points.iter().chain(self.polygons.iter().flatten().flatten()).copied()
    }

    /// The centroid of the polygons, or the mean of the vertices if they have no area. None if it is empty.
    ///
    /// A centroid is the same however the axes are scaled, so degrees serve as well as a local projection.
    pub(super) fn centroid(&self) -> Option<Vertex> {
        let first = self.vertices().next()?;
        let (mut area, mut moment) = (0.0, [0.0; 2]);
        for (nth, ring) in self.polygons.iter().flat_map(|rings| rings.iter().enumerate()) {
            let (ring_area, ring_moment) = moments(ring, first);
            let sign = ring_area.signum() * if nth == 0 { 1.0 } else { -1.0 };
            area += sign * ring_area;
            moment = [0, 1].map(|axis| moment[axis] + sign * ring_moment[axis]);
        }
        // This is about a square centimetre, below which rounding would decide the result.
        if area < 1e-14 {
            area = self.vertices().count() as f64;
            moment = [0, 1].map(|axis| self.vertices().map(|it| offset(it, first)[axis]).sum());
        }
        Some([wrapped(first[0] + moment[0] / area), first[1] + moment[1] / area])
    }

    /// The polygons as GeoJSON wants them: closed, with outer rings anticlockwise and holes clockwise.
    pub(super) fn outline(&self) -> Vec<Vec<Vec<Coord>>> {
        let ring = |(nth, ring): (usize, &Vec<Vertex>)| {
            let mut coords: Vec<_> =
                ring.iter().filter_map(|&[lon, lat]| Coord::from_degrees(lat, lon)).collect();
            coords.extend(coords.first().copied().filter(|first| Some(first) != coords.last()));
            if (moments(ring, *ring.first()?).0 > 0.0) != (nth == 0) {
                coords.reverse();
            }
            Some(coords)
        };
        let polygons =
            self.polygons.iter().map(|rings| rings.iter().enumerate().filter_map(ring).collect());
        polygons.filter(|rings: &Vec<_>| !rings.is_empty()).collect()
    }
}

fn wrapped(lon: f64) -> f64 {
    if lon.abs() > 180.0 { lon - 360.0 * lon.signum() } else { lon }
}

/// How far a vertex lies from `origin`, the short way round the Earth.
fn offset([x, y]: Vertex, origin: Vertex) -> Vertex {
    [wrapped(x - origin[0]), y - origin[1]]
}

/// A ring's signed area and its first moments about `origin`, by the shoelace formula.
fn moments(ring: &[Vertex], origin: Vertex) -> (f64, Vertex) {
    let vertices = ring.iter().map(|&vertex| offset(vertex, origin));
    vertices.clone().zip(vertices.cycle().skip(1)).fold(
        (0.0, [0.0; 2]),
        |(area, moment), (a, b)| {
            let triangle = (a[0] * b[1] - b[0] * a[1]) / 2.0;
            (
                area + triangle,
                [0, 1].map(|axis| moment[axis] + triangle * (a[axis] + b[axis]) / 3.0),
            )
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square([x, y]: Vertex, side: f64) -> Vec<Vertex> {
        vec![[x, y], [x, y + side], [x + side, y + side], [x + side, y]]
    }

    fn centroid(polygons: Vec<Vec<Vec<Vertex>>>) -> Vertex {
        Shape { polygons, ..Shape::default() }
            .centroid()
            .unwrap()
            .map(|it| (it * 1e6).round() / 1e6)
    }

    #[test]
    fn a_centroid_weighs_parts_and_holes_by_their_areas() {
        assert_eq!(
            centroid(vec![vec![square([0.0, 0.0], 2.0)], vec![square([5.5, 0.5], 1.0)]]),
            [2.0, 1.0]
        );
        assert_eq!(
            centroid(vec![vec![square([0.0, 0.0], 3.0), square([0.2, 1.0], 1.0)]]),
            [1.6, 1.5]
        );
        assert_eq!(centroid(vec![vec![square([7.0, 8.0], 0.0)]]), [7.0, 8.0]);
    }

    #[test]
    fn a_zone_may_be_cut_at_longitude_180() {
        assert_eq!(
            centroid(vec![vec![square([179.0, 0.0], 1.0)], vec![square([-180.0, 0.0], 2.0)]]),
            [-179.3, 0.9]
        );
    }
}
