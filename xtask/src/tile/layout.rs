//! Where the tiles lie: on a grid that is filled eastwards, row after row to the north.

use anyhow::{Context, Result, ensure};
use wayweave::Planner;
use wayweave_core::Coord;

/// The open country between two tiles, in degrees.
const GAP: f64 = 0.01;

pub(super) struct Layout {
    copies: usize,
    columns: usize,
    /// From one tile to the next, in degrees of latitude and of longitude.
    step: (f64, f64),
}

#[derive(Clone, Copy)]
pub(super) struct Tile {
    /// From 0.
    pub(super) number: usize,
    shift: Coord,
}

/// The way from a tile to its neighbour.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heading {
    East,
    North,
}

impl Tile {
    pub(super) fn place(self, Coord { lat_e7, lon_e7 }: Coord) -> Coord {
        let (lat_e7, lon_e7) =
            (lat_e7.saturating_add(self.shift.lat_e7), lon_e7.saturating_add(self.shift.lon_e7));
        Coord { lat_e7, lon_e7 }
    }
}

impl Layout {
    pub(super) fn new(planner: &Planner, copies: usize) -> Result<Self> {
        let bounds = planner.info().bounds.context("the city has no street or stop")?;
        let step = (bounds.north - bounds.south + GAP, bounds.east - bounds.west + GAP);
        let columns = (copies as f64).sqrt().ceil() as usize;
        let north = bounds.south + step.0 * copies.div_ceil(columns) as f64;
        let east = bounds.west + step.1 * columns as f64;
        ensure!(
            bounds.west <= bounds.east && north < 85.0 && east < 180.0,
            "{copies} tiles would pass latitude 85 or longitude 180; ask for fewer --copies"
        );
        Ok(Self { copies, columns, step })
    }

    pub(super) fn tiles(&self) -> impl Iterator<Item = Tile> {
        (0..self.copies).map(|number| {
            let (row, column) = (number / self.columns, number % self.columns);
            let units = |degrees: f64, steps: usize| (degrees * 1e7 * steps as f64) as i32;
            let (lat_e7, lon_e7) = (units(self.step.0, row), units(self.step.1, column));
            Tile { number, shift: Coord { lat_e7, lon_e7 } }
        })
    }

    /// The rows, which head east, and the columns, which head north, of two tiles or more.
    pub(super) fn lines(&self) -> Vec<(Heading, Vec<Tile>)> {
        let tiles: Vec<_> = self.tiles().collect();
        let rows = tiles.chunks(self.columns).map(|row| (Heading::East, row.to_vec()));
        let columns = (0..self.columns).map(|first| {
            (Heading::North, tiles.iter().copied().skip(first).step_by(self.columns).collect())
        });
        rows.chain(columns).filter(|(_, line)| line.len() > 1).collect()
    }
}
