//! What an original kernel is doing, read from its memory as from the front panel.

use super::kernel::Kernel;
use crate::systems::Release;
use anyhow::{Result, bail, ensure};
use shellmound_core::{Machine, Stop};
use shellmound_pdp11::Pdp11;

pub struct Processes {
    /// For each slot of the process table, the address of the event that it sleeps on.
    waits: Vec<u32>,
    newest_number: u32,
    panic_message: u32,
    /// Numbers start again after this many.
    numbers: u16,
    last_seen: u16,
    made: u64,
}

impl Processes {
    pub fn new(kernel: &Kernel, release: Release) -> Result<Self> {
        let (slot_bytes, wait_offset, numbers) = match release {
            Release::Fourth | Release::Fifth => (20, 16, 32_768),
            Release::Sixth => (22, 18, 32_768),
            Release::Workbench => (28, 20, 32_768),
            Release::Seventh => (28, 20, 30_000),
        };
        let (table, slots) = (u32::from(kernel.address("_proc")?), kernel.size_of("_proc")? / slot_bytes);
        Ok(Self {
            waits: (0..slots).map(|slot| table + u32::from(slot * slot_bytes) + wait_offset).collect(),
            newest_number: kernel.address("_mpid")?.into(),
            panic_message: kernel.address("_panicstr")?.into(),
            numbers,
            last_seen: 0,
            made: 0,
        })
    }

    /// The event that the process in a slot sleeps on.
    pub fn awaited_by(&self, machine: &mut Pdp11, slot: usize) -> Option<u16> {
        machine.examine(*self.waits.get(slot)?).filter(|&event| event != 0)
    }

    pub fn sleepers(&self, machine: &mut Pdp11, event: u16) -> usize {
        self.waits.iter().filter(|&&wait| machine.examine(wait) == Some(event)).count()
    }

    pub fn first_sleeper(&self, machine: &mut Pdp11, event: u16) -> Option<usize> {
        self.waits.iter().position(|&wait| machine.examine(wait) == Some(event))
    }

    /// How many have been made since power on. It must be asked before their numbers have gone right round.
    pub fn made(&mut self, machine: &mut Pdp11) -> u64 {
        let newest = machine.examine(self.newest_number).unwrap_or_default();
        let step = i64::from(newest) - i64::from(std::mem::replace(&mut self.last_seen, newest));
        self.made += step.rem_euclid(self.numbers.into()) as u64;
        self.made
    }

    /// The machine has just come to this stop.
    pub fn ensure_running(&self, machine: &mut Pdp11, stop: Stop) -> Result<()> {
        // A panic's message is printed first.
        if !matches!(stop, Stop::Output { .. })
            && let Some(why) = self.panic(machine)
        {
            bail!("the original kernel stopped with `panic: {why}`");
        }
        ensure!(stop != Stop::Halted, "the original kernel halted the machine");
        Ok(())
    }

    /// Why the kernel has given up, if it has.
    fn panic(&self, machine: &mut Pdp11) -> Option<String> {
        let start = u32::from(machine.examine(self.panic_message).filter(|&address| address != 0)?);
        let bytes =
            (start..start + 40).map_while(|at| Some(machine.examine(at)?.to_le_bytes()[at as usize % 2]));
        Some(bytes.take_while(|&byte| byte != 0).collect::<Vec<_>>().escape_ascii().to_string())
    }
}

/// Whether the machine, which has just come to this stop, has nothing to do.
pub fn is_at_rest(machine: &Pdp11, stop: Stop) -> bool {
    matches!(stop, Stop::Idle { .. }) && !machine.is_disk_busy()
}
