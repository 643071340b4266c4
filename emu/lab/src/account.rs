//! The user `guest`, who has the same number and home directory on our system and on the originals.

use shellmound_tools::fs::Attributes;

pub const HOME: &str = "/usr/guest";
/// Both the user and the group.
pub const GUEST_ID: u16 = 100;
/// How many files a home disk has room for.
pub const USUAL_FILES: u16 = 2_000;
/// PWB's shell would otherwise keep the super-user out of the working directory and /usr/bin.
pub(crate) const ROOT_SEARCH_PATH: &[u8] = b":/bin:/usr/bin:/etc\n";

/// Those of a directory or a program that `guest` made at `time`.
pub fn owned_by_guest(time: u32) -> Attributes {
    Attributes { permissions: 0o755, user: GUEST_ID, group: GUEST_ID, time }
}

pub fn owned_by_root(time: u32) -> Attributes {
    Attributes { user: 0, group: 0, ..owned_by_guest(time) }
}

/// Enough for this many files, for one more made from each, and for the usual few.
pub(crate) fn inodes_for(files: usize) -> u16 {
    (2 * files + usize::from(USUAL_FILES)).min(60_000) as u16
}
