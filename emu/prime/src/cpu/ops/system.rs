//! Input and output, and the other instructions that only ring 0 may use.

use super::process;
use crate::cpu::address::Address;
use crate::cpu::keys::{Keys, Modals};
use crate::cpu::registers::{A, L, XB};
use crate::cpu::{Cpu, Fault, Outcome};
use crate::pointer::Pointer;

/// What STPM calls a P400.
const MODEL: u16 = 1;
/// PRIMOS empties the translation buffer by ITLB on this address.
const EVERY_PAGE: Pointer = Pointer::new(1, 0);

/// Says whether the device answered.
fn transfer(cpu: &mut Cpu, word: u16) -> Result<bool, Fault> {
    cpu.restrict()?;
    cpu.bus.clock.expire_deadline();
    Ok(cpu.devices.pio(word, &mut cpu.set[A], &mut cpu.bus))
}

/// OCP, SKS, INA and OTA in S and R modes, where success skips.
pub fn pio(cpu: &mut Cpu, word: u16) -> Outcome {
    transfer(cpu, word).map(|succeeded| cpu.skip_if(succeeded))
}

/// EIO takes its effective address as one of those instructions, and success sets EQ.
pub fn eio(cpu: &mut Cpu, address: Address) -> Outcome {
    transfer(cpu, address.pointer.word).map(|succeeded| cpu.flags.set_eq(succeeded))
}

pub fn hlt(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.restrict().map(|()| cpu.halt())
}

/// Turns modals on or off.
pub fn switch(cpu: &mut Cpu, bits: Modals, on: bool) -> Outcome {
    cpu.restrict().map(|()| cpu.change_modals(bits, on))
}

pub fn enb(cpu: &mut Cpu, _: u16) -> Outcome {
    switch(cpu, Modals::INTERRUPTS_ENABLED, true).map(|()| cpu.hold_interrupts())
}

pub fn cai(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.restrict()?;
    cpu.interrupt_active = false;
    cpu.bus.clock.expire_deadline();
    Ok(())
}

/// LPSW loads PB, the keys and the modals. It is also how the dispatcher is first entered.
pub fn lpsw(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.restrict()?;
    let status = cpu.address_pointer()?;
    let [high, word, keys, modals] = cpu.get(status)?;
    cpu.check_keys(keys)?;
    cpu.jump(Pointer::new(high, word));
    cpu.set_keys(keys);
    cpu.set_modals(modals);
    cpu.hold_interrupts();
    if cpu.has_modal(Modals::PROCESS_EXCHANGE) && Keys::from(keys).contains(Keys::IN_DISPATCHER) {
        process::dispatch(cpu)
    } else {
        Ok(())
    }
}

pub fn itlb(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.restrict()?;
    match cpu.set.pointer(L) {
        EVERY_PAGE => cpu.cache.forget_all(),
        page => cpu.cache.forget(page),
    }
    Ok(())
}

/// LPID names a new process, to which no cached translation belongs.
pub fn lpid(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.restrict().map(|()| cpu.cache.forget_all())
}

pub fn stpm(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.restrict()?;
    cpu.put(cpu.based(XB, 0), [0, MODEL, 0, 0, 0, 0, 0, 0])
}
