//! The TM11 controller with eight TU10 nine-track tape drives.

use serde::{Deserialize, Serialize};
use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Nanos};

use super::tape::{Obstacle, Tape};
use super::{Device, Event, GO, INTERRUPT_ENABLE, READY, bits_if};
use crate::bus::{Bus, Interrupt, UNIBUS_MASK, Write};

pub const FIRST: u16 = 0o172520;
pub const LAST: u16 = 0o172532;
const INTERRUPT: Interrupt = Interrupt { level: 5, vector: 0o224 };

/// 800 bytes an inch, at 45 inches a second, or 150 in a rewind.
const BYTE_TIME: Nanos = 28 * MICROSECOND;
const REWIND_BYTE_TIME: Nanos = 8 * MICROSECOND;
/// The time to get up to speed in the gap before a record.
const START_TIME: Nanos = 10 * MILLISECOND;
const TIMER_HALF_PERIOD: Nanos = 50 * MICROSECOND;

const MTS: u16 = 0o0;
const MTC: u16 = 0o2;
const MTBRC: u16 = 0o4;
const MTCMA: u16 = 0o6;
const MTD: u16 = 0o10;

// MTS
const UNIT_READY: u16 = 0o1;
const WRITE_LOCKED: u16 = 0o4;
const AT_LOAD_POINT: u16 = 0o40;
const ON_LINE: u16 = 0o100;
const NO_MEMORY: u16 = 0o200;
const BAD_TAPE: u16 = 0o400;
const RECORD_TOO_LONG: u16 = 0o1000;
const PARITY_ERROR: u16 = 0o10000;
const END_OF_FILE: u16 = 0o40000;
const ILLEGAL_COMMAND: u16 = 0o100000;

// MTC
const ADDRESS_EXTENSION: u16 = 0o60;
const POWER_CLEAR: u16 = 0o10000;
const CONTROL_WRITABLE: u16 = 0o67576;
const ANY_ERROR: u16 = 0o100000;

