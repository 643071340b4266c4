//! The peripherals, and the addresses at which they answer.

mod dc11;
mod dl11;
mod dma;
mod drive;
mod dz11;
mod event;
mod flags;
mod floppy;
mod ke11;
mod kw11;
mod kw11p;
mod lp11;
mod massbus_types;
mod mscp;
mod names;
mod pack;
mod pc11;
mod rf11;
mod rh70;
mod rk11;
mod rk611;
mod rl11;
mod rp;
mod tape;
mod tc11;
mod terminals;
mod tm11;
mod ts11;

pub use event::Event;
pub use kw11::Mains;

use std::ops::RangeInclusive;

use byteorder::{ByteOrder, LE};
use floppy::Floppy;
use ke11::Ke11;
use kw11::Kw11;
use kw11p::Kw11p;
use lp11::Lp11;
use mscp::{Controller, DiskUnit, TapeUnit};
use pc11::Pc11;
use rf11::Rf11;
use rh70::Rh70;
use rk11::Rk11;
use rk611::Rk611;
use rl11::Rl11;
use serde::{Deserialize, Serialize};
use shellmound_core::registers;
use shellmound_core::stored::stated;
use tc11::Tc11;
use terminals::Terminals;
use tm11::Tm11;
use ts11::Ts11;

use crate::bus::{Bus, Interrupt, Write};
use crate::{Config, Model, ROM_ADDRESS};

/// Where a serial board cannot be put, because memory, the processor or another device may answer.
pub const RESERVED_ADDRESSES: &[RangeInclusive<u16>] = &[
    0..=0o157777,
    // The Unibus map, the page registers, MMR3 and the ROM.
    0o170200..=0o170376,
    0o172200..=0o172376,
    0o172516..=0o172516,
    ROM_ADDRESS..=0o173776,
    mscp::DISKS..=mscp::DISKS + 2,
    mscp::TAPES..=mscp::TAPES + 2,
    tm11::FIRST..=tm11::LAST,
    kw11p::FIRST..=kw11p::LAST,
    rl11::FIRST..=rl11::LAST,
    rh70::FIRST..=rh70::LAST,
    // All the rest are crowded together.
    floppy::FIRST..=0o177777,
];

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
    #[serde(rename = "terminals")]
    pub terminals: Terminals,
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
    /// These are there only once they have been fitted.
    #[serde(rename = "ke", deserialize_with = "stated")]
    ke: Option<Ke11>,
    #[serde(rename = "rf", deserialize_with = "stated")]
    rf: Option<Rf11>,
    #[serde(rename = "tc", deserialize_with = "stated")]
    tc: Option<Tc11>,
    #[serde(rename = "floppy", deserialize_with = "stated")]
    floppy: Option<Floppy>,
    #[serde(rename = "rq", deserialize_with = "stated")]
    rq: Option<Controller<DiskUnit>>,
    #[serde(rename = "tq", deserialize_with = "stated")]
    tq: Option<Controller<TapeUnit>>,
    #[serde(rename = "pclk", deserialize_with = "stated")]
    pclk: Option<Kw11p>,
    #[serde(rename = "hk", deserialize_with = "stated")]
    hk: Option<Rk611>,
    #[serde(rename = "ts", deserialize_with = "stated")]
    ts: Option<Ts11>,
}

impl Devices {
    pub fn new(config: Config, bus: &mut Bus) -> Self {
        let mut devices = Self {
            rom: Vec::new(),
            clock: Kw11::new(bus),
            terminals: Terminals::new(&config),
            rk: Rk11::default(),
            rh: Rh70::default(),
            has_rh70: config.model == Model::Pdp70,
            rl: Rl11::new(config.rl02_drives),
            tm: Tm11::default(),
            paper_tape: Pc11::default(),
            printer: Lp11::default(),
            ke: (config.model == Model::Pdp20).then(Ke11::default),
            rf: None,
            tc: None,
            floppy: None,
            rq: None,
            tq: None,
            pclk: None,
            hk: None,
            ts: None,
        };
        devices.set_rom(&config.rom);
        devices
    }

    /// Keeps these serial lines, with the old console's cable, and takes all else from `old`.
    pub fn take_over(&mut self, old: Self, bus: &mut Bus) {
        let mut new = std::mem::replace(self, old);
        if let (Some(old), Some(new)) = (self.terminals.line(0), new.terminals.line(0)) {
            std::mem::swap(old, new);
        }
        (self.terminals, self.has_rh70, self.ke) = (new.terminals, new.has_rh70, self.ke.take().or(new.ke));
        let is_orphan = |event: &Event| !self.terminals.has_line_for(*event);
        Vec::from_iter(bus.clock.events().copied().filter(is_orphan))
            .iter()
            .for_each(|event| bus.clock.cancel(event));
    }

    pub fn set_mains(&mut self, mains: Mains, bus: &mut Bus) {
        self.clock.set_mains(mains, bus);
        self.pclk.iter_mut().for_each(|pclk| pclk.set_mains(mains, bus));
    }

    pub fn set_rom(&mut self, rom: &[u8]) {
        self.rom = rom.to_vec();
        self.rom.resize(rom.len().next_multiple_of(2), 0);
    }

