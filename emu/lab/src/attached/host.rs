//! What a booted machine needs of the host.

use anyhow::Result;
use shellmound_core::Disk;
use std::any::Any;
use std::path::Path;

/// The host's files, its line printer and its terminals.
pub trait BootHost {
    /// Tells the user something that is not an error.
    fn note(&self, text: &str);

    /// Shows a line that a command file has asked for.
    fn echo(&mut self, line: &str) -> Result<()>;

    fn exists(&self, path: &Path) -> bool;

    /// All of a small file.
    fn read(&self, path: &Path) -> Result<Vec<u8>>;

    /// With `scratch`, and whenever the file cannot take them, changes stay in memory.
    fn open(&mut self, path: &Path, scratch: bool) -> Result<Medium>;

    /// Makes an empty file where there is none.
    fn create(&mut self, path: &Path) -> Result<()>;

    /// Takes what the line printer has printed.
    fn print(&mut self, paper: &[u8]) -> Result<()>;

    fn print_to(&mut self, path: &Path);

    /// Offers the DZ11's lines to terminals at a port, or with none stops offering them.
    fn listen(&mut self, port: Option<&str>) -> Result<()>;
}

/// A disk or a tape, ready for a drive.
pub struct Medium {
    pub disk: Disk,
    /// An image that is written in place has one. While it lives, it keeps other instances off the image.
    pub lock: Option<Box<dyn Any>>,
}

impl Medium {
    /// Up to `most` bytes from its start.
    pub(crate) fn head(&mut self, most: u64) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.disk.size().min(most) as usize];
        self.disk.read_at(0, &mut bytes)?;
        Ok(bytes)
    }
}
