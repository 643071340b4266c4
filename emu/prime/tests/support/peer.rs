//! Runs another emulator for a test or a benchmark. Include this file with `#[path]`; it needs the `pty-process` crate.

#![allow(dead_code, reason = "each test that includes this uses a part of it")]

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use pty_process::blocking::{Command, Pty, open};

/// The name under which p50em looks for the first disk.
pub const FIRST_DISK: &str = "disk26u0.80M";
/// What p50em prints on HLT.
pub const HALTED: &str = "CPU halt";

const PATIENCE: Duration = Duration::from_secs(120);

/// A file or folder among the outside media.
pub fn media(name: &str) -> PathBuf {
    let folder = std::env::var_os("SHELLMOUND_MEDIA").expect("SHELLMOUND_MEDIA should name the media folder");
    let path = std::path::absolute(Path::new(&folder).join(name)).unwrap();
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// An emulator on a pseudo-terminal, which p50em insists on. It is killed when dropped.
pub struct Peer {
    child: Child,
    terminal: Arc<Pty>,
    output: Receiver<Vec<u8>>,
    unread: String,
}

impl Peer {
    /// A P400 that opens no port. `folder` holds the disks. `boot` is sense switches such as `14114`, or a
    /// .SAVE file.
    pub fn p50em(folder: &Path, boot: &str) -> Self {
        Self::start(media("p50em"), &["-cpuid", "400", "-boot", boot], folder)
    }

    pub fn start(program: impl AsRef<Path>, arguments: &[&str], folder: &Path) -> Self {
        let (terminal, far_end) = open().unwrap();
        let child =
            Command::new(program.as_ref()).args(arguments).current_dir(folder).spawn(far_end).unwrap();
        let (terminal, (sender, output)) = (Arc::new(terminal), channel());
        let reader = Arc::clone(&terminal);
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = (&*reader).read(&mut buffer)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        Self { child, terminal, output, unread: String::new() }
    }

    fn in_proc(&self, file: &str) -> String {
        std::fs::read_to_string(format!("/proc/{}/{file}", self.child.id())).expect("Linux's /proc")
    }

    /// Of its first thread.
    pub fn processor_time(&self) -> Duration {
        Duration::from_nanos(self.in_proc("schedstat").split(' ').next().unwrap().parse().unwrap())
    }

    pub fn peak_kilobytes(&self) -> u64 {
        let status = self.in_proc("status");
        status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    }

    pub fn send(&mut self, text: &str) {
        (&*self.terminal).write_all(text.as_bytes()).unwrap();
    }

    /// Waits for `text` on the console, and gives what came before it.
    pub fn expect(&mut self, text: &str) -> String {
        let before = self.wait_for(text, PATIENCE);
        before.unwrap_or_else(|| panic!("the emulator did not print {text:?}, but:\n{}", self.unread))
    }

    /// The same, but `None` if the emulator ends or `patience` runs out first.
    pub fn wait_for(&mut self, text: &str, patience: Duration) -> Option<String> {
        let deadline = Instant::now() + patience;
        loop {
            if let Some((before, after)) = self.unread.split_once(text) {
                let before = before.to_owned();
                self.unread = after.to_owned();
                return Some(before);
            }
            let bytes = self.output.recv_timeout(deadline.checked_duration_since(Instant::now())?).ok()?;
            self.unread += &String::from_utf8_lossy(&bytes);
        }
    }
}

impl Drop for Peer {
    /// p50em outlives SIGTERM. This sends SIGKILL.
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
