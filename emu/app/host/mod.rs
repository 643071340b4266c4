//! The host's files. Every one that shellmound writes goes through here, or through [`Image`] if it is a disk.
//!
//! So the same rules hold for all: a link is followed, a pipe or a device is written to and never replaced, a
//! file appears whole or not at all, and neither an input nor a disk is lost to an output. docs/files.md has them.

mod guard;
mod image;
mod output;
mod platform;

pub use guard::{is_same_file, note_input, note_swept_input};
pub use image::{Changes, Image, lock};
pub use output::{Output, Replaces, append, check, describe_as, hold_to_append, resolved, write};
pub use platform::{host_name, modified, permissions};
