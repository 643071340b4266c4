//! The keys that have come from the host, on their way to the guest or the monitor.

use crate::terminal::HostInput;
use std::collections::VecDeque;
use std::io::IsTerminal;

/// The input of a console, which outlives any one machine.
pub struct Keyboard {
    /// As it was at the start: a terminal that has been closed no longer says so.
    pub is_terminal: bool,
    pub input: HostInput,
    /// Read, but not yet given to the guest or the monitor.
    pub keys: VecDeque<u8>,
    /// The guest has been given part of a line.
    pub line_is_open: bool,
}

impl Default for Keyboard {
    fn default() -> Self {
        let (input, keys) = Default::default();
        Self { is_terminal: std::io::stdin().is_terminal(), input, keys, line_is_open: false }
    }
}
