//! The file of the user's home disk.

use crate::host::Image;
use anyhow::{Context, Result};
use shellmound_core::Disk;
use shellmound_lab::guest::Setup;
use shellmound_lab::guest::home::{self, HomeFile};
use std::path::{Path, PathBuf};

pub fn default_path() -> Result<PathBuf> {
    let folder =
        dirs::data_dir().context("there is no folder for user data here; give --home FILE or --scratch")?;
    let folder = folder.join("shellmound");
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    Ok(folder.join("home.disk"))
}

/// Opens the file, making it if need be, and returns the disk for the machine too.
pub fn open(path: &Path, setup: &Setup) -> Result<(HomeFile<Image>, Disk)> {
    let open = || {
        let image = Image::open_or_make(path, || home::new_image(setup.clock.date))?;
        let mut disk = image.disk()?;
        anyhow::Ok((HomeFile::open(image, &mut disk, setup.machine, setup.clock.date)?, disk))
    };
    open().with_context(|| format!("the home disk {}", path.display()))
}
