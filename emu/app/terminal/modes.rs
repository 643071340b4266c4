//! Keeps the host's terminal as it was found, however the program ends.

use anyhow::{Context, Result};
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How to put the terminal in the state that a command needs, and back.
#[derive(Clone, Copy)]
pub struct Modes {
    pub enter: fn() -> std::io::Result<()>,
    pub leave: fn() -> std::io::Result<()>,
}

static IN_FORCE: Mutex<Option<Modes>> = Mutex::new(None);

fn in_force() -> MutexGuard<'static, Option<Modes>> {
    IN_FORCE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The modes hold while this lives, except while the program is stopped. Dropping it, in a panic too,
/// restores the terminal.
pub struct Held(());

impl Modes {
    pub fn hold(self) -> Result<Held> {
        #[cfg(unix)]
        follow_job_control()?;
        let held = Held(());
        let entered = (in_force().insert(self).enter)();
        entered.context("cannot set up the terminal").map(|()| held)
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        in_force().take().and_then(|modes| (modes.leave)().ok());
    }
}

/// Every key goes to the guest.
pub fn raw_mode() -> Result<Option<Held>> {
    let raw = Modes { enter: enable_raw_mode, leave: disable_raw_mode };
    std::io::stdin().is_terminal().then(|| raw.hold()).transpose()
}

/// Gives the terminal back at a stop, and takes it again afterwards, whatever a shell has done to it.
#[cfg(unix)]
fn follow_job_control() -> Result<()> {
    use super::signals::is_ignored;
    use signal_hook::consts::{SIGCONT, SIGTSTP};
    use std::sync::atomic::{AtomicBool, Ordering};
    static IS_FOLLOWED: AtomicBool = AtomicBool::new(false);
    if IS_FOLLOWED.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    let wanted = [SIGTSTP, SIGCONT].into_iter().filter(|&signal| signal == SIGCONT || !is_ignored(signal));
    let mut signals = signal_hook::iterator::Signals::new(wanted)?;
    std::thread::spawn(move || {
        let mut is_given_back = false;
        for signal in signals.forever() {
            let modes = in_force();
            // SIGSTOP gives no warning, and modes that are thought to hold would not be set again.
            if !std::mem::replace(&mut is_given_back, signal == SIGTSTP) {
                modes.and_then(|modes| (modes.leave)().ok());
            }
            if signal == SIGTSTP {
                signal_hook::low_level::emulate_default_handler(signal).ok();
            } else {
                modes.and_then(|modes| (modes.enter)().ok());
            }
        }
    });
    Ok(())
}
