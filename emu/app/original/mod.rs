//! Runs an original Unix with no dialogue: its own kernel, shell and commands, and our launcher for `init`.
//!
//! The host does what an operator would have done. It makes one large file system of the system's files,
//! loads the kernel, and patches that to find its disk. docs/systems.md has the whole account.

mod drives;
mod fittings;
mod input;
mod job;
mod kernel;
mod launcher;
mod login;
mod lookout;
mod meter;
mod own_copy;
mod processes;

pub use job::Job;
pub use login::boot;

use crate::cli;
use crate::machines::MachineKind;
use crate::systems::System;
use anyhow::{Result, ensure};
use std::path::Path;

/// A system that the user's options agree with.
pub struct Original {
    pub system: System,
    /// Seconds since 1970.
    pub date: u32,
    /// How far that has been put back from the host's date.
    pub lag: u32,
}

impl Original {
    pub fn load(source: &Path, machine: Option<MachineKind>, options: &cli::Guest) -> Result<Self> {
        let system = System::load(source)?;
        let (release, own) = (system.release, system.release.shell());
        ensure!(machine != Some(MachineKind::Prime), "{release} runs only on the PDP-11");
        if let Some(shell) = &options.shell {
            ensure!(
                shell == own,
                "the shell of {release} is `{own}`, not `{shell}`; --tools lends its programs to our other shells"
            );
        }
        let (date, lag) = crate::guest::clock(options.date, Some(release));
        Ok(Self { system, date, lag })
    }
}
