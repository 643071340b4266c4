//! An installed system as one image. docs/systems.md gives the format.

use anyhow::{Context, Result, ensure};
use shellmound_tools::fs::{BLOCK_BYTES, Edition, FileSystem, ROOT, Tree};

/// Block 0 of each image starts with this and the format's version.
const LABEL: &str = "Shellmound system, format ";
const FORMAT: u32 = 1;

pub(crate) fn label(image: &mut [u8]) {
    let label = format!("{LABEL}{FORMAT}\n");
    image[..label.len()].copy_from_slice(label.as_bytes());
}

pub(crate) fn check_label(image: &[u8]) -> Result<()> {
    let label = String::from_utf8_lossy(&image[..image.len().min(BLOCK_BYTES)]);
    let version = label.lines().next().and_then(|line| line.strip_prefix(LABEL));
    let version = version.context("shellmound did not make it, or it is damaged")?;
    ensure!(version == FORMAT.to_string(), "it has format {version}, which needs a newer shellmound");
    Ok(())
}

/// What the image starts with, and its whole length. The rest is zeros.
pub fn image(tree: &Tree) -> Result<(Vec<u8>, u64)> {
    let files = tree.walk();
    let blocks: usize = files.iter().map(|(_, file)| 2 + file.bytes().map_or(0, <[u8]>::len) / 500).sum();
    let inodes = u16::try_from(files.len() + 16).context("it has too many files")?;
    let blocks = u32::try_from(blocks + files.len() + 100)?;
    let mut file_system = FileSystem::format(Edition::Seventh, Vec::new(), blocks, inodes, tree.attributes)?;
    file_system.write_tree(ROOT, tree)?;
    let newest = files.iter().map(|(_, file)| file.attributes.time).max().unwrap_or_default();
    let mut bytes = file_system.finish(newest)?;
    label(&mut bytes);
    Ok((bytes, u64::from(blocks) * BLOCK_BYTES as u64))
}

pub fn tree(image: Vec<u8>) -> Result<Tree> {
    check_label(&image)?;
    Ok(FileSystem::open(image)?.read_tree(ROOT)?)
}
