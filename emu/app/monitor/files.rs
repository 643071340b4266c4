//! Copies single files between the host and our running system.

use crate::console::System;
use crate::guest::courier::{self, Fetched};
use crate::guest::{HOME, copy_in, home, text};
use crate::host::{Output, Replaces};
use crate::saved::snapshot::Software;
use anyhow::{Context, Result, ensure};
use shellmound_core::Machine;
use std::path::Path;

fn require_our_system(software: Software) -> Result<()> {
    ensure!(software.system == System::Ours, "files can be copied only to and from our own system");
    Ok(())
}

/// A `target` that ends with a slash is a directory. A relative one starts from the home directory.
pub fn put(
    machine: &mut dyn Machine,
    software: Software,
    file: &Path,
    target: Option<&str>,
) -> Result<String> {
    require_our_system(software)?;
    let metadata = file.metadata().with_context(|| file.display().to_string())?;
    ensure!(metadata.is_file(), "{}: only an ordinary file can be copied", file.display());
    let target = target.unwrap_or_default();
    let path = if target.starts_with('/') { target.to_owned() } else { format!("{HOME}/{target}") };
    let (directory, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let name =
        if name.is_empty() { String::from_utf8_lossy(copy_in::guest_name(file)?) } else { name.into() };
    let text = text::mend_data(&copy_in::read_limited(file, home::KEPT_BLOCKS)?);
    let (account, bytes) =
        (text::account(file.display(), &text).map(|said| said + "\n").unwrap_or_default(), text.bytes);
    courier::put(machine, directory, &name, crate::host::permissions(&metadata), &bytes)?;
    Ok(format!("{account}{directory}{name}: {} bytes", bytes.len()))
}

/// A directory is listed. No host file is ever replaced.
pub fn get(machine: &mut dyn Machine, software: Software, path: &str, file: Option<&str>) -> Result<String> {
    require_our_system(software)?;
    let (permissions, bytes) = match courier::get(machine, HOME, path)? {
        Fetched::File { permissions, bytes } => (permissions, bytes),
        Fetched::Directory(names) => return Ok(names.join("  ").replace(char::is_control, "?")),
    };
    let file = file.or(path.rsplit('/').next()).unwrap_or(path);
    ensure!(Path::new(file).symlink_metadata().is_err(), "{file} exists on the host; give another name");
    Output {
        bytes: &bytes,
        permissions: Some(permissions),
        replaces: Replaces::Nothing,
        ..Output::default()
    }
    .write(Path::new(file))?;
    Ok(format!("{file}: {} bytes", bytes.len()))
}
