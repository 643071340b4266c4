//! Records a run at the console: a snapshot, then what was typed and printed, and when.

use super::journal::{self, Journal};
use super::recording_file::{Entry, Event, FORMAT, Moment};
use super::snapshot::{self, Software};
use crate::host;
use anyhow::{Context, Result, ensure};
use serde_bytes::ByteBuf;
use shellmound_core::{Input, Machine, Nanos};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Recording stops at this size, so that endless output cannot fill the host's disk.
const MOST_BYTES: usize = 512 << 20;

pub struct Recorder {
    path: PathBuf,
    /// None once the recording is full. Nothing more is written after an error either.
    journal: Result<Option<Journal>>,
    began: Instant,
    /// How much of the console's unread input is already accounted for.
    known_input: usize,
    bytes: usize,
}

impl Recorder {
    /// The file is written at once, so that nobody works for an hour and then finds that it cannot be.
    pub fn start(path: &Path, machine: &mut dyn Machine, software: Software) -> Result<Self> {
        use std::io::IsTerminal;
        ensure!(
            !path.exists() || path.is_file(),
            "{}: this is not an ordinary file, which a recording needs",
            path.display()
        );
        let size = std::io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
        let (columns, rows) = size.filter(|&(columns, rows)| columns > 0 && rows > 0).unwrap_or((80, 24));
        let mut opening = FORMAT.first_line();
        for entry in [Entry::Screen { columns, rows }, Entry::Part(snapshot::pack(machine, software)?.into())]
        {
            opening.extend(journal::frame(&entry)?);
        }
        FORMAT.write(path, &opening)?;
        let journal =
            Ok(Some(Journal::new(host::hold_to_append(path)?).with_context(|| path.display().to_string())?));
        let mut recorder =
            Self { path: path.into(), journal, began: Instant::now(), known_input: 0, bytes: opening.len() };
        recorder.after_run(machine);
        Ok(recorder)
    }

    pub fn begin_part(&mut self, machine: &mut dyn Machine, software: Software) -> Result<()> {
        self.add(&Entry::Part(snapshot::pack(machine, software)?.into()));
        self.after_run(machine);
        Ok(())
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

    /// Comes before the bytes are shown, so that the file has all that the user saw.
    pub fn printed(&mut self, at: Nanos, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.note(at, Event::Printed(ByteBuf::from(bytes)));
        }
    }

    /// Marks the recording as whole, or reports why it is not.
    pub fn finish(mut self) -> Result<()> {
        self.add(&Entry::End);
        let closed = self.journal.and_then(|journal| Ok(journal.map_or(Ok(()), Journal::close)?));
        closed.with_context(|| format!("the recording in {} is incomplete", self.path.display()))
    }

    fn note(&mut self, at: Nanos, event: Event) {
        self.add(&Entry::Moment(Moment { at, milliseconds: self.began.elapsed().as_millis() as u64, event }));
    }

    /// A recording that fails does not take the user's machine with it.
    fn add(&mut self, entry: &Entry) {
        let Ok(Some(journal)) = &mut self.journal else { return };
        let added = journal::frame(entry).and_then(|frame| {
            self.bytes += frame.len();
            Ok((self.bytes < MOST_BYTES).then(|| journal.append(&frame)).transpose()?)
        });
        match added {
            Ok(Some(())) => {}
            Ok(None) => {
                crate::note("the recording is full, and ends here\r");
                self.journal = Ok(None);
            }
            Err(error) => {
                crate::note(format_args!("{}: the recording ends here: {error}\r", self.path.display()));
                self.journal = Err(error);
            }
        }
    }
}
