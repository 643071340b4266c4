//! Works the PDP-11's front panel: deposits, loads and starts.

use super::loader;
use super::plan::Target;
use anyhow::{Context, Result, ensure};
use shellmound_pdp11::Pdp11;

pub const PC: usize = 7;

pub fn set_register(machine: &mut Pdp11, number: usize, value: u16) {
    let mut registers = machine.registers();
    registers[number] = value;
    machine.set_registers(registers);
}

pub fn go(machine: &mut Pdp11, address: Option<u16>, resets: bool) {
    if resets {
        machine.reset();
    }
    set_register(machine, PC, address.unwrap_or(machine.registers()[PC]));
    machine.resume();
}

/// Where there is no memory, a 16-bit or 18-bit address can name a device's register.
pub fn deposit(target: &Target, value: u16, machine: &mut Pdp11) -> Result<()> {
    match target {
        Target::Register(number) => set_register(machine, *number, value),
        Target::Switches => machine.set_switches(value),
        Target::Memory(addresses) => {
            for address in addresses.clone().step_by(2) {
                let is_register = matches!(address, 0o160000..=0o177777 | 0o760000..=0o777777);
                let answered = machine.deposit(address, value)
                    || is_register && machine.deposit(address | 0o17600000, value);
                ensure!(answered, "there is nothing at address {address:o}");
            }
        }
    }
    Ok(())
}

pub fn load(tape: &[u8], machine: &mut Pdp11) -> Result<()> {
    let program = loader::read(tape)?;
    for (first, bytes) in program.blocks {
        for (address, &byte) in (u32::from(first)..).zip(bytes) {
            let mut word =
                machine.examine(address).context("the program does not fit in memory")?.to_le_bytes();
            word[address as usize % 2] = byte;
            machine.deposit(address, u16::from_le_bytes(word));
        }
    }
    program.start.into_iter().for_each(|start| set_register(machine, PC, start));
    Ok(())
}
