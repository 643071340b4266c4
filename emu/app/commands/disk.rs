//! `shellmound disk`.

use crate::cli::DiskCommand;
use crate::guest::transfer;
use crate::machines::MachineKind;
use anyhow::{Context, Result};
use std::io::Write;
use std::path::Path;

pub fn disk(command: &DiskCommand) -> Result<u8> {
    match command {
        DiskCommand::Export { machine, file } => {
            export(*machine, file).with_context(|| file.display().to_string())?
        }
    }
    Ok(0)
}

/// The file has the whole pack's length, though the host need not store its empty end.
fn export(machine: MachineKind, path: &Path) -> Result<()> {
    anyhow::ensure!(path.is_file() || !path.exists(), "this is not an ordinary file");
    let mut file = transfer::temporary_beside(path)?;
    file.as_file_mut().write_all(shellmound_guest::system_disk(machine.target()))?;
    file.as_file().set_len(machine.pack_bytes())?;
    transfer::set_permissions(file.as_file(), 0o644)?;
    Ok(file.persist(path).map(drop).map_err(|failure| failure.error)?)
}
