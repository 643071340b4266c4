//! Breakpoints, and the other things that stop a machine after a number of instructions.

use super::flow::Command;
use crate::attached::panel::PC;
use shellmound_core::{MILLISECOND, Machine, Nanos, Probe, Stop};
use shellmound_pdp11::Pdp11;
use std::collections::BTreeMap;

/// In a [`Probe`]'s address.
const DATA_SPACE: u32 = 1 << 16;
/// A waiting machine is looked at this often, so that the host can keep its pace.
const WAITING_TIME: Nanos = 4 * MILLISECOND;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Virtual(u32),
    Physical(u32),
    /// A word of data, at a virtual address, that stops the machine when it is changed.
    Changed(u32),
}

#[derive(Clone)]
pub struct Breakpoint {
    /// It stops the machine from this arrival on.
    pub count: u64,
    pub actions: Vec<Command>,
    /// What a word that is watched held last, and where it then was.
    pub seen: Option<(u32, u16)>,
}

/// Why the machine has stopped.
pub enum Stopping {
    Halt { is_announced: bool },
    Key,
    Breakpoint(Vec<Command>),
    Step,
    Expected(Vec<Command>),
}

#[derive(Default)]
pub struct Stops {
    pub breakpoints: BTreeMap<Place, Breakpoint>,
    /// The count of instructions at which a `step` ends.
    pub step_end: Option<u64>,
    /// The time at which an `expect` that has matched takes effect, with its commands.
    pub delayed: Option<(Nanos, Vec<Command>)>,
    /// The arrival that has been counted already: the instructions before it, and its address.
    counted: Option<(u64, u16)>,
    reason: Option<Stopping>,
}

impl Stops {
    pub fn are_armed(&self) -> bool {
        !self.breakpoints.is_empty() || self.step_end.is_some()
    }

    pub fn take_reason(&mut self) -> Option<Stopping> {
        self.reason.take()
    }

    pub fn run(&mut self, machine: &mut Pdp11, until: Nanos) -> Stop {
        let until = self.delayed.as_ref().map_or(until, |(time, _)| until.min(*time));
        let stop = if self.are_armed() { self.step_until(machine, until) } else { machine.run(until) };
        if self.reason.is_none() {
            let due = self.delayed.take_if(|(time, _)| *time <= machine.now());
            self.reason = due.map(|(_, actions)| Stopping::Expected(actions));
        }
        if self.reason.is_some() && stop != Stop::Halted { Stop::TimeReached } else { stop }
    }

    fn step_until(&mut self, machine: &mut Pdp11, until: Nanos) -> Stop {
        loop {
            self.reason = self.reason.take().or_else(|| self.look(machine));
            if self.reason.is_some() || machine.now() >= until {
                return Stop::TimeReached;
            }
            match machine.advance(until.min(machine.now() + WAITING_TIME)) {
                Stop::TimeReached if !machine.is_waiting() => {}
                Stop::TimeReached | Stop::Idle { .. } => {
                    return Stop::Idle { until: machine.now() + WAITING_TIME };
                }
                stop => return stop,
            }
        }
    }

    fn look(&mut self, machine: &Pdp11) -> Option<Stopping> {
        let arrival @ (instructions, address) = (machine.instructions(), machine.registers()[PC]);
        if self.step_end.is_some_and(|end| instructions >= end) {
            return Some(Stopping::Step);
        }
        if machine.is_waiting() || self.counted.replace(arrival) == Some(arrival) {
            return None;
        }
        let here = machine.program_counter();
        let is_reached = |(place, breakpoint): &mut (&Place, &mut Breakpoint)| match **place {
            Place::Virtual(wanted) => wanted == u32::from(address),
            Place::Physical(wanted) => machine.translate(here) == Some(wanted),
            Place::Changed(wanted) => {
                let datum = here & !0xffff | DATA_SPACE | wanted & 0xffff;
                let now = machine.translate(datum).zip(machine.peek(datum));
                let before = std::mem::replace(&mut breakpoint.seen, now);
                before.zip(now).is_some_and(|(before, now)| before.0 == now.0 && before.1 != now.1)
            }
        };
        let (_, breakpoint) =
            self.breakpoints.iter_mut().find_map(|mut each| is_reached(&mut each).then_some(each))?;
        breakpoint.count = breakpoint.count.saturating_sub(1);
        (breakpoint.count == 0).then(|| Stopping::Breakpoint(breakpoint.actions.clone()))
    }
}
