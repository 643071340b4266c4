//! Builds a part from members that each carry their own path.

use super::{Format, Part, Place, Remark};
use crate::fs::salvage::{Allowance, Inodes, Salvage};
use crate::fs::tree::MOST_DEPTH;
use crate::fs::{Attributes, Content, Error, InodeNumber, Kind, Tree};
use std::collections::HashMap;

/// For what an archive does not describe.
pub const UNKNOWN_FILE: Attributes = Attributes { permissions: 0o644, user: 0, group: 0, time: 0 };
pub const UNKNOWN_DIRECTORY: Attributes = Attributes { permissions: 0o755, ..UNKNOWN_FILE };
const MOST_REMARKS: usize = 10_000;
const MOST_PATH_BYTES: usize = 4096;
/// A symbolic link may lead to another.
const MOST_HOPS: usize = 8;

pub struct Members<'a> {
    tree: Tree,
    damage: Vec<Remark>,
    changes: Vec<Remark>,
    /// Each one's path and text.
    symbolic_links: Vec<(Vec<u8>, Vec<u8>)>,
    pub room: &'a mut Allowance,
}

/// A path from the archive's top, with a leading slash, and whether it tried to go above that.
pub fn confine(path: &[u8]) -> (Vec<u8>, bool) {
    let (mut names, mut escapes) = (Vec::new(), false);
    for name in path.split(|&byte| byte == b'/') {
        match name {
            b"" | b"." => {}
            b".." => escapes |= names.pop().is_none(),
            name => names.push(name),
        }
    }
    (names.into_iter().flat_map(|name| [b"/", name].concat()).collect(), escapes)
}

fn parent(path: &[u8]) -> &[u8] {
    &path[..path.iter().rposition(|&byte| byte == b'/').unwrap_or(0)]
}

/// A field's bytes before its first null.
pub fn until_null(field: &[u8]) -> &[u8] {
    field.split(|&byte| byte == 0).next().unwrap_or_default()
}

fn remark(remarks: &mut Vec<Remark>, path: &[u8], text: String) {
    if remarks.len() < MOST_REMARKS {
        remarks.push(Remark { path: confine(&path[..path.len().min(MOST_PATH_BYTES)]).0, text });
    }
}

impl<'a> Members<'a> {
    pub fn new(room: &'a mut Allowance) -> Self {
        let tree = Tree::directory(UNKNOWN_DIRECTORY);
        Self { tree, damage: Vec::new(), changes: Vec::new(), symbolic_links: Vec::new(), room }
    }

    pub fn damaged(&mut self, path: &[u8], text: impl Into<String>) {
        remark(&mut self.damage, path, text.into());
    }

    pub fn changed(&mut self, path: &[u8], text: impl Into<String>) {
        remark(&mut self.changes, path, text.into());
    }

    pub fn get(&self, path: &[u8]) -> Option<&Tree> {
        self.tree.get(confine(path).0)
    }

    /// A later member replaces an earlier one of its name, as it does when they are extracted.
    pub fn add(&mut self, name: &[u8], tree: Tree) {
        if name.len() > MOST_PATH_BYTES {
            return self.damaged(name, "left out, since its name is impossibly long");
        }
        let (path, escapes) = confine(name);
        if escapes {
            self.changed(&path, "its name led out of the archive with `..`, which is dropped");
        }
        let depth = path.iter().filter(|&&byte| byte == b'/').count();
        if depth > MOST_DEPTH {
            return self.damaged(&path, "left out, since it is nested too deeply");
        }
        let names = if self.tree.get(parent(&path)).is_some() { 1 } else { 4 * depth };
        if self.room.spend(names * Allowance::NAME + path.len()).is_err() {
            return self.damaged(&path, "left out, since the archive has impossibly many names");
        }
        if let Err(error) = self.tree.insert(&path, tree) {
            self.damaged(&path, format!("left out, since {error}"));
        }
    }

    /// A file that should have `size` bytes, which are at the start of `rest`.
    pub fn add_file(&mut self, name: &[u8], attributes: Attributes, size: usize, rest: &[u8]) {
        let bytes = &rest[..size.min(rest.len())];
        if self.room.spend(bytes.len()).is_err() {
            return self.damaged(name, "left out, since the archive's files are impossibly large");
        }
        if bytes.len() < size {
            self.damaged(name, format!("cut off after {} of its {size} bytes", bytes.len()));
        }
        if size == 0 || !bytes.is_empty() {
            self.add(name, Tree::file(attributes, bytes));
        }
    }

    pub fn add_device(&mut self, name: &[u8], attributes: Attributes, kind: Kind, numbers: [u8; 2]) {
        self.add(name, Tree { attributes, content: Content::Device(kind, numbers) });
    }

    /// One more name for an earlier member.
    pub fn add_link(&mut self, name: &[u8], earlier: &[u8]) {
        match self.get(earlier).filter(|tree| !tree.is_directory()).cloned() {
            Some(tree) => self.add(name, tree),
            None => self
                .damaged(name, format!("a link to `{}`, which is missing", String::from_utf8_lossy(earlier))),
        }
    }

    pub fn add_symbolic_link(&mut self, name: &[u8], text: &[u8]) {
        self.symbolic_links.push((confine(name).0, text[..text.len().min(MOST_PATH_BYTES)].to_vec()));
    }

    /// The old systems have no symbolic links. One to a file of the archive becomes a second name for it.
    fn settle_symbolic_links(&mut self) {
        let mut links = std::mem::take(&mut self.symbolic_links);
        for _ in 0..MOST_HOPS {
            links.retain(|(path, text)| {
                let from = if text.starts_with(b"/") { &[][..] } else { parent(path) };
                let (target, escapes) = confine(&[from, b"/", text].concat());
                let file = self.tree.get(target).filter(|tree| !escapes && !tree.is_directory()).cloned();
                file.map(|file| self.add(path, file)).is_none()
            });
        }
        for (path, text) in links {
            self.changed(&path, format!("left out: a symbolic link to `{}`", String::from_utf8_lossy(&text)));
        }
    }

    pub fn finish(mut self, format: Format) -> Part {
        self.settle_symbolic_links();
        let Self { tree, damage, changes, .. } = self;
        Part { place: Place::Block(0), format, tree, damage, changes, counts: HashMap::new() }
    }
}

/// A part from members that are numbered, and are named by directories.
pub fn from_inodes(
    format: Format,
    source: &mut impl Inodes,
    root: InodeNumber,
    room: &mut Allowance,
) -> Part {
    let mut salvage = Salvage::default();
    let tree = salvage.read(source, root, room).filter(Tree::is_directory);
    let mut members = Members::new(room);
    for (path, error) in salvage.losses {
        members
            .damaged(&path, if let Error::Damaged(text) = error { text.into() } else { error.to_string() });
    }
    match tree {
        Some(tree) => members.tree = tree,
        None => members.damaged(b"", "its root directory is missing"),
    }
    Part { counts: salvage.counts, ..members.finish(format) }
}
