//! Pages of code, decoded ahead for the fast path.
//!
//! Every word of a page is decoded as if an instruction began there. After a write to the page, the
//! words that differ are decoded again.

use std::ops::Range;
use std::sync::LazyLock;

use shellmound_core::{Budget, Cost, Nanos};
use shellmound_isa::prime::{Format, INDIRECT, Mode, decode};

use super::address::{TRAPPED_WORDS, relative};
use super::dispatch::{Handlers, choose};
use super::fast::{Exit, Fast, FastHandler};
use super::{Cpu, form, pairs, timing};
use crate::bus::MOST_WORDS;
use crate::mmu::PAGE_WORDS;

pub const WORDS: usize = PAGE_WORDS as usize;
/// They take 5 MB.
const MOST_PAGES: usize = 256;

#[derive(Clone, Copy)]
struct Instruction {
    fast: Fast,
    time: Nanos,
    /// Its number among those that make pairs.
    step: Option<u8>,
    is_nearby: bool,
}

/// Every word of 64V mode. It is built once, and shared by all machines.
static INSTRUCTIONS: LazyLock<Vec<Instruction>> = LazyLock::new(|| (0..=u16::MAX).map(decode_word).collect());

fn decode_word(word: u16) -> Instruction {
    let Some(instruction) = decode(word, Mode::V64) else {
        return Instruction { fast: Fast::NONE, time: 0, step: None, is_nearby: false };
    };
    let fast = match choose(instruction.op) {
        Handlers::Generic { fast, .. } => fast,
        Handlers::Memory { fast, .. } => fast[usize::from(form::of(word))],
    };
    let step = pairs::step_of(instruction.op, word);
    let is_nearby = instruction.format == Format::Memory && form::of(word) == form::NEARBY;
    Instruction { fast, is_nearby, time: timing::of(instruction, word, Mode::V64), step }
}

/// Does an instruction by its own handler, when its pair's cannot.
#[cold]
#[inline(never)]
pub fn alone(cpu: &mut Cpu, page: &Page, at: usize, budget: Budget) -> Exit {
    (INSTRUCTIONS[usize::from(page[at].word)].fast.handler)(cpu, page, at, budget)
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub handler: FastHandler,
    /// The cost of its *run*: the instructions from here to the next that always jumps. A run is paid for on
    /// entry, and a branch out of it gets back the rest.
    pub run: Cost,
    pub word: u16,
    /// The next word, or for a nearby operand its place in the page.
    pub second: u16,
}

/// The slots after the last word lead into the next page, and spare a pair its bounds checks.
pub type Page = [Slot; WORDS + pairs::REACH + 1];

struct Decoded {
    slots: Page,
    /// What the page held.
    words: [u16; WORDS],
}

impl Decoded {
    fn new(words: &[u16; WORDS]) -> Box<Self> {
        let exit = Slot { handler: Cpu::leave_page, run: Cost::NONE, word: 0, second: 0 };
        let mut page = Box::new(Self { slots: [exit; _], words: *words });
        page.decode(0..WORDS);
        page
    }

    fn update(&mut self, words: &[u16; WORDS]) {
        const BLOCK: usize = 8;
        for (block, new) in words.as_chunks::<BLOCK>().0.iter().enumerate().rev() {
            let old = &mut self.words.as_chunks_mut().0[block];
            if old != new {
                *old = *new;
                self.decode(block * BLOCK..(block + 1) * BLOCK);
            }
        }
    }

    /// Decodes these words, and mends the pairs and the runs that lead into them.
    fn decode(&mut self, changed: Range<usize>) {
        let mut first_changed = changed.start;
        for at in (0..changed.end).rev() {
            if at + pairs::REACH < first_changed {
                break;
            }
            let slot = self.slot(at);
            if std::mem::replace(&mut self.slots[at], slot).run != slot.run {
                first_changed = first_changed.min(at);
            }
        }
    }

    fn instruction(&self, at: usize) -> Instruction {
        let (word, usual) = (self.words[at], INSTRUCTIONS[usize::from(self.words[at])]);
        if !usual.is_nearby || (TRAPPED_WORDS..PAGE_WORDS).contains(&relative(word, at as u16 + 1)) {
            return usual;
        }
        // The same operation, made indirect, has the general handler.
        Instruction { time: usual.time, ..INSTRUCTIONS[usize::from(word | INDIRECT)] }
    }

    /// No pair takes in the page's last word, where a second might be missing.
    fn pair_at(&self, mut at: usize) -> Option<FastHandler> {
        let (mut steps, mut count) = ([0; 4], 0);
        while count < steps.len()
            && at < WORDS - 1
            && let Instruction { fast, step: Some(step), .. } = self.instruction(at)
        {
            (steps[count], count, at) = (step, count + 1, at + usize::from(fast.words));
        }
        pairs::handler_for(&steps[..count])
    }

    fn slot(&self, at: usize) -> Slot {
        let (word, Instruction { fast, time, is_nearby, .. }) = (self.words[at], self.instruction(at));
        let second = if is_nearby { relative(word, at as u16 + 1) } else { self.words[(at + 1) % WORDS] };
        let next = at + usize::from(fast.words);
        let fast = if next > WORDS { Fast::NONE } else { fast };
        let handler = self.pair_at(at).unwrap_or(fast.handler);
        let rest = if fast.ends_run { Cost::NONE } else { self.slots[next].run };
        Slot { handler, run: rest + Cost::of(time), word, second }
    }
}

/// By physical page. The guest cannot tell what is here, so a snapshot leaves it out.
#[derive(Default)]
pub struct Code {
    pages: Vec<Option<Box<Decoded>>>,
    count: usize,
}

impl Code {
    /// The page that holds a physical address.
    #[inline(always)]
    pub fn page(&mut self, cpu: &mut Cpu, physical: u32) -> Option<&Page> {
        if !cpu.bus.memory.is_unchanged(physical) {
            self.refresh(cpu, physical);
        }
        Some(&self.pages.get(physical as usize / WORDS)?.as_ref()?.slots)
    }

    #[cold]
    fn refresh(&mut self, cpu: &mut Cpu, physical: u32) {
        if self.count > MOST_PAGES {
            *self = Self::default();
            cpu.bus.memory.unwatch_all();
        }
        self.pages.resize_with(MOST_WORDS / WORDS, || None);
        cpu.cache.guard(physical);
        let words = cpu.bus.memory.watch(physical);
        match &mut self.pages[physical as usize / WORDS] {
            Some(page) => page.update(words),
            empty => (*empty, self.count) = (Some(Decoded::new(words)), self.count + 1),
        }
    }
}
