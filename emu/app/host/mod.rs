//! The host's files, its clock and its standard error.
//!
//! Every file that shellmound writes goes through here, or through [`Image`] if it is a disk. So the same rules
//! hold for all: a link is followed, a pipe or a device is written to and never replaced, a file appears whole
//! or not at all, and neither an input nor a disk is lost to an output. docs/files.md has them.

mod guard;
mod image;
mod input;
mod medium;
mod notes;
mod output;
mod paper;
mod platform;

pub use guard::{is_same_file, note_input, note_swept_input};
pub use image::Image;
pub use input::{read_limited, read_small, read_unnoted, read_unpacked, salvage_unpacked, take_limited};
pub use medium::{medium_exists, open_medium};
pub use notes::{NOTES, note};
pub use output::{Output, Replaces, check, describe_as, hold_to_append, resolved, write};
pub use paper::Paper;
pub use platform::{host_name, modified, now, permissions};