    /// Whether restored devices agree with one another and with the events that wait for them.
    pub fn is_sound(&self, bus: &Bus) -> bool {
        let has_device = |&event: &Event| match event {
            Event::RkSeekDone(unit) | Event::RpPositioned(unit) | Event::HkPositioned(unit) => unit < 8,
            _ => self.terminals.has_line_for(event),
        };
        bus.clock.events().all(has_device)
            && self.clock.is_sound(bus)
            && self.terminals.is_sound()
            && self.floppy.as_ref().is_none_or(Floppy::is_sound)
            && self.rq.as_ref().is_none_or(Controller::is_sound)
            && self.tq.as_ref().is_none_or(Controller::is_sound)
    }

    fn at(&mut self, address: u16) -> Option<(&mut dyn Device, u16)> {
        Some(match address {
            kw11::ADDRESS => (&mut self.clock, 0),
            rk11::FIRST..=rk11::LAST => (&mut self.rk, address - rk11::FIRST),
            rh70::FIRST..=rh70::LAST if self.has_rh70 || address <= rh70::LAST_OF_RH11 => {
                (&mut self.rh, address - rh70::FIRST)
            }
            rl11::FIRST..=rl11::LAST => (&mut self.rl, address - rl11::FIRST),
            tm11::FIRST..=tm11::LAST if self.ts.is_none() => (&mut self.tm, address - tm11::FIRST),
            ts11::FIRST..=ts11::LAST => (self.ts.as_mut()?, address - ts11::FIRST),
            rk611::FIRST..=rk611::LAST if self.hk.is_some() => (self.hk.as_mut()?, address - rk611::FIRST),
            pc11::FIRST..=pc11::LAST => (&mut self.paper_tape, address - pc11::FIRST),
            lp11::FIRST..=lp11::LAST => (&mut self.printer, address - lp11::FIRST),
            kw11p::FIRST..=kw11p::LAST => (self.pclk.as_mut()?, address - kw11p::FIRST),
            ke11::FIRST..=ke11::LAST => (self.ke.as_mut()?, address - ke11::FIRST),
            rf11::FIRST..=rf11::LAST => (self.rf.as_mut()?, address - rf11::FIRST),
            tc11::FIRST..=tc11::LAST => (self.tc.as_mut()?, address - tc11::FIRST),
            floppy::FIRST..=floppy::LAST => (self.floppy.as_mut()?, address - floppy::FIRST),
            _ if address & !2 == mscp::DISKS => (self.rq.as_mut()?, address & 2),
            _ if address & !2 == mscp::TAPES => (self.tq.as_mut()?, address & 2),
            _ => (self.terminals.at(address)?, address % 8),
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
        self.terminals.reset(bus);
        self.rk.reset(bus);
        self.rh.reset(bus);
        self.rl.reset(bus);
        self.tm.reset(bus);
        self.paper_tape.reset(bus);
        self.printer.reset(bus);
        self.ke.iter_mut().for_each(|ke| ke.reset(bus));
        self.rf.iter_mut().for_each(|rf| rf.reset(bus));
        self.tc.iter_mut().for_each(|tc| tc.reset(bus));
        self.floppy.iter_mut().for_each(|floppy| floppy.reset(bus));
        self.rq.iter_mut().for_each(|rq| rq.reset(bus));
        self.tq.iter_mut().for_each(|tq| tq.reset(bus));
        self.pclk.iter_mut().for_each(|pclk| pclk.reset(bus));
        self.hk.iter_mut().for_each(|hk| hk.reset(bus));
        self.ts.iter_mut().for_each(|ts| ts.reset(bus));
    }

    pub fn handle_due_events(&mut self, bus: &mut Bus) {
        while let Some(event) = bus.clock.pop_due() {
            match event {
                Event::ClockTick => self.clock.tick(bus),
                Event::CounterZero => self.pclk.iter_mut().for_each(|pclk| pclk.reach_zero(bus)),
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
                Event::RfDone => self.rf.iter_mut().for_each(|rf| rf.finish(bus)),
                Event::DectapeMoved => self.tc.iter_mut().for_each(|tc| tc.proceed(bus)),
                Event::FloppyDone => self.floppy.iter_mut().for_each(|floppy| floppy.finish(bus)),
                Event::MscpDisk => self.rq.iter_mut().for_each(|rq| rq.proceed(bus)),
                Event::MscpTape => self.tq.iter_mut().for_each(|tq| tq.proceed(bus)),
                Event::HkDone => self.hk.iter_mut().for_each(|hk| hk.finish(bus)),
                Event::HkPositioned(unit) => {
                    self.hk.iter_mut().for_each(|hk| hk.finish_positioning(unit, bus))
                }
                Event::TsDone => self.ts.iter_mut().for_each(|ts| ts.finish(bus)),
                _ => self.terminals.handle(event, bus),
            }
        }
    }

    /// Tells a device that the processor has taken its interrupt.
    pub fn acknowledge(&mut self, interrupt: Interrupt, bus: &mut Bus) {
        match interrupt {
            rk11::INTERRUPT => self.rk.acknowledge(bus),
            rh70::INTERRUPT => self.rh.acknowledge(),
            rk611::INTERRUPT => self.hk.iter_mut().for_each(Rk611::acknowledge),
            _ => {}
        }
    }

    pub fn take_printed(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.printer.printed)
    }
}
