//! A job's input and output, on their way from and to the host.

use super::complaints::Complaints;
use anyhow::Result;
use std::collections::BTreeSet;
use std::time::Duration;

pub enum Typed {
    Bytes(Vec<u8>),
    Nothing,
    End,
}

/// What a job is joined to.
pub trait JobHost {
    /// Takes some of standard output, or of standard error.
    fn write(&mut self, is_error: bool, bytes: &[u8]) -> Result<()>;

    /// Gives some of standard input. The guest has nothing else to do for as long as `patience`.
    fn read(&mut self, patience: Duration) -> Typed;

    /// Takes what the line printer has printed.
    fn print(&mut self, paper: &[u8]) -> Result<()>;

    /// Whether the user wants the job stopped.
    fn is_interrupted(&self) -> bool {
        false
    }
}

/// Where the guest's standard output and standard error go.
#[derive(Clone, Copy)]
pub enum Routing {
    Apart,
    /// The host's standard output is kept for a report.
    AllToErrors,
    ErrorsOnly,
}

/// Gathers bytes for one host stream at a time, so that the two stay in order.
pub struct Streams<'a> {
    host: &'a mut dyn JobHost,
    routing: Routing,
    waiting: Vec<u8>,
    is_error: bool,
    error_line_is_open: bool,
    complaints: Complaints,
}

impl<'a> Streams<'a> {
    pub fn new(host: &'a mut dyn JobHost, routing: Routing) -> Self {
        let (waiting, complaints) = Default::default();
        Self { host, routing, waiting, is_error: false, error_line_is_open: false, complaints }
    }

    pub(crate) fn add(&mut self, is_error: bool, bytes: &[u8]) -> Result<()> {
        let Some(&last) = bytes.last() else { return Ok(()) };
        self.complaints.watch(is_error, bytes);
        let is_error = match self.routing {
            Routing::Apart => is_error,
            Routing::AllToErrors => true,
            Routing::ErrorsOnly if is_error => true,
            Routing::ErrorsOnly => return Ok(()),
        };
        if is_error != self.is_error {
            self.flush()?;
            self.is_error = is_error;
        }
        if is_error {
            self.error_line_is_open = last != b'\n';
        }
        self.waiting.extend(bytes);
        Ok(())
    }

    /// Ends standard error's last line if the guest left it open, so that the host can add its own.
    pub fn end_error_line(&mut self) -> Result<()> {
        if self.error_line_is_open {
            self.add(true, b"\n")?;
        }
        self.flush()
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        let bytes = std::mem::take(&mut self.waiting);
        if bytes.is_empty() { Ok(()) } else { self.host.write(self.is_error, &bytes) }
    }

    /// A prompt is shown before its answer is awaited.
    pub(crate) fn read(&mut self, patience: Duration) -> Result<Typed> {
        self.flush().map(|()| self.host.read(patience))
    }

    pub(crate) fn print(&mut self, paper: &[u8]) -> Result<()> {
        if paper.is_empty() { Ok(()) } else { self.host.print(paper) }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.host.is_interrupted()
    }

    /// The names that the guest has said it could not find.
    pub(crate) fn missing(&self) -> &BTreeSet<String> {
        &self.complaints.missing
    }
}
