//! The PDP-11's drives and other devices, by SIMH's names for them.

use anyhow::Result;
use shellmound_pdp11::ConfigError;
use shellmound_roms::PDP11_DEVICES;
use std::fmt;

/// Each kind of device under SIMH's name, with its number of units. Those with one have no unit number.
const DEVICES: [(&str, u8); 8] =
    [("rp", 8), ("rk", 8), ("rl", 4), ("tm", 8), ("ptr", 1), ("ptp", 1), ("lpt", 1), ("dz", 1)];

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

    /// Where the boot ROM is entered for it.
    pub fn boot_address(self) -> Option<u16> {
        let entry = PDP11_DEVICES.iter().position(|&kind| kind == self.kind)?;
        Some(shellmound_pdp11::ROM_ADDRESS + 2 * entry as u16)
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
