//! The first bytes of a snapshot. The magic number and the version keep their place for ever.

use super::{Fault, Section};

const MAGIC: &[u8; 8] = b"WAYWEAVE";

pub(super) struct Header {
    /// The stamp of the engine that made the index.
    pub(super) stamp: u32,
    pub(super) model: Section,
    pub(super) index: Section,
}

impl Header {
    /// The version of the model's layout that this release writes.
    pub(super) const VERSION: u32 = 1;
    pub(super) const SIZE: usize = 44;

    pub(super) fn bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(Self::VERSION.to_le_bytes());
        bytes.extend(self.stamp.to_le_bytes());
        for section in [self.model, self.index] {
            bytes.extend(section.length.to_le_bytes());
            bytes.extend(section.checksum.to_le_bytes());
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    pub(super) fn read(bytes: &[u8]) -> Result<Self, Fault> {
        if !bytes.iter().zip(MAGIC).all(|(byte, magic)| byte == magic) {
            return Err(Fault::Foreign);
        }
        let number = |start: usize, size: usize| {
            let cut = Fault::Cut { found: bytes.len() as u64, expected: Self::SIZE as u64 };
            let field = bytes.get(start..start + size).ok_or(cut)?;
            Ok::<_, Fault>(field.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
        };
        let version = number(8, 4)? as u32;
        if version > Self::VERSION {
            return Err(Fault::Newer(version));
        }
        let section = |start| {
            Ok::<_, Fault>(Section {
                length: number(start, 8)?,
                checksum: number(start + 8, 4)? as u32,
            })
        };
        number(Self::SIZE - 4, 4)?;
        let header =
            Self { stamp: number(12, 4)? as u32, model: section(16)?, index: section(28)? };
        if header.bytes() != bytes {
            return Err(Fault::Damaged("its header fails its checksum".to_owned()));
        }
        Ok(header)
    }

    pub(super) fn file_size(&self) -> u64 {
        self.model.length.saturating_add(self.index.length).saturating_add(Self::SIZE as u64)
    }
}
