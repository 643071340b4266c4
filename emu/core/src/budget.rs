//! The time that a processor's fast path may use before it looks at the clock again.

use crate::{Clock, Nanos};

/// That leaves room for a little over a millisecond.
const COUNT_BITS: u32 = 11;

/// The time left to a chain of instructions, above their count, so that one subtraction updates both.
#[derive(Clone, Copy)]
pub struct Budget(i32);

/// Some instructions and their fixed time, in the form of a [`Budget`]. Too much stays more than any budget.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cost(i32);

/// A chain's start.
pub struct Allowance {
    pub budget: Budget,
    started: Nanos,
}

impl Cost {
    pub const NONE: Self = Self(0);

    /// Of one instruction.
    pub fn of(time: Nanos) -> Self {
        Self(i32::try_from(time << COUNT_BITS).unwrap_or(i32::MAX) - 1)
    }
}

impl std::ops::Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Budget {
    #[inline(always)]
    pub fn is_spent(self) -> bool {
        self.0 < 0
    }

    #[inline(always)]
    pub fn pay(self, cost: Cost) -> Self {
        Self(self.0 - cost.0)
    }

    #[inline(always)]
    pub fn refund(self, cost: Cost) -> Self {
        Self(self.0 + cost.0)
    }

    /// For time that an instruction takes beyond its cost.
    #[inline(always)]
    pub fn delay(self, time: Nanos) -> Self {
        Self(self.0 - ((time as i32) << COUNT_BITS))
    }
}

impl Allowance {
    /// It lasts until the deadline, or for `most`, in which fewer than 2,048 instructions must fit.
    #[inline]
    pub fn new<E: PartialEq>(clock: &Clock<E>, most: Nanos) -> Self {
        // One nanosecond short, so that reaching the deadline makes it negative.
        let time = clock.until_deadline().clamp(1, most) as i32 - 1;
        Self { budget: Budget(time << COUNT_BITS), started: clock.now() }
    }

    /// Puts the chain's time on the clock, which already has its delays, and counts its instructions.
    #[inline]
    pub fn settle<E: PartialEq>(self, left: Budget, clock: &mut Clock<E>) -> u64 {
        let time = ((self.budget.0 >> COUNT_BITS) - (left.0 >> COUNT_BITS)) as Nanos;
        clock.advance(self.started + time - clock.now());
        left.0 as u64 % (1 << COUNT_BITS)
    }
}
