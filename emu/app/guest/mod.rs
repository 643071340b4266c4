//! Our own system, seen from the host: its two disks, and what `init` is asked to do.
//!
//! All of it goes through disks and serial lines. docs/kernel.md gives the guest's side.

pub mod advice;
pub mod class;
pub mod command_file;
mod complaints;
pub mod copy_in;
pub mod copy_out;
pub mod courier;
pub mod dialect;
mod disks;
pub mod home;
pub mod job;
pub mod output;
pub mod printer;
pub mod remarks;
pub mod text;
mod tools;
pub mod transfer;
pub mod workspace;

use crate::cli;
use crate::host::Changes;
use crate::machines::MachineKind;
use crate::systems::{Release, System};
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::{Disk, Machine, SECOND, Stop};
use shellmound_guest::WORLDS;
use shellmound_tools::fs::{Attributes, BLOCK_BYTES, Block, Blocks, FileSystem};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

pub const HOME: &str = "/usr/guest";
/// The serial line on which `init` reports on a job, and is told to shut down.
const INIT_LINE: usize = 3;
/// Both the user and the group `guest`.
pub const GUEST_ID: u16 = 100;

/// What the user chose, with the defaults filled in.
pub struct Setup {
    pub machine: MachineKind,
    pub shell: &'static str,
    /// Seconds since 1970.
    pub date: u32,
    /// How far that has been put back from the host's date.
    pub lag: u32,
    pub put: Vec<PathBuf>,
    pub exact: bool,
    pub tools: Option<System>,
}

/// The host's date, in seconds since 1970.
pub fn now() -> u32 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs() as u32)
}

/// Before the Seventh Edition no program can work with a date from here on.
const START_OF_1999: u32 = 915_148_800;

/// The guest's date, and how far that has been put back. Unless the user gives one, the programs of an older
/// `release` get today's month and day in a year that they can count to.
pub fn clock(given: Option<u32>, release: Option<Release>) -> (u32, u32) {
    const FOUR_YEARS: u32 = 1461 * 86_400;
    let date = given.unwrap_or_else(now);
    let is_too_late = given.is_none() && release.is_some_and(|release| release != Release::Seventh);
    let lag =
        if is_too_late { date.saturating_sub(START_OF_1999 - 1).next_multiple_of(FOUR_YEARS) } else { 0 };
    (date - lag, lag)
}

impl Setup {
    /// `shell` stands in for the one in `options`, which may have been left to be recognised.
    pub fn new(machine: Option<MachineKind>, shell: Option<&str>, options: &cli::Guest) -> Result<Self> {
        Self::with_tools(machine, shell, options, options.tools.as_deref().map(System::load).transpose()?)
    }

    /// For a caller that has loaded the system of `--tools` already.
    pub fn with_tools(
        machine: Option<MachineKind>,
        shell: Option<&str>,
        options: &cli::Guest,
        tools: Option<System>,
    ) -> Result<Self> {
        // The first release started its usual shell with the Seventh Edition's tools, and so do we.
        let shell =
            shell.or(tools.as_ref().map(|system| system.release.shell()).filter(|&shell| shell != "bourne"));
        let shell = Self::shell_named(machine, shell)?;
        let needs_pdp11 = options.tools.is_some().then_some(MachineKind::Pdp11);
        let machine = machine.or(needs_pdp11).unwrap_or(MachineKind::of_shell(shell));
        ensure!(
            needs_pdp11.is_none_or(|needed| needed == machine),
            "the programs of --tools run only on the PDP-11"
        );
        let cli::Guest { put, exact, date, .. } = options;
        let (date, lag) = clock(*date, tools.as_ref().map(|system| system.release));
        Ok(Self { machine, shell, date, lag, put: put.clone(), exact: *exact, tools })
    }

