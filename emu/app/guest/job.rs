//! One command file on a fresh machine.
//!
//! The console is the job's terminal, two more lines carry its standard output and standard error,
//! and on a fourth `init` reports when it starts and how it ends.

pub use super::command_file::CommandFile;
use super::output::{Output, Streams};
use super::workspace::Workspace;
use super::{INIT_LINE, Setup, disks, printer, run_to_halt, shut_down};
use crate::console::input::{HostInput, Typed};
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::{MILLISECOND, Machine, NEVER, Nanos, SECOND, Stop};
use shellmound_tools::fs::Tree;
use std::path::Path;
use std::time::Duration;

const CONSOLE: usize = 0;
const OUTPUT: usize = 1;
const ERRORS: usize = 2;

/// How long output may wait before the host sees it.
pub const SLICE: Nanos = 200 * MILLISECOND;
pub const BOOT_ALLOWANCE: Nanos = 60 * SECOND;

/// What the command file alone cost, boot excluded.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub instructions: u64,
    pub time: Nanos,
    pub processes: u64,
}

pub struct Outcome {
    /// `None` if it was stopped.
    pub status: Option<u8>,
    pub cost: Cost,
}

/// What a job leaves behind, on whichever system it ran.
pub trait Finished {
    fn output(&mut self) -> &mut Output;

    /// Stops what is still running, and lets the guest sync.
    fn settle(&mut self) -> Result<()>;

    /// A directory with all that is under it, before the job has run or once it has settled.
    fn read(&mut self, directory: &str) -> Result<Tree>;
}

/// Runs the machine from the moment that the shell is started, and may watch what it does.
pub trait Observer {
    const STREAMS: Streams = Streams::Apart;

    /// As [`Machine::run`], though it may return early.
    fn run(&mut self, machine: &mut dyn Machine, until: Nanos) -> Stop {
        machine.run(until)
    }

    /// A reason to stop the job here.
    fn has_enough(&self) -> Option<&'static str> {
        None
    }
}

pub struct Unwatched;

impl Observer for Unwatched {}

pub struct Job {
    machine: Box<dyn Machine>,
    drives: [&'static str; 2],
    shell: &'static str,
    output: Output,
    report: Vec<u8>,
    /// The instruction count and time at which the shell was started.
    started: Option<(u64, Nanos)>,
    has_ended: bool,
}

impl Job {
    pub fn new(setup: &Setup, file: &CommandFile, workspace: &Workspace) -> Result<Self> {
        let kind = [(true, "job"), (workspace.is_root, " root"), (file.is_program(), " program")];
        let kind: String = kind.into_iter().filter_map(|(applies, word)| applies.then_some(word)).collect();
        let (name, directory) = (file.path(), &workspace.directory);
        let mut startup = vec![kind.as_bytes(), setup.shell.as_bytes(), directory.as_bytes(), &name];
        startup.extend(file.arguments.iter().map(Vec::as_slice));
        let [system, home] = disks::furnish(setup, &startup, workspace, file)?;
        let mut machine = setup.machine(system, home)?;
        // Stopping at each byte of these keeps the streams in order, and dates each report exactly.
        for number in [CONSOLE, ERRORS, INIT_LINE] {
            machine.line(number).into_iter().for_each(|line| line.watch(true));
        }
        let (drives, shell) = (setup.machine.facts().drives, setup.shell);
        Ok(Self {
            machine,
            drives,
            shell,
            output: Output::default(),
            report: Vec::new(),
            started: None,
            has_ended: false,
        })
    }

