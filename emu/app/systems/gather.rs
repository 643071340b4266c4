//! Finds a whole system in what people have: a tree, a pack, tapes, or a checkout that holds any of those.

use super::{Release, System, folder};
use anyhow::{Context, Result, bail, ensure};
use shellmound_tools::archive::{self, Format};
use shellmound_tools::fs::Tree;
use std::path::{Path, PathBuf};

/// How far into a checkout media are looked for.
const SEARCH_DEPTH: usize = 3;
/// No file system with a Unix on it is smaller, even when compressed.
const LEAST_MEDIUM_BYTES: u64 = 16 << 10;

/// A disk or a tape that is not a root is known by two names on it. Each is mounted where its makers said.
const MOUNTS: [(Release, [&str; 2], &str); 5] = [
    (Release::Sixth, ["s1", "s2"], "usr/source"),
    (Release::Sixth, ["man/man1", "man/man2"], "usr/doc"),
    (Release::Workbench, ["bin", "usrnames"], "usr"),
    (Release::Workbench, ["source", "sys"], "sys"),
    (Release::Seventh, ["src", "dict"], "usr"),
];

/// With `wanted`, other releases are passed over.
pub fn gather(source: &Path, wanted: Option<Release>) -> Result<System> {
    let mut seen = Vec::new();
    let mut choose = |systems: Vec<System>| {
        seen.extend(systems.iter().map(|system| system.release));
        systems.into_iter().find(|system| wanted.is_none_or(|wanted| wanted == system.release))
    };
    let found = if !source.metadata()?.is_dir() {
        choose(systems_in(vec![medium(source)?]))
    } else if folder::is_tree(source) {
        // The released program took any tree for a Seventh Edition, even one of command files alone.
        let tree = folder::read(source)?;
        choose(vec![System {
            release: Release::of(&tree).unwrap_or(Release::Seventh),
            tree,
            installed_as: None,
        }])
    } else {
        search(source, choose)?
    };
    match (found, seen.first(), wanted) {
        (Some(system), ..) => Ok(system),
        (None, Some(other), Some(wanted)) => bail!("this is {other}, not {wanted}"),
        _ => bail!(
            "there is no Unix system here: it needs a `bin` with PDP-11 programs in it, in a folder, a disk or a tape"
        ),
    }
}

/// The system on a root medium, with the other media mounted on it. None may be damaged.
pub fn from_whole_media(paths: &[PathBuf], wanted: Release) -> Result<System> {
    let whole = |path: &PathBuf| match read_medium(path)? {
        (tree, None) => Ok(tree),
        (_, Some(damage)) => bail!("it is damaged or cut short: {damage}"),
    };
    let trees = paths.iter().map(whole).collect::<Result<_>>()?;
    let system = systems_in(trees).into_iter().next().context("there is no Unix system on it")?;
    ensure!(system.release == wanted, "this is {}, not {wanted}", system.release);
    Ok(system)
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

/// Its files, and the first damage that was met.
fn read_medium(path: &Path) -> Result<(Tree, Option<String>)> {
    let parts = archive::open(&crate::packed::read(path)?)?;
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

fn medium(path: &Path) -> Result<Tree> {
    let (tree, damage) = read_medium(path)?;
    if let Some(damage) = damage.filter(|_| Release::of(&tree).is_some()) {
        crate::note(format_args!(
            "{} is damaged, and is used as far as it can be read: {damage}",
            path.display()
        ));
    }
    Ok(tree)
}

fn has_marks(tree: &Tree, marks: [&str; 2]) -> bool {
    marks.iter().all(|mark| tree.get(mark).is_some())
}

/// Each root among the trees, with whichever of the others belong on it.
fn systems_in(trees: Vec<Tree>) -> Vec<System> {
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
        Some(System { release, tree, installed_as: None })
    };
    roots.into_iter().filter_map(complete).collect()
}
