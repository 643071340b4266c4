//! Copies files between the host and a guest file system.

use super::text::tidy_text;
use crate::host::{host_name, permissions};
use crate::image;
use anyhow::{Context, Result, bail, ensure};
use shellmound_tools::fs::{
    self, Attributes, BLOCK_BYTES, Blocks, FileSystem, InodeNumber, Kind, NAME_BYTES,
};
use std::collections::HashSet;
use std::ffi::OsStr;
use std::io::Read;
use std::path::{Component, Path};

/// Bounds the recursion, which links on the host or a damaged image could make endless.
const MOST_DEPTH: usize = 100;

/// How host files become guest files.
pub struct Placing {
    /// Their owner and date. Their permissions are the host's.
    pub owner: Attributes,
    /// Text is not tidied.
    pub exact: bool,
    /// Everyone may do what the owner may, except write.
    pub shares: bool,
}

/// Copies each file, and each directory's contents, into `directory`.
pub fn put_all<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    paths: &[impl AsRef<Path>],
    placing: &Placing,
) -> Result<()> {
    for path in paths.iter().map(AsRef::as_ref) {
        if path.is_dir() {
            put_contents(to, directory, path, placing, 0)?;
        } else {
            put_as(to, directory, guest_name(path)?, path, placing, 0)?;
        }
    }
    Ok(())
}

fn put_contents<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    path: &Path,
    placing: &Placing,
    depth: usize,
) -> Result<()> {
    ensure!(depth < MOST_DEPTH, "{}: directories are nested too deeply", path.display());
    let listing = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut children: Vec<_> = listing.with_context(|| path.display().to_string())?;
    children.sort();
    children.iter().try_for_each(|child| put_as(to, directory, guest_name(child)?, child, placing, depth + 1))
}

/// Copies a file or a tree, under a name of the caller's choice.
pub fn put_as<B: Blocks>(
    to: &mut FileSystem<B>,
    directory: InodeNumber,
    name: &[u8],
    path: &Path,
    placing: &Placing,
    depth: usize,
) -> Result<()> {
    let context = || path.display().to_string();
    let metadata = path.metadata().with_context(context)?;
    let own = permissions(&metadata);
    let attributes = Attributes {
        permissions: if placing.shares { (own & 0o700) | ((own >> 6 & 5) * 0o11) } else { own },
        ..placing.owner
    };
    if metadata.is_dir() {
        let inner = to.make_directory(directory, name, attributes).with_context(context)?;
        return put_contents(to, inner, path, placing, depth);
    }
    ensure!(metadata.is_file(), "{}: only files and directories can be copied", path.display());
    let bytes = read_limited(path, to.size())?;
    let bytes = if placing.exact { bytes } else { tidy_text(bytes) };
    to.write_file(directory, name, attributes, &bytes).map(drop).with_context(context)
}

/// Reads a host file, unless it could not fit in `blocks`.
pub fn read_limited(path: &Path, blocks: u32) -> Result<Vec<u8>> {
    let most = u64::from(blocks) * BLOCK_BYTES as u64;
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    let read = read
        .map_err(fs::Error::from)
        .and_then(|length| if (length as u64) < most { Ok(()) } else { Err(fs::Error::Full) });
    read.map(|()| bytes).with_context(|| path.display().to_string())
}

pub fn guest_name(path: &Path) -> Result<&[u8]> {
    let name = path.file_name().with_context(|| format!("{}: this is not a file's name", path.display()))?;
    if name.len() > NAME_BYTES {
        bail!("{}: the name is longer than the guest's {NAME_BYTES} characters", path.display());
    }
    Ok(name.as_encoded_bytes())
}

/// Copies a guest directory's contents into `path`, and writes nowhere else whatever names it holds.
pub fn get_all<B: Blocks>(from: &mut FileSystem<B>, directory: InodeNumber, path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).with_context(|| path.display().to_string())?;
    get_contents(from, directory, path, &mut HashSet::from([directory]), 0)
}

fn get_contents<B: Blocks>(
    from: &mut FileSystem<B>,
    directory: InodeNumber,
    path: &Path,
    seen: &mut HashSet<InodeNumber>,
    depth: usize,
) -> Result<()> {
    ensure!(depth < MOST_DEPTH, "{}: directories are nested too deeply", path.display());
    for entry in from.entries(directory)? {
        let name = host_name(entry.name);
        ensure!(is_plain_name(&name), "{}: {name:?} cannot be a file's name here", path.display());
        let (target, inode) = (path.join(name), from.inode(entry.inode)?.clone());
        let context = || target.display().to_string();
        match inode.kind() {
            Kind::File => get_file(from, entry.inode, &target)?,
            Kind::Directory if seen.insert(entry.inode) => {
                // A symbolic link is not followed, since it could lead out of the target.
                if !target.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) {
                    std::fs::create_dir(&target).with_context(context)?;
                }
                get_contents(from, entry.inode, &target, seen, depth + 1)?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn is_plain_name(name: &OsStr) -> bool {
    matches!(Path::new(name).components().next(), Some(Component::Normal(first)) if first == name)
}

/// The new file takes the old one's place in one step, and so does not write through a link either.
pub fn get_file<B: Blocks>(from: &mut FileSystem<B>, file: InodeNumber, path: &Path) -> Result<()> {
    let bytes = from.read(file)?;
    let written = image::write_whole(path, &bytes, bytes.len() as u64, from.inode(file)?.permissions());
    written.with_context(|| path.display().to_string())
}
