//! A machine's console, joined to a person or to a script.

mod finish;
pub mod input;
pub mod interactive;
pub mod lookout;
mod own_lookout;
mod pace;
mod prompt;
pub mod script;
pub mod terminal;

pub use own_lookout::OwnLookout;
pub use pace::Pace;
pub use terminal::Signals;

use crate::attached::Operator;
use crate::guest::printer;
use crate::machines::take_other_output;
use crate::monitor::Monitor;
use crate::saved::recording::Recorder;
use anyhow::{Context, Result};
use input::Keyboard;
use lookout::{Lookout, Sight};
use pace::Pacer;
use serde::{Deserialize, Serialize};
use shellmound_core::{Machine, Nanos, SerialLine, Stop};
use std::io::Write;
use std::path::Path;
use std::time::Duration;

const SAVE_ATTEMPTS: u32 = 120;

/// Whose system is booted, which decides how its console is treated.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum System {
    #[serde(rename = "Ours")]
    Ours,
    /// A period system sends parity bits and fill characters, which a modern terminal would show.
    #[serde(rename = "Attached")]
    Attached,
}

impl System {
    pub fn for_terminal(self, mut output: Vec<u8>) -> Vec<u8> {
        if self == Self::Attached {
            output.iter_mut().for_each(|byte| *byte &= 0x7f);
            output.retain(|byte| !matches!(byte, 0 | 0x7f));
        }
        output
    }
}

/// Keeps a host file up to date with a disk that the machine has in memory.
pub trait Keeper {
    /// Writes what the guest has synced. After a failure it can be tried again.
    fn save(&mut self, machine: &mut dyn Machine) -> Result<()>;

    /// The user is leaving.
    fn save_last(&mut self, machine: &mut dyn Machine) -> Result<()> {
        self.save(machine)
    }
}

pub struct Console<'a> {
    pub machine: &'a mut dyn Machine,
    pub system: System,
    pub pace: Pace,
    pub home: Option<&'a mut Box<dyn Keeper>>,
    pub operator: Option<&'a mut Operator>,
    pub lookout: Option<&'a mut Box<dyn Lookout>>,
    pub paper: &'a Path,
    pub signals: &'a Signals,
    pub keyboard: &'a mut Keyboard,
    pub monitor: &'a mut Monitor,
    pub recorder: Option<&'a mut Recorder>,
}

/// Why the host stopped driving the console.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Halted,
    /// The user or the script has finished, and the machine is still running.
    Left,
    ScriptFailed,
    Signal(u8),
}

impl Console<'_> {
    fn line(&mut self) -> Result<&mut SerialLine> {
        self.machine.line(0).context("the machine has no console")
    }

    fn sight(&mut self) -> Sight {
        self.lookout.as_mut().map(|lookout| lookout.look(self.machine)).unwrap_or_default()
    }

    fn type_key(&mut self, key: u8) -> Result<()> {
        self.keyboard.line_is_open = !matches!(key, b'\r' | b'\n' | prompt::CTRL_C | prompt::CTRL_D);
        self.line().map(|line| line.send(&[key]))
    }

    fn run(&mut self, pacer: &mut Pacer, slice: Nanos, limit: Nanos) -> Result<(Stop, Duration)> {
        // A halted machine runs again only if the operator has worked its front panel.
        if pacer.has_halted && self.operator.is_some() {
            self.record_change()?;
        }
        self.recorder.iter_mut().for_each(|recorder| recorder.before_run(self.machine));
        let outcome = pacer.run(self.machine, slice, limit);
        self.recorder.iter_mut().for_each(|recorder| recorder.after_run(self.machine));
        Ok(outcome)
    }

    fn record_change(&mut self) -> Result<()> {
        self.recorder
            .iter_mut()
            .try_for_each(|recorder| recorder.begin_part(self.machine, self.monitor.software))
    }

    /// With a person there to make room on the host, the machine waits rather than lose their work.
    fn save_home(&mut self) -> Result<()> {
        let Some(home) = &mut self.home else { return Ok(()) };
        let mut saved = home.save(self.machine);
        if let (Err(error), true) = (&saved, self.keyboard.is_terminal) {
            crate::note(format_args!(
                "{error:#}\r\nTrying again for {SAVE_ATTEMPTS} seconds; the file is as it last was.\r"
            ));
            for _ in 0..SAVE_ATTEMPTS {
                if saved.is_err() && self.signals.caught().is_none() {
                    std::thread::sleep(Duration::from_secs(1));
                    saved = home.save(self.machine);
                }
            }
        }
        saved
    }

    /// Copies what the guest has printed to standard output, and returns it. The guest syncs before it
    /// prompts and we save before we show, so whatever was written before a prompt is safe.
    fn show_output(&mut self) -> Result<Vec<u8>> {
        self.save_home()?;
        let bytes = self.system.for_terminal(self.line()?.take_output());
        self.recorder.iter_mut().for_each(|recorder| recorder.printed(self.machine.now(), &bytes));
        show(&bytes)?;
        match &mut self.operator {
            Some(operator) => operator.attend(self.machine, &bytes)?,
            None => {
                if self.system == System::Ours {
                    printer::collect(self.machine, self.paper)?;
                }
                printer::add_to(self.paper, &take_other_output(self.machine))?
            }
        }
        Ok(bytes)
    }
}

pub fn show(bytes: &[u8]) -> Result<()> {
    let mut output = std::io::stdout();
    output.write_all(bytes).and_then(|()| output.flush()).context("cannot write to the terminal")
}
