//! The fast path's control flow: each handler fetches the next instruction and calls its handler.
//!
//! An optimising build makes those calls jumps. Hosts predict a jump in each handler far better than one
//! call in a loop, and the PC stays in a host register. Nothing depends on that optimisation, because
//! [`LONGEST_CHAIN`] bounds the depth of the calls.

use shellmound_core::{MICROSECOND, Nanos};

use super::{Cpu, Outcome, PC};
use crate::mmu::{Access, Changes, Space};

/// The deadline is never further off than this, which is at most 334 instructions.
pub const LONGEST_CHAIN: Nanos = 100 * MICROSECOND;

/// Takes an instruction's first word and its address.
pub type FastHandler = fn(&mut Cpu, u16, u16) -> ChainEnd;

/// Why the fast path stopped. Either way, the processor is between instructions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ChainEnd {
    Deadline,
    NeedsPlainPath,
}

impl Cpu {
    /// Executes instructions from `pc` on.
    #[inline(always)]
    pub(super) fn chain_from(&mut self, pc: u16) -> ChainEnd {
        let window = self.mmu.cache.current.at(Space::Instruction, Access::Read, pc);
        if !window.holds(pc, true) {
            return self.give_up(0, pc);
        }
        let word = self.bus.memory.word(window.physical(pc));
        (self.decoded[usize::from(word)].fast)(self, word, pc)
    }

    /// The body of a fast handler. An operation that cannot jump gives its `length`, so that the next
    /// fetch need not wait for it.
    #[inline(always)]
    pub(super) fn link(
        &mut self,
        word: u16,
        pc: u16,
        length: Option<u16>,
        operation: impl FnOnce(&mut Self, u16) -> Outcome,
    ) -> ChainEnd {
        (self.registers[PC], self.mmu.restart.changes) = (pc.wrapping_add(2), Changes::default());
        if operation(self, word).is_err() {
            return self.back_out(word, pc);
        }
        self.instructions += 1;
        self.bus.clock.advance(self.decoded[usize::from(word)].time);
        if self.bus.clock.deadline_reached() {
            std::hint::cold_path();
            return ChainEnd::Deadline;
        }
        self.chain_from(length.map_or(self.registers[PC], |length| pc.wrapping_add(length)))
    }

    #[cold]
    #[inline(never)]
    fn back_out(&mut self, word: u16, pc: u16) -> ChainEnd {
        self.mmu.restart.changes.undo(&mut self.registers);
        self.give_up(word, pc)
    }

    /// The fast handler of an instruction that has only a plain one.
    #[cold]
    #[inline(never)]
    pub(super) fn give_up(&mut self, _: u16, pc: u16) -> ChainEnd {
        self.registers[PC] = pc;
        ChainEnd::NeedsPlainPath
    }
}
