//! The console on the user's terminal.

use super::input::{HostInput, Typed};
use super::pace::Pacer;
use super::terminal::RawMode;
use super::{Console, Ending, Pace, System, show};
use anyhow::Result;
use shellmound_core::{MILLISECOND, NEVER, Nanos, SECOND, Stop};
use std::time::Duration;

/// Ctrl-], the one key that is the emulator's rather than the guest's.
const ESCAPE: u8 = 0x1d;
const CTRL_D: u8 = 0x04;
const ESCAPE_PROMPT: &[u8] = b"\r\n[shellmound] q leaves, Ctrl-] sends that key, any other goes back: ";

/// Reading pauses while this much waits for the guest, so endless input cannot fill the host's memory.
const MOST_TYPED_AHEAD: usize = 1 << 20;
/// After its input has ended, an attached system is left once it has been silent for this long.
const FINAL_SILENCE: Nanos = 10 * SECOND;

impl Console<'_> {
    pub fn interact(&mut self) -> Result<Ending> {
        let _raw = RawMode::enter()?;
        let (mut input, mut pacer) = (HostInput::default(), Pacer::new(self.pace, self.machine));
        let slice = if self.pace == Pace::Real { 5 * MILLISECOND } else { 100 * MILLISECOND };
        let (mut escaped, mut last_output) = (false, 0);
        loop {
            let (stop, mut wait) = pacer.run(self.machine, slice, NEVER);
            if !self.show_output()?.is_empty() {
                last_output = self.machine.now();
            } else if let (Some(operator), Stop::TimeReached) = (&mut self.operator, stop) {
                wait = wait.max(operator.rest(self.machine));
            }
            if let Some(ending) = self.ending(stop) {
                return Ok(ending);
            }
            if self.line()?.unread_input() > MOST_TYPED_AHEAD {
                std::thread::sleep(wait);
                continue;
            }
            match input.poll(wait) {
                Typed::Bytes(keys) if self.type_keys(&keys, &mut escaped)? => {}
                Typed::Bytes(_) => return Ok(Ending::Left),
                Typed::End
                    if self.system == System::Attached
                        && self.machine.now() > last_output + FINAL_SILENCE =>
                {
                    return Ok(Ending::Left);
                }
                Typed::End => self.pass_on_end_of_input(stop, wait)?,
                Typed::Nothing => {}
            }
        }
    }

    pub(super) fn ending(&self, stop: Stop) -> Option<Ending> {
        let halt = (stop == Stop::Halted).then_some(Ending::Halted);
        self.signals
            .caught()
            .map(Ending::Signal)
            .or(self.operator.as_ref().map_or(halt, |operator| operator.ending()))
    }

    /// Returns false if the user asked to leave.
    fn type_keys(&mut self, keys: &[u8], escaped: &mut bool) -> Result<bool> {
        for &key in keys {
            let answers_prompt = std::mem::take(escaped);
            if answers_prompt {
                show(b"\r\n")?;
            }
            match (answers_prompt, key) {
                (true, b'q' | b'Q') => return Ok(false),
                (false, ESCAPE) => {
                    show(ESCAPE_PROMPT)?;
                    *escaped = true;
                }
                (true, ESCAPE) | (false, _) => {
                    let key = self.operator.as_ref().map_or(key, |operator| operator.translate(key));
                    self.line()?.send(&[key]);
                }
                (true, _) => {}
            }
        }
        Ok(true)
    }

    /// When piped input runs out, our system is given Ctrl-D until its shell has ended.
    fn pass_on_end_of_input(&mut self, stop: Stop, wait: Duration) -> Result<()> {
        if self.system == System::Ours && matches!(stop, Stop::Idle { .. }) && self.line()?.wants_input() {
            self.line()?.send(&[CTRL_D]);
        }
        std::thread::sleep(wait);
        Ok(())
    }
}