// Its functions.
const READ: u16 = 1;
const WRITE: u16 = 2;
const WRITE_MARK: u16 = 3;
const SPACE_FORWARD: u16 = 4;
const SPACE_BACK: u16 = 5;
const WRITE_AFTER_GAP: u16 = 6;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Registers {
    #[serde(rename = "control")]
    control: u16,
    #[serde(rename = "errors")]
    errors: u16,
    /// Minus the bytes or records left, where zero at the start means 65,536.
    #[serde(rename = "count")]
    count: u16,
    #[serde(rename = "address")]
    address: u16,
    #[serde(rename = "data")]
    data: u16,
    #[serde(rename = "is_busy")]
    is_busy: bool,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tm11 {
    #[serde(rename = "drives")]
    pub drives: [Tape; 8],
    #[serde(rename = "registers")]
    registers: Registers,
}

fn error_of(obstacle: Obstacle) -> u16 {
    match obstacle {
        Obstacle::Mark => END_OF_FILE,
        Obstacle::LoadPoint => 0,
        Obstacle::Blank => BAD_TAPE,
    }
}

impl Registers {
    fn unit(&self) -> usize {
        usize::from(self.control >> 8 & 7)
    }

    fn function(&self) -> u16 {
        self.control >> 1 & 7
    }

    fn left(&self) -> u32 {
        (1 << 16) - u32::from(self.count)
    }

    /// Counts off a byte, and gives its place in memory.
    fn next_byte(&mut self, bus: &Bus) -> Result<u32, u16> {
        let address = u32::from(self.control & ADDRESS_EXTENSION) << 12 | u32::from(self.address);
        let physical = bus.unibus_to_memory(address).ok_or(NO_MEMORY)?;
        let next = (address + 1) & UNIBUS_MASK;
        self.control = self.control & !ADDRESS_EXTENSION | (next >> 12) as u16 & ADDRESS_EXTENSION;
        (self.address, self.count) = (next as u16, self.count.wrapping_add(1));
        Ok(physical)
    }

    fn read(&mut self, tape: &mut Tape, bus: &mut Bus) -> Result<(), u16> {
        let record = tape.forward().map_err(error_of)?;
        self.errors |=
            bits_if(record.length > self.left(), RECORD_TOO_LONG) | bits_if(record.is_damaged, PARITY_ERROR);
        for byte in tape.read(&record, self.left()).map_err(error_of)? {
            let address = self.next_byte(bus)?;
            bus.memory.set_byte(address, byte);
        }
        Ok(())
    }

    fn write(&mut self, tape: &mut Tape, bus: &Bus) -> Result<(), u16> {
        let data: Result<Vec<u8>, u16> =
            (0..self.left()).map(|_| Ok(bus.memory.byte(self.next_byte(bus)?))).collect();
        tape.write(&data?).map_err(error_of)
    }

    /// A mark stops the tape, and counts as a record.
    fn space(&mut self, mut pass: impl FnMut() -> Result<(), Obstacle>) -> Result<(), u16> {
        (0..self.left()).try_for_each(|_| {
            self.count = self.count.wrapping_add(1);
            pass().map_err(error_of)
        })
    }
}

impl Tm11 {
    fn status(&self) -> u16 {
        let (registers, tape) = (&self.registers, &self.drives[self.registers.unit()]);
        let drive = ON_LINE
            | bits_if(!registers.is_busy, UNIT_READY)
            | bits_if(!registers.is_busy && tape.position == 0, AT_LOAD_POINT)
            | bits_if(tape.image.as_ref().is_some_and(Disk::is_write_protected), WRITE_LOCKED);
        registers.errors | bits_if(tape.image.is_some(), drive)
    }

    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        if write.value & POWER_CLEAR != 0 {
            return self.reset(bus);
        }
        if registers.is_busy {
            registers.errors |= ILLEGAL_COMMAND;
            return;
        }
        let was_enabled = registers.control & INTERRUPT_ENABLE != 0;
        registers.control = write.onto_bits(registers.control, CONTROL_WRITABLE);
        let is_enabled = registers.control & INTERRUPT_ENABLE != 0;
        if write.value & GO != 0 {
            self.start(bus);
        } else if is_enabled != was_enabled {
            bus.request(INTERRUPT, is_enabled);
        }
    }

    fn start(&mut self, bus: &mut Bus) {
        let writes = matches!(self.registers.function(), WRITE | WRITE_MARK | WRITE_AFTER_GAP);
        if self.status() & ON_LINE == 0 || writes && self.status() & WRITE_LOCKED != 0 {
            self.registers.errors = ILLEGAL_COMMAND;
            return self.finish(bus);
        }
        (self.registers.errors, self.registers.is_busy) = (0, true);
        bus.request(INTERRUPT, false);
        bus.clock.schedule_in(Event::TapeMoving, START_TIME);
    }

    /// Does the function at once, since only that tells how long it takes.
    pub fn operate(&mut self, bus: &mut Bus) {
        let registers = &mut self.registers;
        let tape = &mut self.drives[registers.unit()];
        let (start, mut byte_time) = (tape.position, BYTE_TIME);
        let outcome = match registers.function() {
            READ => registers.read(tape, bus),
            WRITE | WRITE_AFTER_GAP => registers.write(tape, bus),
            WRITE_MARK => tape.write(&[]).map_err(error_of).and(Err(END_OF_FILE)),
            SPACE_FORWARD => registers.space(|| tape.forward().map(drop)),
            SPACE_BACK => registers.space(|| tape.backward()),
            // A drive that is sent off line is put back at once, as by a watchful operator.
            _ => {
                (tape.position, byte_time) = (0, REWIND_BYTE_TIME);
                Ok(())
            }
        };
        registers.errors |= outcome.err().unwrap_or(0);
        bus.clock.schedule_in(Event::TapeDone, start.abs_diff(tape.position).saturating_mul(byte_time));
    }

    pub fn finish(&mut self, bus: &mut Bus) {
        self.registers.is_busy = false;
        bus.request(INTERRUPT, self.registers.control & INTERRUPT_ENABLE != 0);
    }
}

impl Device for Tm11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        let registers = &self.registers;
        match offset {
            MTS => self.status(),
            MTC if registers.is_busy => registers.control,
            MTC => registers.control | READY | bits_if(registers.errors != 0, ANY_ERROR),
            MTBRC => registers.count,
            MTCMA => registers.address,
            MTD => registers.data,
            // MTRD's top bit is a 10 kHz timer.
            _ => ((bus.clock.now() / TIMER_HALF_PERIOD) as u16) << 15,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        match offset {
            MTC => self.write_control(write, bus),
            MTBRC => registers.count = write.onto(registers.count),
            MTCMA => registers.address = write.onto(registers.address),
            MTD => registers.data = write.onto_bits(registers.data, 0o377),
            _ => {}
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.registers = Registers::default();
        bus.clock.cancel(&Event::TapeMoving);
        bus.clock.cancel(&Event::TapeDone);
        bus.request(INTERRUPT, false);
    }
}
