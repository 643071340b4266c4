//! The fast path's control flow: each handler fetches the next instruction and calls its handler.
//!
//! An optimising build makes those calls jumps, which hosts predict well, and the program counter and the
//! budget stay in host registers. Nothing but speed depends on that, because [`LONGEST_CHAIN`] bounds
//! the depth of the calls.

use std::sync::LazyLock;

use shellmound_core::{MICROSECOND, Nanos};
use shellmound_isa::prime::{INDIRECT, Mode, RELATIVE, decode};

use super::address::{Address, BY_Y, is_indexed};
use super::dispatch::{Handlers, choose};
use super::keys::{INTEGER_FAULTS, MODE, MODE_64V, SEGMENTATION};
use super::registers::KEYS;
use super::{Cpu, Fault, Outcome, timing};
use crate::mmu::{Access, PAGE_WORDS};

/// At most 667 instructions.
const LONGEST_CHAIN: Nanos = 400 * MICROSECOND;
/// A chain leaves a page's last word to the plain path, so that a second word is always in the page.
const WINDOW: u16 = PAGE_WORDS - 1;

pub const WORDS: usize = 1 << 16;

/// Takes an instruction's first word and word number, and the budget with that instruction paid for.
///
/// Gives the budget that is left, with the processor between instructions. If time is left, the next
/// instruction needs the plain path.
pub type FastHandler = fn(&mut Cpu, u16, u16, Budget) -> Budget;

/// What the fast path needs of an instruction word, kept together for the host's cache.
pub struct Decoded {
    handler: FastHandler,
    /// Its fixed time, as a [`Budget::cost`].
    cost: i64,
}

/// Every word of 64V mode. It is built once, and shared by all machines.
pub static DECODED: LazyLock<Box<[Decoded; WORDS]>> = LazyLock::new(|| {
    let table: Vec<_> = (0..=u16::MAX).map(decode_word).collect();
    table.try_into().ok().expect("there is one entry for each word")
});

fn decode_word(word: u16) -> Decoded {
    let Some(instruction) = decode(word, Mode::V64) else {
        return Decoded { handler: Cpu::give_up, cost: 0 };
    };
    let handler = match choose(instruction.op) {
        Handlers::Generic { fast, .. } => fast,
        Handlers::Memory { fast, .. } => fast[usize::from(form::of(word))],
    };
    Decoded { handler, cost: Budget::cost(timing::of(instruction, word, Mode::V64)) }
}

/// The address forms that have handlers of their own.
pub mod form {
    use super::{BY_Y, INDIRECT, Mode, RELATIVE, is_indexed};

    pub const STACK: u8 = 0;
    pub const LINK: u8 = 1;
    pub const LINK_INDEXED: u8 = 2;
    pub const NEARBY: u8 = 3;
    pub const OTHER_SHORT: u8 = 4;
    pub const LONG: u8 = 5;
    pub const LONG_INDEXED: u8 = 6;
    pub const OTHER_LONG: u8 = 7;
    pub const COUNT: usize = 8;

    pub fn of(word: u16) -> u8 {
        match (Mode::V64.is_long(word), is_indexed(word)) {
            (true, _) if word & (INDIRECT | BY_Y) != 0 => OTHER_LONG,
            (true, false) => LONG,
            (true, true) => LONG_INDEXED,
            (false, false) if word & (INDIRECT | RELATIVE) == RELATIVE => NEARBY,
            (false, _) if word & (INDIRECT | RELATIVE) != 0 => OTHER_SHORT,
            (false, false) if word & 0o400 == 0 => STACK,
            (false, false) => LINK,
            (false, true) if word & 0o400 != 0 => LINK_INDEXED,
            (false, true) => OTHER_SHORT,
        }
    }
}

/// The time left to a chain, above a count of its instructions, so that one subtraction updates both.
#[derive(Clone, Copy)]
pub struct Budget(i64);

impl Budget {
    const COUNT_BITS: u32 = 16;

    /// One nanosecond short, so that reaching the deadline makes it negative.
    fn of(time: Nanos) -> Self {
        Self((time as i64 - 1) << Self::COUNT_BITS)
    }

    /// What to subtract for one instruction of this time.
    fn cost(time: Nanos) -> i64 {
        ((time as i64) << Self::COUNT_BITS) - 1
    }

    #[inline(always)]
    fn is_spent(self) -> bool {
        self.0 < 0
    }

    /// The time and the instructions spent since `start`.
    fn spent_since(self, start: Self) -> (Nanos, u64) {
        (((start.0 >> Self::COUNT_BITS) - (self.0 >> Self::COUNT_BITS)) as Nanos, u64::from(self.0 as u16))
    }
}

/// Where the instruction after an operation lies.
#[derive(Clone, Copy)]
pub enum Next {
    /// In the same segment and mode.
    Near,
    Anywhere,
}

/// The page of code being run.
#[derive(Default)]
pub struct Code {
    first_word: u16,
    physical: u32,
}

impl Cpu {
    /// An integer exception faults after its result is stored, which is too late to give up.
    #[inline(always)]
    pub(super) fn suits_fast_path(&self) -> bool {
        self.set[KEYS] & (MODE | INTEGER_FAULTS) == MODE_64V && self.has_modal(SEGMENTATION)
    }

