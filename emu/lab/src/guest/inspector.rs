//! Sees who waits at the console of this release's own system.

use crate::console::{ConsoleState, Inspector, Reader};
use crate::machines::MachineKind;
use crate::watch::kernel::{ConsoleReader, Kernel, Map};
use shellmound_core::Machine;
use std::cell::OnceCell;

pub struct OwnInspector {
    machine: MachineKind,
    /// Reading the symbols would slow every start.
    map: OnceCell<Map>,
}

impl OwnInspector {
    pub fn new(machine: MachineKind) -> Self {
        Self { machine, map: OnceCell::new() }
    }
}

impl Inspector for OwnInspector {
    fn look(&mut self, machine: &mut dyn Machine) -> ConsoleState {
        let map = self.map.get_or_init(|| Map::new(self.machine.facts().target));
        let kernel = Kernel { machine, map };
        if !kernel.has_started() {
            return ConsoleState::default();
        }
        let is_working = kernel.is_sending() || kernel.processes().iter().any(|process| !process.is_asleep);
        ConsoleState {
            reader: kernel.console_reader().map(kind_of),
            is_working,
            is_stuck: !is_working && !kernel.awaits_clock(),
            held: kernel.keys_held().into(),
        }
    }
}

/// Our programs are known by what was linked into them.
fn kind_of(reader: ConsoleReader) -> Reader {
    match reader.functions {
        _ if reader.is_raw => Reader::Raw,
        Some(functions) if functions.named("buffer_rescue").is_some() => Reader::LineEditor,
        Some(functions) if functions.named("fork").is_none() => Reader::Filter,
        None if reader.catches_hangup => Reader::Unknown(reader.pid.into()),
        _ => Reader::Shell,
    }
}
