//! Fits a host file's name to the guest's directories.

use crate::notes::Notes;
use shellmound_tools::fs::NAME_BYTES;
use std::fmt::Display;

/// The guest's kernel cuts a name in the same way, so a file that spells it in full still finds it.
pub fn cut(name: &[u8]) -> &[u8] {
    &name[..name.len().min(NAME_BYTES)]
}

/// Says so if it has to be cut. `title` is what the user calls the file.
pub fn fitted<'a>(name: &'a [u8], title: impl Display, notes: Notes) -> &'a [u8] {
    if name.len() > NAME_BYTES {
        let short = String::from_utf8_lossy(cut(name));
        notes(&format!("{title} is `{short}` in the guest, whose names have {NAME_BYTES} characters"));
    }
    cut(name)
}
