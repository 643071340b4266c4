//! Reads host files and folders into a tree for the guest, and remembers where each came from.

use super::START_OF_1999;
use super::text::{announced, mend_data};
use crate::host;
use anyhow::{Context, Result, bail, ensure};
use shellmound_tools::fs::{self, Attributes, BLOCK_BYTES, NAME_BYTES, Tree};
use std::collections::BTreeMap;
use std::fs::Metadata;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Bounds the recursion.
const MOST_DEPTH: usize = 100;
/// A checkout's history, which is large and is no use to the guest.
const HISTORIES: [&str; 4] = [".git", ".hg", ".svn", ".jj"];

/// How host files become guest files.
#[derive(Clone, Copy)]
pub struct Placing {
    /// Their owner. Their modes and dates are the host's.
    pub owner: Attributes,
    /// Text is not mended.
    pub exact: bool,
    /// What the guest cannot hold is cut down or left out, with a note. Otherwise it is an error. A
    /// file that is in the way is kept under another name.
    pub makes_do: bool,
    /// How far the guest's clock has been put back. Dates that it could not count to are put back as far.
    pub lag: u32,
}

/// The host file or folder that something was copied from.
#[derive(Clone)]
pub struct Origin {
    pub path: PathBuf,
    pub metadata: Metadata,
    /// What it holds, if the guest was given something else.
    pub unmended: Option<Arc<[u8]>>,
    /// The guest's copy lacks some of the user's work, and so must never take its place.
    pub is_abridged: bool,
}

/// By path within what was read, with a slash before each name. The top's is empty.
pub type Origins = BTreeMap<Vec<u8>, Origin>;

/// Reads host files and folders, until they could no longer fit on a disk.
pub struct Reader {
    placing: Placing,
    blocks_left: u32,
    origins: Origins,
    /// The folders that are being read, to which a link may lead back.
    open: Vec<PathBuf>,
}

impl Reader {
    pub fn new(placing: Placing, blocks: u32) -> Self {
        Self { placing, blocks_left: blocks, origins: Origins::new(), open: Vec::new() }
    }

    pub fn read(&mut self, path: &Path) -> Result<(Tree, Origins)> {
        let metadata = path.metadata().with_context(|| path.display().to_string())?;
        let tree = self.read_as(path, &metadata, Vec::new())?;
        Ok((tree, std::mem::take(&mut self.origins)))
    }

    fn read_as(&mut self, path: &Path, metadata: &Metadata, place: Vec<u8>) -> Result<Tree> {
        let attributes = Attributes {
            permissions: host::permissions(metadata),
            time: self.placing.date(metadata),
            ..self.placing.owner
        };
        let mut origin =
            Origin { path: path.to_owned(), metadata: metadata.clone(), unmended: None, is_abridged: false };
        let tree = if metadata.is_dir() {
            self.open.push(path.to_owned());
            let folder = self.read_folder(path, attributes, &place);
            self.open.pop();
            folder?
        } else {
            ensure!(metadata.is_file(), "{}: only files and directories can be copied", path.display());
            if self.open.is_empty() {
                host::note_input(path)
            } else {
                host::note_swept_input(path)
            }
            let bytes = read_unnoted(path, self.blocks_left)?;
            self.blocks_left = self.blocks_left.saturating_sub(bytes.len().div_ceil(BLOCK_BYTES) as u32);
            match (!self.placing.exact).then(|| mend_data(&bytes)).filter(|text| !text.changes.is_empty()) {
                Some(text) => {
                    origin.unmended = Some(bytes.into());
                    Tree::file(attributes, announced(path.display(), text))
                }
                None => Tree::file(attributes, bytes),
            }
        };
        self.origins.insert(place, origin);
        Ok(tree)
    }

