//! `shellmound run`.

use crate::cli::{Run, StatsFormat};
use crate::guest::command_file::CommandFile;
use crate::guest::job::{Cost, Finished, Job, Observer, Outcome, Unwatched};
use crate::guest::workspace::{Wishes, Workspace};
use crate::guest::{Setup, advice, dialect, transfer};
use crate::machines::MachineKind;
use crate::original::{self, Original};
use crate::systems::{Release, System};
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::Nanos;
use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

const OUT_OF_TIME: u8 = 124;
const AT_THE_LIMIT: &str = "stopped at the time limit";

pub fn run(options: &Run) -> Result<u8> {
    match &options.guest.system {
        Some(system) => run_on_original(options, system),
        None => Ok(replay(options, None, |_, _| Unwatched)?.1),
    }
}

fn run_on_original(options: &Run, system: &Path) -> Result<u8> {
    let file = command_file(options)?;
    let original = Original::load(system, machine_for(options, &file)?, &options.guest)?;
    let shell = original.system.release.shell();
    let workspace = workspace(options, shell, original.date)?;
    let mut job = original::Job::new(original, &file, &workspace)?;
    let task = Task { options, file: &file, workspace: &workspace, shell, lender: None };
    task.begin()?;
    let outcome = job.run(options.limit)?;
    task.conclude(&mut job, &outcome, AT_THE_LIMIT)
}

/// Runs the command file on our own system under an observer, and returns that with the exit status.
/// `limit` applies unless the options have one.
pub fn replay<O: Observer>(
    options: &Run,
    limit: Option<Nanos>,
    observer: impl FnOnce(&Setup, &CommandFile) -> O,
) -> Result<(O, u8)> {
    ensure!(
        options.guest.system.is_none(),
        "only our own kernel can be watched; --tools runs that system's programs on it, in place of --system"
    );
    let mut file = command_file(options)?;
    let machine = machine_for(options, &file)?;
    let tools = options.guest.tools.as_deref().map(System::load).transpose()?;
    let lender = tools.as_ref().map(|system| system.release);
    let choice =
        (options.guest.shell.is_none() && !file.is_program()).then(|| dialect::recognise(&file.text, lender));
    choice.iter().for_each(|choice| choice.adapt(&mut file.text));
    let shell = choice.as_ref().map(|choice| choice.shell).or(options.guest.shell.as_deref());
    let setup = Setup::with_tools(machine, shell, &options.guest, tools)?;
    let workspace = workspace(options, setup.shell, setup.date)?;
    let mut job = Job::new(&setup, &file, &workspace)?;
    choice.iter().for_each(crate::note);
    let task = Task { options, file: &file, workspace: &workspace, shell: setup.shell, lender };
    task.begin()?;
    let mut observer = observer(&setup, &file);
    let outcome = job.run(&mut observer, options.limit.or(limit), &options.guest.printer)?;
    let status = task.conclude(&mut job, &outcome, observer.has_enough().unwrap_or(AT_THE_LIMIT))?;
    Ok((observer, status))
}

fn command_file(options: &Run) -> Result<CommandFile> {
    let bytes = |words: &[OsString]| words.iter().map(|word| word.as_encoded_bytes().to_vec()).collect();
    if let Some(text) = &options.text {
        return Ok(CommandFile::from_text(
            text.as_encoded_bytes(),
            bytes(&options.words),
            options.guest.exact,
        ));
    }
    let Some((path, arguments)) = options.words.split_first() else {
        bail!("give a command file, or -c TEXT");
    };
    let path = Path::new(path);
    if path.to_string_lossy().starts_with('-') && !path.exists() {
        bail!("there is no option `{}`; see `shellmound run --help`", path.display());
    }
    CommandFile::read(path, bytes(arguments), options.guest.exact)
}

/// A program settles which machine it runs on.
fn machine_for(options: &Run, file: &CommandFile) -> Result<Option<MachineKind>> {
    if let (Some(asked), Some(needed)) = (options.machine, file.compiled_for) {
        ensure!(asked == needed, "{} is a program for the {}", file.title(), needed.facts().title);
    }
    Ok(options.machine.or(file.compiled_for))
}

fn workspace(options: &Run, shell: &str, date: u32) -> Result<Workspace> {
    Workspace::read(&Wishes {
        directory: options.directory.as_deref(),
        is_root: options.root,
        put: &options.guest.put,
        put_at: &options.put_at,
        exact: options.guest.exact,
        date,
        shell,
    })
}

/// What is done before a job and after it, on whichever system it runs.
struct Task<'a> {
    options: &'a Run,
    file: &'a CommandFile,
    workspace: &'a Workspace,
    shell: &'a str,
    /// The system of `--tools`.
    lender: Option<Release>,
}

impl Task<'_> {
    fn gets_advice(&self) -> bool {
        !self.options.guest.exact && !self.file.is_program()
    }

    fn begin(&self) -> Result<()> {
        if let Some(directory) = &self.options.get {
            // Better to fail now than after the work is done.
            std::fs::create_dir_all(directory).with_context(|| directory.display().to_string())?;
        }
        if self.gets_advice() {
            advice::typeset_marks(&self.file.title(), &self.file.text).iter().for_each(crate::note);
        }
        Ok(())
    }

    /// Copies out, says what there is to say, and returns the exit status.
    fn conclude(&self, job: &mut dyn Finished, outcome: &Outcome, why_stopped: &str) -> Result<u8> {
        if let Some(directory) = &self.options.get {
            transfer::get_tree(&job.read(&self.workspace.directory)?, directory)?;
        }
        let mut notes = self.advice(job).unwrap_or_default();
        notes.extend(outcome.status.is_none().then(|| why_stopped.to_owned()));
        for note in notes {
            job.output().end_error_line()?;
            crate::note(note);
        }
        if let Some(format) = self.options.stats {
            job.output().end_error_line()?;
            writeln!(std::io::stderr(), "{}", statistics(outcome.cost, format))?;
        }
        Ok(outcome.status.unwrap_or(OUT_OF_TIME))
    }

    fn advice(&self, job: &mut dyn Finished) -> Option<Vec<String>> {
        let missing = std::mem::take(&mut job.output().complaints.missing);
        // An original system has the last word on which commands there are.
        if missing.is_empty() || !self.gets_advice() || self.options.guest.system.is_some() {
            return None;
        }
        let (root, directory) = (&job.read("/").ok()?, &self.workspace.directory);
        let scene = advice::Scene { shell: self.shell, lender: self.lender, root, directory };
        Some(advice::missing_commands(&self.file.title(), &self.file.text, &missing, &scene))
    }
}

fn statistics(Cost { instructions, time, processes }: Cost, format: StatsFormat) -> String {
    let seconds = time as f64 / 1e9;
    match format {
        StatsFormat::Text => {
            format!(
                "shellmound: {instructions} instructions, {seconds:.3} emulated seconds, {processes} processes"
            )
        }
        StatsFormat::Json => {
            format!(
                r#"{{"instructions": {instructions}, "emulated_seconds": {seconds:.9}, "processes": {processes}}}"#
            )
        }
    }
}
