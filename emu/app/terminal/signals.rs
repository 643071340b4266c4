//! Catches the host's signals.

use anyhow::Result;
use signal_hook::consts::TERM_SIGNALS;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Turns the signals that would end the program into a request to leave in good order.
///
/// One that was ignored at the start, as by `nohup`, stays ignored.
#[derive(Clone)]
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
pub fn is_ignored(signal: i32) -> bool {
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
