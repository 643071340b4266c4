//! Runs a recording again, or turns it into an asciicast.

use super::recording_file::{Event, Moment, Part, Recording};
use super::snapshot::Snapshot;
use crate::console::show;
use crate::machines::take_other_output;
use anyhow::{Context, Result, ensure};
use serde_json::json;
use shellmound_core::{Nanos, SECOND, Stop};
use std::path::Path;
use std::time::{Duration, Instant};

/// The guest can be a little ahead of what its console has shown, but never by this much.
const MOST_UNSHOWN: usize = 64 << 20;
const CUT_OFF: u8 = 1;
const ASCIICAST_START: &str = r#"{"version": 2,"#;

/// With `in_real_time`, it takes as long as the original did. Returns the exit status.
pub fn replay(path: &Path, in_real_time: bool) -> Result<u8> {
    let recording = Recording::read(path)?;
    let began = in_real_time.then(Instant::now);
    recording
        .parts
        .iter()
        .try_for_each(|part| play(part, began))
        .with_context(|| path.display().to_string())?;
    if !recording.is_whole {
        // The guest was probably in the middle of a line.
        eprintln!();
    }
    Ok(conclude(path, &recording))
}

fn conclude(path: &Path, recording: &Recording) -> u8 {
    if recording.is_whole {
        return 0;
    }
    let milliseconds = recording.moments().last().map_or(0, |moment| moment.milliseconds);
    crate::note(format_args!(
        "{}: this recording is incomplete: it was cut off after {:.1} seconds, and only what came before is here",
        path.display(),
        milliseconds as f64 / 1e3
    ));
    CUT_OFF
}

fn play(part: &Part, began: Option<Instant>) -> Result<()> {
    let (mut snapshot, mut unshown) = (Snapshot::unpack(&part.snapshot[..])?, Vec::new());
    for Moment { at, milliseconds, event } in &part.moments {
        run_to(&mut snapshot, *at, &mut unshown)?;
        if let Some(began) = began {
            std::thread::sleep(Duration::from_millis(*milliseconds).saturating_sub(began.elapsed()));
        }
        let line = snapshot.machine.line(0).context("the machine has no console")?;
        match event {
            Event::Typed(bytes) => line.send(bytes),
            Event::Break => line.send_break(),
            Event::Printed(bytes) => {
                ensure!(unshown.starts_with(bytes), departure(*at));
                show(unshown.drain(..bytes.len()).as_slice())?;
            }
        }
    }
    Ok(())
}

fn run_to(Snapshot { machine, software }: &mut Snapshot, end: Nanos, unshown: &mut Vec<u8>) -> Result<()> {
    loop {
        let stop = machine.run(end.min(machine.now() + SECOND));
        let printed = machine.line(0).map(|line| line.take_output()).unwrap_or_default();
        unshown.extend(software.system.for_terminal(printed));
        take_other_output(&mut **machine);
        if stop == Stop::Halted || machine.now() >= end {
            return Ok(());
        }
        ensure!(unshown.len() < MOST_UNSHOWN, departure(machine.now()));
    }
}

fn departure(at: Nanos) -> String {
    format!("after {:.3} emulated seconds, the machine does not print what was recorded", at as f64 / 1e9)
}

/// Version 2 of asciinema's format, with the times that the user saw. Returns the exit status.
pub fn export(path: &Path, cast: &Path) -> Result<u8> {
    let recording = Recording::read(path)?;
    let Recording { columns, rows, .. } = recording;
    let mut text = format!("{ASCIICAST_START} \"width\": {columns}, \"height\": {rows}}}\n");
    let mut undecoded = Vec::new();
    for moment in recording.moments() {
        if let Event::Printed(bytes) = &moment.event {
            undecoded.extend_from_slice(bytes);
            text +=
                &format!("{}\n", json!([moment.milliseconds as f64 / 1e3, "o", take_text(&mut undecoded)]));
        }
    }
    super::replace_own_kind(cast, ASCIICAST_START, "asciicast", text.as_bytes())?;
    Ok(conclude(path, &recording))
}

/// Leaves behind a character that is not yet whole.
fn take_text(bytes: &mut Vec<u8>) -> String {
    let tail = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_unfinished = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
    let whole = bytes.len() - if is_unfinished { tail.len() } else { 0 };
    String::from_utf8_lossy(bytes.drain(..whole).as_slice()).into_owned()
}
