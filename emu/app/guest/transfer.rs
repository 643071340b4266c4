//! Copies host files into a guest file system.

use super::copy_in::{Placing, Reader};
use crate::host::host_name;
use anyhow::{Context, Result};
use shellmound_tools::fs::{Blocks, FileSystem, InodeNumber, Tree};
use std::path::Path;

/// Copies each file, and each directory's contents, into `directory`.
pub fn put_all<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    paths: &[impl AsRef<Path>],
    placing: &Placing,
) -> Result<()> {
    for path in paths.iter().map(AsRef::as_ref) {
        if path.is_dir() {
            let (tree, _) = Reader::new(*placing, to.size()).read(path)?;
            place_contents(to, directory, &tree, path)?;
        } else {
            put_as(to, directory, placing.name(path)?, path, placing)?;
        }
    }
    Ok(())
}

/// Copies a file or a tree, under a name of the caller's choice.
pub fn put_as<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    name: &[u8],
    path: &Path,
    placing: &Placing,
) -> Result<()> {
    let (tree, _) = Reader::new(*placing, to.size()).read(path)?;
    place(to, directory, name, &tree, path)
}

/// A file that is there already keeps its inode, and so its other names. An error names the `origin`.
fn place<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    name: &[u8],
    tree: &Tree,
    origin: &Path,
) -> Result<()> {
    let placed = match tree.bytes() {
        Some(bytes) => to.write_file(directory, name, tree.attributes, bytes),
        None => to.make_directory(directory, name, tree.attributes),
    };
    place_contents(to, placed.with_context(|| origin.display().to_string())?, tree, origin)
}

fn place_contents<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    tree: &Tree,
    origin: &Path,
) -> Result<()> {
    tree.children()
        .try_for_each(|(name, child)| place(to, directory, name, child, &origin.join(host_name(name.into()))))
}
