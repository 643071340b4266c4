//! One turn of a machine at its console, whoever is there.

use super::keyboard::Keyboard;
use super::pace::{Pace, Pacer};
use super::peripherals::Peripherals;
use crate::host;
use crate::saved::RecordingFile;
use crate::terminal::{Signals, show};
use anyhow::Result;
use shellmound_core::{Nanos, Stop};
use shellmound_lab::boot::Session;
use shellmound_lab::console::{CTRL_C, CTRL_D, Ending};
use shellmound_lab::monitor::Monitor;
use shellmound_lab::saved::Snapshot;
use std::time::Duration;

const SAVE_ATTEMPTS: u32 = 120;

pub struct Driver<'a> {
    pub session: &'a mut Session,
    pub pace: Pace,
    pub peripherals: &'a mut Peripherals,
    pub signals: &'a Signals,
    pub keyboard: &'a mut Keyboard,
    pub monitor: Monitor,
    pub recording: Option<&'a mut RecordingFile>,
    /// The machine that the monitor has asked to take this one's place.
    pub restored: &'a mut Option<Snapshot>,
}

/// What came of running the machine for a while.
pub struct Turn {
    pub stop: Stop,
    pub printed: Vec<u8>,
    /// How long the host should now wait, to keep the pace.
    pub wait: Duration,
}

impl Driver<'_> {
    pub(super) fn type_key(&mut self, key: u8) -> Result<()> {
        self.keyboard.line_is_open = !matches!(key, b'\r' | b'\n' | CTRL_C | CTRL_D);
        self.session.type_keys(&[key])
    }

    /// Runs the machine for about `slice`, but not past `limit`, and shows what it prints.
    pub(super) fn turn(&mut self, pacer: &mut Pacer, slice: Nanos, limit: Nanos) -> Result<Turn> {
        if pacer.has_halted && self.session.may_restart() {
            self.record_change()?;
        }
        let limit = limit.min(self.session.type_what_is_due());
        self.recording.iter_mut().for_each(|recording| recording.before_run(&mut *self.session.machine));
        let (stop, wait) = pacer.run(self.session, slice, limit);
        self.recording.iter_mut().for_each(|recording| recording.after_run(&mut *self.session.machine));

        // The guest syncs before it prompts and we save before we show, so what was written before a prompt is safe.
        self.save_home()?;
        let (printed, machine) = (self.session.take_output()?, &mut *self.session.machine);
        self.recording.iter_mut().for_each(|recording| recording.printed(machine.now(), &printed));
        show(&printed)?;
        self.session.attend(stop, &printed, self.peripherals)?;
        Ok(Turn { stop, printed, wait })
    }

    pub(super) fn ending(&self) -> Option<Ending> {
        self.signals.caught().map(Ending::Signal).or(self.session.ending())
    }

    pub(super) fn record_change(&mut self) -> Result<()> {
        let Session { machine, software, .. } = self.session;
        self.recording.iter_mut().try_for_each(|recording| recording.begin_part(&mut **machine, *software))
    }

    /// With a person there to make room on the host, the machine waits rather than lose their work.
    pub(super) fn save_home(&mut self) -> Result<()> {
        let mut saved = self.session.save();
        if let (Err(error), true) = (&saved, self.keyboard.is_terminal) {
            host::note(format_args!(
                "{error:#}\r\nTrying again for {SAVE_ATTEMPTS} seconds; the file is as it last was.\r"
            ));
            for _ in 0..SAVE_ATTEMPTS {
                if saved.is_err() && self.signals.caught().is_none() {
                    std::thread::sleep(Duration::from_secs(1));
                    saved = self.session.save();
                }
            }
        }
        saved
    }
}
