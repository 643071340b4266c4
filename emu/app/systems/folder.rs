//! Reads a Unix tree from a host folder, and puts back the modes that a checkout or a copy loses.

use crate::host::{self, permissions};
use anyhow::{Context, Result, ensure};
use shellmound_tools::fs::{Attributes, NAME_BYTES, Tree};
use std::path::{Path, PathBuf};

/// What lies beside these at the top, such as `.git`, is no part of the system.
const TOP_FOLDERS: [&str; 6] = ["bin", "etc", "lib", "sys", "tmp", "usr"];
/// Twice what a guest's file system holds.
const MOST_BYTES: u64 = 64 << 20;
const MOST_DEPTH: usize = 30;
/// They make and remove links to directories, which only the super-user may.
const SET_UID: [&str; 3] = ["bin/mkdir", "bin/rmdir", "bin/mv"];
/// The host's dates are those of the copy, so every file is given the start of 1975.
const TIME: u32 = 157_766_400;

pub fn is_tree(path: &Path) -> bool {
    path.join("bin").is_dir() || path.join("usr/bin").is_dir()
}

pub fn read(path: &Path) -> Result<Tree> {
    let mut reader = Reader::default();
    let mut tree = reader.folder(path, 0)?;
    for program in SET_UID {
        tree.get_mut(program).into_iter().for_each(|program| program.attributes.permissions |= 0o4000);
    }
    if let [first, others @ ..] = &reader.left_out[..] {
        let others = if others.is_empty() { String::new() } else { format!(", with {} more", others.len()) };
        host::note(format_args!(
            "{} is left out{others}: the guest cannot hold such a name or file",
            first.display()
        ));
    }
    Ok(tree)
}

#[derive(Default)]
struct Reader {
    bytes: u64,
    left_out: Vec<PathBuf>,
}

fn owned_by_root(permissions: u16) -> Attributes {
    Attributes { permissions, user: 0, group: 0, time: TIME }
}

fn belongs_at_top(path: &Path, name: &str) -> bool {
    let is_file_of_system = name.contains("unix") || matches!(name, "boot" | ".path" | ".profile");
    if path.is_dir() { TOP_FOLDERS.contains(&name) } else { is_file_of_system && !name[1..].contains('.') }
}

impl Reader {
    fn folder(&mut self, path: &Path, depth: usize) -> Result<Tree> {
        ensure!(depth < MOST_DEPTH, "{}: directories are nested too deeply", path.display());
        let mut tree = Tree::directory(owned_by_root(if path.ends_with("tmp") { 0o777 } else { 0o755 }));
        let listing = path.read_dir().and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
        let mut entries = listing.with_context(|| path.display().to_string())?;
        entries.sort_by_key(std::fs::DirEntry::file_name);
        for entry in entries {
            let (name, path) = (entry.file_name(), entry.path());
            if depth == 0 && !name.to_str().is_some_and(|name| name.is_ascii() && belongs_at_top(&path, name))
            {
                continue;
            }
            match path.metadata().ok().filter(|_| name.len() <= NAME_BYTES) {
                Some(found) if found.is_dir() => {
                    tree.insert(name.as_encoded_bytes(), self.folder(&path, depth + 1)?)?
                }
                Some(found) if found.is_file() => {
                    tree.insert(name.as_encoded_bytes(), self.file(&path, &found)?)?
                }
                _ => self.left_out.push(path),
            }
        }
        Ok(tree)
    }

    fn file(&mut self, path: &Path, metadata: &std::fs::Metadata) -> Result<Tree> {
        self.bytes += metadata.len().max(512);
        ensure!(self.bytes < MOST_BYTES, "{}: this is far more than a PDP-11's system holds", path.display());
        host::note_input(path);
        let bytes = std::fs::read(path).with_context(|| path.display().to_string())?;
        let is_linked = matches!(bytes[..], [7..=9, 1, _, _, _, _, _, _, _, _, _, _, _, _, 1, 0, ..]);
        let may_run = is_linked
            || permissions(metadata) & 0o100 != 0
            || path.parent().is_some_and(|folder| folder.ends_with("bin"));
        Ok(Tree::file(owned_by_root(if may_run { 0o755 } else { 0o644 }), bytes))
    }
}
