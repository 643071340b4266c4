//! A file that is only added to, and is synced in the background.

use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::Duration;

/// A failure of the host loses about this much. That of the program loses nothing.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

pub struct Journal {
    file: File,
    /// Wakes the thread that syncs, for which the console must not wait.
    changed: SyncSender<()>,
}

impl Journal {
    pub fn new(file: File) -> io::Result<Self> {
        file.sync_all()?;
        let ((changed, changes), copy) = (sync_channel(1), file.try_clone()?);
        std::thread::Builder::new().spawn(move || {
            // An error is left for `close` to meet.
            while changes.recv().is_ok() && copy.sync_data().is_ok() {
                std::thread::sleep(SYNC_INTERVAL);
            }
        })?;
        Ok(Self { file, changed })
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)?;
        // A full channel means that a sync is due already.
        self.changed.try_send(()).ok();
        Ok(())
    }

    pub fn close(self) -> io::Result<()> {
        self.file.sync_all()
    }
}
