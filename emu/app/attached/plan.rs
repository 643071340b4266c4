//! How a machine is to be fitted, and what is then to be done at its front panel.

use super::loader::{self, LONGEST_TAPE};
use super::media::Medium;
use super::systems::{self, Known};
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::Nanos;
use shellmound_pdp11::{ConfigError, Model};
use shellmound_roms::PDP11_DEVICES;
use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// Each kind of device under SIMH's name, with its number of units. Those with one have no unit number.
const DEVICES: [(&str, u8); 8] =
    [("rp", 8), ("rk", 8), ("rl", 4), ("tm", 8), ("ptr", 1), ("ptp", 1), ("lpt", 1), ("dz", 1)];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Device {
    pub kind: &'static str,
    pub unit: u8,
}

impl Device {
    /// A missing unit number is 0.
    pub fn named(name: &str) -> Result<Self> {
        let device = DEVICES.into_iter().find_map(|(kind, units)| {
            let digits = name.strip_prefix(kind)?;
            let unit = if digits.is_empty() { 0 } else { digits.parse().ok()? };
            (unit < units).then_some(Self { kind, unit })
        });
        Ok(device.ok_or_else(|| ConfigError::UnknownDrive(name.to_owned()))?)
    }

    /// Where the boot ROM is entered for it.
    pub fn boot_address(self) -> Option<u16> {
        let entry = PDP11_DEVICES.iter().position(|&kind| kind == self.kind)?;
        Some(shellmound_pdp11::ROM_ADDRESS + 2 * entry as u16)
    }
}

impl fmt::Display for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let is_alone = DEVICES.contains(&(self.kind, 1));
        if is_alone {
            formatter.write_str(self.kind)
        } else {
            write!(formatter, "{}{}", self.kind, self.unit)
        }
    }
}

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
    pub fn open(&self, scratch: bool) -> Result<Medium> {
        let is_only_read = scratch || self.is_write_locked || self.device.kind == "ptr";
        match self.device.kind {
            // Like the printer's paper, a punched tape is output and not an image.
            "ptp" => Medium::open_or_make(&self.path, false),
            _ if self.may_be_new => Medium::open_or_make(&self.path, is_only_read),
            _ => Medium::open(&self.path, is_only_read),
        }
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
            let device = devices.find(|device| device.boot_address().is_some());
            let command = Command::Boot(device.context("there is nothing to boot; attach a disk or a tape")?);
            self.steps.push(Step { command, place: None });
        }
        Ok(())
    }

    /// Names what the machine first starts from, and recognises the system there.
    pub fn survey(&mut self, scratch: bool) -> Result<(String, Known)> {
        let start = self.steps.iter().position(Step::starts_machine).unwrap_or(0);
        let booted = if let Command::Boot(device) = self.steps[start].command { Some(device) } else { None };
        for step in self.steps[..start].iter().rev() {
            match &step.command {
                Command::Attach(attachment) if Some(attachment.device) == booted => {
                    let mut medium = Attachment { may_be_new: false, ..attachment.clone() }.open(scratch)?;
                    let known = check_and_recognise(attachment.device, &attachment.path, &mut medium)?;
                    self.opened = Some((attachment.path.clone(), medium));
                    return Ok((attachment.device.to_string(), known));
                }
                Command::Load(path) if booted.is_none() => {
                    let known =
                        check_and_recognise(Device::named("ptr")?, path, &mut Medium::open(path, true)?)?;
                    return Ok((path.display().to_string(), known));
                }
                _ => {}
            }
        }
        Ok(("a program in memory".to_owned(), Known::default()))
    }
}

/// A machine that is booted from rubbish only halts or hangs, so plain cases of that are refused.
fn check_and_recognise(device: Device, path: &Path, medium: &mut Medium) -> Result<Known> {
    let (head, name) = (medium.head(LONGEST_TAPE)?, path.display());
    if device.kind == "ptr" {
        loader::read(&head).with_context(|| name.to_string())?;
    } else if head.iter().take(512).all(|&byte| byte == 0) {
        bail!("{name} cannot be booted: its first block is blank");
    }
    Ok(systems::recognise(device, &head, &mut medium.disk))
}
