//! What the program tells the user besides its output.

use shellmound_lab::notes::Notes;
use std::io::Write;

/// The same as [`note`], for the library to call.
pub const NOTES: Notes<'static> = &|text| note(text);

/// Tells the user something on standard error. Unlike `eprintln!`, it survives a closed terminal.
pub fn note(message: impl std::fmt::Display) {
    writeln!(std::io::stderr(), "shellmound: {message}").ok();
}
