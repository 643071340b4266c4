//! The line printer: a serial line whose paper is a host file.

use anyhow::{Context, Result};
use shellmound_core::Machine;
use std::io::Write;
use std::path::Path;

/// The last of the serial lines, except on a class's machine.
pub const PRINTER_LINE: usize = 4;

/// Adds what has been printed to the paper. The file is made only when there is something to put in it.
pub fn collect(machine: &mut dyn Machine, paper: &Path) -> Result<()> {
    let printed = machine.line(PRINTER_LINE).map(|line| line.take_output()).unwrap_or_default();
    add_to(paper, &printed)
}

pub fn add_to(paper: &Path, printed: &[u8]) -> Result<()> {
    if printed.is_empty() {
        return Ok(());
    }
    let written = std::fs::File::options()
        .append(true)
        .create(true)
        .open(paper)
        .and_then(|mut file| file.write_all(printed));
    written.with_context(|| format!("the printer's paper, {}", paper.display()))
}