    /// Runs the command file, joined to the host's standard streams.
    pub fn run<O: Observer>(
        &mut self,
        observer: &mut O,
        limit: Option<Nanos>,
        paper: &Path,
        is_interrupted: &dyn Fn() -> bool,
    ) -> Result<Outcome> {
        self.output.streams = O::STREAMS;
        let mut input = HostInput::default();
        let mut slice_end = 0;
        loop {
            let now = self.machine.now();
            let deadline = self
                .started
                .map_or(BOOT_ALLOWANCE, |(_, start)| start.saturating_add(limit.unwrap_or(NEVER)));
            if now >= deadline
                || observer.has_enough().is_some()
                || self.started.is_some() && is_interrupted()
            {
                return self.stop_early();
            }
            if now >= slice_end {
                slice_end = now + SLICE;
                self.feed(&mut input, Duration::ZERO)?;
                self.output.flush()?;
            }
            let (machine, until) = (&mut *self.machine, slice_end.min(deadline));
            let stop = if self.started.is_some() { observer.run(machine, until) } else { machine.run(until) };
            self.collect_output()?;
            printer::collect(&mut *self.machine, paper)?;
            match stop {
                Stop::Output { line: INIT_LINE } => {
                    if let Some(outcome) = self.take_report()? {
                        return self.output.flush().map(|()| outcome);
                    }
                }
                // While the guest waits for input that has not come, its clock keeps the host's time.
                Stop::Idle { until } if !self.machine.is_disk_busy() => {
                    self.feed(&mut input, Duration::from_nanos(until.min(slice_end) - self.machine.now()))?;
                }
                Stop::Halted => {
                    return self.output.flush().and_then(|()| bail!("the machine halted unexpectedly"));
                }
                _ => {}
            }
        }
    }

    /// The host's standard input is read only when the guest wants some.
    fn feed(&mut self, input: &mut HostInput, patience: Duration) -> Result<()> {
        if let Some(console) = self.machine.line(CONSOLE).filter(|console| console.wants_input()) {
            self.output.flush()?;
            match input.read(patience) {
                Typed::Bytes(bytes) => console.send(&bytes),
                Typed::End => console.send_break(),
                Typed::Nothing => {}
            }
        }
        Ok(())
    }

    fn collect_output(&mut self) -> Result<()> {
        for number in [OUTPUT, CONSOLE, ERRORS] {
            let bytes = self.take(number);
            self.output.add(number != OUTPUT, &bytes)?;
        }
        Ok(())
    }

    fn take(&mut self, number: usize) -> Vec<u8> {
        self.machine.line(number).map(|line| line.take_output()).unwrap_or_default()
    }

    /// Acts on `init`'s report once its line is whole.
    fn take_report(&mut self) -> Result<Option<Outcome>> {
        let bytes = self.take(INIT_LINE);
        self.report.extend(bytes);
        if !self.report.ends_with(b"\n") {
            return Ok(None);
        }
        let report = String::from_utf8_lossy(&std::mem::take(&mut self.report)).into_owned();
        match report.split_whitespace().collect::<Vec<_>>()[..] {
            ["start"] => self.started = Some((self.machine.instructions(), self.machine.now())),
            ["exit", status, processes] => {
                self.has_ended = true;
                let cost = Cost { processes: processes.parse()?, ..self.cost_so_far() };
                return Ok(Some(Outcome { status: Some(status.parse()?), cost }));
            }
            _ => bail!("the guest {}", report.trim().trim_start_matches("error ")),
        }
        Ok(None)
    }

    fn cost_so_far(&self) -> Cost {
        let (instructions, time) = self.started.unwrap_or_default();
        Cost {
            instructions: self.machine.instructions() - instructions,
            time: self.machine.now() - time,
            processes: 0,
        }
    }

    /// The time limit has run out. What the guest prints from here on is not the job's.
    fn stop_early(&mut self) -> Result<Outcome> {
        self.output.flush()?;
        self.started.context("the guest system did not start")?;
        let cost = self.cost_so_far();
        shut_down(&mut *self.machine);
        let processes = self.take_report().ok().flatten().map_or(0, |outcome| outcome.cost.processes);
        Ok(Outcome { status: None, cost: Cost { processes, ..cost } })
    }
}

impl Finished for Job {
    fn output(&mut self) -> &mut Output {
        &mut self.output
    }

    fn settle(&mut self) -> Result<()> {
        let has_halted =
            if self.has_ended { run_to_halt(&mut *self.machine) } else { shut_down(&mut *self.machine) };
        ensure!(has_halted, "the guest did not shut down, so its files cannot be copied");
        Ok(())
    }

    fn read(&mut self, directory: &str) -> Result<Tree> {
        disks::read_directory(&mut *self.machine, self.drives, self.shell, directory)
    }
}
