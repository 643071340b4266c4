//! All that a command can reach.

use super::flow::{Command, Flow};
use super::rules::Rules;
use super::stops::Stops;
use super::variables::Variables;
use crate::attached::installation::{Installation, MachineAndHost};
use anyhow::Result;
use shellmound_core::{MICROSECOND, Nanos};
use std::num::NonZeroU64;

/// SIMH counts delays in instructions.
pub const INSTRUCTION_TIME: Nanos = MICROSECOND;
const CTRL_E: u8 = 0x05;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// Commands are obeyed. When there are none left, the user is asked for more.
    Stopped,
    Running,
    /// With this exit status.
    Quit(u8),
}

/// How much the host is to be spared.
#[derive(Clone, Copy)]
pub enum Throttle {
    InstructionsASecond(NonZeroU64),
    /// Of the host's time.
    Percent(NonZeroU64),
}

/// What earlier commands have left for later ones.
pub struct State {
    pub flow: Flow,
    pub variables: Variables,
    pub stops: Stops,
    pub rules: Rules,
    pub progress: Progress,
    pub throttle: Option<Throttle>,
    pub stop_key: u8,
    /// For a `send` that gives none of its own.
    pub send_after: Option<Nanos>,
    pub send_delay: Nanos,
    /// The one being obeyed.
    pub command: Command,
}

impl Default for State {
    fn default() -> Self {
        let (flow, variables, stops, rules, throttle, send_after, send_delay) = Default::default();
        let (progress, stop_key) = (Progress::Stopped, CTRL_E);
        let command = Command { text: String::new(), place: String::new() };
        Self { flow, variables, stops, rules, progress, throttle, stop_key, send_after, send_delay, command }
    }
}

pub struct CommandScope<'a, 'b> {
    pub state: &'a mut State,
    pub installation: &'a mut Installation,
    pub around: &'a mut MachineAndHost<'b>,
}

impl CommandScope<'_, '_> {
    /// Tells the user something about the command that is being obeyed.
    pub fn note(&self, text: &str) {
        self.around.host.note(&format!("{}: {text}", self.state.command.place));
    }

    pub fn show(&mut self, text: &[u8]) -> Result<()> {
        let console = self.installation.lines.line(crate::attached::device::Device::CONSOLE);
        console.add_to_log(text, self.around.host);
        self.around.host.echo(text)
    }

    pub fn say(&mut self, line: &str) -> Result<()> {
        self.show(format!("{line}\r\n").as_bytes())
    }

    pub fn locate(&self, name: &str) -> Result<std::path::PathBuf> {
        self.state.flow.locate(name, self.around.host)
    }

    pub fn variable(&self, name: &str) -> Option<String> {
        self.state.variables.get(name, self.around.host)
    }
}
