//! Opens images as people have them: short, padded, read-only or compressed.

use super::guard::{lock, note_input};
use super::notes::note;
use anyhow::{Context, Result, ensure};
use shellmound_core::Disk;
use shellmound_lab::attached::Medium;
use shellmound_lab::packed;
use shellmound_tools::archive::Packing;
use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::Path;

/// With `scratch`, and whenever the file cannot take them, changes stay in memory.
pub fn open_medium(path: &Path, scratch: bool) -> Result<Medium> {
    try_to_open(path, scratch).with_context(|| path.display().to_string())
}

pub fn medium_exists(path: &Path) -> bool {
    path.exists() || in_archive(path).is_some()
}

/// A path such as `kit.zip/rk0.dsk` names an archive and a member.
fn in_archive(path: &Path) -> Option<(&Path, String)> {
    let is_zip =
        |file: &&Path| file.is_file() && file.extension().is_some_and(|end| end.eq_ignore_ascii_case("zip"));
    let archive = path.ancestors().skip(1).find(is_zip)?;
    Some((archive, path.strip_prefix(archive).ok()?.to_string_lossy().replace('\\', "/")))
}

/// Gives nothing if the file is not compressed.
fn unpack(path: &Path, member: Option<&str>) -> Result<Option<Vec<u8>>> {
    let mut file = BufReader::new(File::open(path)?);
    if packed::is_zip(file.fill_buf()?) || member.is_some() {
        let image = packed::unzip(file, member)?;
        return if Packing::of(&image).is_some() {
            packed::image(&image[..]).map(Some)
        } else {
            Ok(Some(image))
        };
    }
    Packing::of(file.fill_buf()?).map(|_| packed::image(file)).transpose()
}

fn try_to_open(path: &Path, scratch: bool) -> Result<Medium> {
    let (file, member) = in_archive(path).map_or((path, None), |(archive, member)| (archive, Some(member)));
    note_input(file);
    let warn = |why: &str| {
        if !scratch {
            note(format_args!("{} is {why}, so changes to it will not be kept\r", path.display()));
        }
    };
    if let Some(image) = unpack(file, member.as_deref())? {
        ensure!(
            !image.get(257..).is_some_and(|rest| rest.starts_with(b"ustar")),
            "this is a tar archive; take the image out of it"
        );
        warn("compressed");
        return Ok(Medium { disk: Disk::from_bytes(image), lock: None });
    }
    if !scratch && !path.metadata()?.permissions().readonly() {
        match File::options().read(true).write(true).open(path) {
            Err(error)
                if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => {}
            opened => {
                let file = opened?;
                lock(&file, path)?;
                return Ok(Medium {
                    disk: Disk::through(file.try_clone()?, true)?,
                    lock: Some(Box::new(file)),
                });
            }
        }
    }
    warn("read-only");
    Ok(Medium { disk: Disk::open_with_overlay(path)?, lock: None })
}
