//! The command `set`, for the processor and the devices.

use super::attach::{self, is_lacked, set_format, set_log};
use super::scope::CommandScope;
use super::words::{abbreviates, in_radix, octal};
use crate::attached::device::{Class, Device};
use crate::attached::fitting::{Boards, memory_size};
use anyhow::{Result, anyhow, bail, ensure};
use shellmound_pdp11::{Mains, Model};

/// They ask for what is so already, or concern only SIMH's own workings.
const HARMLESS: &str = "debug nodebug autosize noautosize autozap noautozap";
const HARMLESS_FOR_PROCESSOR: &str =
    "idle noidle eis mmu nocis octal autoconfig noautoconfig history rh70 bevent nodebug debug";
const HARMLESS_FOR_LINES: &str = "dataset nodataset speed modem disconnect";
/// Controllers and drives that a guest could tell from ours only by their names.
const HARMLESS_FOR_DRIVES: &str = "rk05 rx01 rx02 tk50 tk70 tu81 rqdx3 uda50 rlv12 rl11 capacity";

/// `NAME` or `NAME=VALUE`
pub struct Setting<'a> {
    pub name: String,
    pub value: &'a str,
}

impl<'a> Setting<'a> {
    pub fn new(text: &'a str) -> Self {
        let (name, value) = text.split_once('=').unwrap_or((text, ""));
        Self { name: name.to_ascii_lowercase(), value }
    }

    /// Whether it is any of `names`, which have blanks between them.
    pub fn is(&self, names: &str) -> bool {
        self.name.len() > 1 && names.split(' ').any(|name| abbreviates(&self.name, name))
    }
}

pub fn apply(scope: &mut CommandScope, target: &str, setting: &Setting) -> Result<()> {
    match target {
        "cpu" => apply_to_processor(scope, setting),
        "clk" | "pclk" if setting.is("50hz 60hz") => {
            scope.around.machine.set_mains(if setting.is("50hz") { Mains::Hz50 } else { Mains::Hz60 });
            Ok(())
        }
        "pclk" if setting.is("vector") && octal(setting.value).ok() == Some(0o104_u16) => Ok(()),
        "ke" | "pclk" if setting.is("enabled") => Ok(scope.around.machine.fit(target)?),
        "ke" | "clk" | "pclk" | "rha" | "system"
            if setting.is("enabled disabled") || setting.is(HARMLESS) =>
        {
            Ok(())
        }
        _ if is_lacked(target) && (setting.is("disabled") || setting.is(HARMLESS)) => Ok(()),

        _ if setting.is("disabled") && Device::named(target).is_err() => Ok(()),
        _ => match attach::device(target)? {
            _ if setting.is(HARMLESS) => Ok(()),
            line if line.kind.class == Class::Lines => apply_to_lines(scope, target, line, setting),
            drive => apply_to_drive(scope, drive, setting),
        },
    }
}

fn apply_to_processor(scope: &mut CommandScope, setting: &Setting) -> Result<()> {
    let (name, model) = (&*setting.name, scope.installation.config.model);
    let (mut new_model, mut memory, mut lacks_floating_point) = (None, None, None);
    match name {
        "fpp" | "fis" => lacks_floating_point = Some(false),
        "nofpp" => lacks_floating_point = (model != Model::Pdp40).then_some(true),
        "nofis" => lacks_floating_point = (model == Model::Pdp40).then_some(true),
        "noeis" | "nommu" if model == Model::Pdp20 => {}
        "rh11" if model != Model::Pdp70 => {}
        _ if setting.is(HARMLESS_FOR_PROCESSOR) => {}
        _ if name.starts_with(|first: char| first.is_ascii_digit()) && !name.contains('/') => {
            memory = Some(memory_size(name).map_err(|message| anyhow!(message))?);
        }
        _ => {
            let model = name.parse().or_else(|_| nearest_model(name))?;
            if model.to_string() != name {
                scope.note(&format!("using the nearest model, the {model}"));
            }
            new_model = Some(model);
        }
    }
    scope.installation.restate(scope.around.machine, |stated| {
        (stated.model, stated.memory) = (new_model.or(stated.model), memory.or(stated.memory));
        stated.lacks_floating_point = lacks_floating_point.unwrap_or(stated.lacks_floating_point);
    })
}

fn nearest_model(name: &str) -> Result<Model> {
    Ok(match name.trim_start_matches("11/") {
        "03" | "04" | "05" | "10" | "15" | "35" => Model::Pdp40,
        "23" | "23+" | "24" | "60" => Model::Pdp34,
        "50" | "55" | "u18" => Model::Pdp45,
        "44" | "53" | "73" | "73b" | "83" | "84" | "93" | "94" | "urh11" | "urh70" | "q22" => Model::Pdp70,
        _ => bail!("there is no such setting here"),
    })
}

