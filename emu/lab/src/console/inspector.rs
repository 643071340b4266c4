//! What a kernel's tables show of its console, for the kernels that we know.

use shellmound_core::Machine;

/// What the end of its input would mean to the program that reads the console.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    /// It can run commands, and may drop a line that has no Return.
    Shell,
    Filter,
    /// It would drop its text, which a hangup saves.
    LineEditor,
    /// Ctrl-D is only another key to it.
    Raw,
    /// It may be any of those. The number tells one process from the next.
    Unknown(u64),
}

#[derive(Default)]
pub struct ConsoleState {
    pub reader: Option<Reader>,
    /// Some process can run, or the console is still printing.
    pub is_working: bool,
    /// Nothing but a key could make anything happen.
    pub is_stuck: bool,
    /// How many keys the terminal's driver has taken that no program has read.
    pub held: usize,
}

/// Reads the tables of a kernel that we know.
pub trait Inspector {
    fn look(&mut self, machine: &mut dyn Machine) -> ConsoleState;

    /// How many more keys the terminal's driver can take without losing any.
    fn room(&mut self, _: &mut dyn Machine) -> usize {
        usize::MAX
    }
}
