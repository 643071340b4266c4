//! Keeps the host's terminal as it was found, however the program ends.

use anyhow::{Context, Result};
use signal_hook::consts::TERM_SIGNALS;
use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// While this lives, every key goes to the guest. Dropping it, in a panic too, restores the terminal.
pub struct RawMode(bool);

impl RawMode {
    pub fn enter() -> Result<Self> {
        let is_terminal = std::io::stdin().is_terminal();
        if is_terminal {
            crossterm::terminal::enable_raw_mode().context("cannot set up the terminal")?;
        }
        Ok(Self(is_terminal))
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        if self.0 {
            crossterm::terminal::disable_raw_mode().ok();
        }
    }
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
