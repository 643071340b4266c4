//! The console on the user's terminal.

use super::driver::{Driver, Turn};
use super::pace::{Pace, Pacer};
use super::prompt::{ESCAPE, GREETING};
use crate::host;
use crate::terminal::raw_mode;
use anyhow::Result;
use shellmound_core::{MILLISECOND, NEVER, Stop};
use shellmound_lab::console::{EndOfInput, Ending, IdleDetector, NextMove, Rest};
use shellmound_lab::job::Typed;

/// Reading pauses while this much waits for the guest, so endless input cannot fill the host's memory.
const MOST_TYPED_AHEAD: usize = 1 << 20;
const SIGHUP: u8 = 1;

impl Driver<'_> {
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
            if self.session.is_at_prompt() {
                if let Some(ending) = self.take_command()? {
                    return Ok(ending);
                }
                pacer = self.pacer();
                continue;
            }
            let Turn { stop, printed, mut wait } = self.turn(&mut pacer, slice, NEVER)?;
            if stop == Stop::TimeReached
                && printed.is_empty()
                && self.pace != Pace::Unpaced
                && self.monitor.breakpoints.is_empty()
            {
                wait = wait.max(pacer.rest(self.session.machine.now(), self.session.is_only_polling()));
            }
            if let Some(ending) = self.ending() {
                return Ok(ending);
            }
            if self.session.keys_on_their_way() + self.keyboard.keys.len() > MOST_TYPED_AHEAD {
                std::thread::sleep(wait);
                continue;
            }
            match self.keyboard.input.poll(wait) {
                Typed::Bytes(keys) => self.keyboard.keys.extend(keys),
                Typed::Nothing => {}
                Typed::End if self.keyboard.is_terminal => return Ok(Ending::Signal(SIGHUP)),
                Typed::End if pacer.is_at_breakpoint || self.session.is_at_prompt() => {}
                Typed::End if self.session.console_is_remote() => std::thread::sleep(wait),
                Typed::End => {
                    if finish.is_none() && self.stop_waiting_for_a_person() {
                        pacer = self.pacer();
                    }
                    let finish =
                        finish.get_or_insert_with(|| (EndOfInput::default(), self.session.idle_detector()));
                    if self.end_input(finish, !printed.is_empty())? {
                        return Ok(Ending::Left);
                    }
                    std::thread::sleep(wait);
                }
            }
        }
    }

    /// Nobody is left to answer a breakpoint, or to see another system's idle time go by. Says whether
    /// that changes the pace.
    fn stop_waiting_for_a_person(&mut self) -> bool {
        let is_held_back = self.session.has_visitors() || self.session.throttle().is_some();
        let hurries = self.pace == Pace::RealWhenIdle && !self.session.is_known_well() && !is_held_back;
        if hurries {
            self.pace = Pace::Unpaced;
        }
        !std::mem::take(&mut self.monitor.breakpoints).is_empty() || hurries
    }

    /// Types for the user whatever will end the program that waits. Says whether it is time to leave.
    fn end_input(
        &mut self,
        (end, detector): &mut (EndOfInput, IdleDetector),
        has_printed: bool,
    ) -> Result<bool> {
        let rest = match self.session.rest(detector, has_printed) {
            None => return Ok(false),
            Some(Rest::Reading(_)) if !self.keyboard.keys.is_empty() => return Ok(false),
            Some(rest) => rest,
        };
        if rest == Rest::Silent {
            host::note("the input has ended and the system has long been silent, so it was left");
        }
        let NextMove::Type(key) = end.next_move(rest, self.keyboard.line_is_open) else { return Ok(true) };
        *detector = self.session.idle_detector();
        self.type_key(key).map(|()| false)
    }

    fn pacer(&self) -> Pacer {
        Pacer::new(self.pace, &*self.session.machine).stopping_at(&self.monitor.breakpoints)
    }

    /// Returns the monitor's greeting, if a breakpoint or a key calls for it.
    fn type_keys_until_monitor(&mut self, pacer: &Pacer) -> Result<Option<String>> {
        if pacer.is_at_breakpoint {
            return Ok(Some(format!(
                "[shellmound] Breakpoint.\n{}",
                self.monitor.position(&mut *self.session.machine)
            )));
        }
        // A person's Ctrl-] must never wait behind other keys.
        let room = if self.keyboard.is_terminal { usize::MAX } else { self.session.room_for_keys() };
        for _ in 0..room {
            if self.session.is_at_prompt() {
                break;
            }
            match self.keyboard.keys.pop_front() {
                None => break,
                Some(ESCAPE) => return Ok(Some(GREETING.to_owned())),
                key if key == self.session.stop_key() => self.session.interrupt(self.peripherals)?,
                Some(key) => {
                    let key = self.session.translate(key);
                    self.type_key(key)?
                }
            }
        }
        Ok(None)
    }
}
