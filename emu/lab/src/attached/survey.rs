//! Looks at what a plan is about to boot.

use super::device::Device;
use super::host::{BootHost, Medium};
use super::loader::{self, LONGEST_TAPE};
use super::plan::{Attachment, Command, Plan, Step};
use super::recognise::{Recognised, recognise};
use anyhow::{Context, Result, bail};
use std::path::Path;

/// Names what the machine first starts from, and recognises the system there.
pub fn survey(plan: &mut Plan, scratch: bool, host: &mut dyn BootHost) -> Result<(String, Recognised)> {
    let start = plan.steps.iter().position(Step::starts_machine).unwrap_or(0);
    let booted = if let Command::Boot(device) = plan.steps[start].command { Some(device) } else { None };
    for step in plan.steps[..start].iter().rev() {
        match &step.command {
            Command::Attach(attachment) if Some(attachment.device) == booted => {
                let mut medium =
                    Attachment { may_be_new: false, ..attachment.clone() }.open(scratch, host)?;
                let system = check_and_recognise(attachment.device, &attachment.path, &mut medium)?;
                plan.opened = Some((attachment.path.clone(), medium));
                return Ok((attachment.device.to_string(), system));
            }
            Command::Load(path) if booted.is_none() => {
                let system = check_and_recognise(Device::named("ptr")?, path, &mut host.open(path, true)?)?;
                return Ok((path.display().to_string(), system));
            }
            _ => {}
        }
    }
    Ok(("a program in memory".to_owned(), Recognised::default()))
}

/// A machine that is booted from rubbish only halts or hangs, so plain cases of that are refused.
fn check_and_recognise(device: Device, path: &Path, medium: &mut Medium) -> Result<Recognised> {
    let (head, name) = (medium.head(LONGEST_TAPE)?, path.display());
    // A floppy's bootstrap is on its second track.
    let boot_bytes = if matches!(device.kind, "rx" | "ry") { 27 * 256 } else { 512 };
    if device.kind == "ptr" {
        loader::read(&head).with_context(|| name.to_string())?;
    } else if head.iter().take(boot_bytes).all(|&byte| byte == 0) {
        bail!("{name} cannot be booted: its first block is blank");
    }
    Ok(recognise(device, &head, &mut medium.disk))
}
