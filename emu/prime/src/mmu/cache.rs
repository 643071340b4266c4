//! The translation buffer. Like the real one, it keeps an entry until the guest drops it or another replaces it.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use shellmound_core::stored::require;

use super::Access;
use crate::pointer::Pointer;

const SLOTS: usize = 1024;

/// A page that one ring may access in one way.
#[derive(Clone, Copy)]
struct Entry {
    /// A pointer without its word in the page.
    tag: u32,
    /// What to add to a word number to get its physical address.
    relocation: u32,
}

const EMPTY: Entry = Entry { tag: u32::MAX, relocation: 0 };

pub struct Cache {
    by_access: [[Entry; SLOTS]; 3],
}

impl Default for Cache {
    fn default() -> Self {
        Self { by_access: [[EMPTY; SLOTS]; 3] }
    }
}

#[inline(always)]
fn tag(pointer: Pointer) -> u32 {
    u32::from(pointer.high) << 6 | u32::from(pointer.word >> 10)
}

/// Folds in the segment's high bits, which keeps the first private segments clear of the first common ones.
#[inline(always)]
fn slot(pointer: Pointer) -> usize {
    (tag(pointer) ^ u32::from(pointer.high >> 2)) as usize % SLOTS
}

impl Cache {
    #[inline(always)]
    pub fn find(&self, pointer: Pointer, access: Access) -> Option<u32> {
        let entry = &self.by_access[access as usize][slot(pointer)];
        (entry.tag == tag(pointer)).then(|| entry.relocation.wrapping_add(u32::from(pointer.word)))
    }

    pub fn fill(&mut self, pointer: Pointer, access: Access, physical: u32) {
        let relocation = physical.wrapping_sub(u32::from(pointer.word));
        self.by_access[access as usize][slot(pointer)] = Entry { tag: tag(pointer), relocation };
    }

    /// Drops a page, for every ring.
    pub fn forget(&mut self, pointer: Pointer) {
        for entries in &mut self.by_access {
            entries[slot(pointer)] = EMPTY;
        }
    }

    pub fn forget_all(&mut self) {
        self.by_access.as_flattened_mut().fill(EMPTY);
    }
}

/// A guest can tell a stale entry from a missing one, so a snapshot holds each: its place, tag and relocation.
impl Serialize for Cache {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let filled =
            self.by_access.as_flattened().iter().enumerate().filter(|(_, entry)| entry.tag != EMPTY.tag);
        filled
            .map(|(place, entry)| (place, entry.tag, entry.relocation))
            .collect::<Vec<_>>()
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Cache {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut cache = Self::default();
        for (place, tag, relocation) in Vec::<(u16, u32, u32)>::deserialize(deserializer)? {
            let page = relocation.wrapping_add((tag & 0o77) << 10);
            require(usize::from(place) < 3 * SLOTS && page < 1 << 22, "the translation buffer")?;
            cache.by_access.as_flattened_mut()[usize::from(place)] = Entry { tag, relocation };
        }
        Ok(cache)
    }
}
