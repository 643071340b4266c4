//! SIMH's `set` command.

use super::words::abbreviates;
use crate::attached::device::Device;
use crate::attached::fitting::memory_size;
use crate::attached::plan::{Command, Plan};
use crate::notes::Notes;
use anyhow::{Result, anyhow, bail};
use shellmound_pdp11::Model;

/// Applies one setting, in lower case. A few take effect only when their turn comes, and give a command.
pub fn apply(plan: &mut Plan, name: &str, setting: &str, notes: Notes) -> Result<Option<Command>> {
    let is = |names: &[&str]| setting.len() > 1 && names.iter().any(|name| abbreviates(setting, name));
    match (name, Device::named(name)) {
        ("cpu", _) => apply_to_processor(plan, setting, notes)?,
        (_, Ok(device)) if is(&["locked", "writelocked"]) && setting != "write" => {
            return Ok(Some(Command::WriteLock(device, true)));
        }
        (_, Ok(device)) if is(&["writeenabled"]) => return Ok(Some(Command::WriteLock(device, false))),
        (_, Ok(Device { kind: "rl", unit })) if is(&["rl01", "rl02"]) => {
            plan.rl02_drives[usize::from(unit)] = setting == "rl02"
        }
        // These ask for what is so already.
        (_, Ok(_)) if is(&["enabled", "autosize", "rp06", "rk05", "7b", "7p", "lines=8", "format=simh"]) => {}
        ("tti" | "tto", _) if is(&["7b", "7p"]) => {}
        ("clk", _) if is(&["60hz"]) => {}
        (_, Err(_)) if is(&["disabled"]) => {}
        _ => bail!("there is no such setting here"),
    }
    Ok(None)
}

fn apply_to_processor(plan: &mut Plan, setting: &str, notes: Notes) -> Result<()> {
    match setting {
        "fpp" | "fis" => plan.lacks_floating_point = false,
        "nofpp" => plan.lacks_floating_point |= plan.model != Some(Model::Pdp40),
        "nofis" => plan.lacks_floating_point |= plan.model == Some(Model::Pdp40),
        "idle" | "eis" | "mmu" | "nocis" => {}
        _ if setting.starts_with(|first: char| first.is_ascii_digit()) && !setting.contains('/') => {
            plan.memory = Some(memory_size(setting).map_err(|message| anyhow!(message))?);
        }
        _ => {
            let model = setting.parse().or_else(|_| nearest_model(setting))?;
            if model.to_string() != setting {
                notes(&format!("using the nearest model, the {model}"));
            }
            plan.model = Some(model);
        }
    }
    Ok(())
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
