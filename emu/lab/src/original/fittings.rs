//! What a distribution left for its installer to do: devices, scratch directories and an account.

use super::kernel::{Kernel, MEMORY_DRIVER, USUAL_NAME};
use crate::account::{GUEST_ID, HOME, ROOT_SEARCH_PATH, inodes_for};
use crate::systems::{Release, Unix};
use anyhow::{Context, Result, ensure};
use shellmound_tools::fs::{Attributes, Content, FileSystem, Kind, Tree};

const CONSOLE: [u8; 2] = [0, 0];

pub fn console(release: Release) -> &'static str {
    if release == Release::Seventh { "/dev/console" } else { "/dev/tty8" }
}

/// Their names, modes and numbers.
fn memory_devices(release: Release) -> [(&'static str, u16, [u8; 2]); 3] {
    let memory = match release {
        Release::Fourth => MEMORY_DRIVER,
        Release::Fifth => 1,
        Release::Workbench => 2,
        Release::Sixth | Release::Seventh => 8,
    };
    [("dev/mem", 0o644, [memory, 0]), ("dev/kmem", 0o644, [memory, 1]), ("dev/null", 0o666, [memory, 2])]
}

fn has_device(tree: &Tree, path: &str) -> bool {
    tree.get(path).is_some_and(|found| matches!(found.content, Content::Device(..)))
}

fn with_guest(accounts: &[u8], release: Release) -> Vec<u8> {
    if accounts.split(|&byte| byte == b'\n').any(|line| line.starts_with(b"guest:")) {
        return accounts.to_vec();
    }
    // PWB's accounts have no group.
    let group = if release == Release::Workbench { String::new() } else { format!("{GUEST_ID}:") };
    let gap = if accounts.last().is_some_and(|&last| last != b'\n') { "\n" } else { "" };
    [accounts, format!("{gap}guest::{GUEST_ID}:{group}:{HOME}:\n").as_bytes()].concat()
}

/// Adds what is missing, and makes the names of the kernel and its disk tell the truth.
pub fn fit_out(Unix { release, tree }: &mut Unix, kernel: &Kernel) -> Result<()> {
    ensure!(tree.get("bin/sh").is_some(), "this {release} has no /bin/sh");
    let time = tree.attributes.time;
    let root = |permissions| Attributes { permissions, user: 0, group: 0, time };
    let device = |permissions, kind, number| Tree {
        attributes: root(permissions),
        content: Content::Device(kind, number),
    };
    tree.insert(console(*release), device(0o666, Kind::CharacterDevice, CONSOLE))?;
    for (path, permissions, number) in memory_devices(*release) {
        if !has_device(tree, path) {
            tree.insert(path, device(permissions, Kind::CharacterDevice, number))?;
        }
    }
    for (path, minor) in ["dev/root", "dev/swap"].into_iter().zip(kernel.drives.minors()) {
        tree.insert(path, device(0o644, Kind::BlockDevice, [kernel.driver, minor]))?;
    }
    tree.insert(USUAL_NAME, tree.get(&kernel.name).context("the kernel is gone")?.clone())?;
    tree.insert("tmp", Tree::directory(root(0o777)))?;
    tree.insert("usr/tmp", Tree::directory(root(0o777)))?;
    tree.insert(HOME, Tree::directory(Attributes { user: GUEST_ID, group: GUEST_ID, ..root(0o755) }))?;
    let accounts = tree.get("etc/passwd").and_then(Tree::bytes).unwrap_or(b"root::0:1::/:\n");
    tree.insert("etc/passwd", Tree::file(root(0o644), with_guest(accounts, *release)))?;
    if *release == Release::Workbench && tree.get(".path").is_none() {
        tree.insert(".path", Tree::file(root(0o644), ROOT_SEARCH_PATH))?;
    }
    Ok(())
}

/// The system on the largest disk that its kernel can use, with inodes for `more` files and their like.
pub fn file_system(system: &Unix, kernel: &Kernel, more: usize) -> Result<FileSystem<Vec<u8>>> {
    let Unix { release, tree } = system;
    let inodes = inodes_for(more).saturating_add(tree.walk().len().try_into()?).min(60_000);
    let mut files = FileSystem::format(
        release.file_system(),
        Vec::new(),
        kernel.drives.blocks(),
        inodes,
        tree.attributes,
    )?;
    files.write_tree(files.root(), tree).context("cannot put the system on its disk")?;
    // The Fifth and Sixth Editions came with no driver for a process's own terminal. A second device file
    // would not do, since closing it would close the console.
    if tree.get("dev/tty").is_none() {
        let (devices, console) = (files.lookup("dev")?, files.lookup(console(*release))?);
        files.link(devices, b"tty", console)?;
    }
    Ok(files)
}
