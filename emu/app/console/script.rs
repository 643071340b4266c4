//! Drives the console from a file of `expect`, `send` and `sleep` lines.

use super::lookout::{Rest, unread};
use super::pace::Pacer;
use super::{Console, Ending};
use crate::guest::text::read_instructions;
use anyhow::{Context, Result, anyhow, bail};
use shellmound_core::{MILLISECOND, Nanos, SECOND};
use std::path::Path;

/// How long an `expect` waits, in emulated time, until a `timeout` line says otherwise.
const DEFAULT_TIMEOUT: Nanos = 600 * SECOND;
const SLICE: Nanos = 10 * MILLISECOND;

enum Step {
    Expect(Vec<u8>),
    Send(Vec<u8>),
    Sleep(Nanos),
    Timeout(Nanos),
}

pub struct Script {
    /// Each step, with its file, line number and text for messages.
    steps: Vec<(Step, String)>,
}

impl Script {
    pub fn read(path: &Path) -> Result<Self> {
        let text = read_instructions(path)?;
        let mut steps = Vec::new();
        for (index, line) in text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).enumerate() {
            if !matches!(line, [] | [b'#' | b';', ..]) {
                let place =
                    format!("{}, line {}: {}", path.display(), index + 1, String::from_utf8_lossy(line));
                steps.push((step(line).with_context(|| place.clone())?, place));
            }
        }
        Ok(Self { steps })
    }
}

fn step(line: &[u8]) -> Result<Step> {
    let (verb, operand) = line.split_at(line.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
    let operand = operand.trim_ascii();
    let number = operand.split(|byte| b"#;".contains(byte)).next().unwrap_or_default().trim_ascii();
    let time = || crate::cli::seconds(&String::from_utf8_lossy(number)).map_err(|message| anyhow!(message));
    Ok(match &verb.to_ascii_lowercase()[..] {
        b"expect" => Step::Expect(unquote(operand)?),
        b"send" => Step::Send(unquote(operand)?),
        b"sleep" => Step::Sleep(time()?),
        b"timeout" => Step::Timeout(time()?),
        _ => bail!("expected `expect`, `send`, `sleep` or `timeout`"),
    })
}

/// Text in double quotes, with C's escapes and `\e`. A comment may follow.
pub fn unquote(quoted: &[u8]) -> Result<Vec<u8>> {
    let mut rest = quoted.strip_prefix(b"\"").context("expected text in double quotes")?;
    let mut text = Vec::new();
    loop {
        let (byte, length) = match rest {
            [] => bail!("the closing quote is missing"),
            [b'"', after @ ..] if matches!(after.trim_ascii(), [] | [b'#' | b';', ..]) => return Ok(text),
            [b'"', ..] => bail!("there is text after the closing quote"),
            [b'\\', b'x', digits @ ..] => number(digits, 16, 2).map(|(byte, length)| (byte, length + 2))?,
            [b'\\', b'0'..=b'7', ..] => number(&rest[1..], 8, 3).map(|(byte, length)| (byte, length + 1))?,
            [b'\\', letter, ..] => {
                let known = b"abtnvfre\\\"'".iter().position(|known| known == letter);
                let at = known.with_context(|| format!("unknown escape `\\{}`", letter.escape_ascii()))?;
                (b"\x07\x08\t\n\x0b\x0c\r\x1b\\\"'"[at], 2)
            }
            [byte, ..] => (*byte, 1),
        };
        text.push(byte);
        rest = &rest[length..];
    }
}

fn number(digits: &[u8], radix: u32, most: usize) -> Result<(u8, usize)> {
    let length = digits.iter().take(most).take_while(|&&digit| char::from(digit).is_digit(radix)).count();
    let byte = u8::from_str_radix(&String::from_utf8_lossy(&digits[..length]), radix);
    Ok((byte.ok().context("this escape is not a byte")?, length))
}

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

impl Console<'_> {
    pub fn follow(&mut self, script: &Script) -> Result<Ending> {
        let mut pacer = Pacer::new(self.pace, self.machine);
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
                    self.line()?.send(text);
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
                (Wait::Ended(signal @ Ending::Signal(_)), _) => return Ok(signal),
                (Wait::Ended(_), Step::Expect(_)) => "the machine halted".to_owned(),
                (Wait::TimedOut, Step::Expect(_)) => {
                    format!("it did not come in {} emulated seconds", timeout as f64 / 1e9)
                }
                _ => continue,
            };
            crate::note(format_args!("{place}: {why}"));
            return Ok(Ending::ScriptFailed);
        }
        self.see_through(&mut pacer, timeout, &sent, is_expected)
    }

    fn keys_not_read(&mut self) -> usize {
        unread(self.machine) + self.sight().held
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
            return Ok(self.operator.as_ref().and_then(|operator| operator.ending()).unwrap_or(Ending::Left));
        };
        let is_done = is_expected && self.keys_not_read() == 0;
        let (mut settling, mut rest) = (self.settling(), None);
        let outcome = self.wait(pacer, timeout, &mut Vec::new(), |console, printed| {
            rest = console.check_rest(&mut settling, !std::mem::take(printed).is_empty());
            is_done || rest.is_some()
        })?;
        let (unread_at, seconds) = (sent.place_among_last(self.keys_not_read()), timeout as f64 / 1e9);
        let (place, why) = match (outcome, unread_at) {
            (Wait::Ended(signal @ Ending::Signal(_)), _) => return Ok(signal),
            (Wait::Ended(ending), None) => return Ok(ending),
            (Wait::Ended(_), Some(place)) => (place, "the system ended before it read this".to_owned()),
            (Wait::Satisfied, None) => return Ok(Ending::Left),
            (_, Some(place)) if matches!(rest, Some(Rest::Reading(_))) => {
                (place, "the line has no \\r at its end, so nothing has read it".to_owned())
            }
            (_, Some(place)) => (place, "nothing has read this".to_owned()),
            (Wait::TimedOut, None) if self.lookout.is_none() && settling.is_hushed(self.machine.now()) => {
                return Ok(Ending::Left);
            }
            (Wait::TimedOut, None) => {
                (last_place, format!("it was still running after {seconds} emulated seconds"))
            }
        };
        crate::note(format_args!("{place}: {why}"));
        Ok(Ending::ScriptFailed)
    }

    fn wait(
        &mut self,
        pacer: &mut Pacer,
        time: Nanos,
        unmatched: &mut Vec<u8>,
        mut is_over: impl FnMut(&mut Self, &mut Vec<u8>) -> bool,
    ) -> Result<Wait> {
        let deadline = self.machine.now().saturating_add(time);
        let mut ending = None;
        while !is_over(self, unmatched) {
            if let Some(ending) = ending {
                return Ok(Wait::Ended(ending));
            }
            if self.machine.now() >= deadline {
                return Ok(Wait::TimedOut);
            }
            let (stop, pause) = self.run(pacer, SLICE, deadline)?;
            unmatched.extend(self.show_output()?);
            ending = self.ending(stop);
            std::thread::sleep(pause);
        }
        Ok(Wait::Satisfied)
    }
}

/// Drops what was seen up to the end of `wanted`. Failing that, it drops all that cannot start a match.
fn consume(seen: &mut Vec<u8>, wanted: &[u8]) -> bool {
    let found = (0..=seen.len()).find(|&start| seen[start..].starts_with(wanted));
    seen.drain(..found.map_or(seen.len().saturating_sub(wanted.len()), |start| start + wanted.len()));
    found.is_some()
}
