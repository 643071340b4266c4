//! A job's output on its way to the host's standard streams.

use super::complaints::Complaints;
use anyhow::{Context, Result};
use std::io::Write;

/// Where the guest's standard output and standard error go.
#[derive(Clone, Copy, Default)]
pub enum Streams {
    #[default]
    Apart,
    /// The host's standard output is kept for a report.
    AllToErrors,
    ErrorsOnly,
}

/// Gathers bytes for one host stream at a time, so that the two stay in order.
#[derive(Default)]
pub struct Output {
    pub streams: Streams,
    waiting: Vec<u8>,
    is_error: bool,
    error_line_is_open: bool,
    pub complaints: Complaints,
}

impl Output {
    pub fn add(&mut self, is_error: bool, bytes: &[u8]) -> Result<()> {
        let Some(&last) = bytes.last() else { return Ok(()) };
        self.complaints.watch(is_error, bytes);
        let is_error = match self.streams {
            Streams::Apart => is_error,
            Streams::AllToErrors => true,
            Streams::ErrorsOnly if is_error => true,
            Streams::ErrorsOnly => return Ok(()),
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

    pub fn flush(&mut self) -> Result<()> {
        let (mut output, mut errors) = (std::io::stdout(), std::io::stderr());
        let stream: &mut dyn Write = if self.is_error { &mut errors } else { &mut output };
        let written = stream.write_all(&std::mem::take(&mut self.waiting)).and_then(|()| stream.flush());
        written.context("cannot write the guest's output")
    }
}
