//! Holds the user's options to what an original system can do.

use crate::clock::{Clock, Date};
use crate::machines::MachineKind;
use crate::systems::Release;
use anyhow::{Result, ensure};

/// The system's clock, if the machine and the shell that were asked for are its own.
pub fn clock_for(
    release: Release,
    machine: Option<MachineKind>,
    shell: Option<&str>,
    date: Date,
) -> Result<Clock> {
    let own = release.shell();
    ensure!(machine != Some(MachineKind::Prime), "{release} runs only on the PDP-11");
    if let Some(shell) = shell {
        ensure!(
            shell == own,
            "the shell of {release} is `{own}`, not `{shell}`; --tools lends its programs to our other shells"
        );
    }
    Ok(Clock::new(date, Some(release)))
}
