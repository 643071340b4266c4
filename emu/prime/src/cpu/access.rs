//! Reads and writes of virtual memory.
//!
//! A pointer is checked at its own ring, so whoever makes one must have weakened it.

use super::keys::Modals;
use super::registers::dtar;
use super::{Cpu, Fault, FaultKind, Outcome, PLAIN};
use crate::mmu::{self, Access, PAGE_WORDS, Segment};
use crate::pointer::{Pointer, SEGMENT};

#[inline(always)]
fn crosses_page<const N: usize>(pointer: Pointer) -> bool {
    usize::from(pointer.word % PAGE_WORDS) + N > usize::from(PAGE_WORDS)
}

impl Cpu {
    #[inline(always)]
    pub(super) fn translate<const FAST: bool>(
        &mut self,
        pointer: Pointer,
        access: Access,
    ) -> Result<u32, Fault> {
        match if FAST { self.find_fast(pointer, access) } else { self.cache.find(pointer, access) } {
            Some(physical) => Ok(physical),
            None if FAST => Err(Fault::GIVE_UP),
            None => self.translate_afresh(pointer, access),
        }
    }

    #[inline(never)]
    fn translate_afresh(&mut self, pointer: Pointer, access: Access) -> Result<u32, Fault> {
        let physical =
            self.cache.find_guarded(pointer, access).map_or_else(|| self.walk(pointer, access), Ok)?;
        if access == Access::Write {
            self.bus.memory.note_change(physical);
        }
        self.cache.fill(pointer, access, physical);
        Ok(physical)
    }

    fn walk(&mut self, pointer: Pointer, access: Access) -> Result<u32, Fault> {
        let mut physical = pointer.keeping(SEGMENT).bits();
        if self.has_modal(Modals::SEGMENTATION) {
            let segment = self.describe(pointer)?;
            let page = segment.page(&self.bus.memory, pointer)?;
            if !segment.allows(access) {
                return Err(Fault::at(FaultKind::Access, pointer));
            }
            page.mark(&mut self.bus.memory, access);
            physical = page.physical;
        }
        if !self.bus.memory.has(physical) {
            return Err(Fault::at(FaultKind::MissingMemory, pointer));
        }
        Ok(physical)
    }

    pub(super) fn describe(&self, pointer: Pointer) -> Result<Segment, Fault> {
        mmu::describe(&self.bus.memory, self.set.long(dtar(pointer.segment() >> 10)), pointer)
    }

    /// Translates without checking rights or leaving a trace.
    pub fn look_up(&self, pointer: Pointer) -> Option<u32> {
        if !self.has_modal(Modals::SEGMENTATION) {
            return Some(pointer.keeping(SEGMENT).bits());
        }
        Some(self.describe(pointer).ok()?.page(&self.bus.memory, pointer).ok()?.physical)
    }

    /// The next word of the instruction stream. S and R modes can run code in the registers.
    #[inline]
    pub(super) fn fetch(&mut self) -> Result<u16, Fault> {
        let word = if self.pc < self.trap_limit::<PLAIN>() && self.has_short_pairs() {
            self.read_trapped::<PLAIN>(self.pc)?
        } else {
            let physical = self.translate::<PLAIN>(self.here(), Access::Execute)?;
            self.bus.memory.word(physical)
        };
        self.pc = self.pc.wrapping_add(1);
        Ok(word)
    }

    #[inline(always)]
    pub(super) fn read<const FAST: bool, const N: usize>(
        &mut self,
        pointer: Pointer,
    ) -> Result<[u16; N], Fault> {
        let first = self.translate::<FAST>(pointer, Access::Read)?;
        if crosses_page::<N>(pointer) {
            let places = if FAST { Err(Fault::GIVE_UP) } else { self.scatter::<N>(pointer, Access::Read) };
            return Ok(places?.map(|physical| self.bus.memory.word(physical)));
        }
        Ok(self.bus.memory.block(first))
    }

    /// Writes all the words or none.
    #[inline(always)]
    pub(super) fn write<const FAST: bool, const N: usize>(
        &mut self,
        pointer: Pointer,
        words: [u16; N],
    ) -> Outcome {
        let first = self.translate::<FAST>(pointer, Access::Write)?;
        if crosses_page::<N>(pointer) {
            let places = if FAST { Err(Fault::GIVE_UP) } else { self.scatter::<N>(pointer, Access::Write) };
            for (physical, word) in places?.into_iter().zip(words) {
                self.bus.memory.set_block(physical, [word]);
            }
        } else {
            self.bus.memory.set_block(first, words);
        }
        Ok(())
    }

    /// The physical address of each word of a block.
    #[cold]
    fn scatter<const N: usize>(&mut self, pointer: Pointer, access: Access) -> Result<[u32; N], Fault> {
        let mut places = [0; N];
        for (offset, place) in (0..).zip(&mut places) {
            *place = self.translate::<PLAIN>(pointer.plus(offset), access)?;
        }
        Ok(places)
    }

    /// [`Self::read`] for operations that have only a plain path. So are the next two.
    pub(super) fn get<const N: usize>(&mut self, pointer: Pointer) -> Result<[u16; N], Fault> {
        self.read::<PLAIN, N>(pointer)
    }

    pub(super) fn get_word(&mut self, pointer: Pointer) -> Result<u16, Fault> {
        self.get(pointer).map(|[word]| word)
    }

    pub(super) fn put<const N: usize>(&mut self, pointer: Pointer, words: [u16; N]) -> Outcome {
        self.write::<PLAIN, N>(pointer, words)
    }
}
