//! Holds the user's options to what an original system can do.

use crate::clock::{Clock, Date};
use crate::machines::MachineKind;
use crate::systems::Identity;
use anyhow::{Result, ensure};

/// The system's clock, if the machine and the shell that were asked for are its own.
pub fn clock_for(
    system: Identity,
    machine: Option<MachineKind>,
    shell: Option<&str>,
    date: Date,
) -> Result<Clock> {
    let (own, title) =
        (system.shell(), if system.machine() == MachineKind::Prime { "Prime" } else { "PDP-11" });
    ensure!(machine.is_none_or(|machine| machine == system.machine()), "{system} runs only on the {title}");
    if let Some(shell) = shell {
        let hint = if system == Identity::Subsystem {
            ""
        } else {
            "; --tools lends its programs to our other shells"
        };
        ensure!(shell == own, "the shell of {system} is `{own}`, not `{shell}`{hint}");
    }
    Ok(Clock::new(date, Some(system)))
}
