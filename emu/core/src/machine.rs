//! The host's view of an emulated computer.

use crate::{Disk, Nanos, Probe, SerialLine};

/// Why [`Machine::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The time asked for has come. The last instruction may have run past it.
    TimeReached,
    /// The processor waits for an interrupt, and without input nothing will happen before `until`.
    ///
    /// The clock has not moved yet: the next run skips the idle time, so a host may sleep first.
    Idle { until: Nanos },
    /// The processor has halted.
    Halted,
    /// The last instruction sent a byte on this [watched](SerialLine::watch) line.
    Output { line: usize },
}

/// A computer with its devices.
///
/// It is deterministic: the same media, and the same input at the same emulated times, give the same run,
/// however the host divides that run into calls.
pub trait Machine: std::any::Any + Probe + Send {
    /// Runs until the emulated clock reaches `until`, or there is something to tell the host.
    fn run(&mut self, until: Nanos) -> Stop;

    /// Emulated time since power on.
    fn now(&self) -> Nanos;

    /// Instructions started since power on.
    fn instructions(&self) -> u64;

    /// Whether a drive is seeking or transferring, so that an idle processor is only waiting for that.
    fn is_disk_busy(&self) -> bool;

    /// A serial line, if the machine has it. Line 0 is the console.
    fn line(&mut self, number: usize) -> Option<&mut SerialLine>;

    /// The disk in a drive such as `rp0`, if there is one.
    fn disk(&mut self, drive: &str) -> Option<&mut Disk>;
}
