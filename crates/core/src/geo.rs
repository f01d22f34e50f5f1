//! Positions on the Earth, and distances between them.
//!
//! Each distance is measured on the plane that touches the ellipsoid nearby, not on one plane for
//! the whole graph. That holds in a region of any width, and across the antimeridian.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

const UNITS_PER_DEGREE: f64 = 1e7;
const FULL_TURN: i64 = 3_600_000_000;
const EQUATOR_RADIUS_M: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;
const MEAN_RADIUS_M: f64 = 6_371_008.8;
/// Up to this many units apart (half a degree), a plane is as good as the ellipsoid.
const NEARBY: i64 = 5_000_000;

/// A WGS 84 position in ten-millionths of a degree, as OpenStreetMap stores it.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Pod,
    Zeroable,
    Serialize,
    Deserialize,
)]
#[repr(C)]
pub struct Coord {
    /// Latitude times 10⁷.
    pub lat_e7: i32,
    /// Longitude times 10⁷.
    pub lon_e7: i32,
}

/// Where a position is nearest to a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    /// How far along the segment, from 0 to 1.
    pub fraction: f64,
    /// The distance to that point in metres.
    pub metres: f64,
}

impl Coord {
    /// The position at these degrees, if there is one.
    pub fn from_degrees(lat: f64, lon: f64) -> Option<Self> {
        let units = |degrees: f64| (degrees * UNITS_PER_DEGREE).round() as i32;
        (lat.abs() <= 90.0 && lon.abs() <= 180.0)
            .then(|| Self { lat_e7: units(lat), lon_e7: units(lon) })
    }

    /// Latitude in degrees.
    pub fn lat(self) -> f64 {
        f64::from(self.lat_e7) / UNITS_PER_DEGREE
    }

    /// Longitude in degrees.
    pub fn lon(self) -> f64 {
        f64::from(self.lon_e7) / UNITS_PER_DEGREE
    }

    /// How far along a Hilbert curve over the Earth it lies. Sorting by this keeps neighbours together.
    pub fn hilbert_index(self) -> u64 {
        let [mut x, mut y] = [self.lon_e7, self.lat_e7].map(|units| units as u32 ^ 1 << 31);
        (0..32).rev().fold(0, |along, bit| {
            let (east, north) = (x >> bit & 1, y >> bit & 1);
            if north == 0 {
                (x, y) = if east == 1 { (!y, !x) } else { (y, x) };
            }
            along << 2 | u64::from((3 * east) ^ north)
        })
    }

    /// The units east and north to `other`, the short way round.
    #[inline]
    pub fn delta(self, other: Self) -> (i64, i64) {
        let east = wrap(i64::from(other.lon_e7) - i64::from(self.lon_e7));
        (east, i64::from(other.lat_e7) - i64::from(self.lat_e7))
    }

    /// The metres in one unit of longitude and of latitude here.
    pub fn scale(self) -> (f64, f64) {
        let cos = self.lat().to_radians().cos();
        let w = 1.0 / (1.0 - ECCENTRICITY_SQUARED * (1.0 - cos * cos));
        let prime = EQUATOR_RADIUS_M * w.sqrt() * (1.0 / UNITS_PER_DEGREE).to_radians();
        (prime * cos, prime * w * (1.0 - ECCENTRICITY_SQUARED))
    }

    /// The distance to `other` in metres.
    pub fn metres_to(self, other: Self) -> f64 {
        let (east, north) = self.delta(other);
        if east.abs().max(north.abs()) <= NEARBY {
            let (x, y) = Self { lat_e7: self.lat_e7.midpoint(other.lat_e7), ..self }.scale();
            return ((east as f64 * x).powi(2) + (north as f64 * y).powi(2)).sqrt();
        }
        let half_sine = |units: i64| (units as f64 / UNITS_PER_DEGREE / 2.0).to_radians().sin();
        let cosines = self.lat().to_radians().cos() * other.lat().to_radians().cos();
        let haversine = half_sine(north).powi(2) + cosines * half_sine(east).powi(2);
        2.0 * MEAN_RADIUS_M * haversine.sqrt().min(1.0).asin()
    }

    /// The distance to `other` in whole centimetres, the unit of all stored lengths.
    pub fn centimetres_to(self, other: Self) -> u32 {
        (self.metres_to(other) * 100.0).round() as u32
    }

