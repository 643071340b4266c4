//! Addressing modes. A `field` is an operand's six bits, mode then register; higher bits are ignored.

use super::codes::{Codes, Width};
use super::{Cpu, Outcome, PC, SP, Trap, timing};
use crate::Model;
use crate::mmu::{Access, Space};

// What a handler can be compiled for: the hardware's modes, two of them again for the PC, and the plain path.
pub const REGISTER: u8 = 0;
pub const DEFERRED: u8 = 1;
pub const INCREMENT: u8 = 2;
pub const INCREMENT_DEFERRED: u8 = 3;
pub const DECREMENT: u8 = 4;
pub const DECREMENT_DEFERRED: u8 = 5;
pub const INDEX: u8 = 6;
pub const INDEX_DEFERRED: u8 = 7;
pub const IMMEDIATE: u8 = 8;
pub const ABSOLUTE: u8 = 9;
/// Any mode, found from the instruction, and any kind of access.
pub const PLAIN: u8 = 10;

/// The variant that serves `field` best. Modes that programs hardly use are left to the plain path.
pub fn fast_mode(field: u16) -> u8 {
    match (mode::<PLAIN>(field), register(field)) {
        (INCREMENT, PC) => IMMEDIATE,
        (INCREMENT_DEFERRED, PC) => ABSOLUTE,
        (DEFERRED | DECREMENT, PC) | (DECREMENT_DEFERRED, _) => PLAIN,
        (mode, _) => mode,
    }
}

/// What a mode on the fast path adds to an instruction's length.
pub const fn extra_bytes(mode: u8) -> u32 {
    if matches!(mode, INDEX | INDEX_DEFERRED | IMMEDIATE | ABSOLUTE) { 2 } else { 0 }
}

#[inline(always)]
pub fn mode<const M: u8>(field: u16) -> u8 {
    if M == PLAIN { (field >> 3 & 7) as u8 } else { M }
}

#[inline(always)]
pub fn register(field: u16) -> usize {
    usize::from(field & 7)
}

/// What the PC points at is in instruction space.
#[inline(always)]
fn space_of<const M: u8>(register: usize) -> Space {
    if M == PLAIN && register == PC { Space::Instruction } else { Space::Data }
}

impl Cpu {
    /// Works out where an operand lies in memory. Only JMP and JSR ask this about a register, and that traps.
    #[inline(always)]
    pub(super) fn address<W: Width, const M: u8>(&mut self, field: u16) -> Result<(Space, u16), Trap> {
        let register = register(field);
        let (space, base) = (space_of::<M>(register), self.registers[register]);
        // SP and PC stay even.
        let size = if register >= SP { 2 } else { W::BYTES };
        Ok(match mode::<M>(field) {
            DEFERRED => (space, base),
            INCREMENT => {
                self.step_register(register, size);
                (space, base)
            }
            INCREMENT_DEFERRED => {
                self.step_register(register, 2);
                (Space::Data, self.read::<u16, M>(space, base)?)
            }
            DECREMENT => (space, self.step_down::<M>(register, size)?),
            DECREMENT_DEFERRED => {
                let pointer = self.step_down::<M>(register, 2)?;
                (Space::Data, self.read::<u16, M>(space, pointer)?)
            }
            INDEX => (Space::Data, self.indexed::<M>(register)?),
            INDEX_DEFERRED => {
                let pointer = self.indexed::<M>(register)?;
                (Space::Data, self.read::<u16, M>(Space::Data, pointer)?)
            }
            IMMEDIATE => {
                let pc = self.registers[PC];
                self.registers[PC] = pc.wrapping_add(2);
                (Space::Instruction, pc)
            }
            ABSOLUTE => (Space::Data, self.fetch::<M>()?),
            _ => return Err(if self.model.is_kb11() { Trap::Reserved } else { Trap::CpuError }),
        })
    }

    /// The 11/20 and 11/34 apply the stack limit whenever addressing lowers SP, even for a read. DEC's D0NC checks it.
    #[inline(always)]
    fn step_down<const M: u8>(&mut self, register: usize, size: i16) -> Result<u16, Trap> {
        let address = self.step_register(register, -size);
        if M == PLAIN && self.model.has_fixed_stack_limit() {
            self.check_stack::<M>(register, address)?;
        }
        Ok(address)
    }

