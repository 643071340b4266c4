//! Puts a machine together: all that the program knows of any particular one.

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use shellmound_core::{Disk, Machine};
use shellmound_pdp11::{Config, Pdp11};
use shellmound_tools::Target;

const RP06_BYTES: u64 = 815 * 19 * 22 * 512;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MachineKind {
    /// DEC's PDP-11/70
    #[default]
    Pdp11,
}

impl MachineKind {
    pub fn target(self) -> Target {
        match self {
            Self::Pdp11 => Target::Pdp11,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Pdp11 => "PDP-11/70",
        }
    }

    /// The drives of our system's disk and of the home disk.
    pub fn drives(self) -> [&'static str; 2] {
        match self {
            Self::Pdp11 => ["rp0", "rp1"],
        }
    }

    /// The size of the system disk's whole pack, by which other emulators tell the kind of drive.
    pub fn pack_bytes(self) -> u64 {
        match self {
            Self::Pdp11 => RP06_BYTES,
        }
    }

    /// A machine that will boot from the first of `disks`.
    pub fn build(
        self,
        disks: Vec<(&str, Disk)>,
        extra_lines: usize,
        memory: Option<usize>,
    ) -> Result<Box<dyn Machine>> {
        let mut config = Config::with_rom(shellmound_roms::PDP11);
        config.extra_lines = extra_lines;
        config.memory_bytes = memory.unwrap_or(config.memory_bytes);
        config.switches = boot_switches(disks.first().context("there is no disk to boot")?.0)?;
        let mut machine = Pdp11::new(config)?;
        for (drive, disk) in disks {
            machine.attach(drive, disk)?;
        }
        Ok(Box::new(machine))
    }
}

/// The front panel setting that makes the PDP-11's ROM boot this drive.
fn boot_switches(drive: &str) -> Result<u16> {
    let (device, unit) = match *drive.as_bytes() {
        [b'r', b'p', unit @ b'0'..=b'7'] => (0, unit),
        [b'r', b'k', unit @ b'0'..=b'7'] => (1, unit),
        _ => bail!("there is no drive `{drive}`; the drives are rk0 to rk7 and rp0 to rp7"),
    };
    Ok(device << 3 | u16::from(unit - b'0'))
}

/// A host error under a drive reaches the guest as a bad disk. The user should hear the real cause.
pub fn check_drives<'a>(machine: &mut dyn Machine, drives: impl IntoIterator<Item = &'a str>) -> Result<()> {
    for drive in drives {
        if let Some(disk) = machine.disk(drive) {
            let outcome = disk.take_error().map_or_else(|| disk.sync(), Err);
            outcome.with_context(|| format!("the image in {drive} could not be read or written"))?;
        }
    }
    Ok(())
}
