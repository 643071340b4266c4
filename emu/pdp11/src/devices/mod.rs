//! The peripherals, and the addresses at which they answer.

mod dl11;
mod dma;
mod dz11;
mod flags;
mod kw11;
mod lp11;
mod pc11;
mod rh70;
mod rk11;
mod rl11;
mod rp06;
mod tape;
mod tm11;

use byteorder::{ByteOrder, LE};
use dl11::Dl11;
use dz11::Dz11;
use kw11::Kw11;
use lp11::Lp11;
use pc11::Pc11;
use rh70::Rh70;
use rk11::Rk11;
use rl11::Rl11;
use serde::{Deserialize, Serialize};
use shellmound_core::stored::stated;
use shellmound_core::{Disk, SerialLine, registers};
use tm11::Tm11;

use crate::bus::{Bus, Interrupt, Write};
use crate::{Config, Model, ROM_ADDRESS};

registers! {
    /// Where nearly every device's control and status register has these bits.
    struct Csr {
        const ERROR = 0o100000;
        const BUSY = 0o4000;
        const READY = 0o200;
        const INTERRUPT_ENABLE = 0o100;
        const MAINTENANCE = 0o4;
        const GO = 0o1;
    }
}

/// Something that a device has arranged to happen later. The numbers are lines or drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Event {
    #[serde(rename = "ClockTick")]
    ClockTick,
    #[serde(rename = "Received")]
    Received(usize),
    #[serde(rename = "Transmitted")]
    Transmitted(usize),
    #[serde(rename = "RkDone")]
    RkDone,
    #[serde(rename = "RkSeekDone")]
    RkSeekDone(usize),
    #[serde(rename = "RpTransferDone")]
    RpTransferDone,
    #[serde(rename = "RpPositioned")]
    RpPositioned(usize),
    #[serde(rename = "RlDone")]
    RlDone,
    #[serde(rename = "TapeMoving")]
    TapeMoving,
    #[serde(rename = "TapeDone")]
    TapeDone,
    #[serde(rename = "FrameRead")]
    FrameRead,
    #[serde(rename = "FramePunched")]
    FramePunched,
    #[serde(rename = "Printed")]
    Printed,
    #[serde(rename = "DzReceived")]
    DzReceived(usize),
    #[serde(rename = "DzTransmitted")]
    DzTransmitted(usize),
}

impl Event {
    /// Whether it ends a drive's movement or transfer.
    pub fn is_mechanical(&self) -> bool {
        !matches!(
            self,
            Self::ClockTick
                | Self::Received(_)
                | Self::Transmitted(_)
                | Self::DzReceived(_)
                | Self::DzTransmitted(_)
        )
    }
}

/// A block of registers. An `offset` is even, and counts bytes from the first.
trait Device {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16;
    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus);
    /// The Unibus INIT signal.
    fn reset(&mut self, bus: &mut Bus);
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Devices {
    #[serde(rename = "rom")]
    rom: Vec<u8>,
    #[serde(rename = "clock")]
    clock: Kw11,
    /// The console first.
    #[serde(rename = "lines")]
    lines: Vec<Dl11>,
    #[serde(rename = "rk")]
    rk: Rk11,
    #[serde(rename = "rh")]
    rh: Rh70,
    #[serde(rename = "has_rh70")]
    has_rh70: bool,
    #[serde(rename = "rl")]
    rl: Rl11,
    #[serde(rename = "tm")]
    tm: Tm11,
    #[serde(rename = "paper_tape")]
    paper_tape: Pc11,
    #[serde(rename = "printer")]
    printer: Lp11,
    #[serde(rename = "multiplexer", deserialize_with = "stated")]
    multiplexer: Option<Dz11>,
}

impl Devices {
    pub fn new(config: Config, bus: &mut Bus) -> Self {
        let (mut rom, mut rl) = (config.rom, Rl11::default());
        rom.resize(rom.len().next_multiple_of(2), 0);
        for (drive, is_rl02) in rl.drives.iter_mut().zip(config.rl02_drives) {
            drive.is_rl02 = is_rl02;
        }
        // Vectors from 300 up go to the DL11s first.
        let multiplexer = config.has_multiplexer.then(|| Dz11::new(0o300 + 8 * config.extra_lines as u16));
        Self {
            rom,
            clock: Kw11::new(bus),
            lines: (0..=config.extra_lines).map(|number| Dl11::new(number, config.model)).collect(),
            rk: Rk11::default(),
            rh: Rh70::default(),
            has_rh70: config.model == Model::Pdp70,
            rl,
            tm: Tm11::default(),
            paper_tape: Pc11::default(),
            printer: Lp11::default(),
            multiplexer,
        }
    }

