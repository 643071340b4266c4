//! What a booted machine needs of the host.

use anyhow::Result;
use shellmound_core::{Disk, Input, Nanos};
use std::any::Any;
use std::path::Path;

/// The host's files, its line printer and its terminals.
pub trait BootHost {
    /// Tells the user something that is not an error.
    fn note(&self, text: &str);

    /// Shows text that a command has asked for.
    fn echo(&mut self, text: &[u8]) -> Result<()>;

    /// Whether commands can be typed at a prompt, as they cannot while a script drives the console.
    fn has_keyboard(&self) -> bool;

    /// Whether that keyboard is a person's, and not a pipe.
    fn has_person(&self) -> bool;

    /// Of the host's environment.
    fn variable(&self, name: &str) -> Option<String>;

    /// Such as `1979-01-10T14:30:00Z`.
    fn date(&self) -> String;

    /// Lets time go by on the host, but not for the machine.
    fn pause(&mut self, time: Nanos);

    fn exists(&self, path: &Path) -> bool;

    /// All of a file.
    fn read(&self, path: &Path) -> Result<Vec<u8>>;

    /// With `scratch`, and whenever the file cannot take them, changes stay in memory.
    fn open(&mut self, path: &Path, scratch: bool) -> Result<Medium>;

    /// Makes a file where there is none.
    fn create(&mut self, path: &Path, bytes: &[u8]) -> Result<()>;

    fn create_folder(&mut self, path: &Path) -> Result<()>;

    /// A file to add text to.
    fn log(&mut self, path: &Path) -> Log;

    /// Takes what the line printer has printed.
    fn print(&mut self, paper: &[u8]) -> Result<()>;

    fn print_to(&mut self, path: &Path);

    /// Listens at a port that only this computer can reach. Port 0 asks for any free one.
    fn listen(&mut self, port: u16, speaks_telnet: bool) -> Result<Box<dyn Listener>>;
}

pub type Log = Box<dyn FnMut(&[u8]) -> Result<()>>;

pub trait Listener {
    fn port(&self) -> u16;

    /// A terminal that has called, if there is one. It never waits.
    fn answer(&mut self) -> Option<Box<dyn Connection>>;
}

pub trait Connection {
    /// Sends `output`, and gives up to `room` typed keys, or `None` once the terminal has gone.
    fn exchange(&mut self, output: &[u8], room: usize) -> Option<Vec<Input>>;
}

/// A disk or a tape, ready for a drive.
pub struct Medium {
    pub disk: Disk,
    /// An image that is written in place has one. While it lives, it keeps other instances off the image.
    pub lock: Option<Box<dyn Any>>,
}

/// Up to `most` bytes from the start of a disk or a tape.
pub fn head(disk: &Disk, most: u64) -> Result<Vec<u8>> {
    let mut bytes = vec![0; disk.size().min(most) as usize];
    disk.read_at(0, &mut bytes)?;
    Ok(bytes)
}
