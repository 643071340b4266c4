//! A machine's console, joined to a person or to a script.

pub mod input;
pub mod interactive;
mod pace;
pub mod script;
mod terminal;

pub use pace::Pace;
pub use terminal::Signals;

use anyhow::{Context, Result};
use shellmound_core::{Machine, SerialLine};
use std::io::Write;
use std::path::Path;

/// Whose system is booted, which decides how its console is treated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum System {
    Ours,
    /// A period system sends parity bits and fill characters, which a modern terminal would show.
    Attached,
}

pub struct Console<'a> {
    pub machine: &'a mut dyn Machine,
    pub system: System,
    pub pace: Pace,
    pub paper: &'a Path,
    pub signals: Signals,
}

/// Why the host stopped driving the console.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Halted,
    /// The user or the script has finished, and the machine is still running.
    Left,
    ScriptFailed,
    Signal(u8),
}

impl Console<'_> {
    fn line(&mut self) -> Result<&mut SerialLine> {
        self.machine.line(0).context("the machine has no console")
    }

    /// Copies what the guest has printed to standard output, and returns it.
    fn show_output(&mut self) -> Result<Vec<u8>> {
        crate::guest::printer::collect(self.machine, self.paper)?;
        let mut bytes = self.line()?.take_output();
        if self.system == System::Attached {
            bytes.iter_mut().for_each(|byte| *byte &= 0x7f);
            bytes.retain(|byte| !matches!(byte, 0 | 0x7f));
        }
        show(&bytes)?;
        Ok(bytes)
    }
}

fn show(bytes: &[u8]) -> Result<()> {
    let mut output = std::io::stdout();
    output.write_all(bytes).and_then(|()| output.flush()).context("cannot write to the terminal")
}
