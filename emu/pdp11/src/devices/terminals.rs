//! All the serial interfaces: where they answer, and how the host numbers their lines.

use serde::{Deserialize, Serialize};
use shellmound_core::SerialLine;

use super::dc11::Dc11;
use super::dl11::Dl11;
use super::dz11::{self, Dz11};
use super::{Device, Event};
use crate::Config;
use crate::bus::Bus;
use crate::config::{BOARD_BYTES, Boards};

const CONSOLE: u16 = 0o177560;
const CONSOLE_VECTOR: u16 = 0o60;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Terminals {
    /// The console first.
    #[serde(rename = "dl11s")]
    dl11s: Vec<Dl11>,
    #[serde(rename = "dz11s")]
    dz11s: Vec<Dz11>,
    #[serde(rename = "dc11s")]
    dc11s: Vec<Dc11>,
    /// Of the first DC11, the first DL11 after the console, and the first DZ11.
    #[serde(rename = "addresses")]
    addresses: [u16; 3],
}

impl Terminals {
    pub fn new(config: &Config) -> Self {
        let all @ [dc, dl, dz] = config.serial_boards();
        let dl_vectors = [CONSOLE_VECTOR].into_iter().chain(dl.vectors());
        Self {
            dl11s: dl_vectors
                .enumerate()
                .map(|(number, vector)| Dl11::new(number, vector, config.model))
                .collect(),
            dz11s: dz.vectors().enumerate().map(|(number, vector)| Dz11::new(number, vector)).collect(),
            dc11s: dc.vectors().enumerate().map(|(number, vector)| Dc11::new(number, vector)).collect(),
            addresses: all.map(|Boards { address, .. }| address),
        }
    }

    pub fn is_sound(&self) -> bool {
        !self.dl11s.is_empty()
            && self.dl11s.iter().enumerate().all(|(number, dl)| dl.number == number)
            && self.dc11s.iter().enumerate().all(|(number, dc)| dc.number == number)
            && self.dz11s.iter().enumerate().all(|(number, dz)| dz.is_sound(number))
    }

    /// Whether the line of a restored event exists.
    pub fn has_line_for(&self, event: Event) -> bool {
        match event {
            Event::Received(line) | Event::Transmitted(line) => line < self.dl11s.len(),
            Event::DcReceived(line) | Event::DcTransmitted(line) => line < self.dc11s.len(),
            Event::DzReceived(line) | Event::DzTransmitted(line) => line < self.dz11s.len() * dz11::LINES,
            _ => true,
        }
    }

    pub(super) fn at(&mut self, address: u16) -> Option<&mut dyn Device> {
        let board = |first: u16| usize::from(address.wrapping_sub(first) / BOARD_BYTES);
        let [dc, dl, dz] = self.addresses.map(board);
        Some(if board(CONSOLE) == 0 {
            &mut self.dl11s[0]
        } else if dl + 1 < self.dl11s.len() {
            &mut self.dl11s[dl + 1]
        } else if dc < self.dc11s.len() {
            &mut self.dc11s[dc]
        } else {
            self.dz11s.get_mut(dz)?
        })
    }

    pub fn reset(&mut self, bus: &mut Bus) {
        self.dl11s.iter_mut().for_each(|dl| dl.reset(bus));
        self.dz11s.iter_mut().for_each(|dz| dz.reset(bus));
        self.dc11s.iter_mut().for_each(|dc| dc.reset(bus));
    }

    pub fn handle(&mut self, event: Event, bus: &mut Bus) {
        match event {
            Event::Received(line) => self.dl11s[line].received(bus),
            Event::Transmitted(line) => self.dl11s[line].transmitted(bus),
            Event::DcReceived(line) => self.dc11s[line].received(bus),
            Event::DcTransmitted(line) => self.dc11s[line].transmitted(bus),
            Event::DzReceived(line) => self.dz11s[line / dz11::LINES].received(line % dz11::LINES, bus),
            Event::DzTransmitted(line) => self.dz11s[line / dz11::LINES].transmitted(line % dz11::LINES, bus),
            _ => {}
        }
    }

    /// Notices input that the host has queued since the last run.
    pub fn poll(&mut self, bus: &mut Bus) {
        self.dl11s.iter_mut().for_each(|dl| dl.start_receiving(bus));
        self.dz11s.iter_mut().for_each(|dz| dz.start_receiving(bus));
        self.dc11s.iter_mut().for_each(|dc| dc.start_receiving(bus));
    }

    /// The DL11s' lines come first, then the DZ11s', then the DC11s'.
    pub fn line(&mut self, number: usize) -> Option<&mut SerialLine> {
        let dl = self.dl11s.iter_mut().map(|dl| &mut dl.line);
        let dz = self.dz11s.iter_mut().flat_map(|dz| &mut dz.ports).map(|port| &mut port.line);
        dl.chain(dz).chain(self.dc11s.iter_mut().map(|dc| &mut dc.line)).nth(number)
    }

    /// A DL11 cannot tell.
    pub fn set_carrier(&mut self, number: usize, connected: bool, bus: &mut Bus) {
        let Some(line) = number.checked_sub(self.dl11s.len()) else { return };
        if let Some(dz) = self.dz11s.get_mut(line / dz11::LINES) {
            dz.ports[line % dz11::LINES].has_carrier = connected;
        } else if let Some(dc) = self.dc11s.get_mut(line - self.dz11s.len() * dz11::LINES) {
            dc.set_carrier(connected, bus);
        }
    }
}
