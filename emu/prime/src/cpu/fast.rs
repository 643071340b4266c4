//! The fast path's control flow: each handler fetches the next instruction and calls its handler.
//!
//! An optimising build makes those calls jumps, which hosts predict well, and the instruction's address and
//! the budget stay in host registers. Nothing but speed depends on that, because [`LONGEST_CHAIN`] bounds
//! the depth of the calls.

use std::sync::LazyLock;

use shellmound_core::{Allowance, Budget, Cost, MICROSECOND, Nanos};
use shellmound_isa::prime::{INDIRECT, Mode, RELATIVE, decode};

use super::address::{Address, BY_Y, is_indexed};
use super::dispatch::{Handlers, choose};
use super::keys::{INTEGER_FAULTS, MODE, MODE_64V, SEGMENTATION};
use super::registers::{KEYS, SB};
use super::{Cpu, Fault, Outcome, timing};
use crate::mmu::{Access, PAGE_WORDS};

/// At most 667 instructions.
const LONGEST_CHAIN: Nanos = 400 * MICROSECOND;
/// A chain leaves a page's last word to the plain path, so that a second word is always in the page.
const WINDOW: u16 = PAGE_WORDS - 1;

pub const WORDS: usize = 1 << 16;

/// Takes an instruction's first word and physical address, and the budget with that instruction paid for.
///
/// Gives the budget that is left, with the processor between instructions. If time is left, the next
/// instruction needs the plain path.
pub type FastHandler = fn(&mut Cpu, u16, u32, Budget) -> Budget;

/// What the fast path needs of an instruction word, kept together for the host's cache.
pub struct Decoded {
    handler: FastHandler,
    cost: Cost,
}

/// Every word of 64V mode. It is built once, and shared by all machines.
pub static DECODED: LazyLock<Box<[Decoded; WORDS]>> = LazyLock::new(|| {
    let table: Vec<_> = (0..=u16::MAX).map(decode_word).collect();
    table.try_into().ok().expect("there is one entry for each word")
});

fn decode_word(word: u16) -> Decoded {
    let Some(instruction) = decode(word, Mode::V64) else {
        return Decoded { handler: Cpu::give_up, cost: Cost::of(0) };
    };
    let handler = match choose(instruction.op) {
        Handlers::Generic { fast, .. } => fast,
        Handlers::Memory { fast, .. } => fast[usize::from(form::of(word))],
    };
    Decoded { handler, cost: Cost::of(timing::of(instruction, word, Mode::V64)) }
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

    pub const fn words(form: u8) -> u32 {
        if form < LONG { 1 } else { 2 }
    }

    pub fn of(word: u16) -> u8 {
        match (Mode::V64.is_long(word), is_indexed(word)) {
            (true, _) if word & (INDIRECT | BY_Y) != 0 => OTHER_LONG,
            (true, false) => LONG,
            (true, true) => LONG_INDEXED,
            (false, false) if word & (INDIRECT | RELATIVE) == RELATIVE => NEARBY,
            (false, _) if word & (INDIRECT | RELATIVE) != 0 => OTHER_SHORT,
            (false, false) if word & 0o777 < 0o10 => OTHER_SHORT,
            (false, false) if word & 0o400 == 0 => STACK,
            (false, false) => LINK,
            (false, true) if word & 0o400 != 0 => LINK_INDEXED,
            (false, true) => OTHER_SHORT,
        }
    }
}

/// Where the instruction after an operation lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    /// Straight after it. Such an operation must not use the program counter, which is not kept for it.
    Following,
    /// The same, after an operation that has added a time of its own to the clock.
    Delayed,
    /// At the program counter, in the same segment.
    Near,
    /// At PB, perhaps with another ring, mode or frame.
    Anywhere,
}

/// Translations that a chain keeps to hand. Each only repeats what the cache says.
#[derive(Default)]
pub struct Windows {
    /// The first word number of the page of code being run, and what to add to one to make it physical.
    code_page: u16,
    code_relocation: u32,
    /// The physical address of SB, and how many words from there can be both read and written.
    frame: u32,
    frame_words: u16,
}

impl Cpu {
    /// An integer exception faults after its result is stored, which is too late to give up.
    #[inline(always)]
    pub(super) fn suits_fast_path(&self) -> bool {
        self.set[KEYS] & (MODE | INTEGER_FAULTS) == MODE_64V && self.has_modal(SEGMENTATION)
    }

    /// Executes instructions until the clock's deadline, and says whether it stopped for the plain path.
    pub(super) fn run_chain(&mut self) -> bool {
        let allowance = Allowance::new(&self.bus.clock, LONGEST_CHAIN);
        self.find_frame();
        let left = self.enter_page(0, u32::from(self.pc), allowance.budget);
        self.instructions += allowance.settle(left, &mut self.bus.clock);
        !left.is_spent()
    }

