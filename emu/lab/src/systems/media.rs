//! Finds whole systems on disks and tapes.

use super::first;
use super::release::Release;
use super::subsystem;
use super::system::{Identity, System};
use crate::packed;
use anyhow::{Context, Result, bail, ensure};
use shellmound_tools::archive::{self, Format};
use shellmound_tools::fs::Tree;

/// A disk or a tape that is not a root is known by two names on it. Each is mounted where its makers said.
const MOUNTS: [(Release, [&str; 2], &str); 5] = [
    (Release::Sixth, ["s1", "s2"], "usr/source"),
    (Release::Sixth, ["man/man1", "man/man2"], "usr/doc"),
    (Release::Workbench, ["bin", "usrnames"], "usr"),
    (Release::Workbench, ["source", "sys"], "sys"),
    (Release::Seventh, ["src", "dict"], "usr"),
];

/// The files of a medium that may be compressed, but may not be damaged.
pub fn read_whole_medium(file: &[u8]) -> Result<Tree> {
    match read_medium(&packed::read(file)?)? {
        (tree, None) => Ok(tree),
        (_, Some(damage)) => bail!("it is damaged or cut short: {damage}"),
    }
}

/// The system on a root medium, with the other media mounted on it.
pub fn from_media(trees: Vec<Tree>, wanted: Identity) -> Result<System> {
    let system = match trees.iter().find_map(subsystem::find_in) {
        Some(subsystem) => subsystem?,
        None => systems_in(trees).into_iter().next().context("there is no Unix system on it")?,
    };
    ensure!(system.identity == wanted, "this is {}, not {wanted}", system.identity);
    Ok(system)
}

/// Its files, and the first damage that was met.
pub fn read_medium(unpacked: &[u8]) -> Result<(Tree, Option<String>)> {
    if let Some(tree) = first::as_tree(unpacked) {
        return Ok((tree, None));
    }
    let parts = archive::open(unpacked)?;
    ensure!(
        parts.iter().all(|part| part.format != Format::BsdFileSystem),
        "this is 2.9BSD, which only `boot --attach` runs"
    );
    let damage = parts.iter().flat_map(|part| &part.damage).next().map(ToString::to_string);
    let mut tree = archive::join(parts);
    // An archive of a tree often has one folder at its top.
    while let [(name, only)] = tree.children().collect::<Vec<_>>()[..]
        && only.is_directory()
        && !matches!(name, b"bin" | b"usr")
    {
        tree = only.clone();
    }
    Ok((tree, damage))
}

fn has_marks(tree: &Tree, marks: [&str; 2]) -> bool {
    marks.iter().all(|mark| tree.get(mark).is_some())
}

/// Each root among the trees, with whichever of the others belong on it.
pub fn systems_in(trees: Vec<Tree>) -> Vec<System> {
    let first = first::gather(&trees).map(|tree| System { identity: Identity::FirstEdition, tree });
    let is_mounted =
        |tree: &Tree| tree.get("bin/sh").is_none() && MOUNTS.iter().any(|mount| has_marks(tree, mount.1));
    let (others, roots): (Vec<_>, Vec<_>) = trees.into_iter().partition(is_mounted);
    let complete = |mut tree: Tree| {
        let release = Release::of(&tree)?;
        for (_, marks, at) in MOUNTS.into_iter().filter(|mount| mount.0 == release) {
            let is_there = tree.get(at).is_some_and(|present| has_marks(present, marks));
            if let Some(other) = others.iter().find(|other| !is_there && has_marks(other, marks)) {
                tree.insert(at, other.clone()).ok()?;
            }
        }
        Some(System { identity: Identity::Unix(release), tree })
    };
    roots.into_iter().filter_map(complete).chain(first).collect()
}
