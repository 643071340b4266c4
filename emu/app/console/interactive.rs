//! The console on the user's terminal.

use super::input::Typed;
use super::pace::Pacer;
use super::prompt::{CTRL_D, ESCAPE, GREETING};
use super::terminal::RawMode;
use super::{Console, Ending, Pace, System};
use anyhow::Result;
use shellmound_core::{MILLISECOND, NEVER, Nanos, SECOND, Stop};
use std::time::Duration;

/// Reading pauses while this much waits for the guest, so endless input cannot fill the host's memory.
const MOST_TYPED_AHEAD: usize = 1 << 20;
/// After its input has ended, an attached system is left once it has been silent for this long.
const FINAL_SILENCE: Nanos = 10 * SECOND;

impl Console<'_> {
    pub fn interact(&mut self) -> Result<Ending> {
        let _raw = RawMode::enter()?;
        let (mut pacer, mut last_output) = (self.pacer(), self.machine.now());
        let slice = if self.pace == Pace::Real { 5 * MILLISECOND } else { 100 * MILLISECOND };
        loop {
            if let Some(greeting) = self.type_keys_until_monitor(&pacer)? {
                if let Some(ending) = self.visit_monitor(&greeting)? {
                    return Ok(ending);
                }
                pacer = self.pacer();
                continue;
            }
            let (stop, mut wait) = self.run(&mut pacer, slice, NEVER)?;
            if !self.show_output()?.is_empty() {
                last_output = self.machine.now();
            } else if let (Some(operator), Stop::TimeReached) = (&mut self.operator, stop)
                && self.monitor.breakpoints.is_empty()
            {
                wait = wait.max(operator.rest(self.machine));
            }
            if let Some(ending) = self.ending(stop) {
                return Ok(ending);
            }
            if self.line()?.unread_input() > MOST_TYPED_AHEAD {
                std::thread::sleep(wait);
                continue;
            }
            match self.keyboard.input.poll(wait) {
                Typed::Bytes(keys) => self.keyboard.keys.extend(keys),
                Typed::End if pacer.is_at_breakpoint => {}
                Typed::End
                    if self.system == System::Attached
                        && self.machine.now() > last_output + FINAL_SILENCE =>
                {
                    return Ok(Ending::Left);
                }
                Typed::End if !self.monitor.breakpoints.is_empty() => {
                    self.monitor.breakpoints.clear();
                    pacer = self.pacer();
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

    fn pacer(&self) -> Pacer {
        Pacer::new(self.pace, self.machine).stopping_at(&self.monitor.breakpoints)
    }

    /// Returns the monitor's greeting, if a breakpoint or a key calls for it.
    fn type_keys_until_monitor(&mut self, pacer: &Pacer) -> Result<Option<String>> {
        if pacer.is_at_breakpoint {
            return Ok(Some(format!("[shellmound] Breakpoint.\n{}", self.monitor.position(self.machine))));
        }
        while let Some(key) = self.keyboard.keys.pop_front() {
            if key == ESCAPE {
                return Ok(Some(GREETING.to_owned()));
            }
            let key = self.operator.as_ref().map_or(key, |operator| operator.translate(key));
            self.line()?.send(&[key]);
        }
        Ok(None)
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
