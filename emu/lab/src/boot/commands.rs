//! What a session offers when its machine takes SIMH's commands.

use super::session::Session;
use crate::attached::{BootHost, CommandRunner, Throttle};
use anyhow::Result;

impl Session {
    /// The key that stops the machine, while a command file is being followed.
    pub fn stop_key(&self) -> Option<u8> {
        self.runner()?.stop_key().filter(|_| !self.keys_are_raw)
    }

    /// The user has pressed that key, so the file goes on.
    pub fn interrupt(&mut self, host: &mut dyn BootHost) -> Result<()> {
        self.with_runner(host, CommandRunner::interrupt)
    }

    /// Whether the machine stands still until the user gives a command.
    pub fn is_at_prompt(&self) -> bool {
        self.ending().is_none() && self.runner().is_some_and(CommandRunner::is_at_prompt)
    }

    /// Whether this is one of SIMH's commands, and the machine is one that takes those.
    pub fn takes(&self, command: &str) -> bool {
        self.runner().is_some() && CommandRunner::knows(command)
    }

    /// Says whether the command has started the machine, or asked to leave.
    pub fn obey(&mut self, command: &str, host: &mut dyn BootHost) -> Result<bool> {
        self.with_runner(host, |runner, around| runner.obey(command, around))
    }

    pub fn throttle(&self) -> Option<Throttle> {
        self.runner()?.throttle()
    }

    /// Whether any line is offered by telnet.
    pub fn has_visitors(&self) -> bool {
        self.runner().is_some_and(|runner| runner.installation.lines.are_offered())
    }

    pub fn console_is_remote(&self) -> bool {
        self.runner().is_some_and(CommandRunner::console_is_remote)
    }
}
