//! Pages of code, decoded ahead for the fast path.
//!
//! Every word of a page is decoded as if an instruction began there. After a write to the page, the
//! words that differ are decoded again.

use std::ops::Range;
use std::sync::LazyLock;

use shellmound_core::{Cost, Nanos};
use shellmound_isa::prime::{Mode, decode};

use super::dispatch::{Handlers, choose};
use super::fast::{Fast, FastHandler};
use super::{Cpu, form, timing};
use crate::bus::MOST_WORDS;
use crate::mmu::PAGE_WORDS;

pub const WORDS: usize = PAGE_WORDS as usize;
/// They take 7 MB.
const MOST_PAGES: usize = 256;

/// Every word of 64V mode, with its fixed time. It is built once, and shared by all machines.
static INSTRUCTIONS: LazyLock<Vec<(Fast, Nanos)>> = LazyLock::new(|| (0..=u16::MAX).map(decode_word).collect());

fn decode_word(word: u16) -> (Fast, Nanos) {
    let Some(instruction) = decode(word, Mode::V64) else { return (Fast::NONE, 0) };
    let fast = match choose(instruction.op) {
        Handlers::Generic { fast, .. } => fast,
        Handlers::Memory { fast, .. } => fast[usize::from(form::of(word))],
    };
    (fast, timing::of(instruction, word, Mode::V64))
}

/// A *run* is the instructions up to the next that always jumps. It is paid for on entry, and a branch out
/// of it gets back the rest. Two more places follow the last word, to lead into the next page.
pub struct Page {
    pub handlers: [FastHandler; WORDS + 2],
    pub words: [u16; WORDS + 2],
    /// The cost of the run from each word on.
    pub run: [Cost; WORDS + 2],
    /// The same without the instruction at that word.
    pub rest: [Cost; WORDS],
}

impl Page {
    fn new(words: &[u16; WORDS]) -> Box<Self> {
        let mut page = Box::new(Self {
            handlers: [Cpu::leave_page; _],
            words: [0; _],
            run: [Cost::NONE; _],
            rest: [Cost::NONE; _],
        });
        page.decode(words, 0..WORDS);
        page
    }

    fn update(&mut self, words: &[u16; WORDS]) {
        const BLOCK: usize = 32;
        for (block, new) in words.as_chunks::<BLOCK>().0.iter().enumerate().rev() {
            if self.words.as_chunks().0[block] != *new {
                self.decode(words, block * BLOCK..(block + 1) * BLOCK);
            }
        }
    }

    /// Takes in these words, and mends the cost of the runs that lead into them.
    fn decode(&mut self, words: &[u16; WORDS], changed: Range<usize>) {
        self.words[changed.clone()].copy_from_slice(&words[changed.clone()]);
        let (instructions, mut first_changed) = (&*INSTRUCTIONS, changed.start);
        for at in (0..changed.end).rev() {
            if at + 2 < first_changed {
                break;
            }
            let (fast, time) = instructions[usize::from(self.words[at])];
            let next = at + usize::from(fast.words);
            let fast = if next > WORDS { Fast::NONE } else { fast };
            self.handlers[at] = fast.handler;
            self.rest[at] = if fast.ends_run { Cost::NONE } else { self.run[next] };
            let run = self.rest[at] + Cost::of(time);
            if std::mem::replace(&mut self.run[at], run) != run {
                first_changed = first_changed.min(at);
            }
        }
    }
}

/// By physical page. The guest cannot tell what is here, so a snapshot leaves it out.
#[derive(Default)]
pub struct Code {
    pages: Vec<Option<Box<Page>>>,
    count: usize,
}

impl Code {
    /// The page that holds a physical address.
    #[inline(always)]
    pub fn page(&mut self, cpu: &mut Cpu, physical: u32) -> Option<&Page> {
        if !cpu.bus.memory.is_unchanged(physical) {
            self.refresh(cpu, physical);
        }
        self.pages.get(physical as usize / WORDS)?.as_deref()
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
            empty => (*empty, self.count) = (Some(Page::new(words)), self.count + 1),
        }
    }
}
