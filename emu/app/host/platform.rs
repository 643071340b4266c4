//! Files' modes, dates and names, where hosts differ.

use std::ffi::OsString;
use std::fs::{File, Metadata};
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

pub use system::{
    has_other_names, host_name, identity, open_to_describe, permissions, set_permissions, take_owner,
    usual_file,
};

/// The host's date, in seconds since 1970.
pub fn now() -> u32 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs() as u32)
}

/// In seconds since 1970, within the guest's signed 32 bits.
pub fn modified(metadata: &Metadata) -> u32 {
    let since = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    since.map_or(0, |time| time.as_secs().min(i32::MAX as u64) as u32)
}

#[cfg(unix)]
mod system {
    use super::{File, Metadata, OsString, Path};
    use std::os::unix::ffi::OsStringExt;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    pub fn permissions(metadata: &Metadata) -> u16 {
        metadata.permissions().mode() as u16 & 0o7777
    }

    pub fn set_permissions(file: &File, permissions: u16) -> std::io::Result<()> {
        file.set_permissions(PermissionsExt::from_mode(u32::from(permissions) & 0o777))
    }

    /// A temporary file with the mode that the user's umask gives to new files.
    pub fn usual_file<'a>() -> tempfile::Builder<'a, 'a> {
        let mut builder = tempfile::Builder::new();
        builder.permissions(PermissionsExt::from_mode(0o666));
        builder
    }

    /// Only the super-user can, and only the super-user needs to.
    pub fn take_owner(file: &File, of: &Metadata) {
        std::os::unix::fs::fchown(file, Some(of.uid()), Some(of.gid())).ok();
    }

    pub fn has_other_names(metadata: &Metadata) -> bool {
        metadata.nlink() > 1
    }

    /// The same for all the names of one file.
    pub fn identity(path: &Path) -> Option<OsString> {
        path.metadata().ok().map(|found| format!("{} {}", found.dev(), found.ino()).into())
    }

    pub fn open_to_describe(path: &Path) -> std::io::Result<File> {
        File::open(path)
    }

    pub fn host_name(name: Vec<u8>) -> OsString {
        OsString::from_vec(name)
    }
}

/// Without modes to go by, everything may be run.
#[cfg(windows)]
mod system {
    use super::{File, Metadata, OsString, Path};
    use std::os::windows::fs::OpenOptionsExt;

    pub fn permissions(_: &Metadata) -> u16 {
        0o755
    }

    pub fn set_permissions(_: &File, _: u16) -> std::io::Result<()> {
        Ok(())
    }

    pub fn usual_file<'a>() -> tempfile::Builder<'a, 'a> {
        tempfile::Builder::new()
    }

    pub fn take_owner(_: &File, _: &Metadata) {}

    pub fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub fn identity(path: &Path) -> Option<OsString> {
        path.canonicalize().ok().map(Into::into)
    }

    /// It may be a directory.
    pub fn open_to_describe(path: &Path) -> std::io::Result<File> {
        const FILE_WRITE_ATTRIBUTES: u32 = 0x100;
        const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000;
        File::options().access_mode(FILE_WRITE_ATTRIBUTES).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path)
    }

    pub fn host_name(name: Vec<u8>) -> OsString {
        String::from_utf8_lossy(&name).into_owned().into()
    }
}
