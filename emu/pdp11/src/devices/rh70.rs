//! The RH70 Massbus controller, which reaches all of memory without the Unibus map.
//!
//! Other models have the RH11, which is the same less its last two registers.

use serde::{Deserialize, Serialize};
use shellmound_core::registers;
use shellmound_core::stored::below;

use super::dma::{Failure, Route, Transfer, join_address, split_address};
use super::rp::{Rp, Rpcs1, starts_transfer};
use super::{Device, Event};
use crate::bus::{Bus, Interrupt, Write};

pub const FIRST: u16 = 0o176700;
pub const LAST_OF_RH11: u16 = 0o176746;
pub const LAST: u16 = 0o176752;
pub const INTERRUPT: Interrupt = Interrupt { level: 5, vector: 0o254 };

// The controller's registers. The others in the block belong to the selected drive.
const RPCS1: u16 = 0o0;
const RPWC: u16 = 0o2;
const RPBA: u16 = 0o4;
const RPCS2: u16 = 0o10;
const RPAS: u16 = 0o16;
const RPDB: u16 = 0o22;
const RPBAE: u16 = 0o50;
const RPCS3: u16 = 0o52;

registers! {
    struct Rpcs2 {
        const WRITE_CHECK_ERROR = 0o40000;
        const NON_EXISTENT_DRIVE = 0o10000;
        const NON_EXISTENT_MEMORY = 0o4000;
        const PROGRAM_ERROR = 0o2000;
        const INPUT_READY = 0o100;
        const CONTROLLER_CLEAR = 0o40;
        const INHIBIT_INCREMENT = 0o10;
        const UNIT = 0o7;
        const WRITABLE = 0o37;
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Registers {
    #[serde(rename = "word_count")]
    word_count: u16,
    #[serde(rename = "bus_address")]
    bus_address: u16,
    #[serde(rename = "extension", deserialize_with = "below::<0o100, _, _>")]
    extension: u16,
    #[serde(rename = "data_buffer")]
    data_buffer: u16,
    /// The low byte of RPCS2.
    #[serde(rename = "selection")]
    selection: Rpcs2,
    /// The high byte of RPCS2.
    #[serde(rename = "errors")]
    errors: Rpcs2,
    #[serde(rename = "transfer_error")]
    transfer_error: bool,
    #[serde(rename = "interrupts_enabled")]
    interrupts_enabled: bool,
    /// Whether the end of a transfer has yet to interrupt.
    #[serde(rename = "done")]
    done: bool,
    /// The drive and the transfer under way.
    #[serde(rename = "transfer", deserialize_with = "super::dma::on_drive")]
    transfer: Option<(usize, Transfer)>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rh70 {
    #[serde(rename = "drives")]
    pub drives: [Rp; 8],
    #[serde(rename = "registers")]
    registers: Registers,
}

impl Rh70 {
    fn unit(&self) -> usize {
        usize::from(self.registers.selection.get(Rpcs2::UNIT))
    }

    /// The selected drive. Addressing one that is not there is an error.
    fn drive(&mut self) -> Option<&mut Rp> {
        if self.drives[self.unit()].disk.is_none() {
            self.fail(Rpcs2::NON_EXISTENT_DRIVE);
            return None;
        }
        Some(&mut self.drives[self.unit()])
    }

    fn fail(&mut self, error: Rpcs2) {
        self.registers.errors |= error;
        self.registers.transfer_error = true;
    }

    fn clear_errors(&mut self) {
        (self.registers.errors, self.registers.transfer_error) = (Rpcs2::empty(), false);
    }

    fn attention_summary(&self) -> u16 {
        self.drives.iter().rev().fold(0, |summary, drive| summary << 1 | u16::from(drive.attention))
    }

    fn has_special_condition(&self) -> bool {
        self.registers.transfer_error || self.attention_summary() != 0
    }

    fn read_control(&mut self) -> Rpcs1 {
        self.drive().map_or(Rpcs1::empty(), |drive| drive.command() | Rpcs1::DRIVE_AVAILABLE)
            | Rpcs1::INTERRUPT_ENABLE.when(self.registers.interrupts_enabled)
            | Rpcs1::READY.when(self.registers.transfer.is_none())
            | Rpcs1::empty().with(Rpcs1::ADDRESS_EXTENSION, self.registers.extension)
            | Rpcs1::TRANSFER_ERROR.when(self.registers.transfer_error)
            | Rpcs1::SPECIAL_CONDITION.when(self.has_special_condition())
    }

    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        if write.sets(Rpcs1::TRANSFER_ERROR) {
            self.clear_errors();
        }
        let registers = &mut self.registers;
        if registers.transfer.is_none() {
            registers.extension =
                write.onto_bits(registers.extension << 8, Rpcs1::ADDRESS_EXTENSION.bits()) >> 8;
        }
        if !write.has_low_byte() {
            return;
        }
        registers.interrupts_enabled = write.sets(Rpcs1::INTERRUPT_ENABLE);
        // Writing both bits together forces an interrupt.
        registers.done |= write.sets(Rpcs1::READY);
        if starts_transfer(write) {
            self.start_transfer(write, bus);
        } else {
            let unit = self.unit();
            self.drive().and_then(|drive| drive.write_command(write, unit, bus));
        }
    }

    fn start_transfer(&mut self, write: Write, bus: &mut Bus) {
        if self.registers.transfer.is_some() {
            return self.fail(Rpcs2::PROGRAM_ERROR);
        }
        self.clear_errors();
        let unit = self.unit();
        let accepted = self.drive().and_then(|drive| drive.write_command(write, unit, bus));
        let registers = &mut self.registers;
        (registers.done, registers.transfer_error) = (accepted.is_none(), accepted.is_none());
        let Some((direction, block)) = accepted else { return };
        let transfer = Transfer {
            direction,
            route: Route::Massbus,
            sector_words: self.drives[unit].sector_words(),
            block,
            address: join_address(registers.extension, registers.bus_address),
            holds_address: registers.selection.contains(Rpcs2::INHIBIT_INCREMENT),
            word_count: registers.word_count,
        };
        bus.clock.schedule(Event::RpTransferDone, self.drives[unit].finish_time(&transfer, bus.clock.now()));
        registers.transfer = Some((unit, transfer));
    }

    pub fn finish_transfer(&mut self, bus: &mut Bus) {
        let Some((unit, mut transfer)) = self.registers.transfer.take() else { return };
        match self.drives[unit].finish_transfer(&mut transfer, bus) {
            Ok(()) => {}
            Err(Failure::NoMemory) => self.fail(Rpcs2::NON_EXISTENT_MEMORY),
            Err(Failure::Mismatch) => self.fail(Rpcs2::WRITE_CHECK_ERROR),
            Err(Failure::EndOfPack | Failure::Drive) => self.registers.transfer_error = true,
        }
        let registers = &mut self.registers;
        (registers.extension, registers.bus_address) = split_address(transfer.address);
        (registers.word_count, registers.done) = (transfer.word_count, true);
        self.update_interrupt(bus);
    }

    pub fn finish_positioning(&mut self, unit: usize, bus: &mut Bus) {
        self.drives[unit].finish_positioning();
        self.update_interrupt(bus);
    }

    /// Taking the interrupt disables further ones.
    pub fn acknowledge(&mut self) {
        (self.registers.interrupts_enabled, self.registers.done) = (false, false);
    }

    fn update_interrupt(&mut self, bus: &mut Bus) {
        self.registers.done &= self.registers.interrupts_enabled;
        let may_interrupt = self.registers.interrupts_enabled && self.registers.transfer.is_none();
        bus.request(INTERRUPT, may_interrupt && (self.registers.done || self.has_special_condition()));
    }

    fn clear_attention(&mut self, units: u16) {
        for (unit, drive) in self.drives.iter_mut().enumerate() {
            drive.attention &= units >> unit & 1 == 0;
        }
    }
}

impl Device for Rh70 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        let (registers, unit) = (&self.registers, self.unit());
        let value = match offset {
            RPCS1 => self.read_control().bits(),
            RPWC => registers.word_count,
            RPBA => registers.bus_address,
            RPCS2 => (registers.errors | Rpcs2::INPUT_READY | registers.selection).bits(),
            RPAS => self.attention_summary(),
            RPDB => registers.data_buffer,
            RPBAE => registers.extension,
            RPCS3 => Rpcs1::INTERRUPT_ENABLE.when(registers.interrupts_enabled).bits(),
            _ => self.drive().map_or(0, |drive| drive.read(offset, unit, bus.clock.now())),
        };
        self.update_interrupt(bus);
        value
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        match offset {
            RPCS1 => self.write_control(write, bus),
            RPWC => registers.word_count = write.onto(registers.word_count),
            RPBA => registers.bus_address = write.onto(registers.bus_address) & !1,
            RPCS2 if write.sets(Rpcs2::CONTROLLER_CLEAR) => self.reset(bus),
            RPCS2 => registers.selection = write.onto_bits(registers.selection, Rpcs2::WRITABLE),
            RPAS => self.clear_attention(write.value),
            RPDB => registers.data_buffer = write.onto(registers.data_buffer),
            RPBAE => registers.extension = write.onto_bits(registers.extension, 0o77),
            RPCS3 if write.has_low_byte() => {
                registers.interrupts_enabled = write.sets(Rpcs1::INTERRUPT_ENABLE)
            }
            RPCS3 => {}
            _ => {
                if let Some(drive) = self.drive() {
                    drive.write(offset, write);
                }
            }
        }
        self.update_interrupt(bus);
    }

    /// The word count survives.
    fn reset(&mut self, bus: &mut Bus) {
        self.registers = Registers { word_count: self.registers.word_count, ..Registers::default() };
        bus.clock.cancel(&Event::RpTransferDone);
        bus.request(INTERRUPT, false);
        for (unit, drive) in self.drives.iter_mut().enumerate() {
            drive.clear();
            bus.clock.cancel(&Event::RpPositioned(unit));
        }
    }
}
