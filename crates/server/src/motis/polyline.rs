//! Lines in Google's encoded polyline format.

use schemars::JsonSchema;
use serde::Serialize;

const PRECISION: i32 = 6;

#[derive(Default, Serialize, JsonSchema)]
pub(super) struct MotisPolyline {
    points: String,
    /// The decimal places of its degrees: 6.
    precision: i32,
    /// The number of its points.
    length: usize,
}

impl MotisPolyline {
    /// Encodes pairs of longitude and latitude.
    pub(super) fn new(line: &[[f64; 2]]) -> Self {
        let (mut points, mut last) = (String::new(), [0; 2]);
        for &[lon, lat] in line {
            for (degrees, last) in [lat, lon].into_iter().zip(&mut last) {
                let units = (degrees * 10_f64.powi(PRECISION)).round() as i64;
                let change = units - std::mem::replace(last, units);
                // The sign goes in the lowest bit; then five bits a character, the lowest first.
                let mut bits = (change << 1) ^ (change >> 63);
                while bits >= 32 {
                    points.push(char::from(63 + 32 + (bits % 32) as u8));
                    bits /= 32;
                }
                points.push(char::from(63 + bits as u8));
            }
        }
        Self { points, precision: PRECISION, length: line.len() }
    }
}
