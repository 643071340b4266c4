//! All that stands round a PDP-11's processor: its fittings, its drives and its terminals.

use super::bootable;
use super::device::{Class, Device};
use super::drives::{Attachment, Drives};
use super::fitting::{Fitting, Stated, configure, line_number};
use super::host::{BootHost, head};
use super::lines::Lines;
use super::loader::LONGEST_TAPE;
use super::panel::{self, PC, set_register};
use super::recognise::{Leaving, Recognised, recognise};
use crate::console::Typists;
use anyhow::{Context, Result, ensure};
use shellmound_core::Machine;
use shellmound_pdp11::{Config, ConfigError, Pdp11};
use std::path::{Path, PathBuf};

/// What a session lends for a moment.
pub struct MachineAndHost<'a> {
    pub machine: &'a mut Pdp11,
    pub host: &'a mut dyn BootHost,
    pub typists: &'a mut Typists,
}

pub struct Installation {
    /// By the command line.
    pub given: Fitting,
    /// The devices that the command line has filled, which a command file then leaves alone.
    pub reserved: Vec<Device>,
    stated: Stated,
    pub config: Config,
    pub drives: Drives,
    pub lines: Lines,
    /// What the machine was fitted for, when it first started.
    fitted_for: Recognised,
    /// What has been booted or loaded last, and what that was seen to be.
    pub source: String,
    pub system: Recognised,
    /// The first drive to be attached of those that can be booted.
    pub first_bootable: Option<Device>,
    pub has_started: bool,
}

impl Installation {
    pub fn new(given: Fitting, scratch: bool) -> Self {
        let (stated, mut drives) = (Stated::default(), Drives::default());
        drives.scratch = scratch;
        Self {
            given,
            reserved: Vec::new(),
            stated,
            config: configure(given, &stated, &Recognised::default()),
            drives,
            lines: Lines::default(),
            fitted_for: Recognised::default(),
            source: "a program in memory".into(),
            system: Recognised::default(),
            first_bootable: None,
            has_started: false,
        }
    }

    /// One of the command line's drives with its image, or lines with their port.
    pub fn reserve(&mut self, (name, path): &(String, PathBuf), around: &mut MachineAndHost) -> Result<()> {
        let device = Device::named(name)?;
        ensure!(!self.reserved.contains(&device), ConfigError::DriveInUse(device.to_string()));
        self.reserved.push(device);
        if device.kind.class == Class::Lines {
            let port = path.to_str().and_then(|port| port.parse().ok());
            let port = port.with_context(|| {
                format!("the {} takes a port number, as in {name}=4000", device.kind.title)
            })?;
            let is_shared = !name.ends_with(|last: char| last.is_ascii_digit());
            return self.offer((device, is_shared), port, true, around);
        }
        let may_be_new = device.is("ptp");
        self.attach(Attachment { device, path: path.clone(), is_read_only: false, may_be_new }, around)
    }

    pub fn attach(&mut self, attachment: Attachment, around: &mut MachineAndHost) -> Result<()> {
        self.first_bootable =
            self.first_bootable.or(Some(attachment.device).filter(|device| device.can_boot()));
        self.drives.attach(attachment, around.machine, around.host)
    }

    /// Offers one line at a port, or all of its kind, and fits their boards if need be.
    pub fn offer(
        &mut self,
        (line, is_shared): (Device, bool),
        port: u16,
        speaks_telnet: bool,
        around: &mut MachineAndHost,
    ) -> Result<()> {
        self.restate(around.machine, |stated| {
            stated.boards(line).into_iter().for_each(|boards| boards.is_enabled = Some(true))
        })?;
        if self.line_number(line).is_none() {
            let lines = Some(usize::from(line.unit) + 1);
            self.restate(around.machine, |stated| {
                stated.boards(line).into_iter().for_each(|boards| boards.lines = lines)
            })?;
        }
        let port = self.lines.offer((line, is_shared), port, speaks_telnet, around.host)?;
        let what = match line.kind.title {
            "console" => "the console is".to_owned(),
            title if is_shared => format!("the {title}'s terminals are"),
            title => format!("the {title}'s line {} is", line.unit),
        };
        around.host.note(&format!("{what} at `telnet 127.0.0.1 {port}`"));
        Ok(())
    }

