//! A run at the console: a snapshot, then what was typed and printed, and when.

use super::Format;
use super::snapshot::{self, Software};
use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use shellmound_core::{Input, Machine, Nanos};
use std::path::{Path, PathBuf};
use std::time::Instant;

pub(super) const FORMAT: Format = Format { name: "recording", version: 1 };
/// Recording stops at this size, so that endless output cannot fill the host's memory.
const MOST_BYTES: usize = 512 << 20;

#[derive(Serialize, Deserialize)]
pub(super) struct Recording {
    pub columns: u16,
    pub rows: u16,
    pub parts: Vec<Part>,
}

/// A new part starts whenever the machine is changed other than by typing, as in the monitor.
#[derive(Serialize, Deserialize)]
pub(super) struct Part {
    pub snapshot: ByteBuf,
    pub moments: Vec<Moment>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Moment {
    /// On the emulated clock.
    pub at: Nanos,
    /// On the host's, since the recording began.
    pub milliseconds: u64,
    pub event: Event,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Event {
    Typed(ByteBuf),
    Break,
    Printed(ByteBuf),
}

pub struct Recorder {
    path: PathBuf,
    recording: Recording,
    began: Instant,
    /// How much of the console's unread input is already accounted for.
    known_input: usize,
    bytes: usize,
}

impl Recorder {
    /// The file is written at once, so that nobody works for an hour and then finds that it cannot be.
    pub fn start(path: &Path, machine: &mut dyn Machine, software: Software) -> Result<Self> {
        use std::io::IsTerminal;
        let size = std::io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
        let (columns, rows) = size.filter(|&(columns, rows)| columns > 0 && rows > 0).unwrap_or((80, 24));
        let recording = Recording { columns, rows, parts: Vec::new() };
        let mut recorder =
            Self { path: path.into(), recording, began: Instant::now(), known_input: 0, bytes: 0 };
        recorder.begin_part(machine, software)?;
        Ok(recorder)
    }

    pub fn begin_part(&mut self, machine: &mut dyn Machine, software: Software) -> Result<()> {
        let snapshot = snapshot::pack(machine, software)?;
        if self.has_room_for(snapshot.len()) {
            self.recording.parts.push(Part { snapshot: ByteBuf::from(snapshot), moments: Vec::new() });
        }
        self.after_run(machine);
        self.write()
    }

    /// Notes what has been typed since the machine last ran, whoever typed it.
    pub fn before_run(&mut self, machine: &mut dyn Machine) {
        let Some(line) = machine.line(0).filter(|line| line.unread_input() > self.known_input) else {
            return;
        };
        let mut events = Vec::new();
        for input in line.unread().skip(self.known_input) {
            match (input, events.last_mut()) {
                (Input::Byte(byte), Some(Event::Typed(bytes))) => bytes.push(byte),
                (Input::Byte(byte), _) => events.push(Event::Typed(ByteBuf::from([byte]))),
                (Input::Break, _) => events.push(Event::Break),
            }
        }
        events.into_iter().for_each(|event| self.note(machine.now(), event));
        self.after_run(machine);
    }

    pub fn after_run(&mut self, machine: &mut dyn Machine) {
        self.known_input = machine.line(0).map_or(0, |line| line.unread_input());
    }

    pub fn printed(&mut self, at: Nanos, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.note(at, Event::Printed(ByteBuf::from(bytes)));
        }
    }

    fn note(&mut self, at: Nanos, event: Event) {
        let length = if let Event::Typed(bytes) | Event::Printed(bytes) = &event { bytes.len() } else { 0 };
        let moment = Moment { at, milliseconds: self.began.elapsed().as_millis() as u64, event };
        if self.has_room_for(length + size_of::<Moment>())
            && let Some(part) = self.recording.parts.last_mut()
        {
            part.moments.push(moment);
        }
    }

    fn has_room_for(&mut self, bytes: usize) -> bool {
        let had_room = self.bytes < MOST_BYTES;
        self.bytes = self.bytes.saturating_add(bytes);
        if had_room && self.bytes >= MOST_BYTES {
            crate::note("the recording is full, and ends here\r");
        }
        self.bytes < MOST_BYTES
    }

    pub fn write(&self) -> Result<()> {
        FORMAT.write(&self.path, &FORMAT.pack(&self.recording)?)
    }
}
