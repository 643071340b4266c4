//! What a booted machine has of the host besides its console: image files, the printer's paper and telnet.

use crate::host::{self, Output, Paper, Replaces};
use crate::telnet::Terminals;
use crate::terminal;
use anyhow::Result;
use shellmound_lab::attached::{BootHost, Medium};
use std::path::Path;

pub struct Peripherals {
    paper: Paper,
    pub(super) terminals: Option<Terminals>,
    /// No image may be written.
    pub(super) scratch: bool,
}

impl Peripherals {
    pub fn new(paper: &Path, scratch: bool) -> Self {
        Self { paper: Paper::new(paper), terminals: None, scratch }
    }
}

impl BootHost for Peripherals {
    fn note(&self, text: &str) {
        host::note(text);
    }

    fn echo(&mut self, line: &str) -> Result<()> {
        terminal::show(format!("{line}\r\n").as_bytes())
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        host::read_small(path)
    }

    fn open(&mut self, path: &Path, scratch: bool) -> Result<Medium> {
        host::open_medium(path, scratch)
    }

    fn create(&mut self, path: &Path) -> Result<()> {
        Output { replaces: Replaces::Nothing, ..Output::default() }.write(path)
    }

    fn print(&mut self, paper: &[u8]) -> Result<()> {
        self.paper.add(paper)
    }

    fn print_to(&mut self, path: &Path) {
        self.paper = Paper::new(path);
    }

    fn listen(&mut self, port: Option<&str>) -> Result<()> {
        self.terminals = port.map(Terminals::listen).transpose()?;
        Ok(())
    }
}
