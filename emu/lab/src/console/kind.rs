//! Whose system has the console, and how a visit to it ends.

use serde::{Deserialize, Serialize};
use std::num::NonZeroU32;

/// Period systems lose or reorder characters that come faster than their hardware could bring them.
pub const PERIOD_BAUD: NonZeroU32 = NonZeroU32::new(9600).unwrap();

/// Whose system is booted, which decides how its console is treated.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum SystemKind {
    #[serde(rename = "Ours")]
    Ours,
    /// A period system sends parity bits and fill characters, which a modern terminal would show.
    #[serde(rename = "Attached")]
    Attached,
}

impl SystemKind {
    pub fn for_terminal(self, mut output: Vec<u8>) -> Vec<u8> {
        if self == Self::Attached {
            output.iter_mut().for_each(|byte| *byte &= 0x7f);
            output.retain(|byte| !matches!(byte, 0 | 0x7f));
        }
        output
    }
}

/// Why the host stopped driving the console.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Halted,
    /// The user or the script has finished, and the machine is still running.
    Left,
    ScriptFailed,
    Signal(u8),
    /// A command file has ended with this exit status.
    Status(u8),
}
