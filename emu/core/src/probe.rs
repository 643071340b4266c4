//! Looking into a machine without its guest being able to tell.

use crate::{Nanos, Stop};

/// What tracing and profiling need of a machine.
///
/// An address here is virtual, with its space in the high half. That is the segment on the Prime. On the
/// PDP-11 it is twice the processor mode, plus one for data space.
pub trait Probe {
    /// Does one instruction, one interrupt, or one idle stretch that ends by `until`.
    ///
    /// The guest runs exactly as under [`run`](crate::Machine::run). [`Stop::TimeReached`] means only that
    /// there is nothing else to tell.
    fn advance(&mut self, until: Nanos) -> Stop;

    /// The address of the next instruction.
    fn program_counter(&self) -> u32;

    /// The register in which a function gets its first argument and leaves its result: R0, or A.
    fn accumulator(&self) -> u16;

    /// The word of memory at an address, if one is mapped there.
    fn peek(&self, address: u32) -> Option<u16>;
}
