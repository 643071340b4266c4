//! Does for a PDP-11 what a person at its front panel would, as commands call for it.

use super::device::Device;
use super::fitting::line_number;
use super::host::BootHost;
use super::ini::{self, CommandScope, Progress, State, Throttle};
use super::installation::{Installation, MachineAndHost};
use super::lines::Line;
use super::recognise::Leaving;
use crate::console::{Ending, KeyMap};
use anyhow::{Context, Result};
use shellmound_core::{Machine, Nanos, Stop};
use shellmound_pdp11::Pdp11;
use std::path::Path;

/// Enough of the console's latest output to hold a few commands.
const REMEMBERED: usize = 1024;

pub struct CommandRunner {
    pub installation: Installation,
    state: State,
    /// Whether there is a command file, whose users expect a key that stops the machine.
    has_file: bool,
    /// The user has been at the prompt, and so expects to come back to it.
    has_prompted: bool,
    recent: Vec<u8>,
}

impl CommandRunner {
    pub fn new(installation: Installation) -> Self {
        Self {
            installation,
            state: State::default(),
            has_file: false,
            has_prompted: false,
            recent: Vec::new(),
        }
    }

    fn scope<'a, 'b>(&'a mut self, around: &'a mut MachineAndHost<'b>) -> CommandScope<'a, 'b> {
        CommandScope { installation: &mut self.installation, state: &mut self.state, around }
    }

    /// Follows a command file until it starts the machine. If it never does, the first medium is booted,
    /// or with none a person is asked for commands.
    pub fn begin(&mut self, file: Option<(&Path, &[String])>, around: &mut MachineAndHost) -> Result<()> {
        if let Some((path, arguments)) = file {
            self.has_file = true;
            self.state.flow.begin(path, arguments, around.host)?;
            ini::proceed(&mut self.scope(around))?;
        }
        let asks = self.has_file && self.installation.first_bootable.is_none() && around.host.has_person();
        if self.state.progress == Progress::Stopped && !asks {
            let device = self
                .installation
                .first_bootable
                .context("there is nothing to boot; attach a disk or a tape")?;
            self.installation.boot(device, false, around)?;
            self.state.progress = Progress::Running;
        }
        self.watch_lines(around.machine);
        Ok(())
    }

    /// Like [`Machine::run`], but it heeds breakpoints and the like.
    pub fn run(&mut self, machine: &mut Pdp11, until: Nanos) -> Stop {
        match self.state.progress {
            Progress::Running => self.state.stops.run(machine, until),
            _ if machine.is_halted() => Stop::Halted,
            _ => Stop::TimeReached,
        }
    }

    pub fn console(&mut self) -> &mut Line {
        self.installation.lines.line(Device::CONSOLE)
    }

    pub fn console_is_remote(&self) -> bool {
        self.installation.lines.port(Device::CONSOLE).is_some()
    }

    pub fn is_stepping(&self) -> bool {
        self.state.stops.are_armed()
    }

    pub fn throttle(&self) -> Option<Throttle> {
        self.state.throttle
    }

    /// The machine has just run, and printed `output` on its console. `keys` suit the system.
    pub fn attend(&mut self, output: &[u8], keys: KeyMap, around: &mut MachineAndHost) -> Result<()> {
        self.recent.extend(output);
        self.recent.drain(..self.recent.len().saturating_sub(REMEMBERED));
        let Installation { lines, config, .. } = &mut self.installation;
        lines.answer(|line| line_number(config, line).is_some());
        self.serve((Device::CONSOLE, 0), output, keys, around)?;
        for line in self.installation.lines.in_use() {
            let Some(number) = self.installation.line_number(line).filter(|&number| number > 0) else {
                continue;
            };
            let output = around.machine.line(number).map(|line| line.take_output()).unwrap_or_default();
            if !output.is_empty() {
                around.typists.on(number).note_output(around.machine.now());
            }
            let output = self.installation.lines.line(line).for_terminal(output);
            self.serve((line, number), &output, keys, around)?;
        }
        if self.state.progress == Progress::Running {
            if let Some(stopping) = self.state.stops.take_reason() {
                ini::heed(&mut self.scope(around), stopping)?;
            } else if around.machine.is_halted() {
                let halt = ini::Stopping::Halt { is_announced: self.has_prompted };
                ini::heed(&mut self.scope(around), halt)?;
            }
        }
        self.watch_lines(around.machine);
        Ok(())
    }

