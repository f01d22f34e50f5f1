//! The index in a snapshot: a table of the networks' hierarchies, all the rest, and then those.
//! The table lets a short-lived process decode only the networks that it uses.

use std::fs::File;
use std::io;
use std::sync::Mutex;

use serde::Serialize;
use wayweave_core::Graph;
use wayweave_search::{Hierarchy, Index};

use super::Fault;
use super::section::{Section, Storage};

type Table = [Section; 5];

/// What to encode.
pub(super) fn stored<'a>(graph: &Graph, index: &'a Index) -> io::Result<impl Serialize + use<'a>> {
    let (hierarchies, mut table) = (index.hierarchies(graph), Table::default());
    for (section, hierarchy) in table.iter_mut().zip(hierarchies) {
        *section = Section::encode(hierarchy, &mut io::sink())?;
    }
    Ok((table, index, hierarchies))
}

/// Checks all of `section`, and decodes it; with `kept`, leaves the hierarchies to be read from that.
pub(super) fn read(
    section: Section,
    (storage, start): (&dyn Storage, u64),
    kept: Option<&File>,
) -> Result<Option<Index>, Fault> {
    let Some(file) = kept.map(File::try_clone).transpose()? else {
        let whole = section.decode::<(Table, Index, [Hierarchy; 5])>(storage, start)?;
        return Ok(whole.ok().map(|(_, mut index, hierarchies)| {
            let hierarchies = Mutex::new(hierarchies.map(Some));
            index.supply(move |nth| hierarchies.lock().ok()?[nth].take());
            index
        }));
    };
    Ok(section.decode::<(Table, Index)>(storage, start)?.ok().map(|(table, mut index)| {
        index.supply(move |nth| {
            let first = table[nth..]
                .iter()
                .try_fold(start + section.length, |end, later| end.checked_sub(later.length))?;
            table[nth].decode(&file, first).ok()?.ok()
        });
        index
    }))
}
