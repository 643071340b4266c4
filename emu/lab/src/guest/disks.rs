//! A job sees one tree of files, which lies on two disks and has a `/bin` for each world.

use super::home;
use super::setup::Setup;
use crate::account::{HOME, owned_by_guest};
use crate::editing::{Staged, edit};
use crate::job::{CommandFile, Workspace};
use crate::notes::Notes;
use anyhow::{Context, Result};
use shellmound_core::{Disk, Machine};
use shellmound_guest::WORLDS;
use shellmound_tools::fs::{FileSystem, Kind, ROOT, Tree};

/// The names in the root directory that the kernel looks up in the process's world.
const OF_WORLD: [&str; 2] = ["/bin", "/man"];

/// What follows `top` in `path`, if the path is `top` or lies under it.
fn under<'a>(path: &'a str, top: &str) -> Option<&'a str> {
    path.strip_prefix(top).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn on_system_disk(path: &str, world: &str) -> String {
    let is_of_world = OF_WORLD.iter().any(|top| under(path, top).is_some());
    if is_of_world { format!("/worlds/{world}{path}") } else { path.to_owned() }
}

/// Puts the job's files on a new system disk and a new home disk.
pub fn furnish(
    setup: &Setup,
    startup: &[&[u8]],
    workspace: &Workspace,
    file: &CommandFile,
    notes: Notes,
) -> Result<[Disk; 2]> {
    let date = setup.clock.date;
    let mut at_home = Tree::directory(owned_by_guest(date));
    let system = setup.system_disk(startup, notes, |system| {
        let mut files = workspace.files(file, notes, |path| {
            let found = system.lookup(&on_system_disk(path, setup.shell));
            found.and_then(|number| system.inode(number)).is_ok_and(|inode| inode.kind() == Kind::Directory)
        })?;
        files.remove(HOME).into_iter().try_for_each(|files| at_home.insert("", files))?;
        for top in OF_WORLD {
            if let Some(branch) = files.remove(top) {
                WORLDS
                    .iter()
                    .try_for_each(|world| files.insert(on_system_disk(top, world), branch.clone()))?;
            }
        }
        system.write_tree(ROOT, &files).context("cannot put the files on the system disk")
    })?;
    let mut disk = home::scratch_for(date, &at_home)?;
    edit(&mut disk, date, |home| {
        home.write_tree(ROOT, &at_home).context("cannot put the files on the home disk")
    })?;
    Ok([system, disk])
}

/// A directory with all that is under it, as a process in `world` sees it. The machine must have synced.
pub fn read_directory(machine: &mut dyn Machine, drives: [&str; 2], world: &str, path: &str) -> Result<Tree> {
    let mut read = |drive, path: &str| {
        let mut files = FileSystem::open(Staged::new(machine.disk(drive).context("a disk is gone")?))?;
        let directory = files.lookup(path).context("the guest removed its working directory")?;
        anyhow::Ok(files.read_tree(directory)?)
    };
    if let Some(path) = under(path, HOME) {
        return read(drives[1], path);
    }
    let mut tree = read(drives[0], &on_system_disk(path, world))?;
    let above = path.trim_end_matches('/');
    if let Some(mount_point) = under(HOME, above) {
        tree.insert(mount_point, read(drives[1], "/")?)?;
    }
    if above.is_empty() {
        for top in OF_WORLD {
            tree.remove(top);
            tree.insert(top, read(drives[0], &on_system_disk(top, world))?)?;
        }
    }
    Ok(tree)
}
