//! `shellmound run`.

use crate::cli::{Run, StatsFormat};
use crate::guest::job::{CommandFile, Cost, Job, Observer, Unwatched};
use crate::guest::text::tidy_command_file;
use crate::guest::{Setup, advice, dialect, transfer};
use anyhow::{Context, Result, bail};
use shellmound_core::Nanos;
use shellmound_guest::WORLDS;
use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

const OUT_OF_TIME: u8 = 124;

pub fn run(options: &Run) -> Result<u8> {
    Ok(replay(options, None, |_, _| Unwatched)?.1)
}

/// Runs the command file under an observer, and returns that with the exit status. `limit` applies unless
/// the options have one.
pub fn replay<O: Observer>(
    options: &Run,
    limit: Option<Nanos>,
    observer: impl FnOnce(&Setup, &CommandFile) -> O,
) -> Result<(O, u8)> {
    let (mut file, arguments) = command_file(options)?;
    let choice = options.guest.shell.is_none().then(|| dialect::recognise(&file.text, WORLDS));
    choice.iter().for_each(|choice| choice.adapt(&mut file.text));
    let shell = choice.as_ref().map(|choice| choice.shell).or(options.guest.shell.as_deref());
    let setup = Setup::new(options.machine, shell, &options.guest)?;
    let arguments: Vec<&[u8]> = arguments.iter().map(|argument| argument.as_encoded_bytes()).collect();
    let mut job = Job::new(&setup, &file, &arguments)?;
    if let Some(directory) = &options.get {
        // Better to fail now than after the work is done.
        std::fs::create_dir_all(directory).with_context(|| directory.display().to_string())?;
    }
    if let Some(choice) = choice {
        crate::note(choice);
    }
    let name = file.title();
    if !setup.exact {
        advice::typeset_marks(&name, &file.text).iter().for_each(crate::note);
    }
    let mut observer = observer(&setup, &file);
    let outcome = job.run(&mut observer, options.limit.or(limit), &options.guest.printer)?;
    if let Some(directory) = &options.get {
        job.get(directory)?;
    }
    let mut notes = if setup.exact { Vec::new() } else { job.complaints().warnings(&name, &file.text) };
    notes.extend(
        outcome
            .status
            .is_none()
            .then(|| observer.has_enough().unwrap_or("stopped at the time limit").to_owned()),
    );
    for note in notes {
        job.end_error_line()?;
        crate::note(note);
    }
    if let Some(format) = options.stats {
        job.end_error_line()?;
        writeln!(std::io::stderr(), "{}", statistics(outcome.cost, format))?;
    }
    Ok((observer, outcome.status.unwrap_or(OUT_OF_TIME)))
}

/// The command file, and the words that are its arguments.
fn command_file(options: &Run) -> Result<(CommandFile, &[OsString])> {
    let tidy = |bytes: &[u8]| if options.guest.exact { bytes.to_vec() } else { tidy_command_file(bytes) };
    if let Some(text) = &options.text {
        return Ok((
            CommandFile {
                placing: None,
                text: [tidy(text.as_encoded_bytes()), Vec::from_iter(options.guest.exact.then_some(b'\n'))]
                    .concat(),
            },
            &options.words,
        ));
    }
    let Some((path, arguments)) = options.words.split_first() else {
        bail!("give a command file, or -c TEXT");
    };
    let path = Path::new(path);
    if path.to_string_lossy().starts_with('-') && !path.exists() {
        bail!("there is no option `{}`; see `shellmound run --help`", path.display());
    }
    let text = tidy(&transfer::read_limited(path, u16::MAX.into())?);
    let mode = crate::host::permissions(&path.metadata()?) | 0o400;
    Ok((CommandFile { placing: Some((transfer::guest_name(path)?.to_vec(), mode)), text }, arguments))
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
