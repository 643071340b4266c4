//! `shellmound boot`.

use super::start;
use crate::cli::{Boot, Speed};
use crate::console::{Driver, Keyboard, Pace, Peripherals};
use crate::host::{self, NOTES};
use crate::saved::{RecordingFile, replay};
use crate::terminal::Signals;
use anyhow::{Result, ensure};
use shellmound_lab::boot::{self, Session};
use shellmound_lab::console::Ending;
use shellmound_lab::console::script::Script;
use shellmound_lab::monitor::Monitor;
use shellmound_lab::saved::Snapshot;
use shellmound_lab::text;
use std::io::Write;
use std::path::Path;

/// What stays when a restored machine takes another's place.
struct Host<'a> {
    options: &'a Boot,
    script: Option<Script>,
    signals: Signals,
    keyboard: Keyboard,
    recording: Option<RecordingFile>,
    restored: Option<Snapshot>,
}

pub fn boot(options: &Boot) -> Result<u8> {
    if let Some(recording) = &options.replay {
        return match &options.asciicast {
            Some(cast) => replay::export(recording, cast),
            None => replay::replay(recording, options.speed == Speed::Real),
        };
    }
    ensure!(
        options.record.is_none() || !options.media.reach_past_console(),
        "--record follows only the console, so it cannot go with a SIMH command file, or dz or other lines by telnet"
    );
    let script = options.script.as_deref().map(read_script).transpose()?;
    let mut peripherals =
        Peripherals::new(&options.guest.printer, options.scratch || options.restore.is_some());
    peripherals.is_scripted = script.is_some();
    let mut session = start::session(options, &mut peripherals)?;
    let (signals, keyboard) = (Signals::catch()?, Keyboard::default());
    let mut host = Host { options, script, signals, keyboard, recording: None, restored: None };
    let ending = loop {
        let ending = host.attend(&mut session, &mut peripherals);
        let (Ok(_), Some(snapshot)) = (&ending, host.restored.take()) else { break ending };
        (session, peripherals) = (boot::restored(snapshot), Peripherals::new(&options.guest.printer, true));
    };
    let recorded = host.recording.take().map_or(Ok(()), RecordingFile::finish);
    let ending = ending.and_then(|ending| recorded.map(|()| ending))?;
    if host.script.is_none() && ending == Ending::Halted {
        writeln!(std::io::stdout(), "\n[shellmound] The machine has halted.")?;
    }
    Ok(match ending {
        Ending::Halted | Ending::Left => 0,
        Ending::ScriptFailed => 1,
        Ending::Status(status) => status,
        Ending::Signal(signal) => 128 + signal,
    })
}

fn read_script(path: &Path) -> Result<Script> {
    let title = path.display().to_string();
    Script::parse(&title, &text::instructions(&title, &host::read_small(path)?, NOTES))
}

impl Host<'_> {
    /// Runs one machine to its end, and leaves its disks in order.
    fn attend(&mut self, session: &mut Session, peripherals: &mut Peripherals) -> Result<Ending> {
        peripherals.signals = Some(self.signals.clone());
        let ending = self.drive_console(session, peripherals);
        // Even after an error on the terminal, the home disk is left in order.
        if !matches!(ending, Ok(Ending::Halted)) {
            session.hang_up(self.script.is_some() && matches!(ending, Ok(Ending::Left)));
        }
        session.finish(peripherals).and(ending)
    }

    fn drive_console(&mut self, session: &mut Session, peripherals: &mut Peripherals) -> Result<Ending> {
        let (options, machine, software) = (self.options, &mut *session.machine, session.software);
        if let (Some(baud), Some(line)) = (options.baud, machine.line(0)) {
            line.set_baud(baud);
        }
        match (&mut self.recording, &options.record) {
            (Some(recording), _) => recording.begin_part(machine, software)?,
            (None, Some(path)) => self.recording = Some(RecordingFile::start(path, machine, software)?),
            (None, None) => {}
        }
        let pace = match (options.speed, &self.script) {
            (Speed::Real, _) => Pace::Real,
            (Speed::Max, None) => Pace::RealWhenIdle,
            (Speed::Max, Some(_)) => Pace::Unpaced,
        };
        let mut driver = Driver {
            session,
            pace,
            peripherals,
            signals: &self.signals,
            keyboard: &mut self.keyboard,
            monitor: Monitor::new(software),
            recording: self.recording.as_mut(),
            restored: &mut self.restored,
        };
        match &self.script {
            Some(script) => driver.follow(script),
            None => {
                writeln!(std::io::stdout(), "{}", driver.session.banner)?;
                driver.interact()
            }
        }
    }
}
