//! The First Edition at its super-user's prompt.
//!
//! It has no pipes and no way to reach a device's registers, so our launcher cannot run on it. It is booted
//! from its own packs instead, and the host logs in.

use crate::console::SystemKind;
use crate::editing::{Changes, DiskSaver, ImageFile};
use crate::job::{BOOT_ALLOWANCE, SLICE};
use crate::machines::as_pdp11;
use crate::systems::first::{ROOT_PACK, USER_PACK};
use crate::systems::stored;
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::{Disk, Machine, Nanos, SECOND, Stop};
use shellmound_pdp11::{Config, Model, Pdp11};
use shellmound_tools::fs::{BLOCK_BYTES, Tree};
use std::ops::Range;

/// Where each pack lies in the user's own copy, after the block that names the format.
const PACKS: [(&str, Range<usize>); 2] = [
    (ROOT_PACK, BLOCK_BYTES..1025 * BLOCK_BYTES),
    (USER_PACK, 1025 * BLOCK_BYTES..(1025 + 4872) * BLOCK_BYTES),
];
/// They tell the loader to start the kernel, and `init` to offer a login.
const SWITCHES: u16 = 0o173700;
const SAVING_PERIOD: Nanos = 2 * SECOND;

/// What a new file for the user's own copy holds.
pub fn new_copy(system: &Tree) -> Result<Vec<u8>> {
    let mut image = vec![0; PACKS[1].1.end];
    stored::label(&mut image);
    for (name, place) in PACKS {
        let pack = system.get(name).and_then(Tree::bytes);
        let pack = pack.with_context(|| {
            format!("the First Edition needs its pack for {name} too; give a folder that holds both")
        })?;
        let length = pack.len().min(place.len());
        image[place][..length].copy_from_slice(&pack[..length]);
    }
    // The published root has no /usr, so its `init` cannot mount the other pack.
    let mut machine = boot(&image)?;
    machine.line(0).context("the machine has no console")?.send(b"mkdir /usr\r");
    printed_before_rest(&mut machine)?;
    read_packs(&mut machine, &mut image).map(|()| image)
}

fn read_packs(machine: &mut Pdp11, image: &mut [u8]) -> Result<()> {
    for (name, place) in PACKS {
        machine.disk(name).context("a disk is gone")?.read_at(0, &mut image[place])?;
    }
    Ok(())
}

/// `image` began as a [`new_copy`]. The console is left with the shell's prompt on it.
pub(crate) fn boot(image: &[u8]) -> Result<Pdp11> {
    stored::check_label(image)?;
    ensure!(image.len() == PACKS[1].1.end, "it does not hold the First Edition's two packs");
    let (rom, entry) = shellmound_roms::pdp11_bootstrap("rf-unix").context("there is no ROM for it")?;
    let mut config = Config::with_rom(rom);
    (config.model, config.memory_bytes, config.dc11_lines) = (Model::Pdp20, 32 << 10, 8);
    (config.start_address, config.switches) = (entry, SWITCHES);
    let mut machine = Pdp11::new(config)?;
    machine.fit("tc")?;
    for (name, place) in PACKS {
        machine.attach(name, Disk::from_bytes(image[place].to_vec()))?;
    }
    ensure!(printed_before_rest(&mut machine)?.ends_with(b"login: "), "the system did not ask for a login");
    machine.line(0).context("the machine has no console")?.send(b"root\r");
    // It is put back on the line, and may be a request for a password that the user has set.
    let printed = printed_before_rest(&mut machine)?;
    let prompt = printed.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    let console = machine.line(0).context("the machine has no console")?;
    prompt.trim_ascii_start().iter().for_each(|&byte| console.transmit(byte));
    Ok(machine)
}

fn printed_before_rest(machine: &mut Pdp11) -> Result<Vec<u8>> {
    let (mut printed, mut busy_at, end) = (Vec::new(), machine.now(), machine.now() + BOOT_ALLOWANCE);
    while machine.now() < end && machine.run(machine.now() + SLICE) != Stop::Halted {
        let output = machine.line(0).context("the machine has no console")?.take_output();
        if !output.is_empty() || machine.is_disk_busy() {
            busy_at = machine.now();
        } else if machine.is_waiting() && machine.now() > busy_at + SAVING_PERIOD {
            return Ok(printed);
        }
        printed.extend(SystemKind::Attached.for_terminal(output));
    }
    bail!("the system did not start")
}

/// Keeps the user's own copy. This kernel has no `sync`: it has written everything whenever it is idle.
pub(crate) struct OwnPacks {
    pub file: Box<dyn ImageFile>,
    /// What the file holds.
    pub image: Vec<u8>,
    pub saved_at: Nanos,
}

impl OwnPacks {
    fn write(&mut self, machine: &mut Pdp11) -> Result<()> {
        let mut current = self.image.clone();
        read_packs(machine, &mut current)?;
        let blocks =
            (0..).step_by(BLOCK_BYTES).zip(current.chunks(BLOCK_BYTES).zip(self.image.chunks(BLOCK_BYTES)));
        let changes: Changes =
            blocks.filter(|(_, (new, old))| new != old).map(|(at, (new, _))| (at, new.to_vec())).collect();
        if !changes.is_empty() {
            self.file.change(&changes)?;
        }
        (self.image, self.saved_at) = (current, machine.now());
        Ok(())
    }
}

impl DiskSaver for OwnPacks {
    fn save(&mut self, machine: &mut dyn Machine) -> Result<()> {
        let machine = as_pdp11(machine)?;
        let is_at_rest = machine.is_waiting() && !machine.is_disk_busy();
        if is_at_rest && machine.now() >= self.saved_at + SAVING_PERIOD {
            self.write(machine)
        } else {
            Ok(())
        }
    }

    fn save_last(&mut self, machine: &mut dyn Machine) -> Result<bool> {
        let machine = as_pdp11(machine)?;
        if printed_before_rest(machine).is_ok() { self.write(machine).map(|()| true) } else { Ok(false) }
    }
}
