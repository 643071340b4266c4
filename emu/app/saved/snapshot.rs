//! A machine's whole state, with the contents of its disks.

use super::Format;
use crate::console::System;
use crate::machines::{Hardware, MachineKind};
use anyhow::Result;
use serde::{Deserialize, Serialize};
use shellmound_core::Machine;
use shellmound_pdp11::Pdp11;
use shellmound_prime::Prime;
use std::path::Path;

pub(super) const FORMAT: Format = Format { name: "snapshot", version: 1 };

/// What the host knows of the software in a machine.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Software {
    pub system: System,
    /// A checksum of our system's symbols, which tells whether this release's fit.
    symbols: u32,
}

impl Software {
    pub fn new(system: System, machine: MachineKind) -> Self {
        let mut checksum = flate2::Crc::new();
        if system == System::Ours {
            checksum.update(shellmound_guest::symbols(machine.facts().target).as_bytes());
        }
        Self { system, symbols: checksum.sum() }
    }

    pub fn has_symbols(self, machine: MachineKind) -> bool {
        self.system == System::Ours && self.symbols == Self::new(self.system, machine).symbols
    }
}

#[derive(Serialize, Deserialize)]
struct Stored<M> {
    software: Software,
    machine: M,
}

pub struct Snapshot {
    pub software: Software,
    /// Its disks are in memory, and tied to no file.
    pub machine: Box<dyn Machine>,
}

impl From<Stored<Hardware<Pdp11, Prime>>> for Snapshot {
    fn from(Stored { software, machine }: Stored<Hardware<Pdp11, Prime>>) -> Self {
        match machine {
            Hardware::Pdp11(machine) => Self { software, machine: Box::new(machine) },
            Hardware::Prime(machine) => Self { software, machine: Box::new(machine) },
        }
    }
}

impl Snapshot {
    pub fn read(path: &Path) -> Result<Self> {
        FORMAT.read::<Stored<_>>(path).map(Self::from)
    }

    pub(super) fn unpack(bytes: &[u8]) -> Result<Self> {
        FORMAT.unpack::<Stored<_>>(bytes).map(Self::from)
    }
}

pub(super) fn pack(machine: &mut dyn Machine, software: Software) -> Result<Vec<u8>> {
    FORMAT.pack(&Stored { software, machine: Hardware::of(machine) })
}

pub fn save(path: &Path, machine: &mut dyn Machine, software: Software) -> Result<()> {
    FORMAT.write(path, &pack(machine, software)?)
}
