//! The translation buffer. Like the real one, it keeps an entry until the guest drops it or room runs out.
//!
//! Each segment in use has a row, with an entry for each of its pages and each kind of access.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use shellmound_core::stored::require;

use super::{Access, PAGE_WORDS};
use crate::bus::MOST_WORDS;
use crate::pointer::{Pointer, SEGMENT};

const PAGES: usize = 64;
/// Row 0 stays empty, and stands for every segment that has none.
const ROWS: usize = 32;
/// Rows' starts are counted in this many entries, so that a byte holds any and needs no bounds check.
const STRIDE: usize = ROWS * PAGES / 256;
/// An entry that takes every word beyond memory.
const EMPTY: u32 = 1 << 31;
/// Added to an entry, it does the same until it is taken off again.
const GUARD: u32 = 1 << 30;

pub struct Cache {
    /// By a pointer's whole first word, since rights depend on its ring.
    row_starts: [u8; 1 << 16],
    /// The first words that own the rows from 1 on.
    owners: Vec<u16>,
    /// What to add to a word number to get its physical address.
    by_access: [[u32; (ROWS + 1) * PAGES]; 3],
}

impl Default for Cache {
    fn default() -> Self {
        Self { row_starts: [0; _], owners: Vec::new(), by_access: [[EMPTY; _]; _] }
    }
}

/// A segment's row, which holds until the next fill or forget.
#[derive(Clone, Copy, Default)]
pub struct Row(u8);

impl Row {
    #[inline(always)]
    fn place(self, word: u16) -> usize {
        usize::from(self.0) * STRIDE + usize::from(word / PAGE_WORDS)
    }
}

impl Cache {
    #[inline(always)]
    pub fn row(&self, pointer: Pointer) -> Row {
        Row(self.row_starts[usize::from(pointer.high)])
    }

    fn place(&self, pointer: Pointer) -> usize {
        self.row(pointer).place(pointer.word)
    }

    #[inline(always)]
    pub fn find(&self, pointer: Pointer, access: Access) -> Option<u32> {
        self.find_in(self.row(pointer), pointer.word, access)
    }

    #[inline(always)]
    pub fn find_in(&self, row: Row, word: u16, access: Access) -> Option<u32> {
        let physical = self.by_access[access as usize][row.place(word)].wrapping_add(word.into());
        (physical < MOST_WORDS as u32).then_some(physical)
    }

    /// Hides each entry for writing to this physical address's page from [`Self::find`].
    pub fn guard(&mut self, physical: u32) {
        let page = u32::from(PAGE_WORDS);
        let in_use = &mut self.by_access[Access::Write as usize][..(self.owners.len() + 1) * PAGES];
        for row in in_use.as_chunks_mut::<PAGES>().0 {
            for (entry, number) in row.iter_mut().zip(0..) {
                let is_there = entry.wrapping_add(number * page) == physical / page * page;
                *entry = entry.wrapping_add(GUARD * u32::from(is_there));
            }
        }
    }

    pub fn find_guarded(&self, pointer: Pointer, access: Access) -> Option<u32> {
        let entry = self.by_access[access as usize][self.place(pointer)];
        Some(entry.wrapping_sub(GUARD).wrapping_add(pointer.word.into())).filter(|&at| at < MOST_WORDS as u32)
    }

    /// A page has one translation. Whoever may write or execute it may read it, so it is entered for that too.
    pub fn fill(&mut self, pointer: Pointer, access: Access, physical: u32) {
        self.claim_row(pointer.high);
        let (place, entry) = (self.place(pointer), physical.wrapping_sub(pointer.word.into()));
        if std::mem::replace(&mut self.by_access[Access::Read as usize][place], entry) != entry {
            self.by_access[Access::Write as usize][place] = EMPTY;
            self.by_access[Access::Execute as usize][place] = EMPTY;
        }
        self.by_access[access as usize][place] = entry;
    }

    fn claim_row(&mut self, owner: u16) {
        if self.row_starts[usize::from(owner)] != 0 {
            return;
        }
        if self.owners.len() == ROWS - 1 {
            self.forget_all();
        }
        self.owners.push(owner);
        let start = self.owners.len() * PAGES;
        self.row_starts[usize::from(owner)] = (start / STRIDE) as u8;
        self.by_access.iter_mut().for_each(|entries| entries[start..][..PAGES].fill(EMPTY));
    }

    /// Drops a page, for every ring.
    pub fn forget(&mut self, pointer: Pointer) {
        for &owner in self.owners.iter().filter(|&owner| owner & SEGMENT == pointer.segment()) {
            let place = self.place(Pointer::new(owner, pointer.word));
            self.by_access.iter_mut().for_each(|entries| entries[place] = EMPTY);
        }
    }

    pub fn forget_all(&mut self) {
        self.owners.drain(..).for_each(|owner| self.row_starts[usize::from(owner)] = 0);
    }
}

/// A guest can tell a stale entry from a missing one, so a snapshot holds each.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRow {
    #[serde(rename = "owner")]
    owner: u16,
    /// The page's first word number, the access, and the physical address.
    #[serde(rename = "entries")]
    entries: Vec<(u16, Access, u32)>,
}

impl Serialize for Cache {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = |&owner: &u16| {
            let words = (0..=u16::MAX).step_by(PAGE_WORDS.into());
            let uses =
                words.flat_map(|word| [Access::Read, Access::Write, Access::Execute].map(|by| (word, by)));
            let entry = |(word, access)| {
                let pointer = Pointer::new(owner, word);
                Some((word, access, self.find(pointer, access).or(self.find_guarded(pointer, access))?))
            };
            StoredRow { owner, entries: uses.filter_map(entry).collect() }
        };
        self.owners.iter().map(row).collect::<Vec<_>>().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Cache {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut cache = Self::default();
        for StoredRow { owner, entries } in Vec::deserialize(deserializer)? {
            cache.claim_row(owner);
            for (word, access, physical) in entries {
                let is_aligned = (physical | u32::from(word)).is_multiple_of(PAGE_WORDS.into());
                require(is_aligned && physical < MOST_WORDS as u32, "the translation buffer")?;
                cache.fill(Pointer::new(owner, word), access, physical);
            }
        }
        Ok(cache)
    }
}
