//! Drives the console from a file of `expect`, `send` and `sleep` lines.

use super::pace::Pacer;
use super::{Console, Ending};
use crate::guest::text::read_instructions;
use anyhow::{Context, Result, anyhow, bail};
use shellmound_core::{MILLISECOND, Nanos, SECOND};
use std::path::Path;

/// How long an `expect` waits, in emulated time, until a `timeout` line says otherwise.
const DEFAULT_TIMEOUT: Nanos = 600 * SECOND;
const SLICE: Nanos = 10 * MILLISECOND;
/// After the last line, what it typed has this long to be read.
const LAST_INPUT_TIME: Nanos = 5 * SECOND;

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
    let time = || crate::cli::seconds(&String::from_utf8_lossy(operand)).map_err(|message| anyhow!(message));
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
        for (step, place) in &script.steps {
            let outcome = match step {
                Step::Expect(text) => {
                    self.wait(&mut pacer, timeout, &mut unmatched, |_, seen| consume(seen, text))?
                }
                Step::Sleep(time) => self.wait(&mut pacer, *time, &mut unmatched, |_, _| false)?,
                Step::Send(text) => {
                    self.line()?.send(text);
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
        let all_read =
            |console: &mut Self, _: &mut Vec<u8>| console.line().is_ok_and(|line| line.unread_input() == 0);
        match self.wait(&mut pacer, LAST_INPUT_TIME, &mut unmatched, all_read)? {
            Wait::Ended(ending) => Ok(ending),
            _ => Ok(Ending::Left),
        }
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
