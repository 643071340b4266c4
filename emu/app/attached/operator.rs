//! Does what the machine room's operator did: mounts media, works the front panel and tends the printer.

use super::loader::{self, LONGEST_TAPE};
use super::media::Medium;
use super::plan::{Attachment, Command, Device, Plan, Step, Target};
use super::replies::Replies;
use super::systems::{Keys, Known, Leaving};
use super::terminals::{self, Terminals};
use crate::cli::Boot;
use crate::console::Ending;
use crate::machines::check_drives;
use anyhow::{Context, Result, ensure};
use shellmound_core::{MILLISECOND, Machine, Nanos, SECOND, Stop};
use shellmound_pdp11::Pdp11;
use std::any::Any;
use std::collections::{HashMap, HashSet, VecDeque};
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

const PC: usize = 7;
const LONGEST_REST: Nanos = 100 * MILLISECOND;
const LONGEST_SIGN_OFF: Nanos = 120 * SECOND;

pub struct Operator {
    steps: VecDeque<Step>,
    opened: Option<(PathBuf, Medium)>,
    scratch: bool,
    /// The drives in use, with a lock for each image that is written in place.
    mounted: HashMap<Device, Option<File>>,
    write_locked: HashSet<Device>,
    paper: PathBuf,
    terminals: Option<Terminals>,
    replies: Replies,
    keys: Keys,
    leaving: Leaving,
    has_started: bool,
    ending: Option<Ending>,
    rested_at: Nanos,
    sign_off: Option<SignOff>,
}

/// A line on which a system says that its user has logged out, and the byte that asks it to log them out.
#[derive(Clone, Copy)]
pub struct SignOff {
    pub line: usize,
    pub order: u8,
}

fn pdp11(machine: &mut dyn Machine) -> Result<&mut Pdp11> {
    (machine as &mut dyn Any).downcast_mut().context("the machine is not a PDP-11")
}

impl Operator {
    pub(super) fn new(plan: Plan, known: Known, options: &Boot) -> Self {
        Self {
            steps: plan.steps.into(),
            opened: plan.opened,
            scratch: options.scratch,
            mounted: HashMap::new(),
            write_locked: HashSet::new(),
            paper: options.guest.printer.clone(),
            terminals: None,
            replies: Replies::default(),
            keys: if options.original.raw_keys { Keys::Unknown } else { known.keys },
            leaving: known.leaving,
            has_started: false,
            ending: None,
            rested_at: 0,
            sign_off: None,
        }
    }

    /// For a Unix that is running already, with nothing to mount and no dialogue to follow.
    pub fn beside_unix(options: &Boot, sign_off: SignOff) -> (Self, &'static str) {
        let known = Known::running_unix();
        let advice = known.keys.advice(options.original.raw_keys);
        (Self { sign_off: Some(sign_off), ..Self::new(Plan::default(), known, options) }, advice)
    }

    pub fn translate(&self, key: u8) -> u8 {
        self.keys.translate(key)
    }

    /// Whether others may be at the machine, by telnet.
    pub fn has_terminals(&self) -> bool {
        self.terminals.is_some()
    }

    /// Tells a system that has a sign-off line that its user is leaving, and lets it hang up and sync.
    pub fn hang_up(&mut self, machine: &mut dyn Machine) {
        let Some(sign_off) = self.sign_off.filter(|_| self.ending.is_none()) else { return };
        machine.line(sign_off.line).into_iter().for_each(|line| line.send(&[sign_off.order]));
        let deadline = machine.now() + LONGEST_SIGN_OFF;
        while machine.now() < deadline && !self.has_signed_off(machine) {
            if machine.run(machine.now() + LONGEST_REST) == Stop::Halted {
                return;
            }
        }
    }

    fn has_signed_off(&self, machine: &mut dyn Machine) -> bool {
        let line = self.sign_off.and_then(|sign_off| machine.line(sign_off.line));
        line.is_some_and(|line| !line.take_output().is_empty())
    }

    /// Set once the machine has halted with nothing left to do, or a command file has said to quit.
    pub fn ending(&self) -> Option<Ending> {
        self.ending
    }

    /// Looks after the machine, which has just run and printed `output` on its console.
    pub fn attend(&mut self, machine: &mut dyn Machine, output: &[u8]) -> Result<()> {
        let machine = pdp11(machine)?;
        crate::guest::printer::add_to(&self.paper, &machine.take_printed())?;
        if self.has_signed_off(machine) {
            self.ending = Some(Ending::Left);
        }
        terminals::serve(self.terminals.as_mut(), machine, |key| self.keys.translate(key));
        for &byte in output {
            if let Some(steps) = self.replies.see(byte) {
                steps.into_iter().rev().for_each(|step| self.steps.push_front(step));
                self.proceed(machine)?;
            }
            self.keys = self.keys.after(self.replies.recent());
        }
        if machine.is_halted() {
            self.proceed(machine)?;
        }
        self.ending = self.ending.or(machine.is_halted().then_some(Ending::Halted));
        self.replies.type_what_is_due(machine.now(), machine.line(0).context("the machine has no console")?);
        Ok(())
    }

    /// How long the host may sleep because the guest is only polling, which then goes at its real pace.
    pub fn rest(&mut self, machine: &mut dyn Machine) -> Duration {
        let span = machine.now().saturating_sub(std::mem::replace(&mut self.rested_at, machine.now()));
        let has_work = machine.is_disk_busy() || machine.line(0).is_some_and(|line| line.unread_input() > 0);
        let may_rest = !has_work && pdp11(machine).is_ok_and(Pdp11::is_polling);
        Duration::from_nanos(if may_rest { span.min(LONGEST_REST) } else { 0 })
    }

