//! A machine on the test bench, and a notation for its programs.

use std::ops::{Deref, DerefMut};

use shellmound_core::{Machine, SECOND, Stop};
use shellmound_isa::prime::lookup;
use shellmound_prime::{Config, Prime, Registers};

pub const START: u16 = 0o1000;

pub const C: u16 = 0o100000;
pub const LINK: u16 = 0o20000;
pub const LT: u16 = 0o200;
pub const EQ: u16 = 0o100;
pub const FLAGS: u16 = C | LINK | LT | EQ;
pub const S16: u16 = 0;
pub const S32: u16 = 0o2000;
pub const R32: u16 = 0o6000;
pub const R64: u16 = 0o4000;
pub const V64: u16 = 0o14000;
pub const RING_3: u16 = 0o60000;

/// Segments of [`Bench::protected`]. Each has its first four pages, and segment n's are at n × 10000.
pub const KERNEL: u16 = 4;
pub const GATES: u16 = 5;
pub const TEXT: u16 = 6;
pub const DATA: u16 = 7;
/// Words of the kernel's segment.
pub const PCB: u16 = 0o2000;
pub const CONCEALED: u16 = 0o2700;
pub const RING_0_TABLE: u16 = 0o3000;
/// A word of the text segment.
pub const RING_3_TABLE: u16 = 0o3000;
const DESCRIPTORS: u16 = 0o6000;
const PAGE_MAPS: u16 = 0o7000;

/// Words parted by spaces. Each is the OR of parts joined by `|`: a mnemonic, an octal number,
/// `i`, `x`, `y` or `s` for that bit, or `pb`, `sb`, `lb` or `xb` for the long form on that base.
pub fn code(text: &str) -> Vec<u16> {
    let part = |name: &str| match name {
        "i" => 0o100000,
        "x" => 0o40000,
        "s" => 0o1000,
        "y" => 0o20,
        "pb" => 0o1400,
        "sb" => 0o1401,
        "lb" => 0o1402,
        "xb" => 0o1403,
        _ => u16::from_str_radix(name, 8).unwrap_or_else(|_| lookup(name).expect(name).opcode),
    };
    text.split_whitespace().map(|word| word.split('|').map(part).fold(0, |word, bits| word | bits)).collect()
}

pub fn pointer(high: u16, word: u16) -> u32 {
    u32::from(high) << 16 | u32::from(word)
}

/// The physical address of a word of one of the bench's segments.
pub fn at(segment: u16, word: u16) -> u16 {
    segment * 0o10000 + word
}

pub fn page_map(segment: u16) -> u16 {
    PAGE_MAPS + 64 * segment
}

pub struct Bench(pub Prime);

impl Deref for Bench {
    type Target = Prime;

    fn deref(&self) -> &Prime {
        &self.0
    }
}

impl DerefMut for Bench {
    fn deref_mut(&mut self) -> &mut Prime {
        &mut self.0
    }
}

impl Bench {
    /// A machine with 18 further lines, about to run `program` unmapped. Zeros follow it, which halt.
    pub fn new(keys: u16, program: &str) -> Self {
        let mut config = Config::with_rom(code(program));
        (config.memory_bytes, config.extra_lines) = (256 << 10, 18);
        let mut bench = Self(Prime::new(config).unwrap());
        bench.set(|registers| registers.keys = keys);
        bench
    }

    /// About to run `program` in ring 3 and 64V, under process exchange, with SB and LB in the data segment.
    /// Both fault tables are full of HLTs.
    pub fn protected(program: &str) -> Self {
        let mut bench = Self::new(V64, "");
        for (segment, rights) in [0, 0, 0, 0, 0, 1, 6, 3].into_iter().enumerate() {
            let segment = segment as u16;
            bench.load(DESCRIPTORS + 2 * segment, &[page_map(segment), rights << 6]);
            bench.load(page_map(segment), &[0, 1, 2, 3].map(|page| 0o120000 | (4 * segment + page)));
        }
        bench.furnish_pcb(PCB).put(at(TEXT, START), program);
        bench
            .load(at(DATA, 0), &[DATA, 0o200])
            .load(at(DATA, 0o101), &[DATA])
            .load(at(KERNEL, 0), &[KERNEL, 0o4000]);
        for set in [0o100, 0o140] {
            bench.set_cell(set + 0o23, pointer((1024 - 8) << 6, DESCRIPTORS / 2));
            bench.set_cell(set + 0o25, pointer(KERNEL, 0));
        }
        bench.set_cell(0o125, pointer(KERNEL, PCB));
        bench.set(|r| (r.pb, r.modals) = (pointer(RING_3 | TEXT, START), 0o40014));
        bench.set(|r| (r.sb, r.lb) = (pointer(DATA, 0o100), pointer(DATA, 0o177400)));
        bench
    }

    /// Gives a PCB its fault tables and its concealed stack.
    pub fn furnish_pcb(&mut self, pcb: u16) -> &mut Self {
        let tables = [KERNEL, RING_0_TABLE, 0, 0, 0, 0, TEXT, RING_3_TABLE, KERNEL, RING_0_TABLE];
        self.load(at(KERNEL, pcb + 0o62), &tables);
        self.load(at(KERNEL, pcb + 0o74), &[CONCEALED, CONCEALED, CONCEALED + 18])
    }

    pub fn in_ring_0(&mut self) -> &mut Self {
        self.set(|registers| registers.pb &= !pointer(RING_3, 0))
    }

    pub fn load(&mut self, address: u16, words: &[u16]) -> &mut Self {
        for (address, &word) in (u32::from(address)..).zip(words) {
            assert!(self.deposit(address, word));
        }
        self
    }

    pub fn put(&mut self, address: u16, text: &str) -> &mut Self {
        self.load(address, &code(text))
    }

    pub fn words<const N: usize>(&self, address: u16) -> [u16; N] {
        std::array::from_fn(|offset| self.examine(u32::from(address) + offset as u32).unwrap())
    }

    pub fn set(&mut self, change: impl FnOnce(&mut Registers)) -> &mut Self {
        let mut registers = self.registers();
        change(&mut registers);
        self.set_registers(registers);
        self
    }

    pub fn steps(&mut self, count: usize) -> Registers {
        for _ in 0..count {
            self.step();
        }
        self.registers()
    }

    /// Runs to a halt.
    pub fn finish(&mut self) -> Registers {
        loop {
            match self.run(10 * SECOND) {
                Stop::Halted => return self.registers(),
                Stop::TimeReached => panic!("no halt: {:?}", self.registers()),
                _ => {}
            }
        }
    }

    /// Steps into a fault table, and gives the PB there and the first entry of the concealed stack.
    pub fn fault(&mut self) -> (u32, [u16; 6]) {
        for _ in 0..1000 {
            self.step();
            if self.words(at(KERNEL, PCB + 0o75)) != [CONCEALED] {
                return (self.registers().pb, self.words(at(KERNEL, CONCEALED)));
            }
        }
        panic!("no fault: {:?}", self.registers());
    }
}

/// The entry at `offset` in ring 0's fault table.
pub fn inner(offset: u16) -> u32 {
    pointer(KERNEL, RING_0_TABLE + offset)
}

pub fn outer(offset: u16) -> u32 {
    pointer(RING_3 | TEXT, RING_3_TABLE + offset)
}
