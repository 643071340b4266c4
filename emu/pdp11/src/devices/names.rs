//! The host's names for devices and drives, which are SIMH's.

use super::Devices;
use super::drive::Drive;
use super::floppy::Floppy;
use super::kw11p::Kw11p;
use crate::ConfigError;

/// Each kind of drive, and how many there can be.
const DRIVES: [(&str, usize); 14] = [
    ("rk", 8),
    ("hk", 8),
    ("rl", 4),
    ("rp", 8),
    ("rq", 4),
    ("rf", 1),
    ("rx", 2),
    ("ry", 2),
    ("tm", 8),
    ("ts", 1),
    ("tq", 4),
    ("tc", 8),
    ("ptr", 1),
    ("ptp", 1),
];

/// Where there can be only one, its number may be left out.
fn kind_and_unit(name: &str) -> Option<(&'static str, usize)> {
    DRIVES.into_iter().find_map(|(kind, units)| match name.strip_prefix(kind)?.as_bytes() {
        [] if units == 1 => Some((kind, 0)),
        &[digit @ b'0'..=b'7'] => Some((kind, usize::from(digit - b'0'))).filter(|&(_, unit)| unit < units),
        _ => None,
    })
}

impl Devices {
    /// It does nothing if the device is there already.
    pub fn fit(&mut self, kind: &str) -> Result<(), ConfigError> {
        match kind {
            "ke" => _ = self.ke.get_or_insert_default(),
            "pclk" => _ = self.pclk.get_or_insert(Kw11p::new(self.clock.mains)),
            // Each of these two pairs shares addresses.
            "hk" if self.rf.is_some() => return Err(ConfigError::AddressInUse(kind.into())),
            "rf" if self.hk.is_some() => return Err(ConfigError::AddressInUse(kind.into())),
            "tm" if self.ts.is_some() => return Err(ConfigError::AddressInUse(kind.into())),
            "ts" if self.tm.drives.iter().any(|tape| tape.image.is_some()) => {
                return Err(ConfigError::AddressInUse(kind.into()));
            }
            "hk" => _ = self.hk.get_or_insert_default(),
            "ts" => _ = self.ts.get_or_insert_default(),
            "rf" => _ = self.rf.get_or_insert_default(),
            "tc" => _ = self.tc.get_or_insert_default(),
            "rq" => _ = self.rq.get_or_insert_default(),
            "tq" => _ = self.tq.get_or_insert_default(),
            "rx" | "ry" => {
                let is_rx211 = kind == "ry";
                if self.floppy.get_or_insert_with(|| Floppy::new(is_rx211)).is_rx211 != is_rx211 {
                    return Err(ConfigError::AddressInUse(kind.into()));
                }
            }
            _ if DRIVES.iter().any(|&(known, _)| known == kind) => {}
            _ => return Err(ConfigError::UnknownDrive(kind.into())),
        }
        Ok(())
    }

    /// A drive, after its controller has been fitted if need be.
    pub fn fitted_drive(&mut self, name: &str) -> Result<&mut dyn Drive, ConfigError> {
        let unknown = || ConfigError::UnknownDrive(name.into());
        self.fit(kind_and_unit(name).ok_or_else(unknown)?.0)?;
        self.drive(name).ok_or_else(unknown)
    }

    pub fn drive(&mut self, name: &str) -> Option<&mut dyn Drive> {
        let (kind, unit) = kind_and_unit(name)?;
        Some(match kind {
            "rk" => self.rk.disk(unit),
            "rl" => &mut self.rl.drives[unit],
            "rp" => &mut self.rh.drives[unit],
            "rq" => &mut self.rq.as_mut()?.units[unit],
            "rf" => self.rf.as_mut()?,
            "hk" => &mut self.hk.as_mut()?.drives[unit],
            "ts" => self.ts.as_mut()?,
            "rx" | "ry" => {
                &mut self.floppy.as_mut().filter(|floppy| floppy.is_rx211 == (kind == "ry"))?.drives[unit]
            }
            "tm" => &mut self.tm.drives[unit],
            "tq" => &mut self.tq.as_mut()?.units[unit],
            "tc" => &mut self.tc.as_mut()?.reels[unit],
            "ptr" => &mut self.paper_tape,
            _ => &mut self.paper_tape.punched_tape,
        })
    }
}
