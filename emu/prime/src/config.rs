//! What is chosen when a machine is built.

use crate::bus::MOST_WORDS;

/// Memory comes in boards of 32K words.
const MEMORY_STEP: usize = 64 * 1024;
/// Two AMLC boards.
const MAX_EXTRA_LINES: usize = 32;

/// A machine's fittings. Start from [`Config::with_rom`] or the default, and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Config {
    /// A multiple of 64 KB up to 8 MB. The default is 2 MB.
    pub memory_bytes: usize,
    /// Words that are copied into memory at power on, and entered in 16S mode.
    pub rom: Vec<u16>,
    /// Where they go. The default is 1000 (octal), where a master clear leaves the program counter.
    pub rom_address: u16,
    /// The front panel's sense switches. The default is 14114 (octal): boot from `dp0`.
    pub switches: u16,
    /// Serial lines besides the console, up to 32. The default is none.
    pub extra_lines: usize,
}

/// Why a machine cannot be put together as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    #[error("memory must be a multiple of 64K from 64K to 8M, not {0} bytes")]
    MemorySize(usize),
    #[error("the boot ROM has {0} words, but there is room for {1} at its address")]
    RomSize(usize, usize),
    #[error("there is room for {MAX_EXTRA_LINES} serial lines besides the console, not {0}")]
    TooManyLines(usize),
    #[error("there is no drive `{0}`; the drives are dp0 to dp3")]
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
    /// The default machine, starting at the first word of `rom`.
    pub fn with_rom(rom: impl Into<Vec<u16>>) -> Self {
        Self {
            memory_bytes: 2 << 20,
            rom: rom.into(),
            rom_address: 0o1000,
            switches: 0o14114,
            extra_lines: 0,
        }
    }

    pub(crate) fn check(&self) -> Result<(), ConfigError> {
        let memory = self.memory_bytes;
        let room = (memory / 2).min(1 << 16).saturating_sub(usize::from(self.rom_address));
        if !(MEMORY_STEP..=2 * MOST_WORDS).contains(&memory) || !memory.is_multiple_of(MEMORY_STEP) {
            Err(ConfigError::MemorySize(memory))
        } else if self.rom.len() > room {
            Err(ConfigError::RomSize(self.rom.len(), room))
        } else if self.extra_lines > MAX_EXTRA_LINES {
            Err(ConfigError::TooManyLines(self.extra_lines))
        } else {
            Ok(())
        }
    }
}
