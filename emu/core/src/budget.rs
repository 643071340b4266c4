//! The time that a processor's fast path may use before it looks at the clock again.

use crate::{Clock, Nanos};

const COUNT_BITS: u32 = 16;

/// The time left to a chain of instructions, above their count, so that one subtraction updates both.
#[derive(Clone, Copy)]
pub struct Budget(i64);

/// Some instructions and their fixed time, in the form of a [`Budget`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cost(i64);

/// A chain's start.
pub struct Allowance {
    pub budget: Budget,
    started: Nanos,
}

impl Cost {
    pub const NONE: Self = Self(0);

    /// Of one instruction.
    pub fn of(time: Nanos) -> Self {
        Self(((time as i64) << COUNT_BITS) - 1)
    }
}

impl std::ops::Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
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
        Self(self.0 - ((time as i64) << COUNT_BITS))
    }
}

impl Allowance {
    /// It lasts until the deadline, or for `most`, in which fewer than 65,536 instructions must fit.
    #[inline]
    pub fn new<E: PartialEq>(clock: &Clock<E>, most: Nanos) -> Self {
        // One nanosecond short, so that reaching the deadline makes it negative.
        let time = clock.until_deadline().clamp(1, most) as i64 - 1;
        Self { budget: Budget(time << COUNT_BITS), started: clock.now() }
    }

    /// Puts the chain's time on the clock, which already has its delays, and counts its instructions.
    #[inline]
    pub fn settle<E: PartialEq>(self, left: Budget, clock: &mut Clock<E>) -> u64 {
        let time = ((self.budget.0 >> COUNT_BITS) - (left.0 >> COUNT_BITS)) as Nanos;
        clock.advance(self.started + time - clock.now());
        u64::from(left.0 as u16)
    }
}
