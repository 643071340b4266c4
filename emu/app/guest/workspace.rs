//! Where a command file runs, as whom, and among which of the user's files.

use super::command_file::{CommandFile, NAMELESS_FILE};
use super::copy_in::{Origins, Placing, Reader, cut, fitted_name};
use super::copy_out::Before;
use super::home::SCRATCH_BLOCKS;
use super::{GUEST_ID, HOME};
use anyhow::{Context, Result, ensure};
use shellmound_tools::fs::{Attributes, NAME_BYTES, Tree};
use std::path::{Path, PathBuf};

/// It is not the home directory, so that a shell's own dot files stay out of it.
const USUAL_DIRECTORY: &str = "/usr/guest/work";
/// PWB's shell would otherwise keep the super-user out of the working directory and /usr/bin.
pub const ROOT_SEARCH_PATH: &[u8] = b":/bin:/usr/bin:/etc\n";

/// What the options `--in`, `--root`, `--put` and `--put-at` ask for.
pub struct Wishes<'a> {
    pub directory: Option<&'a str>,
    pub is_root: bool,
    pub put: &'a [PathBuf],
    /// Each guest path is followed by a host path.
    pub put_at: &'a [PathBuf],
    pub exact: bool,
    pub date: u32,
    pub lag: u32,
    pub shell: &'a str,
}

pub struct Workspace {
    /// Absolute, with no `.` or `..`.
    pub directory: String,
    pub is_root: bool,
    placing: Placing,
    deliveries: Vec<Delivery>,
}

/// A host file, or a host folder's contents, on the way to a guest path.
struct Delivery {
    path: String,
    /// A file goes inside the path, which is then a directory even if there is none yet.
    goes_inside: bool,
    origin: PathBuf,
    tree: Tree,
    origins: Origins,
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
    pub fn read(wishes: &Wishes) -> Result<Self> {
        let directory = absolute(USUAL_DIRECTORY, wishes.directory.unwrap_or("."))?;
        let id = if wishes.is_root { 0 } else { GUEST_ID };
        let owner = Attributes { permissions: 0o755, user: id, group: id, time: wishes.date };
        let placing = Placing { owner, exact: wishes.exact, makes_do: true, lag: wishes.lag };
        // Our system has two disks to fill.
        let mut reader = Reader::new(placing, 2 * SCRATCH_BLOCKS);
        let mut deliveries = Vec::new();
        if wishes.is_root && matches!(wishes.shell, "mashey" | "pwb") {
            let tree = Tree::file(Attributes { permissions: 0o644, ..owner }, ROOT_SEARCH_PATH);
            deliveries.push(Delivery {
                path: HOME.into(),
                goes_inside: true,
                origin: ".path".into(),
                tree,
                origins: Origins::new(),
            });
        }
        let to_directory = wishes.put.iter().map(|origin| (Path::new("./"), origin));
        let elsewhere = wishes.put_at.as_chunks().0.iter().map(|[path, origin]| (path.as_path(), origin));
        for (path, origin) in elsewhere.chain(to_directory) {
            let path = path.to_str().with_context(|| format!("{}: this is not UTF-8", path.display()))?;
            let (tree, origins) = reader.read(origin)?;
            deliveries.push(Delivery {
                path: absolute(&directory, path)?,
                goes_inside: path.ends_with('/'),
                origin: origin.clone(),
                tree,
                origins,
            });
        }
        Ok(Self { directory, is_root: wishes.is_root, placing, deliveries })
    }

    /// All that must be laid over a system's root. `is_directory` says what that system has already.
    pub fn files(&self, file: &CommandFile, mut is_directory: impl FnMut(&str) -> bool) -> Result<Tree> {
        let mut files = Tree::directory(self.placing.owner);
        if self.directory == USUAL_DIRECTORY || self.directory == HOME {
            files.insert(&self.directory, Tree::directory(self.placing.owner))?;
        }
        for delivery in &self.deliveries {
            let is_there =
                files.get(&delivery.path).map_or_else(|| is_directory(&delivery.path), Tree::is_directory);
            let delivered = self.deliver(delivery, is_there, &mut files);
            delivered
                .with_context(|| format!("cannot put {} at {}", delivery.origin.display(), delivery.path))?;
        }
        ensure!(
            files.get(&self.directory).map_or_else(|| is_directory(&self.directory), Tree::is_directory),
            "the guest has no directory {}; --put or --put-at makes one when it puts something there",
            self.directory
        );
        let (path, permissions) = match &file.placing {
            Some((name, mode)) => ([self.directory.as_bytes(), b"/", name].concat(), *mode),
            None => (NAMELESS_FILE.into(), 0o644),
        };
        let time = file
            .origin
            .as_ref()
            .map_or(self.placing.owner.time, |origin| self.placing.date(&origin.metadata));
        files.insert(
            path,
            Tree::file(Attributes { permissions, time, ..self.placing.owner }, &file.text[..]),
        )?;
        Ok(files)
    }

    /// `tree` is the working directory before the job has run.
    pub fn before(&self, file: &CommandFile, tree: Tree) -> Before {
        let top = self.directory.trim_end_matches('/').as_bytes();
        let within = |path: &[u8]| {
            path.strip_prefix(top).filter(|rest| matches!(rest, [] | [b'/', ..])).map(<[u8]>::to_vec)
        };
        let mut origins = Origins::new();
        for Delivery { path, origin, tree: delivered, origins: own, .. } in &self.deliveries {
            let mut path = path.trim_end_matches('/').as_bytes().to_vec();
            if !delivered.is_directory()
                && within(&path).and_then(|place| tree.get(place)).is_some_and(Tree::is_directory)
            {
                path.extend([b"/", cut(origin.file_name().unwrap_or_default().as_encoded_bytes())].concat());
            }
            origins.extend(
                own.iter().filter_map(|(below, origin)| {
                    Some((within(&[&path[..], below].concat())?, origin.clone()))
                }),
            );
        }
        origins.extend(
            file.placing
                .iter()
                .zip(&file.origin)
                .map(|((name, _), origin)| ([b"/", &name[..]].concat(), origin.clone())),
        );
        Before { tree, origins, date: self.placing.owner.time, lag: self.placing.lag }
    }

    fn deliver(&self, delivery: &Delivery, path_is_directory: bool, files: &mut Tree) -> Result<()> {
        let Delivery { path, goes_inside, origin, tree, .. } = delivery;
        if tree.is_directory() {
            files.insert(path, Tree { attributes: self.placing.owner, content: tree.content.clone() })?;
        } else if *goes_inside || path_is_directory {
            files.insert([path.as_bytes(), b"/", fitted_name(origin)?].concat(), tree.clone())?;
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
