//! Operations on the processor's state, and on the previous mode's address space.

use crate::Model;
use crate::cpu::codes::Codes;
use crate::cpu::operand::{PLAIN, REGISTER, mode, register};
use crate::cpu::physical::CpuError;
use crate::cpu::status::Status;
use crate::cpu::{Cpu, Outcome, PC, State, Trap};
use crate::mmu::{Access, Mode, Space};

#[inline]
pub fn clear_codes(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.codes = Codes::from_bits(cpu.codes.bits() & !word);
    Ok(())
}

#[inline]
pub fn set_codes(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.codes = Codes::from_bits(cpu.codes.bits() | word);
    Ok(())
}

/// Traps outside kernel mode.
pub fn halt(cpu: &mut Cpu, _: u16) -> Outcome {
    if !cpu.status.is_kernel() {
        return Err(if cpu.model.is_kb11() { cpu.fail(CpuError::ILLEGAL_HALT) } else { Trap::Reserved });
    }
    cpu.state = State::Halted;
    cpu.bus.clock.expire_deadline();
    Ok(())
}

pub fn wait(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.state = State::Waiting;
    cpu.bus.clock.expire_deadline();
    Ok(())
}

/// Does nothing outside kernel mode.
pub fn reset(cpu: &mut Cpu, _: u16) -> Outcome {
    if cpu.status.is_kernel() {
        cpu.initialise_bus();
        cpu.bus.clock.advance(cpu.times.bus_reset);
    }
    Ok(())
}

/// Sets the priority in kernel mode only. In any mode the next instruction runs before a trap or interrupt,
/// as `wfjm/w11` describes the 11/70 in `doc/simh_diff_*.md`.
pub fn spl(cpu: &mut Cpu, word: u16) -> Outcome {
    if cpu.status.is_kernel() {
        cpu.set_psw(cpu.psw().with(Status::PRIORITY, word));
    }
    cpu.uninterruptible_at = cpu.bus.clock.now();
    Ok(())
}

/// Loads the condition codes, and in kernel mode the priority.
pub fn mtps(cpu: &mut Cpu, word: u16) -> Outcome {
    let value = cpu.source::<u8, PLAIN>(word)?;
    let writable = Status::CONDITION_CODES | Status::PRIORITY.when(cpu.status.is_kernel());
    cpu.set_psw((cpu.psw() - writable) | Status::from(value) & writable);
    Ok(())
}

/// Stores the status word's low byte, as MOVB would.
pub fn mfps(cpu: &mut Cpu, word: u16) -> Outcome {
    let value = cpu.psw().bits();
    cpu.replace::<u8, PLAIN>(word, value)?;
    cpu.codes.set_nzv::<u8>(value, false);
    Ok(())
}

/// Outside kernel mode the priority is kept, and mode and register set bits can be set but not cleared.
pub fn rti(cpu: &mut Cpu, _: u16) -> Outcome {
    let (pc, mut psw) = (cpu.pop::<PLAIN>()?, Status::from(cpu.pop::<PLAIN>()?));
    if !cpu.status.is_kernel() {
        psw = (psw - Status::PRIORITY) | cpu.psw() & (Status::MODES_AND_REGISTER_SET | Status::PRIORITY);
    }
    cpu.registers[PC] = pc;
    cpu.set_psw(psw);
    // The 11/20 has no RTT, and its RTI does that job.
    if cpu.model == Model::Pdp20 {
        cpu.untraced_at = cpu.bus.clock.now();
    }
    Ok(())
}

/// As RTI, but a trace bit that it restores lets one instruction run first.
pub fn rtt(cpu: &mut Cpu, word: u16) -> Outcome {
    rti(cpu, word)?;
    cpu.untraced_at = cpu.bus.clock.now();
    Ok(())
}

/// Between two user modes it reads data space, so that execute-only programs stay unreadable.
#[inline]
pub fn mfpi<const S: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let both_user = cpu.status.mode() == Mode::User && cpu.status.previous_mode() == Mode::User;
    move_from_previous::<S>(cpu, word, if both_user { Space::Data } else { Space::Instruction })
}

#[inline]
pub fn mfpd<const S: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    move_from_previous::<S>(cpu, word, Space::Data)
}

#[inline]
pub fn mtpi<const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    move_to_previous::<D>(cpu, word, Space::Instruction)
}

#[inline]
pub fn mtpd<const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    move_to_previous::<D>(cpu, word, Space::Data)
}

/// Pushes a word whose address is worked out in the current mode. The codes are as for MOV.
#[inline(always)]
fn move_from_previous<const S: u8>(cpu: &mut Cpu, word: u16, space: Space) -> Outcome {
    let value = if mode::<S>(word) == REGISTER {
        *cpu.previous_register(register(word))
    } else {
        let (_, address) = cpu.address::<u16, S>(word)?;
        let physical = cpu.locate_in::<u16, S>(cpu.status.previous_mode(), space, Access::Read, address)?;
        cpu.load::<u16, S>(physical)?
    };
    // The 11/40 sets them even if the push aborts.
    if S == PLAIN && cpu.model == Model::Pdp40 {
        cpu.codes.set_nzv::<u16>(value, false);
    }
    cpu.push::<S>(value)?;
    cpu.codes.set_nzv::<u16>(value, false);
    Ok(())
}

/// Pops a word before working out where it goes. The codes are as for MOV.
#[inline(always)]
fn move_to_previous<const D: u8>(cpu: &mut Cpu, word: u16, space: Space) -> Outcome {
    let value = cpu.pop::<D>()?;
    if mode::<D>(word) == REGISTER {
        *cpu.previous_register(register(word)) = value;
    } else {
        let (_, address) = cpu.address::<u16, D>(word)?;
        let physical = cpu.locate_in::<u16, D>(cpu.status.previous_mode(), space, Access::Write, address)?;
        cpu.store::<u16, D>(physical, value)?;
    }
    cpu.codes.set_nzv::<u16>(value, false);
    Ok(())
}