    /// Makes the images safe on the host, and warns if the guest may not have written all that it meant to.
    pub fn finish(&mut self, machine: &mut dyn Machine) -> Result<()> {
        let is_kept = self.mounted.iter().any(|(device, lock)| lock.is_some() && device.kind != "ptp");
        let is_safe = self.leaving == Leaving::AnyTime || self.replies.has_just_synced();
        if pdp11(machine)?.is_halted() {
            crate::note(format_args!("the processor halted with PC {:06o}", pdp11(machine)?.registers()[PC]));
        } else if is_kept && !is_safe {
            let advice = self.leaving.advice();
            crate::note(format_args!(
                "the system may not have synced its disks, so its latest changes may be lost.{advice}"
            ));
        }
        self.mounted.keys().try_for_each(|device| check_drives(machine, [&*device.to_string()]))
    }

    /// Takes steps until there is something to wait for: a halt, or some expected output.
    pub(super) fn proceed(&mut self, machine: &mut Pdp11) -> Result<()> {
        while self.ending.is_none()
            && let Some(step) = self.steps.pop_front()
        {
            let done = self.perform(&step.command, machine);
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

    fn perform(&mut self, command: &Command, machine: &mut Pdp11) -> Result<()> {
        match command {
            Command::Attach(attachment) => self.attach(attachment, machine)?,
            Command::Detach(device) => self.detach(*device, machine)?,
            Command::WriteLock(device, is_locked) => self.set_write_lock(*device, *is_locked, machine),
            Command::Deposit(target, value) => deposit(target, *value, machine)?,
            Command::Load(path) => load(path, machine).with_context(|| path.display().to_string())?,
            Command::Reset => machine.reset(),
            Command::Boot(device) => {
                let address = device.boot_address().with_context(|| format!("{device} cannot be booted"))?;
                ensure!(self.mounted.contains_key(device), "nothing is attached to {device}");
                set_register(machine, 0, device.unit.into());
                go(machine, Some(address), true);
            }
            Command::Go { address, resets } => go(machine, *address, *resets),
            Command::Expect(rule) => self.replies.rules.push(rule.clone()),
            Command::Send { text, delay } => {
                self.replies.type_at(machine.now().saturating_add(*delay), text.clone())
            }
            Command::Echo(text) => write!(std::io::stdout(), "{text}\r\n")?,
            Command::Quit => self.ending = Some(Ending::Left),
        }
        Ok(())
    }

    fn attach(&mut self, attachment: &Attachment, machine: &mut Pdp11) -> Result<()> {
        let Attachment { device, path, is_write_locked, .. } = attachment;
        self.detach(*device, machine)?;
        match device.kind {
            "lpt" => self.paper = path.clone(),
            "dz" => self.terminals = Some(Terminals::listen(&path.to_string_lossy())?),
            _ => {
                let opened = self.opened.take_if(|(opened, _)| opened == path);
                let Medium { disk, lock } =
                    opened.map_or_else(|| attachment.open(self.scratch), |(_, medium)| Ok(medium))?;
                machine.attach(&device.to_string(), disk)?;
                self.mounted.insert(*device, lock);
                self.set_write_lock(*device, *is_write_locked || self.write_locked.contains(device), machine);
            }
        }
        Ok(())
    }

    fn detach(&mut self, device: Device, machine: &mut Pdp11) -> Result<()> {
        check_drives(machine, [&*device.to_string()])?;
        machine.detach(&device.to_string());
        self.mounted.remove(&device);
        self.terminals.take_if(|_| device.kind == "dz");
        Ok(())
    }

    fn set_write_lock(&mut self, device: Device, is_locked: bool, machine: &mut Pdp11) {
        match machine.disk(&device.to_string()) {
            Some(disk) => disk.set_write_protected(is_locked),
            None if is_locked => _ = self.write_locked.insert(device),
            None => _ = self.write_locked.remove(&device),
        }
    }
}

fn set_register(machine: &mut Pdp11, number: usize, value: u16) {
    let mut registers = machine.registers();
    registers[number] = value;
    machine.set_registers(registers);
}

fn go(machine: &mut Pdp11, address: Option<u16>, resets: bool) {
    if resets {
        machine.reset();
    }
    set_register(machine, PC, address.unwrap_or(machine.registers()[PC]));
    machine.resume();
}

/// Where there is no memory, a 16-bit or 18-bit address can name a device's register.
fn deposit(target: &Target, value: u16, machine: &mut Pdp11) -> Result<()> {
    match target {
        Target::Register(number) => set_register(machine, *number, value),
        Target::Switches => machine.set_switches(value),
        Target::Memory(addresses) => {
            for address in addresses.clone().step_by(2) {
                let is_register = matches!(address, 0o160000..=0o177777 | 0o760000..=0o777777);
                let answered = machine.deposit(address, value)
                    || is_register && machine.deposit(address | 0o17600000, value);
                ensure!(answered, "there is nothing at address {address:o}");
            }
        }
    }
    Ok(())
}

fn load(path: &Path, machine: &mut Pdp11) -> Result<()> {
    let tape = Medium::open(path, true)?.head(LONGEST_TAPE)?;
    let program = loader::read(&tape)?;
    for (first, bytes) in program.blocks {
        for (address, &byte) in (u32::from(first)..).zip(bytes) {
            let mut word =
                machine.examine(address).context("the program does not fit in memory")?.to_le_bytes();
            word[address as usize % 2] = byte;
            machine.deposit(address, u16::from_le_bytes(word));
        }
    }
    program.start.into_iter().for_each(|start| set_register(machine, PC, start));
    Ok(())
}
