//! Copies files between the host and a guest file system.

use super::text::tidy_text;
use crate::host::{host_name, permissions};
use crate::image;
use anyhow::{Context, Result, bail, ensure};
use shellmound_tools::fs::{
    self, Attributes, BLOCK_BYTES, Blocks, Content, FileSystem, InodeNumber, NAME_BYTES, Tree,
};
use std::ffi::OsStr;
use std::io::Read;
use std::path::{Component, Path};

/// Bounds the recursion, which links on the host could make endless.
const MOST_DEPTH: usize = 100;

/// How host files become guest files.
pub struct Placing {
    /// Their owner and date. Their permissions are the host's.
    pub owner: Attributes,
    /// Text is not tidied.
    pub exact: bool,
}

/// Reads host files and folders, until they could no longer fit on a disk.
pub struct Reader<'a> {
    placing: &'a Placing,
    blocks_left: u32,
}

impl<'a> Reader<'a> {
    pub fn new(placing: &'a Placing, blocks: u32) -> Self {
        Self { placing, blocks_left: blocks }
    }

    pub fn read(&mut self, path: &Path) -> Result<Tree> {
        self.read_at_depth(path, 0)
    }

    fn read_at_depth(&mut self, path: &Path, depth: usize) -> Result<Tree> {
        let context = || path.display().to_string();
        let metadata = path.metadata().with_context(context)?;
        let attributes = Attributes { permissions: permissions(&metadata), ..self.placing.owner };
        if metadata.is_file() {
            let bytes = read_limited(path, self.blocks_left)?;
            self.blocks_left = self.blocks_left.saturating_sub(bytes.len().div_ceil(BLOCK_BYTES) as u32);
            return Ok(Tree::file(attributes, if self.placing.exact { bytes } else { tidy_text(bytes) }));
        }
        ensure!(metadata.is_dir(), "{}: only files and directories can be copied", path.display());
        ensure!(depth < MOST_DEPTH, "{}: directories are nested too deeply", path.display());
        self.blocks_left = self.blocks_left.checked_sub(1).ok_or(fs::Error::Full).with_context(context)?;
        let listing = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut children: Vec<_> = listing.with_context(context)?;
        children.sort();
        let mut directory = Tree::directory(attributes);
        for child in children {
            directory.insert(guest_name(&child)?, self.read_at_depth(&child, depth + 1)?)?;
        }
        Ok(directory)
    }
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
            let tree = Reader::new(placing, to.size()).read(path)?;
            place_contents(to, directory, &tree, path)?;
        } else {
            put_as(to, directory, guest_name(path)?, path, placing)?;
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
    let tree = Reader::new(placing, to.size()).read(path)?;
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

/// Writes a file as `path`, or a directory's contents into it, and writes nowhere else whatever names it
/// holds. Devices are left out.
pub fn get_tree(tree: &Tree, path: &Path) -> Result<()> {
    if tree.is_directory() {
        std::fs::create_dir_all(path).with_context(|| path.display().to_string())?;
    }
    write_out(tree, path)
}

fn write_out(tree: &Tree, path: &Path) -> Result<()> {
    if let Content::File(bytes) = &tree.content {
        // The new file takes the old one's place in one step, and so does not write through a link either.
        let written = image::write_whole(path, bytes, bytes.len() as u64, tree.attributes.permissions);
        return written.with_context(|| path.display().to_string());
    }
    for (name, child) in tree.children() {
        let name = host_name(name.into());
        ensure!(is_plain_name(&name), "{}: {name:?} cannot be a file's name here", path.display());
        let target = path.join(name);
        // A symbolic link is not followed, since it could lead out of the target.
        if child.is_directory() && !target.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) {
            std::fs::create_dir(&target).with_context(|| target.display().to_string())?;
        }
        write_out(child, &target)?;
    }
    Ok(())
}

pub fn is_plain_name(name: &OsStr) -> bool {
    matches!(Path::new(name).components().next(), Some(Component::Normal(first)) if first == name)
}
