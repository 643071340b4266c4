//! The peripherals, and the addresses at which they answer.

mod dl11;
mod dma;
mod kw11;
mod rh70;
mod rk11;
mod rp06;

use dl11::Dl11;
use kw11::Kw11;
use rh70::Rh70;
use rk11::Rk11;
use shellmound_core::{Disk, SerialLine};

use crate::ROM_ADDRESS;
use crate::bus::{Bus, Interrupt, Write};

// Where nearly every device's control and status register has them.
const GO: u16 = 0o1;
const INTERRUPT_ENABLE: u16 = 0o100;
const READY: u16 = 0o200;

/// Something that a device has arranged to happen later. The numbers are lines or drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    ClockTick,
    Received(usize),
    Transmitted(usize),
    RkDone,
    RkSeekDone(usize),
    RpTransferDone,
    RpPositioned(usize),
}

impl Event {
    /// Whether it ends a drive's movement or transfer.
    pub fn is_mechanical(&self) -> bool {
        !matches!(self, Self::ClockTick | Self::Received(_) | Self::Transmitted(_))
    }
}

/// A block of registers. An `offset` is even, and counts bytes from the first.
trait Device {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16;
    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus);
    /// The Unibus INIT signal.
    fn reset(&mut self, bus: &mut Bus);
}

/// `bits` if `condition` holds, for building up a register.
fn bits_if(condition: bool, bits: u16) -> u16 {
    if condition { bits } else { 0 }
}

pub struct Devices {
    rom: Vec<u8>,
    clock: Kw11,
    /// The console first.
    lines: Vec<Dl11>,
    rk: Rk11,
    rh: Rh70,
}

impl Devices {
    pub fn new(mut rom: Vec<u8>, extra_lines: usize, bus: &mut Bus) -> Self {
        rom.resize(rom.len().next_multiple_of(2), 0);
        let lines = (0..=extra_lines).map(Dl11::new).collect();
        Self { rom, clock: Kw11::new(bus), lines, rk: Rk11::default(), rh: Rh70::default() }
    }

    fn at(&mut self, address: u16) -> Option<(&mut dyn Device, u16)> {
        Some(match address {
            kw11::ADDRESS => (&mut self.clock, 0),
            rk11::FIRST..=rk11::LAST => (&mut self.rk, address - rk11::FIRST),
            rh70::FIRST..=rh70::LAST => (&mut self.rh, address - rh70::FIRST),
            _ => (self.lines.get_mut(dl11::line_at(address)?)?, address % 8),
        })
    }

    /// The register or ROM word at `address`, if there is one.
    pub fn read(&mut self, address: u16, bus: &mut Bus) -> Option<u16> {
        if let Some((device, offset)) = self.at(address) {
            return Some(device.read(offset, bus));
        }
        let offset = usize::from(address.checked_sub(ROM_ADDRESS)?);
        self.rom.get(offset..)?.first_chunk().copied().map(u16::from_le_bytes)
    }

    /// Writes the register at `address`, if there is one.
    pub fn write(&mut self, address: u16, write: Write, bus: &mut Bus) -> Option<()> {
        self.at(address).map(|(device, offset)| device.write(offset, write, bus))
    }

    pub fn reset(&mut self, bus: &mut Bus) {
        self.clock.reset(bus);
        self.lines.iter_mut().for_each(|line| line.reset(bus));
        self.rk.reset(bus);
        self.rh.reset(bus);
    }

    pub fn handle_due_events(&mut self, bus: &mut Bus) {
        while let Some(event) = bus.clock.pop_due() {
            match event {
                Event::ClockTick => self.clock.tick(bus),
                Event::Received(line) => self.lines[line].received(bus),
                Event::Transmitted(line) => self.lines[line].transmitted(bus),
                Event::RkDone => self.rk.finish(bus),
                Event::RkSeekDone(drive) => self.rk.finish_seek(drive, bus),
                Event::RpTransferDone => self.rh.finish_transfer(bus),
                Event::RpPositioned(drive) => self.rh.finish_positioning(drive, bus),
            }
        }
    }

    /// Tells a device that the processor has taken its interrupt.
    pub fn acknowledge(&mut self, interrupt: Interrupt, bus: &mut Bus) {
        match interrupt {
            rk11::INTERRUPT => self.rk.acknowledge(bus),
            rh70::INTERRUPT => self.rh.acknowledge(),
            _ => {}
        }
    }

    /// Notices input that the host has queued since the last run.
    pub fn poll_lines(&mut self, bus: &mut Bus) {
        self.lines.iter_mut().for_each(|line| line.start_receiving(bus));
    }

    pub fn line(&mut self, number: usize) -> Option<&mut SerialLine> {
        self.lines.get_mut(number).map(|port| &mut port.line)
    }

    /// The place for a disk in the drive of this name.
    pub fn drive(&mut self, name: &str) -> Option<&mut Option<Disk>> {
        match *name.as_bytes() {
            [b'r', b'k', unit @ b'0'..=b'7'] => Some(self.rk.disk(usize::from(unit - b'0'))),
            [b'r', b'p', unit @ b'0'..=b'7'] => Some(self.rh.disk(usize::from(unit - b'0'))),
            _ => None,
        }
    }
}
