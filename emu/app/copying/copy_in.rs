//! Reads host files and folders into a tree for the guest, and remembers where each came from.

use crate::host;
use anyhow::{Context, Result, bail, ensure};
use shellmound_lab::clock::Clock;
use shellmound_lab::names::{cut, fitted};
use shellmound_lab::text::{TextForm, announced};
use shellmound_tools::fs::{self, Attributes, BLOCK_BYTES, NAME_BYTES, Tree};
use std::collections::BTreeMap;
use std::fs::Metadata;

use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Bounds the recursion.
const MOST_DEPTH: usize = 100;
/// A checkout's history, which is large and is no use to the guest.
const HISTORIES: [&str; 4] = [".git", ".hg", ".svn", ".jj"];

/// How host files become guest files.
#[derive(Clone, Copy)]
pub struct CopyOptions {
    /// Their owner. Their modes and dates are the host's.
    pub owner: Attributes,
    pub text_form: TextForm,
    /// What the guest cannot hold is cut down or left out, with a note. Otherwise it is an error. A
    /// file that is in the way is kept under another name.
    pub makes_do: bool,
    pub clock: Clock,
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
    options: CopyOptions,
    blocks_left: u32,
    origins: Origins,
    /// The folders that are being read, to which a link may lead back.
    open: Vec<PathBuf>,
}

impl Reader {
    pub fn new(options: CopyOptions, blocks: u32) -> Self {
        Self { options, blocks_left: blocks, origins: Origins::new(), open: Vec::new() }
    }

    pub fn read(&mut self, path: &Path) -> Result<(Tree, Origins)> {
        let metadata = path.metadata().with_context(|| path.display().to_string())?;
        let tree = self.read_as(path, &metadata, Vec::new())?;
        Ok((tree, std::mem::take(&mut self.origins)))
    }

    fn read_as(&mut self, path: &Path, metadata: &Metadata, place: Vec<u8>) -> Result<Tree> {
        let attributes = Attributes {
            permissions: host::permissions(metadata),
            time: self.options.clock.for_guest(host::modified(metadata)),
            ..self.options.owner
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
            let bytes = host::read_unnoted(path, self.blocks_left)?;
            self.blocks_left = self.blocks_left.saturating_sub(bytes.len().div_ceil(BLOCK_BYTES) as u32);
            let text = self.options.text_form.for_guest(&bytes);
            if text.bytes == bytes {
                Tree::file(attributes, bytes)
            } else {
                origin.unmended = Some(bytes.into());
                Tree::file(attributes, announced(path.display(), text, host::NOTES))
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
                    let name = self.options.name(&child)?;
                    directory.insert(name, self.read_as(&child, &metadata, [place, b"/", name].concat())?)?;
                }
                Err(why) if self.options.makes_do => {
                    host::note(format_args!("{} is left out: {why:#}", child.display()))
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
            !(self.options.makes_do && HISTORIES.iter().any(|history| name == *history)),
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
        let is_taken = self.options.makes_do && siblings.get(cut(name.as_encoded_bytes())).is_some();
        ensure!(!is_taken, "the guest's names have {NAME_BYTES} characters, and another has the same ones");
        Ok(metadata)
    }
}

impl CopyOptions {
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
    Ok(fitted(whole_name(path)?, path.display(), host::NOTES))
}
