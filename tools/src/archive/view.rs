//! Everything on a pack or a tape as one tree.

use super::members::{UNKNOWN_DIRECTORY, confine};
use super::{Counts, Format, Part, Place, Remark, mounts};
use crate::fs::Tree;
use std::collections::HashMap;

/// Its paths start with a slash, but for the top's, which is empty.
pub struct View {
    pub tree: Tree,
    pub sources: Vec<Source>,
    pub damage: Vec<Remark>,
    pub changes: Vec<Remark>,
    pub counts: HashMap<Vec<u8>, Counts>,
}

/// Where a part lies on the medium, and where in the tree.
pub struct Source {
    pub place: Place,
    pub format: Format,
    pub path: Vec<u8>,
    /// Its system puts it there. Any other may be a leftover from before the pack was divided anew.
    pub is_mounted: bool,
}

/// What a part is called if its system does not say where it belongs.
fn name(place: Place) -> String {
    match place {
        Place::Whole => "block0".into(),
        Place::Block(block) => format!("block{block}"),
        Place::Tape { file, block: 0 } => format!("file{file}"),
        Place::Tape { file, block } => format!("file{file}.{block}"),
    }
}

impl View {
    /// Parts go to their [`mounts::mount_points`], and those that have none get a name at the top.
    pub fn of(parts: Vec<Part>) -> Self {
        let mut view = Self {
            tree: Tree::directory(UNKNOWN_DIRECTORY),
            sources: Vec::new(),
            damage: Vec::new(),
            changes: Vec::new(),
            counts: HashMap::new(),
        };
        let mut placed: Vec<_> = mounts::mount_points(&parts).into_iter().zip(parts).collect();
        placed.sort_by_key(|(at, _)| at.as_ref().map_or(usize::MAX, String::len));
        for (at, part) in placed {
            let path = at.map(|at| confine(at.as_bytes()).0).filter(|path| view.can_hold_a_directory(path));
            let (place, format, is_mounted) = (part.place, part.format, path.is_some());
            let path = path.unwrap_or_else(|| view.unused_path(name(place)));
            view.add(&path, part);
            view.sources.push(Source { place, format, path, is_mounted });
        }
        view
    }

    fn can_hold_a_directory(&mut self, path: &[u8]) -> bool {
        match self.tree.get(path) {
            Some(present) => present.is_directory(),
            None => self.tree.insert(path, Tree::directory(UNKNOWN_DIRECTORY)).is_ok(),
        }
    }

    fn unused_path(&self, mut name: String) -> Vec<u8> {
        while self.tree.get(&name).is_some() {
            name.push('~');
        }
        format!("/{name}").into_bytes()
    }

    fn add(&mut self, path: &[u8], part: Part) {
        let moved = |remark: Remark| Remark { path: [path, &remark.path].concat(), ..remark };
        self.damage.extend(part.damage.into_iter().map(moved));
        self.changes.extend(part.changes.into_iter().map(moved));
        for (below, counts) in part.counts {
            self.counts.entry([path, &below].concat()).or_insert(counts);
        }
        match self.tree.get_mut(path) {
            Some(point) => mounts::mount(point, part.tree),
            None => drop(self.tree.insert(path, part.tree)),
        }
    }

    /// A path as the user may write it, in the form that is used here.
    pub fn path(written: &str) -> Vec<u8> {
        confine(written.as_bytes()).0
    }
}

/// Whether `path` is `top`, or lies under it.
pub fn is_within(path: &[u8], top: &[u8]) -> bool {
    path.strip_prefix(top).is_some_and(|rest| matches!(rest, [] | [b'/', ..]))
}
