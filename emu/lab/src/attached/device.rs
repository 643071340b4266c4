//! The PDP-11's drives and other devices, by SIMH's names for them.

use anyhow::Result;
use shellmound_pdp11::ConfigError;
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// A DECtape counts as one, since its blocks are numbered and can be rewritten.
    Disk,
    Tape,
    Paper,
    /// Its units are serial lines.
    Lines,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Kind {
    pub name: &'static str,
    pub units: u8,
    pub class: Class,
    pub title: &'static str,
    /// Of its first register, and its vector, unless a command file has moved it.
    pub address: u16,
    pub vector: u16,
}

const fn kind(name: &'static str, units: u8, class: Class, title: &'static str, place: [u16; 2]) -> Kind {
    Kind { name, units, class, title, address: place[0], vector: place[1] }
}

pub const KINDS: [Kind; 19] = [
    kind("console", 1, Class::Lines, "console", [0o177560, 0o60]),
    kind("rk", 8, Class::Disk, "RK11", [0o177400, 0o220]),
    kind("hk", 8, Class::Disk, "RK611", [0o177440, 0o210]),
    kind("rl", 4, Class::Disk, "RL11", [0o174400, 0o160]),
    kind("rp", 8, Class::Disk, "Massbus disk controller", [0o176700, 0o254]),
    kind("rq", 4, Class::Disk, "MSCP disk controller", [0o172150, 0o154]),
    kind("rf", 1, Class::Disk, "RF11", [0o177460, 0o204]),
    kind("rx", 2, Class::Disk, "RX11", [0o177170, 0o264]),
    kind("ry", 2, Class::Disk, "RX211", [0o177170, 0o264]),
    kind("tc", 8, Class::Disk, "TC11", [0o177340, 0o214]),
    kind("tm", 8, Class::Tape, "TM11", [0o172520, 0o224]),
    kind("ts", 1, Class::Tape, "TS11", [0o172520, 0o224]),
    kind("tq", 4, Class::Tape, "TMSCP tape controller", [0o174500, 0o260]),
    kind("ptr", 1, Class::Paper, "paper tape reader", [0o177550, 0o70]),
    kind("ptp", 1, Class::Paper, "paper tape punch", [0o177554, 0o74]),
    kind("lpt", 1, Class::Paper, "LP11", [0o177514, 0o200]),
    kind("dli", 16, Class::Lines, "DL11", [0o176500, 0o300]),
    kind("dz", 32, Class::Lines, "DZ11", [0o160100, 0o300]),
    kind("dci", 16, Class::Lines, "DC11", [0o174000, 0o300]),
];

/// SIMH has one name for a line's input and another for its output.
const OTHER_NAMES: [(&str, &str); 4] =
    [("tti", "console"), ("tto", "console"), ("dlo", "dli"), ("dco", "dci")];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Device {
    pub kind: &'static Kind,
    pub unit: u8,
}

impl Device {
    pub const CONSOLE: Self = Self { kind: &KINDS[0], unit: 0 };

    /// A missing unit number is 0. A line's may follow a colon.
    pub fn named(name: &str) -> Result<Self> {
        let lower = name.to_ascii_lowercase();
        let letters = lower.trim_end_matches(|last: char| last.is_ascii_digit());
        let unit = if letters == lower { Some(0) } else { lower[letters.len()..].parse().ok() };
        let letters = letters.trim_end_matches(':');
        let letters =
            OTHER_NAMES.iter().find(|(other, _)| *other == letters).map_or(letters, |names| names.1);
        let kind = KINDS.iter().find(|kind| kind.name == letters);
        let device = kind.zip(unit).filter(|(kind, unit)| *unit < kind.units);
        let (kind, unit) = device.ok_or_else(|| ConfigError::UnknownDrive(name.to_owned()))?;
        Ok(Self { kind, unit })
    }

    pub fn is(self, kind: &str) -> bool {
        self.kind.name == kind
    }

    pub fn can_boot(self) -> bool {
        shellmound_roms::pdp11_bootstrap(self.kind.name).is_some()
    }
}

impl Kind {
    pub fn devices(&'static self) -> impl Iterator<Item = Device> {
        (0..self.units).map(move |unit| Device { kind: self, unit })
    }
}

impl fmt::Display for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.kind.units == 1 {
            formatter.write_str(self.kind.name)
        } else {
            write!(formatter, "{}{}", self.kind.name, self.unit)
        }
    }
}

/// Whether this is the name of serial lines, and not of a drive.
pub fn names_lines(name: &str) -> bool {
    Device::named(name).is_ok_and(|device| device.kind.class == Class::Lines)
}
