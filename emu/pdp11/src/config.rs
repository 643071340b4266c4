//! What is chosen when a machine is built.

use crate::Model;

/// Where the boot ROM appears to a program that runs unmapped: 773000 on the Unibus.
pub const ROM_ADDRESS: u16 = 0o173000;

const MAX_ROM_BYTES: usize = 512;
/// Memory comes in whole pages.
const MEMORY_STEP: usize = 8 * 1024;
/// DEC set aside addresses for this many DL11s from 776500.
const MAX_EXTRA_LINES: usize = 16;

/// A machine's fittings. Start from [`Config::with_rom`] or the default, and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Config {
    /// The default is the 11/70.
    pub model: Model,
    /// A multiple of 8 KB up to [`Model::most_memory`]. The default is 2 MB.
    pub memory_bytes: usize,
    /// Up to 512 bytes that appear at [`ROM_ADDRESS`].
    pub rom: Vec<u8>,
    /// The PC at power on. The default is [`ROM_ADDRESS`].
    pub start_address: u16,
    /// The front panel's switch register.
    pub switches: u16,
    /// Serial lines besides the console, up to 16. The default is none.
    pub extra_lines: usize,
    /// Whether there is a DZ11, whose eight lines are numbered after the others. The default is none.
    pub has_multiplexer: bool,
    /// Whether the FP11, or the 11/40's FIS, is fitted, as it is by default.
    pub has_floating_point: bool,
    /// RL drives that are RL02s however short their images. The others take their kind from the image.
    pub rl02_drives: [bool; 4],
}

/// Why a machine cannot be put together as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    #[error("memory must be a multiple of 8K from 8K to 3840K, not {0} bytes")]
    MemorySize(usize),
    #[error("an {0} has at most 248K of memory")]
    TooMuchMemory(Model),
    #[error("there is no model `{0}`; the models are 11/34, 11/40, 11/45 and 11/70")]
    UnknownModel(String),
    #[error("the boot ROM has {0} bytes, but there is room for {MAX_ROM_BYTES}")]
    RomSize(usize),
    #[error("there is room for {MAX_EXTRA_LINES} serial lines besides the console, not {0}")]
    TooManyLines(usize),
    #[error(
        "there is no drive `{0}`; the drives are rk0 to rk7, rl0 to rl3, rp0 to rp7, tm0 to tm7, ptr and ptp"
    )]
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
            model: Model::default(),
            memory_bytes: 2 << 20,
            rom: rom.into(),
            start_address: ROM_ADDRESS,
            switches: 0,
            extra_lines: 0,
            has_multiplexer: false,
            has_floating_point: true,
            rl02_drives: [false; 4],
        }
    }

    pub(crate) fn check(&self) -> Result<(), ConfigError> {
        let memory = self.memory_bytes;
        if !(MEMORY_STEP..=Model::Pdp70.most_memory()).contains(&memory)
            || !memory.is_multiple_of(MEMORY_STEP)
        {
            Err(ConfigError::MemorySize(memory))
        } else if memory > self.model.most_memory() {
            Err(ConfigError::TooMuchMemory(self.model))
        } else if self.rom.len() > MAX_ROM_BYTES {
            Err(ConfigError::RomSize(self.rom.len()))
        } else if self.extra_lines > MAX_EXTRA_LINES {
            Err(ConfigError::TooManyLines(self.extra_lines))
        } else {
            Ok(())
        }
    }
}
