//! A recording on its way to its file.

use super::files::write_as;
use super::journal::Journal;
use crate::host;
use anyhow::{Context, Result, ensure};
use shellmound_core::{Machine, Nanos};
use shellmound_lab::saved::{RECORDING, Recorder, Software};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Recording stops at this size, so that endless output cannot fill the host's disk.
const MOST_BYTES: usize = 512 << 20;

pub struct RecordingFile {
    path: PathBuf,
    /// None once the recording is full. Nothing more is written after an error either.
    journal: Result<Option<Journal>>,
    began: Instant,
    recorder: Recorder,
    bytes: usize,
}

impl RecordingFile {
    /// The file is written at once, so that nobody works for an hour and then finds that it cannot be.
    pub fn start(path: &Path, machine: &mut dyn Machine, software: Software) -> Result<Self> {
        ensure!(
            !path.exists() || path.is_file(),
            "{}: this is not an ordinary file, which a recording needs",
            path.display()
        );
        let size = std::io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
        let (columns, rows) = size.filter(|&(columns, rows)| columns > 0 && rows > 0).unwrap_or((80, 24));
        let mut recorder = Recorder::default();
        let opening = [Recorder::opening(columns, rows)?, recorder.part(machine, software)?].concat();
        write_as(&RECORDING, path, &opening)?;
        let journal =
            Journal::new(host::hold_to_append(path)?).with_context(|| path.display().to_string())?;
        Ok(Self {
            path: path.into(),
            journal: Ok(Some(journal)),
            began: Instant::now(),
            recorder,
            bytes: opening.len(),
        })
    }

    pub fn begin_part(&mut self, machine: &mut dyn Machine, software: Software) -> Result<()> {
        let part = self.recorder.part(machine, software)?;
        self.add(Ok(part));
        Ok(())
    }

    pub fn before_run(&mut self, machine: &mut dyn Machine) {
        let typed = self.recorder.before_run(machine, self.milliseconds());
        self.add(typed);
    }

    pub fn after_run(&mut self, machine: &mut dyn Machine) {
        self.recorder.after_run(machine);
    }

    /// Comes before the bytes are shown, so that the file has all that the user saw.
    pub fn printed(&mut self, at: Nanos, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.add(Recorder::printed(at, self.milliseconds(), bytes));
        }
    }

    /// Marks the recording as whole, or reports why it is not.
    pub fn finish(mut self) -> Result<()> {
        self.add(Recorder::end());
        let closed = self.journal.and_then(|journal| Ok(journal.map_or(Ok(()), Journal::close)?));
        closed.with_context(|| format!("the recording in {} is incomplete", self.path.display()))
    }

    fn milliseconds(&self) -> u64 {
        self.began.elapsed().as_millis() as u64
    }

    /// A recording that fails does not take the user's machine with it.
    fn add(&mut self, frames: Result<Vec<u8>>) {
        let Ok(Some(journal)) = &mut self.journal else { return };
        if frames.as_ref().is_ok_and(Vec::is_empty) {
            return;
        }
        let added = frames.and_then(|frames| {
            self.bytes += frames.len();
            Ok((self.bytes < MOST_BYTES).then(|| journal.append(&frames)).transpose()?)
        });
        match added {
            Ok(Some(())) => {}
            Ok(None) => {
                host::note("the recording is full, and ends here\r");
                self.journal = Ok(None);
            }
            Err(error) => {
                host::note(format_args!("{}: the recording ends here: {error}\r", self.path.display()));
                self.journal = Err(error);
            }
        }
    }
}
