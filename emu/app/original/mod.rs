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
mod meter;
mod own_copy;
mod processes;

pub use job::Job;
pub use login::boot;

use crate::cli;
use crate::machines::MachineKind;
use crate::systems::{Release, System};
use anyhow::{Result, ensure};
use std::path::Path;

/// A system that the user's options agree with.
pub struct Original {
    pub system: System,
    /// Seconds since 1970.
    pub date: u32,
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
        Ok(Self { system, date: options.date.unwrap_or_else(|| today(release)) })
    }
}

/// Before the Seventh Edition no program can print a date after 1999, so those systems get today's month
/// and day in a year just before that.
fn today(release: Release) -> u32 {
    const START_OF_1999: u32 = 915_148_800;
    const FOUR_YEARS: u32 = 1461 * 86_400;
    let now = crate::guest::now();
    let excess = if release == Release::Seventh { 0 } else { now.saturating_sub(START_OF_1999 - 1) };
    now - excess.next_multiple_of(FOUR_YEARS)
}
