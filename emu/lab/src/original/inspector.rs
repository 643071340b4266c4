//! Sees whether an original system waits at its console.

use super::kernel::Kernel;
use super::processes::Processes;
use crate::console::{ConsoleState, Inspector, Reader, WorkMeter, unread};
use crate::machines::Hardware;
use anyhow::Result;
use shellmound_core::{MILLISECOND, Machine};
use shellmound_pdp11::Pdp11;

/// The driver throws away all that it holds when that comes to 256 keys.
const MOST_AHEAD: usize = 120;

pub struct OriginalInspector {
    processes: Processes,
    /// The console's queue. It starts with a count of its keys, and readers sleep on its address.
    queue: u16,
    meter: WorkMeter,
    is_working: bool,
}

impl OriginalInspector {
    pub fn new(kernel: &Kernel, processes: Processes, machine: &Pdp11) -> Result<Self> {
        let queue = kernel.address("_kl11").or_else(|_| kernel.address("_kl_tty"))?;
        Ok(Self { processes, queue, meter: WorkMeter::new(machine), is_working: false })
    }

    fn held(&self, machine: &mut Pdp11) -> usize {
        machine.examine(self.queue.into()).unwrap_or_default().into()
    }
}

impl Inspector for OriginalInspector {
    fn look(&mut self, machine: &mut dyn Machine) -> ConsoleState {
        self.is_working = self.meter.shows_work(machine, 50 * MILLISECOND).unwrap_or(self.is_working);
        let Hardware::Pdp11(machine) = Hardware::of(machine) else { return ConsoleState::default() };
        let made = self.processes.made(machine);
        let reader = self.processes.first_sleeper(machine, self.queue);
        ConsoleState {
            reader: reader.map(|slot| Reader::Unknown(made << 16 | slot as u64)),
            is_working: self.is_working,
            is_stuck: false,
            held: self.held(machine),
        }
    }

    /// A reader of a long line takes none of it until its end has come.
    fn room(&mut self, machine: &mut dyn Machine) -> usize {
        let Hardware::Pdp11(machine) = Hardware::of(machine) else { return usize::MAX };
        let room = MOST_AHEAD.saturating_sub(self.held(machine));
        room.max(self.processes.sleepers(machine, self.queue)).saturating_sub(unread(machine))
    }
}
