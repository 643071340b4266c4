//! The console on the user's terminal.

use super::input::Typed;
use super::pace::Pacer;
use super::prompt::{ESCAPE, GREETING};
use super::terminal::raw_mode;
use super::{Console, Ending, Pace, System};
use anyhow::Result;
use shellmound_core::{MILLISECOND, NEVER, Stop};

/// Reading pauses while this much waits for the guest, so endless input cannot fill the host's memory.
const MOST_TYPED_AHEAD: usize = 1 << 20;
const SIGHUP: u8 = 1;

impl Console<'_> {
    pub fn interact(&mut self) -> Result<Ending> {
        let _raw = raw_mode()?;
        let (mut pacer, mut finish) = (self.pacer(), None);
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
            let has_printed = !self.show_output()?.is_empty();
            if let (Some(operator), Stop::TimeReached) = (&mut self.operator, stop)
                && !has_printed
                && self.pace != Pace::Unpaced
                && self.monitor.breakpoints.is_empty()
            {
                wait = wait.max(operator.rest(self.machine));
            }
            if let Some(ending) = self.ending(stop) {
                return Ok(ending);
            }
            if self.line()?.unread_input() + self.keyboard.keys.len() > MOST_TYPED_AHEAD {
                std::thread::sleep(wait);
                continue;
            }
            match self.keyboard.input.poll(wait) {
                Typed::Bytes(keys) => self.keyboard.keys.extend(keys),
                Typed::Nothing => {}
                Typed::End if self.keyboard.is_terminal => return Ok(Ending::Signal(SIGHUP)),
                Typed::End if pacer.is_at_breakpoint => {}
                Typed::End => {
                    if finish.is_none() && self.stop_waiting_for_a_person() {
                        pacer = self.pacer();
                    }
                    let finish = finish.get_or_insert_with(|| self.start_finish());
                    if let Some(ending) = self.go_on_finishing(finish, has_printed)? {
                        return Ok(ending);
                    }
                    std::thread::sleep(wait);
                }
            }
        }
    }

    /// Nobody is left to answer a breakpoint, or to see another system's idle time go by. Says whether
    /// that changes the pace.
    fn stop_waiting_for_a_person(&mut self) -> bool {
        let has_visitors = self.operator.as_ref().is_some_and(|operator| operator.has_terminals());
        let is_known_well = self.system == System::Ours && self.lookout.is_some();
        let hurries = self.pace == Pace::RealWhenIdle && !is_known_well && !has_visitors;
        if hurries {
            self.pace = Pace::Unpaced;
        }
        !std::mem::take(&mut self.monitor.breakpoints).is_empty() || hurries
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
        // A person's Ctrl-] must never wait behind other keys.
        let lookout = self.lookout.as_mut().filter(|_| !self.keyboard.is_terminal);
        for _ in 0..lookout.map_or(usize::MAX, |lookout| lookout.room(self.machine)) {
            match self.keyboard.keys.pop_front() {
                None => break,
                Some(ESCAPE) => return Ok(Some(GREETING.to_owned())),
                Some(key) => {
                    self.type_key(self.operator.as_ref().map_or(key, |operator| operator.translate(key)))?
                }
            }
        }
        Ok(None)
    }
}
