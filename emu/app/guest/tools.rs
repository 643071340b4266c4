//! `--tools`: lends the guest the programs of a Seventh Edition tree.

use super::transfer::{self, Placing};
use anyhow::{Result, ensure};
use shellmound_tools::fs::{Attributes, Blocks, FileSystem, InodeNumber, ROOT};
use std::path::Path;

/// What its programs need, and where each goes. Its /bin follows ours in the search path.
const FOLDERS: [(&str, &str); 8] = [
    ("usr/bin", "usr/bin"),
    ("bin", "usr/bin"),
    ("lib", "lib"),
    ("usr/lib", "usr/lib"),
    ("usr/include", "usr/include"),
    ("usr/dict", "usr/dict"),
    ("usr/pub", "usr/pub"),
    ("usr/games", "usr/games"),
];

pub fn install<B: Blocks>(system: &mut FileSystem<B>, tree: &Path, time: u32) -> Result<()> {
    let has = |folder: &str| tree.join(folder).is_dir();
    ensure!(
        has("bin") || has("usr/bin"),
        "{}: --tools needs the root of a Unix tree, with a `bin` in it",
        tree.display()
    );
    let owner = Attributes { permissions: 0o755, user: 0, group: 0, time };
    for (from, to) in FOLDERS.into_iter().filter(|(from, _)| has(from)) {
        let directory = to
            .split('/')
            .try_fold(ROOT, |parent, name| system.make_directory(parent, name.as_bytes(), owner))?;
        transfer::put_all(
            system,
            directory,
            &[tree.join(from)],
            &Placing { owner, exact: true, shares: true },
        )?;
    }
    // Programs such as cc run others by their full names.
    let worlds = shellmound_guest::WORLDS.iter().map(|world| format!("/worlds/{world}/bin"));
    let lent = system.lookup("/usr/bin")?;
    for path in worlds.chain(["/bin".to_owned()]) {
        let bin = system.lookup(&path)?;
        link_missing(system, lent, bin)?;
    }
    Ok(())
}

fn link_missing<B: Blocks>(system: &mut FileSystem<B>, from: InodeNumber, to: InodeNumber) -> Result<()> {
    let present = system.entries(to)?;
    for entry in system.entries(from)? {
        if !present.iter().any(|own| own.name == entry.name) {
            system.link(to, &entry.name, entry.inode)?;
        }
    }
    Ok(())
}
