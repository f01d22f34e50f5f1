//! Well-known binary, in which GeoParquet keeps a geometry. Both ISO's form and PostGIS's are read.

use super::shape::{Shape, Vertex};

/// How deeply collections may be nested.
const MAX_DEPTH: u32 = 8;
/// The flags of PostGIS's form, in a geometry's type.
const HAS_Z: u32 = 1 << 31;
const HAS_M: u32 = 1 << 30;
const HAS_SRID: u32 = 1 << 29;

/// The shape in `bytes`; none if they are damaged, or hold curves or surfaces.
pub(super) fn read(bytes: &[u8]) -> Option<Shape> {
    let mut shape = Shape::default();
    Reader { bytes, is_big_endian: false, extra_axes: 0 }.geometry(&mut shape, 0).map(|()| shape)
}

struct Reader<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
    /// How many numbers follow the x and y of each vertex.
    extra_axes: u32,
}

impl Reader<'_> {
    fn geometry(&mut self, shape: &mut Shape, depth: u32) -> Option<()> {
        self.is_big_endian = self.take()? == [0];
        let flagged = self.integer()?;
        if flagged & HAS_SRID != 0 {
            self.integer()?;
        }
        // ISO's form adds 1000 to the type for Z, 2000 for M, and 3000 for both.
        let code = flagged & !(HAS_Z | HAS_M | HAS_SRID);
        self.extra_axes = (flagged & (HAS_Z | HAS_M) | (code / 1000)).count_ones();
        match code % 1000 {
            1 => shape.points.extend(Some(self.vertex()?).filter(|it| !it[0].is_nan())),
            2 => shape.has_lines |= !self.list(Self::vertex)?.is_empty(),
            3 => shape.polygons.push(self.list(|it| it.list(Self::vertex))?),
            4..=7 if depth < MAX_DEPTH => drop(self.list(|it| it.geometry(shape, depth + 1))?),
            _ => return None,
        }
        Some(())
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.integer()?).map(|_| item(self)).collect()
    }

    fn vertex(&mut self) -> Option<Vertex> {
        let vertex = [self.take()?, self.take()?].map(f64::from_le_bytes);
        self.bytes = self.bytes.get(8 * self.extra_axes as usize..)?;
        Some(vertex)
    }

    fn integer(&mut self) -> Option<u32> {
        self.take().map(u32::from_le_bytes)
    }

    /// The next bytes, the least significant first.
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&(mut bytes), rest) = self.bytes.split_first_chunk::<N>()?;
        self.bytes = rest;
        if self.is_big_endian {
            bytes.reverse();
        }
        Some(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_byte_order_and_either_form_is_read_and_no_part_of_one() {
        let xyz = [-8.5, 41.25, 100.0];
        let iso = [&[0][..], &1001_u32.to_be_bytes(), &xyz.map(f64::to_be_bytes).concat()].concat();
        let postgis = [
            &[1][..],
            &(1 | HAS_Z | HAS_SRID).to_le_bytes(),
            &4326_u32.to_le_bytes(),
            &xyz.map(f64::to_le_bytes).concat(),
        ]
        .concat();
        let both = [&[1, 4, 0, 0, 0, 2, 0, 0, 0][..], &iso, &postgis].concat();
        assert_eq!(read(&both).unwrap().points, [[-8.5, 41.25]; 2]);
        assert!((0..both.len()).all(|len| read(&both[..len]).is_none()));
        assert!(read(&[1, 7, 0, 0, 0, 1, 0, 0, 0].repeat(100_000)).is_none());
    }
}
