//! Finds a whole system in what people have: a tree, a pack, tapes, or a checkout that holds any of those.

use super::{dump, folder};
use crate::host;
use anyhow::{Context, Result, bail};
use shellmound_lab::systems::{Identity, Release, System, read_medium, subsystem, systems_in};
use shellmound_tools::fs::Tree;
use std::path::{Path, PathBuf};

/// How far into a checkout media are looked for.
const SEARCH_DEPTH: usize = 3;
/// No file system with a Unix on it is smaller, even when compressed.
const LEAST_MEDIUM_BYTES: u64 = 16 << 10;

/// With `wanted`, other systems are passed over.
pub fn gather(source: &Path, wanted: Option<Identity>) -> Result<System> {
    let mut seen = Vec::new();
    let mut choose = |systems: Vec<System>| {
        seen.extend(systems.iter().map(|system| system.identity));
        systems.into_iter().find(|system| wanted.is_none_or(|wanted| wanted == system.identity))
    };
    let found = if !source.metadata()?.is_dir() {
        let tree = medium(source)?;
        choose(
            subsystem::find_in(&tree)
                .transpose()?
                .map_or_else(|| systems_in(vec![tree]), |found| vec![found]),
        )
    } else if let Some(subsystem) = dump::read(source)? {
        choose(vec![subsystem])
    } else if folder::is_tree(source) {
        // The released program took any tree for a Seventh Edition, even one of command files alone.
        let tree = folder::read(source)?;
        choose(vec![System {
            identity: Identity::Unix(Release::of(&tree).unwrap_or(Release::Seventh)),
            tree,
        }])
    } else {
        search(source, choose)?
    };
    match (found, seen.first(), wanted) {
        (Some(system), ..) => Ok(system),
        (None, None, Some(Identity::Subsystem)) => bail!(dump::NOT_HERE),
        (None, Some(other), Some(wanted)) => bail!("this is {other}, not {wanted}"),
        _ => bail!(
            "there is no Unix system here: it needs a `bin` with PDP-11 programs in it, in a folder, a disk or a tape"
        ),
    }
}

/// Looks a level at a time. The media of one folder belong together.
fn search(top: &Path, mut choose: impl FnMut(Vec<System>) -> Option<System>) -> Result<Option<System>> {
    let mut level = vec![top.to_owned()];
    for _ in 0..=SEARCH_DEPTH {
        for path in std::mem::take(&mut level) {
            let trees = if folder::is_tree(&path) {
                vec![folder::read(&path)?]
            } else {
                let (folders, files): (Vec<_>, Vec<_>) =
                    visible(&path)?.into_iter().partition(|path| path.is_dir());
                level.extend(folders);
                let is_large =
                    |path: &&PathBuf| path.metadata().is_ok_and(|found| found.len() >= LEAST_MEDIUM_BYTES);
                files.iter().filter(is_large).filter_map(|path| medium(path).ok()).collect()
            };
            if let Some(system) = choose(systems_in(trees)) {
                return Ok(Some(system));
            }
        }
    }
    Ok(None)
}

fn visible(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().with_context(|| folder.display().to_string())?.flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = shown.map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths)
}

fn medium(path: &Path) -> Result<Tree> {
    let (tree, damage) = read_medium(&host::read_unpacked(path)?)?;
    if let Some(damage) = damage.filter(|_| Release::of(&tree).is_some()) {
        host::note(format_args!(
            "{} is damaged, and is used as far as it can be read: {damage}",
            path.display()
        ));
    }
    Ok(tree)
}
