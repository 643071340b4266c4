//! Small archives in each format, written from the formats' manual pages.

use crate::support::Scratch;
use shellmound_tools::fs::{Attributes, Content, Edition, FileSystem, Kind, Tree};

pub type Files<'a> = &'a [(&'a str, &'a [u8])];

/// 1977-05-31 00:00.
const DATE: u32 = 233_884_800;
const BLOCK: usize = 512;
const OWNER: Attributes = Attributes { permissions: 0o755, user: 3, group: 1, time: DATE };

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// The PDP-11 has the high word first.
fn long(value: usize) -> Vec<u8> {
    words(&[(value >> 16) as u16, value as u16])
}

fn field(bytes: impl AsRef<[u8]>, length: usize) -> Vec<u8> {
    let mut bytes = bytes.as_ref().to_vec();
    bytes.resize(length, 0);
    bytes
}

fn padded(bytes: &[u8], unit: usize) -> Vec<u8> {
    field(bytes, bytes.len().next_multiple_of(unit))
}

/// `link` is the kind, and then the other name.
pub fn tar_header(name: &str, size: usize, link: &str) -> Vec<u8> {
    let numbers = format!("   644 \0     3 \0     1 \0{size:11o} {DATE:11o}         {link}");
    let mut header = field([field(name, 100), numbers.into_bytes()].concat(), BLOCK);
    let sum: u32 = header.iter().copied().map(u32::from).sum();
    header[148..155].copy_from_slice(format!("{sum:6o}\0").as_bytes());
    header
}

pub fn tar(files: Files) -> Vec<u8> {
    let members =
        files.iter().flat_map(|(name, data)| [tar_header(name, data.len(), ""), padded(data, BLOCK)]);
    members.chain([vec![0; 2 * BLOCK]]).flatten().collect()
}

pub fn tp(files: Files) -> Vec<u8> {
    const FIRST_FILE_BLOCK: usize = 63;
    let (mut directory, mut contents) = (vec![0; BLOCK], Vec::new());
    for (name, data) in files {
        let (size, start) = (long(data.len()), (FIRST_FILE_BLOCK + contents.len() / BLOCK) as u16);
        let numbers = [words(&[0o100644]), vec![3, 1, 0, size[0], size[2], size[3]], long(DATE as usize)];
        let entry = field([field(name, 32), numbers.concat(), words(&[start])].concat(), 62);
        let sum =
            entry.chunks(2).fold(0u16, |sum, word| sum.wrapping_sub(u16::from_le_bytes([word[0], word[1]])));
        directory.extend([entry, words(&[sum])].concat());
        contents.extend(padded(data, BLOCK));
    }
    [field(directory, FIRST_FILE_BLOCK * BLOCK), contents].concat()
}

pub fn cpio(files: Files) -> Vec<u8> {
    let member = |(name, data): &(&str, &[u8])| {
        let head = words(&[0o070707, 0, 9, 0o100644, 3, 1, 1, 0]);
        let (length, name) = (words(&[name.len() as u16 + 1]), padded(format!("{name}\0").as_bytes(), 2));
        [head, long(DATE as usize), length, long(data.len()), name, padded(data, 2)].concat()
    };
    files.iter().chain(&[("TRAILER!!!", &[][..])]).flat_map(member).collect()
}

pub fn sixth_ar(files: Files) -> Vec<u8> {
    let member = |(name, data): &(&str, &[u8])| {
        [field(name, 8), long(DATE as usize), vec![3, 0o244], words(&[data.len() as u16]), padded(data, 2)]
            .concat()
    };
    words(&[0o177555]).into_iter().chain(files.iter().flat_map(member)).collect()
}

pub fn seventh_ar(files: Files) -> Vec<u8> {
    let member = |(name, data): &(&str, &[u8])| {
        let owner = [vec![3, 1], words(&[0o100644])].concat();
        [field(name, 14), long(DATE as usize), owner, long(data.len()), padded(data, 2)].concat()
    };
    words(&[0o177545]).into_iter().chain(files.iter().flat_map(member)).collect()
}

/// SIMH's image of a tape.
pub fn tape(files: &[Vec<u8>]) -> Vec<u8> {
    let mut image = Vec::new();
    for file in files {
        for record in padded(file, BLOCK).chunks(BLOCK) {
            let length = (BLOCK as u32).to_le_bytes();
            image.extend([&length[..], record, &length].concat());
        }
        image.extend([0; 4]);
    }
    [image, vec![0; 4]].concat()
}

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
