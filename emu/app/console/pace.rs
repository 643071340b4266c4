//! Ties the emulated clock to the host's.

use shellmound_core::{MILLISECOND, Machine, Nanos, Stop};
use std::time::{Duration, Instant};

/// A host that falls further behind than this, as after a suspend, does not race to catch up.
const MOST_LAG: Duration = Duration::from_millis(250);
/// Shorter waits are for a fast serial line, and not worth sleeping through.
const SHORTEST_WAIT: Nanos = MILLISECOND / 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// All idle time is skipped.
    Unpaced,
    /// Work and disk delays take no time, but a machine with nothing to do keeps the host's time.
    RealWhenIdle,
    Real,
}

pub struct Pacer {
    pace: Pace,
    /// The emulated instant that has been accounted for, and the host's instant that matches it.
    emulated: Nanos,
    host: Instant,
}

impl Pacer {
    pub fn new(pace: Pace, machine: &dyn Machine) -> Self {
        Self { pace, emulated: machine.now(), host: Instant::now() }
    }

    /// Runs the machine for about `slice` of working time, but not past `limit`. Also returns how long
    /// the host should then wait.
    pub fn run(&mut self, machine: &mut dyn Machine, slice: Nanos, limit: Nanos) -> (Stop, Duration) {
        let end = limit.min(self.emulated.max(machine.now()).saturating_add(slice));
        let (stop, reached, paced_from) = loop {
            let stop = machine.run(end);
            let now = machine.now();
            match (stop, self.pace) {
                (Stop::Idle { until }, Pace::Real | Pace::RealWhenIdle)
                    if self.is_worth_waiting(machine, until) =>
                {
                    break (stop, until.min(limit), now);
                }
                (Stop::Idle { .. }, _) => {}
                _ => break (stop, now, now),
            }
        };
        let from = if self.pace == Pace::Real { self.emulated } else { paced_from.max(self.emulated) };
        let span = Duration::from_nanos(reached.saturating_sub(from));
        let now = Instant::now();
        self.host = self.host.max(now.checked_sub(MOST_LAG).unwrap_or(now)) + span;
        self.emulated = self.emulated.max(reached);
        (stop, self.host.saturating_duration_since(now))
    }

    fn is_worth_waiting(&self, machine: &dyn Machine, until: Nanos) -> bool {
        until.saturating_sub(machine.now()) >= SHORTEST_WAIT
            && (self.pace == Pace::Real || !machine.is_disk_busy())
    }
}
