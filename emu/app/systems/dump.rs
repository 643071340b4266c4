//! Reads the dump of Georgia Tech's disk from a host folder.

use crate::host;
use anyhow::{Context, Result, bail, ensure};
use shellmound_lab::account::owned_by_guest;
use shellmound_lab::guest::home::SCRATCH_BLOCKS;
use shellmound_lab::systems::System;
use shellmound_lab::systems::subsystem::{self, LANDMARK, PLACES, SECOND_TAPE};
use shellmound_tools::fs::Tree;
use std::path::Path;

pub const NOT_HERE: &str =
    "the Subsystem's programs are not here; they are in the folder swt_b, on the `recovery` branch of gt-swt";
const MOST_DEPTH: usize = 12;
/// What the repository's other branch has, which is the source and the manuals as plain text.
const SOURCE_ALONE: [&str; 2] = ["swt/src/lib/sh", "src/lib/sh"];

/// `None` if the folder has nothing of the Subsystem.
pub fn read(folder: &Path) -> Result<Option<System>> {
    let Some(dump) = PLACES.iter().map(|place| folder.join(place)).find(|dump| dump.join(LANDMARK).is_file())
    else {
        ensure!(!SOURCE_ALONE.iter().any(|path| folder.join(path).is_dir()), NOT_HERE);
        return Ok(None);
    };
    let tape = dump
        .canonicalize()?
        .ancestors()
        .take(PLACES.len())
        .map(|above| above.join(SECOND_TAPE))
        .find(|tape| tape.is_file());
    let tape = tape.map(|tape| host::read_limited(&tape, SCRATCH_BLOCKS)).transpose()?;
    let part = |path: &str| {
        Some(dump.join(path)).filter(|path| path.exists()).map(|path| tree(&path, 0)).transpose()
    };
    subsystem::assemble(part, tape.as_deref()).map(Some)
}

fn tree(path: &Path, depth: usize) -> Result<Tree> {
    if path.is_file() {
        return Ok(Tree::file(owned_by_guest(0), host::read_limited(path, SCRATCH_BLOCKS)?));
    } else if depth == MOST_DEPTH {
        bail!("{}: directories are nested too deeply", path.display());
    }
    let mut directory = Tree::directory(owned_by_guest(0));
    for entry in path.read_dir().with_context(|| path.display().to_string())? {
        let entry = entry?;
        directory.insert(entry.file_name().as_encoded_bytes(), tree(&entry.path(), depth + 1)?)?;
    }
    Ok(directory)
}
