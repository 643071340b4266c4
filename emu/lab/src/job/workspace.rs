//! Where a command file runs, as whom, and among which of the user's files.

use super::command_file::{CommandFile, NAMELESS_FILE};
use crate::account::{HOME, ROOT_SEARCH_PATH, owned_by_guest, owned_by_root};
use crate::clock::Clock;
use crate::names::{cut, fitted};
use crate::notes::Notes;
use crate::prime_text;
use crate::text::TextForm;
use anyhow::{Context, Result, ensure};
use shellmound_tools::fs::{Attributes, NAME_BYTES, Tree};
use std::path::{Path, PathBuf};

/// It is not the home directory, so that a shell's own dot files stay out of it.
const USUAL_DIRECTORY: &str = "/usr/guest/work";

pub struct Workspace {
    /// Absolute, with no `.` or `..`.
    pub(crate) directory: String,
    pub(crate) is_root: bool,
    /// Of the files that the user brings.
    pub owner: Attributes,
    pub clock: Clock,
    pub text_form: TextForm,
    deliveries: Vec<Delivery>,
}

/// A host file, or a host folder's contents, on the way to a guest path.
struct Delivery {
    path: String,
    /// A file goes inside the path, which is then a directory even if there is none yet.
    goes_inside: bool,
    origin: PathBuf,
    tree: Tree,
}

impl Delivery {
    fn name(&self) -> &[u8] {
        self.origin.file_name().unwrap_or_default().as_encoded_bytes()
    }
}

/// `path` as seen from the directory `from`.
fn absolute(from: &str, path: &str) -> Result<String> {
    ensure!(!path.is_empty(), "a guest path cannot be empty");
    let mut names = Vec::new();
    let start = if path.starts_with('/') { "" } else { from };
    for name in start.split('/').chain(path.split('/')) {
        ensure!(
            name.len() <= NAME_BYTES,
            "{path}: `{name}` is longer than the guest's {NAME_BYTES} characters"
        );
        match name {
            "" | "." => {}
            ".." => _ = names.pop(),
            name => names.push(name),
        }
    }
    Ok(format!("/{}", names.join("/")))
}

impl Workspace {
    pub(crate) fn new(
        directory: Option<&str>,
        is_root: bool,
        shell: &str,
        clock: Clock,
        text_form: TextForm,
    ) -> Result<Self> {
        let directory = absolute(USUAL_DIRECTORY, directory.unwrap_or("."))?;
        let owner = if is_root { owned_by_root(clock.date) } else { owned_by_guest(clock.date) };
        let mut workspace = Self { directory, is_root, owner, clock, text_form, deliveries: Vec::new() };
        if is_root && matches!(shell, "mashey" | "pwb") {
            let tree = Tree::file(Attributes { permissions: 0o644, ..owner }, ROOT_SEARCH_PATH);
            workspace.put(&format!("{HOME}/"), Path::new(".path"), tree)?;
        }
        Ok(workspace)
    }

    /// Adds a file, or a directory's contents, at a `path` that may start from the working directory. The user
    /// calls it `origin`. Returns a number for [`Self::place_of`].
    pub fn put(&mut self, path: &str, origin: &Path, tree: Tree) -> Result<usize> {
        let (path, goes_inside) = (absolute(&self.directory, path)?, path.ends_with('/'));
        self.deliveries.push(Delivery { path, goes_inside, origin: origin.into(), tree });
        Ok(self.deliveries.len() - 1)
    }

    /// All that must be laid over a system's root. `is_directory` says what that system has already.
    pub(crate) fn files(
        &self,
        file: &CommandFile,
        notes: Notes,
        mut is_directory: impl FnMut(&str) -> bool,
    ) -> Result<Tree> {
        let mut files = Tree::directory(self.owner);
        if self.directory == USUAL_DIRECTORY || self.directory == HOME {
            files.insert(&self.directory, Tree::directory(self.owner))?;
        }
        for delivery in &self.deliveries {
            let is_there =
                files.get(&delivery.path).map_or_else(|| is_directory(&delivery.path), Tree::is_directory);
            let delivered = self.deliver(delivery, is_there, &mut files, notes);
            delivered
                .with_context(|| format!("cannot put {} at {}", delivery.origin.display(), delivery.path))?;
        }
        ensure!(
            files.get(&self.directory).map_or_else(|| is_directory(&self.directory), Tree::is_directory),
            "the guest has no directory {}; --put or --put-at makes one when it puts something there",
            self.directory
        );
        let (path, permissions, time) = match &file.entry {
            Some(entry) => (
                [self.directory.as_bytes(), b"/", &entry.name].concat(),
                entry.permissions,
                self.clock.for_guest(entry.time),
            ),
            None => (NAMELESS_FILE.into(), 0o644, self.clock.date),
        };
        let text = if self.text_form == TextForm::Prime {
            prime_text::encode(&file.text)
        } else {
            file.text.clone()
        };
        let tree = Tree::file(Attributes { permissions, time, ..self.owner }, text);
        if file.entry.as_ref().is_some_and(|entry| entry.is_unusable) {
            files.insert(NAMELESS_FILE, tree.clone())?;
        }
        files.insert(path, tree)?;
        Ok(files)
    }

    /// Where a part of what was [put](Self::put) has landed, if that is in the working directory, which is
    /// given as the job first saw it. Both paths have a slash before each name.
    pub fn place_of(&self, number: usize, part: &[u8], directory: &Tree) -> Option<Vec<u8>> {
        let top = self.directory.trim_end_matches('/').as_bytes();
        let within = |path: &[u8]| {
            path.strip_prefix(top).filter(|rest| matches!(rest, [] | [b'/', ..])).map(<[u8]>::to_vec)
        };
        let delivery = self.deliveries.get(number)?;
        let mut path = delivery.path.trim_end_matches('/').as_bytes().to_vec();
        if !delivery.tree.is_directory()
            && within(&path).and_then(|place| directory.get(place)).is_some_and(Tree::is_directory)
        {
            path.extend([b"/", cut(delivery.name())].concat());
        }
        within(&[&path, part].concat())
    }

    fn deliver(
        &self,
        delivery: &Delivery,
        path_is_directory: bool,
        files: &mut Tree,
        notes: Notes,
    ) -> Result<()> {
        let Delivery { path, goes_inside, origin, tree } = delivery;
        if tree.is_directory() {
            files.insert(path, Tree { attributes: self.owner, content: tree.content.clone() })?;
        } else if *goes_inside || path_is_directory {
            files.insert(
                [path.as_bytes(), b"/", fitted(delivery.name(), origin.display(), notes)].concat(),
                tree.clone(),
            )?;
        } else {
            files.insert(path, tree.clone())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guest_path_cannot_climb_above_the_root() {
        assert_eq!(absolute("/usr/guest", "../src/./a/").unwrap(), "/usr/src/a");
        assert_eq!(absolute("/usr/guest", "/../../etc").unwrap(), "/etc");
        assert!(absolute("/", "a-name-of-fifteen").unwrap_err().to_string().contains("14 characters"));
    }
}
