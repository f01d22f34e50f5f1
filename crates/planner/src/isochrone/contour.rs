//! Marching squares: the polygons in which the values of a grid are above zero.
//!
//! Rings cross grid lines away from the nodes, and each line once, so no two of them touch. That
//! makes every polygon valid.

use std::collections::HashMap;

/// A closed ring, in cells from the first node.
type Ring = Vec<[f64; 2]>;

/// The least share of a cell between a ring and a node.
const CLEARANCE: f32 = 0.05;

struct Grid {
    values: Vec<f32>,
    width: usize,
}

/// Each part's outline, anticlockwise, and then its holes, clockwise. `values` are by row, from the
/// south. The nodes at the border count as outside.
pub(super) fn polygons(mut values: Vec<f32>, width: usize) -> Vec<Vec<Ring>> {
    let last_row = values.len() - width;
    let sides = (0..values.len()).step_by(width).flat_map(|first| [first, first + width - 1]);
    for node in (0..width).chain(last_row..values.len()).chain(sides) {
        values[node] = values[node].min(-1.0);
    }
    let grid = Grid { values, width };
    let mut polygons: Vec<Vec<Ring>> = Vec::new();
    // The polygon of each crossing of a row, by the node west of it.
    let mut owners = HashMap::new();
    let mut current = 0;
    for west in 0..last_row {
        let (inner, outer) = match (grid.is_inside(west), grid.is_inside(west + 1)) {
            (true, false) => (west, west + 1),
            (false, true) => (west + 1, west),
            _ => continue,
        };
        if let Some(&owner) = owners.get(&west) {
            current = owner;
            continue;
        }
        // A scan first meets an outline on its way in, and a hole on its way out.
        if inner != west {
            current = polygons.len();
            polygons.push(Vec::new());
        }
        polygons[current].push(grid.ring((inner, outer), |west| {
            owners.insert(west, current);
        }));
    }
    polygons
}

impl Grid {
    fn is_inside(&self, node: usize) -> bool {
        self.values[node] > 0.0
    }

    /// Follows the ring that passes between two nodes, with the inner one on its left.
    fn ring(&self, start: (usize, usize), mut crosses_row: impl FnMut(usize)) -> Ring {
        let (mut ring, (mut left, mut right)) = (Vec::new(), start);
        loop {
            ring.push(self.crossing(left, right));
            if ring.len() > 1 && (left, right) == start {
                return ring;
            }
            let ahead = match right as isize - left as isize {
                across @ (1 | -1) => {
                    crosses_row(left.min(right));
                    across * self.width as isize
                }
                across => -across.signum(),
            };
            let [far_left, far_right] = [left, right].map(|node| node.wrapping_add_signed(ahead));
            let middle = || {
                // Summed in one order from whichever side the cell is entered.
                let pair = |a: usize, b: usize| self.values[a] + self.values[b];
                pair(left, far_right) + pair(right, far_left)
            };
            (left, right) = match (self.is_inside(far_left), self.is_inside(far_right)) {
                (true, false) => (far_left, far_right),
                (true, true) => (far_right, right),
                (false, true) if middle() > 0.0 => (far_right, right),
                (false, _) => (left, far_left),
            };
        }
    }

    fn crossing(&self, inner: usize, outer: usize) -> [f64; 2] {
        let share = self.values[inner] / (self.values[inner] - self.values[outer]);
        let share = f64::from(share.clamp(CLEARANCE, 1.0 - CLEARANCE));
        let [from, to] = [inner, outer].map(|node| [node % self.width, node / self.width]);
        [0, 1].map(|axis| from[axis] as f64 + share * (to[axis] as f64 - from[axis] as f64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The signed area of each ring of the polygons of a picture.
    fn areas(picture: &[&str]) -> Vec<Vec<f64>> {
        let values = picture.concat().chars().map(|c| if c == '#' { 1.0 } else { -1.0 }).collect();
        let area = |ring: &Ring| {
            assert_eq!(ring.first(), ring.last());
            ring.windows(2).map(|at| at[0][0] * at[1][1] - at[1][0] * at[0][1]).sum::<f64>() / 2.0
        };
        let polygons = polygons(values, picture[0].len());
        polygons.iter().map(|rings| rings.iter().map(area).collect()).collect()
    }

    #[test]
    fn an_island_in_a_hole_is_a_part_of_its_own() {
        let picture = [
            ".........",
            ".#######.",
            ".#...###.",
            ".#.#.#.#.",
            ".#...###.",
            ".#######.",
            ".........",
        ];
        assert_eq!(areas(&picture), [vec![34.5, -8.5, -0.5], vec![0.5]]);
    }

    #[test]
    fn nodes_that_meet_at_a_corner_stay_apart_and_the_border_closes_rings() {
        assert_eq!(areas(&["####", "##.#", "#.##", "####"]), [[0.5], [0.5]]);
    }
}
