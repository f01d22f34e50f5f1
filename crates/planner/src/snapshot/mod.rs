//! Snapshots: a header, the model, and the index, in one file.
//!
//! The model's layout is fixed for each format version. The index carries the engine's stamp, and
//! is passed over when that is not today's. Each part has its own checksum, so that both can be
//! read at once, straight from the file into their final place.

mod header;
mod index;
mod section;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::thread;

use wayweave_core::{Graph, Model};
use wayweave_search::Index;

use self::header::Header;
use self::section::{Section, Storage};
use crate::{Error, ErrorKind};

/// Why bytes are no usable snapshot.
#[derive(Debug)]
enum Fault {
    Foreign,
    Newer(u32),
    Cut { found: u64, expected: u64 },
    Damaged(String),
    Io(io::Error),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl Fault {
    fn at(self, path: &Path) -> Error {
        let again = "copy it again, or make a new one with wayweave build";
        let (cause, advice) = match self {
            Self::Io(error) => return Error::reading(path, &error),
            Self::Foreign => (
                "is not a wayweave snapshot".to_owned(),
                "make one from a map and feeds with wayweave build",
            ),
            Self::Newer(version) => (
                format!(
                    "has format version {version}, and this release reads up to {}",
                    Header::VERSION
                ),
                "upgrade wayweave, or build the snapshot again with this release",
            ),
            Self::Cut { found, expected } => {
                (format!("is cut short: it has {found} of {expected} bytes"), again)
            }
            Self::Damaged(how) => (format!("is damaged: {how}"), again),
        };
        Error::new(ErrorKind::Snapshot, format!("{} {cause}", path.display())).advise(advice)
    }
}

/// The graph, and its index unless that must be rebuilt.
type Contents = (Graph, Option<Index>);

/// With `is_lazy`, a regular file is kept open, and each network is read when first needed.
pub(crate) fn open(path: &Path, is_lazy: bool) -> Result<Contents, Error> {
    let contents = || {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            return read(&file, metadata.len(), is_lazy.then(|| file.try_clone()).transpose()?);
        }
        // A pipe can be read only once and in order. Its header says how much to take.
        let mut bytes = Vec::new();
        (&mut file).take(Header::SIZE as u64).read_to_end(&mut bytes)?;
        file.take(Header::read(&bytes)?.file_size()).read_to_end(&mut bytes)?;
        read(&&bytes[..], bytes.len() as u64, None)
    };
    contents().map_err(|fault| fault.at(path))
}

pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Contents, Error> {
    read(&bytes, bytes.len() as u64, None).map_err(|fault| fault.at(Path::new("the data")))
}

fn read(storage: &dyn Storage, size: u64, kept: Option<File>) -> Result<Contents, Fault> {
    let mut start = Vec::new();
    section::reader(storage, 0, Header::SIZE as u64).read_to_end(&mut start)?;
    let header = Header::read(&start)?;
    match header.file_size() {
        expected if size < expected => return Err(Fault::Cut { found: size, expected }),
        expected if size > expected => {
            return Err(Fault::Damaged("it goes on past its end".to_owned()));
        }
        _ => {}
    }
    let read_index = || {
        let start = Header::SIZE as u64 + header.model.length;
        if header.stamp == Index::STAMP && header.index.length > 0 {
            index::read(header.index, (storage, start), kept.as_ref())
        } else {
            header.index.verify(storage, start).map(|()| None)
        }
    };
    let read_graph = || {
        let model = header.model.decode::<Model>(storage, Header::SIZE as u64)?;
        let model = model.map_err(|_| Fault::Damaged("its model cannot be decoded".to_owned()))?;
        Graph::new(model).map_err(|invalid| Fault::Damaged(invalid.to_string()))
    };
    let (graph, index) = thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, read_index);
        let graph = read_graph();
        let index = match helper {
            Ok(helper) => helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => read_index(),
        };
        (graph, index)
    });
    let graph = graph?;
    let index = index?.filter(|index| index.fits(&graph));
    Ok((graph, index))
}

pub(crate) fn write(graph: &Graph, index: Option<&Index>, out: &mut dyn Write) -> io::Result<()> {
    let (model, index) =
        (graph.model(), index.map(|index| index::stored(graph, index)).transpose()?);
    let index = index.as_ref();
    // Encoding twice is cheaper than holding the bytes, and needs no seeking.
    let header = Header {
        stamp: index.map_or(0, |_| Index::STAMP),
        model: Section::encode(model, &mut io::sink())?,
        index: index
            .map_or(Ok(Section::default()), |index| Section::encode(index, &mut io::sink()))?,
    };
    out.write_all(&header.bytes())?;
    Section::encode(model, out)?;
    if let Some(index) = index {
        Section::encode(index, out)?;
    }
    out.flush()
}
