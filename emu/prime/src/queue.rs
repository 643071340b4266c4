//! Queue control blocks, which the queue instructions and the AMLC share.

use crate::pointer::{FAULT, Pointer, SEGMENT};

/// Where the two ends lie in a control block.
pub const TOP: u16 = 0;
pub const BOTTOM: u16 = 1;

/// A ring of `mask + 1` words. `top` is the first entry and `bottom` the first free slot.
pub struct Queue {
    pub top: u16,
    pub bottom: u16,
    segment: u16,
    mask: u16,
}

impl Queue {
    pub fn from_words([top, bottom, segment, mask]: [u16; 4]) -> Self {
        Self { top, bottom, segment, mask }
    }

    pub fn is_empty(&self) -> bool {
        self.top == self.bottom
    }

    pub fn count(&self) -> u16 {
        self.bottom.wrapping_sub(self.top) & self.mask
    }

    pub fn is_virtual(&self) -> bool {
        self.segment & FAULT != 0
    }

    /// The slot `step` places round the ring from `slot`.
    pub fn step(&self, slot: u16, step: i16) -> u16 {
        slot & !self.mask | slot.wrapping_add_signed(step) & self.mask
    }

    pub fn address(&self, slot: u16) -> Pointer {
        Pointer::new(self.segment & SEGMENT, slot)
    }
}
