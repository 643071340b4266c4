//! The PDP-11's drives and other devices, by SIMH's names for them.

use anyhow::Result;
use shellmound_pdp11::ConfigError;

use std::fmt;

/// Each kind of device under SIMH's name, with its number of units. Those with one have no unit number.
const DEVICES: [(&str, u8); 14] = [
    ("rp", 8),
    ("rk", 8),
    ("rl", 4),
    ("rq", 4),
    ("rf", 1),
    ("rx", 2),
    ("ry", 2),
    ("tm", 8),
    ("tq", 4),
    ("tc", 8),
    ("ptr", 1),
    ("ptp", 1),
    ("lpt", 1),
    ("dz", 1),
];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Device {
    pub kind: &'static str,
    pub unit: u8,
}

impl Device {
    /// A missing unit number is 0.
    pub fn named(name: &str) -> Result<Self> {
        let device = DEVICES.into_iter().find_map(|(kind, units)| {
            let digits = name.strip_prefix(kind)?;
            let unit = if digits.is_empty() { 0 } else { digits.parse().ok()? };
            (unit < units).then_some(Self { kind, unit })
        });
        Ok(device.ok_or_else(|| ConfigError::UnknownDrive(name.to_owned()))?)
    }

    /// Its boot ROM, and where that is entered.
    pub fn bootstrap(self) -> Option<(&'static [u8], u16)> {
        shellmound_roms::pdp11_bootstrap(self.kind)
    }
}

impl fmt::Display for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let is_alone = DEVICES.contains(&(self.kind, 1));
        if is_alone {
            formatter.write_str(self.kind)
        } else {
            write!(formatter, "{}{}", self.kind, self.unit)
        }
    }
}
