//! Files and directories held in memory, whatever disk, tape or folder they came from.

use super::{Attributes, Error, Kind, Result};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Bounds the recursion over a tree, which a damaged image could make endless.
pub(crate) const MOST_DEPTH: usize = 100;

/// A file, a device, or a directory with all that is under it.
#[derive(Debug, Clone)]
pub struct Tree {
    pub attributes: Attributes,
    pub content: Content,
}

#[derive(Debug, Clone)]
pub enum Content {
    Directory(BTreeMap<Vec<u8>, Tree>),
    /// The names of one file share one allocation.
    File(Arc<[u8]>),
    /// With its major and minor numbers.
    Device(Kind, [u8; 2]),
}

fn names(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    path.split(|&byte| byte == b'/').filter(|name| !matches!(*name, b"" | b"."))
}

impl Tree {
    pub fn directory(attributes: Attributes) -> Self {
        Self { attributes, content: Content::Directory(BTreeMap::new()) }
    }

    pub fn file(attributes: Attributes, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { attributes, content: Content::File(bytes.into()) }
    }

    pub fn is_directory(&self) -> bool {
        matches!(self.content, Content::Directory(_))
    }

    /// A file's bytes.
    pub fn bytes(&self) -> Option<&[u8]> {
        if let Content::File(bytes) = &self.content { Some(bytes) } else { None }
    }

    /// What a directory holds, in the order of the names. Anything else holds nothing.
    pub fn children(&self) -> impl Iterator<Item = (&[u8], &Tree)> {
        let children = if let Content::Directory(children) = &self.content { Some(children) } else { None };
        children.into_iter().flatten().map(|(name, child)| (&name[..], child))
    }

    pub fn get(&self, path: impl AsRef<[u8]>) -> Option<&Self> {
        names(path.as_ref()).try_fold(self, |tree, name| match &tree.content {
            Content::Directory(children) => children.get(name),
            _ => None,
        })
    }

    pub fn get_mut(&mut self, path: impl AsRef<[u8]>) -> Option<&mut Self> {
        names(path.as_ref()).try_fold(self, |tree, name| match &mut tree.content {
            Content::Directory(children) => children.get_mut(name),
            _ => None,
        })
    }

    /// Takes out what lies at `path`.
    pub fn remove(&mut self, path: impl AsRef<[u8]>) -> Option<Self> {
        let names: Vec<&[u8]> = names(path.as_ref()).collect();
        let (last, above) = names.split_last()?;
        match &mut self.get_mut(above.join(&b'/'))?.content {
            Content::Directory(children) => children.remove(*last),
            _ => None,
        }
    }

    /// Puts `new` at `path`, and makes the directories above it. A directory is laid over the one that is
    /// there, and a file replaces a file, but neither replaces the other.
    pub fn insert(&mut self, path: impl AsRef<[u8]>, new: Self) -> Result<()> {
        let names: Vec<&[u8]> = names(path.as_ref()).collect();
        let shown = || String::from_utf8_lossy(path.as_ref()).into_owned();
        if names.len() > MOST_DEPTH || names.contains(&&b".."[..]) {
            return Err(Error::BadName(shown()));
        }
        let mut place = self;
        for (depth, name) in names.iter().enumerate() {
            let Content::Directory(children) = &mut place.content else {
                return Err(Error::NotADirectory(
                    String::from_utf8_lossy(&names[..depth].join(&b'/')).into(),
                ));
            };
            if depth + 1 == names.len() && !children.contains_key(*name) {
                children.insert(name.to_vec(), new);
                return Ok(());
            }
            let made = || Self::directory(Attributes { permissions: 0o755, ..new.attributes });
            place = children.entry(name.to_vec()).or_insert_with(made);
        }
        match (place.is_directory(), new.content) {
            (true, Content::Directory(children)) => {
                place.attributes = new.attributes;
                children.into_iter().try_for_each(|(name, child)| place.insert(name, child))
            }
            (false, Content::Directory(_)) => Err(Error::NotADirectory(shown())),
            (true, _) => Err(Error::Exists(shown())),
            (false, content) => {
                *place = Self { attributes: new.attributes, content };
                Ok(())
            }
        }
    }

    /// Everything below this, each directory before its contents, with its path from here.
    pub fn walk(&self) -> Vec<(Vec<u8>, &Self)> {
        let mut found = Vec::new();
        for (name, child) in self.children() {
            found.push((name.to_vec(), child));
            found.extend(child.walk().into_iter().map(|(path, below)| ([name, b"/", &path].concat(), below)));
        }
        found
    }
}
