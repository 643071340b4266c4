//! A script for the console: lines of `expect`, `send`, `sleep` and `timeout`.

use anyhow::{Context, Result, anyhow, bail};
use shellmound_core::Nanos;
use std::time::Duration;

pub enum Step {
    Expect(Vec<u8>),
    Send(Vec<u8>),
    Sleep(Nanos),
    Timeout(Nanos),
}

pub struct Script {
    /// Each step, with its file, line number and text for messages.
    pub steps: Vec<(Step, String)>,
}

impl Script {
    /// Messages call the file `title`.
    pub fn parse(title: &str, text: &[u8]) -> Result<Self> {
        let mut steps = Vec::new();
        for (index, line) in text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).enumerate() {
            if !matches!(line, [] | [b'#' | b';', ..]) {
                let place = format!("{title}, line {}: {}", index + 1, String::from_utf8_lossy(line));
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
    let time = || seconds(&String::from_utf8_lossy(number)).map_err(|message| anyhow!(message));
    Ok(match &verb.to_ascii_lowercase()[..] {
        b"expect" => Step::Expect(unquote(operand)?),
        b"send" => Step::Send(unquote(operand)?),
        b"sleep" => Step::Sleep(time()?),
        b"timeout" => Step::Timeout(time()?),
        _ => bail!("expected `expect`, `send`, `sleep` or `timeout`"),
    })
}

/// Text in double quotes, with C's escapes and `\e`. A comment may follow.
pub(crate) fn unquote(quoted: &[u8]) -> Result<Vec<u8>> {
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

/// As nanoseconds.
pub fn seconds(text: &str) -> Result<u64, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let nanoseconds = duration.map(|duration| u64::try_from(duration.as_nanos()).unwrap_or(u64::MAX));
    nanoseconds.ok_or("expected a number of seconds".into())
}

/// Drops what was seen up to the end of `wanted`. Failing that, it drops all that cannot start a match.
pub fn consume(seen: &mut Vec<u8>, wanted: &[u8]) -> bool {
    let found = (0..=seen.len()).find(|&start| seen[start..].starts_with(wanted));
    seen.drain(..found.map_or(seen.len().saturating_sub(wanted.len()), |start| start + wanted.len()));
    found.is_some()
}
