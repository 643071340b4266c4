//! Small disks and packs, beside the archives of `writers`.

pub use super::writers::*;
use crate::support::Scratch;
use shellmound_tools::fs::{Attributes, Content, Edition, FileSystem, Kind, Tree};

const OWNER: Attributes = Attributes { permissions: 0o755, user: 3, group: 1, time: DATE };

fn file_system(edition: Edition, blocks: u32, files: Files) -> Vec<u8> {
    let mut tree = Tree::directory(OWNER);
    files.iter().for_each(|(name, data)| tree.insert(name, Tree::file(OWNER, *data)).unwrap());
    if tree.get("etc/rc").is_some() {
        tree.insert("usr", Tree::directory(OWNER)).unwrap();
        tree.insert(
            "dev/rp3",
            Tree { attributes: OWNER, content: Content::Device(Kind::BlockDevice, [6, 7]) },
        )
        .unwrap();
    }
    let mut volume = FileSystem::format(edition, Vec::new(), blocks, 32, OWNER).unwrap();
    volume.write_tree(edition.root(), &tree).unwrap();
    field(volume.finish(DATE).unwrap(), blocks as usize * BLOCK)
}

pub fn sixth_disk(files: Files) -> Vec<u8> {
    file_system(Edition::Sixth, 60, files)
}

/// An RP06's root and `/usr`, and at block 18452 a file system that nothing mounts.
pub fn pack(usr: Files) -> Vec<u8> {
    let root = file_system(Edition::Seventh, 60, &[("etc/rc", b"/etc/mount /dev/rp3 /usr\n")]);
    [field(root, 18392 * BLOCK), file_system(Edition::Seventh, 60, usr), sixth_disk(&[("stray", b"old\n")])]
        .concat()
}

/// Blocks have 1,024 bytes. Each file's first four are direct, and the rest hang from an indirect block.
pub fn bsd_disk(files: Files) -> Vec<u8> {
    const WIDE: usize = 1024;
    let entries = [(".", 2), ("..", 2)].into_iter().chain(files.iter().map(|file| file.0).zip(3..));
    let root: Vec<u8> =
        entries.flat_map(|(name, inode)| [words(&[inode]), field(name, 14)].concat()).collect();
    let (mut inodes, mut data) = (vec![0; 64], Vec::new());
    for (mode, bytes) in [(0o40755, &root[..])].into_iter().chain(files.iter().map(|file| (0o100644, file.1)))
    {
        let (first, count) = (3 + data.len() / WIDE, bytes.len().div_ceil(WIDE));
        let direct = (first..first + count).take(4).chain((count > 4).then_some(first + count));
        let addresses: Vec<u8> = direct.flat_map(|block| [0, block as u8, 0]).collect();
        let head = [words(&[mode, 1, 3, 1]), long(bytes.len())].concat();
        inodes.extend([head, field(addresses, 40), long(DATE as usize).repeat(3)].concat());
        data.extend(padded(bytes, WIDE));
        data.extend(field((first..first + count).skip(4).flat_map(long).collect::<Vec<_>>(), WIDE));
    }
    let superblock = [words(&[3]), long(3 + data.len() / WIDE)].concat();
    [vec![0; WIDE], field(superblock, WIDE), field(inodes, WIDE), data].concat()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    std::io::Read::read_to_end(&mut flate2::read::GzEncoder::new(bytes, Default::default()), &mut packed)
        .unwrap();
    packed
}

/// Everything under a folder, with the files' contents.
pub fn unpacked(scratch: &Scratch, folder: &str) -> Vec<(String, Vec<u8>)> {
    let mut found = Vec::new();
    for entry in scratch.path(folder).read_dir().unwrap() {
        let path = format!("{folder}/{}", entry.unwrap().file_name().to_str().unwrap());
        if scratch.path(&path).is_dir() {
            found.extend(unpacked(scratch, &path));
        } else {
            found.push((path.clone(), scratch.read(&path)));
        }
    }
    found.sort();
    found
}
