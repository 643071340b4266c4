//! The idle loop. A Prime has no wait instruction, so programs idle in a BDX that branches to itself.

use shellmound_core::Nanos;

use super::keys::Modals;
use super::registers::X;
use super::{Cpu, PLAIN, timing};
use crate::mmu::Access;

const BDX: u16 = 0o140734;

impl Cpu {
    /// How many times the next instruction will branch to itself, changing only X, unless interrupted.
    fn idle_turns(&self) -> u16 {
        let peek = |offset| {
            let physical = self.cache.find(self.here().plus(offset), Access::Execute)?;
            Some(self.bus.memory.word(physical))
        };
        let in_loop = peek(0) == Some(BDX) && peek(1) == Some(self.pc);
        let in_memory = (self.trap_limit::<PLAIN>()..u16::MAX).contains(&self.pc);
        if in_loop && in_memory { self.set[X].wrapping_sub(1) } else { 0 }
    }

    /// If the processor only waits for an interrupt, the instant of the next event or of the loop's end.
    pub fn idle_until(&self) -> Option<Nanos> {
        let (turns, clock) = (u64::from(self.idle_turns()), &self.bus.clock);
        let waits =
            turns > 0 && self.has_modal(Modals::INTERRUPTS_ENABLED) && self.pending_interrupt().is_none();
        waits.then(|| clock.next_event().min(clock.now() + turns * timing::BRANCH))
    }

    /// Does at once the turns that would start before the deadline, and says whether there were any.
    pub(super) fn skip_idle_loop(&mut self) -> bool {
        let turns =
            self.bus.clock.until_deadline().div_ceil(timing::BRANCH).min(u64::from(self.idle_turns()));
        self.set[X] = self.set[X].wrapping_sub(turns as u16);
        self.instructions += turns;
        self.bus.clock.advance(turns * timing::BRANCH);
        turns > 0
    }
}
