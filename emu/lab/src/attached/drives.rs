//! Puts media in a PDP-11's drives, and takes them out.

use super::device::Device;
use super::host::{BootHost, Medium};
use super::plan::Attachment;
use crate::machines::check_drives;
use anyhow::Result;
use shellmound_core::Machine;
use shellmound_pdp11::Pdp11;
use std::any::Any;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

pub struct Drives {
    /// A medium that has been looked at, and need not be opened again.
    opened: Option<(PathBuf, Medium)>,
    scratch: bool,
    /// The drives in use, with a lock for each image that is written in place.
    mounted: HashMap<Device, Option<Box<dyn Any>>>,
    write_locked: HashSet<Device>,
}

impl Drives {
    pub fn new(opened: Option<(PathBuf, Medium)>, scratch: bool) -> Self {
        Self { opened, scratch, mounted: HashMap::new(), write_locked: HashSet::new() }
    }

    pub fn has(&self, device: Device) -> bool {
        self.mounted.contains_key(&device)
    }

    /// Whether the guest's writes reach any image on the host.
    pub fn keep_changes(&self) -> bool {
        self.mounted.iter().any(|(device, lock)| lock.is_some() && device.kind != "ptp")
    }

    /// Makes the images safe on the host.
    pub fn sync(&self, machine: &mut dyn Machine) -> Result<()> {
        self.mounted.keys().try_for_each(|device| check_drives(machine, [&*device.to_string()]))
    }

    pub fn attach(
        &mut self,
        attachment: &Attachment,
        machine: &mut Pdp11,
        host: &mut dyn BootHost,
    ) -> Result<()> {
        let Attachment { device, path, is_write_locked, .. } = attachment;
        self.detach(*device, machine, host)?;
        match device.kind {
            "lpt" => host.print_to(path),
            "dz" => host.listen(Some(&path.to_string_lossy()))?,
            _ => {
                let opened = self.opened.take_if(|(opened, _)| opened == path);
                let Medium { disk, lock } =
                    opened.map_or_else(|| attachment.open(self.scratch, host), |(_, medium)| Ok(medium))?;
                machine.attach(&device.to_string(), disk)?;
                self.mounted.insert(*device, lock);
                self.set_write_lock(*device, *is_write_locked || self.write_locked.contains(device), machine);
            }
        }
        Ok(())
    }

    pub fn detach(&mut self, device: Device, machine: &mut Pdp11, host: &mut dyn BootHost) -> Result<()> {
        check_drives(machine, [&*device.to_string()])?;
        machine.detach(&device.to_string());
        self.mounted.remove(&device);
        if device.kind == "dz" { host.listen(None) } else { Ok(()) }
    }

    pub fn set_write_lock(&mut self, device: Device, is_locked: bool, machine: &mut Pdp11) {
        match machine.disk(&device.to_string()) {
            Some(disk) => disk.set_write_protected(is_locked),
            None if is_locked => _ = self.write_locked.insert(device),
            None => _ = self.write_locked.remove(&device),
        }
    }
}
