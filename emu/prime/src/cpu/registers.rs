//! The register file, and the low addresses that trap to it.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

use super::keys::Modals;
use super::{Cpu, Fault, Outcome};
use crate::pointer::{FAULT, Pointer, RING, join, split};

/// A half of a cell in a register set. A 32-bit register is named by its high half.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(u8);

impl Register {
    pub const fn cell(number: u16) -> Self {
        Self((number % 32 * 2) as u8)
    }

    const fn low(self) -> Self {
        Self(self.0 | 1)
    }

    /// PB, SB, LB or XB, by the low two bits of `field`.
    #[inline(always)]
    pub const fn base(field: u16) -> Self {
        Self::cell(0o14 + (field & 3))
    }
}

pub const L: Register = Register::cell(2);
pub const A: Register = L;
pub const B: Register = L.low();
pub const E: Register = Register::cell(3);
/// R mode calls it S.
pub const Y: Register = Register::cell(5);
pub const Y_LOW: Register = Y.low();
pub const X: Register = Register::cell(7);
pub const X_LOW: Register = X.low();
/// The first two words of the floating accumulator's fraction.
pub const FRACTION: Register = Register::cell(0o12);
/// Its low byte is also S and R modes' shift count.
pub const EXPONENT: Register = Register::cell(0o13);
pub const FRACTION_END: Register = EXPONENT.low();
pub const PB: Register = Register::cell(0o14);
pub const SB: Register = Register::cell(0o15);
pub const LB: Register = Register::cell(0o16);
pub const XB: Register = Register::cell(0o17);
pub const KEYS: Register = Register::cell(0o24);
pub const MODALS: Register = KEYS.low();
pub const OWNER: Register = Register::cell(0o25);
pub const FAULT_CODE: Register = Register::cell(0o26);
pub const FAULT_ADDRESS: Register = Register::cell(0o27);
pub const TIMER: Register = Register::cell(0o30);

pub const fn dtar(number: u16) -> Register {
    Register::cell(0o23 - number)
}

/// Cells of the system's part of the file.
pub const SAVED_PB: usize = 0o30;
pub const SAVED_KEYS: usize = 0o31;
pub const RUNNING_PROCESS: usize = 0o32;
pub const CHECK_ADDRESS: usize = 0o34;
pub const CHECK_PB: usize = 0o36;

const PROGRAM_COUNTER: u16 = 7;
/// What addresses 0 to 17 name. The program counter has no cell, so PB holds its place.
const TRAPPED: [Register; 16] = [
    X,
    A,
    B,
    Y,
    FRACTION,
    FRACTION.low(),
    EXPONENT,
    PB,
    dtar(3),
    FAULT_CODE,
    FAULT_ADDRESS.low(),
    Register::cell(0o10),
    SB,
    SB.low(),
    LB,
    LB.low(),
];

#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "[[u16; 2]; 32]", into = "[[u16; 2]; 32]")]
pub struct RegisterSet([u16; 64]);

impl From<[[u16; 2]; 32]> for RegisterSet {
    fn from(cells: [[u16; 2]; 32]) -> Self {
        Self(std::array::from_fn(|half| cells[half / 2][half % 2]))
    }
}

impl From<RegisterSet> for [[u16; 2]; 32] {
    fn from(set: RegisterSet) -> Self {
        std::array::from_fn(|cell| set.pair(Register::cell(cell as u16)))
    }
}

impl Default for RegisterSet {
    fn default() -> Self {
        Self([0; 64])
    }
}

impl Index<Register> for RegisterSet {
    type Output = u16;

    #[inline(always)]
    fn index(&self, register: Register) -> &u16 {
        &self.0[usize::from(register.0 % 64)]
    }
}

impl IndexMut<Register> for RegisterSet {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut u16 {
        &mut self.0[usize::from(register.0 % 64)]
    }
}

impl RegisterSet {
    #[inline(always)]
    pub fn pair(&self, register: Register) -> [u16; 2] {
        [self[register], self[register.low()]]
    }

    #[inline(always)]
    pub fn set_pair(&mut self, register: Register, words: [u16; 2]) {
        [self[register], self[register.low()]] = words;
    }

