//! The I/O bus: which controller answers a PIO instruction, an event or the call for an interrupt.

mod amlc;
mod console;
mod disk;
mod panel;

use amlc::Amlc;
use console::Console;
use disk::Controller;
use panel::Panel;
use serde::{Deserialize, Serialize};
use shellmound_core::{Disk, SerialLine};

use crate::Config;
use crate::bus::Bus;

/// Something that a device will do later. An AMLC's events carry the machine's number for the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Event {
    #[serde(rename = "ConsoleReceived")]
    ConsoleReceived,
    #[serde(rename = "ConsoleTransmitted")]
    ConsoleTransmitted,
    #[serde(rename = "Interval")]
    Interval,
    #[serde(rename = "LineFrequency")]
    LineFrequency,
    #[serde(rename = "Disk")]
    Disk,
    #[serde(rename = "Amlc")]
    Amlc(usize, amlc::Event),
}

/// A controller's side of the PIO instructions, by function number. An unknown function fails.
trait Device {
    /// OCP
    fn command(&mut self, function: u16, bus: &mut Bus);
    /// SKS
    fn sense(&self, function: u16, bus: &Bus) -> bool;
    /// INA, given A and giving its new value.
    fn input(&mut self, function: u16, a: u16, bus: &mut Bus) -> Option<u16>;
    /// OTA
    fn output(&mut self, function: u16, a: u16, bus: &mut Bus) -> bool;
    /// The vector, for as long as the device wants an interrupt.
    fn request(&self) -> Option<u16>;
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Devices {
    #[serde(rename = "console")]
    console: Console,
    #[serde(rename = "panel")]
    panel: Panel,
    #[serde(rename = "disks")]
    disks: Controller,
    #[serde(rename = "amlcs")]
    amlcs: Vec<Amlc>,
}

impl Devices {
    pub fn new(config: &Config) -> Self {
        let boards = 0..config.extra_lines.div_ceil(amlc::LINES);
        Self {
            console: Console::default(),
            panel: Panel::new(config.switches),
            disks: Controller::default(),
            amlcs: boards.map(|board| Amlc::new(board, config.extra_lines)).collect(),
        }
    }

    /// Whether restored devices agree with one another and with the events that wait for them.
    pub fn is_sound(&mut self, bus: &Bus) -> bool {
        self.panel.is_sound(bus)
            && self.amlcs.iter().enumerate().all(|(board, amlc)| amlc.is_sound(board))
            && bus.clock.events().all(|event| match *event {
                Event::Amlc(line, _) => line > 0 && self.line(line).is_some(),
                _ => true,
            })
    }

    /// Does a PIO instruction, and says whether it succeeded.
    pub fn pio(&mut self, word: u16, a: &mut u16, bus: &mut Bus) -> bool {
        let (function, address) = (word >> 6 & 0o17, word & 0o77);
        let device: &mut dyn Device = match address {
            console::ADDRESS => &mut self.console,
            panel::ADDRESS => &mut self.panel,
            disk::ADDRESS => &mut self.disks,
            _ => match self.amlcs.iter_mut().find(|amlc| amlc.address() == address) {
                Some(amlc) => amlc,
                None => return false,
            },
        };
        let succeeded = match word >> 14 {
            0 => {
                device.command(function, bus);
                false
            }
            1 => return device.sense(function, bus),
            2 => device.input(function, *a, bus).map(|value| *a = value).is_some(),
            _ => device.output(function, *a, bus),
        };
        // The panel is always ready, so its transfers never skip.
        succeeded && address != panel::ADDRESS
    }

    /// The vector of the most urgent device that wants an interrupt.
    pub fn request(&self) -> Option<u16> {
        let lines = || self.amlcs.iter().find_map(Amlc::request).or_else(|| self.console.request());
        self.panel.request().or_else(|| self.disks.request()).or_else(lines)
    }

    /// Stops after a watched line's output, so that the host hears of each byte.
    pub fn handle_due_events(&mut self, bus: &mut Bus) {
        while bus.watched_output.is_none()
            && let Some(event) = bus.clock.pop_due()
        {
            match event {
                Event::ConsoleReceived => self.console.received(),
                Event::ConsoleTransmitted => self.console.transmitted(),
                Event::Interval => {
                    self.panel.interval_ended(bus);
                    self.scan_queues(bus);
                }
                Event::LineFrequency => self.panel.line_frequency_tick(bus),
                Event::Disk => self.disks.proceed(bus),
                Event::Amlc(number, event) => {
                    self.amlcs[(number - 1) / amlc::LINES].handle(number, event, bus)
                }
            }
        }
    }

    /// Notices input that the host has queued.
    pub fn poll_lines(&mut self, bus: &mut Bus) {
        self.console.start_receiving(bus);
        self.amlcs.iter_mut().for_each(|amlc| amlc.start_receiving(bus));
    }

    /// Notices output that the guest has queued. A real AMLC looks all the time, which would cost the
    /// host its idleness, so ours is told when a queue is likely to have grown.
    pub fn scan_queues(&mut self, bus: &mut Bus) {
        self.amlcs.iter_mut().for_each(|amlc| amlc.start_transmitting(bus));
    }

    pub fn switches(&self) -> u16 {
        self.panel.switches
    }

    pub fn is_disk_busy(&self, bus: &Bus) -> bool {
        bus.clock.is_scheduled(&Event::Disk)
    }

    pub fn line(&mut self, number: usize) -> Option<&mut SerialLine> {
        let Some(index) = number.checked_sub(1) else { return Some(&mut self.console.line) };
        self.amlcs.get_mut(index / amlc::LINES)?.line(index % amlc::LINES)
    }

    pub fn drive(&mut self, name: &str) -> Option<&mut Option<Disk>> {
        match *name.as_bytes() {
            [b'd', b'p', unit @ b'0'..=b'3'] => Some(&mut self.disks.drives[usize::from(unit - b'0')].disk),
            _ => None,
        }
    }
}
