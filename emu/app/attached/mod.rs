//! Boots other people's systems from their own media.

use crate::cli::Boot;
use crate::commands::boot::Booted;
use crate::console::System;
use anyhow::{Context, Result};
use shellmound_core::Disk;
use std::fs::File;
use std::io::ErrorKind;
use std::path::Path;

pub fn prepare(options: &Boot) -> Result<Booted<'_>> {
    let kind = options.machine.unwrap_or_default();
    let (mut disks, mut locks) = (Vec::new(), Vec::new());
    for (drive, path) in &options.attach {
        let (disk, lock) = open_image(path, options.scratch).with_context(|| path.display().to_string())?;
        disks.push((drive.as_str(), disk));
        locks.extend(lock);
    }
    let drives: Vec<&str> = disks.iter().map(|(drive, _)| *drive).collect();
    let banner = format!(
        "Shellmound: a {} booting {}.\nCtrl-] q leaves. Shut the system down first, or sync it, to keep your work.",
        kind.facts().title,
        drives[0],
    );
    Ok(Booted {
        machine: kind.build(disks, 0, options.memory)?,
        system: System::Attached,
        drives,
        banner,
        home: None,
        _locks: locks,
    })
}

fn open_image(path: &Path, scratch: bool) -> Result<(Disk, Option<File>)> {
    if !scratch {
        match Disk::open_in_place(path) {
            Err(error)
                if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) =>
            {
                crate::note(format_args!(
                    "{} is read-only, so changes to it will not be kept",
                    path.display()
                ));
            }
            opened => return Ok((opened?, Some(crate::image::lock(path)?))),
        }
    }
    Ok((Disk::open_with_overlay(path)?, None))
}
