//! The monitor's commands that use host files. Each returns what to tell the user.

use crate::copying::guest_name;
use crate::host::{self, Output, Replaces};
use crate::saved::save_snapshot;
use anyhow::{Context, Result, ensure};
use shellmound_lab::account::HOME;
use shellmound_lab::attached::Medium;
use shellmound_lab::boot::Session;
use shellmound_lab::console::SystemKind;
use shellmound_lab::guest::courier::{self, Fetched};
use shellmound_lab::guest::home;
use shellmound_lab::machines::Hardware;
use shellmound_lab::text;
use std::path::Path;

fn require_our_system(session: &Session) -> Result<()> {
    ensure!(
        session.software.system == SystemKind::Ours,
        "files can be copied only to and from our own system"
    );
    Ok(())
}

/// A `target` that ends with a slash is a directory. A relative one starts from the home directory.
pub fn put(session: &mut Session, file: &Path, target: Option<&str>) -> Result<String> {
    require_our_system(session)?;
    let metadata = file.metadata().with_context(|| file.display().to_string())?;
    ensure!(metadata.is_file(), "{}: only an ordinary file can be copied", file.display());
    let target = target.unwrap_or_default();
    let path = if target.starts_with('/') { target.to_owned() } else { format!("{HOME}/{target}") };
    let (directory, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let name = if name.is_empty() { String::from_utf8_lossy(guest_name(file)?) } else { name.into() };
    let text = session.text_form.for_guest(&host::read_limited(file, home::KEPT_BLOCKS)?);
    let (account, bytes) =
        (text::account(file.display(), &text).map(|said| said + "\n").unwrap_or_default(), text.bytes);
    courier::put(&mut *session.machine, directory, &name, host::permissions(&metadata), &bytes)?;
    Ok(format!("{account}{directory}{name}: {} bytes", bytes.len()))
}

/// A directory is listed. No host file is ever replaced.
pub fn get(session: &mut Session, path: &str, file: Option<&str>) -> Result<String> {
    require_our_system(session)?;
    let (permissions, bytes) = match courier::get(&mut *session.machine, HOME, path)? {
        Fetched::File { permissions, bytes } => (permissions, bytes),
        Fetched::Directory(names) => return Ok(names.join("  ").replace(char::is_control, "?")),
    };
    let bytes = session.text_form.for_host(&bytes).unwrap_or(bytes);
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

pub fn attach(session: &mut Session, drive: &str, path: &Path, scratch: bool) -> Result<String> {
    let Medium { disk, lock } = host::open_medium(path, scratch)?;
    Hardware::of(&mut *session.machine).attach(drive, disk)?;
    let fate = if lock.is_some() { "is changed in place" } else { "will not be changed" };
    session.keep_drive(drive, lock);
    Ok(format!("{} is in {drive}, and {fate}.", path.display()))
}

pub fn save(session: &mut Session, path: &Path) -> Result<String> {
    save_snapshot(path, &mut *session.machine, session.software)?;
    Ok(format!("The machine and its disks are saved in {}.", path.display()))
}