    /// Executes instructions until the clock's deadline, and says whether it stopped for the plain path.
    pub(super) fn run_chain(&mut self) -> bool {
        let started = self.bus.clock.now();
        let budget = Budget::of(self.bus.clock.until_deadline().clamp(1, LONGEST_CHAIN));
        let left = self.enter_page(0, self.pc, budget);
        let (time, instructions) = left.spent_since(budget);
        // Operations have already put their variable times on the clock.
        self.bus.clock.advance(started + time - self.bus.clock.now());
        self.instructions += instructions;
        !left.is_spent()
    }

    /// The body of a fast handler.
    #[inline(always)]
    pub(super) fn link(
        &mut self,
        (word, pc, budget): (u16, u16, Budget),
        next: Next,
        operation: impl FnOnce(&mut Self, u16) -> Outcome,
    ) -> Budget {
        let before = self.bus.clock.now();
        self.pc = pc.wrapping_add(1);
        if operation(self, word).is_err() {
            return self.give_up(word, pc, budget);
        }
        let budget = Budget(budget.0 - (((self.bus.clock.now() - before) as i64) << Budget::COUNT_BITS));
        if budget.is_spent() {
            std::hint::cold_path();
            return budget;
        }
        match next {
            Next::Near => self.go_near(word, self.pc, budget),
            Next::Anywhere if self.suits_fast_path() => self.go_anywhere(self.pc, budget),
            Next::Anywhere => budget,
        }
    }

    /// The body of a branch's handler. With a real host branch to a second handler, the host finds a wrong
    /// guess at once, not after the next fetch.
    #[inline(always)]
    pub(super) fn link_branch(&mut self, word: u16, pc: u16, budget: Budget, taken: bool) -> Budget {
        if taken {
            return self.take_branch(word, pc, budget);
        }
        self.link((word, pc.wrapping_add(1), budget), Next::Near, |_, _| Ok(()))
    }

    #[inline(never)]
    fn take_branch(&mut self, word: u16, pc: u16, budget: Budget) -> Budget {
        self.link((word, pc, budget), Next::Near, |cpu, _| {
            cpu.pc = cpu.branch_target();
            Ok(())
        })
    }

    #[inline(always)]
    pub(super) fn branch_target(&self) -> u16 {
        self.bus.memory.word(self.second_word)
    }

    /// The effective address of a reference in a known form. Spelling out the bits that the form fixes
    /// lets the compiler drop the other forms.
    #[inline(always)]
    pub(super) fn fast_address<const FORM: u8>(&mut self, word: u16) -> Result<Address, Fault> {
        match FORM {
            form::STACK => self.short_v::<true>(word & 0o377, self.pc),
            form::LINK => self.short_v::<true>(word & 0o377 | 0o400, self.pc),
            form::LINK_INDEXED => self.short_v::<true>(word & 0o377 | 0o40400, self.pc),
            form::NEARBY => self.short_v::<true>(word & 0o777 | RELATIVE, self.pc),
            form::OTHER_SHORT => self.short_v::<true>(word, self.pc),
            form::LONG => self.long_v::<true>(word & 3),
            form::LONG_INDEXED => self.long_v::<true>(word & 3 | 0o40000),
            _ => self.long_v::<true>(word),
        }
    }

    #[inline(always)]
    fn go_near(&mut self, word: u16, pc: u16, budget: Budget) -> Budget {
        let offset = pc.wrapping_sub(self.code.first_word);
        if offset >= WINDOW {
            return self.enter_page(word, pc, budget);
        }
        self.dispatch(self.code.physical.wrapping_add(u32::from(offset)), pc, budget)
    }

    #[inline(always)]
    fn go_anywhere(&mut self, pc: u16, budget: Budget) -> Budget {
        let offset = pc % PAGE_WORDS;
        let Some(physical) = self.cache.find(self.here().at(pc), Access::Execute).filter(|_| offset < WINDOW)
        else {
            std::hint::cold_path();
            return budget;
        };
        self.code = Code { first_word: pc - offset, physical: physical.wrapping_sub(u32::from(offset)) };
        self.dispatch(physical, pc, budget)
    }

    /// It has a handler's arguments, so that callers need not move theirs.
    #[cold]
    #[inline(never)]
    fn enter_page(&mut self, _: u16, pc: u16, budget: Budget) -> Budget {
        self.go_anywhere(pc, budget)
    }

    #[inline(always)]
    fn dispatch(&mut self, physical: u32, pc: u16, budget: Budget) -> Budget {
        let word = self.bus.memory.word(physical);
        let decoded = &self.decoded[usize::from(word)];
        self.second_word = physical.wrapping_add(1);
        (decoded.handler)(self, word, pc, Budget(budget.0 - decoded.cost))
    }

    /// Also the fast handler of an instruction that has only a plain one.
    #[cold]
    #[inline(never)]
    pub(super) fn give_up(&mut self, word: u16, pc: u16, budget: Budget) -> Budget {
        self.pc = pc;
        Budget(budget.0 + self.decoded[usize::from(word)].cost)
    }
}
