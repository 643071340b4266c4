//! Ties the emulated clock to the host's.

use shellmound_core::{MILLISECOND, Machine, Nanos, Stop};
use shellmound_lab::attached::Throttle;
use shellmound_lab::boot::Session;
use std::collections::BTreeSet;
use std::time::{Duration, Instant};

/// A host that falls further behind than this, as after a suspend, does not race to catch up.
const MOST_LAG: Duration = Duration::from_millis(250);
/// Shorter waits are for a fast serial line, and not worth sleeping through.
const SHORTEST_WAIT: Nanos = MILLISECOND / 4;
/// Work this short between two waits, such as a clock tick's, takes its real time, or `sleep` would end early.
const BRIEF_WORK: Nanos = 5 * MILLISECOND;
/// For each instruction a second that a throttle allows. It makes a slice take some 20 ms of the host's time.
const THROTTLED_SLICE: Nanos = 20;
const LONGEST_REST: Nanos = 100 * MILLISECOND;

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
    breakpoints: BTreeSet<u32>,
    rested_at: Nanos,
    /// Why the last run ended.
    pub is_at_breakpoint: bool,
    pub has_halted: bool,
}

impl Pacer {
    pub fn new(pace: Pace, machine: &dyn Machine) -> Self {
        Self {
            pace,
            emulated: machine.now(),
            host: Instant::now(),
            breakpoints: BTreeSet::new(),
            rested_at: machine.now(),
            is_at_breakpoint: false,
            has_halted: false,
        }
    }

    /// A machine that is stepped never says that it is idle, so it is held to its real pace instead.
    pub fn stopping_at(self, breakpoints: &BTreeSet<u32>) -> Self {
        let pace = if breakpoints.is_empty() { self.pace } else { Pace::Real };
        Self { pace, breakpoints: breakpoints.clone(), ..self }
    }

    fn run_to_breakpoint(&mut self, machine: &mut dyn Machine, end: Nanos) -> Stop {
        loop {
            let before = (machine.program_counter(), machine.instructions());
            let stop = machine.advance(end);
            let after = (machine.program_counter(), machine.instructions());
            self.is_at_breakpoint = after != before && self.breakpoints.contains(&after.0);
            if stop == Stop::Halted {
                return stop;
            } else if self.is_at_breakpoint || machine.now() >= end {
                return Stop::TimeReached;
            }
        }
    }

    /// Runs the machine for about `slice` of working time, but not past `limit`. Also returns how long
    /// the host should then wait.
    pub fn run(&mut self, session: &mut Session, slice: Nanos, limit: Nanos) -> (Stop, Duration) {
        let Some(throttle) = session.throttle().filter(|_| self.pace != Pace::Unpaced) else {
            return self.run_freely(session, slice, limit);
        };
        let (start, instructions) = (Instant::now(), session.machine.instructions());
        let slice = match throttle {
            Throttle::InstructionsASecond(rate) => slice.min(rate.get().saturating_mul(THROTTLED_SLICE)),
            Throttle::Percent(_) => slice,
        };
        let (stop, wait) = self.run_freely(session, slice, limit);
        let done = session.machine.instructions() - instructions;
        let due = match throttle {
            Throttle::InstructionsASecond(rate) => Duration::from_secs_f64(done as f64 / rate.get() as f64),
            Throttle::Percent(percent) => start.elapsed().mul_f64(100.0 / percent.get() as f64),
        };
        (stop, wait.max(due.saturating_sub(start.elapsed())))
    }

    fn run_freely(&mut self, session: &mut Session, slice: Nanos, limit: Nanos) -> (Stop, Duration) {
        let pace =
            if self.pace == Pace::RealWhenIdle && session.is_typing() { Pace::Unpaced } else { self.pace };
        let end = limit.min(self.emulated.max(session.machine.now()).saturating_add(slice));
        let (stop, reached, paced_from) = loop {
            let stop = if self.breakpoints.is_empty() {
                session.run(end)
            } else {
                self.run_to_breakpoint(&mut *session.machine, end)
            };
            let (machine, now) = (&*session.machine, session.machine.now());
            match (stop, pace) {
                (Stop::Idle { until }, Pace::Real | Pace::RealWhenIdle)
                    if self.is_worth_waiting(machine, until) =>
                {
                    break (stop, until.min(limit), now);
                }
                (Stop::Idle { .. }, _) => {}
                _ => break (stop, now, now),
            }
        };
        self.has_halted = stop == Stop::Halted;
        let was_brief = reached > paced_from && paced_from < self.emulated + BRIEF_WORK;
        let from =
            if self.pace == Pace::Real || was_brief { self.emulated } else { paced_from.max(self.emulated) };
        let span = Duration::from_nanos(reached.saturating_sub(from));
        let now = Instant::now();
        self.host = self.host.max(now.checked_sub(MOST_LAG).unwrap_or(now)) + span;
        self.emulated = self.emulated.max(reached);
        (stop, self.host.saturating_duration_since(now))
    }

    /// How long the host may sleep because the guest is only polling, which then goes at its real pace.
    pub fn rest(&mut self, now: Nanos, is_only_polling: bool) -> Duration {
        let span = now.saturating_sub(std::mem::replace(&mut self.rested_at, now));
        Duration::from_nanos(if is_only_polling { span.min(LONGEST_REST) } else { 0 })
    }

    fn is_worth_waiting(&self, machine: &dyn Machine, until: Nanos) -> bool {
        until.saturating_sub(machine.now()) >= SHORTEST_WAIT
            && (self.pace == Pace::Real || !machine.is_disk_busy())
    }
}
