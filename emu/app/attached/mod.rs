//! Boots other people's systems from their own media.
//!
//! `--attach` options and SIMH command files both become a [`Plan`], which an [`Operator`] carries out.

mod ini;
mod loader;
mod media;
mod operator;
mod plan;
mod replies;
mod systems;
mod terminals;

pub use media::Medium;
pub use operator::{Operator, SignOff};
pub use terminals::PERIOD_BAUD;

use crate::booted::Booted;
use crate::cli::Boot;
use crate::console::System;
use crate::machines::MachineKind;
use anyhow::{Result, ensure};
use clap::{ArgGroup, Args};
use plan::Plan;
use shellmound_pdp11::{Config, Model, Pdp11};
use std::path::PathBuf;
use systems::Known;

/// The options that bring a system of the user's own.
const SOURCES: [&str; 2] = ["attach", "ini"];
const FOR_OUR_SYSTEM: [&str; 6] = ["shell", "put", "date", "home", "tools", "system"];

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Original software", group = ArgGroup::new("media").args(SOURCES).multiple(true))]
#[command(group = ArgGroup::new("other_software").args(SOURCES).arg("system").multiple(true))]
pub struct Options {
    /// Put an image in a drive (rk0, rl0, rp0, tm0, ptr, ptp), and boot the first instead of our system;
    /// dz=PORT offers more terminals by telnet
    #[arg(long, value_name = "DEV=FILE", value_parser = attachment, conflicts_with_all = FOR_OUR_SYSTEM)]
    attach: Vec<(String, PathBuf)>,
    /// Set the machine up as a SIMH command file says
    #[arg(long, value_name = "FILE", conflicts_with_all = FOR_OUR_SYSTEM)]
    ini: Option<PathBuf>,
    /// 11/34, 11/40, 11/45 or 11/70 [default: what suits the system]
    #[arg(long, requires = "media")]
    model: Option<Model>,
    /// The size of memory, such as 256K or 2M
    #[arg(long, value_name = "SIZE", value_parser = memory_size, requires = "media")]
    memory: Option<usize>,
    /// The front panel's switch register
    #[arg(long, value_name = "OCTAL", value_parser = octal, requires = "media")]
    switches: Option<u16>,
    /// Send every key as it is, instead of suiting Backspace and Ctrl-C to the system
    #[arg(long, requires = "other_software")]
    raw_keys: bool,
}

impl Options {
    /// Whether the machine can be reached other than through its console, which a recording would miss.
    pub fn reach_past_console(&self) -> bool {
        self.ini.is_some() || self.attach.iter().any(|(device, _)| device.starts_with("dz"))
    }

    pub fn are_given(&self) -> bool {
        !self.attach.is_empty() || self.ini.is_some()
    }
}

fn attachment(text: &str) -> Result<(String, PathBuf), String> {
    let (drive, path) = text.split_once('=').ok_or("expected a drive and a file, as in rk0=unix.dsk")?;
    Ok((drive.to_ascii_lowercase(), path.into()))
}

fn memory_size(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "K" | "KB" => Some(1 << 10),
        "M" | "MB" => Some(1 << 20),
        _ => None,
    };
    let size = unit.and_then(|unit| digits.parse::<usize>().ok()?.checked_mul(unit));
    size.ok_or("expected a size such as 256K or 2M".into())
}

fn octal(text: &str) -> Result<u16, String> {
    u16::from_str_radix(text, 8).map_err(|_| "expected an octal number up to 177777".into())
}

pub fn prepare(options: &Boot) -> Result<Booted<'_>> {
    let given = &options.original;
    if options.machine == Some(MachineKind::Prime) {
        return prepare_prime(options);
    }
    let mut plan = given.ini.as_deref().map(ini::read).transpose()?.unwrap_or_default();
    plan.add_attachments(&given.attach)?;
    let (source, known) = plan.survey(options.scratch)?;
    let config = configure(given, &plan, &known);
    let mut banner = format!(
        "Shellmound: a PDP-{} with {}K, starting {}{source}.\n",
        config.model,
        config.memory_bytes >> 10,
        known.name.map(|name| format!("{name} from ")).unwrap_or_default(),
    );
    banner += &known.advice(given.raw_keys);
    let mut machine = Pdp11::new(config)?;
    let mut operator = Operator::new(plan, known, options);
    operator.proceed(&mut machine)?;
    Ok(Booted {
        machine: Box::new(machine),
        system: System::Attached,
        drives: Vec::new(),
        banner,
        home: None,
        lookout: None,
        operator: Some(operator),
        _locks: Vec::new(),
    })
}

/// The command line has the last word, then the command file, then what is known of the system.
fn configure(given: &Options, plan: &Plan, known: &Known) -> Config {
    let mut config = Config::with_rom(shellmound_roms::PDP11);
    let memory = given.memory.or(plan.memory);
    let fits = |model: &Model| memory.is_none_or(|memory| memory <= address_space(*model));
    config.model = given.model.or(plan.model).or(Some(known.model).filter(fits)).unwrap_or_default();
    // People name the whole address space, though the top of it can hold no memory.
    let is_mistake = given.memory.is_some() && !fits(&config.model);
    let most = if is_mistake { usize::MAX } else { config.model.most_memory() };
    config.memory_bytes = memory.unwrap_or(known.memory).min(most);
    config.switches = given.switches.unwrap_or(0);
    config.has_multiplexer = true;
    config.has_floating_point = !plan.lacks_floating_point;
    config.rl02_drives = plan.rl02_drives;
    config
}

fn address_space(model: Model) -> usize {
    model.most_memory().next_power_of_two()
}

fn prepare_prime(options: &Boot) -> Result<Booted<'_>> {
    let given = &options.original;
    let is_for_pdp11 = given.ini.is_some() || given.model.is_some() || given.switches.is_some();
    ensure!(!is_for_pdp11, "--ini, --model and --switches are for the PDP-11");
    let (mut disks, mut locks) = (Vec::new(), Vec::new());
    for (drive, path) in &given.attach {
        let Medium { disk, lock } = Medium::open(path, options.scratch)?;
        disks.push((drive.as_str(), disk));
        locks.extend(lock);
    }
    let drives: Vec<&str> = disks.iter().map(|(drive, _)| *drive).collect();
    Ok(Booted {
        machine: MachineKind::Prime.build(disks, 0, given.memory)?,
        system: System::Attached,
        banner: format!("Shellmound: a Prime 400 booting {}.\n{}", drives[0], Known::default().advice(true)),
        drives,
        home: None,
        lookout: None,
        operator: None,
        _locks: locks,
    })
}
