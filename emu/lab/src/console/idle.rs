//! Tells when a guest has done all that was typed, by looking at it from outside.

use super::inspector::{ConsoleState, Inspector, Reader};
use crate::machines::Hardware;
use shellmound_core::{MILLISECOND, Machine, Nanos, Probe, SECOND, Stop};

/// A key may be between the line and its reader, so what is seen once must still hold this much later.
const CONFIRMATION: Nanos = 15 * MILLISECOND;
/// How long jobs in the background may go on once the console is being read.
const BACKGROUND_TIME: Nanos = 60 * SECOND;
/// No machine here works more slowly, and no idle system's clock takes as much.
const WORKING_INSTRUCTIONS_A_SECOND: u64 = 100_000;
/// A system that works for so long without a word is taken to be in an idle loop that we do not know.
const LONGEST_SILENCE: Nanos = 600 * SECOND;

/// How a guest has come to rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    Reading(Reader),
    Idle,
    /// It does nothing, and we cannot read its tables to see whether it waits for a key.
    Quiet,
    /// It has printed nothing for [`LONGEST_SILENCE`], and may or may not be working.
    Silent,
}

/// Follows a guest until it rests.
pub struct IdleDetector {
    /// How long it must do nothing to count as idle, if its tables cannot tell.
    patience: Option<Nanos>,
    meter: WorkMeter,
    last_work: Nanos,
    last_output: Nanos,
    seen: Option<(Rest, Nanos)>,
}

impl IdleDetector {
    pub fn new(machine: &dyn Machine, patience: Option<Nanos>) -> Self {
        let now = machine.now();
        Self { patience, meter: WorkMeter::new(machine), last_work: now, last_output: now, seen: None }
    }

    /// Whether it has at least done nothing lately, for one who cannot wait until that is sure.
    pub fn is_hushed(&self, now: Nanos) -> bool {
        now > self.last_work + SECOND
    }

    /// The machine has just run, and `has_printed` in that time.
    pub fn check(
        &mut self,
        machine: &mut dyn Machine,
        state: &ConsoleState,
        has_printed: bool,
    ) -> Option<Rest> {
        let now = machine.now();
        let rest = match state.reader {
            Some(reader) => (unread(machine) == 0).then_some(Rest::Reading(reader)),
            None => state.is_stuck.then_some(Rest::Idle),
        };
        self.seen = rest.map(|rest| self.seen.filter(|seen| seen.0 == rest).unwrap_or((rest, now)));
        if let Some((rest, since)) = self.seen {
            let wait = if state.is_working || has_printed { BACKGROUND_TIME } else { CONFIRMATION };
            return (now >= since + wait).then_some(rest);
        }
        let patience = self.patience?;
        if has_printed {
            self.last_output = now;
        }
        if self.meter.shows_work(machine, SECOND) == Some(true) || has_printed {
            self.last_work = now;
        }
        if now > self.last_work + patience {
            return Some(Rest::Idle);
        }
        (now > self.last_output + patience + LONGEST_SILENCE).then_some(Rest::Silent)
    }
}

/// Runs the machine, with nobody attending, for at most `time`.
pub fn await_rest(inspector: &mut dyn Inspector, machine: &mut dyn Machine, time: Nanos) {
    let (mut detector, deadline) = (IdleDetector::new(machine, None), machine.now() + time);
    while machine.now() < deadline && machine.run(machine.now() + CONFIRMATION) != Stop::Halted {
        let state = inspector.look(machine);
        if detector.check(machine, &state, false).is_some() {
            return;
        }
    }
}

/// How many keys are still on the console's line.
pub fn unread(machine: &mut dyn Machine) -> usize {
    machine.line(0).map_or(0, |line| line.unread_input())
}

/// Tells work from idling in any system, by how much its processor and disks do.
pub struct WorkMeter {
    since: Nanos,
    instructions: u64,
    place: u32,
    disk_was_free: bool,
}

impl WorkMeter {
    pub fn new(machine: &dyn Machine) -> Self {
        Self {
            since: machine.now(),
            instructions: machine.instructions(),
            place: machine.program_counter(),
            disk_was_free: false,
        }
    }

    /// Gives a verdict once in each `span`.
    pub fn shows_work(&mut self, machine: &mut dyn Machine, span: Nanos) -> Option<bool> {
        self.disk_was_free |= !machine.is_disk_busy();
        let time = machine.now() - self.since;
        if time < span {
            return None;
        }
        let last = std::mem::replace(self, Self::new(machine));
        let computes = self.instructions - last.instructions
            > WORKING_INSTRUCTIONS_A_SECOND * (time / MILLISECOND) / 1000;
        Some(!last.disk_was_free || computes && !is_polling(machine, last.place))
    }
}

/// A Prime has no instruction that waits, and idles in a loop of one.
fn is_polling(machine: &mut dyn Machine, last_place: u32) -> bool {
    match Hardware::of(machine) {
        Hardware::Pdp11(machine) => !machine.is_disk_busy() && machine.is_polling(),
        Hardware::Prime(machine) => machine.program_counter() == last_place,
    }
}
