//! Works the PDP-11's front panel: examines, deposits and loads.

use super::loader;
use anyhow::{Context, Result, ensure};
use shellmound_pdp11::Pdp11;

pub const PC: usize = 7;
/// Added to a device's 16-bit address, it gives the physical one.
pub const IO_PAGE: u32 = 0o17600000;
pub const PSW: u32 = 0o17777776;

pub fn set_register(machine: &mut Pdp11, number: usize, value: u16) {
    let mut registers = machine.registers();
    registers[number] = value;
    machine.set_registers(registers);
}

/// Leaves the processor in kernel mode, at the highest priority.
pub fn reset(machine: &mut Pdp11) {
    machine.reset();
    machine.deposit(PSW, 0o340);
}

/// Where there is no memory, a 16-bit or 18-bit address can name a device's register.
fn as_register(address: u32) -> Option<u32> {
    matches!(address, 0o160000..=0o177777 | 0o760000..=0o777777).then_some(address | IO_PAGE)
}

pub fn examine(machine: &mut Pdp11, address: u32) -> Result<u16> {
    let word = machine.examine(address).or_else(|| machine.examine(as_register(address)?));
    word.with_context(|| format!("there is nothing at address {address:o}"))
}

pub fn deposit(machine: &mut Pdp11, address: u32, value: u16) -> Result<()> {
    let answered = machine.deposit(address, value)
        || as_register(address).is_some_and(|register| machine.deposit(register, value));
    ensure!(answered, "there is nothing at address {address:o}");
    Ok(())
}

pub fn deposit_byte(machine: &mut Pdp11, address: u32, byte: u8) -> Result<()> {
    let mut word = examine(machine, address)?.to_le_bytes();
    word[address as usize % 2] = byte;
    deposit(machine, address, u16::from_le_bytes(word))
}

pub fn load(tape: &[u8], machine: &mut Pdp11) -> Result<()> {
    let program = loader::read(tape)?;
    for (first, bytes) in program.blocks {
        for (address, &byte) in (u32::from(first)..).zip(bytes) {
            ensure!(machine.examine(address).is_some(), "the program does not fit in memory");
            deposit_byte(machine, address, byte)?;
        }
    }
    program.start.into_iter().for_each(|start| set_register(machine, PC, start));
    Ok(())
}
