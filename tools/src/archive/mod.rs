//! Reads what old files arrive in: disks, tapes and archives, as bytes that are not trusted.
//!
//! Each format has a file, with a cheap test and a reader. A reader never fails: it gives what it could
//! save, and says what it could not.

mod ar;
mod cpio;
mod describe;
mod disk;
mod dump;
mod magsav;
mod members;
mod mounts;
mod tape;
mod tar;
mod tp;
mod view;

pub use crate::fs::salvage::Counts;
pub use describe::{Packing, describe};
pub use magsav::SEGMENT_DIRECTORY_MARK;
pub use mounts::{join, mount_points};
pub use view::{Source, View, is_within};

use crate::fs::salvage::Allowance;
use crate::fs::{BLOCK_BYTES, Blocks, Edition, FileSystem, Tree};
use members::Members;
use std::collections::HashMap;
use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

/// How much more than its own size an input may hold, by way of holes in files.
const MOST_GROWTH: usize = 300 << 20;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("not a Sixth or Seventh Edition file system, nor a tape or archive that can be read")]
    Unknown,
    #[error("this is {0}, in which there is no Unix file system or archive")]
    Other(String),
    #[error("it is empty, and so not a Sixth or Seventh Edition file system, nor a tape or archive")]
    Empty,
    #[error("this ar archive was copied as text, and its line ends have been changed")]
    LineEnds,
}

/// One file system or archive.
#[derive(Debug, Clone)]
pub struct Part {
    pub place: Place,
    pub format: Format,
    pub tree: Tree,
    /// What is missing from the tree, or incomplete in it.
    pub damage: Vec<Remark>,
    /// What is sound, but could not be kept as it was: a name with `..`, or a symbolic link.
    pub changes: Vec<Remark>,
    /// By path, with a leading slash, where the format has inodes.
    pub counts: HashMap<Vec<u8>, Counts>,
}

#[derive(Debug, Clone)]
pub struct Remark {
    /// From the part's top, with a leading slash. It is empty if the remark is about the whole part.
    pub path: Vec<u8>,
    pub text: String,
}

/// Where a part starts. Blocks have 512 bytes, and files count from 0, as `tm(0,3)` counts them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Whole,
    Block(u32),
    Tape { file: usize, block: u32 },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    FileSystem(Edition),
    /// 2.9BSD's, with blocks of 1,024 bytes.
    BsdFileSystem,
    Dump(Edition),
    Tar,
    Tp,
    Cpio,
    Ar,
    /// A PRIMOS disk, saved to tape.
    Magsav,
    /// A tape's file that is none of those, so that its tree is one file. Only [`open_all`] gives these.
    Plain,
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::FileSystem(edition) => write!(out, "{} file system", edition.title()),
            Self::BsdFileSystem => write!(out, "2.9BSD file system"),
            Self::Dump(edition) => write!(out, "{} dump", edition.title()),
            Self::Tar => write!(out, "tar archive"),
            Self::Tp => write!(out, "tp archive"),
            Self::Cpio => write!(out, "cpio archive"),
            Self::Ar => write!(out, "ar archive"),
            Self::Magsav => write!(out, "MAGSAV archive"),
            Self::Plain => write!(out, "plain file"),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Whole => write!(out, "block 0"),
            Self::Block(block) => write!(out, "block {block}"),
            Self::Tape { file, block: 0 } => write!(out, "file {file}"),
            Self::Tape { file, block } => write!(out, "block {block} of file {file}"),
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.path.is_empty() {
            write!(out, "{}: ", String::from_utf8_lossy(&self.path))?;
        }
        out.write_str(&self.text)
    }
}

/// Every file system or archive that the bytes hold, in order. There is at least one.
pub fn open(bytes: &[u8]) -> Result<Vec<Part>> {
    let mut parts = open_all(bytes)?;
    parts.retain(|part| part.format != Format::Plain);
    if parts.is_empty() { Err(unknown(bytes)) } else { Ok(parts) }
}

