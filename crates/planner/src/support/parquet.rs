//! Writing a flat table as Parquet, a row group at a time.

use std::io::{self, Write};
use std::sync::Arc;

pub(crate) use parquet::basic::Repetition;
use parquet::basic::{Compression, LogicalType, Type as Physical};
use parquet::data_type::DataType;
pub(crate) use parquet::data_type::{
    ByteArray, ByteArrayType as Text, DoubleType as Number, Int32Type as Integer,
};
use parquet::errors::{ParquetError, Result as ParquetResult};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;

use super::error::{Error, unwritten};

/// A row group should have about this many cells.
pub(crate) const GROUP: usize = 1 << 20;

/// A column's name, its type, and whether it may hold nulls.
pub(crate) type Field<'a> = (&'a str, Physical, Repetition);

pub(crate) fn field<T: DataType>(name: &str, repetition: Repetition) -> Field<'_> {
    (name, T::get_physical_type(), repetition)
}

/// The library fills a buffer, which is emptied after each group: the real output need not be `Send`.
pub(crate) struct Writer<W> {
    file: SerializedFileWriter<Vec<u8>>,
    out: W,
}

/// One column of a row group.
pub(crate) struct Column<'a, 'b>(&'a mut SerializedColumnWriter<'b>);

impl<W: Write> Writer<W> {
    pub(crate) fn new<'a>(
        table: &str,
        fields: impl IntoIterator<Item = Field<'a>>,
        out: W,
    ) -> Result<Self, Error> {
        let fields = fields.into_iter().map(|(name, physical, repetition)| {
            let text = (physical == Physical::BYTE_ARRAY).then_some(LogicalType::String);
            Type::primitive_type_builder(name, physical)
                .with_logical_type(text)
                .with_repetition(repetition)
                .build()
                .map(Arc::new)
        });
        let schema = Type::group_type_builder(table)
            .with_fields(fields.collect::<Result<_, _>>().map_err(unmade)?);
        let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
        let file = SerializedFileWriter::new(
            Vec::new(),
            Arc::new(schema.build().map_err(unmade)?),
            Arc::new(properties),
        );
        Ok(Self { file: file.map_err(unmade)?, out })
    }

    /// Writes a row group, each of whose columns `fill` is given with its number.
    pub(crate) fn group(
        &mut self,
        mut fill: impl FnMut(usize, Column) -> ParquetResult<()>,
    ) -> Result<(), Error> {
        let (mut group, mut nth) = (self.file.next_row_group().map_err(unmade)?, 0);
        while let Some(mut column) = group.next_column().map_err(unmade)? {
            fill(nth, Column(&mut column)).and_then(|()| column.close()).map_err(unmade)?;
            nth += 1;
        }
        group.close().map_err(unmade)?;
        self.out.write_all(&std::mem::take(self.file.inner_mut())).map_err(unwritten)
    }

    pub(crate) fn finish(mut self) -> Result<(), Error> {
        let rest = self.file.into_inner().map_err(unmade)?;
        self.out.write_all(&rest).and_then(|()| self.out.flush()).map_err(unwritten)
    }
}

impl Column<'_, '_> {
    /// Adds to a column that has no nulls.
    pub(crate) fn put<T: DataType>(&mut self, values: &[T::T]) -> ParquetResult<()> {
        self.0.typed::<T>().write_batch(values, None, None).map(drop)
    }

    /// Adds to a column that may have nulls.
    pub(crate) fn put_optional<T: DataType>(
        &mut self,
        cells: impl Iterator<Item = Option<T::T>>,
    ) -> ParquetResult<()> {
        let mut levels = Vec::new();
        let values: Vec<_> =
            cells.inspect(|cell| levels.push(i16::from(cell.is_some()))).flatten().collect();
        self.0.typed::<T>().write_batch(&values, Some(&levels), None).map(drop)
    }
}

pub(crate) fn texts<'a>(all: impl IntoIterator<Item = &'a String>) -> Vec<ByteArray> {
    all.into_iter().map(|text| text.as_str().into()).collect()
}

fn unmade(error: ParquetError) -> Error {
    unwritten(io::Error::other(error))
}