    /// The 11/34 steps a register in mode 2 only once the operand has been read.
    #[inline(always)]
    fn after_failed_read<const M: u8>(&mut self, field: u16, address: u16) {
        if M == PLAIN && self.model == Model::Pdp34 && mode::<M>(field) == INCREMENT {
            self.registers[register(field)] = address;
        }
    }

    #[inline(always)]
    fn indexed<const M: u8>(&mut self, register: usize) -> Result<u16, Trap> {
        let index = self.fetch::<M>()?;
        Ok(index.wrapping_add(self.registers[register]))
    }

    /// The same for an operand that will be written, which the stack limit covers unless it is indirect.
    #[inline(always)]
    fn address_to_write<W: Width, const M: u8>(&mut self, field: u16) -> Result<(Space, u16), Trap> {
        let (space, address) = self.address::<W, M>(field)?;
        let only_pushes = M == PLAIN && self.model.has_fixed_stack_limit();
        if matches!(mode::<M>(field), DEFERRED | INCREMENT | DECREMENT | INDEX) && !only_pushes {
            self.check_stack::<M>(register(field), address)?;
        }
        Ok((space, address))
    }

    /// Reads a source operand.
    #[inline(always)]
    pub(super) fn source<W: Width, const M: u8>(&mut self, field: u16) -> Result<u16, Trap> {
        if mode::<M>(field) == REGISTER {
            return Ok(self.registers[register(field)] & W::MASK);
        }
        if M == IMMEDIATE {
            return Ok(self.fetch::<M>()? & W::MASK);
        }
        let (space, address) = self.address::<W, M>(field)?;
        self.read::<W, M>(space, address).inspect_err(|_| self.after_failed_read::<M>(field, address))
    }

    /// Reads a destination operand that will not be written.
    #[inline(always)]
    pub(super) fn inspect<W: Width, const M: u8>(&mut self, field: u16) -> Result<u16, Trap> {
        if mode::<M>(field) == REGISTER || M == IMMEDIATE {
            return self.source::<W, M>(field);
        }
        let (space, address) = self.address::<W, M>(field)?;
        let (_, value) = self.read_destination::<W, M>(field, space, Access::Read, address)?;
        self.charge_odd_byte::<W>(address);
        Ok(value)
    }

    /// Writes a destination operand without reading it. A byte fills a whole register with its sign.
    #[inline(always)]
    pub(super) fn replace<W: Width, const M: u8>(&mut self, field: u16, value: u16) -> Outcome {
        if mode::<M>(field) == REGISTER {
            self.registers[register(field)] = W::sign_extend(value) as u16;
            return Ok(());
        }
        let (space, address) = self.address_to_write::<W, M>(field)?;
        let physical = self.locate_destination::<W, M>(space, Access::Write, address)?;
        self.store::<W, M>(physical, value)?;
        self.charge_odd_byte::<W>(address);
        Ok(())
    }

    /// Reads a destination operand and writes back what `change` makes of it.
    #[inline(always)]
    pub(super) fn modify<W: Width, const M: u8>(
        &mut self,
        field: u16,
        change: impl FnOnce(&mut Codes, u16) -> u16,
    ) -> Outcome {
        if mode::<M>(field) == REGISTER {
            let old = self.registers[register(field)];
            self.registers[register(field)] =
                old & !W::MASK | change(&mut self.codes, old & W::MASK) & W::MASK;
            return Ok(());
        }
        let (space, address) = self.address_to_write::<W, M>(field)?;
        let (physical, old) = self.read_destination::<W, M>(field, space, Access::Write, address)?;
        let old_codes = self.codes;
        let new = change(&mut self.codes, old);
        self.store::<W, M>(physical, new).inspect_err(|_| self.codes = old_codes)?;
        self.charge_odd_byte::<W>(address);
        Ok(())
    }

    /// Gives a destination's physical address and its value.
    #[inline(always)]
    fn read_destination<W: Width, const M: u8>(
        &mut self,
        field: u16,
        space: Space,
        access: Access,
        address: u16,
    ) -> Result<(u32, u16), Trap> {
        match self.locate_destination::<W, M>(space, access, address) {
            Ok(physical) => self.load::<W, M>(physical).map(|value| (physical, value)),
            Err(trap) => Err(trap),
        }
        .inspect_err(|_| self.after_failed_read::<M>(field, address))
    }

    #[inline(always)]
    fn charge_odd_byte<W: Width>(&mut self, address: u16) {
        if W::BYTES == 1 {
            self.bus.clock.advance(timing::ODD_BYTE * u64::from(address & 1));
        }
    }
}
