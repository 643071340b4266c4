//! Keeps the host's terminal as it was found, however the program ends.

use anyhow::{Context, Result};
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use signal_hook::consts::TERM_SIGNALS;
use std::io::IsTerminal;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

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
    use signal_hook::consts::{SIGCONT, SIGTSTP};
    static IS_FOLLOWED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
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

/// Turns the signals that would end the program into a request to leave in good order.
///
/// One that was ignored at the start, as by `nohup`, stays ignored.
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    pub fn catch() -> Result<Self> {
        #[cfg(unix)]
        let others = {
            use signal_hook::consts::{SIGALRM, SIGHUP, SIGUSR1, SIGUSR2};
            [SIGHUP, SIGALRM, SIGUSR1, SIGUSR2]
        };
        #[cfg(not(unix))]
        let others = [];
        let caught = Arc::new(AtomicUsize::new(0));
        for &signal in TERM_SIGNALS.iter().chain(&others).filter(|&&signal| !is_ignored(signal)) {
            signal_hook::flag::register_usize(signal, caught.clone(), signal as usize)?;
        }
        Ok(Self(caught))
    }

    pub fn caught(&self) -> Option<u8> {
        Some(self.0.load(Ordering::Relaxed) as u8).filter(|&signal| signal != 0)
    }
}

/// No crate offers this question safely.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: i32) -> bool {
    false
}