    pub fn line_number(&self, line: Device) -> Option<usize> {
        line_number(&self.config, line)
    }

    /// Changes the machine's fittings, unless no machine could be fitted so.
    pub fn restate(&mut self, machine: &mut Pdp11, change: impl FnOnce(&mut Stated)) -> Result<()> {
        let mut stated = self.stated;
        change(&mut stated);
        if stated != self.stated {
            self.refit(machine, stated)?;
        }
        Ok(())
    }

    fn refit(&mut self, machine: &mut Pdp11, stated: Stated) -> Result<()> {
        let config = configure(self.given, &stated, &self.fitted_for);
        machine.refit(config.clone())?;
        (self.stated, self.config) = (stated, config);
        Ok(())
    }

    pub fn set_switches(&mut self, machine: &mut Pdp11, switches: u16) {
        machine.set_switches(self.given.switches.filter(|_| !self.has_started).unwrap_or(switches));
    }

    pub fn load(&mut self, path: &Path, around: &mut MachineAndHost) -> Result<()> {
        let mut tape = around.host.open(path, true)?;
        let bytes = head(&tape.disk, LONGEST_TAPE)?;
        panel::load(&bytes, around.machine).with_context(|| path.display().to_string())?;
        self.source = path.display().to_string();
        self.system = recognise(Device::named("ptr")?, &bytes, &mut tape.disk);
        // The First Edition is started by a small loader on paper tape.
        let fixed_head = Device::named("rf")?;
        if let Some(disk) = around.machine.disk("rf").filter(|_| self.system.name.is_none()) {
            let system = recognise(fixed_head, &head(disk, LONGEST_TAPE)?, disk);
            if system.own_start.is_some() {
                self.system = system;
            }
        }
        Ok(())
    }

    /// With `first_record`, a tape's first record is started whatever it holds.
    pub fn boot(&mut self, device: Device, first_record: bool, around: &mut MachineAndHost) -> Result<()> {
        ensure!(device.can_boot(), "{device} cannot be booted");
        self.drives.make_new_media(Some(device), around.machine, around.host)?;
        let disk = around
            .machine
            .disk(&device.to_string())
            .with_context(|| format!("nothing is attached to {device}"))?;
        let bytes = head(disk, LONGEST_TAPE)?;
        let system = recognise(device, &bytes, disk);
        if system.own_start.is_none() {
            let name = self.drives.path(device).map_or(device.to_string(), |path| path.display().to_string());
            bootable::check(device, &bytes).with_context(|| format!("{name} cannot be booted"))?;
        }
        let kind = system
            .own_start
            .map_or(if first_record { "tm-first" } else { device.kind.name }, |start| start.0);
        let (rom, address) = shellmound_roms::pdp11_bootstrap(kind).context("there is no ROM for it")?;
        if let Some((_, switches)) =
            system.own_start.filter(|_| around.machine.examine(0o17777570) == Some(0))
        {
            self.set_switches(around.machine, switches);
        }
        (self.source, self.system) = (device.to_string(), system);
        self.go(Some(address), around)?;
        around.machine.set_rom(rom)?;
        panel::reset(around.machine);
        set_register(around.machine, 0, device.unit.into());
        Ok(())
    }

    /// Lets the processor run from an address, or from its PC.
    pub fn go(&mut self, address: Option<u16>, around: &mut MachineAndHost) -> Result<()> {
        self.drives.make_new_media(None, around.machine, around.host)?;
        if !std::mem::replace(&mut self.has_started, true) && self.system.name.is_some() {
            self.fitted_for = self.system.clone();
            self.refit(around.machine, self.stated)?;
        }
        if self.first_bootable.is_none() && self.system.name.is_none() {
            self.system.leaving = Leaving::AnyTime;
        }
        if self.system.own_start.is_some() {
            around.machine.fit("tc")?;
        }
        address.into_iter().for_each(|address| set_register(around.machine, PC, address));
        around.machine.resume();
        Ok(())
    }
}
