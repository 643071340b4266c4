//! The serial lines that `init` knows, and the one order that it takes on them.

use shellmound_core::{Machine, SECOND, Stop};

/// The line on which `init` reports on a job, and is told to shut down.
pub const INIT_LINE: usize = 3;
/// The last of the serial lines, except on a class's machine.
pub const PRINTER_LINE: usize = 4;

/// What the guest's line printer has printed since this was last asked.
pub fn take_printed(machine: &mut dyn Machine) -> Vec<u8> {
    machine.line(PRINTER_LINE).map(|line| line.take_output()).unwrap_or_default()
}

/// Asks `init`, by a BREAK on its line, to hang up, stop everything and sync. Says whether the machine then halted.
pub fn shut_down(machine: &mut dyn Machine) -> bool {
    machine.line(INIT_LINE).into_iter().for_each(|line| line.send_break());
    run_to_halt(machine)
}

pub fn run_to_halt(machine: &mut dyn Machine) -> bool {
    let deadline = machine.now() + 60 * SECOND;
    while machine.now() < deadline {
        if machine.run(deadline) == Stop::Halted {
            return true;
        }
    }
    false
}
