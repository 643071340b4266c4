//! Drives the console from a file of `expect`, `send` and `sleep` lines.

use super::driver::Driver;
use super::pace::Pacer;
use crate::host;
use anyhow::Result;
use shellmound_core::{MILLISECOND, Nanos, SECOND};
use shellmound_lab::console::script::{Script, Step, consume};
use shellmound_lab::console::{Ending, Rest};

/// How long an `expect` waits, in emulated time, until a `timeout` line says otherwise.
const DEFAULT_TIMEOUT: Nanos = 600 * SECOND;
const SLICE: Nanos = 10 * MILLISECOND;

/// Each key that has been sent, with its place in the script.
#[derive(Default)]
struct Sent<'a>(Vec<(u8, &'a str)>);

impl Sent<'_> {
    /// The first of the last `count` keys that is part of a command. A spare Return or Ctrl-D is none.
    fn place_among_last(&self, count: usize) -> Option<&str> {
        let last = &self.0[self.0.len().saturating_sub(count)..];
        last.iter().find(|(key, _)| !key.is_ascii_control()).map(|&(_, place)| place)
    }
}

/// How a wait ended.
enum Wait {
    Satisfied,
    TimedOut,
    Ended(Ending),
}

impl Driver<'_> {
    pub fn follow(&mut self, script: &Script) -> Result<Ending> {
        let mut pacer = Pacer::new(self.pace, &*self.session.machine);
        let (mut unmatched, mut timeout) = (Vec::new(), DEFAULT_TIMEOUT);
        let (mut sent, mut is_expected) = (Sent::default(), false);
        for (step, place) in &script.steps {
            let outcome = match step {
                Step::Expect(text) => {
                    is_expected = true;
                    self.wait(&mut pacer, timeout, &mut unmatched, |_, seen| consume(seen, text))?
                }
                Step::Sleep(time) => self.wait(&mut pacer, *time, &mut unmatched, |_, _| false)?,
                Step::Send(text) => {
                    self.session.type_keys(text)?;
                    sent.0.extend(text.iter().map(|&key| (key, place.as_str())));
                    is_expected &= text.is_empty();
                    continue;
                }
                Step::Timeout(time) => {
                    timeout = *time;
                    continue;
                }
            };
            let why = match (outcome, step) {
                (Wait::Ended(ending @ (Ending::Signal(_) | Ending::Status(_))), _) => return Ok(ending),
                (Wait::Ended(_), Step::Expect(_)) => "the machine halted".to_owned(),
                (Wait::TimedOut, Step::Expect(_)) => {
                    format!("it did not come in {} emulated seconds", timeout as f64 / 1e9)
                }
                _ => continue,
            };
            host::note(format_args!("{place}: {why}"));
            return Ok(Ending::ScriptFailed);
        }
        self.see_through(&mut pacer, timeout, &sent, is_expected)
    }

    /// Lets what was sent run to its end. If it `is_expected`, the script has said what to wait for, and
    /// it need only have been read.
    fn see_through(
        &mut self,
        pacer: &mut Pacer,
        timeout: Nanos,
        sent: &Sent,
        is_expected: bool,
    ) -> Result<Ending> {
        let Some(&(_, last_place)) = sent.0.last() else {
            return Ok(self.session.ending().unwrap_or(Ending::Left));
        };
        let is_done = is_expected && self.session.keys_not_read() == 0;
        let (mut detector, mut rest) = (self.session.idle_detector(), None);
        let outcome = self.wait(pacer, timeout, &mut Vec::new(), |driver, printed| {
            rest = driver.session.rest(&mut detector, !std::mem::take(printed).is_empty());
            is_done || rest.is_some()
        })?;
        let (unread_at, seconds) =
            (sent.place_among_last(self.session.keys_not_read()), timeout as f64 / 1e9);
        let (place, why) = match (outcome, unread_at) {
            (Wait::Ended(signal @ Ending::Signal(_)), _) => return Ok(signal),
            (Wait::Ended(ending), None) => return Ok(ending),
            (Wait::Ended(_), Some(place)) => (place, "the system ended before it read this".to_owned()),
            (Wait::Satisfied, None) => return Ok(Ending::Left),
            (_, Some(place)) if matches!(rest, Some(Rest::Reading(_))) => {
                (place, "the line has no \\r at its end, so nothing has read it".to_owned())
            }
            (_, Some(place)) => (place, "nothing has read this".to_owned()),
            (Wait::TimedOut, None) if self.session.seems_idle(&detector) => {
                return Ok(Ending::Left);
            }
            (Wait::TimedOut, None) => {
                (last_place, format!("it was still running after {seconds} emulated seconds"))
            }
        };
        host::note(format_args!("{place}: {why}"));
        Ok(Ending::ScriptFailed)
    }

    fn wait(
        &mut self,
        pacer: &mut Pacer,
        time: Nanos,
        unmatched: &mut Vec<u8>,
        mut is_over: impl FnMut(&mut Self, &mut Vec<u8>) -> bool,
    ) -> Result<Wait> {
        let deadline = self.session.machine.now().saturating_add(time);
        let mut ending = None;
        while !is_over(self, unmatched) {
            if let Some(ending) = ending {
                return Ok(Wait::Ended(ending));
            }
            if self.session.machine.now() >= deadline {
                return Ok(Wait::TimedOut);
            }
            let turn = self.turn(pacer, SLICE, deadline)?;
            unmatched.extend(turn.printed);
            ending = self.ending();
            std::thread::sleep(turn.wait);
        }
        Ok(Wait::Satisfied)
    }
}
