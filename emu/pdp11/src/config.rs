//! What is chosen when a machine is built.

use crate::bus::UNIBUS_WINDOW;

/// Where the boot ROM appears to a program that runs unmapped: 773000 on the Unibus.
pub const ROM_ADDRESS: u16 = 0o173000;

const MAX_ROM_BYTES: usize = 512;
const MAX_MEMORY_BYTES: usize = UNIBUS_WINDOW as usize;
/// Memory comes in whole pages.
const MEMORY_STEP: usize = 8 * 1024;
/// DEC set aside addresses for this many DL11s from 776500.
const MAX_EXTRA_LINES: usize = 16;

/// A machine's fittings. Start from [`Config::with_rom`] or the default, and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Config {
    /// A multiple of 8 KB up to 3840 KB. The default is 2 MB.
    pub memory_bytes: usize,
    /// Up to 512 bytes that appear at [`ROM_ADDRESS`].
    pub rom: Vec<u8>,
    /// The PC at power on. The default is [`ROM_ADDRESS`].
    pub start_address: u16,
    /// The front panel's switch register.
    pub switches: u16,
    /// Serial lines besides the console, up to 16. The default is none.
    pub extra_lines: usize,
}

/// Why a machine cannot be put together as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    #[error("memory must be a multiple of 8K from 8K to 3840K, not {0} bytes")]
    MemorySize(usize),
    #[error("the boot ROM has {0} bytes, but there is room for {MAX_ROM_BYTES}")]
    RomSize(usize),
    #[error("there is room for {MAX_EXTRA_LINES} serial lines besides the console, not {0}")]
    TooManyLines(usize),
    #[error("there is no drive `{0}`; the drives are rk0 to rk7 and rp0 to rp7")]
    UnknownDrive(String),
    #[error("drive {0} already has a disk")]
    DriveInUse(String),
}

impl Default for Config {
    fn default() -> Self {
        Self::with_rom(Vec::new())
    }
}

impl Config {
    /// The default machine, starting at the first byte of `rom`.
    pub fn with_rom(rom: impl Into<Vec<u8>>) -> Self {
        Self {
            memory_bytes: 2 << 20,
            rom: rom.into(),
            start_address: ROM_ADDRESS,
            switches: 0,
            extra_lines: 0,
        }
    }

    pub(crate) fn check(&self) -> Result<(), ConfigError> {
        let memory = self.memory_bytes;
        if !(MEMORY_STEP..=MAX_MEMORY_BYTES).contains(&memory) || !memory.is_multiple_of(MEMORY_STEP) {
            Err(ConfigError::MemorySize(memory))
        } else if self.rom.len() > MAX_ROM_BYTES {
            Err(ConfigError::RomSize(self.rom.len()))
        } else if self.extra_lines > MAX_EXTRA_LINES {
            Err(ConfigError::TooManyLines(self.extra_lines))
        } else {
            Ok(())
        }
    }
}
