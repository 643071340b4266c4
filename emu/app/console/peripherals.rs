//! What a booted machine has of the host besides its console: image files, the printer's paper and telnet.

use crate::host::{self, Output, Paper, Replaces};
use crate::telnet::Port;
use crate::terminal::{self, Signals};
use anyhow::{Result, ensure};
use shellmound_core::Nanos;
use shellmound_lab::attached::{BootHost, Listener, Log, Medium};
use std::io::IsTerminal;
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

/// How often a pause looks for signals.
const PATIENCE: Duration = Duration::from_millis(50);

pub struct Peripherals {
    paper: Paper,
    /// No image may be written.
    pub(super) scratch: bool,
    /// A script drives the console.
    pub is_scripted: bool,
    /// Once they are being caught.
    pub signals: Option<Signals>,
}

impl Peripherals {
    pub fn new(paper: &Path, scratch: bool) -> Self {
        Self { paper: Paper::new(paper), scratch, is_scripted: false, signals: None }
    }
}

impl BootHost for Peripherals {
    /// The terminal may be raw.
    fn note(&self, text: &str) {
        host::note(format_args!(
            "{text}{}",
            if self.signals.is_some() && !self.is_scripted { "\r" } else { "" }
        ));
    }

    fn echo(&mut self, text: &[u8]) -> Result<()> {
        terminal::show(text)
    }

    fn has_keyboard(&self) -> bool {
        !self.is_scripted
    }

    fn has_person(&self) -> bool {
        self.has_keyboard() && std::io::stdin().is_terminal()
    }

    fn variable(&self, name: &str) -> Option<String> {
        std::env::var(name).ok()
    }

    fn date(&self) -> String {
        humantime::format_rfc3339_seconds(SystemTime::now()).to_string()
    }

    /// A script skips all idle time.
    fn pause(&mut self, time: Nanos) {
        let (start, time) = (Instant::now(), Duration::from_nanos(time));
        while start.elapsed() < time
            && !self.is_scripted
            && self.signals.iter().all(|signals| signals.caught().is_none())
        {
            std::thread::sleep(time.saturating_sub(start.elapsed()).min(PATIENCE));
        }
    }

    fn exists(&self, path: &Path) -> bool {
        host::medium_exists(path)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        host::read_small(path)
    }

    fn open(&mut self, path: &Path, scratch: bool) -> Result<Medium> {
        host::open_medium(path, scratch)
    }

    fn create(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        ensure!(!self.scratch || bytes.is_empty(), "--scratch makes no copy");
        Output { bytes, replaces: Replaces::Nothing, ..Output::default() }.write(path)
    }

    fn create_folder(&mut self, path: &Path) -> Result<()> {
        Ok(std::fs::create_dir_all(path)?)
    }

    fn log(&mut self, path: &Path) -> Log {
        let mut paper = Paper::new(path);
        Box::new(move |text| paper.append(text))
    }

    fn print(&mut self, paper: &[u8]) -> Result<()> {
        self.paper.add(paper)
    }

    fn print_to(&mut self, path: &Path) {
        self.paper = Paper::new(path);
    }

    fn listen(&mut self, port: u16, speaks_telnet: bool) -> Result<Box<dyn Listener>> {
        Ok(Box::new(Port::open(port, speaks_telnet)?))
    }
}
