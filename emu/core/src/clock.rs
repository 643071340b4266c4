//! Emulated time, and the events that wait on it.

use crate::stored::{LATEST, below};
use serde::{Deserialize, Serialize};

/// Emulated nanoseconds: a span, or an instant counted from power on.
pub type Nanos = u64;

pub const MICROSECOND: Nanos = 1_000;
pub const MILLISECOND: Nanos = 1_000_000;
pub const SECOND: Nanos = 1_000_000_000;
/// Later than any instant that a machine reaches.
pub const NEVER: Nanos = Nanos::MAX;

/// A machine's clock and its queue of events of type `E`.
///
/// Between instructions a processor asks only [`Clock::deadline_reached`]. Events, the end of the host's
/// run and anything else that needs attention all work by bringing that one deadline forward.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Clock<E> {
    #[serde(rename = "now", deserialize_with = "below::<LATEST, _, _>")]
    now: Nanos,
    #[serde(rename = "deadline")]
    deadline: Nanos,
    /// Latest first. Events of one instant come out in the order in which they were scheduled.
    #[serde(rename = "queue")]
    queue: Vec<(Nanos, E)>,
}

impl<E> Default for Clock<E> {
    fn default() -> Self {
        Self { now: 0, deadline: 0, queue: Vec::new() }
    }
}

impl<E: PartialEq> Clock<E> {
    #[inline(always)]
    pub fn now(&self) -> Nanos {
        self.now
    }

    #[inline(always)]
    pub fn advance(&mut self, span: Nanos) {
        self.now += span;
    }

    #[inline(always)]
    pub fn deadline_reached(&self) -> bool {
        self.now >= self.deadline
    }

    pub fn until_deadline(&self) -> Nanos {
        self.deadline.saturating_sub(self.now)
    }

    /// Sets the deadline to the next event, or to `limit` if that is sooner.
    pub fn set_deadline(&mut self, limit: Nanos) {
        self.deadline = limit.min(self.next_event());
    }

    /// Makes the deadline pass at the end of this instruction.
    pub fn expire_deadline(&mut self) {
        self.deadline = 0;
    }

    /// Schedules `event` for the instant `at`, in place of any equal event.
    pub fn schedule(&mut self, event: E, at: Nanos) {
        self.cancel(&event);
        let place = self.queue.partition_point(|(time, _)| *time > at);
        self.queue.insert(place, (at, event));
        self.deadline = self.deadline.min(at);
    }

    /// Schedules `event` for `delay` from now, in place of any equal event.
    pub fn schedule_in(&mut self, event: E, delay: Nanos) {
        self.schedule(event, self.now.saturating_add(delay));
    }

    pub fn cancel(&mut self, event: &E) {
        self.queue.retain(|(_, queued)| queued != event);
    }

    pub fn is_scheduled(&self, event: &E) -> bool {
        self.queue.iter().any(|(_, queued)| queued == event)
    }

    pub fn events(&self) -> impl Iterator<Item = &E> {
        self.queue.iter().map(|(_, event)| event)
    }

    /// Whether a restored queue is short, in order, and not long overdue.
    pub fn is_sound(&self) -> bool {
        self.queue.len() <= 256
            && self.queue.is_sorted_by(|later, earlier| later.0 >= earlier.0)
            && self.queue.iter().all(|&(time, _)| self.is_recent(time) && time < LATEST)
    }

    /// A device that counts on from an instant long past would take for ever to catch up.
    pub fn is_recent(&self, instant: Nanos) -> bool {
        self.now.saturating_sub(instant) <= SECOND
    }

    /// When the next event is due, or [`NEVER`].
    pub fn next_event(&self) -> Nanos {
        self.queue.last().map_or(NEVER, |(time, _)| *time)
    }

    /// Removes the earliest event whose time has come.
    pub fn pop_due(&mut self) -> Option<E> {
        self.queue.pop_if(|(time, _)| *time <= self.now).map(|(_, event)| event)
    }
}
