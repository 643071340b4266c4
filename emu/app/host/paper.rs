//! The line printer's paper, which is a host file.

use super::output::{cannot_write, open_to_append};
use super::platform::identity;
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

pub struct Paper {
    path: PathBuf,
    /// With what the path led to then. A pipe must stay open, since its reader would take a close for the end.
    open: Option<(Box<dyn Write>, Option<OsString>)>,
}

impl Paper {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), open: None }
    }

    /// The file is made only when there is something to put in it, and again if the user has taken it away.
    pub fn add(&mut self, printed: &[u8]) -> Result<()> {
        if printed.is_empty() { Ok(()) } else { self.append(printed).context("the printer's paper") }
    }

    pub fn append(&mut self, printed: &[u8]) -> Result<()> {
        let open = match self.open.take().filter(|(_, file)| *file == identity(&self.path)) {
            Some(open) => open,
            None => (open_to_append(&self.path)?, identity(&self.path)),
        };
        let (stream, _) = self.open.insert(open);
        stream.write_all(printed).and_then(|()| stream.flush()).with_context(|| cannot_write(&self.path))
    }
}