    /// Whether restored devices agree with one another and with the events that wait for them.
    pub fn is_sound(&self, bus: &Bus) -> bool {
        let has_device = |event: &Event| match *event {
            Event::Received(line) | Event::Transmitted(line) => line < self.lines.len(),
            Event::RkSeekDone(unit) | Event::RpPositioned(unit) => unit < 8,
            Event::DzReceived(line) | Event::DzTransmitted(line) => line < dz11::LINES,
            _ => true,
        };
        bus.clock.events().all(has_device)
            && self.clock.is_sound(bus)
            && !self.lines.is_empty()
            && self.lines.iter().enumerate().all(|(number, line)| line.number == number)
            && self.multiplexer.as_ref().is_none_or(Dz11::is_sound)
    }

    fn at(&mut self, address: u16) -> Option<(&mut dyn Device, u16)> {
        Some(match address {
            kw11::ADDRESS => (&mut self.clock, 0),
            rk11::FIRST..=rk11::LAST => (&mut self.rk, address - rk11::FIRST),
            rh70::FIRST..=rh70::LAST if self.has_rh70 || address <= rh70::LAST_OF_RH11 => {
                (&mut self.rh, address - rh70::FIRST)
            }
            rl11::FIRST..=rl11::LAST => (&mut self.rl, address - rl11::FIRST),
            tm11::FIRST..=tm11::LAST => (&mut self.tm, address - tm11::FIRST),
            pc11::FIRST..=pc11::LAST => (&mut self.paper_tape, address - pc11::FIRST),
            lp11::FIRST..=lp11::LAST => (&mut self.printer, address - lp11::FIRST),
            dz11::FIRST..=dz11::LAST => (self.multiplexer.as_mut()?, address - dz11::FIRST),
            _ => (self.lines.get_mut(dl11::line_at(address)?)?, address % 8),
        })
    }

    /// The register or ROM word at `address`, if there is one.
    pub fn read(&mut self, address: u16, bus: &mut Bus) -> Option<u16> {
        if let Some((device, offset)) = self.at(address) {
            return Some(device.read(offset, bus));
        }
        let offset = usize::from(address.checked_sub(ROM_ADDRESS)?);
        self.rom.get(offset..offset + 2).map(LE::read_u16)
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
        self.rl.reset(bus);
        self.tm.reset(bus);
        self.paper_tape.reset(bus);
        self.printer.reset(bus);
        self.multiplexer.iter_mut().for_each(|dz| dz.reset(bus));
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
                Event::RlDone => self.rl.finish(bus),
                Event::TapeMoving => self.tm.operate(bus),
                Event::TapeDone => self.tm.finish(bus),
                Event::FrameRead => self.paper_tape.finish_reading(bus),
                Event::FramePunched => self.paper_tape.punch.set_ready(true, bus),
                Event::Printed => self.printer.flags.set_ready(true, bus),
                Event::DzReceived(line) => self.multiplexer.iter_mut().for_each(|dz| dz.received(line, bus)),
                Event::DzTransmitted(line) => {
                    self.multiplexer.iter_mut().for_each(|dz| dz.transmitted(line, bus))
                }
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
        self.multiplexer.iter_mut().for_each(|dz| dz.start_receiving(bus));
    }

    pub fn line(&mut self, number: usize) -> Option<&mut SerialLine> {
        match number.checked_sub(self.lines.len()) {
            None => Some(&mut self.lines[number].line),
            Some(port) => Some(&mut self.multiplexer.as_mut()?.ports.get_mut(port)?.line),
        }
    }

    /// The carrier detect signal of a line, if it has modem control.
    pub fn carrier(&mut self, number: usize) -> Option<&mut bool> {
        let port = number.checked_sub(self.lines.len())?;
        Some(&mut self.multiplexer.as_mut()?.ports.get_mut(port)?.has_carrier)
    }

    pub fn take_printed(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.printer.printed)
    }

    /// Readies a drive for the medium that has just been put in it.
    pub fn note_new_medium(&mut self, name: &str) {
        match *name.as_bytes() {
            [b'r', b'l', unit @ b'0'..=b'3'] => self.rl.drives[usize::from(unit - b'0')].fit_to_disk(),
            [b't', b'm', unit @ b'0'..=b'7'] => self.tm.drives[usize::from(unit - b'0')].position = 0,
            [b'p', b't', b'r'] => self.paper_tape.position = 0,
            _ => {}
        }
    }

    /// The place for a disk in the drive of this name.
    pub fn drive(&mut self, name: &str) -> Option<&mut Option<Disk>> {
        match *name.as_bytes() {
            [b'r', b'k', unit @ b'0'..=b'7'] => Some(self.rk.disk(usize::from(unit - b'0'))),
            [b'r', b'p', unit @ b'0'..=b'7'] => Some(self.rh.disk(usize::from(unit - b'0'))),
            [b'r', b'l', unit @ b'0'..=b'3'] => Some(&mut self.rl.drives[usize::from(unit - b'0')].disk),
            [b't', b'm', unit @ b'0'..=b'7'] => Some(&mut self.tm.drives[usize::from(unit - b'0')].image),
            [b'p', b't', b'r'] => Some(&mut self.paper_tape.read_tape),
            [b'p', b't', b'p'] => Some(&mut self.paper_tape.punched_tape),
            _ => None,
        }
    }
}
