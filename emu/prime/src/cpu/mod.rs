//! The processor: its state and its instruction loop.
//!
//! Each operation is written once and compiled for two paths. The *plain* path serves every mode and makes
//! every check. The *fast* path serves 64V mode with segmentation on, works from decoded pages and
//! touches only memory whose translation is cached. On anything else it gives up, and the plain path runs
//! the instruction again. So an operation must change nothing before its last access, which is also what
//! lets a guest restart it after a page fault.

mod access;
mod address;
mod code;
mod dispatch;
mod fast;
mod faults;
mod form;
mod idle;
mod keys;
mod ops;
mod pairs;
pub mod registers;
mod snapshot;
mod timing;

pub use faults::{Fault, FaultKind};

use code::Code;
use dispatch::Handlers;
use fast::Windows;
use keys::Flags;
use registers::{RegisterSet, Y};
use serde::{Deserialize, Serialize};
use shellmound_core::Nanos;
use shellmound_core::stored::{LATEST, below};
use shellmound_isa::prime::{Mode, decode, is_generic};

use crate::Config;
use crate::bus::Bus;
use crate::devices::Devices;
use crate::mmu::Cache;

/// The value of an operation's `FAST` parameter on the plain path.
const PLAIN: bool = false;

/// How an instruction ends.
type Outcome = Result<(), Fault>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cpu {
    /// The register set in use. Its PB has a word part of 0, and its keys lack the flags.
    #[serde(rename = "set")]
    pub set: RegisterSet,
    #[serde(rename = "other_set")]
    other_set: RegisterSet,
    /// Cells 0 to 37 of the register file.
    #[serde(rename = "system")]
    system: [u32; 32],
    #[serde(rename = "pc")]
    pc: u16,
    #[serde(rename = "flags")]
    flags: Flags,
    /// Where a fault will restart the instruction.
    #[serde(rename = "restart")]
    restart: u16,
    /// How many XECs lead to this instruction.
    #[serde(skip)]
    nesting: u8,
    /// An interrupt has been taken, and blocks all others until CAI.
    #[serde(rename = "interrupt_active")]
    interrupt_active: bool,
    /// At this instruction count the next instruction starts whatever is pending.
    #[serde(rename = "uninterruptible_at")]
    uninterruptible_at: u64,
    /// The instant up to which the process timer has counted.
    #[serde(rename = "timed_until")]
    timed_until: Nanos,
    #[serde(rename = "halted")]
    pub halted: bool,
    #[serde(rename = "instructions", deserialize_with = "below::<LATEST, _, _>")]
    pub instructions: u64,
    #[serde(skip)]
    code: Code,
    #[serde(skip)]
    windows: Windows,
    #[serde(rename = "cache")]
    cache: Cache,
    #[serde(rename = "bus")]
    pub bus: Bus,
    #[serde(rename = "devices")]
    pub devices: Devices,
}

impl Cpu {
    pub fn new(config: &Config) -> Self {
        let mut bus = Bus::new((config.memory_bytes / 2) as u32);
        for (address, &word) in (u32::from(config.rom_address)..).zip(&config.rom) {
            bus.memory.put(address, word);
        }
        Self {
            set: RegisterSet::default(),
            other_set: RegisterSet::default(),
            system: [0; 32],
            pc: config.rom_address,
            flags: Flags::from_keys(0),
            restart: 0,
            nesting: 0,
            interrupt_active: false,
            uninterruptible_at: u64::MAX,
            timed_until: 0,
            halted: false,
            instructions: 0,
            code: Code::default(),
            windows: Windows::default(),
            cache: Cache::default(),
            bus,
            devices: Devices::new(config),
        }
    }

    /// Executes one instruction, then more until the clock's deadline.
    pub fn execute_until_deadline(&mut self) {
        if self.skip_idle_loop() {
            return;
        }
        let mut code = std::mem::take(&mut self.code);
        loop {
            if !self.suits_fast_path() || self.run_chain(&mut code) {
                self.execute_plainly();
            }
            if self.bus.clock.deadline_reached() {
                break;
            }
        }
        self.code = code;
    }

    /// Executes one instruction with every check, and takes its fault if it has one.
    #[inline(never)]
    pub fn execute_plainly(&mut self) {
        self.instructions += 1;
        self.restart = self.pc;
        if let Err(fault) = self.fetch().and_then(|word| self.execute(word, self.pc)) {
            self.take_fault(fault);
        }
    }

    /// `origin` is the word after the instruction, which is not the program counter under XEC.
    fn execute(&mut self, word: u16, origin: u16) -> Outcome {
        let mode = self.mode();
        let Some(instruction) = decode(word, mode) else {
            let operand = if is_generic(word) { self.here() } else { self.address(word, origin)?.pointer };
            return Err(self.unimplemented(operand));
        };
        self.bus.clock.advance(timing::of(instruction, word, mode));
        match dispatch::choose(instruction.op) {
            Handlers::Generic { plain, .. } => plain(self, word),
            Handlers::Memory { plain, .. } => {
                let stack = self.set[Y];
                let outcome = self.address(word, origin).and_then(|address| plain(self, address));
                // R mode's stack forms move S before the access that may fault.
                if mode != Mode::V64 && outcome.is_err_and(|fault| fault.kind.restarts()) {
                    self.set[Y] = stack;
                }
                outcome
            }
        }
    }

    fn halt(&mut self) {
        self.halted = true;
        self.bus.clock.expire_deadline();
    }
}
