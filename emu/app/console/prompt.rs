//! The monitor's prompt, at which the machine stands still.

use super::driver::Driver;
use super::monitor_files;
use crate::saved::read_snapshot;
use crate::terminal::show;
use anyhow::Result;
use shellmound_lab::console::{CTRL_C, CTRL_D, Ending};
use shellmound_lab::job::Typed;
use shellmound_lab::monitor::{FileRequest, Monitor, Outcome};
use std::path::Path;
use std::time::Duration;

/// Ctrl-], the one key that is the emulator's rather than the guest's.
pub const ESCAPE: u8 = 0x1d;
pub const GREETING: &str = "[shellmound] q leaves, Return goes back, Ctrl-] sends that key; `help` has more.";
const PROMPT: &[u8] = b"monitor> ";
const SIMH_PROMPT: &[u8] = b"sim> ";
/// How often a wait for a key looks for signals.
const PATIENCE: Duration = Duration::from_millis(50);
const LONGEST_LINE: usize = 4096;

const BACKSPACE: u8 = 0x08;
const CTRL_U: u8 = 0x15;
const ESC: u8 = 0x1b;
const DELETE: u8 = 0x7f;

enum Entry {
    Line(String),
    Back,
    Leave,
}

enum Reply {
    Say(String),
    Continue,
    Leave,
}

fn say(text: &str) -> Result<()> {
    text.lines().try_for_each(|line| show(format!("{line}\r\n").as_bytes()))
}

impl Driver<'_> {
    /// Returns an ending, unless the machine is to go on.
    pub(super) fn visit_monitor(&mut self, greeting: &str) -> Result<Option<Ending>> {
        self.recording.iter_mut().for_each(|recording| recording.before_run(&mut *self.session.machine));
        say(&format!("\n{greeting}"))?;
        let (mut is_first, mut sends_escape) = (true, false);
        let leaves = loop {
            show(PROMPT)?;
            let entry = self.read_entry(true, &mut sends_escape)?;
            show(b"\r\n")?;
            match entry {
                Entry::Line(line) if line.is_empty() && is_first => break false,
                Entry::Line(line) => match self.obey(&line) {
                    Ok(Reply::Say(text)) => self.save_home().and_then(|()| say(&text))?,
                    Ok(Reply::Continue) => break false,
                    Ok(Reply::Leave) => break true,
                    Err(error) => say(&format!("{error:#}"))?,
                },
                Entry::Back => break false,
                Entry::Leave => break true,
            }
            is_first = false;
        };
        if leaves {
            return Ok(Some(self.signals.caught().map_or(Ending::Left, Ending::Signal)));
        }
        if std::mem::take(&mut self.monitor.has_changed) {
            self.record_change()?;
        }
        if sends_escape {
            self.type_key(ESCAPE)?;
        }
        Ok(None)
    }

    fn obey(&mut self, line: &str) -> Result<Reply> {
        if !Monitor::knows(line) && self.session.takes(line) {
            self.monitor.has_changed = true;
            let has_moved_on = self.session.obey(line, self.peripherals)?;
            return Ok(if has_moved_on { Reply::Continue } else { Reply::Say(String::new()) });
        }
        let (session, scratch) = (&mut *self.session, self.peripherals.scratch);
        Ok(Reply::Say(match self.monitor.obey(&mut *session.machine, line)? {
            Outcome::Say(text) => text,
            Outcome::Continue => return Ok(Reply::Continue),
            Outcome::Leave => return Ok(Reply::Leave),
            Outcome::Files(FileRequest::Put { file, target }) => {
                monitor_files::put(session, Path::new(file), target)?
            }
            Outcome::Files(FileRequest::Get { path, file }) => monitor_files::get(session, path, file)?,
            Outcome::Files(FileRequest::Attach { drive, file }) => {
                monitor_files::attach(session, drive, Path::new(file), scratch)?
            }
            Outcome::Files(FileRequest::Save(file)) => monitor_files::save(session, Path::new(file))?,
            Outcome::Files(FileRequest::Restore(file)) => {
                *self.restored = Some(read_snapshot(Path::new(file))?);
                return Ok(Reply::Leave);
            }
        }))
    }

    /// One of SIMH's commands, for a machine that stands still until it gets one. Returns any ending.
    pub(super) fn take_command(&mut self) -> Result<Option<Ending>> {
        let mut wants_monitor = false;
        show(SIMH_PROMPT)?;
        let entry = self.read_entry(false, &mut wants_monitor)?;
        show(b"\r\n")?;
        match entry {
            Entry::Line(line) => self.session.obey(&line, self.peripherals).map(|_| self.ending()),
            Entry::Back if wants_monitor => self.visit_monitor(GREETING),
            Entry::Back | Entry::Leave => Ok(self.ending().or(Some(Ending::Left))),
        }
    }

    /// No command of the monitor's starts with `q`, so there it needs no Return.
    fn read_entry(&mut self, is_monitor: bool, sends_escape: &mut bool) -> Result<Entry> {
        let mut line = Vec::new();
        while let Some(key) = self.next_key() {
            match key {
                b'q' | b'Q' if line.is_empty() && is_monitor => return Ok(Entry::Leave),
                CTRL_D | ESCAPE if line.is_empty() => {
                    *sends_escape = key == ESCAPE;
                    return Ok(Entry::Back);
                }
                b'\r' | b'\n' => return Ok(Entry::Line(String::from_utf8_lossy(&line).into_owned())),
                BACKSPACE | DELETE => erase(&mut line)?,
                CTRL_C | CTRL_U => {
                    while !line.is_empty() {
                        erase(&mut line)?;
                    }
                }
                ESC => self.skip_key_sequence(),
                b' '.. if line.len() < LONGEST_LINE => {
                    line.push(key);
                    show(&[key])?;
                }
                _ => {}
            }
        }
        if !line.is_empty() && self.signals.caught().is_none() && !self.keyboard.is_terminal {
            return Ok(Entry::Line(String::from_utf8_lossy(&line).into_owned()));
        }
        // With nobody left to answer a breakpoint, the machine must run freely.
        self.monitor.breakpoints.clear();
        Ok(if self.signals.caught().is_some() { Entry::Leave } else { Entry::Back })
    }

    /// What follows ESC when an arrow or function key is pressed.
    fn skip_key_sequence(&mut self) {
        let keys = &mut self.keyboard.keys;
        if keys.pop_front_if(|key| matches!(key, b'[' | b'O')).is_some() {
            while keys.pop_front().is_some_and(|key| key < b'@') {}
        }
    }

    /// `None` at the end of input, or on a signal.
    fn next_key(&mut self) -> Option<u8> {
        while self.keyboard.keys.is_empty() && self.signals.caught().is_none() {
            match self.keyboard.input.poll(PATIENCE) {
                Typed::Bytes(keys) => self.keyboard.keys.extend(keys),
                Typed::Nothing => {}
                Typed::End => break,
            }
        }
        self.keyboard.keys.pop_front()
    }
}

/// Rubs out the last character, which may be several bytes.
fn erase(line: &mut Vec<u8>) -> Result<()> {
    if line.is_empty() {
        return Ok(());
    }
    while line.pop().is_some_and(|byte| byte & 0xc0 == 0x80) {}
    show(b"\x08 \x08")
}