/// The same, with a tape's other files too.
pub fn open_all(bytes: &[u8]) -> Result<Vec<Part>> {
    let room = &mut Allowance(bytes.len() + MOST_GROWTH);
    let mut parts = if tape::is_one(bytes) { open_tape(bytes, room) } else { open_stream(bytes, room) };
    if let [only @ Part { place: Place::Block(0), .. }] = &mut parts[..] {
        only.place = Place::Whole;
    }
    if parts.is_empty() { Err(unknown(bytes)) } else { Ok(parts) }
}

/// A file system whose image is too large to be held in memory.
pub fn read_file_system(file_system: &mut FileSystem<impl Blocks>) -> Part {
    let room =
        &mut Allowance((file_system.size() as usize).saturating_mul(BLOCK_BYTES).saturating_add(MOST_GROWTH));
    let (format, root) = (Format::FileSystem(file_system.edition()), file_system.root());
    Part { place: Place::Whole, ..members::from_inodes(format, file_system, root, room) }
}

fn unknown(bytes: &[u8]) -> Error {
    match bytes {
        [] => Error::Empty,
        _ if bytes.starts_with(b"!<arch>\r") => Error::LineEnds,
        _ => describe(bytes).map_or(Error::Unknown, Error::Other),
    }
}

fn open_tape(bytes: &[u8], room: &mut Allowance) -> Vec<Part> {
    let mut parts = Vec::new();
    for tape::File { number: file, bytes, damage } in tape::files(bytes) {
        let mut found = open_stream(&bytes, room);
        if found.is_empty() {
            let tree = Tree::file(members::UNKNOWN_FILE, bytes);
            found.push(Part { tree, ..Members::new(room).finish(Format::Plain) });
        }
        found[0].damage.extend(damage.into_iter().map(|text| Remark { path: Vec::new(), text }));
        parts.extend(found.into_iter().map(|part| {
            let block = if let Place::Block(block) = part.place { block } else { 0 };
            Part { place: Place::Tape { file, block }, ..part }
        }));
    }
    parts
}

/// The format of an archive that starts here. A disk goes before `tp`, which has the weakest mark.
fn archive_format(bytes: &[u8]) -> Option<Format> {
    let marked = [
        (tar::is_one as fn(&[u8]) -> bool, Format::Tar),
        (cpio::is_one, Format::Cpio),
        (ar::is_one, Format::Ar),
        (magsav::is_one, Format::Magsav),
    ];
    if disk::format_at_start(bytes).is_some() {
        return None;
    }
    let format = marked.into_iter().find(|(is_one, _)| is_one(bytes)).map(|(_, format)| format);
    format
        .or_else(|| dump::edition(bytes).map(Format::Dump))
        .or_else(|| tp::is_one(bytes).then_some(Format::Tp))
        .or_else(|| tar::has_damaged_start(bytes).then_some(Format::Tar))
}

/// A disk, an archive, or one file of a tape.
fn open_stream(bytes: &[u8], room: &mut Allowance) -> Vec<Part> {
    let Some(format) = archive_format(bytes) else { return disk::read_all(bytes, 0, room) };
    let (mut members, mut end) = (Members::new(room), bytes.len());
    match format {
        Format::Dump(edition) => return vec![dump::read(edition, bytes, room)],
        Format::Tar => tar::read(bytes, &mut members),
        Format::Cpio => cpio::read(bytes, &mut members),
        Format::Ar => ar::read(bytes, &mut members),
        Format::Magsav => magsav::read(bytes, &mut members),
        // The Sixth Edition's tape has whole disks after a few programs in this format.
        _ => end = tp::read(bytes, &mut members),
    }
    let mut parts = vec![members.finish(format)];
    parts.extend(disk::read_all(bytes, end.div_ceil(BLOCK_BYTES), room));
    parts
}