    fn read_folder(&mut self, path: &Path, attributes: Attributes, place: &[u8]) -> Result<Tree> {
        let context = || path.display().to_string();
        ensure!(self.open.len() <= MOST_DEPTH, "{}: directories are nested too deeply", path.display());
        self.blocks_left = self.blocks_left.checked_sub(1).ok_or(fs::Error::Full).with_context(context)?;
        let listing = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut children: Vec<PathBuf> = listing.with_context(context)?;
        // A name that fits has the first claim to itself.
        children
            .sort_by_key(|child| (child.file_name().unwrap_or_default().len() > NAME_BYTES, child.clone()));
        let mut directory = Tree::directory(attributes);
        for child in children {
            match self.admit(&child, &directory) {
                Ok(metadata) => {
                    let name = self.placing.name(&child)?;
                    directory.insert(name, self.read_as(&child, &metadata, [place, b"/", name].concat())?)?;
                }
                Err(why) if self.placing.makes_do => {
                    crate::note(format_args!("{} is left out: {why:#}", child.display()))
                }
                Err(why) => return Err(why.context(child.display().to_string())),
            }
        }
        Ok(directory)
    }

    /// An error says why the guest cannot have it.
    fn admit(&self, path: &Path, siblings: &Tree) -> Result<Metadata> {
        let name = path.file_name().unwrap_or_default();
        ensure!(
            !(self.placing.makes_do && HISTORIES.iter().any(|history| name == *history)),
            "it is a checkout's history"
        );
        let metadata = match path.metadata() {
            Err(_) if path.is_symlink() => bail!("it is a link that leads nowhere"),
            found => found?,
        };
        if metadata.is_dir() {
            ensure!(
                !self.open.iter().any(|above| host::is_same_file(above, path)),
                "it is a link to a folder that holds it"
            );
            path.read_dir()?;
        } else {
            ensure!(metadata.is_file(), "only files and directories can be copied");
            std::fs::File::open(path)?;
        }
        let is_taken = self.placing.makes_do && siblings.get(cut(name.as_encoded_bytes())).is_some();
        ensure!(!is_taken, "the guest's names have {NAME_BYTES} characters, and another has the same ones");
        Ok(metadata)
    }
}

/// The guest's kernel cuts a name in the same way, so a file that spells it in full still finds it.
pub fn cut(name: &[u8]) -> &[u8] {
    &name[..name.len().min(NAME_BYTES)]
}

impl Placing {
    pub fn date(&self, metadata: &Metadata) -> u32 {
        let time = host::modified(metadata);
        if time >= START_OF_1999 { time.saturating_sub(self.lag) } else { time }
    }

    pub fn name<'a>(&self, path: &'a Path) -> Result<&'a [u8]> {
        if self.makes_do { fitted_name(path) } else { guest_name(path) }
    }
}

fn whole_name(path: &Path) -> Result<&[u8]> {
    Ok(path
        .file_name()
        .with_context(|| format!("{}: this is not a file's name", path.display()))?
        .as_encoded_bytes())
}

pub fn guest_name(path: &Path) -> Result<&[u8]> {
    let name = whole_name(path)?;
    ensure!(
        name.len() <= NAME_BYTES,
        "{}: the name is longer than the guest's {NAME_BYTES} characters",
        path.display()
    );
    Ok(name)
}

/// Says so if it has to be cut.
pub fn fitted_name(path: &Path) -> Result<&[u8]> {
    let name = whole_name(path)?;
    if name.len() > NAME_BYTES {
        let short = String::from_utf8_lossy(cut(name));
        crate::note(format_args!(
            "{} is `{short}` in the guest, whose names have {NAME_BYTES} characters",
            path.display()
        ));
    }
    Ok(cut(name))
}

/// Reads a host file, unless it could not fit in `blocks`.
pub fn read_limited(path: &Path, blocks: u32) -> Result<Vec<u8>> {
    host::note_input(path);
    read_unnoted(path, blocks)
}

fn read_unnoted(path: &Path, blocks: u32) -> Result<Vec<u8>> {
    let read = std::fs::File::open(path).map_err(fs::Error::from).and_then(|file| take_limited(file, blocks));
    read.with_context(|| path.display().to_string())
}

pub fn take_limited(stream: impl Read, blocks: u32) -> fs::Result<Vec<u8>> {
    let (most, mut bytes) = (u64::from(blocks) * BLOCK_BYTES as u64, Vec::new());
    if stream.take(most + 1).read_to_end(&mut bytes)? as u64 > most {
        Err(fs::Error::Full)
    } else {
        Ok(bytes)
    }
}
