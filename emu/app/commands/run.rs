//! `shellmound run`.

use crate::cli::{Run, StatsFormat};
use crate::console::Signals;
use crate::guest::command_file::CommandFile;
use crate::guest::copy_out::{Before, copy_out};
use crate::guest::job::{Cost, Finished, Job, Observer, Outcome, Unwatched};
use crate::guest::workspace::{Wishes, Workspace};
use crate::guest::{Setup, advice, dialect, remarks};
use crate::machines::MachineKind;
use crate::original::{self, Original};
use crate::systems::{Release, System};
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::Nanos;
use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

const OUT_OF_TIME: u8 = 124;
const INTERRUPTED: &str = "interrupted; what there was has been copied out";
const AT_THE_LIMIT: &str = "stopped at the time limit";

pub fn run(options: &Run) -> Result<u8> {
    match &options.guest.system {
        Some(system) => run_on_original(options, system),
        None => Ok(replay(options, None, |_, _| Unwatched)?.1),
    }
}

fn run_on_original(options: &Run, system: &Path) -> Result<u8> {
    let mut file = command_file(options)?;
    let original = Original::load(system, machine_for(options, &file)?, &options.guest)?;
    let shell = original.system.release.shell();
    let said = drop_remarks(options, &mut file, shell, false)?;
    let workspace = workspace(options, shell, original.date, original.lag)?;
    let mut job = original::Job::new(original, &file, &workspace)?;
    said.iter().for_each(|said| crate::note(format_args!("using the {shell} shell; {said}")));
    let task = Task::begin(options, &file, &workspace, &mut job)?;
    let outcome = job.run(options.limit, &|| task.signal().is_some());
    task.conclude(&mut job, outcome, AT_THE_LIMIT, None)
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
    let shell = choice.as_ref().map(|choice| choice.shell).or(options.guest.shell.as_deref());
    let setup = Setup::with_tools(machine, shell, &options.guest, tools)?;
    let said = drop_remarks(options, &mut file, setup.shell, choice.is_some())?;
    let workspace = workspace(options, setup.shell, setup.date, setup.lag)?;
    let mut job = Job::new(&setup, &file, &workspace)?;
    if choice.is_some() || said.is_some() {
        let using =
            choice.map_or_else(|| format!("using the {} shell", setup.shell), |choice| choice.to_string());
        crate::note([using].into_iter().chain(said).collect::<Vec<_>>().join("; "));
    }
    let task = Task::begin(options, &file, &workspace, &mut job)?;
    let mut observer = observer(&setup, &file);
    let outcome =
        job.run(&mut observer, options.limit.or(limit), &options.guest.printer, &|| task.signal().is_some());
    let why_stopped = observer.has_enough().unwrap_or(AT_THE_LIMIT);
    let status = task.conclude(&mut job, outcome, why_stopped, Some((setup.shell, lender)))?;
    Ok((observer, status))
}

/// A shell that was named is given what the user wrote, unless a `#!` line says that the file is of later times.
fn drop_remarks(
    options: &Run,
    file: &mut CommandFile,
    shell: &str,
    was_recognised: bool,
) -> Result<Option<String>> {
    if options.guest.exact || file.is_program() {
        return Ok(None);
    }
    if options.guest.shell.is_none() {
        remarks::ensure_for_a_shell(&file.title(), &file.text)?;
    }
    Ok(match shell {
        "bourne" => file.drop_remarks(None, was_recognised),
        "thompson" | "mashey" | "pwb" => {
            file.drop_remarks(Some(&dialect::input_lines(&file.text)), was_recognised)
        }
        _ => None,
    })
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
    if path.to_string_lossy().starts_with('-') && path != Path::new("-") && !path.exists() {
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

fn workspace(options: &Run, shell: &str, date: u32, lag: u32) -> Result<Workspace> {
    Workspace::read(&Wishes {
        directory: options.directory.as_deref(),
        is_root: options.root,
        put: &options.guest.put,
        put_at: &options.put_at,
        exact: options.guest.exact,
        date,
        lag,
        shell,
    })
}

/// What is done before a job and after it, on whichever system it runs.
struct Task<'a> {
    options: &'a Run,
    file: &'a CommandFile,
    directory: &'a str,
    /// With `--get`: where to, what was there at first, and the signals that must not cost the results.
    getting: Option<(&'a Path, Before, Signals)>,
}

impl<'a> Task<'a> {
    fn begin(
        options: &'a Run,
        file: &'a CommandFile,
        workspace: &'a Workspace,
        job: &mut dyn Finished,
    ) -> Result<Self> {
        let mut task = Self { options, file, directory: &workspace.directory, getting: None };
        if let Some(folder) = &options.get {
            // Better to fail now than after the work is done.
            std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
            task.getting =
                Some((folder, workspace.before(file, job.read(task.directory)?), Signals::catch()?));
        }
        if task.gets_advice() {
            advice::typeset_marks(&file.title(), &file.text).iter().for_each(crate::note);
        }
        Ok(task)
    }

    fn gets_advice(&self) -> bool {
        !self.options.guest.exact && !self.file.is_program()
    }

    fn signal(&self) -> Option<u8> {
        self.getting.as_ref().and_then(|(.., signals)| signals.caught())
    }

    /// Copies out, whatever the outcome, says what there is to say, and returns the exit status. `ours` is the
    /// shell and the lent system, unless an original ran the job and so has the last word on its commands.
    fn conclude(
        &self,
        job: &mut dyn Finished,
        outcome: Result<Outcome>,
        why_stopped: &str,
        ours: Option<(&str, Option<Release>)>,
    ) -> Result<u8> {
        let signal = self.signal();
        let copied = self.getting.as_ref().map_or(Ok(()), |(folder, before, _)| {
            job.settle().and_then(|()| copy_out(&job.read(self.directory)?, folder, Some(before)))
        });
        let Outcome { status, cost } = match (outcome, copied) {
            (Err(error), Err(also)) => {
                crate::note(format_args!("{also:#}"));
                return Err(error);
            }
            (outcome, copied) => copied.and(outcome)?,
        };
        let mut notes = ours.and_then(|(shell, lender)| self.advice(job, shell, lender)).unwrap_or_default();
        notes.extend(status.is_none().then(|| signal.map_or(why_stopped, |_| INTERRUPTED).to_owned()));
        for note in notes {
            job.output().end_error_line()?;
            crate::note(note);
        }
        if let Some(format) = self.options.stats {
            job.output().end_error_line()?;
            writeln!(std::io::stderr(), "{}", statistics(cost, format))?;
        }
        Ok(status.or(signal.map(|signal| 128 + signal)).unwrap_or(OUT_OF_TIME))
    }

    fn advice(&self, job: &mut dyn Finished, shell: &str, lender: Option<Release>) -> Option<Vec<String>> {
        let missing = std::mem::take(&mut job.output().complaints.missing);
        if missing.is_empty() || !self.gets_advice() {
            return None;
        }
        let root = &job.settle().and_then(|()| job.read("/")).ok()?;
        let scene = advice::Scene { shell, lender, root, directory: self.directory };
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
