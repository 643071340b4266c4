//! The line printer: a serial line whose paper is a host file.

use crate::host;
use anyhow::{Context, Result};
use shellmound_core::Machine;
use std::path::Path;

/// The last of the serial lines, except on a class's machine.
pub const PRINTER_LINE: usize = 4;

/// Adds what has been printed to the paper. The file is made only when there is something to put in it.
pub fn collect(machine: &mut dyn Machine, paper: &Path) -> Result<()> {
    let printed = machine.line(PRINTER_LINE).map(|line| line.take_output()).unwrap_or_default();
    add_to(paper, &printed)
}

pub fn add_to(paper: &Path, printed: &[u8]) -> Result<()> {
    if printed.is_empty() { Ok(()) } else { host::append(paper, printed).context("the printer's paper") }
}
