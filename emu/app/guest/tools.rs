//! `--tools`: lends the guest the programs of a Seventh Edition tree.

use crate::systems::System;
use anyhow::Result;
use shellmound_tools::fs::{Attributes, Blocks, FileSystem, InodeNumber, ROOT, Tree};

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

pub fn install<B: Blocks>(system: &mut FileSystem<B>, lender: &System, time: u32) -> Result<()> {
    let mut lent = Tree::directory(Attributes { permissions: 0o755, user: 0, group: 0, time });
    for (from, to) in FOLDERS {
        lender.tree.get(from).into_iter().try_for_each(|folder| lent.insert(to, folder.clone()))?;
    }
    system.write_tree(ROOT, &lent)?;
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