    /// The body of a fast handler, for an instruction of `length` words at physical address `at`.
    #[inline(always)]
    pub(super) fn link(
        &mut self,
        (word, at, budget): (u16, u32, Budget),
        (length, next): (u32, Next),
        operation: impl FnOnce(&mut Self, u16) -> Outcome,
    ) -> Budget {
        let before = self.bus.clock.now();
        if matches!(next, Next::Near | Next::Anywhere) {
            self.pc = self.word_number(at.wrapping_add(length));
        }
        if operation(self, word).is_err() {
            return self.give_up(word, at, budget);
        }
        match next {
            Next::Following => self.go_on(word, at, length, budget),
            Next::Delayed => self.go_on(word, at, length, budget.delay(self.bus.clock.now() - before)),
            Next::Near => self.go_near(word, self.pc, budget),
            Next::Anywhere if self.suits_fast_path() => {
                self.find_frame();
                self.go_anywhere(self.pc, budget)
            }
            Next::Anywhere => budget,
        }
    }

    /// The body of a branch's handler. Each outcome has a jump of its own, which hosts predict better.
    #[inline(always)]
    pub(super) fn link_branch(&mut self, word: u16, at: u32, budget: Budget, taken: bool) -> Budget {
        if taken { self.take_branch(word, at, budget) } else { self.go_on(word, at, 2, budget) }
    }

    #[inline(never)]
    fn take_branch(&mut self, word: u16, at: u32, budget: Budget) -> Budget {
        self.go_near(word, self.second_word(at), budget)
    }

    #[inline(always)]
    pub(super) fn second_word(&self, at: u32) -> u16 {
        self.bus.memory.block::<2>(at)[1]
    }

    /// The word number of a physical address in the page of code.
    #[inline(always)]
    pub(super) fn word_number(&self, at: u32) -> u16 {
        at.wrapping_sub(self.windows.code_relocation) as u16
    }

    #[inline(always)]
    fn find_frame(&mut self) {
        let frame = self.based(SB, 0);
        let physical = self.cache.find(frame, Access::Write);
        let is_usable = physical.is_some() && physical == self.cache.find(frame, Access::Read);
        self.windows.frame = physical.unwrap_or(0);
        self.windows.frame_words = if is_usable { PAGE_WORDS - frame.word % PAGE_WORDS } else { 0 };
    }

    /// Whether a reference in the stack form lies in the frame's window.
    #[inline(always)]
    pub(super) fn is_in_frame(&self, word: u16) -> bool {
        word & 0o377 < self.windows.frame_words
    }

    /// The effective address of a reference in a known form. Spelling out the bits that the form fixes
    /// lets the compiler drop the other forms.
    #[inline(always)]
    pub(super) fn fast_address<const FORM: u8>(&mut self, word: u16, at: u32) -> Result<Address, Fault> {
        let (origin, displacement, low) =
            (self.word_number(at).wrapping_add(1), self.second_word(at), word & 0o377);
        match FORM {
            form::STACK => {
                Ok(Address::known(self.based(SB, low), self.windows.frame.wrapping_add(low.into())))
            }
            form::LINK => self.short_v::<true>(low | 0o400, origin),
            form::LINK_INDEXED => self.short_v::<true>(low | 0o40400, origin),
            form::NEARBY => self.short_v::<true>(word & 0o777 | RELATIVE, origin),
            form::OTHER_SHORT => self.short_v::<true>(word, origin),
            form::LONG => self.long_v::<true>(word & 3, displacement),
            form::LONG_INDEXED => self.long_v::<true>(word & 3 | 0o40000, displacement),
            _ => self.long_v::<true>(word, displacement),
        }
    }

    #[inline(always)]
    fn go_on(&mut self, word: u16, at: u32, length: u32, budget: Budget) -> Budget {
        let next = at.wrapping_add(length);
        if budget.is_spent() || at % u32::from(PAGE_WORDS) >= u32::from(WINDOW) - length {
            return self.enter_page(word, u32::from(self.word_number(next)), budget);
        }
        self.dispatch(next, budget)
    }

    #[inline(always)]
    fn go_near(&mut self, word: u16, pc: u16, budget: Budget) -> Budget {
        if budget.is_spent() || pc.wrapping_sub(self.windows.code_page) >= WINDOW {
            return self.enter_page(word, u32::from(pc), budget);
        }
        self.dispatch(self.windows.code_relocation.wrapping_add(u32::from(pc)), budget)
    }

    #[inline(always)]
    fn go_anywhere(&mut self, pc: u16, budget: Budget) -> Budget {
        self.pc = pc;
        match self.cache.find(self.here(), Access::Execute) {
            Some(at) if !budget.is_spent() && pc % PAGE_WORDS < WINDOW => {
                self.windows.code_page = pc - pc % PAGE_WORDS;
                self.windows.code_relocation = at.wrapping_sub(u32::from(pc));
                self.dispatch(at, budget)
            }
            _ => budget,
        }
    }

    /// It has a handler's arguments, so that callers need not move theirs.
    #[cold]
    #[inline(never)]
    fn enter_page(&mut self, _: u16, pc: u32, budget: Budget) -> Budget {
        self.go_anywhere(pc as u16, budget)
    }

    #[inline(always)]
    fn dispatch(&mut self, at: u32, budget: Budget) -> Budget {
        let word = self.bus.memory.word(at);
        let decoded = &self.decoded[usize::from(word)];
        (decoded.handler)(self, word, at, budget.pay(decoded.cost))
    }

    /// Also the fast handler of an instruction that has only a plain one.
    #[cold]
    #[inline(never)]
    pub(super) fn give_up(&mut self, word: u16, at: u32, budget: Budget) -> Budget {
        self.pc = self.word_number(at);
        budget.refund(self.decoded[usize::from(word)].cost)
    }
}
