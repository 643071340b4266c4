//! Runs a recording again, or turns it into an asciicast.

use super::recording::{Event, Moment, Part, Recording};
use super::snapshot::Snapshot;
use crate::machines::take_other_output;
use anyhow::{Context, Result, ensure};
use serde_json::json;
use shellmound_core::{Nanos, SECOND, Stop};

/// The guest can be a little ahead of what its console has shown, but never by this much.
const MOST_UNSHOWN: usize = 64 << 20;
pub const ASCIICAST_START: &str = r#"{"version": 2,"#;

/// At each moment `show` is given its time on the host's clock, in milliseconds, and what was printed then.
pub fn play(recording: &Recording, mut show: impl FnMut(u64, &[u8]) -> Result<()>) -> Result<()> {
    recording.parts.iter().try_for_each(|part| play_part(part, &mut show))
}

fn play_part(part: &Part, show: &mut impl FnMut(u64, &[u8]) -> Result<()>) -> Result<()> {
    let (mut snapshot, mut unshown) = (Snapshot::unpack(&part.snapshot[..])?, Vec::new());
    for Moment { at, milliseconds, event } in &part.moments {
        run_to(&mut snapshot, *at, &mut unshown)?;
        let line = snapshot.machine.line(0).context("the machine has no console")?;
        let mut shown = 0;
        match event {
            Event::Typed(bytes) => line.send(bytes),
            Event::Break => line.send_break(),
            Event::Printed(bytes) => {
                ensure!(unshown.starts_with(bytes), departure(*at));
                shown = bytes.len();
            }
        }
        show(*milliseconds, unshown.drain(..shown).as_slice())?;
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

/// Version 2 of asciinema's format, with the times that the user saw.
pub fn asciicast(recording: &Recording) -> String {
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
    text
}

/// Leaves behind a character that is not yet whole.
fn take_text(bytes: &mut Vec<u8>) -> String {
    let tail = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_unfinished = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
    let whole = bytes.len() - if is_unfinished { tail.len() } else { 0 };
    String::from_utf8_lossy(bytes.drain(..whole).as_slice()).into_owned()
}