/// An address in the I/O page, of 16, 18 or 22 bits.
fn io_address(text: &str) -> Result<u16> {
    Ok(octal::<u32>(text)? as u16)
}

fn apply_to_drive(scope: &mut CommandScope, drive: Device, setting: &Setting) -> Result<()> {
    let (drives, machine, kind) = (&mut scope.installation.drives, &mut *scope.around.machine, drive.kind);
    match () {
        // A drive with nothing in it troubles no system.
        () if setting.is("disabled") || HARMLESS_FOR_DRIVES.split(' ').any(|name| name == setting.name) => {}
        () if setting.is("enabled") => _ = (!drive.is("lpt")).then(|| machine.fit(kind.name)).transpose()?,
        () if setting.is("writeenabled") => drives.set_write_lock(drive, false, machine),
        () if setting.is("locked writelocked") => drives.set_write_lock(drive, true, machine),
        () if setting.is("badblock") => drives.write_bad_block_table(drive, machine, scope.around.host)?,
        () if setting.is("format") => set_format(scope, drive, &setting.value.to_ascii_lowercase())?,
        () if setting.is("address") => {
            ensure!(
                io_address(setting.value)? == kind.address,
                "the {} is always at {:o} here",
                kind.title,
                kind.address
            )
        }
        () if setting.is("vector") => {
            ensure!(
                octal::<u16>(setting.value)? == kind.vector,
                "the {} always has the vector {:o} here",
                kind.title,
                kind.vector
            )
        }
        () if kind.class == Class::Paper => bail!("there is no such setting here"),
        () if setting.value.is_empty() => drives.set_type(drive, &setting.name, machine)?,
        () => drives.set_type(drive, &format!("{}={}", setting.name, setting.value), machine)?,
    }
    Ok(())
}

fn apply_to_lines(scope: &mut CommandScope, target: &str, line: Device, setting: &Setting) -> Result<()> {
    let is_one = target.ends_with(|last: char| last.is_ascii_digit());
    let lines: Vec<Device> = if is_one { vec![line] } else { line.kind.devices().collect() };
    if ["7b", "7p", "8b", "uc", "ksr"].contains(&&*setting.name) {
        for each in lines {
            let each = scope.installation.lines.line(each);
            if target != "tti" {
                each.is_eight_bit = setting.name == "8b";
            }
            if target != "tto" {
                each.has_only_capitals = ["uc", "ksr"].contains(&&*setting.name);
            }
        }
        return Ok(());
    }
    let numbered = |number: &str| Device::named(&format!("{}{number}", line.kind.name));
    match setting.value.split_once('=') {
        Some((number, file)) if setting.is("log") => set_log(scope, numbered(number)?, file),
        None if setting.is("log") => set_log(scope, line, setting.value),
        _ if setting.is("nolog") => {
            scope.installation.lines.line(if is_one { line } else { numbered(setting.value)? }).log = None;
            Ok(())
        }
        _ if (is_one || line == Device::CONSOLE) && setting.is("enabled disabled") => Ok(()),
        _ if !setting.is("disabled") && setting.is(HARMLESS_FOR_LINES) => Ok(()),
        _ => apply_to_boards(scope, line, setting),
    }
}

fn apply_to_boards(scope: &mut CommandScope, line: Device, setting: &Setting) -> Result<()> {
    let mut new = Boards::default();
    match () {
        () if line == Device::CONSOLE => bail!("there is no such setting here"),
        () if setting.is("disabled") && scope.installation.reserved.contains(&line) => {}
        () if setting.is("enabled disabled") => new.is_enabled = Some(setting.is("enabled")),
        () if setting.is("lines") => new.lines = Some(in_radix::<u8>(setting.value, 10)?.into()),
        () if setting.is("address") => new.placement.address = Some(io_address(setting.value)?),
        () if setting.is("vector") => new.placement.vector = Some(octal(setting.value)?),
        () => bail!("there is no such setting here"),
    }
    scope.installation.restate(scope.around.machine, |stated| {
        let Some(Boards { is_enabled, lines, placement }) = stated.boards(line) else { return };
        (*is_enabled, *lines) = (new.is_enabled.or(*is_enabled), new.lines.or(*lines));
        placement.address = new.placement.address.or(placement.address);
        placement.vector = new.placement.vector.or(placement.vector);
    })
}
