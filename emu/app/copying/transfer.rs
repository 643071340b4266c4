//! Copies host files into a guest file system.

use super::copy_in::{CopyOptions, Reader};
use crate::host::{self, host_name};
use anyhow::{Context, Result};
use shellmound_tools::fs::{self, Blocks, FileSystem, InodeNumber, NAME_BYTES, Tree};
use std::path::Path;

/// Copies each file, and each directory's contents, into `directory`.
pub fn put_all<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    paths: &[impl AsRef<Path>],
    options: &CopyOptions,
) -> Result<()> {
    let mut placer = Placer { to, keeps_old: options.makes_do, notes: Vec::new() };
    for path in paths.iter().map(AsRef::as_ref) {
        let (tree, _) = Reader::new(*options, placer.to.size()).read(path)?;
        if tree.is_directory() {
            placer.place_contents(directory, &tree, path)?;
        } else {
            placer.place(directory, options.name(path)?, &tree, path)?;
        }
    }
    // After a failure nothing is changed, and so none of these would be true.
    placer.notes.iter().for_each(host::note);
    Ok(())
}

/// Copies a file or a tree, under a name of the caller's choice.
pub fn put_as<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    name: &[u8],
    path: &Path,
    options: &CopyOptions,
) -> Result<()> {
    let (tree, _) = Reader::new(*options, to.size()).read(path)?;
    Placer { to, keeps_old: false, notes: Vec::new() }.place(directory, name, &tree, path)
}

struct Placer<'a, B> {
    to: &'a mut FileSystem<B>,
    keeps_old: bool,
    notes: Vec<String>,
}

impl<B: Blocks> Placer<'_, B> {
    /// A file that is there already keeps its inode, and so its other names. An error names the `origin`.
    fn place(&mut self, directory: InodeNumber, name: &[u8], tree: &Tree, origin: &Path) -> Result<()> {
        let placed = match tree.bytes() {
            Some(bytes) => self
                .keep_old(directory, name, bytes, origin)
                .and_then(|()| self.to.write_file(directory, name, tree.attributes, bytes)),
            None => self.to.make_directory(directory, name, tree.attributes),
        };
        self.place_contents(placed.with_context(|| origin.display().to_string())?, tree, origin)
    }

    fn place_contents(&mut self, directory: InodeNumber, tree: &Tree, origin: &Path) -> Result<()> {
        tree.children().try_for_each(|(name, child)| {
            self.place(directory, name, child, &origin.join(host_name(name.into())))
        })
    }

    /// The user may have worked on the file in the guest since it was last put there.
    fn keep_old(&mut self, directory: InodeNumber, name: &[u8], new: &[u8], origin: &Path) -> fs::Result<()> {
        let Some(number) = self.to.find(directory, name)?.filter(|_| self.keeps_old) else { return Ok(()) };
        let old = self.to.read_tree(number)?;
        let Some(bytes) = old.bytes().filter(|&bytes| bytes != new) else { return Ok(()) };
        for version in 1.. {
            let suffix = format!("~{version}");
            let spare = [&name[..name.len().min(NAME_BYTES - suffix.len())], suffix.as_bytes()].concat();
            if self.to.find(directory, &spare)?.is_none() {
                self.to.write_file(directory, &spare, old.attributes, bytes)?;
                let (origin, spare) = (origin.display(), String::from_utf8_lossy(&spare));
                self.notes.push(format!(
                    "{origin} replaces a different file in the guest, which is kept as `{spare}`"
                ));
                break;
            }
        }
        Ok(())
    }
}