    /// Without a name, it is the machine's own.
    pub fn shell_named(machine: Option<MachineKind>, shell: Option<&str>) -> Result<&'static str> {
        let name = shell.unwrap_or(machine.unwrap_or_default().facts().shell);
        let Some(shell) = WORLDS.iter().find(|world| **world == name) else {
            bail!("there is no shell `{name}`; the shells are: {}", WORLDS.join(", "));
        };
        Ok(shell)
    }

    /// A machine with its own shell, and nothing added.
    pub fn plain(machine: MachineKind) -> Self {
        Self {
            machine,
            shell: machine.facts().shell,
            date: now(),
            lag: 0,
            put: Vec::new(),
            exact: false,
            tools: None,
        }
    }

    pub fn placing(&self) -> copy_in::Placing {
        copy_in::Placing { owner: self.owned_by_guest(0), exact: self.exact, makes_do: true, lag: self.lag }
    }

    pub fn owned_by_guest(&self, permissions: u16) -> Attributes {
        Attributes { permissions, user: GUEST_ID, group: GUEST_ID, time: self.date }
    }

    /// A private copy of the system disk, dated, with `files` added and `startup` as /etc/startup.
    fn system_disk(&self, startup: &[&[u8]], files: &[(&str, &[u8])]) -> Result<Disk> {
        self.system_disk_and(startup, files, |_| Ok(()))
    }

    /// The same with a further change, since each edit of so large a disk takes time.
    fn system_disk_and(
        &self,
        startup: &[&[u8]],
        files: &[(&str, &[u8])],
        change: impl FnOnce(&mut FileSystem<Staged>) -> Result<()>,
    ) -> Result<Disk> {
        let mut disk = Disk::from_bytes(shellmound_guest::system_disk(self.machine.facts().target));
        let startup: Vec<u8> = startup.iter().flat_map(|word| word.iter().chain(&[0])).copied().collect();
        edit(&mut disk, self.date, |file_system| {
            for (path, bytes) in [("/etc/startup", &startup[..])].iter().chain(files) {
                let (directory, name) = path.rsplit_once('/').context("a guest path must be absolute")?;
                let directory = file_system.lookup(directory)?;
                file_system.write_file(directory, name.as_bytes(), self.owned_by_guest(0o644), bytes)?;
            }
            self.tools.as_ref().map_or(Ok(()), |system| tools::install(file_system, system, self.date))?;
            change(file_system)
        })?;
        Ok(disk)
    }

    fn machine(&self, system: Disk, home: Disk) -> Result<Box<dyn Machine>> {
        self.machine_with_lines(system, home, printer::PRINTER_LINE)
    }

    fn machine_with_lines(&self, system: Disk, home: Disk, extra_lines: usize) -> Result<Box<dyn Machine>> {
        let facts = self.machine.facts();
        let disks = [system, home].map(|disk| disk.in_records(facts.records));
        self.machine.build(facts.drives.into_iter().zip(disks).collect(), extra_lines, None)
    }

    /// A system disk that boots to the shell's prompt.
    pub fn login_disk(&self) -> Result<Disk> {
        self.system_disk(&[b"login", self.shell.as_bytes(), HOME.as_bytes()], &[])
    }

    pub fn login(&self, home: Disk) -> Result<Box<dyn Machine>> {
        self.machine(self.login_disk()?, home)
    }
}

/// Asks `init`, by a BREAK on its line, to hang up, stop everything and sync. Says whether the machine then halted.
pub fn shut_down(machine: &mut dyn Machine) -> bool {
    machine.line(INIT_LINE).into_iter().for_each(|line| line.send_break());
    run_to_halt(machine)
}

fn run_to_halt(machine: &mut dyn Machine) -> bool {
    let deadline = machine.now() + 60 * SECOND;
    while machine.now() < deadline {
        if machine.run(deadline) == Stop::Halted {
            return true;
        }
    }
    false
}

/// A disk as a file system sees it. Writes are held back until all of an edit has succeeded.
pub struct Staged<'a> {
    disk: &'a mut Disk,
    writes: BTreeMap<u32, Block>,
}

impl<'a> Staged<'a> {
    pub fn new(disk: &'a mut Disk) -> Self {
        Self { disk, writes: BTreeMap::new() }
    }

    fn commit(self) -> std::io::Result<Changes> {
        let changes: Changes =
            self.writes.into_iter().map(|(number, block)| (offset(number), block.into())).collect();
        changes.iter().try_for_each(|(&offset, bytes)| self.disk.write_at(offset, bytes))?;
        Ok(changes)
    }
}

fn offset(block: u32) -> u64 {
    u64::from(block) * BLOCK_BYTES as u64
}

impl Blocks for Staged<'_> {
    fn read(&mut self, number: u32) -> std::io::Result<Block> {
        let mut block = [0; BLOCK_BYTES];
        self.disk.read_at(offset(number), &mut block)?;
        Ok(self.writes.get(&number).copied().unwrap_or(block))
    }

    fn write(&mut self, number: u32, block: &Block) -> std::io::Result<()> {
        self.writes.insert(number, *block);
        Ok(())
    }
}

/// Changes the file system on a disk, wholly or not at all, and returns what it wrote.
pub fn edit(
    disk: &mut Disk,
    date: u32,
    change: impl FnOnce(&mut FileSystem<Staged>) -> Result<()>,
) -> Result<Changes> {
    let mut file_system = FileSystem::open(Staged::new(disk))?;
    change(&mut file_system)?;
    Ok(file_system.finish(date)?.commit()?)
}
