//! Segmentation and paging: the walk from a DTAR through a descriptor to a page map entry.

mod cache;

pub use cache::{Cache, Row};

use serde::{Deserialize, Serialize};
use shellmound_core::registers;

use crate::bus::Memory;
use crate::cpu::{Fault, FaultKind};
use crate::pointer::Pointer;

pub const PAGE_WORDS: u16 = 1024;

registers! {
    /// The second word of a segment's descriptor.
    struct Descriptor {
        const FAULT = 0o100000;
        const RING_1_RIGHTS = 0o70000;
        const RING_3_RIGHTS = 0o700;
        const PAGE_MAP_HIGH = 0o77;
    }

    struct PageMapEntry {
        const PRESENT = 0o100000;
        const USED = 0o40000;
        const UNMODIFIED = 0o20000;
        const PAGE = 0o7777;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Access {
    #[serde(rename = "Read")]
    Read,
    #[serde(rename = "Write")]
    Write,
    #[serde(rename = "Execute")]
    Execute,
}

/// A segment as one ring sees it.
pub struct Segment {
    page_map: u32,
    /// 0 none, 1 gate, 2 read, 3 read and write, 6 read and execute, 7 all.
    rights: u16,
}

/// A present page.
pub struct Page {
    entry: u32,
    /// The physical address of the word that was asked for.
    pub physical: u32,
}

fn table_word(memory: &Memory, address: u32, pointer: Pointer) -> Result<u16, Fault> {
    memory.get(address).ok_or(Fault::at(FaultKind::MissingMemory, pointer))
}

/// Finds the segment of `pointer` in the table that `dtar` names.
pub fn describe(memory: &Memory, dtar: u32, pointer: Pointer) -> Result<Segment, Fault> {
    let (entries, number) = (1024 - (dtar >> 22), u32::from(pointer.segment() & 0o1777));
    if number >= entries {
        return Err(Fault::new(FaultKind::Segment, 1, pointer));
    }
    let address = (dtar & 0o77 << 16 | (dtar & 0o77777) << 1) + 2 * number;
    let (first, second) = (table_word(memory, address, pointer)?, table_word(memory, address + 1, pointer)?);
    let second = Descriptor::from(second);
    if second.contains(Descriptor::FAULT) {
        return Err(Fault::new(FaultKind::Segment, 2, pointer));
    }
    let rights = match pointer.ring() {
        0 => 7,
        1 => second.get(Descriptor::RING_1_RIGHTS),
        _ => second.get(Descriptor::RING_3_RIGHTS),
    };
    Ok(Segment {
        page_map: u32::from(second.get(Descriptor::PAGE_MAP_HIGH)) << 16 | u32::from(first & 0o177700),
        rights,
    })
}

impl Segment {
    pub fn is_gate(&self) -> bool {
        self.rights == 1
    }

    /// Execution needs a right of its own, as in em50. p50em does not check it.
    pub fn allows(&self, access: Access) -> bool {
        let needed = match access {
            Access::Read => 2,
            Access::Write => 3,
            Access::Execute => 6,
        };
        self.rights & needed == needed
    }

    pub fn page(&self, memory: &Memory, pointer: Pointer) -> Result<Page, Fault> {
        let entry = self.page_map + u32::from(pointer.word / PAGE_WORDS);
        let mapping = PageMapEntry::from(table_word(memory, entry, pointer)?);
        if !mapping.contains(PageMapEntry::PRESENT) {
            return Err(Fault::at(FaultKind::Page, pointer));
        }
        Ok(Page {
            entry,
            physical: u32::from(mapping.get(PageMapEntry::PAGE)) << 10 | u32::from(pointer.word % PAGE_WORDS),
        })
    }
}

impl Page {
    /// Tells the page map that the page is used, and perhaps modified.
    pub fn mark(&self, memory: &mut Memory, access: Access) {
        let cleared = PageMapEntry::UNMODIFIED.when(access == Access::Write);
        memory.put(
            self.entry,
            ((PageMapEntry::from(memory.word(self.entry)) - cleared) | PageMapEntry::USED).bits(),
        );
    }
}
