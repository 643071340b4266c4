//! `shellmound disk`.

use crate::cli::DiskCommand;
use crate::guest::{Setup, transfer};
use crate::machines::MachineKind;
use anyhow::{Context, Result};
use shellmound_core::Records;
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
    let facts = machine.facts();
    let mut disk = Setup::new(Some(machine), None, None)?.login_disk()?.in_records(facts.records);
    let record_bytes = |records: Records| {
        disk.size().div_ceil(records.data_bytes) * (records.header_bytes + records.data_bytes)
    };
    let mut pack = vec![0; facts.records.map_or(disk.size(), record_bytes) as usize];
    disk.drive_read(0, &mut pack).ok().context("the system disk cannot be read")?;
    file.as_file_mut().write_all(&pack)?;
    file.as_file().set_len(facts.pack_bytes)?;
    transfer::set_permissions(file.as_file(), 0o644)?;
    Ok(file.persist(path).map(drop).map_err(|failure| failure.error)?)
}