    /// The direction to `other`, in degrees clockwise from north, from 0 to 360.
    pub fn bearing_to(self, other: Self) -> f64 {
        let ((east, north), (x, y)) = (self.delta(other), self.scale());
        (east as f64 * x).atan2(north as f64 * y).to_degrees().rem_euclid(360.0)
    }

    /// The position `fraction` of the way to `other`.
    pub fn towards(self, other: Self, fraction: f64) -> Self {
        let (east, north) = self.delta(other);
        self.shifted(east as f64 * fraction, north as f64 * fraction)
    }

    /// The position some metres east and north of this one.
    pub fn moved(self, east_m: f64, north_m: f64) -> Self {
        let (x, y) = self.scale();
        self.shifted(east_m / x, north_m / y)
    }

    fn shifted(self, east: f64, north: f64) -> Self {
        let lon = i64::from(self.lon_e7) + (east % FULL_TURN as f64).round() as i64;
        let lat = (f64::from(self.lat_e7) + north).round().clamp(-9e8, 9e8);
        Self { lat_e7: lat as i32, lon_e7: wrap(lon) as i32 }
    }

    /// The nearest point of the segment from `a` to `b`. `scale` is this position's [`Self::scale`].
    #[inline]
    pub fn project(self, scale: (f64, f64), a: Self, b: Self) -> Projection {
        let metres = |(east, north): (i64, i64)| (east as f64 * scale.0, north as f64 * scale.1);
        let ((px, py), (dx, dy)) = (metres(a.delta(self)), metres(a.delta(b)));
        let squared = dx * dx + dy * dy;
        let fraction =
            if squared > 0.0 { ((px * dx + py * dy) / squared).clamp(0.0, 1.0) } else { 0.0 };
        let (x, y) = (px - fraction * dx, py - fraction * dy);
        Projection { fraction, metres: (x * x + y * y).sqrt() }
    }

    /// Where the line from here through `to` crosses the segment from `a` to `b`, if it does: 0 is
    /// here and 1 is at `to`. A line through a corner crosses only one of the two segments there.
    #[inline]
    pub fn crossing(self, to: Self, [a, b]: [Self; 2]) -> Option<f64> {
        let [(x, y), (ax, ay), (bx, by)] = [to, a, b].map(|point| {
            let (east, north) = self.delta(point);
            (east as f64, north as f64)
        });
        let (left_of_a, left_of_b) = (x * ay - y * ax, x * by - y * bx);
        ((left_of_a > 0.0) != (left_of_b > 0.0))
            .then(|| (ax * by - ay * bx) / (left_of_b - left_of_a))
    }
}

#[inline]
fn wrap(units: i64) -> i64 {
    match units {
        _ if units > FULL_TURN / 2 => units - FULL_TURN,
        _ if units < -FULL_TURN / 2 => units + FULL_TURN,
        _ => units,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(lat: f64, lon: f64) -> Coord {
        Coord::from_degrees(lat, lon).unwrap()
    }

    #[test]
    fn distances_match_the_ellipsoid() {
        // One degree of meridian is 110,574 m at the equator and 111,412 m at 60°.
        assert!((at(0.0, 0.0).metres_to(at(0.1, 0.0)) - 11_057.4).abs() < 0.5);
        assert!((at(59.95, 20.0).metres_to(at(60.05, 20.0)) - 11_141.2).abs() < 0.5);
        // One degree of the 60° parallel is 55,800 m.
        assert!((at(60.0, 20.0).metres_to(at(60.0, 20.1)) - 5_580.0).abs() < 0.5);
        assert!((at(0.0, 0.0).metres_to(at(0.0, 9.0)) / 1_001_875.0 - 1.0).abs() < 0.005);
    }

    #[test]
    fn the_antimeridian_is_no_edge() {
        let (west, east) = (at(0.0, 179.999), at(0.0, -179.999));
        assert_eq!(west.centimetres_to(east), 22_264);
        assert_eq!(west.towards(east, 0.75), at(0.0, -179.9995));
        let point = at(0.001, 180.0);
        let nearest = point.project(point.scale(), west, east);
        assert!((nearest.fraction - 0.5).abs() < 1e-9 && (nearest.metres - 110.57).abs() < 0.01);
    }

    #[test]
    fn impossible_degrees_are_refused() {
        for (lat, lon) in [(91.0, 0.0), (0.0, -181.0), (f64::NAN, 0.0)] {
            assert_eq!(Coord::from_degrees(lat, lon), None);
        }
    }
}