    fn serve(
        &mut self,
        line: (Device, usize),
        output: &[u8],
        keys: KeyMap,
        around: &mut MachineAndHost,
    ) -> Result<()> {
        self.installation.lines.line(line.0).add_to_log(output, around.host);
        self.installation.lines.serve(line, output, keys, around.machine, around.typists);
        output.iter().try_for_each(|&byte| ini::see(&mut self.scope(around), line.0, byte))
    }

    /// A line with an `expect` stops the machine at each character, so that the commands come at the right one.
    fn watch_lines(&mut self, machine: &mut Pdp11) {
        for line in self.installation.lines.in_use().into_iter().chain([Device::CONSOLE]) {
            let cable = self.installation.line_number(line).and_then(|number| machine.line(number));
            cable.into_iter().for_each(|cable| cable.watch(self.state.rules.watch(line)));
        }
    }

    pub fn stop_key(&self) -> Option<u8> {
        self.has_file.then_some(self.state.stop_key)
    }

    pub fn advice(&self, keys_are_raw: bool) -> String {
        let key = self.stop_key().filter(|_| !keys_are_raw).map(|key| char::from(key ^ 0x40));
        key.map(|key| format!(" Ctrl-{key} stops the machine, as in SIMH.")).unwrap_or_default()
    }

    /// The user has pressed that key.
    pub fn interrupt(&mut self, around: &mut MachineAndHost) -> Result<()> {
        ini::heed(&mut self.scope(around), ini::Stopping::Key)?;
        self.watch_lines(around.machine);
        Ok(())
    }

    pub fn knows(line: &str) -> bool {
        ini::is_command(line)
    }

    /// A command that the user has typed. Says whether it has started the machine, or asked to leave.
    pub fn obey(&mut self, line: &str, around: &mut MachineAndHost) -> Result<bool> {
        self.has_prompted |= self.state.progress == Progress::Stopped;
        let before = self.state.progress;
        ini::obey_typed(&mut self.scope(around), line)?;
        self.watch_lines(around.machine);
        let has_moved_on = self.state.progress != Progress::Stopped;
        if !has_moved_on {
            self.state.progress = before;
        }
        Ok(has_moved_on)
    }

    pub fn is_at_prompt(&self) -> bool {
        self.state.progress == Progress::Stopped
    }

    pub fn ending(&self, machine: &Pdp11, host: &dyn BootHost) -> Option<Ending> {
        match self.state.progress {
            Progress::Running => None,
            Progress::Quit(0) => Some(Ending::Left),
            Progress::Quit(status) => Some(Ending::Status(status)),
            Progress::Stopped if machine.is_halted() && !self.has_prompted => Some(Ending::Halted),
            Progress::Stopped => (!host.has_keyboard()).then_some(Ending::Left),
        }
    }

    /// Makes the images safe on the host, and warns if the guest may not have written all that it meant to.
    pub fn finish(&self, machine: &mut Pdp11, host: &dyn BootHost) -> Result<()> {
        let Installation { system, drives, has_started, .. } = &self.installation;
        let is_safe = system.leaving == Leaving::AnyTime || !has_started || self.has_just_synced();
        if !machine.is_halted() && drives.keep_changes() && !is_safe {
            let advice = system.leaving.advice();
            host.note(&format!(
                "the system may not have synced its disks, so its latest changes may be lost.{advice}"
            ));
        }
        drives.sync(machine)
    }

    /// Whether the last command to be echoed was `sync`, and a prompt has followed it.
    fn has_just_synced(&self) -> bool {
        let text = String::from_utf8_lossy(&self.recent);
        let Some((lines, prompt)) = text.rsplit_once('\n') else { return false };
        let prompt = prompt.trim();
        let mut commands = lines.lines().rev().map(str::trim).filter(|line| *line != prompt);
        !prompt.is_empty()
            && commands.next().is_some_and(|line| line.rsplit([' ', ';']).next() == Some("sync"))
    }
}
