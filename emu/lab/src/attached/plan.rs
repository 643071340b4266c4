//! How a machine is to be fitted, and what is then to be done at its front panel.

use super::device::Device;
use super::host::{BootHost, Medium};
use anyhow::{Context, Result, ensure};
use shellmound_core::{Disk, Nanos};
use shellmound_pdp11::{ConfigError, Model};
use std::ops::RangeInclusive;
use std::path::PathBuf;

#[derive(Clone)]
pub enum Target {
    Memory(RangeInclusive<u32>),
    Register(usize),
    Switches,
}

#[derive(Clone)]
pub struct Attachment {
    pub device: Device,
    pub path: PathBuf,
    pub is_write_locked: bool,
    /// Whether a missing file is made, as a blank medium.
    pub may_be_new: bool,
}

#[derive(Clone)]
pub enum Command {
    Attach(Attachment),
    Detach(Device),
    WriteLock(Device, bool),
    Deposit(Target, u16),
    Load(PathBuf),
    Reset,
    Boot(Device),
    /// Runs from an address, or from the PC.
    Go {
        address: Option<u16>,
        resets: bool,
    },
    Expect(Rule),
    Send {
        text: Vec<u8>,
        delay: Nanos,
    },
    Echo(String),
    Quit,
}

/// What to do when the console has printed `text`.
#[derive(Clone)]
pub struct Rule {
    pub text: Vec<u8>,
    pub repeats: bool,
    pub steps: Vec<Step>,
}

#[derive(Clone)]
pub struct Step {
    pub command: Command,
    /// Its file and line, for messages.
    pub place: Option<String>,
}

impl Step {
    pub fn starts_machine(&self) -> bool {
        matches!(self.command, Command::Boot(_) | Command::Go { .. })
    }

    fn attachment(&self) -> Option<&Attachment> {
        if let Command::Attach(attachment) = &self.command { Some(attachment) } else { None }
    }
}

#[derive(Default)]
pub struct Plan {
    pub model: Option<Model>,
    pub memory: Option<usize>,
    pub lacks_floating_point: bool,
    pub rl02_drives: [bool; 4],
    pub steps: Vec<Step>,
    /// The medium that `survey` looked at, which need not be opened again.
    pub opened: Option<(PathBuf, Medium)>,
}

impl Attachment {
    pub fn open(&self, scratch: bool, host: &mut dyn BootHost) -> Result<Medium> {
        // Like the printer's paper, a punched tape is output and not an image.
        let is_punch = self.device.kind == "ptp";
        let is_only_read = !is_punch && (scratch || self.is_write_locked || self.device.kind == "ptr");
        if (is_punch || self.may_be_new) && !host.exists(&self.path) {
            if is_only_read {
                return Ok(Medium { disk: Disk::from_bytes(Vec::new()), lock: None });
            }
            host.create(&self.path)?;
        }
        host.open(&self.path, is_only_read)
    }
}

impl Plan {
    /// Puts the command line's media in place of any for the same drives, and boots the first unless the
    /// plan starts the machine itself.
    pub fn add_attachments(&mut self, attachments: &[(String, PathBuf)]) -> Result<()> {
        let mut added: Vec<Step> = Vec::new();
        for (name, path) in attachments {
            let device = Device::named(name)?;
            let is_same = |step: &Step| step.attachment().is_some_and(|other| other.device == device);
            ensure!(!added.iter().any(is_same), ConfigError::DriveInUse(device.to_string()));
            self.steps.retain(|step| !is_same(step));
            let attachment =
                Attachment { device, path: path.clone(), is_write_locked: false, may_be_new: false };
            added.push(Step { command: Command::Attach(attachment), place: None });
        }
        self.steps.splice(..0, added);
        if !self.steps.iter().any(Step::starts_machine) {
            let mut devices =
                self.steps.iter().filter_map(Step::attachment).map(|attachment| attachment.device);
            let device = devices.find(|device| device.bootstrap().is_some());
            let command = Command::Boot(device.context("there is nothing to boot; attach a disk or a tape")?);
            self.steps.push(Step { command, place: None });
        }
        Ok(())
    }
}