    #[inline(always)]
    pub fn long(&self, register: Register) -> u32 {
        join(self.pair(register))
    }

    #[inline(always)]
    pub fn set_long(&mut self, register: Register, value: u32) {
        self.set_pair(register, split(value));
    }

    #[inline(always)]
    pub fn pointer(&self, register: Register) -> Pointer {
        Pointer::from_words(self.pair(register))
    }

    #[inline(always)]
    pub fn set_pointer(&mut self, register: Register, pointer: Pointer) {
        self.set_pair(register, pointer.words());
    }
}

impl Cpu {
    /// The procedure's ring and segment, with the program counter.
    #[inline(always)]
    pub fn here(&self) -> Pointer {
        Pointer::new(self.set[PB], self.pc)
    }

    #[inline(always)]
    pub fn jump(&mut self, target: Pointer) {
        // Most jumps stay in their segment, and a needless store here would delay every address after it.
        if self.set[PB] != target.high & !FAULT {
            self.set[PB] = target.high & !FAULT;
        }
        self.pc = target.word;
    }

    /// Refuses what only ring 0 may do.
    #[inline(always)]
    pub(super) fn restrict(&self) -> Outcome {
        if self.set[PB] & RING == 0 { Ok(()) } else { Err(Fault::RESTRICTED) }
    }

    /// The absolute number of the current set's first cell.
    pub(super) fn current_set(&self) -> u16 {
        0o100 | self.set[MODALS] & Modals::SECOND_SET.bits()
    }

    pub fn cell(&self, number: u16) -> u32 {
        let (register, index) = (Register::cell(number), usize::from(number % 32));
        match number & 0o140 {
            0 => self.system[index],
            0o40 => self.bus.channels[index],
            set if set != self.current_set() => self.other_set.long(register),
            _ if register == KEYS => join([self.keys(), self.set[MODALS]]),
            _ => self.set.long(register),
        }
    }

    /// The current PB ignores a store, or any ring could enter ring 0.
    pub fn set_cell(&mut self, number: u16, value: u32) {
        let (register, index) = (Register::cell(number), usize::from(number % 32));
        match number & 0o140 {
            0 => self.system[index] = value,
            0o40 => self.bus.channels[index] = value,
            set if set != self.current_set() => self.other_set.set_long(register, value),
            _ if register == PB => {}
            _ if register == KEYS => {
                self.set_keys((value >> 16) as u16);
                self.set_modals(value as u16);
            }
            _ => {
                if register == OWNER && value != self.set.long(OWNER) {
                    self.cache.forget_all();
                }
                self.set.set_long(register, value);
                self.update_io_map();
            }
        }
    }

    /// Reads an address below 40 that has trapped.
    #[inline(always)]
    pub(super) fn read_trapped<const FAST: bool>(&self, address: u16) -> Result<u16, Fault> {
        match address {
            ..PROGRAM_COUNTER => Ok(self.set[TRAPPED[usize::from(address)]]),
            _ if FAST => Err(Fault::GIVE_UP),
            PROGRAM_COUNTER => Ok(self.pc),
            0o10..0o20 => self.restrict().map(|()| self.set[TRAPPED[usize::from(address)]]),
            _ => {
                self.restrict()?;
                Ok(split(self.bus.channels[usize::from(address & 0o36)])[usize::from(address & 1)])
            }
        }
    }

    #[inline(always)]
    pub(super) fn write_trapped<const FAST: bool>(&mut self, address: u16, value: u16) -> Outcome {
        match address {
            ..PROGRAM_COUNTER => self.set[TRAPPED[usize::from(address)]] = value,
            _ if FAST => return Err(Fault::GIVE_UP),
            PROGRAM_COUNTER => self.pc = value,
            0o10..0o20 => {
                self.restrict()?;
                self.set[TRAPPED[usize::from(address)]] = value;
            }
            _ => {
                self.restrict()?;
                let channel = &mut self.bus.channels[usize::from(address & 0o36)];
                let mut halves = split(*channel);
                halves[usize::from(address & 1)] = value;
                *channel = join(halves);
            }
        }
        Ok(())
    }
}
