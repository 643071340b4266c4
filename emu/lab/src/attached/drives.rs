//! Puts media in a PDP-11's drives, and takes them out.

use super::device::{Class, Device};
use super::host::{BootHost, Medium};
use crate::machines::check_drives;
use anyhow::{Result, ensure};
use shellmound_core::{Disk, Machine};
use shellmound_pdp11::Pdp11;
use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

pub struct Attachment {
    pub device: Device,
    pub path: PathBuf,
    pub is_read_only: bool,
    /// Whether a missing file is made, as a blank medium.
    pub may_be_new: bool,
}

struct Mounted {
    attachment: Attachment,
    /// An image that is written in place has one.
    lock: Option<Box<dyn Any>>,
}

#[derive(Default)]
pub struct Drives {
    /// No image is written.
    pub scratch: bool,
    mounted: BTreeMap<Device, Mounted>,
    /// Their files are made only when they are needed, so that a mistaken name to boot from leaves none.
    unmade: Vec<Attachment>,
    write_locked: BTreeSet<Device>,
    /// The drives whose types have been stated.
    typed: BTreeSet<Device>,
}

impl Drives {
    pub fn path(&self, device: Device) -> Option<&Path> {
        let mut all = self.mounted.values().map(|mounted| &mounted.attachment).chain(&self.unmade);
        all.find(|attachment| attachment.device == device).map(|attachment| &*attachment.path)
    }

    /// Whether the guest's writes reach any image on the host.
    pub fn keep_changes(&self) -> bool {
        self.mounted.iter().any(|(device, mounted)| mounted.lock.is_some() && !device.is("ptp"))
    }

    /// Makes the images safe on the host.
    pub fn sync(&self, machine: &mut dyn Machine) -> Result<()> {
        self.mounted.keys().try_for_each(|device| check_drives(machine, [&*device.to_string()]))
    }

    pub fn attach(
        &mut self,
        attachment: Attachment,
        machine: &mut Pdp11,
        host: &mut dyn BootHost,
    ) -> Result<()> {
        self.detach(attachment.device, machine)?;
        if attachment.device.is("lpt") {
            host.print_to(&attachment.path);
        } else if attachment.may_be_new && !host.exists(&attachment.path) {
            machine.fit(attachment.device.kind.name)?;
            self.unmade.push(attachment);
        } else {
            self.mount(attachment, machine, host)?;
        }
        Ok(())
    }

    /// Makes the files that are still missing. The one that is `needed` as it is must have come meanwhile.
    pub fn make_new_media(
        &mut self,
        needed: Option<Device>,
        machine: &mut Pdp11,
        host: &mut dyn BootHost,
    ) -> Result<()> {
        if let Some(attachment) = self.unmade.extract_if(.., |each| Some(each.device) == needed).last() {
            self.mount(Attachment { may_be_new: false, ..attachment }, machine, host)?;
        }
        for attachment in std::mem::take(&mut self.unmade) {
            let device = attachment.device;
            if let Err(error) = self.mount(attachment, machine, host) {
                host.note(&format!("{device} is left empty: {error:#}"));
            }
        }
        Ok(())
    }

    fn mount(&mut self, attachment: Attachment, machine: &mut Pdp11, host: &mut dyn BootHost) -> Result<()> {
        let (device, Medium { disk, lock }) = (attachment.device, self.open(&attachment, host)?);
        let footer = type_in_footer(&disk).filter(|_| device.kind.class == Class::Disk);
        machine.attach(&device.to_string(), disk)?;
        if let Some(name) = footer.filter(|_| !self.typed.contains(&device)) {
            // A drive of only one type, or one that SIMH names otherwise, is left to go by the size.
            machine.set_drive_type(&device.to_string(), &name).ok();
        }
        self.mounted.insert(device, Mounted { attachment, lock });
        self.apply_write_lock(device, machine);
        Ok(())
    }

    fn open(&self, attachment: &Attachment, host: &mut dyn BootHost) -> Result<Medium> {
        let Attachment { device, path, is_read_only, may_be_new } = attachment;
        // Like the printer's paper, a punched tape is output and not an image.
        let is_only_read = !device.is("ptp") && (self.scratch || *is_read_only || device.is("ptr"));
        if *may_be_new && !host.exists(path) {
            if is_only_read {
                return Ok(Medium { disk: Disk::from_bytes(Vec::new()), lock: None });
            }
            host.create(path, &[])?;
        }
        host.open(path, is_only_read)
    }

    pub fn detach(&mut self, device: Device, machine: &mut Pdp11) -> Result<()> {
        check_drives(machine, [&*device.to_string()])?;
        machine.detach(&device.to_string());
        self.mounted.remove(&device);
        self.unmade.retain(|attachment| attachment.device != device);
        Ok(())
    }

    pub fn set_type(&mut self, device: Device, name: &str, machine: &mut Pdp11) -> Result<()> {
        machine.set_drive_type(&device.to_string(), name)?;
        self.typed.insert(device);
        Ok(())
    }

    pub fn set_write_lock(&mut self, device: Device, is_locked: bool, machine: &mut Pdp11) {
        _ = if is_locked { self.write_locked.insert(device) } else { self.write_locked.remove(&device) };
        self.apply_write_lock(device, machine);
    }

    fn apply_write_lock(&self, device: Device, machine: &mut Pdp11) {
        if let (Some(mounted), Some(disk)) = (self.mounted.get(&device), machine.disk(&device.to_string())) {
            disk.set_write_protected(mounted.attachment.is_read_only || self.write_locked.contains(&device));
        }
    }

    /// Only a blank pack is given a table, since on any other the last track may hold someone's work.
    pub fn write_bad_block_table(
        &mut self,
        device: Device,
        machine: &mut Pdp11,
        host: &mut dyn BootHost,
    ) -> Result<()> {
        self.make_new_media(None, machine, host)?;
        let name = device.to_string();
        let is_blank = machine.disk(&name).map(|disk| is_blank(disk)).transpose()?;
        ensure!(is_blank != Some(false), "the pack is not blank, so its last track is left as it is");
        Ok(machine.write_bad_block_table(&name)?)
    }
}

fn is_blank(disk: &Disk) -> Result<bool> {
    let (mut chunk, zeros) = (vec![0; 1 << 16], vec![0; 1 << 16]);
    let end = disk.size() - if type_in_footer(disk).is_some() { 512 } else { 0 };
    for offset in (0..end).step_by(zeros.len()) {
        let length = (end - offset).min(zeros.len() as u64) as usize;
        disk.read_at(offset, &mut chunk[..length])?;
        if chunk[..length] != zeros[..length] {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Some versions of SIMH 4 add a block to an image, which names the type of its drive.
fn type_in_footer(disk: &Disk) -> Option<String> {
    let mut footer = [0; 512];
    disk.read_at(disk.size().checked_sub(512)?, &mut footer).ok()?;
    let name = footer.strip_prefix(b"simh")?[64..80].split(|&byte| byte == 0).next()?;
    Some(match String::from_utf8_lossy(name).to_ascii_lowercase().as_str() {
        "rx01" => "single".into(),
        "rx02" => "double".into(),
        other => other.into(),
    })
}
