//! Carries out a plan's steps, as halts and the console's output call for them.

use super::drives::Drives;
use super::host::BootHost;
use super::loader::LONGEST_TAPE;
use super::panel::{deposit, go, load, set_register};
use super::plan::{Command, Plan, Step};
use super::recognise::Leaving;
use super::replies::Replies;
use anyhow::{Context, Result, ensure};
use shellmound_core::Machine;
use shellmound_pdp11::Pdp11;
use std::collections::VecDeque;

pub struct PlanRunner {
    steps: VecDeque<Step>,
    drives: Drives,
    replies: Replies,
    leaving: Leaving,
    has_started: bool,
    /// A command file has said so.
    pub has_quit: bool,
}

impl PlanRunner {
    pub fn new(plan: Plan, leaving: Leaving, scratch: bool) -> Self {
        Self {
            steps: plan.steps.into(),
            drives: Drives::new(plan.opened, scratch),
            replies: Replies::default(),
            leaving,
            has_started: false,
            has_quit: false,
        }
    }

    /// The machine has just run, and printed `output` on its console.
    pub fn attend(&mut self, machine: &mut Pdp11, output: &[u8], host: &mut dyn BootHost) -> Result<()> {
        for &byte in output {
            if let Some(steps) = self.replies.see(byte) {
                steps.into_iter().rev().for_each(|step| self.steps.push_front(step));
                self.proceed(machine, host)?;
            }
        }
        if machine.is_halted() {
            self.proceed(machine, host)?;
        }
        self.replies.type_what_is_due(machine.now(), machine.line(0).context("the machine has no console")?);
        Ok(())
    }

    /// Makes the images safe on the host, and warns if the guest may not have written all that it meant to.
    pub fn finish(&self, machine: &mut Pdp11, host: &dyn BootHost) -> Result<()> {
        let is_safe = self.leaving == Leaving::AnyTime || self.replies.has_just_synced();
        if !machine.is_halted() && self.drives.keep_changes() && !is_safe {
            let advice = self.leaving.advice();
            host.note(&format!(
                "the system may not have synced its disks, so its latest changes may be lost.{advice}"
            ));
        }
        self.drives.sync(machine)
    }

    /// Takes steps until there is something to wait for: a halt, or some expected output.
    pub fn proceed(&mut self, machine: &mut Pdp11, host: &mut dyn BootHost) -> Result<()> {
        while !self.has_quit
            && let Some(step) = self.steps.pop_front()
        {
            let done = self.perform(&step.command, machine, host);
            done.map_err(|error| step.place.iter().fold(error, |error, place| error.context(place.clone())))?;
            self.has_started |= step.starts_machine();
            if self.must_wait_after(&step) {
                break;
            }
        }
        Ok(())
    }

    /// SIMH wants `expect` before the command that starts the machine. A dialogue after it is followed too.
    fn must_wait_after(&self, step: &Step) -> bool {
        let next = self.steps.front().map(|step| &step.command);
        let dialogue_follows = matches!(next, Some(Command::Expect(_) | Command::Send { .. }));
        match step.command {
            Command::Expect(_) => self.has_started && !self.steps.iter().any(Step::starts_machine),
            _ => step.starts_machine() && !(dialogue_follows && self.replies.rules.is_empty()),
        }
    }

    fn perform(&mut self, command: &Command, machine: &mut Pdp11, host: &mut dyn BootHost) -> Result<()> {
        match command {
            Command::Attach(attachment) => self.drives.attach(attachment, machine, host)?,
            Command::Detach(device) => self.drives.detach(*device, machine, host)?,
            Command::WriteLock(device, is_locked) => self.drives.set_write_lock(*device, *is_locked, machine),
            Command::Deposit(target, value) => deposit(target, *value, machine)?,
            Command::Load(path) => host
                .open(path, true)
                .and_then(|mut tape| load(&tape.head(LONGEST_TAPE)?, machine))
                .with_context(|| path.display().to_string())?,
            Command::Reset => machine.reset(),
            Command::Boot(device) => {
                let (rom, address) =
                    device.bootstrap().with_context(|| format!("{device} cannot be booted"))?;
                machine.set_rom(rom)?;
                ensure!(self.drives.has(*device), "nothing is attached to {device}");
                set_register(machine, 0, device.unit.into());
                go(machine, Some(address), true);
            }
            Command::Go { address, resets } => go(machine, *address, *resets),
            Command::Expect(rule) => self.replies.rules.push(rule.clone()),
            Command::Send { text, delay } => {
                self.replies.type_at(machine.now().saturating_add(*delay), text.clone())
            }
            Command::Echo(text) => host.echo(text)?,
            Command::Quit => self.has_quit = true,
        }
        Ok(())
    }
}
