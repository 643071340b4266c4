//! Files' modes and names, where hosts differ.

use std::ffi::OsString;
use std::fs::{File, Metadata};

pub use system::{host_name, permissions, set_permissions};

#[cfg(unix)]
mod system {
    use super::{File, Metadata, OsString};
    use std::os::unix::{ffi::OsStringExt, fs::PermissionsExt};

    pub fn permissions(metadata: &Metadata) -> u16 {
        metadata.permissions().mode() as u16 & 0o7777
    }

    pub fn set_permissions(file: &File, permissions: u16) -> std::io::Result<()> {
        file.set_permissions(PermissionsExt::from_mode(u32::from(permissions) & 0o777))
    }

    pub fn host_name(name: Vec<u8>) -> OsString {
        OsString::from_vec(name)
    }
}

/// Without modes to go by, everything may be run.
#[cfg(not(unix))]
mod system {
    use super::{File, Metadata, OsString};

    pub fn permissions(_: &Metadata) -> u16 {
        0o755
    }

    pub fn set_permissions(_: &File, _: u16) -> std::io::Result<()> {
        Ok(())
    }

    pub fn host_name(name: Vec<u8>) -> OsString {
        String::from_utf8_lossy(&name).into_owned().into()
    }
}
