//! An original system at its super-user's prompt. An installed one works on the user's own copy.

use super::kernel::{Kernel, USUAL_NAME};
use super::launcher::{self, CONSOLE, CONTROL_LINE, Request, order};
use super::lookout::OriginalLookout;
use super::own_copy::OwnCopy;
use super::processes::Processes;
use super::{Original, fittings};
use crate::attached::{Operator, SignOff};
use crate::booted::Booted;
use crate::cli::Boot;
use crate::console::{self, Keeper};
use crate::guest::copy_in::Placing;
use crate::guest::job::{BOOT_ALLOWANCE, SLICE};
use crate::guest::transfer;
use crate::host::Image;
use crate::systems::{Release, System, store};
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::{Machine, Stop};
use shellmound_pdp11::Pdp11;
use shellmound_tools::fs::{Attributes, BLOCK_BYTES, FileSystem, Kind, Tree};
use std::path::Path;

/// How many files of their own a user has room for, besides what is made from those.
const ROOM_FOR_FILES: usize = 5_000;

pub fn boot(source: &Path, options: &Boot) -> Result<Booted<'static>> {
    let mut original = Original::load(source, options.machine, &options.guest)?;
    let release = original.system.release;
    let copy = original.system.installed_as.filter(|_| !options.scratch).map(store::working).transpose()?;
    let (mut machine, kernel, home) = match &copy {
        Some(path) => {
            let started = start_own_copy(path, &mut original, options);
            started.with_context(|| format!("your copy of {release}, {}", path.display()))?
        }
        None => start_scratch(&mut original, options)?,
    };
    let processes = Processes::new(&kernel, release)?;
    run_to_prompt(&mut machine, &processes)?;
    // A user's own kernel may call its console something else.
    let lookout = OriginalLookout::new(&kernel, processes, &machine).ok();
    let (operator, keys) = Operator::beside_unix(options, SignOff { line: CONTROL_LINE, order: order::STOP });
    let kept = copy
        .map_or("Nothing is kept.".into(), |path| format!("Your changes are kept in {}.", path.display()));
    let hint = if matches!(release, Release::Fifth | Release::Sixth) { " `cd` is `chdir` here." } else { "" };
    let name = match &kernel.name {
        name if name == USUAL_NAME.as_bytes() || home.is_none() => String::new(),
        name => format!(" from /{}", name.escape_ascii()),
    };
    Ok(Booted {
        machine: Box::new(machine),
        system: console::System::Attached,
        drives: Vec::new(),
        banner: format!(
            "Shellmound: {release}{name} on a PDP-11/70. You are root.{hint}\n{keys}Ctrl-D leaves, and so does Ctrl-] q at any time. {kept}"
        ),
        home,
        operator: Some(operator),
        lookout: lookout.map(|lookout| Box::new(lookout) as _),
        _locks: Vec::new(),
    })
}

type Started = (Pdp11, Kernel, Option<Box<dyn Keeper>>);

fn fresh(system: &mut System) -> Result<(FileSystem<Vec<u8>>, Kernel)> {
    let kernel = Kernel::choose(&system.tree, system.release)?;
    fittings::fit_out(system, &kernel)?;
    Ok((fittings::file_system(system, &kernel, ROOM_FOR_FILES)?, kernel))
}

fn start_scratch(original: &mut Original, options: &Boot) -> Result<Started> {
    let (mut files, mut kernel) = fresh(&mut original.system)?;
    prepare(&mut files, original, options)?;
    let mut machine = kernel.start(launcher::PATH, CONTROL_LINE)?;
    kernel.drives.load(&mut machine, files.finish(original.date)?)?;
    Ok((machine, kernel, None))
}

fn start_own_copy(path: &Path, original: &mut Original, options: &Boot) -> Result<Started> {
    let mut image = Image::open_or_make(path, || {
        let (files, kernel) = fresh(&mut original.system)?;
        let mut bytes = files.finish(original.date)?;
        store::label(&mut bytes);
        Ok((bytes, u64::from(kernel.drives.blocks()) * BLOCK_BYTES as u64))
    })?;
    let stored = image.read()?;
    store::check_label(&stored)?;
    let mut files = FileSystem::open(stored.clone())?;
    let mut kernel = own_kernel(&mut files, original.system.release)?;
    // A sync can catch a file that is open but removed, or a directory that is half made.
    files.repair()?;
    prepare(&mut files, original, options)?;
    let mut machine = kernel.start(launcher::PATH, CONTROL_LINE)?;
    let copy = OwnCopy::load(image, &stored, files.finish(original.date)?, &mut machine, kernel.drives)?;
    Ok((machine, kernel, Some(Box::new(copy))))
}

/// The user may have built a kernel of their own.
fn own_kernel(files: &mut FileSystem<Vec<u8>>, release: Release) -> Result<Kernel> {
    let mut root = Tree::directory(owned_by_root(0));
    for entry in files.entries(files.root())? {
        if files.inode(entry.inode)?.kind() == Kind::File {
            root.insert(entry.name, files.read_tree(entry.inode)?)?;
        }
    }
    let kernel = Kernel::choose(&root, release)?;
    ensure!(files.size() <= kernel.drives.blocks(), "no kernel in it has a driver for so large a disk");
    Ok(kernel)
}

fn owned_by_root(time: u32) -> Attributes {
    Attributes { permissions: 0o755, user: 0, group: 0, time }
}

fn prepare(files: &mut FileSystem<Vec<u8>>, original: &Original, options: &Boot) -> Result<()> {
    let placing = Placing {
        owner: owned_by_root(original.date),
        exact: options.guest.exact,
        makes_do: true,
        lag: original.lag,
    };
    transfer::put_all(files, files.root(), &options.guest.put, &placing)?;
    let request = Request {
        kind: "login",
        user: "root",
        home: "/",
        directory: "/",
        program: launcher::SHELL,
        arguments: vec![b"-"],
    };
    request.leave(files, original.system.release, original.date)
}

/// Keys that came any sooner would be lost when the launcher sets the terminal's modes.
fn run_to_prompt(machine: &mut Pdp11, processes: &Processes) -> Result<()> {
    while machine.now() < BOOT_ALLOWANCE {
        let stop = machine.run(machine.now() + SLICE);
        if let Some(why) = processes.panic(machine) {
            bail!("the original kernel stopped with `panic: {why}`");
        }
        let is_at_rest = matches!(stop, Stop::Idle { .. }) && !machine.is_disk_busy();
        if is_at_rest && machine.line(CONSOLE).is_some_and(|console| console.wants_input()) {
            return Ok(());
        }
        ensure!(stop != Stop::Halted, "the original kernel halted the machine");
    }
    bail!("the system did not start")
}
